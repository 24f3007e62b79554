//! What an operation asks for, and is allowed, beyond its pair: helpers, tools, handover, transfer batches, a vendor,
//! a setter, a share of a person or of a load.

use std::ops::Range;

use super::load::Sharing;
use super::outside::Trip;
use super::{CalendarId, Mode, Op, OpId, ResourceId, Run};
use crate::plant::attention::Attention;
use crate::plant::clock::Seconds;

#[derive(Clone, Debug, Default)]
pub(crate) struct Needs {
    pub helpers: usize,
    /// Those with the fewest skills first, since they are missed least elsewhere.
    pub may_help: Vec<ResourceId>,
    /// One for each calendar of its modes.
    pub pools: Vec<HelperPool>,
    /// It holds one unit of each.
    pub tools: Vec<Tool>,
    /// If it may be handed over, every pair that could carry on with it, quickest first. A pinned worker binds only
    /// the first stint, so there may be more of these than of its modes.
    pub relief: Vec<Mode>,
    /// When any of those is at work.
    pub relief_hours: CalendarId,
    /// The predecessors that pass their pieces on in batches.
    pub supplies: Vec<Supply>,
    /// The part of its attended time in which no pieces are made, without a changeover.
    pub setup: Seconds,
    /// Empty unless its setup or its unattended time differs by machine. Its own figures are then the least.
    pub by_machine: Vec<MachineTimes>,
    /// Each of its setters, once for each calendar of its machines.
    pub setters: Vec<Setter>,
    pub attention: Attention,
    /// If it [may share](Op::may_share) a load.
    pub sharing: Sharing,
    /// The share of its pieces that was made before Now.
    pub made_before: f64,
    /// For outside work, whose days are its unattended time.
    pub trip: Option<Trip>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MachineTimes {
    pub machine: ResourceId,
    pub setup: Seconds,
    pub unattended: Seconds,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setter {
    pub worker: ResourceId,
    pub machine_hours: CalendarId,
    /// When both they and such a machine are available.
    pub calendar: CalendarId,
}

/// The helpers whose hours meet a calendar.
#[derive(Clone, Debug)]
pub(crate) struct HelperPool {
    pub calendar: CalendarId,
    pub helpers: Vec<Helper>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Helper {
    pub worker: ResourceId,
    /// When both they and the pool's pairs are at work.
    pub calendar: CalendarId,
}

/// A kind of tool. Each one that the shop has is a resource, called a unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tool {
    pub units: Range<usize>,
}

/// The step that passes its pieces on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Feeder {
    /// Its batches are still drying or cooling.
    Finished,
    Op(OpId),
}

#[derive(Clone, Debug)]
pub(crate) struct Supply {
    pub from: Feeder,
    pub batches: Batches,
    pub wait: Seconds,
    /// How it runs, if it is under way or finished, and so no plan has it.
    pub settled: Option<Run>,
}

/// How a lot is cut into transfer batches, numbered from 0. Pieces are counted as shares of the lot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Batches {
    share: f64,
}

/// Shares that differ by less than this are equal but for rounding.
pub(crate) const SAME_SHARE: f64 = 1e-11;

impl Feeder {
    pub fn op(self) -> Option<OpId> {
        match self {
            Self::Finished => None,
            Self::Op(op) => Some(op),
        }
    }
}

impl Batches {
    pub fn of(share: f64) -> Self {
        Self { share: share.max(1e-8) }
    }

    pub fn last(self) -> i64 {
        self.holding(1.0 - 2.0 * SAME_SHARE)
    }

    /// The batch of the piece that comes after the share `made`.
    pub fn holding(self, made: f64) -> i64 {
        ((made + SAME_SHARE) / self.share).floor() as i64
    }

    pub fn before(self, batch: i64) -> f64 {
        batch as f64 * self.share
    }

    pub fn through(self, batch: i64) -> f64 {
        if batch >= self.last() { 1.0 } else { self.before(batch + 1) }
    }
}

impl Tool {
    pub fn unit_ids(&self) -> impl Iterator<Item = ResourceId> + Clone + use<> {
        self.units.clone().map(ResourceId::new)
    }

    pub fn has(&self, unit: ResourceId) -> bool {
        self.units.contains(&unit.index())
    }
}

impl Needs {
    pub fn may_hand_over(&self) -> bool {
        !self.relief.is_empty()
    }

    /// Those who could help with a mode. Its own worker may be among them.
    pub fn pool(&self, mode: &Mode) -> &[Helper] {
        self.pools.iter().find(|pool| pool.calendar == mode.calendar).map_or(&[], |pool| &pool.helpers)
    }

    pub fn supply_from(&self, op: OpId) -> Option<&Supply> {
        self.supplies.iter().find(|supply| supply.from == Feeder::Op(op))
    }

    /// Whether a plan has people to choose for it beside its worker.
    pub fn has_team(&self) -> bool {
        self.helpers > 0 || self.may_hand_over() || self.has_setters()
    }

    pub fn has_setters(&self) -> bool {
        !self.setters.is_empty()
    }

    /// Someone may come more than once.
    pub fn may_set_up(&self) -> impl Iterator<Item = ResourceId> + Clone {
        self.setters.iter().map(|setter| setter.worker)
    }

    /// Every helper, setter and unit of a tool that it might hold.
    pub fn may_hold(&self) -> impl Iterator<Item = ResourceId> {
        self.may_help.iter().copied().chain(self.may_set_up()).chain(self.tools.iter().flat_map(Tool::unit_ids))
    }
}

impl Op {
    /// Every pair that could do any of its work, quickest first.
    pub fn ways(&self) -> &[Mode] {
        if self.needs.may_hand_over() { &self.needs.relief } else { &self.modes }
    }

    /// Whether someone other than its worker may do a part of it, in hours of their own.
    pub fn changes_hands(&self) -> bool {
        self.needs.may_hand_over() || self.needs.has_setters()
    }

    #[inline]
    fn times_on(&self, machine: ResourceId) -> Option<&MachineTimes> {
        self.needs.by_machine.iter().find(|own| own.machine == machine)
    }

    #[inline]
    pub fn setup_on(&self, machine: ResourceId) -> Seconds {
        self.times_on(machine).map_or(self.needs.setup, |own| own.setup)
    }

    #[inline]
    pub fn unattended_on(&self, machine: ResourceId) -> Seconds {
        self.times_on(machine).map_or(self.unattended, |own| own.unattended)
    }

    pub fn longest_setup(&self) -> Seconds {
        self.needs.by_machine.iter().map(|own| own.setup).fold(self.needs.setup, Seconds::max)
    }

    pub fn has_unattended_by_machine(&self) -> bool {
        self.needs.by_machine.iter().any(|own| own.unattended != self.unattended)
    }

    /// Takes its own figures from those by machine, and keeps these only if they differ.
    pub(super) fn take_least_times(&mut self) {
        let by_machine = &mut self.needs.by_machine;
        let (Some(setup), Some(unattended)) =
            (by_machine.iter().map(|own| own.setup).min(), by_machine.iter().map(|own| own.unattended).min())
        else {
            return;
        };
        by_machine.retain(|own| (own.setup, own.unattended) != (setup, unattended));
        (self.needs.setup, self.unattended) = (setup, unattended);
    }

    /// The least running time that it spends on a share of its pieces.
    pub fn least_time_for(&self, share: f64) -> Seconds {
        ((share * (self.least_length() - self.longest_setup()) as f64) as Seconds - 1).max(0)
    }
}
