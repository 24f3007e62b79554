//! What an event's form suggests, and what it does to the plant.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::app::state::forms::event::{Destination, Event, EventAnswers, EventForm};
use crate::app::state::names::next_name;
use crate::plant::Plant;
use crate::plant::clock::HOUR;
use crate::plant::jobs::typed::TypedJob;
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::values::trimmed;
use crate::problem::hours_only;
use crate::today::checklist::Checklist;
use crate::whatif::events::{self, RushOrder};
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
        form.problem = Some(Arc::new(hours_only(&form.plant)));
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
    if form.event == Event::RushOrder {
        let job = TypedJob::for_part(&form.plant, &who).unwrap_or_else(TypedJob::blank);
        let steps: Vec<&str> = job.steps.iter().map(|step| step[col::routes::PROCESS].as_str()).collect();
        (form.route, form.doubt) = (steps.join(" → "), job.doubt(&form.plant));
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
            events::teach(&mut plant, who, process, &form.answers.text).map_err(|refusal| refusal.to_string())?;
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
            let EventAnswers { quantity, customer, until, .. } = &form.answers;
            let rush = RushOrder { name: &name, part: who, quantity: *quantity, customer, due: *until };
            events::add_rush_order(&mut plant, &rush).map_err(|refusal| refusal.to_string())?;
            format!("Rush order {name}")
        }
        Event::Hold => {
            let reason = trimmed(&form.answers.text);
            events::set_hold(&mut plant, who, if reason.is_empty() { "On hold" } else { &reason });
            format!("{who} is on hold")
        }
        Event::Release => {
            events::set_hold(&mut plant, who, "");
            format!("{who} is off hold")
        }
        Event::CancelOrder => {
            if matches!(form.destination, Destination::Plant) {
                events::cancel(&mut plant, who, form.answers.from);
            } else {
                plant.remove(Entity::Order, who);
            }
            format!("{who} is cancelled")
        }
    };
    Ok(Applied { title, plant })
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
