use super::memory::Memory;
use super::reports::Plainly;
use super::set_up::{keep_shop_hours, move_start, set_machine_count, tick_skill};
use super::typed::TypedJob;
use super::update::Update;
use super::{Away, Job, JobStep, Listing, Numbering, Site};
use crate::fixtures::{DAY_SHIFT, findings, plant, problem, with, worked_example};
use crate::plant::Plant;
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::week::Week;

/// "A Hub: Saw 5, Mill 10" is job A for a hub, with minutes per piece. Its steps have no numbers.
fn job(text: &str) -> Job {
    let (head, steps) = text.split_once(": ").unwrap();
    let (name, part) = head.split_once(' ').unwrap();
    let step = |text: &str| {
        let (process, minutes) = text.split_once(' ').unwrap();
        JobStep { process: process.into(), minutes: minutes.into(), ..JobStep::default() }
    };
    Job { name: name.into(), part: part.into(), steps: steps.split(", ").map(step).collect(), ..Job::default() }
}

fn update(plant: &Plant, jobs: &[Job], is_kept: impl Fn(&str) -> bool) -> Update {
    super::update::update(plant, Listing { jobs, ..Listing::default() }, &Plainly, is_kept)
}

fn take(plant: &Plant, jobs: &[&str]) -> Update {
    update(plant, &jobs.iter().map(|text| job(text)).collect::<Vec<_>>(), |_| false)
}

/// The filled cells of each row.
fn rows(plant: &Plant, id: TableId) -> Vec<String> {
    let filled =
        |row: &[crate::plant::Text]| row.iter().filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>().join(" ");
    plant.table(id).rows().map(filled).collect()
}

#[test]
fn each_job_has_its_own_route_even_where_parts_repeat() {
    let plant = take(&Plant::default(), &["A Hub: Saw 5, Mill 10", "B Hub: Saw 6", "C Pin: Saw 1"]).plant;
    assert_eq!(
        rows(&plant, TableId::Routes),
        ["Hub (A) 10 Saw Hub 5", "Hub (A) 20 Mill Hub 10", "Hub (B) 10 Saw Hub 6", "Pin 10 Saw 1"]
    );
    assert_eq!(rows(&plant, TableId::Equipment), ["Saw Saw", "Mill Mill"]);
    assert_eq!(problem(&plant).orders[1].product, "Hub");
}

#[test]
fn an_update_keeps_pins_and_progress_on_the_right_steps() {
    let monday = take(&Plant::default(), &["A Hub: Saw 5, Mill 10, Saw 5, Pack 1", "B Pin: Saw 1"]).plant;
    let monday =
        with(&monday, "#pins: Order|Step|Machine; A|10|Saw; A|30|Saw; B|10|Saw #progress: Order|Step|Left; A|20|40");
    // The first sawing is done, a washing is new, and B has shipped.
    let tuesday = take(&monday, &["A Hub: Mill 10, Wash 2, Saw 5, Pack 3", "C Cap: Saw 1"]);
    assert_eq!(
        rows(&tuesday.plant, TableId::Routes),
        ["Hub 10 Saw 5", "Hub 20 Mill 10", "Hub 25 Wash 2", "Hub 30 Saw 5", "Hub 40 Pack 3", "Cap 10 Saw 1"]
    );
    assert_eq!(
        [TableId::Pins, TableId::Progress].map(|id| rows(&tuesday.plant, id)),
        [vec!["A 30 Saw"], vec!["A 20 40", "A 10 0 0 0 yes"]]
    );
    assert_eq!(tuesday.summary(), "1 new job, 1 changed, 1 no longer listed, 0 unchanged");
    assert_eq!(
        tuesday.changes[1].details,
        "new step 25, Wash; step 40: Minutes 1 → 3; step 10 is off the list, and counts as finished"
    );
}

#[test]
fn steps_move_to_unused_numbers_when_there_is_no_room_between_them() {
    let mut plant =
        with(&take(&Plant::default(), &["A Hub: Saw 1, Pack 1"]).plant, "#pins: Order|Step|Machine; A|20|Pack");
    plant = take(&plant, &["A Hub: Saw 1, P 1, Q 1, R 1, S 1, T 1, Pack 1"]).plant;
    let steps: Vec<&str> = plant.table(TableId::Routes).rows().map(|row| row[col::routes::STEP].as_str()).collect();
    assert_eq!(steps, ["10", "15", "18", "19", "30", "40", "50"]);
    assert_eq!(rows(&plant, TableId::Pins), ["A 50 Pack"]);
}

