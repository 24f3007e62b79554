//! The searches, behind one entrance: [`run`].

mod archive;
mod budget;
pub(crate) mod calm;
mod cooling;
pub(crate) mod dispatch;
mod gaps;
mod insertion;
mod lot_numbers;
mod mover;
mod paper;
pub(crate) mod pareto;
pub(crate) mod plan;
mod plus;
pub(crate) mod random;
pub(crate) mod squeeze;
mod steady;
pub(crate) mod tidy;
pub(crate) mod timer;
pub(crate) mod warm;

#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use rayon::prelude::*;

pub(crate) use archive::capacity as most_schedules;
pub use budget::Stop;
pub(crate) use budget::{Effort, Relay};
pub(crate) use paper::params::Rates;

use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use archive::Archive;
use budget::Budget;
use plan::Plan;
use timer::{Failure, Timer};

/// A search method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The wild horse herd, with annealing on soft paths and other local searches.
    #[default]
    IwhoPlus,
    /// The improved wild horse optimiser as Peng and Zheng published it.
    Iwho,
    /// NSGA-II on the same encoding and operators, as a baseline.
    Nsga2,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 3] = [Self::IwhoPlus, Self::Iwho, Self::Nsga2];

    /// Its name on the command line and in files.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::IwhoPlus => "iwho-plus",
            Self::Iwho => "iwho",
            Self::Nsga2 => "nsga2",
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::IwhoPlus => "IWHO+",
            Self::Iwho => "IWHO",
            Self::Nsga2 => "NSGA-II",
        }
    }

    pub(crate) fn default_population(self) -> usize {
        if self == Self::IwhoPlus { plus::PARAMS.population } else { paper::params::PARAMS.population }
    }
}

/// What a search spends its time on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Goal {
    /// The whole trade-off between the objectives.
    #[default]
    Front,
    /// The soonest finish alone.
    Makespan,
    /// The least weighted lateness alone. Where nothing is due, it is the soonest finish.
    Lateness,
    /// The least sum of the late orders' weights, and then the least lateness.
    LateOrders,
}

impl Goal {
    /// Where nothing is due, any single goal is the soonest finish.
    pub(crate) fn for_problem(self, problem: &Problem) -> Self {
        if problem.has_due_dates || self == Self::Front { self } else { Self::Makespan }
    }

    /// Whether a schedule leaves no reason to keep the `other`. The late orders are no objective of a front, so where
    /// they are the goal, it holds only schedules with the fewest.
    #[inline]
    pub(crate) fn prefers(self, score: &Score, other: &Score) -> bool {
        if self == Self::LateOrders && score.violation == other.violation && score.late_weight != other.late_weight {
            return score.late_weight < other.late_weight;
        }
        score.covers(other)
    }
}

pub(crate) const POPULATIONS: std::ops::RangeInclusive<usize> = 4..=2_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub algorithm: Algorithm,
    pub goal: Goal,
    /// With neither limit set, the algorithm's default applies.
    pub time: Option<Duration>,
    pub iterations: Option<u64>,
    pub population: Option<usize>,
    pub seed: u64,
    /// `None` is one per core.
    pub threads: Option<usize>,
    pub rates: Rates,
    /// Makes `iwho-plus` look only for a soon finish with little lateness, which is what advice compares.
    pub delivery_only: bool,
    /// Makes `iwho-plus` begin with founders even if it has warm plans, which it then only has to beat.
    pub starts_anew: bool,
}

/// A search ends at whichever comes first.
pub(crate) struct Limits {
    pub time: Option<Duration>,
    pub iterations: Option<u64>,
}

impl Limits {
    /// About how long the search takes.
    pub fn seconds(&self) -> f64 {
        const AN_ITERATION: f64 = 0.05;
        let by_count = self.iterations.map_or(f64::MAX, |count| count as f64 * AN_ITERATION);
        self.time.map_or(by_count, |time| by_count.min(time.as_secs_f64()))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            goal: Goal::default(),
            time: None,
            iterations: None,
            population: None,
            seed: 1,
            threads: None,
            rates: Rates::default(),
            delivery_only: false,
            starts_anew: false,
        }
    }
}

impl Settings {
    /// Whether it is `iwho-plus` with only a time limit, which differs from run to run.
    pub fn is_by_clock(&self) -> bool {
        self.algorithm == Algorithm::IwhoPlus && self.iterations.is_none()
    }

