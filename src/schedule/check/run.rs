//! Works one operation through from its start: its setter, its helpers, its stints and its hours.

use super::loads::Task;
use super::{Checker, Stretch};
use crate::plant::clock::{Seconds, duration};
use crate::plant::names::{counted, in_words};
use crate::problem::{CalendarId, OpId, Pair, Placement, ResourceId, Setup, Stint};

pub(super) fn length(stretches: &[Stretch]) -> Seconds {
    stretches.iter().map(|stretch| stretch.to - stretch.from).sum()
}

impl Checker<'_> {
    /// Fills in the details of its times, and returns the stretches in which it runs, as far as it can be followed.
    pub(super) fn check_run(
        &mut self,
        id: OpId,
        task: &Task,
        placement: &mut Placement,
        faults: &mut Vec<String>,
    ) -> Vec<Stretch> {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let Placement { pair: Pair { machine, worker }, times, crew } = placement;
        let mut running = Vec::new();
        faults.extend(self.fault_in_helpers(id, *worker, &crew.helpers));
        times.changeover = problem.changeovers.time(*machine, self.families[*machine], op.family);
        let fixed = times.changeover + task.setup;
        if let Err(fault) = self.follow_setter(id, *machine, crew.setup.as_mut(), times.start, fixed, &mut running) {
            faults.push(fault);
            return Vec::new();
        }
        let (run_start, own_setup) = crew.setup.map_or((times.start, fixed), |setup| (setup.run_start, 0));
        let work = own_setup + self.run_time(task, *worker).unwrap_or(0);
        let everyone = [&[*machine, *worker], &crew.helpers[..]].concat();
        let needs_its_worker = work > 0 || crew.setup.is_none();
        if needs_its_worker && self.next_stretch(&everyone, run_start).is_none_or(|stretch| stretch.from != run_start) {
            let (start, what) =
                (problem.clock.show(run_start), if crew.setup.is_some() { "starts its run" } else { "starts" });
            let whose = if crew.helpers.is_empty() { "machine or worker" } else { "machine, worker or helper" };
            faults.push(format!("{what} at {start}, outside the hours of its {whose}"));
            return running;
        }
        if problem.has_minding {
            self.set_up_at[id] = self.work(&everyone, run_start, own_setup, &mut Vec::new());
        }
        let leaves = match crew.stints.last() {
            None => self.work(&everyone, run_start, work, &mut running),
            Some(last) => {
                let pair = Pair { machine: *machine, worker: *worker };
                if let Err(fault) = self.follow_stints(task, pair, &crew.stints, run_start, own_setup, &mut running) {
                    faults.push(fault);
                    return Vec::new();
                }
                Some(last.end)
            }
        };
        let end = leaves.and_then(|leaves| match op.needs.trip {
            None => self.work(&[*machine], leaves, task.unattended, &mut running),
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
        if let Some(limit) = task.longest_pause.filter(|&limit| pause > limit) {
            faults.push(format!("pauses for {}, but may for {} at most", duration(pause), duration(limit)));
        }
        running
    }

    /// Fills in when the `fixed` time for setup and changeover is over, if a setter spends it.
    fn follow_setter(
        &self,
        id: OpId,
        machine: ResourceId,
        setup: Option<&mut Setup>,
        start: Seconds,
        fixed: Seconds,
        running: &mut Vec<Stretch>,
    ) -> Result<(), String> {
        let (problem, needs) = (self.problem, &self.problem.ops[id].needs);
        let is_due = needs.has_setters() && fixed > 0;
        let Some(setup) = setup else {
            return if is_due { Err("needs a setter, but has none".to_owned()) } else { Ok(()) };
        };
        let (name, both) = (problem.name_of(setup.setter).unwrap_or("nobody"), [machine, setup.setter]);
        if !is_due {
            return Err(format!("is set up by {name}, but needs no setter"));
        } else if needs.may_set_up().all(|setter| setter != setup.setter) {
            return Err(format!("is set up by {name}, who is not among its setters"));
        } else if self.next_stretch(&both, start).is_none_or(|stretch| stretch.from != start) {
            return Err(format!("starts at {}, outside the hours of its machine or setter", problem.clock.show(start)));
        }
        setup.end = self.work(&both, start, fixed, running).ok_or("is set up past the last working hours")?;
        if setup.run_start < setup.end {
            let [run_start, end] = [setup.run_start, setup.end].map(|time| problem.clock.show(time));
            return Err(format!("starts its run at {run_start}, but is not set up until {end}"));
        }
        Ok(())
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
        task: &Task,
        first: Pair,
        stints: &[Stint],
        start: Seconds,
        own_setup: Seconds,
        running: &mut Vec<Stretch>,
    ) -> Result<(), String> {
        let (problem, machine) = (self.problem, first.machine);
        if !task.may_hand_over {
            return Err("may not be handed over".to_owned());
        } else if stints.len() < 2 || (stints[0].worker, stints[0].start) != (first.worker, start) {
            return Err("has stints that do not begin with its worker at its start, and go on with another".to_owned());
        }
        let mut share_left = 1.0;
        for (index, stint) in stints.iter().enumerate() {
            let name = problem.name_of(stint.worker).ok_or("is handed over to nobody")?;
            let run_time = self.run_time(task, stint.worker);
            let whole =
                own_setup + run_time.ok_or_else(|| format!("is handed over to {name}, who cannot do it there"))?;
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
    pub(super) fn work(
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
