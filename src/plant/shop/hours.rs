//! When the shop works: the plan, shifts, overtime and absences tables.

use jiff::civil::Time;
use jiff::tz::TimeZone;

use super::reader::Reader;
use super::{Period, Shift, Shop};
use crate::plant::clock::{Clock, DAY, Seconds};
use crate::plant::dates::{self, Days};
use crate::plant::limits;
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::plant::values::{self, Fault};

pub(super) fn clock(reader: &mut Reader) -> Clock {
    use col::plan::*;
    let mut start = None;
    let mut zone = None;
    let mut now_row = None;
    let mut seen = Vec::new();
    for row in reader.rows(TableId::Plan) {
        let Some(setting) = reader.parse(row, SETTING, values::setting) else { continue };
        if seen.contains(&setting) {
            reader.repeated(row, SETTING, setting.name().to_owned());
        }
        seen.push(setting);
        if reader.text(row, VALUE).is_empty() {
            continue;
        }
        match setting {
            Setting::Name | Setting::Handover | Setting::HandoverTime | Setting::Spread | Setting::Tidying => {}
            Setting::Now => now_row = Some(row),
            Setting::Start => start = reader.parse(row, VALUE, |text| dates::moment(text, None)),
            Setting::TimeZone => {
                let unknown = |text: &str| Fault::new(text, "is not a time zone", "Write one such as Europe/Berlin");
                zone = reader.parse(row, VALUE, |text| TimeZone::get(text).map_err(|_| unknown(text)));
            }
        }
    }
    let from_start = start.map_or_else(Clock::default, |start| Clock::new(start, zone));
    let now = now_row.and_then(|row| reader.start(row, VALUE, &from_start));
    from_start.moved_to(now.unwrap_or(0).max(0))
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    use col::shifts::*;
    for row in reader.rows(TableId::Shifts) {
        reader.need_start(row);
        let who = reader.names(row, WHO, Entity::Resource, &shop.resources);
        let days = reader.parse(row, DAYS, dates::days);
        let from = reader.parse(row, FROM, dates::time_of_day);
        let to = reader.parse(row, TO, dates::time_of_day);
        if let (Some(days), Some(from), Some(to)) = (days, from, to) {
            shop.shifts.push(Shift { who, days, from, to });
        }
    }
    shop.overtime = periods(reader, shop, TableId::Overtime);
    shop.absences = periods(reader, shop, TableId::Absences);
}

fn periods(reader: &mut Reader, shop: &Shop, table: TableId) -> Vec<Period> {
    use col::absences::*;
    const { assert!(WHO == col::overtime::WHO && FROM == col::overtime::FROM && TO == col::overtime::TO) };
    let mut periods = Vec::new();
    for row in reader.rows(table) {
        reader.filled(row, WHO);
        let who = reader.names(row, WHO, Entity::Resource, &shop.resources);
        let first = reader.moment(row, FROM, &shop.clock);
        let last = reader.moment(row, TO, &shop.clock);
        let (Some(first), Some(last)) = (first, last) else { continue };
        let from = shop.clock.start_of(first);
        let to = shop.clock.end_of(last);
        if to <= from {
            reader.findings.error(
                row.at(TO),
                format!("It ends ({last}) before it begins ({first})"),
                "Make To later than From",
            );
        }
        periods.push(Period { who, from, to, whole_days: first.time.is_none() && last.time.is_none() });
    }
    periods
}

impl Shop {
    /// A weekly shift, written out from the days before `since`, whose night shift may still be running, up to `until`.
    pub fn weekly(&self, days: Days, from: Time, to: Time, since: Seconds, until: Seconds) -> Vec<(Seconds, Seconds)> {
        let dates = self.clock.local(since - 2 * DAY).date().series(jiff::Span::new().days(1));
        let dates = dates.take(((until - since) / DAY) as usize + 3);
        let worked = dates.filter(|date| days[date.weekday().to_monday_zero_offset() as usize]);
        let spans = worked.filter_map(|date| {
            let last = if to <= from { date.tomorrow().ok()? } else { date };
            Some((self.clock.at(date.to_datetime(from)), self.clock.at(last.to_datetime(to))))
        });
        spans.collect()
    }

    /// When the shop is open, in no order: the hours of all workers, or else of any, or else of any machine, but for
    /// the times at which the whole shop is closed.
    pub fn opening_hours(&self, since: Seconds, until: Seconds) -> Vec<(Seconds, Seconds)> {
        let rank = |shift: &Shift| match shift.who.iter().max() {
            None => 0,
            Some(&last) => 1 + usize::from(last < self.machine_count),
        };
        let best = self.shifts.iter().map(rank).min();
        let mut spans = Vec::from_iter(best.is_none().then_some((since, limits::HORIZON_DAYS * DAY)));
        for shift in self.shifts.iter().filter(|shift| Some(rank(shift)) == best) {
            spans.extend(self.weekly(shift.days, shift.from, shift.to, since, until));
        }
        for closed in self.absences.iter().filter(|absence| absence.who.is_empty() && absence.to > since) {
            let sides = |&(from, to): &(Seconds, Seconds)| [(from, to.min(closed.from)), (from.max(closed.to), to)];
            spans = spans.iter().flat_map(sides).filter(|(from, to)| from < to).collect();
        }
        spans
    }

    /// The last moment up to `time` at which the shop was open, if that was within a month.
    pub fn last_open(&self, time: Seconds) -> Option<Seconds> {
        let spans = self.opening_hours(time - 31 * DAY, time).into_iter();
        spans.filter(|&(from, _)| from < time).map(|(_, to)| to.min(time)).max()
    }
}
