//! Running a shop from the Today page.

use std::sync::Arc;

use egui::{Key, Modifiers};

use super::window::Window;
use crate::app::state::files::Leave;
use crate::app::state::message::Message;
use crate::app::state::page::Page;
use crate::app::state::preferences::{Effort, Preference};
use crate::files::Hints;
use crate::files::saved::Saved;
use crate::fixtures::{DAY_SHIFT, plant};
use crate::plant::schema::TableId;
use crate::search::Settings;

/// Ana cuts and Ben welds, an hour a piece each. Cy can do both in an hour and a half.
const SHOP: &str = "#equipment: Process|Machines; Cut|Saw; Weld|Bay
    #times: Process|Ana|Ben|Cy; Cut|60||90; Weld||60|90
    #routes: Product|Step|Process; Gate|10|Cut; Gate|20|Weld
    #orders: Order|Product|Quantity|Due; A|Gate|2|2027-03-01 12:00; B|Gate|4|2027-03-02 12:00; C|Gate|8|2027-03-03";

impl Window {
    /// "2 07:30" is half past seven on Tuesday 2 March 2027.
    pub(super) fn let_it_be(&mut self, time: &str) {
        let time: jiff::Zoned = format!("2027-03-0{time}[UTC]").parse().unwrap();
        self.harness.state_mut().computer_clock = Box::new(move || time.clone());
        self.settle();
    }

    pub(super) fn with_a_published_shop() -> Self {
        let mut window = Self::new();
        let saved = Saved { plant: plant(&format!("{DAY_SHIFT} {SHOP}")), ..Saved::default() };
        crate::files::write::saved(&window.path("shop.ron"), &saved).unwrap();
        window.open_on("1 07:30");
        window.click_all(&["Run", "Today", "Hand out the picked schedule…", "No paper"]);
        window
    }

    /// The morning after the plan was handed out.
    fn updated_without_ben() -> Self {
        let mut window = Self::with_a_published_shop();
        window.save_and_come_back("2 07:30");
        window.click("Someone is absent…");
        window.choose("Who", "Ben");
        window.click_all(&["Apply", "Update the plan"]);
        window
    }

    pub(super) fn open_on(&mut self, time: &str) {
        self.let_it_be(time);
        self.send(Message::LeaveNow(Leave::Open(self.path("shop.ron"), Hints::default())));
    }

    fn save_and_come_back(&mut self, time: &str) {
        self.press(Modifiers::COMMAND, Key::S);
        self.press(Modifiers::COMMAND, Key::W);
        self.open_on(time);
    }

    /// The order, the step and the percent left of each row.
    pub(super) fn progress(&self) -> Vec<String> {
        self.plant().table(TableId::Progress).rows().map(|row| row[..3].join(" ")).collect()
    }

    pub(super) fn planned_steps(&self) -> Vec<String> {
        let problem = self.shown().outcome.problem.clone();
        problem.op_ids().map(|op| problem.title(op).replace(" step", "")).collect()
    }
}

#[test]
fn three_days_are_run_from_the_today_page() {
    let mut window = Window::with_a_published_shop();
    assert!(window.shows("Nothing to tick off yet"));

    // Tuesday. The cutting of B has fallen behind, and Ben is ill.
    window.save_and_come_back("2 07:30");
    assert!(window.session().page == Page::Today && window.shows("By the computer's clock"));
    window.click("B step 10: Partly");
    window.type_keys("3\n");
    assert!(window.shows("3 of 4 made, 1 h left") && window.shows("Waited for step 10"));
    window.click("Someone is absent…");
    window.choose("Who", "Ben");
    window.click_all(&["Apply", "Update the plan"]);
    window.expect(&["C and B become late.", "A, Finished", "Ben, "]);
    assert_eq!(window.planned_steps(), ["B 10", "B 20", "C 10", "C 20"]);
    window.click("Cy, 1 new or changed");
    window.expect(&["What changes for Cy", "New for you, from Ben"]);
    window.click_all(&["Close", "Hand out change slips…", "Save…", "Save here"]);
    assert!(window.path("shop change slips.pdf").exists() && window.shows("Handed out"));

    // Wednesday. All went as planned, and so nothing changes.
    window.save_and_come_back("3 07:30");
    window.click("Update the plan");
    assert!(window.shows("Nothing changes") && window.shows("Nobody's list changes"));
    assert!(window.shown().schedule().placements.iter().all(|placed| placed.times.start >= 30 * 60));
    window.click_all(&["Hand out new lists…", "Save…", "Save here"]);
    assert!(window.path("shop schedule.pdf").exists());

    // Friday. The last order is done too, and the plan that was handed out can still be printed.
    window.save_and_come_back("5 07:30");
    window.click("Update the plan");
    assert!(
        window.shows("3 orders finished") && window.shows("A, 2 × Gate, , Mon 1 Mar 12:00, Mon 1 Mar 12:00, On time")
    );
    window.click_all(&["Plan handed out", "Print again…"]);
    assert!(window.shows("The plan from Wed 3 Mar 07:30") && window.shows("Export the schedule"));
}

