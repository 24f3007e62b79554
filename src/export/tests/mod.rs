mod lists;
mod paper;

use calamine::{Data, Reader, Xlsx};

use super::table;
use crate::files::delimited::Separator;
use crate::files::{Hints, claims};
use crate::fixtures::{plant, random_plant, solve, worked_example};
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
