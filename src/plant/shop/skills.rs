//! Who can do what on which machine: the resources, equipment, times and operators tables.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::reader::{Reader, Row};
use super::{Pairing, Process, Shop};
use crate::plant::finding::Place;
use crate::plant::limits;
use crate::plant::names::{NO_MACHINE, NO_WORKER, Names, in_words, is_reserved, look_alike, same, split};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::values::{self, quoted};

/// A machine's index, or `None` for bench work.
type Site = Option<usize>;

/// One row of the times table: its index, and the minutes of each worker (`None` is "No worker").
struct TimesRow {
    index: usize,
    minutes: Vec<(Option<usize>, Decimal)>,
}

/// One process's rows in the equipment and times tables.
#[derive(Default)]
struct Rows {
    equipment: Option<usize>,
    sites: Vec<Site>,
    general: Option<TimesRow>,
    special: FxHashMap<Site, TimesRow>,
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    let (machines, workers) = (reader.plant.names(Entity::Machine), reader.plant.names(Entity::Worker));
    if machines.len() + workers.len() > limits::RESOURCES {
        let message = format!("The plant has more than {} machines and workers", limits::RESOURCES);
        reader.findings.error(Place::table(TableId::Equipment), message, "Plan one department at a time");
        return;
    }
    check_resources(reader, &machines, &workers);
    shop.machine_count = machines.len();
    machines.iter().chain(workers.iter()).for_each(|name| _ = shop.resources.define(name));

    let processes = reader.plant.names(Entity::Process);
    let mut rows: Vec<Rows> = (0..processes.len()).map(|_| Rows::default()).collect();
    read_equipment(reader, &processes, &machines, &mut rows);
    read_times(reader, &processes, &machines, &workers, &mut rows);
    let permitted = read_operators(reader, &machines, &workers);

    let mut total = 0;
    for (name, rows) in processes.iter().zip(&rows) {
        let mut pairings = Vec::new();
        for &site in rows.sites.iter().filter(|_| total <= limits::PAIRS) {
            let allowed = site.and_then(|machine| permitted[machine].as_ref());
            let minutes = rows.special.get(&site).or(rows.general.as_ref()).map_or(&[][..], |row| &row.minutes);
            let eligible =
                minutes.iter().filter(|(worker, _)| worker.zip(allowed).is_none_or(|(w, allowed)| allowed[w]));
            pairings.extend(eligible.map(|&(worker, minutes)| Pairing {
                machine: site.map(|machine| machine as u16),
                worker: worker.map(|worker| (machines.len() + worker) as u16),
                minutes,
            }));
        }
        total += pairings.len();
        let gap = (pairings.is_empty() && total <= limits::PAIRS).then(|| explain_gap(name, rows, &machines));
        shop.processes.push(Process { name: name.to_owned(), pairings, gap });
    }
    if total > limits::PAIRS {
        let message = format!("The tables allow more than {} pairs of machine and worker", limits::PAIRS);
        reader.findings.error(Place::table(TableId::Times), message, "Plan one department at a time");
    }
}

fn explain_gap(name: &str, rows: &Rows, machines: &Names) -> (Place, String, String) {
    let timed = rows.sites.iter().filter_map(|site| rows.special.get(site).or(rows.general.as_ref()));
    if rows.sites.is_empty() {
        let place = Place { table: TableId::Equipment, row: rows.equipment, column: Some(col::equipment::MACHINES) };
        (place, format!("{name} has no machine"), format!("Give it one, or \"{NO_MACHINE}\" for bench work"))
    } else if timed.clone().all(|row| row.minutes.is_empty()) {
        let row = timed.map(|row| row.index).next();
        let place = Place { table: TableId::Times, row, column: row.map(|_| col::times::MACHINE + 1) };
        (place, format!("Nobody can do {name}"), "Enter the minutes for at least one worker".to_owned())
    } else {
        let sites: Vec<&str> = rows.sites.iter().flatten().map(|&machine| machines.get(machine)).collect();
        let message = format!("Nobody who can do {name} may run {}", in_words(&sites));
        (Place::table(TableId::Operators), message, "Let a qualified worker run one of its machines".to_owned())
    }
}

