//! One thread's worth of work: it raises one foal after another, and can stop and resume anywhere.

use std::sync::Arc;
use std::time::Instant;

use super::aim::{Aim, Purpose};
use super::anneal::Annealer;
use super::backlog::Backlog;
use super::balance::Balancer;
use super::best_plans::BestPlans;
use super::blocks::BlockSearch;
use super::draft::Drafter;
use super::founder;
use super::group::{Group, TrainedFoal};
use super::herd::Herd;
use super::kind::PlantKind;
use super::rebuild::Rebuilder;
use super::recipe::{self, Method, Origin, Stage};
use super::rerank::Reranker;
use super::sweep::{SweepSearch, SweepWeights};
use super::tabu::Tabu;
use super::working_time::WorkingTime;
use crate::problem::{Objective, Problem, Score};
use crate::search::archive::{Archive, Member};
use crate::search::budget::Budget;
use crate::search::insertion::Inserter;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

/// The costs are in seconds on an ordinary core. Counting them in place of the clock makes a run repeatable.
struct TrainerParams {
    /// The cost of a sweep's visit to one operation, and of proposing one move when annealing.
    visit_cost: f64,
    /// The cost of timing one operation.
    timing_cost: f64,
    /// For each operation, the cost of a step on blocks.
    path_cost: f64,
    /// The cost of inserting one operation.
    insertion_cost: f64,
    /// The cost of trying one pair, or one offer.
    pair_cost: f64,
    /// The least work between two looks at the clock.
    least_work: f64,
    /// So much work is this many changes of rank, if none of them has anything to insert.
    empty_reranks: f64,
    /// The moves that balancing makes at a time.
    balance_moves: usize,
    /// The chance that a foal is a copy of the best plan for its aim.
    copy_chance: f64,
    /// With less than this many trainings left, it is always a copy.
    copy_when_left: f64,
    /// With less than this many left, it is the last, and gets this share of the time.
    last_when_left: f64,
    last_share: f64,
}

const PARAMS: TrainerParams = TrainerParams {
    visit_cost: 3e-7,
    timing_cost: 1.5e-8,
    path_cost: 6e-9,
    insertion_cost: 1.5e-7,
    pair_cost: 5e-8,
    least_work: 5e-5,
    empty_reranks: 10.0,
    balance_moves: 1_000,
    copy_chance: 0.15,
    copy_when_left: 1.5,
    last_when_left: 1.3,
    last_share: 0.97,
};

/// The counted cost of one sweep.
pub(super) fn sweep_seconds(problem: &Problem) -> f64 {
    problem.open.len() as f64 * PARAMS.visit_cost
}

struct Foal {
    group: usize,
    aim: Aim,
    sweep_weights: SweepWeights,
    /// Those still to come, the current one last.
    stages: Vec<Stage>,
    /// The effort for all of its stages.
    training: f64,
    /// In the current stage.
    spent: f64,
}

/// What a foal starts from.
struct Birth {
    aim: Aim,
    origin: Origin,
    plan: Arc<Plan>,
}

pub(super) struct Trainer<'a> {
    problem: &'a Problem,
    working_time: &'a WorkingTime,
    backlog: &'a Backlog,
    /// Among the trainers.
    index: usize,
    /// The counted cost of inserting every operation on its best pair.
    search_cost: f64,
    rng: Rng,
    timer: Timer<'a>,
    inserter: Inserter<'a>,
    sweeps: SweepSearch<'a>,
    annealer: Annealer<'a>,
    rebuilder: Rebuilder<'a>,
    drafter: Drafter<'a>,
    reranker: Reranker<'a>,
    /// Built when a foal first needs it, which on most plants none does.
    blocks: Option<BlockSearch<'a>>,
    tabu: Tabu<'a>,
    balancer: Balancer<'a>,
    foal: Option<Foal>,
    /// By group, the effort spent on it.
    given: Vec<f64>,
    pub found: BestPlans,
    /// Foals whose training is over, with their groups.
    pub trained: Vec<(usize, TrainedFoal)>,
}

/// What a trainer may read during an iteration, and how long that lasts.
pub(super) struct Round<'a> {
    pub herd: &'a Herd,
    pub archive: &'a Archive,
    /// Off when only the aims matter.
    pub fills_archive: bool,
    pub budget: &'a Budget,
    pub seconds: f64,
    /// The effort that each trainer has left, this round included.
    pub seconds_left: f64,
    pub kind: PlantKind,
    /// The search began from a schedule that was already good.
    pub is_warm: bool,
}

