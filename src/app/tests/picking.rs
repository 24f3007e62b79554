//! Picking a schedule, and reading it.

use egui::{Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use super::window::Window;
use crate::chart::colours::ColourBy;
use crate::fixtures::{DAY_SHIFT, plant};
use crate::schedule::summary::figures;

/// Ana cuts and Ben welds, an hour a piece each. A cannot be in time.
const SHOP: &str = "#equipment: Process|Machines; Cut|Saw; Weld|Bay #times: Process|Ana|Ben; Cut|60; Weld||60
    #routes: Product|Step|Process; Gate|10|Cut; Gate|20|Weld; Post|10|Cut
    #orders: Order|Product|Quantity|Due|Customer; A|Gate|2|2027-03-01 11:00|Lee; B|Post|4|2027-03-03 12:00|Abel";

impl Window {
    fn with_a_planned_shop() -> Self {
        let mut window = Self::with_sample(1);
        window.set_plant(plant(&format!("{DAY_SHIFT} {SHOP}")));
        window.click("Run");
        window
    }

    /// The first cell of each row in the table of orders.
    fn orders(&self) -> String {
        let rows = self
            .harness
            .query_all_by_label_contains(" Mar ")
            .filter(|node| node.accesskit_node().role() == egui::Role::Button);
        rows.filter_map(|node| node.accesskit_node().label()?.chars().next()).collect()
    }

    fn shows_figures_of(&self, index: usize) -> bool {
        let outcome = self.shown().outcome;
        let all = figures(&outcome.problem, &outcome.front[index]);
        all.iter().all(|figure| self.shows(&format!("{} {}, {}", figure.title, figure.value, figure.remark)))
    }

    fn bars(&self) -> Vec<egui::Rect> {
        self.app().pages.schedule.charts.board.bars.iter().map(|bar| bar.rect).collect()
    }
}

#[test]
fn the_charts_follow_the_pointer_and_the_arrow_keys() {
    let mut window = Window::with_sample(0);
    window.click("Run");
    let (pick, bars) = (window.shown().pick, window.bars());
    let other = if pick == 0 { window.shown().outcome.front.len() - 1 } else { 0 };
    window.harness.hover_at(window.app().pages.schedule.front.scatter.spots[other]);
    window.harness.step();
    assert!(window.shows_figures_of(other) && window.bars() != bars && window.shown().pick == pick);
    window.harness.hover_at(egui::Pos2::ZERO);
    window.settle();
    assert!(window.shows_figures_of(pick) && window.bars() == bars);

    window.click("Soonest finish");
    let soonest = window.shown();
    window.harness.key_press(Key::ArrowRight);
    window.harness.step();
    assert!(window.shown() != soonest && window.shown().schedule().makespan() >= soonest.schedule().makespan());
    window.settle();
    assert!(window.shows_figures_of(window.shown().pick) && window.shown().schedule().before_tidying.is_some());
}

#[test]
fn orders_are_sorted_lit_and_found() {
    let mut window = Window::with_a_planned_shop();
    window.expect(&["1 of 2 late", "A, Lee, 1 Mar 12:00, 1 Mar 11:00, 1 h late"]);
    assert_eq!(window.orders(), "AB");
    window.click("Sort by Customer");
    assert_eq!(window.orders(), "BA");
    let lit = |window: &mut Window| window.harness.state_mut().pages.schedule.lit();
    window.click("A, Lee, 1 Mar 12:00, 1 Mar 11:00, 1 h late");
    assert_eq!(lit(&mut window), Some(vec![true, true, false]));
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(lit(&mut window), None);

    for (typed, ops, orders) in [("pos", [false, false, true], "B"), ("ben", [false, true, false], "A")] {
        window.press(Modifiers::COMMAND, Key::F);
        window.type_keys(typed);
        assert_eq!((lit(&mut window), window.orders().as_str()), (Some(ops.to_vec()), orders));
        window.click("Stop finding");
    }
    window.press(Modifiers::COMMAND, Key::F);
    window.type_keys("zz\n");
    window.expect(&["No order, part, customer, machine or worker has \"zz\""]);
}

#[test]
fn the_colours_can_be_chosen_and_the_load_is_shown_by_day() {
    let mut window = Window::with_a_planned_shop();
    window.click_all(&["Colour", "By customer"]);
    assert_eq!(window.session().preferences.colour_by, Some(ColourBy::Customer));
    assert!(window.harness.query_by_label("Abel").is_some());
    window.click("Load");
    window.expect(&["Saw, Mon 1 Mar: 6 h of 8 h", "Ben, Mon 1 Mar: 2 h of 8 h", "All workers, Mon 1 Mar: 8 h of 16 h"]);
}
