//! A hidden window, and the ways in which the program ends.

use egui::{Key, Modifiers, RawInput, ViewportCommand, ViewportEvent, ViewportId, ViewportInfo};
use egui_kittest::kittest::Queryable;

use super::window::Window;
use crate::app::shell::failure;
use crate::app::state::command::Command;
use crate::app::state::message::Message;
use crate::app::work::recovery::Recovery;
use crate::app::work::tasks::caught;
use crate::plant::schema::TableId;

impl Window {
    /// What eframe does in place of a frame while the window is minimised. Returns what the app asks of the desktop.
    fn step_minimised(&mut self, events: Vec<ViewportEvent>) -> Vec<ViewportCommand> {
        let mut input = RawInput { focused: false, ..RawInput::default() };
        let window = ViewportInfo { minimized: Some(true), events, ..ViewportInfo::default() };
        input.viewports.insert(ViewportId::ROOT, window);
        let ctx = self.harness.ctx.clone();
        let app = self.harness.state_mut();
        let output = ctx.run_logic(&input, |ctx| eframe::App::logic(app, ctx, &mut eframe::Frame::_new_kittest()));
        output.viewport_commands.into_values().flatten().collect()
    }

    /// Lets the work under way end, with no frame shown.
    fn settle_minimised(&mut self) {
        self.step_minimised(Vec::new());
        while !self.app().tasks.is_idle() {
            std::thread::sleep(std::time::Duration::from_millis(5));
            self.step_minimised(Vec::new());
        }
    }

    fn autosave(&self) -> String {
        std::fs::read_to_string(self.app().recovery.copy().unwrap()).unwrap_or_default()
    }

    /// Ends the app, and starts it again.
    fn restart(self) -> Self {
        let Self { harness, home } = self;
        drop(harness);
        Self::at(home)
    }
}

fn typed(keys: &str) -> Window {
    let mut window = Window::with_sample(1);
    window.type_keys(keys);
    window
}

#[test]
fn a_minimised_window_autosaves_at_once_and_takes_in_a_search() {
    let mut window = typed("Plot\n");
    window.settle_minimised();
    assert!(window.autosave().contains("Plot"));

    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.path("recovery").read_dir().unwrap().count(), 0);
    window.harness.state_mut().apply(Command::Run.into());
    window.settle_minimised();
    assert!(window.session().job.is_none() && window.session().document.content.result.is_some());
}

#[test]
fn closing_from_the_taskbar_brings_the_window_back_to_ask() {
    for keys in ["Plot\n", "Plot"] {
        let mut window = typed(keys);
        let asked = window.step_minimised(vec![ViewportEvent::Close]);
        assert!(asked.contains(&ViewportCommand::CancelClose) && asked.contains(&ViewportCommand::Minimized(false)));
        assert!(!asked.contains(&ViewportCommand::Close));
        window.settle();
        window.expect(&["Save the changes to Sign shop?"]);
        window.click("Don't save");
        assert!(window.app().is_quitting && !window.restart().shows("Restore"));
    }
}

#[test]
fn with_nothing_unsaved_a_minimised_window_just_closes() {
    let asked = typed("").step_minimised(vec![ViewportEvent::Close]);
    assert!(asked.contains(&ViewportCommand::Close) && !asked.contains(&ViewportCommand::Minimized(false)));
}

#[test]
fn a_form_is_still_there_when_the_planner_does_not_quit_after_all() {
    let mut window = typed("Plot\n");
    window.press(Modifiers::COMMAND, Key::M);
    window.type_keys("Plotter 9");
    window.step_minimised(vec![ViewportEvent::Close]);
    window.settle();
    window.click("Cancel");
    assert!(window.harness.query_all_by_value("Plotter 9").next().is_some());
}

#[test]
fn log_off_keeps_the_last_edit_for_the_next_start() {
    let mut window = typed("Plot");
    window.send(Message::ShutDown);
    assert!(window.app().is_quitting);
    // On macOS this is all that the app gets.
    eframe::App::on_exit(window.harness.state_mut(), None);
    assert_eq!(Recovery::new(Some(window.home.path())).orphans().len(), 1);
    let mut window = window.restart();
    window.click("Restore");
    assert!(window.rows(TableId::Equipment)[0].starts_with("Plot"));
}

#[test]
fn a_crash_names_a_copy_with_the_last_edit() {
    let Window { mut harness, home: _home } = typed("Plot\n");
    let copy = harness.state().recovery.copy().unwrap().to_owned();
    harness.state_mut().computer_clock = Box::new(|| panic!("the clock has stopped"));
    let cause = caught(move || harness.step()).unwrap_err();
    let message = failure::crashed(&cause, Some(&copy));
    assert!(message.contains(&copy.display().to_string()) && message.ends_with("the clock has stopped"), "{message}");
    assert!(std::fs::read_to_string(&copy).unwrap().contains("Plot"));
}

#[test]
fn a_copy_is_left_alone_while_its_window_lives_on_another_computer() {
    let home = tempfile::TempDir::new().unwrap();
    let folder = home.path().join("recovery");
    std::fs::create_dir(&folder).unwrap();
    // The first release named and labelled its copies like this.
    std::fs::write(folder.join("1-2.ron"), include_str!("../../../tests/data/format-1.ron")).unwrap();
    std::fs::write(folder.join("1-2.txt"), "Shop\n").unwrap();
    let card = folder.join(".1-2.ron.3.open");
    std::fs::write(&card, r#"(computer: "OFFICE-2")"#).unwrap();
    let window = Window::at(home);
    assert!(!window.shows("Restore"));

    let yesterday = std::time::SystemTime::now() - std::time::Duration::from_secs(86_400);
    std::fs::File::options().write(true).open(&card).unwrap().set_modified(yesterday).unwrap();
    let mut window = window.restart();
    window.click("Restore");
    assert!(window.session().has_unsaved_work() && window.plant().cell_count() > 0);
}
