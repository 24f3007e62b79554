//! `bench`: runs the study's searches and prints its tables.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::Bench;
use super::console::{self, Bar};
use super::{Failure, input};
use crate::files::{self, atomic};
use crate::outcome;
use crate::problem::Problem;
use crate::search::random::seeded;
use crate::search::{Settings, Stop};
use crate::study::generate::add_workers;
use crate::study::report::{self, Runs, Sample};

pub(super) fn run(bench: Bench) -> Result<(), Failure> {
    match bench {
        Bench::Generate { files, out, operators, seed } => generate(&files, &out, operators.as_deref(), seed),
        Bench::Table { inputs, algorithms, runs, effort, rates } => {
            let settings: Vec<Settings> = algorithms
                .iter()
                .map(|&algorithm| Settings { algorithm, rates: rates.rates(), ..effort.settings() })
                .collect();
            console::print(&console::table(&report::comparison(&algorithms, &repeat(&inputs, &settings, runs)?), 2))
        }
        Bench::Grid { inputs, algorithm, populations, iterations, runs, seed } => {
            let setting = |size: u64, count: u64| Settings {
                algorithm,
                population: Some(size as usize),
                iterations: Some(count),
                seed,
                ..Settings::default()
            };
            let settings: Vec<Settings> = populations
                .iter()
                .flat_map(|&size| iterations.iter().map(move |&count| setting(size, count)))
                .collect();
            let makespans = |samples: &Vec<Sample>| samples.iter().map(|sample| sample.front[0][0]).collect();
            let by_level = |runs: &Runs| {
                runs.by_setting.chunks(iterations.len()).map(|row| row.iter().map(makespans).collect()).collect()
            };
            let results: Vec<_> = repeat(&inputs, &settings, runs)?.iter().map(by_level).collect();
            console::print(
                &report::tuning([&populations, &iterations], &results)
                    .map(|rows| console::table(&rows, 1))
                    .join("\n\n"),
            )
        }
    }
}

fn generate(paths: &[PathBuf], out: &Path, operators: Option<&str>, seed: u64) -> Result<(), Failure> {
    files::write::create_folder(out).map_err(|message| vec![message])?;
    let mut rng = seeded(seed);
    for path in paths {
        let instance = add_workers(&files::read_instance(path)?, operators, &mut rng)
            .map_err(|fault| vec![format!("{}: {fault}.", path.display())])?;
        let target = out.join(format!("{}.fjsw", files::stem(path)));
        atomic::write(&target, instance.text().as_bytes()).map_err(|message| vec![message])?;
        console::print(&target.display().to_string())?;
    }
    Ok(())
}

/// A folder stands for the benchmark files in it, or if it has none, for itself.
fn instances(inputs: &[PathBuf]) -> Result<Vec<(String, Arc<Problem>)>, Failure> {
    let mut instances = Vec::new();
    for input in inputs {
        let mut paths = Vec::new();
        if let Ok(entries) = std::fs::read_dir(input) {
            paths = entries.flatten().map(|entry| entry.path()).collect();
            paths.retain(|path| files::extension(path).starts_with("fjs"));
            paths.sort();
        }
        if paths.is_empty() {
            paths.push(input.clone());
        }
        for path in paths {
            let (_, problem) = input::load(&path, &Default::default())?;
            instances.push((files::stem(&path), problem));
        }
    }
    Ok(instances)
}

fn sample(name: &str, problem: &Arc<Problem>, settings: &Settings) -> Result<Sample, Failure> {
    match outcome::solve(problem, settings, &[], &Stop::new(), &mut |_| {}) {
        Ok(outcome) => Ok(Sample::new(&outcome.scores(), outcome.seconds)),
        Err(findings) => Err(findings.errors().map(|finding| format!("{name}: {}", finding.sentence())).collect()),
    }
}

/// Each run has the next seed.
fn repeat(inputs: &[PathBuf], settings: &[Settings], runs: u64) -> Result<Vec<Runs>, Failure> {
    let instances = instances(inputs)?;
    let bar = Bar::new();
    let total = (instances.len() * settings.len()) as f64 * runs as f64;
    let mut done = 0.0;
    let mut results = Vec::new();
    for (name, problem) in instances {
        let mut by_setting = Vec::new();
        for settings in settings {
            let mut samples = Vec::new();
            for run in 0..runs {
                bar.show(done / total, name.clone());
                let seeded = Settings { seed: settings.seed.wrapping_add(run), ..settings.clone() };
                samples.push(sample(&name, &problem, &seeded)?);
                done += 1.0;
            }
            by_setting.push(samples);
        }
        results.push(Runs { instance: name, by_setting });
    }
    Ok(results)
}
