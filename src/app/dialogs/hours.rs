//! The shop's working week as a short form: days, one or two shifts, and a break.

use egui::{Button, Ui};

use crate::app::state::forms::hours::{HoursForm, Span};
use crate::app::widgets;
use crate::app::widgets::theme::palette;
use crate::plant::clock::duration;
use crate::plant::dates::{WEEKDAYS, spell_time};
use crate::plant::week::WEEK;

pub(super) fn show(ui: &mut Ui, form: &mut HoursForm) {
    if form.kept.is_some() {
        ui.label("As in the Shifts table");
        if ui.button("Replace them").clicked() {
            form.kept = None;
        }
        return;
    }
    ui.add_enabled_ui(!form.is_round_the_clock, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (name, is_worked) in WEEKDAYS.into_iter().zip(&mut form.days) {
            if ui.add(Button::new(name).selected(*is_worked)).clicked() {
                *is_worked = !*is_worked;
            }
        }
        ui.spacing_mut().item_spacing.x = 6.0;
        ui.add_space(12.0);
        span(ui, "Work", &mut form.day);
        ui.add_space(8.0);
        ui.checkbox(&mut form.has_break, "Break");
        ui.add_enabled_ui(form.has_break, |ui| span(ui, "Break", &mut form.pause));
    });
    ui.add_space(8.0);
    ui.checkbox(&mut form.is_round_the_clock, "Round the clock");
}

pub(super) fn show_second_shift(ui: &mut Ui, form: &mut HoursForm) {
    ui.add_enabled_ui(!form.is_round_the_clock && form.kept.is_none(), |ui| {
        if ui.checkbox(&mut form.has_second_shift, "Second shift").changed() {
            form.add_second_shift();
        }
        if form.has_second_shift {
            span(ui, "Second shift", &mut form.second);
        }
    });
    ui.add_space(8.0);
}

/// What the hours come to, or that there are none.
pub(super) fn show_total(ui: &mut Ui, form: &HoursForm) {
    match form.week().total() {
        0 | WEEK => ui.colored_label(palette(ui).warning, "Work will be planned day and night, at weekends too."),
        _ if form.kept.is_none() && form.day.to <= form.day.from => ui.colored_label(
            palette(ui).warning,
            format!(
                "Work goes on through the night until {}. For the afternoon, write 15:30 or 3:30pm.",
                spell_time(form.day.to)
            ),
        ),
        total => {
            let breaks = if form.has_break && form.shifts().is_some() { ", with a break in each shift" } else { "" };
            ui.weak(format!("{} a week{breaks}. The Shifts page takes any other pattern.", duration(total)))
        }
    };
}

fn span(ui: &mut Ui, name: &str, Span { from, to }: &mut Span) {
    widgets::time_of_day_field(ui, &format!("{name} from"), from);
    ui.label("to");
    widgets::time_of_day_field(ui, &format!("{name} until"), to);
}
