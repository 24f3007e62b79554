//! From the one list of open jobs that a shop keeps to jobs with routes. `docs/job-lists.md` has the rules.
//!
//! `columns` says what each column is, `rows` which rows are steps of which job, and `jobs` reads their cells,
//! with `done` for how far they have come.

pub(crate) mod answers;
pub(crate) mod columns;
mod done;
mod jobs;
mod rows;
mod shop_rules;
#[cfg(test)]
mod shop_rules_tests;
mod times;

#[cfg(test)]
mod progress_tests;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;

use super::sheet::{Sheet, SheetRow};
use super::vocabulary::Role;
use super::{Origin, Reading};
use crate::plant::clock::{Seconds, duration};
use crate::plant::jobs::reports::{Plainly, Recorder};
use crate::plant::jobs::update::{self, Update};
use crate::plant::jobs::{ClosedJob, Job, Listing, Site};
use crate::plant::names::{Names, counted, fold, in_words};
use crate::plant::schema::{TableId, col};
use crate::plant::values::{quoted, to_seconds};
use crate::plant::{Plant, Text};
use answers::{Answers, Question};
use columns::Columns;
use rustc_hash::FxHashMap;

/// A list as far as it can be read with the answers so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct JobList {
    pub columns: Columns,
    pub jobs: Vec<Job>,
    pub closed_jobs: Vec<ClosedJob>,
    /// Some row's Order cell cannot be read.
    pub has_nameless_rows: bool,
    /// Those that the file leaves open, answered or not. While one is open, the jobs rest on a stand-in.
    pub questions: Vec<Question>,
    /// Each with its place. A job with an error is not among `jobs`.
    pub errors: Vec<String>,
    pub faulty_jobs: Names,
    /// The texts that caused errors and could be corrected, and those that have been, each after its role's key.
    pub unreadable: IndexSet<(Text, Text)>,
    pub corrected: IndexSet<(Text, Text)>,
    pub warnings: Vec<String>,
    /// How a column of work done is taken.
    pub notes: Vec<String>,
    /// The rows that are not planned, by reason.
    pub left_out: IndexMap<&'static str, Vec<usize>>,
    /// Each word in a Status column, and whether it leaves its rows out.
    pub statuses: IndexMap<Text, bool>,
    /// The answers to keep for the next list: those given, and what this one showed.
    pub settled: Answers,
    /// The planner has chosen its figures over a progress table that has more done.
    pub overrules: bool,
}

/// The sheet that was chosen before, or else the one that looks most like a job list.
pub(crate) fn best_sheet(sheets: &[Sheet], answers: &Answers) -> usize {
    let merit = |&index: &usize| {
        let sheet = &sheets[index];
        let columns = Columns::find(&sheets[index], answers);
        let known =
            columns.list.iter().filter(|column| !matches!(column.role, Role::Ignored | Role::CentreTime)).count();
        (answers.sheet.as_deref() == Some(&sheet.name), columns.missing().is_empty(), !sheet.is_hidden, known)
    };
    (0..sheets.len()).rev().max_by_key(merit).unwrap_or_default()
}

impl JobList {
    /// Dates without a year are taken to lie near `today`.
    pub fn read(sheet: &Sheet, answers: &Answers, today: Date) -> Self {
        let mut list = Self { columns: Columns::find(sheet, answers), settled: answers.clone(), ..Self::default() };
        if list.columns.missing().is_empty() {
            let sheet = &*list.correct(sheet);
            let groups = rows::group(sheet, answers, &mut list);
            jobs::read(sheet, &groups, today, &mut list);
            let data = &sheet.rows[list.columns.data_from..];
            if let Some(note) = sheet.hidden_note(data, |column| list.columns.list[column].role != Role::Ignored) {
                list.warnings.push(note);
            }
            for column in list.columns.list.iter().filter(|column| column.role != Role::Ignored) {
                list.settled.roles.insert(column.key.clone(), column.role);
            }
        }
        list
    }

