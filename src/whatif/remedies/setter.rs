//! What one more setter would save.

use super::{Attempt, Kind};
use crate::plant::Plant;
use crate::plant::clock::{Seconds, duration};
use crate::plant::names::in_words;
use crate::plant::schema::{Entity, TableId};
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{ResourceId, compile};
use crate::whatif::adviser::{Adviser, Case};

/// Whoever is longest at setups, if anyone has any.
pub(in crate::whatif) fn busiest(Case { problem, schedule }: &Case) -> Option<ResourceId> {
    let mut times: Vec<Seconds> = vec![0; problem.resources.len()];
    for placed in schedule.placements.iter().filter(|placed| placed.crew.leader.is_none()) {
        if let Some(setup) = placed.crew.setup {
            times[setup.setter] += problem.calendar_of(setup.setter).open_between(placed.times.start, setup.end);
        }
    }
    problem.workers().filter(|&worker| times[worker] > 0).max_by_key(|&worker| times[worker])
}

/// With somebody who has the hours of `like` and sets up what they do, but runs nothing.
fn with_a_setter(plant: &Plant, like: &str) -> Option<Plant> {
    let (mut plant, name) = (plant.clone(), plant.names(Entity::Resource).fresh("Extra setter"));
    plant.duplicate(Entity::Worker, like, &name).ok()?;
    if let Some(column) = plant.worker_column(&name) {
        for row in 0..plant.table(TableId::Times).len() {
            plant.table_mut(TableId::Times).set(row, column, "");
        }
    }
    Some(plant)
}

pub(in crate::whatif) fn one_more(adviser: &mut Adviser, share: f64, best: &Case, like: ResourceId) -> Option<Attempt> {
    let like = best.problem.resources[like].name.as_str();
    let found = adviser.each(share, &[like], |adviser, like, effort| {
        adviser.improve(&compile(&with_a_setter(&best.problem.plant, like)?).problem?, [best], effort)
    });
    Some(Attempt::new(Kind::Setter, format!("Add a setter with the hours of {like}"), found.into_iter().next()?))
}

/// A sentence on what it saves against the `best` plan without it.
pub(in crate::whatif) fn saving(best: &Case, with_one_more: &Attempt) -> String {
    let [sooner, less_late] =
        [Makespan, Lateness].map(|objective| best.figures()[objective] - with_one_more.case.figures()[objective]);
    let mut gains = Vec::new();
    gains.extend((sooner > 0 && less_late >= 0).then(|| format!("finish the work {} sooner", duration(sooner))));
    gains.extend((less_late > 0).then(|| format!("save {} of lateness", duration(less_late))));
    match gains.is_empty() {
        true => "No saving was found from one more setter.".to_owned(),
        false => format!("One more setter would {}.", in_words(&gains)),
    }
}
