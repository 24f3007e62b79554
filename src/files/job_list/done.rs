//! Reads how far each step has come, from a column of pieces or percent done.

use rust_decimal::Decimal;

use super::JobList;
use super::columns::{Columns, is_blank};
use super::rows::{Group, first_filled};
use super::times::{CellReader, Failed, titled};
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::Role;
use crate::plant::jobs::{Done, JobStep, Site};
use crate::plant::values::{self, Conventions, quoted};

/// What a column counts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Step,
    Job,
}

#[derive(Clone, Copy)]
struct DoneColumn {
    index: usize,
    scope: Scope,
}

#[derive(Default)]
pub(super) struct DoneColumns {
    pieces: Option<DoneColumn>,
    percent: Option<DoneColumn>,
}

impl DoneColumns {
    /// Finds out what the columns count, and notes it in `list` wherever that matters.
    pub fn judge(sheet: &Sheet, columns: &Columns, groups: &[Group], list: &mut JobList) -> Self {
        let mut done = Self::default();
        for role in [Role::PiecesDone, Role::PercentDone] {
            let Some(index) = columns.position(role) else { continue };
            let key = &columns.list[index].key;
            let heading = quoted(key);
            if let Some(other) = counts_what_remains(columns) {
                list.notes.push(format!("{heading} is not used, since {other} already leaves out what is done."));
                continue;
            }
            if differs_within_a_job(columns, index, groups) {
                list.settled.of_each_step.insert(key.clone());
            }
            let meaning = &columns.list[index].meaning;
            let has_any = |ideas: &[&str]| ideas.iter().any(|idea| meaning.has(idea));
            let is_of_step = list.settled.of_each_step.contains(key)
                || has_any(&["operation", "step", "erp_step"])
                || (!has_any(&["job", "order", "workorder", "erp_job"]) && is_on_first_rows_only(index, groups));
            let is_whiteboard = columns.position(Role::CentreTime).is_some();
            let scope = if is_of_step && !is_whiteboard { Scope::Step } else { Scope::Job };

            let has_figure = |group: &Group| group.rows.iter().any(|row| !is_nothing(row.cell(index)));
            let matters = groups.iter().any(|group| (is_whiteboard || group.rows.len() > 1) && has_figure(group));
            let is_shown = list.settled.of_each_step.contains(key) || has_any(&["operation", "step", "erp_step"]);
            if matters && scope == Scope::Job {
                list.notes.push(if role == Role::PiecesDone {
                    format!("{heading} has one figure for each job, so that many pieces count as through all its steps.")
                } else {
                    format!("{heading} has one figure for each job and does not say which steps are done, so only 100% counts.")
                });
            } else if matters && !is_shown {
                list.notes
                    .push(format!("{heading} is filled on a job's first row only, and counts for that step alone."));
            }
            if role == Role::PiecesDone {
                done.pieces = Some(DoneColumn { index, scope });
                continue;
            }
            done.percent = Some(DoneColumn { index, scope });
            if may_be_shares(index, groups) {
                list.warnings.push(format!(
                    "{}: No figure under {heading} is above 1. They are read as percent, so 0.5 is half of one percent. \
                     For a half, write 50%.",
                    sheet.label
                ));
            }
        }
        done
    }

    /// Gives a job's steps their progress. Where a step has both figures, its own pieces count, and then its percent.
    pub fn read(
        &self,
        cells: &mut CellReader,
        group: &Group,
        ordered: Option<Decimal>,
        steps: &mut [(&SheetRow, JobStep)],
    ) -> Result<(), Failed> {
        let is_only_step =
            steps.len() == 1 && group.closed.is_empty() && cells.columns.position(Role::CentreTime).is_none();
        let mut result = Ok(());
        for (row, step) in steps {
            let pieces = self.pieces.map(|column| pieces_done(cells, column, group, row, ordered)).transpose();
            let percent = self.percent.map(|column| percent_done(cells, column, group, row)).transpose();
            let (Ok(pieces), Ok(percent)) = (pieces, percent) else {
                result = Err(Failed);
                continue;
            };
            let percent = percent.flatten().filter(|done| !done.is_of_job || is_only_step || done.left.is_zero());
            let figures = [pieces.flatten(), percent].into_iter().flatten();
            step.done = figures.min_by_key(|done| (done.left == Decimal::ONE, done.is_of_job));
            if let Some(done) = &mut step.done {
                done.is_of_job &= !is_only_step && !done.left.is_zero();
            }
            // That some pieces are back from a vendor does not bring the others sooner.
            step.done.take_if(|done| step.site == Site::Outside && !done.left.is_zero());
        }
        result
    }
}

