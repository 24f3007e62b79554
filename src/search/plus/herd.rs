//! The groups, their stallions, and Eq. 15.

use super::aim::Aim;
use super::aim::Purpose::{self, Balanced, Delivery, FillFront, Least};
use super::sweep::SweepWeights;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Problem, Score};
use crate::search::archive::Member;
use crate::search::paper::crossover::{ipox, mpx};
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
    /// The main groups. Under the shop rules a soon finish needs more of the effort.
    with_due_dates_and_crews: &'static [Post],
    with_due_dates: &'static [Post],
    without_due_dates: &'static [Post],
    /// The groups that come last.
    workloads: &'static [Post],
    /// The effort, in sweeps, at which a group has just one foal: where sweeps are accurate and nothing is due,
    sweeps_to_settle: f64,
    /// where they are accurate and orders are due,
    sweeps_to_settle_lateness: f64,
    /// where the methods that time whole plans must do the work,
    sweeps_to_settle_exactly: f64,
    /// and where they must do it under the shop rules, which makes each move much slower.
    sweeps_to_settle_with_crews: f64,
    /// A group keeps one member for this many foals that it will raise,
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
    foals_per_member: 4.0,
    least_room: 2,
    least_filling_foals: 8.0,
    most_filling_sweeps: 60.0,
    from_own_stallion: 0.4,
    from_like_stallion: 0.2,
    from_unlike_stallion: 0.05,
};

/// A foal whose training is over, with the weights that its sweeps used.
pub(super) struct TrainedFoal {
    pub member: Member,
    pub sweep_weights: SweepWeights,
}

pub(super) struct Group {
    pub purpose: Purpose,
    /// Its part of the effort; the shares sum to 1.
    pub share: f64,
    pub aim: Aim,
    /// Best first, so the first is the stallion.
    pub members: Vec<TrainedFoal>,
    pub size: usize,
    /// The effort, in seconds, that one foal gets.
    pub training: f64,
}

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
    pub sweeps_are_accurate: bool,
}

fn posts(problem: &Problem, settings: &Settings) -> Vec<Post> {
    if settings.goal == Goal::Makespan || (settings.delivery_only && !problem.has_due_dates) {
        // Two groups, so that each has another's stallion to cross with.
        return vec![Post { purpose: Least(Makespan), weight: 1.0 }; 2];
    }
    if settings.delivery_only {
        return vec![Post { purpose: Delivery, weight: 1.0 }];
    }
    let first = if problem.published.is_some() { PARAMS.replanning } else { &[] };
    let main = if !problem.has_due_dates {
        PARAMS.without_due_dates
    } else if problem.is_plain {
        PARAMS.with_due_dates
    } else {
        PARAMS.with_due_dates_and_crews
    };
    [first, main, PARAMS.workloads].concat()
}

