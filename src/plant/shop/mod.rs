//! The typed reading of a plant's tables, with everything that is wrong in them.
//!
//! Reading never stops at a fault: a bad cell counts as blank, so that one pass reports all of them.

mod crews;
mod floor;
mod holds;
mod hours;
mod leeway;
mod lengths;
pub(crate) mod loads;
mod oddities;
mod outside;
mod reader;
mod scrap;
mod setups;
mod skills;
mod tending;
mod work;

use std::sync::Arc;

use jiff::civil::Time;
use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::Plant;
use super::clock::{Clock, Seconds};
use super::dates::Days;
use super::finding::{Findings, Place};
use super::jobs::own_route_name;
use super::lots::{Lot, Lots, job_title};
use super::names::{Names, same};
use super::progress::Entry;
use super::record::Record;
use super::skill::Skill;
pub(crate) use crews::{Handover, StepRules};
pub(crate) use holds::HeldOrder;
pub(crate) use leeway::{Leeway, USUAL_TIDYING};
pub(crate) use lengths::Length;
pub(crate) use loads::{Capacity, KnownLoad};
pub(crate) use outside::Outside;
use reader::Reader;
pub(crate) use scrap::Shortfall;

/// Machines and workers share one numbering: machines first, then workers.
#[derive(Debug, Default)]
pub(crate) struct Shop {
    pub clock: Clock,
    pub resources: Names,
    pub machine_count: usize,
    pub processes: Vec<Process>,
    /// One for each process, then one for each set of machines that steps name for themselves.
    pub eligibility: Vec<Eligibility>,
    pub products: Vec<Product>,
    pub families: Names,
    pub orders: Vec<Order>,
    order_names: Names,
    pub shifts: Vec<Shift>,
    pub overtime: Vec<Period>,
    pub absences: Vec<Period>,
    pub changeovers: Vec<Changeover>,
    pub tools: Vec<Tool>,
    pub tool_names: Names,
    pub handover: Handover,
    pub leeway: Leeway,
    pub pins: Vec<Pin>,
    pub progress: Vec<Progress>,
    /// By machine, the family of the last step that it ran.
    pub set_up_for: Vec<Option<usize>>,
    /// By machine, for those that take shared loads.
    capacities: FxHashMap<u16, Capacity>,
    /// By member.
    known_loads: FxHashMap<StepKey, Arc<KnownLoad>>,
    /// The row that wins comes first.
    setups: Vec<setups::MachineSetup>,
    /// The pieces that a step never gets, as they were scrapped before it.
    lost_before: FxHashMap<StepKey, Decimal>,
}

#[derive(Debug, Default)]
pub(crate) struct Process {
    pub name: String,
    /// The least minutes in its rows of the times table, by which a worker's pace is measured.
    pub least_minutes: Option<Decimal>,
    /// For the steps that do not say.
    tending: tending::Tending,
    /// Machines and workers.
    pub preferred: Vec<usize>,
}

/// Who can do a process, and where.
#[derive(Debug)]
pub(crate) struct Eligibility {
    pub process: usize,
    pub pairings: Vec<Pairing>,
    pub gap: Option<Gap>,
}

/// Why a process has no pairings.
#[derive(Debug)]
pub(crate) struct Gap {
    /// Where to mend it.
    pub place: Place,
    pub message: String,
    pub remedy: String,
}

/// A machine and a worker who can do a process together, and how fast.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pairing {
    pub machine: Option<u16>,
    pub worker: Option<u16>,
    pub skill: Skill,
}

