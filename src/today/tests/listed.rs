//! A job list's progress, recorded by the published schedule.

use super::*;
use crate::files::delimited;
use crate::files::job_list::JobList;
use crate::files::job_list::answers::Answers;
use crate::files::job_list::question::Topic;
use crate::today::listed::{ByTheSchedule, follow_renumbering};
use crate::today::published::as_handed_out;

/// Spaces part the rows.
fn list(plant: &Plant, rows: &str) -> JobList {
    let text = format!("Job,Part,Op,Process,Qty,Min each,Qty Done,Status\n{}", rows.replace(' ', "\n"));
    JobList::read(&delimited::parse("list", "list", &text).unwrap(), &Answers::of(plant), jiff::civil::date(2027, 3, 1))
}

impl Floor {
    /// Ana cuts A from 08:00 and B from 10:00, and Ben welds A from 10:00 and B from 14:30.
    fn listed() -> Self {
        let shop = "#equipment: Process|Machines; Cut|Saw; Weld|Bay #times: Process|Ana|Ben; Cut|x|; Weld||x";
        let shop = plant(&format!("{DAY_SHIFT} {shop}"));
        let rows = "A,Gate,10,Cut,4,30,0, A,Gate,20,Weld,4,60,0, B,Post,10,Cut,4,30,0, B,Post,20,Weld,4,15,0,";
        let plant = list(&shop, rows).bring_into(&shop, |_| false).plant;
        let problem = problem(&plant);
        let records = in_turn(&problem, &["A 10", "A 20", "B 10", "B 20"]).records(&problem);
        Self { published: Arc::new(Published { plant: plant.clone(), records }), plant }
    }

    fn take_list(&mut self, time: &str, rows: &str) {
        let now = at(&self.plant.clock(), time);
        let update = list(&self.plant, rows).bring_in_at(&self.plant, now, &ByTheSchedule(&self.published), |_| false);
        follow_renumbering(Arc::make_mut(&mut self.published), &update.renumbered);
        self.plant = update.plant;
    }

    /// Up to each row's Start.
    fn progress(&self) -> Vec<String> {
        self.plant.table(TableId::Progress).rows().map(|row| row[..7].join("|").replace("2027-03-0", "")).collect()
    }
}

#[test]
fn a_lists_progress_gets_its_planned_pair_and_times() {
    let mut floor = Floor::listed();
    floor.take_list(
        "1 11:30",
        "A,Gate,10,Cut,4,30,4,Done A,Gate,20,Weld,4,60,1,Running B,Post,10,Cut,4,30,0,Running B,Post,20,Weld,4,15,0,",
    );
    assert_eq!(
        floor.progress(),
        ["A|10|0|Saw|1 10:00|Ana|1 08:00", "A|20|75|Bay|1 15:00|Ben|1 10:00", "B|10|100|Saw|1 14:00|Ana|1 10:00"]
    );
    assert_eq!(floor.checklist("1 11:30").unrecorded(), 0);
    assert_eq!(run_of(&floor.update("1 11:30"), "A 20"), "Ben Mon 1 Mar 11:30 to 15:00");
}

#[test]
fn a_step_that_the_list_shows_unfinished_is_not_filled_in_as_done() {
    let mut floor = Floor::listed();
    let rows =
        "A,Gate,10,Cut,4,30,4,Done A,Gate,20,Weld,4,60,1,Open B,Post,10,Cut,4,30,0,Open B,Post,20,Weld,4,15,0,Open";
    for time in ["2 07:00", "3 07:00"] {
        floor.take_list(time, rows);
        let (problem, schedule) = floor.update(time);
        // Three gates to weld, and four posts to cut and weld.
        assert_eq!((problem.ops.len(), schedule.score[crate::Objective::TotalWorkload] / 60), (3, 180 + 120 + 60));
    }
}

