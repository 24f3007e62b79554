//! Orders that are left out of the plan: those on hold, and those that wait for one.

use rust_decimal::prelude::ToPrimitive;

use super::reader::{Reader, Row};
use super::{Shop, StepKey};
use crate::plant::clock::Seconds;
use crate::plant::schema::{TableId, col};

/// A held order, for listing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HeldOrder {
    pub name: String,
    pub product: String,
    pub quantity: f64,
    pub due: Option<Seconds>,
    pub reason: String,
    /// In the orders table.
    pub row: usize,
}

impl HeldOrder {
    /// "On hold: Drawing not approved".
    pub fn standing(&self) -> String {
        if self.reason.to_lowercase().contains("hold") {
            self.reason.clone()
        } else {
            format!("On hold: {}", self.reason)
        }
    }
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    let mut held = Vec::new();
    let mut awaited_by = vec![Vec::new(); shop.orders.len()];
    for (index, order) in shop.orders.iter_mut().enumerate() {
        let reason = reader.text(Row { table: TableId::Orders, index: order.row }, col::orders::HOLD).trim();
        if !reason.is_empty() {
            order.hold = Some(reason.to_owned());
            held.push(index);
        }
        for &part in &order.after {
            if let Some(assemblies) = awaited_by.get_mut(part) {
                assemblies.push(index);
            }
        }
    }
    while let Some(part) = held.pop() {
        for &assembly in &awaited_by[part] {
            if shop.orders[assembly].hold.is_none() {
                shop.orders[assembly].hold = Some(format!("Waits for {}, which is on hold", shop.orders[part].name));
                held.push(assembly);
            }
        }
    }
}

impl Shop {
    pub fn is_held(&self, key: StepKey) -> bool {
        self.orders[key.order].hold.is_some()
    }

    pub fn held_orders(&self) -> Vec<HeldOrder> {
        let mut held = Vec::new();
        for order in &self.orders {
            let Some(reason) = order.hold.clone() else { continue };
            held.push(HeldOrder {
                name: order.name.clone(),
                product: self.part_name(order).to_owned(),
                quantity: order.lots.quantity.to_f64().unwrap_or(1.0),
                due: order.due,
                reason,
                row: order.row,
            });
        }
        held
    }
}
