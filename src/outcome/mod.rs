//! A finished search: the front, with the problem that it was made for.

mod again;
mod carrier;
mod failure;
mod planning;
mod tidying;
mod trend;

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use carrier::Carrier;
pub(crate) use carrier::carry;
pub(crate) use failure::explain;
pub(crate) use planning::{Chooser, Picked, Request, plan};
pub(crate) use tidying::Tidying;
use trend::Trend;

use crate::files::saved::{Published, SavedResult};
use crate::plant::finding::Findings;
use crate::plant::names::counted;
use crate::plant::record::Record;
use crate::problem::{Objective, OpId, Problem, Promise, Scope, Score, Team, compile_for};
use crate::schedule::Schedule;
use crate::schedule::pick::Pick;
use crate::search::plan::Plan;
use crate::search::timer::{Failure, Timer};
use crate::search::warm::Hint;
use crate::search::{self, Algorithm, Goal, Progress, Settings, Stop, dispatch, warm};

/// Where times vary, these picks go by what can be expected, and the others by what is printed.
const BY_EXPECTATION: [Pick; 3] = [Pick::Balanced, Pick::Least(Objective::Lateness), Pick::FewestLate];

/// A search with less than this, or fewer iterations, is tried again a few times if it cannot keep the pins.
const ENOUGH_FOR_PINS: Duration = Duration::from_secs(3);
const PIN_ITERATIONS: u64 = 10;
const PIN_ATTEMPTS: u32 = 3;

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub problem: Arc<Problem>,
    /// The published schedule that changes are counted against, if this is a repair.
    pub repairs: Option<Arc<Published>>,
    pub algorithm: Algorithm,
    /// The whole front, once it has been saved and opened.
    pub goal: Goal,
    pub seed: u64,
    pub seconds: f64,
    /// 0 once it has been saved and opened.
    pub iterations: u64,
    /// It was still gaining when its time ran out. False once it has been saved and opened.
    pub is_improving: bool,
    /// The best in each objective of the result that it built on. `None` once it has been saved and opened.
    pub best_before: Option<Score>,
    /// By rising makespan; never empty.
    pub front: Vec<Arc<Schedule>>,
    /// The best in each objective of the dispatch rules that stand in for planning by hand.
    pub by_hand: Option<Score>,
}

/// A bare search, as [`plan`], repairs, advice and studies make them.
pub(crate) fn solve(
    problem: &Arc<Problem>,
    settings: &Settings,
    warm: &[Plan],
    stop: &Stop,
    report: &mut (dyn FnMut(Progress) + Send),
) -> Result<Outcome, Findings> {
    let started = Instant::now();
    let (mut iterations, mut trend) = (0, Trend::default());
    let mut front = search::run(problem, settings, warm, stop, &mut |progress| {
        iterations = progress.iteration;
        trend.note(&progress);
        report(progress);
    });
    // Nobody is told to move a pin on the word of a short search.
    let is_short =
        settings.limits().iterations.map_or(started.elapsed() < ENOUGH_FOR_PINS, |count| count < PIN_ITERATIONS);
    for attempt in (1..=PIN_ATTEMPTS).filter(|_| is_short && settings.algorithm == Algorithm::IwhoPlus) {
        if matches!(front, Err(Failure::NoRoom(_))) && !stop.is_requested() {
            let time = settings.is_by_clock().then_some(ENOUGH_FOR_PINS / PIN_ATTEMPTS);
            let seed = settings.seed.wrapping_add(attempt.into());
            front = search::run(
                problem,
                &Settings { time, iterations: Some(PIN_ITERATIONS), seed, ..settings.clone() },
                warm,
                stop,
                &mut |_| {},
            );
        }
    }
    let front = front.map_err(|failure| explain(problem, &failure))?;
    Ok(Outcome {
        problem: problem.clone(),
        repairs: None,
        algorithm: settings.algorithm,
        goal: settings.goal,
        seed: settings.seed,
        seconds: started.elapsed().as_secs_f64(),
        iterations,
        is_improving: trend.is_improving(),
        best_before: None,
        front: front.into_iter().map(Arc::new).collect(),
        by_hand: None,
    })
}

