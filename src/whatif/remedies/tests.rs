//! Each plant has one remedy planted in it.

use proptest::prelude::*;

use super::{Kind, Remedy};
use crate::fixtures::{DAY_SHIFT, cases, plant, problem, quick, random_plant, round_the_clock, with};
use crate::plant::Plant;
use crate::plant::clock::duration;
use crate::plant::schema::Setting;
use crate::schedule::check::check;
use crate::search::{Algorithm, Settings, Stop};
use crate::whatif::advice::{Advice, Request, advise};
use crate::whatif::compare::Comparison;
use crate::whatif::tests::advised;

fn day_shop(tables: &str) -> Plant {
    with(&plant(DAY_SHIFT), tables)
}

/// The action, the extra minutes, the orders saved and the minutes of lateness saved.
fn summary(remedy: &Remedy) -> (&str, i64, String, i64) {
    assert_eq!(check(&remedy.attempt.case.problem, &remedy.attempt.case.schedule), Ok(()));
    (&remedy.attempt.action, remedy.attempt.extra / 60, remedy.orders_saved.join(" "), remedy.lateness_saved / 60)
}

fn first(advice: &Advice, kind: Kind) -> (&str, i64, String, i64) {
    summary(advice.remedies.iter().find(|remedy| remedy.attempt.kind == kind).unwrap())
}

/// Ana alone mills, for so many minutes, and the order is due on Monday.
fn one_long_job(minutes: u32) -> Plant {
    day_shop(&format!(
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|{minutes}
         #routes: Product|Step|Process; P|10|Mill #orders: Order|Product|Due; B|P|2027-03-01"
    ))
}

#[test]
fn an_order_that_misses_its_day_by_fifteen_minutes_takes_fifteen_minutes() {
    // It would end at 08:15 on Tuesday.
    let advice = advised(&one_long_job(495));
    assert_eq!(summary(&advice.remedies[0]), ("Ana stays until 16:45 on Mon 1 Mar", 15, "B".to_owned(), 495));
    assert_eq!((advice.remedies.len(), advice.still_late.len()), (1, 0));
}

#[test]
fn everybody_whom_the_order_needs_stays_and_so_does_a_machine_with_hours() {
    let advice = advised(&day_shop(
        "#equipment: Process|Machines; Mill|Mill; Pack|No machine #times: Process|Ana|Ben; Mill|490|; Pack||20
         #shifts: Who|Days|From|To; Mill|Mon-Fri|08:00|16:30
         #routes: Product|Step|Process; P|10|Mill; P|20|Pack #orders: Order|Product|Due; B|P|2027-03-01",
    ));
    let action = "Ana stays until 16:40 on Mon 1 Mar (with Mill); Ben stays until 17:00 on Mon 1 Mar";
    assert_eq!(first(&advice, Kind::Overtime), (action, 40, "B".to_owned(), 510));
}

#[test]
fn an_early_start_or_a_saturday_is_proposed_where_staying_does_not_do() {
    let shop = |minutes: u32, release: &str, due: &str| {
        advised(&day_shop(&format!(
            "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|{minutes}
             #routes: Product|Step|Process; P|10|Mill #orders: Order|Product|Release|Due; B|P|{release}|{due}"
        )))
    };
    let early = shop(90, "2027-03-02 06:00", "2027-03-02 09:00");
    assert_eq!(summary(&early.remedies[0]), ("Ana starts at 07:30 on Tue 2 Mar", 30, "B".to_owned(), 30));
    let saturday = shop(480 + 300, "2027-03-05 08:00", "2027-03-07");
    assert_eq!(first(&saturday, Kind::Overtime).0, "Ana works 08:00 to 13:00 on Sat 6 Mar");
}

#[test]
fn where_times_vary_the_overtime_leaves_a_margin() {
    // Four times in five, 495 minutes take no more than 574. Ana stays the last 15 of them unasked.
    let mut plant = one_long_job(495);
    plant.set_setting(Setting::Spread, "20");
    let advice = advised(&plant);
    let remedy = advice.remedies.iter().find(|remedy| !remedy.attempt.is_searched).unwrap();
    assert!((70..=95).contains(&summary(remedy).1), "{}", remedy.attempt.action);
    assert_eq!(remedy.orders_in_words(), ["B on time (80%)"]);
}

