//! Writes a list's open jobs into the orders and routes. The pins and progress of a step follow it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::floor::Floor;
use super::memory::{ListedJob, recalled};
use super::renumbered::Renumbered;
use super::reports::{Record, Report};
use super::steps::{self, Assignment, Row, change_cell, number_of};
use super::update::{Change, Fate};
use super::{Job, Numbering, free_route_name, loads, own_route_name, part_of_route};
use crate::plant::names::{Names, counted, fold, join, same, split};
use crate::plant::progress::{PINNED, key_of};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::table::Table;
use crate::plant::{Plant, Text};

/// The tables that change, taken apart by job. Maps are keyed by folded names.
pub(super) struct Books {
    pub floor: Floor,
    orders: Vec<Row>,
    order_rows: FxHashMap<Text, usize>,
    routes: FxHashMap<Text, Vec<Row>>,
    /// The routes to write anew, in the order in which they came up.
    rewritten: Names,
    products: Names,
    /// How many orders are for each product.
    demand: FxHashMap<Text, usize>,
    /// The rows of the orders that the list makes wait for others.
    assemblies: Vec<usize>,
    record: Record,
    moved: FxHashMap<(Text, u32), Option<u32>>,
    assignments: Vec<(Text, Assignment)>,
    pub reports: Vec<Report>,
    pub renumbered: Vec<Renumbered>,
}

impl Books {
    pub fn open(plant: &Plant) -> Self {
        let orders: Vec<Row> = plant.table(TableId::Orders).rows().map(<[Text]>::to_vec).collect();
        let mut order_rows = FxHashMap::default();
        let mut demand = FxHashMap::<Text, usize>::default();
        for (index, row) in orders.iter().enumerate() {
            order_rows.entry(fold(&row[col::orders::ORDER])).or_insert(index);
            *demand.entry(fold(&row[col::orders::PRODUCT])).or_default() += 1;
        }
        let mut routes = FxHashMap::<Text, Vec<Row>>::default();
        for (_, row) in plant.table(TableId::Routes).filled_rows() {
            routes.entry(fold(&row[col::routes::PRODUCT])).or_default().push(row.to_vec());
        }
        for rows in routes.values_mut() {
            rows.sort_by_key(|row| number_of(row));
        }
        Self {
            floor: Floor::new(plant),
            orders,
            order_rows,
            routes,
            rewritten: Names::default(),
            products: plant.names(Entity::Product),
            demand,
            assemblies: Vec::new(),
            record: Record::of(plant),
            moved: FxHashMap::default(),
            assignments: Vec::new(),
            reports: Vec::new(),
            renumbered: Vec::new(),
        }
    }

    /// One order fewer is for `product`. A route that came from the list goes with its last order.
    fn release_route(&mut self, product: &str, is_from_list: bool) {
        let demand = self.demand.entry(fold(product)).or_default();
        *demand = demand.saturating_sub(1);
        if *demand == 0 && is_from_list {
            self.routes.remove(&fold(product));
            self.rewritten.mention(product);
        }
    }

    /// A listed job that has been deleted here since the last list has left its route behind. One that is in the
    /// history took its route along, so a route that has its part's name is not its own.
    pub fn drop_routes_without_a_job(&mut self, is_in_history: impl Fn(&str) -> bool) {
        let is_deleted = |key: &Text| !self.order_rows.contains_key(key) && !is_in_history(key);
        for (_, job) in self.floor.memory.jobs.iter().filter(|(key, _)| is_deleted(key)) {
            let plain = Some(recalled(&job.values, Job::PART)).filter(|part| !part.is_empty()).unwrap_or(&job.name);
            let names = [own_route_name(plain, &job.name), plain.to_owned()];
            let route = names.iter().find(|name| self.routes.contains_key(&fold(name)));
            if let Some(name) = route.filter(|name| self.demand.get(&fold(name)).is_none_or(|&orders| orders == 0)) {
                self.routes.remove(&fold(name));
                self.rewritten.mention(name);
            }
        }
    }

