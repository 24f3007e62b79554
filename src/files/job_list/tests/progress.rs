//! What a list says is done or closed, and what becomes of it in a plant without a published schedule.

use super::*;
use crate::files::delimited;
use crate::fixtures::{plant, problem, with};
use crate::plant::clock::{DAY, HOUR};
use crate::plant::history::{self, Departure, Ending};
use crate::plant::schema::Setting;

const HEADINGS: &str = "Job,Op,Process,Qty,Min each,Qty Done,Status";
const MONDAY: &str = "A,10,Saw,20,3,0, A,20,Mill,20,6,0, A,30,Pack,20,1,0, B,10,Saw,5,3,0,";

/// Spaces part the rows.
fn read(headings: &str, rows: &str, answers: &Answers) -> JobList {
    let text = format!("{headings}\n{}", rows.replace(' ', "\n"));
    JobList::read(&delimited::parse("list", "list", &text).unwrap(), answers, jiff::civil::date(2027, 3, 1))
}

fn empty() -> Plant {
    plant("#plan: Setting|Value; Start|2027-03-01 08:00")
}

fn first(headings: &str, rows: &str) -> (JobList, Plant) {
    let list = read(headings, rows, &Answers::default());
    let plant = list.bring_into(&empty(), |_| false).plant;
    (list, plant)
}

/// The next list, an hour after the plant's Now.
fn next(plant: &Plant, rows: &str) -> Update {
    read(HEADINGS, rows, &Answers::of(plant)).bring_in_at(plant, HOUR, &Plainly, |_| false)
}

fn monday() -> Plant {
    first(HEADINGS, MONDAY).1
}

/// The filled cells of each row, with times of 1 March alone.
fn rows(plant: &Plant, id: TableId) -> Vec<String> {
    let filled = |row: &[Text]| row.iter().filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>().join(" ");
    plant.table(id).rows().map(|row| filled(row).replace("2027-03-01 ", "")).collect()
}

fn progress(plant: &Plant) -> Vec<String> {
    // All but those that a test has typed are from a list.
    rows(plant, TableId::Progress).iter().map(|row| row.trim_end_matches(" yes").to_owned()).collect()
}

#[test]
fn a_first_list_plans_only_what_is_left() {
    let (_, plant) = first(HEADINGS, "A,10,Saw,20,3,22, A,20,Mill,20,6,5,Open A,30,Pack,20,1,,Open");
    assert_eq!(progress(&plant), ["A 10 0", "A 20 75"]);
    assert_eq!(problem(&plant).ops.iter().map(|op| op.modes[0].work / 60).collect::<Vec<_>>(), [90, 20]);

    let (_, plant) = first("Job,Process,Minutes,% Complete", "A,Saw,10,100% A,Mill,10,40% A,Pack,10,0%");
    assert_eq!(progress(&plant), ["A 10 0", "A 20 60"]);
}

#[test]
fn a_figure_for_the_whole_job_is_taken_for_no_more_than_it_says() {
    let (list, plant) = first(HEADINGS, "A,10,Saw,20,3,5, A,20,Mill,20,6,5,");
    assert_eq!(progress(&plant), ["A 10 75", "A 20 75"]);
    assert!(list.notes[0].contains("one figure for each job"));

    let (list, plant) = first("Job,Qty,Qty Done,Saw (h),Mill (h)", "A,4,1,1,2");
    assert!(progress(&plant) == ["A 10 75", "A 20 75"] && list.notes.len() == 1);

    let (list, plant) = first("Job,Process,Minutes,% Complete", "A,Saw,10,50 A,Mill,10,50 B,Saw,10,25");
    assert!(progress(&plant) == ["B 10 75"] && list.notes[0].contains("only 100% counts"));

    let (list, plant) = first(HEADINGS, "A,10,Saw,20,3,5, ,20,Mill,,6,,");
    assert!(progress(&plant) == ["A 10 75"] && list.notes[0].contains("for that step alone"));

    // A column that has once differed within a job is known to be each step's.
    let (_, plant) = first(HEADINGS, "A,10,Saw,20,3,5, A,20,Mill,20,6,0,");
    assert_eq!(read(HEADINGS, "A,10,Saw,20,3,5, A,20,Mill,20,6,5,", &Answers::of(&plant)).notes, [""; 0]);
}

