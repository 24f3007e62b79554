//! What a manager can do about late orders, by what it saves for what it costs.

mod changes;
mod extra_shift;
mod overtime;
pub(super) mod setter;
mod spell;

#[cfg(test)]
mod tests;

pub(super) use changes::changes;
pub(super) use overtime::overtime;

use super::adviser::Case;
use super::training::Lesson;
use crate::plant::clock::{HOUR, MINUTE, Seconds, duration};
use crate::plant::names::{counted, in_words};
use crate::problem::Objective::Lateness;
use crate::problem::{OpId, OrderId, Problem};
use crate::schedule::explain::Reason;
use crate::schedule::simulation::chance_in_words;
use crate::schedule::{Schedule, critical};
use crate::search::Goal;

/// In the action of a remedy with several spells of overtime.
pub(crate) const BETWEEN_SPELLS: &str = "; ";

/// Tarpan knows no prices, so it ranks by these, in time at work.
struct RankingParams {
    /// Asking anybody for anything.
    trouble: Seconds,
    training: Seconds,
    machine: Seconds,
    /// Each day that an order of weight 1 slips.
    day_of_slip: Seconds,
    /// An order that is on time is worth this, beside the lateness that it no longer has.
    order_saved: Seconds,
    /// The same where the late orders are the goal: more than any lateness.
    order_saved_as_goal: Seconds,
    /// A search's saving that puts no order on time must be this share of the lateness, or it may be luck.
    least_share: f64,
    /// A smaller gain is not worth a line, unless it puts an order on time.
    least_gain: Seconds,
    /// The most that are listed of one kind. One that alone saves an order is listed anyway.
    of_a_kind: usize,
}

const PARAMS: RankingParams = RankingParams {
    trouble: 30 * MINUTE,
    training: 8 * HOUR,
    machine: 40 * HOUR,
    day_of_slip: 2 * HOUR,
    order_saved: 8 * HOUR,
    order_saved_as_goal: 10_000_000 * HOUR,
    least_share: 0.01,
    least_gain: 30 * MINUTE,
    of_a_kind: 5,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Overtime,
    Skill,
    Machine,
    Setter,
    Split,
    Overlap,
    Slip,
}

impl Kind {
    /// Its name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Overtime => "overtime",
            Self::Skill => "skill",
            Self::Machine => "machine",
            Self::Setter => "setter",
            Self::Split => "split",
            Self::Overlap => "overlap",
            Self::Slip => "slip",
        }
    }
}

/// Something that was tried, and the schedule that it gave.
#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    pub kind: Kind,
    /// "Ana stays until 16:45 on Tue 2 Mar".
    pub action: String,
    /// Overtime or setups: what is worked on top.
    pub extra: Seconds,
    /// For a slip, the days times the order's weight.
    slip: f64,
    /// Whether the plan was made afresh, so that luck may have a part in its saving.
    is_searched: bool,
    pub case: Case,
}

#[derive(Clone, Debug)]
pub(crate) struct Remedy {
    pub attempt: Attempt,
    pub orders_saved: Vec<String>,
    /// Those that were on time and are no longer.
    pub orders_lost: Vec<String>,
    pub lateness_saved: Seconds,
}

/// A late order that no remedy saves, and the dates that can be met. Where times vary, they are safe ones.
#[derive(Clone, Debug)]
pub(crate) struct StillLate {
    pub order: String,
    pub ready: Seconds,
    /// The remedy that makes it soonest, by its index, and when.
    pub with_remedy: Option<(usize, Seconds)>,
}

impl Attempt {
    fn new(kind: Kind, action: String, case: Case) -> Self {
        // Worked out here, where it counts in the time of its step.
        case.schedule.forecast(&case.problem);
        Self { kind, action, extra: 0, slip: 0.0, is_searched: true, case }
    }

    pub(super) fn of_lesson(lesson: &Lesson, case: &Case) -> Self {
        Self::new(Kind::Skill, lesson.title(), case.clone())
    }

    fn cost(&self) -> f64 {
        let own = match self.kind {
            Kind::Skill => PARAMS.training,
            Kind::Machine | Kind::Setter => PARAMS.machine,
            _ => self.extra,
        };
        (PARAMS.trouble + own) as f64 + self.slip * PARAMS.day_of_slip as f64
    }

