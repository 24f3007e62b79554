use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::window::Window;
use crate::app::state::document::Shown;
use crate::app::state::message::{Message, Notice, Offer};
use crate::fixtures::{op, plant, quick, sample, solve, solve_with};
use crate::outcome::Tidying;
use crate::plant::schema::{Setting, TableId};
use crate::problem::Objective;
use crate::schedule::pick::Pick;
use crate::search::{Algorithm, Settings};

impl Window {
    pub fn shown(&self) -> Shown {
        self.session().document.content.result.clone().unwrap()
    }

    /// An operation's bar on the machine chart (0) or the worker chart (1).
    fn bar(&self, chart: usize, title: &str) -> egui::Rect {
        let op = op(&self.shown().outcome.problem, title);
        self.app().pages.schedule.charts.board.bars.iter().find(|bar| bar.chart == chart && bar.op == op).unwrap().rect
    }

    pub fn choose(&mut self, list: &str, entry: &str) {
        self.harness.get_by_role_and_label(egui::Role::ComboBox, list).click();
        self.settle();
        self.click(entry);
    }
}

#[test]
fn the_coupler_goes_from_its_tables_to_a_printed_schedule() {
    let mut window = Window::new();
    window.click("Open the sample Coupler workshop");
    window.click("Times");
    window.click_cell(0, 1);
    window.type_keys("15\n");
    window.click("Run");
    window.click("Search");
    assert!(window.shows("Convergence of Time to finish") && window.session().traces[0].history.len() > 1);
    // The quickest times were 220 a coupler, and are 4 less now.
    assert_eq!(window.shown().outcome.problem.bounds().score[Objective::TotalWorkload], 2_160 * 60);

    window.click("3D");
    let camera = window.app().pages.schedule.front.scatter.camera;
    let middle = window.harness.get_by_label_contains("Scatter of").rect().center();
    window.drag(middle, middle + vec2(40.0, 10.0));
    assert_ne!(window.app().pages.schedule.front.scatter.camera, camera);
    let last = window.shown().outcome.front.len() - 1;
    window.click_at(window.app().pages.schedule.front.scatter.spots[last]);
    assert!(window.shown().pick == last && window.shows("Against the soonest finish: "));

    window.harness.hover_at(egui::Pos2::ZERO);
    window.settle();
    assert!(
        window.shows("Machines chart")
            && window.shows("Workers chart")
            && window.app().pages.schedule.charts.board.bars.len() == 180
    );
    window.click_at(window.bar(1, "C-03 4").center());
    assert!(window.shows("C-03 step 4") && window.shows("Why here?"));
    for format in ["PDF to print", "CSV"] {
        window.click_all(&["Export…", format, "Save…", "Save here"]);
    }
    assert!(std::fs::read(window.path("Coupler workshop schedule.pdf")).unwrap().starts_with(b"%PDF"));
    let csv = std::fs::read(window.path("Coupler workshop schedule.csv")).unwrap();
    assert_eq!(
        csv,
        crate::export::table::csv(
            &window.shown().outcome.problem,
            &window.shown().outcome.front[last],
            Default::default()
        )
    );

    window.click("Plant");
    window.type_keys("9\n");
    window.click("Schedule");
    assert!(window.shows("Out of date") && window.shown().outcome.problem.plant != *window.plant());
}

#[test]
fn stop_keeps_the_best_so_far_and_runs_can_be_overlaid() {
    let mut window = Window::with_sample(0);
    window.harness.state_mut().session.advanced.iterations = Some(u64::MAX / 2);
    window.harness.get_by_label("Run").click();
    while !window.shows("Convergence of Time to finish") {
        window.harness.step();
    }
    assert!(window.shows("Scatter of") && !window.shows("Machines chart"));
    window.click("Stop");
    assert!(window.shows("Machines chart") && !window.shows("Convergence of"));
    assert_eq!(window.shown().outcome.algorithm, Algorithm::IwhoPlus);
    window.click_all(&["Advanced…", "NSGA-II", "Close"]);
    window.harness.state_mut().session.advanced.iterations = Some(3);
    window.click_all(&["Run", "Search", "Earlier runs", "Run 1: IWHO+"]);
    assert!(window.session().traces[0].overlaid && window.shown().outcome.algorithm == Algorithm::Nsga2);
    window.press(Modifiers::NONE, Key::Escape);
    window.click_all(&["2D", "List", "Sort by Total machine time"]);
    let least = window.shown().outcome.scores().iter().map(|score| score[Objective::TotalWorkload]).min().unwrap();
    assert!(window.shows(&Objective::TotalWorkload.show(least)));
}

