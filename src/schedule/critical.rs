//! Which operation keeps each other one waiting, and the chains of them: the critical paths.

use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::{Booking, Crew, OpId, Pair, Problem, ResourceId};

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
/// `sequence` count, which lists them in their turns.
///
/// How long transfer batches held an operation back is not known here. The caller has to put that right.
pub(crate) fn blockers<'a>(
    problem: &Problem,
    sequence: &[OpId],
    pair_of: impl Fn(OpId) -> Pair,
    times_of: impl Fn(OpId) -> Times,
    crew_of: impl Fn(OpId) -> Option<&'a Crew>,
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
    for &op in sequence {
        candidates.clear();
        for link in &problem.labels[op].before {
            if counts[link.from] {
                candidates.push(Blocker { op: link.from, until: link.allows(&times_of(link.from)), resource: None });
            }
        }
        // Of equals the last one wins: the machine over the worker.
        let times = times_of(op);
        for booking in crew_of(op).unwrap_or(&alone).bookings(pair_of(op), times).rev() {
            let resource = booking.resource;
            if booking.from > times.start {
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
        let latest = candidates.iter().copied().max_by_key(weight);
        blockers[op] = latest.filter(|blocker| blocker.until >= problem.ops[op].release);
    }
    blockers
}

/// `last`, then what it waited for, and so on back to an operation that waited for no other.
/// History can be out of order and so wait in a circle, which `operations` puts an end to.
pub(crate) fn path_back(last: OpId, operations: usize, blocker_of: impl Fn(OpId) -> Option<OpId>) -> Vec<OpId> {
    std::iter::successors(Some(last), |&op| blocker_of(op)).take(operations).collect()
}
