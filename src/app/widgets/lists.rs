//! Lists that stay quick with thousands of entries.

use egui::{Align2, Color32, ComboBox, Rect, Response, Stroke, Ui, vec2};

use super::text::{name_in, text_in};
use super::theme::{self, RADIUS, palette};

/// The height of a row in a table beside the charts, where room is short.
pub(crate) const TIGHT_ROW: f32 = 21.0;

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
    let below = ui.layer_id();
    let response = ComboBox::from_id_salt(name).selected_text(text).width(width).truncate().show_ui(ui, |ui| {
        keep_in_front(ui, below);
        *selected = long_list(ui, options, Some(*selected)).unwrap_or(*selected);
    });
    response.response.accessible_name(name);
    before != *selected
}

/// For the contents of a pop-up. A click so quick that it also raises the dialog `below` would hide it.
pub(crate) fn keep_in_front(popup: &Ui, below: egui::LayerId) {
    if popup.layer_id().order == below.order {
        popup.ctx().set_sublayer(below, popup.layer_id());
    }
}

/// The entry of a menu that was clicked.
pub(crate) fn long_list<S: AsRef<str>>(ui: &mut Ui, options: &[S], selected: Option<usize>) -> Option<usize> {
    let mut clicked = None;
    egui::ScrollArea::vertical().max_height(300.0).show_rows(ui, theme::ROW, options.len(), |ui, visible| {
        for index in visible {
            if ui.selectable_label(selected == Some(index), options[index].as_ref()).clicked() {
                clicked = Some(index);
            }
        }
    });
    clicked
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
    row(ui, cells, shares, selected, sense, |index, rect, painter, text, colour| {
        let align = if index < names { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER };
        text_in(painter, rect, align, text, theme::body(), colour)
    })
}

/// The same in smaller type, for a row that begins with an order's name, whose end must stay in view.
pub(crate) fn named_row(ui: &mut Ui, cells: &[(&str, Color32)], shares: &[f32], names: usize) -> Response {
    row(ui, cells, shares, false, egui::Sense::hover(), |index, rect, painter, text, colour| match index {
        0 => name_in(painter, rect, text, theme::compact(), colour),
        _ if index < names => text_in(painter, rect, Align2::LEFT_CENTER, text, theme::compact(), colour),
        _ => text_in(painter, rect, Align2::RIGHT_CENTER, text, theme::compact(), colour),
    })
}

/// The room of a row, shaded if it is selected or about to be. `label` is what a screen reader says of it.
pub(crate) fn blank_row(
    ui: &mut Ui,
    height: f32,
    selected: bool,
    sense: egui::Sense,
    label: impl Fn() -> String,
) -> (Rect, Response) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), sense);
    let role = if sense.senses_click() { egui::Role::Button } else { egui::Role::Row };
    response.widget_info(|| egui::WidgetInfo::labeled(role, true, label()));
    if selected || (sense.senses_click() && (response.hovered() || response.has_focus())) {
        ui.painter().rect_filled(rect, RADIUS, if selected { palette(ui).accent_wash } else { palette(ui).control });
    }
    (rect, response)
}

/// `write` paints a cell, and says whether its text had to be cut.
fn row(
    ui: &mut Ui,
    cells: &[(&str, Color32)],
    shares: &[f32],
    selected: bool,
    sense: egui::Sense,
    write: impl Fn(usize, Rect, &egui::Painter, &str, Color32) -> bool,
) -> Response {
    let label = || cells.iter().map(|&(text, _)| text).collect::<Vec<_>>().join(", ");
    let (rect, response) = blank_row(ui, theme::ROW, selected, sense, label);
    let mut left = rect.left();
    let total = shares.iter().take(cells.len()).sum::<f32>();
    let mut cut = false;
    for (index, (&(text, colour), share)) in cells.iter().zip(shares).enumerate() {
        let cell = Rect::from_x_y_ranges(left..=left + rect.width() * share / total, rect.y_range());
        cut |= write(index, cell.shrink2(vec2(6.0, 0.0)), ui.painter(), text, colour);
        left = cell.right();
    }
    if !cut {
        return response;
    }
    let words = cells.iter().map(|&(text, _)| text).filter(|text| text.chars().any(char::is_alphanumeric));
    response.on_hover_text(words.collect::<Vec<_>>().join(" · "))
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
            |ui, visible| {
                for index in visible {
                    row(ui, index);
                }
            },
        );
    });
}

/// The column that a table is sorted by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sorting<T> {
    pub by: T,
    pub is_reversed: bool,
}

impl<T: Copy + PartialEq> Sorting<T> {
    /// The heading of a column in `cell`. A click sorts by it, and a second one reverses that.
    pub fn heading(&mut self, ui: &Ui, cell: Rect, align: Align2, column: T, name: &str) {
        let response = ui.interact(cell, ui.scope_id().with(("sort", name)), egui::Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Sort by {name}")));
        if response.clicked() {
            *self = Self { by: column, is_reversed: self.by == column && !self.is_reversed };
            ui.request_repaint();
        }
        let colours = palette(ui);
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(cell, RADIUS, colours.control);
        }
        let (arrow, ink) = match (self.by == column, self.is_reversed) {
            (false, _) => ("", colours.muted),
            (true, false) => ("↑", colours.text),
            (true, true) => ("↓", colours.text),
        };
        if text_in(ui.painter(), cell.shrink2(vec2(3.0, 0.0)), align, &format!("{arrow}{name}"), theme::bold(11.5), ink)
        {
            response.on_hover_text(name);
        }
        ui.painter().hline(cell.x_range(), cell.bottom(), Stroke::new(1.0, colours.line));
    }
}
