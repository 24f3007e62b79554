//! What each kind of job does on its thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::tasks::{Post, Tasks};

use crate::app::state::document::{Content, Shown};
use crate::app::state::job::{Blocked, Job, JobEvent};
use crate::app::state::message::Message;
use crate::app::state::preferences::Effort;
use crate::files::saved::Published;
use crate::outcome::{self, Chooser, Outcome, Picked, carry};
use crate::plant::Plant;
use crate::plant::finding::Findings;
use crate::problem::{Problem, Scope, compile};
use crate::search::{Algorithm, Goal, Progress, Settings, Stop};
use crate::today::quote::{Enquiry, quote};
use crate::today::repair::{self, Repaired, Sighting};
use crate::whatif::advice::{self, Request};
use crate::whatif::compare;

/// About twenty reports a second are all that a plot can show.
const BETWEEN_REPORTS: Duration = Duration::from_millis(45);

/// A job's last event, or why it cannot be done.
pub(crate) type Ending = Result<JobEvent, Blocked>;

/// A running job's way back to the window.
pub(crate) struct Reporter<'a> {
    post: &'a Post,
    id: u64,
    stop: Stop,
}

impl Reporter<'_> {
    fn send(&self, event: JobEvent) {
        self.post.send(Message::Job { id: self.id, event });
    }

    fn request<'a>(
        &'a self,
        settings: &'a Settings,
        last: Option<&'a Shown>,
        choose: &'a Chooser,
        report: &'a mut (dyn FnMut(Progress) + Send),
    ) -> outcome::Request<'a> {
        outcome::Request {
            settings,
            stop: &self.stop,
            last: last.map(|last| &*last.outcome),
            choose: Some(choose),
            report,
        }
    }

    /// Drops the reports that follow another too soon.
    fn paced<T>(&self, event: fn(T) -> JobEvent) -> impl FnMut(T) + Send {
        let mut last: Option<Instant> = None;
        move |value| {
            if last.is_none_or(|last| last.elapsed() >= BETWEEN_REPORTS) {
                last = Some(Instant::now());
                self.send(event(value));
            }
        }
    }
}

pub(crate) fn spawn(tasks: &mut Tasks, job: &Job, work: impl FnOnce(&Reporter) -> Ending + Send + 'static) {
    let id = job.id;
    let stop = job.stop.clone();
    let work = move |post: &Post| {
        let reporter = Reporter { post, id, stop };
        reporter.send(work(&reporter).unwrap_or_else(JobEvent::Blocked));
    };
    tasks.spawn_guarded(None, work, move |text| Message::Job { id, event: JobEvent::Panicked(text) });
}

fn about_plant(findings: Findings) -> Blocked {
    Blocked { findings, scenario: None }
}

fn problem_of(plant: &Plant) -> Result<Arc<Problem>, Findings> {
    compile(plant).or_findings()
}

/// Where a search for a plan starts from.
pub(crate) enum Start {
    /// The last result, if the plant is still the same. It is kept as far as it is not beaten.
    Anew(Option<Shown>),
    /// A schedule to improve.
    From(Shown),
}

/// `known` is the plant's problem if that is at hand.
pub(crate) fn plan(
    reporter: &Reporter,
    plant: &Plant,
    known: Option<Arc<Problem>>,
    start: Start,
    settings: &Settings,
) -> Ending {
    let problem = match known {
        Some(problem) => problem,
        None => problem_of(plant).map_err(about_plant)?,
    };
    problem.prepare_for_showing();
    reporter.send(JobEvent::Started(problem.clone(), settings.algorithm));
    let (from, last) = match start {
        Start::Anew(last) => (None, last),
        Start::From(shown) => (Some(carry(shown.schedule(), &shown.outcome.problem, &problem)), Some(shown)),
    };
    let choose = |outcome: &Outcome| Shown::pick_after(last.as_ref(), outcome);
    let report = &mut reporter.paced(JobEvent::Progress);
    let request = reporter.request(settings, last.as_ref(), &choose, report);
    let Picked { outcome, pick } = outcome::plan(&problem, from, request).map_err(about_plant)?;
    Ok(JobEvent::Found(Shown::at(outcome.with_reference(), pick)))
}

