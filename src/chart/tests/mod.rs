mod colours;
mod names;
mod orders;
mod scales;

use super::axis::Axis;
use super::days::{Period, days};
use super::gantt::{Gantt, Phase};
use super::load::load_days;
use crate::fixtures::{DAY_SHIFT, in_turn, op, plant, problem, worked_example};
use crate::plant::clock::{DAY, HOUR};

#[test]
fn bars_are_cut_into_changeover_setup_work_pause_and_unattended() {
    let problem = problem(&worked_example());
    let gantt = Gantt::new(&problem, &in_turn(&problem, &["A 10", "B 10", "A 20"]));
    let pieces = |title| {
        gantt.pieces[op(&problem, title)]
            .iter()
            .map(|piece| (piece.phase, piece.start / 60, piece.end / 60))
            .collect::<Vec<_>>()
    };
    assert_eq!(pieces("A 10"), [(Phase::Setup, 0, 15), (Phase::Work, 15, 240), (Phase::Work, 270, 285)]);
    assert_eq!(pieces("B 10"), [(Phase::Changeover, 285, 295), (Phase::Work, 295, 355), (Phase::Unattended, 355, 445)]);
    // Ana works 255 + 70 of the 470 minutes that she is in until the last end.
    assert_eq!((gantt.workers[0].bars[1].end, gantt.workers[0].utilisation), (355 * 60, Some(325.0 / 470.0)));
}

#[test]
fn folding_hides_nights_but_not_lunch_and_the_ticks_follow_the_clock() {
    let clock = worked_example().clock();
    let axis = Axis::folded(vec![(0, 4 * HOUR), (4 * HOUR + 1_800, 8 * HOUR), (DAY, DAY + 8 * HOUR)], DAY + 8 * HOUR);
    assert_eq!((axis.position(DAY + HOUR), axis.time(8.0 * 3_600.0)), (9.0 * 3_600.0, DAY));
    let labels = |ticks: Vec<super::axis::Tick>| ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>();
    assert_eq!(labels(axis.ticks(&clock, 0.0, 15.0 * 3_600.0, 4.0 * 3_600.0)), ["08:00", "12:00", "08:00", "12:00"]);
    assert_eq!(labels(axis.ticks(&clock, 0.0, 600.0, 290.0)), ["08:00", "08:05", "08:10"]);
    assert_eq!(labels(axis.days(&clock, 0.0, 15.0 * 3_600.0, 600.0)), ["Mon 1 Mar", "Tue 2 Mar"]);
}

#[test]
fn a_night_shift_stays_on_its_starting_day() {
    let problem = problem(&plant(
        "#plan: Setting|Value; Start|2027-03-01 22:00 #shifts: Days|From|To; Mon-Fri|22:00|02:00; Tue-Sat|02:30|06:00
         #equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|150 #routes: Product|Step|Process; P|1|Cut
         #orders: Order|Product; A|P; B|P; C|P; D|P",
    ));
    let schedule = in_turn(&problem, &["A 1", "B 1", "C 1", "D 1"]);
    let days = days(&problem, &schedule, &Gantt::new(&problem, &schedule));
    let outline: Vec<_> = days.iter().map(|day| (day.title.as_str(), day.from / HOUR, day.ops.len())).collect();
    assert_eq!(outline, [("Monday 1 March 2027", 0, 3), ("Tuesday 2 March 2027", 24, 1)]);
}

#[test]
fn a_short_friday_keeps_its_place_and_a_name_on_the_axis() {
    let clock = worked_example().clock();
    let hours = |day: i64| (day * DAY, day * DAY + if day % 7 == 4 { 4 * HOUR } else { 8 * HOUR });
    let axis = Axis::folded([3, 4, 7].map(hours).to_vec(), 8 * DAY);
    let labels = |letter: f64| -> Vec<String> {
        axis.days(&clock, 0.0, 20.0 * 3_600.0, letter).into_iter().map(|tick| tick.label).collect()
    };
    assert_eq!(labels(2_400.0), ["Thu 4 Mar", "Fri 5", "Mon 8 Mar"]);
    assert_eq!(labels(5_400.0), ["Thu 4", "Fr", "Mon 8"]);
    // A year across a screen: every other week has room.
    let year = Axis::whole().days(&clock, 0.0, 365.0 * 86_400.0, 86_400.0);
    assert_eq!([&year[0].label, &year[1].label], ["Mon 1 Mar", "Mon 15 Mar"]);
}

