//! What to expect of a schedule when times vary.

use std::ops::RangeInclusive;

use super::{Draws, Ending, Simulator};
use crate::plant::clock::Seconds;
use crate::problem::{Problem, Score};
use crate::schedule::Schedule;

struct ForecastParams {
    /// The draws are as many as come to this many operations,
    operations: usize,
    /// within these limits.
    draws: RangeInclusive<usize>,
    /// Always the same, so that a schedule shows the same chances whenever it is opened. No plan is rehearsed on it.
    seed: u64,
    /// The share of the draws in which an order is ready by its safe time.
    safe_share: f64,
}

const PARAMS: ForecastParams =
    ForecastParams { operations: 120_000, draws: 100..=800, seed: u64::MAX, safe_share: 0.9 };

#[derive(Clone, Debug)]
pub(crate) struct Forecast {
    /// The schedule's own, but with the mean finish and the mean lateness.
    pub score: Score,
    /// By order.
    pub orders: Vec<Prospect>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect {
    /// The chance from 0 to 1, if it has a due date.
    pub on_time: Option<f64>,
    /// Nine times in ten, it is ready by then.
    pub safe: Seconds,
}

impl Forecast {
    /// How many it is made from.
    pub fn draws(problem: &Problem) -> usize {
        (PARAMS.operations / problem.ops.len().max(1)).clamp(*PARAMS.draws.start(), *PARAMS.draws.end())
    }

    pub(in crate::schedule) fn of(problem: &Problem, schedule: &Schedule) -> Self {
        let count = Self::draws(problem);
        let mut simulator = Simulator::new(problem);
        simulator.load_schedule(schedule);
        let mut endings = Vec::with_capacity(count);
        let mut ends = vec![Vec::with_capacity(count); problem.orders.len()];
        for paces in Draws::new(problem, count, PARAMS.seed).iter() {
            endings.push(simulator.run(paces));
            for (own, &end) in ends.iter_mut().zip(&simulator.order_ends) {
                own.push(end);
            }
        }
        let score = Ending::mean(&endings).in_place_of(schedule.score);
        let mut orders = Vec::new();
        for (order, mut own) in problem.orders.iter().zip(ends) {
            own.sort_unstable();
            orders.push(Prospect {
                on_time: order.due.map(|due| own.partition_point(|&end| end <= due) as f64 / count as f64),
                safe: own[(PARAMS.safe_share * count as f64).ceil() as usize - 1],
            });
        }
        Self { score, orders }
    }
}

/// "85%". It is rounded to what the draws can tell, and never claims to be certain.
pub(crate) fn chance_in_words(chance: f64) -> String {
    match (20.0 * chance).round() as u32 {
        0 => "under 5%".to_owned(),
        20.. => "over 95%".to_owned(),
        twentieths => format!("{}%", 5 * twentieths),
    }
}
