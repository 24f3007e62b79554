//! The skills that workers lack, what teaching one means for the tables, and a cheap guess at which would pay.

use rust_decimal::Decimal;

use crate::chart::gantt::Gantt;
use crate::plant::clock::Seconds;
use crate::plant::edit::{FIRST_WORKER, MACHINE_LISTS, MachineList};
use crate::plant::names::{Names, in_words, is_reserved, same, split};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::Shop;
use crate::plant::skill::Skill;
use crate::plant::{Plant, Text};
use crate::problem::{Problem, ResourceId};
use crate::schedule::Schedule;
use crate::schedule::explain::{critical_path, reasons};

/// How the promise of a missing skill is guessed.
struct GuessParams {
    /// An operation's time in the queue counts up to this many times its own length.
    most_queueing: Seconds,
    /// A trainee's share of spare time counts as this, less their utilisation, so that a busy one still has a chance.
    spare_time: f64,
    /// Their cheapness counts as this, less their price as a share of the highest.
    cheapness: f64,
}

const PARAMS: GuessParams = GuessParams { most_queueing: 3, spare_time: 1.1, cheapness: 1.5 };

/// The percentage by which a trainee is taken to be slower than the slowest qualified colleague.
pub(crate) const DEFAULT_MARGIN: u32 = 10;

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub worker: String,
    pub process: String,
    pub skill: Skill,
    /// The machines that the worker must also be allowed to run.
    pub permissions: Vec<String>,
    /// The plant once it is learnt.
    pub plant: Plant,
}

impl Lesson {
    /// `None` if nobody has a time for the process to go by. A time that the worker has already is kept.
    pub fn new(plant: &Plant, worker: &str, process: &str, margin: u32) -> Option<Self> {
        let mut plant = plant.clone();
        let column = plant.ensure_worker_column(worker);
        let (times, mut skill) = (plant.table(TableId::Times).clone(), None);
        let rows = || times.rows().enumerate().filter(|(_, cells)| same(&cells[col::times::PROCESS], process));
        let least = least_minutes(rows().flat_map(|(_, cells)| &cells[FIRST_WORKER..]));
        for (row, cells) in rows() {
            let colleagues = cells[FIRST_WORKER..].iter().zip(times.workers()).filter(|(_, name)| !is_reserved(name));
            let slowest = colleagues
                .filter_map(|(cell, _)| Skill::in_cell(cell))
                .max_by_key(|skill| skill.minutes_for(Decimal::ONE, None, least.or(Some(Decimal::ONE))));
            let Some(own) = Skill::in_cell(&cells[column]).or(slowest.map(|skill| slower(skill, margin))) else {
                continue;
            };
            plant.table_mut(TableId::Times).set(row, column, &own.to_string());
            skill = if cells[col::times::MACHINE].is_empty() { Some(own) } else { skill.or(Some(own)) };
        }
        let mut machines = Names::default();
        for MachineList { table, process_column, list_column } in MACHINE_LISTS {
            for row in plant
                .table(table)
                .rows()
                .filter(|row| !row[list_column].is_empty() && same(&row[process_column], process))
            {
                for name in split(&row[list_column]) {
                    machines.mention(&name);
                }
            }
        }
        let mut permissions = Vec::new();
        for machine in machines.iter() {
            let mut rows = plant
                .table(TableId::Operators)
                .rows()
                .filter(|row| same(&row[col::operators::MACHINE], machine))
                .peekable();
            let barred = rows.peek().is_some()
                && !rows.any(|row| split(&row[col::operators::WORKERS]).iter().any(|name| same(name, worker)));
            drop(rows);
            if barred {
                plant.tick(TableId::Operators, machine, worker, true);
                permissions.push(machine.to_string());
            }
        }
        Some(Self { worker: worker.to_owned(), process: process.to_owned(), skill: skill?, permissions, plant })
    }

    /// "Ben learns Weld and Bay 2".
    pub fn title(&self) -> String {
        format!(
            "{} learns {}",
            self.worker,
            in_words(&[std::slice::from_ref(&self.process), &self.permissions].concat())
        )
    }

    /// The trainee's minutes per piece. Where steps have their own, it is the mean over the operations.
    pub fn minutes(&self) -> Decimal {
        let (shop, _) = Shop::read(&self.plant);
        let Some(process) = shop.processes.iter().position(|process| same(&process.name, &self.process)) else {
            return Decimal::ZERO;
        };
        let (mut sum, mut count, least) = (Decimal::ZERO, 0, shop.processes[process].least_minutes);
        for step in shop.orders.iter().flat_map(|order| shop.steps(order)).filter(|step| step.process == Some(process))
        {
            sum = sum.saturating_add(self.skill.minutes_for(Decimal::ONE, step.minutes, least));
            count += 1;
        }
        (sum / Decimal::from(count.max(1))).round_dp(12).normalize()
    }