#[test]
fn staying_past_midnight_names_the_day_on_which_it_ends() {
    let advice = advised(&plant(
        "#plan: Setting|Value; Start|2027-03-01 08:00 #shifts: Days|From|To; Mon-Fri|14:00|22:00
         #equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|660
         #routes: Product|Step|Process; P|10|Mill #orders: Order|Product|Due; B|P|2027-03-02 06:00",
    ));
    assert_eq!(summary(&advice.remedies[0]).0, "Ana stays until 01:00 on Tue 2 Mar");
}

#[test]
fn nobody_is_asked_in_on_a_holiday() {
    let advice = advised(&day_shop(
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|780 #routes: Product|Step|Process; P|10|Mill
         #orders: Order|Product|Release|Due; B|P|2027-03-04 08:00|2027-03-07 #absences: Who|From|To; |2027-03-05|2027-03-05",
    ));
    let actions: Vec<&str> = advice.remedies.iter().map(|remedy| summary(remedy).0).collect();
    assert!(actions.contains(&"Ana works 08:00 to 13:00 on Sat 6 Mar"), "{actions:?}");
}

#[test]
fn a_shift_comes_in_on_saturday_for_a_week_that_is_too_full() {
    // Each has six days of work, in twelve orders that are all due on Sunday. Cai has nothing to do.
    let orders: Vec<String> = (1..=24).map(|number| format!("J{number}|P|2027-03-07")).collect();
    let advice = advised(&day_shop(&format!(
        "#equipment: Process|Machines; Mill|Mill 1, Mill 2; Pack|No machine
         #times: Process|Ana|Ben|Cai; Mill|240|240|; Pack|||5
         #routes: Product|Step|Process; P|10|Mill #orders: Order|Product|Due; {}",
        orders.join("; ")
    )));
    let saturday = advice.remedies.iter().find(|remedy| remedy.orders_saved.len() == 4).unwrap();
    assert_eq!(saturday.attempt.action, "Ana and Ben work 08:00 to 16:00 on Sat 6 Mar");
    assert_eq!((summary(saturday).1, advice.still_late.len()), (960, 0));
}

#[test]
fn a_second_welder_is_found() {
    let advice = advised(&round_the_clock(
        "#equipment: Process|Machines; Weld|Bay 1, Bay 2; Pack|No machine #times: Process|Ana|Ben; Weld|60|; Pack||1
         #routes: Product|Step|Process; P|1|Weld; Q|1|Pack #orders: Order|Product|Due|Weight; A|P|@60|2; B|P|@70; C|Q",
    ));
    assert_eq!(summary(&advice.remedies[0]), ("Ben learns Weld", 0, "B".to_owned(), 50));
}

#[test]
fn a_second_machine_is_found() {
    let advice = advised(&round_the_clock(
        "#equipment: Process|Machines; Weld|Bay #times: Process|Ana|Ben; Weld|60|60
         #routes: Product|Step|Process; P|1|Weld #orders: Order|Product|Due|Weight; A|P|@60|2; B|P|@70",
    ));
    assert_eq!(summary(&advice.remedies[0]), ("Add a machine like Bay", 0, "B".to_owned(), 50));
}

#[test]
fn a_lot_is_split_over_two_machines() {
    let advice = advised(&round_the_clock(
        "#equipment: Process|Machines; Weld|Bay 1, Bay 2 #times: Process|Ana|Ben; Weld|10|10
         #routes: Product|Step|Process|Setup; P|1|Weld|15 #orders: Order|Product|Quantity|Due; A|P|20|@120",
    ));
    assert_eq!(summary(&advice.remedies[0]), ("Split A into lots of 10", 15, "A".to_owned(), 95));
}

