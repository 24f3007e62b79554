//! Orders that leave the shop.

use super::*;
use crate::files::saved::Saved;
use crate::fixtures::{findings, with};
use crate::plant::history::{self, Departure, Ending, PastOrder};

#[test]
fn an_order_leaves_once_it_is_reported_finished_and_dry() {
    let tables = "#routes: Product|Step|Process|Wait; Q|1|Weld|60
        #orders: Order|Product|Due|After; A|Q|2027-03-01 10:30|; B|P||A; C|P||";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {tables}"), &["A 1", "B 1", "C 1"]);
    let plan = floor.update("1 10:30");
    assert!(floor.rows(TableId::OrderHistory).is_empty() && run_of(&plan, "B 1").contains("11:00 to"));
    floor.say("1 16:00", "B 1", Status::NotStarted);
    floor.update("1 16:00");
    assert_eq!(floor.rows(TableId::Orders), ["B|P"]);
    let past = PastOrder::read(floor.plant.table(TableId::OrderHistory).row(0), &floor.plant.clock());
    assert_eq!((past.order, past.late_by()), ("A", Some(30 * 60)));
}

#[test]
fn a_machine_stays_set_up_for_an_order_that_has_left() {
    let tables = "#routes: Product|Step|Process|Family; A|1|Weld|Red; Q|1|Weld|Blue; Q|2|Weld|Blue
        #orders: Order|Product; A|A; B|Q #changeovers: From|To|Minutes; Red|Blue|30; Blue|Red|10";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {tables}"), &["B 1", "A 1", "B 2"]);
    // A ends at 12:40, after B's first step, and takes its route with it.
    let (problem, schedule) = floor.update("1 12:40");
    assert_eq!(floor.rows(TableId::Routes).len(), 3);
    assert_eq!(schedule.placements[op(&problem, "B 2")].times.changeover, 30 * 60);
}

#[test]
fn a_reopened_order_has_its_route_back_and_its_last_step_to_do() {
    let tables = "#routes: Product|Step|Process|Note; A|1|Weld|Tack; A|2|Weld|Seam #orders: Order|Product|Customer; A|A|North; B|P|";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {tables}"), &["A 1", "A 2", "B 1"]);
    let routes = floor.rows(TableId::Routes);
    floor.update("1 13:00");
    assert_eq!(floor.rows(TableId::Routes).len(), 1);

    let mut taken = with(&floor.plant, "#orders: Order|Product; a|P");
    assert!(history::reopen(&mut taken, 0).unwrap_err().starts_with("An open order is called \"A\" too"));
    history::reopen(&mut floor.plant, 0).unwrap();
    assert_eq!((floor.rows(TableId::Routes), &floor.rows(TableId::Orders)[1]), (routes, &"A|A||||||North".to_owned()));
    let (problem, _) = floor.update("1 13:00");
    assert_eq!(problem.op_ids().map(|op| problem.title(op)).collect::<Vec<_>>(), ["B step 1", "A step 2"]);
    assert!(!floor.plant.table(TableId::StepHistory).has_content());
}

#[test]
fn a_cancelled_order_keeps_what_was_done_of_it() {
    let mut floor = Floor::welding();
    floor.update("1 09:00");
    history::take_out(&mut floor.plant, &[Departure { order: "A".into(), at: 0, ending: Ending::Cancelled }]);
    assert_eq!(crate::today::published::events(&floor.published, &floor.plant), ["A is cancelled"]);
    history::reopen(&mut floor.plant, 0).unwrap();
    assert_eq!(run_of(&floor.update("1 09:00"), "A 1"), "Ana Mon 1 Mar 09:00 to 10:00");
}

#[test]
fn the_history_is_saved_once_and_goes_into_workbooks_and_folders() {
    let orders = "#orders: Order|Product|Due; =A|P|2027-03-01; B|P|; C|P|";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {orders}"), &["=A 1", "B 1", "C 1"]);
    floor.update("1 10:30");
    floor.plant = floor.checklist("1 13:00").confirmed();
    let saved = Saved { plant: floor.plant.clone(), published: Some((*floor.published).clone()), ..Saved::default() };
    let text = saved.text().unwrap();
    assert_eq!((text.matches("\"finished\"").count(), Saved::parse(&text)), (2, Ok(saved)));

    let folder = tempfile::TempDir::new().unwrap();
    let [book, tables] = ["plant.xlsx", "tables"].map(|name| folder.path().join(name));
    crate::files::write::workbook(&book, &floor.plant).unwrap();
    crate::files::write::folder(&tables, &floor.plant).unwrap();
    for path in [book, tables] {
        assert_eq!(crate::read(path).unwrap(), floor.plant);
    }
}

#[test]
fn a_shops_own_order_history_is_neither_read_nor_overwritten() {
    let (mut floor, folder) = (Floor::welding(), tempfile::TempDir::new().unwrap());
    let own = folder.path().join("Order history.csv");
    std::fs::write(&own, "Order,Invoice\n7,120\n").unwrap();
    crate::files::write::folder(folder.path(), &floor.plant).unwrap();
    assert_eq!(crate::read(folder.path()).unwrap(), floor.plant);
    floor.update("1 10:30");
    assert!(crate::files::write::folder(folder.path(), &floor.plant).unwrap_err().contains("Tarpan needs this name"));
    assert_eq!(std::fs::read_to_string(own).unwrap(), "Order,Invoice\n7,120\n");
}

#[test]
fn a_faulty_row_of_progress_is_named() {
    let faults = |row: &str| {
        findings(&with(
            &Floor::welding().plant,
            &format!("#progress: Order|Step|Left|Worker|Start|End|Attended left; {row}"),
        ))
    };
    let warnings = [faults("A|1|50|Anna|||"), faults("A|1|||2027-03-01 07:00|2027-03-01 06:00|"), faults("A|1|||||30")];
    let causes = [
        "There is no worker called \"Anna\"",
        "It ends before it starts",
        "It has time left, but a blank Left means finished",
    ];
    assert_eq!(warnings, causes.map(|cause| [format!("{cause}, so only Left, Machine and End of this row count")]));

    let row = "#progress: Order|Step|Start|End|Reported; A|1|2027-03-01 07:00|2027-03-01 06:00|2027-03-01 08:00";
    assert!(crate::problem::compile(&with(&Floor::welding().plant, row)).problem.is_none());
}
