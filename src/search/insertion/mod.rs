//! Greedy insertion (section 4.1): each operation goes into the first gap that its machine and worker share.
//!
//! The result is a plan in order of start. The [`Timer`](super::timer::Timer) then gives it its exact times,
//! which are earlier where an insertion shortened the next changeover.

mod crews;

use super::gaps::{FirstGap, Gap, Gaps};
use super::plan::Plan;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::calendar::HORIZON;
use crate::problem::{Mode, ModeId, Op, OpId, Pair, Problem, ResourceId, ResourceKind, Run};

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

#[derive(Clone, Copy, Default)]
struct KnownGap {
    /// The inserter's count when it was found.
    asked: u64,
    gap: FirstGap,
}

pub(super) struct Inserter<'a> {
    problem: &'a Problem,
    /// By resource.
    gaps: Vec<Gaps<'a>>,
    /// By operation, as last inserted.
    pub times: Vec<Times>,
    /// The same in full, for those that are not plain; empty if all are.
    runs: Vec<Run>,
    /// Room for the best run of the operation in hand, and for the one being tried.
    best: Run,
    trial: Run,
    /// By operation: 0 until it is placed, then its [`turn_key`].
    turns: Vec<i64>,
    /// By resource, its first gap for the operation that last asked.
    first_gaps: Vec<KnownGap>,
    /// Counts the operations that have looked for their best pair.
    asked: u64,
    pending: Vec<OpId>,
    pinned: Vec<OpId>,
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
        for booking in &problem.booked_ahead {
            shortest[booking.resource] = shortest[booking.resource].min(1);
        }
        let gaps =
            problem.resources.iter().zip(shortest).map(|(resource, shortest)| {
                Gaps::new(&problem.calendars[resource.calendar], resource.opening, shortest)
            });
        Self {
            problem,
            gaps: gaps.collect(),
            times: vec![Times::default(); problem.ops.len()],
            runs: if problem.is_plain { Vec::new() } else { vec![Run::default(); problem.ops.len()] },
            best: Run::default(),
            trial: Run::default(),
            turns: vec![0; problem.ops.len()],
            first_gaps: vec![Default::default(); problem.resources.len()],
            asked: 0,
            pending: Vec::new(),
            pinned,
            reserved: vec![false; problem.ops.len()],
        }
    }

    pub fn decode(&mut self, plan: &mut Plan) {
        self.decode_choosing(plan, |_| Choice::Keep, |_, _| 0);
    }

    /// The order may be any: an operation that comes before a predecessor pulls it forward.
    pub fn decode_choosing(
        &mut self,
        plan: &mut Plan,
        choice: impl Fn(OpId) -> Choice,
        surcharge: impl Fn(OpId, &Mode) -> Seconds,
    ) {
        self.decode_while(plan, choice, surcharge, |_, _, _| true);
    }

    /// Tells `go_on` where each operation goes, and gives up if it says no. Returns whether the plan is complete.
    pub fn decode_while(
        &mut self,
        plan: &mut Plan,
        choice: impl Fn(OpId) -> Choice,
        surcharge: impl Fn(OpId, &Mode) -> Seconds,
        mut go_on: impl FnMut(OpId, ModeId, &Times) -> bool,
    ) -> bool {
        self.pending.clear();
        for gaps in &mut self.gaps {
            gaps.clear();
        }
        for booking in &self.problem.booked_ahead {
            self.gaps[booking.resource].block(booking.from, booking.until);
        }
        self.turns.fill(0);
        self.reserve_pins(plan);
        let mut turn = 0;
        for position in 0..plan.order.len() {
            self.pending.push(plan.order[position]);
            while let Some(&op) = self.pending.last() {
                if let Some(link) = self.problem.ops[op].before.iter().find(|link| self.turns[link.from] == 0) {
                    self.pending.push(link.from);
                    continue;
                }
                self.pending.pop();
                if self.turns[op] == 0 {
                    if self.problem.ops[op].is_plain {
                        self.place(op, &mut plan.modes[op], choice(op), |mode| surcharge(op, mode));
                    } else {
                        self.place_with_crew(op, plan, choice(op), |mode| surcharge(op, mode));
                    }
                    turn += 1;
                    self.turns[op] = turn_key(&self.times[op], turn);
                    if !go_on(op, plan.modes[op], &self.times[op]) {
                        return false;
                    }
                }
            }
        }
        plan.order.sort_unstable_by_key(|&op| self.turns[op]);
        if !self.problem.is_plain {
            // With batches, a step that takes no time can start together with the one that it follows.
            plan.restore_precedence(self.problem);
        }
        true
    }

    /// Blocks out each pinned start, on its own pair if that is free then, or else on any that is.
    fn reserve_pins(&mut self, plan: &mut Plan) {
        for index in 0..self.pinned.len() {
            let id = self.pinned[index];
            let op = &self.problem.ops[id];
            self.reserved[id] = false;
            for mode in [plan.modes[id]].into_iter().chain((0..op.modes.len()).map(ModeId::new)) {
                if !op.is_plain {
                    self.reserved[id] = self.reserve_with_crew(id, &op.modes[mode], plan);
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

    fn place(&mut self, id: OpId, mode: &mut ModeId, choice: Choice, surcharge: impl Fn(&Mode) -> Seconds) {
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
        let fit_own = |latest_end| {
            let mut from = [0; Pair::SLOTS];
            for (slot, hold) in own.pair.slots().into_iter().enumerate() {
                from[slot] = self.gaps[hold.resource].reaching(ready);
            }
            self.fit(op, own, from, ready, latest_end)
        };
        let kept = match choice {
            Choice::Keep => fit_own(Seconds::MAX),
            Choice::KeepUntil(limit) => fit_own(limit),
            Choice::Again(run) => Some(run).filter(|run| run.start >= ready),
            Choice::Best => None,
        };
        match kept.map(|run| (*mode, run)).or_else(|| self.best_fit(op, ready, surcharge)) {
            Some((chosen, run)) => {
                *mode = chosen;
                self.occupy(id, &op.modes[chosen], run);
            }
            None => self.times[id] = no_room(ready),
        }
    }

    fn best_fit(&mut self, op: &Op, ready: Seconds, surcharge: impl Fn(&Mode) -> Seconds) -> Option<(ModeId, Times)> {
        self.asked += 1;
        let (mut best, mut least) = (None, Seconds::MAX / 2);
        for (index, mode) in op.modes.iter().enumerate() {
            let (surcharge, length) = (surcharge(mode), mode.work + op.unattended);
            let latest_end = least - surcharge - 1;
            if ready + length > latest_end {
                continue;
            }
            let (mut from, mut time) = ([0; Pair::SLOTS], ready);
            for (slot, hold) in mode.pair.slots().into_iter().enumerate() {
                let first = self.first_gap(hold.resource, ready, hold.length(op, mode.work));
                from[slot] = first.index;
                time = time.max(first.from);
            }
            if let Some(run) = self.fit(op, mode, from, time, latest_end) {
                (best, least) = (Some((ModeId::new(index), run)), run.end + surcharge);
            }
        }
        best
    }

    /// Modes come quickest first, so a resource's first gap for an earlier one bounds its gaps for a later one.
    #[inline(always)]
    fn first_gap(&mut self, resource: ResourceId, ready: Seconds, length: Seconds) -> FirstGap {
        let known = &mut self.first_gaps[resource];
        if known.asked != self.asked {
            *known = KnownGap { asked: self.asked, gap: self.gaps[resource].first(ready, length) };
        }
        known.gap
    }

    /// The first run from `time` on in a gap that the whole pair shares (Eq. 13), if it ends by `latest_end`.
    /// For each slot of the pair, `at` is the gap to begin with.
    #[inline(always)]
    fn fit(
        &self,
        op: &Op,
        mode: &Mode,
        mut at: [usize; Pair::SLOTS],
        mut time: Seconds,
        latest_end: Seconds,
    ) -> Option<Times> {
        let holds = mode.pair.slots();
        let lists: [&[Gap]; Pair::SLOTS] = std::array::from_fn(|slot| &self.gaps[holds[slot].resource].list[..]);
        let (changeovers, machine) = (&self.problem.changeovers, mode.pair.machine);
        'gaps: loop {
            for slot in 0..Pair::SLOTS {
                time = time.max(lists[slot].get(at[slot])?.start);
            }
            if time + mode.work + op.unattended > latest_end {
                return None;
            }
            for slot in (0..Pair::SLOTS).rev() {
                let (hold, gap) = (holds[slot], &lists[slot][at[slot]]);
                let harms_next =
                    || hold.kind == ResourceKind::Machine && gap.harms_next(changeovers, machine, op.family);
                if !gap.may_hold(time, hold.length(op, mode.work)) || harms_next() {
                    at[slot] += 1;
                    continue 'gaps;
                }
            }
            let set_up_for = lists[Pair::MACHINE_SLOT][at[Pair::MACHINE_SLOT]].family;
            let Some(run) = self.problem.earliest(op, mode, changeovers.time(machine, set_up_for, op.family), time)
            else {
                at[Pair::MACHINE_SLOT] += 1;
                continue;
            };
            for slot in 0..Pair::SLOTS {
                if holds[slot].until(&run) > lists[slot][at[slot]].end {
                    at[slot] += 1;
                    continue 'gaps;
                }
            }
            return (run.end <= latest_end).then_some(run);
        }
    }

    fn occupy(&mut self, op: OpId, mode: &Mode, run: Times) {
        self.times[op] = run;
        for hold in mode.pair.slots() {
            if hold.resource.is_some() {
                self.gaps[hold.resource].occupy(
                    run.start,
                    hold.until(&run),
                    self.problem.ops[op].family,
                    run.changeover,
                );
            }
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
