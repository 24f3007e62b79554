//! What a plan must wish for, if its operations are to come out as they were placed when it times them by start.

use super::{Crew, OpId, Pair, Placement, Problem, Team};
use crate::plant::record::Times;

/// An operation as it was placed. One that is plain need have no crew.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub pair: Pair,
    pub times: Times,
    pub crew: Option<&'a Crew>,
}

impl Placement {
    pub fn as_placed(&self) -> Placed<'_> {
        Placed { pair: self.pair, times: self.times, crew: Some(&self.crew) }
    }
}

impl Problem {
    /// Whether plans need a [`Team`] for each operation.
    pub fn has_teams(&self) -> bool {
        !self.is_plain || self.has_loads
    }

    /// Adds to the `teams`, which are by operation, what no run tells on its own: who joins a load, and whose run lets
    /// later work go first. The `sequence` is by start, and has its loads gathered.
    pub fn complete_teams<'a>(&self, sequence: &[OpId], teams: &mut [Team], placed: impl Fn(OpId) -> Placed<'a>) {
        if !self.has_loads && !self.has_minding {
            return;
        }
        let mut before = (Pair::default(), Times::default());
        for (position, &op) in sequence.iter().enumerate() {
            let Placed { pair, times, crew } = placed(op);
            teams[op].joins = self.are_in_one_load(before, (pair, times));
            teams[op].lag = 0;
            before = (pair, times);
            let Some((crew, setup)) = crew.and_then(|crew| Some((crew, crew.setup?))) else { continue };
            let goes_first = |other: Placed| {
                let mut bookings = other.crew.into_iter().flat_map(|own| own.bookings(other.pair, other.times));
                bookings.any(|own| {
                    own.from < setup.run_start && (own.resource == pair.worker || crew.helpers.contains(&own.resource))
                })
            };
            let later = sequence[position + 1..].iter().map(|&other| placed(other));
            if setup.run_start > setup.end
                && later.take_while(|other| other.times.start < setup.run_start).any(goes_first)
            {
                teams[op].lag = (setup.run_start - setup.end) as i32;
            }
        }
    }
}
