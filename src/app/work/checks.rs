//! Keeps the list of problems up to date as the planner types.

use std::sync::Arc;

use super::tasks::{Tasks, caught};
use crate::app::state::message::Message;
use crate::plant::Plant;
use crate::plant::finding::{Findings, Place};
use crate::plant::schema::TableId;
use crate::problem::{Compiled, Problem, compile};

pub(crate) struct Checks {
    /// `compile`, except in tests of what happens when that panics.
    pub check: fn(&Plant) -> Compiled,
    /// The last plant that was checked. Its findings stay in view while a newer one is being checked.
    plant: Option<Plant>,
    findings: Arc<Findings>,
    problem: Option<Arc<Problem>>,
    is_pending: bool,
}

impl Default for Checks {
    fn default() -> Self {
        Self { check: compile, plant: None, findings: Arc::default(), problem: None, is_pending: false }
    }
}

/// A panic becomes an error in the list. A dialog would come back with every cell that is typed.
fn guarded(check: fn(&Plant) -> Compiled, plant: &Plant) -> Compiled {
    caught(|| check(plant)).unwrap_or_else(|text| {
        let mut findings = Findings::default();
        let message = format!("Tarpan ran into a fault of its own while checking the plant: {text}");
        findings.error(Place::table(TableId::Plan), message, "Undo the last change. The plant can still be saved");
        Compiled { problem: None, findings }
    })
}

impl Checks {
    pub fn refresh(&mut self, plant: &Plant, tasks: &mut Tasks) {
        if self.is_pending || self.plant.as_ref() == Some(plant) {
            return;
        }
        self.is_pending = true;
        let check = self.check;
        let plant = Box::new(plant.clone());
        tasks.spawn(None, move || Some(Message::Checked { compiled: guarded(check, &plant), plant }));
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