#[test]
fn an_operation_is_dragged_refused_pinned_and_undone() {
    let mut window = Window::with_sample(1);
    window.click_all(&["Run", "Schedule"]);
    let before = window.shown();
    let id = op(&window.shown().outcome.problem, "S-3 20");
    let row = |window: &Window, name: &str| {
        let resource = before.outcome.problem.find_resource(Some(name)).unwrap();
        (
            resource,
            window
                .app()
                .pages
                .schedule
                .charts
                .board
                .rows
                .iter()
                .find(|row| row.resource == resource)
                .unwrap()
                .rect
                .center()
                .y,
        )
    };
    let (_, operator_y) = row(&window, "Operator");
    let grip = window.bar(1, "S-3 20").left_center() + vec2(3.0, 0.0);
    window.drag(grip, egui::pos2(grip.x, operator_y));
    assert!(window.shows("Operator cannot do Mount.") && window.shown() == before);

    let is_fitter = before.outcome.problem.name_of(before.schedule().placements[id].pair.worker) == Some("Fitter");
    let (other, y) = row(&window, if is_fitter { "Apprentice" } else { "Fitter" });
    window.drag(grip, egui::pos2(grip.x, y));
    let moved = window.shown().schedule().placements[id].clone();
    assert!(moved.pair.worker == other && window.shows("Undo your moves") && window.shows("Moved"));

    window.click_all(&["Pin", "Optimise around the pins"]);
    let kept = window.shown().schedule().placements[id].clone();
    assert_eq!((kept.pair.worker, kept.times.start, window.rows(TableId::Pins).len()), (other, moved.times.start, 1));
    for _ in 0..3 {
        window.press(Modifiers::COMMAND, Key::Z);
    }
    assert!(window.shown() == before && window.rows(TableId::Pins).is_empty());
}

#[test]
fn a_scenario_is_made_compared_printed_and_adopted() {
    let mut window = Window::with_sample(1);
    window.click_all(&["What if", "Teach a skill…"]);
    window.choose("Who", "Fitter");
    window.click("Apply");
    assert!(window.shows("Fitter learns Print, 6.6 min") && *window.plant() == crate::fixtures::sample("sign-shop"));
    window.click_all(&["Edit its tables", "Orders"]);
    window.click_cell(2, 2);
    window.type_keys("2");
    window.click("Compare");
    assert_eq!(window.plant(), &crate::fixtures::sample("sign-shop"));
    assert!(window.shows("S-3: Quantity is 2, not 12") && window.shows("The scenario finishes"));
    window.click_all(&["Worker charts", "PDF…", "Save here"]);
    assert!(window.shows("As it is chart") && window.path("Sign shop what if.pdf").exists());
    window.click("Adopt");
    assert!(window.rows(TableId::Times)[0] == "Print||4|6.6|6" && !window.session().document.content.is_out_of_date());
}

#[test]
fn the_enter_that_mends_an_event_also_applies_it() {
    let mut window = Window::with_sample(1);
    window.click_all(&["What if", "Overtime…", "Until time"]);
    window.type_keys("01:00\n");
    assert!(window.shows("It must end after it begins.") && window.session().document.content.scenarios.is_empty());
    window.click("Until time");
    window.type_keys("23:00\n");
    assert_eq!(window.session().document.content.scenarios.len(), 1);
}

#[test]
fn apply_keeps_the_focus_and_takes_the_first_click_as_an_error_comes_and_goes() {
    let mut window = Window::with_sample(1);
    window.click_all(&["What if", "Overtime…", "Until time"]);
    window.type_keys("01:00\t");
    assert!(window.shows("It must end after it begins.") && window.has_focus("Apply"));
    window.click("Apply");
    assert!(window.shows("It must end after it begins.") && window.session().document.content.scenarios.is_empty());
    window.click("Until time");
    window.type_keys("23:00");
    window.click("Apply");
    assert_eq!(window.session().document.content.scenarios.len(), 1);
}

