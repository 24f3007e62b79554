//! The daily record of work that is handed over, made in lots or passed on in batches.

use super::*;
use crate::plant::schema::col;
use crate::schedule::duties::people;
use crate::schedule::explain::reasons;
use crate::today::consequences::Consequences;
use crate::today::lists::{By, Row};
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

#[test]
fn a_step_is_not_taken_to_have_outrun_the_one_that_feeds_it() {
    let mut floor = in_lots("2");
    floor.say("1 09:30", "A/1 1", Status::PiecesDone(5.into()));
    let list = floor.checklist("1 09:30");
    let line = &list.lines[list.find("A", Some(1), 2).unwrap()];
    assert_eq!(list.words(line, By::Worker).state, "Waited for step 1");
    floor.update("1 09:30");
    assert_eq!(left(&floor), ["1 1 50", "1 2 100", "2 1 100", "2 2 100"]);
}

#[test]
fn a_relay_of_several_shifts_names_each_worker_once() {
    let mut plant = relay().plant;
    let people_for = |plant: &Plant| {
        let problem = problem(plant);
        people(&problem, &in_turn(&problem, &["A 1"]).placements[op(&problem, "A 1")])
    };
    assert_eq!(people_for(&plant), "Ana, then Ben");
    plant.set_skill("Ana", "Weld", "1200");
    assert_eq!(people_for(&plant), "Ana and Ben in turn");
}

#[test]
fn a_line_stands_under_whoever_had_the_job_last() {
    let floor = relay();
    let [ana, ben] = ["Ana", "Ben"].map(|name| Row::Heading(name.into()));
    assert_eq!(floor.checklist("1 12:00").rows(By::Worker), [ana.clone(), Row::Line(0)]);
    let list = floor.checklist("2 05:30");
    assert_eq!(list.rows(By::Worker)[..4], [ana, Row::Part { line: 0, hold: 1 }, ben, Row::Line(0)]);
    assert_eq!(list.words_of_part(&list.lines[0], 1).state, "Hands over. Tick it off under Ben");
    assert_eq!(list.words(&list.lines[0], By::Worker).state, "Taken over from Ana Mon 14:00");
}

#[test]
fn a_slip_gives_a_successor_the_change_in_their_own_stint() {
    let mut floor = relay();
    floor.say("1 07:00", "A 1", Status::NotStarted);
    let published = floor.published.clone();
    let (problem, schedule) = floor.update("1 07:00");
    let slips = Consequences::of(&problem, &schedule, &published).slips;
    let news: Vec<String> = slips.iter().map(|slip| slip.work[0].news.in_words()).collect();
    assert_eq!(news, ["Start: 1 h later", "End: 2 h later"]);
}

#[test]
fn the_planner_is_told_when_work_that_is_part_done_gives_up_its_tool() {
    for (jigs, told) in [(1, vec!["A step 1 is part done, but other work gets the Jig first."]), (2, vec![])] {
        let tables = format!(
            "{DAY_SHIFT} #equipment: Process|Machines; Weld|Bay; Fit|Bench #times: Process|Ana|Ben; Weld|120|; Fit||60
             #tools: Tool|Count; Jig|{jigs} #routes: Product|Step|Process|Tools; P|1|Weld|Jig; Q|1|Fit|Jig
             #orders: Order|Product|Release|Due; A|P; B|Q|2027-03-01 10:00|2027-03-01"
        );
        let mut floor = Floor::new(&tables, &["A 1", "B 1"]);
        add_period(&mut floor.plant, TableId::Absences, "Ana", "2027-03-01 09:00", "2027-03-02 08:00");
        let published = floor.published.clone();
        let (problem, schedule) = floor.update("1 09:00");
        assert_eq!(Consequences::of(&problem, &schedule, &published).tools_given_up, told);
    }
}

#[test]
fn work_is_kept_when_its_worker_and_helper_will_never_meet_again() {
    let tables = "#plan: Setting|Value; Start|2027-03-01 14:00
        #shifts: Who|Days|From|To; Ana|Mon-Fri|06:00|14:00; Ben, Cai|Mon-Fri|14:00|22:00
        #overtime: Who|From|To; Ana|2027-03-01 14:00|2027-03-01 16:00
        #equipment: Process|Machines; Lift|Crane #times: Process|Ana|Cai|Ben; Lift|100|200|
        #routes: Product|Step|Process|Helpers|Helpers from; P|1|Lift|1|Ben #orders: Order|Product; A|P";
    let mut floor = Floor::new(tables, &["A 1"]);
    add_period(&mut floor.plant, TableId::Absences, "Ana", "2027-03-01 15:00", "2027-03-02 06:00");
    assert_eq!(run_of(&floor.update("1 15:00"), "A 1"), "Cai Mon 1 Mar 15:00 to 16:20");
}

