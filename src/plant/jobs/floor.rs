//! Finds the processes, machines, workers and tools that jobs need in a plant, and adds those that are missing.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::loads::capacity_of;
use super::memory::{Centre, Memory, PACES};
use super::{JobStep, Site};
use crate::plant::edit::{FIRST_WORKER, is_staffed};
use crate::plant::names::{NO_MACHINE, NO_WORKER, Names, fold, in_words, is_reserved, join, split};
use crate::plant::schema::{Entity, LoadKind, ResourceKind, TableId, col};
use crate::plant::shop::loads::Capacity;
use crate::plant::skill::Skill;
use crate::plant::{Plant, Text};

pub(crate) struct Floor {
    pub plant: Plant,
    pub memory: Memory,
    machines: Names,
    workers: Names,
    processes: Names,
    tools: Names,
    /// By process: its machines, and its rows in the times table.
    equipment: Vec<Vec<Text>>,
    times_rows: Vec<Vec<usize>>,
    /// For each machine that somebody works at, a row of the times table that says who.
    staffed: FxHashMap<Text, usize>,
    at_first: Counts,
    /// In a plant that was typed in with its workers, anyone can do a new process. A list's needs nobody.
    needs_workers: bool,
    /// Machines for which the list has a load size, and the plant no capacity yet.
    pub new_ovens: Vec<(Vec<Text>, Capacity)>,
}

/// How many names of each kind a plant has.
struct Counts {
    machines: usize,
    workers: usize,
    processes: usize,
    tools: usize,
}

/// A step's cells in the routes table.
pub(crate) struct Placed {
    pub process: Text,
    /// Empty for those of the process.
    pub machines: Text,
}

impl Floor {
    pub fn new(plant: &Plant) -> Self {
        let [machines, workers, processes, tools] =
            [Entity::Machine, Entity::Worker, Entity::Process, Entity::Tool].map(|entity| plant.names(entity));
        let mut equipment = vec![Vec::new(); processes.len()];
        let mut times_rows = vec![Vec::new(); processes.len()];
        for row in plant.table(TableId::Equipment).rows() {
            if let Some(process) = processes.find(&row[col::equipment::PROCESS]) {
                equipment[process].extend(split(&row[col::equipment::MACHINES]));
            }
        }
        let times = plant.table(TableId::Times);
        let mut staffed = FxHashMap::default();
        for (index, row) in times.rows().enumerate() {
            let Some(process) = processes.find(&row[col::times::PROCESS]) else { continue };
            times_rows[process].push(index);
            if is_staffed(times, row) {
                for machine in equipment[process].iter().filter(|machine: &&Text| !is_reserved(machine)) {
                    staffed.entry(machine.clone()).or_insert(index);
                }
            }
        }
        Self {
            plant: plant.clone(),
            memory: Memory::of(plant),
            at_first: Counts {
                machines: machines.len(),
                workers: workers.len(),
                processes: processes.len(),
                tools: tools.len(),
            },
            needs_workers: workers.len() > 0 && !plant.has_job_list(),
            machines,
            workers,
            processes,
            tools,
            equipment,
            times_rows,
            staffed,
            new_ovens: Vec::new(),
        }
    }

    /// A sentence for each kind of thing that has been added.
    pub fn additions(&self) -> Vec<String> {
        let kinds = [
            ("machines", &self.machines, self.at_first.machines),
            ("workers", &self.workers, self.at_first.workers),
            ("processes", &self.processes, self.at_first.processes),
        ];
        let mut sentences = Vec::new();
        for (kind, names, had) in kinds {
            let added: Vec<&str> = names.iter().skip(had).collect();
            if !added.is_empty() {
                sentences.push(format!("New {kind}: {}.", in_words(&added)));
            }
        }
        sentences
    }

    /// A sentence about the new tools, whose number a list does not tell.
    pub fn new_tools(&self) -> Option<String> {
        let added: Vec<&str> = self.tools.iter().skip(self.at_first.tools).collect();
        (!added.is_empty()).then(|| {
            format!("New tools: {}. One of each is assumed; the Tools table has the counts.", in_words(&added))
        })
    }

    /// In a shop with workers, a sentence about the new processes that none of them is known to do.
    pub fn unstaffed(&self) -> Option<String> {
        let times = self.plant.table(TableId::Times);
        let automatic = self.plant.worker_column(NO_WORKER)?;
        let needs_nobody =
            |&process: &usize| self.times_rows[process].iter().any(|&row| !times.cell(row, automatic).is_empty());
        let new = (self.at_first.processes..self.processes.len())
            .filter(needs_nobody)
            .map(|process| self.processes.get(process));
        let names: Vec<&str> = new.collect();
        (self.workers.len() > 0 && !names.is_empty()).then(|| {
            format!(
                "Nobody is ticked for {} yet, so it is planned without a worker and is on nobody's list.",
                in_words(&names)
            )
        })
    }

