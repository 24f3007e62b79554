//! One case per rule, small enough to work out on paper.

mod cells;
mod loads;
mod shop_rules;

use super::*;
use crate::fixtures::{DAY_SHIFT, findings, in_turn, plant, problem, solve, span, with, worked_example};

/// Ana cuts on one saw at 60 minutes a piece. `route` holds further columns and cells for the one step.
fn saw(columns: &str, cells: &str, more: &str) -> Plant {
    let base = plant(&format!(
        "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|60 #routes: Product|Step|Process{columns}; P|1|Cut{cells}"
    ));
    with(&base, more)
}

fn only_span(plant: &Plant) -> (f64, f64) {
    let problem = problem(plant);
    span(&problem, &in_turn(&problem, &["A 1"]), "A 1")
}

fn order(quantity: u32, more: &str) -> String {
    format!("#orders: Order|Product|Quantity; A|P|{quantity} {more}")
}

#[test]
fn the_worked_example() {
    let problem = problem(&worked_example());
    let schedule = in_turn(&problem, &["A 10", "B 10", "A 20"]);
    // 15 + 8 × 30 = 255 over lunch. Then 10 + 60 attended and 90 alone. 80 unbroken minutes fit only from 15:00.
    assert_eq!(
        ["A 10", "B 10", "A 20"].map(|title| span(&problem, &schedule, title)),
        [(0.0, 285.0), (285.0, 445.0), (420.0, 500.0)]
    );
    assert_eq!(schedule.placements[problem.find_op("B", None, 10).unwrap()].times.leaves, 355 * 60);
    assert_eq!(schedule.score.values, [500, 415, 415, 280, 0].map(|minutes| minutes * 60));
}

#[test]
fn attended_time_is_setup_plus_quantity_times_factor_times_minutes() {
    // 5 + 3 × 0.333 × 60 = 64.94 minutes, which is 3,896.4 seconds.
    assert_eq!(only_span(&saw("|Factor|Setup", "|0.333|5", &order(3, ""))), (0.0, 3_896.0 / 60.0));
}

#[test]
fn a_machines_own_row_replaces_the_general_one_and_operators_restrict() {
    let plant = plant(
        "#equipment: Process|Machines; Cut|S1, S2, S3, S4 #times: Process|Machine|Ana|Ben; Cut||10|20; Cut|S2|5|
         #operators: Machine|Workers; S3|Ben; S4| #routes: Product|Step|Process; P|1|Cut #orders: Order|Product; A|P",
    );
    let problem = problem(&plant);
    let modes: Vec<_> = problem.ops[0]
        .modes
        .iter()
        .map(|mode| {
            (problem.name_of(mode.pair.machine).unwrap(), problem.name_of(mode.pair.worker).unwrap(), mode.work / 60)
        })
        .collect();
    assert_eq!(modes, [("S2", "Ana", 5), ("S1", "Ana", 10), ("S1", "Ben", 20), ("S3", "Ben", 20)]);
}

#[test]
fn a_pause_limit_allows_lunch_but_not_a_night() {
    let released = |pause: &str, at: &str| {
        only_span(&saw("|Pause", pause, &format!("{DAY_SHIFT} #orders: Order|Product|Release; A|P|2027-03-01 {at}")))
    };
    assert_eq!(released("|no", "11:30"), (270.0, 330.0));
    assert_eq!(released("|30", "11:30"), (210.0, 300.0));
    assert_eq!(released("|30", "16:00"), (1_440.0, 1_500.0));
    assert_eq!(released("|yes", "16:00"), (480.0, 1_470.0));
}

#[test]
fn unattended_time_needs_only_the_machine() {
    // 8 hours attended end at 16:30; 8 × 30 alone run on into the evening, unless the saw stops at 18:00.
    assert_eq!(only_span(&saw("|Unattended", "|30", &order(8, DAY_SHIFT))), (0.0, 750.0));
    let hours = format!("{DAY_SHIFT} #shifts: Who|Days|From|To; Saw|Mon-Fri|08:00|18:00");
    assert_eq!(only_span(&saw("|Unattended", "|30", &order(8, &hours))), (0.0, 1_440.0 + 150.0));
}

