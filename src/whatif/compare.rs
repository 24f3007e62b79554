//! Solves a plant and a scenario so that their difference is real, not the luck of the search.
//!
//! Both sides start each round from everything that either has found, and get the same effort. At the end each
//! takes over the other's schedules where it can, so a scenario that only adds options is never worse.

use std::sync::Arc;
use std::time::Instant;

use super::advice::Advice;
use super::adviser::Case;
use crate::outcome::{self, Outcome};
use crate::plant::clock::{Seconds, duration};
use crate::plant::finding::Findings;
use crate::plant::names::counted;
use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use crate::schedule::pick::{ideal, regret};
use crate::schedule::simulation::chance_in_words;
use crate::search::timer::Timer;
use crate::search::{Goal, Limits, Relay, Settings, Stop};

const AS_IT_IS: &str = "As it is";

const ROUNDS: u32 = 2;
/// Of the time. The rest is for the exchanges.
const ROUNDS_SHARE: f64 = 0.92;
/// The most times that the sides take over each other's schedules at the end.
const MOST_EXCHANGES: usize = 3;

/// Side 0 is the plant as it is, side 1 the scenario.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub sides: [Outcome; 2],
    pub picks: [usize; 2],
    /// Whether these are the two schedules behind a piece of advice.
    pub is_from_advice: bool,
    /// The heading of the plant's side.
    pub base_name: &'static str,
}

/// A name, the two values and their difference; and whether the scenario is lower, the same or higher.
pub(crate) struct Row {
    pub cells: [String; 4],
    pub change: std::cmp::Ordering,
}

/// Offers every schedule of `from` to `to`, and says whether one got in.
pub(super) fn share(from: &Outcome, to: &mut Outcome) -> bool {
    let (problem, before) = (to.problem.clone(), to.scores());
    let mut timer = Timer::new(&problem);
    for plan in from.carry_to(&problem) {
        // A score is much quicker to get than a checked schedule.
        if to.would_take(&timer.score(&plan))
            && let Ok(schedule) = timer.schedule(&plan, |_| 0)
        {
            to.absorb(schedule);
        }
    }
    to.scores() != before
}

/// `settings` give the effort for both sides together. `known` are earlier results to start from.
pub(crate) fn compare(
    problems: [&Arc<Problem>; 2],
    settings: &Settings,
    known: &[Outcome],
    stop: &Stop,
    report: &mut (dyn FnMut(f64) + Send),
) -> Result<Comparison, Findings> {
    let Limits { time, iterations } = settings.limits();
    let (mut known, turns) = (known.to_vec(), 2 * ROUNDS);
    let mut relay = Relay::new(Instant::now(), time.map(|time| time.mul_f64(ROUNDS_SHARE)));
    let mut round = |round: u32, known: &[Outcome]| {
        let time = relay.next_of(ROUNDS - round).map(|both| both / 2);
        let iterations = iterations.map(|count| count.div_ceil(turns.into()));
        let settings =
            Settings { time, iterations, seed: settings.seed.wrapping_add(round.into()), ..settings.clone() };
        let mut side = |side: usize| {
            let warm: Vec<_> = known.iter().flat_map(|outcome| outcome.carry_to(problems[side])).collect();
            let before = f64::from(2 * round) + side as f64;
            outcome::solve(problems[side], &settings, &warm, stop, &mut |progress| {
                report((before + progress.done) / f64::from(turns))
            })
        };
        Ok([side(0)?, side(1)?])
    };
    for index in 0..ROUNDS - 1 {
        known = round(index, &known)?.to_vec();
    }
    let [mut base, mut scenario] = round(ROUNDS - 1, &known)?;
    // A schedule that is better on paper may hold up worse. There, the rounds have been the exchange.
    let exchanges = if problems.iter().any(|problem| problem.has_spread()) { 0 } else { MOST_EXCHANGES };
    for _ in 0..exchanges {
        let gained = share(&scenario, &mut base);
        if !(share(&base, &mut scenario) || gained) {
            break;
        }
    }
    Ok(Comparison::of([base, scenario]))
}

impl Comparison {
    /// Picks the plant's balanced schedule, and the scenario's by the same weights. If some of the scenario's are
    /// no worse in anything, it picks among those, so that a gain is not shown as a trade.
    /// For any other goal, each side has its best for that.
    pub fn of(sides: [Outcome; 2]) -> Self {
        let (scores, operations) = (sides.each_ref().map(Outcome::standings), sides[0].problem.ops.len());
        let best = ideal(&scores[0]);
        let choose = |scores: &[Score], rival: Option<&Score>| {
            let is_trade = |index: usize| rival.is_some_and(|rival| !scores[index].covers(rival));
            let regret = |index: usize| regret(&scores[index], &best, operations);
            let better = |&a: &usize, &b: &usize| is_trade(a).cmp(&is_trade(b)).then(regret(a).total_cmp(&regret(b)));
            (0..scores.len()).min_by(better).unwrap_or(0)
        };
        let base = choose(&scores[0], None);
        let picks = match sides[0].goal {
            Goal::Front => [base, choose(&scores[1], Some(&scores[0][base]))],
            _ => sides.each_ref().map(Outcome::usual_pick),
        };
        Self { picks, sides, is_from_advice: false, base_name: AS_IT_IS }
    }

