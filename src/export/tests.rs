use calamine::{Data, Reader, Xlsx};

use super::pdf::pack::{self, Contents, Section};
use super::pdf::{Paper, Printed};
use super::table;
use crate::files::delimited::Separator;
use crate::files::{Hints, claims};
use crate::fixtures::{plant, random_plant, sample, solve, worked_example};
use crate::plant::Plant;
use crate::plant::schema::Entity;
use crate::schedule::check::check_claims;

fn renamed(renames: &[(Entity, &str, &str)]) -> Plant {
    let mut plant = worked_example();
    for (entity, old, new) in renames {
        plant.rename(*entity, old, new).unwrap();
    }
    plant
}

fn print(plant: &Plant, contents: &Contents) -> Result<Printed, String> {
    let outcome = solve(plant);
    pack::print(&outcome.problem, &outcome.front[0], "Shop", contents)
}

fn titles(printed: &Printed) -> Vec<&str> {
    printed.texts.iter().map(|page| page[0].text.as_str()).collect()
}

#[test]
fn an_exported_schedule_reads_back_to_the_second() {
    let undated = plant(
        "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|1.017 #routes: Product|Step|Process; P|1|Cut #orders: Order|Product; =A|P; -B|P",
    );
    let folder = tempfile::TempDir::new().unwrap();
    for plant in [undated, random_plant(3), random_plant(4)] {
        let outcome = solve(&plant);
        let problem = &outcome.problem;
        let schedule = &outcome.front[0];
        let files = Separator::ALL.map(|separator| ("s.csv", table::csv(problem, schedule, separator)));
        for (name, bytes) in files.into_iter().chain([("s.xlsx", table::workbook(problem, schedule).unwrap())]) {
            std::fs::write(folder.path().join(name), bytes).unwrap();
            let claims: Vec<_> = claims::read(&folder.path().join(name), &problem.clock, Hints::default())
                .unwrap()
                .into_iter()
                .map(|(_, claim)| claim)
                .collect();
            assert_eq!(check_claims(problem, &claims).as_ref(), Ok(&**schedule));
        }
    }
}

#[test]
fn a_name_like_a_formula_stays_text_and_dates_are_real() {
    let outcome = solve(&renamed(&[(Entity::Order, "A", "=SUM(A1)")]));
    let problem = &outcome.problem;
    let schedule = &outcome.front[0];
    let csv = String::from_utf8(table::csv(problem, schedule, Separator::Comma)).unwrap();
    assert!(csv.starts_with("\u{feff}Order,Product,Step,Process,Machine,Worker,Start,End,"));
    assert!(csv.contains("\r\n'=SUM(A1),Flange,10,Mill,Mill 1,Ana,2027-03-01 08:00,2027-03-01 12:45,"), "{csv}");
    let mut book = Xlsx::new(std::io::Cursor::new(table::workbook(problem, schedule).unwrap())).unwrap();
    let sheet = book.worksheet_range("Operations").unwrap();
    assert_eq!(sheet[(1, 0)], Data::String("=SUM(A1)".to_owned()));
    assert!(matches!(sheet[(1, 6)], Data::DateTime(_)) && book.worksheet_formula("Operations").unwrap().is_empty());
}

#[test]
fn the_pack_has_its_sections_and_embedded_fonts() {
    let printed = print(&worked_example(), &Contents::default()).unwrap();
    assert_eq!(titles(&printed), ["Shop", "Machines", "Workers", "Ana", "Ben", "Mill 1", "All operations"]);
    assert!(printed.texts[0].iter().any(|printed| printed.text == "Late orders"));
    assert!(printed.bytes.starts_with(b"%PDF") && printed.bytes.windows(9).any(|word| word == b"/FontFile"));
}

#[test]
fn days_and_sections_can_be_chosen_and_no_text_is_under_7_points() {
    let tuesday = jiff::civil::date(2027, 5, 4);
    for paper in Paper::ALL {
        let printed = print(
            &sample("joinery"),
            &Contents {
                paper,
                sections: vec![Section::MachineChart, Section::WorkerChart],
                days: Some(tuesday..=tuesday),
            },
        )
        .unwrap();
        assert!(printed.texts.iter().all(|page| page[1].text == "Tuesday 4 May 2027") && printed.pages >= 2);
        assert!(printed.texts.iter().flatten().all(|text| text.size >= 7.0));
    }
    let fault =
        print(&worked_example(), &Contents { days: Some(tuesday..=tuesday), ..Contents::default() }).unwrap_err();
    assert_eq!(fault, "No work falls on the chosen days. The schedule runs from 2027-03-01 to 2027-03-01.");
}

#[test]
fn latin_cyrillic_and_chinese_print_and_what_no_font_has_is_a_warning() {
    let plant = renamed(&[
        (Entity::Worker, "Ana", "王伟"),
        (Entity::Worker, "Ben", "Łukasz Дмитрий"),
        (Entity::Order, "A", "订单"),
    ]);
    assert_eq!(print(&plant, &Contents::default()).unwrap().warning, None);
    let warning = print(&renamed(&[(Entity::Worker, "Ana", "Ana\u{e01f0}")]), &Contents::default()).unwrap().warning;
    assert!(warning.unwrap().contains("(U+E01F0)"));
}
