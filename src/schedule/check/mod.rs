//! Checks a schedule against the rules. It reads the calendars' spans, and does all of its timing and keeps its own
//! list of what an operation holds, so that a fault in the search cannot hide in both.

mod batches;
mod holds;
mod run;

use super::Schedule;
use crate::plant::Text;
use crate::plant::clock::Seconds;
use crate::plant::lots::step_title;
use crate::plant::record::{Claim, Times};
use crate::problem::{Crew, FamilyId, OpId, Pair, Placement, Problem};

/// A broken rule, and the index of the claim that breaks it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    pub claim: Option<usize>,
    pub message: String,
}

/// The schedule that the claims describe, or every rule that they break.
pub(crate) fn check_claims(problem: &Problem, claims: &[Claim]) -> Result<Schedule, Vec<Violation>> {
    let mut checker = Checker::new(problem);
    checker.identify(claims);
    checker.verdict()
}

/// Also checks that the schedule's details and score are what its starts and ends imply.
pub(crate) fn check(problem: &Problem, schedule: &Schedule) -> Result<(), Vec<Violation>> {
    let mut checker = Checker::new(problem);
    for (claim, &op) in schedule.sequence.iter().enumerate() {
        let Placement { pair, times, crew } = &schedule.placements[op];
        if checker.is_first_mention(claim, op, || problem.title(op)) {
            checker.enter(Turn { claim, op, start: times.start }, *pair, crew.clone(), times.end);
        }
    }
    if checker.verdict()? == *schedule {
        return Ok(());
    }
    Err(vec![Violation { claim: None, message: "The schedule's figures do not follow from its times".to_owned() }])
}

#[derive(Clone, Copy)]
struct Stretch {
    from: Seconds,
    to: Seconds,
}

#[derive(Clone, Copy)]
struct Turn {
    claim: usize,
    op: OpId,
    start: Seconds,
}

struct Checker<'a> {
    problem: &'a Problem,
    /// By calendar, for those that a resource keeps. The pairs' calendars are not trusted.
    hours: Vec<Vec<Stretch>>,
    /// By operation.
    is_mentioned: Vec<bool>,
    placements: Vec<Option<Placement>>,
    /// The stretches of those whose runs hold, if batches tie them to another.
    running: Vec<Option<Vec<Stretch>>>,
    turns: Vec<Turn>,
    /// By resource.
    families: Vec<FamilyId>,
    violations: Vec<Violation>,
}

impl<'a> Checker<'a> {
    fn new(problem: &'a Problem) -> Self {
        let mut hours = vec![Vec::new(); problem.calendars.len()];
        for resource in &problem.resources {
            if hours[resource.calendar].is_empty() {
                let spans = problem.calendars[resource.calendar].spans();
                hours[resource.calendar] = spans.map(|(from, to)| Stretch { from, to }).collect();
            }
        }
        Self {
            problem,
            hours,
            is_mentioned: vec![false; problem.ops.len()],
            placements: vec![None; problem.ops.len()],
            turns: Vec::new(),
            running: vec![None; problem.ops.len()],
            families: problem.resources.iter().map(|resource| resource.first_family).collect(),
            violations: Vec::new(),
        }
    }

    fn fail(&mut self, claim: usize, message: String) {
        self.violations.push(Violation { claim: Some(claim), message });
    }

    /// Matches claims to operations and resources by their names.
    fn identify(&mut self, claims: &[Claim]) {
        for (index, claim) in claims.iter().enumerate() {
            let title = || step_title(&claim.order, claim.lot, claim.step);
            let Some(op) = self.problem.find_op(&claim.order, claim.lot, claim.step) else {
                self.fail(index, format!("{} is not an operation of this plant", title()));
                continue;
            };
            if !self.is_first_mention(index, op, title) {
                continue;
            }
            let faults_before = self.violations.len();
            let mut find = |name: Option<&Text>| {
                let found = self.problem.find_resource(name.map(Text::as_str));
                if let (Some(name), None) = (name, found) {
                    self.fail(index, format!("{} names {name}, who or which is not in the plant", title()));
                }
                found.unwrap_or_default()
            };
            let pair = Pair { machine: find(claim.machine.as_ref()), worker: find(claim.worker.as_ref()) };
            let crew = Crew {
                helpers: claim.helpers.iter().map(|name| find(Some(name))).collect(),
                stints: claim.stints.iter().map(|stint| stint.by(find(Some(&stint.worker)))).collect(),
                tools: Vec::new(),
            };
            if self.violations.len() == faults_before {
                self.enter(Turn { claim: index, op, start: claim.start }, pair, crew, claim.end);
            }
        }
    }

