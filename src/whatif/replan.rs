//! Repairs a published schedule after something has happened.

use std::sync::Arc;

use super::history::{self, Report};
use crate::files::saved::Published;
use crate::outcome::{self, Outcome};
use crate::plant::Plant;
use crate::plant::finding::Findings;
use crate::problem::{Objective, Past, Problem, compile_after};
use crate::search::timer::Timer;
use crate::search::{Progress, Settings, Stop, warm};

/// A changed plant, compiled around what has already happened.
pub(crate) struct Situation {
    pub problem: Arc<Problem>,
    /// What the planner should know about how the past was read.
    pub remarks: Vec<String>,
    past: Arc<Past>,
    is_uneventful: bool,
}

pub(crate) fn prepare(published: &Published, plant: &Plant, report: &Report) -> Result<Situation, Findings> {
    let (past, remarks) = history::reconstruct(published, plant, report)?;
    let compiled = compile_after(plant, &past);
    let is_uneventful = report.ended.is_empty() && *plant == published.plant;
    Ok(Situation { problem: compiled.problem.ok_or(compiled.findings)?, remarks, past: Arc::new(past), is_uneventful })
}

/// Searches from the published schedule, with the number of changes as one more objective.
pub(crate) fn repair(
    Situation { problem, past, is_uneventful, .. }: &Situation,
    settings: &Settings,
    stop: &Stop,
    report: &mut (dyn FnMut(Progress) + Send),
) -> Result<Outcome, Findings> {
    let published = problem.published.clone().unwrap_or_else(|| vec![None; problem.ops.len()]);
    let mut turns: Vec<_> = problem.op_ids().filter_map(|op| Some((op, published[op]?))).collect();
    turns.sort_by_key(|(_, was)| was.rank);
    let start = warm::plan(problem, turns.into_iter().map(|(op, was)| (op, was.pair)));
    let mut outcome = outcome::solve(problem, settings, std::slice::from_ref(&start), stop, report)?;
    // Closing up gaps that the planner left on purpose counts as no change, but it is not what was published.
    let as_published = Timer::new(problem).schedule(&start, |op| published[op].map_or(0, |was| was.start));
    if let Some(schedule) =
        as_published.ok().filter(|schedule| *is_uneventful && schedule.score[Objective::Changed] == 0)
    {
        outcome.front.retain(|other| other.score[Objective::Changed] > 0);
        outcome.absorb(schedule);
    }
    Ok(Outcome { past: Some(past.clone()), ..outcome })
}