    pub fn cost_in_words(&self) -> String {
        match self.kind {
            Kind::Overtime => format!("{} overtime", duration(self.extra)),
            Kind::Skill => "Training".to_owned(),
            Kind::Machine => "A machine".to_owned(),
            Kind::Setter => "A setter".to_owned(),
            Kind::Split if self.extra > 0 => format!("{} of setups", duration(self.extra)),
            Kind::Split | Kind::Overlap => "More handling".to_owned(),
            Kind::Slip => "A new due date".to_owned(),
        }
    }
}

impl Remedy {
    fn of(baseline: &Case, attempt: &Attempt) -> Self {
        Self {
            orders_saved: late_only_in(baseline, &attempt.case),
            orders_lost: late_only_in(&attempt.case, baseline),
            lateness_saved: baseline.figures()[Lateness] - attempt.case.figures()[Lateness],
            attempt: attempt.clone(),
        }
    }

    /// By how many it lowers the late orders.
    fn fewer_late(&self) -> i64 {
        self.orders_saved.len() as i64 - self.orders_lost.len() as i64
    }

    fn worth(&self, goal: Goal) -> f64 {
        let an_order = if goal == Goal::LateOrders { PARAMS.order_saved_as_goal } else { PARAMS.order_saved };
        (self.lateness_saved + self.fewer_late() * an_order) as f64 / self.attempt.cost()
    }

    /// Whether less overtime does all that the `other` does.
    fn outdoes(&self, other: &Self) -> bool {
        [self, other].iter().all(|remedy| remedy.attempt.kind == Kind::Overtime)
            && self.attempt.extra < other.attempt.extra
            && self.lateness_saved >= other.lateness_saved
            && other.orders_saved.iter().all(|order| self.orders_saved.contains(order))
            && self.orders_lost.iter().all(|order| other.orders_lost.contains(order))
    }

    /// "B and C on time" and "D late", each if it applies. Where times vary, "B on time (80%)".
    pub fn orders_in_words(&self) -> Vec<String> {
        let named =
            |orders: &[String]| if orders.len() > 2 { counted(orders.len(), "order") } else { in_words(orders) };
        let Case { problem, schedule } = &self.attempt.case;
        let chances = self.orders_saved.iter().filter_map(|name| schedule.chance(problem, problem.find_order(name)?));
        let least = chances.min_by(f64::total_cmp).map(|chance| format!(" ({})", chance_in_words(chance)));
        let mut phrases = Vec::new();
        if !self.orders_saved.is_empty() {
            phrases.push(format!("{} on time{}", named(&self.orders_saved), least.unwrap_or_default()));
        }
        if !self.orders_lost.is_empty() {
            phrases.push(format!("{} late", named(&self.orders_lost)));
        }
        phrases
    }
}

fn late_only_in(own: &Case, other: &Case) -> Vec<String> {
    let late_there = other.late_names();
    own.late_names().into_iter().filter(|name| !late_there.contains(name)).map(str::to_owned).collect()
}

/// "It puts B on time, but makes C late."
pub(crate) fn whose_lateness_changes(before: &Case, after: &Case) -> String {
    match (&late_only_in(before, after)[..], &late_only_in(after, before)[..]) {
        ([], []) => "The same orders are late in it.".to_owned(),
        (saved, []) => format!("It puts {} on time.", in_words(saved)),
        ([], lost) => format!("It has less lateness, but makes {} late.", in_words(lost)),
        (saved, lost) => format!("It puts {} on time, but makes {} late.", in_words(saved), in_words(lost)),
    }
}

