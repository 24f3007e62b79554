//! What a job list does not say: the shop's hours, how many machines a work centre has, and who can do what.

use jiff::civil::DateTime;

use super::floor::{bench_name, tick_in};
use super::memory::{Centre, Memory, NO_HOURS_YET};
use crate::plant::attention::Attention;
use crate::plant::clock::DAY;
use crate::plant::dates::{self, Moment};
use crate::plant::edit::{MACHINE_LISTS, MachineList, is_staffed};
use crate::plant::names::{NO_MACHINE, NO_WORKER, Names, fold, in_words, is_reserved, join, same, split};
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::plant::week::{Week, take_off_shifts};
use crate::plant::{Plant, Text};

/// So many names keep a cell of the shifts table well below the limit of a workbook.
const NAMES_PER_ROW: usize = 200;

/// Whether "No worker" means that the workers are left out of the plan, rather than that a machine runs by itself.
pub(crate) fn leaves_workers_out(plant: &Plant) -> bool {
    plant.has_job_list() || plant.names(Entity::Worker).len() == 0
}

fn processes_without_workers(plant: &Plant) -> Names {
    let mut processes = Names::default();
    if let Some(column) = plant.worker_column(NO_WORKER).filter(|_| leaves_workers_out(plant)) {
        for row in plant.table(TableId::Times).rows().filter(|row| !row[column].is_empty()) {
            processes.mention(&row[col::times::PROCESS]);
        }
    }
    processes
}

/// The machines whose work is planned without a worker, and which therefore need hours of their own.
pub(crate) fn machines_that_keep_hours(plant: &Plant) -> Names {
    let processes = processes_without_workers(plant);
    let mut machines = Names::default();
    if processes.len() == 0 {
        return machines;
    }
    for MachineList { table, process_column, list_column } in MACHINE_LISTS {
        for row in plant
            .table(table)
            .rows()
            .filter(|row| !row[list_column].is_empty() && processes.find(&row[process_column]).is_some())
        {
            for name in split(&row[list_column]).iter().filter(|name| !is_reserved(name)) {
                machines.mention(name);
            }
        }
    }
    machines
}

/// Makes `week` the hours of all workers, and of the machines that stand in for them. `before` is the plant as it
/// was: a machine that had other hours then, or none on purpose, keeps that.
pub(crate) fn keep_shop_hours(plant: &mut Plant, before: &Plant, week: &Week) {
    if *week != Week::of(before, None) {
        week.store(plant, None);
    }
    follow_shop_hours(plant, before);
}

/// The same for a plant whose rows for all workers are written already.
pub(crate) fn follow_shop_hours(plant: &mut Plant, before: &Plant) {
    let old = Week::of(before, None);
    let week = &Week::of(plant, None);
    if old.0.is_empty() && week.0.is_empty() {
        return;
    }
    if !week.0.is_empty() && plant.has_job_list() {
        give_benches(plant);
    }
    let kept_hours = machines_that_keep_hours(before);
    let keeps_hours = machines_that_keep_hours(plant);
    let machines = plant.names(Entity::Machine);
    let mut leaving = Vec::new();
    let mut joining = Vec::new();
    for machine in machines.iter() {
        let did = kept_hours.find(machine).is_some();
        let does = keeps_hours.find(machine).is_some();
        if !did && !does || did && does && *week == old {
            continue;
        }
        let own = Week::of(plant, Some(machine));
        if own == old || (own.0.is_empty() && !did) {
            leaving.push(machine);
            if does {
                joining.push(machine);
            }
        }
    }
    take_off_shifts(plant, &leaving);
    for names in joining.chunks(NAMES_PER_ROW) {
        add_to_shifts(plant, week, names);
    }
}

