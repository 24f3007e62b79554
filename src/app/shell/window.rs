//! The desktop's window, and what eframe asks of the app.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::process::ExitCode;

use egui::{Context, Event, Ui};

use super::app::App;
use crate::app::state::files::Leave;
use crate::app::state::message::Message;
use crate::app::state::page::Page;
use crate::files::Hints;

const APP_ID: &str = "tarpan";

/// Opens the window, and returns when it closes.
pub(crate) fn run(input: Option<PathBuf>) -> ExitCode {
    let result = if has_display() {
        // A missing system library makes the window toolkit panic, which is no way to tell a user.
        catch_unwind(AssertUnwindSafe(|| open(input)))
            .unwrap_or_else(|_| Err("it failed as shown above; unsaved work is offered at the next start".to_owned()))
    } else {
        Err("there is no display".to_owned())
    };
    let Err(cause) = result else { return ExitCode::SUCCESS };
    eprintln!(
        "error: Tarpan cannot show its window: {cause}.\nWithout a window, plan with `tarpan solve INPUT`; see `tarpan --help`."
    );
    ExitCode::FAILURE
}

fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

fn open(input: Option<PathBuf>) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png")).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([1000.0, 600.0])
        .with_icon(icon);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |creation: &eframe::CreationContext| {
        let preferences =
            creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY)).unwrap_or_default();
        let mut app = App::new(&creation.egui_ctx, preferences, eframe::storage_dir(APP_ID).as_deref());
        if let Some(path) = input {
            app.apply(Message::LeaveNow(Leave::Open(path, Hints::default())));
        }
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("Tarpan", options, Box::new(create)).map_err(|error| error.to_string())
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.frame(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.session.preferences);
    }

    /// Gives each key that moves the cursor or runs a command a frame of its own, so
    /// that what a fast typist enters next goes to the cell or the dialog that the key led to.
    fn raw_input_hook(&mut self, ctx: &Context, input: &mut egui::RawInput) {
        let acts = |event: &Event| match event {
            Event::Key { key, pressed: true, modifiers, .. } => {
                modifiers.command || key.symbol_or_name().chars().count() > 1 || !key.symbol_or_name().is_ascii()
            }
            // On the checklist a letter is a command.
            Event::Text(_) => self.session.page == Page::Today && self.dialog.is_none() && !ctx.text_edit_focused(),
            _ => false,
        };
        let mut events = std::mem::take(&mut self.held_events);
        events.append(&mut input.events);
        if self.is_waiting_for_checklist() {
            self.held_events = events;
            return;
        }
        if let Some(first) = events.iter().position(acts).filter(|first| first + 1 < events.len()) {
            self.held_events = events.split_off(first.max(1));
            ctx.request_repaint();
        }
        input.events = events;
    }
}
