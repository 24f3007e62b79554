//! The window: a thin front over the same functions as the command line.
//!
//! Views read the app and return [`Message`]s; `update` applies them, one named undo step per edit.

mod dialogs;
mod edits;
mod pages;
pub(crate) mod shell;
mod state;
mod widgets;
mod work;

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Arc, Mutex};

use egui::{Context, Event, Ui, ViewportCommand};

use crate::export::pdf::Paper;
use crate::export::pdf::pack::Section;
use crate::files::Hints;
use crate::files::delimited::Separator;
use crate::search::Settings;
use dialogs::Dialog;
use pages::{advice, plant, replan, results, schedule, welcome, what_if};
use state::command::{Command, Page};
use state::document::{Content, Document};
use state::message::{Leave, Message, Notice};
use widgets::theme;
use work::searches::{Effort, Job, Trace};
use work::{checks, recovery, tasks};

const APP_ID: &str = "tarpan";

/// What is remembered from one start to the next, beside the window's size, theme and text size.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    recent: Vec<PathBuf>,
    folder: Option<PathBuf>,
    effort: Effort,
    paper: Paper,
    sections: Vec<Section>,
    separator: Separator,
    own_file_dialog: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            recent: Vec::new(),
            folder: None,
            effort: Effort::default(),
            paper: Paper::default(),
            sections: Section::ALL.to_vec(),
            separator: Separator::default(),
            own_file_dialog: false,
        }
    }
}

/// What a page may read, and where it leaves its messages.
pub(crate) struct Scene<'a> {
    content: &'a Content,
    job: Option<&'a Job>,
    name: &'a str,
    paper: Paper,
    out: &'a mut Vec<Message>,
}

impl Scene<'_> {
    fn send(&mut self, message: impl Into<Message>) {
        self.out.push(message.into());
    }

    fn send_if(&mut self, response: &egui::Response, message: impl Into<Message>) {
        self.out.extend(response.clicked().then(|| message.into()));
    }
}

pub(crate) struct App {
    ctx: Context,
    preferences: Preferences,
    advanced: Settings,
    document: Document,
    /// Otherwise the welcome screen shows.
    is_open: bool,
    is_quitting: bool,
    /// How many plants have been opened, so that a late answer about an earlier one can be told.
    openings: u64,
    /// What the planner agreed to close for the file that is being read.
    given_up: Option<Content>,
    page: Page,
    /// The scenario that the editors show in place of the plant.
    editing: Option<usize>,
    dialog: Option<Dialog>,
    is_typing_in_dialog: bool,
    waiting_dialogs: VecDeque<Dialog>,
    notice: Option<Notice>,
    title: String,

    tasks: tasks::Tasks,
    checks: checks::Checks,
    recovery: recovery::Recovery,
    /// The fingerprint of the last save.
    saving: Arc<Mutex<Option<u64>>>,
    job: Option<Job>,
    jobs_started: u64,
    runs: usize,
    traces: Vec<Trace>,
    held_events: Vec<Event>,

    editor: plant::Editor,
    results: results::Results,
    timeline: schedule::Timeline,
    whatif: what_if::WhatIf,
    advice: advice::AdvicePage,
    replanner: replan::Replanner,
}

/// Opens the window, and returns when it closes.
pub(crate) fn run(input: Option<PathBuf>) -> ExitCode {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([1000.0, 600.0]);
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default();
    let options = eframe::NativeOptions { viewport: viewport.with_icon(icon), ..Default::default() };
    let create = |creation: &eframe::CreationContext| {
        let preferences =
            creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY)).unwrap_or_default();
        Ok(Box::new(App::new(&creation.egui_ctx, preferences, eframe::storage_dir(APP_ID).as_deref(), input))
            as Box<dyn eframe::App>)
    };
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
        .iter()
        .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    // A missing system library makes the window toolkit panic, which is no way to tell a user.
    let open = std::panic::AssertUnwindSafe(|| {
        eframe::run_native("Tarpan", options, Box::new(create)).map_err(|error| error.to_string())
    });
    let result = match has_display || cfg!(any(windows, target_os = "macos")) {
        true => std::panic::catch_unwind(open)
            .unwrap_or_else(|_| Err("it failed as shown above; unsaved work is offered at the next start".to_owned())),
        false => Err("there is no display".to_owned()),
    };
    let Err(cause) = result else { return ExitCode::SUCCESS };
    eprintln!(
        "error: Tarpan cannot show its window: {cause}.\nWithout a window, plan with `tarpan solve INPUT`; see `tarpan --help`."
    );
    ExitCode::FAILURE
}

impl App {
    /// `home` is the folder for autosaved work.
    fn new(ctx: &Context, preferences: Preferences, home: Option<&Path>, input: Option<PathBuf>) -> Self {
        theme::install(ctx);
        let mut app = Self {
            ctx: ctx.clone(),
            preferences,
            advanced: Settings::default(),
            document: Document::new(Content::default(), "", None),
            is_open: false,
            is_quitting: false,
            openings: 0,
            given_up: None,
            page: Page::default(),
            editing: None,
            dialog: None,
            is_typing_in_dialog: false,
            waiting_dialogs: VecDeque::new(),
            notice: None,
            title: String::new(),
            tasks: tasks::Tasks::new(ctx),
            checks: Default::default(),
            recovery: recovery::Recovery::new(home),
            saving: Arc::default(),
            job: None,
            jobs_started: 0,
            runs: 0,
            traces: Vec::new(),
            held_events: Vec::new(),
            editor: Default::default(),
            results: Default::default(),
            timeline: Default::default(),
            whatif: Default::default(),
            advice: Default::default(),
            replanner: Default::default(),
        };
        app.dialog = app.recovery.orphans().into_iter().next().map(Dialog::Restore);
        input.into_iter().for_each(|path| app.leave(Leave::Open(path, Hints::default())));
        app
    }

