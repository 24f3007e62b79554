//! How soon each operation could run if its order had the shop to itself.

use crate::plant::clock::Seconds;
use crate::problem::calendar::HORIZON;
use crate::problem::needs::Supply;
use crate::problem::{Op, Problem};

/// All are by operation.
pub(super) struct Chains {
    /// The earliest start.
    pub heads: Vec<Seconds>,
    /// The earliest end.
    pub ends: Vec<Seconds>,
    /// The least time between its end and the end of everything that follows it.
    pub tails: Vec<Seconds>,
}

impl Chains {
    pub fn of(problem: &Problem) -> Self {
        let zeros = vec![0; problem.ops.len()];
        let mut chains = Self { heads: zeros.clone(), ends: zeros.clone(), tails: zeros };
        chains.find_heads_and_ends(problem);
        chains.find_tails(problem);
        chains
    }

    fn find_heads_and_ends(&mut self, problem: &Problem) {
        for &(op, ref placement) in &problem.settled {
            self.ends[op] = placement.times.end;
        }
        let mut tried = Vec::new();
        for &id in &problem.open {
            let op = &problem.ops[id];
            let mut ready = op.release;
            for link in op.before.iter().filter(|link| !link.overlaps) {
                ready = ready.max(link.wait.over_at(self.ends[link.from]));
            }
            for supply in op.needs.supplies.iter().filter(|supply| supply.settled.is_none()) {
                let Some(from) = supply.from.op() else { continue };
                let earlier = &problem.ops[from];
                if earlier.needs.made_before == 0.0 && op.needs.made_before == 0.0 {
                    let first_batch = earlier.needs.setup + earlier.least_time_for(supply.batches.through(0));
                    ready = ready.max(self.heads[from] + first_batch + supply.wait);
                }
            }
            self.heads[id] = HORIZON;
            self.ends[id] = HORIZON;
            tried.clear();
            if op.changes_hands() {
                (self.heads[id], self.ends[id]) = problem.soonest_by_anyone(op, ready);
            }
            for mode in op.modes.iter().filter(|_| !op.changes_hands()) {
                // Modes come quickest first, so the first on each pair of calendars ends soonest.
                let calendars = problem.calendars_of(mode);
                if tried.contains(&calendars) {
                    continue;
                }
                tried.push(calendars);
                if let Some(run) = problem.earliest(op, mode, 0, ready) {
                    self.heads[id] = self.heads[id].min(run.start);
                    self.ends[id] = self.ends[id].min(run.end);
                }
            }
            for supply in &op.needs.supplies {
                let settled_end = supply.settled.as_ref().map(|run| run.times.end);
                if let Some(end) = settled_end.or(supply.from.op().map(|from| self.ends[from])) {
                    self.ends[id] = self.ends[id].max(end + after_last_batch(op, supply));
                }
            }
        }
    }

    fn find_tails(&mut self, problem: &Problem) {
        for &id in problem.open.iter().rev() {
            for link in &problem.ops[id].after {
                let next = &problem.ops[link.to];
                let through_next = self.tails[link.to]
                    + match next.needs.supply_from(id) {
                        Some(supply) => after_last_batch(next, supply),
                        None => link.wait.length() + next.least_length(),
                    };
                self.tails[id] = self.tails[id].max(through_next);
            }
        }
    }
}

/// The least time from the end of the step that supplies `op` to its own end.
fn after_last_batch(op: &Op, supply: &Supply) -> Seconds {
    supply.wait + op.least_time_for(1.0 - supply.batches.before(supply.batches.last()))
}
