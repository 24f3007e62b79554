//! The order in which a sweep meets the operations.

use super::network::NodeId;
use super::wide::Wide;

/// The parts that a leaning counts in.
pub(super) const EIGHTHS: i64 = 8;

/// An operation's turn lies `leaning` eighths of the way from its `earliest` time to its `latest`. The leaning varies
/// from sweep to sweep, and with it what each operation finds next to it.
#[inline(always)]
pub(super) fn between(earliest: Wide, latest: Wide, leaning: i64) -> Wide {
    Wide((earliest.0 * (EIGHTHS - leaning) + latest.0 * leaning) / EIGHTHS)
}

#[derive(Default)]
pub(super) struct Turns {
    /// As the sweep in hand has placed them.
    pub placed: Vec<(NodeId, Wide)>,
    /// For the next sweep, which goes the other way.
    pub order: Vec<NodeId>,
    counts: Vec<u32>,
}

impl Turns {
    /// By falling turn. It is a counting sort, and stable, so it keeps all links.
    pub fn sort(&mut self) {
        let (mut first, mut last) = (i64::MAX, i64::MIN);
        for (_, turn) in &self.placed {
            (first, last) = (first.min(turn.0), last.max(turn.0));
        }
        let buckets = self.placed.len() / 2 + 1;
        let shift = (last.abs_diff(first) / buckets as u64).checked_ilog2().map_or(0, |bits| bits + 1);
        let bucket = |turn: Wide| ((last - turn.0) >> shift) as usize;
        self.counts.clear();
        self.counts.resize(buckets, 0);
        for &(_, turn) in &self.placed {
            self.counts[bucket(turn)] += 1;
        }
        let mut end = 0;
        for count in &mut self.counts {
            end += *count;
            *count = end;
        }
        self.order.resize(self.placed.len(), 0);
        for &(id, turn) in &self.placed {
            let end = &mut self.counts[bucket(turn)];
            *end -= 1;
            self.order[*end as usize] = id;
        }
        self.placed.clear();
    }
}