    /// Whether a schedule of the trained plant has the worker do the process, take it over or help with it.
    pub fn is_used(&self, problem: &Problem, schedule: &Schedule) -> bool {
        let worker = problem.find_resource(Some(&self.worker)).unwrap_or_default();
        problem.op_ids().any(|op| problem.labels[op].process == self.process && schedule.placements[op].holds(worker))
    }
}

fn least_minutes<'a>(cells: impl Iterator<Item = &'a Text>) -> Option<Decimal> {
    cells
        .filter_map(|cell| if let Skill::Minutes(minutes) = Skill::in_cell(cell)? { Some(minutes) } else { None })
        .min()
}

fn slower(skill: Skill, percent: u32) -> Skill {
    let stretch = |figure: Decimal| (figure * Decimal::new(100 + i64::from(percent), 2)).round_dp(4).normalize();
    match skill {
        Skill::Minutes(minutes) => Skill::Minutes(stretch(minutes)),
        Skill::Pace(pace) => Skill::Pace(stretch(pace)),
    }
}

pub(super) struct MissingSkill {
    pub worker: ResourceId,
    pub process: String,
    promise: f64,
}

/// Every worker and needed process that cannot go together yet, most promising first.
///
/// A skill promises much if the process takes scarce time, lies on the critical path or is often kept waiting
/// for a worker, and if the trainee has time to spare.
pub(super) fn missing_skills(problem: &Problem, schedule: &Schedule) -> Vec<MissingSkill> {
    let (shop, _) = Shop::read(&problem.plant);
    let (reasons, prices) = (reasons(problem, schedule), &problem.bounds().prices.of);
    let mut utilisation = vec![0.0; problem.resources.len()];
    for row in Gantt::new(problem, schedule).workers {
        utilisation[row.resource] = row.utilisation.unwrap_or(0.0);
    }
    let mut critical = vec![false; problem.ops.len()];
    for op in critical_path(schedule, &reasons) {
        critical[op] = true;
    }
    let dearest = problem.workers().map(|worker| prices[worker]).fold(1e-9, f64::max);
    let mut pressure: rustc_hash::FxHashMap<&str, f64> = rustc_hash::FxHashMap::default();
    for op in problem.op_ids().filter(|&op| schedule.placements[op].pair.worker.is_some()) {
        let (placed, label) = (&schedule.placements[op], &problem.labels[op]);
        // Only a guess at the queue is wanted, in which a wait after the step before counts as queueing.
        let ready = label
            .before
            .iter()
            .map(|link| schedule.placements[link.from].times.end)
            .fold(problem.ops[op].release, i64::max);
        let queued = problem
            .calendar_of(placed.pair.worker)
            .open_between(ready, placed.times.start)
            .min(PARAMS.most_queueing * placed.times.load);
        let weight = utilisation[placed.pair.worker] + prices[placed.pair.worker] / dearest + f64::from(critical[op]);
        *pressure.entry(&label.process).or_default() += weight * (placed.times.load + queued) as f64;
    }
    let mut skills = Vec::new();
    for (index, process) in shop.processes.iter().enumerate() {
        let Some(pressure) = pressure.get(process.name.as_str()) else { continue };
        let mut able = vec![false; problem.resources.len()];
        let own_machines = shop.eligibility[shop.processes.len()..].iter().filter(|own| own.process == index);
        for eligibility in own_machines.chain([&shop.eligibility[index]]) {
            for worker in eligibility.pairings.iter().filter_map(|pairing| pairing.worker) {
                able[usize::from(worker) + 1] = true;
            }
        }
        let scarcity = pressure / able.iter().filter(|&&able| able).count().max(1) as f64;
        for worker in problem.workers().filter(|&worker| !able[worker]) {
            let (spare_time, cheapness) =
                (PARAMS.spare_time - utilisation[worker], PARAMS.cheapness - prices[worker] / dearest);
            skills.push(MissingSkill {
                worker,
                process: process.name.clone(),
                promise: scarcity * spare_time * cheapness,
            });
        }
    }
    skills.sort_by(|a, b| b.promise.total_cmp(&a.promise));
    skills
}
