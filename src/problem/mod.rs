//! A valid plant compiled to dense indices, whole seconds and calendars.

pub(crate) mod agenda;
mod approximation;
mod availability;
pub(crate) mod begun;
pub(crate) mod bounds;
pub(crate) mod calendar;
mod changeover;
mod changes;
mod compile;
mod crew;
mod feasibility;
pub(crate) mod fit;
mod hold;
mod ids;
mod link;
pub(crate) mod load;
pub(crate) mod needs;
mod objective;
mod occupancy;
pub(crate) mod offers;
mod outside;
pub(crate) mod overrun;
mod padding;
mod records;
mod timing;
mod wishes;
mod workable;

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub(crate) use approximation::{Approximation, SWEPT_EXTRAS};
pub(crate) use changeover::Changeovers;
pub(crate) use changes::{LEAST_MOVE, Promise};
pub(crate) use compile::{Compiled, Scope, compile, compile_for, compile_past, hours_only};
pub(crate) use crew::{Booking, Crew, Run, Setup, Stint, Team};
pub(crate) use hold::{Hold, Pair, ResourceKind, ResourceState};
pub(crate) use ids::{CalendarId, FamilyId, ModeId, OpId, OrderId, ResourceId};
pub(crate) use link::{Link, Wait};
pub use objective::Objective;
pub(crate) use objective::Score;

pub(crate) use occupancy::{Afterwards, Occupancy};
pub(crate) use records::PairMap;
pub(crate) use timing::Running;
pub(crate) use wishes::Placed;

use crate::plant::clock::{Clock, Seconds};
use crate::plant::lots::{Lot, Lots, job_title};
use crate::plant::names::Names;
use crate::plant::record::{Record, Times};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::{HeldOrder, Leeway, Shortfall, StepKey};
use crate::plant::{Plant, is_from_order};
use bounds::Bounds;
use calendar::Calendar;

use needs::{Needs, Tool};
use offers::Offers;

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub plant: Plant,
    pub clock: Clock,
    /// "None" first, then machines and workers in display order, the units of the tools, and any that only history names.
    pub resources: Vec<Resource>,
    pub orders: Vec<Order>,
    /// The plant's orders that are left out of the plan.
    pub held: Vec<HeldOrder>,
    /// Those that scrap leaves short.
    pub short: Vec<Shortfall>,
    /// Those that some operation holds.
    pub tools: Vec<Tool>,
    /// By order, then by lot, then by step.
    pub ops: Vec<Op>,
    pub labels: Vec<Label>,
    /// The operations still to be placed, each after its predecessors.
    pub open: Vec<OpId>,
    /// Those that no search may move, by start: what is left of the work under way.
    pub settled: Vec<(OpId, Placement)>,
    /// Those of them whose first worker is still to take them over, and is free until then.
    pub awaiting: Vec<OpId>,
    /// The shop with all of them placed.
    pub opening: Occupancy,
    /// What whoever takes over spends first.
    pub handover_time: Seconds,
    pub leeway: Leeway,
    /// Whether all open operations are.
    pub is_plain: bool,
    /// Whether any step has setters, or takes less than a whole person.
    pub has_minding: bool,
    /// Whether any machine takes shared loads.
    pub has_loads: bool,
    /// The open operations that [may share](Op::may_share) a load, by class.
    pub load_classes: Vec<Vec<OpId>>,
    /// What changes are counted against, in a repair.
    pub published: Option<Promise>,
    pub calendars: Vec<Calendar>,
    pub changeovers: Changeovers,
    pub has_due_dates: bool,
    pub has_pinned_starts: bool,
    pub has_preferences: bool,
    trips: Vec<outside::Trip>,
    order_names: Names,
    resource_ids: FxHashMap<crate::plant::Text, ResourceId>,
    bounds: OnceLock<Bounds>,
    offers: OnceLock<Offers>,
    calendars_of_work: OnceLock<Vec<Vec<CalendarId>>>,
    rules: OnceLock<Vec<approximation::Rule>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Resource {
    pub name: String,
    pub kind: ResourceKind,
    pub calendar: CalendarId,
    /// Its absences, in which no overtime counts.
    pub away: Vec<calendar::Span>,
    /// The family that progress leaves it set up for.
    pub first_family: FamilyId,
    /// Its state once the settled operations are done.
    pub opening: ResourceState,
    pub capacity: Option<load::Capacity>,
}

