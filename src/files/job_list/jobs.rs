//! Makes a job of each group of rows, and enters its rows in the account.

use compact_str::ToCompactString;
use jiff::civil::{Date, Time};
use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::account::{Entry, Fate};
use super::cells::{CellReader, Failed, names_in};
use super::columns::{Columns, is_blank};
use super::done::DoneColumns;
use super::priorities::Priorities;
use super::rows::{Group, NO_WORK};
use super::steps::{Draft, Habits, StepReader};
use super::times::RunTime;
use super::{JobList, loads, route, shop_rules, titled};
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::Role;
use crate::plant::Text;
use crate::plant::dates::{self, Moment};
use crate::plant::history::Ending;
use crate::plant::jobs::{ClosedJob, ClosedStep, Job, JobStep, Site};
use crate::plant::names::fold;
use crate::plant::values::{quoted, to_seconds, trimmed};

struct Reader<'a> {
    cells: CellReader<'a>,
    columns: &'a Columns,
    habits: Habits,
    done: DoneColumns,
    priorities: Priorities,
}

pub(super) fn read(sheet: &Sheet, columns: &Columns, groups: &[Group], today: Date, list: &mut JobList) {
    let mut reader = Reader {
        habits: Habits::of(groups, columns),
        done: DoneColumns::judge(columns, groups, list),
        priorities: Priorities::of(groups, columns, list),
        cells: CellReader::new(sheet, columns, list, today),
        columns,
    };
    let mut jobs = Vec::new();
    for group in groups {
        let known_errors = reader.cells.list.errors.len();
        match reader.job(group) {
            Ok(job) if !job.steps.is_empty() => jobs.push(job),
            // A job that was stopped half way has finished steps too, so its last row tells how it ended.
            Ok(job) => {
                let Some(last) = job.closed.last() else { continue };
                let mut facts = Vec::new();
                for (&(row, _), step) in group.closed.iter().zip(&job.closed) {
                    facts.extend(
                        step.number.map(|number| (number, reader.done.facts(&mut reader.cells, &job.name, row))),
                    );
                }
                reader.cells.list.closed_jobs.push(ClosedJob { name: job.name, ending: last.ending, facts });
            }
            Err(Failed) => {
                let list = &mut *reader.cells.list;
                for error in &mut list.errors[known_errors..] {
                    *error += &format!(" ({})", titled(&group.name));
                }
                list.faulty_jobs.mention(&group.name);
                for row in &group.open {
                    list.account.leave_out("for a cell of their job that cannot be read", row.line);
                }
            }
        }
    }
    link_assemblies(&mut jobs, groups, list);
    drop_midnights(&mut jobs);
    list.jobs = jobs;
    if list.has_outside_work() {
        let is_of_working_days =
            columns.position(Role::LeadDays).is_some_and(|column| columns.list[column].meaning.has("working"));
        list.note(match is_of_working_days {
            true => "Working days at a vendor are Monday to Friday.",
            false => "Lead days count as calendar days, weekends and holidays included.",
        });
    }
    if list.jobs.iter().any(|job| !job.weight.is_empty() && job.due.is_empty()) {
        list.note("A priority counts when a job would be late, so it changes nothing for a job without a due date.");
    }
}

/// Makes each job wait for those that go into it. One whose part cannot be read is held, not planned without it.
fn link_assemblies(jobs: &mut [Job], groups: &[Group], list: &JobList) {
    if groups.iter().all(|group| group.parent.is_none()) {
        return;
    }
    let open: FxHashMap<Text, usize> = jobs.iter().enumerate().map(|(index, job)| (fold(&job.name), index)).collect();
    let parents: FxHashMap<Text, Text> =
        groups.iter().filter_map(|group| Some((fold(&group.name), fold(group.parent.as_ref()?)))).collect();
    for group in groups {
        let ancestors = std::iter::successors(parents.get(&fold(&group.name)), |name| parents.get(*name));
        let Some(&parent) = ancestors.take(parents.len()).find_map(|name| open.get(name)) else { continue };
        if open.contains_key(&fold(&group.name)) {
            jobs[parent].after.push(group.name.clone());
        } else if list.faulty_jobs.find(&group.name).is_some() {
            jobs[parent].hold = format!("Its part {} cannot be read", group.name).into();
        }
    }
}

