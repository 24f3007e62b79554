//! The pairs that an operation at the cut could take, and what each would cost there.

use rand::Rng as _;

use super::crews::Extras;
use super::params::PARAMS;
use super::paths::{Node, Paths, max};
use crate::problem::{Mode, ModeId, Op, Pair};
use crate::search::plus::sides::{END, START};
use crate::search::random::{Draw, Rng};

/// What a sweep pulls towards. Energies are in seconds of path length.
#[derive(Clone, Debug, Default)]
pub(super) struct MoveCosts {
    pub temperature: f32,
    /// A path length, and the weights of a second beyond it and of one short of it.
    pub target: f32,
    pub over_target: f32,
    pub under_target: f32,
    /// By resource, the cost of a second of its time.
    pub rates: Vec<f32>,
    /// Machine load beyond this costs `overload` a second.
    pub load_cap: f32,
    pub overload: f32,
}

/// One of an operation's pairs, with helpers and tools to go with it.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate<const EXTRAS: usize> {
    pub pair: Pair,
    pub extras: Extras<EXTRAS>,
    pub mode: ModeId,
    /// Without a changeover.
    duration: f32,
    /// What it costs at any place.
    cost: f32,
}

pub(super) type Candidates<const EXTRAS: usize> = [Candidate<EXTRAS>; PARAMS.most_pairs];

impl<const EXTRAS: usize> Candidate<EXTRAS> {
    /// Whether the two need some resource in common.
    #[inline(always)]
    pub fn meets(&self, other: &Node<EXTRAS>) -> bool {
        self.pair.meets(other.pair)
            || other.extras.has(self.pair.worker)
            || self.extras.has(other.pair.worker)
            || self.extras.slots().iter().any(|hold| other.extras.has(hold.resource))
    }
}

/// What a sweep takes a move to come to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Estimate {
    /// The longest path through the operation.
    pub path: f32,
    /// Of the resources' time, and of any overload.
    pub cost: f32,
}

/// The operation at the cut, off both stacks.
pub(super) struct Lifted<const EXTRAS: usize> {
    pub node: Node<EXTRAS>,
    /// By side, the longest path to it through its own route.
    by_route: [f32; 2],
    /// Those then depend on its pair.
    has_batches: bool,
}

impl MoveCosts {
    #[inline(always)]
    pub fn energy(&self, estimate: Estimate) -> f32 {
        let excess = estimate.path - self.target;
        max(self.over_target * excess, self.under_target * excess) + estimate.cost
    }
}

impl<const EXTRAS: usize> Lifted<EXTRAS> {
    #[inline(always)]
    pub fn new(paths: &Paths<EXTRAS>, op: &Op, node: Node<EXTRAS>) -> Self {
        let has_batches = EXTRAS > 0 && op.before.iter().chain(&op.after).any(|link| link.overlaps);
        Self {
            node,
            by_route: [paths.by_route(START, &node, node.load), paths.by_route(END, &node, node.load)],
            has_batches,
        }
    }

    /// Fills `out` with its pairs, and with some other choices of helpers and tools. Returns how many.
    #[inline(always)]
    pub fn candidates(
        &self,
        op: &Op,
        paths: &Paths<EXTRAS>,
        costs: &MoveCosts,
        rng: &mut Rng,
        out: &mut Candidates<EXTRAS>,
    ) -> usize {
        let mut count = self.pairs(&op.modes, paths, costs, rng, out);
        if self.node.extras.is_empty() {
            return count;
        }
        for candidate in &mut out[..count] {
            candidate.extras = candidate.extras.suited_to(op, &op.modes[candidate.mode], self.node.pair.worker, rng);
        }
        let (pairs, own) = (count, out.iter().position(|candidate| candidate.mode == self.node.mode).unwrap_or(0));
        for _ in 0..PARAMS.sampled_crews.min(PARAMS.most_pairs - pairs) {
            let like = out[if rng.coin() { own } else { rng.below(pairs) }];
            let extras = like.extras.varied(op, &op.modes[like.mode], rng);
            if out[..count].iter().all(|other| (other.mode, other.extras) != (like.mode, extras)) {
                out[count] = Candidate { extras, ..like };
                count += 1;
            }
        }
        for candidate in &mut out[..count] {
            for hold in candidate.extras.slots() {
                let spared = if hold.kind.is_held_to_the_end() { 0.0 } else { self.node.unattended };
                candidate.cost += costs.rates[hold.resource] * (candidate.duration - spared);
            }
        }
        count
    }