#[derive(Clone, Debug)]
pub(crate) struct Order {
    pub name: String,
    pub product: String,
    /// In the orders table.
    pub row: usize,
    pub quantity: f64,
    pub lots: Lots,
    pub release: Seconds,
    pub due: Option<Seconds>,
    pub weight: f64,
    pub ops: Range<usize>,
    /// The latest end plus wait among its settled operations.
    pub settled_ready: Option<Seconds>,
}

/// What the search needs to know of an operation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Op {
    pub order: OrderId,
    /// Quickest first.
    pub modes: Vec<Mode>,
    /// Open predecessors; the others are part of `release`.
    pub before: Vec<Link>,
    pub after: Vec<Link>,
    /// The latest of the order's release, finished predecessors and a pinned start.
    pub release: Seconds,
    pub pinned_start: Option<Seconds>,
    pub unattended: Seconds,
    pub wait: Wait,
    pub longest_pause: Option<Seconds>,
    pub family: FamilyId,
    /// None of the `needs` bears on it, so that [`Problem::earliest`] can time it. Any other takes [`Problem::fit`].
    pub is_plain: bool,
    /// Some other operation could go into a load with it.
    pub may_share: bool,
    pub needs: Box<Needs>,
}

/// What only people and the checker need to know of an operation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    pub key: StepKey,
    /// For outside work, "at Acme".
    pub vendor: Option<String>,
    pub lot: Lot,
    /// In its lot.
    pub pieces: f64,
    pub step: u32,
    pub process: String,
    /// The pieces that it passes on at a time, if any step follows it.
    pub transfer: Option<f64>,
    /// By the rules. The search may see nobody who could take over.
    pub may_hand_over: bool,
    /// Who had it last before Now, if it may be handed over.
    pub left_by: Option<String>,
    /// The machines and workers that should get it, if that costs next to nothing.
    pub preferred: Vec<ResourceId>,
    /// What it takes of a load, in the planner's unit.
    pub space: f64,
    pub route_row: usize,
    pub pin_row: Option<usize>,
    /// All predecessors in the schedule, settled ones too.
    pub before: Vec<Link>,
    /// Where the finished steps before it were done: their machines, or else their processes.
    pub came_from: Vec<String>,
    /// When steps that the progress table calls finished let it start.
    pub ready: Seconds,
    /// Some of it was done before Now.
    pub is_begun: bool,
    /// Only in a problem that lists the past, and only while its run has not begun.
    pub past_setup: Option<PastSetup>,
    pub is_finished: bool,
    /// The share of the step that is still to do.
    pub left: f64,
}

/// What a setter has done for an operation before Now.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PastSetup {
    pub machine: ResourceId,
    pub setter: ResourceId,
    pub start: Seconds,
    pub worked: Seconds,
}

/// An eligible pair, and the attended time that it takes without a changeover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mode {
    pub pair: Pair,
    /// When all that it holds is available.
    pub calendar: CalendarId,
    pub work: Seconds,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Placement {
    /// With the first worker, if it is handed over.
    pub pair: Pair,
    pub times: Times,
    pub crew: Crew,
}

impl Placement {
    pub fn bookings(&self) -> impl DoubleEndedIterator<Item = Booking> + Clone {
        self.crew.bookings(self.pair, self.times)
    }

    /// The same, unless they are those of a load that it only joins. Adding these up counts each load once.
    pub fn own_bookings(&self) -> impl Iterator<Item = Booking> {
        self.bookings().filter(|_| self.crew.leader.is_none())
    }

    pub fn holds(&self, resource: ResourceId) -> bool {
        self.bookings().any(|booking| booking.resource == resource)
    }
}

