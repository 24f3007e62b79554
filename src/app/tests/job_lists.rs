use egui::{Key, Modifiers};

use super::window::Window;
use crate::app::state::page::Page;
use crate::files::job_list::JobList;
use crate::files::saved::Saved;
use crate::fixtures::{DAY_SHIFT, plant};
use crate::plant::schema::{Setting, TableId};
use crate::plant::week::Week;

const MONDAY: &str = include_str!("../../../tests/data/job-lists/hours.csv");

#[test]
fn a_dropped_list_is_printed_and_then_updated_in_one_undo_step() {
    let mut window = Window::new();
    std::fs::write(window.path("monday.csv"), MONDAY).unwrap();
    window.drop_files(&["monday.csv"], "Drop to open monday.csv");
    assert!(window.shows("Job J100, Saw: 1.5 hours for all 20 pieces, or for each?"));
    window.click("Next");
    window.click("For all");
    assert!(window.shows("3 jobs, 6 steps, 3 work centres, 16 h 45 min of work"));
    window.click("Next");
    window.click("One more Mill");
    window.click("Workers' names");
    window.type_keys("Ana, Ben\n");
    window.click("Ana can do Saw");
    window.click("Plan the jobs");
    assert!(window.session().document.is_dirty() && window.session().document.content.result.is_some());
    assert_eq!(window.rows(TableId::Equipment), ["Saw|Saw", "Mill|Mill, Mill 2", "Lathe|Lathe"]);
    assert!(!window.shows("round the clock"));

    window.click("Export…");
    window.click("Save…");
    window.click("Save here");
    assert!(std::fs::read(window.path("monday schedule.pdf")).unwrap().starts_with(b"%PDF"));

    // J100 has shipped and J103 is new. J101 has gone from the list too, but the planner keeps it.
    let open: Vec<&str> =
        MONDAY.lines().filter(|line| !line.starts_with("J100") && !line.starts_with("J101")).collect();
    std::fs::write(window.path("tuesday.csv"), open.join("\n") + "\nJ103,Hub,10,Mill,4,0.5,2,2027-03-18\n").unwrap();
    let monday = window.plant().clone();
    window.drop_files(&["tuesday.csv"], "Drop to import tuesday.csv");
    assert!(window.shows("1 new job, 0 changed, 2 no longer listed, 1 unchanged"));
    window.click("Update J101");
    window.click("Update and plan");
    let orders: Vec<String> = window.rows(TableId::Orders).iter().map(|row| row[..4].to_owned()).collect();
    assert_eq!(orders, ["J101", "J102", "J103"]);
    assert!(!window.session().document.content.is_out_of_date());
    for id in [TableId::Equipment, TableId::Times, TableId::Shifts] {
        assert_eq!(window.plant().table(id), monday.table(id));
    }
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.plant(), monday);
}

#[test]
fn a_list_with_unknown_headings_opens_once_its_columns_are_named() {
    let mut window = Window::new();
    std::fs::write(window.path("jobs.csv"), "Ticket,Work centre,Minutes\nA,Saw,5\nB,Saw,lots\n").unwrap();
    window.drop_files(&["jobs.csv"], "Drop to open");
    assert!(window.shows("Say which column holds this: Order."));
    window.click("Role of Ticket");
    window.click("Order");
    assert!(window.shows("Row 3, column Minutes: \"lots\" is not a duration"));
    window.click("Go on without 1 job");
    window.click("Round the clock");
    assert!(window.shows("day and night"));
    window.click("Plan the jobs");
    assert_eq!(window.rows(TableId::Orders), ["A|A"]);
}

