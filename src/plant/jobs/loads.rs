//! Work centres that take several listed jobs at once: what a list's times mean there, and which jobs are alike.
//!
//! In an oven the routes' minutes are per load, and everywhere else per piece. So they are converted whenever a listed
//! step comes to an oven, and whenever a work centre becomes one or ceases to.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::memory::{Answer, Centre, Memory, recalled};
use super::steps::number_of;
use super::{JobStep, part_of_route};
use crate::plant::names::{Names, fold, same, split};
use crate::plant::schema::{Entity, LoadKind, TableId, col};
use crate::plant::shop::loads::Capacity;
use crate::plant::values::{self, stored, to_seconds};
use crate::plant::{Plant, Text};

/// The topic under which the memory has, for a work centre, what makes its jobs alike: a heading or one of the next two.
pub(crate) const ALIKE: &str = "alike";
pub(crate) const SAME_PART: &str = "part";
pub(crate) const ANY_JOBS: &str = "any";
/// Stands for the heading of a column that is meant for setups, which counts unless the planner says otherwise.
pub(crate) const FAMILY: &str = "Family";

fn figure(cell: &str) -> Option<Decimal> {
    values::number(cell, stored(cell)).ok()
}

pub(crate) fn capacity_of(plant: &Plant, machine: &str) -> Option<Capacity> {
    use col::loads::*;
    let row = plant.table(TableId::Loads).row(plant.find_row(TableId::Loads, &[machine])?);
    Some(Capacity {
        room: figure(&row[CAPACITY]).filter(|room| !room.is_zero())?,
        kind: values::load_kind(&row[KIND]).unwrap_or_default(),
    })
}

/// What the last list said of a step.
#[derive(Clone, Copy)]
pub(super) struct Said<'a> {
    pub values: &'a [Text],
    /// Of its job.
    pub quantity: &'a str,
}

impl Said<'_> {
    pub fn load_size(self) -> Option<Decimal> {
        figure(recalled(self.values, JobStep::LOAD_SIZE))
    }

    /// How many pieces' minutes are those of the route on such a machine. A time for the whole job is that of one load.
    fn pieces_timed(self, capacity: Option<Capacity>) -> Decimal {
        match (capacity, self.load_size()) {
            (None | Some(Capacity { kind: LoadKind::InTurn, .. }), _) => Decimal::ONE,
            (_, Some(size)) => size,
            (Some(capacity), None) if !recalled(self.values, JobStep::PER_PIECE).is_empty() => capacity.room,
            _ => figure(self.quantity).filter(|pieces| !pieces.is_zero()).unwrap_or(Decimal::ONE),
        }
    }

    /// A cell of minutes for a machine that takes `new`, from that for one that takes `old`.
    fn converted(self, cell: &str, old: Option<Capacity>, new: Option<Capacity>) -> Text {
        let (from, to) = (self.pieces_timed(old), self.pieces_timed(new));
        let Some(minutes) = values::minutes(cell, stored(cell)).ok().filter(|_| from != to) else { return cell.into() };
        let exact = minutes.saturating_mul(to).checked_div(from).unwrap_or(minutes);
        let shortest = (0..3).map(|decimals| exact.round_dp(decimals)).find(|&near| {
            new.is_some_and(|new| new.kind == LoadKind::Together) && to_seconds(near) == to_seconds(exact)
        });
        shortest.unwrap_or(exact.round_dp(12)).normalize().to_string().into()
    }

    /// The Minutes cell for the `listed` ones, which are per load if the list has a load size.
    pub fn minutes(self, listed: &str, capacity: Option<Capacity>) -> Text {
        self.converted(listed, self.load_size().map(|room| Capacity { room, kind: LoadKind::Together }), capacity)
    }

    /// The Pause cell of a `step`. A load is not to stand half done overnight, but a long one may have to.
    pub fn pause(self, step: &[Text], capacity: Option<Capacity>) -> Text {
        use col::routes::{MINUTES, PAUSE, SETUP};
        const A_LUNCH_BREAK: &str = "60";
        const HALF_A_DAY: i64 = 240;
        let oven = capacity.filter(|capacity| capacity.kind == LoadKind::Together);
        let loads = oven.and_then(|oven| figure(self.quantity)?.checked_div(self.load_size().unwrap_or(oven.room)));
        let [each, setup] = [MINUTES, SETUP].map(|column| figure(&step[column]).unwrap_or_default());
        let whole = each.saturating_mul(loads.unwrap_or(Decimal::ONE).ceil()).saturating_add(setup);
        match step[PAUSE].as_str() {
            "" | A_LUNCH_BREAK if oven.is_some() && whole <= HALF_A_DAY.into() => A_LUNCH_BREAK.into(),
            A_LUNCH_BREAK => Text::default(),
            own => own.into(),
        }
    }

    /// The Space cell with which just its load size fits.
    pub fn space(self, capacity: Option<Capacity>) -> Text {
        let space = capacity.zip(self.load_size()).and_then(|(capacity, size)| capacity.room.checked_div(size));
        let space = space.filter(|&space| space != Decimal::ONE);
        space.map_or_else(Text::default, |space| space.trunc_with_scale(12).normalize().to_string().into())
    }

    fn families(self) -> Vec<(Text, Text)> {
        self.values.get(JobStep::FAMILIES).and_then(|cell| serde_json::from_str(cell).ok()).unwrap_or_default()
    }

    /// The Family cell at a work centre whose jobs are `alike` so. Empty for the part.
    pub fn family(self, alike: &str, process: &str) -> Text {
        if alike == ANY_JOBS {
            return process.into();
        }
        self.families().into_iter().find(|(heading, _)| same(heading, alike)).unwrap_or_default().1
    }
}