impl Resource {
    pub fn is_tool(&self) -> bool {
        self.kind == ResourceKind::Tool
    }

    pub fn is_worker(&self) -> bool {
        self.kind == ResourceKind::Worker
    }

    pub fn is_machine(&self) -> bool {
        self.kind == ResourceKind::Machine
    }
}

impl Order {
    pub fn op_ids(&self) -> impl DoubleEndedIterator<Item = OpId> + use<> {
        self.ops.clone().map(OpId::new)
    }

    /// Weighted seconds late, if it is ready at `ready`.
    pub fn lateness(&self, ready: Seconds) -> f64 {
        self.due.map_or(0.0, |due| self.weight * (ready - due).max(0) as f64)
    }
}

impl Op {
    /// Whether it is still to be placed. One that is settled has no pair left to choose.
    pub fn is_open(&self) -> bool {
        !self.modes.is_empty()
    }

    /// Its running time on its quickest pair, without a changeover. It must be open.
    pub fn least_length(&self) -> Seconds {
        self.ways()[0].work + self.unattended
    }

    pub fn mode_of(&self, pair: Pair) -> Option<ModeId> {
        self.modes.iter().position(|mode| mode.pair == pair).map(ModeId::new)
    }

    /// What it adds to a machine's workload, without a changeover.
    #[inline]
    pub fn load(&self, mode: &Mode) -> Seconds {
        if mode.pair.machine.is_some() { mode.work + self.unattended } else { 0 }
    }
}

impl Problem {
    pub fn op_ids(&self) -> impl DoubleEndedIterator<Item = OpId> + use<> {
        (0..self.ops.len()).map(OpId::new)
    }

    pub fn order_ids(&self) -> impl Iterator<Item = OrderId> + use<> {
        (0..self.orders.len()).map(OrderId::new)
    }

    pub fn resource_ids(&self) -> impl Iterator<Item = ResourceId> + Clone + use<> {
        (1..self.resources.len()).map(ResourceId::new)
    }

    pub fn machines(&self) -> impl Iterator<Item = ResourceId> + Clone {
        self.resource_ids().filter(|&id| self.resources[id].is_machine())
    }

    pub fn workers(&self) -> impl Iterator<Item = ResourceId> + Clone {
        self.resource_ids().filter(|&id| self.resources[id].is_worker())
    }

    pub fn calendar_of(&self, resource: ResourceId) -> &Calendar {
        &self.calendars[self.resources[resource].calendar]
    }

    pub fn name_of(&self, resource: ResourceId) -> Option<&str> {
        resource.is_some().then(|| self.resources[resource].name.as_str())
    }

    pub fn order_of(&self, op: OpId) -> &Order {
        &self.orders[self.ops[op].order]
    }

    /// Where an operation stood in the published schedule, in a repair.
    pub fn promised(&self, op: OpId) -> Option<changes::Promised> {
        self.published.as_ref()?.of(op)
    }

    /// Whether any resource is ever away.
    pub fn has_hours(&self) -> bool {
        self.calendars.len() > 1
    }

    /// Whether its times are taken to vary.
    pub fn has_spread(&self) -> bool {
        self.leeway.spread > 0.0
    }

    pub fn has_customers(&self) -> bool {
        self.orders.iter().any(|order| !self.customer(order).is_empty())
    }

    /// Empty if the order names none.
    pub fn customer(&self, order: &Order) -> &str {
        self.plant.table(TableId::Orders).cell(order.row, col::orders::CUSTOMER)
    }

    /// What the planner wrote about an operation's step and about its order.
    pub fn notes(&self, op: OpId) -> impl Iterator<Item = &str> {
        let of_step = self.plant.table(TableId::Routes).cell(self.labels[op].route_row, col::routes::NOTE);
        let of_order = self.plant.table(TableId::Orders).cell(self.order_of(op).row, col::orders::NOTE);
        [of_step, of_order].into_iter().filter(|note| !note.is_empty())
    }