impl Herd {
    pub fn new(problem: &Problem, settings: &Settings, population: usize, time: TrainingTime, best: Score) -> Self {
        let posts = posts(problem, settings);
        let total_weight: f64 = posts.iter().map(|post| post.weight).sum();
        let most_members = population.div_ceil(posts.len()).max(PARAMS.least_room);
        let (trainers, sweep_seconds) = (time.trainers as f64, super::trainer::sweep_seconds(problem));
        let sweeps_to_settle = if !time.sweeps_are_accurate && !problem.is_plain {
            PARAMS.sweeps_to_settle_with_crews
        } else if !time.sweeps_are_accurate {
            PARAMS.sweeps_to_settle_exactly
        } else if problem.has_due_dates {
            PARAMS.sweeps_to_settle_lateness
        } else {
            PARAMS.sweeps_to_settle
        };

        let mut groups = Vec::new();
        for Post { purpose, weight } in posts {
            let seconds = time.seconds * weight / total_weight;
            // Foals grow in number and in length together, so that neither runs short as the effort grows.
            let foals = (seconds * trainers / (sweep_seconds * sweeps_to_settle)).sqrt();
            let foals_per_trainer = (foals / trainers).max(1.0).round();
            let training = if purpose == FillFront {
                (seconds / PARAMS.least_filling_foals).min(PARAMS.most_filling_sweeps * sweep_seconds)
            } else {
                seconds / foals_per_trainer
            };
            groups.push(Group {
                purpose,
                share: weight / total_weight,
                aim: Aim::of(purpose, problem, &best),
                members: Vec::new(),
                size: ((foals_per_trainer * trainers / PARAMS.foals_per_member) as usize).clamp(1, most_members),
                training,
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

    /// The group furthest behind its share, given the effort that each has had.
    pub fn neediest(&self, given: &[f64]) -> usize {
        let due = |index: usize| (given[index] + self.groups[index].training / 2.0) / self.groups[index].share;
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

    /// Eq. 15: a member crossed with its own stallion, then with another group's.
    pub fn breed(&self, problem: &Problem, group: usize, rng: &mut Rng) -> Plan {
        let Group { purpose, members, .. } = &self.groups[group];
        let parent = if members.len() > 1 { rng.one_of(&members[1..]) } else { &members[0] };
        let foal = cross(problem, &parent.member.plan, &members[0].member.plan, PARAMS.from_own_stallion, rng);
        let other = &self.groups[(group + 1 + rng.below(self.groups.len() - 1)) % self.groups.len()];
        let Some(stallion) = other.members.first() else { return foal };
        let share = if other.purpose == *purpose { PARAMS.from_like_stallion } else { PARAMS.from_unlike_stallion };
        cross(problem, &foal, &stallion.member.plan, share, rng)
    }
}

impl Group {
    /// Takes a foal in unless its like is there, and lets the worst member go.
    pub fn admit(&mut self, foal: TrainedFoal) {
        if self.members.iter().all(|other| other.member.score != foal.member.score) {
            self.members.insert(0, foal);
        }
        self.members.sort_by(|a, b| self.aim.compare(&a.member.score, &b.member.score));
        self.members.truncate(self.size);
    }
}

/// IPOX and MPX on one set of orders, so that an order's turns and pairs come from the same parent. `second` gives
/// about `share` of them.
fn cross(problem: &Problem, first: &Plan, second: &Plan, share: f64, rng: &mut Rng) -> Plan {
    let given: Vec<bool> = problem.orders.iter().map(|_| rng.chance(share)).collect();
    let mask: Vec<bool> = problem.ops.iter().map(|op| given[op.order]).collect();
    Plan {
        order: ipox(&first.order, &second.order, |op| !mask[op]),
        modes: mpx(&first.modes, &second.modes, &mask),
        teams: mpx(&first.teams, &second.teams, &mask),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{problem, sample};
    use crate::search::random::seeded;

    #[test]
    fn foals_mostly_inherit_the_sweep_weights_of_the_better_member() {
        let problem = problem(&sample("coupler"));
        let (best, settings) = (problem.bounds().score, Settings { goal: Goal::Makespan, ..Settings::default() });
        let time = TrainingTime { trainers: 2, seconds: 10.0, sweeps_are_accurate: true };
        let mut herd = Herd::new(&problem, &settings, 40, time, best);
        let mut rng = seeded(1);
        assert!(herd.inherit(0, &mut rng).is_none());
        for (delay, scarce_time) in [(600, 1.0), (60, 16.0)] {
            let mut member = Member { score: best, plan: Plan::quickest(&problem).into() };
            member.score[Makespan] += delay;
            let sweep_weights = SweepWeights { scarce_time, ..SweepWeights::MILD };
            herd.groups[1].admit(TrainedFoal { member, sweep_weights });
        }
        // Three in four, and from the other group too, since it has the same purpose.
        let inherited = (0..400).filter_map(|_| herd.inherit(0, &mut rng));
        let from_better = inherited.filter(|weights| weights.scarce_time >= 8.0).count();
        assert!((270..330).contains(&from_better), "{from_better}");
    }
}
