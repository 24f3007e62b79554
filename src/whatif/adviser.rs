//! Shares the budget of a piece of advice among its many searches.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use indexmap::IndexSet;

use super::delivery::Delivery;
use crate::outcome::{self, Outcome, carry};
use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use crate::search::timer::Timer;
use crate::search::{Settings, Stop};

/// No search runs past this share of the time, which leaves some for putting the advice together.
const DEADLINE: f64 = 0.97;

/// A plant, and the one schedule that stands for it.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub problem: Arc<Problem>,
    pub schedule: Arc<Schedule>,
}

impl Case {
    /// What all advice measures: the score as planned, or as it can be expected where times vary.
    pub fn figures(&self) -> Score {
        self.schedule.expected(&self.problem)
    }

    /// As planned.
    pub fn has_late_orders(&self) -> bool {
        self.schedule.score[Objective::Lateness] > 0
    }

    /// Latest first.
    pub fn late_names(&self) -> IndexSet<&str> {
        let late = self.schedule.late_orders(&self.problem);
        late.into_iter().map(|(id, _)| self.problem.orders[id].name.as_str()).collect()
    }

    /// The same plan in another plant, without a search.
    pub(super) fn carried_to(&self, problem: Arc<Problem>) -> Option<Self> {
        let plan = carry(&self.schedule, &self.problem, &problem);
        let schedule = Arc::new(Timer::new(&problem).schedule(&plan, |_| 0).ok()?);
        Some(Self { problem, schedule })
    }

    pub fn outcome(&self) -> Outcome {
        Outcome::of(self.problem.clone(), Schedule::clone(&self.schedule))
    }
}

pub(super) struct Adviser<'a> {
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    pub report: &'a (dyn Fn(f64) + Sync),
    pub started: Instant,
    /// The part of the budget that earlier steps have had.
    pub used: f64,
    pub delivery: Delivery,
    /// What a search of this plant takes, however little time it is given.
    pub least_search: Duration,
}

impl Adviser<'_> {
    pub fn cost(&self, case: &Case) -> f64 {
        self.delivery.cost_of(&case.figures())
    }

    /// The settings for one search that gets `share` of the budget.
    pub fn part(&self, share: f64, threads: Option<usize>) -> Settings {
        let left = |time: Duration| time.mul_f64(DEADLINE).saturating_sub(self.started.elapsed());
        Settings {
            time: self.settings.time.map(|time| time.mul_f64(share).min(left(time))),
            iterations: self.settings.iterations.map(|count| (count as f64 * share).ceil() as u64),
            threads: threads.or(self.settings.threads),
            ..self.settings.clone()
        }
    }

    /// Whether there is the time for so many more searches, one after another.
    pub fn has_time_for(&self, searches: u32) -> bool {
        let needed = self.started.elapsed() + searches * self.least_search;
        !self.stop.is_requested() && self.settings.time.is_none_or(|time| needed < time.mul_f64(DEADLINE))
    }

    pub fn best_of(&self, outcome: &Outcome) -> Case {
        let costs: Vec<f64> = outcome.standings().iter().map(|score| self.delivery.cost_of(score)).collect();
        let best = (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0);
        Case { problem: outcome.problem.clone(), schedule: outcome.front[best].clone() }
    }

    pub fn improve<'a>(
        &self,
        problem: &Arc<Problem>,
        from: impl IntoIterator<Item = &'a Case>,
        effort: &Settings,
    ) -> Option<Case> {
        let warm: Vec<_> = from.into_iter().map(|known| carry(&known.schedule, &known.problem, problem)).collect();
        outcome::solve(problem, effort, &warm, self.stop, &mut |_| {}).ok().map(|outcome| self.best_of(&outcome))
    }

    /// Shares a part of the budget among the items, one thread each. Those that time runs out for are left out.
    pub fn each<T: Sync, R: Send>(
        &mut self,
        share: f64,
        items: &[T],
        task: impl Fn(&Self, &T, &Settings) -> Option<R> + Sync,
    ) -> Vec<R> {
        let threads = self.settings.threads.or(std::thread::available_parallelism().ok().map(usize::from)).unwrap_or(1);
        let (next, deadline) = (AtomicUsize::new(0), self.settings.time.map(|time| time.mul_f64(self.used + share)));
        let work = || {
            let mut results = Vec::new();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let left = deadline.map(|deadline| deadline.saturating_sub(self.started.elapsed()));
                // One more search is kept for the plant as it is.
                if index >= items.len() || !self.has_time_for(2) || left == Some(Duration::ZERO) {
                    return results;
                }
                // Only the last item may use all that is left, so a slow thread cannot starve the others' items.
                let time = left.map(|left| left.mul_f64(threads as f64 / (items.len() - index + threads - 1) as f64));
                let effort = Settings { time, ..self.part(share / items.len() as f64, Some(1)) };
                results.extend(task(self, &items[index], &effort).map(|result| (index, result)));
                (self.report)(self.used + share * (index + 1) as f64 / items.len() as f64);
            }
        };
        // Not rayon: a worker that waits for a search's own pool would take up the next worker's share meanwhile.
        let mut results: Vec<(usize, R)> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..threads.min(items.len())).map(|_| scope.spawn(work)).collect();
            workers
                .into_iter()
                .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        self.used += share;
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
