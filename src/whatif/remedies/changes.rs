//! The remedies that take a search: an extra shift, another machine, a split or overlapped lot, and letting an order slip.
//!
//! Which are worth trying is read from what the late orders' chains of operations wait for.

use indexmap::IndexMap;

use super::spell::{Spell, plant_with};
use super::{Attempt, Kind, chain_of, extra_shift, worst_orders};
use crate::plant::Plant;
use crate::plant::clock::{DAY, MINUTE, Seconds, grouped};
use crate::plant::names::in_words;
use crate::plant::schema::{Entity, TableId, col};
use crate::problem::{OpId, OrderId, Problem, ResourceId, compile};
use crate::schedule::explain::{Cause, reasons};
use crate::search::{Goal, Settings};
use crate::whatif::adviser::{Adviser, Case};

/// The factor on the weight of an order that is on time, in the search for a remedy. Without it, the search could as
/// well make another order late in place of one that is late already.
const ON_TIME_STAYS: f64 = 1.25;

/// The chains of so many of the worst orders are followed. In a long backlog, the others are parts of those.
const MOST_CHAINS: usize = 100;
/// The most that are tried of each kind.
const OF_A_KIND: usize = 4;
/// An overlapped lot is passed on in this many batches, at no more than so many steps.
const BATCHES: f64 = 4.0;
const MOST_STEPS: usize = 3;
/// The weight of an order while it is let slip. It still ends as soon as the others allow.
const HARDLY_ANY_WEIGHT: &str = "0.01";

enum Change {
    Shift(Spell),
    Machine(ResourceId),
    Split(OrderId),
    /// These operations of one order pass their pieces on in batches.
    Overlap(Vec<OpId>),
    Slip(OrderId),
}

pub(in crate::whatif) fn changes(adviser: &mut Adviser, share: f64, best: &Case) -> Vec<Attempt> {
    adviser.each(share, &worth_trying(best), |adviser, change, effort| {
        let searcher = Searcher { adviser, best, problem: &best.problem, effort };
        match change {
            Change::Shift(spell) => searcher.extra_shift(spell),
            &Change::Machine(machine) => searcher.another_machine(machine),
            &Change::Split(order) => searcher.split(order),
            Change::Overlap(steps) => searcher.overlap(steps),
            &Change::Slip(order) => searcher.slip(order),
        }
    })
}

/// The keys with the largest values.
fn largest<K>(mut values: IndexMap<K, f64>, count: usize) -> impl Iterator<Item = K> {
    values.sort_by(|_, a, _, b| b.total_cmp(a));
    values.into_keys().take(count)
}

/// The likeliest of each kind come first.
fn worth_trying(case: &Case) -> Vec<Change> {
    let (problem, schedule) = (&case.problem, &case.schedule);
    let (reasons, late) = (reasons(problem, schedule), worst_orders(case));
    let (mut machines, mut splits, mut slips, mut overlaps) =
        (IndexMap::new(), IndexMap::new(), IndexMap::new(), Vec::new());
    let mut hands = IndexMap::new();
    let is_late = |id: OrderId| problem.orders[id].due.is_some_and(|due| schedule.ready_at(problem, id) > Some(due));
    for &id in late.iter().take(MOST_CHAINS) {
        let (order, mut feeders) = (&problem.orders[id], IndexMap::new());
        for op in chain_of(problem, schedule, &reasons, id) {
            let (placed, owner) = (&schedule.placements[op], problem.ops[op].order);
            let (time, other) = (order.weight * placed.times.load as f64, &problem.orders[owner]);
            let hand = if placed.pair.worker.is_some() { placed.pair.worker } else { placed.pair.machine };
            if hand.is_some() {
                *hands.entry(hand).or_default() += time;
            }
            if let Cause::Busy(resource, holder) = reasons[op].cause
                && problem.resources[resource].is_machine()
            {
                *machines.entry(resource).or_default() += order.weight * schedule.placements[holder].times.load as f64;
            }
            if let Cause::Predecessor(before) = reasons[op].cause
                && owner == id
                && may_overlap(problem, before, op)
            {
                feeders.insert(before, placed.times.load.min(schedule.placements[before].times.load) as f64);
            }
            if may_split(problem, owner) {
                *splits.entry(owner).or_default() += time;
            }
            if other.due.is_some() && other.weight <= order.weight && !is_late(owner) {
                *slips.entry(owner).or_default() += time / other.weight.max(0.01);
            }
        }
        if !feeders.is_empty() && overlaps.len() < OF_A_KIND {
            overlaps.push(Change::Overlap(largest(feeders, MOST_STEPS).collect()));
        }
    }
    let mut ranked: Vec<(usize, Change)> = overlaps.into_iter().enumerate().collect();
    let busiest: Vec<ResourceId> = largest(hands, OF_A_KIND).collect();
    ranked.extend(extra_shift::worth_trying(case, &busiest).into_iter().map(Change::Shift).enumerate());
    ranked.extend(largest(machines, OF_A_KIND).map(Change::Machine).enumerate());
    ranked.extend(largest(splits, OF_A_KIND).map(Change::Split).enumerate());
    ranked.extend(largest(slips, OF_A_KIND).map(Change::Slip).enumerate());
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, change)| change).collect()
}

