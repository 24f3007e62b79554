//! How the cells of `.xls` and `.ods` sheets are shown, which the workbook reader does not tell.
//!
//! Only the format separates a date from midnight, and 40% from 0.4.

use std::io::{BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Look {
    pub shows_time: bool,
    pub percent: bool,
}

/// A cell's row and column, from 0.
pub(super) type Position = (u32, u32);

#[derive(Default)]
pub(super) struct Looks {
    /// Only the cells that are not plain.
    pub cells: FxHashMap<Position, Look>,
    /// Merged cells, as the first of them and the last row.
    pub merged: Vec<(Position, u32)>,
}

impl Look {
    pub fn of_format(code: &str) -> Self {
        let unquoted: String = code.split('"').step_by(2).collect();
        let bare: String = unquoted.split(['[', ']']).step_by(2).collect();
        Self { shows_time: bare.contains(['h', 'H']), percent: bare.contains('%') }
    }
}

/// By sheet, from the BIFF8 records for formats, cell styles and numbers.
pub(super) fn of_xls(bytes: &[u8]) -> Option<Vec<Looks>> {
    let mut stream = Vec::new();
    cfb::CompoundFile::open(Cursor::new(bytes))
        .ok()?
        .open_stream("Workbook")
        .ok()?
        .take(bytes.len() as u64)
        .read_to_end(&mut stream)
        .ok()?;
    let (mut formats, mut styles) = (FxHashMap::default(), Vec::new());
    let (mut starts, mut sheets, mut current, mut at) = (Vec::new(), Vec::new(), None, 0);
    while let Some(&[a, b, c, d]) = stream.get(at..at + 4) {
        let Some(data) = stream.get(at + 4..at + 4 + usize::from(u16::from_le_bytes([c, d]))) else { break };
        let word = |index: usize| {
            data.get(2 * index..2 * index + 2).map_or(0, |pair| u32::from(u16::from_le_bytes([pair[0], pair[1]])))
        };
        let mut numbers = 0;
        match u16::from_le_bytes([a, b]) {
            0x041e => {
                _ = formats
                    .insert(word(0), Look::of_format(&String::from_utf8_lossy(data.get(5..).unwrap_or_default())))
            }
            0x00e0 => {
                let built_in = Look { shows_time: matches!(word(1), 18..=22), percent: matches!(word(1), 9 | 10) };
                styles.push(formats.get(&word(1)).copied().unwrap_or(built_in));
            }
            0x0085 => {
                starts.push((word(0) | word(1) << 16) as usize);
                sheets.push(Looks::default());
            }
            0x0809 => current = starts.iter().position(|&start| start == at).or(current),
            0x0203 | 0x027e | 0x0006 => numbers = 1,
            0x00bd => numbers = data.len().saturating_sub(6) / 6,
            _ => {}
        }
        for index in 0..numbers {
            let look = styles.get(word(2 + 3 * index) as usize).copied().filter(|look| *look != Look::default());
            sheets.get_mut(current?)?.cells.extend(look.map(|look| ((word(0), word(1) + index as u32), look)));
        }
        at += 4 + data.len();
    }
    Some(sheets)
}

/// By sheet, from the text that each cell shows.
pub(super) fn of_ods(bytes: &[u8]) -> Option<Vec<Looks>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    reader.config_mut().expand_empty_elements = true;
    let count = |tag: &BytesStart, name: &str| {
        tag.try_get_attribute(name).ok().flatten().and_then(|a| a.value.parse().ok()).unwrap_or(1_u32)
    };
    let (mut sheets, mut buffer) = (Vec::<Looks>::new(), Vec::new());
    let (mut rows, mut columns, mut marked) = (0..0_u32, 0..0_u32, 0);
    loop {
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table" => {
                    sheets.push(Looks::default());
                    rows = 0..0;
                }
                "table-row" => {
                    (rows, columns) =
                        (rows.end..rows.end.saturating_add(count(&tag, "table:number-rows-repeated")), 0..0)
                }
                "table-cell" | "covered-table-cell" => {
                    columns = columns.end..columns.end.saturating_add(count(&tag, "table:number-columns-repeated"));
                    let below = count(&tag, "table:number-rows-spanned").saturating_sub(1);
                    sheets
                        .last_mut()?
                        .merged
                        .extend((below > 0).then_some(((rows.start, columns.start), rows.start.saturating_add(below))));
                }
                _ => {}
            },
            Event::Text(text) if text.contains([':', '%']) && !sheets.is_empty() => {
                marked += rows.len() * columns.len();
                let look = Look { shows_time: text.contains(':'), percent: text.contains('%') };
                let cells = rows.clone().flat_map(|row| columns.clone().map(move |column| ((row, column), look)));
                (marked <= crate::plant::limits::CELLS).then_some(sheets.last_mut()?)?.cells.extend(cells);
            }
            Event::Eof => return Some(sheets),
            _ => {}
        }
        buffer.clear();
    }
}
