//! The groups, their stallions, and Eq. 15.

use std::ops::Range;

use super::aim::Aim;
use super::aim::Purpose::{self, Balanced, Delivery, FillFront, Least};
use super::breeding::{blend, cross};
use super::group::{Duty, Group};
use super::kind::PlantKind;
use super::sweep::SweepWeights;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Problem, Score};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::{Goal, Settings};

/// A group to set up, and its weight when the effort is shared out.
#[derive(Clone, Copy)]
struct Post {
    purpose: Purpose,
    weight: f64,
}

/// Groups that have one foal each take their turns in the order listed, so the later ones build on the first.
struct HerdParams {
    /// The groups that come first when replanning.
    replanning: &'static [Post],
    /// The main groups of a large plant with due dates. Each half, with the workloads, is one of two threads' work.
    large_with_due_dates: &'static [Post],
    /// Those of other plants. Under the shop rules a soon finish needs more of the effort.
    with_due_dates_and_crews: &'static [Post],
    with_due_dates: &'static [Post],
    without_due_dates: &'static [Post],
    /// The groups that come last.
    workloads: &'static [Post],
    /// The effort, in sweeps, at which a group has just one foal: where sweeps are accurate and nothing is due,
    sweeps_to_settle: f64,
    /// where they are accurate and orders are due,
    sweeps_to_settle_lateness: f64,
    /// where the methods that time whole plans must do the work, or the orders of a large plant are ranked,
    sweeps_to_settle_exactly: f64,
    /// and where they must do it under the shop rules, which makes each move much slower.
    sweeps_to_settle_with_crews: f64,
    /// The same for a group that searches on blocks, whose foals are short and many.
    sweeps_to_settle_on_blocks: f64,
    /// Each of those gets at least this many sweeps for each operation.
    least_sweeps_on_blocks: f64,
    /// Such a group keeps this times the root of the number of its foals.
    members_on_blocks: f64,
    /// How far a blend lies on the way to its second parent.
    blend_share: Range<f64>,
    /// Any other group keeps one member for this many foals that it will raise,
    foals_per_member: f64,
    /// and may keep this many however small the population.
    least_room: usize,
    /// The group that fills the front raises at least this many foals, each for at most this many sweeps.
    least_filling_foals: f64,
    most_filling_sweeps: f64,
    /// The share of its orders that a foal takes from its own stallion,
    from_own_stallion: f64,
    /// from the stallion of another group with the same purpose,
    from_like_stallion: f64,
    /// or from one with another purpose, who has less to teach.
    from_unlike_stallion: f64,
}

