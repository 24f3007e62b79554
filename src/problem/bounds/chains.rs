//! How soon each operation could run if its order had the shop to itself.

use crate::plant::clock::Seconds;
use crate::problem::Problem;
use crate::problem::calendar::HORIZON;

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
        for &(op, placement) in &problem.settled {
            self.ends[op] = placement.times.end;
        }
        let mut tried = Vec::new();
        for &id in &problem.open {
            let op = &problem.ops[id];
            let after_links = op.before.iter().map(|link| link.allows_at_best(self.ends[link.from]));
            let ready = after_links.fold(op.release, Seconds::max);
            self.heads[id] = HORIZON;
            self.ends[id] = HORIZON;
            tried.clear();
            for mode in &op.modes {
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
        }
    }

    fn find_tails(&mut self, problem: &Problem) {
        for &id in problem.open.iter().rev() {
            for link in &problem.ops[id].after {
                let next = &problem.ops[link.to];
                let through_next = link.least_lag() + next.least_length() + self.tails[link.to];
                self.tails[id] = self.tails[id].max(through_next);
            }
        }
    }
}
