//! Fixes the operations that no search may move, and the setups that stand.

use rustc_hash::FxHashMap;

use super::Steps;
use crate::plant::clock::Seconds;
use crate::plant::history;
use crate::plant::record::Record;
use crate::plant::shop::StepKey;
use crate::problem::{Occupancy, OpId, Placement, Problem};

/// Whether what is left of a step begins with someone who is still to take it over, and is free until then.
fn awaits_its_successor(steps: &Steps, record: &Record) -> bool {
    let entry = steps.shop.step_of_record(record).and_then(|key| steps.entry(key));
    record.times.start > 0 && entry.is_some_and(|entry| entry.is_taken_over_at(record.times.start))
}

/// A step that was put aside keeps its setup for as long as its machine does nothing else.
pub(super) fn keep_setups(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)]) {
    let shop = steps.shop;
    let mut of_loads = FxHashMap::default();
    for &(op, key) in open {
        let Some(entry) = steps.entry(key).filter(|entry| entry.machine.is_some()) else { continue };
        let done = shop.setup(key, shop.pairing_of(key, entry)) - entry.setup_left.unwrap_or(Seconds::MAX);
        // A setter may have had nothing to do but the changeover.
        if done < 0 || (done == 0 && shop.step(key).rules.tending.setters.is_empty()) {
            continue;
        }
        // The members of a load were set up together.
        let members = shop.load_of(key).map_or(std::slice::from_ref(&key), |load| &load.members);
        let (family, resources) = (problem.ops[op].family, problem.resources.len());
        let resume = || problem.changeovers.resume(family, done, shop.families.len(), resources);
        problem.ops[op].family = *of_loads.entry(members[0]).or_insert_with(resume);
        let machine = problem.find_resource(entry.machine.as_deref());
        let last = shop.progress.iter().rfind(|row| row.entry.machine == entry.machine).filter(|last| last.key == key);
        if let Some(machine) =
            machine.filter(|_| last.is_some() && !history::has_worked_since(&problem.plant, entry, &shop.clock))
        {
            problem.resources[machine].first_family = problem.ops[op].family;
        }
    }
}

/// Places the `settled` operations, and opens each resource in the state that they leave it in.
pub(super) fn settle(problem: &mut Problem, steps: &Steps, settled: &[Record]) {
    let (mut placed, mut awaiting) = (Vec::new(), Vec::new());
    for record in settled {
        if let Some(op) = problem.op_of(record) {
            placed.push((op, problem.remembered_placement(record)));
            if awaits_its_successor(steps, record) {
                awaiting.push(op);
            }
        }
    }
    placed.sort_by_key(|(_, placement)| placement.times.start);

    let (mut shop, mut tools_free) = (Occupancy::empty(problem), vec![i64::MIN; problem.resources.len()]);
    let mut last_on = vec![None::<(OpId, Placement)>; problem.resources.len()];
    for (id, placement) in &mut placed {
        let (op, pair, times) = (&problem.ops[*id], placement.pair, placement.times);
        let order = &mut problem.orders[op.order];
        order.settled_ready = order.settled_ready.max(Some(op.wait.over_at(times.end)));
        placement.crew.attention = steps.shop.attention(problem.labels[*id].key);
        if let Some((leader, load)) = &last_on[pair.machine]
            && problem.are_in_one_load((load.pair, load.times), (pair, times))
        {
            placement.crew.leader = Some(*leader);
            continue;
        }
        placement.crew.tools = op.take_tools(&mut tools_free, &times);
        let (family, is_finished) = (shop.resources[pair.machine].family, problem.labels[*id].is_finished);
        let since = (!awaiting.contains(id)).then_some(times.start.min(0));
        shop.occupy_since(
            op,
            pair,
            &problem.run_of(*id, placement),
            if is_finished { 0 } else { op.needs.setup },
            since,
        );
        // The first family is already what the finished steps have left.
        if is_finished {
            shop.resources[pair.machine].family = family;
        }
        last_on[pair.machine] = problem.has_loads.then(|| (*id, placement.clone()));
    }
    shop.booked_ahead.retain(|booking| booking.until > 0);
    for (resource, state) in problem.resources.iter_mut().zip(&shop.resources) {
        resource.opening = *state;
    }
    (problem.settled, problem.awaiting, problem.opening) = (placed, awaiting, shop);
}