    pub fn place(&mut self, step: &JobStep) -> Placed {
        if step.site == Site::Outside {
            return Placed { process: step.process.clone(), machines: Text::default() };
        }
        let name = self.process_name(step);
        let known = self.processes.find(&name);
        let machines = match &step.site {
            Site::OfProcess => match known.map(|process| &self.equipment[process]) {
                Some(machines) if !machines.is_empty() => machines.clone(),
                _ => self.centre(&step.process),
            },
            Site::Centres(centres) => {
                let mut machines = Vec::new();
                for centre in centres {
                    machines.extend(self.centre(centre));
                }
                machines
            }
            Site::Bench | Site::Outside => match self.memory.centres.get(&fold(&bench_name(&name))) {
                Some(bench) if !bench.machines.is_empty() => bench.machines.clone(),
                _ => vec![NO_MACHINE.into()],
            },
        };
        let process = match known {
            Some(process) => process,
            None => self.add_process(&name, &machines, step),
        };
        let usual = &self.equipment[process];
        let is_usual =
            machines.iter().all(|name| usual.contains(name)) && usual.iter().all(|name| machines.contains(name));
        Placed {
            process: self.processes.get(process).into(),
            machines: if is_usual { Text::default() } else { join(&machines).into() },
        }
    }

    /// Those of a row of the routes table.
    fn machines_of(&self, step: &[Text]) -> Vec<Text> {
        match self.processes.find(&step[col::routes::PROCESS]) {
            Some(process) if step[col::routes::MACHINES].is_empty() => self.equipment[process].clone(),
            _ => split(&step[col::routes::MACHINES]),
        }
    }

    /// How much a step's first machine takes at once.
    pub fn capacity(&self, step: &[Text]) -> Option<Capacity> {
        if self.plant.table(TableId::Loads).len() == 0 {
            return None;
        }
        capacity_of(&self.plant, self.machines_of(step).first()?)
    }

    /// The first load size that a list has for some machines is their capacity.
    pub fn expect_loads(&mut self, step: &[Text], load_size: Option<Decimal>) {
        let Some(room) = load_size else { return };
        let mut machines = self.machines_of(step);
        machines.retain(|name| !is_reserved(name) && self.new_ovens.iter().all(|(others, _)| !others.contains(name)));
        if !machines.is_empty() {
            self.new_ovens.push((machines, Capacity { room, kind: LoadKind::Together }));
        }
    }

    /// The plant's name for a worker, who is added if need be.
    pub fn worker(&mut self, name: &str) -> Text {
        let is_taken = self.machines.find(name).or(self.tools.find(name)).is_some();
        self.add_resource(ResourceKind::Worker, &if is_taken { format!("{name} (worker)") } else { name.to_owned() })
    }

    /// The same for a tool.
    pub fn tool(&mut self, name: &str) -> Text {
        let is_taken = self.machines.find(name).or(self.workers.find(name)).is_some();
        let name = if is_taken { format!("{name} (tool)") } else { name.to_owned() };
        if let Some(index) = self.tools.find(&name) {
            return self.tools.get(index).into();
        }
        self.tools.define(&name);
        self.plant.push_row(TableId::Tools, &[&name, "1"]);
        name.into()
    }

    /// Lets a worker do a process, which from then on needs one. Returns the worker's name in the plant.
    pub fn qualify(&mut self, worker: &str, process: &str) -> Text {
        let name = self.worker(worker);
        let column = self.plant.ensure_worker_column(&name);
        let automatic = self.plant.worker_column(NO_WORKER);
        let rows = self.processes.find(process).map(|process| self.times_rows[process].clone());
        let times = self.plant.table_mut(TableId::Times);
        for row in rows.unwrap_or_default() {
            if times.cell(row, column).is_empty() {
                times.set(row, column, &tick_in(times.row(row)));
            }
            if let Some(automatic) =
                automatic.filter(|&automatic| times.cell(row, automatic) == tick_in(times.row(row)))
            {
                times.set(row, automatic, "");
            }
        }
        name
    }