#[test]
fn running_again_by_the_clock_gives_up_nothing() {
    let mut window = Window::new();
    window.click("Open the sample Coupler workshop");
    window.click("Run");
    window.expect(&["and 2 iterations."]);
    window.click("Least machine time");
    assert_ne!(window.shown().pick, window.shown().outcome.choose(Pick::Balanced));
    let first = window.shown().outcome.scores();
    window.send(Message::SetAdvanced(Settings { seed: 2, ..Settings::default() }));
    window.click_all(&["Quick", "Run"]);
    let (shown, second) = (window.shown(), window.shown().outcome.scores());
    assert!(first.iter().all(|old| second.iter().any(|new| new.covers(old))));
    assert_eq!(shown.pick, shown.outcome.choose(Pick::Least(Objective::TotalWorkload)));
    assert!(window.shows("on the soonest finish") || window.shows("No sooner finish than before."));
}

#[test]
fn a_schedule_picked_by_hand_stays_picked_unless_one_is_as_good_in_everything() {
    let first = solve(&sample("coupler"));
    let second = solve_with(&sample("coupler"), &Settings { seed: 2, ..quick(Algorithm::IwhoPlus) });
    let tidying = Tidying::new(&first.problem, &quick(Algorithm::IwhoPlus));
    let second = second.conclude(Some(&first), &tidying, Some(&|outcome| outcome.choose(Pick::Balanced))).outcome;
    let quick_picks = [Objective::Makespan, Objective::MaxWorkload, Objective::TotalWorkload].map(Pick::Least);
    let quick_picks: Vec<usize> =
        quick_picks.into_iter().chain([Pick::Balanced]).map(|pick| first.choose(pick)).collect();
    let by_hand: Vec<usize> = (0..first.front.len()).filter(|pick| !quick_picks.contains(pick)).collect();
    assert!(!by_hand.is_empty());
    for pick in by_hand {
        let after = Shown::pick_after(Some(&Shown::at(first.clone(), pick)), &second);
        assert!(second.front[after].score.covers(&first.front[pick].score));
    }
}

#[test]
fn tidying_a_clicked_schedule_takes_no_better_one_off_the_front() {
    let mut plant = sample("joinery");
    plant.set_setting(Setting::Tidying, "5");
    let outcome = solve(&plant);
    let tidying = Tidying::new(&outcome.problem, &quick(Algorithm::IwhoPlus));
    for pick in 0..outcome.front.len().min(8) {
        let after = Shown::at(outcome.clone(), pick).tidied(&tidying).outcome.scores();
        let mut others = outcome.scores();
        others.remove(pick);
        assert!(others.iter().all(|other| after.iter().any(|kept| kept.covers(other))));
    }
}

#[test]
fn a_counted_run_that_does_worse_than_the_last_can_be_undone() {
    let mut window = Window::new();
    window.click_all(&["Open the sample Coupler workshop", "Run"]);
    let better = window.shown();
    let feeble =
        Settings { algorithm: Algorithm::Nsga2, population: Some(4), iterations: Some(1), ..Settings::default() };
    window.send(Message::SetAdvanced(feeble));
    window.click("Run");
    window.expect(&["did worse than the last. Undo brings that back."]);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.shown(), better);
}

#[test]
fn the_offer_to_go_on_starts_another_search() {
    let mut window = Window::with_sample(0);
    // Its one schedule meets the bounds, which ends any search at once.
    window.set_plant(plant(
        "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|5
         #routes: Product|Step|Process; P|1|Cut #orders: Order|Product; A|P",
    ));
    window.send(Message::SetAdvanced(Settings::default()));
    window.click("Run");
    assert!(!window.shows("Go on"));
    window.send(Notice { offer: Some(Offer::GoOn { seconds: 180 }), ..Notice::done("Still improving.") }.into());
    window.click("Go on for 3 minutes");
    assert_eq!(window.session().traces.len(), 2);
}

#[test]
fn the_planner_says_once_what_matters_most() {
    let mut window = Window::new();
    window.click("Open the sample Coupler workshop");
    window.click_all(&["Aim: a balance", "Soonest finish", "Run"]);
    window.expect(&["Aim: soonest finish"]);
    let outcome = window.shown().outcome.clone();
    assert_eq!((outcome.goal, window.shown().pick), (crate::Goal::Makespan, 0));
    assert_eq!(window.session().preferences.goal, crate::Goal::Makespan);
}
