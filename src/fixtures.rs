//! Plants and shorthands for tests.

use std::sync::Arc;

use crate::files::saved::Saved;
use crate::outcome::{self, Outcome};
use crate::plant::Plant;
use crate::plant::names::join;
use crate::plant::schema::{Setting, TableId, col};
use crate::problem::{Mode, ModeId, OpId, Problem, Team, compile};
use crate::schedule::Schedule;
use crate::schedule::check::check;
use crate::search::plan::Plan;
use crate::search::random::{Draw, seeded};
use crate::search::timer::Timer;
use crate::search::{Algorithm, Settings, Stop};

/// Tables in one text: `#name: Heading | Heading` starts each, and `;` or a line break ends a row.
pub(crate) fn plant(text: &str) -> Plant {
    with(&Plant::default(), text)
}

/// `base` with more rows.
pub(crate) fn with(base: &Plant, text: &str) -> Plant {
    let mut plant = base.clone();
    for (name, body) in text.split('#').filter_map(|table| table.split_once(':')) {
        let id = TableId::named(name).unwrap();
        let mut lines =
            body.split([';', '\n']).filter(|line| !line.trim().is_empty()).map(|line| line.split('|').map(str::trim));
        let mut column = |heading| {
            id.columns()
                .iter()
                .position(|column| column.key == heading)
                .unwrap_or_else(|| plant.ensure_worker_column(heading))
        };
        let columns: Vec<usize> = lines.next().unwrap().map(&mut column).collect();
        for cells in lines {
            let row = plant.push_row(id, &[""]);
            for (&column, cell) in columns.iter().zip(cells) {
                plant.table_mut(id).set(row, column, cell);
            }
        }
    }
    plant
}

/// Monday 1 March 2027, 08:00 to 12:00 and 12:30 to 16:30.
pub(crate) const DAY_SHIFT: &str = "#plan: Setting|Value; Start|2027-03-01 08:00
    #shifts: Days|From|To; Mon-Fri|08:00|12:00; Mon-Fri|12:30|16:30";

/// A shop that never closes, from midnight on Monday 1 March 2027. In its orders, "@90" is 90 minutes after that.
pub(crate) fn round_the_clock(text: &str) -> Plant {
    let mut plant = with(&plant("#plan: Setting|Value; Start|2027-03-01 00:00"), text);
    for row in 0..plant.table(TableId::Orders).len() {
        if let Some(minutes) = plant.table(TableId::Orders).cell(row, col::orders::DUE).strip_prefix('@') {
            let due = plant.clock().spell(60 * minutes.parse::<i64>().unwrap());
            plant.table_mut(TableId::Orders).set(row, col::orders::DUE, &due);
        }
    }
    plant
}

/// The example in `docs/tables.md`.
pub(crate) fn worked_example() -> Plant {
    with(
        &plant(DAY_SHIFT),
        "#equipment: Process|Machines; Mill|Mill 1; Inspect|No machine
         #times: Process|Ana|Ben; Mill|30|; Inspect||10
         #routes: Product|Step|Process|Setup|Unattended|Wait|Pause; Flange|10|Mill|15||20|; Flange|20|Inspect||||no; Hub|10|Mill||45||
         #orders: Order|Product|Quantity|Due|Weight; A|Flange|8|2027-03-01 14:00|2; B|Hub|2|2027-03-01|
         #absences: Who|From|To; Ben|2027-03-01 14:00|2027-03-01 15:00
         #changeovers: Machine|Minutes; Mill 1|10",
    )
}

/// The example with a crew in `docs/shop-rules.md`.
pub(crate) fn worked_crew() -> Plant {
    plant(
        "#plan: Setting|Value; Start|2027-03-01 06:00; Handover|yes; Handover time|10
         #shifts: Who|Days|From|To; Ana|Mon-Fri|06:00|14:00; Ben, Cai|Mon-Fri|14:00|22:00
         #equipment: Process|Machines; Turn|Lathe; Drill|Drill; Lift|No machine #tools: Tool|Count; Jig|1
         #times: Process|Ana|Ben|Cai; Turn|x|125%|; Drill|||x; Lift||x|
         #routes: Product|Step|Process|Minutes|Setup|Transfer|Helpers|Helpers from|Tools|Wait
             Roller|10|Turn|60||5; Roller|20|Drill|12|20||||Jig; Roller|30|Lift|3|||1|Cai|Jig|45
         #orders: Order|Product|Quantity|Due; R|Roller|10|2027-03-01 18:00",
    )
}

