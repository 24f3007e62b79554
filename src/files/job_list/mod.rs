//! From the list of open jobs that a shop keeps to jobs with routes. `docs/job-lists.md` has the rules.
//!
//! Whatever changes the plan is shown by the file or is a `question`. In the order of their work:
//! `join` picks the sheets; `columns`, `roles` and `doubts` say what each column is; `rows`, `split`, `status` and
//! `repeats` say which rows are open steps of which job; `jobs`, `steps`, `route` and `done` read them through `cells`
//! and `times`; and `account` adds it all up.

pub(crate) mod account;
pub(crate) mod answers;
mod cells;
pub(crate) mod columns;
mod done;
mod doubts;
mod jobs;
mod join;
mod loads;
mod look_alikes;
mod priorities;
pub(crate) mod question;
mod repeats;
mod roles;
mod route;
mod rows;
mod sample;
mod shop_rules;
mod split;
mod status;
mod steps;
mod times;

#[cfg(test)]
mod tests;

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::sheet::{Sheet, SheetRow};
use super::vocabulary::{Role, Status};
use super::{ListFile, Origin, Reading};
use crate::plant::clock::{Seconds, duration};
use crate::plant::jobs::reports::{Plainly, Recorder};
use crate::plant::jobs::update::{self, Update};
use crate::plant::jobs::{Choices, ClosedJob, Job, Listing, Site};
use crate::plant::names::{Names, counted, fold, in_words, same};
use crate::plant::schema::{TableId, col};
use crate::plant::values::{self, quoted};
use crate::plant::{Plant, Text};
use account::{Account, Fate};
use answers::Answers;
use columns::Columns;
use join::Source;
use question::{Choice, Question, Topic};
use sample::Sample;
pub(crate) use status::answer_for;

/// So many rows are kept to be shown under their roles.
const SHOWN_ROWS: usize = 5;

/// A list as far as it can be read with the answers so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct JobList {
    /// The place of its main sheet, and that sheet's index in its file.
    pub label: String,
    pub sheet: usize,
    pub columns: Columns,
    pub first_rows: Vec<SheetRow>,
    pub jobs: Vec<Job>,
    pub closed_jobs: Vec<ClosedJob>,
    /// Some row's Order cell cannot be read.
    pub has_nameless_rows: bool,
    /// Those that the file leaves open, answered or not, by topic and subject.
    questions: IndexMap<(Topic, Text), Question, FxBuildHasher>,
    /// Each with its place. A job with an error is not among `jobs`.
    pub errors: Vec<String>,
    pub faulty_jobs: Names,
    /// The texts that caused errors and could be corrected.
    pub unreadable: IndexSet<(Role, Text)>,
    /// Those that have been, with what they stand for.
    pub corrected: IndexMap<Text, Text>,
    pub warnings: Vec<String>,
    /// How something that the file shows is taken.
    pub notes: Vec<String>,
    /// "J1 (8 of 10)" for each job that scrap leaves short.
    short_jobs: Vec<String>,
    pub account: Account,
    /// Each known word in a Status column, and what it makes of its rows.
    pub statuses: IndexMap<Text, Status, FxBuildHasher>,
    /// For each note so far, whether it speaks of a hold. Most come many times.
    notes_of_holds: FxHashMap<Text, bool>,
    /// The answers to keep for the next list: those given, and what this one showed.
    pub settled: Answers,
    pub choices: Choices,
    has_only_routings: bool,
}

/// The columns of the sheets that would be read.
pub(crate) fn columns_of(file: &ListFile, answers: &Answers) -> Columns {
    join::choose(&file.sheets, answers).0.columns
}

impl JobList {
    /// Dates without a year are taken to lie near `today`.
    pub fn of_file(file: &ListFile, answers: &Answers, today: Date) -> Self {
        let (source, question) = join::choose(&file.sheets, answers);
        let unread = (0..file.sheets.len()).filter(|index| !source.used.contains(index));
        let unread: Vec<String> = unread.map(|index| quoted(&file.sheets[index].name)).collect();
        let is_read = |label: &String| source.used.iter().any(|&index| file.sheets[index].label == *label);
        let stray = file.added.iter().find(|labels| question.is_none() && !labels.iter().any(is_read));
        let mut list = Self::of_source(source, question, answers, today);
        if let Some(labels) = stray {
            let cause = "It has no column of the same jobs, parts or machines, or nothing that the list lacks";
            list.errors.push(format!("{}: It cannot be joined to {}. {cause}.", labels[0], list.label));
        }
        list.warnings.extend(file.notes.iter().map(|note| note.text.clone()));
        if !unread.is_empty() {
            list.warnings.push(format!("{}: Not read: {}.", file.label, in_words(&unread)));
        }
        list
    }

