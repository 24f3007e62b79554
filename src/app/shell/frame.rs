//! One frame: take in what background work reports, show the views, and apply what they ask for.

use egui::{Ui, ViewportCommand};

use super::app::App;
use crate::app::bars::{self, Status};
use crate::app::pages::plant::hold_focus;
use crate::app::state::command::{Command, ZOOM};
use crate::app::state::dialog::Dialog;
use crate::app::state::message::Message;
use crate::app::state::page::Page;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme;

impl App {
    pub(super) fn frame(&mut self, ui: &mut Ui) {
        self.prepare();
        let command = self.pressed_command();
        let messages = self.show_views(ui, command);
        if !messages.is_empty() || (!self.waiting_dialogs.is_empty() && self.dialog.is_none()) {
            self.ctx.request_repaint();
        }
        for message in messages {
            self.apply(message);
        }
        self.refresh_today();
        self.refresh_preview();
        self.take_drops();
        self.recovery.tend(&self.session.document, &mut self.tasks, &self.ctx);
        self.update_window();
    }

    /// Brings up to date what the views will read.
    fn prepare(&mut self) {
        self.session.today.computer = (self.computer_clock)();
        while let Ok(message) = self.tasks.inbox.try_recv() {
            self.apply(message);
        }
        // egui's own shortcuts know no limits.
        let zoom = self.ctx.zoom_factor();
        if !ZOOM.expand(0.01).contains(zoom) {
            self.ctx.set_zoom_factor(ZOOM.clamp(zoom));
        }
        if self.dialog.is_none()
            && let Some(dialog) = self.waiting_dialogs.pop_front()
        {
            self.open_dialog(dialog);
        }
        if self.session.page == Page::WhatIf || self.session.scenario_in_editors().is_some() {
            self.session.scenarios.refresh(&self.session.document.content);
        }
        self.refresh_today();
        self.checks.refresh(&self.session.plant_in_editors(), &mut self.tasks);
    }

    fn pressed_command(&self) -> Option<Command> {
        if self.ctx.input(|input| input.viewport().close_requested()) && !self.is_quitting {
            self.ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            return Some(Command::Quit);
        }
        if self.dialog.is_none() { Command::pressed(&self.ctx) } else { None }
    }

    /// The messages of the bars, the command, and a plant that has been read come last, so that a cell being typed in
    /// is entered first.
    fn show_views(&mut self, ui: &mut Ui, command: Option<Command>) -> Vec<Message> {
        hold_focus(&self.ctx);
        let mut from_bars = Vec::new();
        let problem = self.checks.problem(&self.session.plant_in_editors());
        let status =
            Status { findings: self.checks.findings(), problem: problem.as_deref(), activity: self.tasks.activity() };
        bars::show(ui, &status, &mut Scene::new(&self.session, &mut from_bars));
        from_bars.extend(command.map(Message::from));
        if matches!(self.dialog, None | Some(Dialog::Restore(_))) && from_bars.is_empty() {
            from_bars.extend(self.arrival.waiting.take().map(Message::Opened));
        }
        self.pages.plant.must_commit = !from_bars.iter().all(Message::is_aside);

        let mut messages = Vec::new();
        let page_frame = egui::Frame::new().fill(theme::palette(ui).window).inner_margin(theme::PADDING);
        egui::CentralPanel::default_margins().frame(page_frame).show(ui, |ui| {
            self.pages.show(ui, self.checks.findings(), &mut Scene::new(&self.session, &mut messages));
        });
        if let Some(dialog) = &mut self.dialog {
            let is_over = self.dialog_host.show(&self.ctx, dialog, &mut Scene::new(&self.session, &mut messages));
            if is_over {
                self.close_dialog();
            }
        }
        messages.append(&mut from_bars);
        messages
    }

    fn update_window(&mut self) {
        let title = self.wanted_title();
        if title != self.title {
            self.title.clone_from(&title);
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
        // A file that is still being written gets to finish.
        if self.is_quitting && !self.tasks.is_writing() {
            self.ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    fn wanted_title(&self) -> String {
        if !self.session.is_open {
            return "Tarpan".to_owned();
        }
        let document = &self.session.document;
        let name = match document.file.as_ref().and_then(|file| file.path.file_name()) {
            Some(name) => name.to_string_lossy().into_owned(),
            None => document.name(),
        };
        let mark = if document.is_dirty() { "*" } else { "" };
        format!("{mark}{name} – Tarpan")
    }
}
