//! From a plant's tables to a [`Problem`], or to the reasons why there is none.
//!
//! Compiling applies the progress table: finished steps and held orders are left out, and work under way is settled from Now on.

mod checks;
mod going_on;
mod links;
mod loads;
mod modes;
mod needs;
mod outline;
mod setting_up;
mod settle;
mod supplies;

use std::sync::Arc;

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::changeover::Changeovers;
use super::{OpId, Problem, Promise, feasibility};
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

    fn of(shop: &'a Shop) -> Self {
        Self { shop, progress: shop.progress.iter().map(|row| (row.key, row)).collect() }
    }

    /// The steps that become operations, by order, lot and step: those of `records`, and others that are `wanted`.
    fn keys(
        &self,
        records: &[Record],
        wanted: impl Fn(StepKey) -> bool,
        findings: &mut Findings,
    ) -> Option<Vec<StepKey>> {
        let recorded: FxHashSet<StepKey> =
            records.iter().filter_map(|record| self.shop.step_of_record(record)).collect();
        let mut keys = Vec::new();
        for order in 0..self.shop.orders.len() {
            keys.extend(self.shop.keys_of(order).filter(|key| recorded.contains(key) || wanted(*key)));
            if keys.len() > limits::OPERATIONS {
                let message = format!("The orders come to more than {} operations", limits::OPERATIONS);
                findings.error(Place::table(TableId::Orders), message, "Plan fewer orders at a time");
                return None;
            }
        }
        Some(keys)
    }
}

fn build(plant: &Plant, shop: &Shop, scope: Scope, findings: &mut Findings) -> Option<Problem> {
    let steps = Steps::of(shop);
    let mut settled = match scope {
        Scope::Open => Vec::new(),
        Scope::WithPast => going_on::finished(&steps),
        Scope::AsGiven(records) => records.to_vec(),
    };
    let is_given = matches!(scope, Scope::AsGiven(_));
    settled.retain(|record| is_given || shop.step_of_record(record).is_some_and(|key| !shop.is_held(key)));
    let is_to_do = |key| !is_given && !steps.left(key).is_zero() && !shop.is_held(key);
    let keys = steps.keys(&settled, is_to_do, findings)?;
    let mut problem = outline::outline(plant, &steps, &keys);
    needs::add_tools(&mut problem, &steps, &keys);
    let mut open: Vec<(OpId, StepKey)> = problem.op_ids().zip(keys.iter().copied()).collect();
    open.retain(|&(_, key)| is_to_do(key));
    checks::check_size(&steps, &open, findings);
    let (mut calendars, mut rests) = (None, Vec::new());
    if !findings.has_errors() {
        calendars = Some(modes::add(&mut problem, &steps, &open, 0));
        rests = if is_given { rests } else { going_on::going_on(&problem, &steps, findings) };
    }
    for rest in &rests {
        let has_past = matches!(scope, Scope::WithPast);
        settled.push(if has_past { rest.with_its_past(&problem, shop) } else { rest.record(&problem) });
        rest.leave_no_choice(&mut problem.ops[rest.op], shop);
    }
    problem.changeovers = Changeovers::new(shop, problem.resources.len(), findings);
    let going: FxHashSet<OpId> = rests.iter().map(|rest| rest.op).collect();
    open.retain(|(op, _)| !going.contains(op));
    settle::keep_setups(&mut problem, &steps, &open);
    if matches!(scope, Scope::WithPast) {
        setting_up::note_past_setups(&mut problem, &steps, &open);
    }
    settle::settle(&mut problem, &steps, if calendars.is_some() { &settled } else { &[] });
    checks::check_needs(&steps, &open, findings);
    checks::check_crews(&steps, &open, findings);
    if keys.is_empty() && !findings.has_errors() {
        checks::explain_no_work(plant, shop, findings);
    }
    let calendars = calendars.filter(|_| !findings.has_errors())?;
    checks::check_progress(&steps, findings);
    links::link(&mut problem, &steps, &keys, findings)?;
    needs::add_people(&mut problem, &steps, &open, calendars);
    supplies::add_supplies(&mut problem, &steps, &keys, &rests);
    loads::add(&mut problem, &steps, &open);
    needs::find_plain_ops(&mut problem);
    let ids: FxHashMap<StepKey, OpId> = open.iter().map(|&(op, key)| (key, op)).collect();
    feasibility::check(&mut problem, shop, &ids, findings);
    setting_up::keep_at_it(&mut problem, &steps, &open);
    Some(problem)
}

/// For following `records` up to `now`: every unfinished step is open, held or not, and whoever the records name is
/// there. Only the steps that may have been worked on have their pairs, and nothing is refused that the shop could not do.
pub(crate) fn compile_past(plant: &Plant, shop: &Shop, records: &[Record], now: Seconds) -> Result<Problem, Findings> {
    let (steps, mut findings) = (Steps::of(shop), Findings::default());
    let due: Vec<&Record> = records.iter().filter(|record| record.times.start < now).collect();
    let problem = steps.keys(&[], |key| !steps.left(key).is_zero(), &mut findings).and_then(|keys| {
        let mut problem = outline::outline(plant, &steps, &keys);
        needs::add_tools(&mut problem, &steps, &keys);
        let was_due: FxHashSet<StepKey> = due.iter().filter_map(|record| shop.step_of_record(record)).collect();
        let mut worked: Vec<(OpId, StepKey)> = problem.op_ids().zip(keys.iter().copied()).collect();
        worked.retain(|(_, key)| was_due.contains(key) || steps.entry(*key).is_some());
        let calendars = modes::add(&mut problem, &steps, &worked, now);
        for record in due {
            problem.remembered_placement(record);
        }
        links::link(&mut problem, &steps, &keys, &mut findings)?;
        needs::add_people(&mut problem, &steps, &worked, calendars);
        supplies::add_supplies(&mut problem, &steps, &keys, &[]);
        loads::add(&mut problem, &steps, &worked);
        needs::find_plain_ops(&mut problem);
        Some(problem)
    });
    problem.ok_or(findings)
}

/// A problem without any work, for looking up when people and machines are there.
pub(crate) fn hours_only(plant: &Plant) -> Problem {
    let (shop, _) = Shop::read(plant);
    let steps = Steps::of(&shop);
    let mut problem = outline::outline(plant, &steps, &[]);
    modes::add(&mut problem, &steps, &[], 0);
    problem
}
