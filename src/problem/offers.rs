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

/// Open operations that have the same offers and needs, as the same step of like orders has.
#[derive(Clone, Debug)]
pub(crate) struct AlikeOps {
    pub first: OpId,
    pub count: usize,
    /// In the list of all offers.
    offers: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Offers {
    pub machine_sets: Vec<Vec<ResourceId>>,
    list: Vec<Offer>,
    pub kinds: Vec<AlikeOps>,
    /// By open operation, its index in those.
    pub kind_of: Vec<usize>,
    ways: Vec<ModeId>,
}

impl Offers {
    pub(super) fn new(problem: &Problem) -> Self {
        let mut offers = Self { kind_of: vec![0; problem.ops.len()], ..Self::default() };
        let mut known_kinds = FxHashMap::default();
        let mut known_sets: FxHashMap<Vec<ResourceId>, usize> = FxHashMap::default();
        let (mut sorted, mut machines) = (Vec::new(), Vec::new());
        for &id in &problem.open {
            let (op, first) = (&problem.ops[id], offers.list.len());
            let (ways, under_shop_rules) = (op.ways(), (!op.is_plain || op.may_share).then_some(id));
            offers.kind_of[id] =
                *known_kinds.entry((ways, op.unattended, under_shop_rules)).or_insert(offers.kinds.len());
            if let Some(kind) = offers.kinds.get_mut(offers.kind_of[id]) {
                kind.count += 1;
                continue;
            }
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
            offers.kinds.push(AlikeOps { first: id, count: 1, offers: first..offers.list.len() });
        }
        offers
    }

    /// Quickest first. The operation must be open.
    #[inline]
    pub fn of(&self, op: OpId) -> &[Offer] {
        &self.list[self.kinds[self.kind_of[op]].offers.clone()]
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

    /// The number of offers, counted for every open operation.
    pub fn count(&self) -> usize {
        self.kinds.iter().map(|kind| kind.count * kind.offers.len()).sum()
    }

    /// The different offers and the machines of their sets: what it takes to look through them all.
    pub fn size(&self) -> usize {
        self.list.len() + self.machine_sets.iter().map(Vec::len).sum::<usize>()
    }
}
