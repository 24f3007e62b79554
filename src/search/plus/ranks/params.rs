//! The tuning values of the search on ranks.

use std::ops::Range;

use crate::search::cooling::Cooling;

pub(super) struct RankParams {
    /// The share of the time that goes to drafting, and the standard deviation of a change to a policy.
    pub drafting: f64,
    pub policy_step: f64,
    /// The orders that are worked on at a time.
    pub window: usize,
    /// Over a rank's time in the window, in typical changes of the energy.
    pub temperature: Cooling,
    /// The chance that a move changes what is charged, rather than the ranks, and a resource's new extra cost.
    pub cost_move: f64,
    pub extra_rate: Range<f64>,
    /// A trial is given up once the orders inserted so far have lost this share of what it may lose in all. That saves
    /// most of the work, and keeps luck among the last orders from paying for harm to the first.
    pub patience: f64,
    /// How much the later orders are delayed if the window's work ends a second later on average.
    pub pressure: f64,
    /// The share of their cost of delay that counts for the temperature.
    pub heat_of_delay: f64,
}

pub(super) const PARAMS: RankParams = RankParams {
    drafting: 0.12,
    policy_step: 0.7,
    window: 26,
    temperature: Cooling { first: 7.0, last: 0.7 },
    cost_move: 0.1,
    extra_rate: 0.3..4.0,
    patience: 0.25,
    pressure: 0.5,
    heat_of_delay: 0.03,
};
