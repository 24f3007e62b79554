//! Gives the operations their helpers, setters, tools and relief.

use rustc_hash::FxHashSet;

use super::Steps;
use crate::plant::shop::StepKey;
use crate::problem::availability::Calendars;
use crate::problem::needs::{Helper, HelperPool, Setter, Tool};
use crate::problem::{CalendarId, OpId, Problem, Resource, ResourceId, ResourceKind};

/// Makes each unit of a tool that some operation holds a resource. `keys` are by operation.
pub(super) fn add_tools(problem: &mut Problem, steps: &Steps, keys: &[StepKey]) {
    let shop = steps.shop;
    let mut users = vec![0; shop.tools.len()];
    for &tool in keys.iter().flat_map(|&key| &shop.step(key).rules.tools) {
        users[tool] += 1;
    }
    let mut tools = Vec::new();
    for (index, tool) in shop.tools.iter().enumerate() {
        // More units than operations would never be used. Work under way has its tool even if the count is now 0.
        let (first, units) = (problem.resources.len(), tool.count.max(1).min(users[index]));
        let unit =
            Resource { name: shop.tool_names.get(index).to_owned(), kind: ResourceKind::Tool, ..Resource::default() };
        problem.resources.extend(std::iter::repeat_n(unit, units));
        tools.push(Tool { units: first..first + units });
    }
    for (op, &key) in problem.ops.iter_mut().zip(keys) {
        op.needs.tools = shop.step(key).rules.tools.iter().map(|&tool| tools[tool].clone()).collect();
    }
    tools.retain(|tool| !tool.units.is_empty());
    problem.tools = tools;
}

/// The operations must have their modes and links. The problem gets the `calendars`, with those that this adds.
pub(super) fn add_people(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)], mut calendars: Calendars) {
    let shop = steps.shop;
    let mut skills = vec![0_usize; shop.resources.len()];
    for worker in shop.eligibility.iter().flat_map(|own| &own.pairings).filter_map(|pairing| pairing.worker) {
        skills[usize::from(worker)] += 1;
    }
    let pinned: FxHashSet<StepKey> = shop.pins.iter().filter(|pin| pin.worker.is_some()).map(|pin| pin.key).collect();
    for &(id, key) in open {
        let (op, rules) = (&mut problem.ops[id], &shop.step(key).rules);
        let mut hours: Vec<CalendarId> = Vec::new();
        if rules.helpers > 0 || rules.may_hand_over {
            hours = op.modes.iter().map(|mode| mode.calendar).collect();
            hours.sort_unstable();
            hours.dedup();
        }
        // Among people who all keep the same hours, the quickest may as well do it all, unless another is pinned.
        if rules.may_hand_over && (hours.len() > 1 || (pinned.contains(&key) && hours != [CalendarId::ALWAYS])) {
            op.needs.relief = op.modes.clone();
            op.needs.relief_hours = hours.iter().fold(hours[0], |any, &own| calendars.either(any, own));
        }
        for mode in op.modes.iter().filter(|_| !rules.tending.setters.is_empty()) {
            let machine_hours = problem.resources[mode.pair.machine].calendar;
            if op.needs.setters.iter().all(|known| known.machine_hours != machine_hours) {
                for worker in rules.tending.setters.iter().map(|&index| ResourceId::new(index + 1)) {
                    let calendar = calendars.shared(machine_hours, problem.resources[worker].calendar);
                    op.needs.setters.push(Setter { worker, machine_hours, calendar });
                }
            }
        }
        op.needs.helpers = rules.helpers;
        let mut may_help = rules.helpers_from.clone();
        may_help.sort_by_key(|&worker| skills[worker]);
        op.needs.may_help = may_help.iter().map(|&worker| ResourceId::new(worker + 1)).collect();
        for calendar in hours.into_iter().filter(|_| rules.helpers > 0) {
            let mut helpers = Vec::new();
            for &worker in &op.needs.may_help {
                let shared = calendars.shared(calendar, problem.resources[worker].calendar);
                if calendars.list[shared].spans().next().is_some() {
                    helpers.push(Helper { worker, calendar: shared });
                }
            }
            op.needs.pools.push(HelperPool { calendar, helpers });
        }
    }
    problem.calendars = calendars.list;
}

/// Says which operations can do without all this.
pub(super) fn find_plain_ops(problem: &mut Problem) {
    // A stint that is booked ahead is in the way of any other work of its worker's.
    let has_stints = !problem.opening.booked_ahead.is_empty() || problem.ops.iter().any(|op| op.needs.may_hand_over());
    for op in &mut problem.ops {
        let has_batches = !op.needs.supplies.is_empty() || op.after.iter().any(|link| link.overlaps);
        let has_crew = problem.has_minding || has_stints || op.needs.helpers > 0 || !op.needs.tools.is_empty();
        op.is_plain = !has_crew && !has_batches && !op.has_unattended_by_machine();
    }
    problem.is_plain = problem.open.iter().all(|&op| problem.ops[op].is_plain);
}
