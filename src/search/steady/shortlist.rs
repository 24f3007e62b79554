//! The plans that searches with padded times have found, judged in the planner's own times and by simulation.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use crate::schedule::pick::{Pick, balanced_weights, ideal, late_orders_weight};
use crate::schedule::simulation::{Draws, Forecast, Simulator};
use crate::search::archive::{Archive, Member};
use crate::search::dispatch::HandRule;
use crate::search::pareto::front_in_turn;
use crate::search::plan::Plan;
use crate::search::timer::{Failure, Timer};
use crate::search::{Goal, Settings, lot_numbers};

struct ShortlistParams {
    /// The most plans that one search adds, and that the front holds. Each takes a simulation.
    length: usize,
    /// For a large plant they are fewer, and have no more operations than this in all.
    operations: usize,
    /// The draws on which they are compared. The luck of many operations evens out, so a large plant has only as many as
    /// come to this many operations.
    draws: RangeInclusive<usize>,
    drawn_operations: usize,
    /// Where there are due dates, the finish and the workloads count for this share of their balanced weights.
    beside_lateness: f64,
}

const PARAMS: ShortlistParams =
    ShortlistParams { length: 24, operations: 25_000, draws: 4..=48, drawn_operations: 120_000, beside_lateness: 0.3 };

/// A front is not cut short for less than this.
const GRACE: Duration = Duration::from_millis(300);

/// What a unit costs of each objective, and of the late orders' weight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    objectives: [f64; Objective::ALL.len()],
    late_weight: f64,
}

impl Weights {
    pub fn cost(&self, score: &Score) -> f64 {
        let of_objectives = self.objectives.iter().zip(score.values).map(|(weight, value)| weight * value as f64);
        of_objectives.sum::<f64>() + self.late_weight * score.late_weight as f64
    }
}

struct Entry {
    planned: Score,
    expected: Score,
    plan: Arc<Plan>,
    /// The same for all that were added together.
    search: usize,
    /// What its forecast will take. A plan that falls far behind takes several times as long as another.
    forecasting: Duration,
}

pub(super) struct Shortlist<'a> {
    problem: &'a Problem,
    draws: Draws,
    entries: Vec<Entry>,
}

impl<'a> Shortlist<'a> {
    pub fn new(problem: &'a Problem, warm: &[Plan]) -> Self {
        let draws =
            (PARAMS.drawn_operations / problem.ops.len().max(1)).clamp(*PARAMS.draws.start(), *PARAMS.draws.end());
        let mut shortlist = Self { problem, draws: Draws::new(problem, draws, 0), entries: Vec::new() };
        shortlist.judge(warm.iter().map(|plan| Arc::new(plan.clone())).collect());
        shortlist
    }

    fn length(&self) -> usize {
        (PARAMS.operations / self.problem.ops.len().max(1)).clamp(3, PARAMS.length)
    }

    pub fn add(&mut self, mut archive: Archive) {
        archive.thin(self.length());
        self.judge(archive.members.into_iter().map(|member| member.plan).collect());
    }

    /// Those that are not valid are left out.
    pub fn judge(&mut self, plans: Vec<Arc<Plan>>) {
        let (problem, draws, search) = (self.problem, &self.draws, self.entries.len());
        let entry = |plan: Arc<Plan>| {
            let (mut timer, mut simulator) = (Timer::new(problem), Simulator::new(problem));
            let planned = Some(timer.score(&plan)).filter(|score| score.violation == 0)?;
            simulator.load(timer.lines(&plan));
            let started = Instant::now();
            let expected = simulator.mean(draws).in_place_of(planned);
            let forecasting = started.elapsed() * Forecast::draws(problem) as u32 / draws.len() as u32;
            Some(Entry { planned, expected, plan, search, forecasting })
        };
        self.entries.par_extend(plans.into_par_iter().filter_map(entry));
    }

