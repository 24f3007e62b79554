//! From a plant's tables to a [`Problem`], or to the reasons why there is none.

mod checks;
mod links;
mod modes;
mod outline;

use std::sync::Arc;

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::changeover::Changeovers;
use super::{OpId, Past, Problem, feasibility};
use crate::plant::finding::{Findings, Place};
use crate::plant::schema::TableId;
use crate::plant::shop::{self, Shop, StepKey};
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

/// The shop's steps, with what the progress table says of them.
struct Steps<'a> {
    shop: &'a Shop,
    progress: FxHashMap<StepKey, &'a shop::Progress>,
}

impl<'a> Steps<'a> {
    fn order(&self, (order, _): StepKey) -> &'a shop::Order {
        &self.shop.orders[order]
    }

    fn get(&self, (order, step): StepKey) -> &'a shop::Step {
        &self.shop.steps(&self.shop.orders[order])[step]
    }

    /// The share of a step that is still to do.
    fn left(&self, key: StepKey) -> Decimal {
        self.progress.get(&key).map_or(Decimal::ONE, |row| row.left)
    }
}

fn build(plant: &Plant, shop: &Shop, past: &Past, findings: &mut Findings) -> Option<Problem> {
    if shop.orders.iter().map(|order| shop.steps(order).len()).sum::<usize>() > limits::OPERATIONS {
        let message = format!("The orders come to more than {} operations", limits::OPERATIONS);
        findings.error(Place::table(TableId::Orders), message, "Plan fewer orders at a time");
        return None;
    }
    let steps = Steps { shop, progress: shop.progress.iter().map(|row| (row.key, row)).collect() };
    let (mut problem, keys) = outline::outline(plant, &steps, past);
    problem.settle(past);
    let mut is_open = vec![true; keys.len()];
    for &(op, _) in &problem.settled {
        is_open[op] = false;
    }
    let open: Vec<(OpId, StepKey)> = problem.op_ids().filter(|&op| is_open[op]).map(|op| (op, keys[op])).collect();

    checks::check_needs(&steps, &open, findings);
    if keys.is_empty() && !findings.has_errors() {
        checks::explain_no_work(shop, findings);
    }
    problem.changeovers = Changeovers::new(shop, problem.resources.len(), findings);
    if findings.has_errors() {
        return None;
    }
    checks::check_progress(&steps, findings);
    links::link(&mut problem, &steps, &keys, &is_open, findings)?;
    modes::add_modes(&mut problem, &steps, &open);
    modes::add_calendars(&mut problem, shop);
    let ids: FxHashMap<StepKey, OpId> = open.iter().map(|&(op, key)| (key, op)).collect();
    feasibility::check(&mut problem, shop, &ids, findings);
    Some(problem)
}
