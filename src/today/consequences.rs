//! What a schedule means for the orders and the people, against the published one.

use super::published::{departed, still_owed};
use crate::files::saved::Published;
use crate::plant::clock::{Seconds, duration, roughly};
use crate::plant::dates;
use crate::plant::history::{Ending, PastOrder};
use crate::plant::names::{counted, in_words};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::HeldOrder;
use crate::problem::{OrderId, Problem, Promise};
use crate::schedule::slips::{News, Slip, slips};
use crate::schedule::{Difference, Schedule};

/// Orders whose names come to more are counted, so that a headline stays short.
const LONGEST_NAMES: usize = 26;

/// A late order that gets this much later is news again.
const NOTABLE_SLIP: Seconds = 3_600;

/// Most pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fate {
    BecameLate,
    NewAndLate,
    Saved,
    StillLate,
    New,
    /// On a later day than it was to be, and still on time.
    Later,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct OrderNews {
    pub fate: Fate,
    pub order: OrderId,
    pub ready: Seconds,
    /// When it was to be ready.
    pub promised: Option<Seconds>,
}

pub(crate) struct Consequences {
    pub orders: Vec<OrderNews>,
    /// The orders that are short, or have been put on hold or have left since publishing, each with the reason.
    pub departed: Vec<(String, String)>,
    pub difference: Difference,
    /// Operations that the published schedule lacks.
    pub added: usize,
    pub slips: Vec<Slip>,
    /// A sentence for each step that is part done and must give up a tool.
    pub tools_given_up: Vec<String>,
}

impl Consequences {
    pub fn of(problem: &Problem, schedule: &Schedule, published: &Published) -> Self {
        let owed = still_owed(published, &problem.plant);
        let promise = Promise::new(problem, &owed);
        let gone = departed(published, &problem.plant).into_iter();
        let was_planned = |order: &&HeldOrder| published.records.iter().any(|record| record.order == order.name);
        let held = problem.held.iter().filter(was_planned).map(|order| (order.name.clone(), order.standing()));

        let short =
            problem.short.iter().map(|short| (short.order.to_string(), format!("{} after scrap", short.in_words())));
        Self {
            orders: order_news(problem, schedule, published),
            departed: short.chain(held).chain(gone.map(|past| (past.order.to_owned(), how_it_ended(&past)))).collect(),
            difference: schedule.difference(problem, &promise),
            added: problem.open.iter().filter(|&&op| promise.of(op).is_none()).count(),
            slips: slips(problem, schedule, &owed),
            tools_given_up: tools_given_up(problem, schedule),
        }
    }

    fn names<'a>(&self, problem: &'a Problem, fates: &[Fate]) -> Vec<&'a str> {
        let orders = self.orders.iter().filter(|news| fates.contains(&news.fate));
        orders.map(|news| problem.orders[news.order].name.as_str()).collect()
    }

    pub fn makes_any_late(&self) -> bool {
        self.orders.iter().any(|news| news.fate <= Fate::NewAndLate)
    }

    /// "B and C become late. A is saved."
    pub fn about_orders(&self, problem: &Problem) -> String {
        let sentence = |names: Vec<&str>, one: &str, several: &str| match names.len() {
            0 => None,
            1 => Some(format!("{} {one}.", names[0])),
            2..=3 if in_words(&names).chars().count() <= LONGEST_NAMES => {
                Some(format!("{} {several}.", in_words(&names)))
            }
            count => Some(format!("{count} orders {several}.")),
        };
        let late = sentence(self.names(problem, &[Fate::BecameLate, Fate::NewAndLate]), "becomes late", "become late");
        let saved = sentence(self.names(problem, &[Fate::Saved]), "is saved", "are saved");
        let has_slipped = |news: &OrderNews| {
            news.fate == Fate::StillLate && news.promised.is_some_and(|promised| news.ready - promised >= NOTABLE_SLIP)
        };
        let (one, several) = if self.orders.iter().any(has_slipped) {
            ("is still late, and later than it was", "are still late, some later than they were")
        } else {
            ("is still late", "are still late")
        };
        let still = sentence(self.names(problem, &[Fate::StillLate]), one, several);
        let opening = match (&late, &still) {
            (None, None) if !problem.has_due_dates => {
                return "No order has a due date.".to_owned();
            }
            (None, None) => "No order is late.".to_owned(),
            (None, Some(_)) => "No order becomes late.".to_owned(),
            (Some(late), _) => late.clone(),
        };
        [Some(opening), saved, still].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// "3 steps with another machine, worker or sequence and 12 steps at another time."
    pub fn about_steps(&self) -> String {
        let Difference { changed, moved } = &self.difference;
        let mut parts = Vec::new();
        for (count, what) in [
            (changed.len(), "with another machine, worker or sequence"),
            (moved.len(), "at another time"),
            (self.added, "new"),
        ] {
            if count > 0 {
                parts.push(format!("{} {what}", counted(count, "step")));
            }
        }
        match (parts.is_empty(), self.slips.is_empty()) {
            (true, true) => "Nothing changes: the lists that were handed out still hold.".to_owned(),
            (true, false) => "Some work is no longer to be done, and the rest stays as it was.".to_owned(),
            (false, _) => format!("{}.", in_words(&parts)),
        }
    }
}

