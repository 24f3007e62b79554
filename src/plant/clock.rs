//! Between seconds from the plant's Now and the clock on the shop's wall.
//!
//! Time 0 is Now, so nothing that is planned can lie in the past, and a plant in its second year is planned just as
//! on its first day. Only what users and scripts read as minutes counts from the plan's start.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{AmbiguousOffset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::dates::Moment;

/// A moment, counted from Now, or a duration.
pub(crate) type Seconds = i64;

pub(crate) const MINUTE: Seconds = 60;
pub(crate) const HOUR: Seconds = 3_600;
pub(crate) const DAY: Seconds = 86_400;

/// Without a start, times are shown as minutes from 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Clock {
    origin: Option<Timestamp>,
    zone: TimeZone,
    /// From the plan's start to Now.
    elapsed: Seconds,
}

impl Default for Clock {
    fn default() -> Self {
        Self { origin: None, zone: TimeZone::UTC, elapsed: 0 }
    }
}

impl Clock {
    pub fn new(start: Moment, zone: Option<TimeZone>) -> Self {
        let zone = zone.or(start.offset.map(TimeZone::fixed)).unwrap_or(TimeZone::UTC);
        let epoch = Self { origin: None, zone, elapsed: 0 };
        Self { origin: Timestamp::from_second(epoch.start_of(start)).ok(), ..epoch }
    }

    /// The clock of the same plan, with its Now at `time`.
    pub fn moved_to(&self, time: Seconds) -> Self {
        Self { origin: self.origin.map(|_| self.stamp(time)), zone: self.zone.clone(), elapsed: self.elapsed + time }
    }

    pub fn is_dated(&self) -> bool {
        self.origin.is_some()
    }

    fn origin(&self) -> Timestamp {
        self.origin.unwrap_or(Timestamp::UNIX_EPOCH)
    }

    /// At or before 0.
    pub fn plan_start(&self) -> Seconds {
        -self.elapsed
    }

    /// How long after the plan's start a moment is.
    pub fn since_start(&self, time: Seconds) -> Seconds {
        time + self.elapsed
    }

    /// What to add to a time on `other` to get the same moment on this clock. If either has no dates, the two plans
    /// are taken to start together.
    pub fn shift_from(&self, other: &Self) -> Seconds {
        match self.origin.zip(other.origin) {
            Some((own, other)) => other.as_second() - own.as_second(),
            None => other.elapsed - self.elapsed,
        }
    }

    /// A repeated hour means its first occurrence, and a skipped hour moves forward.
    pub fn at(&self, local: DateTime) -> Seconds {
        self.zone.to_timestamp(local).map_or(0, |stamp| stamp.as_second() - self.origin().as_second())
    }

    pub fn at_instant(&self, instant: Timestamp) -> Seconds {
        instant.as_second() - self.origin().as_second()
    }

    pub fn midnight(&self, date: Date) -> Seconds {
        self.at(date.to_datetime(Time::midnight()))
    }

    /// A date alone means the start of that day.
    pub fn start_of(&self, moment: Moment) -> Seconds {
        let local = moment.date.to_datetime(moment.time.unwrap_or(Time::midnight()));
        match moment.offset.and_then(|offset| offset.to_timestamp(local).ok()) {
            Some(stamp) => stamp.as_second() - self.origin().as_second(),
            None => self.at(local),
        }
    }

    /// A date alone means the end of that day.
    pub fn end_of(&self, moment: Moment) -> Seconds {
        match (moment.time, moment.date.tomorrow()) {
            (None, Ok(next)) => self.midnight(next),
            _ => self.start_of(moment),
        }
    }

    /// Whether the wall clock shows another time than a moment with an offset states.
    pub fn converts(&self, moment: Moment) -> bool {
        moment.offset.is_some_and(|offset| offset != self.zone.to_offset(self.stamp(self.start_of(moment))))
    }

    fn stamp(&self, time: Seconds) -> Timestamp {
        self.origin().checked_add(SignedDuration::from_secs(time)).unwrap_or(Timestamp::MAX)
    }

    pub fn local(&self, time: Seconds) -> DateTime {
        self.zone.to_datetime(self.stamp(time))
    }

    /// From 0 for Monday.
    pub fn weekday(&self, time: Seconds) -> usize {
        self.local(time).weekday().to_monday_zero_offset() as usize
    }

    /// When, between two moments, the clocks are put forward or back, and by how much: less than 0 is back.
    pub fn changes(&self, from: Seconds, to: Seconds) -> Vec<(Seconds, Seconds)> {
        let offset = |time| Seconds::from(self.zone.to_offset(self.stamp(time)).seconds());
        let times = self.zone.following(self.stamp(from)).map(|change| self.at_instant(change.timestamp()));
        let changes = times.take_while(|&time| time <= to).map(|time| (time, offset(time) - offset(time - 1)));
        changes.filter(|&(_, by)| by != 0).collect()
    }

    /// As a cell states it, with an offset only in an hour that occurs twice.
    pub fn moment(&self, time: Seconds) -> Moment {
        let local = self.local(time);
        let twice = matches!(self.zone.to_ambiguous_timestamp(local).offset(), AmbiguousOffset::Fold { .. });
        let offset = twice.then(|| self.zone.to_offset(self.stamp(time)));
        Moment { date: local.date(), time: Some(local.time()), offset }
    }

