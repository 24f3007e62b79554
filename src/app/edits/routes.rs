//! What a new row of the routes table starts with, and what typing over a step's number means.

use crate::app::state::names::next_step;
use crate::plant::Plant;
use crate::plant::edit::Renumbering;
use crate::plant::names::same;
use crate::plant::schema::col::routes::{PROCESS, PRODUCT, STEP};
use crate::plant::schema::{TableId, col};
use crate::plant::values::quoted;

/// A new route row takes over the product above it, and the next step number.
pub(super) fn continue_route(plant: &mut Plant, row: usize) {
    let routes = plant.table(TableId::Routes).clone();
    let product = match routes.cell(row, PRODUCT) {
        "" if row > 0 => routes.cell(row - 1, PRODUCT),
        own => own,
    };
    plant.table_mut(TableId::Routes).set(row, PRODUCT, product);
    if routes.cell(row, STEP).is_empty() {
        plant.table_mut(TableId::Routes).set(row, STEP, &next_step(&routes, product).to_string());
    }
}

/// Takes the step numbers that were typed or pasted over those of `before` as new numbers for the same steps, so that
/// After lists, pins and progress follow. The steps of a product that is on order must stay told apart all the while.
pub(super) fn follow_numbers(plant: &mut Plant, before: &Plant) -> Result<Vec<Renumbering>, String> {
    let (old, new) = (before.table(TableId::Routes), plant.table(TableId::Routes).clone());
    let mut renumberings: Vec<Renumbering> = Vec::new();
    let mut rows = Vec::new();
    for (index, (was, is)) in old.rows().zip(new.rows()).enumerate() {
        let is_same_step = was[PRODUCT] == is[PRODUCT] && was[PROCESS] == is[PROCESS];
        let Some(old_number) = was[STEP].parse().ok().filter(|_| is_same_step && was[STEP] != is[STEP]) else {
            continue;
        };
        let product = was[PRODUCT].as_str();
        let holders = |table: &crate::plant::table::Table, step: &str| {
            table.rows().filter(|row| row[STEP] == step && same(&row[PRODUCT], product)).count()
        };
        let is_on_order = || plant.table(TableId::Orders).find(col::orders::PRODUCT, product).is_some();
        let number = match is[STEP].parse::<u32>() {
            _ if holders(old, &was[STEP]) > 1 => continue,
            Ok(number) if holders(&new, &is[STEP]) == 1 => number,
            _ if !is_on_order() => continue,
            Ok(number) => {
                return Err(format!(
                    "{product} has a step {number} already. To reorder steps, right-click one and move it."
                ));
            }
            Err(_) => return Err(format!("{} is no step number. Type a whole number such as 15.", quoted(&is[STEP]))),
        };
        rows.push((index, was[STEP].clone()));
        match renumberings.iter_mut().find(|other| same(&other.product, product)) {
            Some(renumbering) => renumbering.steps.push((old_number, number)),
            None => renumberings.push(Renumbering { product: product.to_owned(), steps: vec![(old_number, number)] }),
        }
    }
    for (index, number) in rows {
        plant.table_mut(TableId::Routes).set(index, STEP, &number);
    }
    for Renumbering { product, steps } in &renumberings {
        plant.renumber_steps(product, steps);
    }
    // After cells that came with a pasted block already have the new numbers.
    for (index, (was, is)) in old.rows().zip(new.rows()).enumerate() {
        if was[col::routes::AFTER] != is[col::routes::AFTER] {
            plant.table_mut(TableId::Routes).set(index, col::routes::AFTER, &is[col::routes::AFTER]);
        }
    }
    Ok(renumberings)
}
