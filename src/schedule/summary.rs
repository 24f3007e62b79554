//! What a schedule achieves, in the planner's words, for the screen and for paper.

use super::Schedule;
use crate::plant::clock::{Seconds, duration, grouped};
use crate::plant::names::{counted, in_words};
use crate::problem::{Objective, Problem, Score};

/// A headline figure: what it is, its value, and a remark.
pub(crate) struct Figure {
    pub objective: Objective,
    pub title: &'static str,
    pub value: String,
    pub remark: String,
}

pub(crate) fn figures(problem: &Problem, schedule: &Schedule) -> Vec<Figure> {
    let figure = |objective: Objective| {
        let (amount, title) = (objective.show(schedule.score[objective]), objective.label());
        let (title, value, remark) = match objective {
            Objective::Makespan if problem.clock.is_dated() => {
                ("All done by", problem.clock.show(schedule.makespan()), format!("after {amount}"))
            }
            Objective::Makespan => ("All done after", amount, problem.clock.show(schedule.makespan())),
            Objective::MaxWorkload => {
                let loads = schedule.machine_loads(problem);
                let busiest = problem
                    .machines()
                    .min_by_key(|&machine| -loads[machine])
                    .and_then(|machine| problem.name_of(machine));
                (title, amount, busiest.unwrap_or("no machines").to_owned())
            }
            Objective::TotalWorkload => (title, amount, "all machines together".to_owned()),
            Objective::Lateness => {
                let late = schedule.late_orders(problem);
                let in_all = duration(late.iter().map(|&(_, delay)| delay).sum());
                let remark = if late.is_empty() { "all in time".to_owned() } else { format!("by {in_all} in all") };
                ("Late orders", format!("{} of {}", late.len(), problem.orders.len()), remark)
            }
            Objective::Changed => {
                let moved = schedule.moved(problem).unwrap_or(0);
                (title, amount, format!("and {moved} at another time"))
            }
        };
        Figure { objective, title, value, remark }
    };
    problem.objectives().into_iter().map(figure).collect()
}

/// "2 orders late by 3 h in all, all done by Tue 2 Mar 14:20".
pub(crate) fn delivery(problem: &Problem, schedule: &Schedule) -> String {
    let finish = format!("all done by {}", problem.clock.show(schedule.makespan()));
    let late = schedule.late_orders(problem);
    let total: Seconds = late.iter().map(|&(_, delay)| delay).sum();
    match late.len() {
        _ if !problem.has_due_dates => finish,
        0 => format!("no order late, {finish}"),
        1 => format!("{} late by {}, {finish}", problem.orders[late[0].0].name, duration(total)),
        count => format!("{count} orders late by {} in all, {finish}", duration(total)),
    }
}

/// As in the paper's section 6, but objective by objective.
pub(crate) fn gain_over_hand(problem: &Problem, score: &Score, by_hand: &Score) -> String {
    let compared =
        problem.objectives().into_iter().filter(|&objective| objective != Objective::Changed && by_hand[objective] > 0);
    let phrases = compared.filter_map(|objective| {
        let percent = 100.0 * (by_hand[objective] - score[objective]) as f64 / by_hand[objective] as f64;
        let (better, worse) = match objective {
            Objective::Makespan => ("sooner", "later"),
            Objective::MaxWorkload => ("less on the busiest machine", "more on the busiest machine"),
            Objective::TotalWorkload => ("less machine time", "more machine time"),
            _ => ("less lateness", "more lateness"),
        };
        (percent.abs() >= 0.5).then(|| format!("{:.0}% {}", percent.abs(), if percent > 0.0 { better } else { worse }))
    });
    let first = if problem.has_due_dates { "by due date" } else { "in turn" };
    match phrases.collect::<Vec<_>>() {
        phrases if phrases.is_empty() => format!("Taking the orders {first} or shortest first does as well here."),
        phrases => {
            format!(
                "Against planning by hand ({first} or shortest first, whichever does better): {}.",
                in_words(&phrases)
            )
        }
    }
}

/// What a search that built on the last has gained. Both scores hold the best value of each objective.
pub(crate) fn gain_over_last(problem: &Problem, best: &Score, before: &Score) -> String {
    let mut gains = Vec::new();
    let [sooner, less_late] =
        [Objective::Makespan, Objective::Lateness].map(|objective| before[objective] - best[objective]);
    if sooner > 0 {
        gains.push(format!("{} on the soonest finish", duration(sooner)));
    }
    if less_late > 0 {
        let percent = 100.0 * less_late as f64 / before[Objective::Lateness] as f64;
        gains.push(format!("{} ({percent:.1}%) on the least lateness", duration(less_late)));
    }
    match gains.is_empty() {
        true if problem.has_due_dates => "No sooner finish and no less lateness than before.".to_owned(),
        true => "No sooner finish than before.".to_owned(),
        false => format!("Gained {}.", in_words(&gains)),
    }
}

/// The same where the late orders are the goal, of which so many are left.
pub(crate) fn gain_in_late_orders(late: usize, best: &Score, before: &Score) -> String {
    let (late, less_late) = (counted(late, "order"), before[Objective::Lateness] - best[Objective::Lateness]);
    if best.late_weight < before.late_weight {
        format!("{late} late, which is better than before.")
    } else if less_late > 0 {
        format!("Still {late} late. Gained {} on the least lateness.", duration(less_late))
    } else {
        format!("Still {late} late, with no less lateness.")
    }
}

/// How soon any schedule could finish. `None` if even the `soonest` is far from the bound, which then says little.
pub(crate) fn distance_to_best(problem: &Problem, score: &Score, soonest: &Score) -> Option<String> {
    let bound = problem.bounds().telling(Objective::Makespan, soonest[Objective::Makespan])?;
    Some(match score[Objective::Makespan] - bound {
        ..=0 => "No schedule can finish sooner.".to_owned(),
        _ => format!("No schedule can finish before {}.", problem.clock.show(bound)),
    })
}

/// What to expect where times vary, in a sentence.
pub(crate) fn outlook(problem: &Problem, schedule: &Schedule) -> Option<String> {
    let forecast = schedule.forecast(problem)?;
    let finish = problem.clock.show(forecast.score[Objective::Makespan]);
    let begins =
        format!("With times that vary by {}%, expect to be done by {finish}", grouped(100.0 * problem.leeway.spread));
    if !problem.has_due_dates {
        return Some(format!("{begins}."));
    }
    let late: f64 = forecast.orders.iter().filter_map(|prospect| Some(1.0 - prospect.on_time?)).sum();
    let (orders, lateness) = (counted(late.round() as usize, "order"), duration(forecast.score[Objective::Lateness]));
    Some(format!("{begins}, with about {orders} late and {lateness} of lateness."))
}