#[test]
fn two_jobs_under_way_both_go_on_if_one_worker_is_to_take_them_over_in_turn() {
    let tables = "#plan: Setting|Value; Start|2027-03-01 06:00; Handover|yes
        #shifts: Who|Days|From|To; Ana, Ben|Mon|06:00|08:00; Cai|Mon-Fri|14:00|18:00
        #absences: Who|From|To; Bay 2|2027-03-01 09:00|2027-03-02 06:00
        #equipment: Process|Machines; Weld|Bay 1; Fit|Bay 2 #times: Process|Ana|Ben|Cai; Weld|180||240; Fit||180|240
        #routes: Product|Step|Process; P|1|Weld; Q|1|Fit #orders: Order|Product; A|P; B|Q";
    let mut floor = Floor::new(tables, &["A 1", "B 1"]);
    let repaired = floor.update("1 10:00");
    assert_eq!(repaired.0.open.len(), 0);
    assert_eq!(run_of(&repaired, "A 1"), "Cai Mon 1 Mar 14:00 to 15:20");
    assert_eq!(run_of(&repaired, "B 1"), "Cai Tue 2 Mar 14:00 to 15:20");
    // Cai is free in between.
    floor.plant.push_row(TableId::Orders, &["C", "P", "0.5"]);
    assert_eq!(run_of(&floor.update("1 10:00"), "C 1"), "Cai Mon 1 Mar 15:20 to 17:20");
    let (problem, _) = floor.update("1 11:00");
    assert_eq!(problem.open, [op(&problem, "C 1")]);
}

#[test]
fn a_job_that_waits_for_its_successor_is_not_put_aside_by_what_its_last_worker_does_next() {
    let tables = "#plan: Setting|Value; Start|2027-03-01 06:00; Handover|yes; Handover time|10
        #shifts: Who|Days|From|To; Ana|Mon|06:00|12:00; Ben|Mon|14:00|18:00; Bay|Mon|06:00|08:00; Bay|Mon|14:00|18:00
        #equipment: Process|Machines; Weld|Bay; Fit|Bench #times: Process|Ana|Ben; Weld|180|240; Fit|180|
        #routes: Product|Step|Process; P|1|Weld; Q|1|Fit #orders: Order|Product; A|P; B|Q";
    let mut floor = Floor::new(tables, &["A 1", "B 1"]);
    floor.say("1 09:00", "B 1", Status::TimeLeft(2 * 3_600));
    assert_eq!(run_of(&floor.update("1 09:00"), "A 1"), "Ben Mon 1 Mar 14:00 to 15:30");
}

/// Ana paints ten pieces by 10:00, and each dries for three hours. Ben packs twice as quickly.
fn drying() -> Floor {
    let tables = "#plan: Setting|Value; Start|2027-03-01 08:00
        #equipment: Process|Machines; Paint|Booth; Pack|Bench #times: Process|Ana|Ben; Paint|12|; Pack||6
        #routes: Product|Step|Process|Wait|Transfer; P|1|Paint|180|2; P|2|Pack #orders: Order|Product|Quantity; A|P|10";
    Floor::new(tables, &["A 1", "A 2"])
}

#[test]
fn the_batches_of_a_finished_step_dry_one_after_another() {
    let mut floor = drying();
    // The last two are dry at 13:00, and Ben reaches them after 48 minutes.
    for time in ["1 09:00", "1 10:30", "1 12:00"] {
        assert_eq!(run_of(&floor.update(time), "A 2"), "Ben Mon 1 Mar 12:12 to 13:12", "at {time}");
    }
    let (problem, schedule) = floor.update("1 12:05");
    let packing = op(&problem, "A 2");
    assert_eq!(
        reasons(&problem, &schedule)[packing].sentence(&problem, &schedule, packing),
        "It waited until Mon 1 Mar 12:12 for a step finished before this plan."
    );
}

#[test]
fn no_batch_is_taken_to_be_older_than_the_step_that_made_it() {
    let mut floor = drying();
    floor.say("1 08:30", "A 1", Status::Done);
    // In half an hour, the first two were painted by 08:06.
    assert_eq!(run_of(&floor.update("1 08:30"), "A 2"), "Ben Mon 1 Mar 11:06 to 12:06");
}
