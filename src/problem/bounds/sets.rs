//! Work that only one set of machines, of workers or of tools can do.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::first_time;
use super::params::PARAMS;
use super::useful_hours::UsefulHours;
use crate::plant::clock::Seconds;
use crate::problem::{Problem, ResourceId, ResourceKind};

const CLASSES: usize = PARAMS.classes;

/// Work that cannot start before `head`, and after which at least `tail` passes.
#[derive(Clone, Copy)]
struct Work {
    length: Seconds,
    head: Seconds,
    tail: Seconds,
}

/// By class of head, then by class of tail.
type WorkByClass = [[Option<Work>; CLASSES]; CLASSES];

/// The operations that have the same resources to choose from.
struct Group {
    /// By resource.
    set: FixedBitSet,
    work: Vec<Work>,
}

pub(super) struct Demand {
    pub set: Vec<ResourceId>,
    /// Each holds the work of its classes and all later ones, so the first holds everything.
    work: WorkByClass,
}

fn joined(a: Option<Work>, b: Option<Work>) -> Option<Work> {
    let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
    Some(Work { length: a.length + b.length, head: a.head.min(b.head), tail: a.tail.min(b.tail) })
}

/// Sorts the open operations' values into classes of about equal size.
fn classifier(problem: &Problem, values: &[Seconds]) -> impl Fn(Seconds) -> usize + use<> {
    let mut sorted: Vec<Seconds> = problem.open.iter().map(|&op| values[op]).collect();
    sorted.sort_unstable();
    let tops: Vec<Seconds> =
        (1..CLASSES).filter_map(|class| sorted.get(class * sorted.len() / CLASSES).copied()).collect();
    move |value| tops.partition_point(|&top| top < value)
}

fn set_of(problem: &Problem, resources: impl Iterator<Item = ResourceId>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(problem.resources.len());
    set.extend(resources.map(ResourceId::index));
    set
}

/// The open operations that cannot do without a resource of this kind, with the busiest set first.
fn groups(problem: &Problem, kind: ResourceKind, heads: &[Seconds], tails: &[Seconds]) -> Vec<Group> {
    let mut by_set: FxHashMap<FixedBitSet, Vec<Work>> = FxHashMap::default();
    for &id in &problem.open {
        let op = &problem.ops[id];
        let mut set = FixedBitSet::with_capacity(problem.resources.len());
        let mut work = Work { length: Seconds::MAX, head: heads[id], tail: tails[id] };
        for mode in op.ways() {
            for hold in mode.pair.slots().into_iter().filter(|hold| hold.kind == kind) {
                set.insert(hold.resource.index());
                work.length = work.length.min(hold.share_of(op, mode.work) as Seconds);
                work.tail = tails[id] + hold.runs_on(op);
            }
        }
        let mut add = |set: FixedBitSet, work: Work| {
            if !set.is_clear() && !set.contains(ResourceId::NONE.index()) && work.length > 0 {
                by_set.entry(set).or_default().push(work);
            }
        };
        add(set, work);
        if kind == ResourceKind::Worker && op.needs.helpers > 0 {
            let run = op.ways()[0].work - if op.needs.has_setters() { op.longest_setup() } else { 0 };
            let helping = Work { length: op.needs.helpers as Seconds * run, ..work };
            add(set_of(problem, op.needs.may_help.iter().copied()), helping);
        }
        if kind == ResourceKind::Worker && op.needs.has_setters() {
            let length = (op.needs.attention.share() * op.share_of_load(op.needs.setup, 0)) as Seconds;
            add(set_of(problem, op.needs.may_set_up()), Work { length, ..work });
        }
        for tool in op.needs.tools.iter().filter(|_| kind == ResourceKind::Tool) {
            add(set_of(problem, tool.unit_ids()), Work { length: op.least_length(), ..work });
        }
    }
    busiest_first(by_set)
}