#[test]
fn overtime_adds_hours_and_absences_override_them() {
    let overtime = format!("{DAY_SHIFT} #overtime: Who|From|To; Ana|2027-03-01 16:30|2027-03-01 19:00");
    assert_eq!(only_span(&saw("", "", &order(10, &overtime))), (0.0, 630.0));
    let weekend = format!(
        "{DAY_SHIFT} #overtime: Who|From|To; Ana|2027-03-06|2027-03-07 #absences: Who|From|To; Ana|2027-03-07|2027-03-07"
    );
    // 40 hours on weekdays, 24 on Saturday, none on Sunday, and the last on Monday.
    assert_eq!(only_span(&saw("", "", &order(65, &weekend))), (0.0, 7.0 * 1_440.0 + 60.0));
    let closed = format!("{overtime} #absences: From|To; 2027-03-01 17:30|2027-03-02");
    assert_eq!(only_span(&saw("", "", &order(10, &closed))), (0.0, 2.0 * 1_440.0 + 60.0));
}

#[test]
fn a_day_off_removes_the_night_shift_that_starts_on_it_and_no_other() {
    let nights = "#plan: Setting|Value; Start|2027-03-01 22:00 #shifts: Days|From|To; Mon-Fri|22:00|06:00 #absences: Who|From|To; Ana|2027-03-02|2027-03-02";
    // Monday's shift runs its 8 hours into Tuesday; the ninth hour is Wednesday's first.
    assert_eq!(only_span(&saw("", "", &order(9, nights))), (0.0, 2.0 * 1_440.0 + 60.0));
}

#[test]
fn the_night_the_clocks_go_forward_is_an_hour_short() {
    let night = "#plan: Setting|Value; Start|2027-03-27 22:00; Time zone|Europe/Berlin #shifts: Days|From|To; Mon-Sun|22:00|06:00";
    let plant = saw("", "", &order(8, night));
    // 7 hours that night, and the next shift starts 23 real hours after the first.
    assert_eq!(only_span(&plant), (0.0, 24.0 * 60.0));
    assert_eq!(plant.clock().spell(24 * 3_600), "2027-03-28 23:00");
    assert_eq!(plant.clock().read("2027-03-28 02:30", Default::default()), Ok(270 * 60));
}

#[test]
fn the_night_the_clocks_go_back_is_an_hour_long() {
    let night = "#plan: Setting|Value; Start|2027-10-30 22:00; Time zone|Europe/Berlin #shifts: Days|From|To; Mon-Sun|22:00|06:00";
    let plant = saw("|Pause", "|no", &order(9, night));
    assert_eq!(only_span(&plant), (0.0, 540.0));
    let clock = plant.clock();
    assert_eq!(
        [270, 330].map(|minutes| clock.spell(minutes * 60)),
        ["2027-10-31 02:30+02:00", "2027-10-31 02:30+01:00"]
    );
    assert_eq!(
        ["2027-10-31 02:30", "2027-10-31 02:30+01:00"].map(|text| clock.read(text, Default::default())),
        [Ok(270 * 60), Ok(330 * 60)]
    );
}

