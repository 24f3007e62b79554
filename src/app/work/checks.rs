//! Keeps the list of problems up to date as the planner types.

use std::sync::Arc;

use super::tasks::Tasks;
use crate::app::state::message::Message;
use crate::plant::Plant;
use crate::plant::finding::Findings;
use crate::plant::schema::TableId;
use crate::problem::{Compiled, Problem, compile};

/// A plant with more cells, or with more orders, takes too long to check within a frame.
const SMALL: (usize, usize) = (3_000, 30);

#[derive(Default)]
pub(crate) struct Checks {
    /// The last plant that was checked. Its findings stay in view while a newer one is being checked.
    last: Option<(Plant, Arc<Findings>, Option<Arc<Problem>>)>,
    pending: bool,
    none: Arc<Findings>,
}

impl Checks {
    pub fn refresh(&mut self, plant: &Plant, tasks: &mut Tasks) {
        if self.pending || self.last.as_ref().is_some_and(|last| last.0 == *plant) {
            return;
        }
        let plant = plant.clone();
        if plant.cell_count() <= SMALL.0 && plant.table(TableId::Orders).len() <= SMALL.1 {
            return self.store(plant.clone(), compile(&plant));
        }
        self.pending = true;
        let fallback = Box::new(plant.clone());
        let check =
            move |post: &super::tasks::Post| post.send(Message::Checked(Box::new(plant.clone()), compile(&plant)));
        tasks.spawn_guarded(None, check, |_| Message::Checked(fallback, Compiled::default()));
    }

    pub fn store(&mut self, plant: Plant, compiled: Compiled) {
        (self.last, self.pending) = (Some((plant, Arc::new(compiled.findings), compiled.problem)), false);
    }

    pub fn findings(&self) -> &Arc<Findings> {
        self.last.as_ref().map_or(&self.none, |last| &last.1)
    }

    pub fn problem(&self, plant: &Plant) -> Option<Arc<Problem>> {
        self.last.as_ref().filter(|last| last.0 == *plant).and_then(|last| last.2.clone())
    }
}
