//! Values that no schedule can beat.

mod chains;
mod lateness;
mod market;
mod params;
mod prices;
mod sets;
mod useful_hours;

use super::calendar::HORIZON;
use super::{Approximation, Hold, Objective, Problem, ResourceId, ResourceKind, Score};
use crate::plant::clock::Seconds;
use chains::Chains;
use params::PARAMS;
use prices::Prices;
use sets::Demand;
use useful_hours::UsefulHours;

/// Sums of prices are scaled by this, so that rounding errors cannot lift a bound above the truth.
const JUST_UNDER_ONE: f64 = 1.0 - 1e-9;

#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub score: Score,
    /// Prices for finishing soon. Unlike a bound's, they also charge for resources that are nearly full.
    pub prices: Prices,
    /// Prices for an even machine load.
    pub machine_prices: Prices,
    /// By operation, the least time between its end and the end of everything that follows it.
    pub tails: Vec<Seconds>,
}

/// A resource can be of no use before `head`, nor later than `tail` before the finish.
#[derive(Clone, Copy)]
struct Margins {
    head: Seconds,
    tail: Seconds,
}

impl Bounds {
    /// The bound on an objective, unless it is so far below the `best` found that it would only mislead.
    pub fn telling(&self, objective: Objective, best: Seconds) -> Option<Seconds> {
        let bound = self.score[objective];
        ((best - bound) as f64 <= PARAMS.most_telling_gap * best.abs() as f64).then_some(bound)
    }

    pub(super) fn of(problem: &Problem) -> Self {
        let (chains, hours) = (Chains::of(problem), UsefulHours::new(problem));
        let mut makespan = chains.ends.iter().copied().fold(0, Seconds::max);
        let mut busiest = problem.resources.iter().map(|resource| resource.opening.load).max().unwrap_or(0);
        for kind in [ResourceKind::Machine, ResourceKind::Worker, ResourceKind::Tool] {
            for demand in Demand::all(problem, kind, &chains.heads, &chains.tails) {
                if kind == ResourceKind::Machine {
                    busiest = busiest.max(demand.even_load(problem));
                }
                if let Some(finish) = demand.finish_after(&hours, makespan) {
                    makespan = finish;
                }
            }
        }

        for demand in Demand::of_setups(problem, &chains.heads, &chains.tails) {
            makespan = demand.finish_after(&hours, makespan).unwrap_or(makespan);
        }

        let margins = margins(problem, &chains);
        let (Priced { guiding, sharp, finish }, (machine_prices, priced_load)) =
            rayon::join(|| price_finish(problem, &hours, &margins, makespan), || price_load(problem));
        makespan = makespan.max(finish);
        busiest = busiest.max(priced_load);
        let mut total: Seconds = problem.resources.iter().map(|resource| resource.opening.load).sum();
        for &id in &problem.open {
            let op = &problem.ops[id];
            let least_load = op.ways().iter().map(|mode| op.load(mode)).min().unwrap_or(0);
            busiest = busiest.max(least_load);
            let machine = Hold { resource: ResourceId::NONE, kind: ResourceKind::Machine };
            let shares =
                op.ways().iter().filter(|_| op.may_share).map(|mode| machine.share_of(op, mode.work) as Seconds);
            total += shares.fold(least_load, Seconds::min);
        }

        let mut score = Score::default();
        if Approximation::Bounds.is_usable(problem) {
            let load_unit = load_unit(problem);
            score[Objective::Makespan] = round_up(makespan, finish_unit(problem, load_unit));
            score[Objective::MaxWorkload] = round_up(busiest, load_unit);
            score[Objective::TotalWorkload] = total;
            score[Objective::Lateness] = [&sharp, &guiding]
                .map(|prices| lateness::least(problem, &hours, &margins, &chains.ends, prices, makespan) as i64)
                .into_iter()
                .fold(0, i64::max);
        }
        if problem.open.is_empty() {
            // The last end may then lie before Now.
            score[Objective::Makespan] = chains.ends.iter().copied().max().unwrap_or(0);
        }
        Self { score, prices: guiding, machine_prices, tails: chains.tails }
    }
}

