//! What several dialogs are built from.

use egui::{Align, Color32, Key, Layout, Modifiers, Ui, UiBuilder};

use crate::app::widgets::{self, theme};
use crate::plant::dates::DateOrder;
use crate::plant::priority::Urgent;
use crate::plant::values::{Conventions, DecimalMark, Doubt};

/// The row of buttons at the foot of a dialog, laid out from the right.
pub(super) fn footer<R>(ui: &mut Ui, buttons: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(theme::GAP);
    // With an id of its own, a button keeps the focus when an error line comes or goes above it.
    let row = UiBuilder::new().scope_id(ui.layer_id().id.with("footer")).layout(Layout::right_to_left(Align::Center));
    ui.horizontal(|ui| ui.scope_builder(row, buttons).inner).inner
}

/// Whether no control or open list wants the Enter key for itself.
fn enter_is_free(ui: &Ui) -> bool {
    ui.memory(|memory| memory.focused().is_none()) && !ui.any_popup_open()
}

/// The main button, which Enter presses too unless another control wants that key, and Cancel.
pub(super) fn confirm(ui: &mut Ui, text: &str, enabled: bool) -> bool {
    confirm_or(ui, text, enabled, "Cancel")
}

/// The same with another word for Cancel.
pub(super) fn confirm_or(ui: &mut Ui, text: &str, enabled: bool, way_out: &str) -> bool {
    let is_free = enter_is_free(ui);
    let clicked = ui.add_enabled_ui(enabled, |ui| widgets::primary(ui, None, text)).inner.clicked();
    cancel(ui, way_out);
    clicked || (enabled && is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter)))
}

pub(super) fn cancel(ui: &mut Ui, text: &str) {
    if ui.button(text).clicked() {
        ui.close();
    }
}

pub(super) fn close(ui: &mut Ui) {
    close_with(ui, "Close");
}

/// A main button that only closes the dialog.
pub(super) fn close_with(ui: &mut Ui, text: &str) {
    let is_free = enter_is_free(ui);
    if widgets::primary(ui, None, text).clicked() || (is_free && ui.input(|input| input.key_pressed(Key::Enter))) {
        ui.close();
    }
}

/// The two answers to a question that a file leaves open. Returns whether one was given.
pub(super) fn settle(ui: &mut Ui, doubt: Doubt, conventions: &mut Conventions) -> bool {
    match doubt {
        Doubt::DateOrder => widgets::choice(
            ui,
            &mut conventions.dates,
            &[(Some(DateOrder::DayFirst), "Day first"), (Some(DateOrder::MonthFirst), "Month first")],
        ),
        Doubt::DecimalMark => widgets::choice(
            ui,
            &mut conventions.decimal,
            &[(Some(DecimalMark::Comma), "Decimal comma"), (Some(DecimalMark::Point), "Decimal point")],
        ),
        Doubt::UrgentEnd => widgets::choice(
            ui,
            &mut conventions.urgent,
            &[(Some(Urgent::Lowest), "The lowest"), (Some(Urgent::Highest), "The highest")],
        ),
    }
}

pub(super) fn show_remarks(ui: &mut Ui, remarks: &[(Color32, String)]) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for (colour, text) in remarks {
            ui.colored_label(*colour, text);
        }
    });
}
