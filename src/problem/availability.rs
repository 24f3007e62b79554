//! Turns shifts, overtime and absences into calendars, one for all who keep the same hours.

use rustc_hash::FxHashMap;

use super::CalendarId;
use super::calendar::{Calendar, HORIZON, Span, gaps, intersect, merge};
use crate::plant::clock::{DAY, Seconds};
use crate::plant::shop::{Period, Shift, Shop};

pub(super) struct Calendars {
    pub list: Vec<Calendar>,
    pub of_resource: Vec<CalendarId>,
    pairs: FxHashMap<(CalendarId, CalendarId), CalendarId>,
    unions: FxHashMap<(CalendarId, CalendarId), CalendarId>,
}

impl Calendars {
    /// Weekly shifts are written out up to `reach`.
    pub fn new(shop: &Shop, reach: Seconds) -> Self {
        let mut known = FxHashMap::from_iter([(vec![(0, HORIZON)], CalendarId::ALWAYS)]);
        let mut list = vec![Calendar::new(&[(0, HORIZON)])];
        let weekly: Vec<Vec<Span>> =
            shop.shifts.iter().map(|shift| shop.weekly(shift.days, shift.from, shift.to, 0, reach)).collect();
        let mut of_resource = Vec::new();
        for resource in 0..shop.resources.len() {
            let spans = open_spans(shop, &weekly, resource);
            if !known.contains_key(&spans) {
                known.insert(spans.clone(), CalendarId::new(list.len()));
                list.push(Calendar::new(&spans));
            }
            of_resource.push(known[&spans]);
        }
        Self { of_resource, list, pairs: FxHashMap::default(), unions: FxHashMap::default() }
    }

    /// When at least one is open.
    pub fn either(&mut self, a: CalendarId, b: CalendarId) -> CalendarId {
        if a == b || a.min(b) == CalendarId::ALWAYS {
            return a.min(b);
        }
        *self.unions.entry((a.min(b), a.max(b))).or_insert_with(|| {
            self.list.push(Calendar::new(&merge(self.list[a].spans().chain(self.list[b].spans()).collect())));
            CalendarId::new(self.list.len() - 1)
        })
    }

    /// When both are open.
    pub fn shared(&mut self, a: CalendarId, b: CalendarId) -> CalendarId {
        if a == b || a.min(b) == CalendarId::ALWAYS {
            return a.max(b);
        }
        *self.pairs.entry((a.min(b), a.max(b))).or_insert_with(|| {
            self.list.push(Calendar::new(&intersect(&self.list[a], self.list[b].spans())));
            CalendarId::new(self.list.len() - 1)
        })
    }
}

fn open_spans(shop: &Shop, weekly: &[Vec<Span>], resource: usize) -> Vec<Span> {
    let rows = |applies: &dyn Fn(&Shift) -> bool| -> Vec<&Vec<Span>> {
        shop.shifts.iter().zip(weekly).filter(|(shift, _)| applies(shift)).map(|(_, spans)| spans).collect()
    };
    let mut shifts = rows(&|shift| shift.who.contains(&resource));
    if shifts.is_empty() && resource >= shop.machine_count {
        shifts = rows(&|shift| shift.who.is_empty());
    }
    let mut spans: Vec<Span> = shifts.iter().flat_map(|spans| spans.iter().copied()).collect();
    if shifts.is_empty() {
        spans.push((0, HORIZON));
    }
    for extra in shop.overtime.iter().filter(|extra| extra.who.contains(&resource)) {
        // Day by day, so that a day off can take one day out of a long stretch.
        let (from, to) = (extra.from.max(-DAY), extra.to.min(HORIZON));
        let dates = shop
            .clock
            .local(from)
            .date()
            .series(jiff::Span::new().days(1))
            .skip(1)
            .map(|date| shop.clock.midnight(date));
        let cuts: Vec<Seconds> = [from]
            .into_iter()
            .chain(dates.take_while(|&midnight| midnight < to && to - from > DAY))
            .chain([to])
            .collect();
        spans.extend(cuts.windows(2).map(|day| (day[0], day[1])));
    }
    let mut away = Vec::new();
    for absence in absences_of(shop, resource) {
        if absence.whole_days && !shifts.is_empty() {
            spans.retain(|(start, _)| !(absence.from..absence.to).contains(start));
        } else {
            away.push((absence.from, absence.to));
        }
    }
    intersect(&Calendar::new(&merge(spans)), gaps(merge(away), 0, HORIZON))
}

/// Its own and the whole shop's. A plant that has been in use for years has many more, which are long over.
pub(super) fn absences_of(shop: &Shop, resource: usize) -> impl Iterator<Item = &Period> {
    let recent = shop.absences.iter().filter(|absence| absence.to >= -2 * DAY);
    recent.filter(move |absence| absence.who.is_empty() || absence.who.contains(&resource))
}
