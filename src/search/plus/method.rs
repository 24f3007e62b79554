//! The five methods of training, and which of them a foal gets.

use super::aim::Aim;
use super::anneal::Annealer;
use super::blocks::BlockSearch;
use super::foal::{Foal, Origin};
use super::paths;
use super::ranks::RankSearch;
use super::setting::Setting;
use super::turns::TurnSearch;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload};
use crate::problem::{Approximation, Problem};
use Method::{Anneal, Blocks, Paths, Ranks, Turns};
use Origin::{Blended, Copied, Raw};

/// A method at work, from the plan that was the foal's best when it began.
pub(super) trait Search: Send {
    /// Does a little work, once the share `done` of its time has passed, and shows the foal what it finds. Returns
    /// the seconds that this takes on an ordinary core: counting them in place of the clock makes a run repeatable.
    fn step(&mut self, done: f64, foal: &mut Foal) -> f64;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Paths,
    Blocks,
    Ranks,
    Turns,
    Anneal,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    pub method: Method,
    /// The share of the training at which it ends.
    pub until: f64,
    /// The least [`Foal::maturity`] that it works with.
    pub maturity: f64,
}

pub(super) type Recipe = &'static [Stage];

const fn stage(method: Method, until: f64, maturity: f64) -> Stage {
    Stage { method, until, maturity }
}

/// Blocks are too slow for more operations than this.
const MOST_ON_BLOCKS: usize = 2_500;

impl Method {
    pub fn begin<'a>(self, setting: &'a Setting<'a>, foal: &mut Foal) -> Box<dyn Search + 'a> {
        let has_paths = Approximation::Paths.is_usable(setting.problem);
        match self {
            Paths | Anneal if !has_paths && !foal.aim.minds(Changed) => Box::new(TurnSearch::new(setting, foal)),
            Paths if !has_paths => Box::new(Annealer::new(setting, foal)),
            Turns => Box::new(TurnSearch::new(setting, foal)),
            Paths => paths::begin(setting, foal),
            Blocks => Box::new(BlockSearch::new(setting, foal)),
            Ranks => Box::new(RankSearch::new(setting, foal)),
            Anneal => Box::new(Annealer::new(setting, foal)),
        }
    }

    /// The one that does most for an aim.
    fn main(Setting { problem, paths_are_accurate, is_large, .. }: &Setting, aim: &Aim) -> Self {
        let only_finish = !aim.minds(Lateness) && !aim.minds(MaxWorkload) && aim.minds(Makespan);
        if aim.minds(Changed) {
            Anneal
        } else if !Approximation::Paths.is_usable(problem) && !ranks_serve_best(problem, *is_large, aim) {
            Turns
        } else if !paths_are_accurate && (aim.minds(Makespan) || aim.minds(Lateness)) {
            Ranks
        } else if only_finish && Approximation::Blocks.is_usable(problem) && problem.open.len() <= MOST_ON_BLOCKS {
            Blocks
        } else {
            Paths
        }
    }
}

/// Where paths cannot be used. Ranks see the nights and get through a large plant, but make up loads only roughly.
fn ranks_serve_best(problem: &Problem, is_large: bool, aim: &Aim) -> bool {
    (aim.minds(Makespan) || aim.minds(Lateness)) && problem.load_classes.is_empty() && (is_large || problem.has_hours())
}

/// How a group spends its time.
pub(super) struct Brood {
    pub foals: f64,
    /// It keeps this times the root of their number as members.
    pub members: f64,
}

/// For so many seconds. Foals grow in number and in length together, so that neither runs short as the effort grows.
pub(super) fn brood(seconds: f64, setting: &Setting, aim: &Aim) -> Brood {
    // Across nights, rankings end in valleys far apart, so a small plant gains most from blending many. A warm start is
    // to be improved, not replaced.
    let method = Method::main(setting, aim);
    let blends_many = method == Ranks && !setting.is_large && !setting.is_warm;
    let pace = match method {
        Blocks => 5e-5,
        Paths if aim.minds(Lateness) => 2e-3,
        Paths => 1e-3,
        Turns if aim.minds(Lateness) => 3e-3,
        Turns => 8e-4,
        Ranks if blends_many => 7e-4,
        Ranks | Anneal => 5e-3,
    };
    let for_crews = if setting.problem.is_plain { 1.0 } else { 2.0 };
    let foals = seconds.sqrt() / (for_crews * pace * setting.problem.open.len() as f64);
    Brood { foals, members: if blends_many { 1.5 } else { 0.75 } }
}

