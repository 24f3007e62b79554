//! One thread's worth of work: it raises one foal after another, and can stop and resume anywhere.

use std::time::Instant;

use super::aim::{Aim, Purpose};
use super::foal::{Foal, Genes, Origin};
use super::founder;
use super::group::{Group, TrainedFoal};
use super::herd::Herd;
use super::method::{REACH_PINS, Recipe, Search, recipe};
use super::setting::Setting;
use crate::problem::Objective::{Changed, Lateness, Makespan};
use crate::search::archive::{Archive, Member};
use crate::search::budget::Budget;
use crate::search::insertion::Inserter;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

struct TrainerParams {
    /// The least [`Foal::maturity`] of a copy, and how much more it or a blend may draw.
    copy_maturity: f64,
    more_maturity: f64,
    /// With less than this many trainings left, a foal is the last: a copy of the best plan, which gets all of the time.
    last_when_left: f64,
}

const PARAMS: TrainerParams = TrainerParams { copy_maturity: 0.15, more_maturity: 0.4, last_when_left: 1.4 };

/// The least counted work between two looks at the clock, in seconds.
const LEAST_WORK: f64 = 5e-5;
/// A foal is to have cooled down when this share of the time that is left has passed.
const IN_GOOD_TIME: f64 = 0.99;

struct Training<'a> {
    group: usize,
    foal: Foal,
    /// The current stage and those to come.
    stages: Recipe,
    search: Box<dyn Search + 'a>,
    /// The share of the training at which that began.
    began: f64,
    /// What all stages have, and have had.
    seconds: f64,
    spent: f64,
}

pub(super) struct Trainer<'a> {
    setting: &'a Setting<'a>,
    /// Among the trainers.
    index: usize,
    rng: Rng,
    inserter: Inserter<'a>,
    training: Option<Training<'a>>,
    /// By group, the effort spent on it.
    given: Vec<f64>,
    /// The herd's archive at the start of the iteration, and what this trainer has added since.
    pub archive: Archive,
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
}

impl<'a> Trainer<'a> {
    pub fn new(setting: &'a Setting<'a>, index: usize, rng: Rng) -> Self {
        let (inserter, archive) = (Inserter::new(setting.problem), Archive::default());
        Self { setting, index, rng, inserter, training: None, given: Vec::new(), archive, trained: Vec::new() }
    }

    /// The best that the foal in training has reached.
    pub fn in_training(&self) -> Option<Member> {
        self.training.as_ref().map(|training| training.foal.best_member())
    }

    pub fn work(&mut self, round: &Round) {
        self.archive.clone_from(round.archive);
        self.given.resize(round.herd.groups.len(), 0.0);
        let (started, mut spent) = (Instant::now(), 0.0);
        while spent < round.seconds && !round.budget.is_interrupted() {
            let left = round.seconds_left - spent;
            let mut training = self.training.take().unwrap_or_else(|| self.conceive(round, left));
            training.seconds = training.seconds.min(training.spent + IN_GOOD_TIME * left).max(LEAST_WORK);
            let done =
                (training.spent / training.seconds - training.began) / (training.stages[0].until - training.began);
            let counted = self.train(&mut training, done, round);

            let step =
                if round.budget.iterations.is_some() { counted } else { started.elapsed().as_secs_f64() - spent };
            spent += step;
            training.spent += step;
            self.given[training.group] += step;
            self.training = if done < 1.0 { Some(training) } else { self.next_stage(training) };
        }
    }

    /// Returns the counted cost.
    fn train(&mut self, Training { foal, search, spent, .. }: &mut Training, done: f64, round: &Round) -> f64 {
        // A birth costs about as much as timing the plan twenty times.
        let births = usize::from(*spent == 0.0);
        let mut cost = Timer::cost_of(self.setting.problem, births * 20 * foal.best.order.len());
        foal.archive = round.fills_archive.then(|| std::mem::take(&mut self.archive));
        loop {
            cost += search.step(done, foal);
            if cost >= LEAST_WORK {
                break;
            }
        }
        if let Some(archive) = foal.archive.take() {
            self.archive = archive;
        }
        cost
    }

