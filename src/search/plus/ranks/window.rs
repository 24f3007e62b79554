//! Annealing of the orders' ranks, and of an extra cost on each machine's and worker's time.
//!
//! Only a window of ranks is worked on. It passes once from the first order to the last: those before it are final, and
//! those after it are not in the shop yet. So a move costs the same on a plant of any size.

use std::ops::Range;

use super::draft::Rule;
use super::params::PARAMS;
use super::stack::OrderStack;
use super::stakes::{Stakes, Tally};
use crate::plant::clock::Seconds;
use crate::problem::{OrderId, Problem};
use crate::search::plus::aim::Aim;
use crate::search::plus::backlog::Backlog;
use crate::search::plus::foal::Foal;
use crate::search::plus::setting::Setting;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

/// The plan is made whole again after this many plans' worth of insertions.
const WORK_PER_COMPLETION: usize = 25;
/// Keeps every surcharge far from overflowing.
const MOST_FACTOR: f64 = 100.0;

/// What is charged beyond the drafted rule.
#[derive(Clone, Default)]
struct Charges {
    /// On the rule's rates.
    factor: f64,
    /// By resource, the delay that is worth accepting to save a second of its time.
    extra_rates: Vec<f64>,
}

/// How the insertion of a trial went.
#[derive(PartialEq, Eq)]
enum Verdict {
    Accepted,
    /// All that the change reaches came out as before, so the rest would too.
    Unchanged,
    Refused,
}

pub(super) struct Reranker<'a> {
    problem: &'a Problem,
    backlog: &'a Backlog,
    pub stack: OrderStack<'a>,
    timer: Timer<'a>,
    charges: Charges,
    pub window: Range<usize>,
    stakes: Stakes<'a>,
    /// By order, under the current rule and in a trial.
    tallies: Vec<Tally>,
    trial_tallies: Vec<Tally>,
    /// The last end before the window.
    final_end: Seconds,
    /// The least energy that the last window has had.
    record: f64,
    /// The stack's count of searches when the plan was last made whole.
    completed_at: usize,
    /// Room for a stretch of the ranking.
    stretch: Vec<OrderId>,
}

impl<'a> Reranker<'a> {
    /// The foal's plan only gives the pairs that are tried first.
    pub fn new(Setting { problem, working_time, backlog, .. }: &'a Setting<'a>, rule: &Rule, foal: &Foal) -> Self {
        let mut reranker = Self {
            problem,
            backlog,
            stack: OrderStack::new(problem, backlog, &foal.best, rule),
            timer: Timer::new(problem),
            charges: Charges { factor: 1.0, extra_rates: vec![0.0; rule.rates.len()] },
            window: 0..0,
            stakes: Stakes::new(problem, working_time),
            tallies: vec![Tally::default(); problem.orders.len()],
            trial_tallies: vec![Tally::default(); problem.orders.len()],
            final_end: 0,
            record: f64::INFINITY,
            completed_at: 0,
            stretch: Vec::new(),
        };
        reranker.move_window(0, &foal.aim);
        reranker
    }

    /// Tries one change, once the share `done` of the time has passed. Returns the number of operations whose pair had
    /// to be searched for.
    pub fn step(&mut self, done: f64, foal: &mut Foal) -> usize {
        let searched = self.stack.searched;
        self.keep_pace(done, foal);
        let rng = &mut foal.rng;
        let (old_charges, changed);
        if rng.chance(PARAMS.cost_move) {
            (old_charges, changed) = (Some(self.vary_charges(rng)), self.window.clone());
        } else if let Some(ranks) = self.vary_ranks(rng) {
            (old_charges, changed) = (None, ranks);
        } else {
            return self.stack.searched - searched;
        }
        let temperature =
            PARAMS.temperature.at(foal.cooled(self.age(changed.start, done))) * self.stakes.typical_change;
        match self.insert_trial(&foal.aim, &changed, temperature * foal.rng.exponential()) {
            Verdict::Accepted => self.accept(changed.start, temperature, foal),
            Verdict::Unchanged => {}
            Verdict::Refused => {
                self.stack.go_to(changed.start);
                match old_charges {
                    Some(charges) => self.charge(charges),
                    None => self.stack.rule.ranking[changed].copy_from_slice(&self.stretch),
                }
            }
        }
        self.stack.searched - searched
    }

    fn width(&self) -> usize {
        PARAMS.window.min(self.backlog.orders.len())
    }

    fn is_at_the_end(&self) -> bool {
        self.window.end == self.backlog.orders.len()
    }

    /// The window's middle goes evenly from the first rank to the last, as far as its ends let it.
    fn keep_pace(&mut self, done: f64, foal: &mut Foal) {
        let (count, width) = (self.backlog.orders.len() as f64, self.width() as f64);
        let start = (done * count - width / 2.0).clamp(0.0, count - width) as usize;
        if start > self.window.start {
            self.move_window(start, &foal.aim);
            // Making the plan whole shows the progress, and saves it if the search is stopped.
            let work_since = self.stack.searched - self.completed_at;
            if self.is_at_the_end() || work_since > WORK_PER_COMPLETION * self.problem.open.len() {
                self.complete(foal);
            }
        }
    }