fn busiest_first(by_set: FxHashMap<FixedBitSet, Vec<Work>>) -> Vec<Group> {
    let mut groups: Vec<Group> = by_set.into_iter().map(|(set, work)| Group { set, work }).collect();
    groups.sort_by_cached_key(|group| {
        let total: Seconds = group.work.iter().map(|work| work.length).sum();
        (-total / group.set.count_ones(..) as Seconds, group.set.as_slice().to_vec())
    });
    groups
}

impl Demand {
    /// The demand on the busiest sets of one kind of resource, and on all of that kind together.
    pub fn all(problem: &Problem, kind: ResourceKind, heads: &[Seconds], tails: &[Seconds]) -> Vec<Self> {
        Self::of_groups(problem, &groups(problem, kind, heads, tails), heads, tails)
    }

    /// The same for setters, each of whom does one setup at a time whatever its attention.
    pub fn of_setups(problem: &Problem, heads: &[Seconds], tails: &[Seconds]) -> Vec<Self> {
        let mut by_set: FxHashMap<FixedBitSet, Vec<Work>> = FxHashMap::default();
        for &id in problem.open.iter().filter(|&&id| problem.ops[id].needs.has_setters()) {
            let op = &problem.ops[id];
            let (length, run) =
                (op.share_of_load(op.needs.setup, 0) as Seconds, op.least_length() - op.longest_setup());
            let work = Work { length, head: heads[id], tail: tails[id] + run.max(0) };
            by_set.entry(set_of(problem, op.needs.may_set_up())).or_default().extend((length > 0).then_some(work));
        }
        if by_set.is_empty() { Vec::new() } else { Self::of_groups(problem, &busiest_first(by_set), heads, tails) }
    }

    fn of_groups(problem: &Problem, groups: &[Group], heads: &[Seconds], tails: &[Seconds]) -> Vec<Self> {
        let mut everyone = FixedBitSet::with_capacity(problem.resources.len());
        for group in groups {
            everyone.union_with(&group.set);
        }
        let (head_class, tail_class) = (classifier(problem, heads), classifier(problem, tails));
        let mut demands = Vec::new();
        for set in groups.iter().take(PARAMS.sets).map(|group| &group.set).chain([&everyone]) {
            let mut by_class = WorkByClass::default();
            for &work in groups.iter().filter(|group| group.set.is_subset(set)).flat_map(|group| &group.work) {
                let sum = &mut by_class[head_class(work.head)][tail_class(work.tail)];
                *sum = joined(*sum, Some(work));
            }
            if !set.is_clear() {
                demands.push(Self { set: set.ones().map(ResourceId::new).collect(), work: accumulated(by_class) });
            }
        }
        demands
    }

    /// The load of each machine if the set shared its work evenly.
    pub fn even_load(&self, problem: &Problem) -> Seconds {
        let settled: Seconds = self.set.iter().map(|&machine| problem.resources[machine].opening.load).sum();
        let count = self.set.len() as Seconds;
        (self.work[0][0].map_or(0, |work| work.length) + settled + count - 1) / count
    }

    /// The soonest finish that this work allows, if that is later than `known`.
    pub fn finish_after(&self, hours: &UsefulHours, known: Seconds) -> Option<Seconds> {
        let mut finish = known;
        for work in self.work.iter().flatten().flatten() {
            let is_done = |end: Seconds| {
                let available: f64 = self.set.iter().map(|&resource| hours.between(resource, work.head, end)).sum();
                available >= work.length as f64
            };
            if !is_done(finish - work.tail) {
                finish = first_time(is_done) + work.tail;
            }
        }
        (finish > known).then_some(finish)
    }
}

fn accumulated(mut work: WorkByClass) -> WorkByClass {
    for head in (0..CLASSES).rev() {
        let mut row = None;
        for tail in (0..CLASSES).rev() {
            row = joined(row, work[head][tail]);
            let later_heads = work.get(head + 1).and_then(|later| later[tail]);
            work[head][tail] = joined(later_heads, row);
        }
    }
    work
}
