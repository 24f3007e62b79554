use super::check::check_claims;
use super::explain::{critical_path, reasons};
use super::pick::{Pick, trade_off};
use super::*;
use crate::fixtures::{in_turn, op, problem, with, worked_crew, worked_example};
use crate::plant::record::Claim;

const TURNS: [&str; 3] = ["A 10", "B 10", "A 20"];

fn score(minutes: [i64; 4]) -> Score {
    Score { values: [minutes[0] * 60, minutes[1] * 60, minutes[2] * 60, minutes[3] * 60, 0], ..Score::default() }
}

/// What the checker says of the worked example's schedule once `damage` has been done to it.
fn verdict(damage: impl FnOnce(&mut Vec<Claim>)) -> Vec<String> {
    let problem = problem(&worked_example());
    let mut claims: Vec<Claim> = in_turn(&problem, &TURNS).records(&problem).into_iter().map(Claim::from).collect();
    damage(&mut claims);
    check_claims(&problem, &claims).err().unwrap_or_default().into_iter().map(|violation| violation.message).collect()
}

fn moved(claim: &mut Claim, start: i64, end: i64) {
    (claim.start, claim.end) = (start * 60, end * 60);
}

#[test]
fn the_checker_catches_each_kind_of_fault() {
    assert_eq!(verdict(|_| {}), [""; 0]);
    assert_eq!(verdict(|claims| _ = claims.pop()), ["A step 20 is missing"]);
    assert_eq!(verdict(|claims| claims.push(claims[0].clone())), ["A step 10 appears twice"]);
    assert_eq!(
        verdict(|claims| claims[2].worker = Some("Ana".into())),
        ["A step 20 cannot be done on no machine by Ana"]
    );
    assert_eq!(
        verdict(|claims| claims[1].end -= 600),
        ["B step 10 ends at 2027-03-01 15:15, but its times give 2027-03-01 15:25"]
    );
    assert_eq!(
        verdict(|claims| moved(&mut claims[2], 305, 445)),
        ["A step 20 pauses for 1 h, but may for 0 min at most"]
    );
    assert_eq!(
        verdict(|claims| moved(&mut claims[2], 280, 360)),
        ["A step 20 starts before A step 10 allows, at Mon 1 Mar 13:05"]
    );
    assert_eq!(
        verdict(|claims| moved(&mut claims[2], 400, 500)),
        ["A step 20 starts at Mon 1 Mar 14:40, outside the hours of its machine or worker"]
    );
    let busy =
        ["Mill 1", "Ana"].map(|name| format!("B step 10 needs {name}, busy with A step 10 until Mon 1 Mar 12:45"));
    assert_eq!(verdict(|claims| moved(&mut claims[1], 275, 435)), busy);
}

#[test]
fn no_schedule_can_be_made_that_breaks_a_rule() {
    let problem = problem(&worked_example());
    let valid = in_turn(&problem, &TURNS);
    let remake = |placements| Schedule::new(&problem, placements, valid.sequence.clone());
    assert_eq!(remake(valid.placements.clone()).as_ref(), Ok(&valid));

    let mut early = valid.placements.clone();
    let inspection = &mut early[op(&problem, "A 20")].times;
    *inspection = inspection.shifted(-140 * 60);
    assert_eq!(remake(early).unwrap_err(), "A step 20 starts before A step 10 allows, at Mon 1 Mar 13:05");

    let mut records = valid.records(&problem);
    records[1].times.load -= 60;
    let refusal = Schedule::from_records(&problem, &records).unwrap_err();
    assert_eq!(refusal, "The schedule's figures do not follow from its times");
}

#[test]
fn each_start_has_its_reason() {
    let plant = with(
        &worked_example(),
        "#orders: Order|Product|Release; C|Hub|2027-03-01 17:00; D|Hub| #pins: Order|Step|Start; D|10|2027-03-03 09:00",
    );
    let problem = problem(&plant);
    let titles = ["A 10", "B 10", "A 20", "C 10", "D 10"];
    let schedule = in_turn(&problem, &titles);
    let reasons = reasons(&problem, &schedule);
    let expected = [
        "It was ready at the start of the plan.",
        "Mill 1 was busy with A step 10 until Mon 1 Mar 12:45.",
        "It waited until Mon 1 Mar 13:05 for the 20 min wait after A step 10; then it did not fit before a break that it may not pause for, until Mon 1 Mar 15:00.",
        "The order is not released until Mon 1 Mar 17:00; then Ana was off shift or away until Tue 2 Mar 08:00.",
        "It is pinned to start at Wed 3 Mar 09:00.",
    ];
    assert_eq!(
        titles.map(|title| reasons[op(&problem, title)].sentence(&problem, &schedule, op(&problem, title))),
        expected
    );
}

#[test]
fn the_critical_path_follows_the_reasons_back() {
    let problem = problem(&worked_example());
    let schedule = in_turn(&problem, &TURNS);
    assert_eq!(critical_path(&schedule, &reasons(&problem, &schedule)), [op(&problem, "A 10"), op(&problem, "A 20")]);
}

#[test]
fn balanced_does_not_choose_late_orders_to_save_a_few_machine_minutes() {
    let front = [score([500, 300, 1_000, 0]), score([500, 290, 980, 30])];
    assert_eq!((Pick::Balanced.choose(&front, 10), Pick::Least(Objective::TotalWorkload).choose(&front, 10)), (0, 1));
    let without_dates = [score([500, 400, 1_200, 0]), score([505, 300, 1_000, 0]), score([900, 290, 990, 0])];
    assert_eq!(Pick::Balanced.choose(&without_dates, 10), 1);
}

