//! Greedy insertion (section 4.1): each operation goes into the first gap that its machine and worker share.
//!
//! The result is a plan in order of start. The [`Timer`](super::timer::Timer) then gives it its exact times,
//! which are earlier where an insertion shortened the next changeover.

use super::plan::Plan;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::{FamilyId, Mode, ModeId, OpId, Problem, ResourceId};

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

#[derive(Clone, Copy)]
struct Slot {
    start: Seconds,
    end: Seconds,
    /// The same two moments, counted in the resource's own working time.
    open_start: Seconds,
    open_end: Seconds,
    op: OpId,
    family: FamilyId,
    changeover: Seconds,
}

pub(super) struct Inserter<'a> {
    problem: &'a Problem,
    /// By resource, in order of time.
    lines: Vec<Vec<Slot>>,
    /// By operation, as last inserted.
    pub times: Vec<Times>,
    /// By operation: 0 until it is placed, then its turn from 1.
    turns: Vec<u32>,
    /// By resource, its first gap for the operation in hand.
    first_gaps: Vec<Option<Seconds>>,
    pending: Vec<OpId>,
    pinned: Vec<OpId>,
}

impl<'a> Inserter<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut pinned: Vec<OpId> =
            problem.open.iter().copied().filter(|&op| problem.ops[op].pinned_start.is_some()).collect();
        pinned.sort_by_key(|&op| (problem.ops[op].modes.len(), problem.ops[op].pinned_start));
        Self {
            problem,
            lines: vec![Vec::new(); problem.resources.len()],
            times: vec![Times::default(); problem.ops.len()],
            turns: vec![0; problem.ops.len()],
            first_gaps: vec![None; problem.resources.len()],
            pending: Vec::new(),
            pinned,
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
        self.lines.iter_mut().for_each(Vec::clear);
        self.turns.fill(0);
        self.reserve_pins(plan);
        let mut turn = 0;
        for position in 0..plan.order.len() {
            self.pending.push(plan.order[position]);
            while let Some(&op) = self.pending.last() {
                if let Some(&before) = self.problem.ops[op].before.iter().find(|&&before| self.turns[before] == 0) {
                    self.pending.push(before);
                    continue;
                }
                self.pending.pop();
                if self.turns[op] == 0 {
                    self.place(op, &mut plan.modes[op], choice(op), |mode| surcharge(op, mode));
                    turn += 1;
                    self.turns[op] = turn;
                }
            }
        }
        plan.order.sort_unstable_by_key(|&op| {
            let Times { start, leaves, end, .. } = self.times[op];
            (start << 34)
                | (i64::from(end > start) << 33)
                | (i64::from(leaves > start) << 32)
                | i64::from(self.turns[op])
        });
    }

    /// Blocks out each pinned start, on a pair that is free then, with room for the longest changeover if it fits.
    fn reserve_pins(&mut self, plan: &mut Plan) {
        let problem = self.problem;
        for index in 0..self.pinned.len() {
            let id = self.pinned[index];
            let op = &problem.ops[id];
            let mut modes = [plan.modes[id]].into_iter().chain((0..op.modes.len()).map(ModeId::new));
            let free = modes.find_map(|mode| {
                let longest = problem.changeovers.longest_into(op.modes[mode].machine, op.family);
                let mut runs = [longest, 0]
                    .into_iter()
                    .filter_map(|changeover| problem.earliest(op, &op.modes[mode], changeover, op.release));
                runs.find(|run| run.start == op.release && self.is_free(&op.modes[mode], run)).map(|run| (mode, run))
            });
            if let Some((mode, run)) = free {
                plan.modes[id] = mode;
                self.occupy(id, &op.modes[mode], run);
            }
        }
    }

    fn is_free(&self, mode: &Mode, run: &Times) -> bool {
        let clear = |resource: ResourceId, end| {
            self.lines[resource].iter().all(|slot| slot.end <= run.start || slot.start >= end)
        };
        clear(mode.machine, run.end) && clear(mode.worker, run.leaves)
    }

    fn place(&mut self, id: OpId, mode: &mut ModeId, choice: Choice, surcharge: impl Fn(&Mode) -> Seconds) {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let ready = op
            .before
            .iter()
            .map(|&before| self.times[before].end + problem.ops[before].wait)
            .fold(op.release, Seconds::max);
        let own = &op.modes[*mode];
        if op.pinned_start.is_some() {
            let reserved =
                [own.machine, own.worker].iter().any(|&resource| self.lines[resource].iter().any(|slot| slot.op == id));
            if reserved && ready == op.release {
                return;
            }
            [own.machine, own.worker].iter().for_each(|&resource| self.lines[resource].retain(|slot| slot.op != id));
        }
        let kept = match choice {
            Choice::Keep => self.fit(id, own, ready, Seconds::MAX),
            Choice::KeepUntil(limit) => self.fit(id, own, ready, limit),
            Choice::Again(run) => Some(run).filter(|run| run.start >= ready),
            Choice::Best => None,
        };
        match kept.map(|run| (*mode, run)).or_else(|| self.best_fit(id, ready, surcharge)) {
            Some((chosen, run)) => {
                *mode = chosen;
                self.occupy(id, &op.modes[chosen], run);
            }
            // The timer reports it; here it only has to keep its place after its predecessors.
            None => {
                let ready = ready.min(crate::problem::calendar::HORIZON);
                self.times[id] = Times { start: ready, leaves: ready, end: ready, ..Times::default() };
            }
        }
    }

    fn best_fit(&mut self, id: OpId, ready: Seconds, surcharge: impl Fn(&Mode) -> Seconds) -> Option<(ModeId, Times)> {
        let op = &self.problem.ops[id];
        self.first_gaps.fill(None);
        let (mut best, mut least) = (None, Seconds::MAX / 2);
        for (index, mode) in op.modes.iter().enumerate() {
            let latest_end = least - surcharge(mode) - 1;
            // Modes come quickest first, so a resource's first gap for an earlier one bounds its gaps for this one.
            let from = self.first_gap(mode.worker, ready, mode.work).max(self.first_gap(
                mode.machine,
                ready,
                mode.work + op.unattended,
            ));
            if let Some(run) = self.fit(id, mode, from, latest_end) {
                (best, least) = (Some((ModeId::new(index), run)), run.end + surcharge(mode));
            }
        }
        best
    }

    /// The start of the first gap after `ready` in which a resource on its own has `length` of working time.
    fn first_gap(&mut self, resource: ResourceId, ready: Seconds, length: Seconds) -> Seconds {
        *self.first_gaps[resource].get_or_insert_with(|| {
            let line = &self.lines[resource];
            let (mut time, mut open) = (ready, self.problem.calendar_of(resource).open_until(ready));
            for slot in &line[line.partition_point(|slot| slot.end <= ready)..] {
                if slot.open_start - open >= length {
                    break;
                }
                (time, open) = (slot.end, slot.open_end);
            }
            time
        })
    }

    /// The first run from `from` on in a gap that both share (Eq. 13), if it ends by `latest_end`.
    #[inline]
    fn fit(&self, id: OpId, mode: &Mode, from: Seconds, latest_end: Seconds) -> Option<Times> {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let (machine, worker) = (&self.lines[mode.machine], &self.lines[mode.worker]);
        let opening = problem.resources[mode.machine].opening;
        let mut time = from.max(opening.free).max(problem.resources[mode.worker].opening.free);
        let length = mode.work + op.unattended;
        if time + length > latest_end {
            return None;
        }
        let next_after = |line: &[Slot], time| match line.last() {
            Some(last) if last.end > time => line.partition_point(|slot| slot.end <= time),
            _ => line.len(),
        };
        let (mut m, mut w) = (next_after(machine, time), next_after(worker, time));
        while time + length <= latest_end {
            if let Some(slot) = machine.get(m).filter(|slot| time + length > slot.start) {
                (time, m) = (time.max(slot.end), m + 1);
                continue;
            }
            if let Some(slot) = worker.get(w).filter(|slot| time + mode.work > slot.start) {
                (time, w) = (time.max(slot.end), w + 1);
                continue;
            }
            let switch = |from, to| problem.changeovers.time(mode.machine, from, to);
            let family = m.checked_sub(1).map_or(opening.family, |last| machine[last].family);
            let run = problem.earliest(op, mode, switch(family, op.family), time);
            // Going in before another operation must not lengthen that one's changeover.
            let blocks = |slot: &&Slot| {
                run.is_none_or(|run| run.end > slot.start) || switch(op.family, slot.family) > slot.changeover
            };
            if let Some(slot) = machine.get(m).filter(blocks) {
                (time, m) = (time.max(slot.end), m + 1);
            } else if let Some(slot) = worker.get(w).filter(|slot| run.is_some_and(|run| run.leaves > slot.start)) {
                (time, w) = (time.max(slot.end), w + 1);
            } else {
                return run.filter(|run| run.end <= latest_end);
            }
        }
        None
    }

    fn occupy(&mut self, op: OpId, mode: &Mode, run: Times) {
        self.times[op] = run;
        for (resource, end) in
            [(mode.machine, run.end), (mode.worker, run.leaves)].into_iter().filter(|held| held.0.is_some())
        {
            let calendar = self.problem.calendar_of(resource);
            let always = self.problem.resources[resource].calendar == crate::problem::CalendarId::ALWAYS;
            let [open_start, open_end] =
                [run.start, end].map(|time| if always { time } else { calendar.open_until(time) });
            let line = &mut self.lines[resource];
            let at = line.iter().rposition(|slot| slot.end <= run.start).map_or(0, |before| before + 1);
            let family = self.problem.ops[op].family;
            line.insert(
                at,
                Slot { start: run.start, end, open_start, open_end, op, family, changeover: run.changeover },
            );
        }
    }
}
