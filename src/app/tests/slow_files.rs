//! The planner goes on working while a file is being read.

use egui::{Key, Modifiers};

use super::window::Window;
use crate::app::state::files::{Leave, Purpose};
use crate::app::state::message::Message;
use crate::files::saved::Saved;
use crate::files::{Hints, write};
use crate::fixtures::sample;
use crate::plant::schema::TableId;

const MONDAY: &str = include_str!("../../../tests/data/job-lists/hours.csv");

impl Window {
    /// Asks for a file, and holds the answer back as a slow drive would.
    fn start_reading(&mut self, purpose: Purpose, name: &str) -> Message {
        let path = self.path(name);
        self.harness.state_mut().apply(Message::Chosen(purpose, path));
        self.app().tasks.inbox.recv().unwrap()
    }

    fn has_process(&self, name: &str) -> bool {
        self.rows(TableId::Equipment).iter().any(|row| row.starts_with(name))
    }
}

/// The sign shop is open, and the joinery is on the drive.
fn window() -> Window {
    let window = Window::with_sample(1);
    write::saved(&window.path("joinery.ron"), &Saved { plant: sample("joinery"), ..Saved::default() }).unwrap();
    window
}

#[test]
fn an_edit_or_a_half_typed_cell_is_asked_about() {
    for keys in ["Plot\n", "Plot"] {
        let mut window = window();
        let late = window.start_reading(Purpose::Open, "joinery.ron");
        window.type_keys(keys);
        window.send(late);
        assert!(window.shows("Save the changes to Sign shop?") && window.has_process("Plot"), "{keys:?}");
        window.click("Don't save");
        assert_eq!(*window.plant(), sample("joinery"));
    }
}

#[test]
fn an_open_form_is_finished_first() {
    let mut window = window();
    let late = window.start_reading(Purpose::Open, "joinery.ron");
    window.press(Modifiers::COMMAND, Key::M);
    window.send(late);
    window.type_keys("Plotter 9\n");
    window.expect(&["Save the changes to Sign shop?"]);
    window.click_all(&["Save", "Save here"]);
    assert!(std::fs::read_to_string(window.path("Sign shop.ron")).unwrap().contains("Plotter 9"));
    assert_eq!(*window.plant(), sample("joinery"));
}

#[test]
fn a_file_that_the_planner_has_turned_from_is_not_opened() {
    let mut window = window();
    let late = window.start_reading(Purpose::Open, "joinery.ron");
    window.send(Message::Leave(Leave::Sample(1)));
    window.type_keys("Plot\n");
    window.send(late);
    assert!(window.has_process("Plot") && window.app().dialog.is_none());
}

#[test]
fn a_question_about_the_file_gives_no_edit_up() {
    let mut window = window();
    drop(window.start_reading(Purpose::Open, "joinery.ron"));
    window.type_keys("Plot\n");
    window.send(Message::Reopen(window.path("joinery.ron"), Hints::default()));
    window.expect(&["Save the changes to Sign shop?"]);
}

#[test]
fn a_job_list_is_planned_only_once_the_edit_is_settled() {
    let mut window = window();
    std::fs::write(window.path("monday.csv"), MONDAY).unwrap();
    let late = window.start_reading(Purpose::Open, "monday.csv");
    window.type_keys("Plot\n");
    window.send(late);
    window.click_all(&["For all", "Next", "Plan the jobs"]);
    assert!(window.shows("Save the changes to Sign shop?") && window.session().document.content.result.is_none());
    window.click("Don't save");
    assert!(window.has_process("Lathe") && window.session().document.content.result.is_some());
}

#[test]
fn an_update_of_the_jobs_keeps_what_was_edited_while_it_was_read() {
    let mut window = Window::new();
    std::fs::write(window.path("monday.csv"), MONDAY).unwrap();
    window.send(Message::Chosen(Purpose::Open, window.path("monday.csv")));
    window.click_all(&["For all", "Next", "Plan the jobs"]);
    std::fs::write(window.path("tuesday.csv"), format!("{MONDAY}J103,Hub,10,Mill,4,0.5,2,2027-03-18\n")).unwrap();
    let late = window.start_reading(Purpose::UpdateJobs, "tuesday.csv");
    let mut plant = window.plant().clone();
    plant.push_row(TableId::Equipment, &["Plot", "Plotter"]);
    window.set_plant(plant);
    window.send(late);
    window.click("Update only");
    assert!(window.has_process("Plot") && window.rows(TableId::Orders).len() == 4);
}