    #[cfg(test)]
    pub fn read(sheet: &Sheet, answers: &Answers, today: Date) -> Self {
        Self::of_source(Source::of(sheet, Columns::find(sheet, answers), 0), None, answers, today)
    }

    fn of_source(source: Source, which_sheet: Option<Question>, answers: &Answers, today: Date) -> Self {
        let Source { sheet, mut columns, used, keys, notes, errors } = source;
        let sample = Sample::of(&sheet, &columns);
        let asked = which_sheet.into_iter().chain(doubts::ask(&mut columns, &sample, answers, today));
        let mut list = Self {
            label: sheet.label.clone(),
            sheet: used[0],
            first_rows: sheet.rows.iter().skip(columns.data_from).take(SHOWN_ROWS).cloned().collect(),
            questions: asked.map(|question| ((question.topic, question.subject.clone()), question)).collect(),
            columns: columns.clone(),
            settled: answers.clone(),
            notes,
            errors,
            has_only_routings: keys.iter().any(|&key| columns.list[key].role == Role::Product),
            ..Self::default()
        };
        for topic in [Topic::Sheet, Topic::DropsSteps] {
            if let Some(answer) = answers.get(topic, "") {
                list.settled.keep(topic, "", answer);
            }
        }
        if columns.missing().is_empty() {
            let mut sheet = list.correct(&sheet);
            look_alikes::settle(&mut sheet, &columns, &mut list);
            let sheet = &*sheet;
            let groups = rows::group(sheet, &columns, &sample, &keys, &mut list);
            jobs::read(sheet, &columns, &groups, today, &mut list);
            list.warnings.extend(sheet.hidden_note(&[], |column| columns.list[column].role != Role::Ignored));
            for column in columns.list.iter().filter(|column| column.role != Role::Ignored) {
                list.settled.roles.insert(column.key.clone(), column.role);
            }
        }
        list
    }

