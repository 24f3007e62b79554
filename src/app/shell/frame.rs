//! One frame: show the views, and apply what they ask for.

use egui::Ui;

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
        self.follow_document();
    }

    /// Brings up to date what the views will read.
    fn prepare(&mut self) {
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

    fn pressed_command(&mut self) -> Option<Command> {
        if std::mem::take(&mut self.is_asked_to_close) {
            // Should the planner stay after all, the form is still there.
            if let Some(form) = self.dialog.take().filter(|dialog| !matches!(dialog, Dialog::Unsaved(_))) {
                self.waiting_dialogs.push_front(form);
            }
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
        self.pages.plant.must_commit = self.is_quitting || !from_bars.iter().all(Message::is_aside);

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
}
