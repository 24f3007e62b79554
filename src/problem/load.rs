//! Shared loads: which operations may go into one, and how long it then takes.
//!
//! To the rest of the problem a load is one operation, which [`Problem::as_one`] makes from its members.

use super::needs::MachineTimes;
use super::{Mode, Op, OpId, Pair, Problem};
use crate::plant::attention::Attention;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::plant::schema::LoadKind;

/// Space is counted in millionths of the planner's unit.
pub(crate) const SPACE_UNIT: i64 = 1_000_000;

/// Of a machine that takes shared loads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capacity {
    pub room: i64,
    pub kind: LoadKind,
}

/// What an operation brings to a load.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sharing {
    /// Operations share a load only within one class. Classes count from 0.
    pub class: usize,
    pub space: i64,
    /// The least share of a load that it fills, on any of its machines.
    pub least_share: f64,
    pub may_go_together: bool,
}

/// All that decides how a load runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Terms {
    setup: Seconds,
    /// The rest of the attended time.
    run: Seconds,
    unattended: Seconds,
    longest_pause: Option<Seconds>,
    attention: Attention,
}

/// Some operations on one pair.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    class: usize,
    pub pair: Pair,
    kind: LoadKind,
    /// What is still free.
    pub room: i64,
    terms: Terms,
}

impl Terms {
    #[inline]
    fn of(op: &Op, mode: &Mode) -> Self {
        let setup = op.setup_on(mode.pair.machine);
        let unattended = op.unattended_on(mode.pair.machine);
        Self {
            setup,
            run: mode.work - setup,
            unattended,
            longest_pause: op.longest_pause,
            attention: op.needs.attention,
        }
    }
}

impl Load {
    /// `None` if the operation cannot share that machine.
    #[inline]
    pub fn of(problem: &Problem, op: &Op, mode: &Mode) -> Option<Self> {
        let Capacity { room, kind } = problem.resources[mode.pair.machine].capacity.filter(|_| op.may_share)?;
        let Sharing { class, space, .. } = op.needs.sharing;
        (space <= room).then(|| Self { class, pair: mode.pair, kind, room: room - space, terms: Terms::of(op, mode) })
    }

    /// With one more member, if it may go in. A load that takes no time is not worth sharing.
    #[inline]
    pub fn with(&self, op: &Op, mode: &Mode) -> Option<Self> {
        let Sharing { class, space, .. } = op.needs.sharing;
        if !op.may_share || mode.pair != self.pair || class != self.class || space > self.room {
            return None;
        }
        let (own, more) = (self.terms, Terms::of(op, mode));
        let terms = Terms {
            setup: own.setup.max(more.setup),
            run: self.kind.combine(own.run, more.run),
            unattended: self.kind.combine(own.unattended, more.unattended),
            longest_pause: own.longest_pause.into_iter().chain(more.longest_pause).min(),
            attention: own.attention.max(more.attention),
        };
        (terms.setup + terms.run + terms.unattended > 0).then_some(Self { room: self.room - space, terms, ..*self })
    }

    /// The same, if that changes nothing about how the load runs.
    #[inline]
    pub fn with_for_free(&self, op: &Op, mode: &Mode) -> Option<Self> {
        self.with(op, mode).filter(|fuller| fuller.terms == self.terms)
    }

    /// The leader's `mode` with the load's attended time.
    #[inline]
    pub fn mode(&self, mode: &Mode) -> Mode {
        Mode { work: self.terms.setup + self.terms.run, ..*mode }
    }

    /// Makes `one` stand for the load of these `members` on its pair. It gets neither links nor modes.
    #[inline]
    pub fn describe(&self, problem: &Problem, members: &[OpId], one: &mut Op) {
        let (leader, ops) = (&problem.ops[members[0]], || members.iter().map(|&member| &problem.ops[member]));
        (one.family, one.unattended, one.longest_pause) =
            (leader.family, self.terms.unattended, self.terms.longest_pause);
        one.is_plain = problem.is_plain || ops().all(|op| op.is_plain);
        (one.needs.setup, one.needs.attention) = (self.terms.setup, self.terms.attention);
        if one.is_plain {
            return;
        }
        one.pinned_start = ops().find_map(|op| op.pinned_start);
        one.needs.setters.clear();
        one.needs.setters.extend_from_slice(&leader.needs.setters);
        one.needs.relief_hours = leader.needs.relief_hours;
        one.needs.relief.clear();
        for mode in &leader.needs.relief {
            one.needs.relief.extend(problem.load_on(members, mode, |op| &op.needs.relief).map(|load| load.mode(mode)));
        }
        one.needs.relief.sort_by_key(|mode| mode.work);
    }
}