    /// Fills `out` with all of its `modes`, or with its own and a sample of the others. Returns how many.
    #[inline(always)]
    fn pairs(
        &self,
        modes: &[Mode],
        paths: &Paths<EXTRAS>,
        costs: &MoveCosts,
        rng: &mut Rng,
        out: &mut Candidates<EXTRAS>,
    ) -> usize {
        let candidate = |index: usize| self.candidate(&modes[index], ModeId::new(index), paths, costs);
        if modes.len() <= PARAMS.most_pairs {
            for (index, slot) in out[..modes.len()].iter_mut().enumerate() {
                *slot = candidate(index);
            }
            return modes.len();
        }
        out[0] = candidate(self.node.mode.index());
        let mut count = 1;
        for draw in 1..PARAMS.sampled_pairs {
            let index = draw_mode(modes.len(), draw % PARAMS.even_draw_every == 0, rng);
            if out[..count].iter().all(|other| other.mode.index() != index) {
                out[count] = candidate(index);
                count += 1;
            }
        }
        count
    }

    #[inline(always)]
    fn candidate(&self, mode: &Mode, id: ModeId, paths: &Paths<EXTRAS>, costs: &MoveCosts) -> Candidate<EXTRAS> {
        let (node, machine) = (&self.node, mode.pair.machine);
        let work = mode.work as f32;
        let duration = work + node.unattended;
        let of_holds = mode.pair.slots().into_iter().map(|hold| {
            let length = if hold.kind.is_held_to_the_end() { duration } else { work };
            costs.rates[hold.resource] * length
        });
        let mut cost: f32 = of_holds.sum();
        if costs.overload > 0.0 && machine.is_some() {
            let own_load = if machine == node.pair.machine { node.load } else { 0.0 };
            let over = paths.loads[machine] - costs.load_cap - own_load;
            cost += costs.overload * (max(over + duration, 0.0) - max(over, 0.0));
        }
        Candidate { pair: mode.pair, extras: node.extras, mode: id, duration, cost }
    }

    /// What it would come to on a candidate's pair if only its route held it up.
    #[inline(always)]
    pub fn at_best(&self, candidate: &Candidate<EXTRAS>) -> Estimate {
        let by_route = if EXTRAS > 0 && self.has_batches { 0.0 } else { self.by_route[START] + self.by_route[END] };
        Estimate { path: by_route + candidate.duration, cost: candidate.cost }
    }

    /// What it would come to on a candidate's pair, where the cut is now.
    #[inline(always)]
    pub fn estimate<const CHANGEOVERS: bool>(
        &self,
        candidate: &Candidate<EXTRAS>,
        paths: &Paths<EXTRAS>,
        costs: &MoveCosts,
    ) -> Estimate {
        let (node, pair) = (&self.node, candidate.pair);
        let by_route = |side| match EXTRAS > 0 && self.has_batches {
            true => paths.by_route(side, node, candidate.duration),
            false => self.by_route[side],
        };
        let head = paths.distance(START, node, pair, candidate.extras, by_route(START));
        let tail = paths.distance(END, node, pair, candidate.extras, by_route(END));
        let mut estimate = Estimate { path: head + candidate.duration + tail, cost: candidate.cost };
        if CHANGEOVERS {
            let (before, after) = (paths.family_on(START, pair.machine), paths.family_on(END, pair.machine));
            let own = paths.changeover(pair.machine, before, node.family);
            let onwards = paths.changeover(pair.machine, node.family, after);
            let added = own + onwards - paths.changeover(pair.machine, before, after);
            estimate.path += own;
            estimate.cost += added * pair.slots().iter().map(|hold| costs.rates[hold.resource]).sum::<f32>();
            for hold in candidate.extras.slots() {
                estimate.cost += added * costs.rates[hold.resource];
            }
        }
        estimate
    }
}

/// An index below `count`, drawn evenly or mostly from the front. The product of three 16-bit parts of one random word
/// is a fraction that tends to be small. Three draws from `rand` in its place cost a search 3% more instructions.
#[inline(always)]
fn draw_mode(count: usize, evenly: bool, rng: &mut Rng) -> usize {
    const FRACTION_BITS: u32 = 24;
    let bits = rng.next_u64();
    let part = |index: u32| (bits >> (16 * index)) & 0xffff;
    let fraction =
        if evenly { bits >> (64 - FRACTION_BITS) } else { (part(0) * part(1) * part(2)) >> (48 - FRACTION_BITS) };
    ((fraction * count as u64) >> FRACTION_BITS) as usize
}