impl<'a> Trainer<'a> {
    pub fn new(
        problem: &'a Problem,
        working_time: &'a WorkingTime,
        backlog: &'a Backlog,
        index: usize,
        mut rng: Rng,
    ) -> Self {
        Self {
            problem,
            working_time,
            backlog,
            index,
            search_cost: problem.open.len() as f64 * PARAMS.insertion_cost
                + problem.offers().count() as f64 * PARAMS.pair_cost,
            timer: Timer::new(problem),
            inserter: Inserter::new(problem),
            sweeps: SweepSearch::new(problem, working_time, &mut rng),
            annealer: Annealer::new(problem),
            rebuilder: Rebuilder::new(problem),
            drafter: Drafter::new(problem, working_time, backlog),
            reranker: Reranker::new(problem, working_time, backlog),
            blocks: None,
            tabu: Tabu::new(problem),
            balancer: Balancer::new(problem),
            rng,
            foal: None,
            given: Vec::new(),
            found: BestPlans::default(),
            trained: Vec::new(),
        }
    }

    pub fn sweeps_are_accurate(&mut self, plan: &Plan, best: &Score) -> bool {
        self.sweeps.are_accurate(plan, best, &mut self.rng)
    }

    /// The best that the foal in training has reached.
    pub fn in_training(&self) -> Option<Member> {
        self.foal.is_some().then(|| self.found.best_member())
    }

    pub fn work(&mut self, round: &Round) {
        self.found.archive.clone_from(round.archive);
        self.found.fills_archive = round.fills_archive;
        self.given.resize(round.herd.groups.len(), 0.0);
        let (started, mut spent) = (Instant::now(), 0.0);
        while spent < round.seconds && !round.budget.is_interrupted() {
            let (group, counted) = match self.foal.take() {
                Some(foal) => (foal.group, self.train(foal, round)),
                None => {
                    let group = round.herd.neediest(self.index, &self.given);
                    (group, self.conceive(round, group, round.seconds_left - spent))
                }
            };
            let step =
                if round.budget.iterations.is_some() { counted } else { started.elapsed().as_secs_f64() - spent };
            spent += step;
            self.given[group] += step;
            if let Some(foal) = &mut self.foal {
                foal.spent += step;
            }
        }
    }

    /// A plan built from nothing for an aim.
    pub fn founder(&mut self, aim: &Aim, herd: &Herd) -> Member {
        let plan = founder::plan(
            self.problem,
            self.working_time,
            self.backlog,
            aim,
            &herd.best,
            &mut self.inserter,
            &mut self.rng,
        );
        Member { score: self.timer.score(&plan), plan: plan.into() }
    }

    /// Starts a new foal for a group, and returns the counted cost.
    fn conceive(&mut self, round: &Round, index: usize, seconds_left: f64) -> f64 {
        let (problem, herd, group) = (self.problem, round.herd, &round.herd.groups[index]);
        let Birth { aim, mut origin, plan } = self.birth(round, index, seconds_left);
        let mut cost = PARAMS.least_work + problem.open.len() as f64 * PARAMS.insertion_cost;
        if origin == Origin::Founder {
            cost += self.search_cost;
        }
        // Without a warm start, what there is to copy at first is only a dispatch rule's, and needs the full heat.
        // A large plant is ranked anew even then, since nothing else changes it much.
        let leads = match group.purpose {
            Purpose::Delivery | Purpose::Least(Objective::Makespan) => !round.is_warm || round.kind.is_large,
            Purpose::Least(Objective::Lateness) => round.kind.is_large,
            _ => false,
        };
        if leads && group.members.is_empty() {
            origin = Origin::Founder;
        }
        let sweep_weights = match herd.inherit(index, &mut self.rng) {
            Some(inherited) if origin != Origin::Founder => inherited,
            _ => SweepWeights::draw(!round.kind.is_large || group.size > 1, &mut self.rng),
        };
        let mut stages = recipe::stages(problem, &aim, &herd.best, origin, round.kind, &mut self.rng);
        stages.reverse();
        let usual = group.duties[self.index].training;
        let is_last = seconds_left < PARAMS.last_when_left * usual;
        let training = if is_last { PARAMS.last_share * seconds_left } else { usual };
        self.start_afresh(&aim, &plan);
        self.begin_stage(Foal { group: index, aim, sweep_weights, stages, training, spent: 0.0 }, round);
        cost
    }

    fn birth(&mut self, round: &Round, index: usize, seconds_left: f64) -> Birth {
        let (problem, herd, group) = (self.problem, round.herd, &round.herd.groups[index]);
        let aim = group.aim;
        if group.purpose == Purpose::FillFront {
            let from = self.rng.one_of(&self.found.archive.members);
            let aim = Aim::near(&from.score, problem, &herd.best, self.working_time.mean_duration, &mut self.rng);
            return Birth { aim, origin: Origin::Copied, plan: from.plan.clone() };
        }
        if self.should_copy(round, group, seconds_left)
            && let Some(leader) = self.found.archive.members.iter().min_by(|a, b| aim.compare(&a.score, &b.score))
        {
            return Birth { aim, origin: Origin::Copied, plan: leader.plan.clone() };
        }
        if group.members.len() < group.size {
            return Birth { aim, origin: Origin::Founder, plan: self.founder(&aim, herd).plan };
        }
        let mut plan = herd.breed(problem, index, &mut self.rng);
        if !group.blends {
            self.inserter.decode(&mut plan);
        }
        Birth { aim, origin: Origin::Crossed, plan: plan.into() }
    }

