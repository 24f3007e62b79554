//! What happens to a plant, in a scenario or on the day: a rush order, a remake, a hold, a cancellation, a lesson.

use rust_decimal::Decimal;

use super::shortcuts::ensure_start;
use super::training::{DEFAULT_MARGIN, Lesson};
use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::history::{self, Departure, Ending};
use crate::plant::jobs::typed::TypedJob;
use crate::plant::priority::RUSH_WEIGHT;
use crate::plant::schema::{Entity, Kind, TableId, col};
use crate::plant::skill::Skill;
use crate::plant::values::{trimmed, typed};

/// Why something cannot happen to a plant.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("The order needs a name of its own.")]
    NameTaken,
    #[error("No route is known for {0}.")]
    NoRoute(String),
    #[error("Enter the minutes per piece, or a share of the steps' own such as 120%.")]
    NoSkill,
}

pub(crate) struct RushOrder<'a> {
    pub name: &'a str,
    pub part: &'a str,
    pub quantity: u32,
    pub customer: &'a str,
    pub due: Seconds,
}

pub(crate) fn add_rush_order(plant: &mut Plant, rush: &RushOrder) -> Result<(), Refusal> {
    use col::orders::*;
    if rush.name.is_empty() || plant.names(Entity::Order).find(rush.name).is_some() {
        return Err(Refusal::NameTaken);
    }
    let mut job = TypedJob::for_part(plant, rush.part).ok_or_else(|| Refusal::NoRoute(rush.part.to_owned()))?;
    ensure_start(plant);
    job.order[ORDER] = rush.name.into();
    job.order[QUANTITY] = rush.quantity.to_string().into();
    job.order[DUE] = plant.clock().spell(rush.due).into();
    job.order[WEIGHT] = RUSH_WEIGHT.into();
    job.order[CUSTOMER] = trimmed(rush.customer);
    *plant = job.add_to(plant);
    Ok(())
}

/// Returns a sentence that says what was added.
pub(crate) fn add_remake(plant: &mut Plant, order: &str, pieces: Decimal) -> Result<String, Refusal> {
    let job = TypedJob::remake(plant, order, pieces).filter(|job| !job.steps.is_empty());
    let job = job.ok_or_else(|| Refusal::NoRoute(order.to_owned()))?;
    let added = format!("Added {}, for {}.", job.order[col::orders::ORDER], job.order[col::orders::QUANTITY]);
    let sentence = job.doubt(plant).map_or(added.clone(), |doubt| format!("{added} {doubt}"));
    *plant = job.add_to(plant);
    Ok(sentence)
}

/// An empty reason takes it off hold.
pub(crate) fn set_hold(plant: &mut Plant, order: &str, reason: &str) {
    if let Some(row) = plant.find_row(TableId::Orders, &[order]) {
        plant.table_mut(TableId::Orders).set(row, col::orders::HOLD, reason);
    }
}

/// It goes into the history, with what was done of it.
pub(crate) fn cancel(plant: &mut Plant, order: &str, at: Seconds) {
    history::take_out(plant, &[Departure { order: order.into(), at, ending: Ending::Cancelled }]);
}

/// The worker also learns to run the machines that it takes.
pub(crate) fn teach(plant: &mut Plant, who: &str, process: &str, time: &str) -> Result<(), Refusal> {
    let time = typed(Kind::Skill, time);
    Skill::in_cell(&time).ok_or(Refusal::NoSkill)?;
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