#[derive(Debug)]
pub(crate) struct Product {
    pub name: String,
    /// By rising number.
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub(crate) struct Step {
    pub row: usize,
    pub number: u32,
    pub process: Option<usize>,
    /// An index into the shop's list; `None` only with an unknown process.
    pub eligibility: Option<usize>,
    /// Its own, per piece.
    pub minutes: Option<Decimal>,
    pub factor: Decimal,
    pub setup: Decimal,
    pub unattended: Decimal,
    pub wait: Seconds,
    pub longest_pause: Option<Seconds>,
    /// [`Shop::family`] also knows the order's.
    family: usize,
    has_family_from_order: bool,
    /// What one piece takes of a load.
    space: Decimal,
    /// Indices into the product's steps.
    pub after: Vec<usize>,
    pub rules: StepRules,
    /// Outside work has no process of the shop's, and none of its times but the Wait.
    pub outside: Option<Outside>,
}

#[derive(Debug)]
pub(crate) struct Tool {
    pub row: usize,
    pub count: usize,
}

#[derive(Debug)]
pub(crate) struct Order {
    pub row: usize,
    pub name: String,
    pub product: Option<usize>,
    pub lots: Lots,
    pub release: Seconds,
    pub due: Option<Seconds>,
    pub weight: f64,
    pub after: Vec<usize>,
    /// Why it is left out of the plan.
    pub hold: Option<String>,
    /// For the steps that take theirs from the order.
    family: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Shift {
    pub who: Vec<usize>,
    pub days: Days,
    pub from: Time,
    pub to: Time,
}

#[derive(Debug)]
pub(crate) struct Period {
    pub who: Vec<usize>,
    pub from: Seconds,
    pub to: Seconds,
    pub whole_days: bool,
}

#[derive(Debug)]
pub(crate) struct Changeover {
    pub row: usize,
    pub machine: Option<usize>,
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub time: Seconds,
}

/// One step of one lot of an order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StepKey {
    pub order: usize,
    pub lot: Lot,
    /// An index into the steps of the order's product.
    pub step: usize,
}

#[derive(Debug)]
pub(crate) struct Pin {
    pub row: usize,
    pub key: StepKey,
    pub machine: Option<usize>,
    pub worker: Option<usize>,
    pub start: Option<Seconds>,
}

#[derive(Debug)]
pub(crate) struct Progress {
    pub row: usize,
    pub key: StepKey,
    pub entry: Entry,
}

impl Shop {
    pub fn read(plant: &Plant) -> (Self, Findings) {
        let mut reader = Reader::new(plant);
        let mut shop = Self { clock: hours::clock(&mut reader), ..Self::default() };
        let mut skills = skills::read(&mut reader, &mut shop);
        crews::read(&mut reader, &mut shop);
        tending::read(&mut reader, &mut shop);
        loads::read(&mut reader, &mut shop);
        shop.leeway = leeway::read(&mut reader);
        work::read(&mut reader, &mut shop, &mut skills);
        tending::warn_of_idle_preferences(&mut reader, &shop);
        setups::read(&mut reader, &mut shop);
        holds::read(&mut reader, &mut shop);
        floor::read(&mut reader, &mut shop);
        scrap::read(&mut reader, &mut shop);
        loads::find_begun(&mut shop);
        outside::read_vendors(&mut reader, &mut shop);
        work::read_changeovers(&mut reader, &mut shop);
        hours::read(&mut reader, &mut shop);
        oddities::warn(&mut reader, &shop);
        (shop, reader.findings)
    }

    pub fn pairings(&self, step: &Step) -> &[Pairing] {
        const NOBODY: &[Pairing] = &[Pairing { machine: None, worker: None, skill: Skill::Minutes(Decimal::ZERO) }];
        if step.outside.is_some() { NOBODY } else { step.eligibility.map_or(&[], |at| &self.eligibility[at].pairings) }
    }

    pub fn process_name<'a>(&'a self, step: &'a Step) -> &'a str {
        match &step.outside {
            Some(outside) => &outside.work,
            None => step.process.map_or("", |process| &self.processes[process].name),
        }
    }

    pub fn step(&self, key: StepKey) -> &Step {
        &self.steps(&self.orders[key.order])[key.step]
    }

    /// An index into the shop's families.
    pub fn family(&self, key: StepKey) -> usize {
        let step = self.step(key);
        self.orders[key.order].family.filter(|_| step.has_family_from_order).unwrap_or(step.family)
    }

