//! What it would cost to do without each worker.

use super::adviser::{Adviser, Case};
use crate::plant::clock::Seconds;
use crate::plant::names::{Names, in_words};
use crate::plant::schema::{Entity, TableId, col};
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{Mode, ResourceId, compile};

#[derive(Clone, Debug)]
pub(crate) struct Absence {
    pub worker: String,
    pub uncovered: Vec<String>,
    /// `None` if no schedule was found without them.
    pub cost: Option<Added>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Added {
    pub makespan: Seconds,
    pub lateness: Seconds,
}

impl Absence {
    /// Why there is no cost, if there is none.
    pub fn remark(&self) -> String {
        match self.cost {
            _ if !self.uncovered.is_empty() => format!("Nobody else can do {}", in_words(&self.uncovered)),
            None => "No schedule found in the time".to_owned(),
            Some(_) => String::new(),
        }
    }
}

/// The plant without one worker.
pub(super) struct Without {
    worker: ResourceId,
    pub case: Case,
}

pub(super) fn try_each(adviser: &mut Adviser, share: f64, best: &Case) -> Vec<Without> {
    let problem = &best.problem;
    let workers: Vec<ResourceId> = problem.workers().collect();
    adviser.each(share, &workers, |adviser, &worker, effort| {
        let mut plant = problem.plant.clone();
        plant.remove(Entity::Worker, &problem.resources[worker].name);
        Some(Without { worker, case: adviser.improve(&compile(&plant).problem?, [best], effort)? })
    })
}

/// Worst first.
pub(super) fn risks(adviser: &Adviser, baseline: &Case, without: &[Without]) -> Vec<Absence> {
    let (problem, base) = (&baseline.problem, baseline.figures());
    // Neither a pin nor having begun a step makes a worker the only one with the skill.
    let unpinned = std::cell::LazyCell::new(|| {
        let mut plant = problem.plant.clone();
        plant.set_table(TableId::Pins, Default::default());
        for row in 0..plant.table(TableId::Progress).len() {
            plant.table_mut(TableId::Progress).set(row, col::progress::START, "");
        }
        compile(&plant).problem.unwrap_or_else(|| problem.clone())
    });
    let mut risks = Vec::new();
    for worker in problem.workers() {
        let score = without.iter().find(|absent| absent.worker == worker).map(|absent| absent.case.figures());
        let mut uncovered = Names::default();
        for op in problem.op_ids() {
            let own = &unpinned.ops[op];
            let needs_them = |mode: &Mode| {
                let others =
                    own.needs.pool(mode).iter().filter(|helper| ![worker, mode.pair.worker].contains(&helper.worker));
                mode.pair.worker == worker || others.count() < own.needs.helpers
            };
            if score.is_none() && own.is_open() && own.modes.iter().all(needs_them) {
                uncovered.define(&problem.labels[op].process);
            }
        }
        risks.push(Absence {
            worker: problem.resources[worker].name.clone(),
            uncovered: uncovered.iter().map(str::to_owned).collect(),
            cost: score.map(|score| Added {
                makespan: (score[Makespan] - base[Makespan]).max(0),
                lateness: (score[Lateness] - base[Lateness]).max(0),
            }),
        });
    }
    let harm =
        |absence: &Absence| absence.cost.map_or(-1.0, |cost| adviser.delivery.cost(cost.makespan, cost.lateness));
    risks.sort_by(|a, b| b.uncovered.len().cmp(&a.uncovered.len()).then(harm(b).total_cmp(&harm(a))));
    risks
}
