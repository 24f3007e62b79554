//! Handover, lots, transfer batches, helpers and tools, in cases that can be solved on paper.

use crate::fixtures::{DAY_SHIFT, findings, in_turn, op, plant, problem, solve, span, with, worked_crew};
use crate::plant::Plant;
use crate::plant::finding::Place;
use crate::plant::schema::{Setting, TableId, col};
use crate::problem::{Objective, compile};

/// Ana works 06:00 to 14:00, and Ben, who is a quarter slower, 14:00 to 22:00. Taking over takes 10 minutes.
fn lathe(columns: &str, cells: &str) -> Plant {
    plant(&format!(
        "#plan: Setting|Value; Start|2027-03-01 06:00; Handover|yes; Handover time|10
         #shifts: Who|Days|From|To; Ana|Mon-Fri|06:00|14:00; Ben|Mon-Fri|14:00|22:00
         #equipment: Process|Machines; Turn|Lathe #times: Process|Ana|Ben; Turn|x|125%
         #routes: Product|Step|Process|Minutes{columns}; P|1|Turn|{cells} #orders: Order|Product; A|P"
    ))
}

/// A saw and a drill that need nobody, at 10 minutes a piece unless the route says otherwise.
fn saw_and_drill(routes_and_orders: &str) -> Plant {
    plant(&format!(
        "#equipment: Process|Machines; Cut|Saw; Bore|Drill #times: Process|No worker; Cut|10; Bore|10 {routes_and_orders}"
    ))
}

fn spans<const N: usize>(plant: &Plant, titles: [&str; N]) -> [(f64, f64); N] {
    let problem = problem(plant);
    let schedule = in_turn(&problem, &titles);
    titles.map(|title| span(&problem, &schedule, title))
}

/// Of the first operation, in minutes.
fn stints(plant: &Plant) -> Vec<(String, i64, i64)> {
    let problem = problem(plant);
    let record = in_turn(&problem, &["A 1"]).records(&problem).swap_remove(0);
    record.stints.iter().map(|stint| (stint.worker.to_string(), stint.start / 60, stint.end / 60)).collect()
}

fn stint(worker: &str, start: i64, end: i64) -> (String, i64, i64) {
    (worker.to_owned(), start, end)
}

fn set(mut plant: Plant, table: TableId, row: usize, column: usize, text: &str) -> Plant {
    plant.table_mut(table).set(row, column, text);
    plant
}

fn only_error(plant: &Plant) -> (Place, String) {
    let findings = compile(plant).findings;
    let errors: Vec<_> = findings.errors().collect();
    assert_eq!(errors.len(), 1, "{errors:#?}");
    (errors[0].place, errors[0].message.clone())
}

#[test]
fn the_worked_example_with_a_crew() {
    let problem = problem(&worked_crew());
    let schedule = in_turn(&problem, &["R 10", "R 20", "R 30"]);
    // Ana does 480 of 600; Ben takes 10 and a fifth of 750. The second five are reached 20 + 5 × 12 after the start.
    let spans = ["R 10", "R 20", "R 30"].map(|title| span(&problem, &schedule, title));
    assert_eq!(spans, [(0.0, 640.0), (560.0, 700.0), (700.0, 730.0)]);
    assert_eq!(schedule.score.values, [730, 640, 780, 55, 0].map(|minutes| minutes * 60));
    assert_eq!(schedule.records(&problem)[2].helpers, ["Cai"]);
    assert_eq!(solve(&worked_crew()).front[0].makespan(), 730 * 60);
}

#[test]
fn a_sixteen_hour_job_changes_hands_and_comes_back() {
    // Ana does half. Ben's 470 are 376 of hers, which leaves her 104, and 10 to take it back.
    let long = lathe("", "960");
    assert_eq!(stints(&long), [stint("Ana", 0, 480), stint("Ben", 480, 960), stint("Ana", 1_440, 1_554)]);
    let mut alone = long.clone();
    alone.set_setting(Setting::Handover, "no");
    assert_eq!(spans(&alone, ["A 1"]), [(0.0, 1_920.0)]);
}

#[test]
fn a_step_says_for_itself_whether_it_is_handed_over() {
    assert_eq!(spans(&lathe("|Handover", "600|no"), ["A 1"]), [(0.0, 1_560.0)]);
    let mut exception = lathe("|Handover", "600|yes");
    exception.set_setting(Setting::Handover, "");
    assert_eq!(spans(&exception, ["A 1"]), [(0.0, 640.0)]);
}

