//! What the annealers that time whole plans lower, and when they take a move that raises it.

use super::aim::Aim;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{Order, Problem, Score};
use crate::search::random::{Draw, Rng};
use crate::search::timer::State;

struct EnergyParams {
    /// The weight of the orders' mean end, against that of the makespan.
    mean_end: f64,
    /// The same for their mean overrun, if the aim has a deadline.
    mean_overrun: f64,
}

const PARAMS: EnergyParams = EnergyParams { mean_end: 0.5, mean_overrun: 10.0 };

/// The makespan alone is flat almost everywhere, so the energy also rewards each order for ending early. Lateness
/// does that by itself, and better.
fn weight_of_an_end(aim: &Aim, orders: usize) -> f64 {
    let factor = if aim.deadline.is_some() { PARAMS.mean_overrun } else { PARAMS.mean_end };
    factor * (aim.weight(Makespan) / orders as f64 - aim.weight(Lateness)).max(0.0)
}

/// The part of an order's end that counts.
fn overrun(aim: &Aim, end: Seconds) -> Seconds {
    (end - aim.deadline.unwrap_or(0)).max(0)
}

pub(super) fn energy(aim: &Aim, score: &Score, state: &State) -> f64 {
    let overruns: Seconds = state.order_ends.iter().map(|&end| overrun(aim, end)).sum();
    aim.value(score) + weight_of_an_end(aim, state.order_ends.len()) * overruns as f64
}

/// The part of [`energy`] that one order answers for alone.
pub(super) fn order_energy(problem: &Problem, aim: &Aim, order: &Order, end: Seconds) -> f64 {
    let for_its_end = weight_of_an_end(aim, problem.orders.len()) * overrun(aim, end) as f64;
    aim.weight(Lateness) * order.lateness(end) + for_its_end
}

/// By how much a move may raise the energy and still be taken.
pub(super) fn allowance(temperature: f64, rng: &mut Rng) -> f64 {
    temperature * rng.exponential()
}
