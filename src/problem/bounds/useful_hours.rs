//! The hours in which each resource can be of use. A machine that never closes still stands idle while nobody who
//! could run it is at work.

use rustc_hash::FxHashMap;

use crate::plant::clock::Seconds;
use crate::problem::calendar::{Calendar, merge};
use crate::problem::{Problem, ResourceId};

pub(super) struct UsefulHours<'a> {
    problem: &'a Problem,
    calendars: Vec<Calendar>,
    /// By resource, its index in those.
    of: Vec<usize>,
}

impl<'a> UsefulHours<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut hours = Self { problem, calendars: Vec::new(), of: Vec::new() };
        let (mut known, runs_alone) = (FxHashMap::default(), runs_alone(problem));
        for (id, resource) in problem.resources.iter().enumerate() {
            let mut worked = problem.calendars_of_work()[id].clone();
            if worked.is_empty() || runs_alone[id] {
                worked = vec![resource.calendar];
            }
            worked.sort_unstable();
            let index = *known.entry(worked.clone()).or_insert(hours.calendars.len());
            if index == hours.calendars.len() {
                let spans = worked.iter().flat_map(|&calendar| problem.calendars[calendar].spans());
                hours.calendars.push(Calendar::new(&merge(spans.collect())));
            }
            hours.of.push(index);
        }
        hours
    }

    /// The useful time that a resource has free between two moments.
    pub fn between(&self, resource: ResourceId, from: Seconds, to: Seconds) -> f64 {
        let from = from.max(self.problem.resources[resource].opening.free);
        self.calendars[self.of[resource]].open_between(from, to) as f64
    }
}

/// By resource, whether it is a machine or a tool that some work holds while nobody attends.
fn runs_alone(problem: &Problem) -> Vec<bool> {
    let mut runs_alone = vec![false; problem.resources.len()];
    for op in problem.ops.iter().filter(|op| op.unattended > 0) {
        for resource in op.ways().iter().map(|mode| mode.pair.machine).chain(op.needs.may_hold()) {
            runs_alone[resource] = true;
        }
    }
    runs_alone
}
