//! Autosave. Each window keeps a copy of its unsaved work, and a lock that shows whether it is still alive.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use super::tasks::{Tasks, WRITING};
use crate::app::state::dialog::Dialog;
use crate::app::state::document::{Content, Document};
use crate::app::state::files::Orphan;
use crate::app::state::message::{Message, Notice};
use crate::files::{cause, extension, write};

/// Unsaved work is never older than this.
const DELAY: Duration = Duration::from_secs(2);

pub(crate) struct Recovery {
    /// `None` where the user has no folder for such things.
    copy: Option<PathBuf>,
    /// The locked label, from the first write on. Whoever holds this may write or remove the copy.
    lock: Arc<Mutex<Option<File>>>,
    /// Counts writes and discards, so that one which a later one has overtaken can tell.
    turn: Arc<AtomicU64>,
    written: Option<Content>,
    due: Option<Instant>,
}

/// Beside each copy: the name on the first line, the original's path on the second. It is also what is locked.
fn label_of(copy: &Path) -> PathBuf {
    copy.with_extension("txt")
}

/// Returns the label's file, which holds the lock for as long as it is open.
fn write_label(copy: &Path, label: &str) -> std::io::Result<File> {
    if let Some(folder) = copy.parent() {
        std::fs::create_dir_all(folder)?;
    }
    std::fs::write(label_of(copy), label)?;
    let file = File::open(label_of(copy))?;
    // Where nothing can be locked, the copy is worth having all the same.
    _ = file.try_lock();
    Ok(file)
}

fn remove(copy: &Path) {
    // A copy that cannot be removed is only offered once more.
    _ = std::fs::remove_file(copy);
    _ = std::fs::remove_file(label_of(copy));
}

/// `None` if the copy's window is still alive.
pub(super) fn orphan_at(copy: PathBuf) -> Option<Orphan> {
    File::open(label_of(&copy)).ok()?.try_lock().ok()?;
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
        let stamp = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let copy = home.map(|home| home.join("recovery").join(format!("{stamp}-{}.ron", std::process::id())));
        Self { copy, lock: Arc::default(), turn: Arc::default(), written: None, due: None }
    }

    /// Newest first.
    pub fn orphans(&self) -> Vec<Orphan> {
        self.copy.as_deref().map(orphans_beside).unwrap_or_default()
    }

    /// Call once a frame.
    pub fn tend(&mut self, document: &Document, tasks: &mut Tasks, ctx: &egui::Context) {
        if !document.is_dirty() {
            return self.discard(tasks);
        } else if self.written.as_ref() == Some(&document.content) {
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
        let origin = document.file.as_ref().map(|file| file.path.display().to_string()).unwrap_or_default();
        let label = format!("{}\n{origin}", document.name().replace('\n', " "));
        let content = document.content.clone();
        self.in_turn(tasks, None, move |held| {
            let lock = write_label(&copy, &label)
                .map_err(|error| format!("{}: {}.", copy.display(), cause::of(&error, &copy)))?;
            *held = Some(lock);
            write::saved(&copy, &content.to_saved())?;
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
            self.in_turn(tasks, Some(WRITING), move |_| {
                remove(&copy);
                Ok(())
            });
        }
    }

    /// Runs `work` with the label unlocked, unless something newer has been asked for by then.
    fn in_turn(
        &self,
        tasks: &mut Tasks,
        activity: Option<&'static str>,
        work: impl FnOnce(&mut Option<File>) -> Result<(), String> + Send + 'static,
    ) {
        let lock = self.lock.clone();
        let turns = self.turn.clone();
        let own_turn = turns.fetch_add(1, Ordering::SeqCst) + 1;
        tasks.spawn(activity, move || {
            let mut held = lock.lock().unwrap_or_else(PoisonError::into_inner);
            if turns.load(Ordering::SeqCst) != own_turn {
                return None;
            }
            *held = None;
            let fault = work(&mut held).err()?;
            Some(Notice::refused(format!("Autosave failed. {fault}")).into())
        });
    }
}
