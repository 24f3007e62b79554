//! What counts as a change to the published schedule.

use super::{Crew, OpId, Pair, Problem, Team};
use crate::plant::clock::{DAY, MINUTE, Seconds};
use crate::plant::record::{Record, Times};

/// A change weighs this much on the next two working days, whose lists are on the floor, 1 in the rest of the coming
/// week, and nothing after that.
const FULL_WEIGHT: u32 = 4;
/// Nobody is told of a shorter move.
pub(crate) const LEAST_MOVE: Seconds = 15 * MINUTE;

/// An operation that cannot start until this long after its time is held up.
const HELD_UP: Seconds = 60 * MINUTE;

/// Where an operation stood in the published schedule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Promised {
    /// `None` if that pair no longer exists.
    pub pair: Option<Pair>,
    /// As much of the pair as does exist.
    pub remaining: Pair,
    pub team: Team,
    pub rank: u32,
    pub start: Seconds,
    pub end: Seconds,
    /// The soonest that it could start, if that is much later even with its machine and worker to itself. Others may
    /// then go ahead of it, and that is no change.
    pub held_up_until: Option<Seconds>,
}

/// The published schedule, by operation. One that is not in it is new.
#[derive(Clone, Debug)]
pub(crate) struct Promise {
    promised: Vec<Option<Promised>>,
    /// The ends of the next two working days, and of the coming week.
    near: Seconds,
    week: Seconds,
}

impl Promise {
    /// The records stand in the schedule's order, with their times on the problem's clock.
    pub fn new(problem: &Problem, records: &[Record]) -> Self {
        let mut promised = vec![None; problem.ops.len()];
        for (rank, record) in records.iter().enumerate() {
            let Some(op) = problem.op_of(record) else { continue };
            promised[op] = Some(Promised {
                pair: problem.pair_of(record),
                remaining: problem.remaining_pair(record),
                team: problem.team_of(op, record),
                rank: rank as u32,
                start: record.times.start,
                end: record.times.end,
                held_up_until: None,
            });
        }
        find_the_held_up(problem, &mut promised);
        let clock = &problem.clock;
        let day_after = |time: Seconds| {
            let next = records.iter().map(|record| record.times.start).filter(|&start| start >= time).min()?;
            Some(clock.midnight(clock.local(next).date().tomorrow().ok()?))
        };
        let near = day_after(0).and_then(day_after).filter(|_| clock.is_dated()).unwrap_or(Seconds::MAX);
        Self { promised, near, week: near.max(7 * DAY) }
    }

    pub fn of(&self, op: OpId) -> Option<Promised> {
        self.promised[op]
    }

    /// What a change weighs to an operation that now has this start: by that or its published one, whichever is sooner.
    pub fn weight(&self, op: OpId, start: Seconds) -> u32 {
        match self.promised[op].map_or(start, |was| was.start.min(start)) {
            sooner if sooner < self.near => FULL_WEIGHT,
            sooner => u32::from(sooner < self.week),
        }
    }

    /// Whether a time lies within what has been handed out.
    pub fn reaches(&self, time: Seconds) -> bool {
        time < self.week
    }

    /// The objective, from the sum of the changes' weights.
    pub fn count(weights: u32) -> i64 {
        weights.div_ceil(FULL_WEIGHT).into()
    }

    /// The same without rounding.
    pub fn in_changes(weights: u32) -> f64 {
        f64::from(weights) / f64::from(FULL_WEIGHT)
    }

    /// Calls `mark` for each operation of `sequence` that has another pair than published, has someone new in its crew, or overtakes one
    /// that came before it on its machine or worker. `least` is scratch space, one place per resource.
    pub fn changes<'a>(
        &self,
        sequence: &[OpId],
        pair_of: impl Fn(OpId) -> Pair,
        crew_of: impl Fn(OpId) -> Option<&'a Crew>,
        least: &mut [u32],
        mut mark: impl FnMut(OpId),
    ) {
        least.fill(u32::MAX);
        for &op in sequence.iter().rev() {
            let Some(was) = &self.promised[op] else { continue };
            let pair = pair_of(op);
            let mut changed = was.pair != Some(pair);
            if let Some(crew) = crew_of(op) {
                changed |= crew.others().any(|other| other != pair.worker && !was.team.members.contains(&other));
            }
            for (hold, before) in pair.slots().into_iter().zip(was.remaining.slots()) {
                if hold.resource.is_some() && hold == before && was.held_up_until.is_none() {
                    changed |= least[hold.resource] < was.rank;
                    least[hold.resource] = least[hold.resource].min(was.rank);
                }
            }
            if changed {
                mark(op);
            }
        }
    }
}

/// Times each operation on its published pair as if nothing but the steps before it stood in its way.
fn find_the_held_up(problem: &Problem, promised: &mut [Option<Promised>]) {
    let mut times = vec![Times::default(); problem.ops.len()];
    for (op, placed) in &problem.settled {
        times[*op] = placed.times;
    }
    for &id in &problem.open {
        let (op, was) = (&problem.ops[id], &mut promised[id]);
        let from = op.ready(&times).max(was.map_or(0, |was| was.start)).max(0);
        let mode = was.and_then(|was| op.mode_of(was.pair?)).map(|mode| &op.modes[mode]);
        let run = mode.filter(|_| op.is_plain).and_then(|mode| problem.earliest(op, mode, 0, from));
        let start = mode.map_or(from, |mode| problem.calendars[mode.calendar].resume(from).0);
        times[id] = run.unwrap_or(Times { start, ..Times::instant(start + op.least_length()) });
        if let Some(was) = was.as_mut().filter(|was| times[id].start > was.start.max(0) + HELD_UP) {
            was.held_up_until = Some(times[id].start);
        }
    }
}
