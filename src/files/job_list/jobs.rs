//! Makes a job of each group of rows.

use compact_str::ToCompactString;
use jiff::civil::{Date, Time};
use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::JobList;
use super::columns::{Columns, is_blank};
use super::done::DoneColumns;
use super::rows::{Group, NO_WORK, first_filled};
use super::shop_rules;
use super::times::{CellReader, Example, Failed, RunTime, titled};
use crate::files::import::commas_between;
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::{Role, ending_of, flag};
use crate::plant::Text;
use crate::plant::dates::{self, Moment};
use crate::plant::history::Ending;
use crate::plant::jobs::{ClosedJob, ClosedStep, Job, JobStep, ListedRules, Site};
use crate::plant::names::{Names, in_words, is_reserved, look_alike, same, split};
use crate::plant::values::{self, Conventions, quoted, to_seconds, trimmed};

struct Reader<'a> {
    cells: CellReader<'a>,
    columns: &'a Columns,
    /// Some work in the shop has no lead days, so having them marks a step as a vendor's.
    lead_marks_vendors: bool,
    /// Workers are written as "Smith, Jo", so a comma does not part two of them.
    has_surnames_first: bool,
    done: DoneColumns,
}

pub(super) fn read(sheet: &Sheet, groups: &[Group], today: Date, list: &mut JobList) {
    let columns = list.columns.clone();
    let rows = || groups.iter().flat_map(|group| &group.open);
    let is_nothing = |row: &SheetRow, role| {
        columns.position(role).is_none_or(|column| !row.cell(column).contains(|c| ('1'..='9').contains(&c)))
    };
    let mut reader = Reader {
        lead_marks_vendors: rows().any(|row| is_nothing(row, Role::LeadDays)),
        has_surnames_first: columns
            .position(Role::Worker)
            .is_some_and(|column| are_surnames_first(rows().map(|row| row.cell(column)))),
        done: DoneColumns::judge(sheet, &columns, groups, list),
        cells: CellReader::new(sheet, &columns, list, today),
        columns: &columns,
    };
    let mut jobs = Vec::new();
    for group in groups {
        let known_errors = reader.cells.list.errors.len();
        match reader.job(group) {
            Ok(job) if job.steps.is_empty() => {
                for row in &group.open {
                    reader.cells.list.leave_out(NO_WORK, row);
                }
                if let Some(last) = job.closed.last() {
                    reader.cells.list.closed_jobs.push(ClosedJob { name: job.name, ending: last.ending });
                }
            }
            Ok(job) => jobs.push(job),
            Err(Failed) => {
                let list = &mut *reader.cells.list;
                for error in &mut list.errors[known_errors..] {
                    *error += &format!(" ({})", titled(&group.name));
                }
                list.faulty_jobs.mention(&group.name);
            }
        }
    }
    let tally = reader.cells.tally;
    list.warnings.extend(tally.sentences());
    if let Some(doubt) = doubtful_headings(sheet, &columns) {
        list.warnings.push(doubt);
    }
    list.warnings.extend(look_alikes(sheet, &jobs));
    drop_midnights(&mut jobs);
    list.jobs = jobs;
}

/// Every cell has one comma, and no part of one is found in another, as the names in lists of workers would be.
fn are_surnames_first<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let distinct: FxHashSet<&str> = cells.filter(|cell| !is_blank(cell)).collect();
    let firsts: FxHashSet<&str> =
        distinct.iter().filter_map(|cell| cell.split_once(',')).map(|(first, _)| first.trim()).collect();
    let is_name = |cell: &&str| {
        cell.split_once(',').is_some_and(|(_, given)| !given.contains([',', ';']) && !firsts.contains(given.trim()))
    };
    distinct.len() > 1 && firsts.len() == distinct.len() && distinct.iter().all(is_name)
}

fn doubtful_headings(sheet: &Sheet, columns: &Columns) -> Option<String> {
    let run = &columns.list[columns.position(Role::RunTime)?];
    let has = |role| columns.position(role).is_some();
    let doubt = if run.meaning.has("total") && !run.meaning.has("run") && has(Role::Setup) {
        "is taken to be without the setup. If it includes it, leave the Setup column out"
    } else if run.meaning.basis().is_some_and(|basis| basis != crate::files::vocabulary::Basis::WholeStep)
        && !has(Role::Quantity)
    {
        "is per piece, but no column is the Quantity, so each job is one piece"
    } else {
        return None;
    };
    Some(format!("{}: {} {doubt}.", sheet.label, quoted(&run.key)))
}

