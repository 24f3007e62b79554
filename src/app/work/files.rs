//! Opening, saving, importing and exporting, all off the window's thread.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::recovery::Orphan;
use super::tasks::WRITING;
use crate::app::App;
use crate::app::dialogs::Dialog;
use crate::app::dialogs::browser::Browser;
use crate::app::dialogs::import::Import;
use crate::app::dialogs::job_list::{self, ListImport};
use crate::app::state::document::{Content, Document, OnDisk};
use crate::app::state::message::{Leave, Message, Notice};
use crate::app::state::samples::SAMPLES;
use crate::files::saved::Saved;
use crate::files::{self, Format, Hints, Input, atomic, write};
use crate::plant::Plant;
use crate::plant::finding::Severity;

const RECENT: usize = 8;

/// Where the desktop has no file dialog, asking for one fails at once. No person cancels this fast.
const NO_DIALOG: Duration = Duration::from_millis(400);

/// Makes a file's bytes, and perhaps a warning about them.
pub(crate) type Maker = Arc<dyn Fn() -> Result<(Vec<u8>, Option<String>), String> + Send + Sync>;

/// Writes a file, and perhaps returns a warning about it.
type Writer = Box<dyn FnOnce(&Path) -> Result<Option<String>, String> + Send>;

/// What a file is being chosen for.
#[derive(Clone)]
pub(crate) enum Purpose {
    Open,
    OpenFolder,
    Import,
    UpdateJobs,
    SaveAs(Option<Leave>),
    Workbook,
    Tables,
    /// What it is called, its extension, and how to make it.
    Export(&'static str, &'static str, Maker),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a plant or a job list",
            Self::UpdateJobs => "Choose today's job list",
            Self::OpenFolder => "Open a folder of tables",
            Self::Import => "Import one table",
            Self::SaveAs(_) => "Save the plant",
            Self::Workbook => "Save as workbook",
            Self::Tables => "Save as CSV tables in a folder",
            Self::Export(..) => "Export",
        }
    }

    /// Empty for a folder. The first is what a saved file gets.
    pub fn extensions(&self) -> Vec<&'static str> {
        match self {
            Self::Open => vec!["ron", "xlsx", "xlsm", "xlsb", "xls", "ods", "csv", "tsv", "fjs", "fjsw", "txt"],
            Self::Import | Self::UpdateJobs => vec!["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"],
            Self::OpenFolder | Self::Tables => Vec::new(),
            Self::SaveAs(_) => vec!["ron"],
            Self::Workbook => vec!["xlsx"],
            Self::Export(_, extension, _) => vec![extension],
        }
    }

    pub fn writes(&self) -> bool {
        !matches!(self, Self::Open | Self::OpenFolder | Self::Import | Self::UpdateJobs)
    }

    /// The path with the extension that it needs, and whether writing there would replace something.
    pub fn complete(&self, path: &Path) -> (PathBuf, bool) {
        let mut path = path.to_owned();
        if let Some(extension) =
            self.extensions().first().filter(|&&extension| self.writes() && files::extension(&path) != extension)
        {
            path.as_mut_os_string().push(format!(".{extension}"));
        }
        let has_tables =
            || crate::plant::schema::TableId::ALL.iter().any(|id| path.join(format!("{}.csv", id.name())).exists());
        let replaces = self.writes() && (path.is_file() || has_tables());
        (path, replaces)
    }
}

/// A plant that has been read and is about to take the open one's place.
pub(crate) struct Opened {
    pub content: Content,
    pub title: String,
    pub file: Option<OnDisk>,
    pub source: Option<PathBuf>,
    /// The autosaved copy that it came from.
    pub orphan: Option<PathBuf>,
    pub remarks: Vec<String>,
    /// It took the planner's answers to make, and no file holds those yet.
    pub is_unsaved: bool,
}

