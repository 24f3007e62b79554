//! A problem with longer times, in which a search leaves room for overruns without knowing of any. Its plans are
//! plans of the exact problem too.

use std::sync::OnceLock;

use super::fit::{EmptyShop, Request};
use super::overrun::Pace;
use super::{Mode, OpId, Problem, Run};
use crate::plant::clock::DAY;

impl Problem {
    /// With each attended time longer by `share`. Pinned operations, and all that lead up to them, keep their times.
    pub fn padded(&self, share: f64) -> Self {
        let is_spared = self.leading_to_pins();
        let pace = Pace(1.0 + share as f32);
        let mut padded = Self { bounds: OnceLock::new(), offers: OnceLock::new(), ..self.clone() };
        for &id in self.open.iter().filter(|&&id| !is_spared[id] && self.has_room_for(id, pace)) {
            let op = &mut padded.ops[id];
            for mode in op.modes.iter_mut().chain(&mut op.needs.relief) {
                mode.work = pace.applied_to(mode.work);
            }
        }
        padded
    }

    /// Whether an operation that may not pause would still fit into its hours, about as soon as it does now.
    fn has_room_for(&self, id: OpId, pace: Pace) -> bool {
        let op = &self.ops[id];
        if op.longest_pause.is_none() {
            return true;
        }
        let soonest = |pace: Pace| {
            let mut run = Run::default();
            let start = |mode: &Mode| {
                let longer = Mode { work: pace.applied_to(mode.work), ..*mode };
                let shop = EmptyShop { changeover: self.changeovers.longest_into(mode.pair.machine, op.family) };
                self.fit(&Request::new(op, &longer, op.release), &shop, &mut run).then_some(run.times.start)
            };
            op.modes.iter().filter_map(start).min()
        };
        soonest(pace).zip(soonest(Pace(1.0))).is_some_and(|(padded, planned)| padded <= planned + 7 * DAY)
    }
}
