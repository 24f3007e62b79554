//! From sheets as people keep them to a plant's tables in the clean spelling.

mod cells;
pub(crate) mod merge;
mod references;
mod rows;

use super::headings::{Header, Role, table_named};
use super::saved::Saved;
use super::sheet::Sheet;
use super::{Note, Reading, Refusal};
use crate::plant::Plant;
use crate::plant::finding::Severity;
use crate::plant::names::{in_words, nearest, same};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::values::Conventions;

pub(super) use cells::consensus;
pub(crate) use references::respell;
pub(super) use rows::commas_between;

/// A sheet that holds one of the plant's tables.
struct Source<'a> {
    table: TableId,
    sheet: &'a Sheet,
    header: Header,
}

/// A whole plant. A fault that leaves a table unreadable refuses it; the others become notes or stay in the cells.
pub(super) fn plant(label: &str, sheets: &[Sheet], notes: Vec<Note>, stated: Conventions) -> Result<Reading, Refusal> {
    let mut reading = Reading { notes, label: label.to_owned(), ..Reading::default() };
    let mut found = Vec::new();
    let mut refusal = Refusal::new();
    let mut seen: Vec<(TableId, &str)> = Vec::new();
    for sheet in sheets {
        // A shop may well keep an order history of its own beside the tables.
        let is_ours = |id: &TableId| {
            !id.is_history() || Header::find(sheet, *id).is_some_and(|header| header.missing(*id).is_empty())
        };
        let Some(table) = table_named(&sheet.name).filter(is_ours) else {
            match nearest(&sheet.name, TableId::ALL.into_iter().filter(|id| !id.is_history()).map(TableId::key))
                .filter(|name| sheets.iter().all(|other| table_named(&other.name) != TableId::named(name)))
            {
                Some(meant) => {
                    refusal.push(format!("{}: This looks like the table {meant}, misspelt. Rename it.", sheet.label))
                }
                None => reading.note(
                    Severity::Warning,
                    format!("{}: This is not one of the plant's tables, and was not read.", sheet.label),
                ),
            }
            continue;
        };
        if let Some((_, other)) = seen.iter().find(|(other, _)| *other == table) {
            refusal.push(format!(
                "{}: The table {} is also in {other}. Keep one of the two.",
                sheet.label,
                table.name()
            ));
        }
        seen.push((table, &sheet.label));
        match Header::find(sheet, table) {
            Some(header) => found.push(Source { table, sheet, header }),
            None if table.is_required() => {
                refusal.push(format!("{}: It is empty. It needs a header and rows.", sheet.label))
            }
            None => reading.note(Severity::Warning, format!("{}: It is empty.", sheet.label)),
        }
    }
    let missing: Vec<&str> = TableId::ALL
        .iter()
        .filter(|&&id| id.is_required() && seen.iter().all(|(other, _)| *other != id))
        .map(|id| id.key())
        .collect();
    if !missing.is_empty() {
        refusal.push(format!(
            "{label}: It has no table called {}. A plant needs equipment, times, routes and orders.",
            in_words(&missing)
        ));
    }
    if let Err(faults) = fill(&mut reading, &found, stated) {
        refusal.extend(faults);
    }
    if !refusal.is_empty() {
        refusal.extend(reading.notes.into_iter().filter(|note| note.severity == Severity::Error).map(|note| note.text));
        return Err(refusal);
    }
    // With a start, validation says this. A workbook always has the sheet, as it is the template too.
    let has_empty_shifts = seen.iter().any(|&(table, place)| table == TableId::Shifts && !place.contains(", sheet "))
        && !reading.plant().table(TableId::Shifts).has_content();
    if has_empty_shifts && !reading.plant().clock().is_dated() {
        let workers = reading.plant().names(Entity::Worker);
        let concerned = if workers.len() > 0 { workers } else { reading.plant().names(Entity::Machine) };
        let names = in_words(&concerned.iter().collect::<Vec<_>>());
        reading.note(
            Severity::Warning,
            format!("{label}: The shifts table is empty, so these are planned round the clock: {names}."),
        );
    }
    crate::plant::jobs::old_vendor_steps::migrate(&mut reading.saved.plant);
    let respelt = respell(&mut reading.saved.plant);
    for text in respelt {
        reading.note(Severity::Warning, format!("{label}: {text}"));
    }
    Ok(reading)
}

/// One table under a header that the user may have corrected, as a plant that holds nothing else.
pub(crate) fn table(sheet: &Sheet, table: TableId, header: &Header, stated: Conventions) -> Result<Reading, Refusal> {
    let mut reading = Reading {
        saved: Saved { plant: Plant::default(), ..Saved::default() },
        label: sheet.label.clone(),
        ..Reading::default()
    };
    fill(&mut reading, &[Source { table, sheet, header: header.clone() }], stated)?;
    Ok(reading)
}

fn fill(reading: &mut Reading, found: &[Source], stated: Conventions) -> Result<(), Refusal> {
    let is_process = |name: &str| {
        found.iter().filter(|source| source.table == TableId::Routes).any(|Source { sheet, header, .. }| {
            let column = header.position(Role::Column(col::routes::PROCESS));
            column.is_some_and(|column| sheet.rows.iter().any(|row| same(row.cell(column), name)))
        })
    };
    let mut gathered = Vec::new();
    for Source { table, sheet, header } in found {
        gathered.push(rows::gather(reading, *table, sheet, header, &is_process));
    }
    let drafts = super::all(gathered)?;
    cells::tidy_all(reading, drafts, stated);
    Ok(())
}

impl Reading {
    fn note(&mut self, severity: Severity, text: String) {
        self.notes.push(Note { severity, text });
    }
}
