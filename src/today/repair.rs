//! Plans again from Now on, disturbing the published schedule as little as it can.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::choices::{Choices, is_uneventful, leaves_idle, tolerance};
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
use crate::search::{Algorithm, Effort, Goal, Progress, Relay, Settings, Stop, calm, warm};

/// Whoever watches sees a first repair after this much search.
const FIRST_REPAIR: Duration = Duration::from_millis(300);

/// The share of the search that goes to the [`Round`]s.
const CALMING_SHARE: f64 = 0.7;
const ROUNDS: u32 = 5;
/// A fresh plan changes most lists, so it is taken only if it has less than this share of the best repair's lateness.
/// Where the late orders are the goal, one order pays.
const FRESH_PAYS: f64 = 0.85;

/// What follows the search for the best repair. Each round builds on the last.
#[derive(Clone, Copy)]
enum Round {
    Calm,
    PlanAfresh,
}

fn rounds(goal: Goal) -> [Round; ROUNDS as usize] {
    let second = if goal == Goal::LateOrders { Round::PlanAfresh } else { Round::Calm };
    [Round::Calm, second, Round::PlanAfresh, Round::Calm, Round::Calm]
}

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
    let (mut plant, mut freed, started) = (plant.clone(), Vec::new(), Instant::now());
    loop {
        let freed_pins = (!freed.is_empty())
            .then(|| format!("The pinned start cannot be kept, and no longer holds, for {}.", in_words(&freed)));
        let repair = Repair::new(&plant, published.clone(), scope);
        match repair.and_then(|repair| repair.run(&mut request, started, watcher, &freed_pins)) {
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
        turns.sort_by_key(|(_, was)| was.turn());
        if turns.iter().any(|(_, was)| was.held_up_until.is_some()) {
            turns.sort_by_key(|(_, was)| was.held_up_until.unwrap_or(was.start));
        }
        let as_published =
            warm::plan(&problem, turns.into_iter().map(|(op, was)| Hint { op, pair: was.pair, team: was.team }));
        Ok(Self { problem, published, as_published })
    }

    fn run(
        &self,
        request: &mut Request,
        started: Instant,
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
        let found = self.search_and_calm(earlier, &tidying.leaving_time(settings), started, request)?;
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
            if let Some(held) = self.held_if_free(schedule) {
                *schedule = Arc::new(held);
            }
        }
        // Closing up gaps that the planner left on purpose counts as no change, but it is not what was published.
        if let Some(held) = self.slipping().filter(|held| is_uneventful(&outcome, held)) {
            outcome.front.retain(|other| other.score[Objective::Changed] > 0 && !held.score.covers(&other.score));
            outcome.insert(held);
        }
        Ok(outcome)
    }

    /// Looks for the best repair, and then, with `iwho-plus`, for a calm one near it. The time counts from when it
    /// `started`.
    fn search_and_calm(
        &self,
        earlier: Option<&Outcome>,
        settings: &Settings,
        started: Instant,
        request: &mut Request,
    ) -> Result<Outcome, Findings> {
        let for_calming = if settings.algorithm == Algorithm::IwhoPlus { CALMING_SHARE } else { 0.0 };
        let (limits, for_searching) = (settings.limits(), 1.0 - for_calming);
        let searching = Settings { time: limits.time.map(|time| time.mul_f64(for_searching)), ..settings.clone() };
        let report =
            &mut |progress: Progress| (request.report)(Progress { done: progress.done * for_searching, ..progress });
        let mut found = self.search(earlier, &searching, request.stop, report)?;

        let a_round = for_calming * limits.seconds() / f64::from(ROUNDS);
        let mut relay = Relay::new(started, limits.time.filter(|_| settings.is_by_clock()));
        for (round, kind) in (0..).zip(rounds(settings.goal)) {
            // However late it is, the first round has some time: a repair that is not calm is of little use.
            let least = if round == 0 { a_round / 2.0 } else { 0.0 };
            let seconds = relay.next_of(ROUNDS - round).map_or(a_round, |time| time.as_secs_f64().max(least));
            let effort = Effort::new(seconds, settings, request.stop);
            let settings = Settings { seed: settings.seed.wrapping_add(u64::from(2 * round)), ..settings.clone() };
            match kind {
                Round::Calm => self.calm(&mut found, round == 0, &effort, &settings),
                Round::PlanAfresh => self.plan_afresh(&mut found, &effort, &settings),
            }
            let done = for_searching + for_calming * f64::from(round + 1) / f64::from(ROUNDS);
            let front = found.front.iter().map(|schedule| schedule.score).collect();
            (request.report)(Progress { iteration: found.iterations, seconds: found.seconds, done, front });
        }
        Ok(found)
    }

    /// Adds a plan that owes nothing to the published one, if it is much better than any repair. Small moves do not
    /// always get round a bad day.
    fn plan_afresh(&self, outcome: &mut Outcome, effort: &Effort, settings: &Settings) {
        let (problem, choices) = (&self.problem, Choices::of(outcome));
        let best = outcome.front[choices.best].standing(problem);
        let has_nothing_to_gain = best[Objective::Lateness] == 0 || settings.goal == Goal::Makespan;
        let is_over = effort.seconds == 0.0 || effort.stop.is_requested();
        if has_nothing_to_gain || is_over || is_uneventful(outcome, &outcome.front[choices.calmest]) {
            return;
        }
        let settings = Settings {
            goal: if settings.goal == Goal::Front { Goal::Lateness } else { settings.goal },
            time: (!effort.is_counted).then(|| Duration::from_secs_f64(effort.seconds)),
            iterations: settings.iterations.map(|count| count.div_ceil(ROUNDS.into())),
            ..settings.clone()
        };
        // If it cannot keep the pins, the repairs stand.
        let Ok(fresh) = outcome::solve(problem, &settings, &[], &effort.stop, &mut |_| {}) else { return };
        let schedule = &fresh.front[fresh.usual_pick()];
        let own = schedule.standing(problem);
        let saves_an_order = settings.goal == Goal::LateOrders && own.late_weight < best.late_weight;
        if saves_an_order || (own[Objective::Lateness] as f64) < FRESH_PAYS * best[Objective::Lateness] as f64 {
            outcome.absorb(Schedule::clone(schedule));
        }
        outcome.seconds += fresh.seconds;
    }

    /// Adds the calmest repairs that can be found which are not much worse than the best.
    fn calm(&self, outcome: &mut Outcome, is_first: bool, effort: &Effort, settings: &Settings) {
        let (problem, choices, started) = (&self.problem, Choices::of(outcome), Instant::now());
        let [best, recommended] = [choices.best, choices.recommended].map(|index| &outcome.front[index]);
        if recommended.score[Objective::Changed] == 0 || effort.seconds == 0.0 || effort.stop.is_requested() {
            return;
        }
        let tolerance = tolerance(outcome.goal, &best.score, best.late_orders(problem).len());
        let calmest_yet = Plan::of(problem, recommended);
        let starts = [if is_first { self.as_published.clone() } else { calmest_yet.clone() }, calmest_yet];
        for plan in calm::calmest(problem, tolerance, &starts, effort, settings) {
            if let Ok(prompt) = Timer::new(problem).schedule(&plan, |_| 0) {
                outcome.absorb(self.held_if_free(&prompt).unwrap_or(prompt));
            }
        }
        outcome.seconds += started.elapsed().as_secs_f64();
    }

    /// The same with nothing earlier than it was published, if that costs nothing.
    fn held_if_free(&self, schedule: &Schedule) -> Option<Schedule> {
        let held = self.held(&carry(schedule, &self.problem, &self.problem))?;
        (held.score == schedule.score && !leaves_idle(&self.problem, &held)).then_some(held)
    }

    /// Adds the schedule in which work only slips, even if one that also pulls work forward beats it in every figure.
    pub fn with_slipping(&self, mut outcome: Outcome) -> Outcome {
        if let Some(held) = self.slipping()
            && outcome.front.iter().all(|known| **known != held)
        {
            outcome.insert(held);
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