#[test]
fn the_changeover_counts_in_each_workers_whole_time() {
    // With 40 to change over, Ana needs 640 and Ben 790. She leaves a quarter: 10 + 197.5.
    let more = "#routes: Product|Step|Process|Minutes; Q|1|Turn|1 #orders: Order|Product; B|Q
        #progress: Order|Step|Machine; B|1|Lathe #changeovers: Minutes; 40";
    assert_eq!(spans(&with(&lathe("", "600"), more), ["A 1"]), [(0.0, 687.5)]);
}

#[test]
fn handover_lets_a_job_that_may_not_pause_outlast_a_shift() {
    let unbroken = lathe("|Pause", "600|no");
    assert_eq!(stints(&unbroken), [stint("Ana", 0, 480), stint("Ben", 480, 640)]);
    let mut alone = unbroken.clone();
    alone.set_setting(Setting::Handover, "no");
    assert_eq!(
        findings(&alone),
        ["A step 1 (Turn) needs 10 h without a break, but the longest stretch of working time is 8 h"]
    );
}

#[test]
fn the_pause_limit_applies_between_stints() {
    let ben_comes_late = |pause| set(lathe("|Pause", pause), TableId::Shifts, 1, col::shifts::FROM, "14:30");
    assert_eq!(stints(&ben_comes_late("600|30")), [stint("Ana", 0, 480), stint("Ben", 510, 670)]);
    assert_eq!(only_error(&ben_comes_late("600|29")).0, Place::cell(TableId::Routes, 0, col::routes::PAUSE));
}

#[test]
fn a_pinned_worker_is_the_first() {
    // Ben does 480 of 750. Ana takes 10 and 0.36 of 600, which is less than Ben would need, so the bound counts on her.
    let pinned = with(&lathe("", "600"), "#pins: Order|Step|Worker; A|1|Ben");
    assert_eq!(stints(&pinned), [stint("Ben", 480, 960), stint("Ana", 1_440, 1_666)]);
    assert!(problem(&pinned).bounds().score[Objective::TotalWorkload] <= 706 * 60);
}

#[test]
fn whoever_takes_over_is_free_until_then() {
    // Ben is in from 10:00, and fits B's 125 minutes before 14:00 although A is placed first. C's 250 do not fit.
    let more = "#equipment: Process|Machines; Pack|No machine #times: Process|Ben; Pack|125
        #routes: Product|Step|Process; Q|1|Pack #orders: Order|Product|Quantity; B|Q|1; C|Q|2";
    let staggered = set(with(&lathe("", "600"), more), TableId::Shifts, 1, col::shifts::FROM, "10:00");
    assert_eq!(spans(&staggered, ["A 1", "B 1", "C 1"]), [(0.0, 640.0), (240.0, 365.0), (640.0, 890.0)]);
}

#[test]
fn the_machine_runs_on_alone_after_the_last_stint() {
    assert_eq!(spans(&lathe("|Unattended", "600|45"), ["A 1"]), [(0.0, 685.0)]);
}

#[test]
fn each_lot_has_its_own_setup_and_the_order_is_ready_with_its_last() {
    let plant = saw_and_drill(
        "#plan: Setting|Value; Start|2027-03-01 00:00 #routes: Product|Step|Process|Setup; P|1|Cut|5; P|2|Bore|; Q|1|Cut|
         #orders: Order|Product|Quantity|Lot size|Due|After; A|P|5|2|2027-03-01 01:00|; B|Q|1|||A",
    );
    // The saw takes 25, 25 and 15, and the drill 20, 20 and 10. The assembly B waits for all of them.
    let titles = ["A/1 1", "A/2 1", "A/3 1", "A/1 2", "A/2 2", "A/3 2", "B 1"];
    let expected = [(0.0, 25.0), (25.0, 50.0), (50.0, 65.0), (25.0, 45.0), (50.0, 70.0), (70.0, 80.0), (80.0, 90.0)];
    assert_eq!(spans(&plant, titles), expected);
    let problem = problem(&plant);
    assert_eq!(in_turn(&problem, &titles).score[Objective::Lateness], 20 * 60);
    assert_eq!(problem.title(op(&problem, "A/2 1")), "A, lot 2 of 3, step 1");
}

