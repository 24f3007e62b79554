//! Parts at a vendor.

use super::*;
use crate::fixtures::{findings, with};
use crate::today::lists::By;

/// Twenty pieces are cut in `minutes`, hardened in four days, and ground in an hour.
fn hardening(minutes: u32, working_days: &str, more: &str) -> Floor {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw; Grind|Grinder #times: Process|Ana; Cut|x; Grind|x
         #routes: Product|Step|Process|Setup|Minutes|Transfer|Days away|Working days|Vendor
         P|1|Cut|{minutes}|0|5; P|2|Harden|||5|4|{working_days}|Acme; P|3|Grind||3
         #orders: Order|Product|Quantity; A|P|20 {more}"
    );
    Floor::new(&tables, &["A 1", "A 2", "A 3"])
}

fn trip(floor: &Floor) -> String {
    let Published { plant, records } = &*floor.published;
    let times = records.iter().find(|record| record.step == 2).unwrap().times;
    plant.clock().show_span(times.start, times.end)
}

#[test]
fn parts_leave_and_come_back_in_the_shops_hours_and_on_the_vendors_days() {
    assert_eq!(trip(&hardening(60, "", "")), "Mon 1 Mar 09:00 to Fri 5 Mar 09:00");
    // Cut by closing time, they leave on Tuesday, and are ready on Saturday.
    assert_eq!(trip(&hardening(480, "", "")), "Tue 2 Mar 08:00 to Mon 8 Mar 08:00");
    assert_eq!(trip(&hardening(540, "yes", "")), "Tue 2 Mar 09:00 to Mon 8 Mar 09:00");
    let holiday = "#absences: From|To; 2027-03-04|2027-03-04";
    assert_eq!(trip(&hardening(540, "yes", holiday)), "Tue 2 Mar 09:00 to Tue 9 Mar 09:00");
    let collects = "#vendors: Vendor|Collects; acme|Wed, Thu";
    assert_eq!(trip(&hardening(60, "", collects)), "Wed 3 Mar 08:00 to Wed 10 Mar 08:00");
}

#[test]
fn no_transfer_batch_shortens_the_days() {
    let floor = hardening(60, "", "");
    assert_eq!(floor.plant.clock().show(floor.published.records[2].times.start), "Fri 5 Mar 09:00");
    assert_eq!(findings(&floor.plant), ["This step is outside work, so its Transfer is not used"]);
}

#[test]
fn no_update_and_no_hold_starts_the_days_again() {
    let mut floor = hardening(60, "", "");
    floor.plant.push_row(TableId::Orders, &["B", "P", "1", "2027-04-01"]);
    let list = floor.checklist("2 08:00");
    assert_eq!(list.words(&list.lines[1], By::Worker).state, "At Acme, back on Friday");
    floor.update("2 08:00");
    floor.hold(0, "Customer");
    floor.update("3 08:00");
    floor.plant = floor.checklist("4 08:00").confirmed();
    floor.hold(0, "");
    assert_eq!(run_of(&floor.update("4 08:00"), "A 2"), "Nobody Thu 4 Mar 08:00 to Fri 5 Mar 09:00");
}

#[test]
fn the_planner_gives_a_new_return_date_or_says_that_the_parts_are_still_away() {
    let mut floor = hardening(60, "", "");
    floor.update("2 08:00");
    floor.say("3 08:00", "A 2", floor.ends("3 08:00", "8 10:00"));
    floor.update("3 08:00");
    assert_eq!(run_of(&floor.update("5 14:00"), "A 3"), "Ana Mon 8 Mar 10:00 to 11:00");
    floor.say("9 08:00", "A 2", Status::NotStarted);
    assert_eq!(run_of(&floor.update("9 08:00"), "A 2"), "Nobody Tue 9 Mar 08:00 to 16:30");
    assert!(floor.checklist("9 08:00").answer(0, &Status::PiecesDone(7.into()).into()).is_err());
}

#[test]
fn a_vendor_who_collects_only_when_the_shop_is_closed_is_named() {
    let plant = with(&hardening(60, "", "").plant, "#vendors: Vendor|Collects; Acme|Sun");
    assert!(findings(&plant)[0].ends_with("as the shop is never open when its vendor collects"));
}
