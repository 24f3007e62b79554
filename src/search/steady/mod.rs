//! The search for schedules that hold up when times vary.
//!
//! Padded times lead the usual search to sound plans, and cost it nothing. But most padding is
//! wasted, and it is too thin where one overrun costs a night. So the best plan goes on to be improved by simulation.

mod rehearsal;
mod shortlist;

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::archive::Archive;
use super::budget::Budget;
use super::plan::Plan;
use super::random::{Draw, seeded};
use super::timer::{Failure, Timer};
use super::{Algorithm, Goal, Progress, Settings, find_plans, schedules_of};
use crate::problem::{Problem, Score};
use crate::schedule::Schedule;
use crate::schedule::simulation::Draws;
use rehearsal::Rehearsal;
use shortlist::{Shortlist, Weights};

struct SteadyParams {
    /// The shares of the budget at which the stages end: the search for the whole front, and that for delivery alone.
    /// The rehearsal has the rest. The time for the forecasts comes off the whole.
    front_until: f64,
    padded_until: f64,
    /// With more operations than this, a rehearsal makes too few moves to gain what padded plans do in its time.
    most_rehearsed: usize,
    /// In spreads. For delivery it is the share of orders on time, to this power: a full shop has no time to waste.
    first_padding: f64,
    padding_power: f64,
    padding: Range<f64>,
    /// Which orders a padded plan gives up changes abruptly with the padding. A small plant has the time to try these
    /// shares of it: as many as come to this many operations. The best plan of each is rehearsed in a heat, and the heats
    /// end at this share of the budget.
    rungs: [f64; 4],
    rung_operations: usize,
    heats_until: f64,
    /// Under the shop rules an operation counts as this many, since it takes longer to time.
    under_shop_rules: usize,
    /// A rehearsal's draws, and how many times they are replaced so that it does not learn their luck.
    draws: usize,
    rounds: f64,
    /// Rehearsals side by side. It is fixed, so that the threads do not change the result.
    chains: usize,
}

const PARAMS: SteadyParams = SteadyParams {
    front_until: 0.08,
    padded_until: 0.55,
    most_rehearsed: 10_000,
    first_padding: 0.5,
    padding_power: 1.2,
    padding: 0.3..0.8,
    rungs: [1.0, 0.6, 0.3, 0.0],
    rung_operations: 400,
    heats_until: 0.75,
    under_shop_rules: 3,
    draws: 64,
    rounds: 8.0,
    chains: 2,
};

struct Stages<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    budget: &'a Budget,
    warm: &'a [Plan],
    shortlist: Shortlist<'a>,
    iteration: u64,
    report: &'a mut (dyn FnMut(Progress) + Send),
}

pub(super) fn search(
    problem: &Problem,
    settings: &Settings,
    budget: &Budget,
    warm: &[Plan],
    report: &mut (dyn FnMut(Progress) + Send),
) -> Result<Vec<Schedule>, Failure> {
    let shortlist = Shortlist::new(problem, warm);
    let time = budget.time.map(|time| time - shortlist.time_to_finish(settings).min(time / 2));
    let deadline = budget.time.filter(|_| settings.is_by_clock()).map(|time| budget.started + time);
    let budget = &Budget { time, ..budget.clone() };
    let mut stages = Stages { problem, settings, budget, warm, shortlist, iteration: 0, report };
    let spread = problem.leeway.spread;
    let operations = problem.open.len().max(1) * if problem.is_plain { 1 } else { PARAMS.under_shop_rules };
    let rungs = (PARAMS.rung_operations / operations).clamp(1, PARAMS.rungs.len());
    let is_rehearsed = problem.open.len() <= PARAMS.most_rehearsed;
    let padded_until = if is_rehearsed { PARAMS.padded_until } else { 1.0 };
    let padded = problem.padded(PARAMS.first_padding * spread);
    if settings.algorithm == Algorithm::IwhoPlus && settings.goal == Goal::Front {
        if !settings.delivery_only {
            stages.search_in(&padded, settings, PARAMS.front_until);
        }
        let padding = stages.shortlist.share_late().map_or(PARAMS.first_padding, |late| {
            (1.0 - late).powf(PARAMS.padding_power).clamp(PARAMS.padding.start, PARAMS.padding.end)
        });
        let for_delivery = Settings { delivery_only: true, ..settings.clone() };
        for (rung, share) in PARAMS.rungs[..rungs].iter().enumerate() {
            let until = end_of_part(PARAMS.front_until..padded_until, rung, rungs);
            stages.search_in(&problem.padded(share * padding * spread), &for_delivery, until);
        }
    } else {
        stages.search_in(&padded, settings, padded_until);
    }
    let weights = stages.shortlist.weights(settings.goal);
    let mut starts = stages.shortlist.steadiest(&weights);
    starts.truncate(rungs);
    if starts.is_empty() {
        // Pins or short hours leave no room for padding.
        let archive = stages.search_in(problem, settings, 1.0);
        return match stages.shortlist.is_empty() {
            true => schedules_of(problem, archive, 1),
            false => stages.shortlist.into_front(None, settings, deadline),
        };
    }
    if !is_rehearsed {
        return stages.shortlist.into_front(None, settings, deadline);
    } else if starts.len() > 1 {
        let mut finalists = Vec::new();
        for (heat, start) in starts.iter().enumerate() {
            let until = end_of_part(PARAMS.padded_until..PARAMS.heats_until, heat, starts.len());
            finalists.push(Arc::new(stages.rehearse(start, weights, until)));
        }
        stages.shortlist.judge(finalists);
        starts = stages.shortlist.steadiest(&weights);
    }
    let rehearsed = stages.rehearse(&starts[0], weights, 1.0);
    stages.shortlist.into_front(Some(&rehearsed), settings, deadline)
}

