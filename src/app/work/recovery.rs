//! Autosave. Each window keeps a copy of its unsaved work, and a lock that shows whether it is still alive.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use super::tasks::Tasks;
use crate::app::state::document::{Content, Document};
use crate::app::state::message::Message;
use crate::files::write;

/// Unsaved work is never older than this.
const DELAY: Duration = Duration::from_secs(2);

/// What a window that died left behind.
#[derive(Clone, Debug)]
pub(crate) struct Orphan {
    pub copy: PathBuf,
    pub name: String,
    /// The file that it had been opened from.
    pub origin: Option<PathBuf>,
    pub written: Option<SystemTime>,
}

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

pub(crate) fn remove(copy: &Path) {
    // A copy that cannot be removed is only offered once more.
    [copy.to_owned(), label_of(copy)].into_iter().for_each(|file| _ = std::fs::remove_file(file));
}

impl Orphan {
    pub fn at(copy: PathBuf) -> Option<Self> {
        File::open(label_of(&copy)).ok()?.try_lock().ok()?;
        let label = std::fs::read_to_string(label_of(&copy)).ok()?;
        let (name, origin) = label.split_once('\n').unwrap_or((&label, ""));
        let written = copy.metadata().and_then(|file| file.modified()).ok();
        Some(Self { name: name.to_owned(), origin: (!origin.is_empty()).then(|| origin.into()), written, copy })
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
        let entries = self.copy.as_deref().and_then(Path::parent).and_then(|folder| std::fs::read_dir(folder).ok());
        let copies = entries
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| crate::files::extension(path) == "ron");
        let mut orphans: Vec<Orphan> = copies.filter_map(Orphan::at).collect();
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.written));
        orphans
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
        (self.due, self.written) = (None, Some(document.content.clone()));
        let Some(copy) = self.copy.clone() else { return };
        let origin = document.file.as_ref().map(|file| file.path.display().to_string()).unwrap_or_default();
        let (label, content) = (format!("{}\n{origin}", document.name().replace('\n', " ")), document.content.clone());
        self.in_turn(tasks, None, move |held| {
            let locked = copy.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| {
                std::fs::write(label_of(&copy), label)?;
                File::open(label_of(&copy)).inspect(|file| _ = file.try_lock())
            });
            let written = locked.map_err(|error| format!("{}: {}.", copy.display(), error.kind())).and_then(|lock| {
                *held = Some(lock);
                write::saved(&copy, &content.to_saved())
            });
            replaces.iter().filter(|_| written.is_ok()).for_each(|orphan| remove(orphan));
            written.err().map(|fault| Message::refused(format!("Autosave failed. {fault}")))
        });
    }

    pub fn discard(&mut self, tasks: &mut Tasks) {
        self.due = None;
        if let Some(copy) = self.copy.clone().filter(|_| self.written.take().is_some()) {
            self.in_turn(tasks, Some(super::tasks::WRITING), move |_| {
                remove(&copy);
                None
            });
        }
    }

    /// Runs `work` with the label unlocked, unless something newer has been asked for by then.
    fn in_turn(
        &self,
        tasks: &mut Tasks,
        activity: Option<&'static str>,
        work: impl FnOnce(&mut Option<File>) -> Option<Message> + Send + 'static,
    ) {
        let (lock, turns, own) = (self.lock.clone(), self.turn.clone(), self.turn.fetch_add(1, Ordering::SeqCst) + 1);
        tasks.spawn(activity, move || {
            let mut held = lock.lock().unwrap_or_else(PoisonError::into_inner);
            (turns.load(Ordering::SeqCst) == own).then(|| {
                *held = None;
                work(&mut held)
            })?
        });
    }
}
