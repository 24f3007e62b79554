//! One group of the herd: its members, and who may join them.

use super::aim::{Aim, Purpose};
use super::breeding::{blend, distance};

use super::foal::Genes;
use crate::problem::Problem;
use crate::search::archive::Member;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

/// How far a blend lies on the way to its second parent.
const BLEND: std::ops::Range<f64> = 0.3..0.5;

/// Blends would soon be all alike. So a group keeps its members this share of its founders' distance apart at first, and
/// ever less until the end.
const FIRST_SPACING: f64 = 0.3;

/// A foal whose training is over.
pub(super) struct TrainedFoal {
    pub member: Member,
    pub genes: Genes,
}

/// What one trainer does for a group.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Duty {
    /// Its part of the trainer's effort; a trainer's shares sum to 1.
    pub share: f64,
    /// The effort, in seconds, that one foal gets.
    pub training: f64,
}

pub(super) struct Group {
    pub purpose: Purpose,
    pub aim: Aim,
    /// Best first, so the first is the stallion.
    pub members: Vec<TrainedFoal>,
    pub size: usize,
    /// By trainer.
    pub duties: Vec<Duty>,
    /// The mean distance between its founders, once they are all there.
    pub first_distance: Option<f64>,
}

impl Group {
    /// A blend of two members, which favours the better ones. There must be two.
    pub fn breed(&self, problem: &Problem, rng: &mut Rng) -> Plan {
        let count = self.members.len();
        let first = if rng.coin() { rng.lower_of_two(count) } else { rng.below(count) };
        let second = (first + 1 + rng.below(count - 1)) % count;
        blend(problem, &self.members[first].member.plan, &self.members[second].member.plan, rng.log_uniform(BLEND), rng)
    }

    /// The genes of the better of two members, a little changed.
    pub fn hand_down(&self, rng: &mut Rng) -> Option<Genes> {
        Some(self.members.get(rng.lower_of_two(self.members.len()))?.genes.handed_down(rng))
    }

    /// Takes a foal in unless its like is there, and lets the worst member go. `done` is the share of the search that has
    /// passed.
    pub fn admit(&mut self, problem: &Problem, foal: TrainedFoal, done: f64) {
        if self.make_room(problem, &foal.member, done) {
            self.members.insert(0, foal);
        }
        self.members.sort_by(|a, b| self.aim.compare(&a.member.score, &b.member.score));
        self.members.truncate(self.size);
    }

    /// A foal that is too near to members must be as good as all of them, and then takes the nearest one's place.
    fn make_room(&mut self, problem: &Problem, foal: &Member, done: f64) -> bool {
        let distances: Vec<f64> =
            self.members.iter().map(|other| distance(problem, &foal.plan, &other.member.plan)).collect();
        if self.members.len() + 1 >= self.size {
            self.first_distance.get_or_insert(distances.iter().sum::<f64>() / distances.len().max(1) as f64);
        }
        let spacing = FIRST_SPACING * self.first_distance.unwrap_or(0.0) * (1.0 - done);
        let near: Vec<usize> = (0..distances.len()).filter(|&index| distances[index] <= spacing).collect();
        if near.iter().any(|&index| self.aim.compare(&self.members[index].member.score, &foal.score).is_lt()) {
            return false;
        }
        if let Some(nearest) = near.into_iter().min_by(|&a, &b| distances[a].total_cmp(&distances[b])) {
            self.members.remove(nearest);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{problem, sample};
    use crate::problem::Objective::Makespan;
    use crate::search::random::seeded;

    #[test]
    fn foals_mostly_inherit_the_genes_of_the_better_member() {
        let (problem, purpose, mut rng) = (problem(&sample("coupler")), Purpose::Least(Makespan), seeded(1));
        let best = problem.bounds().score;
        let aim = Aim::of(purpose, &problem, &best);
        let mut group = Group { purpose, aim, members: Vec::new(), size: 2, duties: Vec::new(), first_distance: None };
        assert!(group.hand_down(&mut rng).is_none());
        for (turn, (delay, scarce_time)) in [(600, 1.0), (60, 16.0)].into_iter().enumerate() {
            let mut plan = Plan::quickest(&problem);
            plan.modes[0] = crate::problem::ModeId::new(turn);
            let mut member = Member { score: best, plan: plan.into() };
            member.score[Makespan] += delay;
            group.admit(&problem, TrainedFoal { member, genes: Genes { scarce_time, ..Genes::USUAL } }, 0.0);
        }
        // Three in four.
        let inherited = (0..400).filter_map(|_| group.hand_down(&mut rng));
        let from_better = inherited.filter(|genes| genes.scarce_time >= 4.0).count();
        assert!((270..330).contains(&from_better), "{from_better}");
    }
}