    /// For a newly opened plant.
    fn reset_views(&mut self) {
        (self.is_open, self.editing, self.notice, self.runs) = (true, None, None, 0);
        self.page = if self.document.content.result.is_some() { Page::Schedule } else { Page::Plant };
        (self.traces, self.checks, self.editor, self.results) = Default::default();
        (self.timeline, self.whatif, self.advice, self.replanner) = Default::default();
    }

    fn frame(&mut self, ui: &mut Ui) {
        let ctx = self.ctx.clone();
        while let Ok(message) = self.tasks.inbox.try_recv() {
            self.apply(message);
        }
        if !(0.59..2.01).contains(&ctx.zoom_factor()) {
            ctx.set_zoom_factor(ctx.zoom_factor().clamp(0.6, 2.0));
        }
        if self.dialog.is_none() {
            self.dialog = self.waiting_dialogs.pop_front();
        }
        // A command waits until the page has been shown, so that a cell being typed in is entered first.
        let mut out: Vec<Message> = Vec::new();
        let mut command = self.dialog.is_none().then(|| Command::pressed(&ctx)).flatten();
        if ctx.input(|input| input.viewport().close_requested()) && !self.is_quitting {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            command = Some(Command::Quit);
        }
        if self.page == Page::WhatIf || self.scenario_in_editors().is_some() {
            self.rebase_scenarios();
        }
        let plant = self.plant_in_editors().clone();
        self.checks.refresh(&plant, &mut self.tasks);

        plant::hold_focus(&ctx);
        let mut from_shell = Vec::new();
        self.show_shell(ui, &mut from_shell);
        from_shell.extend(command.map(Message::from));
        self.editor.must_commit = !from_shell.is_empty();
        let page_frame = egui::Frame::new().fill(theme::palette(ui).window).inner_margin(theme::PADDING);
        egui::CentralPanel::default_margins().frame(page_frame).show(ui, |ui| self.show_page(ui, &plant, &mut out));
        self.show_dialog(&mut out);

        out.append(&mut from_shell);
        if !out.is_empty() || !self.waiting_dialogs.is_empty() && self.dialog.is_none() {
            ctx.request_repaint();
        }
        out.into_iter().for_each(|message| self.apply(message));
        self.take_drops();
        self.recovery.tend(&self.document, &mut self.tasks, &ctx);
        self.update_window();
    }

    fn show_page(&mut self, ui: &mut Ui, plant: &crate::Plant, out: &mut Vec<Message>) {
        let (name, scenario) = (self.document.name(), self.scenario_in_editors());
        let scene = &mut Scene {
            content: &self.document.content,
            job: self.job.as_ref(),
            name: &name,
            paper: self.preferences.paper,
            out,
        };
        match self.page {
            _ if !self.is_open => welcome::show(ui, &self.preferences.recent, scene),
            Page::Plant => self.editor.show(ui, plant, scenario, self.checks.findings(), scene),
            Page::Results => self.results.show(ui, &mut self.traces, scene),
            Page::Schedule => self.timeline.show(ui, scene),
            Page::WhatIf => self.whatif.show(ui, scene),
            Page::Advice => self.advice.show(ui, scene),
            Page::Replan => self.replanner.show(ui, scene),
        }
    }

    fn update_window(&mut self) {
        let file = self
            .document
            .file
            .as_ref()
            .and_then(|file| file.path.file_name())
            .map(|name| name.to_string_lossy().into_owned());
        let mark = if self.document.is_dirty() { "*" } else { "" };
        let title = if self.is_open {
            format!("{mark}{} – Tarpan", file.unwrap_or_else(|| self.document.name()))
        } else {
            "Tarpan".to_owned()
        };
        if title != self.title {
            self.title.clone_from(&title);
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
        // A file that is still being written gets to finish.
        if self.is_quitting && !self.tasks.is_writing() {
            self.ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.frame(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.preferences);
    }

    /// Gives each key that moves the cursor or runs a command a frame of its own, so
    /// that what a fast typist enters next goes to the cell or the dialog that the key led to.
    fn raw_input_hook(&mut self, ctx: &Context, input: &mut egui::RawInput) {
        let acts = |event: &Event| match event {
            Event::Key { key, pressed: true, modifiers, .. } => {
                modifiers.command || key.symbol_or_name().chars().count() > 1 || !key.symbol_or_name().is_ascii()
            }
            _ => false,
        };
        let mut events = std::mem::take(&mut self.held_events);
        events.append(&mut input.events);
        if let Some(first) = events.iter().position(acts).filter(|first| first + 1 < events.len()) {
            self.held_events = events.split_off(first.max(1));
            ctx.request_repaint();
        }
        input.events = events;
    }
}