/// Of a stage that is shared out equally.
fn end_of_part(stage: Range<f64>, part: usize, parts: usize) -> f64 {
    stage.start + (stage.end - stage.start) * (part + 1) as f64 / parts as f64
}

impl Stages<'_> {
    fn tell(&mut self, front: Vec<Score>) {
        let (iteration, seconds) = (self.iteration, self.budget.started.elapsed().as_secs_f64());
        (self.report)(Progress { iteration, seconds, done: self.budget.progress(iteration), front });
    }

    /// Runs the usual search on a `stand_in` for the problem. Its progress is reported in the planner's own times.
    fn search_in(&mut self, stand_in: &Problem, settings: &Settings, until: f64) -> Archive {
        let (budget, warm, before) = (self.budget.up_to(until, self.iteration), self.warm, self.iteration);
        let (known, mut timer) = (self.shortlist.front(), Timer::new(self.problem));
        let mut exact_scores = FxHashMap::default();
        let archive = find_plans(stand_in, settings, budget, warm, &mut |progress, archive| {
            let mut front = known.clone();
            for member in &archive.members {
                front.push(*exact_scores.entry(member.score).or_insert_with(|| timer.score(&member.plan)));
            }
            front.retain(|score| score.violation == 0);
            self.iteration = before + progress.iteration;
            self.tell(front);
        });
        self.shortlist.add(archive.clone());
        archive
    }

    /// After each iteration, all chains go on from the best of them.
    fn rehearse(&mut self, start: &Plan, weights: Weights, until: f64) -> Plan {
        let (problem, before, budget) = (self.problem, self.iteration, self.budget.up_to(until, self.iteration));
        let mut rng = seeded(self.settings.seed.wrapping_add(before));
        let mut chains: Vec<_> =
            (0..PARAMS.chains).map(|_| Rehearsal::new(problem, start, weights, rng.fork())).collect();
        let (known, mut round, mut draws) = (self.shortlist.front(), None, Draws::new(problem, 0, 0));
        while !budget.is_spent(self.iteration - before) && !problem.open.is_empty() {
            let now = (budget.progress(self.iteration - before) * PARAMS.rounds) as u32;
            if round.replace(now) != Some(now) {
                draws = Draws::new(problem, PARAMS.draws, rng.below(1 << 30) as u64);
                chains.par_iter_mut().for_each(|chain| chain.begin_round(&draws));
            }
            chains.par_iter_mut().for_each(|chain| chain.work(&draws));
            chains.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
            let (best, others) = chains.split_at_mut(1);
            for chain in others {
                chain.follow(&best[0]);
            }
            self.iteration += 1;
            self.tell([&known[..], &[chains[0].planned]].concat());
        }
        chains[0].plan().clone()
    }
}
