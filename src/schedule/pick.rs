//! Choosing one schedule from a front, and saying what the choice trades.

use std::cmp::Ordering;

use crate::plant::names::in_words;
use crate::problem::{Objective, Score};

/// A rule for choosing one schedule from a front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// Close to the best in every objective, with lateness and the finish counting most.
    #[default]
    Balanced,
    /// The best in one objective; ties go to the most balanced.
    Least(Objective),
    /// The least sum of the late orders' weights, and then the least lateness.
    FewestLate,
}

impl Pick {
    /// The balanced one, and then those that seek the best of these `objectives`.
    pub(crate) fn all(objectives: &[Objective]) -> Vec<Self> {
        let mut picks = vec![Self::Balanced];
        for &objective in objectives {
            picks.push(Self::Least(objective));
            picks.extend((objective == Objective::Lateness).then_some(Self::FewestLate));
        }
        picks
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Balanced => "Balanced",
            Self::Least(Objective::Makespan) => "Soonest finish",
            Self::Least(Objective::MaxWorkload) => "Most even load",
            Self::Least(Objective::TotalWorkload) => "Least machine time",
            Self::Least(Objective::Lateness) => "Least late",
            Self::FewestLate => "Fewest late orders",
            Self::Least(Objective::Changed) => "Disturb least",
        }
    }

    /// The index of the chosen score, or 0 if there are none. `operations` is the size of the schedules.
    pub(crate) fn choose(self, front: &[Score], operations: usize) -> usize {
        let best = ideal(front);
        let key = |score: &Score| match self {
            Self::Balanced => (0, 0, regret(score, &best, operations)),
            Self::Least(objective) => (0, score[objective], regret(score, &best, operations)),
            Self::FewestLate => (score.late_weight, score[Objective::Lateness], regret(score, &best, operations)),
        };
        let ranked = front.iter().map(key).enumerate();
        ranked.min_by(|(_, a), (_, b)| a.partial_cmp(b).unwrap_or(Ordering::Equal)).map_or(0, |(index, _)| index)
    }
}

/// The best value of each objective.
pub(crate) fn ideal<'a>(front: impl IntoIterator<Item = &'a Score>) -> Score {
    let least = |a: Score, b: Score| Score {
        violation: a.violation.min(b.violation),
        values: std::array::from_fn(|i| a.values[i].min(b.values[i])),
        late_weight: a.late_weight.min(b.late_weight),
    };
    front.into_iter().copied().reduce(least).unwrap_or_default()
}

/// The weighted sum of how far each objective is above its best, as a share of that best.
///
/// Shares of the best value, rather than of the front's range, keep a few machine minutes worth a few minutes
/// however narrow the front is. Lateness can be 0, so it is measured against at least a tenth of the makespan.
pub(crate) fn regret(score: &Score, best: &Score, operations: usize) -> f64 {
    let weights = balanced_weights(best, operations);
    Objective::ALL
        .iter()
        .map(|&objective| weights[objective as usize] * (score[objective] - best[objective]) as f64)
        .sum()
}

/// What one second, or one changed operation, costs in [`regret`].
pub(crate) fn balanced_weights(best: &Score, operations: usize) -> [f64; Objective::ALL.len()] {
    Objective::ALL.map(|objective| {
        let weight = match objective {
            Objective::Makespan => 2.0,
            Objective::MaxWorkload => 0.5,
            Objective::TotalWorkload => 1.0,
            Objective::Lateness | Objective::Changed => 3.0,
        };
        weight / if objective == Objective::Changed { operations.max(1) as f64 } else { scale_of(objective, best) }
    })
}

/// The same for a unit of [`Score::late_weight`] where that is the goal: it counts ten times as much as lateness.
pub(crate) fn late_orders_weight(best: &Score) -> f64 {
    30.0 / best.late_weight.max(1_000) as f64
}

/// The seconds that a difference in an objective is measured against.
pub(crate) fn scale_of(objective: Objective, best: &Score) -> f64 {
    let least = if objective == Objective::Lateness { best[Objective::Makespan] / 10 } else { 0 };
    best[objective].max(least).max(1) as f64
}

/// One sentence on what `pick` gains and gives up against the soonest finish.
pub(crate) fn trade_off(pick: &Score, soonest: &Score) -> String {
    let phrase = |objective: Objective| {
        let difference = pick[objective] - soonest[objective];
        let (amount, word) = (objective.show(difference.abs()), if difference < 0 { "less" } else { "more" });
        match objective {
            Objective::Makespan => format!("{amount} {}", if difference < 0 { "sooner" } else { "later" }),
            Objective::MaxWorkload => format!("{amount} {word} on the busiest machine"),
            Objective::TotalWorkload => format!("{amount} {word} machine time"),
            Objective::Lateness => format!("{amount} {word} lateness"),
            Objective::Changed => {
                format!("{amount} {} changed", if difference < 0 { "fewer" } else { "more" })
            }
        }
    };
    let side = |sign: i64| -> Vec<String> {
        Objective::ALL
            .into_iter()
            .filter(|&objective| (pick[objective] - soonest[objective]).signum() == sign)
            .map(phrase)
            .collect()
    };
    match (side(1), side(-1)) {
        (costs, gains) if costs.is_empty() && gains.is_empty() => "This is the soonest finish found.".to_owned(),
        (costs, gains) if costs.is_empty() || gains.is_empty() => {
            format!("Against the soonest finish: {}.", in_words(&[costs, gains].concat()))
        }
        (costs, gains) => format!("Against the soonest finish: {}, but {}.", in_words(&costs), in_words(&gains)),
    }
}
