//! The shop's working week as a short form: days, from, to and a break.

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
            has_break: true,
            pause: Span { from: time(12, 0, 0, 0), to: time(12, 30, 0, 0) },
            is_round_the_clock: false,
            kept: None,
        }
    }

    pub fn showing(week: Week) -> Self {
        let Some(&(first, _)) = week.0.first() else { return Self { is_round_the_clock: true, ..Self::usual() } };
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

    pub fn opens_at(&self) -> Time {
        self.day.from
    }

    /// Empty for round the clock.
    pub fn week(&self) -> Week {
        if let Some(week) = &self.kept {
            return week.clone();
        } else if self.is_round_the_clock {
            return Week::default();
        }
        let mut week = self.day.on(&spell_days(self.days));
        if self.has_break && self.pause.from != self.pause.to {
            for (start, end) in self.pause.on("Mon-Sun").0 {
                week.paint(start, end, false);
            }
        }
        week
    }
}