impl Memory {
    pub fn alike_at(&self, centre: &str) -> &str {
        let answer = self.answers.iter().find(|answer| answer.topic == ALIKE && same(&answer.subject, centre));
        answer.map_or(FAMILY, |answer| &answer.value)
    }

    /// The headings of the last list by which jobs could be alike.
    pub fn family_headings(&self) -> Vec<Text> {
        let mut headings = Names::default();
        for step in self.jobs.values().flat_map(|job| &job.steps) {
            for (heading, _) in (Said { values: &step.values, quantity: "" }).families() {
                headings.mention(&heading);
            }
        }
        headings.iter().map(Text::from).collect()
    }
}

/// A step at a work centre.
struct StepAt<'a> {
    /// In the routes table.
    row: usize,
    job: &'a str,
    said: Said<'a>,
}

/// The steps whose first machine is one of these.
fn steps_at<'a>(plant: &'a Plant, memory: &'a Memory, machines: &[Text]) -> Vec<StepAt<'a>> {
    use col::routes::*;
    let is_here = |cell: &str| split(cell).first().is_some_and(|first| machines.iter().any(|name| same(name, first)));
    let equipment = plant.table(TableId::Equipment).rows().filter(|row| is_here(&row[col::equipment::MACHINES]));
    let processes: Vec<&Text> = equipment.map(|row| &row[col::equipment::PROCESS]).collect();
    let orders: FxHashMap<Text, &[Text]> =
        plant.table(TableId::Orders).rows().map(|order| (fold(&order[col::orders::PRODUCT]), order)).collect();
    let mut steps = Vec::new();
    for (index, row) in plant.table(TableId::Routes).filled_rows() {
        let is_usual = row[MACHINES].is_empty() && processes.iter().any(|process| same(process, &row[PROCESS]));
        if !is_usual && !is_here(&row[MACHINES]) {
            continue;
        }
        let order = orders.get(&fold(&row[PRODUCT]));
        let [job, quantity] =
            [col::orders::ORDER, col::orders::QUANTITY].map(|column| order.map_or("", |order| &order[column]));
        let listed = memory.jobs.get(&fold(job)).map_or(&[][..], |job| &job.steps);
        let step = listed.iter().find(|step| Some(step.number) == number_of(row));
        steps.push(StepAt { row: index, job, said: Said { values: step.map_or(&[], |step| &step.values), quantity } });
    }
    steps
}

/// Says how much these machines take at once; `None` is one job at a time.
pub(crate) fn set_capacity(plant: &mut Plant, machines: &[Text], new: Option<Capacity>) {
    if machines.first().and_then(|machine| capacity_of(plant, machine)) == new {
        return;
    }
    let before = plant.clone();
    let loads = plant.table_mut(TableId::Loads);
    loads.retain(|_, row| !machines.iter().any(|machine| same(machine, &row[col::loads::MACHINE])));
    if let Some(Capacity { room, kind }) = new {
        for machine in machines {
            plant.push_row(TableId::Loads, &[machine, &*room.normalize().to_string(), kind.key()]);
        }
    }
    follow_capacities(plant, &before);
}

/// Converts the times of the steps whose machines take other loads than `before`.
pub(crate) fn follow_capacities(plant: &mut Plant, before: &Plant) {
    use col::routes::{MINUTES, PAUSE, SPACE, UNATTENDED};
    let (after, memory) = (plant.clone(), Memory::of(plant));
    let routes = plant.table_mut(TableId::Routes);
    for machine in after.names(Entity::Machine).iter().filter(|_| after.has_job_list()) {
        let [old, new] = [before, &after].map(|plant| capacity_of(plant, machine));
        if old == new {
            continue;
        }
        for StepAt { row, said, .. } in steps_at(&after, &memory, &[machine.into()]) {
            for column in [MINUTES, UNATTENDED] {
                routes.set(row, column, &said.converted(routes.cell(row, column), old, new));
            }
            routes.set(row, PAUSE, &said.pause(routes.row(row), new));
            if said.load_size().is_some() {
                routes.set(row, SPACE, &said.space(new));
            }
        }
    }
}

/// Says what makes a work centre's jobs alike, for those that the plant has and for later lists.
pub(crate) fn set_alike(plant: &mut Plant, centre: &Centre, alike: &str) {
    use col::routes::{FAMILY, PROCESS, PRODUCT};
    let (before, mut memory) = (plant.clone(), Memory::of(plant));
    let routes = plant.table_mut(TableId::Routes);
    for StepAt { row, job, said } in steps_at(&before, &memory, &centre.machines) {
        let mut family = said.family(alike, routes.cell(row, PROCESS));
        let (product, part) = (routes.cell(row, PRODUCT), part_of_route(routes.cell(row, PRODUCT), job));
        if family.is_empty() && part != product {
            family = part.into();
        }
        routes.set(row, FAMILY, &family);
    }
    memory.answers.retain(|answer| answer.topic != ALIKE || !same(&answer.subject, &centre.name));
    memory.answers.push(Answer { topic: ALIKE.into(), subject: centre.name.clone(), value: alike.into() });
    memory.store(plant);
}

/// The first job at a work centre, and its Minutes cell.
pub(crate) fn first_step_at(plant: &Plant, centre: &Centre) -> Option<(Text, Text)> {
    let memory = Memory::of(plant);
    let step = steps_at(plant, &memory, &centre.machines).into_iter().find(|step| !step.job.is_empty())?;
    Some((step.job.into(), plant.table(TableId::Routes).cell(step.row, col::routes::MINUTES).into()))
}
