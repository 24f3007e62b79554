//! Work that only one set of machines, or of workers, can do.

use rustc_hash::FxHashMap;

use super::{first_time, supply};
use crate::plant::clock::Seconds;
use crate::problem::{Problem, ResourceId, ResourceKind};

/// Of the sets that operations depend on, this many of the busiest are tried.
const SETS: usize = 100;
/// Heads, and tails, are each told apart in this many classes.
const CLASSES: usize = 8;

/// Work that cannot start before `head`, and after which at least `tail` passes.
#[derive(Clone, Copy)]
struct Lot {
    work: Seconds,
    head: Seconds,
    tail: Seconds,
}

/// By class of head, then by class of tail.
type Lots = [[Option<Lot>; CLASSES]; CLASSES];

pub(super) struct Demand {
    pub set: Vec<ResourceId>,
    /// Each holds the work of its classes and all later ones, so the first holds everything.
    lots: Lots,
}

fn add(sum: &mut Option<Lot>, more: Option<Lot>) {
    let join = |a: Lot, b: Lot| Lot { work: a.work + b.work, head: a.head.min(b.head), tail: a.tail.min(b.tail) };
    *sum = sum.iter().copied().chain(more).reduce(join);
}

/// Sorts the open operations' values into classes of about equal size.
fn classifier(problem: &Problem, values: &[Seconds]) -> impl Fn(Seconds) -> usize + use<> {
    let mut sorted: Vec<Seconds> = problem.open.iter().map(|&op| values[op]).collect();
    sorted.sort_unstable();
    let tops: Vec<Seconds> =
        (1..CLASSES).filter_map(|class| sorted.get(class * sorted.len() / CLASSES).copied()).collect();
    move |value| tops.partition_point(|&top| top < value)
}

impl Demand {
    pub fn all(problem: &Problem, kind: ResourceKind, heads: &[Seconds], tails: &[Seconds]) -> Vec<Self> {
        let words = problem.resources.len().div_ceil(64);
        let mut by_set: FxHashMap<Vec<u64>, Vec<Lot>> = FxHashMap::default();
        for &id in &problem.open {
            let op = &problem.ops[id];
            let mut set = vec![0_u64; words];
            let mut lot = Lot { work: Seconds::MAX, head: heads[id], tail: tails[id] };
            for mode in &op.modes {
                for hold in mode.pair.slots().into_iter().filter(|hold| hold.kind == kind) {
                    set[hold.resource.index() / 64] |= 1 << (hold.resource.index() % 64);
                    lot.work = lot.work.min(hold.length(op, mode.work));
                    lot.tail = tails[id] + hold.runs_on(op);
                }
            }
            if set[0] & 1 == 0 && lot.work > 0 {
                by_set.entry(set).or_default().push(lot);
            }
        }
        let size = |set: &[u64]| Seconds::from(set.iter().map(|word| word.count_ones()).sum::<u32>());
        let mut sets: Vec<(Vec<u64>, Vec<Lot>)> = by_set.into_iter().collect();
        sets.sort_by_cached_key(|(set, lots)| {
            (-lots.iter().map(|lot| lot.work).sum::<Seconds>() / size(set), set.clone())
        });
        let union = (0..words).map(|word| sets.iter().fold(0, |all, (set, _)| all | set[word])).collect();
        let (head_class, tail_class) = (classifier(problem, heads), classifier(problem, tails));
        let within = |outer: Vec<u64>| {
            let mut lots = Lots::default();
            let inside =
                sets.iter().filter(|(inner, _)| inner.iter().zip(&outer).all(|(inner, outer)| inner & !outer == 0));
            for lot in inside.flat_map(|(_, lots)| lots) {
                add(&mut lots[head_class(lot.head)][tail_class(lot.tail)], Some(*lot));
            }
            let members = problem.resource_ids().filter(|id| outer[id.index() / 64] >> (id.index() % 64) & 1 == 1);
            Self { set: members.collect(), lots: accumulated(lots) }
        };
        let candidates = sets.iter().take(SETS).map(|(set, _)| set.clone()).chain([union]);
        candidates.map(within).filter(|demand| !demand.set.is_empty()).collect()
    }

    /// The load of each machine if the set shared its work evenly.
    pub fn even_load(&self, problem: &Problem) -> Seconds {
        let settled: Seconds = self.set.iter().map(|&machine| problem.resources[machine].opening.load).sum();
        let count = self.set.len() as Seconds;
        (self.lots[0][0].map_or(0, |lot| lot.work) + settled + count - 1) / count
    }

    /// The soonest finish that this work allows, if that is later than `known`.
    pub fn finish_after(&self, problem: &Problem, known: Seconds) -> Option<Seconds> {
        let finish = self.lots.iter().flatten().flatten().fold(known, |finish, lot| {
            let is_done =
                |end| self.set.iter().map(|&r| supply(problem, r, lot.head, end)).sum::<f64>() >= lot.work as f64;
            if is_done(finish - lot.tail) { finish } else { first_time(is_done) + lot.tail }
        });
        (finish > known).then_some(finish)
    }
}

fn accumulated(mut lots: Lots) -> Lots {
    for head in (0..CLASSES).rev() {
        let mut row = None;
        for tail in (0..CLASSES).rev() {
            add(&mut row, lots[head][tail]);
            lots[head][tail] = lots.get(head + 1).and_then(|later| later[tail]);
            add(&mut lots[head][tail], row);
        }
    }
    lots
}
