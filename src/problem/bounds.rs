//! Values that no schedule can beat.

use rustc_hash::FxHashMap;

use super::calendar::HORIZON;
use super::prices::Prices;
use super::{CalendarId, Mode, Objective, Op, OpId, Problem, ResourceId, Score};
use crate::plant::clock::Seconds;

/// Of the sets of machines or workers that operations depend on, this many of the busiest are tried.
const SETS: usize = 100;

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

/// Work that only a set of resources can do.
#[derive(Clone, Copy)]
struct Demand {
    work: Seconds,
    head: Seconds,
    tail: Seconds,
}

impl Bounds {
    pub(super) fn of(problem: &Problem) -> Self {
        let (heads, ends) = earliest_times(problem);
        let tails = tails(problem);
        let mut score = Score::default();
        let order_end = |order: &super::Order| order.op_ids().map(|op| ends[op]).max();
        score[Objective::Lateness] =
            problem.orders.iter().filter_map(|order| Some(order.lateness(order_end(order)?))).sum::<f64>() as i64;

        let (mut makespan, mut bottleneck) = (ends.iter().copied().max().unwrap_or(0).max(0), Vec::new());
        let mut busiest = problem.resources.iter().map(|resource| resource.opening.load).max().unwrap_or(0);
        for on_machines in [true, false] {
            for (set, demand) in demands(problem, on_machines, &heads, &tails) {
                let supply =
                    |time| set.iter().map(|&resource| supply(problem, resource, demand.head, time)).sum::<f64>();
                let bound = first_time(|time| supply(time) >= demand.work as f64) + demand.tail;
                if on_machines {
                    let settled: Seconds = set.iter().map(|&machine| problem.resources[machine].opening.load).sum();
                    busiest = busiest.max((demand.work + settled + set.len() as Seconds - 1) / set.len() as Seconds);
                }
                if bound > makespan {
                    (makespan, bottleneck) = (bound, set);
                }
            }
        }

        let all = || (0..problem.resources.len()).map(ResourceId::new);
        let share =
            |resource: ResourceId| supply(problem, resource, problem.now, makespan.max(problem.now + 1)).max(1.0);
        let capacity: Vec<f64> = all().map(|resource| if resource.is_some() { share(resource) } else { 0.0 }).collect();
        let prices = Prices::find(problem, &capacity, &vec![0.0; capacity.len()]);
        let sold =
            |time| problem.resource_ids().map(|r| prices.of[r] * supply(problem, r, problem.now, time)).sum::<f64>();
        let priced = first_time(|time| sold(time) >= prices.least_cost * (1.0 - 1e-9));
        if priced > makespan {
            let dearest = prices.of.iter().copied().fold(0.0, f64::max);
            (makespan, bottleneck) =
                (priced, problem.resource_ids().filter(|&r| prices.of[r] > 0.3 * dearest).collect());
        }

        let loads: Vec<f64> = problem.resources.iter().map(|resource| resource.opening.load as f64).collect();
        let machines: Vec<f64> = problem.resources.iter().map(|resource| f64::from(resource.is_machine)).collect();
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
        score[Objective::Makespan] = round_up(makespan, time_unit);
        score[Objective::MaxWorkload] = round_up(busiest, load_unit);
        score[Objective::TotalWorkload] = least_loads().sum::<Seconds>() + loads.iter().sum::<f64>() as Seconds;
        Self { score, bottleneck, prices, machine_prices, tails }
    }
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
        let ready =
            op.before.iter().map(|&before| ends[before] + problem.ops[before].wait).fold(op.release, Seconds::max);
        (heads[id], ends[id]) = (HORIZON, HORIZON);
        seen.clear();
        for mode in &op.modes {
            // Modes come quickest first, so the first on each pair of calendars ends soonest.
            let calendars = (mode.calendar, problem.resources[mode.machine].calendar);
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
    let mut tails = vec![0; problem.ops.len()];
    for &id in problem.open.iter().rev() {
        let through = |next: &OpId| {
            problem.ops[id].wait + problem.ops[*next].modes[0].work + problem.ops[*next].unattended + tails[*next]
        };
        tails[id] = problem.ops[id].after.iter().map(through).max().unwrap_or(0);
    }
    tails
}

/// For sets of machines, or of workers, the work that cannot leave the set.
fn demands(
    problem: &Problem,
    on_machines: bool,
    heads: &[Seconds],
    tails: &[Seconds],
) -> Vec<(Vec<ResourceId>, Demand)> {
    let join =
        |a: Demand, b: Demand| Demand { work: a.work + b.work, head: a.head.min(b.head), tail: a.tail.min(b.tail) };
    let resource = |mode: &Mode| if on_machines { mode.machine } else { mode.worker };
    let words = problem.resources.len().div_ceil(64);
    let mut by_set: FxHashMap<Vec<u64>, Demand> = FxHashMap::default();
    for &id in &problem.open {
        let op: &Op = &problem.ops[id];
        let mut set = vec![0_u64; words];
        op.modes.iter().map(|mode| resource(mode).index()).for_each(|index| set[index / 64] |= 1 << (index % 64));
        let (held, alone) = if on_machines { (op.unattended, 0) } else { (0, op.unattended) };
        let demand = Demand { work: op.modes[0].work + held, head: heads[id], tail: tails[id] + alone };
        if set[0] & 1 == 0 && demand.work > 0 {
            by_set.entry(set).and_modify(|known| *known = join(*known, demand)).or_insert(demand);
        }
    }
    let size = |set: &[u64]| set.iter().map(|word| word.count_ones()).sum::<u32>();
    let mut sets: Vec<(Vec<u64>, Demand)> = by_set.into_iter().collect();
    sets.sort_by_cached_key(|(set, demand)| (-demand.work / Seconds::from(size(set)), set.clone()));
    let union = (0..words).map(|word| sets.iter().fold(0, |all, (set, _)| all | set[word])).collect();
    let candidates = sets.iter().take(SETS).map(|(set, _)| set.clone()).chain([union]);
    let within = candidates.filter_map(|outer: Vec<u64>| {
        let inside =
            sets.iter().filter(|(inner, _)| inner.iter().zip(&outer).all(|(inner, outer)| inner & !outer == 0));
        let members = problem.resource_ids().filter(|id| outer[id.index() / 64] >> (id.index() % 64) & 1 == 1);
        Some((members.collect(), inside.map(|(_, demand)| *demand).reduce(join)?))
    });
    within.collect()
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
    let plain =
        problem.settled.is_empty() && problem.resources.iter().all(|resource| resource.calendar == CalendarId::ALWAYS);
    (load, if plain { ops().flat_map(|op| [op.release, op.wait]).fold(load, gcd) } else { 1 })
}
