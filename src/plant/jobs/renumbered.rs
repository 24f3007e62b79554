//! Gives one job its new name, or its steps their new numbers, in an earlier copy of the plant, such as the published one.

use super::steps::number_of;
use super::{free_route_name, part_of_route};
use crate::plant::names::same;
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::{Plant, Text, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Renumbered {
    pub order: Text,
    /// The name under which it was added by hand, if the list has only now given it its own.
    pub was_called: Option<Text>,
    /// Each step's old number, and its new one.
    pub steps: Vec<(u32, u32)>,
}

/// Whether a step that keeps no number of its own has lost this one to another. `steps` pairs old numbers with new.
pub(crate) fn displaces(steps: &[(u32, u32)], step: u32) -> bool {
    steps.iter().any(|&(_, new)| new == step) && steps.iter().all(|&(old, _)| old != step)
}

impl Renumbered {
    /// The job's route may have another name there, or be shared with orders that keep their numbers.
    pub fn carry_into(&self, plant: &mut Plant) {
        if let Some(old) = &self.was_called {
            // A copy that lacks the order has nothing to rename.
            _ = plant.rename(Entity::Order, old, &self.order);
        }
        let Some(row) = plant.find_row(TableId::Orders, &[&self.order]).filter(|_| !self.steps.is_empty()) else {
            return;
        };
        let mut product: Text = plant.table(TableId::Orders).cell(row, col::orders::PRODUCT).into();
        let rows = plant.table(TableId::Routes).rows().filter(|step| same(&step[col::routes::PRODUCT], &product));
        let route: Vec<Vec<Text>> = rows.map(<[Text]>::to_vec).collect();
        let orders = plant.table(TableId::Orders).rows().filter(|order| same(&order[col::orders::PRODUCT], &product));
        if orders.count() > 1 {
            let part = part_of_route(&product, &self.order);
            let own = free_route_name(part, &self.order, false, &plant.names(Entity::Product));
            for mut step in route.iter().cloned() {
                if step[col::routes::FAMILY].is_empty() {
                    step[col::routes::FAMILY] = product.clone();
                }
                step[col::routes::PRODUCT] = own.clone();
                plant.push_row(TableId::Routes, &step);
            }
            plant.table_mut(TableId::Orders).set(row, col::orders::PRODUCT, &own);
            product = own;
        }
        // A displaced step is set aside under a number that no list uses.
        let numbers: Vec<u32> = route.iter().filter_map(|step| number_of(step)).collect();
        let spare = (0..limits::NUMBER as u32).rev().filter(|number| !numbers.contains(number));
        let mut steps = self.steps.clone();
        steps.extend(numbers.iter().copied().filter(|&number| displaces(&self.steps, number)).zip(spare));
        plant.renumber_steps(&product, &steps);
    }
}
