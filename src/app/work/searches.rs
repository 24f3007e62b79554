//! The one long search that may be running: a plan, a replan, a comparison or advice.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::tasks::{Post, internal_error};
use crate::app::App;
use crate::app::dialogs::Dialog;
use crate::app::state::command::Page;
use crate::app::state::document::Shown;
use crate::app::state::message::Message;
use crate::outcome::{self, Outcome, carry};
use crate::plant::Plant;
use crate::plant::finding::Findings;
use crate::plant::names::counted;
use crate::problem::{Problem, Score, compile};
use crate::schedule::pick::ideal;
use crate::search::{Algorithm, Progress, Settings, Stop};
use crate::whatif::advice::{self, Advice};
use crate::whatif::compare::{Comparison, compare};
use crate::whatif::history::Report;
use crate::whatif::replan;

/// A replan shows a first repair after this long, and then goes on.
const FIRST_REPAIR: Duration = Duration::from_millis(300);
const KEPT_RUNS: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Effort {
    Quick,
    #[default]
    Normal,
    Thorough,
}

impl Effort {
    pub const ALL: [(Self, &str); 3] = [(Self::Quick, "Quick"), (Self::Normal, "Normal"), (Self::Thorough, "Thorough")];

    pub fn seconds(self) -> u64 {
        [2, 10, 60][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Plan,
    Replan,
    Compare,
    Advise,
}

pub(crate) struct Job {
    id: u64,
    pub kind: Kind,
    pub stop: Stop,
    pub done: f64,
}

/// How one run went, for the plots.
#[derive(Clone)]
pub(crate) struct Trace {
    pub name: String,
    pub problem: Arc<Problem>,
    /// Iteration, seconds, and the best value of each objective by then.
    pub history: Vec<(u64, f64, Score)>,
    pub front: Vec<Score>,
    pub overlaid: bool,
}

pub(crate) enum JobEvent {
    Started(Arc<Problem>, Algorithm),
    Progress(Progress),
    Done(f64),
    /// A result, and whether it is the last.
    Found(Box<Outcome>, bool),
    Compared(Box<Comparison>),
    Advised(Box<Advice>),
    /// The findings, and the scenario that they are about, if any.
    Refused(Findings, Option<usize>),
    Panicked(String),
}

/// A running job's way back to the window.
pub(crate) struct Reporter<'a> {
    post: &'a Post,
    id: u64,
    stop: Stop,
}

type Ending = Result<JobEvent, (Findings, Option<usize>)>;

fn about_plant(findings: Findings) -> (Findings, Option<usize>) {
    (findings, None)
}

fn problem_of(plant: &Plant) -> Result<Arc<Problem>, Findings> {
    let compiled = compile(plant);
    compiled.problem.ok_or(compiled.findings)
}

impl Reporter<'_> {
    fn send(&self, event: JobEvent) {
        self.post.send(Message::Job(self.id, event));
    }

    /// Lets through about twenty reports a second, which is all that a plot can show.
    fn paced<T>(&self, event: fn(T) -> JobEvent) -> impl FnMut(T) + Send {
        let mut last: Option<Instant> = None;
        move |value| {
            if last.is_none_or(|last| last.elapsed() >= Duration::from_millis(45)) {
                last = Some(Instant::now());
                self.send(event(value));
            }
        }
    }
}

impl App {
    /// The paper's algorithms run by iterations, and so does `iwho-plus` if asked to.
    pub(crate) fn settings(&self) -> Settings {
        let by_clock = self.advanced.algorithm == Algorithm::IwhoPlus && self.advanced.iterations.is_none();
        Settings {
            time: by_clock.then(|| Duration::from_secs(self.preferences.effort.seconds())),
            ..self.advanced.clone()
        }
    }