    /// For a cell or a CSV file; [`Self::read`] gives the same second back.
    pub fn spell(&self, time: Seconds) -> String {
        if self.is_dated() { self.moment(time).to_string() } else { minutes(self.since_start(time)) }
    }

    /// For a due date: the day by whose end `time` has come.
    pub fn spell_day(&self, time: Seconds) -> String {
        self.local(time - 1).date().to_string()
    }

    /// Reads what [`Self::spell`] writes, or minutes from the start.
    pub fn read(&self, text: &str, conventions: super::values::Conventions) -> Result<Seconds, super::values::Fault> {
        let as_minutes =
            || Ok(self.plan_start() + super::values::to_seconds(super::values::minutes(text, conventions)?));
        if !self.is_dated() {
            return as_minutes();
        }
        let moment = super::dates::moment(text, conventions.dates).map(|moment| self.start_of(moment));
        moment.or_else(|fault| if text.contains(':') { Err(fault) } else { as_minutes().or(Err(fault)) })
    }

    /// A time of day that the clocks show for the second time, having gone back, is marked.
    pub fn show_as(&self, time: Seconds, pattern: &str) -> String {
        if self.is_dated() {
            let local = self.local(time);
            let is_repeated = pattern.contains("%H") && self.at(local) < time;
            format!("{}{}", local.strftime(pattern), if is_repeated { " (2nd)" } else { "" })
        } else {
            format!("{} min", grouped(self.since_start(time) as f64 / 60.0))
        }
    }

    /// "Tue 2 Mar 14:20".
    pub fn show(&self, time: Seconds) -> String {
        self.show_as(time, "%a %-d %b %H:%M")
    }

    pub fn is_end_of_a_day(&self, time: Seconds) -> bool {
        self.is_dated() && self.local(time).time() == Time::midnight()
    }

    /// Like [`Self::show`], but midnight is the end of a day, as a due date without a time means.
    pub fn show_due(&self, time: Seconds) -> String {
        if self.is_end_of_a_day(time) { self.show_as(time - 1, "%a %-d %b 24:00") } else { self.show(time) }
    }

    /// For a narrow column: "Tue 2 Mar" for the end of that day, and else "2 Mar 14:20".
    pub fn show_due_briefly(&self, time: Seconds) -> String {
        if self.is_end_of_a_day(time) { self.show_day(time - 1) } else { self.show_briefly(time) }
    }

    /// "2 Mar 14:20".
    pub fn show_briefly(&self, time: Seconds) -> String {
        self.show_as(time, "%-d %b %H:%M")
    }

    /// "Tue 2 Mar".
    pub fn show_day(&self, time: Seconds) -> String {
        self.show_as(time, "%a %-d %b")
    }

    /// "14:20".
    pub fn show_time(&self, time: Seconds) -> String {
        self.show_as(time, "%H:%M")
    }

    /// "Tue 2 Mar 14:20 to 15:00", naming the second day only if it differs.
    pub fn show_span(&self, start: Seconds, end: Seconds) -> String {
        let same_day = self.local(start).date() == self.local(end).date();
        format!("{} to {}", self.show(start), if same_day { self.show_time(end) } else { self.show(end) })
    }
}

/// Minutes with just enough decimals to be exact to the second.
pub(crate) fn minutes(time: Seconds) -> String {
    format!("{:.3}", time as f64 / 60.0).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A number for reading: thousands grouped, and one decimal at most.
pub(crate) fn grouped(value: f64) -> String {
    let decimals = if value.abs() < 10_000.0 { 1 } else { 0 };
    let text = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, "0"));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let sign = if value <= -0.05 { "−" } else { "" };
    format!("{sign}{}{}", groups.join(","), if fraction == "0" { String::new() } else { format!(".{fraction}") })
}

/// "45 s", "45 min", "6 h 18 min" or "1,250 h".
pub(crate) fn duration(time: Seconds) -> String {
    let sign = if time < 0 { "−" } else { "" };
    let time = time.abs();
    let rounded = (time + 30) / MINUTE;
    match (rounded / 60, rounded % 60) {
        _ if (1..MINUTE).contains(&time) => format!("{sign}{time} s"),
        (0, _) => format!("{sign}{} min", grouped(time as f64 / 60.0)),
        (1000.., _) => format!("{sign}{} h", grouped((time as f64 / 3600.0).round())),
        (hours, 0) => format!("{sign}{hours} h"),
        (hours, minutes) => format!("{sign}{hours} h {minutes} min"),
    }
}

/// For a glance: "45 min", "3 h 20 min", "14 h" or "5 d 3 h".
pub(crate) fn roughly(time: Seconds) -> String {
    let hours = (time + HOUR / 2) / HOUR;
    match (hours / 24, hours % 24) {
        _ if time < MINUTE => duration(time),
        _ if time < 10 * HOUR => duration((time + MINUTE / 2) / MINUTE * MINUTE),
        (0, _) => format!("{hours} h"),
        (days, 0) | (days @ 10.., _) => format!("{days} d"),
        (days, hours) => format!("{days} d {hours} h"),
    }
}