#[test]
fn progress_and_pins_name_one_lot_or_speak_for_all() {
    let lots =
        saw_and_drill("#routes: Product|Step|Process; P|1|Cut #orders: Order|Product|Quantity|Lot size; A|P|10|4");
    let second_done = with(&lots, "#progress: Order|Step|Left|Lot; A|1||2; A|1|50|3");
    assert_eq!(spans(&second_done, ["A/1 1", "A/3 1"]), [(0.0, 40.0), (40.0, 50.0)]);
    // Five pieces are the first lot and one of the second.
    assert_eq!(
        spans(&with(&lots, "#progress: Order|Step|Left; A|1|50"), ["A/2 1", "A/3 1"]),
        [(0.0, 30.0), (30.0, 50.0)]
    );
    let pinned = with(&lots, "#pins: Order|Step|Start|Lot; A|1|15|; A|1|200|3");
    assert_eq!(spans(&pinned, ["A/1 1", "A/2 1", "A/3 1"]), [(15.0, 55.0), (55.0, 95.0), (200.0, 220.0)]);
}

#[test]
fn a_slower_step_starts_with_the_first_batch_and_a_quicker_one_late_enough() {
    let route = |minutes: u32| {
        saw_and_drill(&format!(
            "#routes: Product|Step|Process|Setup|Transfer|Wait|Minutes; P|1|Cut|15|4|7|; P|2|Bore|6|||{minutes}
             #orders: Order|Product|Quantity; A|P|10"
        ))
    };
    // The batches are dry at 62, 102 and 122.
    assert_eq!(spans(&route(20), ["A 1", "A 2"]), [(0.0, 115.0), (62.0, 268.0)]);
    // At 2 a piece they are reached 0, 14 and 22 after the start, so the last binds: 122 - 22.
    assert_eq!(spans(&route(2), ["A 1", "A 2"])[1], (100.0, 126.0));
    // At 7 they are reached after 0, 34 and 62. Now the middle one binds, since the last is small: 102 - 34.
    assert_eq!(spans(&route(7), ["A 1", "A 2"])[1], (68.0, 144.0));
}

#[test]
fn batches_cross_a_night() {
    let plant = plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw; Bore|Drill #times: Process|Ana|Ben; Cut|60|; Bore||30
         #routes: Product|Step|Process|Transfer; P|1|Cut|2; P|2|Bore| #orders: Order|Product|Quantity; A|P|10"
    ));
    // The last two are cut by 10:00 on Tuesday, and reached after 240. Ben has 120 that morning, so he starts at 14:30.
    assert_eq!(spans(&plant, ["A 1", "A 2"]), [(0.0, 1_560.0), (390.0, 1_620.0)]);
    // Batches that dry for 3 hours are there at 19:30 and at 13:00. The fourth is reached after 180, which is on
    // Tuesday morning if he starts then: 08:30 and 240 more, over lunch, is 13:00.
    let drying = set(plant, TableId::Routes, 0, col::routes::WAIT, "180");
    assert_eq!(spans(&drying, ["A 1", "A 2"])[1], (1_470.0, 1_800.0));
}

#[test]
fn a_million_batches_take_no_time_to_plan() {
    let plant = saw_and_drill(
        "#routes: Product|Step|Process|Transfer|Minutes; P|1|Cut|1|0.05; P|2|Bore||0.025 #orders: Order|Product|Quantity; A|P|1000000",
    );
    // The last piece is cut at 50,000, and is reached a piece short of 25,000 after the start. 1.5 s round up to 2.
    assert_eq!(spans(&plant, ["A 1", "A 2"])[1], (1_500_002.0 / 60.0, 3_000_002.0 / 60.0));
}

#[test]
fn an_assembly_waits_for_the_whole_of_a_part_and_a_batch_stays_in_its_lot() {
    let plant = saw_and_drill(
        "#routes: Product|Step|Process|Transfer; P|1|Cut|2; P|2|Bore|2; Q|1|Cut|
         #orders: Order|Product|Quantity|Lot size|After; A|P|6|4|; B|Q|1||A",
    );
    // The second lot is one batch, so it is drilled when it is cut.
    let expected = [(0.0, 40.0), (20.0, 60.0), (40.0, 60.0), (60.0, 80.0), (80.0, 90.0)];
    assert_eq!(spans(&plant, ["A/1 1", "A/1 2", "A/2 1", "A/2 2", "B 1"]), expected);
}