    /// The sheet with the planner's corrections in it.
    fn correct<'a>(&mut self, original: &'a Sheet) -> Cow<'a, Sheet> {
        let mut sheet = Cow::Borrowed(original);
        for (role, text, meant) in self.settled.corrections() {
            for column in self.columns.all(role) {
                for index in self.columns.data_from..original.rows.len() {
                    let cell = original.rows[index].cell(column);
                    if !cell.is_empty() && (cell.eq_ignore_ascii_case(text) || values::trimmed(cell) == text) {
                        sheet.to_mut().rows[index].replace(column, meant);
                        self.corrected.insert(text.into(), meant.into());
                    }
                }
            }
        }
        sheet
    }

    /// "Corrected: \"ASAP\" is read as 22 Dec."
    pub fn corrections_in_words(&self) -> String {
        let each = self.corrected.iter().map(|(text, meant)| match meant.as_str() {
            "" => format!("{} is read as blank", quoted(text)),
            meant => format!("{} is read as {meant}", quoted(text)),
        });
        format!("Corrected: {}.", each.collect::<Vec<_>>().join("; "))
    }

    pub fn has_dates(&self) -> bool {
        self.jobs.iter().any(|job| !job.due.is_empty() || !job.release.is_empty())
    }

    /// Whether nothing in it tells how far a job is, unless finished steps drop off it.
    pub fn may_list_whole_jobs(&self) -> bool {
        let tells = [Role::Status, Role::PiecesDone, Role::PercentDone].into_iter().any(|role| self.columns.has(role));
        !tells && !self.has_only_routings
    }

    pub fn has_outside_work(&self) -> bool {
        self.jobs.iter().flat_map(|job| &job.steps).any(|step| step.site == Site::Outside)
    }

    pub fn questions(&self) -> impl Iterator<Item = &Question> {
        self.questions.values()
    }

    pub fn open_questions(&self) -> impl Iterator<Item = &Question> {
        self.questions().filter(|question| question.is_open())
    }

    /// Whether there is something to plan, and nothing left to ask.
    pub fn is_ready(&self) -> bool {
        !self.jobs.is_empty() && self.open_questions().next().is_none()
    }

    /// For a sheet that lacks a role which every list needs.
    pub fn what_is_missing(&self) -> String {
        let headings: Vec<String> = self.columns.list.iter().take(40).map(|column| quoted(&column.key)).collect();
        let found = match self.columns.has_headings() {
            true => format!("None was found among {}", headings.join(", ")),
            false => "It has no row of headings, so its columns go by their letters".to_owned(),
        };
        format!(
            "{}: A job list needs a column for each of: {}. {found}.",
            self.label,
            self.columns.missing().join("; ")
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
            choices: self.choices.clone(),
            has_only_routings: self.has_only_routings,
            has_whole_jobs: self.may_list_whole_jobs() && self.settled.get(Topic::DropsSteps, "") == Some("no"),
        };
        update::update(plant, listing, recorder, |job| self.faulty_jobs.find(job).is_some() || is_kept(job))
    }

    /// "3 jobs, 6 steps, 3 work centres, 16 h 45 min of work". The work is left out while a question is open.
    pub fn summary(&self) -> String {
        let (mut centres, mut workers) = (Names::default(), Names::default());
        let (mut steps, mut outside) = (0, 0);
        for step in self.jobs.iter().flat_map(|job| &job.steps) {
            steps += 1;
            outside += usize::from(step.site == Site::Outside);
            for name in &step.workers {
                workers.mention(name);
            }
            for name in step.centres() {
                centres.mention(name);
            }
        }
        let some = |count: usize, words: &str| if count > 0 { format!(" ({count} {words})") } else { String::new() };
        let mut parts = vec![
            counted(self.jobs.len(), "job") + &some(self.held_jobs().len(), "on hold"),
            counted(steps, "step") + &some(outside, "at vendors"),
            counted(centres.len(), "work centre"),
        ];
        if workers.len() > 0 {
            parts.push(counted(workers.len(), "worker"));
        }
        if self.is_ready() {
            parts.push(format!("{} of work", duration(self.account.all[Fate::Planned].work)));
        }
        parts.join(", ")
    }

    /// "B (Waiting material)" for each.
    fn held_jobs(&self) -> Vec<String> {
        self.jobs.iter().filter(|job| !job.hold.is_empty()).map(|job| format!("{} ({})", job.name, job.hold)).collect()
    }

    /// What is not planned or not read, a sentence for each reason, and how the rest is counted.
    pub fn omissions(&self) -> Vec<String> {
        let held = self.held_jobs();
        let mut sentences = Vec::from_iter((!held.is_empty()).then(|| format!("On hold: {}.", in_words(&held))));
        if !self.short_jobs.is_empty() {
            sentences.push(format!("Good pieces after scrap: {}.", in_words(&self.short_jobs)));
        }
        sentences.extend(self.account.reasons());
        sentences.extend(self.notes.iter().cloned());
        let unread = self.columns.list.iter().filter(|column| column.role == Role::Ignored && column.is_filled);
        let unread: Vec<String> = unread.map(|column| quoted(&column.key)).collect();
        if !unread.is_empty() {
            sentences.push(format!("{} left out: {}.", counted(unread.len(), "column"), unread.join(", ")));
        }
        sentences
    }

    /// Raises a question for `row`. If it is the first to, `put` gives the question's text and the suggested answer.
    fn ask(
        &mut self,
        topic: Topic,
        subject: &str,
        row: &SheetRow,
        put: impl FnOnce() -> (String, &'static str),
    ) -> &mut Question {
        let question = self.questions.entry((topic, subject.into())).or_insert_with(|| {
            let (text, suggested) = put();
            let mut question = Question::new(topic, subject, text, suggested);
            if topic == Topic::Alike {
                let headings = self.columns.all(Role::Family).map(|column| loads::heading(&self.columns, column));
                question.choices.extend(headings.map(|name| Choice::new(name, &format!("The same {name}"))));
            }
            question.answer = self.settled.get(topic, subject).and_then(|given| match topic.figure() {
                Some(_) => values::number(given, values::stored(given)).ok().map(|figure| figure.to_string().into()),
                None => question.choices.iter().map(|choice| choice.value.clone()).find(|value| same(value, given)),
            });
            if let Some(answer) = &question.answer {
                self.settled.keep(topic, subject, answer);
            }
            question
        });
        if question.rows.last() != Some(&row.line) {
            question.rows.push(row.line);
        }
        question
    }

    /// Says something once, however many rows it is true of.
    fn note(&mut self, text: &str) {
        if !self.notes.iter().any(|other| other == text) {
            self.notes.push(text.to_owned());
        }
    }

    /// `cause` is one or more whole sentences.
    fn fail(&mut self, sheet: &Sheet, row: &SheetRow, column: usize, cause: &str) {
        let error = format!("{}, column {}: {cause}", sheet.row_name(row, column), self.columns.list[column].key);
        // A cell may be read for the job and again for its step.
        if !self.errors.iter().rev().take(8).any(|other| *other == error) {
            self.errors.push(error);
        }
    }
}

/// "Job 1001", unless the name says Job already.
fn titled(job: &str) -> String {
    let says_so = job.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("job"));
    if says_so { job.to_owned() } else { format!("Job {job}") }
}

impl Reading {
    /// Makes messages about the orders and routes that came from `list` name its rows.
    pub fn trace_to(&mut self, list: &JobList) {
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
            self.origins[table] = lines.map(|lines| Origin { label: list.label.clone(), lines });
        }
        for table in [TableId::Pins, TableId::Progress] {
            self.origins[table] = None;
        }
    }
}
