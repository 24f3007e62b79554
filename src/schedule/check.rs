//! Checks a schedule against the rules. It reads the calendars' spans, and does all of its timing and keeps its own
//! list of what an operation holds, so that a fault in the search cannot hide in both.

use super::Schedule;
use crate::plant::Text;
use crate::plant::clock::{Seconds, duration};
use crate::plant::record::{Claim, Times};
use crate::problem::{FamilyId, OpId, Pair, Placement, Problem, ResourceId};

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
        let Placement { pair, times } = schedule.placements[op];
        if checker.is_first_mention(claim, op, || problem.title(op)) {
            checker.enter(Turn { claim, op, start: times.start }, pair, times.end);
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Holder {
    until: Seconds,
    op: OpId,
}

struct Checker<'a> {
    problem: &'a Problem,
    /// By calendar, for those that a resource keeps. The pairs' calendars are not trusted.
    hours: Vec<Vec<Stretch>>,
    /// By operation.
    is_mentioned: Vec<bool>,
    placements: Vec<Option<Placement>>,
    turns: Vec<Turn>,
    /// By resource, the operation that holds it longest so far.
    holders: Vec<Option<Holder>>,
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
            holders: vec![None; problem.resources.len()],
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
            let title = || format!("{} step {}", claim.order, claim.step);
            let Some(op) = self.problem.find_op(&claim.order, claim.step) else {
                self.fail(index, format!("{} is not an operation of this plant", title()));
                continue;
            };
            if !self.is_first_mention(index, op, title) {
                continue;
            }
            let mut find = |name: &Option<Text>| {
                let found = self.problem.find_resource(name.as_deref());
                if let (Some(name), None) = (name, found) {
                    self.fail(index, format!("{} names {name}, who or which is not in the plant", title()));
                }
                found
            };
            if let (Some(machine), Some(worker)) = (find(&claim.machine), find(&claim.worker)) {
                self.enter(Turn { claim: index, op, start: claim.start }, Pair { machine, worker }, claim.end);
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

    /// Takes only the pair, the start and the end on trust.
    fn enter(&mut self, turn: Turn, pair: Pair, end: Seconds) {
        let times = Times { start: turn.start, leaves: end, end, ..Times::default() };
        self.placements[turn.op] = Some(Placement { pair, times });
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
        for &(op, placement) in &problem.settled {
            settled[op] = Some(placement);
            // Work under way goes first, even if it has to wait for its next shift.
            self.hold(op, placement);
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
        if !self.violations.is_empty() {
            self.violations.sort_by_key(|violation| violation.claim);
            return Err(self.violations);
        }
        let placements = self.placements.into_iter().flatten().collect();
        Ok(Schedule::unchecked(problem, placements, turns.iter().map(|turn| turn.op).collect()))
    }

    fn take_turn(&mut self, op: OpId, settled: Option<Placement>) -> Vec<String> {
        let (problem, mut faults) = (self.problem, Vec::new());
        let Some(mut placement) = self.placements[op] else { return faults };
        if let Some(history) = settled {
            let outline = |placed: Placement| (placed.pair, placed.times.start, placed.times.end);
            if outline(history) != outline(placement) {
                faults.push("has already started and cannot change".to_owned());
            }
            placement = history;
        } else {
            self.check_readiness(op, placement.times.start, &mut faults);
            self.check_run(op, &mut placement, &mut faults);
        }
        let Placement { pair, times } = placement;
        for resource in [pair.machine, pair.worker] {
            if let Some(holder) = self.holders[resource]
                && holder.until > times.start
                && settled.is_none()
            {
                let (name, free) = (&problem.resources[resource].name, problem.clock.show(holder.until));
                faults.push(format!("needs {name}, busy with {} until {free}", problem.title(holder.op)));
            }
        }
        self.hold(op, placement);
        if settled.is_none() {
            self.families[pair.machine] = problem.ops[op].family;
        }
        self.placements[op] = Some(placement);
        faults
    }

    fn hold(&mut self, op: OpId, Placement { pair, times }: Placement) {
        for (resource, until) in [(pair.machine, times.end), (pair.worker, times.leaves)] {
            if resource.is_some() {
                self.holders[resource] = self.holders[resource].max(Some(Holder { until, op }));
            }
        }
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
        for link in &problem.labels[op].before {
            let Some(before) = self.placements[link.from] else { continue };
            let ready = before.times.end + problem.ops[link.from].wait.length();
            if ready > start {
                faults.push(format!("starts before {} allows, at {}", problem.title(link.from), clock.show(ready)));
            }
        }
    }

    /// Works the operation through from its start, and fills in the details of its times.
    fn check_run(&self, id: OpId, placement: &mut Placement, faults: &mut Vec<String>) {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let (Pair { machine, worker }, times) = (placement.pair, &mut placement.times);
        let Some(mode) = op.modes.iter().find(|mode| mode.pair == placement.pair) else {
            let machine = problem.name_of(machine).unwrap_or("no machine");
            let worker = problem.name_of(worker).unwrap_or("no worker");
            let pinned = if problem.labels[id].pin_row.is_some() { ", given its pin" } else { "" };
            faults.push(format!("cannot be done on {machine} by {worker}{pinned}"));
            return;
        };
        times.changeover = problem.changeovers.time(machine, self.families[machine], op.family);
        times.load = times.changeover + mode.work + op.unattended;
        if self.next_stretch(&[machine, worker], times.start).is_none_or(|stretch| stretch.from != times.start) {
            let start = problem.clock.show(times.start);
            faults.push(format!("starts at {start}, outside the hours of its machine or worker"));
            return;
        }
        let mut pause = 0;
        let leaves = self.work(&[machine, worker], times.start, times.changeover + mode.work, &mut pause);
        let end = leaves.and_then(|leaves| self.work(&[machine], leaves, op.unattended, &mut pause));
        times.leaves = leaves.unwrap_or(times.end);
        match end {
            None => faults.push("runs past the last working hours".to_owned()),
            Some(end) if end != times.end => {
                let (claimed, derived) = (problem.clock.spell(times.end), problem.clock.spell(end));
                faults.push(format!("ends at {claimed}, but its times give {derived}"));
            }
            Some(_) => {}
        }
        if let Some(limit) = op.longest_pause.filter(|&limit| pause > limit) {
            faults.push(format!("pauses for {}, but may for {} at most", duration(pause), duration(limit)));
        }
    }

    /// The first stretch from `time` on in which all of `resources` are available.
    fn next_stretch(&self, resources: &[ResourceId], mut time: Seconds) -> Option<Stretch> {
        loop {
            let mut common = Stretch { from: time, to: Seconds::MAX };
            for &resource in resources {
                let hours = &self.hours[self.problem.resources[resource].calendar];
                let next = hours.get(hours.partition_point(|stretch| stretch.to <= time))?;
                common = Stretch { from: common.from.max(next.from), to: common.to.min(next.to) };
            }
            if common.from < common.to {
                return Some(common);
            }
            time = common.from;
        }
    }

    /// When `left` seconds of work from `time` are done. Raises `pause` to the longest break on the way.
    fn work(
        &self,
        resources: &[ResourceId],
        mut time: Seconds,
        mut left: Seconds,
        pause: &mut Seconds,
    ) -> Option<Seconds> {
        while left > 0 {
            let stretch = self.next_stretch(resources, time)?;
            *pause = (stretch.from - time).max(*pause);
            let done = left.min(stretch.to - stretch.from);
            time = stretch.from + done;
            left -= done;
        }
        Some(time)
    }
}
