//! What a foal's sweeps weigh, handed down with its plan.
//!
//! The thrift that suits a plant ranges from under 1 to over 12: it is high where many pairs differ a little in
//! speed, and low where waiting costs more than a slow pair does. So founders try the whole range, foals inherit
//! with a little change, and selection finds out.

use crate::search::random::{Draw, Rng};

#[derive(Clone, Copy, Debug)]
pub(super) struct Temper {
    /// The weight of scarce time, against that of the longest path.
    pub thrift: f64,
    /// The weight of paths that are short of the longest.
    pub slack: f64,
}

impl Temper {
    /// For the few sweeps that test the sketch, before any horse has a temper.
    pub const MILD: Self = Self { thrift: 1.0, slack: 0.025 };

    pub fn draw(rng: &mut Rng) -> Self {
        Self { thrift: rng.magnitude(0.5, 16.0), slack: rng.magnitude(0.01, 0.06) }
    }

    pub fn handed_down(self, rng: &mut Rng) -> Self {
        Self {
            thrift: (self.thrift * rng.magnitude(0.5, 2.0)).clamp(0.25, 40.0),
            slack: (self.slack * rng.magnitude(0.5, 2.0)).clamp(0.004, 0.2),
        }
    }
}