/// A slip in a name would give the shop a machine or a tool that it does not have.
fn look_alikes(sheet: &Sheet, jobs: &[Job]) -> Vec<String> {
    const MOST_COMPARED: usize = 300;
    let (mut centres, mut tools) = (Names::default(), Names::default());
    for step in jobs.iter().flat_map(|job| &job.steps) {
        for name in step.centres() {
            centres.mention(name);
        }
        for name in &step.rules.tools {
            tools.mention(name);
        }
    }
    let mut warnings = Vec::new();
    for (names, kind) in [(centres, "work centres"), (tools, "tools")] {
        for (index, name) in names.iter().enumerate().take(MOST_COMPARED) {
            if let Some(other) = names.iter().take(index).find(|other| look_alike(name, other)) {
                let (other, name) = (quoted(other), quoted(name));
                warnings.push(format!(
                    "{}: {other} and {name} count as two {kind}. If they are one, spell them the same.",
                    sheet.label
                ));
            }
        }
    }
    warnings
}

/// A database gives every date a time. If all are at midnight they are dates, and a job is due at its day's end.
fn drop_midnights(jobs: &mut [Job]) {
    let moment = |job: &Job| dates::moment(&job.due, None).ok();
    if jobs.iter().filter_map(moment).all(|due| due.time.is_none_or(|time| time == Time::midnight())) {
        for job in jobs {
            job.due = moment(job).map_or_else(Text::default, |due| due.date.to_compact_string());
        }
    }
}

/// The fewest decimals per piece that still give the step's time to the second.
fn per_piece(whole: Decimal, pieces: Decimal, setup: Decimal) -> Decimal {
    let exact = whole.checked_div(pieces).unwrap_or(Decimal::MAX);
    let seconds = |run: Decimal| to_seconds(setup.saturating_add(run));
    let mut rounded = (2..20).map(|decimals| exact.round_dp(decimals));
    rounded.find(|&each| seconds(each.saturating_mul(pieces)) == seconds(whole)).unwrap_or(exact)
}

fn spell(figure: Decimal) -> Text {
    figure.round_dp(20).normalize().to_compact_string()
}