#[test]
fn the_most_specific_changeover_wins() {
    let plant = plant(
        "#equipment: Process|Machines; Cut|S1, S2 #times: Process|Ana; Cut|1 #orders: Order|Product; A|X
         #routes: Product|Step|Process; X|1|Cut; Y|1|Cut; Z|1|Cut
         #changeovers: Machine|From|To|Minutes; |||1; |X||2; ||Y|3; |X|Z|4; S2|||5; |Y|Y|6; |X||7",
    );
    let problem = problem(&plant);
    let time = |machine: usize, from: usize, to: usize| {
        problem.changeovers.time(ResourceId::new(machine), FamilyId::new(from), FamilyId::new(to)) / 60
    };
    assert_eq!([time(1, 3, 1), time(1, 1, 2), time(1, 3, 2), time(1, 1, 3), time(2, 1, 3)], [1, 2, 3, 4, 5]);
    assert_eq!([time(1, 1, 1), time(2, 2, 2), time(1, 0, 2)], [0, 6, 0]);
    assert_eq!(findings(&plant), ["This changeover is never used, because other rows always win"]);
}

#[test]
fn branches_run_side_by_side_and_an_assembly_waits_for_all_of_its_parts() {
    let plant = plant(
        "#equipment: Process|Machines; Auto|No machine #times: Process|No worker; Auto|10
         #routes: Product|Step|Process|Factor|Wait|After; Part|1|Auto|1|45|; Part|2|Auto|3||none; Box|1|Auto|||
         #orders: Order|Product|After; B|Box|A; A|Part|",
    );
    let outcome = solve(&plant);
    assert_eq!(
        ["A 1", "A 2", "B 1"].map(|title| span(&outcome.problem, &outcome.front[0], title)),
        [(0.0, 10.0), (0.0, 30.0), (55.0, 65.0)]
    );
    assert_eq!(outcome.front[0].score[Objective::TotalWorkload], 0);
}

#[test]
fn progress_drops_finished_steps_scales_the_rest_and_sets_the_family() {
    let more = "#routes: Product|Step|Process|Setup|Family; P|2|Cut|20|Other #changeovers: Minutes; 7
        #progress: Order|Step|Left|Machine|End; A|1||Saw|2027-03-01 07:30; A|2|25||";
    let problem = problem(&saw("|Wait", "|50", &order(2, &format!("{DAY_SHIFT} {more}"))));
    // Ready 50 minutes after 07:30; then 7 + (20 + 120) / 4.
    assert_eq!((problem.ops.len(), span(&problem, &in_turn(&problem, &["A 2"]), "A 2")), (1, (20.0, 62.0)));
}

#[test]
fn lateness_is_an_objective_only_with_due_dates() {
    assert_eq!(problem(&saw("", "", &order(1, ""))).objectives(), Objective::ALL[..3]);
    assert_eq!(problem(&worked_example()).objectives(), Objective::ALL[..4]);
}

#[test]
fn impossible_plants_are_explained() {
    let two = "#routes: Product|Step|Process; P|2|Cut #orders: Order|Product; B|P";
    let cases = [
        (
            "yes",
            1,
            "#shifts: Who|Days|From|To; Saw|Sat|08:00|16:00".to_owned(),
            "A step 1 (Cut) cannot be done: the hours of Ana never meet those of Saw",
        ),
        (
            "no",
            5,
            String::new(),
            "A step 1 (Cut) needs 5 h without a break, but the longest stretch of working time is 4 h",
        ),
        (
            "yes",
            1,
            "#pins: Order|Step|Start; A|1|2027-03-01 12:10".to_owned(),
            "A step 1 (Cut) is pinned to Mon 1 Mar 12:10, but Ana is not at work then",
        ),
        (
            "yes",
            1,
            format!("{two} #pins: Order|Step|Start; A|2|2027-03-01 08:30"),
            "A step 2 is pinned to Mon 1 Mar 08:30, but A step 1 cannot be out of the way before Mon 1 Mar 09:00",
        ),
        (
            "yes",
            1,
            format!("{two} #pins: Order|Step|Start; A|1|2027-03-01 08:00; B|1|2027-03-01 08:30"),
            "B step 1 is pinned to Mon 1 Mar 08:30, but the pinned A step 1 holds Saw until Mon 1 Mar 09:00",
        ),
        ("yes", 9_000_000, String::new(), "A step 1 (Cut) would end more than ten years after the plan's start"),
    ];
    for (pause, quantity, more, expected) in cases {
        assert_eq!(
            findings(&saw("|Pause", &format!("|{pause}"), &order(quantity, &format!("{DAY_SHIFT} {more}"))))[0],
            expected
        );
    }
}

