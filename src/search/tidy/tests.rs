use super::tidier::Tidier;
use super::{Limits, Mess, tidy};
use crate::fixtures::{DAY_SHIFT, in_turn, plant, problem, round_the_clock, span, with};
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::schedule::explain::{Delay, reasons};
use crate::search::{Effort, Stop};

fn tidied(problem: &Problem, schedule: &Schedule, percent: i64) -> Option<Schedule> {
    let mut caps = schedule.score;
    caps.values = caps.values.map(|value| value + value * percent / 100);
    let effort = Effort { seconds: 0.005, is_counted: true, stop: Stop::new() };
    tidy(problem, schedule, &Limits { caps, rivals: Vec::new() }, &effort, 1)
}

#[test]
fn a_worker_does_all_the_work_at_one_machine_before_going_to_the_next() {
    let problem = problem(&plant(
        "#equipment: Process|Machines; Cut|Saw; Weld|Bay #times: Process|Ana; Cut|30; Weld|20
         #routes: Product|Step|Process; P|1|Cut; P|2|Weld #orders: Order|Product|Quantity|Lot size; A|P|3|1",
    ));
    let schedule = in_turn(&problem, &["A/1 1", "A/1 2", "A/2 1", "A/2 2", "A/3 1", "A/3 2"]);
    let tidy = tidied(&problem, &schedule, 0).unwrap();
    assert_eq!(
        (Mess::of(&problem, &schedule).moves, Mess::of(&problem, &tidy).moves, tidy.score),
        (5, 1, schedule.score)
    );
}

#[test]
fn like_work_is_kept_together_unless_that_makes_an_order_late() {
    let tidy = |due: &str| {
        let problem = problem(&round_the_clock(&format!(
            "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|30 #routes: Product|Step|Process; P|1|Cut; Q|1|Cut
             #orders: Order|Product|Due; A|P|@30; B|Q|@{due}; C|P"
        )));
        let tidy = tidied(&problem, &in_turn(&problem, &["A 1", "B 1", "C 1"]), 50);
        tidy.map(|tidy| span(&problem, &tidy, "B 1"))
    };
    assert_eq!([tidy("90"), tidy("60")], [Some((60.0, 90.0)), None]);
}

#[test]
fn five_minutes_before_the_night_are_left_for_the_morning_if_the_finish_allows() {
    let problem = problem(&with(
        &plant(DAY_SHIFT),
        "#equipment: Process|Machines; Cut|Saw; Trim|Saw #times: Process|Ana; Cut|475; Trim|120
         #routes: Product|Step|Process; P|1|Cut; P|2|Trim #orders: Order|Product; A|P",
    ));
    let schedule = in_turn(&problem, &["A 1", "A 2"]);
    assert_eq!((Mess::of(&problem, &schedule).scraps, tidied(&problem, &schedule, 0)), (1, None));
    let tidy = tidied(&problem, &schedule, 1).unwrap();
    assert_eq!((span(&problem, &tidy, "A 2"), reasons(&problem, &tidy)[1].delay), ((1_440.0, 1_560.0), Delay::Scrap));
}

#[test]
fn only_a_huge_plan_with_hardly_any_time_is_left_as_it_is() {
    let is_tidied = |pieces: usize, seconds: f64| {
        let problem = problem(&plant(&format!(
            "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|1
             #routes: Product|Step|Process; P|1|Cut; P|2|Cut; P|3|Cut; P|4|Cut
             #orders: Order|Product|Quantity|Lot size; {}",
            (0..pieces / 100).map(|order| format!("O{order}|P|100|1")).collect::<Vec<_>>().join("; ")
        )));
        Tidier::is_worth_starting(&problem, &Effort { seconds, is_counted: true, stop: Stop::new() })
    };
    assert_eq!([is_tidied(1_000, 0.0), is_tidied(5_000, 0.001), is_tidied(5_000, 0.2)], [true, false, true]);
}
