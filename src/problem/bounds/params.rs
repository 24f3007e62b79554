//! How hard the bounds try. Any values give valid bounds.

use std::ops::RangeInclusive;

use crate::plant::clock::Seconds;

pub(super) struct BoundParams {
    /// Of the sets of resources that operations depend on, this many of the busiest are tried.
    pub sets: usize,
    /// Heads, and tails, are each told apart in this many classes.
    pub classes: usize,

    /// Finding prices looks at this many modes, which takes a few hundredths of a second,
    pub priced_modes: usize,
    /// but always in a number of rounds within this.
    pub rounds: RangeInclusive<usize>,
    /// How far a price moves in the first round, and in the last.
    pub first_step: f64,
    pub last_step: f64,
    /// With fewer rounds than this, the last step is the other.
    pub few_rounds: usize,
    pub last_step_if_few: f64,
    /// The most excess demand that a price answers to in one round.
    pub most_excess: f64,
    /// No price falls below this, so that it can rise again.
    pub least_price: f64,
    /// Prices are found a second time if they put the finish later than their guess by one part in this many.
    pub repricing_parts: Seconds,

    /// For lateness, the time from the first due date to the finish is looked at in this many steps.
    pub lateness_steps: Seconds,
}

pub(super) const PARAMS: BoundParams = BoundParams {
    sets: 100,
    classes: 8,

    priced_modes: 12_000_000,
    rounds: 24..=1_500,
    first_step: 0.7,
    last_step: 0.002,
    few_rounds: 100,
    last_step_if_few: 0.03,
    most_excess: 1.5,
    least_price: 1e-7,
    repricing_parts: 50,

    lateness_steps: 500,
};