#[test]
fn an_unreadable_cell_is_corrected_on_the_spot_and_a_new_work_centre_is_asked_about() {
    let mut window = Window::new();
    std::fs::write(window.path("jobs.csv"), "Job,Work centre,Minutes,Due\nA,Saw,5,ASAP\nB,Saw,5,2027-03-01\n").unwrap();
    window.drop_files(&["jobs.csv"], "Drop to open");
    window.click("In place of ASAP");
    window.type_keys("2 Mar 2027\n");
    window.click("Next");
    window.click("Plan the jobs");
    assert_eq!(window.rows(TableId::Orders)[0], "A|A|||2027-03-02");

    std::fs::write(window.path("jobs.csv"), "Job,Work centre,Minutes,Due\nA,Hone,5,ASAP\n").unwrap();
    window.drop_files(&["jobs.csv"], "Drop to import");
    window.click("Update and set up…");
    window.click("One more Hone");
    window.click("Apply");
    assert_eq!(window.rows(TableId::Equipment)[1], "Hone|Hone, Hone 2");

    // The machines follow the shop's hours when those are typed over, too.
    window.click("Shifts");
    window.type_keys("\t\t7:00\n");
    assert!(
        window.rows(TableId::Shifts).contains(&"Saw, Hone, Hone 2|Mon-Fri|07:00|12:00".to_owned()),
        "{:?}",
        window.rows(TableId::Shifts)
    );
}

#[test]
fn a_list_dropped_on_another_plant_asks_where_it_goes() {
    let mut window = Window::with_sample(1);
    std::fs::write(window.path("jobs.csv"), MONDAY).unwrap();
    window.drop_files(&["jobs.csv"], "Drop to import");
    window.click("Open as a new plant");
    window.click("Cancel");
    assert_eq!(window.plant().name(), "Sign shop");
}

#[test]
fn the_sample_list_is_planned_on_time_and_its_set_up_can_be_changed() {
    let mut window = Window::with_sample(4);
    window.click("For all");
    window.click("Next");
    window.click("Plan the jobs");
    let shown = window.session().document.content.result.clone().unwrap();
    assert!(shown.schedule().late_orders(&shown.outcome.problem).is_empty());
    window.click("Edit");
    window.click("Shop set-up…");
    window.click("Sat");
    window.click("Apply");
    let shifts = window.rows(TableId::Shifts);
    assert!(shifts.len() == 4 && shifts.iter().all(|row| row.contains("Mon-Sat")), "{shifts:?}");
}

#[test]
fn a_later_start_in_the_set_up_says_which_pins_it_frees() {
    let mut window = Window::with_sample(4);
    window.click_all(&["For all", "Next", "Plan the jobs"]);
    let mut plant = window.plant().clone();
    let order = plant.table(TableId::Orders).cell(0, 0).to_owned();
    plant.push_row(TableId::Pins, &[&order, "10", "", "", "2027-03-01 09:00"]);
    window.set_plant(plant);
    window.click_all(&["Edit", "Shop set-up…", "Plan from time"]);
    window.type_keys("10:00\t");
    window.click("Apply");
    assert_eq!(window.rows(TableId::Pins), [format!("{order}|10")]);
    assert!(window.shows(&format!("The pinned start has passed, and no longer holds, for {order} step 10.")));
}

/// A saved plant of this list, opened before the first shift.
fn on_monday_with(list: &str) -> Window {
    let sheet = crate::files::delimited::parse("list", "list", list).unwrap();
    let monday = JobList::read(&sheet, &Default::default(), jiff::civil::date(2027, 3, 1));
    let saved = Saved { plant: monday.bring_into(&plant(DAY_SHIFT), |_| false).plant, ..Saved::default() };
    let mut window = Window::new();
    crate::files::write::saved(&window.path("shop.ron"), &saved).unwrap();
    window.open_on("1 07:30");
    window
}

