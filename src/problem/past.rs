//! What has already happened when a plant is replanned.

use super::{CalendarId, OpId, Opening, Placement, Problem, Published, Resource, ResourceId};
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
    /// The resource's index, adding it if only history still names it.
    fn remembered(&mut self, name: Option<&str>, is_machine: bool) -> ResourceId {
        self.find_resource(name).unwrap_or_else(|| {
            let (id, name) = (ResourceId::new(self.resources.len()), name.unwrap_or_default());
            self.resource_ids.insert(name.into(), id);
            self.resources.push(Resource {
                name: name.to_owned(),
                is_machine,
                calendar: CalendarId::ALWAYS,
                ..Resource::default()
            });
            id
        })
    }

    /// Fixes the settled operations, and opens each resource in the state that they leave it in.
    pub(super) fn settle(&mut self, past: &Past) {
        for resource in &mut self.resources {
            resource.opening.family = resource.first_family;
        }
        for record in &past.settled {
            let Some(op) = self.find_op(&record.order, record.step) else { continue };
            let machine = self.remembered(record.machine.as_deref(), true);
            let worker = self.remembered(record.worker.as_deref(), false);
            self.settled.push((op, Placement { machine, worker, times: record.times }));
        }
        self.settled.sort_by_key(|(_, placement)| placement.times.start);
        for &(op, Placement { machine, worker, times }) in &self.settled {
            let Opening { free, load, .. } = self.resources[machine].opening;
            self.resources[machine].opening =
                Opening { free: free.max(times.end), family: self.ops[op].family, load: load + times.load };
            let free = &mut self.resources[worker].opening.free;
            *free = times.leaves.max(*free);
            let ready = &mut self.orders[self.ops[op].order].settled_ready;
            *ready = Some(self.ops[op].wait.over_at(times.end)).max(*ready);
        }
        self.resources[ResourceId::NONE].opening = Opening::default();
        if !past.published.is_empty() {
            self.published = Some(self.locate(&past.published));
        }
    }

    fn locate(&self, records: &[Record]) -> Vec<Option<Published>> {
        let mut published = vec![None; self.ops.len()];
        for (rank, record) in records.iter().enumerate() {
            let Some(op): Option<OpId> = self.find_op(&record.order, record.step) else { continue };
            let [machine, worker] = [&record.machine, &record.worker].map(|name| self.find_resource(name.as_deref()));
            published[op] = Some(Published {
                pair: machine.zip(worker),
                machine: machine.unwrap_or_default(),
                worker: worker.unwrap_or_default(),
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
        pair_of: impl Fn(OpId) -> (ResourceId, ResourceId),
        least: &mut [u32],
        mut mark: impl FnMut(OpId),
    ) {
        let Some(published) = &self.published else { return };
        least.fill(u32::MAX);
        for &op in sequence.iter().rev() {
            let Some(was) = published[op] else { continue };
            let (machine, worker) = pair_of(op);
            let mut changed = was.pair != Some((machine, worker));
            for (resource, before) in [(machine, was.machine), (worker, was.worker)] {
                if resource.is_some() && resource == before {
                    changed |= least[resource.index()] < was.rank;
                    least[resource.index()] = least[resource.index()].min(was.rank);
                }
            }
            if changed {
                mark(op);
            }
        }
    }
}
