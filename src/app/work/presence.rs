//! Tells which windows have a file open, on any computer and without file locks, which many shared drives lack.
//!
//! Each window keeps a card beside the file, and writes it again every few seconds. A card counts until it has been
//! left alone for too long, or until its process is seen to be gone.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};
use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

use crate::app::state::company::Planner;
use crate::files::{self, folder_of};

const BEAT: Duration = Duration::from_secs(10);
/// Allows for a busy network, and for a drive that shows a file's time late.
const SILENCE: Duration = Duration::from_secs(120);
/// How long a drive that does not answer may hold up whoever waits for a card.
const PATIENCE: Duration = Duration::from_secs(3);
/// The start of a process is known only roughly.
const CLOCK_SLACK_SECONDS: i64 = 3;
const CARD_ENDING: &str = ".open";
const MOST_CARD_BYTES: u64 = 1_024;

/// Keeps this window's card beside a file for as long as it lives.
pub(crate) struct Presence {
    /// A message asks for a look now, and closing the channel takes the card away.
    wake: Sender<()>,
    /// Nothing is sent on these two. Each closes when its moment has come.
    first_look: Receiver<()>,
    ended: Receiver<()>,
}

/// Unlike any other, on any computer.
pub(crate) fn unique_name() -> String {
    static MADE: AtomicU64 = AtomicU64::new(0);
    let stamp = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    format!("{stamp:x}-{}-{}", std::process::id(), MADE.fetch_add(1, Ordering::Relaxed))
}

impl Presence {
    /// `look` is called on another thread, each time that the card has been written.
    pub fn begin(file: PathBuf, window: String, mut look: impl FnMut(&Path) + Send + 'static) -> Self {
        let (wake, woken) = bounded(1);
        let (before_first_look, first_look) = bounded(0);
        let (running, ended) = bounded(0);
        std::thread::spawn(move || {
            let mut before_first_look = Some(before_first_look);
            let file = file.canonicalize().unwrap_or(file);
            let card = folder_of(&file).join(format!("{}{}{CARD_ENDING}", card_prefix(&file), unique_name()));
            let text = ron::to_string(&Planner { window, ..this_planner() }).unwrap_or_default();
            loop {
                // Whoever may only read the folder leaves no card, but still sees the others'.
                _ = write_card(&card, &text);
                look(&file);
                drop(before_first_look.take());
                if woken.recv_timeout(BEAT) == Err(RecvTimeoutError::Disconnected) {
                    break;
                }
            }
            // A card that stays falls silent.
            _ = std::fs::remove_file(card);
            drop(running);
        });
        Self { wake, first_look, ended }
    }

    pub fn look_now(&self) {
        _ = self.wake.try_send(());
    }

    /// Gives a function that returns once the card is there and the first look has been taken.
    pub fn wait_for_first_look(&self) -> impl FnOnce() + Send + use<> {
        let first_look = self.first_look.clone();
        move || _ = first_look.recv_timeout(PATIENCE)
    }

    /// Like dropping it, but waits until the card is gone.
    pub fn end(self) {
        drop(self.wake);
        _ = self.ended.recv_timeout(PATIENCE);
    }
}

/// The windows that have the file open, but for `own_window`, the earliest first. Clears away cards that do not count.
pub(crate) fn planners_at(file: &Path, own_window: Option<&str>) -> Vec<Planner> {
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    let mut planners = Vec::new();
    // A card's time comes from the drive's clock, which may differ from this computer's.
    let now = std::cell::LazyCell::new(|| time_on_drive(folder_of(&file)));
    for card in cards_beside(&file) {
        let Ok(written) = card.metadata().and_then(|card| card.modified()) else { continue };
        let planner = read_card(&card);
        if own_window == Some(&planner.window) {
            continue;
        }
        let is_silent = now.duration_since(written).is_ok_and(|age| age > SILENCE);
        if is_silent || (planner.is_you && !is_running(&planner)) {
            _ = std::fs::remove_file(card);
        } else {
            planners.push(planner);
        }
    }
    planners.sort_by(|a, b| (a.since, &a.window).cmp(&(b.since, &b.window)));
    planners
}

