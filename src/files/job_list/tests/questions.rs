//! What a list leaves open is asked, and each answer gives its own plan.

use super::*;

#[test]
fn two_columns_for_one_role_are_a_question_only_where_they_differ() {
    let text = "Job,Work centre,Run hours,Machine hours\nA,Saw,2,3.5\nB,Saw,1,4\n";
    assert_eq!(asked(&read(text)), ["column for Run time"]);
    assert_eq!(minutes(&settled(text, &["Machine hours"])), 450.0);
    assert_eq!(minutes(&settled("Job,Work centre,Run hours,Run minutes\nA,Saw,2,120\nB,Saw,1,60\n", &[])), 180.0);

    let text = "Job,Work centre,Minutes,Promised date,Due date\nA,Saw,5,2027-03-04,2027-03-09\n";
    assert_eq!(settled(text, &["Promised date"]).jobs[0].due, "2027-03-04");
}

#[test]
fn an_unread_column_that_looks_as_if_it_mattered_is_a_question() {
    let with = |heading: &str, [a, b, c]: [&str; 3]| {
        format!("Job,Work centre,Minutes,{heading}\nA,Mill,20,{a}\nA,Saw,10,{b}\nB,Saw,45,{c}\n")
    };
    let list = settled(&with("Folge", ["20", "10", "10"]), &["Step"]);
    assert_eq!(steps(&list), ["A Saw +10", "A Mill +20", "B Saw +45"]);
    assert_eq!(names(&settled(&with("Where", ["Open", "Open", "Cancelled"]), &["Status"])), ["A"]);
    assert_eq!(settled(&with("Credit hold", ["N", "N", "Y"]), &["Hold"]).jobs[1].hold, "On hold");
    assert_eq!(settled(&with("Class", ["Normal", "Normal", "Hot"]), &["Priority"]).jobs[1].weight, "10");
    assert_eq!(minutes(&settled(&with("Cleaning minutes", ["5", "5", "7"]), &["Fixed time"])), 92.0);
    assert_eq!(minutes(&settled(&with("Cleaning minutes", ["5", "5", "7"]), &["Leave out"])), 75.0);
    for (heading, cells) in
        [("Colour", ["Red", "Red", "Blue"]), ("Price", ["12.5", "9", "30"]), ("Actual minutes", ["4", "0", "0"])]
    {
        assert_eq!(minutes(&settled(&with(heading, cells), &[])), 75.0, "{heading}");
    }
}

#[test]
fn figures_alone_make_no_work_centre() {
    let text = "Job,Alpha,Beta\nA,20,7\nB,5,12\n";
    assert!(read(text).jobs.is_empty());
    assert_eq!(minutes(&settled(text, &["Time at centre", "minutes"])), 44.0);
}

#[test]
fn an_answer_beats_a_heading() {
    let mut answers = Answers::default();
    answers.give_role("Actual hours", Role::RunTime);
    let list = read_with("Job,Work centre,Run hours,Actual hours\nA,Saw,2,3\n", &answers);
    assert!(list.is_ready() && minutes(&list) == 180.0);
}

#[test]
fn statuses_are_planned_held_or_closed_and_an_unknown_one_is_asked_about() {
    let text = "Job,Work centre,Minutes,Status\nA,Saw,1,Released\nB,Saw,2,QA hold\nC,Saw,4,Quote\nD,Saw,8,Z3\nE,Saw,16,Z3\nF,Saw,32,#N/A\n";
    let list = read(text);
    assert_eq!(asked(&list), ["status Z3", "status #N/A"]);
    assert_eq!(list.questions().next().unwrap().rows_in_words(), "Rows 5 and 6");
    assert_eq!(
        settled(text, &["held", "planned"]).account.in_words(),
        "6 rows: 2 planned (33 min), 3 held (26 min), 1 closed (4 min)"
    );
}

#[test]
fn waiting_for_material_is_a_hold_unless_there_is_a_date() {
    let text = "Job,Work centre,Minutes,Status,Material date\nA,Saw,5,Waiting material,\nB,Saw,5,Waiting material,2027-03-04\n";
    let list = settled(text, &[]);
    assert_eq!(list.jobs[0].hold, "Waiting material");
    assert_eq!([&list.jobs[1].hold, &list.jobs[1].release], ["", "2027-03-04"]);
}

