//! A whole evening or a free day, with the plan made afresh round it. Where many orders are late, this helps them
//! together, as no few minutes for one of them can.

use super::Attempt;
use super::spell::{self, STEP, Spell, Way, plant_with, ways_through};
use crate::plant::clock::Seconds;
use crate::problem::{ResourceId, compile};
use crate::whatif::adviser::Case;

/// A spell for each of the `busiest`, and first of all one for everybody who shares the hours of the first. They are
/// workers, or machines that need none.
pub(super) fn worth_trying(case: &Case, busiest: &[ResourceId]) -> Vec<Spell> {
    let problem = &case.problem;
    let mut spells: Vec<Spell> = busiest.iter().filter_map(|&id| likeliest(case, id)).collect();
    if let Some(first) = spells.first() {
        let kind = problem.resources[first.who[0]].kind;
        let shares_it = |&id: &ResourceId| {
            let is_same = |own: &Spell| own.span() == first.span();
            problem.resources[id].kind == kind && offers(case, id).iter().any(is_same)
        };
        let shift = Spell { who: problem.resource_ids().filter(shares_it).collect(), ..first.clone() };
        if shift.who.len() > 1 {
            spells.insert(0, shift);
        }
    }
    for spell in spells.iter_mut().filter(|spell| problem.resources[spell.who[0]].is_worker()) {
        let is_shut = |&id: &ResourceId| problem.resources[id].is_machine() && spell.is_extra_for(problem, id);
        let machines: Vec<ResourceId> = problem.resource_ids().filter(is_shut).collect();
        spell.who.extend(machines);
    }
    spells
}

/// Each evening and free day that someone has before the plan ends.
fn offers(case: &Case, id: ResourceId) -> Vec<Spell> {
    let mut spells = Vec::new();
    for gap in case.problem.calendar_of(id).breaks_in(0, case.schedule.makespan()) {
        spells.extend(ways_through(&case.problem, gap, &[id]).into_iter().filter(|spell| spell.way != Way::Early));
    }
    spells
}

/// The one with the most hours ahead of the most late orders, and the first of those.
fn likeliest(case: &Case, id: ResourceId) -> Option<Spell> {
    let problem = &case.problem;
    let ready_and_weight = |(order, _)| (case.schedule.ready_at(problem, order), problem.orders[order].weight);
    let late: Vec<_> = case.schedule.late_orders(problem).into_iter().map(ready_and_weight).collect();
    let (mut most, mut best) = (0.0, None);
    for spell in offers(case, id) {
        let end = Some(spell.span().1);
        let weight: f64 = late.iter().filter(|(ready, _)| *ready > end).map(|(_, weight)| weight).sum();
        if weight * spell.length as f64 > most {
            (most, best) = (weight * spell.length as f64, Some(spell));
        }
    }
    best
}

/// Asks only for the people and the hours that the schedule `found` with the whole spell makes use of.
pub(super) fn as_far_as_used(usual: &Case, spell: &Spell, found: &Case) -> Option<Attempt> {
    let (from, to) = spell.span();
    let (mut who, mut last) = (Vec::new(), from);
    for &id in &spell.who {
        let bookings = found.schedule.placements.iter().flat_map(|placed| placed.bookings());
        let own = bookings.filter(|booking| booking.resource == id && booking.from < to && booking.until > from);
        if let Some(until) = own.map(|booking| booking.until.min(to)).max() {
            who.push(id);
            last = last.max(until);
        }
    }
    let length: Seconds = (last - from + STEP - 1) / STEP * STEP;
    let used = [Some(Spell { who, length, ..spell.clone() }).filter(|used| !used.who.is_empty())?];
    let case = found.carried_to(compile(&plant_with(&usual.problem, &used)).problem?)?;
    Some(spell::attempt(&usual.problem, &used, case))
}