#[test]
fn the_trade_is_one_sentence() {
    let sentence = trade_off(&score([512, 300, 950, 0]), &score([500, 300, 1_000, 0]));
    assert_eq!(sentence, "Against the soonest finish: 12 min later, but 50 min less machine time.");
}

const CREW_TURNS: [&str; 3] = ["R 10", "R 20", "R 30"];

/// The same for the worked example with a crew.
fn crew_verdict(damage: impl FnOnce(&mut Vec<Claim>)) -> Vec<String> {
    let problem = problem(&worked_crew());
    let mut claims: Vec<Claim> =
        in_turn(&problem, &CREW_TURNS).records(&problem).into_iter().map(Claim::from).collect();
    damage(&mut claims);
    check_claims(&problem, &claims).err().unwrap_or_default().into_iter().map(|violation| violation.message).collect()
}

#[test]
fn the_checker_catches_faults_in_stints() {
    let first = |damage: fn(&mut Claim)| crew_verdict(|claims| damage(&mut claims[0])).swap_remove(0);
    assert_eq!(crew_verdict(|_| {}), [""; 0]);
    assert_eq!(
        first(|turning| turning.stints[0].end -= 60),
        "R step 10 is handed over by Ana at Mon 1 Mar 13:59, within their hours"
    );
    assert_eq!(
        first(|turning| turning.stints[1].end -= 600),
        "R step 10 has stints that do not add up: Ben's is 10 min too short"
    );
    assert_eq!(
        first(|turning| turning.stints[1].worker = "Cai".into()),
        "R step 10 is handed over to Cai, who cannot do it there"
    );
    assert_eq!(
        first(|turning| turning.stints[1].end = 1_000 * 60),
        "R step 10 has a stint of Ben that starts or ends off duty"
    );
    assert_eq!(
        first(|turning| turning.stints.clear()),
        "R step 10 ends at 2027-03-01 16:40, but its times give 2027-03-02 08:00"
    );
}

#[test]
fn the_checker_catches_faults_in_batches_helpers_and_tools() {
    assert_eq!(
        crew_verdict(|claims| moved(&mut claims[1], 559, 699)),
        ["R step 20 needs batch 2 of R step 10 at 2027-03-01 16:39, but that is ready at 2027-03-01 16:40"]
    );
    assert_eq!(crew_verdict(|claims| claims[2].helpers.clear()), ["R step 30 needs 1 helper, but has none"]);
    assert_eq!(crew_verdict(|claims| claims[2].helpers = vec!["Ben".into()]), ["R step 30 has Ben twice in its crew"]);
    assert_eq!(
        crew_verdict(|claims| claims[2].helpers = vec!["Ana".into()])[0],
        "R step 30 is helped by Ana, who may not help with it"
    );
    assert_eq!(
        crew_verdict(|claims| moved(&mut claims[2], 600, 630))[1..],
        [
            "R step 30 needs Ben, busy with R step 10 until Mon 1 Mar 16:40",
            "R step 30 needs Cai, busy with R step 20 until Mon 1 Mar 17:40",
            "R step 30 needs the Jig, held by R step 20 until Mon 1 Mar 17:40",
        ]
    );
}

#[test]
fn starts_are_explained_by_batches_tools_and_helpers() {
    let more = "#equipment: Process|Machines; Gauge|No machine; Carry|No machine #times: Process|No worker; Gauge|5; Carry|5
        #routes: Product|Step|Process|Tools|Helpers|Helpers from; G|1|Gauge|Jig||; H|1|Carry||1|Cai #orders: Order|Product; S|G; T|H";
    let problem = problem(&with(&worked_crew(), more));
    let schedule = in_turn(&problem, &["R 10", "R 20", "R 30", "S 1", "T 1"]);
    let reasons = reasons(&problem, &schedule);
    let why = |title| reasons[op(&problem, title)].sentence(&problem, &schedule, op(&problem, title));
    assert_eq!(
        why("R 20"),
        "R step 10 passes on 5 at a time. This starts at Mon 1 Mar 15:20 so that it never runs out of pieces."
    );
    assert_eq!(why("S 1"), "It waited until Mon 1 Mar 18:10 for the Jig, held by R step 30.");
    assert_eq!(why("T 1"), "Its helper Cai was busy with R step 30 until Mon 1 Mar 18:10.");
    assert_eq!(critical_path(&schedule, &reasons)[..3], CREW_TURNS.map(|title| op(&problem, title)));
}

#[test]
fn each_person_is_told_whom_they_work_with() {
    let problem = problem(&worked_crew());
    let schedule = in_turn(&problem, &CREW_TURNS);
    let mut told = Vec::new();
    for op in problem.op_ids() {
        let placed = &schedule.placements[op];
        for booking in placed.bookings() {
            let notes = duties::with_whom(&problem, op, placed, booking, |time| problem.clock.show_time(time));
            told.extend(notes.into_iter().map(|note| format!("{}: {note}", problem.resources[booking.resource].name)));
        }
    }
    assert_eq!(told, ["Ana: Hand over to Ben", "Ben: Take over from Ana at 14:00", "Ben: With Cai", "Cai: Help Ben"]);
}

#[test]
fn a_run_for_the_fewest_late_orders_also_tells_of_less_lateness() {
    let score = |orders: i64, hours: i64| Score {
        late_weight: 1_000 * orders,
        values: [0, 0, 0, 3_600 * hours, 0],
        violation: 0,
    };
    let told = |before| summary::gain_in_late_orders(8, &score(8, 50), &before);
    assert_eq!(told(score(9, 40)), "8 orders late, which is better than before.");
    assert_eq!(told(score(8, 52)), "Still 8 orders late. Gained 2 h on the least lateness.");
    assert_eq!(told(score(8, 50)), "Still 8 orders late, with no less lateness.");
}
