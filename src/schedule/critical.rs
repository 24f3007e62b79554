//! Which operation keeps each other one waiting, and the chains of them: the critical paths.

use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::agenda::Agenda;
use crate::problem::{Booking, Crew, Link, OpId, Pair, Problem, ResourceId, Run};

/// The operation that another had to wait for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Blocker {
    pub op: OpId,
    pub until: Seconds,
    /// What both need, or `None` if it is a predecessor.
    pub resource: Option<ResourceId>,
}

/// Which of several operations to blame. The last to let go is, and these differ in the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blame {
    /// On a tie a predecessor, which is the plainest explanation.
    Route,
    /// On a tie a resource, since only there can two operations change places.
    Resource,
}

/// By operation, what it waited for; `None` if its release came later than all the rest. Only the operations of
/// `sequence` count, which lists them in their turns. `runs` are by operation, and empty if all are plain.
///
/// How long transfer batches held an operation back is not known here. The caller has to put that right.
pub(crate) fn blockers(
    problem: &Problem,
    sequence: &[OpId],
    pair_of: impl Fn(OpId) -> Pair,
    times_of: impl Fn(OpId) -> Times,
    runs: &[Run],
    blame: Blame,
) -> Vec<Option<Blocker>> {
    let mut counts = vec![false; problem.ops.len()];
    for &op in sequence {
        counts[op] = true;
    }
    let weight = |blocker: &Blocker| match blame {
        Blame::Route => (blocker.until, u32::from(blocker.resource.is_none())),
        Blame::Resource => (blocker.until, u32::from(blocker.resource.is_some())),
    };

    let mut blockers = vec![None; problem.ops.len()];
    let mut last_holders: Vec<Option<Blocker>> = vec![None; problem.resources.len()];
    let mut later_stints: Vec<(Booking, OpId)> = Vec::new();
    let (mut candidates, alone) = (Vec::new(), Crew::default());
    let outline = |op: OpId| (pair_of(op), times_of(op));
    let loads = || sequence.chunk_by(|&a, &b| problem.are_in_one_load(outline(a), outline(b)));
    let people = People::of(problem, loads().map(|load| (load[0], pair_of(load[0]))), runs);
    for load in loads() {
        let (op, (pair, times)) = (load[0], outline(load[0]));
        candidates.clear();
        for link in load.iter().flat_map(|&member| &problem.labels[member].before).filter(|link| counts[link.from]) {
            let link = Link { overlaps: link.overlaps && load.len() == 1, ..*link };
            candidates.push(Blocker { op: link.from, until: link.allows(&times_of(link.from)), resource: None });
        }
        candidates.extend(runs.get(op.index()).and_then(|run| people.blocker_at(op, pair, run, times.start)));
        // Of equals the last one wins: the machine over the worker.
        for booking in runs.get(op.index()).map_or(&alone, |run| &run.crew).bookings(pair, times).rev() {
            let resource = booking.resource;
            if problem.has_minding && problem.resources[resource].is_worker() {
                continue;
            } else if booking.from > times.start {
                later_stints.push((booking, op));
                continue;
            }
            for (stint, op) in
                later_stints.extract_if(.., |(stint, _)| stint.resource == resource && stint.until <= times.start)
            {
                candidates.push(Blocker { op, until: stint.until, resource: Some(resource) });
            }
            let holder = Blocker { op, until: booking.until, resource: Some(resource) };
            candidates.extend(last_holders[resource].replace(holder));
        }
        let release = load.iter().map(|&member| problem.ops[member].release).max();
        let latest = candidates.iter().copied().max_by_key(weight).filter(|blocker| Some(blocker.until) >= release);
        for &member in load {
            blockers[member] = latest;
        }
    }
    blockers
}

/// Where people mind several machines, work waits not for the job before it, but for the last that left no room.
pub(crate) struct People<'a> {
    problem: &'a Problem,
    /// Both by resource; empty if nobody minds.
    agendas: Vec<Agenda>,
    ends: Vec<Vec<(Seconds, OpId)>>,
}

impl<'a> People<'a> {
    /// With one operation for each load. `runs` are by operation.
    pub fn of(problem: &'a Problem, placed: impl Iterator<Item = (OpId, Pair)>, runs: &[Run]) -> Self {
        let count = if problem.has_minding { problem.resources.len() } else { 0 };
        let mut people = Self { problem, agendas: vec![Agenda::default(); count], ends: vec![Vec::new(); count] };
        for (op, pair) in placed.filter(|_| count > 0 && !runs.is_empty()) {
            runs[op].ask_of_people(pair, people.fixed(op, pair, &runs[op]), |booking, need| {
                people.agendas[booking.resource].book(booking.from, booking.until, need);
                people.ends[booking.resource].push((booking.until, op));
            });
        }
        people
    }

    fn fixed(&self, op: OpId, pair: Pair, run: &Run) -> Seconds {
        run.times.changeover + self.problem.ops[op].setup_on(pair.machine)
    }

    /// The last to be in the way of those who begin their part of a run at `time`.
    pub fn blocker_at(&self, op: OpId, pair: Pair, run: &Run, time: Seconds) -> Option<Blocker> {
        let mut latest: Option<Blocker> = None;
        run.ask_of_people(pair, self.fixed(op, pair, run), |Booking { resource, from, .. }, need| {
            let agenda = self.agendas.get(resource.index()).filter(|_| from == time);
            if let Some(until) = agenda.and_then(|agenda| agenda.freed_at(time, need))
                && let Some(&(_, other)) = self.ends[resource].iter().find(|&&(end, other)| end == until && other != op)
                && latest.is_none_or(|latest| latest.until < until)
            {
                latest = Some(Blocker { op: other, until, resource: Some(resource) });
            }
        });
        latest
    }
}

/// `last`, then what it waited for, and so on back to an operation that waited for no other.
/// History can be out of order and so wait in a circle, which `operations` puts an end to.
pub(crate) fn path_back(last: OpId, operations: usize, blocker_of: impl Fn(OpId) -> Option<OpId>) -> Vec<OpId> {
    std::iter::successors(Some(last), |&op| blocker_of(op)).take(operations).collect()
}