#[test]
fn a_note_holds_a_job_only_if_the_planner_says_so() {
    let text = "Job,Work centre,Minutes,Notes\nA,Saw,5,ON HOLD per customer\nB,Saw,5,Hold the bore to H7\n";
    assert_eq!(minutes(&settled(text, &["held"])), 5.0);
}

#[test]
fn priority_numbers_count_once_the_urgent_end_is_known() {
    let text = "Job,Work centre,Minutes,Priority\nA,Saw,5,1\nB,Saw,5,9\n";
    let weights = |end| settled(text, &[end]).jobs.iter().map(|job| job.weight.to_string()).collect::<Vec<_>>();
    assert_eq!([weights("lowest"), weights("highest")], [["10", ""], ["", "10"]]);
    assert_eq!(settled("Job,Work centre,Minutes,Priority\nA,Saw,5,AOG\n", &["Rush"]).jobs[0].weight, "10");
}

#[test]
fn a_vendor_step_gets_its_days_from_the_planner() {
    let list = settled("Job,Process,Hours,Vendor,Lead days\nA,Plating,,Acme,\nA,Pack,1,,\n", &["4"]);
    assert_eq!(steps(&list), ["A Plating 4 days", "A Pack +60"]);
}

#[test]
fn a_step_without_a_time_and_a_name_with_a_slip_are_questions() {
    let list = settled("Job,W/C,Run (min)\n1,Lathe,\n2,Lathe.,9\n3,Lathe,4\n", &["same", "15"]);
    assert_eq!(steps(&list), ["1 Lathe +15", "2 Lathe +9", "3 Lathe +4"]);
}

#[test]
fn a_date_without_a_year_that_would_lie_far_ahead_is_a_question() {
    let text = "Job,Process,Minutes,Due\nA,Saw,5,12 Nov\nB,Saw,5,12 Apr\n";
    let dues = |year| settled(text, &[year]).jobs.iter().map(|job| job.due.to_string()).collect::<Vec<_>>();
    assert_eq!([dues("past"), dues("coming")], [["2026-11-12", "2027-04-12"], ["2027-11-12", "2027-04-12"]]);
}

#[test]
fn hidden_rows_are_planned_or_left_out_as_the_planner_says() {
    let mut sheet = delimited::parse("list", "list", "Job,Process,Minutes\nA,Saw,5\nB,Saw,7\n").unwrap();
    sheet.rows[2].is_hidden = true;
    let read = |answers: &Answers| JobList::read(&sheet, answers, jiff::civil::date(2027, 3, 1));
    assert_eq!(["planned", "left out"].map(|answer| minutes(&answering(read, &[answer]))), [12.0, 5.0]);
}

#[test]
fn a_count_with_three_decimals_is_a_question() {
    let text = "Job,Process,Qty,Min each\nA,Saw,1.200,2\n";
    assert_eq!(["comma", "point"].map(|mark| minutes(&settled(text, &[mark]))), [2_400.0, 2.4]);
}

#[test]
fn a_comma_parts_two_people_only_where_the_list_or_the_planner_says_so() {
    let workers = |list: JobList| list.jobs[0].steps[0].workers.clone();
    let text = "Job,Process,Minutes,Operator\nA,Saw,5,\"Smith, Jo\"\n";
    assert_eq!(workers(settled(text, &["one person"])), ["Smith, Jo"]);
    assert_eq!(workers(settled(&format!("{text}B,Saw,5,Jo\n"), &[])), ["Smith", "Jo"]);
}

#[test]
fn the_account_gives_each_work_centre_its_hours_and_its_extremes() {
    let list = settled("Job,Process,Hours,Status\nA,Saw,1,Open\nB,Saw,60,Open\nC,Mill,2,Hold\nD,Saw,3,Done\n", &[]);
    let table: Vec<String> = list.account.table().iter().map(|row| row.join("|")).collect();
    assert_eq!(
        table,
        [
            "Work centre|Planned|Held|Finished|Shortest step|Longest step",
            "Saw|2 steps, 61 h||1 step, 3 h|1 h (A)|60 h (B)",
            "Mill||1 step, 2 h|||"
        ]
    );
}

#[test]
fn a_row_without_a_work_centre_is_a_question() {
    let text = "Job,Work centre,Minutes\nA,Saw,5\nB,,7\n";
    assert_eq!(steps(&settled(text, &["planned"])), ["A Saw +5", "B Unassigned +7"]);
    assert_eq!(settled(text, &["left out"]).account.reasons(), ["1 row left out, without a work centre: 3."]);
}

