//! Checks a schedule against the rules. It reads the calendars' spans and does all of its timing itself,
//! so that a fault in the decoder cannot hide in both.

use super::Schedule;
use crate::plant::clock::{Seconds, duration};
use crate::plant::record::{Claim, Times};
use crate::problem::{FamilyId, OpId, Pair, Placement, Problem, ResourceId};

/// A broken rule, and the index of the claim that breaks it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    pub claim: Option<usize>,
    pub message: String,
}

type Stretch = (Seconds, Seconds);

/// The schedule that the claims describe, or every rule that they break.
pub(crate) fn check_claims(problem: &Problem, claims: &[Claim]) -> Result<Schedule, Vec<Violation>> {
    let mut checker = Checker {
        problem,
        hours: problem.calendars.iter().map(|calendar| calendar.spans().collect()).collect(),
        placements: vec![None; problem.ops.len()],
        holders: vec![None; problem.resources.len()],
        families: problem.resources.iter().map(|resource| resource.first_family).collect(),
        violations: Vec::new(),
    };
    let mut turns = checker.identify(claims);
    turns.sort_by_key(|&(index, _)| claims[index].start);
    let mut settled = vec![None; problem.ops.len()];
    problem.settled.iter().for_each(|&(op, placement)| settled[op] = Some(placement));
    for &(index, op) in &turns {
        let faults = checker.take_turn(op, settled[op]);
        let violations = faults
            .into_iter()
            .map(|fault| Violation { claim: Some(index), message: format!("{} {fault}", problem.title(op)) });
        checker.violations.extend(violations);
    }
    if !checker.violations.is_empty() {
        checker.violations.sort_by_key(|violation| violation.claim);
        return Err(checker.violations);
    }
    Ok(Schedule::new(
        problem,
        checker.placements.into_iter().flatten().collect(),
        turns.into_iter().map(|turn| turn.1).collect(),
    ))
}

/// Also checks that the schedule's details and score are what its starts and ends imply.
pub(crate) fn check(problem: &Problem, schedule: &Schedule) -> Result<(), Vec<Violation>> {
    let claims: Vec<Claim> = schedule.records(problem).into_iter().map(Claim::from).collect();
    match check_claims(problem, &claims)? {
        derived if derived == *schedule => Ok(()),
        _ => Err(vec![Violation {
            claim: None,
            message: "The schedule's figures do not follow from its times".to_owned(),
        }]),
    }
}

struct Checker<'a> {
    problem: &'a Problem,
    /// By calendar.
    hours: Vec<Vec<Stretch>>,
    placements: Vec<Option<Placement>>,
    /// By resource, the operation that holds it longest so far, and until when.
    holders: Vec<Option<(Seconds, OpId)>>,
    families: Vec<FamilyId>,
    violations: Vec<Violation>,
}

