use super::axis::Axis;
use super::days::days;
use super::gantt::{Gantt, Phase};
use super::order_colour;
use crate::fixtures::{in_turn, op, plant, problem, worked_example};
use crate::plant::clock::{DAY, HOUR};

#[test]
fn bars_are_cut_into_changeover_work_pause_and_unattended() {
    let problem = problem(&worked_example());
    let gantt = Gantt::new(&problem, &in_turn(&problem, &["A 10", "B 10", "A 20"]));
    let pieces = |title| {
        gantt.pieces[op(&problem, title)]
            .iter()
            .map(|piece| (piece.phase, piece.start / 60, piece.end / 60))
            .collect::<Vec<_>>()
    };
    assert_eq!(pieces("A 10"), [(Phase::Work, 0, 240), (Phase::Work, 270, 285)]);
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
    assert_eq!(labels(axis.days(&clock, 0.0, 15.0 * 3_600.0, 3_600.0)), ["Mon 1 Mar", "Tue 2 Mar"]);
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
fn orders_that_count_up_get_different_colours() {
    let colours: std::collections::HashSet<_> = (1..=8).map(|number| order_colour(&format!("C-{number:02}"))).collect();
    assert_eq!(colours.len(), 8);
}