    /// What its changeovers and its loads go by.
    pub fn family(&self, op: OpId) -> &str {
        match self.plant.table(TableId::Routes).cell(self.labels[op].route_row, col::routes::FAMILY) {
            "" => &self.order_of(op).product,
            own if is_from_order(own) => {
                self.plant.table(TableId::Orders).cell(self.order_of(op).row, col::orders::FAMILY)
            }
            own => own,
        }
    }

    /// Of a pair's machine and worker, how many are not preferred for an operation although some of their kind is.
    pub fn preferences_missed(&self, op: OpId, pair: Pair) -> u32 {
        let preferred = &self.labels[op].preferred;
        let is_missed = |hold: &Hold| {
            !preferred.contains(&hold.resource)
                && preferred.iter().any(|&other| self.resources[other].kind == hold.kind)
        };
        pair.slots().iter().filter(|hold| is_missed(hold)).count() as u32
    }

    pub fn tool_names(&self, op: OpId) -> Vec<&str> {
        self.ops[op].needs.tools.iter().map(|tool| self.resources[tool.units.start].name.as_str()).collect()
    }

    pub fn has_lots(&self) -> bool {
        self.orders.iter().any(|order| order.lots.is_split())
    }

    /// "C-01", or "F-007, lot 2 of 3".
    pub fn job_title(&self, op: OpId) -> String {
        let order = self.order_of(op);
        job_title(&order.name, self.labels[op].lot, order.lots)
    }

    /// "C-01 step 3", or "F-007, lot 2 of 3, step 10".
    pub fn title(&self, op: OpId) -> String {
        let label = &self.labels[op];
        format!("{}{} step {}", self.job_title(op), if label.lot.is_some() { "," } else { "" }, label.step)
    }

    /// No name is [`ResourceId::NONE`]; an unknown one is `None`.
    pub fn find_resource(&self, name: Option<&str>) -> Option<ResourceId> {
        let Some(name) = name else { return Some(ResourceId::NONE) };
        self.resource_ids.get(name).or_else(|| self.resource_ids.get(&crate::plant::names::fold(name))).copied()
    }

    pub fn find_order(&self, name: &str) -> Option<OrderId> {
        self.order_names.find(name).map(OrderId::new)
    }

    pub fn op_of(&self, record: &Record) -> Option<OpId> {
        self.find_op(&record.order, record.lot, record.step)
    }

    /// An operation of another problem in this one.
    pub fn same_op(&self, other: &Self, op: OpId) -> Option<OpId> {
        self.find_op(&other.order_of(op).name, other.labels[op].lot, other.labels[op].step)
    }

    pub fn find_op(&self, order: &str, lot: Lot, step: u32) -> Option<OpId> {
        let ops = &self.orders[self.order_names.find(order)?].ops;
        let offset =
            self.labels[ops.clone()].binary_search_by_key(&(lot, step), |label| (label.lot, label.step)).ok()?;
        Some(OpId::new(ops.start + offset))
    }

    /// The objectives that apply: the paper's three, lateness with due dates, changes in a repair.
    pub fn objectives(&self) -> Vec<Objective> {
        let applies = |objective: &Objective| match objective {
            Objective::Lateness => self.has_due_dates,
            Objective::Changed => self.published.is_some(),
            _ => true,
        };
        Objective::ALL.into_iter().filter(applies).collect()
    }

    /// A score as scripts and programs get it, with the finish counted from the plan's start.
    pub fn reported(&self, mut score: Score) -> Score {
        score[Objective::Makespan] = self.clock.since_start(score[Objective::Makespan]);
        score
    }

    pub fn bounds(&self) -> &Bounds {
        self.bounds.get_or_init(|| Bounds::of(self))
    }

    pub fn offers(&self) -> &Offers {
        self.offers.get_or_init(|| Offers::new(self))
    }

    /// The mean of the open operations' quickest times, as a yardstick for temperatures and noise.
    pub fn typical_duration(&self) -> f64 {
        let quickest = self.open.iter().map(|&op| self.ops[op].least_length());
        (quickest.sum::<Seconds>() as f64 / self.open.len().max(1) as f64).max(1.0)
    }
}