/// For a plan that misses a pinned start, when no other is known.
pub(super) const REACH_PINS: Recipe = &[stage(Paths, 0.6, 0.0), stage(Anneal, 1.0, 0.0)];

/// For so many `seconds`.
pub(super) fn recipe(setting: &Setting, aim: &Aim, origin: Origin, seconds: f64) -> Recipe {
    const RANKS: Recipe = &[stage(Ranks, 1.0, 0.0)];
    const RANKS_POLISHED: Recipe = &[stage(Ranks, 0.8, 0.0), stage(Anneal, 1.0, 0.3)];
    const COOL_RANKS: Recipe = &[stage(Ranks, 0.9, 0.65), stage(Anneal, 1.0, 0.0)];
    const ANNEAL: Recipe = &[stage(Anneal, 1.0, 0.0)];
    const ALL_IN_TURN: Recipe = &[stage(Ranks, 0.5, 0.0), stage(Paths, 0.8, 0.0), stage(Anneal, 1.0, 0.3)];
    const PATHS_POLISHED: Recipe = &[stage(Paths, 0.5, 0.0), stage(Anneal, 1.0, 0.3)];
    const PATHS_FROM_RANKS: Recipe = &[stage(Ranks, 0.1, 0.0), stage(Paths, 1.0, 0.0)];
    const COOL_PATHS_FROM_RANKS: Recipe = &[stage(Ranks, 0.35, 0.0), stage(Paths, 1.0, 0.5)];
    const PATHS: Recipe = &[stage(Paths, 1.0, 0.0)];
    const TURNS: Recipe = &[stage(Turns, 1.0, 0.0)];
    const TURNS_FROM_RANKS: Recipe = &[stage(Ranks, 0.07, 0.0), stage(Turns, 1.0, 0.0)];
    const COOL_TURNS_FROM_RANKS: Recipe = &[stage(Ranks, 0.5, 0.0), stage(Turns, 1.0, 0.5)];
    const BLOCKS: Recipe = &[stage(Blocks, 1.0, 0.0)];

    let problem = setting.problem;
    // A night that paths do not see costs an order far more than it does the finish.
    let misses_nights = aim.minds(Lateness) && !Approximation::Paths.is_exact(problem);
    let has_choices = problem.offers().count() > 2 * problem.open.len();
    match (Method::main(setting, aim), origin) {
        (Ranks, Raw) if setting.is_large => RANKS,
        (Ranks, Raw) => RANKS_POLISHED,
        (Ranks, Blended) => COOL_RANKS,
        (Ranks, Copied) if setting.is_large && !aim.fills_front() => COOL_RANKS,
        (Ranks, Copied) | (Anneal, _) => ANNEAL,
        (Turns, Raw) if setting.is_large && (problem.has_hours() || !problem.is_plain) => COOL_TURNS_FROM_RANKS,
        (Turns, Raw) => TURNS_FROM_RANKS,
        (Turns, Blended | Copied) => TURNS,
        (Paths, Raw) if misses_nights => ALL_IN_TURN,
        (Paths, Blended | Copied) if misses_nights => PATHS_POLISHED,
        (Paths, Raw) if aim.minds(Lateness) => PATHS_FROM_RANKS,
        // There is no time to sort the pairs out from the full heat.
        (Paths, Raw) if setting.is_large && has_choices && brood(seconds, setting, aim).foals < 0.8 => {
            COOL_PATHS_FROM_RANKS
        }
        (Paths, _) | (Blocks, Raw) => PATHS,
        (Blocks, Blended | Copied) => BLOCKS,
    }
}