/// The example with a setter in `docs/cells-and-loads.md`.
pub(crate) fn worked_cell() -> Plant {
    plant(
        "#plan: Setting|Value; Start|2027-03-01 08:00 #times: Process|Ola; Turn|x
         #equipment: Process|Machines|Setters|Attention; Turn|Lathe 1, Lathe 2, Lathe 3|Sam|50%
         #routes: Product|Step|Process|Minutes|Setup; Pin|10|Turn|2|30; Bush|10|Turn|3|20; Cap|10|Turn|1|10
         #orders: Order|Product|Quantity; P|Pin|60; B|Bush|20; C|Cap|50",
    )
}

/// The example with loads in the same.
pub(crate) fn worked_loads() -> Plant {
    plant(
        "#plan: Setting|Value; Start|2027-03-01 08:00 #times: Process|Ana; Cut|x; Cure|x
         #equipment: Process|Machines; Cut|Laser; Cure|Oven #loads: Machine|Capacity|Kind; Laser|100|in turn; Oven|12|
         #routes: Product|Step|Process|Minutes|Setup|Unattended|Space|Family
             Door|10|Cut|5|20||10|Steel; Door|20|Cure|10||40|2|Grey; Lid|10|Cut|2|15||5|Steel; Lid|20|Cure|10||30||Grey
         #orders: Order|Product|Quantity; D|Door|4; L|Lid|4",
    )
}

pub(crate) fn sample(name: &str) -> Plant {
    Saved::parse(&std::fs::read_to_string(format!("sample_plants/{name}.ron")).unwrap()).unwrap().plant
}

pub(crate) fn problem(plant: &Plant) -> Arc<Problem> {
    let compiled = compile(plant);
    compiled.problem.unwrap_or_else(|| panic!("{:#?}", compiled.findings))
}

/// The messages of everything found, errors first.
pub(crate) fn findings(plant: &Plant) -> Vec<String> {
    compile(plant).findings.0.into_iter().map(|finding| finding.message).collect()
}

pub(crate) fn quick(algorithm: Algorithm) -> Settings {
    let iterations = if algorithm == Algorithm::IwhoPlus { 1 } else { 6 };
    Settings { algorithm, iterations: Some(iterations), population: Some(12), threads: Some(1), ..Settings::default() }
}

/// Every schedule has passed the checker.
pub(crate) fn solve_with(plant: &Plant, settings: &Settings) -> Outcome {
    let outcome = outcome::solve(&problem(plant), settings, &[], &Stop::new(), &mut |_| {}).unwrap();
    for schedule in &outcome.front {
        assert_eq!(check(&outcome.problem, schedule), Ok(()));
    }
    outcome
}

pub(crate) fn solve(plant: &Plant) -> Outcome {
    solve_with(plant, &quick(Algorithm::IwhoPlus))
}

/// "A 10" is step 10 of order A, and "A/2 10" that of its second lot.
pub(crate) fn step_named(title: &str) -> (&str, Option<u32>, u32) {
    let (job, step) = title.rsplit_once(' ').unwrap();
    let (order, lot) = job.split_once('/').map_or((job, None), |(order, lot)| (order, lot.parse().ok()));
    (order, lot, step.parse().unwrap())
}

pub(crate) fn op(problem: &Problem, title: &str) -> OpId {
    let (order, lot, step) = step_named(title);
    problem.find_op(order, lot, step).unwrap()
}

