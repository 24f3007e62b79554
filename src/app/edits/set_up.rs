//! The draft plant behind the shop's set-up.

use jiff::civil::Time;

use super::edited::Edited;
use super::names;
use crate::app::state::forms::hours::HoursForm;
use crate::app::state::forms::set_up::{Loading, SetUp, SetUpChange, Tab};
use crate::plant::clock::{Seconds, duration};
use crate::plant::dates::fresh_start;
use crate::plant::jobs::loads;
use crate::plant::jobs::memory::{Centre, Memory};
use crate::plant::jobs::set_up::{
    await_hours, keep_shop_hours, move_start, set_machine_count, set_minded, tick_setter, tick_skill,
};
use crate::plant::schema::{Entity, Kind, LoadKind, Setting, TableId, col};
use crate::plant::shop::{Shop, Step};
use crate::plant::typing::{self, DateHabits};
use crate::plant::values::{self, quoted};
use crate::plant::week::{Week, take_off_shifts};
use crate::plant::{Plant, Text, dates};

/// For a list that has just been read.
pub(crate) fn first(plant: Plant) -> SetUp {
    SetUp { hours: HoursForm::usual(), ..again(plant) }
}

/// For a plant that has its hours already.
pub(crate) fn again(before: Plant) -> SetUp {
    let memory = Memory::of(&before);
    let mut plant = before.clone();
    if !plant.clock().is_dated() {
        plant.set_start(&fresh_start(jiff::Zoned::now().datetime()).to_string());
    }
    let times = plant.table(TableId::Times).filled_rows();
    let is_shown = |process: &str| memory.same_work_as(process)[0] == process;
    let in_house = times.filter(|(_, row)| row[col::times::MACHINE].is_empty() && is_shown(&row[col::times::PROCESS]));
    let shifts = two_shifts(&plant);
    SetUp {
        had_two_shifts: shifts.is_some(),
        hours: shifts.as_ref().map_or_else(|| HoursForm::showing(Week::of(&plant, None)), |(hours, _)| hours.clone()),
        second_shift: shifts.map(|(_, workers)| workers).unwrap_or_default(),
        skill_rows: in_house.map(|(index, _)| index).collect(),
        centres: memory.centres.values().cloned().collect(),
        new_workers: String::new(),
        new_holidays: String::new(),
        unstaffed: unstaffed(&plant),
        fault: None,
        tab: Tab::default(),
        loading: memory.centres.values().map(|centre| loading(&plant, &memory, centre)).collect(),
        family_headings: memory.family_headings(),
        before,
        plant,
    }
}

fn loading(plant: &Plant, memory: &Memory, centre: &Centre) -> Loading {
    let capacity = centre.machines.first().and_then(|machine| loads::capacity_of(plant, machine));
    Loading {
        kind: capacity.map(|capacity| capacity.kind),
        pieces: capacity.map_or_else(String::new, |capacity| capacity.room.to_string()),
        alike: memory.alike_at(&centre.name).into(),
        example: String::new(),
    }
}

fn load_as_said(plant: &mut Plant, centre: &Centre, said: &Loading) {
    if let Ok(capacity) = said.capacity() {
        loads::set_capacity(plant, &centre.machines, capacity);
    }
}

/// "J101: 40 min a load", so that a time which the list means otherwise shows at once.
fn example(plant: &Plant, centre: &Centre, said: &Loading) -> Option<String> {
    let each = if said.capacity().ok()??.kind == LoadKind::Together { "load" } else { "piece" };
    let mut plant = plant.clone();
    load_as_said(&mut plant, centre, said);
    let (job, minutes) = loads::first_step_at(&plant, centre)?;
    let minutes = values::minutes(&minutes, values::stored(&minutes)).ok()?;
    Some(format!("{job}: {} a {each}", duration(values::to_seconds(minutes))))
}