impl Checker<'_> {
    /// Matches claims to operations.
    fn identify(&mut self, claims: &[Claim]) -> Vec<(usize, OpId)> {
        let problem = self.problem;
        let (mut turns, mut seen) = (Vec::new(), vec![false; problem.ops.len()]);
        for (index, claim) in claims.iter().enumerate() {
            let mut fail = |what: String| {
                self.violations.push(Violation {
                    claim: Some(index),
                    message: format!("{} step {} {what}", claim.order, claim.step),
                });
            };
            let Some(op) = problem.find_op(&claim.order, claim.step) else {
                fail("is not an operation of this plant".to_owned());
                continue;
            };
            if std::mem::replace(&mut seen[op], true) {
                fail("appears twice".to_owned());
                continue;
            }
            let [machine, worker] = [&claim.machine, &claim.worker].map(|name| {
                let found = problem.find_resource(name.as_deref());
                name.iter()
                    .filter(|_| found.is_none())
                    .for_each(|name| fail(format!("names {name}, who or which is not in the plant")));
                found
            });
            if let Some((machine, worker)) = machine.zip(worker) {
                let times = Times { start: claim.start, leaves: claim.end, end: claim.end, ..Times::default() };
                self.placements[op] = Some(Placement { pair: Pair { machine, worker }, times });
                turns.push((index, op));
            }
        }
        let missing = problem.op_ids().filter(|&op| !seen[op]);
        self.violations
            .extend(missing.map(|op| Violation { claim: None, message: format!("{} is missing", problem.title(op)) }));
        turns
    }

    fn take_turn(&mut self, op: OpId, settled: Option<Placement>) -> Vec<String> {
        let (problem, mut faults) = (self.problem, Vec::new());
        let Some(mut placement) = self.placements[op] else { return faults };
        if let Some(history) = settled {
            let outline = |p: Placement| (p.pair, p.times.start, p.times.end);
            faults.extend(
                (outline(history) != outline(placement)).then(|| "has already started and cannot change".to_owned()),
            );
            placement = history;
        } else {
            self.check_readiness(op, placement.times.start, &mut faults);
            self.check_run(op, &mut placement, &mut faults);
        }
        let Placement { pair: Pair { machine, worker }, times } = placement;
        for (resource, until) in
            [(machine, times.end), (worker, times.leaves)].into_iter().filter(|held| held.0.is_some())
        {
            if let Some((free, other)) =
                self.holders[resource].filter(|&(free, _)| free > times.start && settled.is_none())
            {
                let name = &problem.resources[resource].name;
                faults.push(format!(
                    "needs {name}, busy with {} until {}",
                    problem.title(other),
                    problem.clock.show(free)
                ));
            }
            self.holders[resource] = self.holders[resource].max(Some((until, op)));
        }
        self.families[machine] = problem.ops[op].family;
        self.placements[op] = Some(placement);
        faults
    }

    fn check_readiness(&self, op: OpId, start: Seconds, faults: &mut Vec<String>) {
        let (problem, clock) = (self.problem, &self.problem.clock);
        let release = problem.order_of(op).release.max(problem.labels[op].ready).max(problem.now);
        if start < release {
            faults.push(format!("starts at {}, but may not before {}", clock.show(start), clock.show(release)));
        }
        if let Some(pinned) = problem.ops[op].pinned_start.filter(|&pinned| pinned != start) {
            faults.push(format!("is pinned to {}, but starts at {}", clock.show(pinned), clock.show(start)));
        }
        for link in &problem.labels[op].before {
            let wait = problem.ops[link.from].wait.length();
            let ready = self.placements[link.from].map(|placement| placement.times.end + wait);
            if let Some(ready) = ready.filter(|&ready| ready > start) {
                faults.push(format!("starts before {} allows, at {}", problem.title(link.from), clock.show(ready)));
            }
        }
    }

    /// Works the operation through from its start, and fills in the details of its times.
    fn check_run(&self, id: OpId, placement: &mut Placement, faults: &mut Vec<String>) {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let Placement { pair: Pair { machine, worker }, times } = placement;
        let Some(mode) = op.modes.iter().find(|mode| (mode.pair.machine, mode.pair.worker) == (*machine, *worker))
        else {
            let [machine, worker] = [(*machine, "no machine"), (*worker, "no worker")]
                .map(|(id, none)| problem.name_of(id).unwrap_or(none));
            let pinned = if problem.labels[id].pin_row.is_some() { ", given its pin" } else { "" };
            faults.push(format!("cannot be done on {machine} by {worker}{pinned}"));
            return;
        };
        times.changeover = problem.changeovers.time(*machine, self.families[*machine], op.family);
        times.load = times.changeover + mode.work + op.unattended;
        if self.next_stretch(&[*machine, *worker], times.start).is_none_or(|(from, _)| from != times.start) {
            faults.push(format!(
                "starts at {}, outside the hours of its machine or worker",
                problem.clock.show(times.start)
            ));
            return;
        }
        let mut pause = 0;
        let leaves = self.work(&[*machine, *worker], times.start, times.changeover + mode.work, &mut pause);
        let end = leaves.and_then(|leaves| self.work(&[*machine], leaves, op.unattended, &mut pause));
        times.leaves = leaves.unwrap_or(times.end);
        match end {
            None => faults.push("runs past the last working hours".to_owned()),
            Some(end) if end != times.end => {
                faults.push(format!(
                    "ends at {}, but its times give {}",
                    problem.clock.spell(times.end),
                    problem.clock.spell(end)
                ));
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
            let (mut from, mut to) = (time, Seconds::MAX);
            for &resource in resources {
                let hours = &self.hours[self.problem.resources[resource].calendar];
                let next = hours.get(hours.partition_point(|stretch| stretch.1 <= time))?;
                (from, to) = (from.max(next.0), to.min(next.1));
            }
            if from < to {
                return Some((from, to));
            }
            time = from;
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
            let (from, to) = self.next_stretch(resources, time)?;
            *pause = (from - time).max(*pause);
            let done = left.min(to - from);
            (time, left) = (from + done, left - done);
        }
        Some(time)
    }
}
