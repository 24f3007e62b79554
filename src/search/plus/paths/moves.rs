//! What an operation does at the cut: it draws a pair, and may let the next ones on its resources go first.

use std::hint::select_unpredictable;

use rand::Rng as _;

use super::crews;
use super::network::{Holds, NodeId, Route};
use super::params::PARAMS;
use super::sweep::{Edge, Sweeper};
use super::wide::rough_ln;
use crate::problem::{Mode, ModeId, OpId, Pair, ResourceId};
use crate::search::plus::sides::{END, START, opposite};
use crate::search::random::{Draw, Rng};

/// Rounding must not leave the sum over all paths at nothing.
const LEAST_TOTAL: f64 = 1e-6;

/// What a sweep lowers beside the sum over all paths, and how hot it is. All are shares of that sum.
#[derive(Clone, Debug, Default)]
pub(super) struct Costs {
    pub temperature: f64,
    /// By resource, for a second of its time.
    pub rates: Vec<f64>,
    /// Machine load beyond this costs `overload` a second.
    pub load_cap: f64,
    pub overload: f64,
    /// The part of the sum that stands for the finish, which is its logarithm. All costs follow that part as it changes.
    pub of_finish: f64,
}

#[derive(Clone, Copy)]
struct Luck {
    exponential: f32,
    gumbel: f32,
}

/// Draws that are made once and used again and again.
pub(super) struct Noise {
    draws: Box<[Luck; Self::DRAWS]>,
    next: usize,
}

impl Noise {
    const DRAWS: usize = 1 << 11;

    pub fn new(rng: &mut Rng) -> Self {
        let draw = |_| {
            let exponential = rng.exponential().max(1e-12) as f32;
            Luck { exponential, gumbel: exponential.ln() }
        };
        Self { draws: Box::new(std::array::from_fn(draw)), next: 0 }
    }

    pub fn skip(&mut self, rng: &mut Rng) {
        self.next = rng.below(Self::DRAWS);
    }

    #[inline(always)]
    fn draw(&mut self) -> Luck {
        self.next += 1;
        self.draws[self.next % Self::DRAWS]
    }
}

/// The operation at the cut, on one of its pairs.
#[derive(Clone, Copy)]
struct Lifted<const SLOTS: usize> {
    id: NodeId,
    holds: Holds<SLOTS>,
    weight: f64,
    /// By side.
    by_route: [f64; 2],
}

/// By side, then by slot, what it would stand between.
type Place<const SLOTS: usize> = [[Edge; SLOTS]; 2];

#[derive(Clone, Copy)]
struct Cost {
    /// What it adds to the sum over all paths.
    paths: f64,
    /// The same with all else that depends on the place.
    energy: f64,
}

