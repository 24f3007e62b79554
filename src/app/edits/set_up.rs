//! The draft plant behind the shop's set-up.

use jiff::civil::Time;

use super::edited::Edited;
use super::names;
use crate::app::state::forms::hours::HoursForm;
use crate::app::state::forms::set_up::{SetUp, SetUpChange};
use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::dates::fresh_start;
use crate::plant::jobs::memory::Memory;
use crate::plant::jobs::set_up::{keep_shop_hours, move_start, set_machine_count, tick_skill};
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::plant::week::Week;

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
    let in_house =
        times.filter(|(_, row)| row[col::times::MACHINE].is_empty() && !memory.is_outside(&row[col::times::PROCESS]));
    SetUp {
        hours: HoursForm::showing(Week::of(&plant, None)),
        skill_rows: in_house.map(|(index, _)| index).collect(),
        centres: memory.centres.into_values().collect(),
        new_workers: String::new(),
        fault: None,
        before,
        plant,
    }
}

pub(crate) fn change(form: &mut SetUp, change: SetUpChange) {
    match change {
        SetUpChange::Start(start) => plan_from(&mut form.plant, start),
        SetUpChange::OpeningMovedFrom(opened_at) => follow_opening(form, opened_at),
        SetUpChange::MachineCount { centre, count } => {
            form.fault = set_machine_count(&mut form.plant, &form.centres[centre], count).err();
            form.centres = Memory::of(&form.plant).centres.into_values().collect();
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
    }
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
    let notice = move_start(&mut plant, start);
    keep_shop_hours(&mut plant, &form.before, &form.hours.week());
    Edited { notice, ..Edited::new("changing the shop's set-up", plant) }
}