#[test]
fn what_the_planner_changed_stays_until_the_list_changes_it() {
    let mut plant = take(&Plant::default(), &["A Hub: Saw 5, Mill 10"]).plant;
    plant.table_mut(TableId::Routes).set(0, col::routes::MINUTES, "7");
    plant.table_mut(TableId::Routes).set(1, col::routes::WAIT, "60");
    plant.rename(Entity::Process, "Saw", "Sawing").unwrap();
    plant = with(&plant, "#routes: Product|Step|Process|Minutes; Hub|30|Mill|2 #orders: Order|Product; Rush|Hub");
    let same = take(&plant, &["A Hub: Saw 5, Mill 10"]);
    assert!(same.changes.is_empty() && same.plant == plant);

    // The rush order was typed in, and goes on being made the old way.
    let next = take(&plant, &["A Hub: Saw 5, Mill 12", "B Pin: Saw 1"]).plant;
    assert_eq!(rows(&next, TableId::Orders), ["A Hub (A)", "Rush Hub", "B Pin"]);
    assert_eq!(
        rows(&next, TableId::Routes)[3..],
        ["Hub (A) 10 Sawing Hub 7", "Hub (A) 20 Mill 60 Hub 12", "Hub (A) 30 Mill Hub 2", "Pin 10 Sawing 1"]
    );
}

#[test]
fn a_pin_follows_its_step_when_the_list_is_renumbered() {
    let numbered = |plant: &Plant, text: &str| {
        let mut job = Job { numbering: Numbering::OfTheList, ..job(text) };
        for (step, number) in job.steps.iter_mut().zip(1..) {
            step.number = 10 * number;
        }
        update(plant, &[job], |_| false)
    };
    let mut plant =
        with(&numbered(&Plant::default(), "A Hub: Saw 1, Pack 2").plant, "#pins: Order|Step|Machine; A|20|Pack");
    plant.table_mut(TableId::Routes).set(0, col::routes::MINUTES, "4");
    let next = numbered(&plant, "A Hub: Saw 5, Grind 3, Pack 2");
    assert_eq!(rows(&next.plant, TableId::Pins), ["A 30 Pack"]);
    assert_eq!(next.changes[0].details, "step 10: Minutes 4 (your own) → 5; new step 20, Grind; step 20 is now 30");
}

#[test]
fn a_copy_has_the_steps_that_its_original_has_finished() {
    let monday = take(&Plant::default(), &["A Hub: Saw 5, Mill 10, Pack 1"]).plant;
    let wednesday = take(&take(&monday, &["A Hub: Mill 10, Pack 1"]).plant, &["A Hub: Pack 1"]).plant;
    assert_eq!(TypedJob::like(&wednesday, 0), TypedJob::like(&monday, 0));
}

#[test]
fn routes_do_not_pile_up_when_jobs_are_finished_between_lists() {
    let mut plant = take(&Plant::default(), &["A Hub: Saw 5", "B Hub: Saw 6", "C Pin: Saw 1"]).plant;
    for order in ["A", "C"] {
        plant.remove(Entity::Order, order);
    }
    assert_eq!(rows(&take(&plant, &["B Hub: Saw 6"]).plant, TableId::Routes), ["Hub (B) 10 Saw Hub 6"]);
}

#[test]
fn a_job_that_is_kept_is_neither_changed_nor_removed() {
    let plant = take(&Plant::default(), &["A Hub: Saw 5", "B Pin: Saw 1"]).plant;
    assert_eq!(update(&plant, &[job("A Hub: Saw 9"), job("C Cap: Saw 1")], |_| true).plant, plant);
}