/// Somebody has to take such work out of its jig, so it must not come as a surprise.
fn tools_given_up(problem: &Problem, schedule: &Schedule) -> Vec<String> {
    let mut sentences = Vec::new();
    for &op in problem.open.iter().filter(|&&op| problem.labels[op].is_begun) {
        let resumes = schedule.placements[op].times.start;
        for tool in &problem.ops[op].needs.tools {
            let mut earlier = Vec::new();
            for placed in schedule.placements.iter().filter(|placed| placed.times.start < resumes) {
                if placed.times.end > 0 && tool.unit_ids().any(|unit| placed.holds(unit)) {
                    earlier.push(placed.times);
                }
            }
            let in_use = |time| earlier.iter().filter(|run| run.start <= time && time < run.end).count();
            if earlier.iter().any(|run| in_use(run.start.max(0)) == tool.units.len()) {
                let name = &problem.resources[tool.units.start].name;
                sentences.push(format!("{} is part done, but other work gets the {name} first.", problem.title(op)));
            }
        }
    }
    sentences
}

fn how_it_ended(past: &PastOrder) -> String {
    match (past.ending, past.late_by()) {
        (Ending::Finished, Some(delay)) => format!("Finished, {} late", duration(delay)),
        (Ending::Finished, None) => "Finished".to_owned(),
        (Ending::Cancelled, _) => "Cancelled".to_owned(),
        (Ending::Unlisted, _) => "No longer listed".to_owned(),
    }
}

impl OrderNews {
    /// "Late by 2 h", or that it is on time.
    pub fn in_words(&self, problem: &Problem) -> String {
        let delay = roughly(self.ready - problem.orders[self.order].due.unwrap_or(self.ready));
        match self.fate {
            Fate::BecameLate => format!("Becomes late, by {delay}"),
            Fate::NewAndLate => format!("New in the plan, late by {delay}"),
            Fate::StillLate => format!("Still late, by {delay}"),
            Fate::Saved => "Saved: on time again".to_owned(),
            Fate::New => "New in the plan, on time".to_owned(),
            Fate::Later => "Later, still on time".to_owned(),
        }
    }
}

/// "2 changed, 5 at another time, 1 dropped".
pub(crate) fn gist(slip: &Slip) -> String {
    let count = |wanted: fn(&News) -> bool| slip.work.iter().filter(|task| wanted(&task.news)).count();
    let parts = [
        (count(|news| matches!(news, News::Changed(_))), "new or changed"),
        (count(|news| matches!(news, News::Moved(_))), "at another time"),
        (slip.dropped.len(), "taken off"),
    ];
    let parts = parts.into_iter().filter(|&(count, _)| count > 0).map(|(count, what)| format!("{count} {what}"));
    parts.collect::<Vec<_>>().join(", ")
}

/// A line for each thing that changes on a list.
pub(crate) fn changes_on(problem: &Problem, slip: &Slip) -> Vec<String> {
    let mut lines: Vec<String> = slip.dropped.iter().map(|work| work.in_words()).collect();
    for task in slip.work.iter().filter(|task| task.news != News::None) {
        let when = problem.clock.show_span(task.booking.from, task.booking.until);
        let (title, product) = (problem.title(task.op), &problem.order_of(task.op).product);
        lines.push(format!("{title} ({product}), {when}: {}", task.news.in_words()));
    }
    lines
}

fn order_news(problem: &Problem, schedule: &Schedule, published: &Published) -> Vec<OrderNews> {
    let mut promised = vec![None; problem.orders.len()];
    for record in published.on(&problem.clock) {
        if let Some(order) = problem.find_order(&record.order) {
            let wait = problem.op_of(&record).map_or(0, |op| problem.ops[op].wait.length());
            promised[order] = promised[order].max(Some(record.times.end + wait));
        }
    }
    let mut old_dues = vec![None; problem.orders.len()];
    for row in published.plant.table(TableId::Orders).rows() {
        if let Some(order) = problem.find_order(&row[col::orders::ORDER]) {
            old_dues[order] = dates::moment(&row[col::orders::DUE], None).ok().map(|due| problem.clock.end_of(due));
        }
    }
    let date = |time: Seconds| problem.clock.local(time).date();
    let mut all = Vec::new();
    for order in problem.order_ids() {
        let Some(ready) = schedule.ready_at(problem, order) else { continue };
        let is_late = problem.orders[order].due.is_some_and(|due| ready > due);
        let was_late = promised[order].map(|promised| old_dues[order].is_some_and(|due| promised > due));
        let fate = match (was_late, is_late) {
            (None, true) => Fate::NewAndLate,
            (None, false) => Fate::New,
            (Some(false), true) => Fate::BecameLate,
            (Some(true), false) => Fate::Saved,
            (Some(true), true) => Fate::StillLate,
            (Some(false), false) if promised[order].map(date) < Some(date(ready)) => Fate::Later,
            (Some(false), false) => continue,
        };
        all.push(OrderNews { fate, order, ready, promised: promised[order] });
    }
    all.sort_by_key(|news| (news.fate, problem.orders[news.order].due.unwrap_or(news.ready) - news.ready));
    all
}