#[test]
fn a_pair_that_cannot_work_gives_way_to_one_that_can() {
    let more = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Old saw #times: Process|Machine|Ana; Cut|Old saw|90 #shifts: Who|Days|From|To; Saw|Sat|08:00|16:00"
    );
    assert_eq!(only_span(&saw("", "", &order(1, &more))), (0.0, 90.0));
}

#[test]
fn the_bounds_see_worker_sets_heads_tails_and_calendars() {
    // Three cuts by Ana alone are 900 minutes: 480 on Monday, and 420 on Tuesday, which end at 15:30.
    let plant = plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|S1, S2, S3; Dry|No machine #times: Process|Ana|No worker; Cut|300|; Dry||25
         #routes: Product|Step|Process; P|1|Cut; P|2|Dry #orders: Order|Product; A|P; B|P; C|P"
    ));
    assert_eq!(problem(&plant).bounds().score.values[..3], [1_440 + 450 + 25, 300, 900].map(|minutes| minutes * 60));
}

const ONE_SAW: &str =
    "#equipment: Process|Machines; Cut|Saw #times: Process|No worker; Cut|60 #routes: Product|Step|Process; P|1|Cut";

#[test]
fn the_bound_on_the_finish_sees_work_that_is_released_late() {
    let plant = plant(&format!("{ONE_SAW} #orders: Order|Product|Release; A|P|0; B|P|500; C|P|500; D|P|500"));
    assert_eq!(problem(&plant).bounds().score[Objective::Makespan], 680 * 60);
}

#[test]
fn the_bound_on_lateness_sees_orders_that_compete() {
    // Each alone is on time. The best plan, the heavy one first, is 60 + 120 minutes late; with orders that may be
    // finished in part, the overdue weight falls evenly from 2 to 0 over those 120 minutes.
    let plant = plant(&format!(
        "{ONE_SAW} #plan: Setting|Value; Start|2027-03-01 08:00
        #orders: Order|Product|Due|Weight; A|P|2027-03-01 09:00|1; B|P|2027-03-01 09:00|5; C|P|2027-03-01 09:00|1"
    ));
    assert!((119 * 60..=120 * 60).contains(&problem(&plant).bounds().score[Objective::Lateness]));
}

/// Each pair of an operation with its attended minutes, quickest first.
fn attended(plant: &crate::Plant, title: &str) -> Vec<String> {
    let problem = crate::fixtures::problem(plant);
    let name = |id| problem.name_of(id).unwrap_or("-");
    let modes = problem.ops[crate::fixtures::op(&problem, title)].modes.iter();
    modes
        .map(|mode| format!("{} {} {}", name(mode.pair.machine), name(mode.pair.worker), mode.work as f64 / 60.0))
        .collect()
}

#[test]
fn a_step_with_its_own_minutes_takes_them_at_each_workers_pace() {
    let plant = plant(
        "#equipment: Process|Machines; Weld|Bay 1; Saw|Saw, Bay 2
         #times: Process|Ana|Ben|Cai; Weld|x|120%|; Saw|3|4|x
         #routes: Product|Step|Process|Setup|Minutes|Machines; P|10|Weld|5|10|; P|20|Weld||10|Bay 2, No machine; P|30|Saw||10|Saw; P|40|Saw|||Saw
         #orders: Order|Product|Quantity; A|P|3",
    );
    // 5 + 3 × 10, and 5 + 3 × 10 × 1.2: the pace leaves the setup alone.
    assert_eq!(attended(&plant, "A 10"), ["Bay 1 Ana 35", "Bay 1 Ben 41"]);
    assert_eq!(attended(&plant, "A 20"), ["- Ana 30", "Bay 2 Ana 30", "- Ben 36", "Bay 2 Ben 36"]);
    // Ben's pace is his 4 minutes over the least, 3.
    assert_eq!(attended(&plant, "A 30"), ["Saw Ana 30", "Saw Cai 30", "Saw Ben 40"]);
    // Without Minutes the table's own count, and x is the least of them.
    assert_eq!(attended(&plant, "A 40"), ["Saw Ana 9", "Saw Cai 9", "Saw Ben 12"]);
}

