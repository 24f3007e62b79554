//! Each operation's pairs, gathered by worker.
//!
//! A worker mostly takes the same time on every machine of a kind. So hundreds of pairs come down to a few offers, and
//! whoever looks for the best pair can pass over a worker with all of their machines at once.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{ModeId, OpId, Problem, ResourceId};
use crate::plant::clock::Seconds;

/// One worker, who takes the same time on any of some machines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer {
    pub worker: ResourceId,
    pub work: Seconds,
    /// In [`Offers::machine_sets`].
    pub machines: usize,
    /// Where its ways begin in the list of all.
    first_way: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Offers {
    pub machine_sets: Vec<Vec<ResourceId>>,
    list: Vec<Offer>,
    /// By operation, its part of the list.
    ranges: Vec<Range<usize>>,
    ways: Vec<ModeId>,
}

impl Offers {
    pub(super) fn new(problem: &Problem) -> Self {
        let mut offers = Self::default();
        let mut known_sets: FxHashMap<Vec<ResourceId>, usize> = FxHashMap::default();
        let (mut sorted, mut machines) = (Vec::new(), Vec::new());
        for op in &problem.ops {
            let (first, ways) = (offers.list.len(), if op.is_open() { op.ways() } else { &[] });
            sorted.clear();
            sorted.extend(ways.iter().enumerate().map(|(index, way)| (way.work, way.pair.worker, ModeId::new(index))));
            sorted.sort_unstable();
            for alike in
                sorted.chunk_by(|(work, worker, _), (other_work, other, _)| (work, worker) == (other_work, other))
            {
                let (work, worker, _) = alike[0];
                let first_way = offers.ways.len() as u32;
                machines.clear();
                for &(_, _, way) in alike {
                    offers.ways.push(way);
                    machines.push(ways[way].pair.machine);
                }
                if !known_sets.contains_key(&machines) {
                    known_sets.insert(machines.clone(), offers.machine_sets.len());
                    offers.machine_sets.push(machines.clone());
                }
                offers.list.push(Offer { worker, work, machines: known_sets[&machines], first_way });
            }
            offers.ranges.push(first..offers.list.len());
        }
        offers
    }

    /// Quickest first.
    #[inline]
    pub fn of(&self, op: OpId) -> &[Offer] {
        &self.list[self.ranges[op].clone()]
    }

    /// For each of an offer's machines, the index in the operation's [ways](super::Op::ways). They rise.
    #[inline]
    pub fn ways(&self, offer: &Offer) -> &[ModeId] {
        &self.ways[offer.first_way as usize..][..self.machine_sets[offer.machines].len()]
    }

    /// For each set of machines, the least of `rates`, which are by resource.
    pub fn least_by_set(&self, rates: &[f64]) -> impl Iterator<Item = f64> {
        self.machine_sets.iter().map(|set| set.iter().map(|&machine| rates[machine]).fold(f64::MAX, f64::min))
    }

    /// The offers and the machines of their sets: what it takes to look through them all.
    pub fn size(&self) -> usize {
        self.list.len() + self.machine_sets.iter().map(Vec::len).sum::<usize>()
    }
}