#[test]
fn updating_again_by_the_clock_gives_up_no_repair() {
    let mut window = Window::updated_without_ben();
    let first = window.shown().outcome.clone();
    window.send(Message::SetAdvanced(Settings { seed: 2, ..Settings::default() }));
    window.send(Preference::Effort(Effort::Quick).into());
    window.click_all(&["What happened", "Update the plan"]);
    let second = window.shown().outcome.clone();
    assert!(second.seed == 2 && second.repairs.is_some());
    // The very same schedule stays unless a better one has taken its place.
    for old in &first.front {
        assert!(second.front.iter().any(|new| Arc::ptr_eq(new, old) || new.score.dominates(&old.score)));
    }
}

#[test]
fn planning_afresh_after_an_update_gives_up_no_repair() {
    let mut window = Window::updated_without_ben();
    let mut repairs = window.shown().outcome.scores();
    window.send(Message::SetAdvanced(Settings::default()));
    window.click_all(&["Schedule", "Quick", "Run"]);
    let fresh = window.shown().outcome.clone();
    assert!(fresh.repairs.is_none() && fresh.best_before.is_some());
    for repair in &mut repairs {
        repair[crate::problem::Objective::Changed] = 0;
        assert!(fresh.scores().iter().any(|new| new.covers(repair)));
    }
}

#[test]
fn the_time_follows_the_clock_until_it_is_set_and_again_the_next_day() {
    let mut window = Window::with_a_published_shop();
    let now = |window: &Window| window.plant().clock().spell(window.session().today.now(window.plant()));
    window.let_it_be("1 09:00");
    assert!(window.shows("1 of 2 made"));
    window.let_it_be("1 09:30");
    assert!(window.shows("75% done") && now(&window) == "2027-03-01 09:30");
    window.click("Now time");
    window.type_keys("11:00\n");
    assert!(window.app().dialog.is_none());
    window.let_it_be("1 09:40");
    assert!(window.shows("Set by hand") && now(&window) == "2027-03-01 11:00");
    window.let_it_be("2 07:00");
    assert_eq!(now(&window), "2027-03-02 07:00");
}

#[test]
fn a_sample_keeps_to_its_own_dates() {
    let mut window = Window::with_sample(1);
    window.let_it_be("2 09:00");
    window.click_all(&["Run", "Today", "Hand out the picked schedule…", "No paper"]);
    assert!(window.shows("Nothing to tick off yet"));
    window.click_all(&["Next morning", "Update the plan"]);
    assert_eq!(window.plant().clock().spell(0), "2027-03-02 08:00");
}

#[test]
fn the_checklist_is_worked_by_key_and_each_report_is_saved_and_undone() {
    let mut window = Window::with_a_published_shop();
    window.let_it_be("1 11:00");
    // Ana's A 10 and B 10, then Ben's A 20.
    for keys in ["d", "n", "2", "5%\n"] {
        window.type_keys(keys);
    }
    assert_eq!(window.progress(), ["A 10 0", "B 10 100", "A 20 75"]);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.progress(), ["A 10 0", "B 10 100"]);
    window.type_keys("9");
    window.type_keys("\n");
    assert!(window.shows("A has only 2 to make") && window.has_focus("How far"));
    window.press(Modifiers::NONE, Key::Escape);
    window.save_and_come_back("1 11:05");
    assert!(window.progress().len() == 2 && window.shows("Takes 1 unanswered line"));
}

#[test]
fn an_answer_says_which_other_lines_it_has_changed() {
    let mut window = Window::with_a_published_shop();
    window.let_it_be("1 11:00");
    window.click("A step 10: Not started");
    window.expect(&["That changed", "Waited for step 10"]);
    window.click_all(&["B step 10: Done", "Plan handed out"]);
    window.expect(&["The plan from Mon 1 Mar"]);
}

#[test]
fn work_by_someone_else_and_ahead_of_the_plan_is_recorded() {
    let mut window = Window::with_a_published_shop();
    window.let_it_be("1 11:00");
    window.click("More on A step 10");
    window.choose("Worker", "Cy");
    window.click("Record");
    assert!(window.shows("By Cy"));
    window.click("Other work…");
    window.choose("Order", "C · Gate");
    window.click_all(&["Partly done", "How far"]);
    window.type_keys("2\n");
    assert!(window.progress().contains(&"C 10 75".to_owned()) && window.shows("2 of 8 made"));
}

