//! The library's surface: read a plant, check it, solve it, export a schedule.

use std::path::Path;
use std::time::Duration;

use crate::export::pdf::pack::{self, Contents};
use crate::export::{json, table};
use crate::files::{self, Hints, atomic};
use crate::outcome::{self, Outcome, Request};
use crate::plant::finding::{Findings, Severity};
use crate::problem::{Crew, Problem, compile};
use crate::search::Settings;
use crate::{Algorithm, Goal, Objective, Paper, Pick, Plant, Separator, Stop};

/// Why something could not be read, solved or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", messages.join("\n"))]
pub struct Error {
    messages: Vec<String>,
}

impl Error {
    /// One message for each fault, naming its place and its cause. The wording may change between releases.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }

    fn one(message: String) -> Self {
        Self { messages: vec![message] }
    }

    fn of(findings: &Findings) -> Self {
        let mut messages = Vec::new();
        for finding in findings.errors() {
            let row = finding.place.row.map_or(String::new(), |row| format!(", row {}", row + 1));
            messages.push(format!("{}{row}: {}", finding.place.table.name(), finding.sentence()));
        }
        Self { messages }
    }
}

/// Reads a `.ron` plant file, a folder of CSV tables, a workbook or a benchmark file.
///
/// A job list is read too if it has no dates and leaves nothing to ask. `tarpan convert` turns any other into a plant.
///
/// # Errors
///
/// If the input cannot be read, or a cell is wrong or could be read two ways.
pub fn read(path: impl AsRef<Path>) -> Result<Plant, Error> {
    let reading = files::read(path.as_ref(), Hints::default()).map_err(|messages| Error { messages })?;
    let (_, findings) = crate::plant::shop::Shop::read(reading.plant());
    let notes = reading.notes.iter().filter(|note| note.severity == Severity::Error).map(|note| note.text.clone());
    let doubts = reading.doubts.iter().map(|(_, example)| example.clone());
    let messages: Vec<String> =
        notes.chain(doubts).chain(findings.errors().map(|finding| reading.describe(finding))).collect();
    if messages.is_empty() { Ok(reading.saved.plant) } else { Err(Error { messages }) }
}

/// Checks that a plant can be scheduled, and returns the warnings about it.
///
/// # Errors
///
/// With every reason why it cannot, such as a process that nobody can do.
pub fn check(plant: &Plant) -> Result<Vec<String>, Error> {
    let findings = compile(plant).findings;
    if findings.has_errors() {
        Err(Error::of(&findings))
    } else {
        Ok(findings.0.iter().map(|finding| finding.sentence()).collect())
    }
}

/// How to search. The default is `iwho-plus` for ten seconds on all cores, with seed 1.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    settings: Settings,
    stop: Stop,
}

impl Options {
    /// The search method.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.settings.algorithm = algorithm;
        self
    }

    /// What the search spends its time on.
    pub fn goal(mut self, goal: Goal) -> Self {
        self.settings.goal = goal;
        self
    }

    /// Ends the search after this long.
    pub fn time(mut self, time: Duration) -> Self {
        self.settings.time = Some(time);
        self
    }

    /// Ends the search after this many iterations. With the same seed it then gives the same front on any
    /// number of threads.
    pub fn iterations(mut self, iterations: u64) -> Self {
        self.settings.iterations = Some(iterations);
        self
    }

    /// The seed of all random choices.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// The number of threads; 0 is one per core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = Some(threads);
        self
    }

    /// A handle that ends the search early.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.stop = stop;
        self
    }
}

/// Finds schedules of which none is better than another in every objective.
///
/// # Errors
///
/// If [`check`] fails, or no schedule was found that keeps the pins.
pub fn solve(plant: &Plant, options: &Options) -> Result<Front, Error> {
    let compiled = compile(plant);
    let problem = compiled.problem.ok_or_else(|| Error::of(&compiled.findings))?;
    let request =
        Request { settings: &options.settings, stop: &options.stop, last: None, choose: None, report: &mut |_| {} };
    let outcome = outcome::plan(&problem, None, request).map_err(|findings| Error::of(&findings))?.outcome;
    Ok(Front { outcome })
}

/// The schedules that a search found; there is at least one.
#[derive(Clone, Debug)]
pub struct Front {
    outcome: Outcome,
}

impl Front {
    /// All of them, by rising makespan.
    pub fn schedules(&self) -> impl ExactSizeIterator<Item = Schedule<'_>> {
        self.outcome.front.iter().map(|schedule| Schedule { problem: &self.outcome.problem, schedule })
    }

    /// The one that a rule chooses. It has been tidied.
    pub fn pick(&self, pick: Pick) -> Schedule<'_> {
        Schedule { problem: &self.outcome.problem, schedule: &self.outcome.front[self.outcome.choose(pick)] }
    }

    /// The orders that are on hold and in no schedule: each one's name, and the reason.
    pub fn held(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.outcome.problem.held.iter().map(|order| (order.name.as_str(), order.reason.as_str()))
    }

    /// A value, in minutes, that no schedule can beat.
    pub fn lower_bound(&self, objective: Objective) -> f64 {
        let problem = &self.outcome.problem;
        objective.in_units(problem.reported(problem.bounds().score)[objective])
    }

    /// As `tarpan solve --json` prints it.
    pub fn to_json(&self) -> String {
        json::front(&self.outcome, self.outcome.usual_pick())
    }
}

