//! Puts a tidy schedule in the place of one of a front, so that the front stays one and keeps its best values.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{BY_EXPECTATION, Outcome};
use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use crate::schedule::pick::{Pick, ideal};
use crate::search::tidy::{Limits, tidy};
use crate::search::{Effort, Goal, Settings, Stop};

struct TidyingParams {
    /// It gets this share of a search's time,
    share_of_search: f64,
    /// but no more than this for each operation, or in all.
    operation_seconds: f64,
    most_seconds: f64,
    /// If no objective may get worse, there is little to gain and it gets this share of that.
    without_allowance: f64,
}

const PARAMS: TidyingParams =
    TidyingParams { share_of_search: 0.1, operation_seconds: 0.001, most_seconds: 3.0, without_allowance: 0.2 };

/// The tidying that goes with a search.
#[derive(Clone, Debug)]
pub(crate) struct Tidying {
    effort: Effort,
    /// By how much each objective may get worse, as a share of it.
    allowance: f64,
    /// An earlier front. A schedule that is as good as one of these in everything must stay so, and on the front.
    to_match: Vec<Score>,
    seed: u64,
}

impl Tidying {
    /// A search that is stopped early is still tidied, as that takes little time.
    pub fn new(problem: &Problem, settings: &Settings) -> Self {
        let allowance = if settings.goal == Goal::Front { problem.leeway.tidying } else { 0.0 };
        let most = PARAMS.most_seconds.min(PARAMS.operation_seconds * problem.open.len() as f64);
        let seconds = most.min(PARAMS.share_of_search * settings.limits().seconds());
        let effort = Effort::new(seconds, settings, &Stop::new());
        let share = if allowance > 0.0 { 1.0 } else { PARAMS.without_allowance };
        Self { effort: effort.part(share), allowance, to_match: Vec::new(), seed: settings.seed }
    }

    /// The settings of the search, which leave it its time.
    pub fn leaving_time(&self, settings: &Settings) -> Settings {
        let own = Duration::from_secs_f64(self.effort.seconds);
        Settings { time: settings.limits().time.map(|time| time.saturating_sub(own)), ..settings.clone() }
    }

    pub fn still_matching(&self, earlier_front: Vec<Score>) -> Self {
        Self { to_match: earlier_front, ..self.clone() }
    }

    fn part(&self, share: f64) -> Self {
        Self { effort: self.effort.part(share), ..self.clone() }
    }
}

impl Outcome {
    /// Tidies one schedule, unless that has been done, and returns its new index.
    pub fn tidy(&mut self, index: usize, tidying: &Tidying) -> usize {
        let (problem, old, started) = (self.problem.clone(), self.front[index].clone(), Instant::now());
        if old.before_tidying.is_some() {
            return index;
        }
        let limits = self.limits_for(index, tidying);
        let tidied = tidy(&problem, &old, &limits, &tidying.effort, tidying.seed);
        let tidied = tidied.filter(|new| new.moved(&problem) <= old.moved(&problem) && !self.ousts_a_pick(new, index));
        let mut new = tidied.unwrap_or_else(|| Schedule::clone(&old));
        new.before_tidying = Some(old.expected(&problem));

        self.front.remove(index);
        self.front.retain(|other| other.score.trades_with(&new.score) || !other.score.trades_with(&old.score));
        let index = self.front.partition_point(|other| other.score < new.score);
        self.front.insert(index, Arc::new(new));
        self.seconds += started.elapsed().as_secs_f64();
        index
    }

    /// Where times vary, one that is better on paper must not push out another that can be expected to do better.
    fn ousts_a_pick(&self, new: &Schedule, index: usize) -> bool {
        let is_ousted = |pick: usize| pick != index && new.score.covers(&self.front[pick].score);
        self.problem.has_spread() && BY_EXPECTATION.into_iter().any(|pick| is_ousted(self.choose(pick)))
    }

    /// Tidies what each quick pick chooses. The usual one has half of the effort.
    pub fn tidy_picks(&mut self, tidying: &Tidying) {
        let picks = Pick::all(&self.problem.objectives());
        self.tidy(self.usual_pick(), &tidying.part(0.5));
        // One that has been tidied may leave a pick to another.
        while let Some(index) = self.untidy_pick(&picks) {
            self.tidy(index, &tidying.part(0.5 / (picks.len() - 1) as f64));
        }
    }

    fn untidy_pick(&self, picks: &[Pick]) -> Option<usize> {
        let mut picked = picks.iter().map(|&pick| self.choose(pick));
        picked.find(|&index| self.front[index].before_tidying.is_none())
    }

    /// A schedule that holds a best value must keep it, or leave it with one that it does not push off the front. Nor
    /// does it push off one that has been tidied, one that matches an earlier schedule, or any repair.
    fn limits_for(&self, index: usize, tidying: &Tidying) -> Limits {
        let own = self.front[index].score;
        let others = || self.front.iter().enumerate().filter(move |(other, _)| *other != index).map(|(_, other)| other);
        let is_a_match = |other: &Schedule| tidying.to_match.iter().any(|earlier| other.score.covers(earlier));
        let stays =
            |other: &&Arc<Schedule>| other.before_tidying.is_some() || is_a_match(other) || self.repairs.is_some();
        let mut limits = Limits { caps: own, rivals: others().filter(stays).map(|other| other.score).collect() };
        for objective in Objective::ALL {
            let holder = others().map(|other| other.score).min_by_key(|score| score[objective]);
            if let Some(holder) = holder.filter(|holder| holder[objective] < own[objective]) {
                limits.caps[objective] += (tidying.allowance * own[objective] as f64) as i64;
                limits.rivals.push(holder);
            }
        }
        let matched = tidying.to_match.iter().filter(|earlier| own.covers(earlier));
        limits.caps = ideal(matched.chain([&limits.caps]));
        limits.rivals.retain(|rival| !rival.covers(&own));
        limits
    }
}