#[test]
fn pieces_done_are_not_used_where_they_would_mislead() {
    let (list, plant) = first("Job,Process,Open Qty,Min each,Qty Done", "A,Saw,15,3,5");
    assert!(progress(&plant).is_empty() && list.notes[0].contains("\"Open Qty\" already leaves out"));
    let (list, plant) = first("Job,Process,Minutes,Qty Done", "A,Saw,30,5");
    assert!(progress(&plant).is_empty() && list.errors[0].contains("no quantity"));
    let (list, _) = first("Job,Process,Minutes,% Complete", "A,Saw,30,0.5");
    assert_eq!(asked(&list), ["percent"]);
    let (list, _) = first("Job,Process,Qty,Min each,Finished goods qty", "A,Saw,15,3,5");
    assert_eq!(list.columns.position(Role::PiecesDone), None);
}

#[test]
fn a_bad_figure_is_an_error_that_names_its_cell() {
    let (list, _) = first(HEADINGS, "A,10,Saw,20,3,some, B,10,Saw,5,3,-1, C,10,Saw,5,3,1, D,10,Saw,5,3,2,");
    let places: Vec<&str> = list.errors.iter().map(|error| error.split(':').next().unwrap()).collect();
    assert_eq!(places, ["list, row 2, column Qty Done", "list, row 3, column Qty Done"]);
    assert_eq!(list.jobs.len(), 2);
}

#[test]
fn a_completed_step_is_recorded_and_its_wait_still_binds() {
    let mut plant = monday();
    plant.table_mut(TableId::Routes).set(0, col::routes::WAIT, "120");
    let update = next(&plant, "A,10,Saw,20,3,20,Complete A,20,Mill,20,6,0,Open A,30,Pack,20,1,0, B,10,Saw,5,3,2,");
    assert_eq!(progress(&update.plant), ["A 10 0 09:00 09:00", "B 10 60 09:00"]);
    assert_eq!(update.plant.setting(Setting::Now), "2027-03-01 09:00");
    assert_eq!(problem(&update.plant).labels[0].ready, 2 * HOUR);
    let details: Vec<&str> = update.changes.iter().map(|change| change.details.as_str()).collect();
    assert_eq!(details, ["step 10 is finished", "step 10: 2 of 5 done"]);
    assert_eq!(update.summary(), "0 new jobs, 0 changed, 2 with progress, 0 no longer listed, 0 unchanged");
}

#[test]
fn a_step_that_goes_is_finished_only_where_that_is_sound() {
    let after = |rows: &str| {
        let plant = next(&monday(), &format!("{rows} B,10,Saw,5,3,0,")).plant;
        (plant.table(TableId::Routes).len() - 1, progress(&plant).len())
    };
    assert_eq!(after("A,20,Mill,20,6,0, A,30,Pack,20,1,0,"), (3, 1), "from the front");
    assert_eq!(after("A,10,Saw,20,3,0, A,30,Pack,20,1,0,"), (2, 0), "struck from the middle");
    assert_eq!(after("A,15,Laser,20,3,0, A,20,Mill,20,6,0, A,30,Pack,20,1,0,"), (3, 0), "replaced");
    assert_eq!(after("A,10,Saw,20,3,0,Cancelled A,20,Mill,20,6,0, A,30,Pack,20,1,0,"), (2, 0), "cancelled");
    assert_eq!(after("A,10,Saw,20,3,0, A,20,Mill,20,6,0,Done A,30,Pack,20,1,0,"), (3, 1), "done out of order");
}

#[test]
fn a_list_that_numbers_its_open_steps_anew_each_day_keeps_the_record() {
    let tuesday = next(&monday(), "A,10,Mill,20,6,0, A,20,Pack,20,1,0,").plant;
    let wednesday = next(&tuesday, "A,10,Pack,20,1,0,").plant;
    assert_eq!(rows(&wednesday, TableId::Routes), ["A 1 Saw 3", "A 2 Mill 6", "A 10 Pack 1"]);
    assert_eq!(progress(&wednesday), ["A 1 0 09:00 09:00", "A 2 0 10:00 10:00"]);
}

