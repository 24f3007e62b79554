//! Steps that a setter has begun and whose run has not. They are open, as their worker is still to be chosen.

use rust_decimal::Decimal;

use super::Steps;
use crate::plant::progress::Stretch;
use crate::plant::shop::StepKey;
use crate::problem::agenda::Need;
use crate::problem::fit::Vacancies;
use crate::problem::{OpId, Pair, PastSetup, Problem};

pub(super) fn note_past_setups(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)]) {
    for &(op, key) in open {
        let Some(entry) = steps.entry(key).filter(|entry| entry.left == Decimal::ONE) else { continue };
        let Some(setup) = steps.shop.setup_before(key, &entry.taken_up_by(entry)) else { continue };
        let [machine, setter] = [&setup.machine, &setup.worker].map(|name| problem.find_resource(name.as_deref()));
        let Stretch { start, worked, .. } = setup;
        problem.labels[op].past_setup =
            machine.zip(setter).map(|(machine, setter)| PastSetup { machine, setter, start, worked });
    }
}

/// A setter who is in the middle of a setup goes on with it from Now, unless something is in the way of that.
pub(super) fn keep_at_it(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)]) {
    let mut taken = Vec::new();
    let first_pin = problem.ops.iter().filter_map(|op| op.pinned_start).min();
    for &(id, key) in open.iter().filter(|_| problem.has_minding) {
        let Some(entry) = steps.entry(key).filter(|entry| steps.shop.awaits_its_setter(key, entry)) else { continue };
        let [machine, setter] = [&entry.machine, &entry.worker].map(|name| problem.find_resource(name.as_deref()));
        let (Some(machine), Some(setter), op) = (machine, setter, &problem.ops[id]) else { continue };
        let hours = op
            .needs
            .setters
            .iter()
            .find(|own| own.worker == setter && own.machine_hours == problem.resources[machine].calendar);
        let left = op.setup_on(machine);
        let is_at_work = hours.is_some_and(|own| problem.calendars[own.calendar].open_between(0, left) == left);
        let shop = problem.opening.afterwards(problem);
        let (free_from, free_until) = shop.room(setter, 0, Need::setting_up(op.needs.attention));
        let is_free = free_from <= 0
            && free_until >= left
            && shop.vacancy(machine, 0).0 <= 0
            && shop.changeover(op, machine, 0) == Some(0)
            && !taken.contains(&setter)
            && !taken.contains(&machine);
        // Its run could meet a pinned start, or have to wait for longer than it may.
        let is_unbound = first_pin.is_none() && op.longest_pause.is_none() && op.before.is_empty() && op.release <= 0;
        let is_here = |pair: Pair| pair.machine == machine;
        if entry.end >= Some(0) && is_at_work && is_free && is_unbound && op.modes.iter().any(|mode| is_here(mode.pair))
        {
            taken.extend([machine, setter].into_iter().filter(|resource| resource.is_some()));
            let op = &mut problem.ops[id];
            op.modes.retain(|mode| is_here(mode.pair));
            op.needs.setters.retain(|own| own.worker == setter);
            (op.pinned_start, problem.has_pinned_starts) = (Some(0), true);
        }
    }
}
