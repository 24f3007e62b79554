//! The time axis: where a moment lies when closed hours are folded away, and where the ticks go.

use jiff::civil::Date;

use crate::plant::clock::{Clock, DAY, HOUR, MINUTE, Seconds, grouped};
use crate::plant::dates;
use crate::problem::calendar::{Calendar, HORIZON, Span, gaps, merge};

/// Breaks shorter than this stay in view, so that lunch does not look like working time.
const SHORTEST_FOLD: Seconds = 2 * HOUR;

/// Positions are seconds of time that is shown.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    shown: Calendar,
    pub folds: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    pub position: f64,
    pub label: String,
}

/// The hour that comes a second time, or the moment at which one is skipped.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ClockChange {
    pub from: f64,
    pub to: f64,
    pub label: &'static str,
}

impl Axis {
    pub fn whole() -> Self {
        Self { shown: Calendar::new(&[(0, HORIZON)]), folds: Vec::new() }
    }

    /// Folds away the long gaps between the `active` spans, up to `end`.
    pub fn folded(active: Vec<Span>, end: Seconds) -> Self {
        let mut folds = gaps(merge(active), 0, end);
        folds.retain(|(from, to)| to - from >= SHORTEST_FOLD);
        Self { shown: Calendar::new(&gaps(folds.iter().copied(), 0, HORIZON)), folds }
    }

    pub fn position(&self, time: Seconds) -> f64 {
        (self.shown.open_until(time.max(0)) + time.min(0)) as f64
    }

    /// At a fold, the moment that work resumes.
    pub fn time(&self, position: f64) -> Seconds {
        let position = (position as Seconds).min(HORIZON);
        if position < 0 { position } else { (self.shown.after_work(0, position + 1) - 1).min(HORIZON) }
    }

    /// Clock times, or minutes on an undated plan, at least `spacing` apart.
    pub fn ticks(&self, clock: &Clock, from: f64, to: f64, spacing: f64) -> Vec<Tick> {
        let first = self.time(from).max(0);
        let last = self.time(to);
        if !clock.is_dated() {
            let step = round_step(spacing / 60.0).max(0.1);
            let [first, last] = [first, last].map(|time| clock.since_start(time) as f64 / 60.0);
            let counts = (first / step).ceil() as i64..=(last / step) as i64;
            return counts
                .map(|count| count as f64 * step)
                .map(|at| Tick { position: at * 60.0 + clock.plan_start() as f64, label: grouped(at) })
                .collect();
        }
        let steps = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720].map(|minutes| minutes * MINUTE);
        let Some(step) = steps.into_iter().find(|&step| step as f64 >= spacing) else { return Vec::new() };
        let mut ticks: Vec<Tick> = Vec::new();
        // Every offset in use is a multiple of a quarter of an hour, so this grid meets each round local time.
        let grid = if step % (15 * MINUTE) == 0 { 15 * MINUTE } else { MINUTE };
        let since_midnight = |time| dates::since_midnight(clock.local(time).time());
        for (start, end) in self.shown.within(first, last + 1) {
            let times = (start + (-since_midnight(start)).rem_euclid(grid)..end).step_by(grid as usize);
            for time in times.filter(|&time| since_midnight(time) % step == 0) {
                let position = self.position(time);
                if ticks.last().is_none_or(|previous| position - previous.position >= 0.8 * spacing) {
                    ticks.push(Tick { position, label: clock.show_time(time) });
                }
            }
        }
        ticks
    }

    /// The days in view, each at its beginning or at the left edge, under the longest name that it has room for.
    /// `letter` is the width of one. Where even whole days are too narrow, only some weeks are marked.
    pub fn days(&self, clock: &Clock, from: f64, to: f64, letter: f64) -> Vec<Tick> {
        let first = self.time(from.max(0.0));
        let count = if clock.is_dated() { (self.time(to) - first) / DAY + 2 } else { 0 };
        let mut days = Vec::new();
        for date in clock.local(first).date().series(jiff::Span::new().days(1)).take(count.max(0) as usize) {
            let start = self.position(clock.midnight(date).max(first));
            let end = date.tomorrow().map_or(start, |next| self.position(clock.midnight(next))).min(to);
            if start < end {
                days.push(DayInView { date, start, letters: ((end - start) / letter) as usize });
            }
        }
        let roomy = days.iter().filter(|day| day.letters >= 4).count();
        if 3 * roomy >= days.len() {
            return days.iter().map(|day| Tick { position: day.start, label: day.name() }).collect();
        }
        let mut ticks: Vec<Tick> = Vec::new();
        for week in days.chunk_by(|a, b| a.date.iso_week_date().week() == b.date.iso_week_date().week()) {
            let DayInView { date, start, .. } = week[0];
            let has_room = |until: f64, since: f64| until - since >= 11.0 * letter;
            if has_room(to, start) && ticks.last().is_none_or(|previous| has_room(start, previous.position)) {
                ticks.push(Tick { position: start, label: date.strftime("%a %-d %b").to_string() });
            }
        }
        ticks
    }

    /// The changes of the clocks that are in view and not folded away.
    pub fn clock_changes(&self, clock: &Clock, from: f64, to: f64) -> Vec<ClockChange> {
        let mut changes = Vec::new();
        for (time, by) in clock.changes(self.time(from) - DAY, self.time(to)) {
            let repeated = (-by).max(0);
            let change = ClockChange {
                from: self.position(time),
                to: self.position(time + repeated),
                label: if by < 0 { "Clocks go back" } else { "Clocks go forward" },
            };
            if change.to >= from && self.shown.open_between(time, time + repeated.max(1)) > 0 {
                changes.push(change);
            }
        }
        changes
    }
}

struct DayInView {
    date: Date,
    start: f64,
    /// How many fit into it.
    letters: usize,
}

impl DayInView {
    fn name(&self) -> String {
        let (weekday, day) = (self.date.strftime("%a").to_string(), self.date.day());
        let names = [
            self.date.strftime("%a %-d %b").to_string(),
            format!("{weekday} {day}"),
            format!("{} {day}", &weekday[..2]),
            format!("{} {day}", &weekday[..1]),
            weekday[..2].to_owned(),
            weekday[..1].to_owned(),
        ];
        names.into_iter().find(|name| name.len() <= self.letters).unwrap_or_default()
    }
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
pub(crate) fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.max(1e-9).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}