#[test]
fn other_work_under_a_finished_steps_number_is_still_to_do() {
    let plant = with(&monday(), "#progress: Order|Step|Left; A|10|0");
    let plant = next(&plant, &MONDAY.replacen("Saw", "Laser", 1)).plant;
    assert_eq!(progress(&plant), ["A 1 0"]);
    assert_eq!(problem(&plant).ops.len(), 4);
}

#[test]
fn a_list_takes_the_record_back_only_if_the_planner_says_so() {
    let plant = with(&monday(), "#progress: Order|Step|Left; A|10|0; A|20|50");
    let lagging = "A,10,Saw,20,3,15, A,20,Mill,20,6,0, A,30,Pack,20,1,0, B,10,Saw,5,3,4,";
    let mut update = next(&plant, lagging);
    assert_eq!(progress(&update.plant), ["A 10 0", "A 20 50 08:00", "B 10 20 09:00"]);
    assert!(update.remarks[0].contains("less done than is recorded here for A step 10 (15 of 20 listed, finished here) and A step 20 (0 of 20 listed, 50% here)"));
    let list = JobList {
        choices: crate::plant::jobs::Choices { overrules: true, ..Default::default() },
        ..read(HEADINGS, lagging, &Answers::of(&plant))
    };
    let overruled = list.bring_in_at(&plant, HOUR, &Plainly, |_| false).plant;
    assert_eq!(progress(&overruled), ["A 10 25 09:00", "A 20 100 09:00", "B 10 20 09:00"]);

    // Two of B's pieces were scrap, which the list does not learn.
    update.plant.correct_progress(2, col::progress::LEFT, "60");
    let again = next(&update.plant, lagging);
    assert!(again.plant == update.plant && again.remarks[1].contains("more done than is recorded here for B step 10"));
}

#[test]
fn a_raised_quantity_leaves_the_extra_pieces_to_do_on_the_steps_that_are_open() {
    let plant = with(&monday(), "#progress: Order|Step|Left; A|10|0; A|20|0; A|30|50");
    let raised = "A,10,Saw,40,3,40,Complete A,20,Mill,40,6,20, A,30,Pack,40,1,10, B,10,Saw,5,3,0,";
    assert_eq!(progress(&next(&plant, raised).plant), ["A 10 0", "A 20 50", "A 30 75"]);
}

#[test]
fn a_job_that_leaves_the_list_goes_into_the_history_and_can_be_reopened() {
    let (_, plant) = first(HEADINGS, &format!("{MONDAY} C,10,Saw,1,3,0, D,10,Saw,1,3,0, E,10,Saw,1,3,0,"));
    let plant = with(&plant, "#progress: Order|Step|Left|End; A|10|0|; C|10|50|; D|10|0|2027-03-01 08:00");
    let mut plant =
        next(&plant, "A,10,Saw,20,3,20,Complete A,20,Mill,20,6,0,Cancelled B,10,Saw,5,3,5,Closed E,10,Saw,1,3,0,")
            .plant;
    assert_eq!(
        rows(&plant, TableId::OrderHistory),
        ["D D 1 08:00 finished", "A A 20 09:00 cancelled", "B B 5 09:00 finished", "C C 1 09:00 finished"]
    );
    assert!(progress(&plant).is_empty() && rows(&plant, TableId::Routes) == ["E 10 Saw 3"]);
    history::reopen(&mut plant, 1).unwrap();
    assert!(progress(&plant) == ["A 10 0"] && problem(&plant).ops.len() == 3);
}

#[test]
fn a_job_that_was_ended_here_does_not_come_back_while_it_is_listed() {
    let mut plant = monday();
    history::take_out(&mut plant, &[Departure { order: "B".into(), at: 0, ending: Ending::Finished }]);
    // The planner's own route of the same name is not the job's.
    let plant = with(&plant, "#routes: Product|Step|Process|Minutes; B|1|Saw|2");
    let update = next(&next(&plant, MONDAY).plant, MONDAY);
    assert!(update.plant == plant && update.remarks[0].contains("left out: B (finished)"));

    let without = next(&plant, MONDAY.rsplit_once(' ').unwrap().0).plant;
    assert_eq!(next(&without, MONDAY).summary(), "1 new job, 0 changed, 0 no longer listed, 1 unchanged");
}

