//! What has already happened when a plant is replanned.

use super::{OpId, Pair, Placement, Problem, Published, ResourceState};
use crate::plant::clock::Seconds;
use crate::plant::record::Record;

/// Times are on the clock of the plant being compiled. Records of operations that it lacks are ignored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Past {
    pub now: Seconds,
    /// Finished or under way. They stand as they are, whatever the tables now say.
    pub settled: Vec<Record>,
    /// The schedule that changes are counted against, in its order. Empty if they are not counted.
    pub published: Vec<Record>,
}

impl Problem {
    /// Fixes the settled operations, and opens each resource in the state that they leave it in.
    pub(super) fn settle(&mut self, past: &Past) {
        for record in &past.settled {
            let Some(op) = self.find_op(&record.order, record.step) else { continue };
            let pair = self.remembered_pair(record);
            self.settled.push((op, Placement { pair, times: record.times }));
        }
        self.settled.sort_by_key(|(_, placement)| placement.times.start);

        let mut states = Vec::new();
        for resource in &self.resources {
            states.push(ResourceState { family: resource.first_family, ..ResourceState::default() });
        }
        for &(id, Placement { pair, times }) in &self.settled {
            let op = &self.ops[id];
            ResourceState::occupy(&mut states, op, pair, &times);
            let order = &mut self.orders[op.order];
            order.settled_ready = order.settled_ready.max(Some(op.wait.over_at(times.end)));
        }
        for (resource, state) in self.resources.iter_mut().zip(states) {
            resource.opening = state;
        }
        if !past.published.is_empty() {
            self.published = Some(self.locate(&past.published));
        }
    }

    fn locate(&self, records: &[Record]) -> Vec<Option<Published>> {
        let mut published = vec![None; self.ops.len()];
        for (rank, record) in records.iter().enumerate() {
            let Some(op) = self.find_op(&record.order, record.step) else { continue };
            published[op] = Some(Published {
                pair: self.pair_of(record),
                remaining: self.remaining_pair(record),
                rank: rank as u32,
                start: record.times.start,
            });
        }
        published
    }

    /// Calls `mark` for each operation of `sequence` that has another pair than published, or overtakes one
    /// that came before it on its machine or worker. `least` is scratch space, one place per resource.
    pub fn changes(
        &self,
        sequence: &[OpId],
        pair_of: impl Fn(OpId) -> Pair,
        least: &mut [u32],
        mut mark: impl FnMut(OpId),
    ) {
        let Some(published) = &self.published else { return };
        least.fill(u32::MAX);
        for &op in sequence.iter().rev() {
            let Some(was) = published[op] else { continue };
            let pair = pair_of(op);
            let mut changed = was.pair != Some(pair);
            for (hold, before) in pair.slots().into_iter().zip(was.remaining.slots()) {
                if hold.resource.is_some() && hold == before {
                    changed |= least[hold.resource] < was.rank;
                    least[hold.resource] = least[hold.resource].min(was.rank);
                }
            }
            if changed {
                mark(op);
            }
        }
    }
}