/// The operations in this order, each on its quickest pair. "+A 10" joins the load before it, and "A 10 @Saw 2" goes
/// to that machine.
pub(crate) fn in_turn(problem: &Problem, titles: &[&str]) -> Schedule {
    let mut plan = Plan { order: Vec::new(), ..Plan::quickest(problem) };
    for title in titles {
        let (title, machine) = title.split_once(" @").map_or((*title, None), |(title, machine)| (title, Some(machine)));
        let id = op(problem, title.trim_start_matches('+'));
        let is_there = |mode: &Mode| machine.is_none() || problem.name_of(mode.pair.machine) == machine;
        plan.modes[id] = ModeId::new(problem.ops[id].modes.iter().position(is_there).unwrap());
        plan.set_team(id, Team { joins: title.starts_with('+'), ..Team::default() });
        plan.order.push(id);
    }
    Timer::new(problem).schedule(&plan, |_| 0).unwrap()
}

/// Start and end in minutes.
pub(crate) fn span(problem: &Problem, schedule: &Schedule, title: &str) -> (f64, f64) {
    let times = schedule.placements[op(problem, title)].times;
    (times.start as f64 / 60.0, times.end as f64 / 60.0)
}

/// A small plant that can be scheduled and mixes every rule, over a weekend with a clock change. One in three has none
/// of the shop rules, since those take another way through the search. One in four has setters, minding or loads.
pub(crate) fn random_plant(seed: u64) -> Plant {
    let plant = plain_random_plant(seed);
    let plant = if seed.is_multiple_of(3) { plant } else { with_shop_rules(&plant, seed) };
    if seed.is_multiple_of(4) { with_cells_and_loads(&plant, seed) } else { plant }
}

