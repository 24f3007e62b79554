//! Edits that keep the tables in step with each other.

use super::finding::Place;
use super::names::{NO_WORKER, Names, is_reserved, join, same, split};
use super::schema::{Entity, Kind, ResourceKind, Setting, TableId, col};
use super::table::Table;
use super::values::{quoted, trimmed};
use super::{Plant, Text};

/// The index of the times table's first worker column.
pub(crate) const FIRST_WORKER: usize = col::times::MACHINE + 1;

/// Where a table lists the machines of a process.
pub(crate) struct MachineList {
    pub table: TableId,
    pub process_column: usize,
    pub list_column: usize,
}

pub(crate) const MACHINE_LISTS: [MachineList; 2] = [
    MachineList {
        table: TableId::Equipment,
        process_column: col::equipment::PROCESS,
        list_column: col::equipment::MACHINES,
    },
    MachineList { table: TableId::Routes, process_column: col::routes::PROCESS, list_column: col::routes::MACHINES },
];

/// Whether a row of the `times` table qualifies a real worker, and not just "No worker".
pub(crate) fn is_staffed(times: &Table, row: &[Text]) -> bool {
    row[FIRST_WORKER..].iter().zip(times.workers()).any(|(cell, name)| !cell.is_empty() && !is_reserved(name))
}

/// New numbers for some of a product's steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Renumbering {
    pub product: String,
    /// Each step's old number, and its new one.
    pub steps: Vec<(u32, u32)>,
}

/// A column whose cells hold names.
struct NamingColumn {
    table: TableId,
    column: usize,
    is_list: bool,
}

/// Every column that can name an `entity`.
fn columns_naming(entity: Entity) -> Vec<NamingColumn> {
    let mut found = Vec::new();
    for table in TableId::ALL {
        for (column, heading) in table.columns().iter().enumerate() {
            if let Kind::Name(holds) | Kind::Names(holds) = heading.kind
                && holds.admits(entity)
            {
                found.push(NamingColumn { table, column, is_list: matches!(heading.kind, Kind::Names(_)) });
            }
        }
    }
    found
}

