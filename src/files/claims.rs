//! Reads a schedule back from the CSV file or the workbook that it was exported as.

use std::path::Path;

use super::sheet::{Sheet, SheetRow};
use super::{Hints, Refusal, read_sheets};
use crate::plant::clock::Clock;
use crate::plant::dates::shown_order;
use crate::plant::names::{is_reserved, same, split};
use crate::plant::record::Claim;
use crate::plant::stints;
use crate::plant::values::{self, Conventions, DecimalMark, shown_mark, trimmed};

const COLUMNS: [&str; 6] = ["Order", "Step", "Machine", "Worker", "Start", "End"];

/// A plant without the shop rules has none of these.
const CREW_COLUMNS: [&str; 6] = ["Lot", "Helpers", "Stints", "Stint hours", "Setter", "Run start"];

/// The rows under a header that has all of [`COLUMNS`].
struct Listing<'a> {
    sheet: &'a Sheet,
    rows: &'a [SheetRow],
    /// Where each of them stands.
    columns: [usize; COLUMNS.len()],
    crew_columns: [Option<usize>; CREW_COLUMNS.len()],
}

fn find_listing(sheets: &[Sheet]) -> Option<Listing<'_>> {
    for sheet in sheets {
        for (index, row) in sheet.rows.iter().take(super::headings::SEARCHED_ROWS).enumerate() {
            let position = |name: &&str| row.cells.iter().position(|cell| same(cell, name));
            let found: Vec<usize> = COLUMNS.iter().filter_map(position).collect();
            if let Ok(columns) = found.try_into() {
                let crew_columns = CREW_COLUMNS.map(|name| position(&name));
                return Some(Listing { sheet, rows: &sheet.rows[index + 1..], columns, crew_columns });
            }
        }
    }
    None
}

/// Each claim, and the row that it stands in.
pub(crate) fn read(path: &Path, clock: &Clock, hints: Hints) -> Result<Vec<(usize, Claim)>, Refusal> {
    let (sheets, _) = read_sheets(path, hints)?;
    let Some(Listing { sheet, rows, columns, crew_columns }) = find_listing(&sheets) else {
        return Err(vec![format!("{}: A schedule needs the columns {}.", path.display(), COLUMNS.join(", "))]);
    };
    let [order, step, machine, worker, start, end] = columns;
    let times = || rows.iter().flat_map(|row| [row.cell(start), row.cell(end)]);
    // An export writes no thousands marks, so whichever mark occurs is the decimal one.
    let mark = if times().any(|cell| cell.contains(',')) { DecimalMark::Comma } else { DecimalMark::Point };
    let conventions = Conventions {
        dates: hints.conventions.dates.or_else(|| times().find_map(shown_order)),
        decimal: hints.conventions.decimal.or_else(|| times().find_map(shown_mark)).or(Some(mark)),
        urgent: None,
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
        let [lot, helpers, workers, hours, setter, run_start] =
            crew_columns.map(|column| trimmed(column.map_or("", |column| row.cell(column))));
        let run_start = (!setter.is_empty()).then(|| clock.read(&run_start, conventions)).transpose();
        let claim = Claim {
            setter: run_start.map_err(refuse("Run start"))?.map(|run_start| (setter, run_start)),
            order: trimmed(row.cell(order)),
            lot: (!lot.is_empty()).then(|| values::count(&lot, conventions)).transpose().map_err(refuse("Lot"))?,
            helpers: split(&helpers),
            stints: stints::read(&workers, &hours, clock).map_err(refuse("Stint hours"))?,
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