/// A database gives every date a time. If all are at midnight they are dates, and a job is due at its day's end.
fn drop_midnights(jobs: &mut [Job]) {
    let moment = |job: &Job| dates::moment(&job.due, None).ok();
    if jobs.iter().filter(|job| job.due.len() > 10).filter_map(moment).all(|due| due.time == Some(Time::midnight())) {
        for job in jobs {
            job.due.truncate(10);
        }
    }
}

/// The fewest decimals per piece that still give the step's time to the second.
fn per_piece(whole: Decimal, pieces: Decimal, setup: Decimal) -> Decimal {
    let exact = whole.checked_div(pieces).unwrap_or(Decimal::MAX);
    let seconds = |run: Decimal| to_seconds(setup.saturating_add(run));
    let wanted = seconds(whole);
    let mut rounded = (2..20).map(|decimals| exact.round_dp(decimals));
    rounded.find(|&each| each == exact || seconds(each.saturating_mul(pieces)) == wanted).unwrap_or(exact)
}

fn spell(figure: Decimal) -> Text {
    figure.round_dp(20).normalize().to_compact_string()
}

/// `pieces` is the job's quantity, by which the plant multiplies the minutes.
fn with_its_times(draft: Draft, pieces: Decimal) -> JobStep {
    if draft.step.site == Site::Outside {
        return draft.step;
    }
    let fixed = draft.setup.unwrap_or_default();
    let (setup, minutes) = match draft.run {
        _ if let Some(size) = draft.step.load_size => {
            (draft.setup, per_piece(draft.run_minutes(), loads::count(draft.pieces, size), fixed))
        }
        RunTime::PerPiece(each) if draft.pieces == pieces => (draft.setup, each.round_dp(12)),
        // No pieces cannot carry a time.
        _ if pieces.is_zero() => (Some(draft.minutes()), Decimal::ZERO),
        _ => (draft.setup, per_piece(draft.run_minutes(), pieces, fixed)),
    };
    let mut step = JobStep { is_per_piece: matches!(draft.run, RunTime::PerPiece(_)), ..draft.step };
    if draft.pieces != pieces {
        let in_pieces_of_the_job = |size: Decimal| size.saturating_mul(pieces).checked_div(draft.pieces);
        step.load_size =
            step.load_size.map(|size| in_pieces_of_the_job(size).filter(|own| !own.is_zero()).unwrap_or(size));
        step.add_note(&format!("{} pieces", draft.pieces.normalize()));
    }
    JobStep {
        setup: setup.map_or_else(Text::default, |setup| spell(setup.round_dp(12))),
        minutes: spell(minutes),
        ..step
    }
}

