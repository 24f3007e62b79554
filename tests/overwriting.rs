//! No command destroys a file that holds anything but an earlier version of what it writes.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// Standard error of a command that is run in `folder` and succeeds. Spaces part its arguments, and _ stands for one.
#[track_caller]
fn run(folder: &Path, arguments: &str) -> String {
    let arguments = arguments.split(' ').map(|argument| argument.replace('_', " "));
    let output = Command::new(env!("CARGO_BIN_EXE_tarpan")).args(arguments).current_dir(folder).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    said
}

/// The copy that a command says it has kept.
#[track_caller]
fn kept(folder: &Path, arguments: &str) -> Option<std::path::PathBuf> {
    Some(folder.join(run(folder, arguments).split_once("is kept as ")?.1.lines().next()?.trim_end_matches('.')))
}

fn with_two_plants() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (sample, name) in [("sign-shop", "signs"), ("joinery", "wood")] {
        std::fs::copy(format!("sample_plants/{sample}.ron"), folder.path().join(format!("{name}.ron"))).unwrap();
    }
    folder
}

#[test]
fn a_plant_is_written_over_its_own_earlier_version_and_over_no_other() {
    let folder = with_two_plants();
    for target in ["out.ron", "out.xlsx", "out"] {
        for _ in 0..2 {
            assert_eq!(kept(folder.path(), &format!("convert signs.ron {target}")), None, "{target}");
        }
        let copy = kept(folder.path(), &format!("convert wood.ron {target}")).unwrap();
        assert_eq!(tarpan::read(copy).unwrap().name(), "Sign shop", "{target}");
    }
}

#[test]
fn other_sheets_and_other_files_of_the_same_name_are_kept() {
    let folder = with_two_plants();
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().set_name("Wages").unwrap().write_row(0, 0, ["Ana", "3000"]).unwrap();
    let (wages, orders) = (book.save_to_buffer().unwrap(), b"Order,Invoice\n7,120\n".to_vec());
    std::fs::create_dir(folder.path().join("office")).unwrap();
    for (file, bytes, command) in [
        ("book.xlsx", &wages, "convert signs.ron book.xlsx"),
        ("book.xlsx", &wages, "solve signs.ron --iterations 1 --xlsx book.xlsx"),
        ("list.csv", &orders, "solve signs.ron --iterations 1 --csv list.csv"),
        ("offer.pdf", &b"%PDF-1.7 an offer".to_vec(), "solve signs.ron --iterations 1 --pdf offer.pdf"),
        ("office/orders.csv", &orders, "convert signs.ron office"),
    ] {
        std::fs::write(folder.path().join(file), bytes).unwrap();
        let copy = kept(folder.path(), command).unwrap();
        let copy = if copy.is_dir() { copy.join("orders.csv") } else { copy };
        assert_eq!(&std::fs::read(copy).unwrap(), bytes, "{command}");
        assert_eq!(kept(folder.path(), command), None, "{command}");
    }
}

#[test]
fn recorded_progress_is_kept_when_a_plant_without_it_is_saved_there() {
    let folder = with_two_plants();
    let folder = folder.path();
    run(folder, "solve signs.ron --iterations 1 --save week.ron");
    assert_eq!(kept(folder, "replan week.ron week.ron --now 2027-03-01_11:00 --iterations 1 --save week.ron"), None);
    let recorded = std::fs::read(folder.join("week.ron")).unwrap();
    let copy = kept(folder, "solve signs.ron --iterations 1 --save week.ron").unwrap();
    assert_eq!(std::fs::read(copy).unwrap(), recorded);
}

#[test]
fn an_order_that_is_deleted_from_the_tables_leaves_its_work_in_the_history() {
    let folder = with_two_plants();
    let folder = folder.path();
    run(folder, "solve signs.ron --iterations 1 --save week.ron");
    run(folder, "convert signs.ron tables");
    let orders = std::fs::read_to_string(folder.join("tables/orders.csv")).unwrap();
    let others: Vec<&str> = orders.lines().filter(|line| !line.starts_with("S-1,")).collect();
    std::fs::write(folder.join("tables/orders.csv"), others.join("\n")).unwrap();
    let said = run(folder, "replan week.ron tables --now 2027-03-01_11:00 --iterations 1 --save week.ron");
    assert!(said.contains("The work done on S-1 is kept in the history."), "{said}");
    run(folder, "convert week.ron after");
    assert!(std::fs::read_to_string(folder.join("after/step_history.csv")).unwrap().contains("\nS-1,10,0,Printer"));
}
