//! The tuning values of the sweeps.

use std::ops::Range;

pub(super) struct SweepParams {
    /// An operation with up to this many pairs has them all tried at each visit.
    pub most_pairs: usize,
    /// One with more has this many drawn, its own among them.
    pub sampled_pairs: usize,
    /// One draw in this many is even; the others favour quick pairs.
    pub even_draw_every: usize,
    /// An operation with helpers or tools has up to this many other choices of them drawn.
    pub sampled_crews: usize,
    /// The places looked ahead.
    pub lookahead: usize,
    /// The number of noise values, which are drawn once and used again and again.
    pub noise_values: usize,
    /// A pair that trails by this many temperatures even at its best is not tried further on.
    pub most_luck: f32,

    /// The target for path lengths lies up to this many mean durations under the longest path.
    pub most_target_margin: f64,
    /// It follows the longest path up, but only this many temperatures above the shortest that it has been.
    pub target_drift: f32,
    /// The sweeps between two relabellings of alike orders.
    pub relabel_every: usize,
    /// The sweeps between two updates of the orders' deadlines.
    pub deadlines_every: usize,
    /// The share of the orders that a longer path is taken to make later.
    pub late_share: f64,

    /// A founder's [weights](super::SweepWeights) are drawn from these.
    pub founder_scarce_time: Range<f64>,
    pub founder_short_paths: Range<f64>,
    /// Or from this, if it is its group's only member on a large plant.
    pub usual_scarce_time: Range<f64>,
    /// Any other foal's are its parent's times this, within the limits.
    pub inherited_factor: Range<f64>,
    pub scarce_time_limits: Range<f64>,
    pub short_paths_limits: Range<f64>,
    /// Beyond this many operations the weight of short paths grows with this power of their number: the more there
    /// are, the more of them fill any slack, and the harder it must be pushed for.
    pub short_paths_grow_from: f64,
    pub short_paths_power: i32,
    /// The most that it grows to, and what it is when lateness counts.
    pub most_short_paths: f32,
    /// What it is for an aim that fills the front.
    pub filling_short_paths: f64,

    /// The test of accuracy runs this many sweeps, at this many mean durations, with these weights.
    pub test_sweeps: usize,
    pub test_heat: f64,
    pub test_scarce_time: f64,
    pub test_short_paths: f64,
    /// Sweeps count as accurate if the last one foretells the real finish within this share.
    pub most_error: f64,
}

pub(super) const PARAMS: SweepParams = SweepParams {
    most_pairs: 32,
    sampled_pairs: 8,
    even_draw_every: 3,
    sampled_crews: 8,
    lookahead: 32,
    noise_values: 4096,
    most_luck: 5.0,

    most_target_margin: 0.1,
    target_drift: 6.0,
    relabel_every: 3,
    deadlines_every: 20,
    late_share: 0.5,

    founder_scarce_time: 0.5..16.0,
    founder_short_paths: 0.01..0.06,
    usual_scarce_time: 4.0..9.0,
    inherited_factor: 0.5..2.0,
    scarce_time_limits: 0.25..40.0,
    short_paths_limits: 0.004..0.2,
    short_paths_grow_from: 300.0,
    short_paths_power: 2,
    most_short_paths: 0.3,
    filling_short_paths: 0.02,

    test_sweeps: 7,
    test_heat: 0.02,
    test_scarce_time: 1.0,
    test_short_paths: 0.025,
    most_error: 0.05,
};
