//! Two weeks on random plants, with the file saved and opened again at every update.

use std::collections::BTreeMap;

use proptest::prelude::*;
use rust_decimal::Decimal;

use super::*;
use crate::files::saved::Saved;
use crate::fixtures::{cases, random_plant, solve_with, with};
use crate::plant::clock::{DAY, HOUR, MINUTE};
use crate::plant::lots::{Lot, Lots};
use crate::plant::names::fold;
use crate::plant::record::Record;
use crate::plant::schema::col;
use crate::plant::{Text, progress, stints};
use crate::search::Settings;
use crate::search::random::{Draw, Rng, seeded};
use crate::today::checklist::{Line, Standing};
use crate::today::published::as_handed_out;
use crate::whatif::shortcuts::add_period;

type Step = (Text, Lot, u32);

/// What the test itself knows, without asking the tables.
#[derive(Default)]
struct Ledger {
    ordered: Vec<Step>,
    /// With the End that each was recorded with.
    finished: BTreeMap<Step, Text>,
}

fn hasty() -> Settings {
    Settings { iterations: Some(2), ..quick(Algorithm::Nsga2) }
}

/// Orders large enough to run over nights and weekends.
fn busy_plant(seed: u64) -> Plant {
    let mut plant =
        with(&random_plant(seed), "#routes: Product|Step|Process|Unattended; Long|1|P0|; Long|2|P1|4; Long|3|P0|");
    // The ledger knows nothing of a row that speaks for several lots.
    for row in [1, 2] {
        plant.table_mut(TableId::Orders).set(row, col::orders::LOT_SIZE, "");
    }
    for (order, release) in [("L1", ""), ("L2", "2027-03-31 09:00"), ("L3", "2027-04-02 05:00"), ("L4", "2027-04-10")] {
        plant.push_row(TableId::Orders, &[order, "Long", "70", release, "2027-04-07"]);
    }
    plant
}

fn begin(plant: Plant) -> Floor {
    let first = solve_with(&plant, &hasty());
    Floor { plant, published: Arc::new(first.publish(&first.front[0])) }
}

impl Floor {
    /// Repairs, publishes, saves and opens again.
    fn end_the_round(&mut self) -> (Arc<Problem>, Schedule) {
        let search = |plant: &Plant| {
            let repair = Repair::new(plant, self.published.clone(), Scope::Open)?;
            repair.search(None, &hasty(), &Stop::new(), &mut |_| {}).map(|outcome| repair.with_slipping(outcome))
        };
        let outcome = search(&self.plant).unwrap_or_else(|findings| {
            // An overrun or an absence can make a pinned start impossible. The planner is told, and takes it away.
            assert!(findings.errors().all(|finding| finding.place.table == TableId::Pins), "{findings:#?}");
            search(&with_no_pins(&self.plant)).unwrap()
        });
        let pick = Choices::of(&outcome).recommended;
        let saved = Saved {
            plant: outcome.problem.plant.clone(),
            result: Some(outcome.to_saved(pick, None)),
            published: Some(outcome.publish(&outcome.front[pick])),
            scenarios: Vec::new(),
        };
        let opened = Saved::parse(&saved.text().unwrap()).unwrap();
        assert_eq!(opened, saved);
        let (reopened, _) = Outcome::from_saved(opened.result.as_ref().unwrap()).unwrap();
        self.plant = opened.plant;
        self.published = Arc::new(opened.published.unwrap());
        (reopened.problem, (*reopened.front[pick]).clone())
    }
}

fn with_no_pins(plant: &Plant) -> Plant {
    let mut plant = plant.clone();
    plant.table_mut(TableId::Pins).retain(|_, _| false);
    plant
}

impl Ledger {
    fn take_orders(&mut self, plant: &Plant) {
        let lots = Lots::of_orders(plant);
        for order in plant.table(TableId::Orders).rows() {
            for lot in lots[&fold(&order[0])].all() {
                let route = plant.table(TableId::Routes).rows().filter(|step| step[0] == order[col::orders::PRODUCT]);
                let steps = route.map(|step| (order[0].clone(), lot, step[col::routes::STEP].parse().unwrap()));
                self.ordered.extend(steps.filter(|step| !self.ordered.contains(step)).collect::<Vec<_>>());
            }
        }
    }

    /// Each step is either finished once and for good, or planned once from Now on.
    fn audit(&mut self, plant: &Plant, problem: &Problem, schedule: &Schedule) {
        let mut finished = BTreeMap::new();
        for (table, lot) in [(TableId::Progress, col::progress::LOT), (TableId::StepHistory, col::step_history::LOT)] {
            for row in plant.table(table).rows().filter(|row| progress::is_finished(row)) {
                let step = (row[0].clone(), row[lot].parse().ok(), row[col::progress::STEP].parse().unwrap());
                assert_eq!(finished.insert(step, row[col::progress::END].clone()), None, "finished twice: {row:?}");
            }
        }
        for (step, end) in &self.finished {
            assert_eq!(finished.get(step), Some(end), "{step:?}");
        }
        let records = schedule.records(problem);
        assert!(records.iter().all(|record| record.times.start >= 0) && problem.clock == plant.clock());
        let planned = records.into_iter().map(|record| (record.order, record.lot, record.step));
        let mut all: Vec<Step> = finished.keys().cloned().chain(planned).collect();
        all.sort();
        self.ordered.sort();
        assert_eq!(all, self.ordered);
        self.finished = finished;
    }
}

