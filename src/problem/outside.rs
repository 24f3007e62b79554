//! Outside work. Parts leave and come back in the shop's hours, on the vendor's days, and nothing shortens their stay.
//!
//! To the rest of the problem it is an operation that holds nothing, starts in the hours of the dock and runs unattended.

use super::availability::Calendars;
use super::calendar::{Calendar, HORIZON, Span, gaps, intersect, merge};
use super::{CalendarId, Problem};
use crate::plant::clock::{HOUR, Seconds};
use crate::plant::dates::Days;
use crate::plant::progress::Entry;
use crate::plant::shop::{Outside, Shop};

const WORKING_DAYS: Days = [true, true, true, true, true, false, false];

/// The calendars of a kind of outside work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trip {
    collects: Days,
    counts_working_days: bool,
    /// When parts can leave and come back.
    pub dock: CalendarId,
    /// When the vendor's days pass.
    pub counted: CalendarId,
}

/// One for each kind that the shop's routes have, written out up to `reach`.
pub(super) fn trips(shop: &Shop, calendars: &mut Calendars, reach: Seconds) -> Vec<Trip> {
    let mut trips: Vec<Trip> = Vec::new();
    let steps = shop.products.iter().flat_map(|product| &product.steps);
    for outside in steps.filter_map(|step| step.outside.as_ref()) {
        if trips.iter().any(|trip| trip.is_for(outside)) {
            continue;
        }
        let Outside { collects, counts_working_days, .. } = *outside;
        let open = Calendar::new(&merge(shop.opening_hours(0, reach)));
        let mut add = |spans: Vec<Span>, may_be_always: bool| {
            if may_be_always && spans == [(0, HORIZON)] {
                return CalendarId::ALWAYS;
            }
            calendars.list.push(Calendar::new(&spans));
            CalendarId::new(calendars.list.len() - 1)
        };
        let dock = add(intersect(&open, whole_days(shop, collects, reach)), !counts_working_days);
        let mut counted = CalendarId::ALWAYS;
        if counts_working_days {
            let holidays = shop.absences.iter().filter(|absence| absence.who.is_empty() && absence.whole_days);
            let others = gaps(merge(holidays.map(|absence| (absence.from, absence.to)).collect()), 0, HORIZON);
            counted = add(intersect(&Calendar::new(&whole_days(shop, WORKING_DAYS, reach)), others), false);
        }
        trips.push(Trip { collects, counts_working_days, dock, counted });
    }
    trips
}

fn whole_days(shop: &Shop, days: Days, reach: Seconds) -> Vec<Span> {
    let midnight = jiff::civil::Time::midnight();
    if days == [true; 7] { vec![(0, HORIZON)] } else { merge(shop.weekly(days, midnight, midnight, 0, reach)) }
}

impl Trip {
    fn is_for(&self, outside: &Outside) -> bool {
        (self.collects, self.counts_working_days) == (outside.collects, outside.counts_working_days)
    }
}

impl Problem {
    pub fn trip_of(&self, outside: &Outside) -> Option<Trip> {
        self.trips.iter().copied().find(|trip| trip.is_for(outside))
    }

    /// When parts are back that left at `start` for `time`.
    pub fn back_at(&self, trip: Trip, start: Seconds, time: Seconds) -> Seconds {
        let over = self.calendars[trip.counted].after_work(start, time);
        self.calendars[trip.dock].resume(over).0
    }

    /// When parts that are at their vendor at `now` were to be back by their days.
    pub fn back_by_their_days(&self, outside: &Outside, entry: &Entry, now: Seconds) -> Seconds {
        let Some(trip) = self.trip_of(outside) else { return now };
        let left_at = entry.start.unwrap_or(if entry.is_running { 0 } else { self.clock.plan_start() }).min(now);
        // The calendars begin at time 0.
        let mut passed = (-left_at).max(0);
        if outside.counts_working_days {
            let is_off = |&time: &Seconds| !WORKING_DAYS[self.clock.weekday(time)];
            passed -= (left_at..0).step_by(HOUR as usize).filter(is_off).count() as Seconds * HOUR;
        }
        match outside.time - passed.max(0) {
            ..0 => left_at + outside.time,
            rest => self.back_at(trip, left_at.max(0), rest),
        }
    }

    /// When they will be back: as the entry expects, or else by their days. Those that are due already are expected
    /// within the hour, and those of an earlier day when the dock next closes.
    pub fn due_back(&self, outside: &Outside, entry: &Entry, now: Seconds) -> Seconds {
        let Some(trip) = self.trip_of(outside) else { return now };
        let expected = entry.end.unwrap_or_else(|| self.back_by_their_days(outside, entry, now));
        if expected > now {
            return expected;
        }
        let dock = &self.calendars[trip.dock];
        let (opens, closes) = dock.window_from(now);
        if self.clock.local(expected).date() == self.clock.local(now).date() {
            return (opens + HOUR).min(closes);
        }
        let evening = self.clock.local(opens).date().tomorrow().map_or(closes, |day| self.clock.midnight(day));
        dock.within(opens, evening).last().map_or(closes, |(_, closes)| closes)
    }
}
