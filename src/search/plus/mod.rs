//! `iwho-plus`: the paper's herd, with each group pulling towards its own trade-off and each foal trained by local search.
//!
//! `herd` shares out the time, `trainer` raises the foals of one thread, and `method` says how each is trained: by
//! `paths`, `ranks`, `blocks`, `turns` or `anneal`. Each keeps its tuning values in a `PARAMS`.

mod aim;
mod alike_orders;
mod anneal;
mod backlog;
mod blocks;
mod breeding;
mod foal;
mod founder;
mod group;
mod herd;
mod method;
mod paths;
mod ranks;
mod setting;
mod sides;
mod trainer;
mod turns;
mod urgency;
mod working_time;

use std::time::Duration;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::archive::Member;
use super::budget::Budget;
use super::dispatch::HandRule;
use super::random::{Draw, seeded};
use super::{Goal, Run};
use herd::{Herd, TrainingTime};
use setting::Setting;
use trainer::{Round, Trainer};

pub(super) struct PlusParams {
    /// The most members that the groups keep together, unless the settings say otherwise.
    pub population: usize,
    /// How long it searches, unless they set a limit.
    pub time: Duration,
    /// The number of trainers when iterations are counted. It is fixed, so that the threads do not change the result.
    counted_trainers: usize,
    /// The seconds of effort that each trainer spends in one iteration.
    round_seconds: f64,
}

pub(super) const PARAMS: PlusParams =
    PlusParams { population: 40, time: Duration::from_secs(10), counted_trainers: 4, round_seconds: 0.025 };

pub(super) fn search(run: &mut Run) {
    let (problem, budget) = (run.problem, run.budget.clone());
    let is_warm = !run.archive.members.is_empty() && !run.settings.starts_anew;
    // Both of the others ask for the offers.
    problem.offers();
    let (by_hand, _) = rayon::join(|| HandRule::DueDate.plan(problem), || problem.bounds());
    let by_hand = Member::of(problem, by_hand);
    run.archive.add(by_hand.clone());
    if !run.proceed() {
        return;
    }

    run.archive.add(Member::of(problem, HandRule::LeastWork.plan(problem)));

    let mut rng = seeded(run.settings.seed);
    let setting = Setting { is_warm, ..Setting::new(problem, &by_hand, rng.fork()) };
    let count = if budget.iterations.is_some() { PARAMS.counted_trainers } else { rayon::current_num_threads() };
    let mut trainers: Vec<Trainer> = (0..count).map(|index| Trainer::new(&setting, index, rng.fork())).collect();
    let time = TrainingTime { trainers: count, seconds: seconds_left(&budget, run.iteration) };
    let mut herd = Herd::new(&setting, run.settings, run.population(), time, run.archive.ideal());
    // Founders give the front its outline at once, before any foal is trained.
    for founder in founders(&herd, &mut trainers, &budget) {
        run.archive.add(founder);
    }

    let fills_archive = run.settings.goal == Goal::Front && !run.settings.delivery_only;
    loop {
        herd.refocus(problem, run.archive.ideal());
        let round = Round {
            herd: &herd,
            archive: &run.archive,
            fills_archive,
            budget: &budget,
            seconds: PARAMS.round_seconds,
            seconds_left: seconds_left(&budget, run.iteration),
        };
        // One thread each, which a plain loop cannot say.
        trainers.par_iter_mut().for_each(|trainer| trainer.work(&round));
        gather(run, &mut herd, &mut trainers);
        if !run.proceed() {
            return;
        }
    }
}

/// The effort that each trainer has left, this iteration included.
fn seconds_left(budget: &Budget, iteration: u64) -> f64 {
    match budget.iterations {
        Some(limit) => limit.saturating_add(1).saturating_sub(iteration) as f64 * PARAMS.round_seconds,
        None => budget.time.unwrap_or_default().saturating_sub(budget.started.elapsed()).as_secs_f64(),
    }
}

/// One for each group, as far as the time allows. The groups are dealt out to the trainers in turn.
fn founders(herd: &Herd, trainers: &mut [Trainer], budget: &Budget) -> Vec<Member> {
    let count = trainers.len();
    let found_own_groups = |(index, trainer): (usize, &mut Trainer)| {
        let mut founders = Vec::new();
        for group in herd.groups.iter().skip(index).step_by(count) {
            if budget.is_interrupted() {
                break;
            }
            founders.push(trainer.founder(&group.aim));
        }
        founders
    };
    trainers.par_iter_mut().enumerate().flat_map_iter(found_own_groups).collect()
}

/// Brings what the trainers found into the archive and the groups, in a fixed order.
fn gather(run: &mut Run, herd: &mut Herd, trainers: &mut [Trainer]) {
    let known: FxHashSet<_> = run.archive.members.iter().map(|member| member.score).collect();
    for trainer in trainers {
        for member in trainer.archive.members.drain(..) {
            if !known.contains(&member.score) {
                run.archive.add(member);
            }
        }
        if let Some(member) = trainer.in_training() {
            run.archive.add(member);
        }
        for (group, foal) in trainer.trained.drain(..) {
            run.archive.add(foal.member.clone());
            herd.groups[group].admit(run.problem, foal, run.budget.progress(run.iteration));
        }
    }
}