    /// The share of its time in the window that a rank has had.
    fn age(&self, rank: usize, done: f64) -> f64 {
        let (rank, count, width) = (rank as f64, self.backlog.orders.len() as f64, self.width() as f64);
        let enters = if rank < width { 0.0 } else { (rank + 1.0 - width / 2.0) / count };
        let leaves = if rank < count - width { (rank + 1.0 + width / 2.0) / count } else { 1.0 };
        (done - enters) / (leaves - enters)
    }

    fn move_window(&mut self, start: usize, aim: &Aim) {
        let new = start..start + self.width();
        self.stack.move_on(&self.window, &new);
        self.stakes.set(aim, &self.stack.rule.ranking, &new, self.final_end);
        for rank in self.window.start..new.end {
            let order = self.stack.rule.ranking[rank];
            self.tallies[order] = self.stakes.tally(order, &self.stack, aim);
            if rank < start {
                self.final_end = self.final_end.max(self.tallies[order].end);
            }
        }
        self.window = new;
    }

    /// Returns them as they were.
    fn vary_charges(&mut self, rng: &mut Rng) -> Charges {
        self.stack.go_to(self.window.start);
        let (old, mut new) = (self.charges.clone(), self.charges.clone());
        match (rng.below(6), new.extra_rates.get_mut(1 + rng.below(old.extra_rates.len() - 1))) {
            (1 | 2, Some(rate)) => *rate = 0.0,
            (3.., Some(rate)) => *rate = rng.log_uniform(PARAMS.extra_rate),
            _ => new.factor = (new.factor * rng.log_uniform(0.5..2.0)).min(MOST_FACTOR),
        }
        self.charge(new);
        old
    }

    fn charge(&mut self, charges: Charges) {
        let rates = self.stack.rule.rates.iter().zip(&charges.extra_rates);
        self.stack.charge(&rates.map(|(rate, extra)| charges.factor * rate + extra).collect::<Vec<f64>>());
        self.charges = charges;
    }

    /// Returns the ranks that have changed, whose old orders are then in `stretch`.
    fn vary_ranks(&mut self, rng: &mut Rng) -> Option<Range<usize>> {
        // The first ranks matter most, since everything else is fitted round them.
        let width = self.window.len();
        let (a, b) = (if rng.coin() { rng.lower_of_two(width) } else { rng.below(width) }, rng.below(width));
        let changed = self.window.start + a.min(b)..self.window.start + a.max(b) + 1;
        self.stretch.clear();
        self.stretch.extend(&self.stack.rule.ranking[changed.clone()]);
        match rng.below(3) {
            0 => self.stretch.rotate_left(1),
            1 => self.stretch.rotate_right(1),
            _ => self.stretch.swap(0, changed.len() - 1),
        }
        if a == b || !self.backlog.allows(&self.stretch) {
            return None;
        }
        self.stack.go_to(changed.start);
        self.stack.rule.ranking[changed.clone()].swap_with_slice(&mut self.stretch);
        Some(changed)
    }

    /// Inserts the rest of the window, unless it soon proves too bad or no different.
    fn insert_trial(&mut self, aim: &Aim, changed: &Range<usize>, allowance: f64) -> Verdict {
        let (mut loss, mut is_same) = (0.0, true);
        for rank in changed.start..self.window.end {
            let order = self.stack.push();
            is_same = is_same && self.stack.is_as_kept(order);
            if is_same && rank + 1 == changed.end {
                return Verdict::Unchanged;
            }
            self.trial_tallies[order] = self.stakes.tally(order, &self.stack, aim);
            loss += self.trial_tallies[order].energy - self.tallies[order].energy;
            if loss > PARAMS.patience * allowance {
                return Verdict::Refused;
            }
        }
        loss += self.energy_of_finish(changed.start) - self.energy_of_finish(self.window.end);
        if loss <= allowance { Verdict::Accepted } else { Verdict::Refused }
    }

    /// With the trial's tallies from a rank on.
    fn energy_of_finish(&self, trial_from: usize) -> f64 {
        let mut finish = self.final_end;
        for rank in self.window.clone() {
            let tallies = if rank < trial_from { &self.tallies } else { &self.trial_tallies };
            finish = finish.max(tallies[self.stack.rule.ranking[rank]].end);
        }
        self.stakes.finish * finish as f64
    }

    fn accept(&mut self, from: usize, temperature: f64, foal: &mut Foal) {
        for rank in from..self.window.end {
            let order = self.stack.rule.ranking[rank];
            self.stack.keep(order);
            self.tallies[order] = self.trial_tallies[order];
        }
        if self.is_at_the_end() {
            let of_orders =
                self.stack.rule.ranking[self.window.clone()].iter().map(|&order| self.tallies[order].energy);
            let energy = of_orders.sum::<f64>() + self.energy_of_finish(self.window.end);
            // A small plan is soon timed, and one that is nearly as good may belong on the front.
            let margin = if self.window.start < self.window.len() { temperature } else { 0.0 };
            if energy < self.record + margin {
                self.record = self.record.min(energy);
                self.complete(foal);
            }
        }
    }

    fn complete(&mut self, foal: &mut Foal) {
        let plan = self.stack.whole_plan(self.window.end);
        foal.consider(self.timer.score(plan), plan);
        self.completed_at = self.stack.searched;
    }
}