#[test]
fn a_lot_is_overlapped_where_a_second_setup_would_take_too_long() {
    // 60 + 200, then 200. In batches of 5 the second step ends 50 after the first.
    let advice = advised(&round_the_clock(
        "#equipment: Process|Machines; Cut|Saw; Weld|Bay #times: Process|Ana|Ben; Cut|10|; Weld||10
         #routes: Product|Step|Process|Setup; P|1|Cut|60; P|2|Weld #orders: Order|Product|Quantity|Due; A|P|20|@320",
    ));
    assert_eq!(summary(&advice.remedies[0]), ("Pass P on 5 at a time after Cut", 0, "A".to_owned(), 140));
}

#[test]
fn a_less_important_order_is_let_slip() {
    // With Big first, Small would be three hours late. That weighs more than Big's one hour at twice the weight.
    let advice = advised(&day_shop(
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|60 #routes: Product|Step|Process; P|10|Mill
         #orders: Order|Product|Quantity|Due|Weight; Small|P|1|2027-03-01 09:00|1; Big|P|3|2027-03-01 11:00|2",
    ));
    assert_eq!(summary(&advice.remedies[0]), ("Let Small slip to the end of Mon 1 Mar", 0, "Big".to_owned(), 120));
}

#[test]
fn where_nothing_helps_the_date_that_can_be_met_is_given() {
    // Two and a half days of work, of which a long Monday spares the half.
    let advice = advised(&one_long_job(3 * 480 - 240));
    let sentences: Vec<String> = advice.still_late.iter().map(|late| late.sentence(&advice.baseline.problem)).collect();
    assert_eq!(sentences, ["B can be ready by Wed 3 Mar 12:00, or Tue 2 Mar 16:30 with remedy 1."]);
    assert_eq!(advice.remedies[0].orders_saved.len(), 0);
}

proptest! {
    #![proptest_config(cases(8))]

    #[test]
    fn every_remedy_has_a_valid_schedule_and_its_scenario_shows_the_same_saving(seed: u64) {
        let mut plant = random_plant(seed);
        plant.set_setting(Setting::Spread, if seed.is_multiple_of(4) { "20" } else { "" });
        let settings = Settings { iterations: Some(0), ..quick(Algorithm::IwhoPlus) };
        let request = Request { problem: &problem(&plant), settings: &settings, margin: 10, own: None };
        let advice = advise(&request, &Stop::new(), &|_| {}, &|_| {}).unwrap();
        for remedy in &advice.remedies {
            summary(remedy);
            let (comparison, saving) = (Comparison::of_advice(&advice, &remedy.attempt.case), duration(remedy.lateness_saved));
            let ending = format!("with {saving} less lateness.");
            prop_assert!(comparison.verdict().ends_with(&ending));
            let lateness = comparison.rows().into_iter().find(|row| row.cells[0].ends_with("ateness")).unwrap();
            prop_assert_eq!(&lateness.cells[3], &format!("−{saving}"));
        }
        let saved = advice.remedies.iter().flat_map(|remedy| &remedy.orders_saved);
        let answered: Vec<&String> = saved.chain(advice.still_late.iter().map(|late| &late.order)).collect();
        prop_assert!(advice.baseline.late_names().iter().all(|name| answered.iter().any(|order| order == name)));
    }
}

#[test]
fn one_more_setter_is_proposed_where_the_work_waits_for_the_only_one() {
    // Sam's two setups take until 16:30, so the second run ends at 08:30 on Tuesday.
    let advice = advised(&day_shop(
        "#equipment: Process|Machines|Setters; Turn|L1, L2|Sam #times: Process|Ola; Turn|30
         #routes: Product|Step|Process|Setup; P|1|Turn|240 #orders: Order|Product|Due; A|P|2027-03-01; B|P|2027-03-01",
    ));
    let (action, _, _, minutes_saved) = first(&advice, Kind::Setter);
    assert_eq!((action, minutes_saved), ("Add a setter with the hours of Sam", 510));
    assert!(advice.bottleneck.contains("One more setter would"), "{}", advice.bottleneck);
}