    /// What the plant calls a step's process.
    fn process_name(&mut self, step: &JobStep) -> Text {
        let mut key = fold(&step.process);
        if !step.paces.is_empty() {
            key = fold(&format!("{key}{PACES}{}", step.paces_in_words()));
        }
        if let Some(name) = self.memory.processes.get(&key).filter(|name| self.processes.find(name).is_some()) {
            return name.clone();
        }
        let has_paces =
            |name: &str| self.memory.processes.iter().any(|(key, other)| other == name && key.contains(PACES));
        let name: Text = match self.processes.find(&step.process).map(|process| self.processes.get(process)) {
            Some(name) if !step.paces.is_empty() || has_paces(name) => {
                let mut names = (2..).map(|number| format!("{name} ({number})"));
                names.find(|name| self.processes.find(name).is_none()).unwrap_or_default().into()
            }
            Some(name) => name.into(),
            None => step.process.clone(),
        };
        self.memory.processes.insert(key, name.clone());
        name
    }

    /// The machines of a work centre: as remembered, or the machine or the process of that name, or a new machine.
    fn centre(&mut self, name: &str) -> Vec<Text> {
        if is_reserved(name) {
            return vec![NO_MACHINE.into()];
        } else if let Some(centre) = self.memory.centres.get(&fold(name)).filter(|centre| !centre.machines.is_empty()) {
            return centre.machines.clone();
        }
        // Task 2 has nothing to do with machine 2.
        let process = self.processes.find(name).filter(|_| name.contains(char::is_alphabetic));
        let of_process = process.map(|process| self.equipment[process].clone()).unwrap_or_default();
        let machines = if self.machines.find(name).is_none() && of_process.iter().any(|machine| !is_reserved(machine)) {
            of_process
        } else if self.workers.find(name).or(self.tools.find(name)).is_some() {
            vec![self.add_resource(ResourceKind::Machine, &format!("{name} (machine)"))]
        } else {
            vec![self.add_resource(ResourceKind::Machine, name)]
        };
        self.memory.centres.insert(fold(name), Centre { name: name.into(), machines: machines.clone() });
        machines
    }

    fn add_resource(&mut self, kind: ResourceKind, name: &str) -> Text {
        let names = if kind == ResourceKind::Machine { &mut self.machines } else { &mut self.workers };
        if let Some(index) = names.find(name) {
            return names.get(index).into();
        }
        names.define(name);
        self.plant.list_resources();
        self.plant.push_resource(kind, name);
        name.into()
    }

    fn add_process(&mut self, name: &str, machines: &[Text], step: &JobStep) -> usize {
        self.plant.push_row(TableId::Equipment, &[name, &join(machines)]);
        let row = self.plant.push_row(TableId::Times, &[name]);
        let process = self.processes.define(name).unwrap_or_default();
        self.equipment.push(machines.to_vec());
        self.times_rows.push(vec![row]);

        // Whoever works at its machine already is taken to do this too.
        let times = self.plant.table(TableId::Times);
        let able: Vec<Text> = match machines.iter().find_map(|machine| self.staffed.get(machine)) {
            _ if !step.workers.is_empty() => vec![NO_WORKER.into(); step.paces.len().min(1)],
            Some(&like) => {
                let cells = times.workers().iter().zip(&times.row(like)[FIRST_WORKER..]);
                cells.filter(|(_, cell)| !cell.is_empty()).map(|(worker, _)| worker.clone()).collect()
            }
            None if self.needs_workers => self.workers.iter().map(Text::from).collect(),
            None => vec![NO_WORKER.into()],
        };
        let mut cells = vec![(row, Skill::TICK)];
        for (centre, &pace) in step.centres().iter().zip(&step.paces).filter(|(_, pace)| **pace != Decimal::ONE) {
            for machine in self.centre(centre) {
                let row = self.plant.push_row(TableId::Times, &[name, &machine]);
                self.times_rows[process].push(row);
                cells.push((row, Skill::Pace(pace)));
            }
        }
        for worker in able {
            let column = self.plant.ensure_worker_column(&worker);
            for (row, skill) in &cells {
                self.plant.table_mut(TableId::Times).set(*row, column, &skill.to_string());
            }
        }
        process
    }
}

/// What a tick is in a row of the times table: the pace of its machine, if it has one.
pub(super) fn tick_in(row: &[Text]) -> Text {
    let pace = row[FIRST_WORKER..].iter().find(|cell| cell.ends_with('%') && !row[col::times::MACHINE].is_empty());
    pace.cloned().unwrap_or_else(|| "x".into())
}

/// The work centre that stands in for bench work which has to keep the shop's hours without a worker.
pub(super) fn bench_name(process: &str) -> String {
    format!("{process} bench")
}
