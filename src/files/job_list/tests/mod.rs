mod damaged;
mod days;
mod joins;
mod progress;
mod questions;
mod shop_rules;
mod structure;

use super::*;
use crate::files::vocabulary::{Basis, Meaning, Unit};
use crate::files::{self, Hints, delimited};

fn read_with(text: &str, answers: &Answers) -> JobList {
    JobList::read(&delimited::parse("list", "list", text).unwrap(), answers, jiff::civil::date(2027, 3, 1))
}

fn read(text: &str) -> JobList {
    read_with(text, &Answers::default())
}

/// Each open question as its topic and its subject.
fn asked(list: &JobList) -> Vec<String> {
    let name = |question: &Question| format!("{} {}", question.topic.key(), question.subject).trim_end().to_owned();
    list.open_questions().map(name).collect()
}

/// Gives one of `values` to each question as it comes up, and checks that there are just so many.
#[track_caller]
fn answering(mut read: impl FnMut(&Answers) -> JobList, values: &[&str]) -> JobList {
    let mut answers = Answers::default();
    for value in values {
        let list = read(&answers);
        let question = list.open_questions().next().unwrap_or_else(|| panic!("nothing is asked for {value}"));
        let is_a_choice = question.choices.iter().any(|choice| choice.value == *value);
        assert!(is_a_choice || question.topic.figure().is_some(), "{value} is no answer to {question:?}");
        answers.answer(question, value);
    }
    let list = read(&answers);
    assert_eq!((asked(&list), &list.errors), (Vec::new(), &Vec::new()));
    list
}

#[track_caller]
fn settled(text: &str, values: &[&str]) -> JobList {
    let list = answering(|answers| read_with(text, answers), values);
    assert_eq!(list.account.rows(), text.lines().count() - list.columns.data_from, "each row is accounted for");
    list
}

/// The minutes of work that are planned.
fn minutes(list: &JobList) -> f64 {
    list.account.all[Fate::Planned].work as f64 / 60.0
}

fn names(list: &JobList) -> Vec<&str> {
    list.jobs.iter().map(|job| job.name.as_str()).collect()
}

fn plant_of(list: &JobList) -> Plant {
    list.bring_into(&crate::fixtures::plant("#plan: Setting|Value; Start|2027-03-01 08:00"), |_| false).plant
}

/// Each step as "job process setup+minutes".
fn steps(list: &JobList) -> Vec<String> {
    let of_job = |job: &Job| {
        job.steps
            .iter()
            .filter(|step| step.done != Some(crate::plant::jobs::Done::finished()))
            .map(|step| match step.away.days.as_str() {
                "" => format!("{} {} {}+{}", job.name, step.process, step.setup, step.minutes),
                days => format!("{} {} {days} days", job.name, step.process),
            })
            .collect::<Vec<_>>()
    };
    list.jobs.iter().flat_map(of_job).collect()
}

#[test]
fn headings_are_understood_in_five_languages_and_however_they_are_run_together() {
    let expected: [(Role, &str); 15] = [
        (
            Role::Order,
            "Job #, JobNum, WO No., Prod. Order No., Auftrags-Nr., Fertigungsauftragsnummer, N° OF, Orden de fabricación, 工单号, AUFNR, Our job number",
        ),
        (Role::Product, "Part_Number, Item Code, Artikelnummer, Référence article, Producto, 产品名称"),
        (Role::Customer, "Cust. Name, Kundenname, Nom du client, Cliente, 客户名称"),
        (
            Role::Quantity,
            "Make_Quantity, Qty To Manufacture, ProdQty, Auftragsmenge, Qté, Cantidad a producir, 计划数量",
        ),
        (
            Role::Due,
            "ReqDueDate, Promised_Date, Need by, Liefertermin, Date d'échéance, Fecha de entrega, 交货日期, Expected Delivery Date",
        ),
        (Role::Release, "Released_Date, Earliest start, Freigabedatum, Date de lancement"),
        (Role::Status, "Job Status, Systemstatus, État, Estado, 状态"),
        (Role::Step, "OprSeq, Sequence ID, Op No, 工序号, Secuencia"),
        (
            Role::Machines,
            "WC_Vendor, Workstation, ResourceGrpID, Arbeitsplatz, Poste de charge, Centro de trabajo, 工作中心, Máquina",
        ),
        (Role::Worker, "Operator, Assigned to, Mitarbeiter, Opérateur, Operario, 操作工"),
        (Role::Setup, "EstSetHours, Set-up time, Ruestzeit, Temps de réglage (h), Tiempo de preparación, 准备时间"),
        (
            Role::RunTime,
            "EstProdHours, ESTPRODHOURS, Est_Run_Hrs, Operation Time, time_in_mins, Bearbeitungszeit, Durée prévue, Tiempo por pieza, 单件工时(分钟)",
        ),
        (Role::LeadDays, "Lead_Days, DaysOut, Planlieferzeit, 委外提前期"),
        (
            Role::PiecesDone,
            "Qty Done, Qty Complete, JobOper_QtyCompleted, Completed Qty, Qty Compl, Good Qty, Pcs done, Gutmenge, \
             Rückgemeldete Menge, Quantité produite, Qté réalisée, Cantidad producida, 完成数量, 合格数量",
        ),
        (
            Role::PercentDone,
            "% Complete, Percent done, Pct_Complete, Progress, Fortschritt (%), Avancement, % avance, 完成率",
        ),
    ];
    for (role, headings) in expected {
        for heading in headings.split(", ") {
            assert_eq!(Meaning::of(heading).likeliest(), Some(role), "{heading}");
        }
    }
    for heading in [
        "ActProdHours",
        "Qty to complete",
        "Qty to be produced",
        "Qty cancelled",
        "Yield %",
        "In progress",
        "Order Date",
        "Hour Rate",
        "Ist-Zeit",
        "Durée réelle",
        "Unit price",
        "Qty Per",
        "Shelf",
    ] {
        assert_eq!(Meaning::of(heading).likeliest(), None, "{heading}");
    }
}

