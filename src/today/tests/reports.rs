//! One case for each kind of report, small enough to work out on paper.

use rust_decimal::Decimal;

use super::*;
use crate::fixtures::{solve, with};
use crate::plant::clock::{HOUR, MINUTE};
use crate::problem::Objective;
use crate::today::answer::Doers;
use crate::today::choices::is_much_worse;
use crate::today::consequences::{Consequences, Fate};
use crate::today::lists::{By, Extent};
use crate::today::published::{as_handed_out, events};
use crate::whatif::shortcuts::add_period;

/// "A 1 Done", with what the line says.
fn listed(list: &Checklist) -> Vec<String> {
    let lines = list.lines.iter().filter(|line| line.is_listed());
    let words = |line: &crate::today::checklist::Line| {
        let state = list.words(line, By::Worker).state;
        format!("{} {} {:?} {state}", line.entry.order, line.entry.step, line.extent()).trim().to_owned()
    };
    lines.map(words).collect()
}

fn away(floor: &mut Floor, who: &str, from: &str, to: &str) {
    add_period(&mut floor.plant, TableId::Absences, who, &format!("2027-03-0{from}"), &format!("2027-03-0{to}"));
}

#[test]
fn the_checklist_is_filled_in_as_planned_and_records_who_did_what_when() {
    let mut floor = Floor::welding();
    assert_eq!(listed(&floor.checklist("1 08:00")), [""; 0]);
    let list = floor.checklist("1 10:30");
    assert_eq!(listed(&list), ["A 1 Done", "B 1 Partly 25% done, 1 h 30 min left"]);
    floor.plant = list.all_recorded();
    let rows =
        ["A|1|0|Bay|1 10:00|Ana|1 08:00|||120|||1 10:30...100", "B|1|75|Bay|1 12:00|Ana|1 10:00|||30|||1 10:30...25"];
    assert_eq!(floor.rows(TableId::Progress), rows);
    assert_eq!(floor.checklist("1 10:30").unrecorded(), 0);
}

#[test]
fn no_search_plans_the_past_again() {
    let due = "#orders: Order|Product|Due; A|P|2027-03-01 12:00; B|P|2027-03-01 12:00";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {due}"), &["A 1", "B 1"]);
    floor.say("1 11:00", "A 1", Status::TimeLeft(30 * MINUTE));
    floor.update("1 11:00");
    // A goes on until 11:30, so B is late whoever does it.
    let fresh = solve(&floor.plant);
    for schedule in &fresh.front {
        assert_eq!(run_of(&(fresh.problem.clone(), (**schedule).clone()), "A 1"), "Ana Mon 1 Mar 11:00 to 11:30");
        assert_eq!(schedule.late_orders(&fresh.problem).len(), 1);
    }
}

#[test]
fn an_end_tomorrow_morning_does_not_count_the_night_as_work() {
    let mut floor = Floor::welding();
    // From 16:00 to 16:30, and from 08:00 to 09:00.
    floor.say("1 16:00", "B 1", floor.ends("1 16:00", "2 09:00"));
    let (problem, schedule) = floor.update("1 16:00");
    assert_eq!(
        (schedule.score[Objective::TotalWorkload], problem.clock.spell(schedule.makespan())),
        (90 * MINUTE, "2027-03-02 09:00".to_owned())
    );
}

#[test]
fn later_repairs_keep_the_work_that_is_left() {
    let mut floor = Floor::welding();
    floor.say("1 16:00", "B 1", Status::TimeLeft(150 * MINUTE));
    let left: Vec<Seconds> = ["1 16:00", "1 16:15", "1 22:00", "2 07:00", "2 09:00"]
        .map(|time| floor.update(time).1.score[Objective::TotalWorkload] / MINUTE)
        .to_vec();
    assert_eq!(left, [150, 135, 120, 120, 60]);
}

#[test]
fn an_update_on_tuesday_morning_plans_tuesday_and_keeps_what_is_unfinished() {
    let orders = "#orders: Order|Product|Quantity; A|P|4; B|P|1";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {orders}"), &["A 1", "B 1"]);
    floor.say("2 07:45", "A 1", Status::PiecesDone(3.into()));
    let plan = floor.update("2 07:45");
    assert_eq!(
        [run_of(&plan, "A 1"), run_of(&plan, "B 1")],
        ["Ana Tue 2 Mar 08:00 to 10:00", "Ana Tue 2 Mar 10:00 to 12:00"]
    );
    assert!(floor.rows(TableId::OrderHistory).is_empty());
}

