//! The lines that wait for a busy machine or worker.
//!
//! Only the first of each backlog is on offer. Otherwise a shop that has fallen behind would look at all of its waiting
//! work again each time that anything is begun.

use super::offers::Offers;
use crate::problem::{ResourceId, ResourceState};

pub(super) struct Backlogs {
    /// By resource, the places of its lines. The one that is printed first comes last.
    lines: Vec<Vec<usize>>,
    /// By line, whose backlog it is in.
    waits_for: Vec<Option<ResourceId>>,
}

impl Backlogs {
    pub fn new(lines: usize, resources: usize) -> Self {
        Self { lines: vec![Vec::new(); resources], waits_for: vec![None; lines] }
    }

    #[inline]
    pub fn has(&self, place: usize) -> bool {
        self.waits_for[place].is_some()
    }

    /// `place` is on offer, and cannot start before `busy` is free.
    #[inline]
    pub fn join(&mut self, place: usize, busy: ResourceId, resources: &[ResourceState], offers: &mut Offers) {
        if self.waits_for[place] != Some(busy) {
            self.leave(place, resources, offers);
            self.waits_for[place] = Some(busy);
            let backlog = &mut self.lines[busy];
            let index = backlog.partition_point(|&other| other > place);
            backlog.insert(index, place);
            if index + 1 < backlog.len() {
                return offers.withdraw(place);
            } else if index > 0 {
                offers.withdraw(backlog[index - 1]);
            }
        }
        offers.offer(place, resources[busy].free);
    }

    /// `place` is on offer. If it heads a backlog, the next line takes over.
    #[inline]
    pub fn leave(&mut self, place: usize, resources: &[ResourceState], offers: &mut Offers) {
        let Some(resource) = self.waits_for[place].take() else { return };
        self.lines[resource].pop();
        if let Some(&next) = self.lines[resource].last() {
            offers.offer(next, resources[resource].free);
        }
    }
}
