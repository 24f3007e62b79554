//! The layout of an `.xls` file's sheets, from its BIFF8 records.

use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::look::Look;

const FORMAT: u16 = 0x041e;
const CELL_STYLE: u16 = 0x00e0;
const SHEET_ENTRY: u16 = 0x0085;
const SHEET_START: u16 = 0x0809;
const ROW: u16 = 0x0208;
const COLUMNS: u16 = 0x007d;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027e;
const FORMULA: u16 = 0x0006;
const SHORT_NUMBERS: u16 = 0x00bd;

/// A format's code, which follows its number, its length and a flag for wide characters.
fn format_code(data: &[u8]) -> String {
    let characters = data.get(5..).unwrap_or_default();
    if data.get(4).is_some_and(|flags| flags & 1 == 1) {
        let (code, _) = encoding_rs::UTF_16LE.decode_without_bom_handling(characters);
        code.into_owned()
    } else {
        characters.iter().map(|&byte| char::from(byte)).collect()
    }
}

pub(super) fn layouts(bytes: &[u8]) -> Option<Vec<Layout>> {
    let mut stream = Vec::new();
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    file.open_stream("Workbook").ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    let mut formats = FxHashMap::default();
    let mut styles = Vec::<Look>::new();
    let mut starts = Vec::new();
    let mut sheets = Vec::<Layout>::new();
    let mut current = None;
    let mut at = 0;
    while let Some(&[a, b, c, d]) = stream.get(at..at + 4) {
        let Some(data) = stream.get(at + 4..at + 4 + usize::from(u16::from_le_bytes([c, d]))) else { break };
        let word = |index: usize| {
            data.get(2 * index..2 * index + 2).map_or(0, |pair| u32::from(u16::from_le_bytes([pair[0], pair[1]])))
        };
        let mut numbers = 0;
        match u16::from_le_bytes([a, b]) {
            FORMAT => {
                formats.insert(word(0), Look::of_format(&format_code(data)));
            }
            CELL_STYLE => styles.push(formats.get(&word(1)).cloned().unwrap_or_else(|| Look::built_in(word(1)))),
            SHEET_ENTRY => {
                starts.push((word(0) | word(1) << 16) as usize);
                sheets.push(Layout::default());
            }
            SHEET_START => current = starts.iter().position(|&start| start == at).or(current),
            ROW if word(6) & 0x20 != 0 => sheets.get_mut(current?)?.hidden_rows.push(word(0)..word(0) + 1),
            COLUMNS if word(4) & 1 != 0 => sheets.get_mut(current?)?.hidden_columns.push(word(0)..word(1) + 1),
            NUMBER | SHORT_NUMBER | FORMULA => numbers = 1,
            SHORT_NUMBERS => numbers = data.len().saturating_sub(6) / 6,
            _ => {}
        }
        for index in 0..numbers {
            if let Some(look) = styles.get(word(2 + 3 * index) as usize).filter(|look| **look != Look::default()) {
                sheets.get_mut(current?)?.looks.insert((word(0), word(1) + index as u32), look.clone());
            }
        }
        at += 4 + data.len();
    }
    Some(sheets)
}