#[test]
fn a_night_shift_is_neither_skipped_nor_planned_twice() {
    let nights = "#plan: Setting|Value; Start|2027-03-01 06:00 #shifts: Days|From|To; Mon-Fri|22:00|06:00";
    let mut floor = Floor::new(&format!("{nights} {WELDING} #orders: Order|Product|Quantity; A|P|5"), &["A 1"]);
    assert_eq!(run_of(&floor.update("1 17:00"), "A 1"), "Ana Mon 1 Mar 22:00 to Wed 3 Mar 00:00");
    assert_eq!(listed(&floor.checklist("2 07:00")), ["A 1 Partly 4 of 5 made, 2 h left"]);
    assert_eq!(run_of(&floor.update("2 07:00"), "A 1"), "Ana Tue 2 Mar 22:00 to Wed 3 Mar 00:00");
}

#[test]
fn a_machine_that_runs_alone_does_not_get_its_worker_back() {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Mill|Mill; Pack|No machine #times: Process|Ana; Mill|30; Pack|60
        #routes: Product|Step|Process|Unattended; P|1|Mill|120; Q|1|Pack| #orders: Order|Product; A|P; B|Q"
    );
    let floor = Floor::new(&tables, &["A 1", "B 1"]);
    let answers = [
        None,
        Some(Status::TimeLeft(3 * HOUR)),
        Some(Status::PercentDone(60.into())),
        Some(floor.ends("1 09:00", "1 20:00")),
    ];
    for (answer, end) in answers.into_iter().zip(["10:30", "12:00", "10:00", "20:00"]) {
        let mut floor = floor.clone();
        if let Some(answer) = answer {
            floor.say("1 09:00", "A 1", answer);
        }
        floor.update("1 09:00");
        let plan = floor.update("1 09:10");
        assert_eq!(run_of(&plan, "A 1"), format!("Nobody Mon 1 Mar 09:10 to {end}"));
        assert_eq!(run_of(&plan, "B 1"), "Ana Mon 1 Mar 09:10 to 09:30");
    }
}

#[test]
fn interrupted_work_keeps_the_pieces_that_are_made() {
    let mut floor = Floor::welding();
    away(&mut floor, "Ana", "1 09:30", "3");
    assert_eq!(
        listed(&floor.checklist("1 10:15")),
        ["A 1 Partly 75% done, 30 min left, Ana is away", "B 1 Nothing Ana is away"]
    );
    // A quarter of Ben's 150 minutes.
    let (problem, schedule) = floor.update("1 10:15");
    assert_eq!(schedule.placements[op(&problem, "A 1")].times.load, 150 * MINUTE / 4);
    assert_eq!(schedule.score[Objective::TotalWorkload], 150 * MINUTE * 5 / 4);
}

#[test]
fn an_absence_that_is_entered_after_the_checklist_frees_the_work_too() {
    let mut floor = Floor::welding();
    floor.update("1 09:00");
    away(&mut floor, "Ana", "1 09:00", "3");
    assert_eq!(run_of(&floor.update("1 09:00"), "A 1"), "Ben Mon 1 Mar 09:00 to 10:15");
    floor.update("1 10:30");
    assert_eq!(
        floor.rows(TableId::StepHistory),
        ["A|1|0|Bay|1 10:15|Ben|1 09:00|||75|||1 10:30|Weld...100|Bay|Ana|1 08:00 to 1 09:00 for 60 min"]
    );
}

