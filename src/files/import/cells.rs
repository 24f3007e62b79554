//! Settles how the files write dates and decimals, and respells each cell cleanly.

use std::collections::BTreeSet;

use super::rows::Draft;
use crate::files::Reading;
use crate::plant::Text;
use crate::plant::dates::{from_serial, shown_order};
use crate::plant::finding::Severity;
use crate::plant::priority::{Urgent, weight_of_number};
use crate::plant::schema::{Kind, Setting, TableId, col};
use crate::plant::table::Table;
use crate::plant::values::{self, Conventions, Doubt, shown_mark, stored, tidy, trimmed};

fn kind_at(table: TableId, row: &[Text], column: usize) -> Kind {
    if table != TableId::Plan || column != col::plan::VALUE {
        return table.kind(column);
    }
    match values::setting(&row[col::plan::SETTING]) {
        Ok(Setting::Start | Setting::Now) => Kind::Moment,
        Ok(Setting::Handover) => Kind::YesOrNo,
        Ok(Setting::HandoverTime) => Kind::Minutes,
        Ok(Setting::Spread | Setting::Tidying) => Kind::Percent,
        Ok(Setting::Name | Setting::TimeZone) | Err(_) => Kind::Free,
    }
}

/// `None` without evidence; `Some(None)` if the evidence disagrees.
pub(crate) fn consensus<T: PartialEq>(mut evidence: impl Iterator<Item = T>) -> Option<Option<T>> {
    let first = evidence.next()?;
    Some(evidence.all(|other| other == first).then_some(first))
}

fn cells_of(draft: &Draft, wanted: fn(Kind) -> bool) -> impl Iterator<Item = &str> {
    let cells = draft
        .rows
        .iter()
        .flat_map(|row| row.iter().enumerate().map(|(column, cell)| (kind_at(draft.table, row, column), cell)));
    cells.filter(move |(kind, cell)| !cell.is_empty() && wanted(*kind)).map(|(_, cell)| cell.as_str())
}

/// What was stated comes first, then what the table itself shows, then what the other tables show.
pub(super) fn tidy_all(reading: &mut Reading, drafts: Vec<Draft>, stated: Conventions) {
    let orders: Vec<_> = drafts
        .iter()
        .map(|draft| consensus(cells_of(draft, |kind| kind == Kind::Moment).filter_map(shown_order)))
        .collect();
    let marks: Vec<_> =
        drafts.iter().map(|draft| consensus(cells_of(draft, Kind::is_figure).filter_map(shown_mark))).collect();
    let shared = Conventions {
        dates: consensus(orders.iter().flatten().copied()).flatten().flatten(),
        decimal: consensus(marks.iter().flatten().copied()).flatten().flatten(),
        urgent: None,
    };
    let is_dated = drafts.iter().any(has_a_start);
    for (index, mut draft) in drafts.into_iter().enumerate() {
        spell_serial_dates(&mut draft, is_dated);
        let conventions = Conventions {
            dates: stated.dates.or(orders[index].unwrap_or(shared.dates)),
            decimal: stated.decimal.or(marks[index].unwrap_or(shared.decimal)),
            urgent: stated.urgent,
        };
        if draft.has_priorities {
            weigh_priorities(reading, &mut draft, conventions);
        }
        tidy_table(reading, draft, conventions, stated);
    }
}

fn has_a_start(draft: &Draft) -> bool {
    draft.table == TableId::Plan && cells_of(draft, |kind| kind == Kind::Moment).next().is_some()
}

/// In a plan without a start, a release, a pin or a report may count minutes instead.
fn spell_serial_dates(draft: &mut Draft, is_dated: bool) {
    for row in &mut draft.rows {
        for column in 0..row.len() {
            let may_be_minutes = matches!(draft.table, TableId::Pins | TableId::Progress)
                || (draft.table, column) == (TableId::Orders, col::orders::RELEASE)
                || draft.table.is_history();
            if kind_at(draft.table, row, column) == Kind::Moment
                && (is_dated || !may_be_minutes)
                && let Some(date) = from_serial(&row[column])
            {
                row[column] = date.into();
            }
        }
    }
}

fn weigh_priorities(reading: &mut Reading, draft: &mut Draft, conventions: Conventions) {
    use col::orders::WEIGHT;
    let number = |row: &[Text]| values::number(&row[WEIGHT], conventions).ok();
    let in_use: BTreeSet<_> = draft.rows.iter().filter_map(|row| number(row)).collect();
    let in_use = Vec::from_iter(in_use);
    let (Some(least), Some(most)) = (in_use.first(), in_use.last()) else { return };
    if conventions.urgent.is_none() && least != most {
        let example =
            format!("{}: Its priorities run from {least} to {most}. Which end is urgent?", draft.origin.label);
        return raise(reading, Doubt::UrgentEnd, example);
    }
    for row in &mut draft.rows {
        if let Some(number) = number(row) {
            let weight = weight_of_number(number, &in_use, conventions.urgent.unwrap_or(Urgent::Lowest));
            row[WEIGHT] = weight.to_string().into();
        }
    }
}

fn tidy_table(reading: &mut Reading, mut draft: Draft, conventions: Conventions, stated: Conventions) {
    for (row, line) in draft.rows.iter_mut().zip(&draft.origin.lines) {
        for column in 0..row.len() {
            let kind = kind_at(draft.table, row, column);
            let text = &row[column];
            if text.is_empty() {
                continue;
            }
            row[column] = match tidy(kind, text, conventions.for_cell(text, draft.decimal, stated)) {
                Ok(clean) => clean,
                Err(fault) => {
                    let fixed = draft.table.columns();
                    let heading = match fixed.get(column) {
                        Some(fixed) => fixed.key,
                        None => draft.workers[column - fixed.len()].as_str(),
                    };
                    let text_of_fault =
                        format!("{}, row {line}, column {heading}: {}.", draft.origin.label, fault.message);
                    match fault.doubt {
                        Some(doubt) => raise(reading, doubt, text_of_fault),
                        // Validation reads a cell on its own, and would pass one that only breaks the file's convention.
                        None if tidy(kind, text, stored(text)).is_ok() => {
                            reading.note(
                                Severity::Error,
                                format!("{text_of_fault} It is not written like the others. {}.", fault.remedy),
                            );
                        }
                        None => {}
                    }
                    trimmed(text)
                }
            };
        }
    }
    reading.saved.plant.set_table(draft.table, Table::new(draft.table.columns().len(), draft.workers, draft.rows));
    reading.origins[draft.table] = Some(draft.origin);
}

fn raise(reading: &mut Reading, doubt: Doubt, example: String) {
    if reading.doubts.iter().all(|(known, _)| *known != doubt) {
        reading.doubts.push((doubt, example));
    }
}
