//! The public API, as another program would use it. This file must keep compiling.

use tarpan::{Algorithm, Goal, Objective, Options, Paper, Pick, Separator, Stop};

#[test]
fn a_plant_is_read_checked_solved_and_exported() -> Result<(), tarpan::Error> {
    let plant = tarpan::read("sample_plants/sign-shop.ron")?;
    assert_eq!((plant.name(), tarpan::check(&plant)?), ("Sign shop", Vec::new()));
    let options = Options::default().algorithm(Algorithm::IwhoPlus).goal(Goal::Front).iterations(2).seed(3).threads(1);
    let front = tarpan::solve(&plant, &options.time(std::time::Duration::from_secs(600)).stop(Stop::new()))?;
    let soonest = front.pick(Pick::Least(Objective::Makespan));
    assert!(
        front.schedules().all(|schedule| schedule.value(Objective::Makespan) >= soonest.value(Objective::Makespan))
    );
    assert_eq!(
        soonest.operations().map(|operation| operation.end).fold(0.0, f64::max),
        soonest.value(Objective::Makespan)
    );
    assert!(
        front.lower_bound(Objective::Makespan) <= soonest.value(Objective::Makespan)
            && front.to_json().starts_with("{\"algorithm\"")
    );

    let folder = tempfile::TempDir::new().unwrap();
    soonest.write_csv(folder.path().join("s.csv"), Separator::Comma)?;
    soonest.write_xlsx(folder.path().join("s.xlsx"))?;
    assert!(soonest.write_pdf(folder.path().join("s.pdf"), Paper::A3)?.is_empty());
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    Ok(())
}

#[test]
fn an_error_names_the_file() {
    assert_eq!(tarpan::read("nothing.ron").unwrap_err().messages(), ["nothing.ron: There is no such file or folder."]);
}
