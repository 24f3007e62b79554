//! The passes of tidying. All weigh the mess against a price on the objectives, so that what the limits allow is
//! spent where it clears the most.

use super::Limits;
use super::guard::{COST_OF_A_DRAW, Guard};
use super::mess::{SCRAP, Whereabouts};
use super::moves::TidyMoves;
use crate::plant::clock::Seconds;
use crate::problem::{Objective, OpId, OrderId, Problem, Score};
use crate::schedule::Schedule;
use crate::schedule::scraps::after_scrap;
use crate::search::budget::{Effort, Meter};
use crate::search::cooling::Cooling;
use crate::search::lot_numbers;
use crate::search::mover::Mover;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng, seeded};
use crate::search::timer::Timer;

struct TidierParams {
    /// In moves of a worker.
    temperature: Cooling,
    /// By objective, the mess for each operation that doubling it is worth.
    prices: [f64; Objective::ALL.len()],
    /// The ways around a scrap that are tried, while there is time and after that.
    tries: usize,
    tries_in_a_hurry: usize,
    /// However short its time, the pass over the scraps may time this many operations, which clears most plants.
    least_timed: usize,
    /// With time for fewer timings of the whole plan than this, it would clear a scrap or two out of hundreds.
    least_timings: usize,
    /// To be rid of a scrap, a move may add this much other mess.
    mess_for_a_scrap: f64,
    /// Making a move and counting its mess takes as long as timing this many operations and this share of the rest.
    cost_of_a_move: (usize, f64),
}

const PARAMS: TidierParams = TidierParams {
    temperature: Cooling { first: 0.3, last: 0.08 },
    prices: [5.0, 1.0, 5.0, 1.0, 0.0],
    tries: 60,
    tries_in_a_hurry: 12,
    least_timed: 600_000,
    least_timings: 60,
    mess_for_a_scrap: 3.5,
    cost_of_a_move: (30, 0.15),
};

pub(super) struct Tidier<'a> {
    problem: &'a Problem,
    mover: Mover<'a>,
    moves: TidyMoves<'a>,
    guard: Option<Guard<'a>>,
    /// Before the first operation, at the cursor, and after the last.
    opening: Whereabouts,
    shop: Whereabouts,
    closing: Whereabouts,
    /// By objective, the mess that a second of it is worth.
    prices: [f64; Objective::ALL.len()],
    /// The orders that are on time, and so must stay, with their due dates.
    on_time: Vec<(OrderId, Seconds)>,
    /// The operations that it has timed, or their like in other work, since they were last counted.
    timed: usize,
    rng: Rng,
}

impl<'a> Tidier<'a> {
    pub fn is_worth_starting(problem: &Problem, effort: &Effort) -> bool {
        let to_pay_for = (PARAMS.least_timings * problem.open.len()).saturating_sub(PARAMS.least_timed);
        Timer::cost_of(problem, to_pay_for) <= effort.seconds
    }

    pub fn new(problem: &'a Problem, schedule: &Schedule, seed: u64) -> Self {
        let mover = Mover::keeping_to(problem, schedule);
        let opening = Whereabouts::opening(problem);
        let scale = |objective: Objective| schedule.score[objective].max(schedule.makespan() / 10).max(1) as f64;
        let price = |objective| PARAMS.prices[objective as usize] * problem.open.len() as f64 / scale(objective);
        let met = |id: OrderId| {
            Some((id, problem.orders[id].due.filter(|&due| schedule.ready_at(problem, id) <= Some(due))?))
        };
        Self {
            problem,
            on_time: problem.order_ids().filter_map(met).collect(),
            guard: Guard::new(problem, &mover, seed),
            mover,
            moves: TidyMoves::new(problem),
            shop: opening.clone(),
            closing: opening.clone(),
            opening,
            prices: Objective::ALL.map(price),
            timed: 0,
            rng: seeded(seed),
        }
    }

