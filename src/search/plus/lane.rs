//! One thread's worth of work: it raises one foal after another, and can stop and resume anywhere.

use std::time::Instant;

use super::aim::{Aim, Calling};
use super::anneal::Annealer;
use super::balance::Balancer;
use super::founder;
use super::herd::{Herd, Horse};
use super::rebuild::Rebuilder;
use super::recipe::{self, Method, Origin, Stage};
use super::rerank::Reranker;
use super::scout::Scout;
use super::sketch::Sketch;
use super::steer::Steered;
use super::tabu::Tabu;
use super::temper::Temper;
use crate::problem::{Objective, Problem, Score};
use crate::search::archive::Member;
use crate::search::budget::Budget;
use crate::search::insertion::Inserter;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

// What the steps cost in seconds on an ordinary core. Counting these in place of the clock makes a run repeatable.
pub(super) const VISIT: f64 = 3e-7;
const TIMING: f64 = 1.5e-8;
const INSERTION: f64 = 1.5e-7;
const PAIR: f64 = 5e-8;

/// The least work between two looks at the clock.
const QUANTUM: f64 = 5e-5;

struct Foal {
    group: usize,
    aim: Aim,
    temper: Temper,
    /// Those still to come, the current one last.
    stages: Vec<Stage>,
    training: f64,
    /// In the current stage.
    spent: f64,
}

pub(super) struct Lane<'a> {
    problem: &'a Problem,
    sketch: &'a Sketch,
    /// The number of eligible pairs in the whole problem.
    pairs: f64,
    rng: Rng,
    timer: Timer<'a>,
    sweeper: Steered<'a>,
    annealer: Annealer<'a>,
    rebuilder: Rebuilder<'a>,
    reranker: Reranker<'a>,
    inserter: Inserter<'a>,
    tabu: Tabu<'a>,
    balancer: Balancer<'a>,
    foal: Option<Foal>,
    /// By group, the effort spent on it.
    given: Vec<f64>,
    pub scout: Scout,
    /// Foals whose training is over, with their groups.
    pub grown: Vec<(usize, Horse)>,
}

/// What a lane may read during an iteration, and how long that lasts.
pub(super) struct Round<'a> {
    pub herd: &'a Herd,
    pub budget: &'a Budget,
    pub length: f64,
    /// The effort that each lane has left, this round included.
    pub left: f64,
    pub faithful: bool,
    /// The search began from a schedule that was already good.
    pub is_warm: bool,
}

impl<'a> Lane<'a> {
    pub fn new(problem: &'a Problem, sketch: &'a Sketch, mut rng: Rng) -> Self {
        Self {
            problem,
            sketch,
            pairs: problem.ops.iter().map(|op| op.modes.len()).sum::<usize>() as f64,
            timer: Timer::new(problem),
            sweeper: Steered::new(problem, sketch, &mut rng),
            annealer: Annealer::new(problem),
            rebuilder: Rebuilder::new(problem),
            reranker: Reranker::new(problem),
            inserter: Inserter::new(problem),
            tabu: Tabu::new(problem),
            balancer: Balancer::new(problem),
            rng,
            foal: None,
            given: Vec::new(),
            scout: Scout::default(),
            grown: Vec::new(),
        }
    }

    /// The best that the foal in training has reached.
    pub fn in_training(&self) -> Option<Member> {
        self.foal.as_ref().map(|_| self.scout.best_member())
    }

    pub fn work(&mut self, round: &Round) {
        let (started, mut spent) = (Instant::now(), 0.0);
        self.given.resize(round.herd.groups.len(), 0.0);
        while spent < round.length && !round.budget.is_interrupted() {
            let group = self.foal.as_ref().map_or_else(|| round.herd.neediest(&self.given), |foal| foal.group);
            let nominal = match self.foal.take() {
                Some(foal) => self.train(foal, round),
                None => self.conceive(round, group, round.left - spent),
            };
            let step =
                if round.budget.iterations.is_some() { nominal } else { started.elapsed().as_secs_f64() - spent };
            spent += step;
            self.given[group] += step;
            self.foal.iter_mut().for_each(|foal| foal.spent += step);
        }
    }

    /// A plan built from nothing for an aim.
    pub fn found(&mut self, aim: &Aim, herd: &Herd) -> Member {
        let plan = founder::plan(self.problem, self.sketch, aim, &herd.best, &mut self.inserter, &mut self.rng);
        Member { score: self.timer.score(&plan), plan: plan.into() }
    }

