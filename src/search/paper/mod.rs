//! The method of Peng and Zheng (2023), section 4, and NSGA-II on the same parts.
//!
//! `docs/algorithm.md` lists how the gaps in the paper's text are read.

pub(super) mod crossover;
pub(super) mod encoding;
pub(super) mod initial;
pub(super) mod iwho;
pub(super) mod local_search;
pub(super) mod mutation;
mod neighbours;
pub(super) mod nsga2;
pub(super) mod params;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::budget::Budget;
use super::dispatch::HandRule;
use super::insertion::Inserter;
use super::pareto::{Standing, standings};
use super::plan::Plan;
use super::random::{Draw, Rng};
use super::timer::Timer;
use super::{Goal, Run};
use crate::problem::{Objective, Problem, Score};
use encoding::Genome;

/// A genome with its decoding.
#[derive(Clone, Debug)]
pub(super) struct Horse {
    pub genome: Genome,
    pub plan: Plan,
    pub score: Score,
    /// The local search has found nothing around it, and would find nothing again.
    pub is_dead_end: bool,
}

pub(super) struct Decoder<'a> {
    inserter: Inserter<'a>,
    timer: Timer<'a>,
}

impl<'a> Decoder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { inserter: Inserter::new(problem), timer: Timer::new(problem) }
    }

    /// The genome is written back in order of start, so that crossover passes on what insertion found.
    pub fn decode(&mut self, genome: &Genome) -> Horse {
        let mut plan = genome.plan(self.timer.problem);
        self.inserter.decode(&mut plan);
        self.adopt(plan)
    }

    fn adopt(&mut self, plan: Plan) -> Horse {
        Horse {
            score: self.timer.score(&plan),
            genome: Genome::of(self.timer.problem, &plan),
            plan,
            is_dead_end: false,
        }
    }
}

/// What selection sees of a score: with any goal but the front, nothing else.
fn judged(score: Score, goal: Goal) -> Score {
    let mut only = Score { violation: score.violation, ..Score::default() };
    match goal {
        Goal::Front => return score,
        Goal::Makespan => only[Objective::Makespan] = score[Objective::Makespan],
        Goal::Lateness => only[Objective::Lateness] = score[Objective::Lateness],
        Goal::LateOrders => only[Objective::Lateness] = score.late_weight,
    }
    only
}

/// One decoder for each thread, kept for the whole search.
struct Decoders<'a>(Vec<Decoder<'a>>);

impl<'a> Decoders<'a> {
    fn new(problem: &'a Problem) -> Self {
        Self((0..rayon::current_num_threads()).map(|_| Decoder::new(problem)).collect())
    }

    /// Runs `task` for each index, each with a random stream of its own. Tasks differ in length, so whichever thread is
    /// free takes the next. Those that the time limit overtakes are left out, except the first, so that there is always
    /// a result.
    fn in_parallel<T: Send>(
        &mut self,
        budget: &Budget,
        count: usize,
        rng: &mut Rng,
        task: impl Fn(usize, &mut Rng, &mut Decoder) -> T + Sync,
    ) -> Vec<T> {
        let streams: Vec<Rng> = (0..count).map(|_| rng.fork()).collect();
        let next = AtomicUsize::new(0);
        let take_tasks = |decoder: &mut Decoder| {
            let mut done = Vec::new();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                if index >= count || (index > 0 && budget.is_interrupted()) {
                    return done;
                }
                done.push((index, task(index, &mut streams[index].clone(), decoder)));
            }
        };
        let mut done: Vec<(usize, T)> = self.0.par_iter_mut().flat_map_iter(take_tasks).collect();
        done.sort_by_key(|(index, _)| *index);
        done.into_iter().map(|(_, result)| result).collect()
    }
}

/// Section 4.6: the best `size` by rank and crowding distance, best first, with their standings.
///
/// A horse that repeats another's objective values only fills what room is left, or clones would take over.
fn survivors(horses: Vec<Horse>, size: usize, goal: Goal) -> (Vec<Horse>, Vec<Standing>) {
    let mut seen = rustc_hash::FxHashSet::default();
    let (mut distinct, mut repeats) = (Vec::with_capacity(horses.len()), Vec::new());
    // Offspring stand last and win a tie, which lets the search drift across plateaus.
    for horse in horses.into_iter().rev() {
        if seen.insert(horse.score) {
            distinct.push(horse);
        } else {
            repeats.push(horse);
        }
    }
    let scores: Vec<Score> = distinct.iter().map(|horse| judged(horse.score, goal)).collect();
    let mut ranked: Vec<(Horse, Standing)> = distinct.into_iter().zip(standings(&scores)).collect();
    ranked.sort_by(|(_, a), (_, b)| a.order(b));
    let last = Standing { rank: usize::MAX, distance: 0.0 };
    ranked.into_iter().chain(repeats.into_iter().map(|horse| (horse, last))).take(size).unzip()
}

fn first_generation(run: &mut Run, decoders: &mut Decoders, rng: &mut Rng) -> Vec<Horse> {
    let (problem, size) = (run.problem, run.population());
    let decoder = &mut decoders.0[0];
    let mut horses: Vec<Horse> = run.archive.members.iter().map(|warm| decoder.adopt((*warm.plan).clone())).collect();
    if problem.has_pinned_starts {
        // Random orders rarely reach a pin in time; the dispatch rule does that first.
        horses.push(decoder.adopt(HandRule::DueDate.plan(problem)));
    }
    horses.extend(decoders.in_parallel(&run.budget, size, rng, |index, rng, decoder| {
        decoder.decode(&initial::genome(problem, index, rng))
    }));
    archive(run, &horses);
    horses
}

fn archive(run: &mut Run, horses: &[Horse]) {
    for horse in horses {
        run.archive.offer(horse.score, &horse.plan);
    }
}