#[test]
fn batches_that_are_made_need_no_waiting_for() {
    let plant = saw_and_drill(
        "#routes: Product|Step|Process|Transfer; P|1|Cut|2; P|2|Bore| #orders: Order|Product|Quantity; A|P|10
         #progress: Order|Step|Left|Machine|Start; A|1|60|Saw|0",
    );
    // Four are cut. The saw goes on at the drill's pace, and stays four ahead.
    let problem = problem(&plant);
    let schedule = in_turn(&problem, &["A 2"]);
    assert_eq!(["A 1", "A 2"].map(|title| span(&problem, &schedule, title)), [(0.0, 60.0), (0.0, 100.0)]);
}

/// Ana lifts for two hours, and Cai comes at 10:00.
fn lift(columns: &str, cells: &str) -> Plant {
    plant(&format!(
        "{DAY_SHIFT} #shifts: Who|Days|From|To; Cai|Mon-Fri|10:00|11:30; Cai|Mon-Fri|14:00|18:00; Dee|Mon-Fri|20:00|23:00
         #equipment: Process|Machines; Lift|Hoist; Pack|No machine #times: Process|Ana|Ben|Cai|Dee; Lift|120|||; Pack||60|60|60
         #routes: Product|Step|Process{columns}; P|1|Lift|{cells}; Q|1|Pack #orders: Order|Product; A|P"
    ))
}

#[test]
fn attended_time_passes_only_while_the_helper_is_there_too() {
    assert_eq!(spans(&lift("|Helpers|Helpers from", "1|Cai"), ["A 1"]), [(120.0, 390.0)]);
    assert_eq!(spans(&lift("|Helpers|Helpers from|Pause", "1|Cai|no"), ["A 1"]), [(360.0, 480.0)]);
    // Given the choice, the one who gets it done sooner helps.
    assert_eq!(spans(&lift("|Helpers|Helpers from", "1|Cai, Ben, Dee"), ["A 1"]), [(0.0, 120.0)]);
    assert_eq!(spans(&lift("|Helpers|Helpers from", "2|Cai, Ben, Dee"), ["A 1"]), [(120.0, 390.0)]);
}

#[test]
fn a_helper_is_held_for_the_attended_time_only() {
    let plant = with(
        &lift("|Helpers|Helpers from|Unattended", "1|Ben|200"),
        "#orders: Order|Product; B|Q #pins: Order|Step|Worker; B|1|Ben",
    );
    assert_eq!(spans(&plant, ["A 1", "B 1"]), [(0.0, 320.0), (120.0, 180.0)]);
}

#[test]
fn a_step_with_helpers_is_never_handed_over() {
    let mut plant = with(&lathe("|Helpers|Helpers from", "600|1|Cai"), "#times: Process|Cai; Turn2|");
    plant.table_mut(TableId::Times).retain(|row, _| row == 0);
    assert_eq!(spans(&plant, ["A 1"]), [(0.0, 1_560.0)]);
}

#[test]
fn no_more_steps_hold_a_tool_than_there_are_of_it() {
    let plant = plant(
        "#equipment: Process|Machines; Weld|No machine #times: Process|No worker; Weld|10 #tools: Tool|Count; Jig|2
         #routes: Product|Step|Process|Tools; P|1|Weld|Jig #orders: Order|Product|Quantity; A|P|5; B|P|3; C|P|4",
    );
    assert_eq!(spans(&plant, ["A 1", "B 1", "C 1"]), [(0.0, 50.0), (0.0, 30.0), (30.0, 70.0)]);
    // 120 minutes on two jigs.
    assert_eq!(problem(&plant).bounds().score[Objective::Makespan], 60 * 60);
}

