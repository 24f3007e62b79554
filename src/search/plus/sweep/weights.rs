//! What a foal's sweeps weigh, handed down with its plan.
//!
//! The weight of scarce time that suits a plant ranges from under 1 to over 12: it is high where many pairs differ a
//! little in speed, and low where waiting costs more than a slow pair does. So founders try the whole range, foals
//! inherit with a little change, and selection finds out.

use std::ops::Range;

use super::params::PARAMS;
use crate::search::random::{Draw, Rng};

/// Both are against 1 for the longest path.
#[derive(Clone, Copy, Debug)]
pub(in crate::search::plus) struct SweepWeights {
    /// The weight of the time that a pair takes, at the lower bound's prices.
    pub scarce_time: f64,
    /// The weight of paths that are short of the longest.
    pub short_paths: f64,
}

impl SweepWeights {
    /// For the few sweeps that test the accuracy, before any foal has weights.
    pub const MILD: Self = Self { scarce_time: PARAMS.test_scarce_time, short_paths: PARAMS.test_short_paths };

    /// A group that has no time to select among its foals keeps to what suits most plants.
    pub fn draw(is_selected: bool, rng: &mut Rng) -> Self {
        Self {
            scarce_time: rng.log_uniform(if is_selected {
                PARAMS.founder_scarce_time
            } else {
                PARAMS.usual_scarce_time
            }),
            short_paths: rng.log_uniform(PARAMS.founder_short_paths),
        }
    }

    pub fn handed_down(self, rng: &mut Rng) -> Self {
        let mut vary = |weight: f64, limits: Range<f64>| {
            (weight * rng.log_uniform(PARAMS.inherited_factor)).clamp(limits.start, limits.end)
        };
        Self {
            scarce_time: vary(self.scarce_time, PARAMS.scarce_time_limits),
            short_paths: vary(self.short_paths, PARAMS.short_paths_limits),
        }
    }
}