/// A schedule of an older format, timed again by today's rules. Up to format 5, parts could leave for a vendor at night
/// and a late handover was timed to other seconds. A replan of format 1 or 2 could let work go on by a worker who had left.
fn timed_again(problem: &Problem, records: &[Record]) -> Option<Schedule> {
    let known = Promise::new(problem, records);
    let orphans: Vec<OpId> = problem.open.iter().copied().filter(|&op| known.of(op).is_none()).collect();
    let may_differ =
        problem.labels.iter().any(|label| label.vendor.is_some() || (label.is_begun && label.may_hand_over));
    if (orphans.is_empty() && !may_differ) || orphans.iter().any(|&op| !problem.labels[op].is_begun) {
        return None;
    }
    let mut hints: Vec<Hint> = orphans.into_iter().map(|op| Hint { op, pair: None, team: Team::default() }).collect();
    for op in records.iter().filter_map(|record| problem.op_of(record)) {
        hints.extend(known.of(op).map(|was| Hint { op, pair: was.pair, team: was.team }));
    }
    let plan = warm::plan(problem, hints);
    Timer::new(problem).schedule(&plan, |op| known.of(op).map_or(0, |was| was.start)).ok()
}

impl Outcome {
    /// One schedule that no search of now has made.
    pub fn of(problem: Arc<Problem>, schedule: Schedule) -> Self {
        let front = vec![Arc::new(schedule)];
        Self {
            problem,
            repairs: None,
            algorithm: Algorithm::default(),
            goal: Goal::Front,
            seed: 0,
            seconds: 0.0,
            iterations: 0,
            is_improving: false,
            best_before: None,
            front,
            by_hand: None,
        }
    }

    pub fn scores(&self) -> Vec<Score> {
        self.front.iter().map(|schedule| schedule.score).collect()
    }

    /// What picks go by.
    pub fn standings(&self) -> Vec<Score> {
        self.front.iter().map(|schedule| schedule.standing(&self.problem)).collect()
    }

    /// Its index in the front.
    pub fn choose(&self, pick: Pick) -> usize {
        let is_on_paper = self.problem.has_spread() && !BY_EXPECTATION.contains(&pick);
        pick.choose(&if is_on_paper { self.scores() } else { self.standings() }, self.problem.ops.len())
    }

    /// The index of the schedule that its goal asks for.
    pub fn usual_pick(&self) -> usize {
        self.choose(match self.goal.for_problem(&self.problem) {
            Goal::Front => Pick::Balanced,
            Goal::Makespan => Pick::Least(Objective::Makespan),
            Goal::Lateness => Pick::Least(Objective::Lateness),
            Goal::LateOrders => Pick::FewestLate,
        })
    }

    /// "48 schedules in 9.9 s and 315 iterations".
    pub fn in_words(&self) -> String {
        let [schedules, iterations] =
            [counted(self.front.len(), "schedule"), counted(self.iterations as usize, "iteration")];
        format!("{schedules} in {:.1} s and {iterations}", self.seconds)
    }

    /// Adds the comparison with planning by hand.
    pub fn with_reference(self) -> Self {
        Self { by_hand: dispatch::by_hand(&self.problem), ..self }
    }

    /// The whole front as starting points for another problem.
    pub fn carry_to(&self, problem: &Problem) -> Vec<Plan> {
        let carrier = Carrier::new(&self.problem, problem);
        self.front.par_iter().map(|schedule| carrier.carry(schedule)).collect()
    }

    /// Whether no schedule of the front is as good for the goal as one with this score.
    pub fn would_take(&self, score: &Score) -> bool {
        self.front.iter().all(|known| !self.goal.prefers(&known.score, score))
    }