#[test]
fn a_tool_stays_held_over_a_weekend() {
    let plant = plant(
        "#plan: Setting|Value; Start|2027-03-05 12:00 #shifts: Who|Days|From|To; Ana|Mon-Fri|06:00|14:00; Ben|Sat|06:00|14:00
         #equipment: Process|Machines; Weld|Bay; Fit|Bench #times: Process|Ana|Ben; Weld|180|; Fit||60 #tools: Tool; Jig
         #routes: Product|Step|Process|Tools; P|1|Weld|Jig; Q|1|Fit|Jig #orders: Order|Product; A|P; B|Q",
    );
    // A has it from Friday noon to Monday 07:00, so Ben misses his Saturday and waits for the next.
    let (day, at_six) = (1_440.0, -360.0);
    assert_eq!(
        spans(&plant, ["A 1", "B 1"]),
        [(0.0, 3.0 * day + at_six + 60.0), (8.0 * day + at_six, 8.0 * day + at_six + 60.0)]
    );
    // The search lets Ben go first.
    assert_eq!(solve(&plant).front[0].makespan(), (3 * 1_440 - 360 + 180) * 60);
}

#[test]
fn impossible_crews_are_explained_at_their_cells() {
    let helpers = Place::cell(TableId::Routes, 0, col::routes::HELPERS);
    for (cells, message) in [
        ("1|Dee|", "A step 1 (Lift) needs one helper, but only Ana is ever there"),
        ("2|Cai, Dee|", "A step 1 (Lift) needs 2 helpers, but so many people are never at work together"),
        ("1||", "A step 1 needs 1 helper, but there is only Ana, who has to do the step itself"),
        ("9|Ben, Cai|", "A step 1 needs 9 helpers, but only Ben and Cai may help"),
        ("1.5||", "\"1.5\" is not a whole number"),
    ] {
        assert_eq!(only_error(&lift("|Helpers|Helpers from|Pause", cells)), (helpers, message.to_owned()));
    }
    let pinned = with(&lift("|Helpers|Helpers from", "1|Cai"), "#pins: Order|Step|Start; A|1|2027-03-01 08:00");
    assert_eq!(
        only_error(&pinned).1,
        "A step 1 (Lift) is pinned to Mon 1 Mar 08:00, but it needs one helper, and too few are at work then"
    );
}

#[test]
fn bad_values_name_their_cells() {
    use TableId::*;
    for (table, row, column, text, message) in [
        (Orders, 0, col::orders::LOT_SIZE, "-5", "\"-5\" is negative"),
        (Orders, 0, col::orders::LOT_SIZE, "0", "\"0\" pieces would never get anything made"),
        (Orders, 0, col::orders::LOT_SIZE, "0.0002", "In lots of 0.0002, R takes the plant past 100000 operations"),
        (Routes, 0, col::routes::TRANSFER, "some", "\"some\" is not a number"),
        (Routes, 1, col::routes::TOOLS, "Jig, Crane", "There is no tool called \"Crane\""),
        (Routes, 2, col::routes::HELPERS_FROM, "Cai, Lathe", "There is no worker called \"Lathe\""),
        (Routes, 0, col::routes::HANDOVER, "maybe", "\"maybe\" is neither yes nor no"),
        (Plan, 1, col::plan::VALUE, "often", "\"often\" is neither yes nor no"),
        (Plan, 2, col::plan::VALUE, "-1", "\"-1\" is negative"),
    ] {
        let expected = (Place::cell(table, row, column), message.to_owned());
        assert_eq!(only_error(&set(worked_crew(), table, row, column, text)), expected);
    }
    let none = set(worked_crew(), Tools, 0, col::tools::COUNT, "0");
    assert_eq!(findings(&none)[0], "R step 20 needs the Jig, but there is none");
    assert_eq!(
        only_error(&with(&worked_crew(), "#tools: Tool; Lathe")).1,
        "\"Lathe\" is also the name of a machine or worker"
    );
    let stray_lot = only_error(&with(&worked_crew(), "#pins: Order|Step|Lot; R|10|2"));
    assert_eq!(stray_lot, (Place::cell(Pins, 0, col::pins::LOT), "R has no lot 2: it is made in 1 lot".to_owned()));
}

#[test]
fn two_pins_cannot_share_the_only_jig() {
    let plant = saw_and_drill(
        "#tools: Tool; Jig #routes: Product|Step|Process|Tools; P|1|Cut|Jig; Q|1|Bore|Jig #orders: Order|Product; A|P; B|Q
         #pins: Order|Step|Start; A|1|0; B|1|5",
    );
    assert!(only_error(&plant).1.contains("the pinned A step 1 holds Jig until"));
}
