//! Reads plants, tables and job lists. Each function gives the message that says what was found.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};

use super::recovery::orphan_at;
use crate::app::edits::job_list;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::{Content, OnDisk};
use crate::app::state::files::{Leave, Opened};
use crate::app::state::forms::import::Import;
use crate::app::state::forms::job_list::{ListStep, UnderWay};
use crate::app::state::message::{FormEvent, Message, Notice};
use crate::files::headings::{self, Header};
use crate::files::job_list::answers::Answers;
use crate::files::sheet::Sheet;
use crate::files::{self, Format, Hints, Input};
use crate::plant::Plant;
use crate::plant::finding::Severity;
use crate::plant::schema::TableId;

/// Tells whether a file is still what it was.
pub(super) fn fingerprint(path: &Path) -> Option<u64> {
    files::read_bytes(path).ok().as_deref().map(fingerprint_of)
}

pub(super) fn fingerprint_of(bytes: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(bytes)
}

/// One table stands for the folder that it lies in.
fn whole_plant(path: &Path, hints: Hints) -> PathBuf {
    let is_list = || files::read_list(path, hints).is_ok_and(|file| file.is_recognised(&Answers::default()));
    let path = match path.parent() {
        Some(folder) if Format::of(path) == Format::Table && files::is_table_of_a_folder(path) && !is_list() => folder,
        _ => path,
    };
    let named = if path.as_os_str().is_empty() { Path::new(".") } else { path };
    std::path::absolute(named).unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn open(path: &Path, hints: Hints) -> Message {
    let path = whole_plant(path, hints);
    // Taken first, so that what a colleague saves during the reading does not pass for what was read.
    let own_file =
        (Format::of(&path) == Format::Saved).then(|| OnDisk { fingerprint: fingerprint(&path), path: path.clone() });
    let reading = match files::open(&path, hints) {
        Ok(Input::Plant(reading)) => *reading,
        Ok(Input::JobList(file)) => {
            return Dialog::JobList(Box::new(job_list::opening(file, Some(path), Plant::default()))).into();
        }
        Err(lines) => return Dialog::report("This cannot be opened", lines).into(),
    };
    if let Some((doubt, example)) = reading.doubts.first().cloned() {
        return Dialog::Doubt { path, hints, doubt, example }.into();
    }
    let (content, fault) = Content::load(reading.saved);
    let mut opened = Opened { source: Some(path.clone()), ..Opened::plain(content, &files::stem(&path)) };
    let mut remarks: Vec<String> = reading.notes.iter().map(|note| note.text.clone()).collect();
    if let Some(fault) = fault {
        // Without its result the plant is no longer what is on disk. It gets no file, so that saving asks for one.
        remarks.push(format!("The saved result does not fit its plant, and was left out: {fault}."));
    } else {
        opened.file = own_file;
    }
    if reading.notes.iter().any(|note| note.severity == Severity::Error) {
        let go_on = Some(Box::new(opened));
        return Dialog::Report { title: "Check this before opening".to_owned(), lines: remarks, go_on }.into();
    }
    Message::Opened(Box::new(Opened { remarks, ..opened }))
}

/// Opens an autosaved copy.
pub(crate) fn restore(copy: PathBuf) -> Message {
    let Some(orphan) = orphan_at(copy.clone()) else {
        return Notice::refused("Another window has restored or discarded that work.").into();
    };
    let opened = match open(&copy, Hints::default()) {
        Message::Opened(opened) => *opened,
        other => return other,
    };
    let file = orphan.origin.map(|path| {
        // An original that is newer than the copy has changed since, and saving should say so.
        let is_unchanged = path.metadata().and_then(|file| file.modified()).ok() <= orphan.written;
        OnDisk { fingerprint: if is_unchanged { fingerprint(&path) } else { None }, path }
    });
    Message::Opened(Box::new(Opened { title: orphan.name, file, source: None, orphan: Some(copy), ..opened }))
}

pub(crate) fn for_import(path: &Path) -> Message {
    match files::read_sheets(path, Hints::default()).and_then(|(sheets, notes)| Import::new(sheets, notes, None)) {
        Ok(import) => Dialog::Import(Box::new(import)).into(),
        Err(lines) => Dialog::report("This cannot be imported", lines).into(),
    }
}

pub(crate) fn for_update(path: PathBuf, plant: Plant, under_way: Option<UnderWay>) -> Message {
    match files::read_list(&path, Hints::default()) {
        Ok(file) => Dialog::JobList(Box::new(job_list::updating(file, path, plant, under_way))).into(),
        Err(lines) => Dialog::report("This cannot be read", lines).into(),
    }
}

pub(crate) fn second_file(path: &Path) -> Message {
    match files::read_list(path, Hints::default()) {
        Ok(file) => FormEvent::List(ListStep::AddFile(Box::new(file))).into(),
        Err(lines) => Notice::refused(lines.join(" ")).into(),
    }
}

/// Files that were dropped together, as one job list. They update a plant that has had one.
pub(crate) fn one_list(paths: &[PathBuf], plant: Plant, under_way: Option<UnderWay>) -> Message {
    let (source, hints) = (paths[0].clone(), Hints::default());
    match files::read_list(&source, hints).and_then(|file| file.with(&paths[1..], hints)) {
        Ok(file) if plant.has_job_list() => {
            Dialog::JobList(Box::new(job_list::updating(file, source, plant, under_way)))
        }
        Ok(file) => Dialog::JobList(Box::new(job_list::opening(file, Some(source), Plant::default()))),
        Err(lines) => Dialog::report("This cannot be read", lines),
    }
    .into()
}

/// Finds out what a file is that was dropped on an open plant.
pub(crate) fn dropped(path: PathBuf, plant: Plant, under_way: Option<UnderWay>) -> Message {
    let open = |path: PathBuf| Message::Leave(Leave::Open(path, Hints::default()));
    let file = match files::open(&path, Hints::default()) {
        Ok(Input::JobList(file)) => file,
        Err(_) if Format::of(&path) == Format::Table => return for_import(&path),
        _ => return open(path),
    };
    let is_table = file.sheets.len() == 1 && is_a_table(&file.sheets[0]);
    if is_table && !file.is_recognised(&Answers::of(&plant)) {
        for_import(&path)
    } else if plant.has_job_list() {
        Dialog::JobList(Box::new(job_list::updating(file, path, plant, under_way))).into()
    } else if plant.cell_count() == 0 {
        open(path)
    } else {
        Dialog::WhereTo(path).into()
    }
}

/// Whether a sheet is named after one of a plant's tables, or has all the headings that one needs.
fn is_a_table(sheet: &Sheet) -> bool {
    let fits = |id: TableId| {
        Header::find(sheet, id).is_some_and(|header| header.matches() > 0 && header.missing(id).is_empty())
    };
    headings::table_named(&sheet.name).is_some() || TableId::ALL.into_iter().any(fits)
}
