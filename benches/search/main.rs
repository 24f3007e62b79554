//! `cargo bench --bench search` prints how good the schedules are that the search finds in a given time.
//!
//! It solves seeded shops of its own, or with `-- FOLDER`, each plant or benchmark file in that folder.

mod shops;

use std::collections::HashMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Parser, ValueEnum};
use tarpan::{Goal, Objective, Options, Pick};

#[derive(Parser)]
struct Flags {
    /// With a best.csv of "file" and "best_known", the gaps to those are printed too
    folder: Option<PathBuf>,
    #[arg(long, default_value = "makespan")]
    measure: Measure,
    /// Search for the whole front, and not for the measure alone
    #[arg(long)]
    front: bool,
    #[arg(long, default_value_t = 10.0)]
    time: f64,
    #[arg(long, default_value_t = 3)]
    seeds: u64,
    #[arg(long, default_value_t = 2)]
    threads: usize,
    /// Only the shops whose names have this in them
    #[arg(long, default_value = "")]
    only: String,
    /// Cargo passes it
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Measure {
    Makespan,
    Lateness,
}

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, scratch) = (Flags::parse(), tempfile::TempDir::new()?);
    if flags.folder.is_none() {
        shops::write_all(scratch.path())?;
    }
    let folder = flags.folder.as_deref().unwrap_or(scratch.path());
    let (best_known, mut gaps) = (best_known(&folder.join("best.csv"))?, Vec::new());
    let mut paths = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();

    println!("{:26} {:>13} {:>13} {:>13} {:>8} {:>8}", "minutes", "mean", "least", "most", "seconds", "gap");
    for path in paths.iter().filter(|path| path.extension().is_none_or(|extension| extension != "csv")) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if !name.contains(&flags.only) {
            continue;
        }
        let started = Instant::now();
        let mut values = (1..=flags.seeds).map(|seed| solve(path, seed, &flags)).collect::<Result<Vec<_>, _>>()?;
        values.sort_by(f64::total_cmp);
        let (Some(least), Some(most), count) = (values.first(), values.last(), values.len() as f64) else { continue };
        let (mean, seconds) = (values.iter().sum::<f64>() / count, started.elapsed().as_secs_f64() / count);
        let gap = best_known.get(name.as_ref()).map(|best| 100.0 * (mean / best - 1.0));
        let shown_gap = gap.map_or(String::new(), |gap| format!("{gap:+.2}%"));
        println!("{name:26} {mean:13.1} {least:13.0} {most:13.0} {seconds:8.1} {shown_gap:>8}");
        gaps.extend(gap);
    }
    if !gaps.is_empty() {
        println!("mean gap {:+.2}%", gaps.iter().sum::<f64>() / gaps.len() as f64);
    }
    Ok(())
}

/// The least of the measure on the front.
fn solve(path: &Path, seed: u64, flags: &Flags) -> Result<f64, tarpan::Error> {
    let (goal, objective) = match flags.measure {
        Measure::Makespan => (Goal::Makespan, Objective::Makespan),
        Measure::Lateness => (Goal::Lateness, Objective::Lateness),
    };
    let options = Options::default().goal(if flags.front { Goal::Front } else { goal }).seed(seed);
    let options = options.time(Duration::from_secs_f64(flags.time)).threads(flags.threads);
    Ok(tarpan::solve(&tarpan::read(path)?, &options)?.pick(Pick::Least(objective)).value(objective))
}

/// By file name; empty if there is no such table.
fn best_known(table: &Path) -> Result<HashMap<String, f64>, csv::Error> {
    #[derive(serde::Deserialize)]
    struct Row {
        file: String,
        best_known: f64,
    }
    if !table.exists() {
        return Ok(HashMap::new());
    }
    csv::Reader::from_path(table)?.deserialize().map(|row| row.map(|row: Row| (row.file, row.best_known))).collect()
}