/// The attempts that help. Those that took a search must also beat the `best` schedule of the plant as it is.
pub(super) fn ranked(baseline: &Case, best: &Case, attempts: &[Attempt], goal: Goal) -> Vec<Remedy> {
    let mut candidates = Vec::new();
    for attempt in attempts {
        let (remedy, beyond_luck) = (Remedy::of(baseline, attempt), Remedy::of(best, attempt));
        let saves_an_order = beyond_luck.fewer_late() > 0;
        let least = if saves_an_order { 0.0 } else { PARAMS.least_share * best.figures()[Lateness] as f64 };
        let is_real = !attempt.is_searched || beyond_luck.lateness_saved as f64 > least;
        // Where times vary, a later due date lowers the mean lateness even if it helps no other order.
        let only_moves_a_date =
            attempt.kind == Kind::Slip && attempt.case.schedule.score[Lateness] >= best.schedule.score[Lateness];
        let least_gain = if remedy.fewer_late() > 0 { 1 } else { PARAMS.least_gain };
        let saves_lateness = is_real && !only_moves_a_date && remedy.lateness_saved >= least_gain;
        // A later due date saves an order only by giving up another's promise.
        let serves_the_goal = goal == Goal::LateOrders && saves_an_order && attempt.kind != Kind::Slip;
        if (saves_lateness || serves_the_goal) && remedy.worth(goal) > 0.0 && baseline.has_late_orders() {
            candidates.push(remedy);
        }
    }
    candidates.sort_by(|a, b| b.worth(goal).total_cmp(&a.worth(goal)));
    let mut remedies: Vec<Remedy> = Vec::new();
    for remedy in candidates {
        let is_new = |order: &String| remedies.iter().all(|other| !other.orders_saved.contains(order));
        let has_room =
            remedies.iter().filter(|other| other.attempt.kind == remedy.attempt.kind).count() < PARAMS.of_a_kind;
        let is_listed =
            remedies.iter().any(|other| other.attempt.action == remedy.attempt.action || other.outdoes(&remedy));
        if !is_listed && (has_room || remedy.orders_saved.iter().any(is_new)) {
            remedies.push(remedy);
        }
    }
    remedies
}

/// Latest first.
pub(super) fn still_late(baseline: &Case, remedies: &[Remedy]) -> Vec<StillLate> {
    let can_be_met = |case: &Case, name: &str| {
        let id = case.problem.find_order(name)?;
        case.schedule.safe_at(&case.problem, id).or(case.schedule.ready_at(&case.problem, id))
    };
    let late_with_each: Vec<_> = remedies.iter().map(|remedy| remedy.attempt.case.late_names()).collect();
    let mut orders = Vec::new();
    for name in baseline.late_names() {
        if late_with_each.iter().all(|late| late.contains(name))
            && let Some(ready) = can_be_met(baseline, name)
        {
            let with_each = remedies
                .iter()
                .enumerate()
                .filter_map(|(index, remedy)| Some((index, can_be_met(&remedy.attempt.case, name)?)));
            let with_remedy =
                with_each.filter(|&(_, sooner)| sooner + PARAMS.least_gain <= ready).min_by_key(|&(_, sooner)| sooner);
            orders.push(StillLate { order: name.to_owned(), ready, with_remedy });
        }
    }
    orders
}

impl StillLate {
    /// "Tue 2 Mar 15:00 with remedy 2".
    pub fn sooner(&self, problem: &Problem) -> Option<String> {
        self.with_remedy.map(|(index, ready)| format!("{} with remedy {}", problem.clock.show(ready), index + 1))
    }

    pub fn sentence(&self, problem: &Problem) -> String {
        let sooner = self.sooner(problem).map(|sooner| format!(", or {sooner}"));
        format!("{} can be ready by {}{}.", self.order, problem.clock.show(self.ready), sooner.unwrap_or_default())
    }
}

/// The late orders by their weighted lateness, worst first.
fn worst_orders(case: &Case) -> Vec<OrderId> {
    let mut late = case.schedule.late_orders(&case.problem);
    late.sort_by_key(|&(id, delay)| -(case.problem.orders[id].weight * delay as f64) as i64);
    late.into_iter().map(|(id, _)| id).collect()
}

/// An order's last operation, then what that waited for, and so on.
fn chain_of(problem: &Problem, schedule: &Schedule, reasons: &[Reason], order: OrderId) -> Vec<OpId> {
    let last = problem.orders[order]
        .op_ids()
        .max_by_key(|&op| problem.ops[op].wait.over_at(schedule.placements[op].times.end));
    last.map_or_else(Vec::new, |last| critical::path_back(last, reasons.len(), |op| reasons[op].blocker()))
}
