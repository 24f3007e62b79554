//! What is wrong with a plant only in the light of the work that is still open.

use rustc_hash::FxHashSet;

use super::Steps;
use crate::plant::finding::{Findings, Place, Severity};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::{Gap, Shop, StepKey};
use crate::plant::{Plant, limits};
use crate::problem::OpId;

/// Reports processes that cannot be done, as errors where open work needs them, and sizes past the limits.
pub(super) fn check_needs(steps: &Steps, open: &[(OpId, StepKey)], findings: &mut Findings) {
    let shop = steps.shop;
    let needed: Vec<usize> = open.iter().filter_map(|&(_, key)| steps.get(key).eligibility).collect();
    if needed.iter().map(|&index| shop.eligibility[index].pairings.len()).sum::<usize>() > limits::PAIRS {
        let message = format!("The operations have more than {} eligible pairs of machine and worker", limits::PAIRS);
        findings.error(Place::table(TableId::Orders), message, "Plan fewer orders at a time");
    }
    let needed: FxHashSet<usize> = needed.into_iter().collect();
    // A process needs no machines of its own if its steps name theirs.
    let placed_by_steps: FxHashSet<usize> =
        shop.eligibility[shop.processes.len()..].iter().map(|own| own.process).collect();
    for (index, eligibility) in shop.eligibility.iter().enumerate() {
        let Some(Gap { place, message, remedy }) = &eligibility.gap else { continue };
        if needed.contains(&index) {
            findings.add(Severity::Error, *place, message, remedy);
        } else if !placed_by_steps.contains(&index) {
            findings.add(Severity::Warning, *place, message, remedy);
        }
    }
}

pub(super) fn explain_no_work(plant: &Plant, shop: &Shop, findings: &mut Findings) {
    let mut error = |table, message: &str, remedy: &str| findings.error(Place::table(table), message, remedy);
    if shop.processes.is_empty() {
        error(TableId::Equipment, "There are no processes yet", "Add the kinds of work that the shop does");
    } else if shop.orders.is_empty() && plant.table(TableId::OrderHistory).has_content() {
        error(TableId::Orders, "Every order is finished", "Add an order");
    } else if shop.products.is_empty() {
        error(TableId::Routes, "There are no routes yet", "List the steps of a product");
    } else if shop.orders.is_empty() {
        error(TableId::Orders, "There are no orders to plan", "Add an order");
    } else {
        error(TableId::Orders, "Every order is finished", "Add an order");
    }
}

/// Work may be done out of order, but a row that was typed in has more likely been forgotten.
pub(super) fn check_progress(steps: &Steps, findings: &mut Findings) {
    for row in steps.shop.progress.iter().filter(|row| row.entry.is_finished() && row.entry.reported.is_none()) {
        let ((order, _), step) = (row.key, steps.get(row.key));
        let mut before = step.after.iter().map(|&before| (order, before));
        let Some(unfinished) = before.find(|&key| !steps.left(key).is_zero()) else { continue };
        let message = format!(
            "{} step {} is finished, but step {} before it is not",
            steps.order(row.key).name,
            step.number,
            steps.get(unfinished).number
        );
        let remedy = "Mark that one finished too, unless it is still to do";
        findings.warn(Place::cell(TableId::Progress, row.row, col::progress::STEP), message, remedy);
    }
}