    /// Every step of every lot of an order.
    pub fn keys_of(&self, order: usize) -> impl Iterator<Item = StepKey> + use<> {
        let steps = self.steps(&self.orders[order]).len();
        self.orders[order].lots.all().flat_map(move |lot| (0..steps).map(move |step| StepKey { order, lot, step }))
    }

    /// The steps of the same lot that it directly follows.
    pub fn before(&self, key: StepKey) -> impl Iterator<Item = StepKey> {
        self.step(key).after.iter().map(move |&step| StepKey { step, ..key })
    }

    /// Those of its lot that reach it.
    pub fn pieces(&self, key: StepKey) -> Decimal {
        let lost = self.lost_before.get(&key).copied().unwrap_or_default();
        (self.orders[key.order].lots.pieces(key.lot) - lost).max(Decimal::ZERO)
    }

    /// The share of its lot that a step passes on at a time, if that is not all of it.
    pub fn transfer_share(&self, key: StepKey) -> Option<Decimal> {
        let pieces = self.pieces(key);
        self.step(key).rules.transfer.filter(|&batch| batch < pieces).map(|batch| batch / pieces)
    }

    /// "F-007", or "F-007, lot 2 of 3".
    pub fn job_title(&self, key: StepKey) -> String {
        let order = &self.orders[key.order];
        job_title(&order.name, key.lot, order.lots)
    }

    pub fn find_step(&self, order: &str, lot: Lot, number: u32) -> Option<StepKey> {
        let index = self.order_names.find(order)?;
        let order = self.orders.get(index).filter(|order| order.lots.has(lot))?;
        let step = self.steps(order).binary_search_by_key(&number, |step| step.number).ok()?;
        Some(StepKey { order: index, lot, step })
    }

    /// A step of each of an order's lots.
    pub fn lots_of_step(&self, order: &str, number: u32) -> Vec<StepKey> {
        let lots = self.order_names.find(order).and_then(|index| self.orders.get(index)).map(|order| order.lots.all());
        lots.into_iter().flatten().filter_map(|lot| self.find_step(order, lot, number)).collect()
    }

    pub fn step_of_record(&self, record: &Record) -> Option<StepKey> {
        self.find_step(&record.order, record.lot, record.step)
    }

    pub fn step_of_entry(&self, entry: &Entry) -> Option<StepKey> {
        self.find_step(&entry.order, entry.lot, entry.step)
    }

    /// The entry of a step with all of its work ahead.
    pub fn untouched(&self, key: StepKey) -> Entry {
        Entry::untouched(&self.orders[key.order].name, key.lot, self.step(key).number)
    }

    /// Parts that have left for their vendor are there until they are reported back, however long that takes.
    pub fn is_under_way(&self, key: StepKey, entry: &Entry) -> bool {
        entry.is_under_way() || (self.step(key).outside.is_some() && entry.is_begun() && !entry.is_finished())
    }

    /// When a finished step ended.
    pub fn end_of(&self, row: &Progress) -> Seconds {
        row.entry.end.or(row.entry.start).unwrap_or(self.clock.plan_start())
    }

    /// A job's own route may be called "Shaft (J-7)" to tell it from other jobs' shafts. What it makes is still a Shaft.
    pub fn part_name(&self, order: &Order) -> &str {
        let product = order.product.map_or("", |product| self.products[product].name.as_str());
        let family = self.steps(order).first().filter(|step| step.family < self.families.len());
        let family = family.map(|step| self.families.get(step.family));
        family.filter(|family| same(product, &own_route_name(family, &order.name))).unwrap_or(product)
    }

    pub fn steps(&self, order: &Order) -> &[Step] {
        order.product.map_or(&[], |product| &self.products[product].steps)
    }
}

impl Plant {
    /// The plan's clock; undated while the start is missing or wrong.
    pub(crate) fn clock(&self) -> Clock {
        hours::clock(&mut Reader::new(self))
    }
}
