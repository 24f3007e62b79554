//! The moves that are tabu.

use super::graph::Node;
use crate::problem::ResourceId;

/// A bar is kept in one of 2^14 slots. Two that share one bar a move needlessly, which does no harm.
const SLOT_BITS: u32 = 14;

#[derive(Clone, Copy)]
pub(super) enum Bar {
    /// The first operation may not go before the second.
    Before(Node, Node),
    On(Node, ResourceId),
}

pub(super) struct Bars {
    /// By slot, the step at which its bar is lifted.
    until: Vec<usize>,
    step: usize,
}

impl Bar {
    #[inline(always)]
    fn slot(self) -> usize {
        let (first, second) = match self {
            Self::Before(first, second) => (first as u32, second as u32),
            Self::On(node, resource) => (node as u32, !(resource.index() as u32)),
        };
        // Odd factors with well mixed bits spread neighbouring numbers over the slots.
        let mixed = first.wrapping_mul(0x9E37_79B1).wrapping_add(second.wrapping_mul(0x85EB_CA6B));
        (mixed >> (u32::BITS - SLOT_BITS)) as usize
    }
}

impl Bars {
    pub fn new() -> Self {
        Self { until: vec![0; 1 << SLOT_BITS], step: 0 }
    }

    pub fn next_step(&mut self) {
        self.step += 1;
    }

    #[inline]
    pub fn set(&mut self, bar: Bar, steps: usize) {
        self.until[bar.slot()] = self.step + steps;
    }

    #[inline]
    pub fn has(&self, bar: Bar) -> bool {
        self.until[bar.slot()] > self.step
    }
}