/// For a list that has been read again, with all that had been entered for it.
pub(crate) fn like(earlier: SetUp, mut plant: Plant) -> SetUp {
    for id in [TableId::Plan, TableId::Absences] {
        plant.set_table(id, earlier.plant.table(id).clone());
    }
    let mut form = SetUp { hours: earlier.hours, second_shift: earlier.second_shift, ..again(plant) };
    let remembered = Memory::of(&earlier.plant);
    for (old, said) in earlier.centres.iter().zip(&earlier.loading) {
        if let Some(centre) = form.centres.iter().position(|centre| centre.name == old.name) {
            change(&mut form, SetUpChange::MachineCount { centre, count: old.machines.len() });
            if *said != loading(&earlier.plant, &remembered, old) {
                form.loading[centre] = said.clone();
            }
        }
    }
    let (times, listed) = (earlier.plant.table(TableId::Times), earlier.before.names(Entity::Worker));
    let is_ticked = |plant: &Plant, row: usize, worker: &str| {
        plant.worker_column(worker).is_some_and(|column| !plant.table(TableId::Times).cell(row, column).is_empty())
    };
    for worker in earlier.plant.names(Entity::Worker).iter() {
        if listed.find(worker).is_none() {
            // Adding fails only for a name that the list now has too.
            _ = form.plant.add(Entity::Worker, worker);
        }
        for &row in &earlier.skill_rows {
            let (process, is_able) = (times.cell(row, col::times::PROCESS), is_ticked(&earlier.plant, row, worker));
            let was_able = earlier
                .before
                .find_row(TableId::Times, &[process])
                .is_some_and(|row| is_ticked(&earlier.before, row, worker));
            if is_able != was_able && form.plant.names(Entity::Worker).find(worker).is_some() {
                tick_skill(&mut form.plant, worker, process, is_able);
            }
        }
    }
    for row in earlier.plant.table(TableId::Equipment).rows() {
        let Some(own) = form.plant.find_row(TableId::Equipment, &[&row[col::equipment::PROCESS]]) else { continue };
        for column in [col::equipment::SETTERS, col::equipment::ATTENTION] {
            form.plant.table_mut(TableId::Equipment).set(own, column, &row[column]);
        }
    }
    refresh(&mut form);
    form
}

/// The form for a shop whose workers all work one of two shifts, and those on the second. Whoever has no hours of
/// their own is new, and goes on the first.
fn two_shifts(plant: &Plant) -> Option<(HoursForm, Vec<Text>)> {
    let workers = plant.names(Entity::Worker);
    let own: Vec<Week> = workers.iter().map(|worker| Week::of(plant, Some(worker))).collect();
    let mut weeks: Vec<&Week> = own.iter().filter(|week| !week.0.is_empty()).collect();
    weeks.sort_by_key(|week| &week.0);
    weeks.dedup();
    let [first, second] = weeks[..] else { return None };
    let hours = HoursForm::showing_shifts(first.clone(), second.clone(), &Week::of(plant, None))?;
    Some((
        hours,
        workers.iter().zip(&own).filter(|(_, week)| *week == second).map(|(worker, _)| worker.into()).collect(),
    ))
}

fn unstaffed(plant: &Plant) -> Option<String> {
    if plant.table(TableId::Routes).rows().all(|row| row[col::routes::HELPERS].is_empty()) {
        return None;
    }
    let (shop, _) = Shop::read(plant);
    let names_nobody = |step: &&Step| plant.table(TableId::Routes).cell(step.row, col::routes::HELPERS_FROM).is_empty();
    let mut steps = shop
        .orders
        .iter()
        .filter(|order| order.hold.is_none())
        .flat_map(|order| shop.steps(order))
        .filter(names_nobody);
    let step = steps.find(|step| step.rules.is_short_of_people())?;
    let (process, people) = (&shop.processes[step.process?].name, step.rules.helpers + 1);
    Some(format!(
        "{process} takes {people} people, so tick at least {people} for it. Or go back, and leave the helpers out."
    ))
}

/// A machine that is copied brings rows of its own into the times table.
fn refresh(form: &mut SetUp) {
    let fresh = again(form.plant.clone());
    (form.centres, form.skill_rows, form.unstaffed) = (fresh.centres, fresh.skill_rows, fresh.unstaffed);
}