const PARAMS: HerdParams = HerdParams {
    replanning: &[Post { purpose: Least(Changed), weight: 2.0 }, Post { purpose: Balanced, weight: 4.0 }],
    large_with_due_dates: &[
        Post { purpose: Least(Lateness), weight: 6.0 },
        Post { purpose: Balanced, weight: 3.3 },
        Post { purpose: FillFront, weight: 0.7 },
        Post { purpose: Least(Makespan), weight: 6.0 },
        Post { purpose: Delivery, weight: 3.2 },
    ],
    with_due_dates_and_crews: &[
        Post { purpose: Delivery, weight: 8.0 },
        Post { purpose: Least(Makespan), weight: 4.0 },
        Post { purpose: Least(Lateness), weight: 1.0 },
        Post { purpose: Balanced, weight: 1.5 },
        Post { purpose: FillFront, weight: 1.5 },
    ],
    with_due_dates: &[
        Post { purpose: Delivery, weight: 10.0 },
        Post { purpose: Least(Makespan), weight: 2.0 },
        Post { purpose: Least(Lateness), weight: 1.0 },
        Post { purpose: Balanced, weight: 1.5 },
        Post { purpose: FillFront, weight: 1.5 },
    ],
    without_due_dates: &[
        Post { purpose: Least(Makespan), weight: 3.5 },
        Post { purpose: Balanced, weight: 0.7 },
        Post { purpose: FillFront, weight: 5.0 },
    ],
    workloads: &[
        Post { purpose: Least(MaxWorkload), weight: 0.5 },
        Post { purpose: Least(TotalWorkload), weight: 0.3 },
    ],
    sweeps_to_settle: 200.0,
    sweeps_to_settle_lateness: 2_000.0,
    sweeps_to_settle_exactly: 20_000.0,
    sweeps_to_settle_with_crews: 200_000.0,
    sweeps_to_settle_on_blocks: 3.0,
    least_sweeps_on_blocks: 0.4,
    members_on_blocks: 0.75,
    blend_share: 0.3..0.5,
    foals_per_member: 4.0,
    least_room: 2,
    least_filling_foals: 8.0,
    most_filling_sweeps: 60.0,
    from_own_stallion: 0.4,
    from_like_stallion: 0.2,
    from_unlike_stallion: 0.05,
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

fn posts(problem: &Problem, kind: PlantKind, settings: &Settings) -> Vec<Post> {
    if settings.goal == Goal::Makespan || (settings.delivery_only && !problem.has_due_dates) {
        // A cross takes the stallion of a second group, which a blend has no need of.
        return vec![Post { purpose: Least(Makespan), weight: 1.0 }; if kind.has_blocks { 1 } else { 2 }];
    }
    if settings.delivery_only {
        return vec![Post { purpose: Delivery, weight: 1.0 }];
    }
    let first = if problem.published.is_some() { PARAMS.replanning } else { &[] };
    let main = if !problem.has_due_dates {
        PARAMS.without_due_dates
    } else if kind.is_large {
        PARAMS.large_with_due_dates
    } else if problem.is_plain {
        PARAMS.with_due_dates
    } else {
        PARAMS.with_due_dates_and_crews
    };
    [first, main, PARAMS.workloads].concat()
}

/// By post, then by trainer, the share of the trainer's effort.
///
/// On a large plant one long foal gets further than two short ones. So the posts are laid end to end and cut into one
/// stretch for each trainer. Else every trainer serves every post.
fn shares(posts: &[Post], kind: PlantKind, trainers: usize) -> Vec<Vec<f64>> {
    let total_weight: f64 = posts.iter().map(|post| post.weight).sum();
    let (mut shares, mut from) = (Vec::new(), 0.0);
    for post in posts {
        let share = post.weight / total_weight;
        let to = from + share * trainers as f64;
        let overlap = |trainer: usize| to.min(trainer as f64 + 1.0) - f64::max(from, trainer as f64);
        let of_trainer = |trainer| if kind.is_large { overlap(trainer) } else { share };
        // Rounding must not leave a trainer a sliver of a post.
        shares.push((0..trainers).map(of_trainer).map(|share| if share > 1e-6 { share } else { 0.0 }).collect());
        from = to;
    }
    shares
}

/// How many foals a group raises in so many sweeps' time. They grow in number and in length together, so that neither
/// runs short as the effort grows.
fn foals(problem: &Problem, kind: PlantKind, blends: bool, sweeps: f64) -> f64 {
    if blends {
        let most = sweeps / (PARAMS.least_sweeps_on_blocks * problem.open.len() as f64);
        return (sweeps / PARAMS.sweeps_to_settle_on_blocks).sqrt().min(most);
    }
    let sweeps_to_settle = if !kind.sweeps_are_accurate && !problem.is_plain {
        PARAMS.sweeps_to_settle_with_crews
    } else if !kind.sweeps_are_accurate || (kind.is_large && problem.has_due_dates) {
        PARAMS.sweeps_to_settle_exactly
    } else if problem.has_due_dates {
        PARAMS.sweeps_to_settle_lateness
    } else {
        PARAMS.sweeps_to_settle
    };
    (sweeps / sweeps_to_settle).sqrt()
}

impl Herd {
    pub fn new(
        problem: &Problem,
        kind: PlantKind,
        settings: &Settings,
        population: usize,
        time: TrainingTime,
        best: Score,
    ) -> Self {
        let posts = posts(problem, kind, settings);
        let most_members = population.div_ceil(posts.len()).max(PARAMS.least_room);
        let sweep_seconds = super::trainer::sweep_seconds(problem);
        let mut groups = Vec::new();
        for (&Post { purpose, .. }, shares) in posts.iter().zip(shares(&posts, kind, time.trainers)) {
            let (blends, whole_share) = (kind.has_blocks && purpose == Least(Makespan), shares.iter().sum::<f64>());
            let wanted = foals(problem, kind, blends, whole_share * time.seconds / sweep_seconds);
            let (mut duties, mut raised) = (Vec::new(), 0.0);
            for share in shares {
                let (seconds, own_foals) = (share * time.seconds, (wanted * share / whole_share).max(1.0).round());
                let training = match purpose {
                    FillFront => (seconds / PARAMS.least_filling_foals).min(PARAMS.most_filling_sweeps * sweep_seconds),
                    _ => seconds / own_foals,
                };
                duties.push(Duty { share, training });
                raised += if share > 0.0 { own_foals } else { 0.0 };
            }
            let size = if blends { PARAMS.members_on_blocks * raised.sqrt() } else { raised / PARAMS.foals_per_member };
            groups.push(Group {
                purpose,
                aim: Aim::of(purpose, problem, &best),
                members: Vec::new(),
                size: (size as usize).clamp(1, most_members),
                duties,
                blends,
                first_distance: None,
            });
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

    /// Sweep weights for a foal of `group`. Each group with its purpose puts up the better of two members, and the
    /// best of those is the parent.
    pub fn inherit(&self, group: usize, rng: &mut Rng) -> Option<SweepWeights> {
        let Group { purpose, aim, .. } = &self.groups[group];
        let mut candidates = Vec::new();
        for other in &self.groups {
            if other.purpose == *purpose && !other.members.is_empty() {
                candidates.push(&other.members[rng.lower_of_two(other.members.len())]);
            }
        }
        let parent = candidates.into_iter().min_by(|a, b| aim.compare(&a.member.score, &b.member.score))?;
        Some(parent.sweep_weights.handed_down(rng))
    }

    /// Eq. 15: a member crossed with its own stallion, then with another group's. A group that blends takes any
    /// two of its own.
    pub fn breed(&self, problem: &Problem, group: usize, rng: &mut Rng) -> Plan {
        let Group { purpose, members, blends, .. } = &self.groups[group];
        if *blends {
            let first = if rng.coin() { rng.lower_of_two(members.len()) } else { rng.below(members.len()) };
            let second = (first + 1 + rng.below(members.len() - 1)) % members.len();
            let share = rng.log_uniform(PARAMS.blend_share);
            return blend(problem, &members[first].member.plan, &members[second].member.plan, share, rng);
        }
        let parent = if members.len() > 1 { rng.one_of(&members[1..]) } else { &members[0] };
        let foal = cross(problem, &parent.member.plan, &members[0].member.plan, PARAMS.from_own_stallion, rng);
        let other = &self.groups[(group + 1 + rng.below(self.groups.len() - 1)) % self.groups.len()];
        let Some(stallion) = other.members.first() else { return foal };
        let share = if other.purpose == *purpose { PARAMS.from_like_stallion } else { PARAMS.from_unlike_stallion };
        cross(problem, &foal, &stallion.member.plan, share, rng)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{problem, sample};
    use crate::search::archive::Member;
    use crate::search::plus::group::TrainedFoal;
    use crate::search::random::seeded;

    #[test]
    fn foals_mostly_inherit_the_sweep_weights_of_the_better_member() {
        let problem = problem(&sample("coupler"));
        let (best, settings) = (problem.bounds().score, Settings { goal: Goal::Makespan, ..Settings::default() });
        let time = TrainingTime { trainers: 2, seconds: 10.0 };
        let mut herd = Herd::new(&problem, PlantKind::of(&problem, true), &settings, 40, time, best);
        let mut rng = seeded(1);
        assert!(herd.inherit(0, &mut rng).is_none());
        for (delay, scarce_time) in [(600, 1.0), (60, 16.0)] {
            let mut member = Member { score: best, plan: Plan::quickest(&problem).into() };
            member.score[Makespan] += delay;
            let sweep_weights = SweepWeights { scarce_time, ..SweepWeights::MILD };
            herd.groups[1].admit(&problem, TrainedFoal { member, sweep_weights }, 0.0);
        }
        // Three in four, and from the other group too, since it has the same purpose.
        let inherited = (0..400).filter_map(|_| herd.inherit(0, &mut rng));
        let from_better = inherited.filter(|weights| weights.scarce_time >= 8.0).count();
        assert!((270..330).contains(&from_better), "{from_better}");
    }
}
