//! Seeded shops, each written as a folder of tables.

use std::io;
use std::path::Path;

use jiff::ToSpan;
use jiff::civil::{DateTime, date};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

/// A Monday.
const START: DateTime = date(2027, 3, 1).at(6, 0, 0, 0);

/// Each table's name and lines.
type Tables = Vec<(&'static str, Vec<String>)>;

#[derive(Clone, Copy)]
enum Hours {
    RoundTheClock,
    OneShift,
    TwoShifts,
}

pub fn write_all(folder: &Path) -> io::Result<()> {
    let rng = &mut Rng::seed_from_u64(1);
    let shops = [
        ("job-shop-20x15", job_shop(20, 15, rng)),
        ("job-shop-50x50", job_shop(50, 50, rng)),
        ("job-shop-200x20", job_shop(200, 20, rng)),
        ("round-the-clock-40", workshop(40, Hours::RoundTheClock, rng)),
        ("one-shift-40", workshop(40, Hours::OneShift, rng)),
        ("one-shift-400", workshop(400, Hours::OneShift, rng)),
        ("two-shifts-40", workshop(40, Hours::TwoShifts, rng)),
        ("two-shifts-400", workshop(400, Hours::TwoShifts, rng)),
    ];
    for (name, tables) in shops {
        std::fs::create_dir(folder.join(name))?;
        let plan = ("plan", vec![format!("Setting,Value\nStart,{}", after(0))]);
        for (table, lines) in tables.into_iter().chain([plan]) {
            std::fs::write(folder.join(name).join(table).with_extension("csv"), lines.join("\n"))?;
        }
    }
    Ok(())
}

fn after(minutes: i64) -> String {
    (START + minutes.minutes()).strftime("%Y-%m-%d %H:%M").to_string()
}

fn table(heading: &str) -> Vec<String> {
    vec![heading.to_owned()]
}

fn weight(rng: &mut Rng) -> u32 {
    [1, 2, 2, 2, 4][rng.random_range(0..5)]
}

/// By Taillard's rule: every job visits every machine once, in an order of its own, for 1 to 99 minutes. The orders are
/// due at about the time that a machine needs for its work.
fn job_shop(jobs: i64, machines: i64, rng: &mut Rng) -> Tables {
    let (mut equipment, mut times) = (table("Process,Machines"), table("Process,No worker"));
    let (mut routes, mut orders) = (table("Product,Step,Process,Minutes"), table("Order,Product,Due,Weight"));
    let mut route: Vec<i64> = (1..=machines).collect();
    for machine in &route {
        equipment.push(format!("M{machine},M{machine}"));
        times.push(format!("M{machine},x"));
    }
    for job in 1..=jobs {
        route.shuffle(rng);
        for (step, machine) in route.iter().enumerate() {
            routes.push(format!("J{job},{},M{machine},{}", step + 1, rng.random_range(1..=99)));
        }
        let due = 35 * (jobs + machines) + rng.random_range(0..10 * machines);
        orders.push(format!("J{job},J{job},{},{}", after(due), weight(rng)));
    }
    vec![("equipment", equipment), ("times", times), ("routes", routes), ("orders", orders)]
}

/// Eight work centres of two machines, ten workers with some of the skills each, three families, and more work than
/// can be on time.
fn workshop(count: i64, hours: Hours, rng: &mut Rng) -> Tables {
    let workers: Vec<String> = (1..=10).map(|worker| format!("W{worker}")).collect();
    let (mut equipment, mut times) = (table("Process,Machines"), table(&format!("Process,{}", workers.join(","))));
    let mut centres: Vec<usize> = (0..8).collect();
    for &centre in &centres {
        equipment.push(format!("P{centre},\"P{centre}a, P{centre}b\""));
        let pace = |worker: usize| match worker == centre || rng.random_bool(0.3) {
            true => format!("{}%", rng.random_range(80..=150)),
            false => String::new(),
        };
        times.push(format!("P{centre},{}", (0..workers.len()).map(pace).collect::<Vec<_>>().join(",")));
    }
    let (mut routes, mut orders) =
        (table("Product,Step,Process,Minutes,Setup,Family"), table("Order,Product,Quantity,Due,Weight"));
    for product in 0..count / 2 {
        centres.shuffle(rng);
        let family = ["Steel", "Brass", "Aluminium"].choose(rng).unwrap_or(&"");
        for (step, centre) in centres[..rng.random_range(3..=7)].iter().enumerate() {
            let (minutes, setup) = (rng.random_range(1..=9), 5 * rng.random_range(0..=4));
            routes.push(format!("Part {product},{},P{centre},{minutes},{setup},{family}", step + 1));
        }
    }
    let (shifts, minutes_an_order) = match hours {
        Hours::RoundTheClock => (String::new(), 40),
        Hours::OneShift => (",Mon-Fri,06:00,14:30".to_owned(), 150),
        Hours::TwoShifts => (",Mon-Fri,06:00,14:00\n\"W2, W4, W6, W8\",Mon-Fri,14:00,22:00".to_owned(), 150),
    };
    for order in 0..count {
        let (product, quantity) = (rng.random_range(0..count / 2), rng.random_range(4..=30));
        let due = after(rng.random_range(10 * minutes_an_order..count * minutes_an_order));
        orders.push(format!("O{order},Part {product},{quantity},{due},{}", weight(rng)));
    }
    let mut tables = vec![("equipment", equipment), ("times", times), ("routes", routes), ("orders", orders)];
    tables.push(("changeovers", vec!["Machine,From,To,Minutes\n,,,10".to_owned()]));
    if !shifts.is_empty() {
        tables.push(("shifts", vec!["Who,Days,From,To".to_owned(), shifts]));
    }
    tables
}