/// `last` is the last result, which is kept as far as it is not beaten if it repairs the same.
pub(crate) fn repair(
    reporter: &Reporter,
    published: Arc<Published>,
    plant: &Plant,
    last: Option<Shown>,
    settings: &Settings,
) -> Ending {
    let shown = |Repaired { picked: Picked { outcome, pick }, freed_pins }| {
        if let Some(text) = freed_pins {
            reporter.send(JobEvent::FreedPins {
                before: Box::new(plant.clone()),
                after: outcome.problem.clone(),
                text,
            });
        }
        Shown::at(outcome, pick)
    };
    let watcher = |sighting| match sighting {
        Sighting::Started(problem) => {
            problem.prepare_for_showing();
            reporter.send(JobEvent::Started(problem, settings.algorithm));
        }
        Sighting::First(first) => reporter.send(JobEvent::FoundFirst(shown(*first))),
    };
    let choose = |outcome: &Outcome| Shown::pick_after(last.as_ref(), outcome);
    let report = &mut reporter.paced(JobEvent::Progress);
    let request = reporter.request(settings, last.as_ref(), &choose, report);
    let repaired = repair::repair(plant, &published, Scope::Open, request, Some(&watcher));
    Ok(JobEvent::Found(shown(repaired.map_err(about_plant)?)))
}

/// The two plants of a comparison.
pub(crate) struct Pairing {
    pub plant: Plant,
    pub scenario: Plant,
    /// Which of the scenarios it is.
    pub index: usize,
    /// Results to start from.
    pub known: Vec<Outcome>,
}

pub(crate) fn compare(reporter: &Reporter, pairing: &Pairing, settings: Settings) -> Ending {
    let settings = Settings { algorithm: Algorithm::IwhoPlus, ..settings };
    let about_scenario = |findings| Blocked { findings, scenario: Some(pairing.index) };
    let as_it_is = problem_of(&pairing.plant).map_err(about_plant)?;
    let scenario = problem_of(&pairing.scenario).map_err(about_scenario)?;
    let mut report = reporter.paced(JobEvent::Advanced);
    let comparison = compare::compare([&as_it_is, &scenario], &settings, &pairing.known, &reporter.stop, &mut report)
        .map_err(about_scenario)?;
    Ok(JobEvent::Compared(Box::new(comparison)))
}

pub(crate) fn advise(reporter: &Reporter, content: &Content, margin: u32, settings: Settings) -> Ending {
    // Advice makes many searches, so it gets more time than one; the normal effort gives the usual budget.
    let stretch = advice::DEFAULT_TIME.as_secs_f64() / Effort::Normal.seconds() as f64;
    let settings = Settings {
        time: settings.time.map(|time| time.mul_f64(stretch)),
        iterations: if settings.algorithm == Algorithm::IwhoPlus { settings.iterations } else { None },
        algorithm: Algorithm::IwhoPlus,
        ..settings
    };
    let problem = problem_of(&content.plant).map_err(about_plant)?;
    let own = content.result.as_ref().map(Shown::case);
    let request = Request { problem: &problem, settings: &settings, margin, own: own.as_ref() };
    let report = |done| reporter.send(JobEvent::Advanced(done));
    let so_far = |advice| reporter.send(JobEvent::AdvisedSoFar(Box::new(advice)));
    let advice = advice::advise(&request, &reporter.stop, &report, &so_far).map_err(about_plant)?;
    Ok(JobEvent::Advised(Box::new(advice)))
}

/// The effort does not lengthen it, since a customer is waiting.
pub(crate) fn promise(reporter: &Reporter, enquiry: &Enquiry, settings: Settings) -> Ending {
    let iterations = settings.iterations.filter(|_| settings.algorithm == Algorithm::IwhoPlus);
    let quote = quote(enquiry, &Settings { time: None, iterations, goal: Goal::Front, ..settings }, &reporter.stop)
        .map_err(about_plant)?;
    Ok(JobEvent::Quoted(Box::new(quote)))
}
