//! The daily record of work that is handed over, made in lots or passed on in batches.

use super::*;
use crate::plant::schema::col;
use crate::whatif::shortcuts::add_period;

/// Ana does four fifths by 14:00, and Ben, at half her pace, the rest by 18:00.
fn relay() -> Floor {
    let tables = "#plan: Setting|Value; Start|2027-03-01 06:00; Handover|yes
        #shifts: Who|Days|From|To; Ana|Mon-Fri|06:00|14:00; Ben|Mon-Fri|14:00|22:00
        #equipment: Process|Machines; Weld|Bay #times: Process|Ana|Ben; Weld|600|1200
        #routes: Product|Step|Process; P|1|Weld #orders: Order|Product; A|P";
    Floor::new(tables, &["A 1"])
}

/// Thirty pieces in three lots. Each takes an hour to saw and then an hour to drill.
fn in_lots(transfer: &str) -> Floor {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw; Bore|Drill #times: Process|Ana|Ben; Cut|6|; Bore||6
         #routes: Product|Step|Process|Transfer; P|1|Cut|{transfer}; P|2|Bore
         #orders: Order|Product|Quantity|Lot size; A|P|30|10"
    );
    Floor::new(&tables, &["A/1 1", "A/1 2", "A/2 1", "A/2 2", "A/3 1", "A/3 2"])
}

/// "step lot left" for each row of progress.
fn left(floor: &Floor) -> Vec<String> {
    use col::progress::*;
    let rows = floor.plant.table(TableId::Progress).rows();
    let mut rows: Vec<String> = rows.map(|row| format!("{} {} {}", row[STEP], row[LOT], row[LEFT])).collect();
    rows.sort();
    rows
}

#[test]
fn a_relay_as_planned_goes_on_and_is_recorded_with_both_workers() {
    let mut floor = relay();
    assert_eq!(run_of(&floor.update("1 12:00"), "A 1"), "Ana Mon 1 Mar 12:00 to 18:00");
    assert_eq!(run_of(&floor.update("1 15:00"), "A 1"), "Ben Mon 1 Mar 15:00 to 18:00");
    let row = floor.plant.table(TableId::Progress).row(0);
    assert_eq!([col::progress::LEFT, col::progress::STINTS].map(|column| row[column].as_str()), ["15", "Ana, Ben"]);
}

#[test]
fn a_relay_that_a_breakdown_cuts_short_keeps_the_share_that_was_done() {
    let mut floor = relay();
    add_period(&mut floor.plant, TableId::Absences, "Bay", "2027-03-01 10:00", "2027-03-02 06:00");
    let repaired = floor.update("1 11:00");
    assert_eq!((left(&floor), run_of(&repaired, "A 1")), (vec!["1  60".into()], "Ana Tue 2 Mar 06:00 to 12:00".into()));
}

#[test]
fn progress_is_reported_for_one_lot_and_leaves_the_others_alone() {
    let mut floor = in_lots("");
    floor.say("1 09:30", "A/2 1", Status::PiecesDone(2.into()));
    let repaired = floor.update("1 09:30");
    assert_eq!(left(&floor), ["1 1 0", "1 2 80", "2 1 50"]);
    assert_eq!(run_of(&repaired, "A/2 1"), "Ana Mon 1 Mar 09:30 to 10:18");
    assert_eq!(run_of(&repaired, "A/3 1"), "Ana Mon 1 Mar 10:18 to 11:18");
}

#[test]
fn a_step_that_would_run_out_of_pieces_waits_for_the_one_that_feeds_it() {
    let mut floor = in_lots("1");
    floor.say("1 08:30", "A/1 1", Status::TimeLeft(2 * 3_600));
    let (problem, schedule) = floor.update("1 08:30");
    let end = |title| problem.clock.show(schedule.placements[op(&problem, title)].times.end);
    assert_eq!([end("A/1 1"), end("A/1 2")], ["Mon 1 Mar 10:30", "Mon 1 Mar 10:36"]);
}

#[test]
fn an_order_in_lots_goes_to_the_history_with_its_last_lot() {
    let mut floor = in_lots("");
    floor.plant.push_row(TableId::Orders, &["B", "P", "1", "2027-03-04"]);
    floor.update("1 11:30");
    assert_eq!(floor.plant.table(TableId::OrderHistory).len(), 0);
    floor.update("2 08:00");
    assert_eq!([TableId::OrderHistory, TableId::StepHistory].map(|id| floor.plant.table(id).len()), [1, 6]);
}
