//! What goes on whether or not the window is shown: background work, autosave, and the end of the program.

use std::time::{Duration, Instant};

use egui::ViewportCommand;

use super::app::App;
use crate::app::state::command::Command;
use crate::app::work::tasks::caught;
use crate::files;

/// How long a file that is being written may hold up an end that the planner has no say in.
pub(super) const LAST_WRITES: Duration = Duration::from_secs(5);

impl App {
    /// Runs before each frame, and in place of one while the window is minimised or covered.
    pub fn keep_up(&mut self) {
        self.session.today.computer = (self.computer_clock)();
        while let Ok(message) = self.tasks.inbox.try_recv() {
            self.apply(message);
        }
        if self.ctx.input(|input| input.viewport().close_requested()) && !self.is_quitting {
            self.on_close_request();
        }
        self.follow_document();
    }

    /// A planner who turns away may next close the lid or pull the plug.
    pub(super) fn on_focus(&mut self, is_focused: bool) {
        self.is_focused = is_focused;
        if is_focused {
            self.watch.look_now();
        } else {
            self.recovery.hurry();
        }
    }

    fn on_close_request(&mut self) {
        self.ctx.send_viewport_cmd(ViewportCommand::CancelClose);
        if self.session.has_unsaved_work() || self.ctx.text_edit_focused() {
            // Only a frame can enter what is being typed and ask the question, so the window has to be shown.
            self.is_asked_to_close = true;
            self.ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
            self.ctx.send_viewport_cmd(ViewportCommand::Focus);
            self.ctx.send_viewport_cmd(ViewportCommand::RequestUserAttention(egui::UserAttentionType::Informational));
        } else {
            self.apply(Command::Quit.into());
        }
    }

    pub(super) fn follow_document(&mut self) {
        self.recovery.tend(&self.session.document, &mut self.tasks, &self.ctx);
        self.update_window();
    }

    /// The last thing that the app does, also when it crashes or the system ends it. A second call does nothing.
    pub fn wind_up(&mut self) {
        if let Err(fault) = caught(|| self.recovery.leave_behind(&self.session.document)).flatten() {
            super::failure::print(&format!("Unsaved work could not be kept. {fault}"));
        }
        let deadline = Instant::now() + LAST_WRITES;
        while self.tasks.is_writing() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(20));
        }
        self.watch.end();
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
        let name = match &document.file {
            Some(file) => files::name(&file.path),
            None => document.name(),
        };
        let mark = if document.is_dirty() { "*" } else { "" };
        format!("{mark}{name} – Tarpan")
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.wind_up();
    }
}
