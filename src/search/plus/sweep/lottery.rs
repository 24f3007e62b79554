//! The draw of one operation's move. The least of energy plus Gumbel noise is a draw by Boltzmann weight.

use super::crews::Extras;
use super::moves::{Candidate, Estimate, Lifted, MoveCosts};
use super::params::PARAMS;
use super::paths::Paths;
use crate::problem::ModeId;
use crate::search::random::{Draw, Rng};

/// The move that leads a draw.
#[derive(Clone, Copy)]
pub(super) struct Drawn<const EXTRAS: usize> {
    pub energy: f32,
    /// The number of operations that it passes.
    pub places: usize,
    pub mode: ModeId,
    pub extras: Extras<EXTRAS>,
    pub estimate: Estimate,
}

pub(super) struct Lottery<'a, const EXTRAS: usize> {
    lifted: &'a Lifted<EXTRAS>,
    noise: &'a [f32],
    noise_index: usize,
    pub leader: Drawn<EXTRAS>,
}

impl<'a, const EXTRAS: usize> Lottery<'a, EXTRAS> {
    #[inline(always)]
    pub fn new(lifted: &'a Lifted<EXTRAS>, noise: &'a [f32], rng: &mut Rng) -> Self {
        let (mode, extras) = (lifted.node.mode, lifted.node.extras);
        let leader = Drawn { energy: f32::MAX, places: 0, mode, extras, estimate: Estimate::default() };
        Self { lifted, noise: &noise[..PARAMS.noise_values], noise_index: rng.below(PARAMS.noise_values), leader }
    }

    /// Enters a candidate at the cut, which has gone `places` on.
    #[inline(always)]
    pub fn weigh<const CHANGEOVERS: bool>(
        &mut self,
        candidate: &Candidate<EXTRAS>,
        places: usize,
        paths: &Paths<EXTRAS>,
        costs: &MoveCosts,
    ) {
        let estimate = self.lifted.estimate::<CHANGEOVERS>(candidate, paths, costs);
        self.noise_index = (self.noise_index + 1) % PARAMS.noise_values;
        let energy = costs.energy(estimate) + costs.temperature * self.noise[self.noise_index];
        if energy < self.leader.energy {
            self.leader = Drawn { energy, places, mode: candidate.mode, extras: candidate.extras, estimate };
        }
    }

    /// Those that could still win at some place, with any likely luck.
    #[inline(always)]
    pub fn contenders<'b>(
        &self,
        candidates: &'b mut [Candidate<EXTRAS>],
        costs: &MoveCosts,
    ) -> &'b [Candidate<EXTRAS>] {
        let (limit, mut count) = (self.leader.energy + PARAMS.most_luck * costs.temperature, 0);
        for index in 0..candidates.len() {
            let candidate = candidates[index];
            candidates[count] = candidate;
            count += usize::from(costs.energy(self.lifted.at_best(&candidate)) < limit);
        }
        &candidates[..count]
    }
}
