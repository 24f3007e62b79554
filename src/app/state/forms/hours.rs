//! The shop's working week as a short form: days, one or two shifts, and a break.

use jiff::civil::{Time, time};

use crate::plant::clock::{DAY, Seconds};
use crate::plant::dates::{Days, spell_days, spell_time, time_at};
use crate::plant::week::Week;

/// Part of a day.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub from: Time,
    pub to: Time,
}

impl Span {
    fn on(self, days: &str) -> Week {
        Week::from_shifts([[days, &spell_time(self.from), &spell_time(self.to)]])
    }
}

#[derive(Clone, Debug)]
pub(crate) struct HoursForm {
    pub days: Days,
    pub day: Span,
    pub has_second_shift: bool,
    pub second: Span,
    /// The second shift has its break as long after its start as the first has.
    pub has_break: bool,
    pub pause: Span,
    pub is_round_the_clock: bool,
    /// Hours that the form cannot show stay as they are, until the planner chooses to replace them.
    pub kept: Option<Week>,
}

impl HoursForm {
    /// Monday to Friday, 08:00 to 16:30 with half an hour for lunch.
    pub fn usual() -> Self {
        Self {
            days: [true, true, true, true, true, false, false],
            day: Span { from: time(8, 0, 0, 0), to: time(16, 30, 0, 0) },
            has_second_shift: false,
            second: Span { from: time(14, 0, 0, 0), to: time(22, 0, 0, 0) },
            has_break: true,
            pause: Span { from: time(12, 0, 0, 0), to: time(12, 30, 0, 0) },
            is_round_the_clock: false,
            kept: None,
        }
    }

    pub fn showing(week: Week) -> Self {
        let Some(&(first, _)) = week.0.first().filter(|_| week != Week::round_the_clock()) else {
            return Self { is_round_the_clock: true, ..Self::usual() };
        };
        let spans: Vec<_> = week.0.iter().filter(|(from, _)| from / DAY == first / DAY).collect();
        let mut form = Self {
            day: Span { from: time_at(first), to: time_at(spans[spans.len() - 1].1) },
            has_break: spans.len() > 1,
            ..Self::usual()
        };
        if let [morning, afternoon] = spans[..] {
            form.pause = Span { from: time_at(morning.1), to: time_at(afternoon.0) };
        }
        form.days = std::array::from_fn(|day| week.0.iter().any(|(from, _)| from / DAY == day as Seconds));
        if form.week() == week { form } else { Self { kept: Some(week), ..Self::usual() } }
    }

    /// `None` unless the form can show the two, and `all` is just what they come to.
    pub fn showing_shifts(first: Week, second: Week, all: &Week) -> Option<Self> {
        let form =
            Self { has_second_shift: true, second: Self::showing(second.clone()).day, ..Self::showing(first.clone()) };
        (form.shifts() == Some([first, second]) && form.week() == *all).then_some(form)
    }

    pub fn opens_at(&self) -> Time {
        self.day.from
    }

    /// Begins the second shift where the first ends, and makes it as long.
    pub fn add_second_shift(&mut self) {
        self.second =
            Span { from: self.day.to, to: self.day.to.wrapping_add(self.day.to.duration_since(self.day.from)) };
    }

    fn shift(&self, span: Span) -> Week {
        let mut week = span.on(&spell_days(self.days));
        if self.has_break && self.pause.from != self.pause.to {
            let [from, to] =
                [self.pause.from, self.pause.to].map(|time| time.wrapping_add(span.from.duration_since(self.day.from)));
            for (start, end) in (Span { from, to }).on("Mon-Sun").0 {
                week.paint(start, end, false);
            }
        }
        week
    }

    /// The hours of the first and of the second shift, if there are two.
    pub fn shifts(&self) -> Option<[Week; 2]> {
        let has_two = self.has_second_shift && self.kept.is_none() && !self.is_round_the_clock;
        has_two.then(|| [self.day, self.second].map(|span| self.shift(span)))
    }

    /// When anybody works.
    pub fn week(&self) -> Week {
        if let Some(week) = &self.kept {
            return week.clone();
        } else if self.is_round_the_clock {
            return Week::round_the_clock();
        }
        let mut week = self.shift(self.day);
        for (start, end) in self.shifts().map(|[_, second]| second.0).unwrap_or_default() {
            week.paint(start, end, true);
        }
        week
    }
}
