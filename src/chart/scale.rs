//! The axis of an objective in a plot, in dates and hours.

use super::axis::{Tick, round_step};
use crate::plant::clock::{Clock, DAY, HOUR, MINUTE, Seconds, grouped};
use crate::problem::Objective;

/// Values are far out if they lie this many times the spread of the middle half above it,
const FAR_OUT: f64 = 1.5;
/// and are left out of a fitted scale if that saves at least this share of it.
const WORTH_SAVING: f64 = 0.2;

/// In seconds, or for changed operations in counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub objective: Objective,
    pub from: f64,
    pub to: f64,
}

fn is_a_date(objective: Objective, clock: &Clock) -> bool {
    objective == Objective::Makespan && clock.is_dated()
}

pub(crate) fn title(objective: Objective, clock: &Clock) -> &'static str {
    if is_a_date(objective, clock) { "All done by" } else { objective.label() }
}

pub(crate) fn in_words(objective: Objective, clock: &Clock, value: i64) -> String {
    if is_a_date(objective, clock) { clock.show(value) } else { objective.show(value) }
}

impl Scale {
    /// With a little room at each end.
    pub fn between(objective: Objective, least: i64, most: i64) -> Self {
        let unit = if objective == Objective::Changed { 1.0 } else { MINUTE as f64 };
        let room = (0.05 * (most - least) as f64).max(if most == least { unit } else { 0.0 });
        Self { objective, from: least as f64 - room, to: most as f64 + room }
    }

    pub fn of_all(objective: Objective, values: &[i64]) -> Self {
        let [least, most] = [values.iter().min(), values.iter().max()].map(|value| value.copied().unwrap_or(0));
        Self::between(objective, least, most)
    }

    /// Without the few values that are so much worse than the rest that they would squash them.
    pub fn fitted(objective: Objective, values: &[i64]) -> Self {
        let mut sorted = values.to_vec();
        sorted.sort_unstable();
        let [least, _, _, _, .., most] = sorted[..] else { return Self::of_all(objective, values) };
        let [lower, upper] = [1, 3].map(|quarters| sorted[quarters * (sorted.len() - 1) / 4]);
        let limit = upper + (FAR_OUT * (upper - lower) as f64) as i64;
        let kept = sorted[sorted.partition_point(|&value| value <= limit) - 1];
        let is_worth_it = kept > least && (most - kept) as f64 >= WORTH_SAVING * (most - least) as f64;
        Self::between(objective, least, if is_worth_it { kept } else { most })
    }

    /// From 0 to 1 for a value on the scale.
    pub fn share(self, value: f64) -> f32 {
        ((value - self.from) / (self.to - self.from)) as f32
    }

    /// At round values, and no more than about `count`.
    pub fn ticks(self, clock: &Clock, count: f64) -> Vec<Tick> {
        let least_step = (self.to - self.from) / count;
        if is_a_date(self.objective, clock) {
            return self.dates(clock, least_step);
        }
        let step = match [1, 2, 5, 10, 15, 30]
            .map(|minutes| minutes * MINUTE)
            .into_iter()
            .find(|&step| step as f64 >= least_step)
        {
            _ if self.objective == Objective::Changed => round_step(least_step.max(1.0)) as i64,
            Some(step) => step,
            None => round_step((least_step / HOUR as f64).max(1.0)) as i64 * HOUR,
        };
        let mut ticks = Vec::new();
        for index in (self.from.max(0.0) / step as f64).ceil() as i64..=(self.to / step as f64).floor() as i64 {
            let value = index * step;
            let label = match (value / HOUR, value % HOUR / MINUTE) {
                _ if self.objective == Objective::Changed => value.to_string(),
                (hours, 0) => format!("{} h", grouped(hours as f64)),
                (0, minutes) => format!("{minutes} min"),
                (hours, minutes) => format!("{} h {minutes:02}", grouped(hours as f64)),
            };
            ticks.push(Tick { position: value as f64, label });
        }
        ticks
    }

    fn dates(self, clock: &Clock, least_step: f64) -> Vec<Tick> {
        let within_a_day = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map(|minutes| minutes * MINUTE);
        let step = within_a_day.into_iter().find(|&step| step as f64 >= least_step).unwrap_or(DAY);
        let pattern = if step == DAY { "%a %-d %b" } else { "%a %H:%M" };
        let days = (least_step / DAY as f64).ceil().max(1.0) as i64;
        let mut ticks = Vec::new();
        for date in clock.local(self.from as Seconds).date().series(jiff::Span::new().days(days)) {
            if clock.midnight(date) as f64 > self.to {
                break;
            }
            for minute in (0..DAY / MINUTE).step_by((step / MINUTE) as usize) {
                let time = clock.at(date.at((minute / 60) as i8, (minute % 60) as i8, 0, 0));
                if (self.from..=self.to).contains(&(time as f64)) {
                    ticks.push(Tick { position: time as f64, label: clock.show_as(time, pattern) });
                }
            }
        }
        ticks
    }
}
