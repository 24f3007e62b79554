//! Between a pair of indices and its names, which keep their meaning when the tables change.

use super::{CalendarId, OpId, Pair, Placement, Problem, Resource, ResourceId, ResourceKind};
use crate::plant::record::Record;

/// Finds the pairs of one problem in another.
pub(crate) struct PairMap {
    /// By resource of the first.
    resources: Vec<Option<ResourceId>>,
}

impl PairMap {
    pub fn new(from: &Problem, to: &Problem) -> Self {
        let ids = (0..from.resources.len()).map(ResourceId::new);
        Self { resources: ids.map(|id| to.find_resource(from.name_of(id))).collect() }
    }

    /// `None` if any part of it is gone.
    pub fn get(&self, pair: Pair) -> Option<Pair> {
        Some(Pair { machine: self.resources[pair.machine]?, worker: self.resources[pair.worker]? })
    }
}

impl Problem {
    pub fn record(&self, op: OpId, placement: Placement) -> Record {
        Record {
            order: self.order_of(op).name.as_str().into(),
            step: self.labels[op].step,
            machine: self.name_of(placement.pair.machine).map(Into::into),
            worker: self.name_of(placement.pair.worker).map(Into::into),
            times: placement.times,
        }
    }

    /// The names of all that a pair holds.
    pub fn names_of(&self, pair: Pair) -> Vec<&str> {
        pair.holds().map(|hold| self.resources[hold.resource].name.as_str()).collect()
    }

    /// `None` if the record names a resource that is gone.
    pub fn pair_of(&self, record: &Record) -> Option<Pair> {
        Some(Pair {
            machine: self.find_resource(record.machine.as_deref())?,
            worker: self.find_resource(record.worker.as_deref())?,
        })
    }

    /// The record's pair without the resources that are gone.
    pub(super) fn remaining_pair(&self, record: &Record) -> Pair {
        Pair {
            machine: self.find_resource(record.machine.as_deref()).unwrap_or_default(),
            worker: self.find_resource(record.worker.as_deref()).unwrap_or_default(),
        }
    }

    /// The record's pair, after adding the resources that only history still names.
    pub(super) fn remembered_pair(&mut self, record: &Record) -> Pair {
        for (name, kind) in record.holds() {
            if self.find_resource(Some(name)).is_none() {
                self.add_resource(name, kind);
            }
        }
        self.remaining_pair(record)
    }

    fn add_resource(&mut self, name: &str, kind: ResourceKind) {
        self.resource_ids.insert(name.into(), ResourceId::new(self.resources.len()));
        self.resources.push(Resource {
            name: name.to_owned(),
            kind,
            calendar: CalendarId::ALWAYS,
            ..Resource::default()
        });
    }
}
