//! Puts a sheet's cells under the table's own columns.

use compact_str::format_compact;
use rustc_hash::FxHashMap;

use crate::files::headings::{Header, Heading, Role, mark, shown_as};
use crate::files::sheet::{Sheet, SheetRow, column_letters};
use crate::files::vocabulary::{is_total, mentions_total};
use crate::files::{Origin, Reading, Refusal};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::finding::Severity;
use crate::plant::names::{NO_WORKER, Names, in_words, join};
use crate::plant::schema::{Column, Entity, Kind, TableId, col};
use crate::plant::skill::is_tick;
use crate::plant::values::{Implied, quoted, trimmed};
use crate::plant::{Text, limits};

/// A table whose cells are still spelt as in the file.
pub(super) struct Draft {
    pub table: TableId,
    pub workers: Vec<Text>,
    pub rows: Vec<Vec<Text>>,
    pub origin: Origin,
    pub decimal: Implied,
    /// Its column of weights is headed Priority, where the lowest number may well be the most urgent.
    pub has_priorities: bool,
}

/// `is_process` says whether some route has a step with that name.
pub(super) fn gather(
    reading: &mut Reading,
    table: TableId,
    sheet: &Sheet,
    header: &Header,
    is_process: &dyn Fn(&str) -> bool,
) -> Result<Draft, Refusal> {
    let rows = &sheet.rows[header.data_from.min(sheet.rows.len())..];
    let (totals, data): (Vec<&SheetRow>, Vec<&SheetRow>) =
        rows.iter().partition(|row| is_total_row(table, header, row, is_process));
    for row in totals {
        reading.note(
            Severity::Warning,
            format!("{}, row {}: This is a Total row, and was left out.", sheet.label, row.line),
        );
    }
    // The memory of a job list may quote that list's error values, and so may the history of its jobs.
    if !table.is_kept_by_tarpan() {
        check_cells(sheet, header, &data)?;
    }
    check_columns(reading, table, sheet, header, &data)?;
    if let Some(text) = sheet.hidden_note(rows, |column| header.headings[column].role != Role::Ignored) {
        reading.note(Severity::Warning, text);
    }
    let named = header.headings.iter().filter(|heading| heading.role == Role::Named && table == TableId::Times);
    let origin = Origin { label: sheet.label.clone(), lines: Vec::new() };
    let mut draft = Draft {
        table,
        workers: named.map(|heading| heading.text.clone()).collect(),
        rows: Vec::new(),
        origin,
        decimal: sheet.decimal,
        has_priorities: table == TableId::Orders
            && header.position(Role::Column(col::orders::WEIGHT)).is_some_and(|at| !header.headings[at].is_own(table)),
    };
    if table == TableId::Times && draft.workers.is_empty() && header.position(Role::StandardTime).is_some() {
        draft.workers.push(NO_WORKER.into());
    }
    let listed = header.position(Role::ListedWorker).zip(header.position(Role::ListedMinutes));
    let mut listed_workers = Names::default();
    if let Some((worker, _)) = listed {
        for row in &data {
            listed_workers.mention(&trimmed(row.cell(worker)));
        }
        draft.workers = listed_workers.iter().map(Text::from).collect();
    }
    if data.len().saturating_mul(table.columns().len() + draft.workers.len()) > limits::CELLS {
        return Err(vec![format!("{}: It has more than {} cells.", sheet.label, limits::CELLS)]);
    }
    let mut row_of: FxHashMap<Vec<Text>, usize> = FxHashMap::default();
    for row in data {
        let mut cells = arrange(reading, &draft, header, row);
        if table == TableId::Changeovers && header.position(Role::Named).is_some() {
            add_matrix_row(&mut draft, header, row, &cells);
            continue;
        }
        let Some((worker, minutes)) = listed else {
            draft.origin.lines.push(row.line);
            draft.rows.push(cells);
            continue;
        };
        let index = *row_of.entry(cells.clone()).or_insert(draft.rows.len());
        if index == draft.rows.len() {
            cells.resize(FIRST_WORKER + draft.workers.len(), Text::default());
            draft.origin.lines.push(row.line);
            draft.rows.push(cells);
        }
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

/// A row that only adds up the others. Something that is really called Total has a whole row, or a step that needs it.
fn is_total_row(table: TableId, header: &Header, row: &SheetRow, is_process: &dyn Fn(&str) -> bool) -> bool {
    let Some(first) = row.cells.iter().position(|cell| !cell.is_empty()) else { return false };
    let label = row.cell(first);
    let is_blank = |column: usize| header.position(Role::Column(column)).is_some_and(|at| row.cell(at).is_empty());
    let is_incomplete =
        || table.columns().iter().enumerate().any(|(column, heading)| heading.required && is_blank(column));
    match table {
        TableId::Times | TableId::Equipment => is_total(label) && !is_process(label),
        _ if header.position(Role::Named).is_some() => is_total(label),
        _ => mentions_total(label) && is_incomplete(),
    }
}

/// Fails with every cell that is read and has no value.
fn check_cells(sheet: &Sheet, header: &Header, data: &[&SheetRow]) -> Result<(), Refusal> {
    let heading_rows = sheet.rows.iter().filter(|row| row.line == header.line).take(1);
    let mut refusal = Vec::new();
    for row in heading_rows.chain(data.iter().copied()) {
        for (column, heading) in header.headings.iter().enumerate() {
            if let Some(fault) = row.fault(column).filter(|_| heading.role != Role::Ignored) {
                refusal.push(format!(
                    "{} (row {}, column {}): {fault}",
                    sheet.cell_name(row, column),
                    row.line,
                    heading.text
                ));
            }
        }
    }
    if refusal.is_empty() { Ok(()) } else { Err(refusal) }
}

/// A cell merged across the columns of several workers, machines or families holds for each.
fn named_cell<'a>(header: &Header, row: &'a SheetRow, column: usize) -> &'a str {
    let source = row.merged_from(column);
    row.cell(if header.headings[source].role == Role::Named { source } else { column })
}

