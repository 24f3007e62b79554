//! Who can do what on which machine: the resources, equipment, times and operators tables.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::reader::{Reader, Row};
use super::{Eligibility, Gap, Pairing, Process, Shop};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::finding::Place;
use crate::plant::limits;
use crate::plant::names::{NO_MACHINE, NO_WORKER, Names, in_words, is_reserved, look_alike, same, split};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::skill::Skill;
use crate::plant::values::{self, quoted, stored};

/// A machine's index, or `None` for bench work.
type Site = Option<usize>;

/// One row of the times table: its index, and the skill of each worker (`None` is "No worker").
struct TimesRow {
    index: usize,
    skills: Vec<(Option<usize>, Skill)>,
}

/// One process's rows in the equipment and times tables.
#[derive(Default)]
struct Rows {
    equipment: Option<usize>,
    sites: Vec<Site>,
    general: Option<TimesRow>,
    special: FxHashMap<Site, TimesRow>,
}

impl Rows {
    fn on(&self, site: Site) -> Option<&TimesRow> {
        self.special.get(&site).or(self.general.as_ref())
    }

    fn minutes(&self) -> impl Iterator<Item = Decimal> {
        let cells = self.general.iter().chain(self.special.values()).flat_map(|row| &row.skills);
        cells.filter_map(|(_, skill)| if let Skill::Minutes(minutes) = skill { Some(*minutes) } else { None })
    }
}

/// The tables as read, kept for the steps that name machines of their own.
#[derive(Default)]
pub(super) struct Skills {
    machines: Names,
    /// By process.
    rows: Vec<Rows>,
    /// For each machine, who may run it; `None` is everyone.
    permitted: Vec<Option<Vec<bool>>>,
    /// Where in the shop's eligibility a process on certain machines is.
    known: FxHashMap<(usize, Vec<Site>), usize>,
    pairs: usize,
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) -> Skills {
    let machines = reader.plant.names(Entity::Machine);
    let workers = reader.plant.names(Entity::Worker);
    if machines.len() + workers.len() > limits::RESOURCES {
        let message = format!("The plant has more than {} machines and workers", limits::RESOURCES);
        reader.findings.error(Place::table(TableId::Equipment), message, "Plan one department at a time");
        return Skills::default();
    }
    check_resources(reader, &machines, &workers);
    shop.machine_count = machines.len();
    for name in machines.iter().chain(workers.iter()) {
        shop.resources.define(name);
    }

    let processes = reader.plant.names(Entity::Process);
    let mut rows: Vec<Rows> = (0..processes.len()).map(|_| Rows::default()).collect();
    read_equipment(reader, &processes, &machines, &mut rows);
    warn_of_stray_machines(reader, &machines, &rows);
    read_times(reader, &processes, &machines, &workers, &mut rows);
    let permitted = read_operators(reader, &machines, &workers);

    let mut skills = Skills { machines, rows, permitted, ..Skills::default() };
    for (process, name) in processes.iter().enumerate() {
        let least_minutes = skills.rows[process].minutes().min();
        shop.processes.push(Process { name: name.to_owned(), least_minutes, ..Process::default() });
        skills.add(reader, shop, process, skills.rows[process].sites.clone());
    }
    skills
}

impl Skills {
    /// The eligibility of a step of `process` in a row of the routes table.
    pub fn of_step(&mut self, reader: &mut Reader, shop: &mut Shop, row: Row, process: usize) -> usize {
        let mut sites = Vec::new();
        for name in split(reader.text(row, col::routes::MACHINES)) {
            sites.extend(site(reader, row.at(col::routes::MACHINES), &name, &self.machines));
        }
        if sites.is_empty() {
            return process;
        }
        sites.sort_unstable();
        sites.dedup();

        if let Some(&known) = self.known.get(&(process, sites.clone())) {
            return known;
        }
        self.add(reader, shop, process, sites)
    }

    /// The workers who can do a process on any machine, as indices into the plant's.
    pub fn qualified(&self, process: usize) -> Vec<usize> {
        let rows = &self.rows[process];
        let cells = rows.general.iter().chain(rows.special.values()).flat_map(|row| &row.skills);
        cells.filter_map(|&(worker, _)| worker).collect()
    }

    /// Reports a step whose time the times table and its own Minutes do not settle between them.
    pub fn check_time(&self, reader: &mut Reader, shop: &Shop, row: Row, process: usize) {
        let Process { name, least_minutes, .. } = &shop.processes[process];
        let rows = &self.rows[process];
        let place = row.at(col::routes::MINUTES);
        let has_own = !reader.text(row, col::routes::MINUTES).is_empty();
        let is_ticked = || rows.general.iter().chain(rows.special.values()).any(|row| !row.skills.is_empty());
        if !has_own && least_minutes.is_none() && is_ticked() {
            let message = format!("This step has no Minutes, and the times table has none for {name}");
            reader.findings.error(place, message, "Enter the step's time per piece");
        } else if has_own && *least_minutes == Some(Decimal::ZERO) && rows.minutes().any(|minutes| !minutes.is_zero()) {
            let message = format!("Someone does {name} in 0 minutes, so the others' pace for this step is unknown");
            reader.findings.error(place, message, "In the times table, leave blank whoever cannot do it");
        }
    }

