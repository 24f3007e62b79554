//! Plans again from Now on, disturbing the published schedule as little as it can.

use std::sync::Arc;
use std::time::Duration;

use super::choices::{Choices, is_uneventful, leaves_idle};
use crate::files::saved::Published;
use crate::outcome::{self, Outcome, Picked, Request, Tidying, carry};
use crate::plant::Plant;
use crate::plant::finding::Findings;
use crate::plant::names::in_words;
use crate::plant::schema::{TableId, col};
use crate::problem::{Objective, Problem, Scope, compile_for};
use crate::schedule::Schedule;
use crate::search::plan::Plan;
use crate::search::timer::Timer;
use crate::search::warm::Hint;
use crate::search::{Progress, Settings, Stop, warm};

/// Whoever watches sees a first repair after this much search.
const FIRST_REPAIR: Duration = Duration::from_millis(300);

/// The result of an update. Its plant is the one that was given, but for the pins that were freed.
pub(crate) struct Repaired {
    pub picked: Picked,
    /// A sentence that names them.
    pub freed_pins: Option<String>,
}

/// What a window is told while it waits.
pub(crate) enum Sighting {
    Started(Arc<Problem>),
    First(Box<Repaired>),
}

/// The one way to update a plan, for the commands and the window. Unless the request chooses otherwise, the pick is the
/// recommended repair.
///
/// A start that was pinned when the plan was handed out, and that has since become impossible, gives way.
pub(crate) fn repair(
    plant: &Plant,
    published: &Arc<Published>,
    scope: Scope,
    mut request: Request,
    watcher: Option<&dyn Fn(Sighting)>,
) -> Result<Repaired, Findings> {
    let (mut plant, mut freed) = (plant.clone(), Vec::new());
    loop {
        let freed_pins = (!freed.is_empty())
            .then(|| format!("The pinned start cannot be kept, and no longer holds, for {}.", in_words(&freed)));
        let repair = Repair::new(&plant, published.clone(), scope);
        match repair.and_then(|repair| repair.run(&mut request, watcher, &freed_pins)) {
            Ok(picked) => return Ok(Repaired { picked, freed_pins }),
            Err(findings) if !free_pins(&mut plant, published, &findings, &mut freed) => return Err(findings),
            Err(_) => {}
        }
    }
}

/// Clears the old pinned starts that the errors are about, and says whether there were any.
fn free_pins(plant: &mut Plant, published: &Published, findings: &Findings, freed: &mut Vec<String>) -> bool {
    use col::pins::{ORDER, START, STEP};
    let had = freed.len();
    for row in findings.errors().filter(|error| error.place.table == TableId::Pins).filter_map(|error| error.place.row)
    {
        let pin = plant.table(TableId::Pins).row(row);
        if !pin[START].is_empty() && published.plant.table(TableId::Pins).rows().any(|old| old == pin) {
            freed.push(format!("{} step {}", pin[ORDER], pin[STEP]));
            plant.table_mut(TableId::Pins).set(row, START, "");
        }
    }
    freed.len() > had
}

/// A plant, compiled with the schedule that it is to repair.
pub(crate) struct Repair {
    pub problem: Arc<Problem>,
    published: Arc<Published>,
    /// The published order and pairs, as far as they still hold.
    pub(super) as_published: Plan,
}

impl Repair {
    pub fn new(plant: &Plant, published: Arc<Published>, scope: Scope) -> Result<Self, Findings> {
        let problem = compile_for(plant, scope, Some(&published.on(&plant.clock()))).or_findings()?;
        let mut turns: Vec<_> = problem.op_ids().filter_map(|op| Some((op, problem.promised(op)?))).collect();
        turns.sort_by_key(|(_, was)| was.rank);
        let as_published =
            warm::plan(&problem, turns.into_iter().map(|(op, was)| Hint { op, pair: was.pair, team: was.team }));
        Ok(Self { problem, published, as_published })
    }

    fn run(
        &self,
        request: &mut Request,
        watcher: Option<&dyn Fn(Sighting)>,
        freed_pins: &Option<String>,
    ) -> Result<Picked, Findings> {
        let (settings, basis) = (request.settings, request.basis(&self.problem, Some(&self.published)));
        let recommended = |outcome: &Outcome| Choices::of(outcome).recommended;
        let mut first = None;
        if let Some(watcher) = watcher {
            watcher(Sighting::Started(self.problem.clone()));
            let hasty =
                Settings { time: Some(FIRST_REPAIR), iterations: settings.iterations.map(|_| 1), ..settings.clone() };
            first = basis.is_none().then(|| self.search(None, &hasty, request.stop, &mut |_| {})).transpose()?;
            if let Some(outcome) = first.clone().map(|first| self.with_slipping(first)) {
                let picked = Picked { pick: recommended(&outcome), outcome };
                watcher(Sighting::First(Box::new(Repaired { picked, freed_pins: freed_pins.clone() })));
            }
        }
        let tidying = Tidying::new(&self.problem, settings);
        let earlier = basis.as_ref().or(first.as_ref());
        let found = self.search(earlier, &tidying.leaving_time(settings), request.stop, request.report)?;
        let choose = request.choose.unwrap_or(&recommended);
        let mut picked = found.conclude(basis.as_ref(), &tidying, Some(choose));
        if watcher.is_some() {
            picked.outcome = self.with_slipping(picked.outcome);
        }
        // Tidying one repair may have made another the one to choose.
        picked.pick = choose(&picked.outcome);
        Ok(picked)
    }

    /// Searches from the published schedule and from an `earlier` search's front, with the number of changes as one
    /// more objective.
    pub fn search(
        &self,
        earlier: Option<&Outcome>,
        settings: &Settings,
        stop: &Stop,
        report: &mut (dyn FnMut(Progress) + Send),
    ) -> Result<Outcome, Findings> {
        let problem = &self.problem;
        let mut starts = vec![self.as_published.clone()];
        starts.extend(earlier.into_iter().flat_map(|earlier| earlier.carry_to(problem)));
        let mut outcome = outcome::solve(problem, settings, &starts, stop, report)?;
        outcome.repairs = Some(self.published.clone());
        for schedule in &mut outcome.front {
            let held = self.held(&carry(schedule, problem, problem));
            if let Some(held) = held.filter(|held| held.score == schedule.score && !leaves_idle(problem, held)) {
                *schedule = Arc::new(held);
            }
        }
        // Closing up gaps that the planner left on purpose counts as no change, but it is not what was published.
        if let Some(held) = self.slipping().filter(|held| is_uneventful(&outcome, held)) {
            outcome.front.retain(|other| other.score[Objective::Changed] > 0);
            outcome.absorb(held);
        }
        Ok(outcome)
    }

    /// Adds the schedule in which work only slips, even if one that also pulls work forward beats it in every figure.
    pub fn with_slipping(&self, mut outcome: Outcome) -> Outcome {
        if let Some(held) = self.slipping()
            && outcome.front.iter().all(|known| **known != held)
        {
            outcome.front.insert(outcome.front.partition_point(|known| known.score < held.score), Arc::new(held));
        }
        outcome
    }

    /// The published schedule, in which work only slips.
    pub(super) fn slipping(&self) -> Option<Schedule> {
        self.held(&self.as_published)
    }

    /// The plan with nothing earlier than it was published.
    pub(super) fn held(&self, plan: &Plan) -> Option<Schedule> {
        Timer::new(&self.problem).schedule(plan, |op| self.problem.promised(op).map_or(0, |was| was.start)).ok()
    }
}
