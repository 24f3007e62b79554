use super::clock::{DAY, HOUR, duration, grouped};
use super::dates::DateOrder;
use super::names::{join, look_alike, split};
use super::schema::{Entity, Kind, TableId};
use super::values::{Conventions, DecimalMark, Doubt, tidy, to_seconds};
use super::week::{PRESETS, Week};
use super::*;
use crate::fixtures::{findings, plant, sample, with, worked_example};

fn clean(kind: Kind, text: &str) -> Option<String> {
    tidy(kind, text, Conventions::default()).ok().map(String::from)
}

fn column(plant: &Plant, id: TableId, column: usize) -> Vec<&str> {
    plant.table(id).rows().map(|row| row[column].as_str()).collect()
}

#[test]
fn ordinary_spellings_have_one_clean_form() {
    let cases: [(Kind, &[&str], &str); 12] = [
        (
            Kind::Minutes,
            &["90", " 90.0 ", "1:30", "01:30:00", "1.5 h", "1,5h", "1h 30min", "1h30", "5400 s", "9e1", "９０"],
            "90",
        ),
        (Kind::Minutes, &["-", "–", "  "], ""),
        (Kind::Number, &["1,234.5", "1.234,5", "1 234,5", "1'234.5", "+1234.50"], "1234.5"),
        (Kind::Number, &["0,125", "0.125", ".125"], "0.125"),
        (Kind::Percent, &["40", "40%", "40 %"], "40"),
        (
            Kind::Moment,
            &[
                "2027-03-25",
                "25/03/2027",
                "3/25/27",
                "25.3.2027",
                "25 Mar 2027",
                "March 25th, 2027",
                "Thu 25-Mar-27",
                "2027年3月25日",
                "20270325",
            ],
            "2027-03-25",
        ),
        (
            Kind::Moment,
            &["2027-03-25T14:00", "2027/3/25 14:00:00", "3/25/2027 2:00 PM", "25 March 2027 2pm"],
            "2027-03-25 14:00",
        ),
        (
            Kind::Moment,
            &["2027-10-31 02:30+01:00", "2027-10-31T02:30:00.000+0100", "2027-10-31 02:30 +01"],
            "2027-10-31 02:30+01:00",
        ),
        (Kind::TimeOfDay, &["6:00", "06:00:00", "6 am", "6.00", "6h00"], "06:00"),
        (Kind::Days, &["mon - fri", "Monday to Friday", "weekdays", "Mon, Tue, Wed, Thu, Fri", "MON–FRI"], "Mon-Fri"),
        (Kind::Pause, &["No", "FALSE", "0"], "no"),
        (Kind::Steps, &["10;20", "10 20", "10,20"], "10, 20"),
    ];
    for (kind, spellings, expected) in cases {
        for text in spellings {
            assert_eq!(clean(kind, text).as_deref(), Some(expected), "{text}");
        }
    }
}

#[test]
fn nonsense_is_a_fault_and_never_a_number() {
    for text in [
        "-5",
        "−5",
        "NaN",
        "inf",
        "1e400",
        "10000001",
        "1.2.3",
        "12 apples",
        "1:75",
        "-1:30",
        "1 2",
        "30 min 2 h",
        "#DIV/0!",
        "(5)",
    ] {
        assert_eq!(clean(Kind::Minutes, text), None, "{text}");
    }
    for text in ["2027-02-30", "13/13/2027", "2027-03-01 25:00", "soon", "46000", "1 Mar", "27-03-05"] {
        assert_eq!(clean(Kind::Moment, text), None, "{text}");
    }
}

#[test]
fn what_reads_two_ways_is_a_doubt_until_it_is_settled() {
    assert_eq!(tidy(Kind::Moment, "03/04/2027", Conventions::default()).unwrap_err().doubt, Some(Doubt::DateOrder));
    assert_eq!(tidy(Kind::Number, "1,234", Conventions::default()).unwrap_err().doubt, Some(Doubt::DecimalMark));
    let settled = Conventions { dates: Some(DateOrder::DayFirst), decimal: Some(DecimalMark::Comma), urgent: None };
    assert_eq!(tidy(Kind::Moment, "03/04/2027", settled).unwrap(), "2027-04-03");
    assert_eq!(tidy(Kind::Number, "1,234", settled).unwrap(), "1.234");
    assert_eq!(tidy(Kind::Number, "1.234", settled).unwrap(), "1234");
}

#[test]
fn durations_round_half_up_to_the_second() {
    assert_eq!(["0.025", "0.0249", "2.675"].map(|minutes| to_seconds(minutes.parse().unwrap())), [2, 1, 161]);
    assert_eq!([45, 2_700, 22_680, -3_600].map(duration), ["45 s", "45 min", "6 h 18 min", "−1 h"]);
    assert_eq!([1_234.56, 239_554.4, 0.04].map(grouped), ["1,234.6", "239,554", "0"]);
}

#[test]
fn lists_keep_names_with_commas_and_quotes() {
    let names = ["Saw, big", "5\" drill", "\"Old\" mill", "a;b"];
    assert_eq!(split(&join(names)), names);
}