#[test]
fn what_follows_a_late_step_is_filled_in_to_match() {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw; Pack|No machine #times: Process|Ana|Ben; Cut|60|; Pack||30
        #routes: Product|Step|Process; P|1|Cut; P|2|Pack #orders: Order|Product; A|P; B|P"
    );
    let floor = Floor::new(&tables, &["A 1", "A 2", "B 1", "B 2"]);
    let after = |answer: Status| {
        let mut floor = floor.clone();
        floor.say("1 11:00", "A 1", answer);
        listed(&floor.checklist("1 11:05"))
    };
    assert_eq!(after(Status::NotStarted), ["A 1 Nothing", "A 2 Nothing Waited for step 1", "B 1 Done", "B 2 Done"]);
    let late = ["A 1 Done Ended 09:20", "A 2 Done Ended 09:50", "B 1 Done Ended 10:20", "B 2 Done Ended 10:50"];
    assert_eq!(after(floor.ends("1 11:00", "1 09:20")), late);
    assert_eq!(after(Status::TimeLeft(20 * MINUTE))[2], "B 1 Nothing Saw was busy");

    // B cannot have been packed without having been cut.
    let mut floor = floor.clone();
    floor.say("1 11:00", "B 2", Status::PercentDone(50.into()));
    floor.say("1 11:00", "A 1", Status::TimeLeft(20 * MINUTE));
    assert_eq!(listed(&floor.checklist("1 11:00"))[2], "B 1 Done");
}

#[test]
fn a_step_that_was_left_for_the_next_one_is_put_aside() {
    let mut floor =
        Floor::new(&format!("{DAY_SHIFT} {WELDING} #orders: Order|Product; A|P; B|P; C|P"), &["A 1", "B 1", "C 1"]);
    floor.say("1 15:00", "A 1", Status::PercentDone(90.into()));
    assert_eq!(listed(&floor.checklist("1 15:00"))[1..], ["B 1 Nothing Bay was busy", "C 1 Nothing Bay was busy"]);
    floor.say("1 15:00", "B 1", Status::Done);
    assert_eq!(listed(&floor.checklist("1 15:00"))[1..], ["B 1 Done", "C 1 Done"]);
    let (problem, _) = floor.update("1 15:00");
    assert_eq!((problem.ops.len(), problem.ops[0].least_length()), (1, 12 * MINUTE));
}

#[test]
fn an_absence_soon_after_the_shift_began_is_suggested_from_then() {
    let began = |time| Floor::welding().checklist(time).shift_began("Ana");
    assert_eq!([began("2 07:00"), began("2 08:40"), began("2 11:00")], [None, Some(24 * HOUR), None]);
}

#[test]
fn work_done_out_of_order_or_by_someone_else_is_recorded() {
    let routes = "#routes: Product|Step|Process; P|2|Weld; P|3|Weld #orders: Order|Product; A|P";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {routes}"), &["A 1", "A 2", "A 3"]);
    floor.say("1 10:30", "A 1", Status::NotStarted);
    let pair = Some(Doers { machine: Some("Bay".into()), worker: Some("Ben".into()), ..Doers::default() });
    floor.say("1 10:30", "A 2", Answer { pair, start: Some(0), ..Status::Done.into() });
    assert_eq!(floor.rows(TableId::Progress)[1], "A|2|0|Bay|1 10:30|Ben|1 08:00|||150|||1 10:30");
    // The last step still waits for the first.
    let (problem, _) = floor.update("1 10:30");
    assert!(problem.ops[op(&problem, "A 3")].follows(op(&problem, "A 1")) && problem.ops.len() == 2);
    assert!(crate::fixtures::findings(&floor.plant).is_empty());
}

#[test]
fn work_ahead_of_the_plan_is_taken_to_have_been_done_in_working_hours() {
    let mut floor =
        Floor::new(&format!("{DAY_SHIFT} {WELDING} #orders: Order|Product|Release; A|P|2027-03-03"), &["A 1"]);
    floor.say("2 07:35", "A 1", Status::Done);
    assert_eq!(floor.rows(TableId::Progress), ["A|1|0|Bay|1 16:30|Ana|1 14:30|||120|||2 07:35"]);
}

#[test]
fn an_answer_can_be_changed_and_an_old_one_comes_up_again() {
    let mut floor = Floor::welding();
    floor.say("1 09:00", "A 1", Status::Done);
    floor.say("1 09:01", "A 1", Status::NotStarted);
    assert_eq!(floor.checklist("1 09:20").lines[0].extent(), Extent::Nothing);
    assert_eq!(listed(&floor.checklist("1 10:01"))[0], "A 1 Partly 50% done, 1 h left");
}

