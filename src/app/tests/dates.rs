//! Promising a date, mending a late order, and planning for times that vary.

use egui::{Key, Modifiers};

use super::window::Window;
use crate::app::state::document::Shown;
use crate::app::state::page::Page;
use crate::fixtures::{DAY_SHIFT, plant, with};
use crate::plant::schema::{Setting, TableId};
use crate::schedule::pick::Pick;

/// Ana mills an hour a piece from Monday 08:00, and the plan has been run.
fn mill(orders: &str) -> Window {
    let mut window = Window::with_sample(1);
    let tables = format!(
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|60 #routes: Product|Step|Process; Flange|10|Mill
         #orders: Order|Product|Quantity|Due; {orders}"
    );
    window.set_plant(with(&plant(DAY_SHIFT), &tables));
    window.click("Run");
    window
}

fn shown(window: &Window) -> &Shown {
    window.session().document.content.result.as_ref().unwrap()
}

fn ask_for_flanges(window: &mut Window, quantity: &str) {
    window.click_all(&["Promise a date…", "Product", "Flange", "Quantity"]);
    window.type_keys(quantity);
    window.click("Find a date");
}

#[test]
fn a_date_is_promised_and_one_click_adds_the_order_with_its_schedule() {
    let mut window = mill("A-1|Flange|6|2027-03-01");
    ask_for_flanges(&mut window, "4");
    window.expect(&[
        "A-2: 4 × Flange",
        "Ready Tue 2 Mar 10:00",
        "Ready Mon 1 Mar 12:00",
        "A-1 would be 10 h late, not on time",
    ]);
    window.click("Add it for this date");
    assert_eq!((window.rows(TableId::Orders).len(), window.session().page), (2, Page::Schedule));
    window.expect(&["Added A-2, ready Tue 2 Mar 10:00.", "No order is late"]);
    assert!(!window.session().document.content.is_out_of_date());

    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((window.rows(TableId::Orders).len(), shown(&window).outcome.problem.orders.len()), (1, 1));
}

#[test]
fn a_job_that_goes_first_comes_as_a_change_to_the_published_plan() {
    let mut window = mill("A-1|Flange|6|2027-03-01");
    window.click_all(&["Schedule", "Hand out…", "No paper"]);
    ask_for_flanges(&mut window, "4");
    window.click("Add it, and put it first");
    assert_eq!(window.session().page, Page::Today);
    assert!(shown(&window).outcome.repairs.is_some());
    window.expect(&["Hand out the new plan"]);
}

#[test]
fn a_date_that_is_wanted_is_met_with_the_least_harm_or_moved_to_the_one_promised() {
    // To be ready by 14:00 it need only pass A-2.
    let mut window = mill("A-1|Flange|2|2027-03-01 10:00; A-2|Flange|6|2027-03-01");
    window.click_all(&["Promise a date…", "Product", "Flange", "Wanted by"]);
    window.type_keys("2027-03-01 14:00");
    window.click("Find a date");
    window.expect(&[
        "It will be due Tue 2 Mar",
        "By the date wanted",
        "Ready Mon 1 Mar 11:00",
        "Ready Mon 1 Mar 09:00",
    ]);
    window.click("Add it for this date");
    window.expect(&["No order is late"]);
    assert!(window.rows(TableId::Orders)[2].contains("2027-03-02"));
}

#[test]
fn a_job_that_cannot_be_planned_says_why_and_stays_as_typed() {
    let mut window = mill("A-1|Flange|6|2027-03-01");
    ask_for_flanges(&mut window, "900000");
    window.expect(&["The job cannot be planned"]);
    window.click("Change the job");
    assert!(
        matches!(&window.app().dialog, Some(crate::app::state::dialog::Dialog::AddJob(form)) if form.job.order[2] == "900000")
    );
}

#[test]
fn a_remedy_opens_as_a_scenario_with_the_same_saving_and_is_adopted() {
    let mut window = mill("B|Flange|8.25|2027-03-01");
    window.click_all(&["Schedule", "Find remedies"]);
    window.expect(&["As it is: B late by 8 h 15 min", "The bottleneck is "]);
    window.click("1. Ana stays until 16:45 on Mon 1 Mar, 15 min overtime, B on time, 8 h 15 min");
    window.expect(&["with 8 h 15 min less lateness.", "Lateness, 8 h 15 min, 0 min, −8 h 15 min"]);
    window.click_all(&["Adopt", "Schedule"]);
    window.expect(&["No order is late"]);
    assert_eq!(window.rows(TableId::Overtime), ["Ana|2027-03-01 16:30|2027-03-01 16:45"]);
}

#[test]
fn the_overtime_shortcut_proposes_the_hours_after_the_shift_before_any_run() {
    let mut window = Window::with_sample(1);
    window.set_plant(crate::fixtures::worked_example());
    window.click_all(&["What if", "Overtime…", "Apply"]);
    window.expect(&["Overtime for Ana from 2027-03-01 16:30 to 2027-03-01 18:30"]);
}

#[test]
fn with_inexact_times_each_order_shows_its_chance() {
    let mut window = mill("A|Flange|8|2027-03-01; B|Flange|1|2027-03-05");
    window.click_all(&["Schedule", "Chances…", "How exact are your times?", "Fair: give or take 20%", "Run"]);
    assert_eq!(window.plant().setting(Setting::Spread), "20");
    window.expect(&["With times that vary by 20%"]);
    window.click("Schedule");
    // A is on time with up to 495 minutes for its 480.
    window.expect(&["None late, 1 at risk", "on the day, 60%", "early, over 95%"]);
}

#[test]
fn whichever_schedule_is_picked_is_tidied() {
    let mut window = Window::with_sample(0);
    window.click("Run");
    assert!(shown(&window).schedule().before_tidying.is_some());
    let pick = Pick::Least(crate::problem::Objective::TotalWorkload);
    assert_ne!(shown(&window).outcome.choose(pick), shown(&window).pick);
    window.click(pick.label());
    assert!(
        shown(&window).schedule().before_tidying.is_some()
            && shown(&window).outcome.choose(pick) == shown(&window).pick
    );
}
