//! A plant after one edit, and how the rest of the document follows it.

use std::sync::Arc;

use crate::app::state::document::Content;
use crate::app::state::scenarios::rebased;
use crate::files::saved::Scenario;
use crate::plant::edit::Renumbering;
use crate::plant::finding::Place;
use crate::plant::jobs::renumbered::{Renumbered, displaces};
use crate::plant::names::same;
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::{Plant, limits};
use crate::today::listed::{follow_renumbering, renumber_records};

pub(crate) struct Edited {
    /// What the undo step is called.
    pub name: String,
    pub plant: Plant,
    pub relabelling: Option<Relabelling>,
    /// A line for the status bar.
    pub notice: Option<String>,
    /// Where the editors go next.
    pub go_to: Option<Place>,
}

impl Edited {
    pub fn new(name: impl Into<String>, plant: Plant) -> Self {
        Self { name: name.into(), plant, relabelling: None, notice: None, go_to: None }
    }
}

/// Scenarios and the published schedule refer to the plant by names and step numbers, so they must learn new ones.
pub(crate) enum Relabelling {
    Name {
        entity: Entity,
        old: String,
        new: String,
    },
    Steps(Vec<Renumbering>),
    /// By order, since a job list may also rename a job's route or part it from one that it shared.
    JobSteps(Vec<Renumbered>),
}

impl Relabelling {
    /// `content` still has the plant as it was before the edit.
    pub fn carry_into(&self, content: &mut Content) {
        match self {
            Self::Name { entity, old, new } => carry_name(content, *entity, old, new),
            Self::Steps(renumberings) => {
                for renumbering in renumberings {
                    carry_steps(content, renumbering);
                }
            }
            Self::JobSteps(jobs) => carry_job_steps(content, jobs),
        }
    }
}

fn carry_name(content: &mut Content, entity: Entity, old: &str, new: &str) {
    for scenario in &mut content.scenarios {
        // Its base may still have the new name, for something that the plant has lost since.
        *scenario = rebased(scenario, &content.plant);
        // A scenario that has the new name for something of its own refuses, and keeps the old one.
        _ = scenario.base.rename(entity, old, new);
        _ = scenario.plant.rename(entity, old, new);
    }
    let Some(published) = content.published.as_mut().map(Arc::make_mut) else { return };
    _ = published.plant.rename(entity, old, new);
    for record in &mut published.records {
        let names: Vec<_> = match entity {
            Entity::Order => vec![&mut record.order],
            Entity::Machine => record.machine.iter_mut().collect(),
            Entity::Worker => record.workers_mut().collect(),
            _ => Vec::new(),
        };
        for name in names.into_iter().filter(|name| **name == old) {
            *name = new.trim().into();
        }
    }
}

/// Whether any of the scenario's changes goes by a step's number.
fn changes_steps(scenario: &Scenario) -> bool {
    [TableId::Routes, TableId::Pins].into_iter().any(|id| scenario.base.table(id) != scenario.plant.table(id))
}

fn carry_steps(content: &mut Content, Renumbering { product, steps }: &Renumbering) {
    for scenario in &mut content.scenarios {
        if changes_steps(scenario) {
            scenario.base.renumber_steps(product, steps);
            scenario.plant.renumber_steps(product, steps);
        }
    }
    let Some(published) = content.published.as_mut().map(Arc::make_mut) else { return };
    let orders = published.plant.table(TableId::Orders).rows().filter(|row| same(&row[col::orders::PRODUCT], product));
    let orders: Vec<_> = orders.map(|row| row[col::orders::ORDER].clone()).collect();
    renumber_records(&mut published.records, |order| orders.contains(order), steps);
    let displaced: Vec<(u32, u32)> = steps
        .iter()
        .filter(|&&(_, new)| displaces(steps, new))
        .map(|&(_, new)| (new, limits::NUMBER as u32 - new % 1_000_000))
        .collect();
    published.plant.renumber_steps(product, &displaced);
    published.plant.renumber_steps(product, steps);
}

fn carry_job_steps(content: &mut Content, jobs: &[Renumbered]) {
    for scenario in &mut content.scenarios {
        if changes_steps(scenario) {
            for job in jobs {
                job.carry_into(&mut scenario.base);
                job.carry_into(&mut scenario.plant);
            }
        }
    }
    if let Some(published) = &mut content.published {
        follow_renumbering(Arc::make_mut(published), jobs);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::worked_example;

    #[test]
    fn a_scenario_keeps_its_change_when_an_order_takes_the_name_of_one_since_deleted() {
        let (base, mut larger, mut plant) = (worked_example(), worked_example(), worked_example());
        larger.table_mut(TableId::Orders).set(1, col::orders::QUANTITY, "9");
        plant.remove(Entity::Order, "A");
        let scenarios = vec![Scenario { name: "More hubs".to_owned(), base, plant: larger }];
        let mut content = Content { plant, scenarios, ..Content::default() };

        Relabelling::Name { entity: Entity::Order, old: "B".to_owned(), new: "A".to_owned() }.carry_into(&mut content);
        content.plant.rename(Entity::Order, "B", "A").unwrap();
        let scenario = rebased(&content.scenarios[0], &content.plant);
        let orders = scenario.plant.table(TableId::Orders);
        assert_eq!((orders.len(), &orders.row(0)[..3]), (1, &["A", "Hub", "9"].map(Into::into)[..]));
    }
}
