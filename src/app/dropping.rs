//! Files dragged onto the window: what a drop will do, said while they hover, and then done.

use std::path::{Path, PathBuf};

use egui::{Align2, Color32, Order, RichText};

use super::App;
use super::filing::{Purpose, read_for_import};
use super::message::{Leave, Message};
use super::widgets;
use crate::files::{self, Format, Hints};

enum Landing<'a> {
    Open(&'a Path),
    /// The folder that these tables lie in, since a plant is all of its tables.
    OpenTables(&'a Path),
    Import(&'a Path),
    /// One sheet is a table for the open plant, and more are a plant of their own.
    Workbook(&'a Path),
    Refuse(&'static str),
}

impl Landing<'_> {
    fn hint(&self) -> String {
        let name = |path: &Path| path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        match *self {
            Self::Open(path) => format!("Drop to open {}", name(path)),
            Self::OpenTables(folder) => format!("Drop to open all the tables in {}", name(folder)),
            Self::Import(path) => format!("Drop to import {} into this plant", name(path)),
            Self::Workbook(path) => format!("Drop to open {}, or to import it if it has one sheet", name(path)),
            Self::Refuse(reason) => reason.to_owned(),
        }
    }
}

impl App {
    fn landing<'a>(&self, paths: &'a [PathBuf]) -> Option<Landing<'a>> {
        let first = paths.first()?;
        let is_sibling_table = |path: &PathBuf| Format::of(path) == Format::Table && path.parent() == first.parent();
        let folder = first.parent().filter(|_| paths.iter().all(is_sibling_table));
        Some(match (Format::of(first), paths.len(), folder) {
            _ if self.dialog.is_some() => Landing::Refuse("Close the dialog before you drop a file"),
            (Format::Table, 1, _) if self.is_open => Landing::Import(first),
            (Format::Workbook, 1, _) if self.is_open => Landing::Workbook(first),
            (_, _, Some(folder)) => Landing::OpenTables(folder),
            (_, 1, _) => Landing::Open(first),
            _ => Landing::Refuse("Drop one file at a time, or the CSV tables of one folder"),
        })
    }

    pub(super) fn take_drops(&mut self) {
        let (hovering, dropped): (Vec<PathBuf>, Vec<PathBuf>) = self.ctx.input(|input| {
            (
                input.raw.hovered_files.iter().filter_map(|file| file.path.clone()).collect(),
                input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect(),
            )
        });
        if let Some(landing) = self.landing(&hovering) {
            self.show_hint(&landing.hint());
        }
        let Some(landing) = self.landing(&dropped) else { return };
        match landing {
            Landing::Open(path) | Landing::OpenTables(path) => self.on_chosen(Purpose::Open, path.to_owned()),
            Landing::Import(path) => self.on_chosen(Purpose::Import, path.to_owned()),
            Landing::Workbook(path) => {
                let path = path.to_owned();
                self.tasks.spawn(Some("Reading…"), move || Some(import_or_open(path)));
            }
            Landing::Refuse(reason) => self.apply(Message::refused(format!("Nothing was opened. {reason}."))),
        }
        self.ctx.request_repaint();
    }

    fn show_hint(&self, hint: &str) {
        let area = egui::Area::new(egui::Id::unique("drop hint"))
            .order(Order::Tooltip)
            .anchor(Align2::CENTER_CENTER, [0.0, 0.0]);
        let veil = self.ctx.layer_painter(area.layer());
        veil.rect_filled(self.ctx.content_rect(), 0.0, Color32::from_black_alpha(110));
        area.interactable(false).show(&self.ctx, |ui| {
            widgets::card(ui)
                .inner_margin(24)
                .show(ui, |ui| ui.add(egui::Label::new(RichText::new(hint).heading()).extend()));
        });
    }
}

fn import_or_open(workbook: PathBuf) -> Message {
    match files::read_sheets(&workbook, Hints::default()) {
        Ok((sheets, _)) if sheets.iter().filter(|sheet| !sheet.rows.is_empty()).count() == 1 => {
            read_for_import(&workbook, Hints::default())
        }
        _ => Message::Leave(Leave::Open(workbook, Hints::default())),
    }
}
