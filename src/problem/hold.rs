//! What an operation's pair holds, and until when (rule 5). Timing, insertion, sweeps and bounds go through a
//! pair's list of holds, so for them a machine and a worker differ only by their kind. `crew.rs` has the rest.

use super::{Booking, Crew, FamilyId, Mode, Op, ResourceId};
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
        mode.pair.slots().iter().map(|hold| rates[hold.resource] * hold.length(self, mode.work) as f64).sum()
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

    /// The same with a crew. Whoever takes over later is free until then, so those stints are booked `ahead`.
    pub fn occupy_with(states: &mut [Self], ahead: &mut Vec<Booking>, op: &Op, pair: Pair, run: &Times, crew: &Crew) {
        Self::occupy(states, op, Pair { worker: ResourceId::NONE, ..pair }, run);
        for booking in crew.bookings(pair, *run) {
            if booking.from > run.start {
                ahead.push(booking);
            } else {
                states[booking.resource].free = states[booking.resource].free.max(booking.until);
            }
        }
        ahead.retain(|booking| booking.until > states[booking.resource].free);
    }

    /// The same for the rest of a job whose first worker is still to take it over, and so is booked ahead too.
    pub fn occupy_awaiting(
        states: &mut [Self],
        ahead: &mut Vec<Booking>,
        op: &Op,
        pair: Pair,
        run: &Times,
        crew: &Crew,
    ) {
        let is_a_person =
            |booking: &Booking| booking.resource != pair.machine && !crew.tools.contains(&booking.resource);
        ahead.extend(crew.bookings(pair, *run).filter(is_a_person));
        let (machine, tools) = (Pair { worker: ResourceId::NONE, ..pair }, crew.tools.clone());
        Self::occupy_with(states, ahead, op, machine, run, &Crew { tools, ..Crew::default() });
    }
}
