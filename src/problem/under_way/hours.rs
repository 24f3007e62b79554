//! The hours that work which has begun runs in, by the names of those who do it.

use crate::plant::Text;
use crate::plant::clock::{DAY, Seconds};
use crate::plant::progress::Entry;
use crate::plant::record::{Record, Stint, Times};
use crate::plant::shop::{Length, Shop};
use crate::problem::CalendarId;
use crate::problem::availability::Calendars;
use crate::problem::calendar::{Calendar, HORIZON, Span, gaps, intersect, merge};
use crate::problem::fit::SHORT_BREAK;

/// Work that has begun is followed for this long.
const FOLLOWED: Seconds = 400 * DAY;

/// Everyone's hours from the shop's time 0 on.
pub(crate) struct ShopHours {
    calendars: Calendars,
}

/// The hours of one pair, with its helpers or with those who take over.
pub(crate) struct PairHours<'a> {
    attended: Calendar,
    unattended: &'a Calendar,
}

impl ShopHours {
    /// For work that begins by `latest`.
    pub fn new(shop: &Shop, latest: Seconds) -> Self {
        Self { calendars: Calendars::new(shop, (latest + FOLLOWED).min(HORIZON)) }
    }

    /// Someone whom the plant no longer has is taken to have been there all the time.
    fn calendar(&self, shop: &Shop, name: Option<&str>) -> &Calendar {
        let resource = name.and_then(|name| shop.resources.find(name));
        &self.calendars.list[resource.map_or(CalendarId::ALWAYS, |index| self.calendars.of_resource[index])]
    }

    pub fn of(&self, shop: &Shop, machine: Option<&str>, worker: Option<&str>) -> PairHours<'_> {
        self.of_crew(shop, machine, worker, &[], &[])
    }

    pub fn of_entry(&self, shop: &Shop, entry: &Entry) -> PairHours<'_> {
        self.of_crew(shop, entry.machine.as_deref(), entry.worker.as_deref(), &entry.helpers, &entry.stints)
    }

    pub fn of_record(&self, shop: &Shop, record: &Record) -> PairHours<'_> {
        self.of_crew(shop, record.machine.as_deref(), record.worker.as_deref(), &record.helpers, &record.stints)
    }

    /// Before the first stint its worker's hours count, and so do the last one's after it.
    fn of_crew(
        &self,
        shop: &Shop,
        machine: Option<&str>,
        worker: Option<&str>,
        helpers: &[Text],
        stints: &[Stint<Text>],
    ) -> PairHours<'_> {
        let mut spans: Vec<Span> = Vec::new();
        for (index, stint) in stints.iter().enumerate() {
            let from = if index == 0 { 0 } else { stint.start };
            let to = if index + 1 == stints.len() { HORIZON } else { stint.end };
            spans.extend(self.calendar(shop, Some(&stint.worker)).within(from, to));
        }
        spans = if stints.is_empty() { self.calendar(shop, worker).spans().collect() } else { merge(spans) };
        for helper in helpers {
            spans = intersect(self.calendar(shop, Some(helper)), spans);
        }
        let machine = self.calendar(shop, machine);
        PairHours { attended: Calendar::new(&intersect(machine, spans)), unattended: machine }
    }
}

impl PairHours<'_> {
    /// How `length` runs if it begins as soon as it can from `from` on. Past the horizon if it never ends.
    pub fn run(&self, from: Seconds, length: Length) -> Times {
        let first = if length.attended == 0 && length.unattended > 0 { self.unattended } else { &self.attended };
        let (start, _) = first.resume(from.max(0));
        let leaves = self.attended.after_work(start, length.attended);
        let end = self.unattended.after_work(leaves, length.unattended);
        Times { start, leaves, end, changeover: 0, load: length.total() }
    }

    pub fn attended_between(&self, from: Seconds, to: Seconds) -> Seconds {
        self.attended.open_between(from.max(0), to.max(0))
    }

    /// The stretches from `from` on in which a run waits for a shift to begin.
    pub(super) fn long_breaks(&self, from: Seconds, run: &Times) -> Vec<Span> {
        let until = run.leaves.min(HORIZON);
        let mut breaks = gaps(self.attended.within(from, until), from, until);
        breaks.retain(|(from, to)| to - from > SHORT_BREAK);
        breaks
    }

    /// The working time that a run has between two moments.
    pub fn between(&self, run: &Times, from: Seconds, to: Seconds) -> Length {
        let part = |calendar: &Calendar, start: Seconds, end: Seconds| {
            calendar.open_between(start.max(from).max(0), end.min(to).max(0))
        };
        Length {
            attended: part(&self.attended, run.start, run.leaves),
            unattended: part(self.unattended, run.leaves, run.end),
        }
    }

    /// When `length` must start to end at `end`; not before time 0.
    pub fn start_for(&self, end: Seconds, length: Length) -> Seconds {
        let leaves = self.leaves_for(end, length.unattended).max(0);
        let worked_before = (self.attended.open_until(leaves) - length.attended).max(0);
        self.attended.resume(self.attended.after_work(0, worked_before)).0.min(leaves)
    }

    /// The last moment up to `time` at which the pair was at work, if it has been since time 0.
    pub fn last_at_work(&self, time: Seconds) -> Option<Seconds> {
        Some(self.attended.open_until(time.max(0)))
            .filter(|&worked| worked > 0)
            .map(|worked| self.attended.after_work(0, worked))
    }

    /// When the worker must leave for the machine to run on alone for `unattended` and end at `end`.
    pub fn leaves_for(&self, end: Seconds, unattended: Seconds) -> Seconds {
        if unattended == 0 {
            return end;
        }
        self.unattended.after_work(0, (self.unattended.open_until(end.max(0)) - unattended).max(0))
    }
}
