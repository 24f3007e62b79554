//! A job that was added by hand, and that the list has since brought under a number of its own.

use super::memory::Memory;
use super::renumbered::Renumbered;
use super::{Job, Twin, part_of_route};
use crate::plant::Plant;
use crate::plant::names::same;
use crate::plant::schema::{Entity, TableId, col};

/// For each order that no list has had, a new job for the same part: one of its quantity, or else any.
pub(super) fn find(plant: &Plant, memory: &Memory, jobs: &[Job]) -> Vec<Twin> {
    use col::orders::*;
    let orders = plant.names(Entity::Order);
    let mut new: Vec<&Job> =
        jobs.iter().filter(|job| orders.find(&job.name).is_none() && !memory.lists(&job.name)).collect();
    let is_listed = |name: &str| memory.lists(name) || jobs.iter().any(|job| same(&job.name, name));
    let mut twins = Vec::new();
    for (_, row) in
        plant.table(TableId::Orders).filled_rows().filter(|(_, row)| plant.has_job_list() && !is_listed(&row[ORDER]))
    {
        let part = part_of_route(&row[PRODUCT], &row[ORDER]);
        let alike = (0..new.len()).filter(|&index| same(&new[index].part, part));
        if let Some(index) = alike.min_by_key(|&index| new[index].quantity != row[QUANTITY]) {
            twins.push(Twin { typed: row[ORDER].clone(), listed: new.remove(index).name.clone() });
        }
    }
    twins
}

/// Gives each order the list's name, so that it keeps its progress, its pins and its priority. Returns the renamings,
/// and a sentence for each that could not be made.
pub(super) fn merge(plant: &mut Plant, twins: &[Twin], jobs: &[Job], remarks: &mut Vec<String>) -> Vec<Renumbered> {
    let mut merged = Vec::new();
    for Twin { typed, listed } in twins {
        let job = jobs.iter().find(|job| same(&job.name, listed));
        match job.filter(|_| plant.find_row(TableId::Orders, &[typed]).is_some()) {
            Some(job) if plant.rename(Entity::Order, typed, &job.name).is_ok() => {
                merged.push(Renumbered { order: job.name.clone(), was_called: Some(typed.clone()), steps: Vec::new() });
            }
            _ => remarks.push(format!(
                "{typed} is not merged with {listed}: that takes an open order and a new job of the list."
            )),
        }
    }
    merged
}
