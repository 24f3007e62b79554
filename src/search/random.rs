//! Seeded randomness that does not depend on which thread does the work.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) type Rng = Xoshiro256PlusPlus;

pub(crate) fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Short names for the draws that the searches make.
pub(crate) trait Draw: RngExt {
    /// From 0 up to, but not including, `count`; 0 if that is 0.
    #[inline]
    fn below(&mut self, count: usize) -> usize {
        self.random_range(0..count.max(1) as u32) as usize
    }

    /// The lower of two draws below `count`, which favours the front of a list.
    fn lower_of_two(&mut self, count: usize) -> usize {
        self.below(count).min(self.below(count))
    }

    /// `items` must not be empty.
    #[inline]
    fn one_of<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// From 0 up to, but not including, 1.
    #[inline]
    fn unit(&mut self) -> f64 {
        self.random()
    }

    #[inline]
    fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    #[inline]
    fn coin(&mut self) -> bool {
        self.chance(0.5)
    }

    /// Between two positive values, evenly on a logarithmic scale.
    fn log_uniform(&mut self, range: Range<f64>) -> f64 {
        range.start * (range.end / range.start).powf(self.unit())
    }

    /// With a mean of 1.
    fn exponential(&mut self) -> f64 {
        self.sample(Exp1)
    }

    /// With a mean of 0 and a standard deviation of 1.
    fn normal(&mut self) -> f64 {
        self.sample(StandardNormal)
    }

    /// An independent stream, for one task.
    fn fork(&mut self) -> Rng {
        seeded(self.random())
    }
}

impl Draw for Rng {}