#[test]
fn the_set_up_holds_for_tomorrows_jobs_too() {
    let at = |process: &str, site: Site| JobStep {
        process: process.into(),
        site,
        minutes: "60".into(),
        ..JobStep::default()
    };
    let lathes = || Site::Centres(vec!["CNC".into()]);
    let first = Job {
        steps: vec![
            at("Turn", lathes()),
            at("Deburr", Site::Bench),
            JobStep {
                away: Away { days: "2".into(), ..Away::default() },
                minutes: "".into(),
                ..at("Plate", Site::Outside)
            },
        ],
        ..job("A Hub: - 0")
    };
    let before =
        update(&plant("#plan: Setting|Value; Start|2027-03-01 08:00"), std::slice::from_ref(&first), |_| false).plant;
    let mut shop = before.clone();
    set_machine_count(&mut shop, &Memory::of(&before).centres[0], 2).unwrap();
    shop.add(Entity::Worker, "Ana").unwrap();
    tick_skill(&mut shop, "Ana", "Turn", true);
    keep_shop_hours(&mut shop, &before, &Week::from_shifts([["Mon-Fri", "08:00", "16:00"]]));

    let second = Job {
        steps: vec![at("Face", lathes()), at("Hone", Site::OfProcess), at("Deburr", Site::Bench)],
        ..job("B Pin: - 0")
    };
    let Update { plant: shop, remarks, .. } = update(&shop, &[first, second], |_| false);
    assert!(remarks.last().unwrap().starts_with("Nobody is ticked for Hone yet"));
    assert_eq!(
        rows(&shop, TableId::Equipment),
        ["Turn CNC, CNC 2", "Deburr Deburr bench", "Face CNC, CNC 2", "Hone Hone"]
    );
    assert_eq!(shop.table(TableId::Times).cell(2, shop.worker_column("Ana").unwrap()), "x");
    // Ana's hours bind the lathes. What is planned without a worker keeps the hours itself, but the vendor does not.
    assert_eq!(rows(&shop, TableId::Shifts), ["Mon-Fri 08:00 16:00", "Deburr bench, Hone Mon-Fri 08:00 16:00"]);
    assert_eq!(findings(&shop), [""; 0]);
}

#[test]
fn a_list_uses_the_machines_and_workers_of_a_plant_that_was_typed_in() {
    let updated = take(&worked_example(), &["A Flange: Mill 20, Inspect 5", "C Pin: Mill 3, Grind 4"]);
    assert_eq!(updated.summary(), "1 new job, 1 changed, 1 no longer listed, 0 unchanged");
    assert_eq!(rows(&updated.plant, TableId::Equipment), ["Mill Mill 1", "Inspect No machine", "Grind Grind"]);
    assert_eq!(rows(&updated.plant, TableId::Times)[2], "Grind x x");
    assert_eq!(problem(&updated.plant).ops.len(), 4);
}

#[test]
fn a_morning_update_plans_from_opening_time_or_from_now() {
    let early = plant("#shifts: Days|From|To; Mon-Fri|06:00|14:00");
    let start = |hour, minute| {
        super::set_up::start_today(&early, jiff::civil::date(2027, 3, 2).at(hour, minute, 0, 0)).to_string()
    };
    assert_eq!([start(5, 30), start(6, 40), start(9, 5)], ["2027-03-02 06:00", "2027-03-02 06:40", "2027-03-02 09:15"]);
}

#[test]
fn a_later_start_frees_the_starts_that_were_pinned_before_it() {
    let mut plant =
        with(&worked_example(), "#pins: Order|Step|Worker|Start; A|10|Ana|2027-03-01 09:00; B|10||2027-03-03 09:00");
    let said = move_start(&mut plant, crate::plant::dates::moment("2027-03-02 08:00", None).unwrap());
    assert_eq!(said.unwrap(), "The pinned start has passed, and no longer holds, for A step 10.");
    assert_eq!(rows(&plant, TableId::Pins), ["A 10 Ana", "B 10 2027-03-03 09:00"]);
}

#[test]
fn a_copied_job_gets_a_route_of_its_own_only_if_it_differs() {
    let mut copy = TypedJob::like(&worked_example(), 0);
    copy.order[col::orders::ORDER] = "C".into();
    assert_eq!(copy.add_to(&worked_example()).table(TableId::Routes), worked_example().table(TableId::Routes));
    copy.remove_step(1);
    let changed = copy.add_to(&worked_example());
    assert_eq!(rows(&changed, TableId::Orders)[2], "C Flange (C) 8");
    assert_eq!(rows(&changed, TableId::Routes)[3..], ["Flange (C) 10 Mill 15 20 Flange"]);

    let listed = take(&plant(DAY_SHIFT), &["A Hub: Saw 5"]).plant;
    let mut copy = TypedJob::like(&listed, 0);
    copy.order[col::orders::ORDER] = "Extra".into();
    assert_eq!(
        rows(&take(&copy.add_to(&listed), &["B Pin: Saw 1"]).plant, TableId::Orders),
        ["Extra Hub (Extra)", "B Pin"]
    );
}
