//! Values that no schedule can beat.

mod lateness;
mod prices;
mod sets;

use super::calendar::HORIZON;
use super::{Approximation, Objective, Problem, ResourceId, ResourceKind, Score};
use crate::plant::clock::Seconds;
use prices::Prices;
use sets::Demand;

#[derive(Debug)]
pub(crate) struct Bounds {
    pub score: Score,
    /// What sets the bound on the makespan: these resources, or if none, the longest chain of steps.
    pub bottleneck: Vec<ResourceId>,
    /// Prices for finishing soon.
    pub prices: Prices,
    /// Prices for an even machine load.
    pub machine_prices: Prices,
    /// By operation, the least time between its end and the end of everything that follows it.
    pub tails: Vec<Seconds>,
}

impl Bounds {
    pub(super) fn of(problem: &Problem) -> Self {
        let (heads, ends) = earliest_times(problem);
        let tails = tails(problem);
        let (mut makespan, mut bottleneck) = (ends.iter().copied().max().unwrap_or(0).max(0), Vec::new());
        let mut busiest = problem.resources.iter().map(|resource| resource.opening.load).max().unwrap_or(0);
        for kind in ResourceKind::ALL {
            for demand in Demand::all(problem, kind, &heads, &tails) {
                if kind == ResourceKind::Machine {
                    busiest = busiest.max(demand.even_load(problem));
                }
                if let Some(finish) = demand.finish_after(problem, makespan) {
                    (makespan, bottleneck) = (finish, demand.set);
                }
            }
        }

        let margins = margins(problem, &heads, &tails);
        let (mut prices, mut priced) = price_finish(problem, &margins, makespan);
        // Where shifts differ, the resources' shares of the time depend on the finish that they were counted up to.
        if priced > makespan + makespan / 50 {
            let (again, finish) = price_finish(problem, &margins, priced);
            if finish > priced {
                (prices, priced) = (again, finish);
            }
        }
        if priced > makespan {
            let dearest = prices.of.iter().copied().fold(0.0, f64::max);
            (makespan, bottleneck) =
                (priced, problem.resource_ids().filter(|&r| prices.of[r] > 0.3 * dearest).collect());
        }

        let loads: Vec<f64> = problem.resources.iter().map(|resource| resource.opening.load as f64).collect();
        let machines: Vec<f64> = problem.resources.iter().map(|resource| f64::from(resource.is_machine())).collect();
        let machine_prices = Prices::find(problem, &machines, &loads);
        let even = machine_prices.least_cost
            + machine_prices.of.iter().zip(&loads).map(|(price, load)| price * load).sum::<f64>();
        let least_loads = || {
            problem
                .open
                .iter()
                .map(|&op| &problem.ops[op])
                .filter_map(|op| op.modes.iter().map(|mode| op.load(mode)).min())
        };
        busiest = busiest.max((even * (1.0 - 1e-9)).ceil() as Seconds).max(least_loads().max().unwrap_or(0));

        let (load_unit, time_unit) = units(problem);
        let round_up = |value: Seconds, unit: Seconds| (value + unit - 1) / unit * unit;
        let mut score = Score::default();
        score[Objective::Lateness] = lateness::least(problem, &ends, &prices, makespan) as i64;
        score[Objective::Makespan] = round_up(makespan, time_unit);
        score[Objective::MaxWorkload] = round_up(busiest, load_unit);
        score[Objective::TotalWorkload] = least_loads().sum::<Seconds>() + loads.iter().sum::<f64>() as Seconds;
        if !Approximation::Bounds.is_usable(problem) {
            score = Score::default();
        }
        Self { score, bottleneck, prices, machine_prices, tails }
    }
}

