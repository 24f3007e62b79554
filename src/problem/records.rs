//! Between a pair of indices and its names, which keep their meaning when the tables change.

use super::{CalendarId, Crew, OpId, Pair, Placement, Problem, Resource, ResourceId, ResourceKind, Team};
use crate::plant::Text;
use crate::plant::record::{Held, Record};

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

    /// Without the members who are gone.
    pub fn team(&self, team: Team) -> Team {
        let members = team.members.iter().filter_map(|&member| self.resources[member]).collect();
        Team { members, setter: self.resources[team.setter].unwrap_or_default(), ..team }
    }
}

impl Problem {
    pub fn record(&self, op: OpId, placement: &Placement) -> Record {
        let name = |worker: ResourceId| Text::from(&self.resources[worker].name);
        Record {
            order: self.order_of(op).name.as_str().into(),
            lot: self.labels[op].lot,
            step: self.labels[op].step,
            machine: self.name_of(placement.pair.machine).map(Into::into),
            worker: self.name_of(placement.pair.worker).map(Into::into),
            helpers: placement.crew.helpers.iter().map(|&helper| name(helper)).collect(),
            stints: placement.crew.stints.iter().map(|stint| stint.by(name(stint.worker))).collect(),
            setup: placement.crew.setup.map(|setup| setup.by(name(setup.setter))),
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

    /// Without its tools, which a record does not name. `None` if it names a resource that is gone.
    pub fn placement_of(&self, record: &Record) -> Option<Placement> {
        let op = self.op_of(record).filter(|_| self.has_minding);
        let mut crew =
            Crew { attention: op.map(|op| self.ops[op].needs.attention).unwrap_or_default(), ..Crew::default() };
        if let Some(setup) = &record.setup {
            crew.setup = Some(setup.by(self.find_resource(Some(&setup.setter))?));
        }
        for name in &record.helpers {
            crew.helpers.push(self.find_resource(Some(name))?);
        }
        crew.helpers.sort_unstable();
        for stint in &record.stints {
            crew.stints.push(stint.by(self.find_resource(Some(&stint.worker))?));
        }
        Some(Placement { pair: self.pair_of(record)?, times: record.times, crew })
    }

    /// The team that gives a record's run again, as far as its members are still there.
    pub fn team_of(&self, op: OpId, record: &Record) -> Team {
        match self.placement_of(record) {
            Some(placed) if self.ops[op].needs.has_team() => self.run_of(op, &placed).team(),
            _ => Team::of(record.helpers.iter().filter_map(|name| self.find_resource(Some(name)))),
        }
    }

    /// The record's pair without the resources that are gone.
    pub(super) fn remaining_pair(&self, record: &Record) -> Pair {
        Pair {
            machine: self.find_resource(record.machine.as_deref()).unwrap_or_default(),
            worker: self.find_resource(record.worker.as_deref()).unwrap_or_default(),
        }
    }

    /// The record's placement, after adding the resources that only history still names.
    pub(super) fn remembered_placement(&mut self, record: &Record) -> Placement {
        for Held { name, kind, .. } in record.holds() {
            if self.find_resource(Some(name)).is_none() {
                self.add_resource(name, kind);
            }
        }
        self.remaining_placement(record)
    }

    /// The record's placement, without its crew if any of its names is gone.
    pub(super) fn remaining_placement(&self, record: &Record) -> Placement {
        let bare = || Placement { pair: self.remaining_pair(record), times: record.times, ..Placement::default() };
        self.placement_of(record).unwrap_or_else(bare)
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
