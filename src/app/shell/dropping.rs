//! Files dragged onto the window: what a drop will do, said while they hover, and then done.

use std::path::{Path, PathBuf};

use super::app::App;
use crate::app::dialogs::drop_hint;
use crate::app::state::dialog::Dialog;
use crate::app::state::files::Purpose;
use crate::app::state::forms::job_list::{Stage, UnderWay};
use crate::app::state::message::{Message, Notice};
use crate::app::work::reading;
use crate::files::{self, Format, headings, name};
use crate::plant::schema::TableId;

enum Landing<'a> {
    Open(&'a Path),
    /// The folder that these tables lie in, since a plant is all of its tables, and the first of them.
    OpenTables {
        folder: &'a Path,
        first: &'a Path,
    },
    /// A job list or one table, for the open plant.
    Import(&'a Path),
    /// The same, unless its sheets are a plant of their own.
    Workbook(&'a Path),
    /// The files of one job list, such as orders and routings.
    OneList(&'a [PathBuf]),
    /// For the job list that is being read.
    SecondFile(&'a Path),
    Refuse(&'static str),
}

impl Landing<'_> {
    fn hint(&self) -> String {
        match *self {
            Self::Open(path) => format!("Drop to open {}", name(path)),
            Self::OpenTables { folder, .. } => format!("Drop to open all the tables in {}", name(folder)),
            Self::Import(path) => format!("Drop to import {} into this plant", name(path)),
            Self::Workbook(path) => {
                format!("Drop to open {}, or to import it if it has one sheet or a job list", name(path))
            }
            Self::OneList(paths) => format!("Drop to read these {} files as one job list", paths.len()),
            Self::SecondFile(path) => format!("Drop to add {} to this job list", name(path)),
            Self::Refuse(reason) => reason.to_owned(),
        }
    }
}

impl App {
    fn landing<'a>(&self, paths: &'a [PathBuf]) -> Option<Landing<'a>> {
        let first = paths.first()?;
        let is_sibling_table = |path: &PathBuf| Format::of(path) == Format::Table && path.parent() == first.parent();
        let format = Format::of(first);
        let is_single = paths.len() == 1;
        let is_text_file = format == Format::Benchmark && files::extension(first) == "txt";
        let is_open = self.session.is_open;
        let may_be_a_list = paths.iter().all(|path| matches!(Format::of(path), Format::Table | Format::Workbook));
        let table = |path: &PathBuf| headings::table_named(&files::stem(path));
        let is_of_a_plant = paths.iter().all(|path| table(path).is_some())
            && paths.iter().any(|path| !matches!(table(path), Some(TableId::Orders | TableId::Routes)));
        let is_reading_columns =
            matches!(&self.dialog, Some(Dialog::JobList(import)) if matches!(import.stage, Stage::Columns));
        Some(if is_single && may_be_a_list && is_reading_columns {
            Landing::SecondFile(first)
        } else if self.dialog.is_some() {
            Landing::Refuse("Close the dialog before you drop a file")
        } else if is_single && is_open && format == Format::Table {
            Landing::Import(first)
        } else if is_single && is_open && (format == Format::Workbook || is_text_file) {
            Landing::Workbook(first)
        } else if is_single && headings::table_named(&files::stem(first)).is_none() {
            Landing::Open(first)
        } else if (2..=files::MOST_OF_A_LIST).contains(&paths.len()) && may_be_a_list && !is_of_a_plant {
            Landing::OneList(paths)
        } else if paths.iter().all(is_sibling_table)
            && let Some(folder) = first.parent()
        {
            Landing::OpenTables { folder, first }
        } else if is_single {
            Landing::Open(first)
        } else {
            Landing::Refuse("Drop one file at a time, the files of one job list, or the CSV tables of one folder")
        })
    }

    pub(super) fn take_drops(&mut self) {
        let hovering: Vec<PathBuf> =
            self.ctx.input(|input| input.raw.hovered_files.iter().filter_map(|file| file.path.clone()).collect());
        let dropped: Vec<PathBuf> =
            self.ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if let Some(landing) = self.landing(&hovering) {
            drop_hint::show(&self.ctx, &landing.hint());
        }
        let Some(landing) = self.landing(&dropped) else { return };
        match landing {
            // One file that is named like a table may be a job list all the same, which opening it finds out.
            Landing::OpenTables { first: path, .. } if dropped.len() == 1 => {
                self.apply(Message::Chosen(Purpose::Open, path.to_owned()))
            }
            Landing::Open(path) | Landing::OpenTables { folder: path, .. } => {
                self.apply(Message::Chosen(Purpose::Open, path.to_owned()))
            }
            Landing::Import(path) | Landing::Workbook(path) => {
                let path = path.to_owned();
                let plant = self.session.document.content.plant.clone();
                let under_way = UnderWay::of(&self.session);
                self.read_file("Reading…", move || reading::dropped(path, plant, under_way));
            }
            Landing::OneList(paths) => {
                let (paths, plant) = (paths.to_vec(), self.session.document.content.plant.clone());
                let under_way = UnderWay::of(&self.session);
                self.read_file("Reading…", move || reading::one_list(&paths, plant, under_way));
            }
            Landing::SecondFile(path) => self.apply(Message::Chosen(Purpose::SecondFile, path.to_owned())),
            Landing::Refuse(reason) => self.notify(Notice::refused(format!("Nothing was opened. {reason}."))),
        }
        self.ctx.request_repaint();
    }
}