#[test]
fn no_search_starts_from_a_day_that_has_been_worked_since() {
    let mut window = Window::with_a_published_shop();
    window.let_it_be("2 07:30");
    window.click_all(&["Run", "Go through the checklist"]);
    assert!(window.session().page == Page::Today && window.progress().is_empty());
    window.click_all(&["Advice", "Get advice", "Record it as filled in, and go on"]);
    let advised = window.app().pages.advice.advice().unwrap().baseline.problem.clone();
    assert_eq!((advised.clock.spell(0), advised.orders.len()), ("2027-03-02 07:30".to_owned(), 2));

    window.click_all(&["Plan", "Hand out…"]);
    assert!(window.shows("Work has been recorded since this schedule was made"));
    window.click("Run");
    assert_eq!(window.planned_steps(), ["B 20", "C 10", "C 20"]);
}

#[test]
fn a_pin_that_only_unrecorded_work_stands_in_the_way_of_raises_no_alarm() {
    let mut window = Window::with_a_published_shop();
    window.set_plant(crate::fixtures::with(window.plant(), "#pins: Order|Step|Start; C|20|2027-03-03 08:00"));
    window.let_it_be("2 16:00");
    window.click("A step 10: Done");
    assert!(crate::problem::compile(window.plant()).problem.is_none() && !window.shows("1 problem"));
    window.click_all(&["Someone is absent…", "Apply"]);
    window.expect(&["Ana is away from 2027-03-02 16:00 to 2027-03-03 00:00"]);
}

#[test]
fn a_finished_order_is_reopened_from_the_history() {
    let mut window = Window::with_a_published_shop();
    window.let_it_be("1 13:00");
    window.click_all(&["Update the plan", "History"]);
    window.click("A, 2 × Gate, , Mon 1 Mar 12:00, Mon 1 Mar 12:00, On time");
    window.click_all(&["Reopen", "What happened", "Update the plan"]);
    assert!(window.planned_steps().contains(&"A 20".to_owned()));
}

#[test]
fn a_part_whose_job_has_left_can_be_ordered_again_in_a_rush() {
    let mut window = Window::with_a_published_shop();
    let own = "#routes: Product|Step|Process|Minutes; Post (D)|10|Cut|7 #orders: Order|Product; D|Post (D)";
    window.set_plant(crate::fixtures::with(window.plant(), own));
    window.click("Cancelled order…");
    window.choose("Order", "D · Post");
    window.click_all(&["Apply", "Rush order…"]);
    window.choose("Product", "Post");
    window.click("Apply");
    assert_eq!(window.rows(TableId::Routes)[2..], ["Post|10|Cut||||||||7"]);
    assert!(window.rows(TableId::Orders)[3].starts_with("Rush 1|Post|1|"));
}

#[test]
fn a_rush_order_for_another_jobs_part_does_not_carry_that_jobs_number() {
    let mut window = Window::with_a_published_shop();
    let own = "#routes: Product|Step|Process|Family; Post (D)|10|Cut|Post #orders: Order|Product; D|Post (D)";
    window.set_plant(crate::fixtures::with(window.plant(), own));
    window.click("Rush order…");
    window.choose("Product", "Post");
    window.click_all(&["Apply", "Update the plan"]);
    let problem = window.shown().outcome.problem.clone();
    let rush = &problem.orders[problem.find_order("Rush 1").unwrap()];
    assert_eq!((rush.product.as_str(), rush.ops.len()), ("Post", 1));
}

#[test]
fn a_list_that_a_quick_click_opens_lies_in_front_of_its_dialog() {
    use egui_kittest::kittest::Queryable;
    let mut window = Window::with_a_published_shop();
    for name in ["Ben", "Cy"] {
        window.click("Overtime…");
        let at = window.harness.get_by_role_and_label(egui::Role::ComboBox, "Who").rect().center();
        window.harness.hover_at(at);
        window.settle();
        let button = |pressed| egui::Event::PointerButton {
            pos: at,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        window.harness.input_mut().events.extend([button(true), button(false)]);
        window.settle();
        let entry = window.harness.get_all_by_label(name).next_back().unwrap().rect().center();
        window.click_at(entry);
        window.click("Apply");
        window.expect(&[&format!("Overtime for {name}")]);
    }
}

#[test]
fn a_step_number_that_is_retyped_never_corrupts_the_published_schedule() {
    let mut window = Window::with_a_published_shop();
    let steps = |window: &Window| -> Vec<u32> {
        let published = window.session().document.content.published.clone().unwrap();
        assert!(crate::today::published::as_handed_out(&published).is_ok());
        published.records.iter().filter(|record| record.order == "A").map(|record| record.step).collect()
    };
    window.click_all(&["Plant", "Routes"]);
    for (typed, refusal) in [("20\n", "Gate has a step 20 already"), ("x\n", "is no step number")] {
        window.click_cell(0, 1);
        window.type_keys(typed);
        assert!(window.shows(refusal) && steps(&window) == [10, 20], "{typed}");
    }
    window.click_cell(0, 1);
    window.type_keys("30\n");
    assert_eq!(steps(&window), [30, 20]);
    window.click_cell(0, 1);
    window.harness.event(egui::Event::Paste("20\n30".to_owned()));
    window.settle();
    assert_eq!(steps(&window), [20, 30]);
}