    pub(crate) fn start(&mut self, kind: Kind, work: impl FnOnce(&Reporter) -> Ending + Send + 'static) {
        if self.job.is_some() {
            return self.apply(Message::refused("Another search is running. Stop it first."));
        }
        self.jobs_started += 1;
        let (id, stop) = (self.jobs_started, Stop::new());
        self.job = Some(Job { id, kind, stop: stop.clone(), done: 0.0 });
        let work = move |post: &Post| {
            let reporter = Reporter { post, id, stop };
            reporter.send(work(&reporter).unwrap_or_else(|(findings, scenario)| JobEvent::Refused(findings, scenario)));
        };
        self.tasks.spawn_guarded(None, work, move |text| Message::Job(id, JobEvent::Panicked(text)));
    }

    /// With `warm`, it starts from the schedule in view.
    pub(crate) fn run(&mut self, warm: bool) {
        let (plant, settings) = (self.document.content.plant.clone(), self.settings());
        let (known, from) = (self.checks.problem(&plant), self.document.content.result.clone().filter(|_| warm));
        self.start(Kind::Plan, move |reporter| {
            let problem = known.map_or_else(|| problem_of(&plant), Ok).map_err(about_plant)?;
            problem.bounds();
            reporter.send(JobEvent::Started(problem.clone(), settings.algorithm));
            let warm: Vec<_> =
                from.iter().map(|shown| carry(shown.schedule(), &shown.outcome.problem, &problem)).collect();
            let outcome =
                outcome::solve(&problem, &settings, &warm, &reporter.stop, &mut reporter.paced(JobEvent::Progress));
            Ok(JobEvent::Found(Box::new(outcome.map_err(about_plant)?.with_reference()), true))
        });
    }

    pub(crate) fn replan(&mut self, report: Report) {
        let (plant, settings) = (self.document.content.plant.clone(), self.settings());
        let Some(published) = self.document.content.published.clone() else { return };
        self.start(Kind::Replan, move |reporter| {
            let situation = replan::prepare(&published, &plant, &report).map_err(about_plant)?;
            if !situation.remarks.is_empty() {
                reporter.post.send(Message::failed("Check what counts as finished", situation.remarks.clone()));
            }
            situation.problem.bounds();
            reporter.send(JobEvent::Started(situation.problem.clone(), settings.algorithm));
            let hasty =
                Settings { time: Some(FIRST_REPAIR), iterations: settings.iterations.map(|_| 1), ..settings.clone() };
            let first = replan::repair(&situation, &hasty, &reporter.stop, &mut |_| {}).ok();
            first.iter().for_each(|first| reporter.send(JobEvent::Found(Box::new(first.clone()), false)));
            let mut outcome =
                replan::repair(&situation, &settings, &reporter.stop, &mut reporter.paced(JobEvent::Progress))
                    .map_err(about_plant)?;
            first.iter().flat_map(|first| &first.front).for_each(|schedule| outcome.absorb((**schedule).clone()));
            Ok(JobEvent::Found(Box::new(outcome), true))
        });
    }

    /// `known` holds the schedules behind a piece of advice, if the scenario comes from one.
    pub(crate) fn compare(&mut self, index: usize, mut known: Vec<Outcome>) {
        let (content, settings) =
            (self.document.content.clone(), Settings { algorithm: Algorithm::IwhoPlus, ..self.settings() });
        let Some(scenario) = content.scenarios.get(index) else { return };
        // Comparing again measures the same thing as before.
        let is_advice = !known.is_empty() || self.whatif.comparison(scenario).is_some_and(|last| last.is_by_delivery);
        let scenario = scenario.plant.clone();
        known.extend(
            content.result.iter().filter(|shown| shown.outcome.past.is_none()).map(|shown| (*shown.outcome).clone()),
        );
        self.start(Kind::Compare, move |reporter| {
            let about_scenario = |findings| (findings, Some(index));
            let problems =
                [problem_of(&content.plant).map_err(about_plant)?, problem_of(&scenario).map_err(about_scenario)?];
            let comparison =
                compare(problems.each_ref(), &settings, &known, &reporter.stop, &mut reporter.paced(JobEvent::Done));
            let comparison = comparison.map_err(about_scenario)?;
            Ok(JobEvent::Compared(Box::new(if is_advice { comparison.by_delivery() } else { comparison })))
        });
    }