#[test]
fn a_job_that_was_off_the_list_for_a_while_comes_back_with_its_progress() {
    let plant = with(&monday(), "#progress: Order|Step|Left; A|10|50");
    let mut plant = next(&plant, "B,10,Saw,5,3,0,").plant;
    let back = next(&plant, MONDAY).plant;
    let left: Vec<f64> = problem(&back).labels.iter().map(|label| label.left).collect();
    assert_eq!((left, back.table(TableId::OrderHistory).len()), (vec![1.0, 0.5, 1.0, 1.0], 0));
    plant.move_now(60 * DAY);
    let namesake = next(&plant, MONDAY).plant;
    assert!(progress(&namesake).is_empty() && namesake.table(TableId::OrderHistory).len() == 1);
}

#[test]
fn an_unreadable_job_number_makes_nothing_vanish() {
    let plant = monday();
    let update = next(&plant, "#REF!,10,Saw,20,3,0, A,20,Mill,20,6,0, A,30,Pack,20,1,0, #REF!,10,Saw,5,3,0,");
    assert!(update.plant == plant && update.remarks[0].ends_with("open: B."));
}

const WITH_HOURS: &str = "Job,Op,Process,Qty,Setup min,Min each,Qty Done,Scrap,Op status,Actual hours";

#[test]
fn each_running_step_goes_on_first_on_a_machine_of_its_own_and_is_not_set_up_again() {
    let rows = "A,10,Mill,10,60,6,4,1,Running,1.5 B,10,Mill,10,60,6,0,0,Running,0.5 C,10,Mill,10,60,6,0,0,Open,0";
    let (_, mut plant) = first(WITH_HOURS, rows);
    let mill = crate::plant::jobs::memory::Memory::of(&plant).centres[0].clone();
    crate::plant::jobs::set_up::set_machine_count(&mut plant, &mill, 2).unwrap();
    let problem = problem(&plant);
    let going: Vec<_> =
        problem.settled.iter().map(|(_, placed)| (placed.times.start, placed.times.load / 60)).collect();
    // Five pieces of A are left. B has had half of its setup.
    assert_eq!(going, [(0, 30), (0, 90)]);
    assert_ne!(problem.settled[0].1.pair, problem.settled[1].1.pair);
    assert_eq!(plant.table(TableId::Progress).cell(0, col::progress::BOOKED), "90");
}

#[test]
fn a_status_of_the_whole_job_sets_no_step_running() {
    let (_, plant) = first(HEADINGS, "A,10,Saw,20,3,0,Started A,20,Mill,20,6,0,Started B,10,Saw,5,3,0,Open");
    assert!(problem(&plant).settled.is_empty());
}

#[test]
fn scrap_that_only_the_planner_knows_of_completes_the_lists_count() {
    let plant = with(&monday(), "#progress: Order|Step|Left|Scrap; A|10|50|2");
    let plant = next(&plant, "A,10,Saw,20,3,18, A,20,Mill,20,6,9, A,30,Pack,20,1,0, B,10,Saw,5,3,0,").plant;
    assert_eq!(problem(&plant).ops.iter().map(|op| op.modes[0].work / 60).collect::<Vec<_>>(), [54, 18, 15]);
}

#[test]
fn a_repeat_order_has_the_steps_that_were_finished_when_the_part_was_first_listed() {
    use crate::plant::jobs::typed::TypedJob;
    let (_, plant) = first(HEADINGS, "A,10,Saw,20,3,20,Complete A,20,Mill,20,6,0,Open B,30,Pack,5,1,0,Open");
    let [whole, partial] = ["A", "B"].map(|part| TypedJob::for_part(&plant, part).unwrap());
    assert_eq!((whole.steps.len(), whole.doubt(&plant)), (2, None));
    assert!(partial.doubt(&plant).unwrap().contains("only from step 30 on"));
}