    /// About what it takes to judge one more search's plans, and then to make the front. It times one draw to know.
    pub fn time_to_finish(&self, settings: &Settings) -> Duration {
        let turns = |plans: usize| plans.div_ceil(rayon::current_num_threads());
        // The pick gets another forecast once it is tidied.
        let forecasts = if settings.delivery_only { turns(2) } else { turns(self.length() + 1) + 1 };
        let draws = turns(self.length()) * self.draws.len() + forecasts * Forecast::draws(self.problem);
        let (plan, mut timer) = (HandRule::DueDate.plan(self.problem), Timer::new(self.problem));
        let mut simulator = Simulator::new(self.problem);
        if timer.score(&plan).violation > 0 {
            return Duration::ZERO;
        }
        simulator.load(timer.lines(&plan));
        let started = Instant::now();
        simulator.run(self.draws.get(0));
        started.elapsed() * draws as u32
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn archive(&self) -> Archive {
        let mut archive = Archive::default();
        for entry in &self.entries {
            archive.add(Member { score: entry.planned, plan: entry.plan.clone() });
        }
        archive
    }

    pub fn front(&self) -> Vec<Score> {
        self.archive().scores()
    }

    /// Of the orders with a due date, in the least late plan. `None` if there is no plan or no such order.
    pub fn share_late(&self) -> Option<f64> {
        let (problem, mut timer) = (self.problem, Timer::new(self.problem));
        timer.score(&self.entries.iter().min_by_key(|entry| entry.expected[Objective::Lateness])?.plan);
        let ends = problem.orders.iter().zip(&timer.state.order_ends);
        let are_late: Vec<bool> = ends.filter_map(|(order, &end)| Some(end > order.due?)).collect();
        (!are_late.is_empty())
            .then(|| are_late.iter().filter(|&&is_late| is_late).count() as f64 / are_late.len() as f64)
    }

    pub fn weights(&self, goal: Goal) -> Weights {
        let best = ideal(self.entries.iter().map(|entry| &entry.expected));
        let balanced = balanced_weights(&best, self.problem.ops.len());
        let share = |objective| match (goal, objective) {
            (Goal::Makespan, _) => f64::from(objective == Objective::Makespan),
            (Goal::Lateness | Goal::LateOrders, _) => f64::from(objective == Objective::Lateness),
            (_, Objective::Lateness | Objective::Changed) => 1.0,
            _ if self.problem.has_due_dates => PARAMS.beside_lateness,
            _ => 1.0,
        };
        let late_weight = if goal == Goal::LateOrders { late_orders_weight(&best) } else { 0.0 };
        Weights {
            objectives: Objective::ALL.map(|objective| share(objective) * balanced[objective as usize]),
            late_weight,
        }
    }

    /// The steadiest plan of each search, best first.
    pub fn steadiest(&self, weights: &Weights) -> Vec<Arc<Plan>> {
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_by(|a, b| weights.cost(&a.expected).total_cmp(&weights.cost(&b.expected)));
        let mut searches = FxHashSet::default();
        entries.into_iter().filter(|entry| searches.insert(entry.search)).map(|entry| entry.plan.clone()).collect()
    }

    /// No schedule of a front dominates another as planned. So one that is better on paper than a pick, but cannot be
    /// expected to do as well, gives way to it. One that is no pick is left out if its forecast would miss the `deadline`.
    pub fn into_front(
        self,
        rehearsed: Option<&Plan>,
        settings: &Settings,
        deadline: Option<Instant>,
    ) -> Result<Vec<Schedule>, Failure> {
        let problem = self.problem;
        let expected: Vec<Score> = self.entries.iter().map(|entry| entry.expected).collect();
        let mut archive = self.archive();
        archive.thin(self.length());
        let mut plans: Vec<&Plan> = rehearsed.into_iter().collect();
        let balanced = &self.entries[Pick::Balanced.choose(&expected, problem.ops.len())];
        plans.push(&balanced.plan);
        if settings.goal == Goal::LateOrders {
            plans.push(&self.entries[Pick::FewestLate.choose(&expected, problem.ops.len())].plan);
        }
        let is_on_the_front =
            |entry: &&Entry| archive.members.iter().any(|member| Arc::ptr_eq(&member.plan, &entry.plan));
        let (threads, mut ends) = (rayon::current_num_threads() as u32, Instant::now() + 2 * balanced.forecasting);
        for entry in self.entries.iter().filter(is_on_the_front).filter(|_| !settings.delivery_only) {
            if deadline.is_none_or(|deadline| ends + entry.forecasting <= deadline + GRACE) {
                ends += entry.forecasting / threads;
                plans.push(&entry.plan);
            }
        }

        let mut seen = FxHashSet::default();
        plans.retain(|&plan| seen.insert(std::ptr::from_ref(plan)));

        let with_forecast = |plan: &Plan| {
            let schedule = lot_numbers::schedule(&mut Timer::new(problem), plan, &[])?;
            schedule.forecast(problem);
            Ok(schedule)
        };
        let schedules: Vec<Schedule> = plans.into_par_iter().map(with_forecast).collect::<Result<_, Failure>>()?;
        let expected: Vec<Score> = schedules.iter().map(|schedule| schedule.expected(problem)).collect();
        let calmest = problem.published.is_some().then_some(Pick::Least(Objective::Changed));
        let fewest = (settings.goal == Goal::LateOrders).then_some(Pick::FewestLate);
        let picks = calmest.into_iter().chain(fewest).chain([Pick::Balanced, Pick::Least(Objective::Lateness)]);
        let turns = picks.map(|pick| pick.choose(&expected, problem.ops.len())).chain(0..schedules.len());
        let planned: Vec<Score> = schedules.iter().map(|schedule| schedule.score).collect();
        Ok(front_in_turn(&planned, turns).into_iter().map(|index| schedules[index].clone()).collect())
    }
}
