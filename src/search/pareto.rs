//! Non-dominated sorting and crowding distance (section 4.3), and hypervolume.

use crate::problem::{Objective, Score};

/// A member's place in a population: lower rank is better, then greater distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Standing {
    pub rank: usize,
    pub distance: f64,
}

impl Standing {
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.rank.cmp(&other.rank).then(other.distance.total_cmp(&self.distance))
    }
}

/// The indices of each front, best first.
pub(crate) fn fronts(scores: &[Score]) -> Vec<Vec<usize>> {
    // In this order, whatever dominates a member has been placed before it.
    let mut members: Vec<usize> = (0..scores.len()).collect();
    members.sort_by_key(|&member| scores[member]);
    let mut fronts: Vec<Vec<usize>> = Vec::new();
    for member in members {
        let dominates = |&other: &usize| scores[other].dominates(&scores[member]);
        // What one front dominates, all better ones do too.
        let rank = fronts.partition_point(|front| front.iter().rev().any(dominates));
        if rank == fronts.len() {
            fronts.push(Vec::new());
        }
        fronts[rank].push(member);
    }
    for front in &mut fronts {
        front.sort_unstable();
    }
    fronts
}

/// The indices of one front in which the earlier of the `turns` has the right of way: a score is left out if it beats,
/// repeats or is beaten by one that is in.
pub(crate) fn front_in_turn(scores: &[Score], turns: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut front: Vec<usize> = Vec::new();
    for index in turns {
        if front.iter().all(|&kept| scores[kept].trades_with(&scores[index])) {
            front.push(index);
        }
    }
    front.sort_by_key(|&index| scores[index]);
    front
}

/// Eq. 14, for the members of one front. The ends of each objective get infinity.
pub(super) fn crowding(front: &[Score]) -> Vec<f64> {
    let mut distances = vec![0.0; front.len()];
    let mut sorted: Vec<usize> = (0..front.len()).collect();
    for objective in Objective::ALL {
        sorted.sort_by_key(|&member| (front[member][objective], front[member]));
        let (Some(&first), Some(&last)) = (sorted.first(), sorted.last()) else { break };
        let range = (front[last][objective] - front[first][objective]) as f64;
        if range == 0.0 && objective != Objective::Makespan {
            continue;
        }
        (distances[first], distances[last]) = (f64::INFINITY, f64::INFINITY);
        for three in sorted.windows(3) {
            distances[three[1]] += (front[three[2]][objective] - front[three[0]][objective]) as f64 / range.max(1.0);
        }
    }
    distances
}

pub(super) fn standings(scores: &[Score]) -> Vec<Standing> {
    let mut standings = vec![Standing { rank: 0, distance: 0.0 }; scores.len()];
    for (rank, front) in fronts(scores).into_iter().enumerate() {
        let distances = crowding(&front.iter().map(|&member| scores[member]).collect::<Vec<_>>());
        for (member, distance) in front.into_iter().zip(distances) {
            standings[member] = Standing { rank, distance };
        }
    }
    standings
}

/// The volume that `points` dominate below `reference`, by slicing along the last coordinate.
pub(crate) fn hypervolume(points: &[&[f64]], reference: &[f64]) -> f64 {
    let Some((&limit, rest)) = reference.split_last() else { return f64::from(!points.is_empty()) };
    let last = rest.len();
    let mut points: Vec<&[f64]> = points.iter().copied().filter(|point| point[last] < limit).collect();
    if last == 0 {
        return points.iter().map(|point| limit - point[0]).fold(0.0, f64::max);
    }
    points.sort_by(|a, b| a[last].total_cmp(&b[last]));
    let slice = |index: usize| match points.get(index + 1).map_or(limit, |next| next[last]) - points[index][last] {
        0.0 => 0.0,
        depth => depth * hypervolume(&points[..=index], rest),
    };
    (0..points.len()).map(slice).sum()
}
