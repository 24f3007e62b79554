//! The menu bar.

use egui::{Button, ThemePreference, Ui};

use crate::app::state::command::Command::{self, *};
use crate::app::state::document::Direction;
use crate::app::state::files::Leave;
use crate::app::state::message::Message;
use crate::app::state::page::Page;
use crate::app::state::preferences::Preference;
use crate::app::state::samples::SAMPLES;
use crate::app::state::scene::Scene;
use crate::files::Hints;

pub(super) fn show(ui: &mut Ui, scene: &mut Scene) {
    ui.spacing_mut().button_padding.x = 6.0;
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.menu_button("File", |ui| file_menu(ui, scene));
    ui.menu_button("Edit", |ui| {
        groups(ui, &[&[Undo, Redo], &[AddJob, AddMachines, AddWorkers, SetUp], &[Find]], scene)
    });
    ui.menu_button("View", |ui| view_menu(ui, scene));
    ui.menu_button("Plan", |ui| {
        groups(ui, &[&[Run, RunAroundPins, Stop], &[Publish], &[Promise, Remedies], &[Advanced]], scene)
    });
    ui.menu_button("Help", |ui| items(ui, &[Help, About], scene));
}

fn file_menu(ui: &mut Ui, scene: &mut Scene) {
    items(ui, &[New, Open, OpenFolder], scene);
    let recent = &scene.session.preferences.recent;
    ui.add_enabled_ui(!recent.is_empty(), |ui| {
        ui.menu_button("Recent", |ui| {
            for path in recent {
                if ui.button(path.display().to_string()).clicked() {
                    scene.send(Message::Leave(Leave::Open(path.clone(), Hints::default())));
                }
            }
        });
    });
    ui.menu_button("Samples", |ui| {
        for (index, sample) in SAMPLES.iter().enumerate() {
            scene.send_if(&ui.button(sample.name), Message::Leave(Leave::Sample(index)));
        }
    });
    ui.separator();
    groups(ui, &[&[Save, SaveAs, SaveWorkbook, SaveTables], &[UpdateJobs, ImportTable, Export], &[Close, Quit]], scene);
}

fn view_menu(ui: &mut Ui, scene: &mut Scene) {
    groups(ui, &[&Page::ALL.map(Show), &[NextTable, PreviousTable], &[ZoomIn, ZoomOut, ZoomReset]], scene);
    ui.separator();
    let current = ui.options(|options| options.theme_preference);
    for (theme, text) in [
        (ThemePreference::System, "Theme of the desktop"),
        (ThemePreference::Light, "Light"),
        (ThemePreference::Dark, "Dark"),
    ] {
        scene.send_if(&ui.radio(theme == current, text), Preference::Theme(theme));
    }
    ui.separator();
    let mut is_own = scene.session.preferences.own_file_dialog;
    if ui.checkbox(&mut is_own, "Use Tarpan's own file dialog").changed() {
        scene.send(Preference::OwnFileDialog(is_own));
    }
}

/// With a line between each group and the next.
fn groups(ui: &mut Ui, groups: &[&[Command]], scene: &mut Scene) {
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        items(ui, group, scene);
    }
}

fn items(ui: &mut Ui, commands: &[Command], scene: &mut Scene) {
    for &command in commands {
        let step = match command {
            Undo => scene.session.document.next_step(Direction::Undo),
            Redo => scene.session.document.next_step(Direction::Redo),
            _ => None,
        };
        let label = step.map_or(command.label().to_owned(), |step| format!("{} {step}", command.label()));
        let button = Button::new(&label).shortcut_text(command.shortcut_text(ui.ctx()));
        scene.send_if(&ui.add_enabled(scene.session.can(command), button).accessible_name(label), command);
    }
}