    /// The sheet with the planner's corrections in it.
    fn correct<'a>(&mut self, original: &'a Sheet) -> Cow<'a, Sheet> {
        let mut sheet = Cow::Borrowed(original);
        for (key @ (role, text), meant) in &self.settled.corrections {
            let Some(role) = Role::named(role) else { continue };
            for column in self.columns.all(role) {
                for index in (self.columns.data_from..original.rows.len())
                    .filter(|&index| trimmed_is(original.rows[index].cell(column), text))
                {
                    sheet.to_mut().rows[index].replace(column, meant);
                    self.corrected.insert(key.clone());
                }
            }
        }
        sheet
    }

    /// "Corrected: \"ASAP\" is read as 22 Dec."
    pub fn corrections_in_words(&self) -> String {
        let each = self.corrected.iter().map(|key @ (_, text)| match self.settled.corrections[key].as_str() {
            "" => format!("{} is read as blank", quoted(text)),
            meant => format!("{} is read as {meant}", quoted(text)),
        });
        format!("Corrected: {}.", each.collect::<Vec<_>>().join("; "))
    }

    pub fn has_dates(&self) -> bool {
        self.jobs.iter().any(|job| !job.due.is_empty() || !job.release.is_empty())
    }

    /// Whether there is something to plan, and nothing left to ask.
    pub fn is_ready(&self) -> bool {
        !self.jobs.is_empty() && self.questions.iter().all(|question| !question.is_open)
    }

    /// For a sheet that lacks a role which every list needs.
    pub fn what_is_missing(&self, sheet: &Sheet) -> String {
        let headings: Vec<String> = self.columns.list.iter().take(40).map(|column| quoted(&column.key)).collect();
        format!(
            "{}: A job list needs a column for each of: {}. None was found among {}.",
            sheet.label,
            self.columns.missing().join("; "),
            headings.join(", ")
        )
    }

    /// `plant` with these jobs in it, as of its Now and without a published schedule.
    pub fn bring_into(&self, plant: &Plant, is_kept: impl Fn(&str) -> bool) -> Update {
        self.bring_in_at(plant, 0, &Plainly, is_kept)
    }

    /// The same at `now` on the plant's clock. A job with an error, or that `is_kept` names, stays as the plant has it.
    pub fn bring_in_at(
        &self,
        plant: &Plant,
        now: Seconds,
        recorder: &dyn Recorder,
        is_kept: impl Fn(&str) -> bool,
    ) -> Update {
        let listing = Listing {
            jobs: &self.jobs,
            closed: &self.closed_jobs,
            has_nameless_rows: self.has_nameless_rows,
            answers: self.settled.to_memory(),
            now,
            overrules: self.overrules,
        };
        update::update(plant, listing, recorder, |job| self.faulty_jobs.find(job).is_some() || is_kept(job))
    }

    /// "3 jobs, 6 steps, 3 work centres, 16 h 45 min of work". The work is left out while a question is open.
    pub fn summary(&self) -> String {
        let mut centres = Names::default();
        let mut workers = Names::default();
        let mut steps = 0;
        let mut outside = 0;
        let mut work = 0_i64;
        for job in &self.jobs {
            let figure = |text: &str| text.parse::<rust_decimal::Decimal>().ok();
            for step in &job.steps {
                steps += 1;
                for name in &step.workers {
                    workers.mention(name);
                }
                for name in step.centres() {
                    centres.mention(name);
                }
                if step.site == Site::Outside {
                    outside += 1;
                    continue;
                }
                let run =
                    figure(&job.quantity).unwrap_or(1.into()).saturating_mul(figure(&step.minutes).unwrap_or_default());
                work = work.saturating_add(to_seconds(run.saturating_add(figure(&step.setup).unwrap_or_default())));
            }
        }
        let outside = if outside > 0 { format!(" ({outside} at vendors)") } else { String::new() };
        let mut parts = vec![
            counted(self.jobs.len(), "job"),
            counted(steps, "step") + &outside,
            counted(centres.len(), "work centre"),
        ];
        if workers.len() > 0 {
            parts.push(counted(workers.len(), "worker"));
        }
        if self.is_ready() {
            parts.push(format!("{} of work", duration(work.min(i64::MAX / 2))));
        }
        parts.join(", ")
    }

    /// The columns and the rows that are not read, a sentence for each reason, and how lead days and work done are counted.
    pub fn omissions(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for (reason, lines) in &self.left_out {
            let mut lines = lines.clone();
            lines.sort_unstable();
            let numbers: Vec<String> = lines.iter().map(usize::to_string).collect();
            sentences.push(format!("{} left out, {reason}: {}.", counted(lines.len(), "row"), in_words(&numbers)));
        }
        if self.jobs.iter().flat_map(|job| &job.steps).any(|step| step.site == Site::Outside) {
            sentences.push("Lead days count as calendar days, weekends and holidays included.".to_owned());
        }
        sentences.extend(self.notes.iter().cloned());
        let unread = self.columns.list.iter().filter(|column| column.role == Role::Ignored && column.is_filled);
        let unread: Vec<String> = unread.map(|column| quoted(&column.key)).collect();
        if !unread.is_empty() {
            sentences.push(format!("{} left out: {}.", counted(unread.len(), "column"), unread.join(", ")));
        }
        sentences
    }

    fn leave_out(&mut self, reason: &'static str, row: &SheetRow) {
        self.left_out.entry(reason).or_default().push(row.line);
    }

    /// `cause` is one or more whole sentences.
    fn fail(&mut self, sheet: &Sheet, row: &SheetRow, column: usize, cause: &str) {
        let error = format!("{}, row {}, column {}: {cause}", sheet.label, row.line, self.columns.list[column].key);
        // A cell may be read for the job and again for its step.
        if !self.errors.iter().rev().take(8).any(|other| *other == error) {
            self.errors.push(error);
        }
    }
}

