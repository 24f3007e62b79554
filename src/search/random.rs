//! Seeded randomness that does not depend on which thread does the work.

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

    /// Between two positive values, evenly on a logarithmic scale.
    fn magnitude(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.unit())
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