    fn is_first_mention(&mut self, claim: usize, op: OpId, title: impl Fn() -> String) -> bool {
        if self.is_mentioned[op] {
            self.fail(claim, format!("{} appears twice", title()));
            return false;
        }
        self.is_mentioned[op] = true;
        true
    }

    /// Takes only the pair, the helpers, the stints, the start and the end on trust.
    fn enter(&mut self, turn: Turn, pair: Pair, mut crew: Crew, end: Seconds) {
        let times = Times { start: turn.start, leaves: end, end, ..Times::default() };
        crew.helpers.sort_unstable();
        self.placements[turn.op] = Some(Placement { pair, times, crew });
        self.turns.push(turn);
    }

    fn verdict(mut self) -> Result<Schedule, Vec<Violation>> {
        let problem = self.problem;
        for op in problem.op_ids() {
            if !self.is_mentioned[op] {
                self.violations.push(Violation { claim: None, message: format!("{} is missing", problem.title(op)) });
            }
        }
        let mut settled = vec![None; problem.ops.len()];
        for &(op, ref placement) in &problem.settled {
            settled[op] = Some(placement);
            if !problem.labels[op].is_finished {
                self.families[placement.pair.machine] = problem.ops[op].family;
            }
        }
        let mut turns = std::mem::take(&mut self.turns);
        turns.sort_by_key(|turn| turn.start);
        for turn in &turns {
            for fault in self.take_turn(turn.op, settled[turn.op]) {
                self.fail(turn.claim, format!("{} {fault}", problem.title(turn.op)));
            }
        }
        self.check_holds(&turns);
        for turn in &turns {
            for supply in &problem.ops[turn.op].needs.supplies {
                if let Some(fault) = self.fault_in_batches(turn.op, supply) {
                    self.fail(turn.claim, format!("{} {fault}", problem.title(turn.op)));
                }
            }
        }
        if !self.violations.is_empty() {
            self.violations.sort_by_key(|violation| violation.claim);
            return Err(self.violations);
        }
        let placements = self.placements.into_iter().flatten().collect();
        Ok(Schedule::unchecked(problem, placements, turns.iter().map(|turn| turn.op).collect()))
    }

    fn take_turn(&mut self, op: OpId, settled: Option<&Placement>) -> Vec<String> {
        let (problem, mut faults) = (self.problem, Vec::new());
        let Some(mut placement) = self.placements[op].take() else { return faults };
        if let Some(history) = settled {
            let outline = |placed: &Placement| (placed.pair, placed.times.start, placed.times.end);
            if outline(history) != outline(&placement) {
                faults.push("has already started and cannot change".to_owned());
            }
            placement = history.clone();
        } else {
            let running = self.check_run(op, &mut placement, &mut faults);
            let has_batches = problem.labels[op].transfer.is_some() || !problem.ops[op].needs.supplies.is_empty();
            self.running[op] = (has_batches && faults.is_empty()).then_some(running);
            self.check_readiness(op, placement.times.start, &mut faults);
            self.families[placement.pair.machine] = problem.ops[op].family;
        }
        self.placements[op] = Some(placement);
        faults
    }

    fn check_readiness(&self, op: OpId, start: Seconds, faults: &mut Vec<String>) {
        let (problem, clock) = (self.problem, &self.problem.clock);
        let release = problem.order_of(op).release.max(problem.labels[op].ready).max(0);
        if start < release {
            faults.push(format!("starts at {}, but may not before {}", clock.show(start), clock.show(release)));
        }
        if let Some(pinned) = problem.ops[op].pinned_start.filter(|&pinned| pinned != start) {
            faults.push(format!("is pinned to {}, but starts at {}", clock.show(pinned), clock.show(start)));
        }
        for link in problem.labels[op].before.iter().filter(|link| !link.overlaps) {
            let Some(before) = &self.placements[link.from] else { continue };
            let ready = before.times.end + problem.ops[link.from].wait.length();
            if ready > start {
                faults.push(format!("starts before {} allows, at {}", problem.title(link.from), clock.show(ready)));
            }
        }
    }
}
