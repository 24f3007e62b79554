//! From a plant's tables to a [`Problem`], or to the reasons why there is none.

use std::sync::{Arc, OnceLock};

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::availability::Calendars;
use super::calendar::HORIZON;
use super::changeover::Changeovers;
use super::{
    CalendarId, FamilyId, Label, Link, Mode, Op, OpId, Order, OrderId, Pair, Past, Problem, Resource, ResourceId,
    ResourceKind, Wait, feasibility,
};
use crate::plant::clock::{DAY, Seconds};
use crate::plant::finding::{Findings, Place, Severity};
use crate::plant::jobs::own_route_name;
use crate::plant::names::{Names, fold, same};
use crate::plant::record::Times;
use crate::plant::schema::{TableId, col};
use crate::plant::shop::{self, Shop, StepKey};
use crate::plant::skill::Skill;
use crate::plant::values::to_seconds;
use crate::plant::{Plant, limits};

/// There is a problem exactly when no finding is an error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Compiled {
    pub problem: Option<Arc<Problem>>,
    pub findings: Findings,
}

pub(crate) fn compile(plant: &Plant) -> Compiled {
    compile_after(plant, &Past::default())
}

pub(crate) fn compile_after(plant: &Plant, past: &Past) -> Compiled {
    let (shop, mut findings) = Shop::read(plant);
    let problem = build(plant, &shop, past, &mut findings).filter(|_| !findings.has_errors());
    findings.sort();
    Compiled { problem: problem.map(Arc::new), findings }
}

fn build(plant: &Plant, shop: &Shop, past: &Past, findings: &mut Findings) -> Option<Problem> {
    if shop.orders.iter().map(|order| shop.steps(order).len()).sum::<usize>() > limits::OPERATIONS {
        let message = format!("The orders come to more than {} operations", limits::OPERATIONS);
        findings.error(Place::table(TableId::Orders), message, "Plan fewer orders at a time");
        return None;
    }
    let progress: FxHashMap<StepKey, &shop::Progress> = shop.progress.iter().map(|row| (row.key, row)).collect();
    let (mut problem, keys) = outline(plant, shop, past, &progress);
    problem.settle(past);
    let mut is_open = vec![true; keys.len()];
    problem.settled.iter().for_each(|&(op, _)| is_open[op] = false);
    let open: Vec<(OpId, StepKey)> =
        problem.op_ids().zip(keys.iter().copied()).filter(|&(op, _)| is_open[op]).collect();
    check_needs(shop, &open, keys.is_empty(), findings);
    problem.changeovers = Changeovers::new(shop, problem.resources.len(), findings);
    if findings.has_errors() {
        return None;
    }
    check_progress(shop, &progress, findings);
    link(&mut problem, shop, &keys, &progress, &is_open, findings)?;
    add_modes(&mut problem, shop, &open, &progress);
    let ids: FxHashMap<StepKey, OpId> = open.iter().map(|&(op, key)| (key, op)).collect();
    feasibility::check(&mut problem, shop, &ids, findings);
    Some(problem)
}

fn step_of(shop: &Shop, (order, step): StepKey) -> &shop::Step {
    &shop.steps(&shop.orders[order])[step]
}

/// A job's own route may be called "Shaft (J-7)" to tell it from other jobs' shafts. What it makes is still a Shaft.
fn part_name<'a>(shop: &'a Shop, order: &shop::Order) -> &'a str {
    let product = order.product.map_or("", |product| shop.products[product].name.as_str());
    let family = shop.steps(order).first().filter(|step| step.family < shop.families.len());
    let family = family.map(|step| shop.families.get(step.family));
    family.filter(|family| same(product, &own_route_name(family, &order.name))).unwrap_or(product)
}