#[test]
fn misspellings_look_alike_but_siblings_do_not() {
    assert!(look_alike("Lathe 1", "Lahte 1") && look_alike("Lathe 1", "Lathe-1"));
    assert!(!look_alike("Lathe 1", "Lathe 2") && !look_alike("Joiner A", "Joiner B") && !look_alike("Ana", "Ada"));
}

#[test]
fn all_faults_are_reported_at_once_in_the_planners_words() {
    let plant = plant(
        "#equipment: Process|Machines; Saw|S1; Weld|W1; Paint|
         #times: Process|Ana; Saw|abc; Weld|; Paint|4
         #routes: Product|Step|Process; Frame|1|Saw; Frame|2|Weld; Frame|2|Paint; Frame|4|Wled
         #orders: Order|Product|Due; A|Frame|2027-03-01; A|Frame|; B|Frme|",
    );
    let expected = [
        "Paint has no machine",
        "\"abc\" is not a duration",
        "Nobody can do Weld",
        "Step 2 of Frame appears twice",
        "There is no process called \"Wled\"",
        "Order \"A\" appears twice",
        "There is no product called \"Frme\"",
        "The plan has no start, but the orders table uses the calendar",
    ];
    assert_eq!(findings(&plant), expected);
    assert!(
        crate::problem::compile(&plant).findings.0.iter().any(|finding| finding.remedy == "Did you mean \"Weld\"?")
    );
}

#[test]
fn cycles_are_named() {
    let steps =
        with(&worked_example(), "#routes: Product|Step|Process|After; Ring|1|Mill|3; Ring|2|Mill|; Ring|3|Mill|");
    assert_eq!(
        findings(&steps),
        ["The steps of Ring wait for each other in a cycle: step 1 after step 3 after step 2 after step 1"]
    );
    let orders = with(&worked_example(), "#orders: Order|Product|After; C|Hub|D; D|Hub|C");
    assert_eq!(findings(&orders), ["Orders wait for each other in a cycle: C after D after C"]);
}

#[test]
fn a_list_of_resources_is_complete() {
    let plant = with(&worked_example(), "#resources: Name|Kind; Mill 1|machine; Ana|worker");
    assert!(findings(&plant).contains(&"There is no worker called \"Ben\"".to_owned()));
}

#[test]
fn a_rename_carries_through_every_table() {
    let mut plant = sample("joinery");
    let renames = [
        (Entity::Worker, "Foreman"),
        (Entity::Machine, "Spray booth"),
        (Entity::Process, "Mill"),
        (Entity::Order, "J-105"),
        (Entity::Product, "Table"),
    ];
    for (entity, old) in renames {
        plant.rename(entity, old, &format!("New, {}", entity.word())).unwrap();
        let mentions = |id: TableId| {
            plant
                .table(id)
                .rows()
                .flatten()
                .chain(plant.table(id).workers())
                .any(|cell| cell == old || split(cell).contains(&old.into()))
        };
        assert!(!TableId::ALL.into_iter().any(mentions), "{old}");
    }
    assert_eq!(findings(&plant), [""; 0]);
    assert_eq!(plant.rename(Entity::Worker, "Painter", "c n c"), Err("The name \"CNC\" is taken.".to_owned()));
}

#[test]
fn removing_the_only_name_of_a_row_does_not_make_it_apply_to_everyone() {
    let mut plant = worked_example();
    plant.remove(Entity::Worker, "Ben");
    assert_eq!(plant.table(TableId::Absences).len(), 0);
    assert_eq!(findings(&plant), ["Nobody can do Inspect"]);
}

#[test]
fn a_duplicate_has_the_skills_and_hours_but_not_the_leave() {
    let mut plant = sample("joinery");
    plant.duplicate(Entity::Machine, "CNC", "CNC 2").unwrap();
    plant.duplicate(Entity::Worker, "Machinist B", "Temp").unwrap();
    assert!(
        plant.find_row(TableId::Times, &["Mill", "CNC 2"]).is_some()
            && plant.find_row(TableId::Changeovers, &["CNC 2"]).is_some()
    );
    assert_eq!(column(&plant, TableId::Operators, 1), ["Foreman, Machinist A, Machinist B, Temp"]);
    assert_eq!(Week::of(&plant, Some("Temp")), Week::of(&plant, Some("Machinist B")));
    assert_eq!(plant.table(TableId::Absences), sample("joinery").table(TableId::Absences));
}

#[test]
fn renumbering_a_step_carries_into_links_and_pins() {
    let mut plant = with(
        &worked_example(),
        "#routes: Product|Step|Process|After; Flange|30|Mill|10 #pins: Order|Step|Worker; A|10|Ana; B|10|Ana",
    );
    plant.renumber(0, "5");
    assert_eq!((column(&plant, TableId::Routes, 9)[3], column(&plant, TableId::Pins, 1)), ("5", vec!["5", "10"]));
}

