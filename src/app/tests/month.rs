//! A month of daily lists, through the window and through the commands, against what the shop really did.

use jiff::civil::{Date, date};
use jiff::{ToSpan, Zoned};

use super::made_up_shop::MadeUpShop;
use super::window::Window;
use crate::cli::{self, Launch};
use crate::files::saved::Saved;
use crate::fixtures::problem;
use crate::plant::Plant;
use crate::plant::clock::{HOUR, MINUTE};
use crate::plant::history::{Ending, PastOrder};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::Shop;

const FIRST_DAY: Date = date(2027, 3, 1);

fn command(arguments: &[&str]) {
    let Launch::Done(code) = cli::run(["tarpan"].iter().chain(arguments).map(Into::into)) else { panic!("no command") };
    assert_eq!(code, std::process::ExitCode::SUCCESS, "{arguments:?}");
}

/// The plan has each step that is to do and no other, with the time that is left of it.
fn check_against(shop: &MadeUpShop, plant: &Plant) {
    let (problem, mut to_do) = (problem(plant), 0);
    for job in shop.jobs.iter().filter(|job| !job.is_held) {
        for (index, step) in job.steps.iter().enumerate().filter(|(_, step)| !step.is_done) {
            to_do += 1;
            let id = problem.find_op(&job.name, None, 10 * (index as u32 + 1)).expect("an open step is missing");
            let (title, going) = (problem.title(id), problem.settled.iter().find(|(op, _)| *op == id));
            assert_eq!(going.is_some(), step.began.is_some(), "{title}");
            let (run, has_pieces) = job.run_left(index);
            match (going.map(|(_, placed)| placed.times), step.began) {
                (Some(times), Some(began)) if step.days > 0 => {
                    // No list says at what hour the parts left.
                    let due = problem.clock.at(began + step.days.days()).max(0);
                    let dock = &problem.calendars[problem.ops[id].needs.trip.unwrap().dock];
                    let (early, late) = (times.end.min(due), times.end.max(due));
                    assert!(
                        dock.open_between(early, late) <= 8 * HOUR,
                        "{title} is back {}",
                        problem.clock.show(times.end)
                    );
                }
                (Some(times), _) => {
                    let most = if has_pieces { run } else { run + step.setup };
                    assert!(
                        times.start == 0 && (run * MINUTE..=most * MINUTE).contains(&times.load),
                        "{title}: {times:?}"
                    );
                }
                (None, _) => assert_eq!(problem.ops[id].modes[0].work, (step.setup + run) * MINUTE, "{title}"),
            }
        }
    }
    assert_eq!(problem.ops.len(), to_do, "the plan has steps that are done or held");
    let history = plant.table(TableId::OrderHistory).rows().map(|row| PastOrder::read(row, &problem.clock));
    let finished = history.filter(|past| past.ending == Ending::Finished);
    let mut recorded: Vec<_> =
        finished.map(|past| (past.order.to_owned(), problem.clock.local(past.at.unwrap()).date())).collect();
    let mut delivered = shop.delivered.clone();
    recorded.sort();
    delivered.sort();
    assert_eq!(recorded, delivered);
}

/// All that does not depend on the plan, which differs between the two.
fn record(plant: &Plant) -> Vec<String> {
    let mut lines = Vec::new();
    for entry in Shop::read(plant).0.progress.iter().map(|row| &row.entry).filter(|entry| entry.is_begun()) {
        let setup = entry.setup_left.filter(|_| !entry.is_finished());
        lines.push(format!(
            "{} {:?}",
            entry.title(),
            (entry.left.round_dp(4).normalize(), setup, entry.is_running, entry.scrap, entry.booked)
        ));
    }
    for row in plant.table(TableId::StepHistory).rows() {
        use col::step_history::*;
        lines.push([ORDER, STEP, LEFT, SCRAP, BOOKED].map(|column| row[column].as_str()).join(" "));
    }
    lines.extend(
        [TableId::Orders, TableId::OrderHistory].iter().flat_map(|&id| plant.table(id).rows()).map(|row| row.join(" ")),
    );
    lines.sort();
    lines
}

#[test]
fn the_window_and_the_commands_keep_the_same_true_record_of_a_month() {
    let (mut shop, mut window) = (MadeUpShop::new(7, FIRST_DAY), Window::new());
    let [list, in_the_window, by_command] =
        ["list.csv", "shop.ron", "script.ron"].map(|name| window.path(name).display().to_string());
    let mornings = FIRST_DAY.series(1.day()).take(28).filter(|day| day.weekday().to_monday_zero_offset() < 5);
    for day in mornings {
        std::fs::write(&list, shop.list()).unwrap();
        let (now, search) = (format!("{day} 08:00"), ["--iterations", "1", "--save", &by_command]);
        if day == FIRST_DAY {
            command(&[&["solve", &list, "--start", &now, "--hours", "Mon-Fri 08:00-16:00"], &search[..]].concat());
            std::fs::copy(&by_command, &in_the_window).unwrap();
            window.open_on("1 08:00");
        } else {
            command(&[&["replan", &by_command, &by_command, "--jobs", &list, "--now", &now], &search[..]].concat());
            let time: Zoned = format!("{now}[UTC]").parse().unwrap();
            window.harness.state_mut().computer_clock = Box::new(move || time.clone());
            window.settle();
            window.drop_files(&["list.csv"], "Drop to import list.csv");
            window.click_all(&["Update and go to Today", "Update the plan", "Without paper"]);
        }
        let scripted = Saved::parse(&std::fs::read_to_string(&by_command).unwrap()).unwrap().plant;
        check_against(&shop, window.plant());
        check_against(&shop, &scripted);
        assert_eq!(record(window.plant()), record(&scripted), "on {day}");
        shop.work_for_a_day(day);
    }
    assert!(shop.delivered.len() > 25 && shop.jobs.iter().flat_map(|job| &job.steps).any(|step| step.scrap > 0));
}
