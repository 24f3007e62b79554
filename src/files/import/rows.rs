//! Puts a sheet's cells under the table's own columns.

use compact_str::format_compact;
use rustc_hash::FxHashMap;

use crate::files::headings::{Header, Heading, Role, mark};
use crate::files::sheet::{Sheet, SheetRow, column_letters};
use crate::files::{Origin, Reading, Refusal};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::finding::Severity;
use crate::plant::names::{Names, in_words, join};
use crate::plant::schema::{Kind, TableId};
use crate::plant::values::{DecimalMark, quoted, trimmed};
use crate::plant::{Text, limits};

/// A table whose cells are still spelt as in the file.
pub(super) struct Draft {
    pub table: TableId,
    pub workers: Vec<Text>,
    pub rows: Vec<Vec<Text>>,
    pub origin: Origin,
    pub decimal: Option<DecimalMark>,
}

pub(super) fn gather(reading: &mut Reading, table: TableId, sheet: &Sheet, header: &Header) -> Result<Draft, Refusal> {
    let data = &sheet.rows[header.data_from.min(sheet.rows.len())..];
    check_columns(reading, table, sheet, header, data)?;
    let named = header.headings.iter().filter(|heading| heading.role == Role::Named && table == TableId::Times);
    let origin = Origin { label: sheet.label.clone(), lines: Vec::new() };
    let mut draft = Draft {
        table,
        workers: named.map(|heading| heading.text.clone()).collect(),
        rows: Vec::new(),
        origin,
        decimal: sheet.decimal,
    };
    let listed = header.position(Role::ListedWorker).zip(header.position(Role::ListedMinutes));
    let mut listed_workers = Names::default();
    if let Some((worker, _)) = listed {
        data.iter().for_each(|row| _ = listed_workers.mention(&trimmed(row.cell(worker))));
        draft.workers = listed_workers.iter().map(Text::from).collect();
    }
    if data.len().saturating_mul(table.columns().len() + draft.workers.len()) > limits::CELLS {
        return Err(vec![format!("{}: It has more than {} cells.", sheet.label, limits::CELLS)]);
    }
    let mut row_of: FxHashMap<Vec<Text>, usize> = FxHashMap::default();
    for row in data {
        let mut cells = arrange(reading, &draft, header, row);
        let Some((worker, minutes)) = listed else {
            draft.origin.lines.push(row.line);
            draft.rows.push(cells);
            continue;
        };
        let index = *row_of.entry(cells.clone()).or_insert_with(|| {
            cells.resize(FIRST_WORKER + draft.workers.len(), Text::default());
            draft.origin.lines.push(row.line);
            draft.rows.push(cells);
            draft.rows.len() - 1
        });
        match listed_workers
            .find(&trimmed(row.cell(worker)))
            .map(|worker| &mut draft.rows[index][FIRST_WORKER + worker])
        {
            Some(cell) if cell.is_empty() => *cell = with_unit(row.cell(minutes), &header.headings[minutes]),
            _ => reading.note(
                Severity::Error,
                format!(
                    "{}, row {}: Its worker is blank, or has a time already. Mend or delete the row.",
                    sheet.label, row.line
                ),
            ),
        }
    }
    Ok(draft)
}

fn with_unit(cell: &str, heading: &Heading) -> Text {
    match heading.unit.filter(|_| cell.ends_with(|c: char| c.is_ascii_digit()) && !cell.contains(':')) {
        Some(unit) => format_compact!("{cell} {unit}"),
        None => cell.into(),
    }
}

/// A list whose names may also stand on lines of their own, or between semicolons.
fn commas_between(list: &str) -> String {
    let parts = list.split('"').enumerate().map(|(index, part)| match index % 2 {
        0 => part.replace([';', '\n', '；', '，', '、'], ","),
        _ => part.to_owned(),
    });
    parts.collect::<Vec<_>>().join("\"")
}

fn arrange(reading: &mut Reading, draft: &Draft, header: &Header, row: &SheetRow) -> Vec<Text> {
    let table = draft.table;
    let (mut cells, mut ticked) = (vec![Text::default(); table.columns().len()], Vec::new());
    for (index, heading) in header.headings.iter().enumerate() {
        let cell = row.cell(index);
        match heading.role {
            Role::Column(column) => match table.kind(column) {
                Kind::Names(_) if cells[column].is_empty() => cells[column] = commas_between(cell).into(),
                Kind::Names(_) => cells[column] = format_compact!("{},{}", cells[column], commas_between(cell)),
                Kind::Minutes | Kind::Pause => cells[column] = with_unit(cell, heading),
                _ => cells[column] = cell.into(),
            },
            Role::Named if table == TableId::Times => cells.push(with_unit(cell, heading)),
            Role::Named => match mark(cell) {
                Some(true) => ticked.push(&heading.text),
                Some(false) => {}
                None => {
                    let place = format!("{}, row {}, column {}", draft.origin.label, row.line, heading.text);
                    reading.note(
                        Severity::Error,
                        format!(
                            "{place}: {} is not a mark, and counts as none. Write x or leave it blank.",
                            quoted(cell)
                        ),
                    );
                }
            },
            Role::ListedWorker | Role::ListedMinutes | Role::Ignored => {}
        }
    }
    if !ticked.is_empty() {
        cells[1] = join(ticked).into();
    }
    cells
}

/// Says what becomes of each column that is not plainly one of the table's, and fails if a needed one is missing.
fn check_columns(
    reading: &mut Reading,
    table: TableId,
    sheet: &Sheet,
    header: &Header,
    data: &[SheetRow],
) -> Result<(), Refusal> {
    let (place, mut refusal) = (format!("{}, row {}", sheet.label, header.line), Vec::new());
    for (index, heading) in header.headings.iter().enumerate() {
        let (name, first_use) = (quoted(&heading.text), data.iter().find(|row| !row.cell(index).is_empty()));
        match (heading.role, first_use) {
            (Role::Column(column), _) if heading.misspelt => {
                let meant = table.columns()[column].name;
                reading.note(Severity::Error, format!("{place}, column {}: {name} looks like {meant}, misspelt or in another unit. Correct the heading.", column_letters(index)));
            }
            (Role::Column(_), _) if header.position(heading.role) != Some(index) && !heading.text.is_empty() => {
                refusal.push(format!(
                    "{place}, column {}: {name} is the second column of its kind. Keep one of the two.",
                    column_letters(index)
                ));
            }
            (Role::Ignored, Some(row)) if heading.text.is_empty() => {
                let place = format!("{}, row {}, column {}", sheet.label, row.line, column_letters(index));
                let remedy = "Give the column a heading, or put quotes round a cell that holds the separator";
                reading.note(
                    Severity::Error,
                    format!("{place}: {} stands under no heading, and is not read. {remedy}.", quoted(row.cell(index))),
                );
            }
            // Without Who, every row would apply to everyone.
            (Role::Ignored, Some(_))
                if table.columns()[0].name == "Who" && header.position(Role::Column(0)).is_none() =>
            {
                reading.note(Severity::Error, format!("{place}: There is no column Who, so each row is for everyone, and {name} is not read. If it names them, head it Who."));
            }
            (Role::Ignored, Some(_)) => reading.note(
                Severity::Warning,
                format!("{place}: The column {name} is not one of this table's, and was not read."),
            ),
            _ => {}
        }
    }
    let missing = header.missing(table);
    if !missing.is_empty() {
        refusal
            .push(format!("{place}: The header has no column {}. Add it, or correct its heading.", in_words(&missing)));
    }
    if refusal.is_empty() { Ok(()) } else { Err(refusal) }
}
