//! What an event's form suggests, and what it does to the plant.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::app::state::forms::event::{Destination, Event, EventForm};
use crate::app::state::names::next_name;
use crate::plant::Plant;
use crate::plant::Text;
use crate::plant::clock::HOUR;
use crate::plant::history::{self, Departure, Ending};
use crate::plant::jobs::part_of_route;
use crate::plant::jobs::typed::TypedJob;
use crate::plant::priority::RUSH_WEIGHT;
use crate::plant::schema::{Entity, Kind, TableId, col};
use crate::plant::skill::Skill;
use crate::plant::values::{trimmed, typed};
use crate::problem::compile;
use crate::today::checklist::Checklist;
use crate::whatif::shortcuts::{add_period, end_of_day, end_of_shift, ensure_start};
use crate::whatif::training::{DEFAULT_MARGIN, Lesson};

/// A changed plant.
pub(crate) struct Applied {
    /// The change in words.
    pub title: String,
    pub plant: Plant,
}

/// Brings the suggestions and the fault up to date with the answers.
pub(crate) fn refresh(form: &mut EventForm) {
    if form.suggested_for.is_none() && form.problem.is_none() {
        // Only the hours are wanted, and a pin may seem out of reach while lines are still to be recorded.
        let mut unpinned = form.plant.clone();
        unpinned.set_table(TableId::Pins, Default::default());
        form.problem = compile(&unpinned).problem;
    }
    if form.event.is_about_a_skill() && form.suggested_for.is_none() {
        // The form opens on someone for whom there is a skill to choose.
        let first = form.subjects.iter().position(|worker| !processes_for(form, worker).is_empty());
        form.answers.choice.subject = first.unwrap_or(0);
    }
    let choice = form.answers.choice;
    if form.event.is_about_a_skill() && form.suggested_for.is_none_or(|old| old.subject != choice.subject) {
        form.processes = processes_for(form, form.subject());
        form.answers.choice.process = 0;
    }
    if form.suggested_for != Some(choice) {
        suggest(form);
        form.suggested_for = Some(form.answers.choice);
    }
    form.fault = apply(form).err();
}

/// The skills that a worker lacks, or those that they have if one is to be removed.
fn processes_for(form: &EventForm, worker: &str) -> Vec<String> {
    let column = form.plant.worker_column(worker);
    let rows = form.plant.table(TableId::Times).rows();
    let able: FxHashSet<&str> =
        rows.filter(|row| column.is_some_and(|column| !row[column].is_empty())).map(|row| row[0].as_str()).collect();
    let wants_able = form.event == Event::RemoveSkill;
    let processes = form.plant.names(Entity::Process);
    processes.iter().filter(|name| able.contains(name) == wants_able).map(str::to_owned).collect()
}

/// Fills in what follows from the choice.
fn suggest(form: &mut EventForm) {
    let who = form.subject().to_owned();
    // A day that the planner has chosen stays when they choose another person.
    let is_for_now = form.suggested_for.is_none() || form.answers.from == form.suggested_from;
    let now = if is_for_now { form.now } else { form.answers.from };
    let clock = form.plant.clock();
    let problem = form.problem.as_ref().filter(|problem| problem.clock.is_dated() && problem.clock == clock);
    let day_end = problem.map_or(now + 8 * HOUR, |problem| end_of_day(problem, &who, now));
    match form.event {
        Event::GrantSkill => {
            let lesson = Lesson::new(&form.plant, &who, form.process(), DEFAULT_MARGIN);
            form.answers.text = lesson.as_ref().map(|lesson| lesson.skill.to_string()).unwrap_or_default();
            form.permissions = lesson.map(|lesson| lesson.permissions).unwrap_or_default();
        }
        Event::Absence => {
            let began = |list: &Arc<Checklist>| Some(list.shift_began(&who)? + clock.shift_from(list.clock()));
            form.answers.from = form.checklist.as_ref().filter(|_| is_for_now).and_then(began).unwrap_or(now);
            form.answers.until = day_end;
        }
        Event::Breakdown => form.answers.until = day_end,
        Event::Overtime => {
            form.answers.from = problem.and_then(|problem| end_of_shift(problem, &who, now)).unwrap_or(now);
            form.answers.until = form.answers.from + 2 * HOUR;
        }
        Event::AddLike => form.answers.text = next_name(&who, |name| form.subjects.iter().any(|other| other == name)),
        Event::RushOrder if form.answers.text.is_empty() => {
            form.answers.text = form.plant.names(Entity::Order).fresh("Rush");
            form.answers.until = day_end.min(now + 6 * HOUR);
        }
        Event::RushOrder | Event::RemoveSkill | Event::CancelOrder | Event::Hold | Event::Release => {}
    }
    if is_for_now {
        form.suggested_from = form.answers.from;
    }
}