/// Work that has begun, or is pinned, is left in the lots that it has.
fn may_split(problem: &Problem, id: OrderId) -> bool {
    let order = &problem.orders[id];
    let is_free =
        |op: OpId| problem.ops[op].is_open() && !problem.labels[op].is_begun && problem.labels[op].pin_row.is_none();
    let has_lot_progress = order.lots.is_split()
        && problem.plant.table(TableId::Progress).find(col::progress::ORDER, &order.name).is_some();
    order.op_ids().all(is_free) && !has_lot_progress && order.op_ids().any(|op| problem.labels[op].pieces >= 2.0)
}

fn may_overlap(problem: &Problem, before: OpId, after: OpId) -> bool {
    let label = &problem.labels[before];
    // An oven or a nest takes all of its pieces at once.
    let has_loads =
        |op: OpId| problem.ops[op].modes.iter().any(|mode| problem.resources[mode.pair.machine].capacity.is_some());
    [before, after].iter().all(|&op| problem.labels[op].vendor.is_none() && !has_loads(op))
        && problem.ops[before].order == problem.ops[after].order
        && label.transfer.is_none()
        && label.pieces >= 2.0
}

struct Searcher<'a> {
    adviser: &'a Adviser<'a>,
    best: &'a Case,
    problem: &'a Problem,
    effort: &'a Settings,
}

impl Searcher<'_> {
    fn search(&self, plant: &Plant) -> Option<Case> {
        let (problem, late) = (compile(plant).problem?, self.best.late_names());
        let mut partial = Problem::clone(&problem);
        for order in partial.orders.iter_mut().filter(|order| !late.contains(&order.name.as_str())) {
            order.weight *= ON_TIME_STAYS;
        }
        // To save one more order, others must often be given up, which small changes to a good plan do not find.
        let effort = &Settings { starts_anew: self.effort.goal == Goal::LateOrders, ..self.effort.clone() };
        self.adviser.improve(&partial.into(), [self.best], effort)?.carried_to(problem)
    }

    fn with_cell(&self, order: OrderId, column: usize, text: &str) -> Plant {
        let mut plant = self.problem.plant.clone();
        plant.table_mut(TableId::Orders).set(self.problem.orders[order].row, column, text);
        plant
    }

    fn extra_shift(&self, spell: &Spell) -> Option<Attempt> {
        let found = self.search(&plant_with(self.problem, std::slice::from_ref(spell)))?;
        extra_shift::as_far_as_used(self.best, spell, &found)
    }

    fn another_machine(&self, like: ResourceId) -> Option<Attempt> {
        let (mut plant, like) = (self.problem.plant.clone(), &self.problem.resources[like].name);
        let name = plant.names(Entity::Resource).fresh(&format!("Extra {like}"));
        plant.duplicate(Entity::Machine, like, &name).ok()?;
        let case = self.search(&plant)?;
        let machine = case.problem.find_resource(Some(&name))?;
        let is_used = case.schedule.placements.iter().any(|placed| placed.pair.machine == machine);
        is_used.then(|| Attempt::new(Kind::Machine, format!("Add a machine like {like}"), case))
    }

    fn split(&self, id: OrderId) -> Option<Attempt> {
        let order = &self.problem.orders[id];
        let size = (order.op_ids().map(|op| self.problem.labels[op].pieces).fold(0.0, f64::max) / 2.0).ceil();
        let case = self.search(&self.with_cell(id, col::orders::LOT_SIZE, &size.to_string()))?;
        let least_work = |problem: &Problem| -> Seconds {
            problem.orders[id].op_ids().filter_map(|op| Some(problem.ops[op].ways().first()?.work)).sum()
        };
        let extra = (least_work(&case.problem) - least_work(self.problem)).max(0) / MINUTE * MINUTE;
        let action = format!("Split {} into lots of {}", order.name, grouped(size));
        Some(Attempt { extra, ..Attempt::new(Kind::Split, action, case) })
    }

    /// Transfer is a column of the route, so it holds for every order of the product.
    fn overlap(&self, steps: &[OpId]) -> Option<Attempt> {
        let mut labels: Vec<_> = steps.iter().map(|&op| &self.problem.labels[op]).collect();
        labels.sort_by_key(|label| label.step);
        labels.dedup_by_key(|label| label.step);
        let (mut plant, batch) = (self.problem.plant.clone(), (labels[0].pieces / BATCHES).ceil());
        for label in &labels {
            plant.table_mut(TableId::Routes).set(label.route_row, col::routes::TRANSFER, &batch.to_string());
        }
        let processes = in_words(&labels.iter().map(|label| &label.process).collect::<Vec<_>>());
        let action = format!(
            "Pass {} on {} at a time after {processes}",
            self.problem.order_of(steps[0]).product,
            grouped(batch)
        );
        Some(Attempt::new(Kind::Overlap, action, self.search(&plant)?))
    }

    fn slip(&self, id: OrderId) -> Option<Attempt> {
        let (order, clock) = (&self.problem.orders[id], &self.problem.clock);
        let found = self.search(&self.with_cell(id, col::orders::WEIGHT, HARDLY_ANY_WEIGHT))?;
        let (due, ready) = (order.due?, found.schedule.ready_at(&found.problem, id)?);
        let plant = (ready > due).then(|| self.with_cell(id, col::orders::DUE, &clock.spell_day(ready)))?;
        let case = found.carried_to(compile(&plant).problem?)?;
        // Midnight ends the day before it.
        let day = clock.show_day(ready - 1);
        let end_of = if day == clock.show_day(due - 1) { "the end of " } else { "" };
        let action = format!("Let {} slip to {end_of}{day}", order.name);
        let slip = order.weight * ((ready - due) as f64 / DAY as f64).ceil();
        Some(Attempt { slip, ..Attempt::new(Kind::Slip, action, case) })
    }
}