impl<const SLOTS: usize> Sweeper<'_, SLOTS> {
    #[inline(always)]
    pub fn visit<const NEAR: usize>(&mut self, id: NodeId, costs: &Costs, rng: &mut Rng) {
        let far = opposite(NEAR);
        self.lift(far, id);
        let (node, mut route) = (&self.network.nodes[id as usize], self.network.route(NEAR, id, self.frames[NEAR]));
        let mut op = Lifted { id, holds: node.holds, weight: node.weight, by_route: [route.sum; 2] };
        op.by_route[far] = self.frames[far].read(node.by_route);

        let at_first = self.cost(&op, &self.place_on(op.holds), costs);
        let mut cost = at_first;
        if node.has_choices
            && let Some((mode, holds)) = self.draw_pair(&op, at_first, costs, rng)
        {
            self.network.assign(OpId::new(id as usize), mode, holds);
            op = self.on_pair(&op, self.network.mode(OpId::new(id as usize)), holds);
            (cost, route.sum) = (self.cost(&op, &self.place_on(holds), costs), op.by_route[NEAR]);
        }
        while let Some((next, its_route)) = self.next_to_pass::<NEAR>(&op) {
            let after_it = self.cost(&op, &self.place_after::<NEAR>(&op, next, its_route), costs);
            let allowance = costs.temperature * self.total * f64::from(self.noise.draw().exponential);
            if after_it.energy < cost.energy + allowance {
                self.lift(far, next);
                self.place::<NEAR>(next, its_route);
                cost = after_it;
            } else {
                break;
            }
        }
        self.place::<NEAR>(id, route);
        self.total = (self.total + costs.of_finish * (cost.paths - at_first.paths)).max(LEAST_TOTAL);
    }

    #[inline(always)]
    fn place_on(&self, holds: Holds<SLOTS>) -> Place<SLOTS> {
        let on_side = |side: usize| std::array::from_fn(|slot| self.edges[side][holds[slot]]);
        [on_side(START), on_side(END)]
    }

    /// All paths through the operation, less those that would else go straight on along its resources.
    #[inline(always)]
    fn cost(&self, op: &Lifted<SLOTS>, place: &Place<SLOTS>, costs: &Costs) -> Cost {
        let (network, [mut head, mut tail], mut weight) = (&self.network, op.by_route, op.weight);
        let (mut straight_on, mut surcharge) = (0.0, 0.0);
        for (slot, (before, after)) in place[START].iter().zip(&place[END]).enumerate() {
            let (mut onwards, mut without) = (self.alone(op.id, slot), 1.0);
            if slot == 0 && self.has_changeovers {
                let own = network.changeover(op.holds[0], before.node, op.id);
                let next = network.changeover(op.holds[0], op.id, after.node);
                let next_without = network.changeover(op.holds[0], before.node, after.node);
                // The tail has the changeover that the next operation had when it was placed.
                let had = network.details[after.node as usize].changeover;
                weight *= network.softness.weight(own);
                onwards *= network.softness.weight(next - had);
                without = network.softness.weight(next_without - had);
                let rate: f64 = op.holds.iter().map(|&held| costs.rates[held]).sum();
                surcharge = rate * (own + next - next_without) as f64;
            }
            head += before.sum;
            tail += after.sum * onwards;
            straight_on += before.sum * without * after.sum;
        }
        let paths = head * weight * tail - straight_on;
        if SLOTS > 1 {
            surcharge += PARAMS.short_paths * costs.of_finish * rough_ln(paths.abs());
        }
        Cost { paths, energy: if SLOTS > 1 || self.has_changeovers { paths + self.total * surcharge } else { paths } }
    }

    #[inline(always)]
    fn on_pair(&self, op: &Lifted<SLOTS>, mode: &Mode, holds: Holds<SLOTS>) -> Lifted<SLOTS> {
        let (id, mut by_route) = (OpId::new(op.id as usize), op.by_route);
        if SLOTS > Pair::SLOTS && self.network.details[id].has_batches {
            by_route = [START, END].map(|side| self.network.route_in(side, id, mode, self.frames[side]));
        }
        Lifted { id: op.id, holds, weight: self.network.softness.weight(mode.work), by_route }
    }

    /// Another pair or crew, if one wins against its own. The least of the energies, each with a Gumbel draw added, is a
    /// draw by their Boltzmann weights.
    #[inline(always)]
    fn draw_pair(
        &mut self,
        op: &Lifted<SLOTS>,
        cost: Cost,
        costs: &Costs,
        rng: &mut Rng,
    ) -> Option<(ModeId, Holds<SLOTS>)> {
        let (source, own) = (&self.network.problem.ops[op.id as usize], self.network.nodes[op.id as usize].mode);
        let has_crew = SLOTS > Pair::SLOTS && (source.needs.helpers > 0 || !source.needs.tools.is_empty());
        let (count, mut index, mut chosen) = (source.modes.len(), own.index(), (own, op.holds));
        let mut least = cost.energy + self.surcharge(op, &source.modes[own], costs);
        for draw in 0..if has_crew { PARAMS.pairs_tried } else { PARAMS.pairs_tried.min(count - 1) } {
            index = match count > PARAMS.pairs_tried + 1 {
                true => mostly_low(count, draw, rng),
                false => select_unpredictable(index + 1 == count, 0, index + 1),
            };
            let mode = &source.modes[index];
            let mut holds = crews::holds(mode.pair, None);
            if has_crew {
                crews::staff(&mut holds, &op.holds, source, mode, rng);
            }
            let other = self.on_pair(op, mode, holds);
            let energy = self.cost(&other, &self.place_on(holds), costs).energy + self.surcharge(&other, mode, costs);
            chosen = select_unpredictable(energy < least, (ModeId::new(index), holds), chosen);
            least = if energy < least { energy } else { least };
        }
        (chosen != (own, op.holds)).then_some(chosen)
    }

    /// What the time of a pair and a crew costs at any place, with a Gumbel draw.
    #[inline(always)]
    fn surcharge(&mut self, op: &Lifted<SLOTS>, mode: &Mode, costs: &Costs) -> f64 {
        let (network, unattended) = (&self.network, self.network.details[op.id as usize].unattended);
        let (machine, load) = (mode.pair.machine, mode.work as f64 + unattended);
        let mut cost = 0.0;
        for (slot, &held) in op.holds.iter().enumerate() {
            cost += costs.rates[held] * if slot == Pair::MACHINE_SLOT { load } else { mode.work as f64 };
        }
        if costs.overload > 0.0 && machine.is_some() {
            let own = network.mode(OpId::new(op.id as usize));
            let own_load = if machine == own.pair.machine { own.work as f64 + unattended } else { 0.0 };
            let over = network.loads[machine] - own_load - costs.load_cap;
            cost += costs.overload * ((over + load).max(0.0) - over.max(0.0));
        }
        self.total * (cost + costs.temperature * f64::from(self.noise.draw().gumbel))
    }

    /// The next operation on one of its resources, if that waits for nothing else.
    #[inline(always)]
    fn next_to_pass<const NEAR: usize>(&self, op: &Lifted<SLOTS>) -> Option<(NodeId, Route)> {
        let (network, far) = (&self.network, &self.edges[opposite(NEAR)]);
        for slot in 0..SLOTS {
            let next = far[op.holds[(slot + self.noise.next) % SLOTS]].node;
            let is_next_on = |&held: &ResourceId| far[held].node == next || !held.is_some();
            if next < network.nobody() && (SLOTS == 1 || network.nodes[next as usize].holds.iter().all(is_next_on)) {
                let route = network.route(NEAR, next, self.frames[NEAR]);
                if route.placed_in >= self.sweeps {
                    return Some((next, route));
                }
            }
        }
        None
    }

    /// Where the operation would stand if `next` went first.
    #[inline(always)]
    fn place_after<const NEAR: usize>(&self, op: &Lifted<SLOTS>, next: NodeId, route: Route) -> Place<SLOTS> {
        let (far, node, mut place) = (opposite(NEAR), &self.network.nodes[next as usize], self.place_on(op.holds));
        let sum = self.arriving::<NEAR>(next, route) * self.weight_at_cut::<NEAR>(next).1;
        for (slot, &held) in op.holds.iter().enumerate() {
            for its_slot in 0..SLOTS {
                if SLOTS == 1 || (node.holds[its_slot] == held && held.is_some()) {
                    place[NEAR][slot] = self.passed_on(NEAR, next, its_slot, sum);
                    place[far][slot] = self.edge(far, node.below[its_slot], its_slot);
                }
            }
        }
        place
    }
}

/// An index below `count`. One draw in three is even, and the others are the product of three, which tends to be small.
#[inline(always)]
fn mostly_low(count: usize, draw: usize, rng: &mut Rng) -> usize {
    let bits = rng.next_u64();
    let part = |index: u32| (bits >> (21 * index)) & ((1 << 21) - 1);
    let fraction = if draw.is_multiple_of(3) { part(0) } else { (part(0) * part(1) * part(2)) >> 42 };
    ((fraction * count as u64) >> 21) as usize
}