pub(crate) fn apply(form: &EventForm) -> Result<Applied, String> {
    let who = form.subject();
    let process = form.process();
    if who.is_empty() || (form.event.is_about_a_skill() && process.is_empty()) {
        return Err("There is nothing to choose here.".to_owned());
    }
    let mut plant = form.plant.clone();
    let title = match form.event {
        Event::GrantSkill => {
            teach(&mut plant, who, process, &form.answers.text)?;
            format!("{who} learns {process}")
        }
        Event::RemoveSkill => {
            plant.set_skill(who, process, "");
            format!("{who} without {process}")
        }
        Event::Absence => {
            add_period_of(form, &mut plant, TableId::Absences)?;
            format!("{who} is absent")
        }
        Event::Breakdown => {
            add_period_of(form, &mut plant, TableId::Absences)?;
            format!("{who} is down")
        }
        Event::Overtime => {
            add_period_of(form, &mut plant, TableId::Overtime)?;
            format!("{who} works overtime")
        }
        Event::AddLike => {
            let entity = if plant.names(Entity::Worker).find(who).is_some() { Entity::Worker } else { Entity::Machine };
            plant.duplicate(entity, who, &form.answers.text)?;
            format!("Another {} like {who}", entity.word())
        }
        Event::RushOrder => {
            let name = trimmed(&form.answers.text);
            if name.is_empty() || plant.names(Entity::Order).find(&name).is_some() {
                return Err("The order needs a name of its own.".to_owned());
            }
            ensure_start(&mut plant);
            add_rush_order(form, &mut plant, &name);
            format!("Rush order {name}")
        }
        Event::Hold => {
            let reason = trimmed(&form.answers.text);
            set_hold(&mut plant, who, if reason.is_empty() { "On hold" } else { &reason });
            format!("{who} is on hold")
        }
        Event::Release => {
            set_hold(&mut plant, who, "");
            format!("{who} is off hold")
        }
        Event::CancelOrder => {
            if matches!(form.destination, Destination::Plant) {
                let departure = Departure { order: who.into(), at: form.answers.from, ending: Ending::Cancelled };
                history::take_out(&mut plant, &[departure]);
            } else {
                plant.remove(Entity::Order, who);
            }
            format!("{who} is cancelled")
        }
    };
    Ok(Applied { title, plant })
}

fn set_hold(plant: &mut Plant, order: &str, reason: &str) {
    if let Some(row) = plant.find_row(TableId::Orders, &[order]) {
        plant.table_mut(TableId::Orders).set(row, col::orders::HOLD, reason);
    }
}

fn add_rush_order(form: &EventForm, plant: &mut Plant, name: &str) {
    use col::orders::*;
    // A route that is another job's own is copied, so that the rush order does not carry that job's number.
    let owns_it =
        |row: &[Text]| row[PRODUCT] == form.subject() && part_of_route(&row[PRODUCT], &row[ORDER]) != row[PRODUCT];
    let owner = || plant.table(TableId::Orders).rows().position(owns_it).map(|row| TypedJob::like(plant, row));
    let model = form.past_row().map(|row| TypedJob::like_past(plant, row)).or_else(owner);
    let mut job = model.clone().unwrap_or_else(TypedJob::blank);
    job.order[ORDER] = name.into();
    job.order[QUANTITY] = form.answers.quantity.to_string().into();
    job.order[DUE] = plant.clock().spell(form.answers.until).into();
    job.order[WEIGHT] = RUSH_WEIGHT.into();
    job.order[CUSTOMER] = trimmed(&form.answers.customer);
    if model.is_some() {
        *plant = job.add_to(plant);
    } else {
        job.order[PRODUCT] = form.subject().into();
        plant.push_row(TableId::Orders, &job.order);
    }
}

fn teach(plant: &mut Plant, who: &str, process: &str, time: &str) -> Result<(), String> {
    let time = typed(Kind::Skill, time);
    if Skill::in_cell(&time).is_none() {
        return Err("Enter the minutes per piece, or a share of the steps' own such as 120%.".to_owned());
    }
    let mut is_suggested = false;
    if let Some(lesson) = Lesson::new(plant, who, process, DEFAULT_MARGIN) {
        is_suggested = lesson.skill.to_string() == time;
        *plant = lesson.plant;
    }
    if !is_suggested {
        plant.set_skill(who, process, &time);
    }
    Ok(())
}

fn add_period_of(form: &EventForm, plant: &mut Plant, table: TableId) -> Result<(), String> {
    if form.answers.until <= form.answers.from {
        return Err("It must end after it begins.".to_owned());
    }
    ensure_start(plant);
    let clock = plant.clock();
    add_period(plant, table, form.subject(), &clock.spell(form.answers.from), &clock.spell(form.answers.until));
    Ok(())
}
