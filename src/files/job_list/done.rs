//! Reads how far each step has come, from columns of pieces done, percent done, scrap, time worked and statuses.

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::JobList;
use super::cells::{CellReader, Failed};
use super::columns::{Columns, is_blank, is_nothing};
use super::question::Topic;
use super::rows::Group;
use super::sample::{rough_number, step_number};
use super::steps::Draft;
use super::times::Example;
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Role, activity_of};
use crate::plant::jobs::{Activity, Done, Facts, Site};
use crate::plant::values::{self, Conventions, quoted, to_seconds};

/// A column that has once counted each step by itself is kept under this. Saved plants depend on it.
const OF_EACH_STEP: &str = "of each step";
/// The same for one that has once shown a step as running.
const SAYS_RUNNING: &str = "says running";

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
    /// Each only if it is of the steps, and not of their jobs.
    worked: Option<usize>,
    statuses: Vec<usize>,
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
        let has_one_row_each = groups.iter().all(|group| group.rows.len() == 1);
        let is_of_steps = |&index: &usize| {
            let meaning = &columns.list[index].meaning;
            let differs = |group: &Group| group.rows.iter().any(|row| row.cell(index) != group.rows[0].cell(index));
            let is_shown = || has_one_row_each || groups.iter().any(differs);
            !columns.has(Role::CentreTime)
                && (meaning.has_any(&["operation", "step", "erp_step"])
                    || (!meaning.has_any(&["job", "order", "workorder", "erp_job"]) && is_shown()))
        };
        let of_steps = |&index: &usize| {
            let was_shown = list.settled.kept_under(SAYS_RUNNING, &columns.list[index].key).is_some();
            was_shown
                || (is_of_steps(&index)
                    && (has_one_row_each || !super::status::is_of_whole_job(columns, index, groups)))
        };
        let mut statuses: Vec<usize> = columns.all(Role::Status).filter(of_steps).collect();
        // A column that has never said that a step is running does not say that one is not.
        statuses.retain(|&index| {
            let words: FxHashSet<&str> =
                groups.iter().flat_map(|group| &group.open).map(|row| row.cell(index)).collect();
            if words.into_iter().any(|word| activity_of(word).is_under_way()) {
                list.settled.keep_under(SAYS_RUNNING, &columns.list[index].key, "");
            }
            list.settled.kept_under(SAYS_RUNNING, &columns.list[index].key).is_some()
        });
        Self {
            worked: columns.position(Role::Worked).filter(is_of_steps),
            statuses,
            pieces,
            percent,
            scrap,
            may_be_shares: percent.is_some_and(|column| may_be_shares(column.index, groups)),
        }
    }

    /// Gives a job's steps their progress. Where a step has both figures, its own pieces count, and then its percent.
    pub fn read(
        &self,
        cells: &mut CellReader,
        group: &Group,
        ordered: Option<Decimal>,
        drafts: &mut [Draft],
    ) -> Result<(), Failed> {
        let columns = cells.columns;
        let is_only_step = drafts.len() == 1 && group.closed.is_empty() && !columns.has(Role::CentreTime);
        let losses = self.losses(cells, group, ordered.unwrap_or_default())?;
        let going_on =
            ordered.map(|ordered| (ordered - passed_on(&losses, columns, ordered, |_| true)).max(Decimal::ZERO));
        if let Some((ordered, good)) = ordered.zip(going_on).filter(|(ordered, good)| good < ordered) {
            cells.list.short_jobs.push(format!("{} ({} of {})", group.name, good.normalize(), ordered.normalize()));
        }
        let (mut result, mut lost) = (Ok(()), Decimal::ZERO);
        for draft in drafts {
            draft.step.facts = self.facts(cells, &group.name, draft.row);
            let mut to_make = ordered.map(|_| draft.pieces);
            if let Some((ordered, going_on)) = ordered.zip(going_on).filter(|_| self.scrap.is_some()) {
                // Scrap on a row that is no step of the plant's counts at the next one that is.
                let is_here_or_before = |loss: &Loss| {
                    loss.row.is_none_or(|row| place(row, group, columns) <= place(draft.row, group, columns))
                };
                let so_far = passed_on(&losses, columns, ordered, is_here_or_before).clamp(lost, ordered - going_on);
                let own = losses.iter().filter(|loss| loss.row.is_some_and(|row| std::ptr::eq(row, draft.row)));
                to_make = Some(match draft.pieces > ordered {
                    true => draft.pieces - own.map(|loss| loss.pieces).sum::<Decimal>(),
                    false => draft.pieces.min(ordered - so_far),
                });
                draft.share = (ordered - lost).checked_div(ordered).unwrap_or(Decimal::ONE);
                (draft.step.facts.scrap, lost) = (Some(so_far - lost), so_far);
            }
            if draft.ending.is_some() {
                draft.step.done = Some(Done::finished());
                continue;
            }
            let to_make = to_make.or(columns.is_filled(draft.row, &[Role::StepQuantity]).then_some(draft.pieces));
            let sizes = Sizes { ordered, to_make, going_on };
            let pieces = self.pieces.map(|column| pieces_done(cells, column, group, draft, sizes)).transpose();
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
            // That some pieces are back from a vendor does not bring the others sooner, but shows that they went.
            if let Some(done) = step.done.take_if(|done| step.site == Site::Outside && !done.left.is_zero())
                && done.is_set_up
            {
                step.facts.activity = Activity::Running;
            }
        }
        result
    }

    /// Without the scrap. A time worked that cannot be read is left out, as no plan depends on it.
    pub fn facts(&self, cells: &mut CellReader, job: &str, row: &SheetRow) -> Facts {
        let activities = self.statuses.iter().map(|&column| activity_of(row.cell(column)));
        let activity = activities.max_by_key(|activity| activity.is_under_way()).unwrap_or_default();
        let was_quiet = std::mem::replace(&mut cells.is_quiet, true);
        let example = Example { job, process: "", pieces: None };
        let booked = self.worked.and_then(|_| cells.once_a_step(row, &[Role::Worked], example).ok()?);
        cells.is_quiet = was_quiet;
        Facts { activity, scrap: None, booked: booked.map(to_seconds) }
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
        Ok(Some(Done { left, amount, is_of_job: column.scope == Scope::Job, is_set_up: false, made: None }))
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

/// Where a row comes in its job.
fn place(row: &SheetRow, group: &Group, columns: &Columns) -> Decimal {
    let by_line = || group.rows.iter().position(|other| std::ptr::eq(*other, row)).unwrap_or_default().into();
    step_number(columns.cell(row, Role::Step)).unwrap_or_else(by_line)
}

#[derive(Clone, Copy)]
struct Sizes {
    ordered: Option<Decimal>,
    /// The good pieces that will have come out of the step, and out of the whole job.
    to_make: Option<Decimal>,
    going_on: Option<Decimal>,
}

fn pieces_done(
    cells: &mut CellReader,
    column: DoneColumn,
    group: &Group,
    draft: &Draft,
    Sizes { ordered, to_make, going_on }: Sizes,
) -> Result<Option<Done>, Failed> {
    let source = source_row(cells.columns, column, group, draft.row);
    let Some(mut made) = cells.number(source, Some(column.index))? else { return Ok(None) };
    let is_of_job = column.scope == Scope::Job;
    let (to_make, size) = if is_of_job { (going_on, ordered.unwrap_or_default()) } else { (to_make, draft.pieces) };
    if cells.columns.list[column.index].counts_what_remains() {
        made = (to_make.unwrap_or_default() - made).max(Decimal::ZERO);
    }
    match to_make {
        Some(to_make) if !to_make.is_zero() => {
            let amount = format!("{} of {}", made.normalize(), to_make.normalize()).into();
            let (left, is_set_up) = (share(to_make - made, size * draft.share), !made.is_zero());
            let made = Some(made).filter(|_| Some(size) == ordered && !is_of_job);
            Ok(Some(Done { left, amount, is_of_job, is_set_up, made }))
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
