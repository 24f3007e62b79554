//! A job typed into one form, with its steps.

use rust_decimal::Decimal;

use super::floor::Floor;
use super::loads::ANY_JOBS;
use super::memory::Memory;
use super::steps::number_of;
use super::{JobStep, Site, free_route_name, own_route_name, part_of_route, set_up};
use crate::plant::names::{Names, fold, join, same, split};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::{Plant, Text, history};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TypedJob {
    /// A row of the orders table, with the part in place of the product.
    pub order: Vec<Text>,
    /// Rows of the routes table. Those without a number get the next.
    pub steps: Vec<Vec<Text>>,
}

fn route_of(plant: &Plant, product: &str) -> Vec<Vec<Text>> {
    let rows = plant.table(TableId::Routes).rows().filter(|row| same(&row[col::routes::PRODUCT], product));
    let mut rows: Vec<Vec<Text>> = rows.map(<[Text]>::to_vec).collect();
    rows.sort_by_key(|row| number_of(row));
    rows
}

/// The parts of the orders in the history, each with its row, latest first.
pub(crate) fn past_parts(plant: &Plant) -> impl Iterator<Item = (usize, &str)> {
    use col::order_history::{ORDER, PRODUCT};
    let history = plant.table(TableId::OrderHistory);
    (0..history.len()).rev().map(|row| (row, part_of_route(history.cell(row, PRODUCT), history.cell(row, ORDER))))
}

/// All that [`TypedJob::for_part`] knows.
pub(crate) fn known_parts(plant: &Plant) -> Names {
    let (mut parts, mut routes) = (Names::default(), Names::default());
    for (_, row) in plant.table(TableId::Orders).filled_rows() {
        routes.mention(&row[col::orders::PRODUCT]);
        parts.mention(part_of_route(&row[col::orders::PRODUCT], &row[col::orders::ORDER]));
    }
    for product in plant.names(Entity::Product).iter().filter(|product| routes.find(product).is_none()) {
        parts.mention(product);
    }
    for (_, part) in past_parts(plant) {
        parts.mention(part);
    }
    parts
}

impl TypedJob {
    /// As [`Self::like`], for the order in a row of the history.
    pub fn like_past(plant: &Plant, row: usize) -> Self {
        let mut copy = plant.clone();
        copy.table_mut(TableId::Orders).retain(|_, _| false);
        match history::reopen(&mut copy, row) {
            Ok(()) => Self::like(&copy, 0),
            Err(_) => Self::blank(),
        }
    }

    /// One more of a product, or of a part that an open or a past job makes: by the longest route that is known of it.
    pub fn for_part(plant: &Plant, part: &str) -> Option<Self> {
        use col::orders::*;
        const MOST_TRIED: usize = 5;
        let makes_it =
            |row: &[Text]| same(&row[PRODUCT], part) || same(part_of_route(&row[PRODUCT], &row[ORDER]), part);
        let open = plant.table(TableId::Orders).rows().enumerate().filter(|(_, row)| makes_it(row));
        let open = open.take(MOST_TRIED).map(|(row, _)| Self::like(plant, row));
        let mut in_the_catalogue = Self { steps: route_of(plant, part), ..Self::blank() };
        if let Some(first) = in_the_catalogue.steps.first() {
            in_the_catalogue.order[PRODUCT] = first[col::routes::PRODUCT].clone();
        }
        let past = past_parts(plant).filter(|(_, past)| same(past, part)).take(MOST_TRIED);
        let all = open.chain([in_the_catalogue]).chain(past.map(|(row, _)| Self::like_past(plant, row)));
        let mut longest: Option<Self> = None;
        for job in all.filter(|job| !job.steps.is_empty()) {
            if !plant.has_job_list() {
                return Some(job.for_anybody());
            }
            let rank = |job: &Self| (job.first_known_step(plant).is_none(), job.steps.len());
            longest = longest.filter(|longest| rank(longest) >= rank(&job)).or(Some(job));
        }
        longest.map(Self::for_anybody)
    }

    /// The number of its first step, if it comes from a list and no route would begin with that.
    fn first_known_step(&self, plant: &Plant) -> Option<u32> {
        let numbers: Vec<u32> = self.steps.iter().map_while(|step| number_of(step)).collect();
        let is_a_beginning = match numbers[..] {
            [] | [0 | 1 | 10 | 100 | 1_000, ..] => true,
            [5, next, ..] => next >= 10,
            _ => false,
        };
        (plant.has_job_list() && !is_a_beginning).then(|| numbers[0])
    }

    /// Says so if only the end of its route seems to be known.
    pub fn doubt(&self, plant: &Plant) -> Option<String> {
        let (first, part) = (self.first_known_step(plant)?, &self.order[col::orders::PRODUCT]);
        let part = if part.is_empty() { "this job" } else { part };
        Some(format!("The list has shown {part} only from step {first} on. Any step before that is missing."))
    }

