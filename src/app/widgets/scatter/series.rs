//! The fronts that a scatter shows, and the scales that they need.

use egui::Color32;

use crate::chart::axis::round_step;
use crate::problem::{Objective, Score};

/// One front. The first is the one that can be picked from.
pub(crate) struct Series<'a> {
    pub name: &'a str,
    pub scores: &'a [Score],
    pub colour: Color32,
    pub picked: Option<usize>,
}

/// An axis in minutes or counts, between round values.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub objective: Objective,
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

impl Scale {
    pub fn new(objective: Objective, series: &[Series]) -> Self {
        let mut least = f64::MAX;
        let mut most = 0.0_f64;
        for score in series.iter().flat_map(|series| series.scores) {
            let value = objective.in_units(score[objective]);
            least = least.min(value);
            most = most.max(value);
        }
        let step = round_step(((most - least) / 5.0).max(1.0));
        let from = (least.min(most) / step).floor() * step;
        Self { objective, from, to: ((most / step).ceil() * step).max(from + step), step }
    }

    pub fn share(self, score: &Score) -> f32 {
        ((self.objective.in_units(score[self.objective]) - self.from) / (self.to - self.from)) as f32
    }

    pub fn ticks(self) -> impl Iterator<Item = (f32, f64)> {
        let count = ((self.to - self.from) / self.step).round();
        (0..=count as u32)
            .map(move |index| ((f64::from(index) / count) as f32, self.from + self.step * f64::from(index)))
    }
}

pub(super) fn axis_title(objective: Objective) -> String {
    if objective == Objective::Changed { objective.label().to_owned() } else { format!("{} (min)", objective.label()) }
}

/// A lone front is coloured by its lateness, if that varies.
pub(super) fn shading(series: &[Series]) -> Option<Scale> {
    let [only] = series else { return None };
    only.scores
        .iter()
        .any(|score| score[Objective::Lateness] != only.scores[0][Objective::Lateness])
        .then(|| Scale::new(Objective::Lateness, series))
}