    /// Takes a schedule into the front unless one there is as good for the goal.
    pub fn absorb(&mut self, schedule: Schedule) {
        if self.would_take(&schedule.score) {
            self.front.retain(|known| !self.goal.prefers(&schedule.score, &known.score));
            self.insert(schedule);
        }
    }

    /// Adds a schedule in its place, whatever the others are.
    pub fn insert(&mut self, schedule: Schedule) {
        self.front.insert(self.front.partition_point(|known| known.score < schedule.score), Arc::new(schedule));
    }

    /// The same schedules with only what is still to do, which is all that is ever saved or published. `None` if all of
    /// the work is finished.
    pub fn without_past(&self) -> Result<Option<Self>, Findings> {
        if self.problem.settled.is_empty() {
            return Ok(Some(self.clone()));
        } else if self.problem.labels.iter().all(|label| label.is_finished) {
            return Ok(None);
        }
        let published = self.repairs.as_ref().map(|published| published.on(&self.problem.clock));
        let problem = compile_for(&self.problem.plant, Scope::Open, published.as_deref()).or_findings()?;
        let mut front = Vec::new();
        for schedule in &self.front {
            let open = Schedule::from_open_records(&problem, &schedule.records(&self.problem));
            front.push(Arc::new(open.map_err(|rule| explain(&problem, &Failure::Rejected(rule)))?));
        }
        Ok(Some(Self { problem, front, ..self.clone() }))
    }

    pub fn publish(&self, schedule: &Schedule) -> Published {
        Published { plant: self.problem.plant.clone(), records: schedule.records(&self.problem) }
    }

    pub fn to_saved(&self, pick: usize, adjusted: Option<&Schedule>) -> SavedResult {
        let tidied = |(index, schedule): (usize, &Arc<Schedule>)| Some((index, schedule.before_tidying?.values));
        SavedResult {
            plant: self.problem.plant.clone(),
            algorithm: self.algorithm.key().to_owned(),
            seed: self.seed,
            seconds: (self.seconds * 1e3).round() / 1e3,
            repairs: self.repairs.as_deref().cloned(),
            front: self.front.iter().map(|schedule| schedule.records(&self.problem)).collect(),
            tidied: self.front.iter().enumerate().filter_map(tidied).collect(),
            pick,
            adjusted: adjusted.map(|schedule| schedule.records(&self.problem)),
        }
    }

    /// The outcome and its adjusted pick, or why the saved result does not fit its own plant.
    pub fn from_saved(saved: &SavedResult) -> Result<(Self, Option<Schedule>), String> {
        let repairs = saved.repairs.clone().map(Arc::new);
        let published = repairs.as_ref().map(|published| published.on(&saved.plant.clock()));
        let compiled = compile_for(&saved.plant, Scope::Open, published.as_deref());
        let first_error =
            || compiled.findings.errors().next().map(|finding| finding.message.clone()).unwrap_or_default();
        let problem = compiled.problem.clone().ok_or_else(first_error)?;
        let load = |records: &Vec<_>| {
            Schedule::from_records(&problem, records).or_else(|fault| timed_again(&problem, records).ok_or(fault))
        };
        let mut front: Vec<Schedule> = saved.front.iter().map(load).collect::<Result<_, _>>()?;
        for &(index, values) in &saved.tidied {
            front[index].before_tidying = Some(Score { values, ..front[index].score });
        }
        // Worked out here, off the window's thread.
        front.par_iter().for_each(|schedule| _ = schedule.forecast(&problem));
        let front = front.into_iter().map(Arc::new).collect();
        let adjusted = saved.adjusted.as_ref().map(load).transpose()?;
        let algorithm =
            Algorithm::ALL.into_iter().find(|algorithm| algorithm.key() == saved.algorithm).unwrap_or_default();
        let outcome = Self {
            goal: Goal::Front,
            problem,
            repairs,
            algorithm,
            seed: saved.seed,
            seconds: saved.seconds,
            iterations: 0,
            is_improving: false,
            best_before: None,
            front,
            by_hand: None,
        };
        Ok((outcome.with_reference(), adjusted))
    }
}