    pub fn schedule(&self) -> Option<Schedule> {
        lot_numbers::schedule(&mut Timer::new(self.problem), &self.mover.plan, &self.mover.not_before).ok()
    }

    /// Without the scraps.
    fn mess(&mut self) -> f64 {
        self.closing.copy_from(&self.shop);
        for &op in &self.mover.plan.order[self.mover.cursor..] {
            self.closing.add(self.problem, op, self.mover.pair_of(op));
        }
        self.closing.mess().total()
    }

    fn time_rest(&mut self) -> Score {
        self.timed += self.mover.left();
        self.mover.time_rest()
    }

    /// Of the plan as last timed. The orders' mean end costs as much as the finish, which keeps slack for later moves.
    fn price(&self, score: &Score) -> f64 {
        let ends = &self.mover.timer.state.order_ends;
        let mean_end = ends.iter().map(|&end| end.max(0) as f64).sum::<f64>() / ends.len() as f64;
        let objectives: f64 = self.prices.iter().zip(score.values).map(|(price, value)| price * value as f64).sum();
        objectives + self.prices[Objective::Makespan as usize] * mean_end
    }

    /// Whether the plan as last timed makes no order late, as planned, and no later than the guard allows.
    fn holds_up(&mut self) -> bool {
        if self.on_time.iter().any(|&(order, due)| self.mover.timer.state.order_ends[order] > due) {
            return false;
        }
        let Some(guard) = &mut self.guard else { return true };
        let passes = guard.passes(&self.mover);
        self.timed += std::mem::take(&mut guard.runs) * COST_OF_A_DRAW * self.problem.open.len();
        passes
    }

    fn count(&mut self, meter: &mut Meter) {
        let (fixed, share) = PARAMS.cost_of_a_move;
        let operations = std::mem::take(&mut self.timed) + fixed + (share * self.mover.left() as f64) as usize;
        meter.count(Timer::cost_of(self.problem, operations));
    }

    /// Says whether the cursor has gone back to the beginning.
    fn advance(&mut self) -> bool {
        let (from, has_rewound) = (self.mover.cursor, self.mover.advance());
        if has_rewound {
            self.shop.copy_from(&self.opening);
        }
        for &op in &self.mover.plan.order[from..self.mover.cursor.max(from)] {
            self.shop.add(self.problem, op, self.mover.pair_of(op));
        }
        has_rewound
    }

    pub fn anneal(&mut self, limits: &Limits, effort: &Effort) {
        let mut meter = effort.start();
        let score = self.time_rest();
        let (mut mess, mut price) = (self.mess(), self.price(&score));
        while !meter.is_spent() {
            if self.moves.propose(&mut self.mover, &self.shop, &mut self.rng) {
                let leeway = PARAMS.temperature.at(meter.done()) * self.rng.exponential();
                let new_mess = self.mess();
                // A simulation takes too long to spend on a move that clears nothing.
                let is_worth_timing = if self.guard.is_some() { new_mess < mess } else { new_mess <= mess + leeway };
                let score = is_worth_timing.then(|| self.time_rest()).filter(|score| limits.allow(score));
                match score.map(|score| self.price(&score)) {
                    Some(new_price) if new_mess + new_price <= mess + price + leeway && self.holds_up() => {
                        (mess, price) = (new_mess, new_price);
                    }
                    _ => self.mover.undo(),
                }
            }
            self.count(&mut meter);
            self.advance();
        }
        self.mover.rewind();
        self.shop.copy_from(&self.opening);
    }

    /// As last timed.
    fn after_scrap(&self, op: OpId) -> Option<Seconds> {
        let timer = &self.mover.timer;
        after_scrap(
            self.problem,
            self.mover.plan.mode(self.problem, op),
            &timer.times[op],
            Timer::crew(&timer.runs, op),
        )
    }

