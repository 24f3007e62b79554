//! What an operation's pair holds, and until when (rule 5). Timing, insertion, sweeps and bounds go through a
//! pair's list of holds, so for them a machine and a worker differ only by their kind. `crew.rs` has the rest.

use super::{FamilyId, Mode, Op, ResourceId};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
pub(crate) use crate::plant::schema::ResourceKind;

impl ResourceKind {
    /// Whether it stays held while the operation runs unattended.
    #[inline(always)]
    pub fn is_held_to_the_end(self) -> bool {
        match self {
            Self::Machine | Self::Tool => true,
            Self::Worker => false,
        }
    }

    #[inline(always)]
    pub fn held_until(self, run: &Times) -> Seconds {
        if self.is_held_to_the_end() { run.end } else { run.leaves }
    }
}

/// Where an operation is done, and by whom. Either may be [`ResourceId::NONE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pair {
    pub machine: ResourceId,
    pub worker: ResourceId,
}

/// One resource that an operation keeps to itself from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hold {
    pub resource: ResourceId,
    pub kind: ResourceKind,
}

impl Pair {
    pub const SLOTS: usize = 2;
    pub const MACHINE_SLOT: usize = 0;

    /// One hold for each part of the pair, filled or not. The search's inner loops take an empty one
    /// for a resource that is always free, which spares them a branch.
    #[inline(always)]
    pub fn slots(self) -> [Hold; Self::SLOTS] {
        [
            Hold { resource: self.machine, kind: ResourceKind::Machine },
            Hold { resource: self.worker, kind: ResourceKind::Worker },
        ]
    }

    /// The resources that are really held.
    #[inline]
    pub fn holds(self) -> impl DoubleEndedIterator<Item = Hold> {
        self.slots().into_iter().filter(|hold| hold.resource.is_some())
    }

    pub fn hold_on(self, resource: ResourceId) -> Option<Hold> {
        self.holds().find(|hold| hold.resource == resource)
    }

    /// Whether the two need some resource in common, so that their operations must take turns.
    #[inline(always)]
    pub fn meets(self, other: Self) -> bool {
        for hold in self.slots() {
            for rival in other.slots() {
                if hold == rival && hold.resource.is_some() {
                    return true;
                }
            }
        }
        false
    }
}

impl Hold {
    /// When `run` lets the resource go.
    #[inline(always)]
    pub fn until(self, run: &Times) -> Seconds {
        self.kind.held_until(run)
    }

    /// The working time that `op` takes of the resource, if its attended part takes `work`.
    #[inline(always)]
    pub fn length(self, op: &Op, work: Seconds) -> Seconds {
        if self.kind.is_held_to_the_end() { work + op.unattended } else { work }
    }

    /// The least of that which is not shared with other operations, for bounds and prices.
    #[inline]
    pub fn share_of(self, op: &Op, work: Seconds) -> f64 {
        if op.is_plain && !op.may_share {
            return self.length(op, work) as f64;
        }
        let setup = op.longest_setup().min(work);
        match self.kind {
            ResourceKind::Machine | ResourceKind::Tool => op.share_of_load(setup, work - setup + op.unattended),
            ResourceKind::Worker if op.needs.has_setters() => {
                op.needs.attention.share() * op.share_of_load(0, work - setup)
            }
            ResourceKind::Worker => op.needs.attention.share() * op.share_of_load(setup, work - setup),
        }
    }

    /// The working time that `op` runs on after it has let the resource go.
    #[inline(always)]
    pub fn runs_on(self, op: &Op) -> Seconds {
        if self.kind.is_held_to_the_end() { 0 } else { op.unattended }
    }
}

impl Op {
    /// The units of its tools that have been free longest, for operations that come in the order of their starts.
    /// `free` is by resource.
    pub fn take_tools(&self, free: &mut [Seconds], times: &Times) -> Vec<ResourceId> {
        let mut units = Vec::new();
        for tool in &self.needs.tools {
            if let Some(unit) = tool.unit_ids().min_by_key(|&unit| free[unit]) {
                free[unit] = free[unit].max(times.end);
                units.push(unit);
            }
        }
        units
    }

    /// What the time that it takes of each resource costs in `mode`. `rates` are by resource, for a second.
    #[inline(always)]
    pub fn cost_at(&self, rates: &[f64], mode: &Mode) -> f64 {
        mode.pair.slots().iter().map(|hold| rates[hold.resource] * hold.share_of(self, mode.work)).sum()
    }

    /// The same for a run, with its changeover.
    #[inline(always)]
    pub fn cost_of_run(&self, rates: &[f64], pair: Pair, run: &Times) -> f64 {
        rates[pair.worker] * (run.load - self.unattended) as f64 + rates[pair.machine] * run.load as f64
    }
}

/// A resource after the operations placed on it so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ResourceState {
    pub free: Seconds,
    /// What a machine is set up for.
    pub family: FamilyId,
    /// A machine's running time.
    pub load: Seconds,
}

impl ResourceState {
    /// Adds a run of `op` to the `states` of all resources.
    #[inline]
    pub fn occupy(states: &mut [Self], op: &Op, pair: Pair, run: &Times) {
        for hold in pair.slots() {
            let state = &mut states[hold.resource];
            state.free = state.free.max(hold.until(run));
        }
        let machine = &mut states[pair.machine];
        machine.family = op.family;
        machine.load += run.load;
        states[ResourceId::NONE] = Self::default();
    }
}
