//! What makes a schedule untidy.

use crate::problem::{FamilyId, OpId, Pair, Problem, ResourceId};
use crate::schedule::Schedule;
use crate::schedule::scraps::after_scrap;

/// Against 1 for sending a worker to another machine, the cost of a machine going on to another family,
const OTHER_FAMILY: f64 = 0.25;
/// of a step that goes past a machine or a worker that is preferred for it,
const NOT_PREFERRED: f64 = 3.0;
/// and of a scrap.
pub(super) const SCRAP: f64 = 20.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mess {
    /// How often a worker goes on to another machine,
    pub moves: u32,
    /// and a machine to another family.
    pub other_families: u32,
    /// How often work has another machine, and how often another worker, than a preferred one that could do it.
    pub not_preferred: u32,
    pub scraps: u32,
}

impl Mess {
    pub fn of(problem: &Problem, schedule: &Schedule) -> Self {
        let (mut shop, mut scraps) = (Whereabouts::opening(problem), 0);
        for &id in &schedule.sequence {
            let (op, placed) = (&problem.ops[id], &schedule.placements[id]);
            if let Some(mode) = op.mode_of(placed.pair) {
                shop.add(problem, id, placed.pair);
                scraps += u32::from(after_scrap(problem, &op.modes[mode], &placed.times, Some(&placed.crew)).is_some());
            }
        }
        Self { scraps, ..shop.mess() }
    }

    pub fn total(self) -> f64 {
        f64::from(self.moves)
            + OTHER_FAMILY * f64::from(self.other_families)
            + NOT_PREFERRED * f64::from(self.not_preferred)
            + SCRAP * f64::from(self.scraps)
    }
}

/// Where everyone is, and what every machine has been making, after some operations.
#[derive(Clone, Debug)]
pub(super) struct Whereabouts {
    /// By worker. Bench work is a place too, and `None` is before their first job.
    machines: Vec<Option<ResourceId>>,
    /// By machine.
    families: Vec<FamilyId>,
    moves: u32,
    other_families: u32,
    not_preferred: u32,
}

impl Whereabouts {
    pub fn opening(problem: &Problem) -> Self {
        let mut machines = vec![None; problem.resources.len()];
        for (_, placed) in &problem.settled {
            machines[placed.pair.worker] = Some(placed.pair.machine);
        }
        let families = problem.resources.iter().map(|resource| resource.opening.family).collect();
        Self { machines, families, moves: 0, other_families: 0, not_preferred: 0 }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.machines.copy_from_slice(&other.machines);
        self.families.copy_from_slice(&other.families);
        (self.moves, self.other_families, self.not_preferred) =
            (other.moves, other.other_families, other.not_preferred);
    }

    /// Where a worker last worked.
    pub fn of(&self, worker: ResourceId) -> Option<ResourceId> {
        self.machines[worker].filter(|_| worker.is_some())
    }

    #[inline]
    pub fn add(&mut self, problem: &Problem, op: OpId, pair: Pair) {
        let (Pair { machine, worker }, was_at) = (pair, self.machines[pair.worker].replace(pair.machine));
        // Going between machines is what minding them means.
        let minds = problem.has_minding && !problem.ops[op].needs.attention.is_full();
        self.moves += u32::from(worker.is_some() & was_at.is_some() & (was_at != Some(machine)) & !minds);
        if problem.has_preferences {
            self.not_preferred += problem.preferences_missed(op, pair);
        }
        let family = problem.ops[op].family;
        let was_making = std::mem::replace(&mut self.families[machine], family);
        self.other_families += u32::from(machine.is_some() & (was_making != FamilyId::NONE) & (was_making != family));
    }

    /// Of the operations so far, without their scraps.
    pub fn mess(&self) -> Mess {
        Mess { moves: self.moves, other_families: self.other_families, not_preferred: self.not_preferred, scraps: 0 }
    }
}