#[test]
fn unticking_a_machines_last_process_keeps_the_machine() {
    let mut plant = worked_example();
    plant.tick(TableId::Equipment, "Mill", "Mill 1", false);
    assert_eq!(plant.names(Entity::Machine).iter().collect::<Vec<_>>(), ["Mill 1"]);
    plant.tick(TableId::Operators, "Mill 1", "Ben", false);
    assert_eq!(column(&plant, TableId::Operators, 1), ["Ana"]);
}

#[test]
fn a_painted_week_is_stored_as_shifts_and_read_back() {
    let (_, night) = PRESETS[3];
    let mut week = Week::from_shifts(night.iter().copied());
    week.paint(6 * DAY + 22 * HOUR, 7 * DAY, true);
    week.paint(0, 6 * HOUR, true);
    let mut plant = with(&worked_example(), "#shifts: Who|Days|From|To; Ana, Ben|Sat|08:00|12:00");
    week.store(&mut plant, Some("Ana"));
    assert_eq!(plant.table(TableId::Shifts).row(2), ["Ben", "Sat", "08:00", "12:00"]);
    assert_eq!(plant.table(TableId::Shifts).row(3), ["Ana", "Mon-Fri, Sun", "22:00", "06:00"]);
    assert_eq!(Week::of(&plant, Some("Ana")), week);
}

#[test]
fn whoever_is_planned_round_the_clock_is_named() {
    use crate::fixtures::{findings, plant, with};
    let shop = "#plan: Setting|Value; Start|2027-03-01 08:00 #equipment: Process|Machines; Saw|S1, S2
        #routes: Product|Step|Process; P|10|Saw #orders: Order|Product; A|P";
    let staffed = with(&plant(shop), "#times: Process|Ana|Ben; Saw|5|5");
    assert_eq!(findings(&staffed), ["Ana and Ben have no working hours, and are planned round the clock"]);
    let partly = with(&staffed, "#shifts: Who|Days|From|To; Ana|Mon-Fri|08:00|16:00");
    assert_eq!(findings(&partly), ["Ben has no working hours, and is planned round the clock"]);
    assert!(findings(&with(&partly, "#shifts: Days|From|To; Mon-Fri|08:00|16:00")).is_empty());
    // A blank Who means workers, so it does nothing for a shop that has none.
    let unstaffed = with(&plant(shop), "#times: Process|No worker; Saw|5 #shifts: Days|From|To; Mon-Fri|08:00|16:00");
    assert_eq!(findings(&unstaffed), ["S1 and S2 have no working hours, and are planned round the clock"]);
}

#[test]
fn the_implausible_gets_a_warning() {
    let odd = crate::fixtures::with(
        &crate::fixtures::worked_example(),
        "#equipment: Process|Machines; Mill|M1 M2
         #routes: Product|Step|Process|Wait; Cheese|10|Inspect|100 days; Block|10|Mill|
         #orders: Order|Product|Quantity|Due; Old|Hub|1|2026-03-01; Big|Block|1000|; Brie|Cheese|1|2027-09-01 12:00+01:00",
    );
    assert_eq!(
        crate::fixtures::findings(&odd),
        [
            "\"M1 M2\" counts as one machine",
            "Brie step 10 is followed by a wait of 100 days",
            "Big step 10 takes 500 h, which is months of work",
            "Old was due 364 days before the plan's start",
            "\"2027-09-01 12:00+01:00\" has an offset, but the plan has no time zone, so it counts as Wed 1 Sep 11:00",
        ]
    );
}

#[test]
fn short_dates_are_read_near_today() {
    // A Monday.
    let today = jiff::civil::date(2026, 12, 21);
    let read = |text| {
        super::dates::moment_near(text, None, today).map(|moment| moment.to_string()).map_err(|fault| fault.message)
    };
    for (text, expected) in [
        ("Tue", "2026-12-22"),
        ("monday 14:00", "2026-12-21 14:00"),
        ("tomorrow", "2026-12-22"),
        ("22/12", "2026-12-22"),
        ("12/23", "2026-12-23"),
        ("23 Dec", "2026-12-23"),
        ("Jan 5 2pm", "2027-01-05 14:00"),
        ("4.1.", "2027-01-04"),
        ("15 Nov", "2026-11-15"),
        ("2 de marzo de 2027", "2027-03-02"),
        ("2. März 2027", "2027-03-02"),
    ] {
        assert_eq!(read(text).as_deref(), Ok(expected), "{text}");
    }
    assert_eq!(read("3/4"), Err("\"3/4\" could be 3 April or 4 March".to_owned()));
    assert!(["31/2", "soon", "12", "1.5"].into_iter().all(|text| read(text).is_err()));
}

#[test]
fn a_fresh_plan_never_starts_in_the_past() {
    let start =
        |hour, minute| super::dates::fresh_start(jiff::civil::date(2026, 12, 21).at(hour, minute, 1, 0)).to_string();
    assert_eq!(
        [start(6, 0), start(15, 0), start(23, 50)],
        ["2026-12-21 08:00", "2026-12-21 15:15", "2026-12-22 08:00"]
    );
}