fn check_resources(reader: &mut Reader, machines: &Names, workers: &Names) {
    let mut seen = Names::default();
    for row in reader.rows(TableId::Resources) {
        reader.parse(row, col::resources::KIND, values::is_machine);
        let Some(name) = reader.filled(row, col::resources::NAME) else { continue };
        if is_reserved(name) {
            reader.findings.error(row.at(col::resources::NAME), format!("{} is reserved", quoted(name)), "Rename it");
        } else if seen.find(name).is_some() {
            reader.repeated(row, col::resources::NAME, quoted(name));
        }
        seen.define(name);
    }
    if seen.len() > 0 {
        return;
    }
    for name in workers.iter().filter(|name| machines.find(name).is_some()) {
        let message = format!("{} is both a machine and a worker", quoted(name));
        reader.findings.error(Place::table(TableId::Times), message, "Rename one of them");
    }
    for (table, names) in [(TableId::Equipment, machines), (TableId::Times, workers)] {
        // Names with different numbers are never alike, so only those with equal numbers are compared.
        let mut by_digits: FxHashMap<String, Vec<&str>> = FxHashMap::default();
        for name in names.iter() {
            let peers = by_digits.entry(name.chars().filter(|c| c.is_numeric()).collect()).or_default();
            if let Some(other) = peers.iter().take(300).find(|other| look_alike(name, other)) {
                let message = format!("{} and {} look alike but count as two", quoted(other), quoted(name));
                reader.findings.warn(Place::table(table), message, "If they are one, spell them the same");
            }
            peers.push(name);
        }
    }
}

fn site(reader: &mut Reader, place: Place, name: &str, machines: &Names) -> Option<Site> {
    if is_reserved(name) && same(name, NO_MACHINE) {
        return Some(None);
    }
    reader.resolve(place, name, Entity::Machine, machines).map(Some)
}

fn read_equipment(reader: &mut Reader, processes: &Names, machines: &Names, rows: &mut [Rows]) {
    for row in reader.rows(TableId::Equipment) {
        let Some(process) = reader.name(row, col::equipment::PROCESS, Entity::Process, processes) else { continue };
        let rows = &mut rows[process];
        rows.equipment.get_or_insert(row.index);
        for name in split(reader.text(row, col::equipment::MACHINES)) {
            rows.sites.extend(site(reader, row.at(col::equipment::MACHINES), &name, machines));
        }
        rows.sites.sort_unstable();
        rows.sites.dedup();
    }
}

fn read_times(reader: &mut Reader, processes: &Names, machines: &Names, workers: &Names, rows: &mut [Rows]) {
    let mut columns: Vec<(usize, Option<usize>)> = Vec::new();
    for (i, name) in reader.plant.table(TableId::Times).workers().iter().enumerate() {
        let column = col::times::MACHINE + 1 + i;
        let place = Place { table: TableId::Times, row: None, column: Some(column) };
        let automatic = same(name, NO_WORKER);
        let worker = if automatic { None } else { reader.resolve(place, name, Entity::Worker, workers) };
        if !automatic && worker.is_none() {
            continue;
        } else if columns.iter().any(|&(_, other)| other == worker) {
            reader.findings.error(place, format!("{} has two columns", quoted(name)), "Merge them into one");
        }
        columns.push((column, worker));
    }
    for row in reader.rows(TableId::Times) {
        let minutes = columns.iter().filter_map(|&(column, worker)| {
            // A cell that cannot be read still says "qualified", so its fault is not reported twice over.
            let filled = !reader.text(row, column).is_empty();
            filled.then(|| (worker, reader.minutes(row, column).unwrap_or_default()))
        });
        let times = TimesRow { index: row.index, minutes: minutes.collect() };
        let Some(process) = reader.name(row, col::times::PROCESS, Entity::Process, processes) else { continue };
        file_times_row(reader, row, times, &mut rows[process], machines);
    }
}

fn file_times_row(reader: &mut Reader, row: Row, times: TimesRow, rows: &mut Rows, machines: &Names) {
    let (process, place) = (reader.text(row, col::times::PROCESS), row.at(col::times::MACHINE));
    let Some(name) = reader.filled(row, col::times::MACHINE) else {
        if rows.general.replace(times).is_some() {
            reader.repeated(row, col::times::PROCESS, format!("The row for {process}"));
        }
        return;
    };
    let Some(site) = site(reader, place, name, machines) else { return };
    if !rows.sites.contains(&site) {
        let message = format!("{process} does not run on {name}, so this row is not used");
        reader.findings.warn(place, message, "Add the machine to the process, or delete the row");
    }
    if rows.special.insert(site, times).is_some() {
        reader.repeated(row, col::times::MACHINE, format!("The row for {process} on {name}"));
    }
}

/// For each machine, who may run it; `None` is everyone.
fn read_operators(reader: &mut Reader, machines: &Names, workers: &Names) -> Vec<Option<Vec<bool>>> {
    let mut permitted = vec![None; machines.len()];
    for row in reader.rows(TableId::Operators) {
        let listed = reader.names(row, col::operators::WORKERS, Entity::Worker, workers);
        let Some(machine) = reader.name(row, col::operators::MACHINE, Entity::Machine, machines) else { continue };
        let allowed = permitted[machine].get_or_insert_with(|| vec![false; workers.len()]);
        listed.into_iter().for_each(|worker| allowed[worker] = true);
    }
    permitted
}