/// By resource, the least head and the least tail of the operations that it may do.
fn margins(problem: &Problem, chains: &Chains) -> Vec<Margins> {
    let mut margins = vec![Margins { head: HORIZON, tail: HORIZON }; problem.resources.len()];
    for &id in &problem.open {
        let op = &problem.ops[id];
        let extras = op.needs.may_hold().map(|resource| Hold { resource, kind: problem.resources[resource].kind });
        for hold in op.ways().iter().flat_map(|mode| mode.pair.slots()).chain(extras) {
            let Margins { head, tail } = &mut margins[hold.resource];
            *head = chains.heads[id].min(*head);
            *tail = (chains.tails[id] + hold.runs_on(op)).min(*tail);
        }
    }
    margins
}

struct Priced {
    guiding: Prices,
    sharp: Prices,
    /// The soonest by which the resources have sold enough at the sharp prices.
    finish: Seconds,
}

/// Where shifts differ, the resources' shares of the time depend on the finish that they are counted up to. So each
/// stage takes the finish that the last one found, and the first takes `known`.
fn price_finish(problem: &Problem, hours: &UsefulHours, margins: &[Margins], known: Seconds) -> Priced {
    let useful_until = |finish: Seconds| {
        let mut useful = vec![0.0; margins.len()];
        for (index, Margins { head, tail }) in margins.iter().enumerate().skip(1) {
            useful[index] = hours.between(ResourceId::new(index), *head, finish - tail);
        }
        useful
    };
    let capacity_until = |finish: Seconds| {
        let mut capacity = useful_until(finish);
        for seconds in &mut capacity[1..] {
            *seconds = seconds.max(1.0);
        }
        capacity
    };
    let finish_at = |prices: &Prices| {
        let needed = prices.least_cost() * JUST_UNDER_ONE;
        first_time(|finish| prices.value_of(&useful_until(finish)) >= needed).max(known)
    };
    let (no_base, capacity) = (vec![0.0; margins.len()], capacity_until(known));
    let rough = Prices::even(&capacity).adjusted(problem, &capacity, &no_base, &PARAMS.rough);
    let guiding = rough.adjusted(problem, &capacity_until(finish_at(&rough)), &no_base, &PARAMS.guiding);
    let sharp = guiding.adjusted(problem, &capacity_until(finish_at(&guiding)), &no_base, &PARAMS.sharp);
    Priced { finish: finish_at(&sharp), guiding, sharp }
}

/// Prices for an even load, and the least load on the busiest machine by them.
fn price_load(problem: &Problem) -> (Prices, Seconds) {
    let settled: Vec<f64> = problem.resources.iter().map(|resource| resource.opening.load as f64).collect();
    let capacity: Vec<f64> = problem.resources.iter().map(|resource| f64::from(resource.is_machine())).collect();
    let prices = Prices::even(&capacity).adjusted(problem, &capacity, &settled, &PARAMS.even_load);
    let load = (prices.least_cost() + prices.value_of(&settled)) * JUST_UNDER_ONE;
    (prices, load.ceil() as Seconds)
}

/// The first moment at which `enough` holds; it must hold from then on.
fn first_time(enough: impl Fn(Seconds) -> bool) -> Seconds {
    let (mut low, mut high) = (0, HORIZON);
    while low < high {
        let middle = (low + high) / 2;
        if enough(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

fn round_up(value: Seconds, unit: Seconds) -> Seconds {
    (value + unit - 1) / unit * unit
}

/// Euclid's algorithm. It is asked about every pair of the plant, and mostly knows after a few that the answer is 1.
fn gcd(a: Seconds, b: Seconds) -> Seconds {
    if b == 0 || a == 1 { a } else { gcd(b, a % b) }
}

/// What every workload is a multiple of.
fn load_unit(problem: &Problem) -> Seconds {
    if !Approximation::RoundedLoad.is_usable(problem) {
        return 1;
    }
    let ops = problem.open.iter().map(|&op| &problem.ops[op]);
    let durations = ops.flat_map(|op| op.modes.iter().map(|mode| mode.work).chain([op.unattended]));
    let settled = problem.resources.iter().map(|resource| resource.opening.load);
    durations.chain(problem.changeovers.values()).chain(settled).fold(0, gcd).max(1)
}

/// What the shortest makespan is a multiple of.
fn finish_unit(problem: &Problem, load_unit: Seconds) -> Seconds {
    if !Approximation::RoundedFinish.is_usable(problem) {
        return 1;
    }
    let ops = problem.open.iter().map(|&op| &problem.ops[op]);
    ops.flat_map(|op| [op.release, op.wait.length()]).fold(load_unit, gcd)
}
