//! Files dragged onto the window: what a drop will do, said while they hover, and then done.

use std::path::{Path, PathBuf};

use egui::{Align2, Color32, Order, RichText};

use crate::app::App;
use crate::app::dialogs::Dialog;
use crate::app::dialogs::job_list::ListImport;
use crate::app::state::message::{Leave, Message};
use crate::app::widgets;
use crate::app::work::files::{Purpose, read_for_import};
use crate::files::headings::{self, Header};
use crate::files::job_list::answers::Answers;
use crate::files::sheet::Sheet;
use crate::files::{self, Format, Hints, Input};
use crate::plant::Plant;
use crate::plant::schema::TableId;

enum Landing<'a> {
    Open(&'a Path),
    /// The folder that these tables lie in, since a plant is all of its tables, and the first of them.
    OpenTables(&'a Path, &'a Path),
    /// A job list or one table, for the open plant.
    Import(&'a Path),
    /// The same, unless its sheets are a plant of their own.
    Workbook(&'a Path),
    Refuse(&'static str),
}

impl Landing<'_> {
    fn hint(&self) -> String {
        let name = |path: &Path| path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        match *self {
            Self::Open(path) => format!("Drop to open {}", name(path)),
            Self::OpenTables(folder, _) => format!("Drop to open all the tables in {}", name(folder)),
            Self::Import(path) => format!("Drop to import {} into this plant", name(path)),
            Self::Workbook(path) => {
                format!("Drop to open {}, or to import it if it has one sheet or a job list", name(path))
            }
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
            (Format::Table, 1, _) if headings::table_named(&files::stem(first)).is_none() => Landing::Open(first),
            (Format::Workbook, 1, _) if self.is_open => Landing::Workbook(first),
            (Format::Benchmark, 1, _) if self.is_open && files::extension(first) == "txt" => Landing::Workbook(first),
            (_, _, Some(folder)) => Landing::OpenTables(folder, first),
            (_, 1, _) => Landing::Open(first),
            _ => Landing::Refuse("Drop one file at a time, or the CSV tables of one folder"),
        })
    }

    pub(crate) fn take_drops(&mut self) {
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
            // One file that is named like a table may be a job list all the same, which opening it finds out.
            Landing::OpenTables(_, path) if dropped.len() == 1 => self.on_chosen(Purpose::Open, path.to_owned()),
            Landing::Open(path) | Landing::OpenTables(path, _) => self.on_chosen(Purpose::Open, path.to_owned()),
            Landing::Import(path) | Landing::Workbook(path) => {
                let (path, plant) = (path.to_owned(), self.document.content.plant.clone());
                self.tasks.spawn(Some("Reading…"), move || Some(import_or_open(path, plant)));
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

/// What a file is that was dropped on an open plant.
fn import_or_open(path: PathBuf, plant: Plant) -> Message {
    let open = |path: PathBuf| Message::Leave(Leave::Open(path, Hints::default()));
    let file = match files::open(&path, Hints::default()) {
        Ok(Input::JobList(file)) => file,
        Err(_) if Format::of(&path) == Format::Table => return read_for_import(&path, Hints::default()),
        _ => return open(path),
    };
    let is_table = file.sheets.len() == 1 && is_a_table(&file.sheets[0]);
    match (file.is_recognised(&Answers::of(&plant)), plant.has_job_list()) {
        (false, _) if is_table => read_for_import(&path, Hints::default()),
        (_, true) => Dialog::JobList(Box::new(ListImport::updating(file, path, plant))).into(),
        (_, false) if plant.cell_count() == 0 => open(path),
        (_, false) => Dialog::WhereTo(path).into(),
    }
}

/// Whether a sheet is named after one of a plant's tables, or has all the headings that one needs.
fn is_a_table(sheet: &Sheet) -> bool {
    let fits = |id: TableId| {
        Header::find(sheet, id).is_some_and(|header| header.matches() > 0 && header.missing(id).is_empty())
    };
    headings::table_named(&sheet.name).is_some() || TableId::ALL.into_iter().any(fits)
}