#[test]
fn a_list_brings_progress_into_a_published_plan_and_leads_to_the_checklist() {
    let list = |rows: &str| format!("Job,Op,Work centre,Qty,Min each,Qty Done,Status\n{}", rows.replace(' ', "\n"));
    let monday = list("A,10,Saw,4,30,0,Open A,20,Mill,4,90,0,Open B,10,Lathe,1,60,0,Open C,10,Drill,1,600,0,Open");
    let mut window = on_monday_with(&monday);
    window.click_all(&["Run", "Today", "Hand out the picked schedule…", "No paper", "Plant"]);
    let before = window.plant().clone();

    // By noon A is sawn and being milled, under a new number, and B has shipped. C has begun, with no piece made.
    window.let_it_be("1 12:00");
    let noon = list(
        "A,10,Saw,4,30,4,Complete A,20,Drill,4,5,0,Open A,30,Mill,4,90,1,Running B,10,Lathe,1,60,1,Closed C,10,Drill,1,600,0,Started",
    );
    std::fs::write(window.path("noon.csv"), noon).unwrap();
    window.drop_files(&["noon.csv"], "Drop to import noon.csv");
    assert!(window.shows("0 new jobs, 1 changed, 1 with progress, 1 finished, 0 no longer listed, 0 unchanged"));
    assert!(window.shows("step 10 is finished; step 30: 1 of 4 done") && !window.shows("Plan from"));
    window.click("Update and go to Today");

    assert!(window.session().page == Page::Today && window.shows("C step 10: Partly"));
    assert_eq!(window.progress(), ["A 10 0", "C 10 100", "A 30 75"]);
    let times = [Setting::Start, Setting::Now].map(|setting| window.plant().setting(setting).to_owned());
    assert_eq!(times, ["2027-03-01 08:00", "2027-03-01 12:00"]);
    assert_eq!(window.rows(TableId::OrderHistory).len(), 1);
    let published = window.session().document.content.published.clone().unwrap();
    let milling = published.records.iter().find(|record| record.machine.as_deref() == Some("Mill")).unwrap();
    assert_eq!(milling.step, 30);

    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.plant(), before);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    window.click("Update the plan");
    assert_eq!(window.planned_steps(), ["A 20", "A 30", "C 10"]);
}

#[test]
fn the_set_up_keeps_two_shifts_and_holidays_through_back() {
    let mut window = Window::with_sample(4);
    window.click_all(&["For all", "Next", "Second shift", "Workers' names"]);
    window.type_keys("Ana, Ben\n");
    window.click_all(&["Ana can do Saw", "Ben works the second shift", "One more Saw", "Holidays"]);
    window.type_keys("26 Mar 2027 to 29 Mar 2027\n");
    window.click_all(&["Back", "Next", "Plan the jobs"]);
    assert_eq!(window.rows(TableId::Absences), ["|2027-03-26|2027-03-29"]);
    assert!(window.rows(TableId::Equipment).contains(&"Saw|Saw, Saw 2".to_owned()));
    assert!(window.rows(TableId::Times).contains(&"Saw||x".to_owned()), "{:?}", window.rows(TableId::Times));
    let opens = |worker| Week::of(window.plant(), Some(worker)).0[0].0 / 60;
    assert_eq!([opens("Ana"), opens("Ben")], [8 * 60, 16 * 60 + 30]);
}

#[test]
fn routings_come_in_a_second_file() {
    let mut window = Window::new();
    std::fs::write(window.path("open.csv"), "Job,Part,Qty\nA,Hub,4\nB,Pin,10\n").unwrap();
    std::fs::write(
        window.path("steps.csv"),
        "Part,Op,Work centre,Min each\nHub,10,Saw,5\nHub,20,Mill,10\nPin,10,Saw,3\n",
    )
    .unwrap();
    window.drop_files(&["open.csv"], "Drop to open");
    window.drop_files(&["steps.csv"], "Drop to add steps.csv to this job list");
    window.expect(&["3 rows: 3 planned (1 h 30 min)"]);
    window.click_all(&["Next", "Plan the jobs"]);
    assert_eq!(window.planned_steps(), ["A 10", "A 20", "B 10"]);
}