/// One changeover for each filled cell. `start` has the row's machine and family.
fn add_matrix_row(draft: &mut Draft, header: &Header, row: &SheetRow, start: &[Text]) {
    use col::changeovers::{FROM, MINUTES, TO};
    let across = if header.position(Role::Column(TO)).is_some() { FROM } else { TO };
    for (column, heading) in header.headings.iter().enumerate().filter(|(_, heading)| heading.role == Role::Named) {
        let cell = named_cell(header, row, column);
        if !matches!(cell, "" | "-" | "–" | "—" | "x" | "X") {
            let mut cells = start.to_vec();
            cells[across] = heading.text.clone();
            cells[MINUTES] = with_unit(cell, heading);
            draft.rows.push(cells);
            draft.origin.lines.push(row.line);
        }
    }
}

fn with_unit(cell: &str, heading: &Heading) -> Text {
    match heading.unit.filter(|_| cell.ends_with(|c: char| c.is_ascii_digit()) && !cell.contains(':')) {
        Some(unit) => format_compact!("{cell} {unit}"),
        None => cell.into(),
    }
}

/// The names in `[4 5]`, `[M1, M2]` or `['A', 'B']`, as papers and programs write lists.
fn bracketed(list: &str) -> Option<String> {
    let inner = list.strip_prefix(['[', '{'])?.strip_suffix([']', '}']).filter(|inner| !inner.contains([']', '}']))?;
    let are_numbered = inner.split_whitespace().all(|name| name.contains(|c: char| c.is_ascii_digit()));
    let names = inner.split(|c: char| matches!(c, ',' | ';') || (c == ' ' && are_numbered));
    Some(join(names.map(|name| name.trim().trim_matches(['\'', '"'])).filter(|name| !name.is_empty())))
}

/// A list whose names may also stand on lines of their own, between semicolons or in brackets.
pub(crate) fn commas_between(list: &str) -> String {
    if let Some(names) = bracketed(list) {
        return names;
    }
    let parts = list.split('"').enumerate().map(|(index, part)| match index % 2 {
        0 => part.replace([';', '\n', '；', '，', '、'], ","),
        _ => part.to_owned(),
    });
    parts.collect::<Vec<_>>().join("\"")
}

