//! Scrap, and remakes.

use super::*;
use crate::plant::history;
use crate::whatif::events::add_remake;

/// Ten pieces are cut in an hour and then packed in an hour. F is assembled from them.
fn cutting() -> Floor {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw; Pack|No machine #times: Process|Ana; Cut|6; Pack|6
         #routes: Product|Step|Process; P|1|Cut; P|2|Pack; Q|1|Pack
         #orders: Order|Product|Quantity|Due|After; A|P|10|2027-03-02; F|Q|1||A"
    );
    Floor::new(&tables, &["A 1", "A 2", "F 1"])
}

#[test]
fn later_steps_go_on_with_the_good_pieces_and_a_remake_makes_up_for_the_rest() {
    let mut floor = cutting();
    floor.say("1 08:30", "A 1", Answer::read("3, 2 scrap").unwrap());
    let plan = floor.update("1 08:30");
    assert_eq!(
        [run_of(&plan, "A 1"), run_of(&plan, "A 2")],
        ["Ana Mon 1 Mar 08:30 to 09:00", "Ana Mon 1 Mar 09:00 to 09:48"]
    );
    assert_eq!(plan.0.short[0].in_words(), "2 short of 10");

    assert_eq!(add_remake(&mut floor.plant, "A", 2.into()).unwrap(), "Added A remake 1, for 2.");
    assert_eq!(floor.rows(TableId::Orders)[1..], ["F|Q|1||||A, A remake 1", "A remake 1|P|2||2|||||||A"]);
    assert!(floor.update("1 08:30").0.short.is_empty());
}

#[test]
fn an_order_that_leaves_short_can_still_be_made_up_for() {
    let mut floor = cutting();
    floor.say("1 11:00", "A 2", Answer::read("1 scrap").unwrap());
    floor.plant = floor.checklist("1 11:00").confirmed();
    assert_eq!(history::shortfalls(&floor.plant)["a"], 1.into());
    add_remake(&mut floor.plant, "A", 1.into()).unwrap();
    assert!(history::shortfalls(&floor.plant).is_empty() && problem(&floor.plant).ops.len() == 2);
}

#[test]
fn scrap_is_typed_after_the_amount_and_cannot_be_more_than_there_is() {
    let read = |text| Answer::read(text).map(|answer| (answer.status, answer.scrap.unwrap()));
    assert_eq!(read("6 good + 2 scrapped"), Ok((Status::PiecesDone(6.into()), 2.into())));
    assert_eq!(read("done, 1 scrap"), Ok((Status::Done, 1.into())));
    assert!(read("scrap").is_err());
    let list = cutting().checklist("1 08:30");
    assert!(["9, 2 scrap", "11 scrap"].iter().all(|text| list.answer(0, &Answer::read(text).unwrap()).is_err()));
}