#[test]
fn a_step_that_ends_soon_after_it_was_answered_is_recorded_as_finished() {
    let mut floor = Floor::welding();
    floor.say("1 09:50", "A 1", Status::TimeLeft(10 * MINUTE));
    let (problem, _) = floor.update("1 10:05");
    assert_eq!((problem.title(problem.settled[0].0), problem.ops.len()), ("B step 1".to_owned(), 1));
}

#[test]
fn taking_an_answer_back_keeps_the_days_before_it() {
    let mut floor = Floor::welding();
    floor.say("1 09:00", "A 1", Status::PercentDone(25.into()));
    let before = floor.checklist("2 08:00");
    floor.say("2 08:00", "A 1", Status::Done);
    let list = Checklist::after(&before, &floor.plant, &floor.published, MINUTE).unwrap();
    assert_eq!(list.answer(0, &Status::NotStarted.into()).unwrap().left, Decimal::new(75, 2));
}

#[test]
fn an_amount_is_pieces_percent_or_time_left() {
    let read = ["6", "6 pcs", "40%", "25% left", "1:30", "45 min left", "1.5h"].map(|text| Status::read(text).unwrap());
    let [pieces, percent] =
        [Status::PiecesDone, Status::PercentDone].map(|status| move |count: i64| status(Decimal::from(count)));
    let left = |minutes| Status::TimeLeft(minutes * MINUTE);
    assert_eq!(read, [pieces(6), pieces(6), percent(40), percent(75), left(90), left(45), left(90)]);
    for text in ["", "some", "-1", "120%", "4 left", "2 h done"] {
        assert!(Status::read(text).is_err(), "{text}");
    }
    let list = Floor::welding().checklist("1 09:00");
    assert_eq!(list.answer(0, &pieces(40).into()), Err("A has only 1 to make. For percent, type 40%.".to_owned()));
    assert_eq!(list.answer(0, &pieces(150).into()), Err("A has only 1 to make.".to_owned()));
}

#[test]
fn moved_times_are_counted_and_the_slips_agree() {
    let orders = "#orders: Order|Product|Due; A|P|; B|P|; C|P|2027-03-01 14:30";
    let mut floor = Floor::new(
        &format!(
            "{DAY_SHIFT} #times: Process|Ana; Weld|120 #equipment: Process|Machines; Weld|Bay #routes: Product|Step|Process; P|1|Weld {orders}"
        ),
        &["A 1", "B 1", "C 1"],
    );
    floor.say("1 09:00", "A 1", Status::TimeLeft(2 * HOUR));
    let outcome = floor.repair();
    let (problem, choices) = (&outcome.problem, Choices::of(&outcome));
    let [calmest, recommended] = [choices.calmest, choices.recommended].map(|index| &outcome.front[index]);

    let slipped = Consequences::of(problem, calmest, &floor.published);
    assert_eq!(slipped.about_orders(problem), "C becomes late.");
    assert_eq!(slipped.about_steps(), "3 steps at another time.");
    let news = |all: &Consequences| all.slips[0].work.iter().map(|task| task.news.in_words()).collect::<Vec<_>>();
    assert_eq!(news(&slipped), ["End: 1 h later", "Start: 1 h later", "Start: 1 h later"]);
    assert!(is_much_worse(&outcome, calmest, &outcome.front[choices.best]));

    let swapped = Consequences::of(problem, recommended, &floor.published);
    assert_eq!(swapped.about_orders(problem), "No order is late.");
    assert_eq!(swapped.about_steps(), "1 step with another machine, worker or sequence and 2 steps at another time.");
    assert_eq!(news(&swapped), ["End: 1 h later", "New sequence, 1 h 30 min earlier", "Start: 3 h 30 min later"]);
}

#[test]
fn the_recommended_plan_does_not_leave_people_idle_to_keep_their_times() {
    let orders = "#orders: Order|Product|Release; A|P|; B|P|; C|P|2027-03-05";
    let floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {orders}"), &["A 1", "B 1", "C 1"]);
    for (done_at, start) in [("1 09:30", "10:00"), ("1 08:30", "08:30")] {
        let mut floor = floor.clone();
        floor.say(done_at, "A 1", Status::Done);
        assert!(run_of(&floor.update(done_at), "B 1").starts_with(&format!("Ana Mon 1 Mar {start}")), "{done_at}");
    }
}

