//! From a plant's tables to a [`Problem`], or to the reasons why there is none.
//!
//! Compiling applies the progress table: finished steps and held orders are left out, and work under way is settled from Now on.

mod checks;
mod links;
mod modes;
mod needs;
mod outline;
mod settle;
mod supplies;

use std::sync::Arc;

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::changeover::Changeovers;
use super::{OpId, Problem, Promise, feasibility, under_way};
use crate::plant::clock::Seconds;
use crate::plant::finding::{Findings, Place};
use crate::plant::progress::Entry;
use crate::plant::record::Record;
use crate::plant::schema::TableId;
use crate::plant::shop::{self, Shop, StepKey};
use crate::plant::{Plant, limits};

/// There is a problem exactly when no finding is an error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Compiled {
    pub problem: Option<Arc<Problem>>,
    pub findings: Findings,
}

/// Which operations a problem has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scope<'a> {
    /// What is still to do.
    Open,
    /// Also the finished steps whose times are known, as `replan` lists them. They cannot change.
    WithPast,
    /// Just these, standing as they are whatever the tables say: a schedule as it was handed out.
    AsGiven(&'a [Record]),
}

pub(crate) fn compile(plant: &Plant) -> Compiled {
    compile_for(plant, Scope::Open, None)
}

/// With a `published` schedule, on the plant's clock, the changes to it count as an objective.
pub(crate) fn compile_for(plant: &Plant, scope: Scope, published: Option<&[Record]>) -> Compiled {
    let (shop, mut findings) = Shop::read(plant);
    let mut problem = build(plant, &shop, scope, &mut findings).filter(|_| !findings.has_errors());
    if let Some((problem, records)) = problem.as_mut().zip(published) {
        problem.published = Some(Promise::new(problem, records));
    }
    findings.sort();
    Compiled { problem: problem.map(Arc::new), findings }
}

impl Compiled {
    pub fn or_findings(self) -> Result<Arc<Problem>, Findings> {
        self.problem.ok_or(self.findings)
    }
}

/// The shop's steps, with what the progress table says of them.
struct Steps<'a> {
    shop: &'a Shop,
    progress: FxHashMap<StepKey, &'a shop::Progress>,
}

impl<'a> Steps<'a> {
    fn order(&self, key: StepKey) -> &'a shop::Order {
        &self.shop.orders[key.order]
    }

    fn get(&self, key: StepKey) -> &'a shop::Step {
        self.shop.step(key)
    }

    fn entry(&self, key: StepKey) -> Option<&'a Entry> {
        self.progress.get(&key).map(|row| &row.entry)
    }

    /// The share of a step that is still to do.
    fn left(&self, key: StepKey) -> Decimal {
        self.entry(key).map_or(Decimal::ONE, |entry| entry.left)
    }

    fn finished_at(&self, key: StepKey) -> Option<Seconds> {
        self.progress.get(&key).filter(|row| row.entry.is_finished()).map(|row| self.shop.end_of(row))
    }

    /// The steps that become operations, by order, lot and step. `None` if they are too many.
    fn in_scope(&self, scope: Scope, settled: &[Record]) -> Option<Vec<StepKey>> {
        let settled: FxHashSet<StepKey> =
            settled.iter().filter_map(|record| self.shop.step_of_record(record)).collect();
        let is_open = |key| !matches!(scope, Scope::AsGiven(_)) && !self.left(key).is_zero();
        let mut keys = Vec::new();
        for order in 0..self.shop.orders.len() {
            if self.shop.orders[order].hold.is_some() && !matches!(scope, Scope::AsGiven(_)) {
                continue;
            }
            keys.extend(self.shop.keys_of(order).filter(|key| is_open(*key) || settled.contains(key)));
            if keys.len() > limits::OPERATIONS {
                return None;
            }
        }
        Some(keys)
    }
}

fn build(plant: &Plant, shop: &Shop, scope: Scope, findings: &mut Findings) -> Option<Problem> {
    let steps = Steps { shop, progress: shop.progress.iter().map(|row| (row.key, row)).collect() };
    let settled = match scope {
        Scope::Open => under_way::going_on(shop),
        Scope::WithPast => under_way::with_their_past(shop),
        Scope::AsGiven(records) => records.to_vec(),
    };
    let Some(keys) = steps.in_scope(scope, &settled) else {
        let message = format!("The orders come to more than {} operations", limits::OPERATIONS);
        findings.error(Place::table(TableId::Orders), message, "Plan fewer orders at a time");
        return None;
    };
    let mut problem = outline::outline(plant, &steps, &keys);
    needs::add_tools(&mut problem, &steps, &keys);
    settle::settle(&mut problem, &steps, &settled);
    let mut is_open = vec![true; keys.len()];
    for &(op, _) in &problem.settled {
        is_open[op] = false;
    }
    let open: Vec<(OpId, StepKey)> = problem.op_ids().filter(|&op| is_open[op]).map(|op| (op, keys[op])).collect();

    checks::check_needs(&steps, &open, findings);
    checks::check_crews(&steps, &open, findings);
    if keys.is_empty() && !findings.has_errors() {
        checks::explain_no_work(plant, shop, findings);
    }
    problem.changeovers = Changeovers::new(shop, problem.resources.len(), findings);
    if findings.has_errors() {
        return None;
    }
    checks::check_progress(&steps, findings);
    links::link(&mut problem, &steps, &keys, &is_open, findings)?;
    modes::add_modes(&mut problem, &steps, &open);
    let mut calendars = modes::add_calendars(&mut problem, shop);
    needs::add_people(&mut problem, &steps, &open, &mut calendars);
    problem.calendars = calendars.list;
    supplies::add_supplies(&mut problem, &steps, &keys);
    needs::find_plain_ops(&mut problem);
    let ids: FxHashMap<StepKey, OpId> = open.iter().map(|&(op, key)| (key, op)).collect();
    feasibility::check(&mut problem, shop, &ids, findings);
    Some(problem)
}
