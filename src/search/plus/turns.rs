//! Annealing of the operations' turns, as the main method where paths cannot be used: with setters, minding or shared loads.
//!
//! It has to go the whole way on exact timings, so it spares them. A move is timed only until it has shown that it
//! changes nothing, or that it holds the work after it up by more than any move is likely to win back.

use super::foal::Foal;
use super::method::Search;
use super::setting::Setting;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload};
use crate::problem::{OpId, Pair, ResourceId, Score};
use crate::search::cooling::Cooling;
use crate::search::mover::Mover;
use crate::search::random::Draw;
use crate::search::timer::Timer;

struct TurnParams {
    /// In typical changes of the aim's value: of the part that is lateness, at the orders' mean weight, and of the rest.
    for_lateness: Cooling,
    for_the_rest: Cooling,
    /// The mean delay at which a move is given up, in mean durations. It is drawn anew for each, so that any move can pass.
    patience: f64,
    patience_with_lateness: f64,
    /// The delay is a mean over about this many operations, times the root of their number.
    watched: f64,
    /// The part of an operation's weight in it that does not go by its scarce work.
    even_weight: f64,
    /// The share of the training for which a plan is loose.
    loose_until: f64,
}

const PARAMS: TurnParams = TurnParams {
    for_lateness: Cooling { first: 0.5, last: 0.015 },
    for_the_rest: Cooling { first: 0.16, last: 0.018 },
    patience: 0.12,
    patience_with_lateness: 0.3,
    watched: 1.2,
    even_weight: 0.1,
    loose_until: 0.9,
};

/// All that later work can tell of how an operation runs.
#[derive(Clone, Copy, Default, PartialEq)]
struct Outline {
    start: Seconds,
    end: Seconds,
    pair: Pair,
    setter: ResourceId,
}

#[derive(PartialEq, Eq)]
enum Trial {
    Unchanged,
    Hopeless,
    Timed,
}

pub(super) struct TurnSearch<'a> {
    setting: &'a Setting<'a>,
    mover: Mover<'a>,
    energy: f64,
    /// By operation: how it runs in the plan as it stands, and how much its delay counts.
    kept: Vec<Outline>,
    weights: Vec<f64>,
    watched: f64,
    mean_order_weight: f64,
    /// The operations timed in the step in hand.
    timed: usize,
}

impl<'a> TurnSearch<'a> {
    pub fn new(setting: &'a Setting<'a>, foal: &Foal) -> Self {
        let (problem, costs) = (setting.problem, &setting.problem.bounds().prices.least_costs);
        let for_each = PARAMS.even_weight * costs.iter().sum::<f64>().max(1.0) / costs.len() as f64;
        let mut search = Self {
            setting,
            mover: Mover::new(problem),
            energy: 0.0,
            kept: vec![Outline::default(); problem.ops.len()],
            weights: costs.iter().map(|cost| cost + for_each).collect(),
            watched: (PARAMS.watched * (problem.open.len() as f64).sqrt()).max(2.0),
            mean_order_weight: problem.orders.iter().map(|order| order.weight).sum::<f64>()
                / problem.orders.len() as f64,
            timed: 0,
        };
        if problem.has_minding && !foal.aim.minds(MaxWorkload) && !foal.aim.minds(Changed) {
            search.mover.loosen();
        }
        search.mover.load(&foal.best);
        search.take_stock(foal);
        search
    }

    /// Times the plan as it stands.
    fn take_stock(&mut self, foal: &Foal) {
        let mut position = self.mover.begin_timing();
        while position < self.mover.plan.order.len() {
            position = self.mover.time_next(position);
        }
        self.mover.keep();
        self.energy = self.weigh(foal).0;
        self.keep_outlines();
    }

    #[inline(always)]
    fn outline(&self, op: OpId) -> Outline {
        let (timer, pair) = (&self.mover.timer, self.mover.pair_of(op));
        let setup = Timer::crew(&timer.runs, op).and_then(|crew| crew.setup);
        let setter = setup.map(|setup| setup.setter).unwrap_or_default();
        Outline { start: timer.times[op].start, end: timer.times[op].end, pair, setter }
    }

