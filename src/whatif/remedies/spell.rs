//! A spell of overtime: who is asked, when, and how that is put.

use super::{Attempt, BETWEEN_SPELLS, Kind};
use crate::plant::Plant;
use crate::plant::clock::{DAY, HOUR, MINUTE, Seconds};
use crate::plant::names::in_words;
use crate::plant::schema::TableId;
use crate::problem::calendar::{LONG_BREAK, Span};
use crate::problem::{Problem, ResourceId};
use crate::whatif::adviser::Case;
use crate::whatif::shortcuts::add_period;

/// The longest that anybody is asked to stay, to come early, and to work on a free day.
const LONGEST_STAY: Seconds = 4 * HOUR;
const EARLIEST: Seconds = 2 * HOUR;
const FREE_DAY: Seconds = 8 * HOUR;
/// Hours are asked for in steps of this.
pub(super) const STEP: Seconds = 5 * MINUTE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    Stay,
    Early,
    FreeDay,
}

/// The same extra hours for some people and machines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Spell {
    pub who: Vec<ResourceId>,
    pub way: Way,
    /// Its start, or its end if it is an early one.
    pub at: Seconds,
    pub length: Seconds,
}

impl Spell {
    pub fn span(&self) -> Span {
        if self.way == Way::Early { (self.at - self.length, self.at) } else { (self.at, self.at + self.length) }
    }

    /// Whether someone would otherwise be away for any of it.
    pub fn is_extra_for(&self, problem: &Problem, id: ResourceId) -> bool {
        let (start, end) = self.span();
        problem.calendar_of(id).open_between(start, end) < end - start
    }

    /// Nobody is asked in on a holiday, or while they are ill.
    fn meets_an_absence(&self, problem: &Problem, id: ResourceId) -> bool {
        let first_minute = if self.way == Way::Early { self.at - MINUTE } else { self.at };
        problem.resources[id].away.iter().any(|&(from, to)| (from..to).contains(&first_minute))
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
        let day = clock.show_day(if self.way == Way::Stay { to } else { from });
        let (begins, ends) = (clock.show_time(from), clock.show_time(to));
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

pub(super) fn plant_with(problem: &Problem, spells: &[Spell]) -> Plant {
    let mut plant = problem.plant.clone();
    for spell in spells {
        let (from, to) = (problem.clock.spell(spell.span().0), problem.clock.spell(spell.span().1));
        for &id in &spell.who {
            add_period(&mut plant, TableId::Overtime, &problem.resources[id].name, &from, &to);
        }
    }
    plant
}

/// `case` is the `problem` with the spells.
pub(super) fn attempt(problem: &Problem, spells: &[Spell], case: Case) -> Attempt {
    let words: Vec<String> = spells.iter().map(|spell| spell.in_words(problem)).collect();
    let extra = spells.iter().map(|spell| spell.length * spell.paid(problem).len() as Seconds).sum();
    Attempt { extra, ..Attempt::new(Kind::Overtime, words.join(BETWEEN_SPELLS), case) }
}

/// Generous hours at either end of a break, and on its first free day, for those of a `crew` who would be away.
pub(super) fn ways_through(problem: &Problem, (from, to): Span, crew: &[ResourceId]) -> Vec<Spell> {
    let spell = |way, at, longest: Seconds| {
        let mut spell = Spell { who: Vec::new(), way, at, length: longest / STEP * STEP };
        spell.who = crew.iter().copied().filter(|&id| spell.is_extra_for(problem, id)).collect();
        let can_come = spell.who.iter().all(|&id| !spell.meets_an_absence(problem, id));
        Some(spell).filter(|spell| can_come && spell.length > 0 && !spell.who.is_empty())
    };
    let mut ways = Vec::new();
    if to - from < LONG_BREAK {
        return ways;
    } else if from > 0 {
        ways.extend(spell(Way::Stay, from, LONGEST_STAY.min(to - from)));
    }
    ways.extend(spell(Way::Early, to, EARLIEST.min(to - from)));
    // A free day begins at the hour at which work next does.
    let (clock, resumes) = (&problem.clock, problem.clock.local(to).time());
    let begins = |days_before: i64| clock.at(clock.local(to - days_before * DAY).date().to_datetime(resumes));
    let mut free_days = (1..=(to - from - FREE_DAY) / DAY).rev();
    ways.extend(free_days.find_map(|days_before| spell(Way::FreeDay, begins(days_before), FREE_DAY)));
    ways
}