    /// It hurries once the share `at_ease` of the effort is spent. Returns the share that it has spent in all.
    pub fn clear_scraps(&mut self, limits: &Limits, effort: &Effort, at_ease: f64) -> f64 {
        let (mut meter, mut timed) = (effort.start(), 0);
        self.time_rest();
        loop {
            if let Some(morning) = self.after_scrap(self.mover.plan.order[self.mover.cursor]) {
                let is_hurried = meter.done() >= at_ease;
                // With a guard each try would take a simulation, which there is no time for.
                if (is_hurried && self.guard.is_some()) || (meter.is_spent() && timed > PARAMS.least_timed) {
                    return meter.done();
                }
                let tries = if is_hurried { PARAMS.tries_in_a_hurry } else { PARAMS.tries };
                if let Some((plan, holds)) = self.way_around_scrap(morning, tries, limits) {
                    (self.mover.plan, self.mover.not_before) = (plan, holds);
                }
                self.time_rest();
                timed += self.timed;
                self.count(&mut meter);
            }
            if self.advance() || effort.stop.is_requested() {
                return meter.done();
            }
        }
    }

    /// As last timed, their places in the plan.
    fn scraps(&self) -> Vec<usize> {
        let order = &self.mover.plan.order;
        (0..order.len()).filter(|&place| self.after_scrap(order[place]).is_some()).collect()
    }

    /// Some scraps have no way round on the spot, but go with a change shortly before them that shifts the work a little.
    pub fn shake_off_scraps(&mut self, limits: &Limits, effort: &Effort) {
        let mut meter = effort.start();
        let score = self.time_rest();
        let (mut mess, mut price, mut scraps) = (self.mess(), self.price(&score), self.scraps());
        while !scraps.is_empty() && !meter.is_spent() {
            let ahead = self.mover.cursor..self.mover.cursor + self.moves.reach;
            if scraps.iter().any(|place| ahead.contains(place))
                && self.moves.propose(&mut self.mover, &self.shop, &mut self.rng)
            {
                let new_mess = self.mess();
                let score = (new_mess <= mess + PARAMS.mess_for_a_scrap).then(|| self.time_rest());
                let found = score.filter(|score| limits.allow(score)).map(|score| (self.price(&score), self.scraps()));
                let cost =
                    mess + price + SCRAP * scraps.len() as f64 + PARAMS.temperature.first * self.rng.exponential();
                match found {
                    Some((new_price, left))
                        if new_mess + new_price + SCRAP * left.len() as f64 <= cost && self.holds_up() =>
                    {
                        (mess, price, scraps) = (new_mess, new_price, left);
                    }
                    _ => self.mover.undo(),
                }
            }
            self.count(&mut meter);
            if self.advance() {
                scraps = self.scraps();
            }
        }
    }

    /// The best plan, with its holds, in which the operation at the cursor leaves no scrap. It may wait for the
    /// `morning`, or its worker may begin with something else.
    fn way_around_scrap(&mut self, morning: Seconds, tries: usize, limits: &Limits) -> Option<(Plan, Vec<Seconds>)> {
        let here = self.mover.plan.order[self.mover.cursor];
        let (worker, score) = (self.mover.pair_of(here).worker, self.time_rest());
        let (mut least, mut best) = (self.mess() + self.price(&score) + SCRAP, None);
        for attempt in 0..tries {
            let is_changed = match attempt {
                0 => {
                    self.mover.hold(here, morning);
                    true
                }
                _ if attempt % 3 == 0 => self.moves.bring_forward_any(&mut self.mover, worker, &mut self.rng),
                _ => self.moves.propose(&mut self.mover, &self.shop, &mut self.rng),
            };
            if is_changed {
                let score = self.time_rest();
                let cost = self.mess() + self.price(&score);
                let next = self.mover.plan.order[self.mover.cursor];
                let is_clear = self.after_scrap(next).is_none() && self.after_scrap(here).is_none();
                if is_clear && cost < least && limits.allow(&score) && self.holds_up() {
                    least = cost;
                    best = Some((self.mover.plan.clone(), self.mover.not_before.clone()));
                }
            }
            self.mover.undo();
        }
        best
    }
}
