//! The first screen: samples, new, open and recent files.

use egui::{RichText, Sense, Ui, UiBuilder, vec2};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::files::Leave;
use crate::app::state::message::Message;
use crate::app::state::samples::SAMPLES;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, strong};
use crate::files::{self, Hints};

const SAMPLES_IN_A_ROW: usize = 4;

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene) {
    let recent = &scene.session.preferences.recent;
    let room = ui.available_rect_before_wrap();
    let column = egui::Rect::from_center_size(room.center(), vec2(room.width().min(1_040.0), room.height().min(560.0)));
    ui.scope_builder(UiBuilder::new().max_rect(column), |ui| {
        egui::ScrollArea::vertical().show(ui, |ui| {
            ui.label(RichText::new("Tarpan").font(theme::bold(34.0)));
            ui.label(
                RichText::new("Plans who does what, on which machine, and when.").size(16.0).color(palette(ui).muted),
            );
            ui.add_space(22.0);
            own_shop(ui, scene);
            ui.add_space(22.0);
            ui.heading("Try a sample");
            for first in (0..SAMPLES.len()).step_by(SAMPLES_IN_A_ROW) {
                ui.columns(SAMPLES_IN_A_ROW, |columns| {
                    for (index, ui) in (first..SAMPLES.len()).zip(columns) {
                        sample(ui, index, scene);
                    }
                });
            }
            if !recent.is_empty() {
                ui.add_space(22.0);
                ui.heading("Recent");
            }
            for path in recent.iter().take(5) {
                ui.horizontal(|ui| {
                    let link = ui.link(files::name(path));
                    widgets::truncated(ui, RichText::new(path.parent().unwrap_or(path).display().to_string()).weak());
                    scene.send_if(&link, Message::Leave(Leave::Open(path.clone(), Hints::default())));
                });
            }
        });
    });
}

fn own_shop(ui: &mut Ui, scene: &mut Scene) {
    ui.heading("Plan your own shop");
    let how = if scene.session.lacks_dropping {
        "Start from your list of open jobs"
    } else {
        "Drop your list of open jobs on this window"
    };
    note(ui, format!("{how}: an export from your ERP system, or a spreadsheet. Saved plants open the same way."));
    ui.horizontal(|ui| {
        scene.send_if(&widgets::primary(ui, Some(ICON_LIST_ALT), Command::OpenList.label()), Command::OpenList);
        let others =
            [(ICON_DESCRIPTION, Command::Open), (ICON_FOLDER_OPEN, Command::OpenFolder), (ICON_NOTE_ADD, Command::New)];
        for (icon, command) in others {
            scene.send_if(&widgets::button(ui, icon, command.label()), command);
        }
    });
}

fn sample(ui: &mut Ui, index: usize, scene: &mut Scene) {
    let card = ui.scope_builder(
        UiBuilder::new().sense(Sense::click()).layout(egui::Layout::top_down(egui::Align::Min)),
        |ui| {
            let lit = ui.response().hovered() || ui.response().has_focus();
            widgets::card(ui).stroke((1.5, if lit { palette(ui).accent } else { palette(ui).line })).show(ui, |ui| {
                ui.set_min_size(vec2(ui.available_width(), 84.0));
                strong(ui, SAMPLES[index].name);
                note(ui, SAMPLES[index].about);
            });
        },
    );
    card.response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Open the sample {}", SAMPLES[index].name))
    });
    scene.send_if(&card.response.on_hover_cursor(egui::CursorIcon::PointingHand), Message::Leave(Leave::Sample(index)));
}