    /// An order for the `pieces` that scrap has cost an open or a past order, due when that was.
    pub fn remake(plant: &Plant, order: &str, pieces: Decimal) -> Option<Self> {
        use col::orders::*;
        let history = plant.table(TableId::OrderHistory);
        let (mut job, model) = match plant.find_row(TableId::Orders, &[order]) {
            Some(row) => (Self::like(plant, row), plant.table(TableId::Orders).row(row)),
            None => {
                let row = (0..history.len()).rfind(|&row| same(history.cell(row, ORDER), order))?;
                (Self::like_past(plant, row), history.row(row))
            }
        };
        let whole = Self::for_part(plant, &job.order[PRODUCT]).filter(|_| job.first_known_step(plant).is_some());
        job.steps = whole.map_or(job.steps, |whole| whole.steps);
        job.order[ORDER] = plant.names(Entity::Order).fresh(&format!("{order} remake")).into();
        job.order[QUANTITY] = pieces.normalize().to_string().into();
        job.order[REMAKE_OF] = model[ORDER].clone();
        for column in [DUE, WEIGHT] {
            job.order[column] = model[column].clone();
        }
        Some(job)
    }

    fn for_anybody(mut self) -> Self {
        self.order[col::orders::CUSTOMER].clear();
        self
    }

    pub fn blank() -> Self {
        Self { order: vec![Text::default(); TableId::Orders.columns().len()], steps: Vec::new() }
    }

    /// The part, customer, quantity and steps of the order in `row`, without its name and dates. Steps that updates
    /// have taken off as finished come back.
    pub fn like(plant: &Plant, row: usize) -> Self {
        use col::orders::*;
        let earlier = plant.table(TableId::Orders).row(row);
        let mut job = Self::blank();
        let part = part_of_route(&earlier[PRODUCT], &earlier[ORDER]);
        job.order[PRODUCT] = if part == earlier[ORDER] { Text::default() } else { part.into() };
        job.order[QUANTITY] = earlier[QUANTITY].clone();
        job.order[CUSTOMER] = earlier[CUSTOMER].clone();
        job.steps = route_of(plant, &earlier[PRODUCT]);
        for mut row in Memory::of(plant).jobs.swap_remove(&fold(&earlier[ORDER])).unwrap_or_default().done {
            row.resize(TableId::Routes.columns().len(), Text::default());
            if job.steps.iter().all(|step| step[col::routes::STEP] != row[col::routes::STEP]) {
                job.steps.push(row);
            }
        }
        job.steps.sort_by_key(|row| number_of(row));
        for step in job.steps.iter_mut().filter(|step| step[col::routes::FAMILY] == part) {
            step[col::routes::FAMILY].clear();
        }
        job
    }

    pub fn has_due_date(&self) -> bool {
        !self.order[col::orders::DUE].is_empty()
    }

    /// What waited for the step then waits for the one before its own, as a step does that names none.
    pub fn remove_step(&mut self, index: usize) {
        let number = self.steps.remove(index).swap_remove(col::routes::STEP);
        for after in self.steps.iter_mut().map(|step| &mut step[col::routes::AFTER]) {
            *after = join(split(after).iter().filter(|other| **other != number)).into();
        }
    }

    /// The plant with this job, and with any process or machine that it names for the first time.
    pub fn add_to(&self, plant: &Plant) -> Plant {
        use col::routes::*;
        let name = &self.order[col::orders::ORDER];
        let part = &self.order[col::orders::PRODUCT];
        let mut floor = Floor::new(plant);
        let mut order = self.order.clone();
        // Another order for a product of the catalogue, made the usual way, needs no route of its own.
        let is_usual = !plant.has_job_list() && route_of(plant, part) == self.steps;
        if !is_usual {
            let product = free_route_name(part, name, true, &plant.names(Entity::Product));
            let processes = plant.names(Entity::Process);
            let machines = plant.names(Entity::Machine);
            let mut last = 0;
            for mut row in self.steps.clone() {
                let centres = split(&row[MACHINES]);
                let is_new =
                    processes.find(&row[PROCESS]).is_none() || centres.iter().any(|name| machines.find(name).is_none());
                if is_new && row[DAYS_AWAY].is_empty() {
                    let site = if centres.is_empty() { Site::OfProcess } else { Site::Centres(centres) };
                    let placed = floor.place(&JobStep { process: row[PROCESS].clone(), site, ..JobStep::default() });
                    row[PROCESS] = placed.process;
                    row[MACHINES] = placed.machines;
                }
                last = row[STEP].parse().ok().filter(|&number| number > last).unwrap_or(last / 10 * 10 + 10_u32);
                row[PRODUCT] = product.clone();
                row[STEP] = last.to_string().into();
                let centre = split(&row[MACHINES]).first().unwrap_or(&row[PROCESS]).clone();
                if row[FAMILY].is_empty() && floor.memory.alike_at(&centre) == ANY_JOBS {
                    row[FAMILY] = row[PROCESS].clone();
                } else if row[FAMILY].is_empty() && product == own_route_name(part, name) {
                    row[FAMILY] = part.clone();
                }
                floor.plant.push_row(TableId::Routes, &row);
            }
            order[col::orders::PRODUCT] = product;
        }
        let mut changed = floor.plant;
        changed.push_row(TableId::Orders, &order);
        // An assembly needs all of a part's pieces.
        for (index, row) in plant.table(TableId::Orders).rows().enumerate() {
            let mut parts = split(&row[col::orders::AFTER]);
            if parts.iter().any(|part| same(part, &order[col::orders::REMAKE_OF])) {
                parts.push(name.clone());
                changed.table_mut(TableId::Orders).set(index, col::orders::AFTER, &join(parts));
            }
        }
        if plant.has_job_list() {
            floor.memory.store(&mut changed);
        }
        set_up::follow_shop_hours(&mut changed, plant);
        changed
    }
}
