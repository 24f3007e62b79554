//! Annealing under every rule: a small change to the order or the pairs, then exact timing from there on.

use super::foal::Foal;
use super::method::Search;
use super::setting::Setting;
use crate::problem::Score;
use crate::search::cooling::Cooling;
use crate::search::mover::Mover;
use crate::search::random::Draw;
use crate::search::timer::Timer;

/// In typical changes of the aim's value.
const TEMPERATURE: Cooling = Cooling { first: 0.25, last: 0.01 };

pub(super) struct Annealer<'a> {
    setting: &'a Setting<'a>,
    mover: Mover<'a>,
    energy: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(setting: &'a Setting<'a>, foal: &Foal) -> Self {
        let mut annealer = Self { setting, mover: Mover::new(setting.problem), energy: 0.0 };
        annealer.mover.load(&foal.best);
        annealer.energy = annealer.weigh(foal).0;
        annealer
    }

    /// Times the plan from the cursor on, and returns its energy and its score.
    fn weigh(&mut self, foal: &Foal) -> (f64, Score) {
        let score = self.mover.time_rest();
        (foal.aim.energy(self.setting.problem, score, &self.mover.timer.state.order_ends), score)
    }
}

impl Search for Annealer<'_> {
    /// Tries one move, then moves the cursor on.
    fn step(&mut self, done: f64, foal: &mut Foal) -> f64 {
        // A proposal costs about as much as timing this many operations.
        let mut timed = 20;
        if self.mover.propose(&mut foal.rng) {
            let typical = foal.aim.typical_change(self.setting.working_time.mean_duration);
            let (energy, score) = self.weigh(foal);
            timed += self.mover.left();
            if energy <= self.energy + TEMPERATURE.at(foal.cooled(done)) * typical * foal.rng.exponential() {
                self.energy = energy;
                foal.consider(score, &self.mover.plan);
            } else {
                self.mover.undo();
            }
        }
        if self.mover.advance() && self.setting.problem.has_teams() {
            self.energy = self.weigh(foal).0;
        }
        Timer::cost_of(self.setting.problem, timed)
    }
}