    /// Whether the group's next foal is a copy of the best plan for its aim.
    fn should_copy(&mut self, round: &Round, group: &Group, seconds_left: f64) -> bool {
        group.aim.minds(Objective::Changed, self.problem, &round.herd.best)
            || (round.is_warm && group.members.is_empty())
            || group.size == 1
            || seconds_left < PARAMS.copy_when_left * group.duties[self.index].training
            || (!group.blends && self.rng.chance(PARAMS.copy_chance))
    }

    /// Makes `plan` the foal's best, whatever it had reached.
    fn start_afresh(&mut self, aim: &Aim, plan: &Plan) {
        self.found.forget_best();
        self.found.consider(aim, self.timer.score(plan), plan);
    }

    /// Starts the foal's next stage from its best plan, or hands it in if there is none.
    fn begin_stage(&mut self, foal: Foal, round: &Round) {
        let Some(stage) = foal.stages.last() else {
            let trained = TrainedFoal { member: self.found.best_member(), sweep_weights: foal.sweep_weights };
            self.trained.push((foal.group, trained));
            return;
        };
        let (plan, aim) = (self.found.best.clone(), &foal.aim);
        match stage.method {
            Method::Balance => self.balancer.load(&plan, aim),
            Method::Draft => self.drafter.load(&plan, aim, &round.herd.best, &mut self.rng),
            Method::Rerank => self.reranker.load(&plan, &self.drafter.rule, aim),
            Method::Blocks => {
                let blocks = self.blocks.get_or_insert_with(|| BlockSearch::new(self.problem, self.working_time));
                blocks.load(&plan, foal.sweep_weights);
            }
            Method::Rebuild => self.rebuilder.load(&plan, aim, &mut self.found),
            Method::Sweep => self.sweeps.load(&plan, aim, &round.herd.best, foal.sweep_weights, &mut self.rng),
            Method::Anneal => self.annealer.load(&plan, aim),
            Method::Tabu => self.tabu.load(&plan),
        }
        self.foal = Some(Foal { spent: 0.0, ..foal });
    }

    /// Does a little of the current stage, and returns the counted cost.
    fn train(&mut self, mut foal: Foal, round: &Round) -> f64 {
        let Some(&stage) = foal.stages.last() else { return PARAMS.least_work };
        let done = foal.spent / (stage.share * foal.training).max(1e-9);
        let mut cost = 0.0;
        while cost < PARAMS.least_work {
            cost += self.step(&stage, &foal.aim, done);
        }
        if done < 1.0 {
            self.foal = Some(foal);
            return cost;
        }
        if stage.method == Method::Balance {
            let mut plan = self.balancer.best.clone();
            self.inserter.decode(&mut plan);
            // Its order is still poor, but it is what the next stage must work on.
            self.start_afresh(&foal.aim, &plan);
        }
        foal.stages.pop();
        self.begin_stage(foal, round);
        cost
    }

    /// One step of a stage, of which the share `done` has passed. Returns the counted cost.
    #[inline]
    fn step(&mut self, stage: &Stage, aim: &Aim, done: f64) -> f64 {
        let heat = stage.heat_at(done);
        let (found, rng) = (&mut self.found, &mut self.rng);
        let (mean_duration, operations) = (self.working_time.mean_duration, self.problem.open.len() as f64);
        // Balancing and sweeps weigh seconds, and the others the aim's value.
        let (in_seconds, in_value) = (heat * mean_duration, heat * aim.typical_change(mean_duration));
        match stage.method {
            Method::Balance => {
                self.balancer.run(PARAMS.balance_moves, aim, in_seconds, rng);
                PARAMS.balance_moves as f64 * PARAMS.pair_cost
            }
            Method::Draft => {
                self.drafter.step(aim, found, rng);
                self.search_cost
            }
            Method::Rerank => {
                let searched = self.reranker.step(aim, done, |age| stage.heat_at(age), found, rng);
                PARAMS.least_work / PARAMS.empty_reranks + searched as f64 / operations * self.search_cost
            }
            Method::Blocks => {
                let step_cost = PARAMS.visit_cost + operations * PARAMS.path_cost;
                let steps = (PARAMS.least_work / step_cost).ceil();
                if let Some(blocks) = &mut self.blocks {
                    blocks.run(steps as usize, aim, found, rng);
                }
                steps * step_cost
            }
            Method::Rebuild => {
                self.rebuilder.step(aim, in_value, mean_duration, found, rng);
                operations * PARAMS.insertion_cost
            }
            Method::Sweep => {
                self.sweeps.step(aim, in_seconds, found, rng);
                sweep_seconds(self.problem)
            }
            Method::Anneal => {
                PARAMS.visit_cost + self.annealer.step(aim, in_value, found, rng) as f64 * PARAMS.timing_cost
            }
            Method::Tabu => self.tabu.step(aim, found, rng) as f64 * PARAMS.timing_cost,
        }
    }
}
