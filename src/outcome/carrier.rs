//! Takes schedules of one problem to another as starting points, matched by name.

use crate::problem::{OpId, PairMap, Problem};
use crate::schedule::Schedule;
use crate::search::plan::Plan;
use crate::search::warm::{self, Hint};

pub(crate) fn carry(schedule: &Schedule, from: &Problem, to: &Problem) -> Plan {
    Carrier::new(from, to).carry(schedule)
}

/// Looks the names up once for a whole front.
pub(super) struct Carrier<'a> {
    from: &'a Problem,
    to: &'a Problem,
    /// By operation of the first problem.
    ops: Vec<Option<OpId>>,
    pairs: PairMap,
}

impl<'a> Carrier<'a> {
    pub fn new(from: &'a Problem, to: &'a Problem) -> Self {
        Self { from, to, ops: from.op_ids().map(|op| to.same_op(from, op)).collect(), pairs: PairMap::new(from, to) }
    }

    pub fn carry(&self, schedule: &Schedule) -> Plan {
        let (mut hints, teams) = (Vec::new(), schedule.teams(self.from));
        for &old in &schedule.sequence {
            if let Some(op) = self.ops[old] {
                let pair = self.pairs.get(schedule.placements[old].pair);
                hints.push(Hint {
                    op,
                    pair,
                    team: self.pairs.team(teams.get(old.index()).copied().unwrap_or_default()),
                });
            }
        }
        warm::plan(self.to, hints)
    }
}
