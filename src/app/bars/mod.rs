//! What surrounds every page: the menus, the tabs with Run, who else has the file, and the status bar.

mod company;
mod menus;
mod run;
mod status;
mod tabs;

use egui::{Align, Frame, Layout, Margin, Panel, Ui};

use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{PADDING, ROW, palette};
pub(crate) use status::Status;

pub(crate) fn show(ui: &mut Ui, status: &Status, scene: &mut Scene) {
    let fill = palette(ui).panel;
    let bar = |vertical: i8| Frame::new().fill(fill).inner_margin(Margin::symmetric(PADDING, vertical));
    Panel::top("menus").frame(bar(4)).show_separator_line(false).show(ui, |ui| {
        egui::MenuBar::new().ui(ui, |ui| menus::show(ui, scene));
        if scene.session.is_open {
            ui.spacing_mut().interact_size.y = 30.0;
            ui.horizontal(|ui| {
                tabs::show(ui, scene);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| run::show(ui, scene));
            });
            ui.spacing_mut().interact_size.y = ROW;
            company::show(ui, scene);
        }
    });
    Panel::bottom("status").frame(bar(3)).show_separator_line(false).show(ui, |ui| {
        ui.horizontal(|ui| status::show(ui, status, scene));
    });
}
