//! Everything that the window holds.

use std::collections::VecDeque;
use std::path::Path;

use egui::{Context, Event};

use super::update::checklists::Checklists;
use super::update::opening::Arrival;
use crate::app::pages::Pages;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::{Content, Document};
use crate::app::state::forms::job_list::UnderWay;
use crate::app::state::message::Notice;
use crate::app::state::preferences::Preferences;
use crate::app::state::session::Session;
use crate::app::widgets::theme;
use crate::app::work::checks::Checks;
use crate::app::work::recovery::Recovery;
use crate::app::work::tasks::Tasks;
use crate::app::work::watch::Watch;
use crate::app::work::writing::Saver;
use crate::app::{dialogs, edits};

/// What the thread that tidies picked schedules is doing.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tidier {
    #[default]
    Idle,
    Busy,
    BusyWithMoreToDo,
}

pub(crate) struct App {
    pub ctx: Context,
    pub session: Session,
    pub pages: Pages,
    /// Tests put a clock of their own here.
    pub computer_clock: Box<dyn Fn() -> jiff::Zoned>,

    pub dialog: Option<Dialog>,
    pub waiting_dialogs: VecDeque<Dialog>,
    pub dialog_host: dialogs::Host,
    /// The desktop's file dialog before it is given a purpose. It belongs to the window, and so stays in front of it.
    pub file_dialog: rfd::FileDialog,

    pub tasks: Tasks,
    pub checks: Checks,
    pub checklists: Checklists,
    pub recovery: Recovery,
    pub saver: Saver,
    pub watch: Watch,
    pub tidying: Tidier,
    pub jobs_started: u64,
    /// How many runs the open plant has had, to number them.
    pub runs: usize,
    /// How many plants have been opened, so that a late answer about an earlier one can be told.
    pub openings: u64,
    pub arrival: Arrival,

    pub title: String,
    pub is_focused: bool,
    /// The desktop has asked, and the next frame is to take it for Quit.
    pub is_asked_to_close: bool,
    pub is_quitting: bool,
    /// Input that waits for a frame of its own.
    pub held_events: Vec<Event>,
}

impl App {
    /// `home` is the folder for autosaved work.
    pub fn new(ctx: &Context, preferences: Preferences, home: Option<&Path>) -> Self {
        theme::install(ctx);
        let recovery = Recovery::new(home);
        let document = Document::new(Content::default(), "", None);
        Self {
            ctx: ctx.clone(),
            session: Session { preferences: preferences.brought_up_to_date(), document, ..Session::default() },
            pages: Pages::default(),
            computer_clock: Box::new(jiff::Zoned::now),
            dialog: recovery.orphans().into_iter().next().map(Dialog::Restore),
            waiting_dialogs: VecDeque::new(),
            dialog_host: dialogs::Host::default(),
            file_dialog: rfd::FileDialog::new(),
            tasks: Tasks::new(ctx),
            checks: Checks::default(),
            checklists: Checklists::default(),
            recovery,
            saver: Saver::default(),
            watch: Watch::new(),
            tidying: Tidier::Idle,
            jobs_started: 0,
            runs: 0,
            openings: 0,
            arrival: Arrival::default(),
            title: String::new(),
            is_focused: false,
            is_asked_to_close: false,
            is_quitting: false,
            held_events: Vec::new(),
        }
    }

    pub(super) fn notify(&mut self, notice: Notice) {
        self.session.notice = Some(notice);
    }

    /// Shows a dialog once those before it have been answered.
    pub(super) fn queue_dialog(&mut self, dialog: Dialog) {
        self.waiting_dialogs.push_back(dialog);
    }

    /// Shows a dialog at once, in place of any other.
    pub(super) fn open_dialog(&mut self, mut dialog: Dialog) {
        match &mut dialog {
            Dialog::ChangedOnDisk { .. } => self.watch.look_now(),
            Dialog::JobList(import) => {
                edits::job_list::catch_up(import, &self.session.document.content.plant, UnderWay::of(&self.session));
            }
            _ => {}
        }
        self.dialog = Some(dialog);
        self.refresh_form();
    }

    pub(super) fn close_dialog(&mut self) {
        self.dialog = None;
        self.pages.plant.take_focus();
        self.ctx.request_repaint();
    }

    /// Works out what follows from the answers in the open form.
    pub(super) fn refresh_form(&mut self) {
        match &mut self.dialog {
            Some(Dialog::Event(form)) => edits::event::refresh(form),
            Some(Dialog::Import(form)) => edits::import::refresh(form, &self.session.plant_in_editors()),
            Some(Dialog::JobList(_)) => self.work_out_preview(),
            _ => {}
        }
    }
}
