use crate::chart::scale::Scale;
use crate::fixtures::worked_example;
use crate::plant::clock::{Clock, DAY, HOUR};
use crate::problem::Objective;

fn labels(objective: Objective, clock: &Clock, least: i64, most: i64) -> Vec<String> {
    Scale::between(objective, least, most).ticks(clock, 4.0).into_iter().map(|tick| tick.label).collect()
}

#[test]
fn ticks_are_dates_and_hours() {
    let clock = worked_example().clock();
    assert_eq!(labels(Objective::Makespan, &clock, DAY, 4 * DAY), ["Wed 3 Mar", "Thu 4 Mar", "Fri 5 Mar"]);
    assert_eq!(
        labels(Objective::Makespan, &clock, HOUR, 4 * HOUR),
        ["Mon 09:00", "Mon 10:00", "Mon 11:00", "Mon 12:00"]
    );
    assert_eq!(labels(Objective::Makespan, &Clock::default(), 10 * HOUR, 11 * HOUR), ["10 h", "10 h 30", "11 h"]);
    assert_eq!(labels(Objective::Lateness, &clock, 0, 1_500 * HOUR), ["0 h", "500 h", "1,000 h", "1,500 h"]);
    assert_eq!(labels(Objective::Changed, &clock, 0, 2), ["0", "1", "2"]);
}

#[test]
fn one_far_value_does_not_squash_the_rest() {
    let near: Vec<i64> = (100..=120).map(|hours| hours * HOUR).collect();
    let fitted = |values: &[i64]| Scale::fitted(Objective::TotalWorkload, values);
    assert_eq!(fitted(&[&near[..], &[400 * HOUR]].concat()), Scale::of_all(Objective::TotalWorkload, &near));
    assert!(fitted(&[HOUR, 2 * HOUR, 90 * HOUR]).share(90.0 * 3_600.0) < 1.0);
    assert_eq!(fitted(&[HOUR; 9]).share(3_600.0), 0.5);
}
