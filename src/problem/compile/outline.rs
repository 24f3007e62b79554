//! The resources, orders and unfinished operations, without links or modes.

use std::sync::OnceLock;

use rust_decimal::prelude::ToPrimitive;
use rustc_hash::FxHashMap;

use super::Steps;
use crate::plant::names::{Names, fold};
use crate::plant::shop::{Shop, StepKey};
use crate::plant::{Plant, Text};

use crate::problem::availability::absences_of;
use crate::problem::changeover::Changeovers;
use crate::problem::needs::Needs;
use crate::problem::{
    FamilyId, Label, Occupancy, Op, Order, OrderId, Problem, Resource, ResourceId, ResourceKind, Wait,
};

/// `keys` are the steps that become operations. An order with none of them is left out.
pub(super) fn outline(plant: &Plant, steps: &Steps, keys: &[StepKey]) -> Problem {
    let shop = steps.shop;
    let (mut orders, mut order_names) = (Vec::new(), Names::default());
    let mut ops = Vec::with_capacity(keys.len());
    for own in keys.chunk_by(|a, b| a.order == b.order) {
        let (order, first) = (steps.order(own[0]), ops.len());
        ops.extend(own.iter().map(|&key| op(steps, key, OrderId::new(orders.len()))));
        order_names.define(&order.name);
        orders.push(Order {
            name: order.name.clone(),
            product: shop.part_name(order).to_owned(),
            row: order.row,
            quantity: order.lots.quantity.to_f64().unwrap_or(1.0),
            lots: order.lots,
            release: order.release,
            due: order.due,
            weight: order.weight,
            ops: first..ops.len(),
            settled_ready: None,
        });
    }
    Problem {
        plant: plant.clone(),
        clock: shop.clock.clone(),
        resources: resources(steps),
        has_due_dates: shop.orders.iter().any(|order| order.due.is_some() && order.hold.is_none()),
        orders,
        held: shop.held_orders(),
        short: shop.shortfalls(plant),
        trips: Vec::new(),
        ops,
        labels: keys.iter().map(|&key| label(steps, key)).collect(),
        open: Vec::new(),
        settled: Vec::new(),
        awaiting: Vec::new(),
        opening: Occupancy::default(),
        handover_time: shop.handover.time,
        leeway: shop.leeway,
        is_plain: true,
        has_minding: keys.iter().any(|&key| shop.step(key).rules.tending != Default::default()),
        has_loads: (0..shop.machine_count).any(|machine| shop.capacity(Some(machine as u16)).is_some()),
        load_classes: Vec::new(),
        tools: Vec::new(),

        published: None,
        calendars: Vec::new(),
        changeovers: Changeovers::default(),
        has_pinned_starts: false,
        has_preferences: shop.processes.iter().any(|process| !process.preferred.is_empty()),
        order_names,
        resource_ids: resource_ids(shop),
        bounds: OnceLock::new(),
        offers: OnceLock::new(),
        calendars_of_work: OnceLock::new(),
        rules: OnceLock::new(),
    }
}

fn resources(steps: &Steps) -> Vec<Resource> {
    let mut resources = vec![Resource::default()];
    for (index, name) in steps.shop.resources.iter().enumerate() {
        let kind = if index < steps.shop.machine_count { ResourceKind::Machine } else { ResourceKind::Worker };
        let away = absences_of(steps.shop, index).map(|absence| (absence.from, absence.to)).collect();
        let capacity = steps.shop.capacity(Some(index as u16)).map(super::loads::capacity);
        resources.push(Resource { name: name.to_owned(), kind, away, capacity, ..Resource::default() });
    }
    for (machine, family) in resources[1..].iter_mut().zip(&steps.shop.set_up_for) {
        machine.first_family = family.map_or(FamilyId::default(), |family| FamilyId::new(family + 1));
    }
    resources
}

/// By folded name and, which wins, by the name as it is spelt.
fn resource_ids(shop: &Shop) -> FxHashMap<Text, ResourceId> {
    let named = || shop.resources.iter().enumerate().map(|(index, name)| (name, ResourceId::new(index + 1)));
    let folded = named().map(|(name, id)| (fold(name), id));
    folded.chain(named().map(|(name, id)| (name.into(), id))).collect()
}

fn op(steps: &Steps, key: StepKey, order: OrderId) -> Op {
    let step = steps.get(key);
    // A finished step is an operation only to be listed, and is listed whole.
    let entry = steps.entry(key).filter(|entry| !entry.is_finished());
    let left = steps.left(key);
    let needs = Needs {
        setup: steps.shop.setup_to_plan(key, None, entry),
        attention: step.rules.tending.attention,
        made_before: entry.map_or(0.0, |_| 1.0 - left.to_f64().unwrap_or(1.0)),
        ..Needs::default()
    };
    Op {
        order,
        needs: Box::new(needs),
        release: steps.order(key).release,
        unattended: steps.shop.left_to_plan(key, None, entry).unattended,
        wait: Wait::new(step.wait),
        longest_pause: step.longest_pause.filter(|_| step.outside.is_none()),
        family: FamilyId::new(steps.shop.family(key) + 1),
        ..Op::default()
    }
}

fn label(steps: &Steps, key: StepKey) -> Label {
    let step = steps.get(key);
    let is_followed = || steps.shop.steps(steps.order(key)).iter().any(|other| other.after.contains(&key.step));
    Label {
        key,
        vendor: step.outside.as_ref().map(|outside| outside.place()),
        lot: key.lot,
        pieces: steps.shop.pieces(key).to_f64().unwrap_or(1.0),
        step: step.number,
        process: steps.shop.process_name(step).to_owned(),
        transfer: step
            .rules
            .transfer
            .filter(|_| steps.shop.transfer_share(key).is_some() && is_followed())
            .and_then(|pieces| pieces.to_f64()),
        may_hand_over: step.rules.may_hand_over,
        left_by: steps
            .entry(key)
            .filter(|entry| step.rules.may_hand_over && !entry.is_finished())
            .and_then(|entry| entry.worker.as_deref())
            .map(str::to_owned),
        preferred: step
            .process
            .iter()
            .flat_map(|&process| &steps.shop.processes[process].preferred)
            .map(|&index| ResourceId::new(index + 1))
            .collect(),
        space: steps.shop.space(key).to_f64().unwrap_or(1.0),
        route_row: step.row,
        past_setup: None,
        is_begun: steps.entry(key).is_some_and(|entry| entry.is_begun()),
        left: steps.left(key).to_f64().unwrap_or(1.0),
        is_finished: steps.left(key).is_zero(),
        ..Label::default()
    }
}
