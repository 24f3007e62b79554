//! Small pieces that every page is built from.

pub(crate) mod gantt;
pub(crate) mod headline;
pub(crate) mod scatter;
pub(crate) mod theme;

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Button, Color32, ComboBox, DragValue, FontId, Frame, Galley, Layout, Painter, Rect, Response,
    RichText, Stroke, TextEdit, Ui, vec2,
};
use egui_material_icons::MaterialIcon;

use self::theme::{PADDING, RADIUS, palette};
use crate::plant::clock::{Clock, MINUTE, Seconds};
use crate::plant::dates::time_of_day;

pub(crate) fn with_icon(icon: MaterialIcon, text: &str) -> String {
    format!("{}  {text}", icon.codepoint)
}

pub(crate) fn button(ui: &mut Ui, icon: MaterialIcon, text: &str) -> Response {
    ui.button(with_icon(icon, text)).accessible_name(text)
}

pub(crate) fn icon_button(ui: &mut Ui, icon: MaterialIcon, name: &str) -> Response {
    ui.add(Button::new(icon.codepoint).frame_when_inactive(false)).accessible_name(name).on_hover_text(name)
}

/// The one thing to do next.
pub(crate) fn primary(ui: &mut Ui, icon: Option<MaterialIcon>, text: &str) -> Response {
    let label = RichText::new(icon.map_or(text.to_owned(), |icon| with_icon(icon, text)))
        .font(theme::bold(13.5))
        .color(palette(ui).on_accent);
    let response = ui.add(Button::new(label).fill(palette(ui).accent).min_size(vec2(76.0, 0.0))).accessible_name(text);
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(2.0),
            RADIUS,
            Stroke::new(1.5, palette(ui).accent),
            egui::StrokeKind::Outside,
        );
    }
    response
}

pub(crate) fn strong(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).font(theme::bold(13.5)))
}

pub(crate) fn note(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).color(palette(ui).muted)).wrap())
}

pub(crate) fn card(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).surface).corner_radius(RADIUS + 2).inner_margin(PADDING)
}

/// A card that takes all the room there is.
pub(crate) fn full_card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let inner = card(ui).show(ui, |ui| {
        ui.take_available_space();
        contents(ui)
    });
    inner.inner
}

/// A panel inside a page, with a gap on the side of the rest.
pub(crate) fn side(panel: egui::Panel, size: f32, gap: egui::Margin) -> egui::Panel {
    panel.exact_size(size).resizable(false).show_separator_line(false).frame(Frame::new().inner_margin(gap))
}

/// A coloured strip with a sentence; `actions` go at its right end.
pub(crate) fn banner(ui: &mut Ui, icon: MaterialIcon, colour: Color32, text: &str, actions: impl FnOnce(&mut Ui)) {
    Frame::new()
        .fill(palette(ui).wash(colour))
        .corner_radius(RADIUS)
        .inner_margin(egui::Margin::symmetric(PADDING, 4))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.colored_label(colour, icon.codepoint);
                right_then_rest(ui, actions, |ui| _ = ui.add(egui::Label::new(text).truncate()));
            });
        });
}

/// Lays out `right` from the right edge, and `rest` in what that leaves.
pub(crate) fn right_then_rest(ui: &mut Ui, right: impl FnOnce(&mut Ui), rest: impl FnOnce(&mut Ui)) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        right(ui);
        ui.with_layout(Layout::left_to_right(Align::Center), rest);
    });
}

/// Says what is missing and what to do about it.
pub(crate) fn empty_state(ui: &mut Ui, icon: MaterialIcon, title: &str, text: &str, action: impl FnOnce(&mut Ui)) {
    ui.vertical_centered(|ui| {
        ui.add_space((ui.available_height() / 2.0 - 170.0).max(0.0));
        ui.label(RichText::new(icon.codepoint).size(36.0).color(palette(ui).muted));
        ui.heading(title);
        ui.allocate_ui(vec2(ui.available_width().min(460.0), 0.0), |ui| note(ui, text));
        ui.add_space(theme::GAP);
        action(ui);
    });
}

/// Buttons side by side, of which one is chosen. Returns whether that changed.
pub(crate) fn choice<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> bool {
    let (before, backwards) = (*value, ui.layout().prefer_right_to_left());
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for index in 0..options.len() {
            let (option, text) = options[if backwards { options.len() - 1 - index } else { index }];
            if ui.add(Button::new(text).selected(*value == option)).clicked() {
                *value = option;
            }
        }
    });
    before != *value
}

/// A drop-down list that stays quick with thousands of entries.
pub(crate) fn drop_down<S: AsRef<str>>(ui: &mut Ui, name: &str, selected: &mut usize, options: &[S]) -> bool {
    drop_down_of_width(ui, name, selected, options, 170.0)
}