/// The resources, orders and unfinished operations, without links or modes.
fn outline(
    plant: &Plant,
    shop: &Shop,
    past: &Past,
    progress: &FxHashMap<StepKey, &shop::Progress>,
) -> (Problem, Vec<StepKey>) {
    let named = shop.resources.iter().enumerate().map(|(index, name)| Resource {
        name: name.to_owned(),
        kind: if index < shop.machine_count { ResourceKind::Machine } else { ResourceKind::Worker },
        ..Resource::default()
    });
    let mut resources: Vec<Resource> = [Resource::default()].into_iter().chain(named).collect();
    for row in &shop.progress {
        if let Some(resource) = row.machine.and_then(|machine| resources.get_mut(machine + 1)) {
            resource.first_family = FamilyId::new(step_of(shop, row.key).family + 1);
        }
    }
    let ids = || shop.resources.iter().enumerate().map(|(index, name)| (name, ResourceId::new(index + 1)));
    let resource_ids =
        ids().map(|(name, id)| (fold(name), id)).chain(ids().map(|(name, id)| (name.into(), id))).collect();

    let (mut orders, mut ops, mut labels, mut keys) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut order_names = Names::default();
    for (index, order) in shop.orders.iter().enumerate() {
        let first = ops.len();
        for (position, step) in shop.steps(order).iter().enumerate() {
            let left = progress.get(&(index, position)).map_or(Decimal::ONE, |row| row.left);
            if left.is_zero() {
                continue;
            }
            keys.push((index, position));
            ops.push(Op {
                order: OrderId::new(index),
                release: order.release.max(past.now),
                unattended: to_seconds(left * order.quantity * step.unattended).min(HORIZON + 1),
                wait: Wait::new(step.wait),
                longest_pause: step.longest_pause,
                family: FamilyId::new(step.family + 1),
                ..Op::default()
            });
            let process = step.process.map_or_else(String::new, |process| shop.processes[process].name.clone());
            labels.push(Label {
                step: step.number,
                process,
                route_row: step.row,
                left: left.to_f64().unwrap_or(1.0),
                ..Label::default()
            });
        }
        order_names.define(&order.name);
        orders.push(Order {
            name: order.name.clone(),
            product: part_name(shop, order).to_owned(),
            row: order.row,
            quantity: order.quantity.to_f64().unwrap_or(1.0),
            release: order.release,
            due: order.due,
            weight: order.weight,
            ops: first..ops.len(),
            settled_ready: None,
        });
    }
    let problem = Problem {
        plant: plant.clone(),
        clock: shop.clock.clone(),
        resources,
        has_due_dates: orders.iter().any(|order| order.due.is_some()),
        orders,
        ops,
        labels,
        open: Vec::new(),
        settled: Vec::new(),
        now: past.now,
        published: None,
        calendars: Vec::new(),
        changeovers: Changeovers::default(),
        has_pinned_starts: false,
        order_names,
        resource_ids,
        bounds: OnceLock::new(),
        rules: OnceLock::new(),
    };
    (problem, keys)
}

/// Reports processes that cannot be done, as errors where open work needs them, and sizes past the limits.
fn check_needs(shop: &Shop, open: &[(OpId, StepKey)], nothing_to_do: bool, findings: &mut Findings) {
    let needed: Vec<usize> = open.iter().filter_map(|&(_, key)| step_of(shop, key).eligibility).collect();
    if needed.iter().map(|&index| shop.eligibility[index].pairings.len()).sum::<usize>() > limits::PAIRS {
        let message = format!("The operations have more than {} eligible pairs of machine and worker", limits::PAIRS);
        findings.error(Place::table(TableId::Orders), message, "Plan fewer orders at a time");
    }
    let needed: FxHashSet<usize> = needed.into_iter().collect();
    // A process needs no machines of its own if its steps name theirs.
    let placed_by_steps: FxHashSet<usize> =
        shop.eligibility[shop.processes.len()..].iter().map(|own| own.process).collect();
    for (index, eligibility) in shop.eligibility.iter().enumerate() {
        if let Some(shop::Gap { place, message, remedy }) = &eligibility.gap
            && (needed.contains(&index) || !placed_by_steps.contains(&index))
        {
            findings.add(
                if needed.contains(&index) { Severity::Error } else { Severity::Warning },
                *place,
                message,
                remedy,
            );
        }
    }
    if nothing_to_do && !findings.has_errors() {
        let (table, message, remedy) =
            match (shop.processes.is_empty(), shop.products.is_empty(), shop.orders.is_empty()) {
                (true, ..) => {
                    (TableId::Equipment, "There are no processes yet", "Add the kinds of work that the shop does")
                }
                (_, true, _) => (TableId::Routes, "There are no routes yet", "List the steps of a product"),
                (_, _, true) => (TableId::Orders, "There are no orders to plan", "Add an order"),
                _ => (TableId::Orders, "Every order is finished", "Add an order"),
            };
        findings.error(Place::table(table), message, remedy);
    }
}

