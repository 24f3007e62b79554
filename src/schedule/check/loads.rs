//! Finds the shared loads, and says what an operation or a whole load has to do.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Checker, Turn};
use crate::plant::clock::{Seconds, grouped};
use crate::plant::schema::LoadKind;
use crate::problem::load::SPACE_UNIT;
use crate::problem::{OpId, Pair, ResourceId};

/// One operation, or all that is in one load, on its machine.
pub(super) struct Task {
    members: Vec<OpId>,
    machine: ResourceId,
    pub setup: Seconds,
    pub unattended: Seconds,
    pub longest_pause: Option<Seconds>,
    pub may_hand_over: bool,
}

impl Checker<'_> {
    /// Each of the `turns` alone, or with those that have a machine for loads from the same start to the same end.
    pub(super) fn loads(&self, turns: &[Turn]) -> Vec<Vec<Turn>> {
        let (mut loads, mut known) = (Vec::<Vec<Turn>>::new(), FxHashMap::default());
        for &turn in turns {
            let mut index = loads.len();
            if let Some(placed) = &self.placements[turn.op]
                && self.problem.resources[placed.pair.machine].capacity.is_some()
                && placed.times.end > turn.start
            {
                let is_open = self.problem.ops[turn.op].is_open();
                index = *known.entry((placed.pair.machine, turn.start, placed.times.end, is_open)).or_insert(index);
            }
            match loads.get_mut(index) {
                Some(load) => load.push(turn),
                None => loads.push(vec![turn]),
            }
        }
        loads
    }

    /// Fails if the pair cannot do all of it, or if it may not be one load.
    pub(super) fn task_of(&self, load: &[Turn], pair: Pair) -> Result<Task, String> {
        let (problem, members) = (self.problem, Vec::from_iter(load.iter().map(|turn| turn.op)));
        let (machine, ops) =
            (problem.name_of(pair.machine).unwrap_or("no machine"), || members.iter().map(|&op| &problem.ops[op]));
        if let Some(&unable) = members.iter().find(|&&op| problem.ops[op].mode_of(pair).is_none()) {
            let worker = problem.name_of(pair.worker).unwrap_or("no worker");
            let pinned = if problem.labels[unable].pin_row.is_some() { ", given its pin" } else { "" };
            let who = if unable == members[0] {
                String::new()
            } else {
                format!("is in one load with {}, which ", problem.title(unable))
            };
            return Err(format!("{who}cannot be done on {machine} by {worker}{pinned}"));
        }
        if let Some(fault) = members[1..].iter().find_map(|&other| self.fault_in_company(members[0], other)) {
            return Err(fault);
        }
        let space: f64 = members.iter().map(|&op| problem.labels[op].space).sum();
        let room =
            problem.resources[pair.machine].capacity.map_or(0, |capacity| capacity.room) as f64 / SPACE_UNIT as f64;
        if members.len() > 1 && space > room * (1.0 + 1e-12) {
            return Err(format!("is in a load of {}, but {machine} takes {}", grouped(space), grouped(room)));
        }
        Ok(Task {
            setup: ops().map(|op| op.setup_on(pair.machine)).max().unwrap_or(0),
            unattended: self.combined(pair.machine, ops().map(|op| op.unattended_on(pair.machine))),
            longest_pause: ops().filter_map(|op| op.longest_pause).min(),
            may_hand_over: members.iter().all(|&op| problem.labels[op].may_hand_over),
            machine: pair.machine,
            members,
        })
    }

    fn fault_in_company(&self, first: OpId, other: OpId) -> Option<String> {
        let problem = self.problem;
        let goes_alone = |op: OpId| {
            problem.ops[op].needs.helpers > 0
                || !problem.ops[op].needs.tools.is_empty()
                || problem.labels[op].transfer.is_some()
        };
        let setters = |op: OpId| BTreeSet::from_iter(problem.ops[op].needs.may_set_up());
        let difference = if problem.labels[first].process != problem.labels[other].process {
            "is another process"
        } else if problem.ops[first].family != problem.ops[other].family {
            "is of another family"
        } else if setters(first) != setters(other) {
            "has other setters"
        } else if goes_alone(first) || goes_alone(other) {
            "may not share it, as one of them has helpers, tools or a transfer batch"
        } else {
            return None;
        };
        Some(format!("is in one load with {}, which {difference}", problem.title(other)))
    }

    fn combined(&self, machine: ResourceId, times: impl Iterator<Item = Seconds>) -> Seconds {
        match self.problem.resources[machine].capacity.map(|capacity| capacity.kind) {
            Some(LoadKind::Together) => times.max().unwrap_or(0),
            Some(LoadKind::InTurn) | None => times.sum(),
        }
    }

    /// What a worker needs for it once it is set up. `None` if they cannot do it.
    pub(super) fn run_time(&self, task: &Task, worker: ResourceId) -> Option<Seconds> {
        let pair = Pair { machine: task.machine, worker };
        let own = |&op: &OpId| {
            let op = &self.problem.ops[op];
            Some(op.ways().iter().find(|mode| mode.pair == pair)?.work - op.setup_on(task.machine))
        };
        let times: Option<Vec<Seconds>> = task.members.iter().map(own).collect();
        Some(self.combined(task.machine, times?.into_iter()))
    }
}