fn trimmed_is(cell: &str, text: &str) -> bool {
    !cell.is_empty() && (cell == text || crate::plant::values::trimmed(cell) == text)
}

/// Warnings of one kind, which are given as the first and a count of the others.
#[derive(Default)]
struct Tally {
    kinds: IndexMap<&'static str, Repeated>,
}

struct Repeated {
    first: String,
    others: usize,
}

impl Tally {
    fn add(&mut self, kind: &'static str, sheet: &Sheet, row: &SheetRow, text: impl FnOnce() -> String) {
        if let Some(repeated) = self.kinds.get_mut(kind) {
            repeated.others += 1;
        } else {
            let first = format!("{}, row {}: {}", sheet.label, row.line, text());
            self.kinds.insert(kind, Repeated { first, others: 0 });
        }
    }

    fn sentences(self) -> impl Iterator<Item = String> {
        self.kinds.into_values().map(|Repeated { first, others }| match others {
            0 => first,
            others => format!("{first} The same goes for {others} more."),
        })
    }
}

impl Reading {
    /// Makes messages about the orders and routes that came from `list` name its rows.
    pub fn trace_to(&mut self, list: &JobList, sheet: &Sheet) {
        let plant = &self.saved.plant;
        let jobs: FxHashMap<Text, &Job> = list.jobs.iter().map(|job| (fold(&job.name), job)).collect();
        let mut order_lines = Vec::new();
        let mut steps_of = FxHashMap::default();
        for row in plant.table(TableId::Orders).rows() {
            let job = jobs.get(&fold(&row[col::orders::ORDER]));
            order_lines.push(job.map(|job| job.steps[0].line));
            if let Some(job) = job {
                steps_of.insert(&row[col::orders::PRODUCT], job.steps.iter());
            }
        }
        let mut route_lines = Vec::new();
        for row in plant.table(TableId::Routes).rows() {
            let step = match steps_of.get_mut(&row[col::routes::PRODUCT]) {
                Some(steps) => steps.next(),
                None => None,
            };
            route_lines.push(step.map(|step| step.line));
        }
        // A table with rows from elsewhere too is named as the plant's.
        for (table, lines) in [(TableId::Orders, order_lines), (TableId::Routes, route_lines)] {
            let lines: Option<Vec<usize>> = lines.into_iter().collect();
            self.origins[table] = lines.map(|lines| Origin { label: sheet.label.clone(), lines });
        }
        for table in [TableId::Pins, TableId::Progress] {
            self.origins[table] = None;
        }
    }
}