/// A finished step binds what follows it by its own end alone, so one with unfinished work before it cuts the route.
fn check_progress(shop: &Shop, progress: &FxHashMap<StepKey, &shop::Progress>, findings: &mut Findings) {
    let is_finished = |key: StepKey| progress.get(&key).is_some_and(|row| row.left.is_zero());
    for row in shop.progress.iter().filter(|row| row.left.is_zero()) {
        let (order, step) = (&shop.orders[row.key.0], step_of(shop, row.key));
        if let Some(&before) = step.after.iter().find(|&&before| !is_finished((row.key.0, before))) {
            let message = format!(
                "{} step {} is finished, but step {} before it is not",
                order.name,
                step.number,
                shop.steps(order)[before].number
            );
            findings.warn(
                Place::table(TableId::Progress),
                message,
                "Mark that one finished too, or later steps will not wait for it",
            );
        }
    }
}

/// Sets predecessors, successors, releases and the topological order.
fn link(
    problem: &mut Problem,
    shop: &Shop,
    keys: &[StepKey],
    progress: &FxHashMap<StepKey, &shop::Progress>,
    is_open: &[bool],
    findings: &mut Findings,
) -> Option<()> {
    let ids: FxHashMap<StepKey, OpId> = keys.iter().copied().zip(problem.op_ids()).collect();
    let settled: FxHashMap<OpId, Times> = problem.settled.iter().map(|(op, placed)| (*op, placed.times)).collect();
    // An assembly waits for all of a part, but a step that an open step follows needs no link of its own.
    let followed: FxHashSet<StepKey> = (keys.iter().filter(|key| is_open[ids[key]]))
        .flat_map(|&key| step_of(shop, key).after.iter().map(move |&step| (key.0, step)))
        .collect();
    let mut links = 0;
    for (op, &key) in problem.op_ids().zip(keys) {
        let (order, step) = (&shop.orders[key.0], step_of(shop, key));
        let mut before: Vec<StepKey> = step.after.iter().map(|&step| (key.0, step)).collect();
        if before.is_empty() {
            let parts = order
                .after
                .iter()
                .flat_map(|&part| (0..shop.steps(&shop.orders[part]).len()).map(move |step| (part, step)));
            before.extend(parts.inspect(|_| links += 1).filter(|key| !followed.contains(key)));
            before.sort_unstable();
            before.dedup();
        }
        if links > limits::LINKS {
            let message = format!("The assemblies link more than {} pairs of operations", limits::LINKS);
            findings.error(
                Place::cell(TableId::Orders, order.row, col::orders::AFTER),
                message,
                "Plan fewer orders at a time",
            );
            return None;
        }
        for other in before {
            let wait = Wait::new(step_of(shop, other).wait);
            let Some(&from) = ids.get(&other) else {
                problem.labels[op].ready = problem.labels[op].ready.max(wait.over_at(progress[&other].end));
                continue;
            };
            let link = Link { from, to: op, wait };
            problem.labels[op].before.push(link);
            if let Some(times) = settled.get(&from) {
                problem.ops[op].release = problem.ops[op].release.max(link.allows(times));
            } else if is_open[op] {
                problem.ops[op].before.push(link);
                problem.ops[from].after.push(link);
            }
        }
        problem.ops[op].release = problem.ops[op].release.max(problem.labels[op].ready);
    }
    let mut waiting: Vec<usize> = problem.ops.iter().map(|op| op.before.len()).collect();
    let mut ready: Vec<OpId> = problem.op_ids().rev().filter(|&op| is_open[op] && waiting[op] == 0).collect();
    while let Some(op) = ready.pop() {
        problem.open.push(op);
        for link in problem.ops[op].after.iter().rev() {
            waiting[link.to] -= 1;
            if waiting[link.to] == 0 {
                ready.push(link.to);
            }
        }
    }
    Some(())
}

