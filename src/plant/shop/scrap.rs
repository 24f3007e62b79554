//! Scrap: later steps go on with the good pieces, and the order is short until a remake makes up for them.

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::Reader;
use super::{Shop, StepKey};
use crate::plant::finding::Place;
use crate::plant::names::fold;
use crate::plant::schema::{TableId, col};
use crate::plant::{Plant, Text, history};

/// An order that will have fewer pieces than were ordered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shortfall {
    pub order: Text,
    pub ordered: Decimal,
    pub missing: Decimal,
}

impl Shortfall {
    /// "2 short of 20".
    pub fn in_words(&self) -> String {
        format!("{} short of {}", self.missing.normalize(), self.ordered.normalize())
    }
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    let mut lost_before = FxHashMap::<StepKey, Decimal>::default();
    for row in shop.progress.iter().filter(|row| !row.entry.scrap.is_zero()) {
        let order = &shop.orders[row.key.order];
        if row.entry.scrap > order.lots.quantity {
            let message = format!("{} has more scrap than {} has pieces", row.entry.title(), order.name);
            let place = Place::cell(TableId::Progress, row.row, col::progress::SCRAP);
            reader.findings.warn(place, message, "Enter the pieces that were lost at this step");
        }
        for step in steps_after(shop, row.key) {
            *lost_before.entry(StepKey { step, ..row.key }).or_default() += row.entry.scrap;
        }
    }
    shop.lost_before = lost_before;
}

/// Those that follow it, directly or not.
fn steps_after(shop: &Shop, key: StepKey) -> FxHashSet<usize> {
    let (mut found, mut ahead) = (FxHashSet::default(), vec![key.step]);
    while let Some(earlier) = ahead.pop() {
        for (index, step) in shop.steps(&shop.orders[key.order]).iter().enumerate() {
            if step.after.contains(&earlier) && found.insert(index) {
                ahead.push(index);
            }
        }
    }
    found
}

impl Shop {
    /// The open orders that scrap leaves short, and that no remake makes up for.
    pub fn shortfalls(&self, plant: &Plant) -> Vec<Shortfall> {
        let mut lost = vec![Decimal::ZERO; self.orders.len()];
        for row in &self.progress {
            lost[row.key.order] += row.entry.scrap;
        }
        if lost.iter().all(Decimal::is_zero) {
            return Vec::new();
        }
        let remade = history::remade(plant);
        let mut shortfalls = Vec::new();
        for (order, lost) in self.orders.iter().zip(lost).filter(|(_, lost)| !lost.is_zero()) {
            let ordered = order.lots.quantity;
            let missing = lost.min(ordered) - remade.get(&fold(&order.name)).copied().unwrap_or_default();
            if missing > Decimal::ZERO {
                shortfalls.push(Shortfall { order: order.name.as_str().into(), ordered, missing });
            }
        }
        shortfalls
    }
}
