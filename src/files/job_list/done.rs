//! Reads how far each step has come, from columns of pieces done, percent done and scrap.

use rust_decimal::Decimal;

use super::JobList;
use super::cells::{CellReader, Failed};
use super::columns::{Columns, is_blank, is_nothing};
use super::question::Topic;
use super::rows::Group;
use super::sample::{rough_number, step_number};
use super::steps::Draft;
use super::times::RunTime;
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::Role;
use crate::plant::jobs::{Done, Site};
use crate::plant::values::{self, Conventions, quoted};

/// A column that has once counted each step by itself is kept under this. Saved plants depend on it.
const OF_EACH_STEP: &str = "of each step";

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
    scrap: Option<DoneColumn>,
    /// No percentage is above 1.
    may_be_shares: bool,
}

/// Pieces that were lost at the step of one row, or with no row, somewhere in the job. Below zero, they
/// were made again.
struct Loss<'a> {
    row: Option<&'a SheetRow>,
    pieces: Decimal,
}

impl DoneColumns {
    /// Finds out what the columns count, and notes it in `list` wherever that matters.
    pub fn judge(columns: &Columns, groups: &[Group], list: &mut JobList) -> Self {
        let [pieces, percent, scrap] =
            [Role::PiecesDone, Role::PercentDone, Role::Scrap].map(|role| judge(columns, role, groups, list));
        Self {
            pieces,
            percent,
            scrap,
            may_be_shares: percent.is_some_and(|column| may_be_shares(column.index, groups)),
        }
    }

    /// Gives a job's steps their progress, and returns the pieces of it that have not been scrapped. Where a step has
    /// both figures, its own pieces count, and then its percent.
    pub fn read(
        &self,
        cells: &mut CellReader,
        group: &Group,
        ordered: Option<Decimal>,
        drafts: &mut [Draft],
    ) -> Result<Option<Decimal>, Failed> {
        let columns = cells.columns;
        let is_only_step = drafts.len() == 1 && group.closed.is_empty() && !columns.has(Role::CentreTime);
        let losses = self.losses(cells, group, ordered.unwrap_or_default())?;
        let going_on =
            ordered.map(|ordered| (ordered - passed_on(&losses, columns, ordered, |_| true)).max(Decimal::ZERO));
        if let (Some(ordered), Some(good), Some(last)) = (ordered, going_on, drafts.last_mut())
            && good < ordered
        {
            let count = format!("{} of {}", good.normalize(), ordered.normalize());
            last.step.add_note(&format!("Short after scrap: {count} ordered"));
            cells.list.short_jobs.push(format!("{} ({count})", group.name));
        }
        let mut result = Ok(going_on);
        for draft in drafts {
            let to_make = ordered
                .zip(going_on)
                .map(|(ordered, going_on)| take_off_scrap(draft, &losses, group, columns, ordered, going_on));
            let to_make = to_make.or(columns.is_filled(draft.row, &[Role::StepQuantity]).then_some(draft.pieces));
            let pieces =
                self.pieces.map(|column| pieces_done(cells, column, group, draft, to_make, going_on)).transpose();
            let percent = self.percent.map(|column| self.percent_done(cells, column, group, draft.row)).transpose();
            let (Ok(pieces), Ok(percent)) = (pieces, percent) else {
                result = Err(Failed);
                continue;
            };
            let percent = percent.flatten().filter(|done| !done.is_of_job || is_only_step || done.left.is_zero());
            let step = &mut draft.step;
            step.done = [pieces.flatten(), percent]
                .into_iter()
                .flatten()
                .min_by_key(|done| (done.left == Decimal::ONE, done.is_of_job));
            if let Some(done) = &mut step.done {
                done.is_of_job &= !is_only_step && !done.left.is_zero();
                done.is_set_up &= !done.is_of_job;
            }
            // That some pieces are back from a vendor does not bring the others sooner.
            step.done.take_if(|done| step.site == Site::Outside && !done.left.is_zero());
        }
        result
    }

