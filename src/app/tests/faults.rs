//! A panic is a bug, but it must neither be lost nor take the planner's work with it.

use egui::{Key, Modifiers};

use super::window::Window;
use crate::app::state::files::Leave;
use crate::app::state::job::Kind;
use crate::app::state::message::Message;
use crate::plant::schema::TableId;
use crate::problem::compile;

#[test]
fn a_panic_in_a_check_is_listed_as_a_problem_until_a_check_works() {
    // A few orders are checked within the frame, and many on another thread.
    for added_orders in [1, 100] {
        let mut window = Window::with_sample(1);
        let mut plant = window.plant().clone();
        for number in 0..added_orders {
            plant.push_row(TableId::Orders, &[&format!("N-{number}"), "Banner"]);
        }
        window.harness.state_mut().checks.check = |_| panic!("out of hay");
        window.set_plant(plant.clone());
        assert!(window.shows("fault of its own while checking the plant: out of hay") && window.shows("1 problem"));
        assert_eq!(*window.plant(), plant);

        window.harness.state_mut().checks.check = compile;
        window.press(Modifiers::COMMAND, Key::Z);
        assert!(!window.shows("out of hay") && window.shows("5 orders"));
    }
}

#[test]
fn a_panic_in_the_search_of_a_plant_since_closed_is_shown() {
    let mut window = Window::with_sample(1);
    let app = window.harness.state_mut();
    app.start(Kind::Plan, |_| panic!("out of oats"));
    app.apply(Message::LeaveNow(Leave::Close));
    window.settle();
    assert!(window.shows("out of oats"));
}

#[test]
fn a_panic_without_words_in_any_other_work_is_shown() {
    let mut window = Window::new();
    window.harness.state_mut().tasks.spawn(None, || std::panic::panic_any(7));
    window.settle();
    assert!(window.shows("Tarpan ran into a fault of its own") && window.shows("No reason was given"));
}