#[test]
fn a_status_is_asked_about_once_and_its_job_is_listed_until_the_hold_is_lifted() {
    let list = |status: &str| format!("Job,Work centre,Minutes,Status\nA,Saw,5,Open\nB,Saw,5,{status}\n");
    let mut window = Window::new();
    std::fs::write(window.path("jobs.csv"), list("ENG")).unwrap();
    window.drop_files(&["jobs.csv"], "Drop to open");
    window.click_all(&["ENG: Hold", "Next", "Plan the jobs"]);
    assert_eq!(window.planned_steps(), ["A 10"]);
    window.expect(&["ENG"]);
    for (status, planned) in [("ENG", 1), ("Open", 2)] {
        std::fs::write(window.path("jobs.csv"), list(status)).unwrap();
        window.drop_files(&["jobs.csv"], "Drop to import");
        window.click("Update and plan");
        assert_eq!(window.planned_steps().len(), planned);
    }
}

#[test]
fn the_preview_merges_a_rush_order_and_takes_a_delivery_back_and_scrap_is_made_again() {
    let list =
        |rows: &str| format!("Job,Part,Op,Process,Qty,Min each,Qty done,Scrap,Status\n{}", rows.replace(' ', "\n"));
    let monday = list("A,Hub,10,Saw,4,30,4,0,Complete A,Hub,20,Mill,4,600,0,0,Open B,Pin,10,Lathe,1,60,0,0,Open");
    let mut window = on_monday_with(&monday);
    window.click_all(&["Run", "Today", "Hand out the picked schedule…", "No paper", "Rush order…"]);
    window.expect(&["Steps: Saw → Mill"]);
    window.click_all(&["Apply", "Update the plan", "Without paper"]);

    window.let_it_be("2 07:30");
    let tuesday = "A,Hub,10,Saw,4,30,4,0,Complete A,Hub,20,Mill,4,600,0,1,Running C,Hub,10,Saw,1,30,0,0,Open C,Hub,20,Mill,1,600,0,0,Open";
    std::fs::write(window.path("tuesday.csv"), list(tuesday)).unwrap();
    window.drop_files(&["tuesday.csv"], "Drop to import tuesday.csv");
    window.expect(&["1 new job", "1 delivered", "Mon 1 Mar 16:30"]);
    window.click_all(&[
        "B: Not delivered",
        "C is the job that was added by hand as Rush 1: merge the two",
        "Update and go to Today",
    ]);
    window.expect(&["A is 1 short of 4"]);
    window.click("Remake 1 for A");
    let orders: Vec<String> =
        window.plant().table(TableId::Orders).rows().map(|row| format!("{} {}", row[0], row[5])).collect();
    assert_eq!(orders, ["A ", "C 10", "A remake 1 "]);
    assert!(window.rows(TableId::OrderHistory)[0].ends_with("no longer listed"));
}

#[test]
fn the_set_up_asks_for_setters_minding_and_loads() {
    let mut window = Window::new();
    let list = "Job,Part,Qty,Work centre,Setup (min),Total run minutes\nA,Door,20,Mill,30,60\nA,Door,20,Oven,,40\nB,Lid,9,Oven,,40\n";
    std::fs::write(window.path("jobs.csv"), list).unwrap();
    window.drop_files(&["jobs.csv"], "Drop to open jobs.csv");
    window.click("Next");
    window.click("Workers' names");
    window.type_keys("Ola, Sam\n");
    window.click("Ola can do Mill");
    window.click("Who sets up");
    window.click("Sam sets up Mill");
    window.click("Minding several machines");
    window.click("One more machine minded at Mill");
    window.click("Shared loads");
    window.choose("Loads at Oven", "Together, as in an oven");
    assert!(window.shows("Under Shared loads, say how many pieces fit into Oven."));
    window.click("Pieces that fit into Oven");
    window.type_keys("30");
    window.choose("Alike at Oven", "any jobs");
    assert!(window.shows("A: 40 min a load"));
    window.click("Plan the jobs");
    assert_eq!(window.rows(TableId::Equipment), ["Mill|Mill|Sam|50%", "Oven|Oven"]);
    assert_eq!(window.rows(TableId::Loads), ["Oven|30|together"]);
    assert!(window.session().document.content.result.is_some());
}
