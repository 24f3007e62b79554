//! What a worksheet's values do not tell: looks, merged and hidden cells, and formulas that were never worked out.

use std::ops::Range;

use quick_xml::events::BytesStart;
use rustc_hash::FxHashMap;

use super::look::Look;
use crate::files::Refusal;
use crate::files::sheet::{CellFault, Sheet};

/// A cell's row and column, from 0.
pub(super) type Position = (u32, u32);

#[derive(Default)]
pub(super) struct Layout {
    /// Only the cells that are not plain.
    pub looks: FxHashMap<Position, Look>,
    /// The first and the last cell of each.
    pub merged: Vec<(Position, Position)>,
    pub hidden_rows: Vec<Range<u32>>,
    pub hidden_columns: Vec<Range<u32>>,
    pub without_value: Vec<Position>,
}

impl Layout {
    /// Completes a sheet that has its values.
    pub fn apply(&self, mut sheet: Sheet) -> Result<Sheet, Refusal> {
        for &(row, column) in &self.without_value {
            sheet.put_fault(row as usize + 1, column as usize, "=…", CellFault::NoValue)?;
        }
        for &((top, left), (bottom, right)) in &self.merged {
            let rows = indices(&sheet, top..bottom.saturating_add(1));
            let Some(first) = sheet.rows.get(rows.start).filter(|row| row.line == top as usize + 1) else { continue };
            let text = first.cell(left as usize).to_owned();
            for index in rows {
                // A cell merged over several rows holds for each of them.
                sheet.put(sheet.rows[index].line, left as usize, &text)?;
                if right > left {
                    sheet.rows[index].merged.push(left as usize..right as usize + 1);
                }
            }
        }
        for rows in &self.hidden_rows {
            for index in indices(&sheet, rows.clone()) {
                sheet.rows[index].is_hidden = true;
            }
        }
        let is_hidden = |column: &usize| self.hidden_columns.iter().any(|range| range.contains(&(*column as u32)));
        sheet.hidden_columns = (0..sheet.width()).filter(is_hidden).collect();
        Ok(sheet)
    }
}

/// Where the rows with anything in them stand in the sheet's list.
fn indices(sheet: &Sheet, rows: Range<u32>) -> Range<usize> {
    let index = |row: u32| sheet.rows.partition_point(|other| other.line <= row as usize);
    index(rows.start)..index(rows.end)
}

/// An XML attribute, whatever its namespace; empty if it is missing.
pub(super) fn attribute(tag: &BytesStart, name: &str) -> String {
    let found =
        tag.attributes().with_checks(false).flatten().find(|attribute| attribute.key.local_name().as_ref() == name);
    let value = found.and_then(|attribute| attribute.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok());
    value.unwrap_or_default().into_owned()
}
