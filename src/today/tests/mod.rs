//! A shop that is run from day to day, as the Today page runs it.

mod calm;
mod cells_and_loads;
mod fortnight;
mod history;
mod holds;
mod listed;
mod outside;
mod quotes;
mod reports;
mod scrap;
mod scripted;
mod setups;
mod shop_rules;

use std::sync::Arc;

use super::answer::{Answer, Status};
use super::checklist::Checklist;
use super::choices::Choices;
use super::repair::Repair;
use crate::files::saved::Published;
use crate::fixtures::{DAY_SHIFT, in_turn, op, plant, problem, quick};
use crate::outcome::Outcome;
use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::schema::TableId;
use crate::plant::values::Conventions;
use crate::problem::{Problem, Scope};
use crate::schedule::Schedule;
use crate::search::{Algorithm, Stop};

/// Ana welds in two hours and Ben in two and a half, in one bay.
const WELDING: &str = "#equipment: Process|Machines; Weld|Bay #times: Process|Ana|Ben; Weld|120|150
    #routes: Product|Step|Process; P|1|Weld";

#[derive(Clone)]
struct Floor {
    plant: Plant,
    published: Arc<Published>,
}

impl Floor {
    /// Publishes these steps in turn, each on its quickest pair.
    fn new(tables: &str, turns: &[&str]) -> Self {
        let plant = plant(tables);
        let problem = problem(&plant);
        let records = in_turn(&problem, turns).records(&problem);
        Self { published: Arc::new(Published { plant: plant.clone(), records }), plant }
    }

    /// Ana welds A from 08:00 and B from 10:00 on Monday 1 March.
    fn welding() -> Self {
        Self::new(&format!("{DAY_SHIFT} {WELDING} #orders: Order|Product; A|P; B|P"), &["A 1", "B 1"])
    }

    /// "1 10:00" is 10:00 on 1 March 2027.
    fn checklist(&self, time: &str) -> Checklist {
        Checklist::new(&self.plant, &self.published, at(&self.plant.clock(), time)).unwrap()
    }

    fn say(&mut self, time: &str, title: &str, answer: impl Into<Answer>) {
        let list = self.checklist(time);
        let (order, lot, step) = crate::fixtures::step_named(title);
        let entries = list.answer_with_its_load(list.find(order, lot, step).unwrap(), &answer.into()).unwrap();
        self.plant = list.recording(&entries);
    }

    fn ends(&self, time: &str, end: &str) -> Status {
        Status::Ends(at(self.checklist(time).clock(), end))
    }

    fn repair(&self) -> Outcome {
        let repair = Repair::new(&self.plant, self.published.clone(), Scope::Open).unwrap();
        repair.with_slipping(repair.search(None, &quick(Algorithm::IwhoPlus), &Stop::new(), &mut |_| {}).unwrap())
    }

    /// Records the checklist, and publishes the recommended repair.
    fn update(&mut self, time: &str) -> (Arc<Problem>, Schedule) {
        self.plant = self.checklist(time).confirmed();
        let outcome = self.repair();
        let schedule = (*outcome.front[Choices::of(&outcome).recommended]).clone();
        self.published = Arc::new(outcome.publish(&schedule));
        (outcome.problem, schedule)
    }

    fn rows(&self, id: TableId) -> Vec<String> {
        self.plant
            .table(id)
            .rows()
            .map(|row| without_gaps(row.join("|").trim_end_matches('|')).replace("2027-03-0", ""))
            .collect()
    }
}

/// Ten or more blank cells in a row are three dots.
fn without_gaps(row: &str) -> String {
    let parts: Vec<&str> = row.split("||||||||||").map(|part| part.trim_start_matches('|')).collect();
    parts.join("...")
}

fn at(clock: &crate::plant::clock::Clock, time: &str) -> Seconds {
    clock.read(&format!("2027-03-0{time}"), Conventions::CLEAN).unwrap()
}

/// "Ana Mon 1 Mar 10:00 to 12:00".
fn run_of((problem, schedule): &(Arc<Problem>, Schedule), title: &str) -> String {
    let placed = &schedule.placements[op(problem, title)];
    let worker = problem.name_of(placed.pair.worker).unwrap_or("Nobody");
    format!("{worker} {}", problem.clock.show_span(placed.times.start, placed.times.end))
}
