//! The command line: a thin front over the same functions as the app.

mod advise;
mod args;
mod bench;
mod console;
mod input;
mod job_list;
mod plants;
mod promise;
mod solve;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::search::Settings;
use args::{Cli, Command};

/// Why a command failed: messages for standard error, one a line.
type Failure = Vec<String>;

pub(crate) enum Launch {
    Window(Option<PathBuf>),
    Done(ExitCode),
}

/// Runs the command in a process's arguments, unless they ask for the window. Wrong usage exits with 2.
pub(crate) fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> Launch {
    let cli = Cli::parse_from(arguments);
    let Some(command) = cli.command else { return Launch::Window(cli.input) };
    let result = match command {
        Command::Solve { input, search, output, reading } => {
            solve::solve(&input, &search.settings(), &output, &reading)
        }
        Command::Check { input, schedule, reading } => plants::check(&input, schedule.as_deref(), &reading),
        Command::Convert { input, output, reading } => plants::convert(&input, &output, &reading),
        Command::Replan { saved, input, events, search, output, reading } => {
            solve::replan(&saved, &input, &events, &search.settings(), &output, &reading)
        }
        Command::Advise { input, trainee_margin, goal, json, effort, reading } => {
            advise::advise(&input, &Settings { goal, ..effort.settings() }, trainee_margin, json, &reading)
        }
        Command::Promise { saved, asked, reading } => promise::promise(&saved, &asked, &reading),
        Command::Bench(bench) => bench::run(bench),
    };
    Launch::Done(match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(messages) => {
            console::complain("error", &messages);
            ExitCode::FAILURE
        }
    })
}