    /// Adds or changes one job. `is_only` says that no other job of the list makes its part.
    pub fn take(&mut self, job: &Job, is_only: bool, has_nameless_rows: bool) -> Option<Change> {
        use col::orders::*;
        let key = fold(&job.name);
        let is_new = !self.order_rows.contains_key(&fold(&job.name));
        let index = *self.order_rows.entry(key.clone()).or_insert(self.orders.len());
        if is_new {
            self.orders.push(vec![Text::default(); TableId::Orders.columns().len()]);
            self.orders[index][ORDER] = job.name.clone();
        }
        let mut product = self.orders[index][PRODUCT].clone();
        let rows = self.routes.get(&fold(&product)).filter(|_| !is_new).cloned().unwrap_or_default();
        let last = self.floor.memory.jobs.get(&key).filter(|_| !rows.is_empty()).cloned();
        // Numbers that were derived once are not the list's, even when the list's own would do again.
        let was_derived = last.as_ref().is_some_and(|last| !recalled(&last.values, Job::DERIVED).is_empty());
        let derived = was_derived.then(|| Job { numbering: Numbering::Derived, ..job.clone() });
        let job = derived.as_ref().unwrap_or(job);
        let stage = |step: u32| self.record.stage(&key, step);
        let mut route = steps::merge(
            &mut self.floor,
            job,
            &rows,
            last.as_ref().map(|last| &last.steps[..]),
            has_nameless_rows,
            stage,
        );

        let values = job.listed();
        let mut details = Vec::new();
        let was = last.as_ref().map_or(&[][..], |last| &last.values);
        let cells = [
            (CUSTOMER, &job.customer),
            (QUANTITY, &job.quantity),
            (RELEASE, &job.release),
            (DUE, &job.due),
            (LOT_SIZE, &job.lot_size),
            (HOLD, &job.hold),
            (WEIGHT, &job.weight),
            (AFTER, &join(&job.after).into()),
        ];
        if !job.after.is_empty() {
            self.assemblies.push(index);
        }
        for (at, (column, text)) in (Job::PART + 1..).zip(cells) {
            if recalled(&values, at) != recalled(was, at) {
                let order = &mut self.orders[index];
                if let Some(change) = change_cell(TableId::Orders, order, column, text, was.get(at)) {
                    details.push(match column {
                        HOLD if text.is_empty() => "off hold".to_owned(),
                        HOLD => format!("held ({text})"),
                        _ => change,
                    });
                }
            }
        }
        let is_called = |name: &str| same(&product, name) || same(&product, &own_route_name(name, &job.name));
        let is_other_part = values[Job::PART] != recalled(was, Job::PART) && !is_called(&job.part);
        let is_shared = self.demand.get(&fold(&product)).is_some_and(|&orders| orders > 1);
        if rows.is_empty() || is_other_part || (is_shared && route.rows != rows) {
            if !is_new {
                self.release_route(&product, last.is_some());
            }
            if is_other_part {
                details.push(format!("now for {}", job.part));
            }
            product = free_route_name(&job.part, &job.name, is_only, &self.products);
            self.products.define(&product);
            self.demand.insert(fold(&product), 1);
            self.orders[index][PRODUCT] = product.clone();
        }
        // Changeovers go by the part, whatever its route is called.
        let family = if product == own_route_name(&job.part, &job.name) { job.part.as_str() } else { "" };
        for row in &mut route.rows {
            row[col::routes::PRODUCT] = product.clone();
            if row[col::routes::FAMILY].is_empty()
                || (is_other_part && row[col::routes::FAMILY] == recalled(was, Job::PART))
            {
                row[col::routes::FAMILY] = family.into();
            }
        }
        let steps = counted(route.rows.len(), "step");
        if route.rows != rows {
            self.rewritten.mention(&product);
            self.routes.insert(fold(&product), route.rows);
        }
        let order = &self.orders[index][ORDER];
        for (step, claim, facts) in route.claims {
            self.reports.push(Report { order: order.clone(), step, claim, facts });
        }
        let renumbered: Vec<(u32, u32)> = route.moved.iter().filter_map(|&(old, new)| Some((old, new?))).collect();
        if !renumbered.is_empty() {
            self.renumbered.push(Renumbered { order: order.clone(), was_called: None, steps: renumbered });
        }
        self.moved.extend(route.moved.into_iter().map(|(old, new)| ((key.clone(), old), new)));
        self.assignments
            .extend(route.assignments.into_iter().map(|assignment| (self.orders[index][ORDER].clone(), assignment)));
        let mut done = last.map(|last| last.done).unwrap_or_default();
        done.extend(route.done);
        self.floor.memory.jobs.insert(key, ListedJob { name: job.name.clone(), values, steps: route.listed, done });

        details.extend(route.changes);
        if is_new {
            let details = format!("{}, {steps}", describe(&self.orders[index]));
            Some(Change { fate: Fate::New, job: job.name.clone(), details })
        } else if details.is_empty() {
            None
        } else {
            Some(Change { fate: Fate::Changed, job: job.name.clone(), details: details.join("; ") })
        }
    }