/// Machines with the shop's hours share rows, so that the table stays short however many come later.
fn add_to_shifts(plant: &mut Plant, week: &Week, names: &[&str]) {
    let has_week = |machine: &&str| Week::of(plant, Some(machine)) == *week;
    let others = machines_that_keep_hours(plant);
    let mut all: Vec<&str> =
        if others.len() <= NAMES_PER_ROW { others.iter().filter(has_week).collect() } else { Vec::new() };
    all.retain(|machine| !names.contains(machine));
    take_off_shifts(plant, &all);
    all.extend(names);
    week.add_rows(plant, &join(all));
}

/// Bench work without a worker would have no hours and be on nobody's list, so it gets a bench as its machine.
fn give_benches(plant: &mut Plant) {
    let processes = processes_without_workers(plant);
    let mut memory = Memory::of(plant);
    let mut has_new = false;
    for MachineList { table, process_column, list_column } in MACHINE_LISTS {
        for (index, row) in plant.table(table).clone().rows().enumerate() {
            if row[list_column] != NO_MACHINE || processes.find(&row[process_column]).is_none() {
                continue;
            }
            let name = Text::from(bench_name(&row[process_column]));
            let bench = memory
                .centres
                .entry(fold(&name))
                .or_insert_with(|| Centre { name: name.clone(), machines: Vec::new() });
            // Adding fails only if the name is taken, and then it is the bench.
            if bench.machines.is_empty() {
                _ = plant.add(Entity::Machine, &name);
                bench.machines = vec![name];
                has_new = true;
            }
            plant.table_mut(table).set(index, list_column, &join(&bench.machines));
        }
    }
    if has_new {
        memory.store(plant);
    }
}

/// The start of a plan that is made at `now`: when the shop opens, if that is still to come today.
pub(crate) fn start_today(plant: &Plant, now: DateTime) -> Moment {
    let midnight = i64::from(now.weekday().to_monday_zero_offset()) * DAY;
    let opens =
        Week::of(plant, None).0.into_iter().map(|(from, _)| from - midnight).find(|from| (1..DAY).contains(from));
    match opens.map(dates::time_at) {
        Some(time) if time >= now.time() => Moment { date: now.date(), time: Some(time), offset: None },
        _ if now.time() < jiff::civil::time(8, 0, 0, 0) && opens.is_some() => {
            Moment { date: now.date(), time: Some(jiff::civil::time(now.hour(), now.minute(), 0, 0)), offset: None }
        }
        _ => dates::fresh_start(now),
    }
}

/// Makes the plan go on from `start`: by its Now if it has one that this lies after, and else by its Start. A start that
/// is pinned before then cannot be kept; the sentence returned says so.
pub(crate) fn move_start(plant: &mut Plant, start: Moment) -> Option<String> {
    let old = plant.clock();
    if old.is_dated() && old.start_of(start) == 0 {
        return None;
    } else if old.plan_start() < 0 && old.start_of(start) > 0 {
        plant.move_now(old.start_of(start));
    } else {
        if old.is_dated() && old.start_of(start) > 0 {
            plant.date_running_work();
        }
        plant.set_start(&start.to_string());
        plant.set_setting(Setting::Now, "");
    }
    free_passed_pins(plant)
}

/// Clears the pinned starts that lie before the plan's start, and says which they were.
fn free_passed_pins(plant: &mut Plant) -> Option<String> {
    use col::pins::*;
    let clock = plant.clock();
    let mut freed = Vec::new();
    for (index, pin) in plant.table(TableId::Pins).clone().rows().enumerate() {
        if dates::moment(&pin[START], None).is_ok_and(|pinned| clock.start_of(pinned) < 0) {
            plant.table_mut(TableId::Pins).set(index, START, "");
            freed.push(format!("{} step {}", pin[ORDER], pin[STEP]));
        }
    }
    (!freed.is_empty()).then(|| format!("The pinned start has passed, and no longer holds, for {}.", in_words(&freed)))
}

