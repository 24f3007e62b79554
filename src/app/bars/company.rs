//! The strip under the tabs that says who else has the file open, or that they have saved it.

use egui::Ui;
use egui_material_icons::icons::*;

use crate::app::state::files::Leave;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, theme::palette};
use crate::files::{Hints, name};

pub(super) fn show(ui: &mut Ui, scene: &mut Scene) {
    let company = &scene.session.company;
    let Some(file) = &scene.session.document.file else { return };
    let others = company.headline().map(|headline| format!("{headline} too."));
    if company.has_saved_over(file) {
        let text = match company.copy_of(file) {
            Some(copy) => format!("Someone saved over this version without seeing it. It is kept as {}.", name(copy)),
            None => format!("A newer version of this file has been saved elsewhere. {}", others.unwrap_or_default()),
        };
        widgets::banner(ui, ICON_SYNC_PROBLEM, palette(ui).warning, text.trim_end(), |ui| {
            let reopen = Leave::Open(file.path.clone(), Hints::default());
            scene.send_if(&ui.button("Open the newer version"), Message::Leave(reopen));
        });
    } else if let Some(others) = others {
        let text = format!("{others} Agree who makes changes, as they cannot be merged.");
        widgets::banner(ui, ICON_GROUP, palette(ui).warning, &text, |_| {});
    }
}
