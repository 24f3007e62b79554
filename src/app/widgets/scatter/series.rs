//! The fronts that a scatter shows, and the scales that they need.

use egui::Color32;

use crate::chart::scale::Scale;
use crate::plant::clock::Clock;
use crate::problem::{Objective, Score};

/// Values that differ by no more than this share count as alike.
const HARDLY: f64 = 0.002;

/// One front.
pub(crate) struct Series<'a> {
    pub name: &'a str,
    pub scores: &'a [Score],
    pub colour: Color32,
    pub picked: Option<usize>,
}

pub(crate) struct Fronts<'a> {
    /// The first is the one that can be picked from.
    pub series: &'a [Series<'a>],
    pub objectives: &'a [Objective],
    pub clock: &'a Clock,
}

impl Fronts<'_> {
    fn values(&self, objective: Objective) -> Vec<i64> {
        self.series.iter().flat_map(|series| series.scores).map(|score| score[objective]).collect()
    }

    fn varies(&self, objective: Objective) -> bool {
        let values = self.values(objective);
        let [least, most] = [values.iter().min(), values.iter().max()].map(|value| value.copied().unwrap_or(0));
        self.objectives.contains(&objective) && (most - least) as f64 > HARDLY * least as f64
    }

    pub(super) fn scale(&self, objective: Objective, shows_all: bool) -> Scale {
        let values = self.values(objective);
        if shows_all { Scale::of_all(objective, &values) } else { Scale::fitted(objective, &values) }
    }

    /// The paper's three, except that one in which no schedules differ gives way to one in which they do.
    pub(super) fn usual_axes(&self) -> [Objective; 3] {
        let mut others = [Objective::Lateness, Objective::Changed].into_iter().filter(|&other| self.varies(other));
        let mut axes = [Objective::Makespan, Objective::MaxWorkload, Objective::TotalWorkload];
        for axis in axes.iter_mut().rev().filter(|axis| !self.varies(**axis)) {
            *axis = others.next().unwrap_or(*axis);
        }
        axes
    }

    /// A lone front is coloured by its lateness, if that varies.
    pub(super) fn shading(&self, shows_all: bool) -> Option<Scale> {
        (self.series.len() == 1 && self.varies(Objective::Lateness)).then(|| self.scale(Objective::Lateness, shows_all))
    }
}

/// How far along a scale a schedule stands. One that is further out stands at its end.
pub(super) fn share(scale: Scale, score: &Score) -> f32 {
    scale.share(score[scale.objective] as f64).clamp(0.0, 1.0)
}

pub(super) fn is_further_out(scales: &[Scale], score: &Score) -> bool {
    scales.iter().any(|scale| score[scale.objective] as f64 > scale.to)
}
