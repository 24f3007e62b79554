//! What an operation must follow (rule 3). Everything but the checker asks here when a step may start.

use super::{Op, OpId, Problem};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;

/// Clock time after a step, for drying or cooling, before its pieces can go on or leave the shop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wait(Seconds);

impl Wait {
    pub fn new(length: Seconds) -> Self {
        Self(length)
    }

    pub fn length(self) -> Seconds {
        self.0
    }

    /// When the pieces of a step that ends at `end` are ready.
    #[inline]
    pub fn over_at(self, end: Seconds) -> Seconds {
        end + self.0
    }
}

/// One operation must follow another: the next step of a route, or an assembly after one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub from: OpId,
    pub to: OpId,
    pub wait: Wait,
    /// The pieces go on in transfer batches. How far the two can then overlap is for `fit/transfer.rs` to say.
    pub overlaps: bool,
}

impl Link {
    /// When `to` may start, if `from` runs as `earlier`.
    #[inline]
    pub fn allows(&self, earlier: &Times) -> Seconds {
        if self.overlaps { earlier.start } else { self.wait.over_at(earlier.end) }
    }
}

impl Op {
    /// When its release and its predecessors let it start. `times` are by operation.
    #[inline]
    pub fn ready(&self, times: &[Times]) -> Seconds {
        let mut ready = self.release;
        for link in &self.before {
            ready = ready.max(link.allows(&times[link.from]));
        }
        ready
    }

    /// Whether `other` is one of its open predecessors.
    #[inline]
    pub fn follows(&self, other: OpId) -> bool {
        self.before.iter().any(|link| link.from == other)
    }

    /// Whether `other` is one of its successors.
    #[inline]
    pub fn precedes(&self, other: OpId) -> bool {
        self.after.iter().any(|link| link.to == other)
    }

    /// Whether nothing follows it.
    pub fn is_last(&self) -> bool {
        self.after.is_empty()
    }
}

impl Problem {
    /// By operation, whether it has a pinned start or something that follows it has.
    pub fn leading_to_pins(&self) -> Vec<bool> {
        let mut leads = vec![false; self.ops.len()];
        for &id in self.open.iter().rev().filter(|_| self.has_pinned_starts) {
            let op = &self.ops[id];
            leads[id] = op.pinned_start.is_some() || op.after.iter().any(|link| leads[link.to]);
        }
        leads
    }
}
