//! The tuning values of reranking.

use std::ops::Range;

pub(super) struct RerankParams {
    /// The orders that are worked on at a time.
    pub window: usize,
    /// The chance that a move changes what is charged, rather than the ranks.
    pub cost_move: f64,
    /// The chance that it then changes the factor on all of the rule's rates, by how much, and up to what.
    pub factor_move: f64,
    pub factor_step: Range<f64>,
    pub most_factor: f64,
    /// Else, the chance that it removes a resource's extra cost,
    pub cost_removal: f64,
    /// and else the new cost.
    pub extra_rate: Range<f64>,
    /// A trial is given up once the orders inserted so far have lost this share of what it may lose in all. That saves
    /// most of the work, and keeps luck among the last orders from paying for harm to the first.
    pub patience: f64,
    /// The plan is made whole again after this many plans' worth of insertions.
    pub work_per_completion: usize,

    /// The time that the shop is taken to need for a second of priced work, to tell which later orders will be late.
    pub slowdown: f64,
    /// How much the later orders are delayed if the window's work ends a second later on average.
    pub pressure: f64,
    /// The share of their cost of delay that counts for the temperature.
    pub heat_of_delay: f64,
}

pub(super) const PARAMS: RerankParams = RerankParams {
    window: 26,
    cost_move: 0.1,
    factor_move: 0.15,
    factor_step: 0.5..2.0,
    most_factor: 100.0,
    cost_removal: 0.3,
    extra_rate: 0.3..4.0,
    patience: 0.35,
    work_per_completion: 25,

    slowdown: 1.2,
    pressure: 0.5,
    heat_of_delay: 0.03,
};
