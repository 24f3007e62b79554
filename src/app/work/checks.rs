//! Keeps the list of problems up to date as the planner types.

use std::sync::Arc;

use super::tasks::{Post, Tasks};
use crate::app::state::message::Message;
use crate::plant::Plant;
use crate::plant::finding::Findings;
use crate::plant::schema::TableId;
use crate::problem::{Compiled, Problem, compile};

// A plant with more cells, or with more orders, takes too long to check within a frame.
const FEW_CELLS: usize = 3_000;
const FEW_ORDERS: usize = 30;

#[derive(Default)]
pub(crate) struct Checks {
    /// The last plant that was checked. Its findings stay in view while a newer one is being checked.
    plant: Option<Plant>,
    findings: Arc<Findings>,
    problem: Option<Arc<Problem>>,
    is_pending: bool,
}

impl Checks {
    pub fn refresh(&mut self, plant: &Plant, tasks: &mut Tasks) {
        if self.is_pending || self.plant.as_ref() == Some(plant) {
            return;
        }
        if plant.cell_count() <= FEW_CELLS && plant.table(TableId::Orders).len() <= FEW_ORDERS {
            return self.store(plant.clone(), compile(plant));
        }
        self.is_pending = true;
        let plant = Box::new(plant.clone());
        let fallback = plant.clone();
        let check = move |post: &Post| post.send(Message::Checked { compiled: compile(&plant), plant });
        tasks.spawn_guarded(None, check, |_| Message::Checked { plant: fallback, compiled: Compiled::default() });
    }

    pub fn store(&mut self, plant: Plant, compiled: Compiled) {
        self.plant = Some(plant);
        self.findings = Arc::new(compiled.findings);
        self.problem = compiled.problem;
        self.is_pending = false;
    }

    pub fn findings(&self) -> &Arc<Findings> {
        &self.findings
    }

    /// `None` if this plant has errors, or has not been checked yet.
    pub fn problem(&self, plant: &Plant) -> Option<Arc<Problem>> {
        if self.plant.as_ref() == Some(plant) { self.problem.clone() } else { None }
    }
}
