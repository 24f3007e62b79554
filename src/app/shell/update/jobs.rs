//! Starts the one long search that may be running, and takes in what it reports.

use std::sync::Arc;
use std::time::Duration;

use super::search_end::{SearchEnd, seconds_to_go_on};
use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::Shown;
use crate::app::state::forms::add_job::Answer;
use crate::app::state::job::{Blocked, Job, JobEvent, Kind, Trace};
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::app::work::searches::{self, Ending, Pairing, Reporter, Start};
use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::search::{Algorithm, Settings, Stop};

const KEPT_RUNS: usize = 5;

impl App {
    pub fn start(&mut self, kind: Kind, work: impl FnOnce(&Reporter) -> Ending + Send + 'static) {
        if self.session.job.is_some() {
            return self.notify(Notice::refused("Another search is running. Stop it first."));
        }
        self.jobs_started += 1;
        let job = Job { id: self.jobs_started, kind, stop: Stop::new(), done: 0.0 };
        searches::spawn(&mut self.tasks, &job, work);
        self.session.job = Some(job);
    }

    /// `from` is a schedule to start from.
    pub(super) fn run(&mut self, from: Option<Shown>) {
        let start = from.map_or_else(|| Start::Anew(self.last_result()), Start::From);
        self.run_with(start, self.session.search_settings());
    }

    fn run_with(&mut self, start: Start, settings: Settings) {
        let plant = self.session.document.content.plant.clone();
        let known = self.checks.problem(&plant);
        self.start(Kind::Plan, move |reporter| searches::plan(reporter, &plant, known, start, &settings));
    }

    pub(super) fn repair(&mut self) {
        self.repair_with(self.session.search_settings());
    }

    fn repair_with(&mut self, settings: Settings) {
        let Some(published) = self.session.document.content.published.clone() else { return };
        let (plant, last) = (self.session.document.content.plant.clone(), self.last_result());
        self.start(Kind::Repair, move |reporter| searches::repair(reporter, published, &plant, last, &settings));
    }

    /// Searches as the last result was searched for, but longer.
    pub(super) fn go_on(&mut self) {
        let Some(last) = self.last_result() else { return };
        let time = Some(Duration::from_secs(seconds_to_go_on(&last.outcome)));
        let settings = Settings { time, ..self.session.search_settings() };
        self.session.notice = None;
        match last.outcome.repairs {
            Some(_) => self.repair_with(settings),
            None => self.run_with(Start::Anew(Some(last)), settings),
        }
    }

    fn last_result(&self) -> Option<Shown> {
        self.session.document.content.result.clone()
    }

    /// Takes the result of a search. If it began afresh and did worse than the last, that can be had back.
    fn on_found(&mut self, shown: Shown, kind: Kind, was_stopped: bool) {
        if let Some(trace) = self.session.traces.last_mut() {
            trace.record(None, shown.outcome.seconds, shown.outcome.scores());
        }
        let is_a_loss =
            kind == Kind::Plan && self.last_result().is_some_and(|last| shown.outcome.is_behind(&last.outcome));
        let repeats = self.session.search_settings().time.is_none();
        self.notify(SearchEnd { outcome: &shown.outcome, repeats, was_stopped, is_a_loss }.notice());
        if is_a_loss {
            self.session.document.edit("the new result", |content| content.result = Some(shown));
        } else {
            self.show_result(shown);
        }
    }

    /// `known` are results to start from.
    pub(super) fn compare(&mut self, index: usize, mut known: Vec<Outcome>) {
        let content = &self.session.document.content;
        let Some(scenario) = self.session.scenario(index) else { return };
        if let Some(shown) = &content.result
            && shown.outcome.repairs.is_none()
        {
            known.push((*shown.outcome).clone());
        }
        let pairing = Pairing { plant: content.plant.clone(), scenario: scenario.plant, index, known };
        let settings = self.session.search_settings();
        self.start(Kind::Compare, move |reporter| searches::compare(reporter, &pairing, settings));
    }

    pub(super) fn advise(&mut self, margin: u32) {
        let content = self.session.document.content.clone();
        let settings = self.session.search_settings();
        if self.session.job.is_none() {
            self.pages.advice.forget();
        }
        self.start(Kind::Advise, move |reporter| searches::advise(reporter, &content, margin, settings));
    }

    /// Events of a job that belonged to a plant since closed are dropped, except that a panic is always shown.
    pub(super) fn on_job(&mut self, id: u64, event: JobEvent) {
        if let JobEvent::Panicked(text) = &event {
            self.queue_dialog(Dialog::internal_error(text.clone()));
        }
        let Some(job) = self.session.job.as_mut().filter(|job| job.id == id) else { return };
        let (kind, was_stopped) = (job.kind, job.stop.is_requested());
        let is_last = event.is_last();
        match event {
            JobEvent::Started(problem, algorithm) => self.begin_trace(kind, problem, algorithm),
            JobEvent::Progress(progress) => {
                job.done = progress.done;
                if let Some(trace) = self.session.traces.last_mut() {
                    trace.record(Some(progress.iteration), progress.seconds, progress.front);
                }
            }
            JobEvent::Advanced(done) => job.done = done.max(job.done),
            JobEvent::FoundFirst(shown) => self.show_result(shown),
            JobEvent::FreedPins { before, after, text } if *before == self.session.document.content.plant => {
                self.session.document.edit("freeing a pin", |content| content.plant = after.plant.clone());
                self.queue_dialog(Dialog::report("A pin has given way", vec![text]));
            }
            JobEvent::FreedPins { .. } => {}
            JobEvent::Found(shown) => self.on_found(shown, kind, was_stopped),
            JobEvent::Compared(comparison) => self.pages.what_if.remember(*comparison),
            JobEvent::AdvisedSoFar(advice) | JobEvent::Advised(advice) => self.pages.advice.remember(*advice),
            JobEvent::Quoted(quote) => self.on_quote(Answer::Given(quote)),
            JobEvent::Blocked(Blocked { findings, .. }) if kind == Kind::Promise => {
                self.on_quote(Answer::Refused(findings.errors().map(|finding| finding.sentence()).collect()))
            }
            JobEvent::Blocked(Blocked { findings, scenario }) => {
                self.open_dialog(Dialog::Blocked { findings, scenario })
            }
            JobEvent::Panicked(_) => {}
        }
        if is_last {
            self.session.job = None;
        }
    }

    fn begin_trace(&mut self, kind: Kind, problem: Arc<Problem>, algorithm: Algorithm) {
        self.runs += 1;
        let noun = if kind == Kind::Repair { "Update" } else { "Run" };
        let name = format!("{noun} {}: {}", self.runs, algorithm.label());
        let traces = &mut self.session.traces;
        traces.drain(..traces.len().saturating_sub(KEPT_RUNS - 1));
        traces.push(Trace { name, problem, history: Vec::new(), front: Vec::new(), overlaid: false });
        if kind == Kind::Plan {
            self.session.page = Page::Schedule;
        }
    }

    fn show_result(&mut self, shown: Shown) {
        self.session.document.replace_result("new result", shown);
    }
}