fn this_planner() -> Planner {
    let user = ["USERNAME", "USER", "LOGNAME"].into_iter().find_map(|name| std::env::var(name).ok());
    Planner {
        user: user.unwrap_or_default(),
        computer: System::host_name().unwrap_or_default(),
        process: std::process::id(),
        since: jiff::Timestamp::now().as_second(),
        ..Planner::default()
    }
}

/// In lower case, as Windows opens a file by either.
fn card_prefix(file: &Path) -> String {
    format!(".{}.", files::name(file).to_lowercase())
}

fn cards_beside(file: &Path) -> Vec<PathBuf> {
    let prefix = card_prefix(file);
    let mut cards = Vec::new();
    for entry in std::fs::read_dir(folder_of(file)).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let own_part = name.strip_prefix(&prefix).and_then(|rest| rest.strip_suffix(CARD_ENDING));
        if own_part.is_some_and(|part| !part.contains('.')) && entry.path().is_file() {
            cards.push(entry.path());
        }
    }
    cards
}

/// Over the same text and without emptying it first, so that it can be read at any moment.
fn write_card(card: &Path, text: &str) -> std::io::Result<()> {
    let mut options = File::options();
    options.write(true).create(true).truncate(false);
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::attributes(&mut options, winsafe::co::FILE_ATTRIBUTE::HIDDEN.raw());
    options.open(card)?.write_all(text.as_bytes())
}

/// A card that cannot be read still shows that somebody is there.
fn read_card(card: &Path) -> Planner {
    let mut text = String::new();
    _ = File::open(card).and_then(|file| file.take(MOST_CARD_BYTES).read_to_string(&mut text));
    let Ok(planner) = ron::from_str::<Planner>(&text) else { return Planner::default() };
    let own = this_planner();
    Planner { is_you: planner.user == own.user && planner.computer == own.computer, ..planner }
}

fn time_on_drive(folder: &Path) -> SystemTime {
    let probe = tempfile::tempfile_in(folder).and_then(|file| file.metadata()?.modified());
    probe.unwrap_or_else(|_| SystemTime::now())
}

/// For a window on this computer.
fn is_running(planner: &Planner) -> bool {
    let pid = Pid::from_u32(planner.process);
    // Where there is no telling, only silence ends a card.
    let Ok(mut system) = System::new() else { return true };
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), true, ProcessRefreshKind::nothing());
    let Some(process) = system.process(pid) else { return false };
    // After a restart, some other program may have got the number.
    let is_newer_than_card = process.start_time().cast_signed() > planner.since.saturating_add(CLOCK_SLACK_SECONDS);
    process.status() != ProcessStatus::Zombie && !is_newer_than_card
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Who is at `shop.ron`, and how many cards are left, given one card of this age.
    fn found(card: &str, text: &str, age: u64) -> (Vec<String>, usize) {
        let folder = tempfile::TempDir::new().unwrap();
        let mut file = File::create(folder.path().join(card)).unwrap();
        file.write_all(text.as_bytes()).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(age)).unwrap();
        let names = planners_at(&folder.path().join("Shop.ron"), None).iter().map(Planner::name).collect();
        (names, folder.path().read_dir().unwrap().count())
    }

    #[test]
    fn a_card_from_another_computer_counts_until_it_falls_silent() {
        let ana = r#"(user: "Ana", computer: "OFFICE-2", process: 7, window: "w", since: 1800000000, later: true)"#;
        assert_eq!(found(".shop.ron.1.open", ana, 30), (vec!["Ana on OFFICE-2".to_owned()], 1));
        assert_eq!(found(".shop.ron.1.open", ana, 600), (vec![], 0));
        assert_eq!(found(".shop.ron.old.ron.1.open", ana, 30), (vec![], 1));
        assert_eq!(found(".shop.ron.1.open", "\u{0}(", 30), (vec!["Someone else".to_owned()], 1));
    }

    #[test]
    fn a_card_from_this_computer_ends_with_its_process() {
        let card = |process| ron::to_string(&Planner { process, ..this_planner() }).unwrap();
        assert_eq!(found(".shop.ron.1.open", &card(std::process::id()), 0).0, ["Another window of yours"]);
        assert_eq!(found(".shop.ron.1.open", &card(2_000_000_001), 0), (vec![], 0));
        let before_a_restart = ron::to_string(&Planner { since: 1_000, ..this_planner() }).unwrap();
        assert_eq!(found(".shop.ron.1.open", &before_a_restart, 0), (vec![], 0));
    }
}
