//! Work under way that is handed over. Its entry says what is left at the pace of whoever has it, and its stints say
//! who is to follow. The last of them takes up any overrun.

use rust_decimal::Decimal;

use super::PairHours;
use crate::plant::Text;
use crate::plant::clock::Seconds;
use crate::plant::progress::Entry;
use crate::plant::record::{Stint, Times};
use crate::plant::shop::{Shop, StepKey};

/// Converting between paces and back can be this far off.
const ROUNDING: Seconds = 5;

/// What is still to come of one stint.
struct Leg {
    /// Working time; endless for the last.
    length: f64,
    briefing: f64,
    /// What a second of it does, in seconds of the entry's own worker.
    rate: f64,
}

/// The stints of an entry from a moment on. Without any, time passes at its worker's pace.
pub(crate) struct Relay {
    legs: Vec<Leg>,
    /// The attended time up to the end of the last stint.
    expected: Option<Seconds>,
}

impl Relay {
    /// `hours` are the entry's.
    pub fn new(shop: &Shop, hours: &PairHours, key: StepKey, entry: &Entry, now: Seconds) -> Self {
        let whole = |worker: Option<&str>| {
            let skill = shop.skill_on(key, entry.machine.as_deref(), worker);
            (shop.length(key, skill, Decimal::ONE).attended + entry.changeover).max(1) as f64
        };
        let mut legs = Vec::new();
        for (index, stint) in entry.stints.iter().enumerate() {
            let is_last = index + 1 == entry.stints.len();
            let length = hours.attended_between(stint.start.max(now), stint.end) as f64;
            legs.push(Leg {
                length: if is_last { f64::INFINITY } else { length },
                briefing: if index > 0 && stint.start >= now { shop.handover.time as f64 } else { 0.0 },
                rate: whole(entry.worker.as_deref()) / whole(Some(&stint.worker)),
            });
        }
        Self { legs, expected: entry.stints.last().map(|last| hours.attended_between(now, last.end)) }
    }

    /// What the entry's worker would need for the work that the stints do in `attended`.
    pub fn at_own_pace(&self, attended: Seconds) -> Seconds {
        if self.legs.is_empty() || attended == 0 {
            return attended;
        }
        let (mut left, mut own) = (attended as f64, 0.0);
        for leg in &self.legs {
            own += (left.min(leg.length) - leg.briefing).max(0.0) * leg.rate;
            left = (left - leg.length).max(0.0);
        }
        (own.round() as Seconds).max(1)
    }

    /// The reverse.
    pub fn along_the_stints(&self, own: Seconds) -> Seconds {
        let (mut left, mut attended) = (own as f64, 0.0);
        for leg in self.legs.iter().filter(|_| own > 0) {
            let can_do = (leg.length - leg.briefing).max(0.0) * leg.rate;
            if left <= can_do {
                let attended = (attended + leg.briefing + left / leg.rate).round() as Seconds;
                return self.expected.filter(|expected| (expected - attended).abs() <= ROUNDING).unwrap_or(attended);
            }
            left -= can_do;
            attended += leg.length;
        }
        own
    }
}

/// The stints that have a part in the attended time from `start` to `leaves`. The first and the last stretch to it.
pub(super) fn stints_between(stints: &[Stint<Text>], start: Seconds, leaves: Seconds) -> Vec<Stint<Text>> {
    let Some(last) = stints.len().checked_sub(1) else { return Vec::new() };
    let first = stints.iter().position(|stint| stint.end > start).unwrap_or(last);
    let last = stints.iter().rposition(|stint| stint.start < leaves).unwrap_or(0).max(first);
    let mut kept = stints[first..=last].to_vec();
    kept[0].start = start;
    kept[last - first].end = leaves;
    kept
}

/// Fits the entry's stints to its start and to the end of `run`, and makes whoever has it at `now` its worker.
pub(crate) fn follow_stints(entry: &mut Entry, run: &Times, now: Seconds) {
    let start = entry.start.unwrap_or(run.start);
    entry.stints = stints_between(&entry.stints, start, entry.leaves.unwrap_or(run.leaves).max(start));
    if let Some(stint) = entry.stints.iter().rfind(|stint| stint.start < now).or(entry.stints.first()) {
        entry.worker = Some(stint.worker.clone());
    }
    if entry.stints.len() < 2 {
        entry.stints.clear();
    }
}