fn add_modes(
    problem: &mut Problem,
    shop: &Shop,
    open: &[(OpId, StepKey)],
    progress: &FxHashMap<StepKey, &shop::Progress>,
) {
    let id = |index: Option<u16>| index.map_or(ResourceId::NONE, |index| ResourceId::new(usize::from(index) + 1));
    for &(op, key) in open {
        let step = step_of(shop, key);
        let left = progress.get(&key).map_or(Decimal::ONE, |row| row.left);
        let (setup, pieces) = (left * step.setup, left * shop.orders[key.0].quantity * step.factor);
        // A worker mostly takes the same minutes on every machine, and exact decimals are slow.
        let mut known: FxHashMap<(bool, [u8; 16]), Seconds> = FxHashMap::default();
        let least = step.process.and_then(|process| shop.processes[process].least_minutes);
        let mut work = |skill: Skill| {
            let (Skill::Minutes(figure) | Skill::Pace(figure)) = skill;
            *known.entry((matches!(skill, Skill::Pace(_)), figure.serialize())).or_insert_with(|| {
                to_seconds(setup.saturating_add(skill.minutes_for(pieces, step.minutes, least))).min(HORIZON + 1)
            })
        };
        let modes = shop.pairings(step).iter().map(|pairing| Mode {
            pair: Pair { machine: id(pairing.machine), worker: id(pairing.worker) },
            calendar: CalendarId::ALWAYS,
            work: work(pairing.skill),
        });
        problem.ops[op].modes = modes.collect();
        problem.ops[op].modes.sort_by_key(|mode| mode.work);
    }
    let mut calendars = Calendars::new(shop, reach(problem, shop));
    for (resource, &calendar) in problem.resources[1..].iter_mut().zip(&calendars.of_resource) {
        resource.calendar = calendar;
    }
    for mode in problem.ops.iter_mut().flat_map(|op| &mut op.modes) {
        for hold in mode.pair.holds() {
            mode.calendar = calendars.shared(mode.calendar, problem.resources[hold.resource].calendar);
        }
    }
    problem.calendars = calendars.list;
}

/// How far weekly shifts are written out: enough to do all the work in turn in the shortest weekly shift.
fn reach(problem: &Problem, shop: &Shop) -> Seconds {
    const WEEK: Seconds = 7 * DAY;
    let weekly = shop.shifts.iter().map(|shift| {
        let length = (shift.to.duration_since(shift.from).as_secs() - 1).rem_euclid(DAY) + 1;
        length * shift.days.iter().filter(|&&worked| worked).count() as Seconds
    });
    let stretch = WEEK / weekly.min().unwrap_or(WEEK) + 1;
    let turn = |op: &Op| {
        let slowest = op.modes.last().map_or(0, |mode| mode.work) + op.unattended;
        slowest.saturating_mul(stretch).min(HORIZON) + op.wait.length() + op.longest_pause.map_or(0, |_| WEEK)
    };
    let dates = problem.ops.iter().map(|op| op.release).chain(shop.pins.iter().filter_map(|pin| pin.start));
    let last_date = dates.chain(shop.absences.iter().map(|absence| absence.to)).max().unwrap_or(0).max(0);
    (last_date + problem.ops.iter().map(turn).sum::<Seconds>() + 400 * DAY).min(HORIZON)
}
