//! Orders on hold.

use super::*;
use crate::fixtures::{findings, with};
use crate::plant::schema::col;

impl Floor {
    pub(super) fn hold(&mut self, row: usize, reason: &str) {
        self.plant.table_mut(TableId::Orders).set(row, col::orders::HOLD, reason);
    }
}

#[test]
fn a_held_order_and_whatever_waits_for_it_are_listed_and_not_planned() {
    let orders = "#orders: Order|Product|After|Hold; A|P||No drawing; B|P|A|; C|P|B|; D|P||";
    let plant = plant(&format!("{DAY_SHIFT} {WELDING} {orders} #pins: Order|Step|Start; A|1|2027-03-01 08:00"));
    let problem = problem(&plant);
    let held: Vec<String> = problem.held.iter().map(|order| format!("{}: {}", order.name, order.reason)).collect();
    assert_eq!(held, ["A: No drawing", "B: Waits for A, which is on hold", "C: Waits for B, which is on hold"]);
    assert_eq!(problem.orders.iter().map(|order| order.name.as_str()).collect::<Vec<_>>(), ["D"]);

    let all_held = with(&crate::fixtures::plant(WELDING), "#orders: Order|Product|Hold; A|P|x");
    assert_eq!(findings(&all_held), ["Every open order is on hold"]);
}

#[test]
fn work_under_way_is_put_aside_by_a_hold_and_comes_back_as_it_was() {
    let mut floor = Floor::welding();
    floor.hold(0, "Customer is checking");
    // A has had one of its two hours, and B need not wait for the other.
    assert_eq!(run_of(&floor.update("1 09:00"), "B 1"), "Ana Mon 1 Mar 09:00 to 11:00");
    floor.plant = floor.checklist("3 08:00").confirmed();
    floor.hold(0, "");
    assert_eq!(run_of(&floor.update("3 08:00"), "A 1"), "Ana Wed 3 Mar 08:00 to 09:00");
}

#[test]
fn the_new_plan_and_the_slips_say_that_an_order_is_on_hold() {
    let mut floor = Floor::welding();
    let before = floor.published.clone();
    floor.hold(0, "No drawing");
    let (problem, schedule) = floor.update("1 09:00");
    let news = crate::today::consequences::Consequences::of(&problem, &schedule, &before);
    assert_eq!(news.departed, [("A".to_owned(), "On hold: No drawing".to_owned())]);
    assert!(news.slips[0].dropped[0].in_words().ends_with("On hold: No drawing"));
}
