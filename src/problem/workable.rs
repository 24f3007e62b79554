//! When each machine, worker and tool could be worked: the yardstick for how busy it is.

use rustc_hash::FxHashMap;

use super::calendar::{Span, intersect, merge};
use super::{CalendarId, Problem, ResourceId};
use crate::plant::clock::Seconds;

impl Problem {
    /// Works out what charts and plots ask for, so that the window's thread finds it ready.
    pub fn prepare_for_showing(&self) {
        self.bounds();
        self.calendars_of_work();
    }

    /// For each machine and tool, the hours of the pairs that could use it.
    pub(super) fn calendars_of_work(&self) -> &[Vec<CalendarId>] {
        self.calendars_of_work.get_or_init(|| {
            let mut calendars: Vec<Vec<CalendarId>> = vec![Vec::new(); self.resources.len()];
            for op in &self.ops {
                for mode in op.ways() {
                    let tools = op.needs.tools.iter().flat_map(|tool| tool.unit_ids());
                    for id in tools.chain([mode.pair.machine]) {
                        let machine_hours = self.resources[mode.pair.machine].calendar;
                        let setters = op.needs.setters.iter().filter(|setter| setter.machine_hours == machine_hours);
                        for calendar in setters.map(|setter| setter.calendar).chain([mode.calendar]) {
                            if !calendars[id].contains(&calendar) {
                                calendars[id].push(calendar);
                            }
                        }
                    }
                }
            }
            calendars
        })
    }

    /// By resource, from Now up to `until`. A machine needs somebody who can do its work, and a tool somebody to use it.
    pub fn workable_hours(&self, until: Seconds) -> Vec<Vec<Span>> {
        let mut known: FxHashMap<Vec<CalendarId>, Vec<Span>> = FxHashMap::default();
        let mut any_of = |mut ids: Vec<CalendarId>| {
            ids.sort_unstable();
            let joined =
                |ids: &Vec<CalendarId>| merge(ids.iter().flat_map(|&id| self.calendars[id].within(0, until)).collect());
            known.entry(ids).or_insert_with_key(joined).clone()
        };
        let shifts: Vec<CalendarId> = self.workers().map(|worker| self.resources[worker].calendar).collect();
        let anyone_is_in = if shifts.is_empty() { vec![(0, until)] } else { any_of(shifts) };

        let mut hours = Vec::new();
        for (index, of_its_work) in self.calendars_of_work().iter().enumerate() {
            let id = ResourceId::new(index);
            // A machine that has no work counts as ready for anyone.
            hours.push(if of_its_work.is_empty() {
                intersect(self.calendar_of(id), anyone_is_in.iter().copied())
            } else {
                any_of(of_its_work.clone())
            });
        }
        hours
    }
}
