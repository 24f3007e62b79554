//! Cuts a schedule into working days. A night shift belongs to the day on which it starts.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::gantt::{Gantt, Piece, is_in_the_shop};
use crate::plant::clock::{DAY, HOUR, Seconds, grouped};
use crate::problem::{OpId, Problem, ResourceId};
use crate::schedule::Schedule;

/// A break this long ends a shift, and no shift lasts longer than the other.
const BETWEEN_SHIFTS: Seconds = 3 * HOUR;
const LONGEST_SHIFT: Seconds = 16 * HOUR;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Day {
    /// An undated plan is cut every 24 hours, and its dates mean nothing.
    pub date: Date,
    pub title: String,
    pub from: Seconds,
    pub to: Seconds,
    /// Those that run on this day, by start.
    pub ops: Vec<DayOp>,
}

/// An operation that runs on a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DayOp {
    pub op: OpId,
    /// From its first moment of running on that day to its last.
    pub from: Seconds,
    pub to: Seconds,
}

/// Which days to print.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Period {
    Today,
    /// The next day that has work.
    Tomorrow,
    /// From today to Sunday, or the next week that has work.
    ThisWeek,
    #[default]
    All,
    Between(Date, Date),
}

impl Period {
    /// Its part of a schedule's `days`.
    pub fn of(self, days: &[Day], today: Date) -> &[Day] {
        let from = |date: Date| &days[days.partition_point(|day| day.date < date)..];
        let until = |days: &[Day], date: Date| days.partition_point(|day| day.date <= date);
        let rest = from(today);
        match self {
            Self::Today => &rest[..until(rest, today)],
            Self::Tomorrow => rest[until(rest, today)..].get(..1).unwrap_or_default(),
            Self::ThisWeek => {
                let week = |day: &Day| (day.date.iso_week_date().year(), day.date.iso_week_date().week());
                rest.chunk_by(|a, b| week(a) == week(b)).next().unwrap_or_default()
            }
            Self::All => days,
            Self::Between(first, last) => &from(first)[..until(from(first), last)],
        }
    }
}

/// When the shift that a resource is working at `time` began; `None` off shift or round the clock.
fn shift_start(problem: &Problem, resource: ResourceId, time: Seconds) -> Option<Seconds> {
    let earliest = time - LONGEST_SHIFT - BETWEEN_SHIFTS;
    let spans: Vec<_> = problem.calendar_of(resource).within(earliest.max(0), time + 1).collect();
    let shift = spans.chunk_by(|(_, end), (next_start, _)| next_start - end < BETWEEN_SHIFTS).last()?;
    let &(start, _) = shift.first()?;
    let &(_, end) = shift.last()?;
    if end <= time {
        return None;
    }
    let endless = problem.calendar_of(resource).open_between(start, start + DAY) >= DAY - BETWEEN_SHIFTS;
    (time - start < LONGEST_SHIFT && !endless).then_some(start)
}

/// The working day at `time`: the worker's, or without one, that of whoever has been in longest.
fn date_at(problem: &Problem, worker: ResourceId, time: Seconds) -> Date {
    let anyone = || problem.workers().filter_map(|other| shift_start(problem, other, time)).min();
    problem.clock.local(shift_start(problem, worker, time).or_else(anyone).unwrap_or(time)).date()
}

pub(crate) fn days(problem: &Problem, schedule: &Schedule, gantt: &Gantt) -> Vec<Day> {
    let clock = &problem.clock;
    let mut days = BTreeMap::<Date, Day>::new();
    for &op in &schedule.sequence {
        // Time at a vendor is listed on the day that it begins, and does not stretch the shop's days round the clock.
        let (first, placed) = (gantt.pieces[op][0], &schedule.placements[op]);
        let sent_off = [Piece { end: first.start, ..first }];
        let pieces = if is_in_the_shop(problem, placed) { &gantt.pieces[op][..] } else { &sent_off };
        for piece in pieces {
            let stint = placed.crew.stints.iter().rfind(|stint| stint.start <= piece.start);
            let worker = stint.map_or(placed.pair.worker, |stint| stint.worker);
            let [first, last] =
                [piece.start, piece.start.max(piece.end - 1)].map(|time| date_at(problem, worker, time));
            for date in first.series(jiff::Span::new().days(1)).take_while(|&date| date <= last.max(first)) {
                let from = if date == first { piece.start } else { clock.midnight(date).clamp(piece.start, piece.end) };
                let to = if date >= last {
                    piece.end
                } else {
                    date.tomorrow().map_or(piece.end, |next| clock.midnight(next).max(from))
                };
                let day =
                    days.entry(date).or_insert_with(|| Day { date, title: String::new(), from, to, ops: Vec::new() });
                day.from = day.from.min(from);
                day.to = day.to.max(to);
                match day.ops.last_mut() {
                    Some(last) if last.op == op => last.to = to,
                    _ => day.ops.push(DayOp { op, from, to }),
                }
            }
        }
    }
    for day in days.values_mut() {
        day.title = if clock.is_dated() {
            day.date.strftime("%A %-d %B %Y").to_string()
        } else {
            let [from, to] = [day.from, day.to].map(|time| grouped(clock.since_start(time) as f64 / 60.0));
            format!("Minutes {from} to {to}")
        };
    }
    days.into_values().collect()
}
