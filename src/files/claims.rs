//! Reads a schedule back from the CSV file or the workbook that it was exported as.

use std::path::Path;

use super::{Hints, Refusal, read_sheets};
use crate::plant::clock::Clock;
use crate::plant::dates::shown_order;
use crate::plant::names::{is_reserved, same};
use crate::plant::record::Claim;
use crate::plant::values::{self, Conventions, DecimalMark, shown_mark, trimmed};

const COLUMNS: [&str; 6] = ["Order", "Step", "Machine", "Worker", "Start", "End"];

/// Each claim, and the row that it stands in.
pub(crate) fn read(path: &Path, clock: &Clock, hints: Hints) -> Result<Vec<(usize, Claim)>, Refusal> {
    let (sheets, _) = read_sheets(path, hints)?;
    let header = sheets.iter().find_map(|sheet| {
        sheet.rows.iter().take(super::headings::SEARCHED_ROWS).enumerate().find_map(|(index, row)| {
            let found: Option<Vec<usize>> =
                COLUMNS.iter().map(|name| row.cells.iter().position(|cell| same(cell, name))).collect();
            Some((sheet, &sheet.rows[index + 1..], <[usize; 6]>::try_from(found?).ok()?))
        })
    });
    let no_header = || vec![format!("{}: A schedule needs the columns {}.", path.display(), COLUMNS.join(", "))];
    let (sheet, rows, [order, step, machine, worker, start, end]) = header.ok_or_else(no_header)?;
    let times = || rows.iter().flat_map(|row| [row.cell(start), row.cell(end)]);
    // An export writes no thousands marks, so whichever mark occurs is the decimal one.
    let mark = if times().any(|cell| cell.contains(',')) { DecimalMark::Comma } else { DecimalMark::Point };
    let conventions = Conventions {
        dates: hints.conventions.dates.or_else(|| times().find_map(shown_order)),
        decimal: hints.conventions.decimal.or_else(|| times().find_map(shown_mark)).or(Some(mark)),
    };
    let claims = rows.iter().map(|row| {
        let refuse = |column: &'static str| {
            move |fault: values::Fault| {
                vec![format!(
                    "{}, row {}, column {column}: {}. {}.",
                    sheet.label, row.line, fault.message, fault.remedy
                )]
            }
        };
        let name = |column| Some(trimmed(row.cell(column))).filter(|name| !name.is_empty() && !is_reserved(name));
        let claim = Claim {
            order: trimmed(row.cell(order)),
            step: values::step(row.cell(step), conventions).map_err(refuse("Step"))?,
            machine: name(machine),
            worker: name(worker),
            start: clock.read(row.cell(start), conventions).map_err(refuse("Start"))?,
            end: clock.read(row.cell(end), conventions).map_err(refuse("End"))?,
        };
        Ok((row.line, claim))
    });
    super::all(claims)
}
