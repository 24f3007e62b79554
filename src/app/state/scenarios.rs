//! A scenario means "the plant, with these changes", so it takes in what has since been done to the plant.
//!
//! The document keeps each scenario as it was last edited, with the plant of that time. What it comes to now is
//! worked out from those, and written back only within an edit: looking at a scenario is none, and undo has nothing to miss.

use super::document::Content;
use crate::files::saved::Scenario;
use crate::plant::Plant;
use crate::whatif::changes::replay;

/// The scenarios with their changes made to the plant as it is now, kept so that no frame works them out again.
#[derive(Default)]
pub(crate) struct CurrentScenarios {
    /// What they were worked out from.
    plant: Plant,
    stored: Vec<Scenario>,
    current: Vec<Scenario>,
}

pub(crate) fn rebased(scenario: &Scenario, plant: &Plant) -> Scenario {
    Scenario { name: scenario.name.clone(), base: plant.clone(), plant: replay(&scenario.base, &scenario.plant, plant) }
}

impl CurrentScenarios {
    pub fn refresh(&mut self, content: &Content) {
        if self.plant != content.plant || self.stored != content.scenarios {
            self.current = (0..content.scenarios.len()).filter_map(|index| self.get(content, index)).collect();
            self.plant = content.plant.clone();
            self.stored = content.scenarios.clone();
        }
    }

    /// As of the last refresh.
    pub fn all(&self) -> &[Scenario] {
        &self.current
    }

    /// Up to date whether or not there has been a refresh.
    pub fn get(&self, content: &Content, index: usize) -> Option<Scenario> {
        let stored = content.scenarios.get(index)?;
        if self.plant == content.plant && self.stored.get(index) == Some(stored) {
            Some(self.current[index].clone())
        } else {
            Some(rebased(stored, &content.plant))
        }
    }
}
