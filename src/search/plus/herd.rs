//! The groups, and how the trainers' time is shared out among them.

use super::aim::Aim;
use super::aim::Purpose::{self, Balanced, Delivery, FewestLate, FillFront, Least};
use super::group::{Duty, Group};
use super::method::brood;
use super::setting::Setting;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Problem, Score};
use crate::search::{Goal, Settings};

/// Groups, each with its weight when the effort is shared out. Those that have one foal each take their turns in the
/// order listed, so the later ones build on the first.
type Posts = &'static [(Purpose, f64)];

struct HerdParams {
    /// The groups that come first when replanning.
    replanning: Posts,
    /// The main groups. On a large plant with due dates, each half is one of two threads' work.
    large_with_due_dates: Posts,
    with_due_dates: Posts,
    without_due_dates: Posts,
    /// The groups that come last.
    workloads: Posts,
    /// A foal that fills the front gets this many seconds for each operation, or less if it has too few fellows.
    filling: f64,
    least_filling_foals: f64,
}

const PARAMS: HerdParams = HerdParams {
    replanning: &[(Least(Changed), 2.0), (Balanced, 4.0)],
    large_with_due_dates: &[
        (Least(Lateness), 6.0),
        (Balanced, 3.3),
        (FillFront, 0.7),
        (Least(Makespan), 6.0),
        (Delivery, 3.2),
    ],
    with_due_dates: &[
        (Delivery, 9.0),
        (Least(Makespan), 3.0),
        (Least(Lateness), 1.0),
        (Balanced, 1.5),
        (FillFront, 1.5),
    ],
    without_due_dates: &[(Least(Makespan), 3.5), (Balanced, 0.7), (FillFront, 5.0)],
    workloads: &[(Least(MaxWorkload), 0.5), (Least(TotalWorkload), 0.3)],
    filling: 0.8e-5,
    least_filling_foals: 8.0,
};

/// In seconds. It keeps groups that are equally due in their order, whatever the rounding.
const TIE_BREAK: f64 = 1e-9;

pub(super) struct Herd {
    pub groups: Vec<Group>,
    /// The best value of each objective so far.
    pub best: Score,
}

/// What the search has to spend.
#[derive(Clone, Copy)]
pub(super) struct TrainingTime {
    pub trainers: usize,
    /// For each trainer.
    pub seconds: f64,
}

fn posts(Setting { problem, is_large, .. }: &Setting, settings: &Settings) -> Vec<(Purpose, f64)> {
    let only = match settings.goal {
        Goal::Front if !settings.delivery_only => {
            let first = if problem.published.is_some() { PARAMS.replanning } else { &[] };
            let main = match (problem.has_due_dates, is_large) {
                (true, true) => PARAMS.large_with_due_dates,
                (true, false) => PARAMS.with_due_dates,
                (false, _) => PARAMS.without_due_dates,
            };
            return [first, main, PARAMS.workloads].concat();
        }
        Goal::Front if problem.has_due_dates => Delivery,
        Goal::Front | Goal::Makespan => Least(Makespan),
        Goal::Lateness => Least(Lateness),
        Goal::LateOrders => FewestLate,
    };
    vec![(only, 1.0)]
}

/// By post, then by trainer, the share of the trainer's effort.
///
/// On a large plant one long foal gets further than two short ones. So the posts are laid end to end and cut into one
/// stretch for each trainer. Else every trainer serves every post.
fn shares(posts: &[(Purpose, f64)], is_large: bool, trainers: usize) -> Vec<Vec<f64>> {
    let total_weight: f64 = posts.iter().map(|(_, weight)| weight).sum();
    let (mut shares, mut from) = (Vec::new(), 0.0);
    for (_, weight) in posts {
        let share = weight / total_weight;
        let to = from + share * trainers as f64;
        let overlap = |trainer: usize| to.min(trainer as f64 + 1.0) - f64::max(from, trainer as f64);
        let of_trainer = |trainer| if is_large { overlap(trainer) } else { share };
        // Rounding must not leave a trainer a sliver of a post.
        shares.push((0..trainers).map(of_trainer).map(|share| if share > 1e-6 { share } else { 0.0 }).collect());
        from = to;
    }
    shares
}

impl Herd {
    pub fn new(setting: &Setting, settings: &Settings, population: usize, time: TrainingTime, best: Score) -> Self {
        let (posts, operations) = (posts(setting, settings), setting.problem.open.len() as f64);
        let most_members = population.div_ceil(posts.len()).max(2);
        let mut groups = Vec::new();
        for (&(purpose, _), shares) in posts.iter().zip(shares(&posts, setting.is_large, time.trainers)) {
            let (aim, whole_share) = (Aim::of(purpose, setting.problem, &best), shares.iter().sum::<f64>());
            let brood = brood(whole_share * time.seconds, setting, &aim);
            let (mut duties, mut raised) = (Vec::new(), 0.0);
            for share in shares {
                let (seconds, own_foals) = (share * time.seconds, (brood.foals * share / whole_share).max(1.0).round());
                let training = match purpose {
                    FillFront => (seconds / PARAMS.least_filling_foals).min(PARAMS.filling * operations),
                    _ => seconds / own_foals,
                };
                duties.push(Duty { share, training });
                raised += if share > 0.0 { own_foals } else { 0.0 };
            }
            let size = ((brood.members * f64::sqrt(raised)) as usize).clamp(1, most_members);
            groups.push(Group { purpose, aim, members: Vec::new(), size, duties, first_distance: None });
        }
        Self { groups, best }
    }

    /// Weighs the objectives anew as their best values fall.
    pub fn refocus(&mut self, problem: &Problem, best: Score) {
        self.best = best;
        for group in &mut self.groups {
            group.aim = Aim::of(group.purpose, problem, &best);
        }
    }

    /// The group furthest behind its share of a trainer's effort, given what each has had.
    pub fn neediest(&self, trainer: usize, given: &[f64]) -> usize {
        let due = |index: usize| match self.groups[index].duties[trainer] {
            Duty { share: 0.0, .. } => f64::MAX,
            Duty { share, training } => (given[index] + training / 2.0) / share + index as f64 * TIE_BREAK,
        };
        (0..self.groups.len()).min_by(|&a, &b| due(a).total_cmp(&due(b))).unwrap_or(0)
    }
}