    fn conceive(&mut self, round: &Round, index: usize, left: f64) -> f64 {
        let (problem, herd, group) = (self.problem, round.herd, &round.herd.groups[index]);
        let (mut aim, mut cost) = (group.aim, QUANTUM + problem.open.len() as f64 * INSERTION);
        let front = &self.scout.archive.members;
        let leader = front
            .iter()
            .min_by(|a, b| aim.value(&a.score).total_cmp(&aim.value(&b.score)))
            .map(|member| member.plan.clone());
        let steady = aim.minds(Objective::Changed, problem, &herd.best);
        let (origin, plan): (Origin, Plan) = if group.calling == Calling::Roving {
            let from = self.rng.one_of(front);
            aim = Aim::roving(problem, &herd.best, &from.score, self.sketch.unit, &mut self.rng);
            (Origin::Copied, (*from.plan).clone())
        } else if let Some(leader) = leader.filter(|_| {
            steady
                || (round.is_warm && group.members.is_empty())
                || group.size == 1
                || left < 1.5 * group.training
                || self.rng.chance(0.15)
        }) {
            (Origin::Copied, (*leader).clone())
        } else if group.members.len() < group.size {
            cost += self.pairs * PAIR;
            (Origin::Founder, (*self.found(&aim, herd).plan).clone())
        } else {
            let mut plan = herd.breed(problem, index, &mut self.rng);
            self.inserter.decode(&mut plan);
            (Origin::Crossed, plan)
        };
        // Without a warm start, what there is to copy at first is only a dispatch rule's, and needs the full heat.
        let leads = matches!(group.calling, Calling::Delivery | Calling::Least(Objective::Makespan));
        let origin = if leads && group.members.is_empty() && !round.is_warm { Origin::Founder } else { origin };
        let inherited = herd.inherit(index, &mut self.rng).filter(|_| origin != Origin::Founder);
        let temper = inherited.unwrap_or_else(|| Temper::draw(&mut self.rng));
        let mut stages = recipe::stages(problem, &aim, &herd.best, origin, round.faithful, &mut self.rng);
        stages.reverse();
        self.scout.reset();
        self.scout.see(&aim, self.timer.score(&plan), &plan);
        let training = if left < 1.3 * group.training { 0.97 * left } else { group.training };
        self.begin(Foal { group: index, aim, temper, stages, training, spent: 0.0 }, round);
        cost
    }

    /// Starts the foal's next stage from its best plan, or hands it in if there is none.
    fn begin(&mut self, foal: Foal, round: &Round) {
        let (plan, aim) = (self.scout.best.clone(), &foal.aim);
        match foal.stages.last().map(|stage| stage.method) {
            Some(Method::Balance) => self.balancer.load(&plan, aim),
            Some(Method::Rerank) => self.reranker.load(&plan, &mut self.rng),
            Some(Method::Rebuild) => self.rebuilder.load(&plan, aim, &mut self.scout),
            Some(Method::Sweep) => self.sweeper.load(&plan, aim, &round.herd.best, foal.temper, &mut self.rng),
            Some(Method::Anneal) => self.annealer.load(&plan, aim),
            Some(Method::Tabu) => self.tabu.load(&plan),
            None => {
                return self.grown.push((foal.group, Horse { member: self.scout.best_member(), temper: foal.temper }));
            }
        }
        self.foal = Some(Foal { spent: 0.0, ..foal });
    }

    /// Does a little of the current stage, and returns its nominal cost.
    fn train(&mut self, mut foal: Foal, round: &Round) -> f64 {
        let Some(&Stage { method, share, heat }) = foal.stages.last() else { return QUANTUM };
        let (aim, unit, size) = (&foal.aim, self.sketch.unit, self.problem.open.len() as f64);
        let done = foal.spent / (share * foal.training).max(1e-9);
        let level = if heat.0 > 0.0 { heat.0 * (heat.1 / heat.0).powf(done.min(1.0)) } else { 0.0 };
        let (scout, rng, temperature) = (&mut self.scout, &mut self.rng, level * aim.stride(unit));
        let mut cost = 0.0;
        while cost < QUANTUM {
            cost += match method {
                Method::Balance => {
                    self.balancer.run(1_000, aim, level * unit, rng);
                    1_000.0 * PAIR
                }
                Method::Rerank => {
                    let searched = self.reranker.step(aim, temperature, scout, rng) as f64 / size;
                    QUANTUM / 10.0 + searched * (size * INSERTION + self.pairs * PAIR)
                }
                Method::Rebuild => {
                    self.rebuilder.step(aim, temperature, unit, scout, rng);
                    size * INSERTION
                }
                Method::Sweep => {
                    self.sweeper.step(aim, level * unit, scout, rng);
                    size * VISIT
                }
                Method::Anneal => VISIT + self.annealer.step(aim, temperature, scout, rng) as f64 * TIMING,
                Method::Tabu => self.tabu.step(aim, scout, rng) as f64 * TIMING,
            };
        }
        if done < 1.0 {
            self.foal = Some(foal);
            return cost;
        }
        if method == Method::Balance {
            let mut plan = self.balancer.best.clone();
            self.inserter.decode(&mut plan);
            // Its order is still poor, but it is what the next stage must work on.
            self.scout.reset();
            self.scout.see(aim, self.timer.score(&plan), &plan);
        }
        foal.stages.pop();
        self.begin(foal, round);
        cost
    }

    /// Whether a few cool sweeps from `plan` end as soon in real time as they do on the sketch.
    pub fn sketch_is_faithful(&mut self, plan: &Plan, best: &Score) -> bool {
        let aim = Aim::of(Calling::Least(Objective::Makespan), self.problem, best);
        self.sweeper.load(plan, &aim, best, Temper::MILD, &mut self.rng);
        (0..7).for_each(|_| self.sweeper.step(&aim, 0.02 * self.sketch.unit, &mut self.scout, &mut self.rng));
        self.sweeper.error() < 0.05
    }
}
