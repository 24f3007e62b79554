//! The layout of an `.ods` file's sheets, from the text that each cell shows.

use std::io::{BufReader, Cursor};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::layout::{Layout, attribute};
use super::look::Look;
use crate::plant::limits;

fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).parse().unwrap_or(1)
}

/// The rows or columns that a tag stands for, which follow those `before` it.
fn next_span(before: &Range<u32>, tag: &BytesStart, repeats: &str) -> Range<u32> {
    before.end..before.end.saturating_add(count(tag, repeats))
}

fn is_hidden(tag: &BytesStart) -> bool {
    matches!(attribute(tag, "visibility").as_str(), "collapse" | "filter")
}

pub(super) fn layouts(bytes: &[u8]) -> Option<Vec<Layout>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    reader.config_mut().expand_empty_elements = true;
    let mut sheets = Vec::<Layout>::new();
    let mut buffer = Vec::new();
    let mut rows = 0..0;
    let mut columns = 0..0;
    let mut marked = 0;
    let mut value_type = String::new();
    let mut shown = String::new();
    let mut is_formula = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table" => {
                    sheets.push(Layout::default());
                    rows = 0..0;
                    columns = 0..0;
                }
                "table-column" => {
                    columns = next_span(&columns, &tag, "number-columns-repeated");
                    if is_hidden(&tag) {
                        sheets.last_mut()?.hidden_columns.push(columns.clone());
                    }
                }
                "table-row" => {
                    rows = next_span(&rows, &tag, "number-rows-repeated");
                    columns = 0..0;
                    if is_hidden(&tag) {
                        sheets.last_mut()?.hidden_rows.push(rows.clone());
                    }
                }
                "table-cell" | "covered-table-cell" => {
                    columns = next_span(&columns, &tag, "number-columns-repeated");
                    value_type = attribute(&tag, "value-type");
                    is_formula = !attribute(&tag, "formula").is_empty();
                    shown.clear();
                    let last = |first: u32, name| first.saturating_add(count(&tag, name).saturating_sub(1));
                    let corner =
                        (last(rows.start, "number-rows-spanned"), last(columns.start, "number-columns-spanned"));
                    if corner != (rows.start, columns.start) {
                        sheets.last_mut()?.merged.push(((rows.start, columns.start), corner));
                    }
                }
                // A comment's text and date are not the cell's.
                "annotation" => {
                    reader.read_to_end_into(tag.name(), &mut Vec::new()).ok()?;
                }
                // Even a formula whose value is empty text has a paragraph.
                "p" => is_formula = false,
                _ => {}
            },
            Event::Text(text) => shown.push_str(&text),
            Event::End(tag) if tag.local_name().as_ref() == "table-cell" => {
                let sheet = sheets.last_mut()?;
                let look = Look::of_shown(shown.trim(), &value_type);
                if is_formula && value_type.is_empty() {
                    sheet.without_value.push((rows.start, columns.start));
                } else if look != Look::default() {
                    marked += rows.len() * columns.len();
                    if marked > limits::CELLS {
                        return None;
                    }
                    for row in rows.clone() {
                        sheet.looks.extend(columns.clone().map(|column| ((row, column), look.clone())));
                    }
                }
            }
            Event::Eof => return Some(sheets),
            _ => {}
        }
    }
}
