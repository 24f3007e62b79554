//! What a new row of the routes table starts with.

use crate::app::state::names::next_step;
use crate::plant::Plant;
use crate::plant::schema::TableId;
use crate::plant::schema::col::routes::{PRODUCT, STEP};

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