impl Reader<'_> {
    /// Every row is read even after one has failed, so that all faults are reported at once.
    fn job(&mut self, group: &Group) -> Result<Job, Failed> {
        let mut finished = Vec::new();
        let mut job =
            Job { name: group.name.clone(), closed: self.closed_steps(group, &mut finished), ..Job::default() };
        if group.open.is_empty() {
            return Ok(job);
        }
        let part = self.own_text(group, Role::Product);
        let customer = self.own_text(group, Role::Customer);
        let release = self.own_moment(group, Role::Release);
        let due = self.own_moment(group, Role::Due);
        let weight = self.priorities.weight(&mut self.cells, group);
        let quantity = self.quantity(group);
        let ordered = quantity.as_ref().ok().copied().flatten();
        let lot_size = shop_rules::lot_size(&mut self.cells, group, ordered.unwrap_or(Decimal::ONE));
        // With its quantity at fault, a job is not also to be blamed for having none.
        let pieces = if quantity.is_ok() { ordered } else { Some(Decimal::ONE) };
        let mut reader = StepReader { cells: &mut self.cells, habits: &self.habits, job: &group.name, pieces };
        let rows: Vec<_> = group.open.iter().map(|row| reader.read(row)).collect();
        let mut drafts: Vec<Draft> = rows.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        let over: Vec<Draft> = drafts.extract_if(.., |draft| draft.ending.is_some()).collect();
        let mut choices = Vec::new();
        job.numbering = route::arrange(&mut self.cells, &group.name, &mut drafts, &mut choices)?;
        finished.extend(
            over.iter().filter(|draft| draft.ending == Some(Ending::Finished) && !draft.minutes().is_zero()).cloned(),
        );
        route::add_finished(self.columns, job.numbering, &mut drafts, finished);
        loads::read_families(&mut self.cells, group, &mut drafts)?;
        self.done.read(&mut self.cells, group, ordered, &mut drafts)?;
        (job.part, job.customer, job.lot_size, job.weight) = (part?, customer?, lot_size?, weight?);
        quantity?;
        let (release, due) = (release?, due?.filter(|_| !group.is_a_part));
        let has_its_material = release.is_some_and(|release| release.date >= self.cells.today);
        job.hold =
            if group.hold.is_empty() && !has_its_material { &group.awaits_material } else { &group.hold }.clone();
        [job.release, job.due] =
            [release, due].map(|moment| moment.map_or_else(Text::default, |moment| moment.to_compact_string()));
        job.quantity = ordered.map_or_else(Text::default, spell);

        for line in choices {
            self.cells.list.account.leave_out(route::CHOICES, line);
        }
        self.count(&job, group, &drafts, &over);
        job.closed.extend(
            over.iter().map(|draft| {
                self.closed_step(draft.row, &draft.step.process, draft.ending.unwrap_or(Ending::Finished))
            }),
        );
        if job.lot_size.parse().is_ok_and(|size: Decimal| Some(size) < ordered) {
            // A fixed time is not shared among the lots. Each has it in full, as it has the setup.
            for draft in
                drafts.iter_mut().filter(|draft| draft.step.load_size.is_none() && self.cells.is_fixed(draft.row))
            {
                (draft.setup, draft.run) = (Some(draft.minutes()), RunTime::Whole(Decimal::ZERO));
            }
        }
        job.steps = drafts.into_iter().map(|draft| with_its_times(draft, ordered.unwrap_or(Decimal::ONE))).collect();
        Ok(job)
    }

    /// Enters a job's open rows in the account. Those that are `over` have nothing left to do.
    fn count(&mut self, job: &Job, group: &Group, open: &[Draft], over: &[Draft]) {
        let account = &mut self.cells.list.account;
        let own = if job.hold.is_empty() { Fate::Planned } else { Fate::Held };
        for draft in open.iter().filter(|draft| draft.ending.is_none()).chain(over) {
            let is_finished =
                draft.ending.is_some() || draft.step.done.as_ref().is_some_and(|done| done.left.is_zero());
            let fate = if is_finished { Fate::Finished } else { own };
            account.add_step(entry(&job.name, draft, fate));
            if !self.columns.has(Role::CentreTime) {
                account.add_row(fate);
            }
        }
        for &row in group.open.iter().filter(|_| self.columns.has(Role::CentreTime)) {
            let has_one = |drafts: &[Draft]| drafts.iter().any(|draft| std::ptr::eq(draft.row, row));
            match (has_one(open), has_one(over)) {
                (true, _) => account.add_row(own),
                (false, true) => account.add_row(Fate::Finished),
                (false, false) => account.leave_out(NO_WORK, row.line),
            }
        }
    }

    /// A fault in such a row stops nothing. The `finished` ones that can be read are part of the job's route.
    fn closed_steps<'r>(&mut self, group: &Group<'r>, finished: &mut Vec<Draft<'r>>) -> Vec<ClosedStep> {
        let mut steps = Vec::new();
        self.cells.is_quiet = true;
        let pieces = if group.closed.is_empty() { None } else { self.quantity(group).ok().flatten() };
        for &(row, ending) in &group.closed {
            let fate = if ending == Ending::Finished { Fate::Finished } else { Fate::Closed };
            let mut reader = StepReader { cells: &mut self.cells, habits: &self.habits, job: &group.name, pieces };
            for draft in reader.read(row).unwrap_or_default() {
                self.cells.list.account.add_step(entry(&group.name, &draft, fate));
                if ending == Ending::Finished && !group.open.is_empty() {
                    finished.push(Draft { ending: Some(ending), ..draft });
                }
            }
            self.cells.list.account.add_row(fate);
            let cell = |role| self.columns.cell(row, role);
            let names = [cell(Role::Process), &names_in(cell(Role::Machines)).join(" / "), cell(Role::Vendor)];
            steps.push(self.closed_step(
                row,
                names.into_iter().find(|name| !name.is_empty()).unwrap_or_default(),
                ending,
            ));
        }
        self.cells.is_quiet = false;
        steps
    }

    fn closed_step(&self, row: &SheetRow, process: &str, ending: Ending) -> ClosedStep {
        let number = super::sample::step_number(self.columns.cell(row, Role::Step)).filter(Decimal::is_integer);
        ClosedStep { number: number.and_then(|number| number.try_into().ok()), process: trimmed(process), ending }
    }

    fn own_text(&mut self, group: &Group, role: Role) -> Result<Text, Failed> {
        let row = group.first_filled(self.columns, role).map_or(group.head, |(row, _)| row);
        self.cells.text_of(row, role).map(trimmed)
    }

    /// The different values that a job's rows have in one column, each with its first row.
    fn distinct<'r>(&self, group: &Group<'r>, role: Role) -> Vec<&'r SheetRow> {
        let Some(column) = self.columns.position(role) else { return Vec::new() };
        // A finished row is looked at only where the open ones are silent.
        for rows in [&group.open[..], &group.rows, &[group.head]] {
            let mut seen = FxHashSet::default();
            let firsts: Vec<_> = rows
                .iter()
                .copied()
                .filter(|row| !is_blank(row.cell(column)) && seen.insert(row.cell(column)))
                .collect();
            if !firsts.is_empty() {
                return firsts;
            }
        }
        Vec::new()
    }

    /// Where steps have dates of their own, the job is released with the first and due with the last.
    fn own_moment(&mut self, group: &Group, role: Role) -> Result<Option<Moment>, Failed> {
        let Some(column) = self.columns.position(role) else { return Ok(None) };
        let mut moments = Vec::new();
        for row in self.distinct(group, role) {
            moments.extend(self.cells.moment(row, column)?);
        }
        moments.sort_by_key(|moment| (moment.date, moment.time));
        // A job needs all of its materials.
        let is_latest = role == Role::Due || self.columns.list[column].meaning.has("material");
        if moments.first() != moments.last() {
            let which = if is_latest { "latest" } else { "earliest" };
            self.cells.list.note(&format!(
                "Where a job's rows differ under {}, the {which} counts.",
                quoted(&self.columns.list[column].key)
            ));
        }
        Ok(if is_latest { moments.last() } else { moments.first() }.copied())
    }

    /// The largest, where steps have quantities of their own. Each step's time still goes by its own.
    fn quantity(&mut self, group: &Group) -> Result<Option<Decimal>, Failed> {
        let role = if group.is_a_part && group.first_filled(self.columns, Role::StepQuantity).is_some() {
            Role::StepQuantity
        } else {
            Role::Quantity
        };
        let mut largest = None;
        for row in self.distinct(group, role) {
            largest = largest.max(self.cells.number(row, self.columns.position(role))?);
        }
        Ok(largest)
    }
}

fn entry<'a>(job: &'a str, draft: &'a Draft, fate: Fate) -> Entry<'a> {
    let is_outside = draft.step.site == Site::Outside;
    let centre = match draft.step.centres() {
        [] => &draft.step.process,
        [only] => only,
        // A choice of machines counts for the quickest.
        several => &several[draft.step.paces.iter().position(|&pace| pace == Decimal::ONE).unwrap_or(0)],
    };
    let run = draft.run_minutes() * draft.share;
    let whole = run.saturating_add(draft.setup.unwrap_or_default());
    let left = match &draft.step.done {
        Some(done) if fate != Fate::Finished && done.is_set_up => run * done.left,
        Some(done) if fate != Fate::Finished => whole * done.left,
        _ => whole,
    };
    Entry { job, centre, fate, work: to_seconds(left), done: to_seconds(whole - left), is_outside }
}