    pub(crate) fn advise(&mut self, margin: u32) {
        let (content, settings) = (self.document.content.clone(), self.settings());
        // Advice makes many searches, so it gets more time than one; the normal effort gives the usual budget.
        let time = settings
            .time
            .map(|time| time.mul_f64(advice::DEFAULT_TIME.as_secs_f64() / Effort::Normal.seconds() as f64));
        let settings = Settings {
            time,
            iterations: settings.iterations.filter(|_| settings.algorithm == Algorithm::IwhoPlus),
            algorithm: Algorithm::IwhoPlus,
            ..settings
        };
        self.start(Kind::Advise, move |reporter| {
            let (problem, known) = (
                problem_of(&content.plant).map_err(about_plant)?,
                content.result.as_ref().map(|shown| &*shown.outcome),
            );
            let advice = advice::advise(&problem, &settings, margin, known, &reporter.stop, &|done| {
                reporter.send(JobEvent::Done(done))
            });
            Ok(JobEvent::Advised(Box::new(advice.map_err(about_plant)?)))
        });
    }

    /// Events of a job that belonged to a plant since closed are dropped.
    pub(crate) fn on_job(&mut self, id: u64, event: JobEvent) {
        let Some(job) = self.job.as_mut().filter(|job| job.id == id) else { return };
        let kind = job.kind;
        match event {
            JobEvent::Started(problem, algorithm) => {
                self.runs += 1;
                let name = format!(
                    "{} {}: {}",
                    if kind == Kind::Replan { "Replan" } else { "Run" },
                    self.runs,
                    algorithm.label()
                );
                self.traces.drain(..self.traces.len().saturating_sub(KEPT_RUNS - 1));
                self.traces.push(Trace { name, problem, history: Vec::new(), front: Vec::new(), overlaid: false });
                if kind == Kind::Plan && self.page != Page::Schedule {
                    self.page = Page::Results;
                }
                return;
            }
            JobEvent::Progress(progress) => {
                job.done = progress.done;
                return self.trace(Some(progress.iteration), progress.seconds, progress.front);
            }
            JobEvent::Done(done) => return job.done = done.max(job.done),
            JobEvent::Found(outcome, false) => return self.show_result(*outcome),
            JobEvent::Found(outcome, true) => {
                self.trace(None, outcome.seconds, outcome.scores());
                self.apply(Message::done(format!(
                    "Found {} in {:.1} s.",
                    counted(outcome.front.len(), "schedule"),
                    outcome.seconds
                )));
                self.show_result(*outcome);
            }
            JobEvent::Compared(comparison) => self.whatif.remember(*comparison),
            JobEvent::Advised(advice) => self.advice.show_advice(*advice),
            JobEvent::Refused(findings, scenario) => self.dialog = Some(Dialog::Blocked { findings, scenario }),
            JobEvent::Panicked(text) => self.apply(internal_error(text)),
        }
        self.job = None;
    }

    fn trace(&mut self, iteration: Option<u64>, seconds: f64, front: Vec<Score>) {
        let Some(trace) = self.traces.last_mut().filter(|_| !front.is_empty()) else { return };
        let iteration = iteration.unwrap_or_else(|| trace.history.last().map_or(0, |last| last.0 + 1));
        trace.history.push((iteration, seconds, ideal(&front)));
        trace.front = front;
    }

    /// Work done by hand is not lost to a new result: replacing it can be undone.
    fn show_result(&mut self, outcome: Outcome) {
        let shown = Some(Shown::new(outcome));
        match self.document.content.result.as_ref().is_some_and(|old| old.adjusted.is_some()) {
            true => self.document.edit("new result", |content| content.result = shown),
            false => self.document.content.result = shown,
        }
    }
}