impl Reader<'_> {
    /// Every row is read even after one has failed, so that all faults are reported at once.
    fn job(&mut self, group: &Group) -> Result<Job, Failed> {
        let part = self.own_text(group, Role::Product);
        let customer = self.own_text(group, Role::Customer);
        let release = self.own_moment(group, Role::Release);
        let due = self.own_moment(group, Role::Due);
        let quantity = self.quantity(group);
        let pieces = quantity.as_ref().ok().copied().flatten().unwrap_or(Decimal::ONE);
        let lot_size = shop_rules::lot_size(&mut self.cells, self.columns, group, pieces);
        let mut steps = Vec::new();
        let mut closed = self.closed_steps(group);
        let mut has_failed = false;
        for row in &group.open {
            match self.steps(&group.name, row, pieces, &mut closed) {
                Ok(found) => steps.extend(found.into_iter().map(|step| (*row, step))),
                Err(Failed) => has_failed = true,
            }
        }
        let ordered = quantity.as_ref().ok().copied().flatten();
        if self.done.read(&mut self.cells, group, ordered, &mut steps).is_err() || has_failed {
            return Err(Failed);
        }
        let is_numbered = self.number_steps(&group.name, &mut steps);
        let moment = |moment: Option<Moment>| moment.map_or_else(Text::default, |moment| moment.to_compact_string());
        Ok(Job {
            name: group.name.clone(),
            part: part?,
            customer: customer?,
            quantity: quantity?.map_or_else(Text::default, spell),
            lot_size: lot_size?,
            release: moment(release?),
            due: moment(due?),
            steps: steps.into_iter().map(|(_, step)| step).collect(),
            closed,
            is_numbered,
        })
    }

    /// Only what tells them from the job's other steps is read, so a fault in a finished row stops nothing.
    fn closed_steps(&self, group: &Group) -> Vec<ClosedStep> {
        let mut steps = Vec::new();
        for &(row, ending) in &group.closed {
            let cell = |role| self.columns.position(role).map(|column| row.cell(column)).filter(|cell| !is_blank(cell));
            let centres = cell(Role::Machines).map(|cell| split(&commas_between(&cell.replace('|', ","))).join(" / "));
            let process = cell(Role::Process).or(centres.as_deref()).or(cell(Role::Vendor)).unwrap_or_default();
            let number = cell(Role::Step).and_then(|cell| values::step(cell, Conventions::default()).ok());
            steps.push(ClosedStep { number, process: trimmed(process), ending });
        }
        steps
    }

    fn own_text(&mut self, group: &Group, role: Role) -> Result<Text, Failed> {
        match first_filled(&group.rows, self.columns, role) {
            Some((row, column)) => self.cells.text(row, column).map(trimmed),
            None => Ok(Text::default()),
        }
    }

    /// The different values that a job's rows have in one column, each with its first row.
    fn distinct<'r>(&self, group: &Group<'r>, role: Role) -> Vec<&'r SheetRow> {
        let Some(column) = self.columns.position(role) else { return Vec::new() };
        let mut seen = FxHashSet::default();
        // A finished row is looked at only where the open ones are silent.
        let rows = if first_filled(&group.open, self.columns, role).is_some() { &group.open } else { &group.rows };
        let filled = rows.iter().copied().filter(|row| !is_blank(row.cell(column)));
        let mut firsts = Vec::new();
        for row in filled {
            if seen.insert(row.cell(column)) {
                firsts.push(row);
            }
        }
        firsts
    }

    /// Where steps have dates of their own, the job is released with the first and due with the last.
    fn own_moment(&mut self, group: &Group, role: Role) -> Result<Option<Moment>, Failed> {
        let Some(column) = self.columns.position(role) else { return Ok(None) };
        let mut moments = Vec::new();
        for row in self.distinct(group, role) {
            if let Some(moment) = self.cells.moment(row, column)? {
                moments.push(moment);
            }
        }
        moments.sort_by_key(|moment| (moment.date, moment.time));
        let chosen = if role == Role::Due { moments.last().copied() } else { moments.first().copied() };
        if let Some(chosen) = chosen.filter(|_| moments.first() != moments.last()) {
            let job = titled(&group.name);
            let name = role.name();
            self.cells.warn(name, group.open[0], || format!("{job} has several {name} dates, and {chosen} counts."));
        }
        Ok(chosen)
    }

    /// The largest, where steps have quantities of their own. Each step's time still goes by its own.
    fn quantity(&mut self, group: &Group) -> Result<Option<Decimal>, Failed> {
        let column = self.columns.position(Role::Quantity);
        let mut largest = None;
        for row in self.distinct(group, Role::Quantity) {
            largest = largest.max(self.cells.number(row, column)?);
        }
        if column.is_some() && largest.is_none() {
            self.cells.warn("quantity", group.open[0], || {
                format!("{} has no quantity, and counts as one piece.", titled(&group.name))
            });
        }
        Ok(largest)
    }

    fn text_of(&mut self, row: &SheetRow, role: Role) -> Result<Text, Failed> {
        match self.columns.position(role) {
            Some(column) => self.cells.text(row, column).map(trimmed),
            None => Ok(Text::default()),
        }
    }

    fn names_of(&mut self, row: &SheetRow, role: Role) -> Result<Vec<Text>, Failed> {
        let Some(column) = self.columns.position(role) else { return Ok(Vec::new()) };
        let text = self.cells.text(row, column)?;
        let mut names = Names::default();
        let are_people = matches!(role, Role::Worker | Role::HelpersFrom);
        if role == Role::Worker && self.has_surnames_first {
            names.mention(&trimmed(text));
        } else {
            for name in split(&commas_between(&text.replace('|', ","))) {
                names.mention(&trimmed(&name));
            }
        }
        Ok(names.iter().filter(|name| !are_people || !is_reserved(name)).map(Text::from).collect())
    }

    fn steps(
        &mut self,
        job: &str,
        row: &SheetRow,
        pieces: Decimal,
        closed: &mut Vec<ClosedStep>,
    ) -> Result<Vec<JobStep>, Failed> {
        let mut notes = Vec::new();
        for column in self.columns.all(Role::Note) {
            let note = trimmed(self.cells.text(row, column)?);
            if !note.is_empty() {
                notes.push(note);
            }
        }
        let (helpers_from, tools) = (self.names_of(row, Role::HelpersFrom)?, self.names_of(row, Role::Tools)?);
        let blank = JobStep {
            rules: shop_rules::of_step(&mut self.cells, self.columns, row, helpers_from, tools)?,
            workers: self.names_of(row, Role::Worker)?,
            note: notes.join(". ").into(),
            line: row.line,
            ..JobStep::default()
        };
        if blank.workers.len() > 1 {
            self.cells.warn("workers", row, || {
                format!(
                    "{} can all do this step's process, but the step may go to anyone who can.",
                    in_words(&blank.workers)
                )
            });
        }
        if self.columns.position(Role::CentreTime).is_none() {
            return self.step(job, row, pieces, blank).map(|step| vec![step]);
        }
        let mut steps = Vec::new();
        for column in self.columns.all(Role::CentreTime) {
            let text = self.cells.text(row, column)?;
            let process = self.columns.list[column].centre();
            if let Some(ending) = ending_of(text).or(matches!(text, "✓" | "✔" | "√").then_some(Ending::Finished))
            {
                self.cells.warn("done", row, || {
                    format!("{process} is marked {}, and is left out as finished.", quoted(text))
                });
                closed.push(ClosedStep { number: None, process, ending });
                continue;
            }
            if same(text, "n/a") {
                continue;
            }
            let mut step = JobStep { process, ..blank.clone() };
            if self.columns.list[column].meaning.has("vendor") {
                let lead = self.cells.lead_time(row, Some(column))?;
                if !lead.is_zero() {
                    steps.push(self.at_vendor(row, step, "", lead));
                }
                continue;
            }
            let run = self.cells.run_time(row, column, Example { job, process: &step.process, pieces })?;
            if let Some(run @ (RunTime::Whole(minutes) | RunTime::PerPiece(minutes))) = run
                && !minutes.is_zero()
            {
                set_times(&mut step, None, run, pieces, pieces);
                steps.push(step);
            }
        }
        Ok(steps)
    }

    /// The one step of a row, in a list with a row per operation.
    fn step(&mut self, job: &str, row: &SheetRow, pieces: Decimal, mut step: JobStep) -> Result<JobStep, Failed> {
        let process = self.text_of(row, Role::Process)?;
        let centres = self.names_of(row, Role::Machines)?;
        let mut vendor = self.text_of(row, Role::Vendor)?;
        if flag(&vendor) == Some(false) {
            vendor.clear();
        }
        let vendor_name = if flag(&vendor).is_some() { "" } else { vendor.as_str() };
        let names = [process.as_str(), &centres.join(" / "), vendor_name];
        step.process = names.into_iter().find(|name| !name.is_empty()).unwrap_or_default().into();
        let site_column =
            self.columns.position(Role::Machines).or(self.columns.position(Role::Process)).unwrap_or_default();
        if step.process.is_empty() {
            return Err(self.cells.fail(
                row,
                site_column,
                "The row has a time, but no process or work centre. Enter one.",
            ));
        }
        let own_pieces = self.cells.number(row, self.columns.position(Role::Quantity))?.unwrap_or(pieces);
        let example = Example { job, process: &step.process.clone(), pieces: own_pieces };
        let lead = self.cells.lead_time(row, self.columns.position(Role::LeadDays))?;
        let has_hours =
            [Role::Setup, Role::RunTime].into_iter().filter_map(|role| self.columns.position(role)).any(|column| {
                row.fault(column).is_some() || row.cell(column).contains(|c: char| c.is_alphanumeric() && c != '0')
            });
        let is_outside = match (vendor.is_empty(), lead.is_zero()) {
            // Beside hours at a work centre of the shop's, a vendor is the material's.
            (false, true) => !has_hours || vendor_name.is_empty() || centres.iter().all(|centre| same(centre, &vendor)),
            (false, false) => true,
            (true, false) => !has_hours || (self.lead_marks_vendors && self.columns.position(Role::Vendor).is_none()),
            (true, true) => false,
        };
        if is_outside {
            return Ok(self.at_vendor(row, step, vendor_name, lead));
        } else if !lead.is_zero() {
            self.cells
                .warn("lead", row, || "This step has hours in the shop, so its lead days are not used.".to_owned());
        }
        step.site = match centres.as_slice() {
            [] if self.columns.position(Role::Machines).is_some() => Site::Bench,
            [only] if is_reserved(only) => Site::Bench,
            [only] if same(only, &step.process) => Site::OfProcess,
            [] => Site::OfProcess,
            _ => Site::Centres(centres),
        };
        let setup = self.cells.setup(row, example);
        let run = self.cells.run_time(row, self.columns.position(Role::RunTime).unwrap_or_default(), example)?;
        let setup = setup?;
        if run.is_none() {
            self.cells.warn("time", row, || {
                format!("{}, {} has no run time, and is planned without one.", titled(job), step.process)
            });
        }
        set_times(&mut step, setup, run.unwrap_or(RunTime::Whole(Decimal::ZERO)), own_pieces, pieces);
        Ok(step)
    }

    fn at_vendor(&mut self, row: &SheetRow, step: JobStep, vendor: &str, lead: Decimal) -> JobStep {
        if lead.is_zero() {
            self.cells.warn("vendor", row, || {
                format!("{} is done outside but has no lead days, so it takes no time.", step.process)
            });
        }
        let outside = if vendor.is_empty() { "Outside".to_owned() } else { format!("Outside at {vendor}") };
        let note = if step.note.is_empty() { outside } else { format!("{outside}. {}", step.note) };
        JobStep {
            site: Site::Outside,
            workers: Vec::new(),
            rules: ListedRules::default(),
            setup: spell(lead),
            minutes: "0".into(),
            note: note.into(),
            ..step
        }
    }

    /// Sorts the steps by the list's numbers if each has its own, and says whether they do.
    fn number_steps(&mut self, job: &str, steps: &mut [(&SheetRow, JobStep)]) -> bool {
        let Some(column) =
            self.columns.position(Role::Step).filter(|_| self.columns.position(Role::CentreTime).is_none())
        else {
            return false;
        };
        let number = |row: &SheetRow| values::step(row.cell(column), Conventions::default()).ok();
        let mut seen = FxHashSet::default();
        let mut first_odd = None;
        for &(row, _) in steps.iter() {
            let is_own = match number(row) {
                Some(number) => seen.insert(number),
                None => false,
            };
            if !is_own {
                first_odd = Some(row);
                break;
            }
        }
        let Some(odd) = first_odd else {
            for (row, step) in steps.iter_mut() {
                step.number = number(row).unwrap_or_default();
            }
            steps.sort_by_key(|(_, step)| step.number);
            return true;
        };
        if steps.iter().any(|(row, _)| !is_blank(row.cell(column))) {
            let trouble =
                if number(odd).is_some() { "twice, with different work" } else { "where a whole number should be" };
            self.cells.warn("steps", odd, || {
                format!(
                    "{} has the step {} {trouble}. Its steps are planned in the order of the rows.",
                    titled(job),
                    quoted(odd.cell(column))
                )
            });
        }
        false
    }
}

/// `own_pieces` is the step's quantity, and `pieces` the job's, by which the plant multiplies the minutes.
fn set_times(step: &mut JobStep, setup: Option<Decimal>, run: RunTime, own_pieces: Decimal, pieces: Decimal) {
    let fixed = setup.unwrap_or_default();
    let (setup, minutes) = match run {
        RunTime::PerPiece(each) if own_pieces == pieces => (setup, each.round_dp(12)),
        RunTime::PerPiece(each) => (setup, per_piece(each.saturating_mul(own_pieces), pieces, fixed)),
        // No pieces cannot carry a time.
        RunTime::Whole(whole) if pieces.is_zero() => (Some(fixed + whole), Decimal::ZERO),
        RunTime::Whole(whole) => (setup, per_piece(whole, pieces, fixed)),
    };
    step.setup = setup.map_or_else(Text::default, |setup| spell(setup.round_dp(12)));
    step.minutes = spell(minutes);
}