fn pieces_done(
    cells: &mut CellReader,
    column: DoneColumn,
    group: &Group,
    row: &SheetRow,
    ordered: Option<Decimal>,
) -> Result<Option<Done>, Failed> {
    let source = source_row(cells.columns, column, group, row);
    let Some(made) = cells.number(source, Some(column.index))? else { return Ok(None) };
    let own =
        if column.scope == Scope::Step { cells.number(row, cells.columns.position(Role::Quantity))? } else { None };
    let Some(pieces) = own.or(ordered).filter(|pieces| !pieces.is_zero()) else {
        if !made.is_zero() {
            cells.warn("pieces done", row, || {
                format!("{} has pieces done but no quantity, so they are not counted.", titled(&group.name))
            });
        }
        return Ok(None);
    };
    let amount = format!("{} of {}", made.normalize(), pieces.normalize()).into();
    Ok(Some(Done { left: share_left(made, pieces), amount, is_of_job: column.scope == Scope::Job }))
}

fn percent_done(
    cells: &mut CellReader,
    column: DoneColumn,
    group: &Group,
    row: &SheetRow,
) -> Result<Option<Done>, Failed> {
    let source = source_row(cells.columns, column, group, row);
    let Some(percent) = cells.percent(source, column.index)? else { return Ok(None) };
    let amount = format!("{}%", percent.normalize()).into();
    Ok(Some(Done { left: share_left(percent, Decimal::ONE_HUNDRED), amount, is_of_job: column.scope == Scope::Job }))
}

/// A job's own figure may stand on any of its rows.
fn source_row<'a>(columns: &Columns, column: DoneColumn, group: &Group<'a>, row: &'a SheetRow) -> &'a SheetRow {
    match first_filled(&group.rows, columns, columns.list[column.index].role) {
        Some((first, _)) if column.scope == Scope::Job && row.fault(column.index).is_none() => first,
        _ => row,
    }
}

/// More than was ordered is all of it. Rounding never finishes a step.
fn share_left(done: Decimal, whole: Decimal) -> Decimal {
    if done >= whole { Decimal::ZERO } else { (Decimal::ONE - done / whole).round_dp(8).max(Decimal::new(1, 8)) }
}

/// The heading of a quantity or a run time from which the work done would be taken off a second time.
fn counts_what_remains(columns: &Columns) -> Option<String> {
    let mut read = columns.list.iter().filter(|column| matches!(column.role, Role::Quantity | Role::RunTime));
    let column = read.find(|column| column.meaning.has("remaining") || column.meaning.has("open"))?;
    Some(quoted(&column.key))
}

fn is_nothing(cell: &str) -> bool {
    !cell.contains(|c| ('1'..='9').contains(&c))
}

/// A blank below a figure says nothing where the job's quantity is not repeated either.
fn differs_within_a_job(columns: &Columns, index: usize, groups: &[Group]) -> bool {
    let repeats_the_job = |row: &SheetRow| columns.position(Role::Quantity).is_some_and(|at| !is_blank(row.cell(at)));
    groups.iter().any(|group| {
        let first = group.rows[0].cell(index);
        let mut others = group.rows[1..].iter().filter(|row| !is_blank(row.cell(index)) || repeats_the_job(row));
        others.any(|row| row.cell(index) != first && !(is_nothing(first) && is_nothing(row.cell(index))))
    })
}

/// It may then be the job's or the first step's. The first step has come that far either way, unless the figure
/// stands on a row of the job's own above its steps.
fn is_on_first_rows_only(index: usize, groups: &[Group]) -> bool {
    let is_step = |group: &Group, row: &SheetRow| {
        group.open.iter().chain(group.closed.iter().map(|(row, _)| row)).any(|other| other.line == row.line)
    };
    groups.iter().all(|group| {
        group.rows[1..].iter().all(|row| is_blank(row.cell(index)))
            && (is_blank(group.rows[0].cell(index)) || is_step(group, group.rows[0]))
    })
}

/// A spreadsheet's 50% is 0.5 once it has lost its format.
fn may_be_shares(index: usize, groups: &[Group]) -> bool {
    let cells = groups.iter().flat_map(|group| &group.rows).map(|row| row.cell(index));
    let mut figures = cells.filter(|cell| !is_nothing(cell)).peekable();
    figures.peek().is_some()
        && figures.all(|cell| values::number(cell, Conventions::default()).is_ok_and(|figure| figure <= Decimal::ONE))
}
