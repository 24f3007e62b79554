//! One group of the herd: its members, and who may join them.

use super::aim::{Aim, Purpose};
use super::breeding::distance;
use super::sweep::SweepWeights;
use crate::problem::Problem;
use crate::search::archive::Member;

/// A group that blends keeps its members this share of its founders' distance apart at first, and ever less until the end.
const FIRST_SPACING: f64 = 0.3;

/// A foal whose training is over, with the weights that its sweeps used.
pub(super) struct TrainedFoal {
    pub member: Member,
    pub sweep_weights: SweepWeights,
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
    /// Its foals are blends of two members, which soon makes them all alike unless they are kept apart.
    pub blends: bool,
    /// The mean distance between its founders, once they are all there.
    pub first_distance: Option<f64>,
}

impl Group {
    /// Takes a foal in unless its like is there, and lets the worst member go. `done` is the share of the search that has
    /// passed.
    pub fn admit(&mut self, problem: &Problem, foal: TrainedFoal, done: f64) {
        let has_room = match self.blends {
            true => self.make_room(problem, &foal.member, done),
            false => self.members.iter().all(|other| other.member.score != foal.member.score),
        };
        if has_room {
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
