//! Seeded randomness that does not depend on which thread does the work.

use std::ops::Range;

use rand::{Rng as _, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) type Rng = Xoshiro256PlusPlus;

pub(crate) fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Short forms of the draws that the searches make millions of times.
pub(crate) trait Draw {
    /// From 0 up to, but not including, `count`; 0 if that is 0.
    fn below(&mut self, count: usize) -> usize;

    /// From 0 up to, but not including, 1.
    fn unit(&mut self) -> f64;

    /// An independent stream, for one task.
    fn fork(&mut self) -> Rng;

    fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    fn coin(&mut self) -> bool {
        self.chance(0.5)
    }

    /// The lower of two draws below `count`, which favours the front of a list.
    fn lower_of_two(&mut self, count: usize) -> usize {
        self.below(count).min(self.below(count))
    }

    /// Between two positive values, evenly on a logarithmic scale.
    fn log_uniform(&mut self, range: Range<f64>) -> f64 {
        range.start * (range.end / range.start).powf(self.unit())
    }

    /// With a mean of 1.
    fn exponential(&mut self) -> f64 {
        -(1.0 - self.unit()).ln()
    }

    /// `items` must not be empty.
    fn one_of<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

impl Draw for Rng {
    #[inline]
    fn below(&mut self, count: usize) -> usize {
        (((self.next_u64() >> 32) * count as u64) >> 32) as usize
    }

    #[inline]
    fn unit(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn fork(&mut self) -> Rng {
        seeded(self.next_u64())
    }
}
