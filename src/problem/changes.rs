//! What counts as a change to the published schedule.

use super::{Crew, OpId, Pair, Problem, Team};
use crate::plant::clock::Seconds;
use crate::plant::record::Record;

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
}

/// The published schedule, by operation. One that is not in it is new.
#[derive(Clone, Debug)]
pub(crate) struct Promise(Vec<Option<Promised>>);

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
            });
        }
        Self(promised)
    }

    pub fn of(&self, op: OpId) -> Option<Promised> {
        self.0[op]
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
            let Some(was) = &self.0[op] else { continue };
            let pair = pair_of(op);
            let mut changed = was.pair != Some(pair);
            if let Some(crew) = crew_of(op) {
                changed |= crew.others().any(|other| other != pair.worker && !was.team.members.contains(&other));
            }
            for (hold, before) in pair.slots().into_iter().zip(was.remaining.slots()) {
                if hold.resource.is_some() && hold == before {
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