#[test]
fn a_pace_in_thirds_still_rounds_a_half_second_up() {
    let plant = plant(
        "#equipment: Process|Machines; Saw|Saw #times: Process|Ana|Ben; Saw|3|7
         #routes: Product|Step|Process|Minutes; P|10|Saw|0.025 #orders: Order|Product; A|P",
    );
    // 1.5 seconds, and 7/3 of that, 3.5.
    assert_eq!(crate::fixtures::problem(&plant).ops[0].modes.iter().map(|mode| mode.work).collect::<Vec<_>>(), [2, 4]);
}

#[test]
fn a_step_whose_time_is_not_settled_is_an_error() {
    let plant = plant(
        "#equipment: Process|Machines; Weld|Bay; Saw|Bay; Grind|
         #times: Process|Ana|Ben; Weld|x|; Saw|0|1; Grind|x|
         #routes: Product|Step|Process|Minutes|Machines; P|10|Weld||; P|20|Saw|5|; P|30|Grind|5|Bey
         #orders: Order|Product; A|P",
    );
    assert_eq!(
        findings(&plant),
        [
            "This step has no Minutes, and the times table has none for Weld",
            "Someone does Saw in 0 minutes, so the others' pace for this step is unknown",
            "\"Bey\" is not in the equipment table, and counts as another machine",
        ]
    );
}

#[test]
fn a_wait_after_the_last_step_counts_towards_lateness_but_not_the_finish() {
    let plant = plant(
        "#plan: Setting|Value; Start|2027-03-01 08:00 #equipment: Process|Machines; Paint|Booth #times: Process|Pia; Paint|30
         #routes: Product|Step|Process|Wait; Door|10|Paint|120; Sill|10|Paint|
         #orders: Order|Product|Due; S|Sill|2027-03-01 09:00; D|Door|2027-03-01 10:00",
    );
    for algorithm in crate::Algorithm::ALL {
        let outcome = crate::fixtures::solve_with(&plant, &crate::fixtures::quick(algorithm));
        // The door goes first, and is dry at 10:30.
        assert_eq!(outcome.front[0].score.values.map(|seconds| seconds / 60), [60, 60, 60, 30, 0]);
        assert_eq!(outcome.problem.bounds().score[crate::Objective::Lateness], 30 * 60);
    }
}

#[test]
fn nothing_starts_before_now_and_minutes_still_count_from_the_start() {
    let saw = "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|60
        #routes: Product|Step|Process; P|1|Cut #orders: Order|Product; A|P";
    // From 11:30, half an hour before lunch and half an hour after it.
    let dated = problem(&plant(&format!("{DAY_SHIFT} {saw} #plan: Setting|Value; Now|2027-03-02 11:30")));
    let schedule = in_turn(&dated, &["A 1"]);
    assert_eq!(dated.clock.show_span(0, schedule.makespan()), "Tue 2 Mar 11:30 to 13:00");
    assert_eq!(dated.reported(schedule.score)[Objective::Makespan], 29 * 3_600);

    let undated = problem(&plant(&format!("{saw} #plan: Setting|Value; Now|90 #pins: Order|Step|Start; A|1|100")));
    let times = in_turn(&undated, &["A 1"]).placements[0].times;
    assert_eq!([times.start, times.end].map(|time| undated.clock.spell(time)), ["100", "160"]);
}
