//! Closing the open plant, and putting another in its place.

use std::path::PathBuf;

use crate::app::edits::job_list;
use crate::app::pages::Pages;
use crate::app::shell::app::App;
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::{Content, Document};
use crate::app::state::files::{Leave, Opened};
use crate::app::state::message::{Message, Notice};
use crate::app::state::page::Page;
use crate::app::state::samples::{SAMPLES, Sample};
use crate::app::state::today::Today;
use crate::app::work::checks::Checks;
use crate::app::work::tasks::WRITING;
use crate::app::work::{reading, recovery};
use crate::files::Hints;
use crate::files::saved::Saved;

/// A plant on its way in. A slow drive leaves the planner time to go on working, or to change their mind.
#[derive(Default)]
pub(crate) struct Arrival {
    /// Goes up whenever the planner turns to another plant.
    turn: u64,
    /// What the planner agreed to close for it.
    given_up: Option<Content>,
    /// It has been read, and waits for a form or a cell to be finished.
    pub waiting: Option<Box<Opened>>,
    /// Says where the plant before it was saved, and outlives that plant.
    pub last_word: Option<Notice>,
}

impl Arrival {
    fn start_over(&mut self) {
        self.turn += 1;
        self.waiting = None;
    }
}

impl App {
    pub(super) fn ask_to_leave(&mut self, leave: Leave) {
        if self.session.has_unsaved_work() {
            self.open_dialog(Dialog::Unsaved(leave));
        } else {
            self.leave(leave);
        }
    }

    pub(super) fn leave(&mut self, leave: Leave) {
        self.arrival.start_over();
        self.arrival.given_up = Some(self.session.document.content.clone());
        match leave {
            Leave::New => self.take_up(Opened::plain(Content::default(), "New plant")),
            Leave::Sample(index) => self.open_sample(&SAMPLES[index]),
            Leave::Open(path, hints) => self.open(path, hints),
            Leave::TakeUp(opened) => self.take_up(*opened),
            Leave::Close | Leave::Quit => {
                self.take_up(Opened::plain(Content::default(), ""));
                self.session.is_open = false;
                self.is_quitting = matches!(leave, Leave::Quit);
            }
        }
    }

    pub(super) fn open(&mut self, path: PathBuf, hints: Hints) {
        self.read_file("Opening…", move || reading::open(&path, hints));
    }

    pub(super) fn restore(&mut self, copy: PathBuf) {
        self.arrival.start_over();
        self.arrival.given_up = None;
        self.read_file("Restoring…", move || reading::restore(copy));
    }

    pub(super) fn discard_orphan(&mut self, copy: PathBuf) {
        self.tasks.spawn(Some(WRITING), move || Some(recovery::discard_orphan(&copy)));
    }

    pub fn read_file(&mut self, activity: &'static str, read: impl FnOnce() -> Message + Send + 'static) {
        let turn = self.arrival.turn;
        self.tasks.spawn(Some(activity), move || Some(Message::Read { turn, answer: Box::new(read()) }));
    }

    pub(super) fn on_read(&mut self, turn: u64, answer: Message) {
        match answer {
            _ if turn != self.arrival.turn => {}
            Message::Opened(opened) => self.arrival.waiting = Some(opened),
            other => self.apply(other),
        }
    }

    /// A sample is small, and needs no thread.
    fn open_sample(&mut self, sample: &Sample) {
        if let Some(start) = sample.list_start {
            match job_list::sample(sample.name, sample.text, start) {
                Ok(import) => self.queue_dialog(Dialog::JobList(Box::new(import))),
                Err(lines) => self.queue_dialog(Dialog::internal_error(lines.concat())),
            }
        } else {
            match Saved::parse(sample.text).map(Content::load) {
                Ok((content, _)) => self.take_up(Opened { is_sample: true, ..Opened::plain(content, sample.name) }),
                Err(fault) => self.queue_dialog(Dialog::internal_error(fault)),
            }
        }
    }

    pub(super) fn on_opened(&mut self, opened: Opened) {
        let document = &self.session.document;
        // What was edited while the file was being read has not been given up yet.
        if self.arrival.given_up.as_ref() == Some(&document.content) {
            self.take_up(opened);
        } else if let Some(own) = &document.file
            && opened.source.as_ref() == Some(&own.path)
        {
            // Saving changes the very file that was read.
            self.ask_to_leave(Leave::Open(own.path.clone(), Hints::default()));
        } else {
            self.ask_to_leave(Leave::TakeUp(Box::new(opened)));
        }
    }

    /// Puts a plant in the open one's place.
    fn take_up(&mut self, opened: Opened) {
        if let Some(job) = self.session.job.take() {
            job.stop.request();
        }
        self.recovery.discard(&mut self.tasks);
        self.session.document = Document::new(opened.content, &opened.title, opened.file);
        self.reset_views();
        self.watch_file();
        self.session.today.is_sample = opened.is_sample;
        self.openings += 1;
        self.arrival.start_over();
        self.arrival.given_up = None;
        if let Some(path) = opened.source {
            self.session.preferences.remember(path);
        }
        if opened.is_from_job_list || opened.orphan.is_some() {
            self.session.document.saved = None;
        }
        if opened.orphan.is_some() {
            self.recovery.write(&self.session.document, &mut self.tasks, opened.orphan);
        }
        if !opened.remarks.is_empty() {
            self.queue_dialog(Dialog::report("Opened, with remarks", opened.remarks));
        }
        if opened.is_from_job_list {
            self.obey(Command::Run);
        }
    }

    fn reset_views(&mut self) {
        let session = &mut self.session;
        session.is_open = true;
        let content = &session.document.content;
        session.page = match (&content.published, &content.result) {
            (Some(_), _) => Page::Today,
            (None, Some(_)) => Page::Schedule,
            (None, None) => Page::Plant,
        };
        session.today = Today::at((self.computer_clock)());
        session.editing = None;
        session.notice = self.arrival.last_word.take();
        session.traces.clear();
        self.runs = 0;
        self.checks = Checks::default();
        self.pages = Pages::default();
        // An open form holds a copy of the plant that has just been closed.
        if !matches!(self.dialog, Some(Dialog::Restore(_))) {
            self.dialog = None;
        }
        self.waiting_dialogs.retain(|dialog| matches!(dialog, Dialog::Restore(_) | Dialog::Report { go_on: None, .. }));
    }
}
