//! Fields for text, dates and times.

use egui::text::{CCursor, CCursorRange};
use egui::{DragValue, Frame, Response, Stroke, TextEdit, Ui};

use super::theme::{RADIUS, palette};
use crate::plant::clock::{Clock, MINUTE, Seconds};
use crate::plant::dates::time_of_day;

/// Whether Enter has just ended the typing in `field`. The key is used up, so that it confirms no dialog as well.
pub(crate) fn take_enter(ui: &Ui, field: &Response) -> bool {
    field.lost_focus() && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter))
}

pub(crate) fn text_field(ui: &mut Ui, name: &str, text: &mut String, hint: &str, width: f32) -> Response {
    let frame = Frame::new()
        .fill(palette(ui).surface)
        .stroke(Stroke::new(1.0, palette(ui).hover))
        .corner_radius(RADIUS)
        .inner_margin(egui::Margin::symmetric(6, 3));
    let response = ui
        .add(TextEdit::singleline(text).id_salt(name).hint_text(hint.to_owned()).desired_width(width).frame(frame))
        .accessible_name(name);
    if response.has_focus() {
        ui.painter().rect_stroke(response.rect, RADIUS, Stroke::new(1.5, palette(ui).accent), egui::StrokeKind::Inside);
    }
    response
}

/// `format` is what the button shows before its icon.
pub(crate) fn date_picker<'a>(
    date: &'a mut jiff::civil::Date,
    id: &'a str,
    format: &str,
) -> egui_extras::DatePickerButton<'a> {
    let format = format!("{format}{}", egui_material_icons::icons::ICON_CALENDAR_MONTH.codepoint);
    egui_extras::DatePickerButton::new(date)
        .id_salt(id)
        .format(format)
        .show_icon(false)
        .calendar_week(false)
        .highlight_weekends(false)
}

fn date_field(ui: &mut Ui, name: &str, date: &mut jiff::civil::Date) -> bool {
    let before = *date;
    // The calendar remembers its day by this id, and must start afresh when the date is another.
    let id = format!("{name} {before}");
    ui.name_inputs(name, |ui| {
        // Left to itself, it opens behind a dialog that was shown after it last was.
        let calendar = egui::LayerId::new(egui::Order::Foreground, ui.make_persistent_id(Some(id.as_str())));
        if ui.layer_id().order == calendar.order {
            ui.ctx().set_sublayer(ui.layer_id(), calendar);
        }
        ui.add(date_picker(date, &id, "%a %-d %b %Y  ")).accessible_name(name)
    });
    before != *date
}

pub(crate) fn time_of_day_field(ui: &mut Ui, name: &str, time: &mut jiff::civil::Time) -> bool {
    let of = |time: jiff::civil::Time| i32::from(time.hour()) * 60 + i32::from(time.minute());
    let mut minutes = of(*time);
    let field = DragValue::new(&mut minutes).range(0..=1_439).speed(2).update_while_editing(false);
    let field = field.custom_formatter(|value, _| format!("{:02}:{:02}", value as i32 / 60, value as i32 % 60));
    ui.add(field.custom_parser(move |text| time_of_day(text).ok().map(|time| of(time).into()))).accessible_name(name);
    let changed = minutes != of(*time);
    if changed {
        *time = jiff::civil::time((minutes / 60) as i8, (minutes % 60) as i8, 0, 0);
    }
    changed
}

/// A date and a time of day, or minutes on an undated plan.
pub(crate) fn moment_field(ui: &mut Ui, name: &str, clock: &Clock, time: &mut Seconds) {
    ui.horizontal(|ui| {
        if clock.is_dated() {
            let mut date = clock.local(*time).date();
            let mut of_day = clock.local(*time).time();
            let date_changed = date_field(ui, &format!("{name} date"), &mut date);
            let time_changed = time_of_day_field(ui, &format!("{name} time"), &mut of_day);
            if date_changed || time_changed {
                *time = clock.at(date.to_datetime(of_day));
            }
        } else {
            let mut minutes = clock.since_start(*time) / MINUTE;
            if ui.add(DragValue::new(&mut minutes).range(0..=5_000_000).suffix(" min")).accessible_name(name).changed()
            {
                *time = clock.plan_start() + minutes * MINUTE;
            }
        }
    });
}

/// Puts the cursor in a field of a dialog that has just opened, with its text selected.
pub(crate) fn focus_and_select(ui: &Ui, field: &Response, text: &str, is_new: &mut bool) {
    if *is_new && !ui.is_sizing_pass() {
        *is_new = false;
        let mut state = TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        state.store(ui.ctx(), field.id);
        field.request_focus();
    }
}
