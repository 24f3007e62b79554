//! The least overtime that helps a late order. The plan stays as it is, so there is no luck in the saving.
//!
//! Each break that the order's chain of operations waits through is tried with generous hours. The best is kept and the
//! chain looked at again, until the order is on time. Then all the hours are cut back as far as they can be.

use std::time::Instant;

use super::{Attempt, Kind, chain_of, worst_orders};
use crate::plant::clock::{DAY, HOUR, MINUTE, Seconds};
use crate::plant::names::in_words;
use crate::plant::schema::TableId;
use crate::problem::calendar::Span;
use crate::problem::{OrderId, Problem, ResourceId, compile};
use crate::schedule::explain::reasons;
use crate::whatif::adviser::{Adviser, Case};
use crate::whatif::shortcuts::{LONG_BREAK, add_period};

struct OvertimeParams {
    /// The most late orders that it is worked out for, the most ways tried at a time, and the most spells in a remedy.
    orders: usize,
    ways: usize,
    spells: usize,
    /// The longest that anybody is asked to stay, to come early, and to work on a free day.
    stay: Seconds,
    early: Seconds,
    free_day: Seconds,
    /// Hours are asked for in steps of this.
    step: Seconds,
}

const PARAMS: OvertimeParams = OvertimeParams {
    orders: 16,
    ways: 18,
    spells: 4,
    stay: 4 * HOUR,
    early: 2 * HOUR,
    free_day: 8 * HOUR,
    step: 5 * MINUTE,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Way {
    Stay,
    Early,
    FreeDay,
}

/// Extra hours for all who are needed at one operation.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Spell {
    who: Vec<ResourceId>,
    way: Way,
    /// Its start, or its end if it is an early one.
    at: Seconds,
    length: Seconds,
}

impl Spell {
    fn span(&self) -> Span {
        if self.way == Way::Early { (self.at - self.length, self.at) } else { (self.at, self.at + self.length) }
    }

    /// Those whose hours are paid for: the people, or else the machine.
    fn paid(&self, problem: &Problem) -> Vec<ResourceId> {
        let people: Vec<_> = self.who.iter().copied().filter(|&id| problem.resources[id].is_worker()).collect();
        if people.is_empty() { self.who.clone() } else { people }
    }

    fn in_words(&self, problem: &Problem) -> String {
        let names =
            |ids: &[ResourceId]| in_words(&ids.iter().filter_map(|&id| problem.name_of(id)).collect::<Vec<_>>());
        let (paid, clock, (from, to)) = (self.paid(problem), &problem.clock, self.span());
        let (who, s) = (names(&paid), if paid.len() == 1 { "s" } else { "" });
        let (begins, ends, day) = (clock.show_time(from), clock.show_time(to), clock.show_day(from));
        let hours = match self.way {
            Way::Stay if problem.resources[paid[0]].is_worker() => format!("{who} stay{s} until {ends} on {day}"),
            Way::Stay => format!("{who} run{s} until {ends} on {day}"),
            Way::Early => format!("{who} start{s} at {begins} on {day}"),
            Way::FreeDay => format!("{who} work{s} {begins} to {ends} on {day}"),
        };
        let machines: Vec<_> = self.who.iter().copied().filter(|id| !paid.contains(id)).collect();
        if machines.is_empty() { hours } else { format!("{hours} (with {})", names(&machines)) }
    }
}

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

    fn with(&self, spells: &[Spell]) -> Option<Case> {
        let problem = &self.baseline.problem;
        let mut plant = problem.plant.clone();
        for spell in spells {
            let (from, to) = (problem.clock.spell(spell.span().0), problem.clock.spell(spell.span().1));
            for &id in &spell.who {
                add_period(&mut plant, TableId::Overtime, &problem.resources[id].name, &from, &to);
            }
        }
        self.baseline.carried_to(compile(&plant).problem?)
    }

    /// What puts the order on time. Failing that, what gains it the most with one spell.
    fn attempt(&self) -> Option<Attempt> {
        let (problem, mut case) = (&self.baseline.problem, self.baseline.clone());
        let due = problem.orders[self.order].due?;
        let (mut spells, mut fallback) = (Vec::new(), None);
        while spells.len() < PARAMS.spells {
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
            if !tried.is_empty() && self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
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
            let crew =
                placed.bookings().filter(|booking| booking.from == placed.times.start).map(|booking| booking.resource);
            let crew: Vec<ResourceId> = crew.filter(|&id| !problem.resources[id].is_tool()).collect();
            // The hours are the usual ones, so that a second worker's spell begins when their shift ends.
            let usual = &self.baseline.problem;
            for &one in &crew {
                for gap in usual.calendar_of(one).breaks_in(reasons[op].until, placed.times.end).into_iter().rev() {
                    for spell in ways_through(usual, gap, &crew) {
                        if !ways.contains(&spell) {
                            ways.push(spell);
                        }
                    }
                }
            }
        }
        ways.truncate(PARAMS.ways);
        ways
    }

    /// Shortens each spell as far as the order stays ready by `target`.
    fn cut_back(&self, mut spells: Vec<Spell>, target: Seconds) -> Option<Attempt> {
        for index in (0..spells.len()).rev() {
            let (mut too_few, mut enough) = (if spells.len() > 1 { -1 } else { 0 }, spells[index].length / PARAMS.step);
            while enough - too_few > 1 {
                let steps = (too_few + enough) / 2;
                spells[index].length = steps * PARAMS.step;
                let asked: Vec<Spell> = spells.iter().filter(|spell| spell.length > 0).cloned().collect();
                if self.with(&asked).is_some_and(|case| self.ready(&case) <= target) {
                    enough = steps;
                } else {
                    too_few = steps;
                }
            }
            spells[index].length = enough * PARAMS.step;
        }
        spells.retain(|spell| spell.length > 0);
        spells.sort_by_key(Spell::span);
        let problem = &self.baseline.problem;
        let words: Vec<String> = spells.iter().map(|spell| spell.in_words(problem)).collect();
        let extra = spells.iter().map(|spell| spell.length * spell.paid(problem).len() as Seconds).sum();
        let case = self.with(&spells).filter(|_| !spells.is_empty())?;
        Some(Attempt { extra, ..Attempt::new(Kind::Overtime, words.join("; "), case) })
    }
}

/// Generous hours at either end of a break, and on its first free day, for those of a `crew` who would be away.
fn ways_through(problem: &Problem, (from, to): Span, crew: &[ResourceId]) -> Vec<Spell> {
    let mut ways = Vec::new();
    let mut add = |way, at, longest: Seconds| {
        let mut spell = Spell { who: Vec::new(), way, at, length: longest / PARAMS.step * PARAMS.step };
        let (start, end) = spell.span();
        let is_away = |&id: &ResourceId| problem.calendar_of(id).open_between(start, end) < end - start;
        spell.who = crew.iter().copied().filter(is_away).collect();
        if spell.length > 0 && !spell.who.is_empty() {
            ways.push(spell);
        }
    };
    if to - from < LONG_BREAK {
        return ways;
    } else if from > 0 {
        add(Way::Stay, from, PARAMS.stay.min(to - from));
    }
    add(Way::Early, to, PARAMS.early.min(to - from));
    // A free day begins at the hour at which work next does.
    let free_days = (to - from - PARAMS.free_day) / DAY;
    if free_days > 0 {
        let (clock, resumes) = (&problem.clock, problem.clock.local(to));
        add(
            Way::FreeDay,
            clock.at(clock.local(to - free_days * DAY).date().to_datetime(resumes.time())),
            PARAMS.free_day,
        );
    }
    ways
}