    fn keep_outlines(&mut self) {
        for position in self.mover.cursor..self.mover.plan.order.len() {
            let op = self.mover.plan.order[position];
            self.kept[op] = self.outline(op);
        }
    }

    /// In working time, since a night would make any move look hopeless.
    #[inline(always)]
    fn delay_of(&self, op: OpId) -> f64 {
        let (was, is) = (self.kept[op].end, self.mover.timer.times[op].end);
        if was == is || !self.setting.problem.has_hours() {
            return (is - was) as f64;
        }
        (self.setting.working_time.until(is) - self.setting.working_time.until(was)) as f64
    }

    /// `patience` is in seconds.
    fn time_move(&mut self, patience: f64) -> Trial {
        let (changed_until, fading) = (self.mover.begin_timing(), 1.0 - 1.0 / self.watched);
        let judged_from = changed_until + (self.watched / 2.0) as usize;
        let (mut position, mut is_same, mut delay, mut weight) = (self.mover.cursor, true, 0.0, 0.0);
        while position < self.mover.plan.order.len() {
            let next = self.mover.time_next(position);
            for &op in &self.mover.plan.order[position..next] {
                is_same = is_same && self.outline(op) == self.kept[op];
                if position >= changed_until {
                    delay = fading * delay + self.weights[op] * self.delay_of(op);
                    weight = fading * weight + self.weights[op];
                }
            }
            self.timed += next - position;
            position = next;
            if is_same && position > changed_until {
                return Trial::Unchanged;
            } else if position >= judged_from && delay > patience * weight {
                return Trial::Hopeless;
            }
        }
        Trial::Timed
    }

    /// Of the plan as last timed, its energy and its score.
    fn weigh(&mut self, foal: &Foal) -> (f64, Score) {
        let score = self.mover.timer.conclude(&self.mover.plan);
        (foal.aim.energy(self.setting.problem, score, &self.mover.timer.state.order_ends), score)
    }

    fn temperature(&self, cooled: f64, foal: &Foal) -> f64 {
        let mean = self.setting.working_time.mean_duration;
        let lateness = foal.aim.typical_lateness(mean);
        PARAMS.for_lateness.at(cooled) * lateness * self.mean_order_weight
            + PARAMS.for_the_rest.at(cooled) * (foal.aim.typical_change(mean) - lateness)
    }

    /// Says whether the move in hand stays.
    fn judge(&mut self, done: f64, foal: &mut Foal) -> bool {
        let patience = match (foal.aim.minds(Lateness), foal.aim.minds(Makespan)) {
            _ if foal.best_score.violation > 0 => f64::INFINITY,
            (true, _) => PARAMS.patience_with_lateness,
            (false, true) => PARAMS.patience,
            (false, false) => f64::INFINITY,
        };
        let trial = self.time_move(patience * self.setting.working_time.mean_duration * foal.rng.exponential());
        if trial != Trial::Timed {
            return trial == Trial::Unchanged;
        }
        let (energy, score) = self.weigh(foal);
        let is_accepted = energy <= self.energy + self.temperature(foal.cooled(done), foal) * foal.rng.exponential();
        if is_accepted {
            self.energy = energy;
            self.keep_outlines();
            foal.consider(score, &self.mover.plan);
        }
        is_accepted
    }
}

impl Search for TurnSearch<'_> {
    /// Tries one move, then moves the cursor on.
    fn step(&mut self, done: f64, foal: &mut Foal) -> f64 {
        // A proposal costs about as much as timing this many operations.
        self.timed = 10;
        if self.mover.propose(&mut foal.rng) && !self.judge(done, foal) {
            self.mover.undo();
        }
        if self.mover.advance() {
            if done > PARAMS.loose_until {
                self.mover.tighten();
            }
            self.take_stock(foal);
        }
        Timer::cost_of(self.setting.problem, self.timed)
    }
}
