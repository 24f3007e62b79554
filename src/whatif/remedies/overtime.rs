//! The least overtime that helps a late order. The plan stays as it is, so there is no luck in the saving.
//!
//! Each break that the order's chain of operations waits through is tried with generous hours. The best is kept and the
//! chain looked at again, until the order is on time. Then all the hours are cut back as far as they can be.

use std::time::Instant;

use super::spell::{self, STEP, Spell, plant_with, ways_through};
use super::{Attempt, chain_of, worst_orders};
use crate::plant::clock::Seconds;
use crate::problem::calendar::LONG_BREAK;
use crate::problem::{OrderId, ResourceId, compile};
use crate::schedule::explain::reasons;
use crate::whatif::adviser::{Adviser, Case};

/// The most late orders that it is worked out for, the most ways tried at a time, and the most spells in a remedy.
struct OvertimeParams {
    orders: usize,
    ways: usize,
    spells: usize,
    /// Where times vary, the hours that save an order must give it this chance, or nearly that of the longest hours.
    chance: f64,
    nearly: f64,
}

const PARAMS: OvertimeParams = OvertimeParams { orders: 16, ways: 18, spells: 4, chance: 0.8, nearly: 0.05 };

/// An attempt for each late order, as far as the time allows.
pub(in crate::whatif) fn overtime(adviser: &mut Adviser, share: f64, baseline: &Case) -> Vec<Attempt> {
    let mut orders = worst_orders(baseline);
    // Those that miss by least are the likeliest to be saved, so they come before the worst.
    let mut nearest: Vec<OrderId> =
        baseline.schedule.late_orders(&baseline.problem).iter().rev().map(|late| late.0).collect();
    nearest.truncate(PARAMS.orders / 2);
    orders.retain(|order| !nearest.contains(order));
    nearest.extend(orders);
    nearest.truncate(if baseline.problem.has_hours() { PARAMS.orders } else { 0 });
    adviser.each(share, &nearest, |_, &order, effort| {
        let deadline = effort.time.map(|time| Instant::now() + time);
        Asker { baseline, order, deadline }.attempt()
    })
}

struct Asker<'a> {
    baseline: &'a Case,
    order: OrderId,
    /// After this, it tries no more ways.
    deadline: Option<Instant>,
}

