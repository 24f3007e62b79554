//! What is wrong with a plant only in the light of the work that is still open.

use rustc_hash::FxHashSet;

use super::Steps;
use crate::plant::finding::{Findings, Place, Severity};
use crate::plant::names::{counted, in_words};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::{Gap, Shop, StepKey};
use crate::plant::{Plant, limits};
use crate::problem::OpId;

pub(super) fn check_size(steps: &Steps, open: &[(OpId, StepKey)], findings: &mut Findings) {
    if open.iter().map(|&(_, key)| steps.shop.pairings(steps.get(key)).len()).sum::<usize>() > limits::PAIRS {
        let message = format!("The operations have more than {} eligible pairs of machine and worker", limits::PAIRS);
        findings.error(Place::table(TableId::Orders), message, "Plan fewer orders at a time");
    }
}

/// Reports processes that cannot be done, as errors where open work needs them.
pub(super) fn check_needs(steps: &Steps, open: &[(OpId, StepKey)], findings: &mut Findings) {
    let shop = steps.shop;
    let needed: FxHashSet<usize> = open.iter().filter_map(|&(_, key)| steps.get(key).eligibility).collect();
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

/// Reports the steps that open work has, and for which the shop has too few people or tools whatever its hours.
pub(super) fn check_crews(steps: &Steps, open: &[(OpId, StepKey)], findings: &mut Findings) {
    let shop = steps.shop;
    let mut seen = FxHashSet::default();
    for &(_, key) in open.iter().filter(|&&(_, key)| seen.insert(steps.get(key).row)) {
        let step = steps.get(key);
        let title = || format!("{} step {}", steps.order(key).name, step.number);
        for &tool in step.rules.tools.iter().filter(|&&tool| shop.tools[tool].count == 0) {
            let message = format!("{} needs the {}, but there is none", title(), shop.tool_names.get(tool));
            let place = Place::cell(TableId::Tools, shop.tools[tool].row, col::tools::COUNT);
            findings.error(place, message, "Enter at least 1, or take the tool off the step");
        }
        let (wanted, may_help) = (step.rules.helpers, &step.rules.helpers_from);
        let is_a_helper = |worker: Option<u16>| worker.is_some_and(|worker| may_help.contains(&worker.into()));
        let leads_take_one = shop.pairings(step).iter().all(|pairing| is_a_helper(pairing.worker));
        if wanted > 0 && !shop.pairings(step).is_empty() && may_help.len() < wanted + usize::from(leads_take_one) {
            let names: Vec<&str> = may_help.iter().map(|&worker| shop.resources.get(worker)).collect();
            let shortage = match (names.len(), leads_take_one) {
                (0, _) => "nobody may help".to_owned(),
                (1, true) => format!("there is only {}, who has to do the step itself", names[0]),
                (_, true) => format!("there are only {}, and one of them has to do the step itself", in_words(&names)),
                (_, false) => format!("only {} may help", in_words(&names)),
            };
            let message = format!("{} needs {}, but {shortage}", title(), counted(wanted, "helper"));
            let place = Place::cell(TableId::Routes, step.row, col::routes::HELPERS);
            findings.error(place, message, "Ask for fewer, or name more people under Helpers from");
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
    } else if shop.orders.iter().any(|order| order.hold.is_some()) {
        error(TableId::Orders, "Every open order is on hold", "Clear the Hold of one, or add an order");
    } else {
        error(TableId::Orders, "Every order is finished", "Add an order");
    }
}

/// Work may be done out of order, but a row that was typed in has more likely been forgotten.
pub(super) fn check_progress(steps: &Steps, findings: &mut Findings) {
    let mut warned = None;
    for row in steps
        .shop
        .progress
        .iter()
        .filter(|row| row.entry.is_finished() && row.entry.reported.is_none() && !row.entry.is_from_list)
    {
        let Some(unfinished) = steps.shop.before(row.key).find(|&key| !steps.left(key).is_zero()) else { continue };
        // One row may speak for several lots.
        if warned.replace(row.row) == Some(row.row) {
            continue;
        }
        let message =
            format!("{} is finished, but step {} before it is not", row.entry.title(), steps.get(unfinished).number);
        let remedy = "Mark that one finished too, unless it is still to do";
        findings.warn(Place::cell(TableId::Progress, row.row, col::progress::STEP), message, remedy);
    }
}
