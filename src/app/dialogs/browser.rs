//! A file dialog of Tarpan's own, for desktops that have none.

use std::path::{Path, PathBuf};

use egui::{Key, Sense, Ui};
use egui_material_icons::icons::*;

use super::{Dialog, confirm, footer};
use crate::app::state::message::Message;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, with_icon};
use crate::app::work::files::Purpose;
use crate::files::extension;
use crate::plant::names::natural_order;

pub(crate) struct Browser {
    purpose: Purpose,
    folder: PathBuf,
    /// A name in the folder, or a whole path.
    name: String,
    /// Names, folders first, and whether each is one.
    entries: Vec<(String, bool)>,
    fault: Option<String>,
    is_new: bool,
}

impl Browser {
    pub fn new(purpose: Purpose, folder: PathBuf, name: String) -> Self {
        let mut browser =
            Self { purpose, folder: PathBuf::new(), name, entries: Vec::new(), fault: None, is_new: true };
        browser.enter(&folder);
        browser
    }

    fn enter(&mut self, folder: &Path) {
        match std::fs::read_dir(folder) {
            Err(error) => self.fault = Some(format!("{} cannot be opened: {}.", folder.display(), error.kind())),
            Ok(entries) => {
                let wanted =
                    |path: &PathBuf| path.is_dir() || self.purpose.extensions().contains(&extension(path).as_str());
                let paths = entries.flatten().map(|entry| entry.path()).filter(wanted);
                self.entries = paths
                    .filter_map(|path| Some((path.file_name()?.to_str()?.to_owned(), path.is_dir())))
                    .filter(|entry| !entry.0.starts_with('.'))
                    .collect();
                self.entries.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| natural_order(&a.0, &b.0)));
                (self.folder, self.fault) = (folder.to_owned(), None);
            }
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        let (mut go, mut chosen) = (None, false);
        ui.heading(self.purpose.title());
        ui.horizontal(|ui| {
            go = self
                .folder
                .parent()
                .filter(|_| widgets::icon_button(ui, ICON_ARROW_UPWARD, "Up one folder").clicked())
                .map(Path::to_owned);
            go = std::env::home_dir()
                .filter(|_| widgets::icon_button(ui, ICON_HOME, "Home folder").clicked())
                .or(go.take());
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        widgets::card(ui).fill(palette(ui).window).inner_margin(4).show(ui, |ui| {
            ui.set_height(240.0);
            ui.take_available_width();
            widgets::list(ui, "entries", self.entries.len(), |ui, index| {
                let (name, is_folder) = &self.entries[index];
                let text = with_icon(if *is_folder { ICON_FOLDER } else { ICON_DESCRIPTION }, name);
                let row =
                    widgets::list_row(ui, &[(&text, palette(ui).text)], &[1.0], 1, *name == self.name, Sense::click())
                        .accessible_name(name);
                match (row.clicked(), is_folder) {
                    (true, true) if !row.double_clicked() => go = Some(self.folder.join(name)),
                    (true, false) => (self.name, chosen) = (name.clone(), row.double_clicked()),
                    _ => {}
                }
            });
        });
        let wants_folder = self.purpose.extensions().is_empty();
        ui.horizontal(|ui| {
            ui.label("Name");
            let hint = if wants_folder {
                "Blank for the folder shown, or a name or a path"
            } else {
                "A name, or a whole path"
            };
            let field = widgets::text_field(ui, "File name", &mut self.name, hint, ui.available_width() - 14.0);
            chosen |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            super::naming::focus_and_select(ui, &field, &self.name, &mut self.is_new);
        });
        self.fault.iter().for_each(|fault| _ = ui.colored_label(palette(ui).error, fault));
        chosen |= footer(ui, |ui| {
            confirm(
                ui,
                if self.purpose.writes() { "Save here" } else { "Open it" },
                wants_folder || !self.name.trim().is_empty(),
            )
        });
        let home = self.name.trim().strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        let path = home.unwrap_or_else(|| self.folder.join(self.name.trim())).components().collect::<PathBuf>();
        if chosen && path.is_dir() && !wants_folder {
            (go, self.name, self.is_new) = (Some(path), String::new(), true);
        } else if chosen && !self.purpose.writes() && !path.exists() {
            (self.fault, self.is_new) = (Some(format!("There is no {}.", path.display())), true);
        } else if chosen {
            out.push(match self.purpose.complete(&path) {
                (path, true) => Dialog::Replace { purpose: self.purpose.clone(), path }.into(),
                (path, false) => Message::Chosen(self.purpose.clone(), path),
            });
        }
        go.into_iter().for_each(|folder| self.enter(&folder));
    }
}