    fn add(&mut self, reader: &mut Reader, shop: &mut Shop, process: usize, sites: Vec<Site>) -> usize {
        let mut pairings = Vec::new();
        let had_room = self.pairs <= limits::PAIRS;
        for &site in &sites {
            if !had_room {
                break;
            }
            let allowed = site.and_then(|machine| self.permitted[machine].as_ref());
            let skills = self.rows[process].on(site).map_or(&[][..], |row| &row.skills);
            let eligible =
                skills.iter().filter(|(worker, _)| worker.zip(allowed).is_none_or(|(w, allowed)| allowed[w]));
            pairings.extend(eligible.map(|&(worker, skill)| Pairing {
                machine: site.map(|machine| machine as u16),
                worker: worker.map(|worker| (self.machines.len() + worker) as u16),
                skill,
            }));
        }
        self.pairs += pairings.len();
        if had_room && self.pairs > limits::PAIRS {
            let message = format!("The tables allow more than {} pairs of machine and worker", limits::PAIRS);
            reader.findings.error(Place::table(TableId::Times), message, "Plan one department at a time");
        }
        let name = &shop.processes[process].name;
        let gap = (pairings.is_empty() && had_room).then(|| self.explain_gap(name, &self.rows[process], &sites));
        self.known.entry((process, sites)).or_insert(shop.eligibility.len());
        shop.eligibility.push(Eligibility { process, pairings, gap });
        shop.eligibility.len() - 1
    }

    fn explain_gap(&self, name: &str, rows: &Rows, sites: &[Site]) -> Gap {
        let timed = sites.iter().filter_map(|&site| rows.on(site));
        if sites.is_empty() {
            let place =
                Place { table: TableId::Equipment, row: rows.equipment, column: Some(col::equipment::MACHINES) };
            let remedy = format!("Give it one, or \"{NO_MACHINE}\" for bench work");
            Gap { place, message: format!("{name} has no machine"), remedy }
        } else if timed.clone().all(|row| row.skills.is_empty()) {
            let row = timed.map(|row| row.index).next();
            let place = Place { table: TableId::Times, row, column: row.map(|_| FIRST_WORKER) };
            let remedy = "Enter the minutes, or x, for at least one worker".to_owned();
            Gap { place, message: format!("Nobody can do {name}"), remedy }
        } else {
            let sites: Vec<&str> = sites.iter().flatten().map(|&machine| self.machines.get(machine)).collect();
            let message = format!("Nobody who can do {name} may run {}", in_words(&sites));
            let remedy = "Let a qualified worker run one of its machines".to_owned();
            Gap { place: Place::table(TableId::Operators), message, remedy }
        }
    }
}

/// Without a list of resources, a slip in a step's Machines would make a new machine in silence.
fn warn_of_stray_machines(reader: &mut Reader, machines: &Names, rows: &[Rows]) {
    if reader.plant.table(TableId::Resources).has_content() {
        return;
    }
    let mut is_known = vec![false; machines.len()];
    for &machine in rows.iter().flat_map(|rows| &rows.sites).flatten() {
        is_known[machine] = true;
    }
    for row in reader.rows(TableId::Routes) {
        for name in split(reader.text(row, col::routes::MACHINES)) {
            if let Some(machine) = machines.find(&name).filter(|&machine| !is_known[machine]) {
                is_known[machine] = true;
                let message = format!("{} is not in the equipment table, and counts as another machine", quoted(&name));
                reader.findings.warn(row.at(col::routes::MACHINES), message, "Add it there, or correct the name");
            }
        }
    }
}

fn check_resources(reader: &mut Reader, machines: &Names, workers: &Names) {
    let mut seen = Names::default();
    for row in reader.rows(TableId::Resources) {
        reader.parse(row, col::resources::KIND, values::resource_kind);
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
        let column = FIRST_WORKER + i;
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
        let mut skills = Vec::new();
        for &(column, worker) in &columns {
            if reader.text(row, column).is_empty() {
                continue;
            }
            // A cell that cannot be read still says "qualified", so its fault is not reported twice over.

            let skill = reader.parse(row, column, |text| Skill::read(text, stored(text)));
            skills.push((worker, skill.unwrap_or(Skill::Minutes(Decimal::ONE))));
        }
        let times = TimesRow { index: row.index, skills };
        let Some(process) = reader.name(row, col::times::PROCESS, Entity::Process, processes) else { continue };
        file_times_row(reader, row, times, &mut rows[process], machines);
    }
}

fn file_times_row(reader: &mut Reader, row: Row, times: TimesRow, rows: &mut Rows, machines: &Names) {
    let process = reader.text(row, col::times::PROCESS);
    let place = row.at(col::times::MACHINE);
    let Some(name) = reader.filled(row, col::times::MACHINE) else {
        if rows.general.replace(times).is_some() {
            reader.repeated(row, col::times::PROCESS, format!("The row for {process}"));
        }
        return;
    };
    let Some(site) = site(reader, place, name, machines) else { return };
    let is_named_by_a_step = || {
        let mut steps = reader.plant.table(TableId::Routes).rows();
        steps.any(|step| {
            let machines = &step[col::routes::MACHINES];
            !machines.is_empty()
                && same(&step[col::routes::PROCESS], process)
                && split(machines).iter().any(|other| same(other, name))
        })
    };
    if !rows.sites.contains(&site) && !is_named_by_a_step() {
        let message = format!("{process} does not run on {name}, so this row is not used");
        reader.findings.warn(place, message, "Add the machine to the process, or delete the row");
    }
    if rows.special.insert(site, times).is_some() {
        reader.repeated(row, col::times::MACHINE, format!("The row for {process} on {name}"));
    }
}

fn read_operators(reader: &mut Reader, machines: &Names, workers: &Names) -> Vec<Option<Vec<bool>>> {
    let mut permitted = vec![None; machines.len()];
    for row in reader.rows(TableId::Operators) {
        let listed = reader.names(row, col::operators::WORKERS, Entity::Worker, workers);
        let Some(machine) = reader.name(row, col::operators::MACHINE, Entity::Machine, machines) else { continue };
        let allowed = permitted[machine].get_or_insert_with(|| vec![false; workers.len()]);
        for worker in listed {
            allowed[worker] = true;
        }
    }
    permitted
}
