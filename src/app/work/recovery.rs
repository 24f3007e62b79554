//! Autosave. Each window keeps a copy of its unsaved work, and its presence there shows that it is still alive.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::presence::{Presence, planners_at, unique_name};
use super::tasks::{Tasks, WRITING};
use crate::app::state::dialog::Dialog;
use crate::app::state::document::{Content, Document};
use crate::app::state::files::Orphan;
use crate::app::state::message::{Message, Notice};
use crate::files::{atomic, extension, folder_of, write};

/// Unsaved work is never older than this.
const DELAY: Duration = Duration::from_secs(2);

pub(crate) struct Recovery {
    /// `None` where the user has no folder for such things.
    copy: Option<PathBuf>,
    /// There for as long as the copy is. Whoever holds this may write or remove the copy.
    presence: Arc<Mutex<Option<Presence>>>,
    /// Counts writes and discards, so that one which a later one has overtaken can tell.
    turn: Arc<AtomicU64>,
    written: Option<Content>,
    due: Option<Instant>,
}

/// Beside each copy: the name on the first line, the original's path on the second.
fn label_of(copy: &Path) -> PathBuf {
    copy.with_extension("txt")
}

/// All that a write of the copy needs from the document.
struct Unsaved {
    label: String,
    content: Content,
}

impl Unsaved {
    fn of(document: &Document) -> Self {
        let origin = document.file.as_ref().map(|file| file.path.display().to_string()).unwrap_or_default();
        Self { label: format!("{}\n{origin}", document.name().replace('\n', " ")), content: document.content.clone() }
    }

    fn write(&self, copy: &Path) -> Result<(), String> {
        write::create_folder(folder_of(copy))?;
        atomic::write(&label_of(copy), self.label.as_bytes())?;
        write::saved(copy, &self.content.to_saved())
    }
}

fn remove(copy: &Path) {
    // A copy that cannot be removed is only offered once more.
    _ = std::fs::remove_file(copy);
    _ = std::fs::remove_file(label_of(copy));
}

fn withdraw(presence: &mut Option<Presence>) {
    if let Some(presence) = presence.take() {
        presence.end();
    }
}

/// `None` if the copy's window is still alive.
pub(super) fn orphan_at(copy: PathBuf) -> Option<Orphan> {
    if !planners_at(&copy, None).is_empty() {
        return None;
    }
    let label = std::fs::read_to_string(label_of(&copy)).ok()?;
    let (name, origin) = label.split_once('\n').unwrap_or((&label, ""));
    let written = copy.metadata().and_then(|file| file.modified()).ok();
    Some(Orphan { name: name.to_owned(), origin: (!origin.is_empty()).then(|| origin.into()), written, copy })
}

/// Those in the same folder as `copy`, newest first.
fn orphans_beside(copy: &Path) -> Vec<Orphan> {
    let Some(Ok(entries)) = copy.parent().map(std::fs::read_dir) else { return Vec::new() };
    let copies = entries.flatten().map(|entry| entry.path()).filter(|path| extension(path) == "ron");
    let mut orphans: Vec<Orphan> = copies.filter_map(orphan_at).collect();
    orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.written));
    orphans
}

/// Deletes an orphan, and offers the next.
pub(crate) fn discard_orphan(copy: &Path) -> Message {
    remove(copy);
    match orphans_beside(copy).into_iter().next() {
        Some(next) => Dialog::Restore(next).into(),
        None => Notice::done("Discarded.").into(),
    }
}

impl Recovery {
    pub fn new(home: Option<&Path>) -> Self {
        let copy = home.map(|home| home.join("recovery").join(format!("{}.ron", unique_name())));
        Self { copy, presence: Arc::default(), turn: Arc::default(), written: None, due: None }
    }

    /// Where this window's unsaved work is, if it has any.
    pub fn copy(&self) -> Option<&Path> {
        self.copy.as_deref()
    }

    /// Newest first.
    pub fn orphans(&self) -> Vec<Orphan> {
        self.copy.as_deref().map(orphans_beside).unwrap_or_default()
    }

    /// Makes the next `tend` write whatever is waiting.
    pub fn hurry(&mut self) {
        self.due = Some(Instant::now());
    }

    /// Call whenever the document may have changed.
    pub fn tend(&mut self, document: &Document, tasks: &mut Tasks, ctx: &egui::Context) {
        if !document.is_dirty() {
            return self.discard(tasks);
        } else if self.written.as_ref() == Some(&document.content) {
            self.due = None;
            return;
        }
        let wait = self.due.get_or_insert_with(|| Instant::now() + DELAY).saturating_duration_since(Instant::now());
        if wait.is_zero() { self.write(document, tasks, None) } else { ctx.request_repaint_after(wait) }
    }

    /// Writes the copy now. `replaces` is an orphan that may go once that has worked.
    pub fn write(&mut self, document: &Document, tasks: &mut Tasks, replaces: Option<PathBuf>) {
        self.due = None;
        self.written = Some(document.content.clone());
        let Some(copy) = self.copy.clone() else { return };
        let unsaved = Unsaved::of(document);
        self.in_turn(tasks, None, move |presence| {
            if presence.is_none() {
                write::create_folder(folder_of(&copy))?;
                presence.insert(Presence::begin(copy.clone(), unique_name(), |_| {})).wait_for_first_look()();
            }
            unsaved.write(&copy)?;
            if let Some(orphan) = &replaces {
                remove(orphan);
            }
            Ok(())
        });
    }

    pub fn discard(&mut self, tasks: &mut Tasks) {
        self.due = None;
        if self.written.take().is_some()
            && let Some(copy) = self.copy.clone()
        {
            self.in_turn(tasks, Some(WRITING), move |presence| {
                remove(&copy);
                withdraw(presence);
                Ok(())
            });
        }
    }

    /// For when the window ends, however it does. Leaves a copy of just what is unsaved, for the next start to offer.
    pub fn leave_behind(&mut self, document: &Document) -> Result<(), String> {
        let Some(copy) = self.copy.take() else { return Ok(()) };
        self.turn.fetch_add(1, Ordering::SeqCst);
        let mut presence = self.presence.lock().unwrap_or_else(PoisonError::into_inner);
        let mut result = Ok(());
        if document.is_dirty() {
            result = Unsaved::of(document).write(&copy);
        } else {
            remove(&copy);
        }
        withdraw(&mut presence);
        result
    }

    /// Runs `work`, unless something newer has been asked for by then.
    fn in_turn(
        &self,
        tasks: &mut Tasks,
        activity: Option<&'static str>,
        work: impl FnOnce(&mut Option<Presence>) -> Result<(), String> + Send + 'static,
    ) {
        let presence = self.presence.clone();
        let turns = self.turn.clone();
        let own_turn = turns.fetch_add(1, Ordering::SeqCst) + 1;
        tasks.spawn(activity, move || {
            let mut held = presence.lock().unwrap_or_else(PoisonError::into_inner);
            if turns.load(Ordering::SeqCst) != own_turn {
                return None;
            }
            let fault = work(&mut held).err()?;
            Some(Notice::refused(format!("Autosave failed. {fault}")).into())
        });
    }
}