    /// Scrap is no loss where the count of good pieces shows that it has been made up for.
    fn losses<'a>(&self, cells: &mut CellReader, group: &Group<'a>, ordered: Decimal) -> Result<Vec<Loss<'a>>, Failed> {
        let Some(DoneColumn { index, scope }) = self.scrap else { return Ok(Vec::new()) };
        let columns = cells.columns;
        let counted =
            self.pieces.map(|column| column.index).filter(|&index| !columns.list[index].counts_what_remains());
        let mut rows: Vec<&SheetRow> =
            group.closed.iter().map(|&(row, _)| row).chain(group.open.iter().copied()).collect();
        rows.sort_by_key(|row| (step_number(columns.cell(row, Role::Step)), row.line));
        let (mut losses, mut left) = (Vec::new(), ordered);
        for row in rows {
            let mut pieces = cells.number(row, Some(index))?.unwrap_or_default();
            if (!pieces.is_zero() || left < ordered) && own_pieces(row, columns).is_none_or(|own| own <= ordered) {
                let good = cells.number(row, counted)?.unwrap_or_default();
                pieces = pieces.min(left - good.min(ordered));
                left -= pieces;
            }
            if !pieces.is_zero() {
                let is_of_job = scope == Scope::Job && group.rows.len() > 1;
                losses.push(Loss { row: Some(row).filter(|_| !is_of_job), pieces });
                if is_of_job {
                    break;
                }
            }
        }
        Ok(losses)
    }

    fn percent_done(
        &self,
        cells: &mut CellReader,
        column: DoneColumn,
        group: &Group,
        row: &SheetRow,
    ) -> Result<Option<Done>, Failed> {
        let source = source_row(cells.columns, column, group, row);
        let Some(mut percent) = cells.percent(source, column.index)? else { return Ok(None) };
        let heading = quoted(&cells.columns.list[column.index].key);
        let put = || (format!("No figure under {heading} is above 1. Which figure means that all is done?"), "shares");
        if self.may_be_shares && !percent.is_zero() && cells.ask(Topic::Percent, "", source, put) == "shares" {
            percent *= Decimal::ONE_HUNDRED;
        }
        let (left, amount) =
            (share(Decimal::ONE_HUNDRED - percent, Decimal::ONE_HUNDRED), format!("{}%", percent.normalize()).into());
        Ok(Some(Done { left, amount, is_of_job: column.scope == Scope::Job, is_set_up: false }))
    }
}

fn judge(columns: &Columns, role: Role, groups: &[Group], list: &mut JobList) -> Option<DoneColumn> {
    let index = columns.position(role)?;
    let (key, meaning) = (&columns.list[index].key, &columns.list[index].meaning);
    let heading = quoted(key);
    if let Some(other) = columns.leaves_out_what_is_done() {
        list.note(&format!("{heading} is not used, since {} already leaves out what is done.", quoted(other)));
        return None;
    }
    if differs_within_a_job(columns, index, groups) {
        list.settled.keep_under(OF_EACH_STEP, key, "");
    }
    let is_shown =
        list.settled.kept_under(OF_EACH_STEP, key).is_some() || meaning.has_any(&["operation", "step", "erp_step"]);
    let is_of_step = is_shown
        || (!meaning.has_any(&["job", "order", "workorder", "erp_job"]) && is_on_first_rows_only(index, groups));
    let is_whiteboard = columns.has(Role::CentreTime);
    let scope = if is_of_step && !is_whiteboard { Scope::Step } else { Scope::Job };
    let has_figure =
        |group: &Group| !group.open.is_empty() && group.rows.iter().any(|row| !is_nothing(row.cell(index)));
    if groups.iter().any(|group| (is_whiteboard || group.rows.len() > 1) && has_figure(group)) {
        let how = match (scope, role) {
            (Scope::Step, _) if is_shown => return Some(DoneColumn { index, scope }),
            (Scope::Step, _) => "is filled on a job's first row only, and counts for that step alone",
            (_, Role::PiecesDone) => "has one figure for each job, so that many pieces count as through all its steps",
            (_, Role::Scrap) => "has one figure for each job, which counts once",
            _ => "has one figure for each job and does not say which steps are done, so only 100% counts",
        };
        list.note(&format!("{heading} {how}."));
    }
    Some(DoneColumn { index, scope })
}