pub(crate) fn change(form: &mut SetUp, change: SetUpChange) {
    match change {
        SetUpChange::Start(start) => plan_from(&mut form.plant, start),
        SetUpChange::OpeningMovedFrom(opened_at) => follow_opening(form, opened_at),
        SetUpChange::MachineCount { centre, count } => {
            form.fault = set_machine_count(&mut form.plant, &form.centres[centre], count).err();
        }
        SetUpChange::AddWorkers => match names::add(form.plant.clone(), Entity::Worker, &form.new_workers) {
            Ok(edited) => {
                form.plant = edited.plant;
                form.new_workers.clear();
                form.fault = None;
            }
            Err(fault) => form.fault = Some(fault),
        },
        SetUpChange::Skill { worker, process, is_able } => tick_skill(&mut form.plant, &worker, &process, is_able),
        SetUpChange::Setter { worker, process, is_able } => tick_setter(&mut form.plant, &worker, &process, is_able),
        SetUpChange::Minded { process, machines } => set_minded(&mut form.plant, &process, machines),
        SetUpChange::Loading(centre) => {
            form.loading[centre].example =
                example(&form.plant, &form.centres[centre], &form.loading[centre]).unwrap_or_default();
        }
        SetUpChange::AddHolidays => {
            form.fault = add_holidays(&mut form.plant, &form.new_holidays).err();
            if form.fault.is_none() {
                form.new_holidays.clear();
            }
        }
        SetUpChange::RemoveHoliday(row) => form.plant.table_mut(TableId::Absences).retain(|index, _| index != row),
    }
    refresh(form);
}

/// From a text such as "26 Mar to 29 Mar, 3 May". Adds all of them, or none.
fn add_holidays(plant: &mut Plant, text: &str) -> Result<(), String> {
    let habits = DateHabits::of(plant);
    let date = |text: &str| {
        let moment = dates::moment(&typing::cell(Kind::Moment, text, habits), None);
        moment
            .map(|moment| moment.date)
            .map_err(|_| format!("{} is not a date. Write one such as 26 Mar.", quoted(text.trim())))
    };
    let mut holidays = Vec::new();
    for part in text.split([',', ';']).filter(|part| !part.trim().is_empty()) {
        let (first, last) =
            [" to ", " - ", "–", ".."].into_iter().find_map(|between| part.split_once(between)).unwrap_or((part, part));
        let (first, last) = (date(first)?, date(last)?);
        if last < first {
            return Err(format!("{} ends before it begins.", quoted(part.trim())));
        }
        holidays.push([String::new(), first.to_string(), last.to_string()]);
    }
    for row in holidays {
        plant.push_row(TableId::Absences, &row);
    }
    Ok(())
}

/// In the draft alone; [`finish`] makes the move properly.
fn plan_from(draft: &mut Plant, time: Seconds) {
    let start = draft.clock().spell(time);
    draft.set_setting(Setting::Now, "");
    draft.set_setting(Setting::Start, &start);
}

/// A plan that starts with the working day goes on doing so, though never in the past.
fn follow_opening(form: &mut SetUp, opened_at: Time) {
    let clock = form.plant.clock();
    let with_the_day = clock.local(0).date().to_datetime(form.hours.opens_at());
    if clock.local(0).time() == opened_at && with_the_day >= jiff::Zoned::now().datetime() {
        plan_from(&mut form.plant, clock.at(with_the_day));
    }
}

/// The notice names the pins that a later start has freed.
pub(crate) fn finish(form: &SetUp) -> Edited {
    let mut plant = form.plant.clone();
    let start = plant.clock().moment(0);
    if form.before.clock().is_dated() {
        plant.set_table(TableId::Plan, form.before.table(TableId::Plan).clone());
    }
    let memory = Memory::of(&plant);
    for (centre, said) in form.centres.iter().zip(&form.loading) {
        load_as_said(&mut plant, centre, said);
        if said.alike != memory.alike_at(&centre.name) {
            loads::set_alike(&mut plant, centre, &said.alike);
        }
    }
    let notice = move_start(&mut plant, start);
    keep_shop_hours(&mut plant, &form.before, &form.hours.week());
    let workers = plant.names(Entity::Worker);
    if let Some([first, second]) = form.hours.shifts() {
        for worker in workers.iter() {
            if form.second_shift.iter().any(|other| other == worker) { &second } else { &first }
                .store(&mut plant, Some(worker));
        }
    } else if form.had_two_shifts {
        take_off_shifts(&mut plant, &workers.iter().collect::<Vec<_>>());
    }
    // Holidays that have been typed count without a click on Add.
    let unread =
        add_holidays(&mut plant, &form.new_holidays).err().map(|fault| format!("No holiday was added: {fault}"));
    await_hours(&mut plant, false);
    Edited { notice: unread.or(notice), ..Edited::new("changing the shop's set-up", plant) }
}