/// Draws setters, attention, shared loads, setups by machine and preferences.
fn with_cells_and_loads(plant: &Plant, seed: u64) -> Plant {
    let (mut plant, rng) = (plant.clone(), &mut seeded(seed.rotate_left(17)));
    let (minding, loading) = *rng.one_of(&[(1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]);
    let mut maybe = |chance: f64, options: &[&'static str]| if rng.chance(chance) { *rng.one_of(options) } else { "" };
    for row in 0..plant.table(TableId::Equipment).len() {
        use col::equipment::*;
        for (column, cell) in [
            (SETTERS, maybe(0.6 * minding, &["S0, W0", "W0, W2", "S0, W0, W1, W2"])),
            (ATTENTION, maybe(0.7 * minding, &["50%", "33%", "70%"])),
            (PREFERRED, maybe(0.2, &["W0"])),
        ] {
            plant.table_mut(TableId::Equipment).set(row, column, cell);
        }
    }
    for row in 0..plant.table(TableId::Routes).len() {
        let cells = [
            (col::routes::ATTENTION, maybe(0.2 * minding, &["25%", "100%"])),
            (col::routes::SPACE, maybe(0.3, &["0.5", "2"])),
        ];
        for (column, cell) in cells {
            plant.table_mut(TableId::Routes).set(row, column, cell);
        }
    }
    for (machine, kind) in [("M0", "together"), ("M1", "in turn"), ("M2", maybe(1.0, &["together", "in turn"]))] {
        let capacity = maybe(0.8 * loading, &["6", "10", "150"]);
        if !capacity.is_empty() {
            plant.push_row(TableId::Loads, &[machine, capacity, kind]);
        }
    }
    with(&plant, maybe(0.4, &["#setups: Machine|Process|Setup; M1||150%; M2|P0|8"]))
}

/// Adds a late shift and a long job, and draws handover, lots, transfer batches, helpers, tools and a vendor.
fn with_shop_rules(plant: &Plant, seed: u64) -> Plant {
    let rng = &mut seeded(!seed);
    let mut plant = with(
        plant,
        "#tools: Tool|Count; Jig|; Vice|2; Crane|3 #shifts: Who|Days|From|To; W3|Mon-Sat|14:00|18:00; W3|Mon-Sat|18:30|22:00
         #routes: Product|Step|Process|Setup; Big|1|P0|25; Big|2|P1|; Big|3|P0|10 #orders: Order|Product|Quantity; G|Big|57",
    );
    for (process, minutes) in [("P0", "12.5"), ("P1", "9"), ("P2", "4")] {
        plant.set_skill("W3", process, minutes);
    }
    let mut maybe = |chance: f64, options: &[&'static str]| if rng.chance(chance) { *rng.one_of(options) } else { "" };
    plant.set_setting(Setting::Handover, maybe(0.7, &["yes"]));
    plant.set_setting(Setting::HandoverTime, maybe(0.6, &["5", "12.5"]));
    for row in 0..plant.table(TableId::Routes).len() {
        use col::routes::*;
        let helpers = maybe(0.2, &["1"]);
        let helpers_from =
            if helpers.is_empty() { "" } else { maybe(1.0, &["W0, W2", "W1, W2, W3", "W0, W1, W2, W3"]) };
        for (column, cell) in [
            (TRANSFER, maybe(0.5, &["1", "2", "10"])),
            (HELPERS, helpers),
            (HELPERS_FROM, helpers_from),
            (TOOLS, maybe(0.3, &["Jig", "Vice", "Jig, Vice", "Jig, Vice, Crane"])),
            (HANDOVER, maybe(0.2 * f64::from(helpers.is_empty()), &["yes", "no"])),
        ] {
            plant.table_mut(TableId::Routes).set(row, column, cell);
        }
    }
    let away = format!("Big|4|Plate|{}|{}|Acme", maybe(1.0, &["0.1", "1", "2"]), maybe(0.5, &["yes"]));
    let collects = maybe(0.4, &["#vendors: Vendor|Collects; Acme|Tue, Fri"]);
    let outside = format!("#routes: Product|Step|Process|Days away|Working days|Vendor; {away}; Big|5|P0 {collects}");
    if !maybe(0.5, &["yes"]).is_empty() {
        plant = with(&plant, &outside);
    }
    for row in 0..plant.table(TableId::Orders).len() {
        let is_long = plant.table(TableId::Orders).cell(row, col::orders::ORDER) == "G";
        plant.table_mut(TableId::Orders).set(
            row,
            col::orders::LOT_SIZE,
            maybe(0.4, &[if is_long { "40" } else { "2" }]),
        );
    }
    plant
}

pub(crate) fn plain_random_plant(seed: u64) -> Plant {
    let rng = &mut seeded(seed);
    let mut plant = plant(
        "#plan: Setting|Value; Start|2027-03-26 06:00; Time zone|Europe/Berlin #times: Process|W0|W1|W2|No worker",
    );
    let mut maybe = |chance: f64, options: &[&str]| {
        if rng.chance(chance) { (*rng.one_of(options)).to_owned() } else { String::new() }
    };
    let mut rows: Vec<(TableId, Vec<String>)> = Vec::new();
    let mut row = |id: TableId, cells: &[&str]| rows.push((id, cells.iter().map(|cell| (*cell).to_owned()).collect()));
    let (processes, minutes) = (["P0", "P1", "P2", "P3"], ["0", "3", "7.5", "12", "20.01"]);
    row(TableId::Equipment, &["P0", "M0, M1, M2"]);
    row(TableId::Times, &["P0", "", "9", "11", "8"]);
    row(TableId::Times, &["P0", "M2", &maybe(1.0, &minutes), "", "5"]);
    for process in &processes[1..] {
        row(TableId::Equipment, &[process, &maybe(1.0, &["M0", "M1, M2", "M0, M2", "No machine", "M1, No machine"])]);
        row(
            TableId::Times,
            &[process, "", &maybe(1.0, &minutes), &maybe(0.6, &minutes), &maybe(0.6, &minutes), &maybe(0.2, &minutes)],
        );
    }
    row(TableId::Operators, &["M1", &maybe(1.0, &["W0", "W0, W1", "W0, W2"])]);
    for product in ["X", "Y", "Z"] {
        for (step, after) in [("1", ""), ("2", "none"), ("3", "1, 2"), ("4", "1")] {
            let cells = [
                maybe(1.0, &processes),
                maybe(0.3, &["0.5", "1.5"]),
                maybe(0.4, &["5", "15"]),
                maybe(0.3, &["2", "6"]),
                maybe(0.3, &["30", "90"]),
            ];
            let rest = [maybe(0.4, &["no", "45"]), maybe(0.5, &["F", "G"]), maybe(0.4, &[after])];
            row(
                TableId::Routes,
                &[product, step].into_iter().chain(cells.iter().chain(&rest).map(String::as_str)).collect::<Vec<_>>(),
            );
        }
    }
    for (index, order) in ["A", "B", "C", "D", "E"].into_iter().enumerate() {
        let (release, due) = (
            maybe(0.3 * f64::from(index > 1), &["2027-03-26 09:15", "2027-03-29"]),
            maybe(0.7, &["2027-03-26 11:00", "2027-03-26", "2027-03-29 10:00"]),
        );
        let after = maybe(0.5 * f64::from(index > 2), &["B", &join(["B", "C"])]);
        row(
            TableId::Orders,
            &[
                order,
                &maybe(1.0, &["X", "Y", "Z"]),
                &maybe(0.8, &["2", "3", "4"]),
                &release,
                &due,
                &maybe(0.4, &["0.3", "3"]),
                &after,
            ],
        );
    }
    let optional: [(TableId, &[&str]); 12] = [
        (TableId::Shifts, &["", "Mon-Sat", "06:00", "10:00"]),
        (TableId::Shifts, &["W1", "Mon-Sun", "22:00", "06:00"]),
        (TableId::Shifts, &["M0", "Mon-Fri", "05:00", "18:00"]),
        (TableId::Overtime, &["W0, W2", "2027-03-28 01:00", "2027-03-28 05:00"]),
        (TableId::Absences, &["W2", "2027-03-29", "2027-03-30"]),
        (TableId::Absences, &["M1", "2027-03-26 07:10", "2027-03-26 07:40"]),
        (TableId::Absences, &["", "2027-03-27", "2027-03-27"]),
        (TableId::Changeovers, &["", "", "", "4"]),
        (TableId::Changeovers, &["M2", "X", "", "17"]),
        (TableId::Progress, &["B", "1", "", "M0", "2027-03-26 05:30"]),
        (TableId::Progress, &["C", "1", "40"]),
        (TableId::Pins, &["A", "3", "", "W0", "2027-03-31 06:30"]),
    ];
    for (id, cells) in optional.into_iter().filter(|_| !maybe(0.6, &["yes"]).is_empty()) {
        row(id, cells);
        if cells == ["", "Mon-Sat", "06:00", "10:00"] {
            row(id, &["", "Mon-Sat", "10:30", "14:00"]);
        }
    }
    for (id, cells) in &rows {
        plant.push_row(*id, cells);
    }
    // Some steps get minutes and machines of their own. A time of 0 in the table would leave the pace unknown.
    for row in 0..plant.table(TableId::Routes).len() {
        if plant.table(TableId::Routes).cell(row, col::routes::PROCESS) == "P0" {
            let is_free = plant.table(TableId::Times).rows().take(2).flatten().all(|cell| cell != "0");
            plant.table_mut(TableId::Routes).set(
                row,
                col::routes::MINUTES,
                &maybe(0.5 * f64::from(is_free), &["4", "6.5"]),
            );
            plant.table_mut(TableId::Routes).set(row, col::routes::MACHINES, &maybe(0.4, &["M0", "M0, M2"]));
        }
    }
    plant
}

/// The same cases on every run, and no files left behind. `TARPAN_CASES` asks for more of them.
pub(crate) fn cases(count: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2023);
    proptest::test_runner::Config {
        cases: std::env::var("TARPAN_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(count),
        failure_persistence: None,
        max_shrink_iters: 16,
        rng_seed,
        ..Default::default()
    }
}

/// One saw. By due date, the three short orders are five minutes late each. With A last, only A is, by 25.
pub(crate) fn one_long_order_and_three_short() -> Plant {
    plant(
        "#equipment: Process|Machines; Cut|Saw #times: Process|No worker; Cut|10 #routes: Product|Step|Process; P|1|Cut
         #orders: Order|Product|Quantity|Due; Long|P|10|2027-03-01 01:40; A|P|1|2027-03-01 01:45
         ; B|P|1|2027-03-01 01:55; C|P|1|2027-03-01 02:05 #plan: Setting|Value; Start|2027-03-01 00:00",
    )
}