fn arrange(reading: &mut Reading, draft: &Draft, header: &Header, row: &SheetRow) -> Vec<Text> {
    let table = draft.table;
    let mut cells = vec![Text::default(); table.columns().len()];
    let mut ticked = Vec::new();
    let standard = header.position(Role::StandardTime).map(|index| with_unit(row.cell(index), &header.headings[index]));
    for (index, heading) in header.headings.iter().enumerate() {
        let cell = if heading.role == Role::Named { named_cell(header, row, index) } else { row.cell(index) };
        let source = &header.headings[row.merged_from(index)];
        if matches!((source.role, heading.role), (Role::Column(a), Role::Column(b)) if a != b) && row.cells.len() > 1 {
            let place = format!("{}, row {}", draft.origin.label, row.line);
            let text = format!(
                "{place}: A cell is merged across {} and {}, and counts for the first only.",
                source.text, heading.text
            );
            reading.note(Severity::Warning, text);
        }
        match heading.role {
            Role::Column(column) => match table.kind(column) {
                Kind::Names(_) if cells[column].is_empty() => cells[column] = commas_between(cell).into(),
                Kind::Names(_) => cells[column] = format_compact!("{},{}", cells[column], commas_between(cell)),
                Kind::Minutes | Kind::Pause => cells[column] = with_unit(cell, heading),
                _ => cells[column] = cell.into(),
            },
            Role::Named if table == TableId::Times => match &standard {
                Some(time) if is_tick(cell) && !time.is_empty() => cells.push(time.clone()),
                _ => cells.push(with_unit(cell, heading)),
            },
            Role::Named if table == TableId::Changeovers => {}
            Role::StandardTime if header.position(Role::Named).is_none() => cells.extend(standard.clone()),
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
            Role::ListedWorker | Role::ListedMinutes | Role::StandardTime | Role::Misplaced | Role::Ignored => {}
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
    data: &[&SheetRow],
) -> Result<(), Refusal> {
    let place = format!("{}, row {}", sheet.label, header.line);
    let mut refusal = Vec::new();
    for (index, heading) in header.headings.iter().enumerate() {
        let name = quoted(&heading.text);
        let first_use = data.iter().find(|row| !row.cell(index).is_empty());
        match (heading.role, first_use) {
            (Role::Column(column), _) if heading.misspelt => {
                let meant = table.columns()[column].key;
                let cause = format!("{name} looks like {meant}, misspelt or in another unit");
                reading.note(
                    Severity::Error,
                    format!("{place}, column {}: {cause}. Correct the heading.", column_letters(index)),
                );
            }
            (Role::Column(_), _) if header.position(heading.role) != Some(index) && !heading.text.is_empty() => {
                refusal.push(format!(
                    "{place}, column {}: {name} is the second column of its kind. Keep one of the two.",
                    column_letters(index)
                ));
            }
            (Role::Misplaced, _) => {
                let cause = format!("{name} is a setup time, not a worker");
                let remedy = "Move it to the Setup column of the routes table";
                refusal.push(format!("{place}, column {}: {cause}. {remedy}.", column_letters(index)));
            }
            (Role::StandardTime, _) => {
                let meaning = match header.position(Role::Named) {
                    Some(_) => "It counts where a worker's cell is x.",
                    None => "The work is planned without workers.",
                };
                reading
                    .note(Severity::Warning, format!("{place}: {name} is a time per piece, not a worker. {meaning}"));
            }
            (Role::Ignored, Some(row)) if heading.text.is_empty() => {
                let place = format!("{}, row {}, column {}", sheet.label, row.line, column_letters(index));
                let remedy = "Give the column a heading, or put quotes round a cell that holds the separator";
                reading.note(
                    Severity::Error,
                    format!("{place}: {} stands under no heading, and is not read. {remedy}.", quoted(row.cell(index))),
                );
            }
            (Role::Ignored, Some(_)) if let Some(column) = shown_as(table, &heading.text) => {
                let Column { key, help, .. } = table.columns()[column];
                let remedy = format!("To use it, head it {key}. {help}");
                reading.note(Severity::Warning, format!("{place}: {name} is not read. {remedy}."));
            }
            // Without Who, every row would apply to everyone.
            (Role::Ignored, Some(_))
                if table.kind(0) == Kind::Names(Entity::Resource) && header.position(Role::Column(0)).is_none() =>
            {
                let cause = format!("There is no column Who, so each row is for everyone, and {name} is not read");
                reading.note(Severity::Error, format!("{place}: {cause}. If it names them, head it Who."));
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