#[test]
fn a_heading_gives_the_unit_and_the_basis_only_if_it_states_them() {
    for (heading, unit, basis) in [
        ("Run Hrs", Some(Unit::Hours), None),
        ("Std Time", None, None),
        ("Laufzeit (Std.)", Some(Unit::Hours), None),
        ("Min/Pc", Some(Unit::Minutes), Some(Basis::Pieces(1))),
        ("Cycle time (s)", Some(Unit::Seconds), Some(Basis::Pieces(1))),
        ("Hrs per 100", Some(Unit::Hours), Some(Basis::Pieces(100))),
        ("Minutes per 50 pieces", Some(Unit::Minutes), None),
        ("Parts/Hr", Some(Unit::Hours), Some(Basis::Rate)),
        ("Gesamtzeit in Minuten", Some(Unit::Minutes), Some(Basis::WholeStep)),
    ] {
        assert_eq!((Meaning::of(heading).unit(), Meaning::of(heading).basis()), (unit, basis), "{heading}");
    }
}

#[test]
fn what_is_open_is_asked_once_with_a_line_of_the_file() {
    let text = "Job,Work centre,Qty,Run time,Due\n1001,Saw,10,2.5,03/04/2027\n1002,Saw,3,1,05/04/2027\n";
    let asked = |list: JobList| list.open_questions().map(|question| question.text.clone()).collect::<Vec<_>>();
    let mut answers = Answers::default();
    assert_eq!(asked(read(text)).len(), 3);
    answers.keep(Topic::Unit, "Run time", "hours");
    answers.keep(Topic::Dates, "", "month first");
    assert_eq!(asked(read_with(text, &answers)), ["Job 1001, Saw: 2.5 hours for all 10 pieces, or for each?"]);
    answers.keep(Topic::Basis, "Run time", "total");
    let list = read_with(text, &answers);
    assert_eq!(
        (steps(&list), list.jobs[0].due.as_str()),
        (vec!["1001 Saw +15".to_owned(), "1002 Saw +20".to_owned()], "2027-03-04")
    );

    // The answers are kept with the plant, but not applied to another column.
    let kept = Answers::of(&list.bring_into(&Plant::default(), |_| false).plant);
    assert!(read_with(text, &kept).is_ready());
    let other = read_with(&text.replace("Run time", "Duration"), &kept);
    assert!(other.open_questions().any(|question| question.topic == Topic::Unit && question.subject == "Duration"));
}

#[test]
fn a_total_time_comes_back_to_the_second_whatever_the_quantity() {
    let list = read("Job,Process,Qty,Total minutes\nA,Saw,3,100\nB,Saw,7001,13\nC,Saw,0,5\n");
    let problem = crate::fixtures::problem(&list.bring_into(&Plant::default(), |_| false).plant);
    assert_eq!(problem.ops.iter().map(|op| op.modes[0].work).collect::<Vec<_>>(), [6_000, 780, 300]);
    assert_eq!(list.jobs[0].steps[0].minutes, "33.333");
}

#[test]
fn a_method_column_gives_each_row_its_own_unit() {
    let list = read(
        "Job,Work_Center,Make_Quantity,Run,Run_Method\n1,SAW,10,30,Parts/Hr\n1,MILL,10,0.1,Hrs/Part\n1,PACK,10,0.5,FixedHrs\n",
    );
    assert!(list.is_ready());
    assert_eq!(steps(&list), ["1 SAW +2", "1 MILL +6", "1 PACK +3"]);
}