    /// Writes everything back into the plant.
    pub fn close(mut self, remarks: &mut Vec<String>) -> Plant {
        let mut plant = self.floor.plant.clone();
        self.floor.memory.store(&mut plant);
        let set = |plant: &mut Plant, id: TableId, rows: Vec<Row>| {
            plant.set_table(id, Table::new(id.columns().len(), Vec::new(), rows))
        };

        // A route that changed takes the place of its first old row.
        let mut routes = Vec::new();
        for row in plant.table(TableId::Routes).rows() {
            match self.rewritten.find(&row[col::routes::PRODUCT]) {
                Some(_) => routes.extend(self.routes.remove(&fold(&row[col::routes::PRODUCT])).unwrap_or_default()),
                None => routes.push(row.to_vec()),
            }
        }
        for product in self.rewritten.iter() {
            if let Some(rows) = self.routes.remove(&fold(product)) {
                routes.extend(rows);
            }
        }
        set(&mut plant, TableId::Routes, routes);

        // A part may be on the list still, and in the history here.
        for &index in &self.assemblies {
            let after = &mut self.orders[index][col::orders::AFTER];
            *after = join(split(after).iter().filter(|part| self.order_rows.contains_key(&fold(part)))).into();
        }
        set(&mut plant, TableId::Orders, std::mem::take(&mut self.orders));

        let [mut pins, progress] = [TableId::Pins, TableId::Progress].map(|id| self.follow_steps(plant.table(id)));
        self.pin_workers(&mut pins, remarks);
        set(&mut plant, TableId::Pins, pins);
        set(&mut plant, TableId::Progress, progress);
        for (machines, capacity) in &self.floor.new_ovens {
            loads::set_capacity(&mut plant, machines, Some(*capacity));
        }
        plant
    }

    /// The rows of the pins or the progress table, without the steps that are gone and with the new numbers.
    fn follow_steps(&self, table: &Table) -> Vec<Row> {
        let mut rows = Vec::new();
        for row in table.rows() {
            let mut row = row.to_vec();
            match key_of(&row).and_then(|key| self.moved.get(&key)) {
                Some(None) => continue,
                Some(Some(number)) => row[col::pins::STEP] = number.to_string().into(),
                None => {}
            }
            rows.push(row);
        }
        rows
    }

    /// The one worker whom the list names for a step is pinned to it, unless the planner has pinned another.
    fn pin_workers(&self, pins: &mut Vec<Row>, remarks: &mut Vec<String>) {
        use col::pins::*;
        let mut index_of: FxHashMap<_, usize> = pins
            .iter()
            .enumerate()
            .filter(|(_, row)| row[LOT].is_empty())
            .filter_map(|(index, row)| Some((key_of(row)?, index)))
            .collect();
        let mut emptied = FxHashSet::default();
        for (job, Assignment { step, was, is }) in &self.assignments {
            let index = *index_of.entry((fold(job), *step)).or_insert(pins.len());
            if index == pins.len() {
                let mut pin = vec![Text::default(); TableId::Pins.columns().len()];
                pin[ORDER] = job.clone();
                pin[STEP] = step.to_string().into();
                pins.push(pin);
            }
            let pin = &mut pins[index];
            if pin[WORKER].is_empty() || same(&pin[WORKER], was) {
                pin[WORKER] = is.clone();
            } else if !is.is_empty() && !same(&pin[WORKER], is) {
                remarks
                    .push(format!("The list gives {job} step {step} to {is}, but it stays pinned to {}.", pin[WORKER]));
            }
            if pin[PINNED].iter().all(|cell| cell.is_empty()) {
                emptied.insert(index);
            }
        }
        for (index, pin) in std::mem::take(pins).into_iter().enumerate() {
            if !emptied.contains(&index) {
                pins.push(pin);
            }
        }
    }
}

/// "20 × Bracket for North Pumps, due 2027-03-05".
pub(super) fn describe(order: &[Text]) -> String {
    use col::orders::*;
    let part = |before: &str, column: usize, after: &str| match order[column].as_str() {
        "" => String::new(),
        text => format!("{before}{text}{after}"),
    };
    let product = part_of_route(&order[PRODUCT], &order[ORDER]);
    let details = [part(" for ", CUSTOMER, ""), part(", due ", DUE, ""), part(", held (", HOLD, ")")];
    format!("{}{product}{}", part("", QUANTITY, " × "), details.concat())
}