impl Opened {
    pub fn plain(content: Content, title: &str) -> Self {
        Self {
            content,
            title: title.to_owned(),
            file: None,
            source: None,
            orphan: None,
            remarks: Vec::new(),
            is_unsaved: false,
        }
    }
}

fn fingerprint(path: &Path) -> Option<u64> {
    std::fs::read(path).ok().map(|bytes| BuildHasherDefault::<DefaultHasher>::default().hash_one(bytes))
}

fn open(path: &Path, hints: Hints) -> Message {
    // One table stands for the folder that it lies in.
    let is_list = || files::read_list(path, hints).is_ok_and(|file| file.is_recognised(&Default::default()));
    let path = path
        .parent()
        .filter(|_| Format::of(path) == Format::Table && files::is_table_of_a_folder(path) && !is_list())
        .unwrap_or(path);
    let path = &std::path::absolute(if path.as_os_str().is_empty() { Path::new(".") } else { path })
        .unwrap_or_else(|_| path.to_owned());
    let reading = match files::open(path, hints) {
        Ok(Input::Plant(reading)) => *reading,
        Ok(Input::JobList(file)) => {
            return Dialog::JobList(Box::new(ListImport::opening(file, Some(path.clone()), Plant::default()))).into();
        }
        Err(lines) => return Message::failed("This cannot be opened", lines),
    };
    if let Some((doubt, example)) = reading.doubts.first().cloned() {
        return Dialog::Doubt { path: path.clone(), hints, doubt, example }.into();
    }
    let (content, fault) = Content::load(reading.saved);
    // Without its result the file is no longer what is on disk, so saving must not replace it unasked.
    let file = (Format::of(path) == Format::Saved && fault.is_none())
        .then(|| OnDisk { path: path.clone(), fingerprint: fingerprint(path) });
    let fault = fault.map(|fault| format!("The saved result does not fit its plant, and was left out: {fault}."));
    let remarks: Vec<String> = reading.notes.iter().map(|note| note.text.clone()).chain(fault).collect();
    let opened = Opened { file, source: Some(path.clone()), ..Opened::plain(content, &files::stem(path)) };
    if reading.notes.iter().any(|note| note.severity == Severity::Error) {
        let go_on = Some(("Open it as described", Box::new(Message::Opened(Box::new(opened)))));
        return Dialog::Report { title: "Check this before opening".to_owned(), lines: remarks, go_on }.into();
    }
    Message::Opened(Box::new(Opened { remarks, ..opened }))
}

pub(crate) fn read_for_import(path: &Path, hints: Hints) -> Message {
    match files::read_sheets(path, hints).and_then(|(sheets, notes)| Import::new(sheets, notes, None)) {
        Ok(import) => Dialog::Import(Box::new(import)).into(),
        Err(lines) => Message::failed("This cannot be imported", lines),
    }
}

pub(crate) fn read_for_update(path: PathBuf, plant: Plant) -> Message {
    match files::read_list(&path, Hints::default()) {
        Ok(file) => Dialog::JobList(Box::new(ListImport::updating(file, path, plant))).into(),
        Err(lines) => Message::failed("This cannot be read", lines),
    }
}

fn written(path: PathBuf, result: Result<Option<String>, String>) -> Message {
    match result {
        Ok(None) => {
            Message::Notice(Notice { text: format!("Wrote {}", path.display()), is_refusal: false, file: Some(path) })
        }
        Ok(Some(warning)) => Message::failed("Written, with a warning", vec![path.display().to_string(), warning]),
        Err(fault) => Message::failed("This was not written", vec![fault]),
    }
}