#[test]
fn only_true_repeats_are_left_out() {
    // A second visit to the saw is work; the route again for another material is not.
    let list = read(
        "Job,Work centre,Minutes,Material\nA,Saw,5,Bar\nA,Mill,9,Bar\nA,Saw,5,Bar\n\
         B,Saw,5,Bar\nB,Mill,9,Bar\nB,Saw,5,Nut\nB,Mill,9,Nut\nC,Paint,5,Tin\nC,Dry,9,Tin\nC,Paint,5,Tin\nC,Dry,9,Tin\n",
    );
    assert_eq!(list.jobs.iter().map(|job| job.steps.len()).collect::<Vec<_>>(), [3, 2, 4]);
    assert_eq!(
        list.omissions(),
        ["2 rows left out, as repeats of a step: 7 and 8.", "1 column left out: \"Material\"."]
    );
}

#[test]
fn a_report_keeps_its_steps_among_titles_totals_and_page_headings() {
    let list = read(
        "Open jobs,,,,\nJob,Customer,Status,Work centre,Hours\n7,Total,Open,,\n,,,Saw,1\n,,,Mill,2\n7 Total,,,,3\n\
         Job,Customer,Status,Work centre,Hours\n8,Acme,Closed,Saw,1\n,,,Mill,2\n9,Acme,Not complete,Saw,1\n,,,,7\n",
    );
    assert_eq!(steps(&list), ["7 Saw +60", "7 Mill +120", "9 Saw +60"]);
    assert_eq!(list.jobs[0].customer, "Total");
    assert_eq!(list.account.in_words(), "9 rows: 3 planned (4 h), 2 finished (3 h), 4 left out");
    assert_eq!(
        list.omissions(),
        [
            "2 rows left out, as totals: 6 and 11.",
            "1 row left out, as repeated headings: 7.",
            "1 row left out, as the headings of their jobs: 3.",
        ]
    );
}

#[test]
fn a_faulty_cell_is_named_and_costs_only_its_job() {
    let list = read(
        "Job,Part,Process,Qty,Min each,Due\nA,Hub,Saw,2,tbd,\nA,Hub,Mill,2,5,\nB,Pin,Saw,-1,5,soon\nE,Cap,#REF!,1,5,\nC,Pin,Saw,1,#N/A,\nD,Pin,Saw,1,5,\n",
    );
    let places: Vec<&str> = list.errors.iter().map(|error| error.split(':').next().unwrap()).collect();
    assert_eq!(
        places,
        [
            "list, row 2, column Min each",
            "list, row 4, column Due",
            "list, row 4, column Qty",
            "list, row 5, column Process",
            "list, row 6, column Min each"
        ]
    );
    assert_eq!(steps(&list), ["D Saw +5"]);
}