    /// Nothing is searched again, so it shows the very saving that the advice does.
    pub fn of_advice(advice: &Advice, variant: &Case) -> Self {
        let base_name = if advice.is_own { AS_IT_IS } else { "Fresh plan" };
        Self { sides: [advice.baseline.outcome(), variant.outcome()], picks: [0, 0], is_from_advice: true, base_name }
    }

    /// What the verdict and the rows go by, as advice does.
    fn figures(&self, side: usize) -> Score {
        self.picked(side).expected(&self.sides[side].problem)
    }

    fn has_spread(&self) -> bool {
        self.sides.iter().any(|side| side.problem.has_spread())
    }

    pub fn picked(&self, side: usize) -> &Schedule {
        &self.sides[side].front[self.picks[side]]
    }

    pub fn objectives(&self) -> Vec<Objective> {
        let mut objectives = vec![Objective::Makespan, Objective::MaxWorkload, Objective::TotalWorkload];
        if self.sides.iter().any(|side| side.problem.has_due_dates) {
            objectives.push(Objective::Lateness);
        }
        objectives
    }

    fn late_counts(&self) -> [usize; 2] {
        [0, 1].map(|side| self.picked(side).late_orders(&self.sides[side].problem).len())
    }

    /// The picks' objectives and late orders.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for objective in self.objectives() {
            let name = match objective {
                Objective::Makespan if self.has_spread() => "Expected time",
                Objective::Lateness if self.has_spread() => "Expected lateness",
                _ => objective.label(),
            };
            rows.push(row(name, [0, 1].map(|side| self.figures(side)[objective]), duration));
        }
        if self.objectives().contains(&Objective::Lateness) {
            rows.push(row("Late orders", self.late_counts().map(|count| count as i64), |count| count.to_string()));
        }
        rows
    }

    /// Each order that is late on either side, with its delays.
    pub fn late_rows(&self) -> Vec<Row> {
        let mut delays: indexmap::IndexMap<&str, [Seconds; 2]> = indexmap::IndexMap::new();
        for (side, outcome) in self.sides.iter().enumerate() {
            for (order, delay) in self.picked(side).late_orders(&outcome.problem) {
                delays.entry(&outcome.problem.orders[order].name).or_default()[side] = delay;
            }
        }
        let mut rows = Vec::new();
        for (name, delays) in delays {
            let mut row = row(name, delays, duration);
            for side in [0, 1].into_iter().filter(|&side| delays[side] == 0) {
                let problem = &self.sides[side].problem;
                let chance = problem.find_order(name).and_then(|order| self.picked(side).chance(problem, order));
                let chance = chance.map(|chance| format!(" ({})", chance_in_words(chance)));
                row.cells[1 + side] = format!("on time{}", chance.unwrap_or_default());
            }
            rows.push(row);
        }
        rows
    }

    pub fn verdict(&self) -> String {
        let difference = |objective| self.figures(1)[objective] - self.figures(0)[objective];
        let (finish, lateness) = (difference(Objective::Makespan), difference(Objective::Lateness));
        let finishes = match finish {
            0 => "finishes at the same time".to_owned(),
            _ => format!("finishes {} {}", duration(finish.abs()), if finish < 0 { "sooner" } else { "later" }),
        };
        let scenario = if self.has_spread() { "On average, the scenario" } else { "The scenario" };
        let [was, is] = self.late_counts();
        match lateness {
            _ if self.sides[0].goal == Goal::LateOrders && was != is => {
                let fewer = if is < was { "fewer" } else { "more" };
                format!("The scenario has {} late, {} {fewer}.", counted(is, "order"), is.abs_diff(was))
            }
            _ if self.figures(0) == self.figures(1) => "The scenario makes no difference.".to_owned(),
            0 => format!("{scenario} {finishes}."),
            _ => format!(
                "{scenario} {finishes}, with {} {} lateness.",
                duration(lateness.abs()),
                if lateness < 0 { "less" } else { "more" }
            ),
        }
    }
}

fn row(name: &str, [was, is]: [i64; 2], show: impl Fn(i64) -> String) -> Row {
    let difference = if is == was {
        "none".to_owned()
    } else {
        format!("{}{}", if is < was { "−" } else { "+" }, show((is - was).abs()))
    };
    Row { cells: [name.to_owned(), show(was), show(is), difference], change: is.cmp(&was) }
}