impl App {
    pub(crate) fn leave(&mut self, leave: Leave) {
        match leave {
            Leave::New => self.take_up(Opened::plain(Content::default(), "New plant")),
            Leave::Sample(index) if let Some(start) = SAMPLES[index].list_start => {
                let import = job_list::sample(SAMPLES[index].name, SAMPLES[index].text, start);
                self.apply(import.map_or_else(
                    |lines| super::tasks::internal_error(lines.concat()),
                    |import| Dialog::JobList(Box::new(import)).into(),
                ));
            }
            Leave::Sample(index) => match Saved::parse(SAMPLES[index].text) {
                Ok(saved) => self.take_up(Opened::plain(Content::load(saved).0, SAMPLES[index].name)),
                Err(fault) => self.apply(super::tasks::internal_error(fault)),
            },
            Leave::Open(path, hints) => {
                self.given_up = Some(self.document.content.clone());
                self.tasks.spawn(Some("Opening…"), move || Some(open(&path, hints)));
            }
            Leave::Close | Leave::Quit => {
                self.take_up(Opened::plain(Content::default(), ""));
                (self.is_open, self.is_quitting) = (false, matches!(leave, Leave::Quit));
            }
        }
    }

    pub(crate) fn take_up(&mut self, opened: Opened) {
        self.job.take().into_iter().for_each(|job| job.stop.request());
        self.recovery.discard(&mut self.tasks);
        self.document = Document::new(opened.content, &opened.title, opened.file);
        self.reset_views();
        // An open form holds a copy of the plant that has just been closed.
        self.dialog.take_if(|dialog| !matches!(dialog, Dialog::Restore(_)));
        (self.openings, self.given_up) = (self.openings + 1, None);
        opened.source.into_iter().for_each(|path| self.remember(path));
        if opened.is_unsaved {
            self.document.saved = None;
        }
        if opened.orphan.is_some() {
            self.document.saved = None;
            self.recovery.write(&self.document, &mut self.tasks, opened.orphan);
        }
        if !opened.remarks.is_empty() {
            self.apply(Message::failed("Opened, with remarks", opened.remarks));
        }
    }

    pub(crate) fn restore(&mut self, copy: PathBuf) {
        self.tasks.spawn(Some("Restoring…"), move || {
            let orphan = Orphan::at(copy.clone())?;
            let Message::Opened(opened) = open(&copy, Hints::default()) else {
                return Some(open(&copy, Hints::default()));
            };
            let file = orphan.origin.map(|path| {
                // An original that is newer than the copy has changed since, and saving should say so.
                let unchanged = path.metadata().and_then(|file| file.modified()).ok() <= orphan.written;
                OnDisk { fingerprint: fingerprint(&path).filter(|_| unchanged), path }
            });
            Some(Message::Opened(Box::new(Opened {
                title: orphan.name,
                file,
                source: None,
                orphan: Some(copy),
                ..*opened
            })))
        });
    }

    fn remember(&mut self, path: PathBuf) {
        self.preferences.folder = path.parent().map(Path::to_owned);
        let recent = &mut self.preferences.recent;
        recent.retain(|other| *other != path);
        recent.insert(0, path);
        recent.truncate(RECENT);
    }

    pub(crate) fn save(&mut self, then: Option<Leave>) {
        match self.document.file.clone() {
            Some(file) => self.save_to(file.path, Some(file.fingerprint), then),
            None => self.choose(Purpose::SaveAs(then)),
        }
    }

    /// With `expected`, a file whose fingerprint is another is not replaced without asking.
    fn save_to(&mut self, path: PathBuf, expected: Option<Option<u64>>, then: Option<Leave>) {
        let (content, turn, opening) = (self.document.content.clone(), self.saving.clone(), self.openings);
        self.tasks.spawn(Some(WRITING), move || {
            // Saves take turns, and one that follows another of ours must not take that for a stranger's.
            let mut ours = turn.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            let found = fingerprint(&path).filter(|&found| Some(found) != *ours);
            if expected.is_some_and(|expected| found.is_some() && found != expected) {
                return Some(Dialog::ChangedOnDisk { path, then }.into());
            }
            Some(match write::saved(&path, &content.to_saved()) {
                Ok(()) => {
                    *ours = fingerprint(&path);
                    Message::Saved(opening, Box::new(content), OnDisk { fingerprint: *ours, path }, then)
                }
                Err(fault) => Message::failed(
                    "The plant was not saved",
                    vec![fault, "Your changes are still here. Try Save as.".to_owned()],
                ),
            })
        });
    }

