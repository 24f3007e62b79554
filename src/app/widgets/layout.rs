//! Cards, panels, banners and forms: what other widgets are laid out in.

use egui::{Align, Color32, Frame, Layout, RichText, Ui, vec2};
use egui_material_icons::MaterialIcon;

use super::text::{note, truncated};
use super::theme::{self, PADDING, RADIUS, palette};

pub(crate) fn card(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).surface).corner_radius(RADIUS + 2).inner_margin(PADDING)
}

/// A card that takes all the room there is.
pub(crate) fn full_card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    filling(card(ui), ui, contents)
}

/// The same with less padding, for a page that has much to show.
pub(crate) fn snug_card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    filling(card(ui).inner_margin(egui::Margin::symmetric(8, 6)), ui, contents)
}

fn filling<R>(frame: Frame, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let inner = frame.show(ui, |ui| {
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
                right_then_rest(ui, actions, |ui| {
                    truncated(ui, text);
                });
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
