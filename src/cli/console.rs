//! Standard output and error, the progress bar, and Ctrl-C.

use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::files::cause;
use crate::files::replaced::{self, Kept};
use crate::files::summing_up::summed_up;
use crate::search::Stop;

/// A reader that has gone, as `head` does, is no failure.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(vec![format!("Standard output cannot be written: {}.", cause::in_the_systems_words(&error))])
        }
        _ => Ok(()),
    }
}

/// Many of one kind are summed up.
pub(super) fn complain(kind: &str, messages: &[String]) {
    complain_of_each(kind, &summed_up(messages));
}

pub(super) fn complain_of_each(kind: &str, messages: &[String]) {
    let mut err = std::io::stderr().lock();
    // With standard error gone too, there is nobody left to tell.
    for message in messages {
        _ = writeln!(err, "{kind}: {message}");
    }
}

/// Says where the old file is, if writing one has kept it.
pub(super) fn tell_of(written: Result<Kept, String>) -> Result<(), String> {
    complain("warning", replaced::in_words(&written?).as_slice());
    Ok(())
}

/// Columns of figures are aligned right, the first `names` columns left.
pub(super) fn table(rows: &[Vec<String>], names: usize) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let is_text = |column: usize| column < names || rows[0].get(column).is_none_or(String::is_empty);
    let mut lines = Vec::new();
    for row in rows {
        let mut cells = Vec::new();
        for (column, cell) in row.iter().enumerate() {
            let width = widths[column];
            cells.push(if is_text(column) { format!("{cell:<width$}") } else { format!("{cell:>width$}") });
        }
        lines.push(cells.join("  ").trim_end().to_owned());
    }
    lines.join("\n")
}

/// Drawn on a terminal only, and cleared when dropped.
pub(super) struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(1_000).with_style(style).with_finish(indicatif::ProgressFinish::AndClear))
    }

    pub fn show(&self, done: f64, message: String) {
        self.0.set_message(message);
        self.0.set_position((done * 1_000.0) as u64);
    }
}

/// The first Ctrl-C stops the search; a second ends the program.
pub(super) fn stop_on_interrupt() -> Stop {
    let stop = Stop::new();
    let shared = stop.clone();
    let on_interrupt = move || {
        if shared.is_requested() {
            std::process::exit(130);
        }
        shared.request();
    };
    if let Err(error) = ctrlc::set_handler(on_interrupt) {
        complain("warning", &[format!("Ctrl-C will not keep the result: {error}.")]);
    }
    stop
}