/// Adds machines like a work centre's first, or removes its last ones.
pub(crate) fn set_machine_count(plant: &mut Plant, centre: &Centre, count: usize) -> Result<(), String> {
    let first = centre.machines.first().ok_or_else(|| format!("{} has no machine to copy.", centre.name))?;
    for machine in centre.machines.iter().skip(count.max(1)) {
        plant.remove(Entity::Machine, machine);
    }
    let is_numbered = centre.name.ends_with(|c: char| c.is_ascii_digit());
    for _ in centre.machines.len()..count {
        let taken = plant.names(Entity::Resource);
        let mut names = (2..).map(|number| {
            if is_numbered { format!("{} ({number})", centre.name) } else { format!("{} {number}", centre.name) }
        });
        plant.duplicate(Entity::Machine, first, &names.find(|name| taken.find(name).is_none()).unwrap_or_default())?;
    }
    Ok(())
}

/// Ticks or unticks a worker for a process. A process that nobody is ticked for needs nobody.
pub(crate) fn tick_skill(plant: &mut Plant, worker: &str, process: &str, on: bool) {
    let memory = Memory::of(plant);
    let processes = memory.same_work_as(process);
    let [column, automatic] = [worker, NO_WORKER].map(|name| plant.ensure_worker_column(name));
    let times = plant.table_mut(TableId::Times);
    for index in (0..times.len())
        .filter(|&index| processes.iter().any(|name| same(times.cell(index, col::times::PROCESS), name)))
        .collect::<Vec<_>>()
    {
        let tick = tick_in(times.row(index));
        times.set(index, column, if on { &tick } else { "" });
        times.set(index, automatic, if is_staffed(times, times.row(index)) { "" } else { &tick });
    }
}

/// A process's cell of the equipment table.
pub(crate) fn equipment_cell<'a>(plant: &'a Plant, process: &str, column: usize) -> &'a str {
    plant.find_row(TableId::Equipment, &[process]).map_or("", |row| plant.table(TableId::Equipment).cell(row, column))
}

/// Sets it, also for the other processes that are the same work.
fn set_equipment_cell(plant: &mut Plant, process: &str, column: usize, text: &str) {
    for process in Memory::of(plant).same_work_as(process) {
        let row = plant.ensure_row(TableId::Equipment, &[process]);
        plant.table_mut(TableId::Equipment).set(row, column, text);
    }
}

/// Ticks or unticks a worker as a setter for a process. With none, whoever runs a step sets it up.
pub(crate) fn tick_setter(plant: &mut Plant, worker: &str, process: &str, on: bool) {
    let mut setters = split(equipment_cell(plant, process, col::equipment::SETTERS));
    setters.retain(|other| !same(other, worker));
    setters.extend(on.then(|| worker.into()));
    set_equipment_cell(plant, process, col::equipment::SETTERS, &join(setters));
}

/// Says how many of a process's machines one person minds.
pub(crate) fn set_minded(plant: &mut Plant, process: &str, machines: u16) {
    let cell = if machines > 1 { Attention::for_machines(machines).to_string() } else { String::new() };
    set_equipment_cell(plant, process, col::equipment::ATTENTION, &cell);
}

/// Whether a list has brought the plant's jobs, and nobody has said when the shop works.
pub(crate) fn lacks_hours(plant: &Plant) -> bool {
    plant.table(TableId::ImportMemory).find(col::import_memory::ENTRY, NO_HOURS_YET).is_some()
        && !plant.table(TableId::Shifts).has_content()
}

/// Notes that the hours are still to be given, or that they have been.
pub(crate) fn await_hours(plant: &mut Plant, is_awaited: bool) {
    match plant.table(TableId::ImportMemory).find(col::import_memory::ENTRY, NO_HOURS_YET) {
        Some(row) if !is_awaited => plant.table_mut(TableId::ImportMemory).retain(|index, _| index != row),
        None if is_awaited => _ = plant.insert_row(TableId::ImportMemory, 0, &[NO_HOURS_YET]),
        _ => {}
    }
}
