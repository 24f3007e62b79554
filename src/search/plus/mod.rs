//! `iwho-plus`: the paper's herd, with each group pulling towards its own trade-off and each foal trained by
//! annealing and tabu search.

mod aim;
mod anneal;
mod balance;
mod founder;
mod herd;
mod lane;
mod rebuild;
mod recipe;
mod rerank;
mod scout;
mod sketch;
mod steer;
mod sweep;
mod tabu;
mod tariff;
mod temper;
mod twins;
mod walk;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::random::{Draw, seeded};
use super::timer::Timer;
use super::{Goal, Run, dispatch};
use herd::{Effort, Herd};
use lane::{Lane, Round};
use sketch::Sketch;

pub(super) const POPULATION: usize = 40;

/// With an iteration limit the number of lanes is fixed, so that the result does not depend on the threads.
const COUNTED_LANES: usize = 4;
/// The seconds of effort that each lane spends in one iteration.
const ROUND: f64 = 0.025;

pub(super) fn search(run: &mut Run) {
    let (problem, budget) = (run.problem, run.budget.clone());
    let is_warm = !run.archive.members.is_empty();
    let (by_hand, _) = rayon::join(|| dispatch::plan(problem), || problem.bounds());
    run.archive.offer(Timer::new(problem).score(&by_hand), &by_hand);
    if !run.proceed() {
        return;
    }

    let (sketch, mut rng) = (Sketch::new(problem), seeded(run.settings.seed));
    let count = if budget.iterations.is_some() { COUNTED_LANES } else { rayon::current_num_threads() };
    let mut lanes: Vec<Lane> = (0..count).map(|_| Lane::new(problem, &sketch, rng.fork())).collect();
    let left = |iteration: u64| match (budget.iterations, budget.time) {
        (Some(limit), _) => (limit + 1).saturating_sub(iteration) as f64 * ROUND,
        (None, time) => time.unwrap_or_default().saturating_sub(budget.started.elapsed()).as_secs_f64(),
    };
    let faithful = lanes[0].sketch_is_faithful(&by_hand, &run.archive.ideal());
    let effort = Effort { lanes: count, seconds: left(run.iteration), faithful };
    let mut herd = Herd::new(problem, run.settings, run.population(), effort, run.archive.ideal());
    // Founders give the front its outline at once, before any foal is trained.
    let found = |(index, lane): (usize, &mut Lane)| {
        let groups = herd.groups.iter().skip(index).step_by(count).take_while(|_| !budget.is_interrupted());
        groups.map(|group| lane.found(&group.aim, &herd)).collect::<Vec<_>>()
    };
    let founders: Vec<_> = lanes.par_iter_mut().enumerate().flat_map_iter(found).collect();
    founders.into_iter().for_each(|founder| _ = run.archive.add(founder));
    let collects = run.settings.goal == Goal::Front && !run.settings.delivery_only;
    loop {
        herd.refocus(problem, run.archive.ideal());
        let round = Round { herd: &herd, budget: &budget, length: ROUND, left: left(run.iteration), faithful, is_warm };
        lanes.par_iter_mut().for_each(|lane| {
            lane.scout.archive.clone_from(&run.archive);
            lane.scout.collects = collects;
            lane.work(&round);
        });
        gather(run, &mut herd, &mut lanes);
        if !run.proceed() {
            return;
        }
    }
}

/// Brings what the lanes found into the archive and the groups, in a fixed order.
fn gather(run: &mut Run, herd: &mut Herd, lanes: &mut [Lane]) {
    let known: FxHashSet<_> = run.archive.members.iter().map(|member| member.score).collect();
    for lane in lanes {
        let new = lane.scout.archive.members.drain(..).filter(|member| !known.contains(&member.score));
        new.collect::<Vec<_>>().into_iter().chain(lane.in_training()).for_each(|member| _ = run.archive.add(member));
        for (group, foal) in lane.grown.drain(..) {
            run.archive.add(foal.member.clone());
            herd.groups[group].admit(foal);
        }
    }
}
