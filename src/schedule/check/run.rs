//! Works one operation through from its start: its pair, its helpers, its stints and its hours.

use super::{Checker, Stretch};
use crate::plant::clock::{Seconds, duration};
use crate::plant::names::{counted, in_words};
use crate::problem::{CalendarId, Mode, OpId, Pair, Placement, ResourceId, Stint};

pub(super) fn length(stretches: &[Stretch]) -> Seconds {
    stretches.iter().map(|stretch| stretch.to - stretch.from).sum()
}

impl Checker<'_> {
    /// Fills in the details of its times, and returns the stretches in which it runs, as far as it can be followed.
    pub(super) fn check_run(&self, id: OpId, placement: &mut Placement, faults: &mut Vec<String>) -> Vec<Stretch> {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let Placement { pair: Pair { machine, worker }, times, crew } = placement;
        let mut running = Vec::new();
        let Some(mode) = op.modes.iter().find(|mode| mode.pair == Pair { machine: *machine, worker: *worker }) else {
            let machine = problem.name_of(*machine).unwrap_or("no machine");
            let worker = problem.name_of(*worker).unwrap_or("no worker");
            let pinned = if problem.labels[id].pin_row.is_some() { ", given its pin" } else { "" };
            faults.push(format!("cannot be done on {machine} by {worker}{pinned}"));
            return running;
        };
        faults.extend(self.fault_in_helpers(id, *worker, &crew.helpers));
        times.changeover = problem.changeovers.time(*machine, self.families[*machine], op.family);
        let everyone = [&[*machine, *worker], &crew.helpers[..]].concat();
        if self.next_stretch(&everyone, times.start).is_none_or(|stretch| stretch.from != times.start) {
            let start = problem.clock.show(times.start);
            let whose = if crew.helpers.is_empty() { "machine or worker" } else { "machine, worker or helper" };
            faults.push(format!("starts at {start}, outside the hours of its {whose}"));
            return running;
        }
        let leaves = match crew.stints.last() {
            None => self.work(&everyone, times.start, times.changeover + mode.work, &mut running),
            Some(last) => {
                if let Err(fault) =
                    self.follow_stints(id, mode, &crew.stints, times.start, times.changeover, &mut running)
                {
                    faults.push(fault);
                    return Vec::new();
                }
                Some(last.end)
            }
        };
        let end = leaves.and_then(|leaves| match op.needs.trip {
            None => self.work(&[*machine], leaves, op.unattended, &mut running),
            Some(trip) => {
                let hours = |id: CalendarId| problem.calendars[id].spans();
                if !hours(trip.dock).any(|(from, to)| (from..to).contains(&leaves)) {
                    faults.push(format!("leaves at {}, when no parts can", problem.clock.show(leaves)));
                }
                let (mut left, mut over) = (op.unattended, leaves);
                for (from, to) in hours(trip.counted).skip_while(|&(_, to)| to <= leaves) {
                    if left > 0 {
                        over = (from.max(leaves) + left).min(to);
                        left -= over - from.max(leaves);
                    }
                }
                let back = hours(trip.dock).find(|&(_, to)| to > over).map(|(from, _)| from.max(over))?;
                running.push(Stretch { from: leaves, to: back });
                Some(back)
            }
        });
        times.leaves = leaves.unwrap_or(times.end);
        times.load = length(&running);
        match end {
            None => faults.push("runs past the last working hours".to_owned()),
            Some(end) if end != times.end => {
                let (claimed, derived) = (problem.clock.spell(times.end), problem.clock.spell(end));
                faults.push(format!("ends at {claimed}, but its times give {derived}"));
            }
            Some(_) => {}
        }
        let pause = running.windows(2).map(|two| two[1].from - two[0].to).max().unwrap_or(0);
        if let Some(limit) = op.longest_pause.filter(|&limit| pause > limit) {
            faults.push(format!("pauses for {}, but may for {} at most", duration(pause), duration(limit)));
        }
        running
    }

    /// The helpers must be in display order.
    fn fault_in_helpers(&self, id: OpId, worker: ResourceId, helpers: &[ResourceId]) -> Option<String> {
        let needs = &self.problem.ops[id].needs;
        let name = |helper: &ResourceId| self.problem.resources[*helper].name.as_str();
        if helpers.len() != needs.helpers {
            let named = if helpers.is_empty() {
                "none".to_owned()
            } else {
                in_words(&Vec::from_iter(helpers.iter().map(name)))
            };
            Some(format!("needs {}, but has {named}", counted(needs.helpers, "helper")))
        } else if let Some(twice) = helpers.windows(2).find(|two| two[0] == two[1]).map(|two| &two[0]) {
            Some(format!("has {} twice in its crew", name(twice)))
        } else if helpers.contains(&worker) {
            Some(format!("has {} twice in its crew", name(&worker)))
        } else {
            let stranger = helpers.iter().find(|helper| !needs.may_help.contains(helper))?;
            Some(format!("is helped by {}, who may not help with it", name(stranger)))
        }
    }

    /// Adds the stints' stretches to `running`.
    fn follow_stints(
        &self,
        id: OpId,
        first: &Mode,
        stints: &[Stint],
        start: Seconds,
        changeover: Seconds,
        running: &mut Vec<Stretch>,
    ) -> Result<(), String> {
        let (problem, machine) = (self.problem, first.pair.machine);
        if !problem.labels[id].may_hand_over {
            return Err("may not be handed over".to_owned());
        } else if stints.len() < 2 || (stints[0].worker, stints[0].start) != (first.pair.worker, start) {
            return Err("has stints that do not begin with its worker at its start, and go on with another".to_owned());
        }
        let mut share_left = 1.0;
        for (index, stint) in stints.iter().enumerate() {
            let name = problem.name_of(stint.worker).ok_or("is handed over to nobody")?;
            let pair = Pair { machine, worker: stint.worker };
            let mode = problem.ops[id].ways().iter().find(|mode| mode.pair == pair);
            let whole =
                changeover + mode.ok_or_else(|| format!("is handed over to {name}, who cannot do it there"))?.work;
            if index > 0 && (stints[index - 1].worker == stint.worker || stints[index - 1].end > stint.start) {
                return Err(format!("is handed over to {name} by {name} or before the stint ahead is over"));
            }
            let mut worked = 0;
            let (mut time, mut closes) = (stint.start, stint.start);
            while time < stint.end {
                let next = self.next_stretch(&[machine, stint.worker], time);
                let Some(next) = next.filter(|next| next.from < stint.end && (worked > 0 || next.from == time)) else {
                    return Err(format!("has a stint of {name} that starts or ends off duty"));
                };
                (time, closes) = (next.to.min(stint.end), next.to);
                running.push(Stretch { from: next.from, to: time });
                worked += time - next.from;
            }
            let progress = worked - if index > 0 { problem.handover_time } else { 0 };
            if progress <= 0 || whole == 0 {
                return Err(format!("has a stint in which {name} does no work on it"));
            }
            share_left -= progress as f64 / whole as f64;
            let time_left = share_left * whole as f64;
            if index + 1 < stints.len() && closes != stint.end {
                return Err(format!(
                    "is handed over by {name} at {}, within their hours",
                    problem.clock.show(stint.end)
                ));
            } else if index + 1 < stints.len() && share_left <= 0.0 {
                return Err(format!("is handed over by {name} when it is finished"));
            } else if index + 1 == stints.len() && time_left.abs() > stints.len() as f64 + 1e-6 {
                let (amount, way) =
                    (duration(time_left.abs().round() as Seconds), if time_left > 0.0 { "short" } else { "long" });
                return Err(format!("has stints that do not add up: {name}'s is {amount} too {way}"));
            }
        }
        Ok(())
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

    /// When `left` seconds of work from `time` are done. Adds their stretches to `running`.
    fn work(
        &self,
        resources: &[ResourceId],
        mut time: Seconds,
        mut left: Seconds,
        running: &mut Vec<Stretch>,
    ) -> Option<Seconds> {
        while left > 0 {
            let stretch = self.next_stretch(resources, time)?;
            let done = left.min(stretch.to - stretch.from);
            time = stretch.from + done;
            running.push(Stretch { from: stretch.from, to: time });
            left -= done;
        }
        Some(time)
    }
}
