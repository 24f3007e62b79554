//! Which line could be begun soonest.
//!
//! Most of a simulation's time goes here. A tournament tree changes an entry in place and never branches, which makes
//! it much quicker than a heap.

use crate::plant::clock::Seconds;
use crate::problem::calendar::HORIZON;

/// An entry is a time and a line's place in one number, so that of two at one time the one printed first wins.
const PLACE_BITS: u32 = 24;
const NO_OFFER: i64 = i64::MAX;

/// For each line that could be begun, a time before which it cannot.
pub(super) struct Offers {
    /// The second half is by line. Entry `n` of the first half is the lesser of entries `2n` and `2n + 1`.
    tree: Vec<i64>,
}

impl Offers {
    pub fn new(lines: usize) -> Self {
        Self { tree: vec![NO_OFFER; 2 * lines.max(1).next_power_of_two()] }
    }

    #[inline]
    pub fn offer(&mut self, place: usize, time: Seconds) {
        self.set(place, time.min(HORIZON) << PLACE_BITS | place as i64);
    }

    #[inline]
    pub fn withdraw(&mut self, place: usize) {
        self.set(place, NO_OFFER);
    }

    /// The place and the time of the soonest.
    #[inline]
    pub fn first(&self) -> Option<(usize, Seconds)> {
        let entry = self.tree[1];
        (entry != NO_OFFER).then_some(((entry & ((1 << PLACE_BITS) - 1)) as usize, entry >> PLACE_BITS))
    }

    #[inline]
    fn set(&mut self, place: usize, mut entry: i64) {
        let mut index = self.tree.len() / 2 + place;
        while index > 1 {
            self.tree[index] = entry;
            entry = entry.min(self.tree[index ^ 1]);
            index /= 2;
        }
        self.tree[1] = entry;
    }
}