#[test]
fn a_list_that_is_sorted_by_work_centre_does_not_show_the_order_of_its_steps() {
    assert_eq!(asked(&read("Job,Work centre,Minutes\nA,Mill,5\nB,Mill,7\nA,Saw,2\n")), ["row order"]);
    assert!(read("Job,Work centre,Minutes\nA,Saw,2\nA,Mill,5\nB,Mill,7\n").is_ready());
}

#[test]
fn cells_alone_can_make_a_column_look_like_a_status() {
    let with = |[a, b]: [&str; 2]| format!("Job,Work centre,Minutes,Stage\nA,Saw,5,{a}\nB,Saw,7,{b}\n");
    for cells in [["Open", "Parked"], ["R", "H"], ["Go", "Cancelled"]] {
        assert_eq!(asked(&read(&with(cells))), ["role Stage"], "{cells:?}");
    }
    assert!(read(&with(["A", "C"])).is_ready());
}

#[test]
fn words_may_say_which_run_times_are_for_the_whole_step() {
    let text = "Job,Qty,Work centre,Minutes,Kind\nA,10,Saw,2,per piece\nA,10,Oven,45,per batch\n";
    assert_eq!(minutes(&answering(|answers| read_with(text, answers), &["Not per piece"])), 65.0);
}

#[test]
fn a_step_of_no_hours_is_outside_if_its_row_says_so_and_else_if_the_planner_does() {
    let with = |name: &str, kind: &str| format!("Job,Work centre,Hours,Type\nA,Saw,1,\nA,Pack,1,\nA,{name},0,{kind}\n");
    assert_eq!(asked(&read(&with("Dye", "External"))), ["vendor days Dye"]);
    assert_eq!(asked(&read(&with("Anodize", "")))[0], "outside Anodize");
    assert!(read(&with("Ship", "")).is_ready());
}

#[test]
fn what_is_left_or_shipped_shows_what_is_done() {
    let with = |heading: &str, cell: &str| format!("Job,Qty,Work centre,Min each,{heading}\nA,10,Saw,2,{cell}\n");
    assert_eq!(minutes(&settled(&with("Qty remaining", "4"), &[])), 8.0);
    assert_eq!(minutes(&settled(&with("Good", "6"), &[])), 8.0);
    assert_eq!(minutes(&settled(&with("Qty shipped", "6"), &["Pieces done"])), 8.0);
    let text = "Job,Work centre,Est hours,Hours remaining\nA,Saw,2,0.5\nA,Mill,1,1\n";
    assert_eq!(minutes(&settled(text, &["Hours remaining"])), 90.0);
}

#[test]
fn a_tick_on_a_jobs_first_row_finishes_that_step_alone() {
    for text in [
        "Job,Work centre,Minutes,Done\nA,Saw,5,x\nA,Mill,7,\n",
        "Done,Job,Work centre,Minutes\nx,A,Saw,5\n,A,Mill,7\n",
        "Job,Work centre,Minutes,Completed on\nA,Saw,5,2027-02-25\nA,Mill,7,\n",
    ] {
        assert_eq!(steps(&settled(text, &[])), ["A Mill +7"], "{text}");
    }
}

#[test]
fn a_column_that_is_not_read_can_show_the_order_of_day_and_month() {
    let list = settled("Job,Process,Minutes,Due,Entered\nA,Saw,5,3/4/2027,2/25/2027\n", &[]);
    assert_eq!(list.jobs[0].due, "2027-03-04");
}

#[test]
fn a_slip_in_a_parts_name_does_not_split_its_job() {
    let text = "Job,Part,Op,Process,Minutes\nA,Shaft,10,Saw,5\nA,Shaft.,20,Mill,7\n";
    assert_eq!(steps(&settled(text, &["same"])), ["A Saw +5", "A Mill +7"]);
}

#[test]
fn a_note_makes_a_rush_job_only_if_the_planner_says_so() {
    let list = settled("Job,Process,Minutes,Notes\nA,Saw,5,RUSH - line down\nB,Saw,5,Hot rolled\n", &["Rush"]);
    assert_eq!([&list.jobs[0].weight, &list.jobs[1].weight], ["10", ""]);
}