impl Asker<'_> {
    fn ready(&self, case: &Case) -> Seconds {
        case.schedule.ready_at(&case.problem, self.order).unwrap_or(0)
    }

    fn is_out_of_time(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    fn with(&self, spells: &[Spell]) -> Option<Case> {
        self.baseline.carried_to(compile(&plant_with(&self.baseline.problem, spells)).problem?)
    }

    /// What puts the order on time. Failing that, what gains it the most with one spell.
    fn attempt(&self) -> Option<Attempt> {
        let (problem, mut case) = (&self.baseline.problem, self.baseline.clone());
        let due = problem.orders[self.order].due?;
        let (mut spells, mut fallback) = (Vec::new(), None);
        while spells.is_empty() || (spells.len() < PARAMS.spells && !self.is_out_of_time()) {
            let tried = self.try_one_more(&case, &spells);
            let saving = tried.iter().filter(|(_, case)| self.ready(case) <= due).take(3);
            let cheapest =
                saving.filter_map(|(spells, _)| self.cut_back(spells.clone(), due)).min_by_key(|attempt| attempt.extra);
            if cheapest.is_some() {
                return cheapest;
            }
            let soonest = tried.into_iter().min_by_key(|(_, case)| self.ready(case));
            let Some(soonest) = soonest.filter(|(_, sooner)| self.ready(sooner) < self.ready(&case)) else { break };
            (spells, case) = soonest;
            fallback.get_or_insert((spells.clone(), self.ready(&case)));
        }
        // If it gains a day, any time of that day will do.
        let (spells, ready) = fallback?;
        let midnight = problem.clock.midnight(problem.clock.local(ready).date().tomorrow().ok()?);
        self.cut_back(spells, if midnight < self.ready(self.baseline) { midnight } else { ready })
    }

    fn try_one_more(&self, case: &Case, spells: &[Spell]) -> Vec<(Vec<Spell>, Case)> {
        let mut tried = Vec::new();
        for spell in self.ways(case) {
            if !tried.is_empty() && self.is_out_of_time() {
                break;
            }
            // Nobody is asked twice for the same break.
            let (from, to) = spell.span();
            let clashes = |other: &Spell| {
                other.span().0 <= to + LONG_BREAK
                    && from <= other.span().1 + LONG_BREAK
                    && other.who.iter().any(|id| spell.who.contains(id))
            };
            if !spells.iter().any(clashes) {
                let more = [spells, &[spell]].concat();
                tried.extend(self.with(&more).map(|case| (more, case)));
            }
        }
        tried
    }

    /// For each break that the chain waits through, the latest first.
    fn ways(&self, case: &Case) -> Vec<Spell> {
        let (problem, schedule) = (&case.problem, &case.schedule);
        let (reasons, mut ways) = (reasons(problem, schedule), Vec::new());
        for op in chain_of(problem, schedule, &reasons, self.order) {
            let placed = &schedule.placements[op];
            let crew_from = |time: Seconds| -> Vec<ResourceId> {
                let held = placed.bookings().filter(|own| own.from == time || own.resource == placed.pair.machine);
                held.map(|booking| booking.resource).filter(|&id| !problem.resources[id].is_tool()).collect()
            };
            let parts = match placed.crew.setup {
                None => vec![(crew_from(placed.times.start), reasons[op].until, placed.times.end)],
                Some(setup) => vec![
                    (crew_from(setup.run_start), setup.end, placed.times.end),
                    (crew_from(placed.times.start), reasons[op].until, setup.end),
                ],
            };
            // The hours are the usual ones, so that a second worker's spell begins when their shift ends.
            let usual = &self.baseline.problem;
            for (crew, from, until) in &parts {
                for gap in
                    crew.iter().flat_map(|&one| usual.calendar_of(one).breaks_in(*from, *until).into_iter().rev())
                {
                    for spell in ways_through(usual, gap, crew) {
                        if !ways.contains(&spell) {
                            ways.push(spell);
                        }
                        if ways.len() == PARAMS.ways {
                            return ways;
                        }
                    }
                }
            }
        }
        ways
    }

    /// Shortens each spell as far as the order stays ready by `target`, and keeps its chance.
    fn cut_back(&self, mut spells: Vec<Spell>, target: Seconds) -> Option<Attempt> {
        let chance = |case: &Case| case.schedule.chance(&case.problem, self.order);
        let is_saved = Some(target) == self.baseline.problem.orders[self.order].due;
        let at_best = (is_saved && self.baseline.problem.has_spread()).then(|| chance(&self.with(&spells)?)).flatten();
        let least_chance = at_best.map(|at_best| PARAMS.chance.min(at_best - PARAMS.nearly));
        let will_do =
            |case: Case| self.ready(&case) <= target && (least_chance.is_none() || chance(&case) >= least_chance);
        for index in (0..spells.len()).rev() {
            let (mut too_few, mut enough) = (if spells.len() > 1 { -1 } else { 0 }, spells[index].length / STEP);
            while enough - too_few > 1 {
                let steps = (too_few + enough) / 2;
                spells[index].length = steps * STEP;
                let asked: Vec<Spell> = spells.iter().filter(|spell| spell.length > 0).cloned().collect();
                if self.with(&asked).is_some_and(will_do) {
                    enough = steps;
                } else {
                    too_few = steps;
                }
            }
            spells[index].length = enough * STEP;
        }
        spells.retain(|spell| spell.length > 0);
        spells.sort_by_key(Spell::span);
        let case = self.with(&spells).filter(|_| !spells.is_empty())?;
        Some(Attempt { is_searched: false, ..spell::attempt(&self.baseline.problem, &spells, case) })
    }
}