    /// Hands the foal in if there is none.
    fn next_stage(&mut self, mut training: Training<'a>) -> Option<Training<'a>> {
        let (foal, [ended, next, ..]) = (&mut training.foal, training.stages) else {
            let foal = TrainedFoal { member: training.foal.best_member(), genes: training.foal.genes };
            self.trained.push((training.group, foal));
            return None;
        };
        foal.maturity = foal.maturity.max(next.maturity);
        let search = next.method.begin(self.setting, foal);
        Some(Training { search, began: ended.until, stages: &training.stages[1..], ..training })
    }

    /// A plan built from nothing for an aim.
    pub fn founder(&mut self, aim: &Aim) -> Member {
        let plan = founder::plan(self.setting, aim, &mut self.inserter, &mut self.rng);
        Member::of(self.setting.problem, plan)
    }

    /// A new foal, for the group that is most in need of one.
    fn conceive(&mut self, round: &Round, seconds_left: f64) -> Training<'a> {
        let (setting, index) = (self.setting, round.herd.neediest(self.index, &self.given));
        let group = &round.herd.groups[index];
        let usual = group.duties[self.index].training;
        let is_last = seconds_left < PARAMS.last_when_left * usual;
        let (aim, origin, start) = self.birth(round, group, is_last);

        let rng = &mut self.rng;
        let mut foal = Foal::new(aim, &start, rng.fork());
        foal.genes = match group.hand_down(rng) {
            Some(inherited) if origin != Origin::Raw => inherited,
            _ if group.size == 1 => Genes::USUAL,
            _ => Genes::draw(rng),
        };
        foal.maturity = match origin {
            Origin::Raw => 0.0,
            Origin::Blended => PARAMS.more_maturity * rng.unit(),
            Origin::Copied => PARAMS.copy_maturity + PARAMS.more_maturity * rng.unit(),
        };
        let seconds = if is_last { seconds_left } else { usual };
        let has_a_schedule = round.herd.best.violation == 0;
        let stages = if has_a_schedule { recipe(setting, &aim, origin, seconds) } else { REACH_PINS };
        foal.maturity = foal.maturity.max(stages[0].maturity);
        let search = stages[0].method.begin(setting, &mut foal);
        Training { group: index, foal, stages, search, began: 0.0, seconds, spent: 0.0 }
    }

    fn birth(&mut self, round: &Round, group: &Group, is_last: bool) -> (Aim, Origin, Member) {
        let (Setting { problem, working_time, .. }, aim) = (self.setting, group.aim);
        if group.purpose == Purpose::FillFront {
            let from = self.rng.one_of(&self.archive.members);
            let aim = Aim::near(&from.score, problem, &round.herd.best, working_time.mean_duration, &mut self.rng);
            return (aim, Origin::Copied, from.clone());
        }
        let is_first = group.members.is_empty();
        if (is_last || group.size == 1 || aim.minds(Changed) || (self.setting.is_warm && is_first))
            && let Some(leader) = self.archive.members.iter().min_by(|a, b| aim.compare(&a.score, &b.score))
        {
            let origin = if is_first && self.leads(round, group) { Origin::Raw } else { Origin::Copied };
            return (aim, origin, leader.clone());
        }
        if group.members.len() < group.size {
            return (aim, Origin::Raw, self.founder(&aim));
        }
        let mut plan = group.breed(problem, &mut self.rng);
        if !self.setting.paths_are_accurate {
            self.inserter.decode(&mut plan);
        }
        (aim, Origin::Blended, Member::of(problem, plan))
    }

    /// Whether the group's first foal has only a dispatch rule's plan to copy, as no other group has gone before. A
    /// large plant is ranked anew even after a warm start, since nothing else changes it much.
    fn leads(&self, round: &Round, group: &Group) -> bool {
        match group.purpose {
            Purpose::Least(Lateness) if round.fills_archive => self.setting.is_large,
            Purpose::Least(Makespan | Lateness) | Purpose::Delivery | Purpose::FewestLate => {
                self.setting.is_large || !self.setting.is_warm
            }
            _ => false,
        }
    }
}