/// By resource, the least head and the least tail of the operations that it may do. It can be of no use before the
/// one, nor later than the other before the finish.
fn margins(problem: &Problem, heads: &[Seconds], tails: &[Seconds]) -> Vec<(Seconds, Seconds)> {
    let mut margins = vec![(HORIZON, HORIZON); problem.resources.len()];
    for &id in &problem.open {
        let op = &problem.ops[id];
        for hold in op.modes.iter().flat_map(|mode| mode.pair.holds()) {
            let (head, tail) = margins[hold.resource];
            margins[hold.resource] = (head.min(heads[id]), tail.min(tails[id] + hold.runs_on(op)));
        }
    }
    margins
}

/// Prices for a finish near `guess`, and the soonest finish by which the resources have sold enough at those prices.
fn price_finish(problem: &Problem, margins: &[(Seconds, Seconds)], guess: Seconds) -> (Prices, Seconds) {
    let useful = |r: ResourceId, finish: Seconds| supply(problem, r, margins[r].0, finish - margins[r].1);
    let shares = problem.resource_ids().map(|resource| useful(resource, guess).max(1.0));
    let capacity: Vec<f64> = [0.0].into_iter().chain(shares).collect();
    let prices = Prices::find(problem, &capacity, &vec![0.0; capacity.len()]);
    let sold = |finish| problem.resource_ids().map(|r| prices.of[r] * useful(r, finish)).sum::<f64>();
    let finish = first_time(|finish| sold(finish) >= prices.least_cost * (1.0 - 1e-9));
    (prices, finish)
}

/// The time that a resource has free between two moments.
fn supply(problem: &Problem, resource: ResourceId, from: Seconds, to: Seconds) -> f64 {
    problem.calendar_of(resource).open_between(from.max(problem.resources[resource].opening.free), to) as f64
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

/// Each operation's earliest start and end if it had the shop to itself.
fn earliest_times(problem: &Problem) -> (Vec<Seconds>, Vec<Seconds>) {
    let (mut heads, mut ends) = (vec![0; problem.ops.len()], vec![0; problem.ops.len()]);
    problem.settled.iter().for_each(|(op, placement)| ends[*op] = placement.times.end);
    let mut seen = Vec::new();
    for &id in &problem.open {
        let op = &problem.ops[id];
        let ready = op.before.iter().map(|link| link.allows_at_best(ends[link.from])).fold(op.release, Seconds::max);
        (heads[id], ends[id]) = (HORIZON, HORIZON);
        seen.clear();
        for mode in &op.modes {
            // Modes come quickest first, so the first on each pair of calendars ends soonest.
            let calendars = problem.calendars_of(mode);
            if !seen.contains(&calendars) {
                seen.push(calendars);
                if let Some(run) = problem.earliest(op, mode, 0, ready) {
                    (heads[id], ends[id]) = (heads[id].min(run.start), ends[id].min(run.end));
                }
            }
        }
    }
    (heads, ends)
}

fn tails(problem: &Problem) -> Vec<Seconds> {
    let mut tails: Vec<Seconds> = vec![0; problem.ops.len()];
    for &id in problem.open.iter().rev() {
        for link in &problem.ops[id].after {
            let next = &problem.ops[link.to];
            tails[id] = tails[id].max(link.least_lag() + next.modes[0].work + next.unattended + tails[link.to]);
        }
    }
    tails
}

/// What every workload is a multiple of, and what the shortest makespan is a multiple of.
fn units(problem: &Problem) -> (Seconds, Seconds) {
    fn gcd(a: Seconds, b: Seconds) -> Seconds {
        if b == 0 || a == 1 { a } else { gcd(b, a % b) }
    }
    let ops = || problem.open.iter().map(|&op| &problem.ops[op]);
    let durations = ops().flat_map(|op| op.modes.iter().map(|mode| mode.work).chain([op.unattended]));
    let settled = problem.resources.iter().map(|resource| resource.opening.load);
    let load = durations.chain(problem.changeovers.values()).chain(settled).fold(0, gcd).max(1);
    let plain = Approximation::RoundedFinish.is_usable(problem);
    (load, if plain { ops().flat_map(|op| [op.release, op.wait.length()]).fold(load, gcd) } else { 1 })
}
