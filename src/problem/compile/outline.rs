//! The resources, orders and unfinished operations, without links or modes.

use std::sync::OnceLock;

use rust_decimal::prelude::ToPrimitive;
use rustc_hash::FxHashMap;

use super::Steps;
use crate::plant::jobs::own_route_name;
use crate::plant::names::{Names, fold, same};
use crate::plant::shop::{self, Shop, StepKey};
use crate::plant::values::to_seconds;
use crate::plant::{Plant, Text};
use crate::problem::calendar::HORIZON;
use crate::problem::changeover::Changeovers;
use crate::problem::{FamilyId, Label, Op, Order, OrderId, Past, Problem, Resource, ResourceId, ResourceKind, Wait};

/// Also returns, by operation, the step that it stands for.
pub(super) fn outline(plant: &Plant, steps: &Steps, past: &Past) -> (Problem, Vec<StepKey>) {
    let shop = steps.shop;
    let (mut orders, mut order_names) = (Vec::new(), Names::default());
    let mut keys = Vec::new();
    for (index, order) in shop.orders.iter().enumerate() {
        let first = keys.len();
        let all = (0..shop.steps(order).len()).map(|position| (index, position));
        keys.extend(all.filter(|&key| !steps.left(key).is_zero()));
        order_names.define(&order.name);
        orders.push(Order {
            name: order.name.clone(),
            product: part_name(shop, order).to_owned(),
            row: order.row,
            quantity: order.quantity.to_f64().unwrap_or(1.0),
            release: order.release,
            due: order.due,
            weight: order.weight,
            ops: first..keys.len(),
            settled_ready: None,
        });
    }
    let problem = Problem {
        plant: plant.clone(),
        clock: shop.clock.clone(),
        resources: resources(steps),
        has_due_dates: orders.iter().any(|order| order.due.is_some()),
        orders,
        ops: keys.iter().map(|&key| op(steps, key, past)).collect(),
        labels: keys.iter().map(|&key| label(steps, key)).collect(),
        open: Vec::new(),
        settled: Vec::new(),
        now: past.now,
        published: None,
        calendars: Vec::new(),
        changeovers: Changeovers::default(),
        has_pinned_starts: false,
        order_names,
        resource_ids: resource_ids(shop),
        bounds: OnceLock::new(),
        rules: OnceLock::new(),
    };
    (problem, keys)
}

fn resources(steps: &Steps) -> Vec<Resource> {
    let mut resources = vec![Resource::default()];
    for (index, name) in steps.shop.resources.iter().enumerate() {
        let kind = if index < steps.shop.machine_count { ResourceKind::Machine } else { ResourceKind::Worker };
        resources.push(Resource { name: name.to_owned(), kind, ..Resource::default() });
    }
    for row in &steps.shop.progress {
        if let Some(resource) = row.machine.and_then(|machine| resources.get_mut(machine + 1)) {
            resource.first_family = FamilyId::new(steps.get(row.key).family + 1);
        }
    }
    resources
}

/// By folded name and, which wins, by the name as it is spelt.
fn resource_ids(shop: &Shop) -> FxHashMap<Text, ResourceId> {
    let named = || shop.resources.iter().enumerate().map(|(index, name)| (name, ResourceId::new(index + 1)));
    let folded = named().map(|(name, id)| (fold(name), id));
    folded.chain(named().map(|(name, id)| (name.into(), id))).collect()
}

fn op(steps: &Steps, key: StepKey, past: &Past) -> Op {
    let ((order_index, _), order, step) = (key, steps.order(key), steps.get(key));
    Op {
        order: OrderId::new(order_index),
        release: order.release.max(past.now),
        unattended: to_seconds(steps.left(key) * order.quantity * step.unattended).min(HORIZON + 1),
        wait: Wait::new(step.wait),
        longest_pause: step.longest_pause,
        family: FamilyId::new(step.family + 1),
        ..Op::default()
    }
}

fn label(steps: &Steps, key: StepKey) -> Label {
    let step = steps.get(key);
    Label {
        step: step.number,
        process: step.process.map_or_else(String::new, |process| steps.shop.processes[process].name.clone()),
        route_row: step.row,
        left: steps.left(key).to_f64().unwrap_or(1.0),
        ..Label::default()
    }
}

/// A job's own route may be called "Shaft (J-7)" to tell it from other jobs' shafts. What it makes is still a Shaft.
fn part_name<'a>(shop: &'a Shop, order: &shop::Order) -> &'a str {
    let product = order.product.map_or("", |product| shop.products[product].name.as_str());
    let family = shop.steps(order).first().filter(|step| step.family < shop.families.len());
    let family = family.map(|step| shop.families.get(step.family));
    family.filter(|family| same(product, &own_route_name(family, &order.name))).unwrap_or(product)
}
