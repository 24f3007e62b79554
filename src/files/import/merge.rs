//! Brings one imported table into an open plant.

use crate::plant::Plant;
use crate::plant::edit::FIRST_WORKER;
use crate::plant::names::{is_reserved, split};
use crate::plant::schema::{Entity, TableId, col};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Merge {
    Replace,
    Add,
}

/// `plant` with the table `id` of `incoming` in place of its own, or after it.
pub(crate) fn merged(plant: &Plant, incoming: &Plant, id: TableId, how: Merge) -> Plant {
    let (mut plant, table) = (plant.clone(), incoming.table(id));
    if how == Merge::Replace {
        plant.set_table(id, table.clone());
    } else {
        table.workers().iter().for_each(|worker| _ = plant.ensure_worker_column(worker));
        let columns: Vec<usize> = table.workers().iter().filter_map(|worker| plant.worker_column(worker)).collect();
        for (_, cells) in table.filled_rows() {
            let row = plant.push_row(id, &cells[..id.columns().len()]);
            columns
                .iter()
                .zip(cells.iter().skip(FIRST_WORKER))
                .for_each(|(&column, cell)| plant.table_mut(id).set(row, column, cell));
        }
    }
    // These two tables introduce names, so a list of resources has to take them in.
    if plant.table(TableId::Resources).has_content() {
        let machines =
            table.rows().filter(|_| id == TableId::Equipment).flat_map(|row| split(&row[col::equipment::MACHINES]));
        let new = machines
            .map(|name| (Entity::Machine, name))
            .chain(table.workers().iter().map(|name| (Entity::Worker, name.clone())));
        let mut known = plant.names(Entity::Resource);
        for (entity, name) in new.filter(|(_, name)| !is_reserved(name)) {
            if known.find(&name).is_none() {
                known.define(&name);
                plant.push_row(TableId::Resources, &[&name, entity.word()]);
            }
        }
    }
    super::respell(&mut plant);
    plant
}
