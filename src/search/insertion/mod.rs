//! Greedy insertion (section 4.1): each operation goes into the first gap that its machine and worker share.
//!
//! The result is a plan in order of start. The [`Timer`](super::timer::Timer) then gives it its exact times,
//! which are earlier where an insertion shortened the next changeover.

mod crews;
mod loads;
mod pairs;

pub(super) use loads::Filling;
use loads::Loads;
use pairs::KnownGap;

use super::gaps::{Cut, Gaps};
use super::plan::Plan;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::agenda::{Agenda, Need};
use crate::problem::calendar::{HORIZON, Span};
use crate::problem::{Booking, FamilyId, Mode, ModeId, Op, OpId, Problem, ResourceId, Run};

/// A gap that this many of a resource's operations in a row have gone after is of no use, and slows every search.
const RECENT: usize = 48;
/// The operations between two looks for such gaps.
const FORGET_EVERY: usize = 400;

/// How an operation gets its pair.
#[derive(Clone, Copy, Debug)]
pub(super) enum Choice {
    /// The plan's, unless that has no room left.
    Keep,
    /// The plan's, unless that would end after this.
    KeepUntil(Seconds),
    /// The plan's, at the times it had before, unless a predecessor now ends later.
    Again(Times),
    /// The one with the least sum of end and surcharge.
    Best,
}

/// How far an insertion had come, for going back there.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    placed: usize,
    cuts: usize,
    booked: usize,
}

pub(super) struct Inserter<'a> {
    problem: &'a Problem,
    /// By resource.
    gaps: Vec<Gaps<'a>>,
    /// In place of the gaps of people, where they mind several machines, with all that has been entered.
    agendas: Vec<Agenda>,
    booked: Vec<(Booking, Need)>,
    loads: Loads,
    /// By operation, as last inserted.
    pub times: Vec<Times>,
    /// The same in full, for those that are not plain; empty if all are.
    runs: Vec<Run>,
    /// Room for the best run of the operation in hand, and for the one being tried.
    best: Run,
    trial: Run,
    /// By operation: 0 until it is placed, then its [`turn_key`].
    turns: Vec<i64>,
    /// The operations so far, in their turns.
    placed: Vec<OpId>,
    /// How many there were when gaps were last forgotten.
    forgot_at: usize,
    /// What they took out of the gaps, if [`Self::back_to`] may be asked for.
    cuts: Option<Vec<(ResourceId, Cut)>>,
    /// By resource, the seconds of delay that are worth accepting to save a second of its time.
    rates: Vec<f64>,
    /// The least of those in each of the offers' sets of machines.
    set_rates: Vec<f64>,
    /// A factor on them all, which begins at 1.
    pub thrift: f64,
    /// By resource, its first gap for the operation that last asked.
    first_gaps: Vec<KnownGap>,
    /// Counts the operations that have looked for their best pair.
    asked: u64,
    pending: Vec<OpId>,
    pinned: Vec<OpId>,
    /// By operation.
    leads_to_pin: Vec<bool>,
    /// By operation, whether its pinned start has been blocked out.
    reserved: Vec<bool>,
}

