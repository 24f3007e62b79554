//! An `.xlsx` file's hidden and merged cells, and its formulas without a value, in one pass beside that for the values.

use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::layout::{Layout, Position, attribute};

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Calls `visit` with each event of one XML part.
fn scan(archive: &mut Archive, part: &str, mut visit: impl FnMut(Event)) -> Option<()> {
    let index = (0..archive.len()).find(|&index| {
        archive
            .by_index_raw(index)
            .is_ok_and(|file| String::from_utf8_lossy(file.name_raw()).replace('\\', "/").eq_ignore_ascii_case(part))
    })?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_index(index).ok()?));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Eof => return Some(()),
            event => visit(event),
        }
    }
}

/// A part of the archive that another refers to.
struct Relationship {
    kind: String,
    path: String,
}

/// The parts that `part` refers to, by id.
fn relationships(archive: &mut Archive, part: &str) -> Option<FxHashMap<String, Relationship>> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let mut found = FxHashMap::default();
    scan(archive, &format!("{folder}_rels/{name}.rels"), |event| {
        if let Event::Start(tag) = event {
            let target = attribute(&tag, "Target");
            let path = target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned);
            found.insert(attribute(&tag, "Id"), Relationship { kind: attribute(&tag, "Type"), path });
        }
    })?;
    Some(found)
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_str(), "1" | "true")
}

/// By sheet name.
pub(super) fn layouts(bytes: &[u8]) -> Option<FxHashMap<String, Layout>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let package = relationships(&mut archive, "")?;
    let book = &package.values().find(|part| part.kind.ends_with("/officeDocument"))?.path;
    let parts = relationships(&mut archive, book)?;
    let mut sheets = Vec::new();
    let mut wants_calculating = false;
    scan(&mut archive, book, |event| match event {
        Event::Start(tag) if tag.local_name().as_ref() == "sheet" => {
            if let Some(part) = parts.get(&attribute(&tag, "id")) {
                sheets.push((attribute(&tag, "name"), &part.path));
            }
        }
        Event::Start(tag) if tag.local_name().as_ref() == "calcPr" => {
            wants_calculating = is_set(&tag, "fullCalcOnLoad")
        }
        _ => {}
    })?;
    let mut scans = Vec::new();
    for (name, path) in sheets {
        let mut sheet = SheetScan::default();
        if scan(&mut archive, path, |event| sheet.take(event)).is_some() {
            scans.push((name, sheet));
        }
    }
    // Programs that write formulas but cannot work them out store 0 for each, and ask Excel to calculate.
    let zeros_are_stand_ins = wants_calculating && scans.iter().all(|(_, sheet)| !sheet.has_results);
    let mut layouts = FxHashMap::default();
    for (name, mut sheet) in scans {
        if zeros_are_stand_ins {
            sheet.layout.without_value.append(&mut sheet.zeros);
        }
        layouts.insert(name, sheet.layout);
    }
    Some(layouts)
}

/// 2 for "B7", and 0 without letters.
fn column_of(reference: &str) -> u32 {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |column, letter| column * 26 + u32::from(letter - b'A' + 1))
}

fn position_of(reference: &str) -> Option<Position> {
    let row: u32 = reference.trim_start_matches(|c: char| c.is_ascii_uppercase()).parse().ok()?;
    row.checked_sub(1).zip(column_of(reference).checked_sub(1))
}

#[derive(Default)]
struct SheetScan {
    layout: Layout,
    /// The formulas whose value is 0, and whether any has another.
    zeros: Vec<Position>,
    has_results: bool,
    /// The row and the column in hand, counted from 1.
    row: u32,
    column: u32,
    is_text: bool,
    is_formula: bool,
    value: Option<String>,
}

impl SheetScan {
    fn take(&mut self, event: Event) {
        match event {
            Event::Start(tag) => self.start(&tag),
            Event::Text(text) if self.is_formula => {
                if let Some(value) = &mut self.value {
                    value.push_str(text.trim());
                }
            }
            Event::End(tag) if self.is_formula && tag.local_name().as_ref() == "c" => {
                let position = (self.row.saturating_sub(1), self.column.saturating_sub(1));
                match self.value.as_deref() {
                    // Empty text is a result like any other.
                    Some("") if self.is_text => {}
                    None | Some("") => self.layout.without_value.push(position),
                    Some("0") => self.zeros.push(position),
                    Some(_) => self.has_results = true,
                }
                self.is_formula = false;
            }
            _ => {}
        }
    }

    fn start(&mut self, tag: &BytesStart) {
        let number = |name| attribute(tag, name).parse::<u32>().ok();
        match tag.local_name().as_ref() {
            "col" if is_set(tag, "hidden") => self
                .layout
                .hidden_columns
                .push(number("min").unwrap_or(1).saturating_sub(1)..number("max").unwrap_or(0)),
            "row" => {
                self.row = number("r").unwrap_or(self.row.saturating_add(1));
                self.column = 0;
                if is_set(tag, "hidden") {
                    self.layout.hidden_rows.push(self.row.saturating_sub(1)..self.row);
                }
            }
            "c" => {
                let column = column_of(&attribute(tag, "r"));
                self.column = if column == 0 { self.column.saturating_add(1) } else { column };
                self.is_text = matches!(attribute(tag, "t").as_str(), "str" | "inlineStr");
                self.value = None;
            }
            "mergeCell" => {
                let range = attribute(tag, "ref");
                let corners = range.split_once(':').and_then(|(first, last)| position_of(first).zip(position_of(last)));
                self.layout.merged.extend(corners);
            }
            "f" => self.is_formula = self.row > 0 && self.value.is_none(),
            "v" | "is" => self.value = Some(String::new()),
            _ => {}
        }
    }
}