#[test]
fn a_closed_job_ends_when_it_was_expected_to() {
    let mut floor = Floor::listed();
    floor.take_list("2 07:00", "A,Gate,10,Cut,4,30,4,Closed A,Gate,20,Weld,4,60,4,Closed B,Post,20,Weld,4,15,2,");
    assert!(floor.rows(TableId::OrderHistory)[0].ends_with("|1 14:30|finished"));
    assert!(floor.rows(TableId::StepHistory)[1].starts_with("A|20|0|Bay|1 14:30|Ben|1 10:00"));
    assert_eq!(floor.progress()[0], "B|10|0|Saw|1 12:00|Ana|1 10:00");
    assert_eq!(floor.plant.clock().spell(0), "2027-03-02 07:00");
}

#[test]
fn a_whole_jobs_count_does_not_hold_back_a_step_that_should_be_further() {
    let mut floor = Floor::listed();
    floor.take_list(
        "1 11:00",
        "A,Gate,10,Cut,4,30,2, A,Gate,20,Weld,4,60,2, B,Post,10,Cut,4,30,0, B,Post,20,Weld,4,15,0,",
    );
    assert_eq!(floor.progress(), ["B|10|100||||", "A|20|50|Bay|1 13:30|Ben|1 10:00"]);
}

#[test]
fn the_published_schedule_follows_one_jobs_new_numbers_on_a_route_that_was_shared() {
    let tables = "#equipment: Process|Machines; Cut|Saw; Weld|Bay #times: Process|Ana; Cut|30; Weld|60
        #routes: Product|Step|Process; Gate|10|Cut; Gate|20|Weld #orders: Order|Product; A|Gate; B|Gate";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {tables}"), &["A 10", "A 20", "B 10", "B 20"]);
    floor.take_list("1 08:00", "A,Gate,10,Cut,1,30,0, A,Gate,20,Cut,1,5,0, A,Gate,30,Weld,1,60,0, B,Gate,10,Cut,1,30,0, B,Gate,20,Weld,1,60,0,");
    let handed_out = as_handed_out(&floor.published).unwrap();
    assert_eq!(run_of(&handed_out, "A 30"), "Ana Mon 1 Mar 08:30 to 09:30");
    assert_eq!(run_of(&handed_out, "B 20"), "Ana Mon 1 Mar 10:00 to 11:00");
}

#[test]
fn a_list_takes_back_what_an_update_has_assumed_but_not_what_the_planner_has_reported() {
    let mut floor = Floor::listed();
    floor.say("1 09:00", "A 10", Status::PiecesDone(1.into()));
    floor.plant = floor.checklist("2 07:00").confirmed();
    assert_eq!(floor.plant.table(TableId::OrderHistory).len(), 2);
    floor.take_list(
        "2 07:00",
        "A,Gate,10,Cut,4,30,0,Open A,Gate,20,Weld,4,60,0,Open B,Post,10,Cut,4,30,0,Open B,Post,20,Weld,4,15,0,Open",
    );
    let (_, schedule) = floor.update("2 07:00");
    assert_eq!(
        (schedule.score[crate::Objective::TotalWorkload] / 60, floor.plant.table(TableId::OrderHistory).len()),
        (90 + 240 + 120 + 60, 0)
    );
}

#[test]
fn a_job_that_leaves_the_list_is_delivered_only_if_it_was_begun_or_was_to_be() {
    let ending = |time| {
        let mut floor = Floor::listed();
        floor.take_list(time, "A,Gate,10,Cut,4,30,0, A,Gate,20,Weld,4,60,0,");
        floor.rows(TableId::OrderHistory).remove(0)
    };
    assert!(
        ending("1 09:00").ends_with("|1 09:00|no longer listed") && ending("2 07:00").ends_with("|1 16:30|finished")
    );
}