#[test]
fn an_order_with_two_parts_is_two_jobs_and_named_workers_are_pinned() {
    let list = read(
        "Order,Item,Operation,Operator,Minutes\n5,Hub,Turn,Ana,10\n5,Pin,Turn,Ben,20\n6,Hub,Turn,,30\n6,Hub,Wash,,5\n",
    );
    assert_eq!(names(&list), ["5 Hub", "5 Pin", "6"]);
    let problem = crate::fixtures::problem(&list.bring_into(&Plant::default(), |_| false).plant);
    let workers = |op: &crate::problem::Op| {
        op.modes.iter().map(|mode| problem.name_of(mode.pair.worker).unwrap_or("-")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(problem.ops.iter().map(workers).collect::<Vec<_>>(), ["Ana", "Ben", "Ana Ben", "-"]);
    assert_eq!(problem.orders.iter().map(|order| order.product.as_str()).collect::<Vec<_>>(), ["Hub", "Pin", "Hub"]);
}

#[test]
fn a_whiteboard_tells_work_centres_from_other_figures() {
    let list = read(
        "Job,Due,Price,Priority,Hours,,\n,,,,Saw,Machine shop,Weld\n1,5 Mar,900,2,1,2,done\n2,8 Mar,100,1,,0.5,3\n",
    );
    assert_eq!(steps(&list), ["1 Saw +60", "1 Machine shop +120", "2 Machine shop +30", "2 Weld +180"]);
    assert_eq!(list.jobs[1].due, "2027-03-08");
}

#[test]
fn a_list_of_operations_without_work_centres_is_no_whiteboard() {
    assert_eq!(read("Job,Op,Qty,Setup Hrs,Run Hrs\n1,10,5,1,2\n").columns.missing(), ["Process or Machines"]);
    assert_eq!(steps(&read("Job,Due,Saw,Mill,Weld\n,,h,h,min\n1,2027-03-05,1,n/a,5\n")), ["1 Saw +60", "1 Weld +5"]);
}

#[test]
fn a_correction_stands_for_its_text_in_the_next_list_too() {
    let text = "Job,Process,Minutes,Due\nA,Saw,5,ASAP\nB,Saw,#N/A,ASAP\n";
    let mut answers = Answers::default();
    assert!(read(text).errors[0].ends_with("(Job A)"));
    for ((role, text), meant) in read(text).unreadable.into_iter().zip(["2 Mar 2027", "7"]) {
        answers.correct(role, &text, meant);
    }
    let folder = tempfile::TempDir::new().unwrap();
    files::write::folder(folder.path(), &read_with(text, &answers).bring_into(&Plant::default(), |_| false).plant)
        .unwrap();
    let list = read_with(text, &Answers::of(files::read(folder.path(), Hints::default()).unwrap().plant()));
    assert_eq!(
        (steps(&list), list.jobs[1].due.as_str()),
        (vec!["A Saw +5".to_owned(), "B Saw +7".to_owned()], "2027-03-02")
    );
    assert_eq!(list.corrections_in_words(), "Corrected: \"ASAP\" is read as 2 Mar 2027; \"#N/A\" is read as 7.");
}

#[test]
fn roles_and_units_keep_their_stored_keys() {
    let roles = Role::ALL.map(|(role, _)| role);
    assert_eq!(
        roles.map(Role::key).join(", "),
        "Leave out, Order, Product, Customer, Quantity, Release, Due, Priority, Status, Hold, Step, Process, Machines, \
         Worker, Setup, Run time, Lead days, Note, Vendor, Time unit, Base quantity, Step quantity, Pieces done, \
         Percent done, Scrap, Fixed time, Not per piece, Labour time, Wait, Time at centre, Order line, Assembly, \
         Parent, Level, Lot size, Transfer, Helpers, Crew size, Helpers from, Tools, Handover, Time worked, \
         Setters, Attention, Machines minded, Load size, Family"
    );
    assert_eq!(roles.map(|role| Role::named(role.key())), roles.map(Some));
    assert_eq!(Unit::ALL.map(Unit::key), ["seconds", "minutes", "hours", "days"]);
}

#[test]
fn the_memory_of_a_list_keeps_its_stored_keys() {
    let mut answers = Answers::default();
    for (topic, subject, value) in [
        (Topic::Sheet, "", "Open"),
        (Topic::Unit, "Run", "hours"),
        (Topic::Basis, "Run", "total"),
        (Topic::Basis, "Cycle", "per piece"),
        (Topic::Status, "Hold", "left out"),
        (Topic::Status, "New", "planned"),
        (Topic::Dates, "", "day first"),
        (Topic::DecimalMark, "", "comma"),
    ] {
        answers.keep(topic, subject, value);
    }
    answers.correct(Role::RunTime, "tbd", "1");
    let header = "Job,Op,Process,Run,Lead days\n";
    let monday = read_with(&format!("{header}A,10,Saw,2,\nA,20,Plate,,1\nA,30,Saw,2,\n"), &answers);
    let plant = monday.bring_into(&Plant::default(), |_| false).plant;
    let tuesday = read_with(&format!("{header}A,20,Plate,,1\n"), &Answers::of(&plant));
    let plant = tuesday.bring_into(&plant, |_| false).plant;
    let rows = plant.table(TableId::ImportMemory).rows();
    let rows: Vec<String> = rows.map(|row| row.join("|").trim_end_matches('|').to_owned()).collect();
    let expected = [
        "role|Job|Order",
        "role|Op|Step",
        "role|Process|Process",
        "role|Run|Run time",
        "role|Lead days|Lead days",
        "sheet||Open",
        "unit|Run|hours",
        "run time|Run|total",
        "run time|Cycle|per piece",
        "status|Hold|left out",
        "status|New|planned",
        "dates||day first",
        "decimal mark||comma",
        "in Run time|tbd|1",
        "centre|Saw||Saw",
        "process|saw|||Saw",
        r#"job|A|["","","","",""]"#,
        r#"done|A|["A","30","Saw","","","","","","","","120","","","","","","","","","","","","",""]"#,
        r#"step|A|[20,["Plate","(outside)","","","","","","","","","","","","","1"]]"#,
    ];
    assert_eq!(rows, expected);
}

#[test]
fn a_whiteboards_column_for_a_vendor_holds_days() {
    let list = read("Auftrag;Sägen (h);Härten (extern);Schleifen (h)\nA;erl.;3 Tage;2\nB;1;2;\n");
    assert_eq!(
        steps(&list),
        ["A Härten (extern) 3 days", "A Schleifen +120", "B Sägen +60", "B Härten (extern) 2 days"]
    );
    assert_eq!(list.jobs[0].steps[0].site, Site::Outside);
}