fn op_of(problem: &Problem, line: &Line) -> crate::problem::OpId {
    problem.find_op(&line.entry.order, line.entry.lot, line.entry.step).unwrap()
}

/// The running time that the published schedule has for a step after `now`, by the charts' own reckoning.
fn published_rest(floor: &Floor, line: &Line, now: Seconds) -> Seconds {
    let (problem, schedule) = as_handed_out(&floor.published).unwrap();
    let running = problem.running(&schedule.placements[op_of(&problem, line)]);
    running.attended.iter().chain(&running.unattended).map(|&(start, end)| (end - start.max(now)).max(0)).sum()
}

/// What the plant has left of a step for the pair that began it. `None` if they could only do it in overtime that is over.
fn time_left(problem: &Problem, schedule: &Schedule, line: &Line) -> Option<Seconds> {
    let id = op_of(problem, line);
    let op = &problem.ops[id];
    if !op.is_open() {
        return Some(schedule.placements[id].times.load);
    }
    if line.entry.runs_alone() {
        return Some(op.least_length());
    }
    // An entry for a setup alone names the setter, and the run is to be its planned worker's.
    let planned = line.planned.as_ref().filter(|planned| planned.setup.is_some() && line.entry.setup_left.is_some());
    let worker = planned.map_or(&line.entry.worker, |planned| &planned.worker);
    let names = (line.entry.machine.as_deref(), worker.as_deref());
    let own =
        op.ways().iter().find(|mode| (problem.name_of(mode.pair.machine), problem.name_of(mode.pair.worker)) == names);
    assert!(own.is_some() || !(line.entry.helpers.is_empty() || line.entry.is_under_way()), "{line:?} {op:?}");
    own.map(|mode| mode.work + op.unattended_on(mode.pair.machine))
}

/// Absences and overtime begin now, so that what was published until now could be worked.
fn have_events(floor: &mut Floor, rng: &mut Rng, round: usize, now: Seconds) {
    let clock = floor.plant.clock();
    if rng.chance(0.4) {
        let who = *rng.one_of(&["W0", "W1", "W2", "M0", "M2"]);
        let until = now + *rng.one_of(&[HOUR, 9 * HOUR, 2 * DAY]);
        add_period(&mut floor.plant, TableId::Absences, who, &clock.spell(now), &clock.spell(until));
    }
    if rng.chance(0.2) {
        add_period(&mut floor.plant, TableId::Overtime, "W0", &clock.spell(now), &clock.spell(now + 3 * HOUR));
    }
    if rng.chance(0.6) || floor.plant.table(TableId::Orders).len() < 3 {
        let (product, quantity) = *rng.one_of(&[("X", "2"), ("Y", "3"), ("Long", "45")]);
        let row = [&format!("Rush {round}"), product, quantity, "", &clock.spell(now + DAY), "10"];
        floor.plant.push_row(TableId::Orders, &row);
    }
}