/// One schedule of a [`Front`].
#[derive(Clone, Copy, Debug)]
pub struct Schedule<'a> {
    problem: &'a Problem,
    schedule: &'a crate::schedule::Schedule,
}

/// One step of one order, or of one of its lots, placed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Operation<'a> {
    /// The order's name.
    pub order: &'a str,
    /// The step's number in the route.
    pub step: u32,
    /// `None` for bench work.
    pub machine: Option<&'a str>,
    /// `None` for an automatic process. If the operation is handed over, the first.
    pub worker: Option<&'a str>,
    /// In minutes from the plan's start.
    pub start: f64,
    /// In minutes from the plan's start.
    pub end: f64,
    /// From 1; `None` unless the order is made in lots.
    pub lot: Option<u32>,
    people: People<'a>,
}

/// One worker's turn at an operation that is handed over.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stint<'a> {
    /// The worker's name.
    pub worker: &'a str,
    /// In minutes from the plan's start.
    pub start: f64,
    /// In minutes from the plan's start.
    pub end: f64,
}

impl<'a> Operation<'a> {
    /// The names of those who help its worker.
    pub fn helpers(self) -> Vec<&'a str> {
        self.people.helpers()
    }

    /// Everyone who works on it, in turn. Empty unless it is handed over.
    pub fn stints(self) -> Vec<Stint<'a>> {
        self.people.stints()
    }
}

/// An operation's crew. It is shown and compared by name, like the rest of the operation.
#[derive(Clone, Copy)]
struct People<'a> {
    problem: &'a Problem,
    crew: &'a Crew,
}

impl<'a> People<'a> {
    fn helpers(self) -> Vec<&'a str> {
        self.crew.helpers.iter().filter_map(|&helper| self.problem.name_of(helper)).collect()
    }

    fn stints(self) -> Vec<Stint<'a>> {
        let minutes = |time| self.problem.clock.since_start(time) as f64 / 60.0;
        let named = |stint: &crate::problem::Stint| Stint {
            worker: &self.problem.resources[stint.worker].name,
            start: minutes(stint.start),
            end: minutes(stint.end),
        };
        self.crew.stints.iter().map(named).collect()
    }
}

impl std::fmt::Debug for People<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("People").field("helpers", &self.helpers()).field("stints", &self.stints()).finish()
    }
}

impl PartialEq for People<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.helpers() == other.helpers() && self.stints() == other.stints()
    }
}

impl<'a> Schedule<'a> {
    /// An objective's value in minutes; 0 for one that does not apply.
    pub fn value(self, objective: Objective) -> f64 {
        objective.in_units(self.problem.reported(self.schedule.score)[objective])
    }

    /// The operations by start.
    pub fn operations(self) -> impl ExactSizeIterator<Item = Operation<'a>> {
        self.schedule.sequence.iter().map(move |&op| {
            let placed = &self.schedule.placements[op];
            Operation {
                lot: self.problem.labels[op].lot,
                people: People { problem: self.problem, crew: &placed.crew },
                order: &self.problem.order_of(op).name,
                step: self.problem.labels[op].step,
                machine: self.problem.name_of(placed.pair.machine),
                worker: self.problem.name_of(placed.pair.worker),
                start: self.problem.clock.since_start(placed.times.start) as f64 / 60.0,
                end: self.problem.clock.since_start(placed.times.end) as f64 / 60.0,
            }
        })
    }

    /// Writes one row per operation.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An old file is then unchanged.
    pub fn write_csv(self, path: impl AsRef<Path>, separator: Separator) -> Result<(), Error> {
        atomic::write(path.as_ref(), &table::csv(self.problem, self.schedule, separator)).map_err(Error::one)
    }

    /// Writes a workbook of operations and orders.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An old file is then unchanged.
    pub fn write_xlsx(self, path: impl AsRef<Path>) -> Result<(), Error> {
        let bytes = table::workbook(self.problem, self.schedule).map_err(Error::one)?;
        atomic::write(path.as_ref(), &bytes).map_err(Error::one)
    }

    /// Writes the daily pack, and returns warnings, such as of characters that no font has.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An old file is then unchanged.
    pub fn write_pdf(self, path: impl AsRef<Path>, paper: Paper) -> Result<Vec<String>, Error> {
        let name = match self.problem.plant.name() {
            "" => "Schedule",
            name => name,
        };
        let printed = pack::print(self.problem, self.schedule, name, &Contents { paper, ..Contents::default() })
            .map_err(Error::one)?;
        atomic::write(path.as_ref(), &printed.bytes).map_err(Error::one)?;
        Ok(printed.warning.into_iter().collect())
    }
}
