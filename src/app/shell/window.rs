//! The desktop's window, and what eframe asks of the app.

use std::path::PathBuf;
use std::process::ExitCode;

use egui::{Context, Event, Ui};
use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};

use super::app::App;
use super::renderer::Renderer;
use super::{failure, log_off};
use crate::app::state::files::Leave;
use crate::app::state::message::Message;
use crate::app::state::page::Page;
use crate::app::work::tasks::caught;
use crate::files::Hints;

const APP_ID: &str = "tarpan";

/// What is known of the app once the window has opened. It outlives a crash.
struct Started {
    recovery_copy: Option<PathBuf>,
}

/// Opens the window, and returns when it closes.
pub(crate) fn run(input: Option<PathBuf>) -> ExitCode {
    if !has_display() {
        failure::print(&failure::cannot_start("there is no display"));
        return ExitCode::FAILURE;
    }
    let renderer = match Renderer::first() {
        Ok(renderer) => renderer,
        Err(cause) => {
            failure::show(&failure::cannot_start(&cause));
            return ExitCode::FAILURE;
        }
    };
    let mut started = None;
    // A missing library or driver makes the window toolkit panic, as a fault of Tarpan's own does later.
    let Err(cause) = caught(|| open(input, renderer, &mut started)).flatten() else { return ExitCode::SUCCESS };
    match started {
        Some(started) => failure::show(&failure::crashed(&cause, started.recovery_copy.as_deref())),
        None if renderer.hand_over() => return ExitCode::SUCCESS,
        None => failure::show(&failure::cannot_draw(&cause)),
    }
    ExitCode::FAILURE
}

fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

fn open(input: Option<PathBuf>, renderer: Renderer, started: &mut Option<Started>) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png")).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([1000.0, 600.0])
        .with_icon(icon);
    let options = eframe::NativeOptions { viewport, ..renderer.options() };
    #[cfg(target_os = "macos")]
    let options = without_system_menu(options);
    let create = |creation: &eframe::CreationContext| {
        let preferences =
            creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY)).unwrap_or_default();
        let mut app = App::new(&creation.egui_ctx, preferences, eframe::storage_dir(APP_ID).as_deref());
        *started = Some(Started { recovery_copy: app.recovery.copy().map(PathBuf::from) });
        app.file_dialog = rfd::FileDialog::new().set_parent(creation);
        // The window toolkit hears of no dropped files there.
        app.session.lacks_dropping =
            creation.display_handle().is_ok_and(|display| matches!(display.as_raw(), RawDisplayHandle::Wayland(_)));
        log_off::listen(app.tasks.post());
        if let Some(path) = input {
            app.apply(Message::LeaveNow(Leave::Open(path, Hints::default())));
        }
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("Tarpan", options, Box::new(create)).map_err(|error| error.to_string())
}

/// That menu takes Cmd+Q for itself, and ends the program without a question. Without it, the keys reach Quit.
#[cfg(target_os = "macos")]
fn without_system_menu(mut options: eframe::NativeOptions) -> eframe::NativeOptions {
    use winit::platform::macos::EventLoopBuilderExtMacOS;
    options.event_loop_builder = Some(Box::new(|builder| _ = builder.with_default_menu(false)));
    options
}

impl eframe::App for App {
    fn logic(&mut self, ctx: &Context, frame: &mut eframe::Frame) {
        let is_focused = ctx.input(|input| input.raw.focused);
        if is_focused != self.is_focused {
            self.on_focus(is_focused);
            // The recent files, too, go to disk as the planner turns away.
            if let Some(storage) = frame.storage_mut().filter(|_| !is_focused) {
                eframe::App::save(self, storage);
                storage.flush();
            }
        }
        self.keep_up();
    }

    /// Quitting from the Dock or at log-off on macOS ends the process after this, without dropping the app.
    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.wind_up();
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.frame(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.session.preferences);
    }

    /// Gives each key that moves the cursor or runs a command a frame of its own, so
    /// that what a fast typist enters next goes to the cell or the dialog that the key led to.
    fn raw_input_hook(&mut self, ctx: &Context, input: &mut egui::RawInput) {
        // Input for a hidden window comes round again, and would lose its order here.
        if input.viewport().visible() == Some(false) {
            return;
        }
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