    pub(crate) fn on_saved(&mut self, content: Content, file: OnDisk, then: Option<Leave>) {
        self.apply(Message::done(format!("Saved {}", file.path.display())));
        self.remember(file.path.clone());
        (self.document.saved, self.document.file) = (Some(content), Some(file));
        then.into_iter().for_each(|leave| self.apply(Message::Leave(leave)));
    }

    /// The folder and the file name to suggest.
    fn suggestion(&self, purpose: &Purpose) -> (PathBuf, String) {
        let folder =
            self.preferences.folder.clone().filter(|folder| folder.is_dir()).or_else(|| std::env::current_dir().ok());
        let stem = self.document.name().replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "-");
        let name = match (purpose, purpose.extensions().first()) {
            (Purpose::Export(what, extension, _), _) => format!("{stem} {what}.{extension}"),
            (_, Some(extension)) if purpose.writes() => format!("{stem}.{extension}"),
            (Purpose::Tables, _) => stem,
            _ => String::new(),
        };
        (folder.unwrap_or_default(), name)
    }

    pub(crate) fn choose_here(&mut self, purpose: Purpose) {
        let (folder, name) = self.suggestion(&purpose);
        self.dialog = Some(Dialog::Browser(Browser::new(purpose, folder, name)));
    }

    pub(crate) fn choose(&mut self, purpose: Purpose) {
        if self.preferences.own_file_dialog {
            return self.choose_here(purpose);
        }
        let (folder, name) = self.suggestion(&purpose);
        self.tasks.spawn(Some("Waiting for the file dialog…"), move || {
            let (asked, extensions) = (Instant::now(), purpose.extensions());
            let dialog = rfd::FileDialog::new().set_title(purpose.title()).set_directory(folder);
            let chosen = match (extensions.is_empty(), purpose.writes()) {
                (true, _) => dialog.pick_folder(),
                (false, true) => dialog.add_filter(extensions.join(", "), &extensions).set_file_name(name).save_file(),
                (false, false) => dialog.add_filter("Plants, tables and job lists", &extensions).pick_file(),
            };
            let Some(chosen) = chosen else {
                return (asked.elapsed() < NO_DIALOG).then_some(Message::ChooseHere(purpose));
            };
            // The desktop has only asked about replacing the very name that was typed.
            Some(match purpose.complete(&chosen) {
                (path, true) if path != chosen || extensions.is_empty() => Dialog::Replace { purpose, path }.into(),
                (path, _) => Message::Chosen(purpose, path),
            })
        });
    }

    pub(crate) fn on_chosen(&mut self, purpose: Purpose, path: PathBuf) {
        self.preferences.folder = path.parent().map(Path::to_owned);
        let plant = self.document.content.plant.clone();
        let write: Writer = match purpose {
            Purpose::Open | Purpose::OpenFolder => {
                return self.apply(Message::Leave(Leave::Open(path, Hints::default())));
            }
            Purpose::Import => {
                return self.tasks.spawn(Some("Reading…"), move || Some(read_for_import(&path, Hints::default())));
            }
            Purpose::UpdateJobs => {
                return self.tasks.spawn(Some("Reading…"), move || Some(read_for_update(path, plant)));
            }
            Purpose::SaveAs(then) => return self.save_to(path, None, then),
            Purpose::Workbook => Box::new(move |path| write::workbook(path, &plant).map(|()| None)),
            Purpose::Tables => Box::new(move |path| write::folder(path, &plant).map(|()| None)),
            Purpose::Export(_, _, make) => {
                Box::new(move |path| make().and_then(|(bytes, warning)| atomic::write(path, &bytes).map(|()| warning)))
            }
        };
        self.tasks.spawn(Some(WRITING), move || Some(written(path.clone(), write(&path))));
    }
}
