//! Opening, closing, saving and exporting.

use std::path::{Path, PathBuf};

use crate::app::edits::job_list;
use crate::app::pages::Pages;
use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::{Content, Document, OnDisk};
use crate::app::state::files::{Leave, Opened, Purpose};
use crate::app::state::forms::job_list::UnderWay;
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::app::state::samples::{SAMPLES, Sample};
use crate::app::state::today::Today;
use crate::app::work::checks::Checks;
use crate::app::work::tasks::WRITING;
use crate::app::work::writing::{self, Target};
use crate::app::work::{reading, recovery};
use crate::files::Hints;
use crate::files::saved::Saved;

impl App {
    pub(super) fn ask_to_leave(&mut self, leave: Leave) {
        if self.session.is_open && self.session.document.is_dirty() {
            self.open_dialog(Dialog::Unsaved(leave));
        } else {
            self.leave(leave);
        }
    }

    pub(super) fn leave(&mut self, leave: Leave) {
        match leave {
            Leave::New => self.take_up(Opened::plain(Content::default(), "New plant")),
            Leave::Sample(index) => self.open_sample(&SAMPLES[index]),
            Leave::Open(path, hints) => {
                self.given_up = Some(self.session.document.content.clone());
                self.tasks.spawn(Some("Opening…"), move || Some(reading::open(&path, hints)));
            }
            Leave::Close | Leave::Quit => {
                self.take_up(Opened::plain(Content::default(), ""));
                self.session.is_open = false;
                self.is_quitting = matches!(leave, Leave::Quit);
            }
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
        // What was edited while the file was being read has not been given up yet.
        if let Some(path) = &opened.source
            && let Some(given_up) = self.given_up.take()
            && given_up != self.session.document.content
        {
            self.ask_to_leave(Leave::Open(path.clone(), Hints::default()));
        } else {
            self.take_up(opened);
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
        self.session.today.is_sample = opened.is_sample;
        self.openings += 1;
        self.given_up = None;
        if let Some(path) = opened.source {
            self.session.preferences.remember(path);
        }
        if opened.is_unsaved || opened.orphan.is_some() {
            self.session.document.saved = None;
        }
        if opened.orphan.is_some() {
            self.recovery.write(&self.session.document, &mut self.tasks, opened.orphan);
        }
        if !opened.remarks.is_empty() {
            self.queue_dialog(Dialog::report("Opened, with remarks", opened.remarks));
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
        session.notice = None;
        session.traces.clear();
        self.runs = 0;
        self.checks = Checks::default();
        self.pages = Pages::default();
        // An open form holds a copy of the plant that has just been closed.
        if !matches!(self.dialog, Some(Dialog::Restore(_))) {
            self.dialog = None;
        }
    }

    pub(super) fn restore(&mut self, copy: PathBuf) {
        self.tasks.spawn(Some("Restoring…"), move || reading::restore(copy));
    }

    pub(super) fn discard_orphan(&mut self, copy: PathBuf) {
        self.tasks.spawn(Some(WRITING), move || Some(recovery::discard_orphan(&copy)));
    }

    pub(super) fn launch(&mut self, path: PathBuf) {
        self.tasks.spawn(None, move || writing::launch(path));
    }

    pub(super) fn save(&mut self, then: Option<Leave>) {
        match self.session.document.file.clone() {
            Some(file) => self.save_to(Target::Known(file), then),
            None => self.choose(Purpose::SaveAs(then)),
        }
    }

    fn save_to(&mut self, target: Target, then: Option<Leave>) {
        let content = self.session.document.content.clone();
        let saver = self.saver.clone();
        let opening = self.openings;
        self.tasks.spawn(Some(WRITING), move || Some(saver.save(content, target, opening, then)));
    }

    pub(super) fn on_saved(&mut self, opening: u64, content: Content, file: OnDisk, then: Option<Leave>) {
        self.notify(Notice::done(format!("Saved {}", file.path.display())));
        if opening != self.openings {
            return;
        }
        self.session.preferences.remember(file.path.clone());
        self.session.document.saved = Some(content);
        self.session.document.file = Some(file);
        if let Some(leave) = then {
            self.ask_to_leave(leave);
        }
    }

    pub(super) fn on_chosen(&mut self, purpose: Purpose, path: PathBuf) {
        self.session.preferences.folder = path.parent().map(Path::to_owned);
        let plant = self.session.document.content.plant.clone();
        match purpose {
            Purpose::Open | Purpose::OpenFolder => self.ask_to_leave(Leave::Open(path, Hints::default())),
            Purpose::Import => self.tasks.spawn(Some("Reading…"), move || Some(reading::for_import(&path))),
            Purpose::UpdateJobs => {
                let under_way = UnderWay::of(&self.session);
                self.tasks.spawn(Some("Reading…"), move || Some(reading::for_update(path, plant, under_way)));
            }
            Purpose::SaveAs(then) => self.save_to(Target::Chosen(path), then),
            Purpose::Workbook => self.tasks.spawn(Some(WRITING), move || Some(writing::workbook(path, &plant))),
            Purpose::Tables => self.tasks.spawn(Some(WRITING), move || Some(writing::tables(path, &plant))),
            Purpose::Export { make, .. } => self.tasks.spawn(Some(WRITING), move || Some(writing::export(path, &make))),
        }
    }
}
