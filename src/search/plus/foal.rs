//! A plan in training: what it aims at, what it has inherited, and the best that it has reached.

use std::ops::Range;
use std::sync::Arc;

use super::aim::Aim;
use crate::problem::Score;
use crate::search::archive::{Archive, Member};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

struct GeneParams {
    /// What founders draw from. Their foals may go a step beyond.
    scarce_time: Range<f64>,
    softness: Range<f64>,
    /// For a plant that leaves no time to select.
    usual_scarce_time: f64,
}

const PARAMS: GeneParams = GeneParams { scarce_time: 0.35..16.0, softness: 0.6..1.67, usual_scarce_time: 6.0 };

/// Two values whose best differs widely between plants. So founders try them all, foals inherit with a little change,
/// and selection finds out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Genes {
    /// The weight of the time that a pair takes, at the lower bound's prices. It should be high where many pairs differ
    /// a little in speed, and low where waiting costs more than a slow pair does.
    pub scarce_time: f64,
    /// A factor on the softness of paths. Few long orders need more than many short ones.
    pub softness: f64,
}

impl Genes {
    pub const USUAL: Self = Self { scarce_time: PARAMS.usual_scarce_time, softness: 1.0 };

    pub fn draw(rng: &mut Rng) -> Self {
        Self { scarce_time: rng.log_uniform(PARAMS.scarce_time), softness: rng.log_uniform(PARAMS.softness) }
    }

    pub fn handed_down(self, rng: &mut Rng) -> Self {
        let mut vary = |value: f64, Range { start, end }: Range<f64>| {
            let step = (end / start).powf(0.2);
            (value * rng.log_uniform(1.0 / step..step)).clamp(start / step, end * step)
        };
        Self { scarce_time: vary(self.scarce_time, PARAMS.scarce_time), softness: vary(self.softness, PARAMS.softness) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// Made by a dispatch rule.
    Raw,
    Blended,
    /// A good plan, to be improved without losing its shape.
    Copied,
}

pub(super) struct Foal {
    pub aim: Aim,
    pub genes: Genes,
    /// The share of the way from the first temperature to the last that it skips, so as to keep the shape of its plan.
    pub maturity: f64,
    pub rng: Rng,
    /// Its trainer's, unless only the aim matters.
    pub archive: Option<Archive>,
    pub best: Plan,
    pub best_score: Score,
    best_value: f64,
}

impl Foal {
    pub fn new(aim: Aim, Member { score, plan }: &Member, rng: Rng) -> Self {
        let (best, best_score, best_value) = (Plan::clone(plan), *score, aim.value(score));
        Self { aim, genes: Genes::USUAL, maturity: 0.0, rng, archive: None, best, best_score, best_value }
    }

    #[inline]
    pub fn consider(&mut self, score: Score, plan: &Plan) {
        let value = self.aim.value(&score);
        if value < self.best_value {
            (self.best_value, self.best_score) = (value, score);
            self.best.copy_from(plan);
        }
        if let Some(archive) = &mut self.archive {
            archive.offer(score, plan);
        }
    }

    /// How far it has come from the first temperature to the last, once the share `done` of a method's time has passed.
    pub fn cooled(&self, done: f64) -> f64 {
        self.maturity + (1.0 - self.maturity) * done.min(1.0)
    }

    pub fn best_member(&self) -> Member {
        Member { score: self.best_score, plan: Arc::new(self.best.clone()) }
    }
}