impl Problem {
    /// The load of `members` on the pair of the first one's `mode`, if that is among the `ways` of each.
    fn load_on(&self, members: &[OpId], mode: &Mode, ways: impl Fn(&Op) -> &[Mode]) -> Option<Load> {
        let mut load = Load::of(self, &self.ops[members[0]], mode)?;
        for op in members[1..].iter().map(|&member| &self.ops[member]) {
            load = load.with(op, ways(op).iter().find(|own| own.pair == mode.pair)?)?;
        }
        Some(load)
    }

    /// Whether some pair can take the `members` in one load.
    pub fn may_share(&self, members: &[OpId]) -> bool {
        self.ops[members[0]].modes.iter().any(|mode| self.load_on(members, mode, |op| &op.modes).is_some())
    }

    /// The operation that stands for a load, with every pair that can take all of the `members`, and without links.
    pub fn as_one(&self, members: &[OpId]) -> Op {
        let mut one = Op::default();
        for mode in &self.ops[members[0]].modes {
            let Some(load) = self.load_on(members, mode, |op| &op.modes) else { continue };
            if one.modes.is_empty() {
                load.describe(self, members, &mut one);
            }
            let Terms { setup, unattended, .. } = load.terms;
            one.modes.push(load.mode(mode));
            one.needs.by_machine.push(MachineTimes { machine: mode.pair.machine, setup, unattended });
        }
        one.modes.sort_by_key(|mode| mode.work);
        one.take_least_times();
        one.is_plain = false;
        one.pinned_start = members.iter().find_map(|&member| self.ops[member].pinned_start);
        one.release = members.iter().map(|&member| self.ops[member].release).max().unwrap_or(0);
        one
    }

    /// Whether two placed operations are in one load, as no others can have a machine at the same time.
    #[inline]
    pub fn are_in_one_load(&self, (pair, times): (Pair, Times), (other, others): (Pair, Times)) -> bool {
        (pair.machine, times.start, times.end) == (other.machine, others.start, others.end)
            && times.start < times.end
            && self.resources[pair.machine].capacity.is_some()
    }

    /// In a `sequence` by start, brings the members of each load up to the first of them.
    pub fn gather_loads(&self, sequence: &mut [OpId], placed: impl Fn(OpId) -> (Pair, Times)) {
        for position in (2..sequence.len()).filter(|_| self.has_loads) {
            let own = placed(sequence[position]);
            if self.resources[own.0.machine].capacity.is_none() {
                continue;
            }
            let mut alongside = (0..position).rev().take_while(|&at| placed(sequence[at]).1.start == own.1.start);
            if let Some(mate) = alongside.find(|&at| self.are_in_one_load(own, placed(sequence[at]))) {
                sequence[mate + 1..=position].rotate_right(1);
            }
        }
    }
}

impl Op {
    /// When it can go into a load, which takes all of its pieces at once. `times` are by operation.
    #[inline]
    pub fn ready_for_a_load(&self, times: &[Times]) -> Seconds {
        let mut ready = self.release;
        for link in &self.before {
            ready = ready.max(link.wait.over_at(times[link.from].end));
        }
        if !self.is_plain {
            for supply in &self.needs.supplies {
                ready = ready.max(supply.settled.as_ref().map_or(ready, |run| run.times.end + supply.wait));
            }
        }
        ready
    }

    /// The least of a setup and of the time after it that falls to this operation, however well its load is filled.
    pub fn share_of_load(&self, setup: Seconds, rest: Seconds) -> f64 {
        let Sharing { least_share, may_go_together, .. } = self.needs.sharing;
        match self.may_share {
            false => (setup + rest) as f64,
            true if may_go_together => least_share * (setup + rest) as f64,
            true => least_share * setup as f64 + rest as f64,
        }
    }
}
