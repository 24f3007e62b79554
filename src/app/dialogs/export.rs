//! What to export, and how.

use std::sync::Arc;

use egui::Ui;

use super::{confirm, footer};
use crate::app::Preferences;
use crate::app::state::document::{Document, Shown};
use crate::app::state::message::Message;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, field, note};
use crate::app::work::files::{Maker, Purpose};
use crate::chart::days::{Day, days};
use crate::chart::gantt::Gantt;
use crate::export::pdf::Paper;
use crate::export::pdf::pack::{self, Contents, Section};
use crate::export::table;
use crate::files::delimited::Separator;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Pdf,
    Csv,
    Workbook,
}

pub(crate) struct Export {
    shown: Shown,
    name: String,
    is_out_of_date: bool,
    format: Format,
    days: Vec<Day>,
    /// The first and the last to print.
    range: (usize, usize),
}

impl Export {
    pub fn new(document: &Document) -> Option<Self> {
        let shown = document.content.result.clone()?;
        let (problem, schedule) = (&shown.outcome.problem, shown.schedule());
        let days = days(problem, schedule, &Gantt::new(problem, schedule));
        let last = days.len().saturating_sub(1);
        let range = (days.partition_point(|day| day.to <= problem.now).min(last), last);
        Some(Self {
            name: document.name(),
            is_out_of_date: document.content.is_out_of_date(),
            format: Format::Pdf,
            days,
            range,
            shown,
        })
    }

    pub(super) fn show(&mut self, ui: &mut Ui, preferences: &mut Preferences, out: &mut Vec<Message>) {
        ui.heading("Export the schedule");
        if self.is_out_of_date {
            ui.colored_label(palette(ui).warning, "The plant has changed since this schedule was made.");
        }
        ui.horizontal(|ui| {
            widgets::choice(
                ui,
                &mut self.format,
                &[(Format::Pdf, "PDF to print"), (Format::Csv, "CSV"), (Format::Workbook, "Excel workbook")],
            )
        });
        match self.format {
            Format::Pdf => widgets::form(ui, "pdf", |ui| self.pdf_options(ui, preferences)),
            Format::Csv => {
                note(
                    ui,
                    "One row per operation. With semicolons, decimals get a comma, as Excel expects in much of Europe.",
                );
                let options: Vec<_> = Separator::ALL.into_iter().zip(["Commas", "Semicolons", "Tabs"]).collect();
                ui.horizontal(|ui| widgets::choice(ui, &mut preferences.separator, &options));
            }
            Format::Workbook => _ = note(ui, "One sheet of operations and one of orders, with real dates."),
        }
        if footer(ui, |ui| confirm(ui, "Save…", self.format != Format::Pdf || !preferences.sections.is_empty())) {
            out.push(Message::Choose(Purpose::Export(
                "schedule",
                ["pdf", "csv", "xlsx"][self.format as usize],
                self.maker(preferences),
            )));
        }
    }

    fn pdf_options(&mut self, ui: &mut Ui, preferences: &mut Preferences) {
        if self.days.len() > 1 {
            let titles: Vec<String> = self
                .days
                .iter()
                .map(|day| {
                    if self.shown.outcome.problem.clock.is_dated() {
                        day.date.strftime("%a %-d %b %Y").to_string()
                    } else {
                        day.title.clone()
                    }
                })
                .collect();
            let (first, last) = &mut self.range;
            field(ui, "Days", |ui| {
                let presets = [((0, titles.len() - 1), "All"), ((0, 0), "First day"), ((1, 1), "Second day")];
                let mut range = (*first, *last);
                widgets::choice(ui, &mut range, &presets);
                (*first, *last) = range;
            });
            field(ui, "From", |ui| widgets::drop_down(ui, "First day to print", first, &titles));
            *last = (*first).max(*last);
            field(ui, "To", |ui| widgets::drop_down(ui, "Last day to print", last, &titles));
            *first = (*first).min(*last);
        }
        field(ui, "Paper", |ui| {
            widgets::choice(ui, &mut preferences.paper, &Paper::ALL.map(|paper| (paper, paper.label())))
        });
        for section in Section::ALL {
            let mut wanted = preferences.sections.contains(&section);
            if field(ui, if section == Section::ALL[0] { "Include" } else { "" }, |ui| {
                ui.checkbox(&mut wanted, section.label()).changed()
            }) {
                preferences.sections.retain(|&other| other != section);
                preferences.sections.extend(wanted.then_some(section));
            }
        }
    }

    fn maker(&self, preferences: &Preferences) -> Maker {
        let (problem, schedule, name) =
            (self.shown.outcome.problem.clone(), self.shown.schedule().clone(), self.name.clone());
        let days =
            self.days.get(self.range.0).zip(self.days.get(self.range.1)).map(|(first, last)| first.date..=last.date);
        let (contents, separator) = (
            Contents { paper: preferences.paper, sections: preferences.sections.clone(), days },
            preferences.separator,
        );
        match self.format {
            Format::Pdf => Arc::new(move || {
                pack::print(&problem, &schedule, &name, &contents).map(|printed| (printed.bytes, printed.warning))
            }),
            Format::Csv => Arc::new(move || Ok((table::csv(&problem, &schedule, separator), None))),
            Format::Workbook => Arc::new(move || Ok((table::workbook(&problem, &schedule)?, None))),
        }
    }
}