impl Plant {
    pub(crate) fn table_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id]
    }

    /// Inserts a row that starts with `cells`, and returns its index.
    pub(crate) fn insert_row<S: AsRef<str>>(&mut self, id: TableId, at: usize, cells: &[S]) -> usize {
        let mut row: Vec<Text> = cells.iter().map(|cell| cell.as_ref().into()).collect();
        row.resize(self.width(id), Text::default());
        let at = at.min(self.table(id).len());
        self.table_mut(id).insert(at, row);
        at
    }

    pub(crate) fn push_row<S: AsRef<str>>(&mut self, id: TableId, cells: &[S]) -> usize {
        self.insert_row(id, usize::MAX, cells)
    }

    /// The row whose first cells are `key`, if there is one.
    pub(crate) fn find_row(&self, id: TableId, key: &[&str]) -> Option<usize> {
        let exact = self.table(id).rows().position(|row| key.iter().zip(row).all(|(a, b)| a == b));
        exact.or_else(|| self.table(id).rows().position(|row| key.iter().zip(row).all(|(a, b)| same(a, b))))
    }

    /// The row whose first cells are `key`, added if it is missing.
    pub(crate) fn ensure_row(&mut self, id: TableId, key: &[&str]) -> usize {
        match self.find_row(id, key) {
            Some(row) => row,
            None => self.push_row(id, key),
        }
    }

    pub(crate) fn set_setting(&mut self, setting: Setting, value: &str) {
        let row = self.ensure_row(TableId::Plan, &[setting.key()]);
        self.table_mut(TableId::Plan).set(row, col::plan::VALUE, value);
        if value.is_empty() {
            self.table_mut(TableId::Plan).retain(|index, _| index != row);
        }
    }

    pub(crate) fn worker_column(&self, worker: &str) -> Option<usize> {
        let workers = self.table(TableId::Times).workers();
        let exact = workers.iter().position(|name| name == worker);
        exact.or_else(|| workers.iter().position(|name| same(name, worker))).map(|index| FIRST_WORKER + index)
    }

    /// The worker's column in the times table, added before "No worker" if it is missing.
    pub(crate) fn ensure_worker_column(&mut self, worker: &str) -> usize {
        if let Some(column) = self.worker_column(worker) {
            return column;
        }
        let index = self.worker_column(NO_WORKER).unwrap_or(self.width(TableId::Times)) - FIRST_WORKER;
        self.table_mut(TableId::Times).reshape_workers(|cells| cells.insert(index, Text::default()));
        self.table_mut(TableId::Times).rename_worker(index, worker);
        FIRST_WORKER + index
    }

    /// Adds a row to the resources table.
    pub(crate) fn push_resource(&mut self, kind: ResourceKind, name: &str) {
        self.push_row(TableId::Resources, &[name, kind.key()]);
    }

    /// Writes out the resources table, which alone can hold an unused machine or an order of machines.
    pub(crate) fn list_resources(&mut self) {
        if !self.table(TableId::Resources).has_content() {
            let kinds = ResourceKind::ALL.map(|kind| (kind, self.names(kind.entity())));
            for (kind, names) in kinds {
                for name in names.iter() {
                    self.push_resource(kind, name);
                }
            }
        }
    }

    /// The cleaned name if it is free for an `entity`; `own` may be spelt anew.
    fn vet(&self, entity: Entity, name: &str, own: Option<&str>) -> Result<Text, String> {
        let name = trimmed(name);
        let taken = self.names(if Entity::Resource.admits(entity) { Entity::Resource } else { entity });
        let rivals = match entity {
            Entity::Tool => self.names(Entity::Resource),
            _ if Entity::Resource.admits(entity) => self.names(Entity::Tool),
            _ => Names::default(),
        };
        if let Some(index) = rivals.find(&name) {
            return Err(format!("The name {} is taken.", quoted(rivals.get(index))));
        }
        if name.is_empty() || name == "-" {
            return Err(format!("The {} needs a name.", entity.word()));
        }
        if is_reserved(&name) {
            return Err(format!("{} is reserved.", quoted(&name)));
        }
        match taken.find(&name).map(|index| taken.get(index)) {
            Some(other) if Some(other) != own => Err(format!("The name {} is taken.", quoted(other))),
            _ => Ok(name),
        }
    }

    /// Adds a process, machine or worker.
    pub(crate) fn add(&mut self, entity: Entity, name: &str) -> Result<(), String> {
        let name = self.vet(entity, name, None)?;
        if entity == Entity::Process {
            self.push_row(TableId::Equipment, &[&name]);
            self.push_row(TableId::Times, &[&name]);
            return Ok(());
        }
        if let Some(kind) = entity.resource_kind()
            && (kind == ResourceKind::Machine || self.table(TableId::Resources).has_content())
        {
            self.list_resources();
            self.push_resource(kind, &name);
        }
        if entity == Entity::Worker {
            self.ensure_worker_column(&name);
        }
        Ok(())
    }

    /// Adds a name that a table mentions and none defines. Returns where its details are to be filled in, if anywhere.
    pub(crate) fn add_missing(&mut self, entity: Entity, name: &str) -> Result<Option<Place>, String> {
        match entity {
            Entity::Product => {
                let row = self.push_row(TableId::Routes, &[name, "10"]);
                Ok(Some(Place::cell(TableId::Routes, row, col::routes::PROCESS)))
            }
            Entity::Order => {
                let row = self.push_row(TableId::Orders, &[name]);
                Ok(Some(Place::cell(TableId::Orders, row, col::orders::PRODUCT)))
            }
            Entity::Tool => {
                let row = self.push_row(TableId::Tools, &[name]);
                Ok(Some(Place::cell(TableId::Tools, row, col::tools::COUNT)))
            }
            Entity::Process => {
                self.add(entity, name)?;
                let row = self.table(TableId::Equipment).len() - 1;
                Ok(Some(Place::cell(TableId::Equipment, row, col::equipment::MACHINES)))
            }
            _ => {
                self.add(entity, name)?;
                Ok(None)
            }
        }
    }

    /// Puts the name that was `meant` in place of a `slip` in one cell.
    pub(crate) fn correct_name(&mut self, place: Place, slip: &str, meant: &str) {
        let Some((row, column)) = place.row.zip(place.column) else { return };
        let cell = self.table(place.table).cell(row, column);
        let mended = match place.table.kind(column) {
            Kind::Names(_) => join(split(cell).iter().map(|name| if name == slip { meant } else { name })),
            _ if cell == slip => meant.to_owned(),
            _ => cell.to_owned(),
        };
        self.table_mut(place.table).set(row, column, &mended);
    }

    /// Rewrites each mention of `name`: `change` gets the cell's names and the place of the mention among them.
    fn rewrite(&mut self, entity: Entity, name: &str, mut change: impl FnMut(&mut Self, Mention)) {
        let known = self.names(entity);
        let target = known.find(name);
        let is_it = |other: &str| if target.is_some() { known.find(other) == target } else { same(other, name) };
        for NamingColumn { table, column, is_list } in columns_naming(entity) {
            for row in (0..self.table(table).len()).rev() {
                let cell = self.table(table).cell(row, column);
                let names = if is_list { split(cell) } else { vec![cell.into()] };
                if let Some(at) = names.iter().position(|other| !other.is_empty() && is_it(other)) {
                    change(self, Mention { table, row, column, is_list, names, at });
                }
            }
        }
    }

    /// Renames in every table.
    pub(crate) fn rename(&mut self, entity: Entity, old: &str, new: &str) -> Result<(), String> {
        let new = self.vet(entity, new, Some(old))?;
        let column = self.worker_column(old).filter(|_| entity == Entity::Worker);
        // A product is its own family unless a step names one, so its changeovers follow it.
        let is_family = entity == Entity::Product
            && self.table(TableId::Routes).find(col::routes::FAMILY, old).is_none()
            && self.names(Entity::Family).find(old).is_some();
        let replace = |plant: &mut Self, mut mention: Mention| {
            // Someone may have several stints at one step.
            let old = mention.names[mention.at].clone();
            for name in mention.names.iter_mut().filter(|name| **name == old) {
                *name = new.clone();
            }
            mention.store(plant);
        };
        if is_family {
            self.rewrite(Entity::Family, old, replace);
        }
        self.rewrite(entity, old, replace);
        if let Some(column) = column {
            self.table_mut(TableId::Times).rename_worker(column - FIRST_WORKER, &new);
        }
        Ok(())
    }

    /// Adds `new` with the skills, permissions, hours or route of `like`.
    pub(crate) fn duplicate(&mut self, entity: Entity, like: &str, new: &str) -> Result<(), String> {
        use TableId::*;
        let new = self.vet(entity, new, None)?;
        self.rewrite(entity, like, |plant, mut mention| match (mention.table, mention.is_list) {
            // A step would come to need both tools.
            (Routes, true) if entity == Entity::Tool => {}
            (Equipment, true) if mention.column == col::equipment::PREFERRED => {}
            (Equipment | Operators | Shifts | Routes | ImportMemory, true) => {
                mention.names.push(new.clone());
                mention.store(plant);
            }
            (Equipment | Times | Operators | Resources | Changeovers | Tools | Loads | Setups, false)
            | (Routes | Orders, false)
                if mention.column == 0 || mention.table == Times =>
            {
                let mut cells = plant.table(mention.table).row(mention.row).to_vec();
                cells[mention.column] = new.clone();
                let last =
                    plant.table(mention.table).rows().enumerate().filter(|(_, row)| same(&row[mention.column], like));
                let at = last.last().map_or(mention.row, |(index, _)| index) + 1;
                plant.insert_row(mention.table, at, &cells);
            }
            _ => {}
        });
        if let Some(column) = self.worker_column(like).filter(|_| entity == Entity::Worker) {
            let index = column - FIRST_WORKER;
            self.table_mut(Times).reshape_workers(|cells| cells.insert(index + 1, cells[index].clone()));
            self.table_mut(Times).rename_worker(index + 1, &new);
        }
        Ok(())
    }

    /// Removes it and what only made sense with it. Steps and orders that need it stay, and show as problems.
    pub(crate) fn remove(&mut self, entity: Entity, name: &str) {
        use TableId::*;
        let column = self.worker_column(name).filter(|_| entity == Entity::Worker);
        self.rewrite(entity, name, |plant, mut mention| {
            mention.names.remove(mention.at);
            match mention.table {
                Routes | Orders if !mention.is_list && mention.column > 0 => {}
                // Left blank, the step would move to its process's machines, or anyone could help.
                Routes if mention.is_list && mention.names.is_empty() && entity != Entity::Tool => {}
                // Left blank, its operators would come to set it up.
                Equipment if mention.column == col::equipment::SETTERS && mention.names.is_empty() => {}
                // With nobody left in it, such a row would come to mean everyone.
                Shifts | Overtime | Absences if mention.names.is_empty() => mention.drop_row(plant),
                // Who did the work, and where, stays true.
                StepHistory => {}
                Progress
                    if mention.column > 0
                        && !plant.table(Progress).cell(mention.row, col::progress::REPORTED).is_empty() => {}
                Pins | Progress if mention.column > 0 => mention.store(plant),
                _ if mention.is_list => mention.store(plant),
                _ => mention.drop_row(plant),
            }
        });
        if let Some(column) = column {
            self.table_mut(Times).reshape_workers(|cells| {
                cells.remove(column - FIRST_WORKER);
            });
        }
    }

    /// Swaps two machines or two workers in the display order.
    pub(crate) fn swap(&mut self, entity: Entity, a: &str, b: &str) {
        if entity == Entity::Machine {
            self.list_resources();
        } else if let (Some(a), Some(b)) = (self.worker_column(a), self.worker_column(b)) {
            self.table_mut(TableId::Times).reshape_workers(|cells| cells.swap(a - FIRST_WORKER, b - FIRST_WORKER));
        }
        if let (Some(a), Some(b)) = (self.find_row(TableId::Resources, &[a]), self.find_row(TableId::Resources, &[b])) {
            self.table_mut(TableId::Resources).swap_rows(a, b);
        }
    }

    /// Gives a route row a new step number, in After lists, pins and progress too.
    pub(crate) fn renumber(&mut self, row: usize, new: &str) {
        let routes = self.table(TableId::Routes).clone();
        let product = routes.cell(row, col::routes::PRODUCT);
        let old = routes.cell(row, col::routes::STEP);
        let holders =
            |step: &str| routes.rows().filter(|r| same(&r[0], product) && r[col::routes::STEP] == step).count();
        self.table_mut(TableId::Routes).set(row, col::routes::STEP, new);
        if old.is_empty() || new.parse::<u32>().is_err() || holders(old) > 1 || holders(new) > 0 {
            return;
        }
        for (index, cells) in routes.rows().enumerate().filter(|(_, cells)| same(&cells[0], product)) {
            let after = split(&cells[col::routes::AFTER]);
            let after = join(after.iter().map(|step| if step == old { new } else { step }));
            self.table_mut(TableId::Routes).set(index, col::routes::AFTER, &after);
        }
        let orders = self.table(TableId::Orders).clone();
        for id in [TableId::Pins, TableId::Progress] {
            for (index, cells) in self.table(id).clone().rows().enumerate() {
                let made = orders
                    .find(col::orders::ORDER, &cells[col::pins::ORDER])
                    .map(|o| orders.cell(o, col::orders::PRODUCT));
                if cells[col::pins::STEP] == old && made.is_some_and(|made| same(made, product)) {
                    self.table_mut(id).set(index, col::pins::STEP, new);
                }
            }
        }
    }

    /// Gives several of a product's steps new numbers at once, so that two may swap.
    pub(crate) fn renumber_steps(&mut self, product: &str, steps: &[(u32, u32)]) {
        let row_of =
            |&(old, new): &(u32, u32)| Some((self.find_row(TableId::Routes, &[product, &old.to_string()])?, new));
        let rows: Vec<(usize, u32)> = steps.iter().filter_map(row_of).collect();
        // By way of numbers that no step has, so that two steps never share one.
        for &(row, _) in &rows {
            self.renumber(row, &(u32::MAX - row as u32).to_string());
        }
        for &(row, new) in &rows {
            self.renumber(row, &new.to_string());
        }
    }

    /// Puts a name into, or takes it out of, the list of `key` in the equipment or operators table.
    pub(crate) fn tick(&mut self, id: TableId, key: &str, name: &str, on: bool) {
        const LIST: usize = 1;
        if id == TableId::Equipment && !on && !is_reserved(name) {
            self.list_resources();
        }
        if id == TableId::Operators && self.find_row(id, &[key]).is_none() {
            if on {
                return;
            }
            self.push_row(id, &[key, &join(self.names(Entity::Worker).iter())]);
        }
        let first = self.ensure_row(id, &[key]);
        for (row, cells) in self.table(id).clone().rows().enumerate().filter(|(_, cells)| same(&cells[0], key)) {
            let mut list = split(&cells[LIST]);
            if !on {
                list.retain(|other| !same(other, name));
            } else if row == first && !list.iter().any(|other| same(other, name)) {
                list.push(name.into());
            }
            self.table_mut(id).set(row, LIST, &join(list));
        }
    }

    /// Sets a worker's cell in all of a process's rows; blank takes the skill away.
    pub(crate) fn set_skill(&mut self, worker: &str, process: &str, skill: &str) {
        let column = self.ensure_worker_column(worker);
        self.ensure_row(TableId::Times, &[process]);
        for (row, cells) in self.table(TableId::Times).clone().rows().enumerate() {
            if same(&cells[col::times::PROCESS], process) {
                self.table_mut(TableId::Times).set(row, column, skill);
            }
        }
    }
}

/// One cell's mention of a name.
struct Mention {
    table: TableId,
    row: usize,
    column: usize,
    is_list: bool,
    names: Vec<Text>,
    at: usize,
}

impl Mention {
    fn store(self, plant: &mut Plant) {
        let text = if self.is_list { join(&self.names) } else { self.names.concat() };
        plant.table_mut(self.table).set(self.row, self.column, &text);
    }

    fn drop_row(self, plant: &mut Plant) {
        plant.table_mut(self.table).retain(|row, _| row != self.row);
    }
}