#[test]
fn the_hour_that_comes_twice_is_marked_unless_it_is_folded_away() {
    let clock = plant("#plan: Setting|Value; Start|2027-10-31 00:00; Time zone|Europe/Berlin").clock();
    let (axis, end) = (Axis::whole(), 5.0 * 3_600.0);
    let ticks: Vec<String> = axis.ticks(&clock, 0.0, end, 3_600.0).into_iter().map(|tick| tick.label).collect();
    assert_eq!(ticks, ["00:00", "01:00", "02:00", "02:00 (2nd)", "03:00", "04:00"]);
    let changes = axis.clock_changes(&clock, 0.0, end);
    assert_eq!((changes.len(), changes[0].from, changes[0].to), (1, 3.0 * 3_600.0, 4.0 * 3_600.0));
    assert_eq!(changes[0].label, "Clocks go back");
    let closed_at_night = Axis::folded(vec![(0, HOUR), (8 * HOUR, 16 * HOUR)], 16 * HOUR);
    assert_eq!(closed_at_night.clock_changes(&clock, 0.0, end), []);
}

/// Ana is in for 8 hours a day. The oven needs nobody.
fn saw_and_oven() -> crate::plant::Plant {
    plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw; Bake|Oven #times: Process|Ana|No worker; Cut|300|; Bake||60
         #routes: Product|Step|Process; P|1|Cut; Q|1|Bake #orders: Order|Product; A|P; B|P; C|Q"
    ))
}

#[test]
fn a_machine_is_busy_against_the_hours_in_which_somebody_could_run_it() {
    let problem = problem(&saw_and_oven());
    let gantt = Gantt::new(&problem, &in_turn(&problem, &["A 1", "B 1", "C 1"]));
    let row = |name: &str| {
        gantt.machines.iter().position(|row| row.title == name).map(|at| &gantt.machines[at..=at]).unwrap()
    };
    // Ten hours of sawing end at 10:00 on Tuesday, 26 hours on.
    assert_eq!([row("Saw")[0].utilisation, row("Oven")[0].utilisation], [Some(1.0), Some(1.0 / 26.0)]);
    let by_day = |name| -> Vec<_> {
        let days = load_days(&problem.clock, &gantt).into_iter();
        days.map(|day| (day.load(row(name)).work / HOUR, day.load(row(name)).capacity / HOUR, day.title)).collect()
    };
    assert_eq!(by_day("Saw"), [(8, 8, "Mon 1 Mar".to_owned()), (2, 8, "Tue 2 Mar".to_owned())]);
    assert_eq!(by_day("Oven"), [(1, 16, "Mon 1 Mar".to_owned()), (0, 24, "Tue 2 Mar".to_owned())]);
}

#[test]
fn tomorrow_is_the_next_working_day_and_a_week_ends_on_sunday() {
    let problem = problem(&crate::fixtures::with(&saw_and_oven(), "#orders: Order|Product|Quantity; D|P|9"));
    let schedule = in_turn(&problem, &["A 1", "B 1", "C 1", "D 1"]);
    let days = days(&problem, &schedule, &Gantt::new(&problem, &schedule));
    let on = |today: i8, period: Period| -> Vec<i8> {
        period.of(&days, jiff::civil::date(2027, 3, today)).iter().map(|day| day.date.day()).collect()
    };
    assert_eq!([on(5, Period::Today), on(5, Period::Tomorrow), on(6, Period::Today)], [vec![5], vec![8], vec![]]);
    assert_eq!([on(3, Period::ThisWeek), on(6, Period::ThisWeek)], [vec![3, 4, 5], vec![8, 9]]);
    assert_eq!([on(9, Period::Tomorrow).len(), on(20, Period::All).len()], [0, 7]);
}

#[test]
fn two_schedules_side_by_side_fold_the_hours_that_are_closed_in_both() {
    let overtime =
        crate::fixtures::with(&saw_and_oven(), "#overtime: Who|From|To; Ana|2027-03-01 16:30|2027-03-01 17:30");
    let [usual, longer] = [saw_and_oven(), overtime].map(|plant| {
        let problem = problem(&plant);
        Gantt::new(&problem, &in_turn(&problem, &["A 1", "B 1", "C 1"]))
    });
    // From 17:30 to 08:00.
    assert_eq!(usual.axis_beside(&longer).folds, [(9 * HOUR + 1_800, DAY)]);
}