impl<'a> Inserter<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut pinned: Vec<OpId> =
            problem.open.iter().copied().filter(|&op| problem.ops[op].pinned_start.is_some()).collect();
        pinned.sort_by_key(|&op| (problem.ops[op].modes.len(), problem.ops[op].pinned_start));
        let mut shortest = vec![HORIZON; problem.resources.len()];
        for op in &problem.ops {
            for mode in &op.modes {
                for hold in mode.pair.slots() {
                    shortest[hold.resource] = shortest[hold.resource].min(hold.length(op, mode.work));
                }
            }
            for resource in op.needs.may_hold().filter(|_| op.is_open()) {
                shortest[resource] = shortest[resource].min(op.modes[0].work);
            }
            // A stint can be as short as what is left of a job, and a quicker successor shortens the machine's time.
            for hold in op.needs.relief.iter().flat_map(|mode| mode.pair.slots()) {
                shortest[hold.resource] = shortest[hold.resource].min(1);
            }
        }
        // A stint that is booked ahead has to find its gap.
        for booking in &problem.opening.booked_ahead {
            shortest[booking.resource] = shortest[booking.resource].min(1);
        }
        let gaps =
            problem.resources.iter().zip(shortest).map(|(resource, shortest)| {
                Gaps::new(&problem.calendars[resource.calendar], resource.opening, shortest)
            });
        Self {
            problem,
            gaps: gaps.collect(),
            agendas: problem.opening.agendas.clone(),
            booked: Vec::new(),
            loads: Loads::new(problem),
            times: vec![Times::default(); problem.ops.len()],
            runs: vec![Run::default(); if problem.has_teams() { problem.ops.len() } else { 0 }],
            best: Run::default(),
            trial: Run::default(),
            turns: vec![0; problem.ops.len()],
            placed: Vec::new(),
            forgot_at: 0,
            cuts: None,
            thrift: 1.0,
            rates: vec![0.0; problem.resources.len()],
            set_rates: vec![0.0; problem.offers().machine_sets.len()],
            first_gaps: vec![Default::default(); problem.resources.len()],
            asked: 0,
            pending: Vec::new(),
            pinned,
            leads_to_pin: problem.leading_to_pins(),
            reserved: vec![false; problem.ops.len()],
        }
    }

    /// From now on, choosing a pair costs these `rates` for each second of a resource's time.
    pub fn charge(&mut self, rates: &[f64]) {
        self.rates.copy_from_slice(rates);
        self.set_rates.clear();
        self.set_rates.extend(self.problem.offers().least_by_set(rates));
    }

    pub fn decode(&mut self, plan: &mut Plan) {
        self.decode_choosing(plan, |_| Choice::Keep);
    }

    /// The order may be any: an operation that comes before a predecessor pulls it forward.
    pub fn decode_choosing(&mut self, plan: &mut Plan, choice: impl Fn(OpId) -> Choice) {
        self.loads.follow(self.problem, plan);
        self.insert_in_order(plan, choice);
    }

    /// Each operation gets its best pair, and takes those that come soon after it into its load.
    pub fn dispatch(&mut self, plan: &mut Plan) {
        self.fill_loads(&plan.order, Filling::USUAL);
        self.insert_in_order(plan, |_| Choice::Best);
    }

    fn insert_in_order(&mut self, plan: &mut Plan, choice: impl Fn(OpId) -> Choice) {
        self.begin(plan);
        for position in 0..plan.order.len() {
            self.insert(plan.order[position], plan, &choice);
        }
        self.finish(plan);
    }

    /// Empties the shop but for the pinned starts.
    pub fn begin(&mut self, plan: &mut Plan) {
        self.placed.clear();
        (self.forgot_at, self.thrift) = (0, 1.0);
        self.cuts = None;
        for gaps in &mut self.gaps {
            gaps.clear();
        }
        for booking in &self.problem.opening.booked_ahead {
            self.gaps[booking.resource].block(booking.from, booking.until);
        }
        for (own, opening) in self.agendas.iter_mut().zip(&self.problem.opening.agendas) {
            own.copy_from(opening);
        }
        self.booked.clear();
        self.loads.clear();
        self.turns.fill(0);
        self.reserve_pins(plan);
    }

    #[inline]
    pub fn insert_all(&mut self, ops: &[OpId], plan: &mut Plan, choice: impl Fn(OpId) -> Choice) {
        for &op in ops {
            self.insert(op, plan, &choice);
        }
    }

    /// Puts in an operation after any of its predecessors that are missing, unless it is in.
    #[inline]
    fn insert(&mut self, op: OpId, plan: &mut Plan, choice: impl Fn(OpId) -> Choice) {
        self.pending.push(op);
        while let Some(&op) = self.pending.last() {
            let may_share = self.problem.ops[op].may_share;
            if let Some(missing) =
                self.missing_before(op).or_else(|| may_share.then(|| self.missing_before_mates(op))?)
            {
                self.pending.push(missing);
                continue;
            }
            self.pending.pop();
            if self.turns[op] != 0 {
                continue;
            } else if may_share && !self.reserved[op] {
                self.place_in_a_load(op, plan, choice(op));
                continue;
            } else if self.problem.ops[op].is_plain && !may_share {
                self.place(op, &mut plan.modes[op], choice(op));
            } else {
                self.place_with_crew(op, plan, choice(op));
            }
            self.give_turn(op);
        }
    }

    #[inline(always)]
    fn missing_before(&self, op: OpId) -> Option<OpId> {
        self.problem.ops[op].before.iter().map(|link| link.from).find(|&before| self.turns[before] == 0)
    }

    #[inline(always)]
    fn give_turn(&mut self, op: OpId) {
        self.placed.push(op);
        self.turns[op] = turn_key(&self.times[op], self.placed.len() as u32);
    }

    /// The operations that have gone in since a mark.
    pub fn since(&self, mark: Mark) -> &[OpId] {
        &self.placed[mark.placed..]
    }

    /// Saving anyone's time must not make a pinned start late.
    #[inline]
    fn thrift_for(&self, op: OpId) -> f64 {
        if self.leads_to_pin[op] { 0.0 } else { self.thrift }
    }

    /// Once all operations are in, puts the plan in order of start.
    pub fn finish(&self, plan: &mut Plan) {
        let mut keys: Vec<i64> = self.placed.iter().map(|&op| self.turns[op]).collect();
        keys.sort_unstable();
        plan.order.clear();
        // A key ends in its turn.
        plan.order.extend(keys.into_iter().map(|key| self.placed[key as u32 as usize - 1]));
        if !self.problem.is_plain {
            // With batches, a step that takes no time can start together with the one that it follows.
            plan.restore_precedence(self.problem);
        }
        plan.keep_as_placed(self.problem, &self.times, &self.runs);
    }

    pub fn mark(&mut self) -> Mark {
        Mark { placed: self.placed.len(), cuts: self.cuts.get_or_insert_default().len(), booked: self.booked.len() }
    }

    /// Takes out all that has gone in since.
    pub fn back_to(&mut self, mark: Mark) {
        for op in self.placed.drain(mark.placed..).rev() {
            self.turns[op] = 0;
            if self.problem.ops[op].may_share {
                self.loads.take_out(self.problem, op);
            }
        }
        for (Booking { resource, from, until }, need) in self.booked.drain(mark.booked..) {
            self.agendas[resource].cancel(from, until, need);
        }
        for (resource, cut) in self.cuts.get_or_insert_default().drain(mark.cuts..).rev() {
            self.gaps[resource].mend(cut);
        }
    }

    /// Makes all that is in final, which voids the marks. Now and then it forgets the gaps that are of no more use.
    pub fn commit(&mut self, plan: &Plan) {
        self.cuts = None;
        if self.placed.len() < self.forgot_at + FORGET_EVERY {
            return;
        }
        self.forgot_at = self.placed.len();
        let (mut counts, mut earliest) = (vec![0; self.gaps.len()], vec![Seconds::MAX; self.gaps.len()]);
        for &op in self.placed.iter().rev().take(RECENT * self.gaps.len()) {
            for hold in plan.mode(self.problem, op).pair.holds() {
                if counts[hold.resource] < RECENT {
                    counts[hold.resource] += 1;
                    earliest[hold.resource] = self.times[op].start.min(earliest[hold.resource]);
                }
            }
        }
        for resource in self.problem.resource_ids().filter(|&resource| counts[resource] == RECENT) {
            self.gaps[resource].forget_before(earliest[resource]);
        }
    }

    /// Blocks out each pinned start, on its own pair if that is free then, or else on any that is.
    fn reserve_pins(&mut self, plan: &mut Plan) {
        for &id in &self.pinned {
            self.reserved[id] = false;
        }
        for index in 0..self.pinned.len() {
            let id = self.pinned[index];
            let op = &self.problem.ops[id];
            if op.may_share {
                self.reserve_load(id, plan);
                continue;
            }
            for mode in [plan.modes[id]].into_iter().chain((0..op.modes.len()).map(ModeId::new)) {
                if !op.is_plain {
                    self.reserved[id] = self.reserve_with_crew(op, &[id], &op.modes[mode], plan);
                } else if let Some(run) = self.pinned_run(op, &op.modes[mode]) {
                    self.reserved[id] = true;
                    self.occupy(id, &op.modes[mode], run);
                }
                if self.reserved[id] {
                    plan.modes[id] = mode;
                    break;
                }
            }
        }
    }

    /// A run from the pinned start, with room for the longest changeover if that fits.
    fn pinned_run(&self, op: &Op, mode: &Mode) -> Option<Times> {
        let longest = self.problem.changeovers.longest_into(mode.pair.machine, op.family);
        let mut runs =
            [longest, 0].into_iter().filter_map(|changeover| self.problem.earliest(op, mode, changeover, op.release));
        runs.find(|run| run.start == op.release && self.is_free(mode, run))
    }

    fn is_free(&self, mode: &Mode, run: &Times) -> bool {
        mode.pair.holds().all(|hold| self.gaps[hold.resource].is_free(run.start, hold.until(run)))
    }

    fn place(&mut self, id: OpId, mode: &mut ModeId, choice: Choice) {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let ready = op.ready(&self.times);
        let own = &op.modes[*mode];
        if self.reserved[id] {
            if ready > op.release {
                // The pin is missed. The operation keeps its pair and its turn, so that the timer sees by how little.
                let run = problem.earliest(op, own, self.times[id].changeover, ready);
                self.times[id] = run.unwrap_or_else(|| no_room(ready));
            }
            return;
        }
        let kept = match choice {
            Choice::Keep => self.first_fit(op, own, ready, Seconds::MAX),
            Choice::KeepUntil(limit) => self.first_fit(op, own, ready, limit),
            Choice::Again(run) => Some(run).filter(|run| run.start >= ready),
            Choice::Best => None,
        };
        match kept.map(|run| (*mode, run)).or_else(|| self.best_fit(id, *mode, ready)) {
            Some((chosen, run)) => {
                *mode = chosen;
                self.occupy(id, &op.modes[chosen], run);
            }
            None => self.times[id] = no_room(ready),
        }
    }

    fn occupy(&mut self, op: OpId, mode: &Mode, run: Times) {
        self.times[op] = run;
        for hold in mode.pair.holds() {
            self.take(hold.resource, (run.start, hold.until(&run)), self.problem.ops[op].family, run.changeover);
        }
    }

    #[inline(always)]
    fn take(&mut self, resource: ResourceId, (from, until): Span, family: FamilyId, changeover: Seconds) {
        let cut = self.gaps[resource].occupy(from, until, family, changeover);
        if let Some(cuts) = &mut self.cuts {
            cuts.push((resource, cut));
        }
    }
}

/// Orders operations by start. Of those that start together, ones that hold nothing for any time go first, then
/// those that hold only a machine, and then they keep their turns, which count from 1. One number is much quicker to sort by than four.
fn turn_key(run: &Times, turn: u32) -> i64 {
    let (takes_time, is_attended) = (run.end > run.start, run.leaves > run.start);
    (run.start << 34) | (i64::from(takes_time) << 33) | (i64::from(is_attended) << 32) | i64::from(turn)
}

/// The timer reports it; here the operation only has to keep its place after its predecessors.
fn no_room(ready: Seconds) -> Times {
    Times::instant(ready.min(HORIZON))
}
