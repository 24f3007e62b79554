//! Checks a schedule against the rules. It reads the calendars' spans, and does all of its timing and keeps its own
//! list of what an operation holds, so that a fault in the search cannot hide in both.

mod batches;
mod holds;
mod loads;
mod run;

use super::Schedule;
use crate::plant::Text;
use crate::plant::clock::Seconds;
use crate::plant::lots::step_title;
use crate::plant::record::{Claim, Times};
use crate::problem::{Crew, FamilyId, OpId, Pair, Placement, Problem, Setup};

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
    /// Until when its own worker is setting it up.
    set_up_at: Vec<Option<Seconds>>,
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
            set_up_at: vec![None; problem.ops.len()],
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
                setup: claim.setter.as_ref().map(|(name, run_start)| Setup {
                    setter: find(Some(name)),
                    end: claim.start,
                    run_start: *run_start,
                }),
                ..Crew::default()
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

    /// Takes only the pair, the people, the starts and the end on trust.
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
        let loads = self.loads(&turns);
        for load in &loads {
            let turn = load[0];
            for fault in self.take_turn(load, settled[turn.op]) {
                self.fail(turn.claim, format!("{} {fault}", problem.title(turn.op)));
            }
            for &Turn { claim, op, start } in load {
                for fault in self.faults_as_a_member(op, start, turn.op, settled[op]) {
                    self.fail(claim, format!("{} {fault}", problem.title(op)));
                }
            }
        }
        self.check_holds(&loads);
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

    /// Works an operation through, or a load as its first member.
    fn take_turn(&mut self, load: &[Turn], settled: Option<&Placement>) -> Vec<String> {
        let (problem, op, mut faults) = (self.problem, load[0].op, Vec::new());
        let Some(mut placement) = self.placements[op].take() else { return faults };
        let machine = placement.pair.machine;
        if let Some(history) = settled {
            let is_setting_up = history.crew.setup.is_none() && !problem.labels[op].is_finished;
            let (people, from) = ([machine, history.pair.worker], history.times.start.max(0));
            self.set_up_at[op] =
                self.work(&people, from, problem.ops[op].needs.setup, &mut Vec::new()).filter(|_| is_setting_up);
        } else {
            match self.task_of(load, placement.pair) {
                Ok(task) => {
                    let running = self.check_run(op, &task, &mut placement, &mut faults);
                    self.running[op] = (!problem.is_plain && faults.is_empty()).then_some(running);
                }
                Err(fault) => faults.push(fault),
            }
            self.families[machine] = problem.ops[op].family;
        }
        self.placements[op] = Some(placement);
        faults
    }

    /// What is asked of each operation by itself, once the `first` of its load has been worked through.
    fn faults_as_a_member(
        &mut self,
        op: OpId,
        start: Seconds,
        first: OpId,
        settled: Option<&Placement>,
    ) -> Vec<String> {
        let mut faults = Vec::new();
        let (Some(own), Some(load)) = (&self.placements[op], &self.placements[first]) else { return faults };
        let outline = |placed: &Placement| (placed.pair, placed.times.start, placed.times.end);
        if let Some(history) = settled {
            if outline(history) != outline(own) {
                faults.push("has already started and cannot change".to_owned());
            }
            self.placements[op] = Some(history.clone());
            return faults;
        } else if op != first {
            let people =
                |placed: &Placement| (placed.pair, placed.crew.setup.map(|setup| (setup.setter, setup.run_start)));
            if people(own) != people(load) || own.crew.stints != load.crew.stints || !own.crew.helpers.is_empty() {
                faults
                    .push(format!("is in one load with {}, but has other people or hours", self.problem.title(first)));
            }
            (self.placements[op], self.running[op]) = (Some(load.clone()), self.running[first].clone());
        }
        self.check_readiness(op, start, &mut faults);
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
