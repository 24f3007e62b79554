use std::sync::Arc;

use proptest::prelude::*;

use crate::fixtures::{cases, quick, random_plant, round_the_clock, solve, with};
use crate::plant::Plant;
use crate::plant::jobs::typed::TypedJob;
use crate::plant::schema::{Setting, TableId, col};
use crate::schedule::check::check;
use crate::schedule::pick::Pick;
use crate::search::{Algorithm, Stop};
use crate::today::quote::{Enquiry, Offer, Quote, quote};

fn enquiry(plant: &Plant, product: &str, quantity: &str) -> Enquiry {
    let outcome = solve(plant);
    let published = Some(Arc::new(outcome.publish(&outcome.front[outcome.choose(Pick::Balanced)])));
    let mut job = TypedJob::for_part(plant, product).unwrap();
    job.order[col::orders::ORDER] = "New".into();
    job.order[col::orders::QUANTITY] = quantity.into();
    Enquiry { plant: plant.clone(), job, schedule: published.clone(), published }
}

fn answer(enquiry: &Enquiry) -> Quote {
    quote(enquiry, &quick(Algorithm::IwhoPlus), &Stop::new()).unwrap()
}

fn sufferers(offer: &Offer) -> Vec<String> {
    offer.sufferers.iter().map(|sufferer| sufferer.sentence()).collect()
}

/// One mill, and an hour a piece.
fn mill(orders: &str) -> Plant {
    round_the_clock(&format!(
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|60 #routes: Product|Step|Process; P|10|Mill
         #orders: Order|Product|Quantity|Due; {orders}"
    ))
}

#[test]
fn a_job_goes_after_the_orders_that_cannot_wait_and_before_those_that_can() {
    // A is on time to the minute, and B is late already. C and D have time.
    let quote = answer(&enquiry(&mill("A|P|1|@60; B|P|2|@150; C|P|3|@600; D|P|1"), "P", "2"));
    assert_eq!((quote.sparing.ready / 60, quote.soonest().ready / 60), (300, 120));
    assert_eq!((sufferers(&quote.sparing), quote.sparing.safe), (Vec::new(), None));
    assert_eq!(
        sufferers(quote.soonest()),
        ["A would be 2 h late, not on time", "B would be 2 h 30 min late, not 30 min late"]
    );
}

#[test]
fn the_date_of_an_assembly_says_that_its_parts_are_taken_as_ready() {
    let mut plant = mill("A|P|1; B|P|1");
    assert_eq!(answer(&enquiry(&plant, "P", "1")).caveat, None);
    plant.table_mut(TableId::Orders).set(1, col::orders::AFTER, "A");
    let caveat = "B, of the same product, waits for A. These dates take such parts as ready.";
    assert_eq!(answer(&enquiry(&plant, "P", "1")).caveat.as_deref(), Some(caveat));
}

#[test]
fn an_order_that_stays_on_time_but_is_no_longer_sure_is_named() {
    let mut plant = mill("A|P|5|@480");
    plant.set_setting(Setting::Spread, "20");
    let quote = answer(&enquiry(&plant, "P", "3"));
    assert!(quote.sparing.less_sure.is_empty() && quote.soonest().sufferers.is_empty());
    assert!(quote.soonest().less_sure[0].starts_with("The chance that A is on time falls from over 95% to 5"));
}

#[test]
fn going_first_is_not_offered_where_it_harms_nobody() {
    let quote = answer(&enquiry(&mill("A|P|3|@900; B|P|2"), "P", "1"));
    assert!(quote.sparing.ready == 3_600 && quote.first.is_none());
}

#[test]
fn other_work_moves_to_another_machine_to_make_room() {
    let plant = round_the_clock(
        "#equipment: Process|Machines; Rough|Old, New; Fine|New #times: Process|Machine|No worker; Rough||100; Rough|Old|110; Fine||50
         #routes: Product|Step|Process; R|1|Rough; F|1|Fine #orders: Order|Product|Due; A|R|@120",
    );
    let quote = answer(&enquiry(&plant, "F", "1"));
    assert!(quote.sparing.ready == 50 * 60 && quote.first.is_none());
    assert_eq!(quote.sparing.outcome.front[0].changed(&quote.sparing.outcome.problem).len(), 1);
}

#[test]
fn the_order_is_due_on_the_day_that_is_safe_and_weighs_more_if_it_goes_first() {
    let mut plant =
        with(&mill("A|P|4|2027-03-01 13:00"), "#shifts: Days|From|To; Mon-Fri|08:00|12:00; Mon-Fri|12:30|16:30");
    let row = |offer: &Offer| offer.outcome.problem.plant.table(TableId::Orders).row(1)[..6].join("|");
    let quote = answer(&enquiry(&plant, "P", "4"));
    assert_eq!([row(&quote.sparing), row(quote.soonest())], ["New|P|4||2027-03-01|", "New|P|4||2027-03-01|10"]);

    plant.set_setting(Setting::Spread, "20");
    let offer = answer(&enquiry(&plant, "P", "4")).sparing;
    assert_eq!(
        (offer.clock().show(offer.ready), row(&offer)),
        ("Mon 1 Mar 16:30".to_owned(), "New|P|4||2027-03-02|".to_owned())
    );
    assert!(offer.clock().show(offer.safe.unwrap()).starts_with("Tue 2 Mar 09:"));
}

#[test]
fn what_has_happened_since_the_schedule_was_made_counts() {
    let mut enquiry = enquiry(&mill("A|P|1|@60"), "P", "1");
    enquiry.plant = mill("A|P|2|@60");
    assert_eq!(answer(&enquiry).sparing.ready / 60, 180);
    (enquiry.schedule, enquiry.published) = (None, None);
    assert_eq!(answer(&enquiry).sparing.ready / 60, 180);
    enquiry.plant = mill("");
    assert_eq!(answer(&enquiry).sparing.ready / 60, 60);
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn each_date_has_a_valid_schedule_and_the_sparing_one_harms_nobody(seed: u64) {
        let enquiry = enquiry(&random_plant(seed), "X", "5");
        let (problem, before) = crate::today::published::as_handed_out(enquiry.published.as_ref().unwrap()).unwrap();
        let quote = answer(&enquiry);
        prop_assert!(quote.soonest().ready <= quote.sparing.ready && quote.sparing.sufferers.is_empty());
        for offer in [&quote.sparing, quote.soonest()] {
            let (with_job, after) = (&offer.outcome.problem, &offer.outcome.front[0]);
            prop_assert_eq!(check(with_job, after), Ok(()));
            prop_assert_eq!(after.ready_at(with_job, with_job.find_order("New").unwrap()), Some(offer.ready));
            for (id, order) in problem.order_ids().zip(&problem.orders).filter(|(_, order)| order.due.is_some()) {
                let suffers = after.ready_at(with_job, id) > before.ready_at(&problem, id).max(order.due);
                prop_assert_eq!(suffers, offer.sufferers.iter().any(|sufferer| sufferer.order == order.name));
            }
        }
    }
}
