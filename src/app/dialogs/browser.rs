//! A file dialog of Tarpan's own, for desktops that have none.

use egui::{Key, Sense, Ui};
use egui_material_icons::icons::*;

use super::parts::{confirm, footer};
use crate::app::state::forms::browser::Browser;
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, with_icon};

pub(super) fn show(ui: &mut Ui, browser: &mut Browser, scene: &mut Scene) {
    ui.heading(browser.purpose.title());
    ui.horizontal(|ui| show_place(ui, browser, scene));
    widgets::card(ui).fill(palette(ui).window).inner_margin(4).show(ui, |ui| {
        ui.set_height(240.0);
        ui.take_available_width();
        widgets::list(ui, "entries", browser.entries.len(), |ui, index| show_entry(ui, browser, index, scene));
    });
    let wants_folder = browser.purpose.extensions().is_empty();
    let mut is_entered = false;
    ui.horizontal(|ui| {
        ui.label("Name");
        let hint =
            if wants_folder { "Blank for the folder shown, or a name or a path" } else { "A name, or a whole path" };
        let field = widgets::text_field(ui, "File name", &mut browser.name, hint, ui.available_width() - 14.0);
        is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        widgets::focus_and_select(ui, &field, &browser.name, &mut browser.is_new);
    });
    widgets::fault(ui, browser.fault.as_deref());
    let text = if browser.purpose.writes() { "Save here" } else { "Open it" };
    let is_confirmed = footer(ui, |ui| confirm(ui, text, wants_folder || !browser.name.trim().is_empty()));
    if is_confirmed || is_entered {
        scene.send(FormEvent::Confirmed);
    }
}

fn show_place(ui: &mut Ui, browser: &Browser, scene: &mut Scene) {
    if let Some(parent) = browser.folder.parent() {
        let up = widgets::icon_button(ui, ICON_ARROW_UPWARD, "Up one folder");
        scene.send_if(&up, FormEvent::Browse(parent.to_owned()));
    }
    if let Some(home) = std::env::home_dir() {
        scene.send_if(&widgets::icon_button(ui, ICON_HOME, "Home folder"), FormEvent::Browse(home));
    }
    widgets::truncated(ui, browser.folder.display().to_string());
}

fn show_entry(ui: &mut Ui, browser: &mut Browser, index: usize, scene: &mut Scene) {
    let entry = &browser.entries[index];
    let text = with_icon(if entry.is_folder { ICON_FOLDER } else { ICON_DESCRIPTION }, &entry.name);
    let row =
        widgets::list_row(ui, &[(&text, palette(ui).text)], &[1.0], 1, entry.name == browser.name, Sense::click())
            .accessible_name(&entry.name);
    if !row.clicked() {
        return;
    }
    if !entry.is_folder {
        browser.name = entry.name.clone();
        if row.double_clicked() {
            scene.send(FormEvent::Confirmed);
        }
    } else if !row.double_clicked() {
        // The first half of a double click has entered a folder already.
        scene.send(FormEvent::Browse(browser.folder.join(&entry.name)));
    }
}