fn with_events(seed: u64) {
    let (mut floor, mut ledger, rng) = (begin(busy_plant(seed)), Ledger::default(), &mut seeded(seed));
    let mut round = 0;
    while floor.plant.clock().since_start(0) < 14 * DAY {
        round += 1;
        let now = *rng.one_of(&[47 * MINUTE, 5 * HOUR, 13 * HOUR + 1, 19 * HOUR, DAY]);
        let overtime = floor.plant.table(TableId::Overtime).len();
        have_events(&mut floor, rng, round, now);
        ledger.take_orders(&floor.plant);

        // Steps that must have this much left afterwards.
        let mut expected = Vec::new();
        let list = Checklist::new(&floor.plant, &floor.published, now).unwrap();
        let begun: Vec<usize> = (0..list.lines.len())
            .filter(|&at| list.lines[at].standing == Standing::Expected && list.lines[at].entry.start.is_some())
            .collect();
        if begun.is_empty() || rng.chance(0.4) {
            for line in begun.iter().map(|&at| &list.lines[at]).filter(|line| !line.entry.is_finished()) {
                if line.planned.as_ref().is_some_and(|planned| planned.times.start < now) {
                    expected.push((line.clone(), published_rest(&floor, line, now)));
                }
            }
            floor.plant = list.confirmed();
        } else {
            let at = *rng.one_of(&begun);
            let overrun = *rng.one_of(&[7 * MINUTE, 95 * MINUTE]);
            let answers = [
                Status::TimeLeft(overrun),
                Status::TimeLeft(overrun),
                Status::NotStarted,
                Status::Done,
                Status::PercentDone(30.into()),
                Status::PiecesDone(Decimal::ONE),
            ];
            let is_outside = list.shop.step(list.lines[at].key).outside.is_some();
            let of_a_vendor = [Status::NotStarted, Status::Done, Status::Ends(list.now + 30 * HOUR)];
            let status = *rng.one_of(if is_outside { &of_a_vendor } else { &answers });
            let entry = list.answer(at, &status.into()).unwrap();
            let with_its_load = list.answer_with_its_load(at, &status.into()).unwrap();
            // Whoever takes over goes on at their own pace.
            if status == Status::TimeLeft(overrun) && entry.stints.iter().all(|stint| stint.start <= now) {
                expected.push((Line { entry: entry.clone(), ..list.lines[at].clone() }, overrun));
            }
            floor.plant = list.recording(&with_its_load);
            floor.plant = Checklist::new(&floor.plant, &floor.published, 0).unwrap().confirmed();
        }
        let (problem, schedule) = floor.end_the_round();
        ledger.audit(&floor.plant, &problem, &schedule);
        for (line, left) in expected {
            // The rest of a relay that has been broken off is at one worker's pace; `shop_rules` has that case.
            let was_relay = line.planned.as_ref().is_some_and(|planned| !planned.stints.is_empty());
            let op = op_of(&problem, &line);
            // Each member of a load that has been broken off has its own share of the rest; `cells_and_loads` has that case.
            if problem.ops[op].is_open() && list.load_of(line.key).len() > 1 {
                continue;
            }
            if was_relay && (line.hindrance.is_some() || problem.ops[op].is_open()) {
                continue;
            }
            // With more hours one worker does more of a relay, at their own pace. It then ends when the checklist said.
            if was_relay && floor.plant.table(TableId::Overtime).len() > overtime && line.entry.end > Some(now) {
                assert_eq!(Some(schedule.placements[op].times.end + now), line.entry.end, "{line:?}");
            } else if let Some(found) = time_left(&problem, &schedule, &line) {
                assert_eq!(found, left, "{line:?}");
            }
        }
    }
    assert!(ledger.finished.len() > 12 && floor.plant.table(TableId::OrderHistory).has_content());
}

fn as_planned(seed: u64) {
    let (mut floor, mut ledger, rng) = (begin(busy_plant(seed)), Ledger::default(), &mut seeded(seed));
    let first = floor.published.clone();
    ledger.take_orders(&floor.plant);
    while floor.plant.clock().since_start(0) < 14 * DAY {
        let now = *rng.one_of(&[11 * MINUTE, 5 * HOUR, 13 * HOUR + 1, 19 * HOUR]);
        floor.plant = Checklist::new(&floor.plant, &floor.published, now).unwrap().confirmed();
        // Now and then the planner does not hand anything out, and the checklist goes on from the older plan.
        let kept = rng.chance(0.3).then(|| floor.published.clone());
        let (problem, schedule) = floor.end_the_round();
        floor.published = kept.unwrap_or(floor.published);
        ledger.audit(&floor.plant, &problem, &schedule);

        let promised = first.on(&problem.clock);
        for record in schedule.records(&problem) {
            let was = promised.iter().find(|was| was.is_of_the_same_step(&record)).unwrap();
            let outline = |record: &Record| (record.machine.clone(), record.times.end);
            assert!(
                record == *was || (was.times.start < 0 && outline(&record) == outline(was)),
                "{record:?} was {was:?}"
            );
        }
    }
    for row in floor.plant.table(TableId::StepHistory).rows().filter(|row| !row[col::progress::REPORTED].is_empty()) {
        let was = first
            .records
            .iter()
            .find(|was| {
                was.order == row[0]
                    && was.step.to_string() == row[1]
                    && was.lot == row[col::step_history::LOT].parse().ok()
            })
            .unwrap();
        let (clock, Record { times, .. }) = (first.plant.clock(), was);
        // A setter's time is a stretch of its own before the run.
        use col::step_history::{EARLIER_HOURS, EARLIER_MACHINES, EARLIER_WORKERS};
        let cells = [EARLIER_MACHINES, EARLIER_WORKERS, EARLIER_HOURS].map(|column| row[column].as_str());
        let earlier = stints::read_stretches(cells, &clock).unwrap_or_default();
        let set_up: Seconds = earlier.iter().filter(|_| was.setup.is_some()).map(|stretch| stretch.worked).sum();
        let worked = if row[col::step_history::PROCESS] == "Plate" {
            String::new()
        } else {
            crate::plant::clock::minutes(times.load - set_up)
        };
        let promised = [clock.spell(was.run_start()), clock.spell(times.end), worked];
        assert_eq!(
            [col::progress::START, col::progress::END, col::progress::WORKED].map(|column| row[column].to_string()),
            promised,
            "{row:?} was {was:?}"
        );
    }
}

#[test]
fn a_pausing_feeder_an_awaited_successor_and_a_breakdown_under_a_lone_run_keep_the_record() {
    as_planned(8_971_208_956_548_091_114);
    as_planned(53);
    with_events(5_503_817_506_028_879_247);
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn work_is_never_lost_done_twice_or_placed_before_now(seed: u64) {
        with_events(seed);
    }

    #[test]
    fn if_all_goes_as_planned_the_plan_does_not_change(seed: u64) {
        as_planned(seed);
    }
}