#[test]
fn pieces_that_were_added_to_an_order_are_not_taken_as_made() {
    let mut floor = Floor::welding();
    floor.plant.table_mut(TableId::Orders).set(0, crate::plant::schema::col::orders::QUANTITY, "4");
    assert_eq!(listed(&floor.checklist("1 13:00"))[0], "A 1 Partly 1 of 4 made, 6 h left");
}

#[test]
fn overtime_that_saves_an_order_is_used_and_said() {
    let orders = "#orders: Order|Product|Quantity|Due; A|P|4.5|2027-03-01";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {orders}"), &["A 1"]);
    add_period(&mut floor.plant, TableId::Overtime, "Ana", "2027-03-01 16:30", "2027-03-01 18:00");
    let promise = floor.published.clone();
    assert_eq!(events(&promise, &floor.plant), ["Overtime for Ana from 2027-03-01 16:30 to 2027-03-01 18:00"]);
    let (problem, schedule) = floor.update("1 15:00");
    assert_eq!(Consequences::of(&problem, &schedule, &promise).about_orders(&problem), "No order is late. A is saved.");

    let mut consequences = Consequences::of(&problem, &schedule, &promise);
    for (slip, ending) in [(60, "A is still late."), (3_600, "A is still late, and later than it was.")] {
        let news = &mut consequences.orders[0];
        (news.fate, news.promised) = (Fate::StillLate, Some(news.ready - slip));
        assert_eq!(consequences.about_orders(&problem), format!("No order becomes late. {ending}"));
    }
}

#[test]
fn a_pinned_start_that_has_passed_does_not_stop_the_update() {
    let mut floor = Floor::welding();
    floor.plant = with(&floor.plant, "#pins: Order|Step|Worker|Start; B|1|Ben|2027-03-01 10:00");
    floor.say("1 11:00", "B 1", Status::NotStarted);
    assert_eq!(run_of(&floor.update("1 11:00"), "B 1"), "Ben Mon 1 Mar 11:00 to 14:00");
}

#[test]
fn a_pin_goes_when_its_step_is_done_and_that_is_no_event() {
    let tables = "#routes: Product|Step|Process; P|2|Weld; P|3|Weld #orders: Order|Product; A|P
        #pins: Order|Step|Worker|Start; A|1|Ana|; A|2|Ana|2027-03-01 10:00; A|3|Ana|";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {tables}"), &["A 1", "A 2", "A 3"]);
    floor.plant = floor.checklist("1 11:00").confirmed();
    assert_eq!(floor.rows(TableId::Pins), ["A|2||Ana", "A|3||Ana"]);
    assert_eq!(events(&floor.published, &floor.plant), [""; 0]);
}

#[test]
fn a_plant_without_dates_keeps_its_record_when_it_gets_them() {
    let mut floor = Floor::new(&format!("{WELDING} #orders: Order|Product; A|P; B|P"), &["A 1", "B 1"]);
    floor.plant = Checklist::new(&floor.plant, &floor.published, 150 * MINUTE).unwrap().confirmed();
    assert_eq!(floor.rows(TableId::Progress), ["B|1|75|Bay|240|Ana|120|||30|||150...25"]);
    floor.plant.set_start("2027-03-01 08:00");
    assert_eq!(run_of(&floor.update("1 11:00"), "B 1"), "Ana Mon 1 Mar 11:00 to 12:00");
}

#[test]
fn the_published_plan_can_be_shown_whatever_has_happened_since() {
    let mut floor = Floor::welding();
    let plan = floor.update("1 10:30");
    floor.plant = floor.checklist("2 08:00").confirmed();
    let (problem, schedule) = as_handed_out(&floor.published).unwrap();
    assert_eq!(schedule.records(&problem), plan.1.records(&plan.0));
}

#[test]
fn the_computers_clock_is_followed_only_by_a_plan_for_these_weeks() {
    let plant = with(&Floor::welding().plant, "#plan: Setting|Value; Time zone|Europe/Berlin");
    let present = |text: &str| plant.present(&format!("{text}[Europe/London]").parse().unwrap());
    assert_eq!(present("2027-03-02 08:30:59"), Some(25 * HOUR + 30 * MINUTE));
    assert_eq!(
        [present("2027-03-01 05:00"), present("2026-12-21 09:00"), present("2027-06-01 09:00")],
        [Some(0), None, None]
    );
}