/// The losses that `count`, and that leave the job short. A step that makes several pieces for each of the job's does not.
fn passed_on(losses: &[Loss], columns: &Columns, ordered: Decimal, counts: impl Fn(&Loss) -> bool) -> Decimal {
    let is_the_jobs = |loss: &Loss| loss.row.and_then(|row| own_pieces(row, columns)).is_none_or(|own| own <= ordered);
    losses.iter().filter(|loss| counts(loss) && is_the_jobs(loss)).map(|loss| loss.pieces).sum()
}

fn own_pieces(row: &SheetRow, columns: &Columns) -> Option<Decimal> {
    [Role::StepQuantity, Role::Quantity].into_iter().find_map(|role| rough_number(columns.cell(row, role)))
}

/// Brings a step down to the pieces that go on, and returns how many good ones will have come out of it when it is done.
fn take_off_scrap(
    draft: &mut Draft,
    losses: &[Loss],
    group: &Group,
    columns: &Columns,
    ordered: Decimal,
    going_on: Decimal,
) -> Decimal {
    if losses.is_empty() {
        return draft.pieces;
    }
    let place = |row: &SheetRow| match step_number(columns.cell(row, Role::Step)) {
        Some(number) => number,
        None => group.rows.iter().position(|other| std::ptr::eq(*other, row)).unwrap_or_default().into(),
    };
    let before = passed_on(losses, columns, ordered, |loss| loss.row.is_none_or(|row| place(row) < place(draft.row)));
    let own: Decimal = losses
        .iter()
        .filter(|loss| loss.row.is_some_and(|row| std::ptr::eq(row, draft.row)))
        .map(|loss| loss.pieces)
        .sum();
    let has_its_own = draft.pieces > ordered;
    let entering = if has_its_own { draft.pieces } else { draft.pieces.min(ordered - before) };
    let to_make = (entering - own).max(Decimal::ZERO);
    draft.run = RunTime::PerPiece(draft.run_minutes().checked_div(draft.pieces).unwrap_or_default());
    draft.pieces = if has_its_own { to_make } else { to_make.min(going_on) };
    to_make
}

fn pieces_done(
    cells: &mut CellReader,
    column: DoneColumn,
    group: &Group,
    draft: &Draft,
    to_make: Option<Decimal>,
    going_on: Option<Decimal>,
) -> Result<Option<Done>, Failed> {
    let source = source_row(cells.columns, column, group, draft.row);
    let Some(mut made) = cells.number(source, Some(column.index))? else { return Ok(None) };
    let is_of_job = column.scope == Scope::Job;
    let (to_make, size) = if is_of_job { (going_on, going_on.unwrap_or_default()) } else { (to_make, draft.pieces) };
    if cells.columns.list[column.index].counts_what_remains() {
        made = (to_make.unwrap_or_default() - made).max(Decimal::ZERO);
    }
    match to_make {
        Some(to_make) if !to_make.is_zero() => {
            let amount = format!("{} of {}", made.normalize(), to_make.normalize()).into();
            Ok(Some(Done { left: share(to_make - made, size), amount, is_of_job, is_set_up: !made.is_zero() }))
        }
        None if !made.is_zero() => Err(cells.fail(
            source,
            column.index,
            "The job has pieces done, but no quantity. Enter one, or leave this column out.",
        )),
        _ => Ok(None),
    }
}

/// A job's own figure may stand on any of its rows.
fn source_row<'a>(columns: &Columns, column: DoneColumn, group: &Group<'a>, row: &'a SheetRow) -> &'a SheetRow {
    match group.first_filled(columns, columns.list[column.index].role) {
        Some((first, _)) if column.scope == Scope::Job && row.fault(column.index).is_none() => first,
        _ => row,
    }
}

/// From 0 to 1. Rounding never finishes a step.
fn share(left: Decimal, whole: Decimal) -> Decimal {
    match left.checked_div(whole) {
        Some(share) if share > Decimal::ZERO => share.round_dp(8).clamp(Decimal::new(1, 8), Decimal::ONE),
        _ => Decimal::ZERO,
    }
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
