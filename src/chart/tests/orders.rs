use crate::chart::find::find;
use crate::chart::orders::{OrderColumn, OrderLine, how_many_are_late, order_lines};
use crate::fixtures::{DAY_SHIFT, in_turn, plant, problem, with};
use crate::plant::Plant;
use crate::plant::clock::HOUR;
use crate::problem::OrderId;

/// In turn, the orders are ready at 09:00, 10:00, 11:00 and 12:00.
fn shop() -> Plant {
    plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw 1; Trim|Saw 12 #times: Process|Björn; Cut|60; Trim|60
         #routes: Product|Step|Process; Oak door|1|Cut; Shelf|1|Trim
         #orders: Order|Product|Due|Customer; J1|Shelf|2027-03-03 12:00|Lee; J2|Oak door; J10|Shelf|2027-03-01 10:20|Abel
         J11|Oak door|2027-03-01 12:00"
    ))
}

const TURNS: [&str; 4] = ["J1 1", "J2 1", "J10 1", "J11 1"];

#[test]
fn the_latest_order_comes_first_and_blanks_come_last_either_way() {
    let problem = problem(&shop());
    let mut lines = order_lines(&problem, &in_turn(&problem, &TURNS));
    let margins: Vec<String> = lines.iter().map(|line| line.margin_in_words(&problem.clock)).collect();
    assert_eq!(margins, ["40 min late", "just in time", "2 d 3 h early", ""]);
    assert_eq!(how_many_are_late(&lines), "1 of 4 late");
    let mut sorted = |column: OrderColumn, is_reversed| {
        column.sort(&mut lines, &problem, is_reversed);
        lines.iter().map(|line| problem.orders[line.id].name.as_str()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(sorted(OrderColumn::Order, false), "J1 J2 J10 J11");
    assert_eq!(sorted(OrderColumn::Due, true), "J1 J11 J10 J2");
    assert!(sorted(OrderColumn::Customer, false).starts_with("J10 J1 "));
}

#[test]
fn against_a_date_alone_only_whole_days_are_early() {
    let clock = shop().clock();
    let words = |due: i64| {
        OrderLine { id: OrderId::new(0), ready: 8 * HOUR, due: Some(due * HOUR), chance: None }.margin_in_words(&clock)
    };
    // The plan starts at 08:00, so its first day ends after 16 hours.
    assert_eq!([16, 40, 41].map(words), ["on the day", "1 d early", "1 d 9 h early"]);
}

#[test]
fn an_order_that_is_just_in_time_is_at_risk_when_times_vary() {
    let problem = problem(&with(&shop(), "#plan: Setting|Value; Spread|20"));
    let lines = order_lines(&problem, &in_turn(&problem, &TURNS));
    assert_eq!(how_many_are_late(&lines), "1 of 4 late, 1 more at risk");
    assert_eq!(OrderColumn::in_use(&problem).last(), Some(&OrderColumn::Chance));
}

#[test]
fn orders_parts_customers_machines_and_workers_are_found() {
    let problem = problem(&shop());
    let schedule = in_turn(&problem, &TURNS);
    let lit = |sought| {
        let found = find(&problem, &schedule, sought);
        problem
            .op_ids()
            .filter(|&op| found.ops[op])
            .map(|op| problem.order_of(op).name.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        ["j1", "1", "oak", "lee", "saw 1", "nobody"].map(lit),
        ["J1", "J1 J2 J10 J11", "J2 J11", "J1", "J2 J11", ""]
    );
    let found = find(&problem, &schedule, "bjor");
    assert_eq!((problem.name_of(found.resources[0]), found.ops), (Some("Björn"), vec![true; 4]));
}