pub(crate) fn drop_down_of_width<S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    selected: &mut usize,
    options: &[S],
    width: f32,
) -> bool {
    let before = *selected;
    *selected = (*selected).min(options.len().saturating_sub(1));
    let text = options.get(*selected).map_or("", AsRef::as_ref);
    let response = ComboBox::from_id_salt(name).selected_text(text).width(width).truncate().show_ui(ui, |ui| {
        *selected = long_list(ui, options, Some(*selected)).unwrap_or(*selected);
    });
    response.response.accessible_name(name);
    before != *selected
}

/// The entry of a menu that was clicked.
pub(crate) fn long_list<S: AsRef<str>>(ui: &mut Ui, options: &[S], selected: Option<usize>) -> Option<usize> {
    let rows =
        egui::ScrollArea::vertical().max_height(300.0).show_rows(ui, theme::ROW, options.len(), |ui, visible| {
            visible
                .filter(|&index| ui.selectable_label(selected == Some(index), options[index].as_ref()).clicked())
                .last()
        });
    rows.inner
}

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

pub(crate) fn date_field(ui: &mut Ui, name: &str, date: &mut jiff::civil::Date) -> bool {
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
            let (mut date, mut of_day) = (clock.local(*time).date(), clock.local(*time).time());
            if date_field(ui, &format!("{name} date"), &mut date)
                | time_of_day_field(ui, &format!("{name} time"), &mut of_day)
            {
                *time = clock.at(date.to_datetime(of_day));
            }
        } else {
            let mut minutes = *time / MINUTE;
            if ui.add(DragValue::new(&mut minutes).range(0..=5_000_000).suffix(" min")).accessible_name(name).changed()
            {
                *time = minutes * MINUTE;
            }
        }
    });
}

/// Labels on the left, fields on the right.
pub(crate) fn form(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).spacing([16.0, 8.0]).show(ui, rows);
}

pub(crate) fn field<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.label(label);
    let result = ui.horizontal(contents).inner;
    ui.end_row();
    result
}

/// One line, cut short with an ellipsis.
pub(crate) fn fitted(painter: &Painter, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text.chars().take(200).collect(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(width.max(1.0).floor());
    painter.layout_job(job)
}

/// Paints one line inside `rect`, and says whether it had to be cut.
pub(crate) fn text_in(painter: &Painter, rect: Rect, align: Align2, text: &str, font: FontId, colour: Color32) -> bool {
    let galley = fitted(painter, text, font, colour, rect.width());
    let cut = galley.elided;
    painter.galley(align.align_size_within_rect(galley.size(), rect).min, galley, colour);
    cut
}

/// A row of a list: cells that share the width, the first `names` aligned left and the others right.
pub(crate) fn list_row(
    ui: &mut Ui,
    cells: &[(&str, Color32)],
    shares: &[f32],
    names: usize,
    selected: bool,
    sense: egui::Sense,
) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), theme::ROW), sense);
    let label = || cells.iter().map(|cell| cell.0).collect::<Vec<_>>().join(", ");
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            if sense.senses_click() { egui::Role::Button } else { egui::Role::Row },
            true,
            label(),
        )
    });
    if selected || (sense.senses_click() && (response.hovered() || response.has_focus())) {
        ui.painter().rect_filled(rect, RADIUS, if selected { palette(ui).accent_wash } else { palette(ui).control });
    }
    let (mut left, total, mut cut) = (rect.left(), shares.iter().take(cells.len()).sum::<f32>(), false);
    for (index, (&(text, colour), share)) in cells.iter().zip(shares).enumerate() {
        let cell = Rect::from_x_y_ranges(left..=left + rect.width() * share / total, rect.y_range());
        cut |= text_in(
            ui.painter(),
            cell.shrink2(vec2(6.0, 0.0)),
            if index < names { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER },
            text,
            theme::body(),
            colour,
        );
        left = cell.right();
    }
    if cut { response.on_hover_text(label()) } else { response }
}

pub(crate) fn list_header(ui: &mut Ui, headings: &[&str], shares: &[f32], names: usize) {
    let cells: Vec<_> = headings.iter().map(|&text| (text, palette(ui).muted)).collect();
    let rect = list_row(ui, &cells, shares, names, false, egui::Sense::hover()).rect;
    ui.painter().hline(rect.x_range(), rect.bottom(), Stroke::new(1.0, palette(ui).line));
}

/// Rows of equal height that are only built while in view.
pub(crate) fn list(ui: &mut Ui, id: &str, count: usize, mut row: impl FnMut(&mut Ui, usize)) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().id_salt(id).auto_shrink([false, true]).show_rows(
            ui,
            theme::ROW,
            count,
            |ui, visible| visible.for_each(|index| row(ui, index)),
        );
    });
}