#[test]
fn a_job_for_later_is_delivered_if_the_list_shows_that_its_machine_passed_over_other_work() {
    let ending = |welded: u32| {
        let mut floor = Floor::listed();
        let mut records = floor.published.records.clone();
        for record in records.iter_mut().filter(|record| record.order == "B") {
            record.times.start += 2 * crate::plant::clock::DAY;
        }
        floor.published = Arc::new(Published { plant: floor.plant.clone(), records });
        floor.take_list("2 07:00", &format!("A,Gate,10,Cut,4,30,4,Done A,Gate,20,Weld,4,60,{welded},Open"));
        floor.rows(TableId::OrderHistory).remove(0)
    };
    assert!(ending(0).ends_with("|finished") && ending(3).ends_with("|no longer listed"));
}

#[test]
fn of_two_running_steps_the_one_with_pieces_keeps_the_machine_that_both_were_planned_on() {
    let mut floor = Floor::listed();
    floor.take_list(
        "1 11:00",
        "A,Gate,10,Cut,4,30,2,Running A,Gate,20,Weld,4,60,0,Open B,Post,10,Cut,4,30,0,Running B,Post,20,Weld,4,15,0,Open",
    );
    assert_eq!(run_of(&floor.update("1 11:00"), "A 10"), "Ana Mon 1 Mar 11:00 to 12:00");
}

#[test]
fn the_preview_tells_of_a_step_that_was_passed_over_and_not_again_of_one_that_has_all_its_pieces() {
    let mut floor = Floor::listed();
    let rows =
        "A,Gate,10,Cut,4,30,0,Open A,Gate,20,Weld,4,60,4,Done B,Post,10,Cut,4,30,4,Running B,Post,20,Weld,4,15,0,Open";
    floor.take_list("1 13:00", rows);
    let now = at(&floor.plant.clock(), "2 07:00");
    let update = list(&floor.plant, rows).bring_in_at(&floor.plant, now, &ByTheSchedule(&floor.published), |_| false);
    let details: Vec<&str> = update.changes.iter().map(|change| change.details.as_str()).collect();
    assert_eq!(details, ["step 10 is not begun", "step 20 is not begun"]);
    assert!(update.remarks[0].starts_with("Still open though the next step is finished, and so planned: A step 10."));
}

#[test]
fn a_list_of_whole_jobs_takes_no_finished_step_back() {
    let is_kept_after = |answer: &str| {
        let mut floor = Floor::listed();
        floor.plant = floor.checklist("1 11:00").confirmed();
        let text = "Job,Part,Op,Process,Qty,Min each\nA,Gate,10,Cut,4,30\nA,Gate,20,Weld,4,60\nB,Post,10,Cut,4,30\nB,Post,20,Weld,4,15";
        let mut answers = Answers::of(&floor.plant);
        answers.state(Topic::DropsSteps, "", answer);
        let list =
            JobList::read(&delimited::parse("list", "list", text).unwrap(), &answers, jiff::civil::date(2027, 3, 1));
        floor.plant = list.bring_in_at(&floor.plant, 0, &ByTheSchedule(&floor.published), |_| false).plant;
        assert_eq!(Answers::of(&floor.plant).get(Topic::DropsSteps, ""), Some(answer));
        ["A|10|0|", "A|20|75|"].map(|start| floor.progress().iter().any(|row| row.starts_with(start)))
    };
    assert_eq!(["yes", "no"].map(is_kept_after), [[false; 2], [true; 2]]);
}

#[test]
fn a_list_at_no_pieces_leaves_a_reported_setup() {
    let mut floor = Floor::listed();
    floor.plant.table_mut(TableId::Routes).set(0, crate::plant::schema::col::routes::SETUP, "30");
    floor.say("1 09:00", "A 10", Status::SetUp);
    floor.take_list(
        "1 10:00",
        "A,Gate,10,Cut,4,30,0, A,Gate,20,Weld,4,60,0, B,Post,10,Cut,4,30,0, B,Post,20,Weld,4,15,0,",
    );
    let problem = problem(&floor.plant);
    assert_eq!(problem.ops[op(&problem, "A 10")].least_length(), 120 * 60);
}
