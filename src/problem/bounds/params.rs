//! How hard the bounds try. Any values give valid bounds.

use std::ops::RangeInclusive;

use crate::plant::clock::Seconds;

/// A part of the search for prices.
pub(super) struct Stage {
    /// Of the rounds.
    pub share: f64,
    /// How far a price moves in the first round, and in the last.
    pub first_step: f64,
    pub last_step: f64,
    /// A resource that has this share of its time to spare keeps 1/e of the price of one that has none. At 0 it
    /// keeps nothing, and the prices of the round with the best bound are taken.
    pub fading: f64,
}

pub(super) struct BoundParams {
    /// Of the sets of resources that operations depend on, this many of the busiest are tried.
    pub sets: usize,
    /// Heads, and tails, are each told apart in this many classes.
    pub classes: usize,

    /// Finding prices looks at this many offers, which takes a few hundredths of a second,
    pub priced_offers: usize,
    /// but always in a number of rounds within this.
    pub rounds: RangeInclusive<usize>,
    /// The stages for the finish. The second one's prices guide the search, and the third one's give the bounds.
    pub rough: Stage,
    pub guiding: Stage,
    pub sharp: Stage,
    /// The one stage for the busiest machine.
    pub even_load: Stage,
    /// Work is shared among the offers that are within this many steps of the cheapest.
    pub blur: f64,
    /// The most that the logarithm of a price rises in one round. It is a limit on the move and not on the excess,
    /// since alike workers get all of their work in turn, and a limit on that would let all their prices sink.
    pub most_rise: f64,
    /// No price falls below this, so that it can rise again.
    pub least_price: f64,

    /// For lateness, the time from the first due date to the finish is looked at in this many steps.
    pub lateness_steps: Seconds,

    /// A bound is shown to people only if it is within this share of the best that was found.
    pub most_telling_gap: f64,
}

pub(super) const PARAMS: BoundParams = BoundParams {
    sets: 100,
    classes: 8,

    priced_offers: 3_000_000,
    rounds: 120..=1_200,
    rough: Stage { share: 0.15, first_step: 1.0, last_step: 0.3, fading: 0.12 },
    guiding: Stage { share: 0.3, first_step: 0.4, last_step: 0.05, fading: 0.12 },
    sharp: Stage { share: 0.55, first_step: 0.8, last_step: 0.004, fading: 0.0 },
    even_load: Stage { share: 0.7, first_step: 0.7, last_step: 0.003, fading: 0.0 },
    blur: 1.5,
    most_rise: 1.0,
    least_price: 1e-7,

    lateness_steps: 500,

    most_telling_gap: 0.05,
};
