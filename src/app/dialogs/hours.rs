//! The shop's working week as a short form: days, from, to and a break.

use egui::{Button, Ui};
use jiff::civil::{Time, time};

use crate::app::widgets;
use crate::app::widgets::theme::palette;
use crate::plant::clock::{DAY, Seconds};
use crate::plant::dates::{Days, WEEKDAYS, spell_days, spell_time, time_at};
use crate::plant::week::Week;

#[derive(Clone, Debug)]
pub(super) struct HoursForm {
    days: Days,
    day: [Time; 2],
    has_break: bool,
    pause: [Time; 2],
    is_round_the_clock: bool,
    /// Hours that the form cannot show stay as they are, until the planner chooses to replace them.
    kept: Option<Week>,
}

impl HoursForm {
    /// Monday to Friday, 08:00 to 16:30 with half an hour for lunch.
    pub fn usual() -> Self {
        Self {
            days: [true, true, true, true, true, false, false],
            day: [time(8, 0, 0, 0), time(16, 30, 0, 0)],
            has_break: true,
            pause: [time(12, 0, 0, 0), time(12, 30, 0, 0)],
            is_round_the_clock: false,
            kept: None,
        }
    }

    pub fn showing(week: Week) -> Self {
        let Some(&(first, _)) = week.0.first() else { return Self { is_round_the_clock: true, ..Self::usual() } };
        let spans: Vec<_> = week.0.iter().filter(|(from, _)| from / DAY == first / DAY).collect();
        let mut form = Self {
            day: [time_at(first), time_at(spans[spans.len() - 1].1)],
            has_break: spans.len() > 1,
            ..Self::usual()
        };
        if let [morning, afternoon] = spans[..] {
            form.pause = [time_at(morning.1), time_at(afternoon.0)];
        }
        form.days = std::array::from_fn(|day| week.0.iter().any(|(from, _)| from / DAY == day as Seconds));
        if form.week() == week { form } else { Self { kept: Some(week), ..Self::usual() } }
    }

    pub fn opens_at(&self) -> Time {
        self.day[0]
    }

    /// Empty for round the clock.
    pub fn week(&self) -> Week {
        if let Some(week) = &self.kept {
            return week.clone();
        } else if self.is_round_the_clock {
            return Week::default();
        }
        let days = spell_days(self.days);
        let [from, to] = self.day.map(spell_time);
        let mut week = Week::from_shifts([[days.as_str(), &from, &to]]);
        if self.has_break && self.pause[0] != self.pause[1] {
            let [from, to] = self.pause.map(spell_time);
            for (start, end) in Week::from_shifts([["Mon-Sun", &from, &to]]).0 {
                week.paint(start, end, false);
            }
        }
        week
    }

    pub fn show(&mut self, ui: &mut Ui) {
        if self.kept.is_some() {
            ui.label("As in the Shifts table");
            self.kept.take_if(|_| ui.button("Replace them").clicked());
            return;
        }
        ui.add_enabled_ui(!self.is_round_the_clock, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (name, is_worked) in WEEKDAYS.into_iter().zip(&mut self.days) {
                *is_worked ^= ui.add(Button::new(name).selected(*is_worked)).clicked();
            }
            ui.spacing_mut().item_spacing.x = 6.0;
            ui.add_space(12.0);
            span(ui, "Work", &mut self.day);
            ui.add_space(8.0);
            ui.checkbox(&mut self.has_break, "Break");
            ui.add_enabled_ui(self.has_break, |ui| span(ui, "Break", &mut self.pause));
        });
        ui.add_space(8.0);
        ui.checkbox(&mut self.is_round_the_clock, "Round the clock");
    }

    /// What the hours come to, or that there are none.
    pub fn show_total(&self, ui: &mut Ui) {
        match self.week().total() {
            0 => ui.colored_label(palette(ui).warning, "Work will be planned day and night, at weekends too."),
            _ if self.kept.is_none() && self.day[1] <= self.day[0] => ui.colored_label(
                palette(ui).warning,
                format!(
                    "Work goes on through the night until {}. For the afternoon, write 15:30 or 3:30pm.",
                    spell_time(self.day[1])
                ),
            ),
            total => ui.weak(format!(
                "{} a week. Other shifts and holidays can be entered later.",
                crate::plant::clock::duration(total)
            )),
        };
    }
}

fn span(ui: &mut Ui, name: &str, [from, to]: &mut [Time; 2]) {
    widgets::time_of_day_field(ui, &format!("{name} from"), from);
    ui.label("to");
    widgets::time_of_day_field(ui, &format!("{name} until"), to);
}
