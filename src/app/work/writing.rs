//! Saves and exports. Each function gives the message that says how it went.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use super::reading::{fingerprint, fingerprint_of};
use crate::app::state::dialog::Dialog;
use crate::app::state::document::{Content, OnDisk};
use crate::app::state::files::{Leave, Maker};
use crate::app::state::message::{Message, Notice, Offer};
use crate::files::replaced::{self, Kept};
use crate::files::{atomic, write};
use crate::plant::Plant;

/// Where to save a plant.
pub(crate) enum Target {
    /// The plant's own file, which is not replaced without asking if it has changed since.
    Known(OnDisk),
    /// A path that the planner has just chosen or agreed to replace.
    Chosen(PathBuf),
    /// The plant's own file, although somebody else has saved it since.
    Changed(PathBuf),
}

/// Makes saves take turns.
#[derive(Clone, Default)]
pub(crate) struct Saver {
    /// The fingerprint of the last save, so that the next does not take it for a stranger's.
    last: Arc<Mutex<Option<u64>>>,
}

impl Saver {
    /// `opening` and `then` come back in the message.
    pub fn save(&self, content: Content, target: Target, opening: u64, then: Option<Leave>) -> Message {
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        let mut kept = None;
        let path = match target {
            Target::Chosen(path) => path,
            Target::Changed(path) => {
                match replaced::keep(&path) {
                    Ok(copy) => kept = Some(copy),
                    Err(fault) => return not_saved(fault),
                }
                path
            }
            Target::Known(file) => {
                let found = fingerprint(&file.path);
                if found.is_some() && found != *last && found != file.fingerprint {
                    return Dialog::ChangedOnDisk { path: file.path, then }.into();
                }
                file.path
            }
        };
        match content.to_saved().text().and_then(|text| atomic::write(&path, text.as_bytes()).map(|()| text)) {
            Ok(text) => *last = Some(fingerprint_of(text.as_bytes())),
            Err(fault) => return not_saved(fault),
        }
        Message::Saved { opening, content: Box::new(content), file: OnDisk { fingerprint: *last, path }, kept, then }
    }
}

fn not_saved(fault: String) -> Message {
    let advice = "Your changes are still here. Save again once that is put right, or use Save as.".to_owned();
    Dialog::report("The plant was not saved", vec![fault, advice]).into()
}

pub(crate) fn workbook(path: PathBuf, plant: &Plant) -> Message {
    let result = write::workbook(&path, plant);
    written(path, result, None)
}

pub(crate) fn tables(path: PathBuf, plant: &Plant) -> Message {
    let result = write::folder(&path, plant);
    written(path, result, None)
}

pub(crate) fn export(path: PathBuf, make: &Maker) -> Message {
    match make() {
        Ok(made) => {
            let result = atomic::write(&path, &made.bytes).map(|()| None);
            written(path, result, made.warning)
        }
        Err(fault) => written(path, Err(fault), None),
    }
}

fn written(path: PathBuf, result: Result<Kept, String>, warning: Option<String>) -> Message {
    let warning = warning.or_else(|| replaced::in_words(result.as_ref().ok()?));
    if let Err(fault) = result {
        Dialog::report("This was not written", vec![fault]).into()
    } else if let Some(warning) = warning {
        Dialog::report("Written, with a warning", vec![path.display().to_string(), warning]).into()
    } else {
        let wrote = Notice::done(format!("Wrote {}", path.display()));
        Notice { offer: Some(Offer::Open(path)), ..wrote }.into()
    }
}

/// Hands a written file to the desktop. `None` if that worked.
pub(crate) fn launch(path: PathBuf) -> Option<Message> {
    match open::that_detached(&path) {
        Ok(()) => None,
        Err(_) => Some(Notice::refused(format!("No program here opens {}", path.display())).into()),
    }
}