    /// The limits, with the defaults filled in.
    pub fn limits(&self) -> Limits {
        if self.time.is_some() || self.iterations.is_some() {
            Limits { time: self.time, iterations: self.iterations }
        } else if self.algorithm == Algorithm::IwhoPlus {
            Limits { time: Some(plus::PARAMS.time), iterations: None }
        } else {
            Limits { time: None, iterations: Some(paper::params::PARAMS.iterations) }
        }
    }
}

/// Where a search stands, reported after each iteration.
#[derive(Clone, Debug)]
pub(crate) struct Progress {
    pub iteration: u64,
    pub seconds: f64,
    /// From 0 to 1.
    pub done: f64,
    /// Empty until a valid schedule is found.
    pub front: Vec<Score>,
}

/// What the algorithms share: the task, the archive and the way out to the caller.
struct Run<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    budget: Budget,
    archive: Archive,
    iteration: u64,
    report: &'a mut Report<'a>,
}

/// Is told where a search stands, and may look at its plans.
type Report<'a> = dyn FnMut(Progress, &Archive) + Send + 'a;

impl Run<'_> {
    fn population(&self) -> usize {
        let size = self.settings.population.unwrap_or(self.settings.algorithm.default_population());
        size.clamp(*POPULATIONS.start(), *POPULATIONS.end())
    }

    /// Reports, and says whether to do another iteration.
    fn proceed(&mut self) -> bool {
        self.archive.thin(archive::working_capacity(self.problem));
        let mut front = self.archive.scores();
        front.retain(|score| score.violation == 0);
        let bound = &self.problem.bounds().score;
        let is_optimal = |score: &Score| match self.settings.goal {
            Goal::Makespan => score[Objective::Makespan] <= bound[Objective::Makespan],
            Goal::Lateness => score[Objective::Lateness] <= bound[Objective::Lateness],
            Goal::LateOrders => score.late_weight == 0,
            Goal::Front => score.covers(bound),
        };
        let finished =
            front.iter().any(is_optimal) || self.budget.is_spent(self.iteration) || self.problem.open.is_empty();
        let seconds = self.budget.started.elapsed().as_secs_f64();
        let done = self.budget.progress(self.iteration);
        (self.report)(Progress { iteration: self.iteration, seconds, done, front }, &self.archive);
        self.iteration += 1;
        !finished
    }
}

/// Searches from the `warm` plans, if any, and returns the front by rising makespan.
///
/// Fails if even the best attempt could not keep the pins and calendars.
pub(crate) fn run(
    problem: &Problem,
    settings: &Settings,
    warm: &[Plan],
    stop: &Stop,
    report: &mut (dyn FnMut(Progress) + Send),
) -> Result<Vec<Schedule>, Failure> {
    let settings = &Settings { goal: settings.goal.for_problem(problem), ..settings.clone() };
    let Limits { time, iterations } = settings.limits();
    let budget = Budget { started: Instant::now(), time, iterations, stop: stop.clone() };
    let search = || match problem.has_spread() {
        true => steady::search(problem, settings, &budget, warm, report),
        false => {
            let archive = find_plans(problem, settings, budget.clone(), warm, &mut |progress, _| report(progress));
            schedules_of(problem, archive, archive::capacity(problem))
        }
    };
    on_threads(settings.threads, search)
}

/// Does `work` on a pool of its own. `None` is one thread per core.
fn on_threads<T: Send>(threads: Option<usize>, work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

/// Runs the settings' algorithm, which takes the problem's times as exact.
fn find_plans(problem: &Problem, settings: &Settings, budget: Budget, warm: &[Plan], report: &mut Report) -> Archive {
    let mut run = Run { problem, settings, budget, archive: Archive::new(settings.goal), iteration: 0, report };
    let mut timer = Timer::new(problem);
    for plan in warm {
        run.archive.offer(timer.score(plan), plan);
    }
    match settings.algorithm {
        Algorithm::IwhoPlus => plus::search(&mut run),
        Algorithm::Iwho => paper::iwho::search(&mut run),
        Algorithm::Nsga2 => paper::nsga2::search(&mut run),
    }
    run.archive
}

/// At most `capacity` of them, by rising makespan.
fn schedules_of(problem: &Problem, mut archive: Archive, capacity: usize) -> Result<Vec<Schedule>, Failure> {
    archive.thin(capacity);
    archive.members.sort_by_key(|member| member.score);
    let schedule = |member: &archive::Member| lot_numbers::schedule(&mut Timer::new(problem), &member.plan, &[]);
    // Gathered first, so that of several failures it is always the same that is told.
    let schedules: Vec<_> = archive.members.par_iter().map(schedule).collect();
    schedules.into_iter().collect()
}
