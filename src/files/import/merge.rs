//! Brings one imported table into an open plant.

use crate::plant::Plant;
use crate::plant::edit::FIRST_WORKER;
use crate::plant::names::{is_reserved, split};
use crate::plant::schema::{Entity, ResourceKind, TableId, col};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Merge {
    Replace,
    Add,
}

/// `plant` with the table `id` of `incoming` in place of its own, or after it.
pub(crate) fn merged(plant: &Plant, incoming: &Plant, id: TableId, how: Merge) -> Plant {
    let (before, mut plant) = (plant, plant.clone());
    let table = incoming.table(id);
    if how == Merge::Replace {
        plant.set_table(id, table.clone());
        crate::plant::history::record_deleted_orders(&mut plant, before);
    } else {
        for worker in table.workers() {
            plant.ensure_worker_column(worker);
        }
        let columns: Vec<usize> = table.workers().iter().filter_map(|worker| plant.worker_column(worker)).collect();
        for (_, cells) in table.filled_rows() {
            let row = plant.push_row(id, &cells[..id.columns().len()]);
            for (&column, cell) in columns.iter().zip(cells.iter().skip(FIRST_WORKER)) {
                plant.table_mut(id).set(row, column, cell);
            }
        }
    }
    // These two tables introduce names, so a list of resources has to take them in.
    if plant.table(TableId::Resources).has_content() {
        let mut new = Vec::new();
        if id == TableId::Equipment {
            for name in table.rows().flat_map(|row| split(&row[col::equipment::MACHINES])) {
                new.push((ResourceKind::Machine, name));
            }
        }
        for name in table.workers() {
            new.push((ResourceKind::Worker, name.clone()));
        }
        let mut known = plant.names(Entity::Resource);
        for (kind, name) in new {
            if !is_reserved(&name) && known.find(&name).is_none() {
                known.define(&name);
                plant.push_resource(kind, &name);
            }
        }
    }
    super::respell(&mut plant);
    plant
}
