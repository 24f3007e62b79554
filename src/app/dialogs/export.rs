//! What to export, and how.

use egui::Ui;

use super::parts::{confirm, footer};
use crate::app::state::forms::export::{DayRange, Export, Format};
use crate::app::state::message::Message;
use crate::app::state::preferences::Preference;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, field, note};
use crate::chart::days::Day;
use crate::export::pdf::Paper;
use crate::export::pdf::pack::Section;
use crate::files::delimited::Separator;

pub(super) fn show(ui: &mut Ui, form: &mut Export, scene: &mut Scene) {
    let preferences = &scene.session.preferences;
    ui.heading("Export the schedule");
    if form.is_out_of_date {
        ui.colored_label(palette(ui).warning, "The plant has changed since this schedule was made.");
    }
    let formats = [(Format::Pdf, "PDF to print"), (Format::Csv, "CSV"), (Format::Workbook, "Excel workbook")];
    ui.horizontal(|ui| widgets::choice(ui, &mut form.format, &formats));
    match form.format {
        Format::Pdf => widgets::form(ui, "pdf", |ui| {
            if form.days.len() > 1 {
                day_fields(ui, form);
            }
            paper_fields(ui, form, scene);
        }),
        Format::Csv => {
            note(
                ui,
                "One row per operation. With semicolons, decimals get a comma, as Excel expects in much of Europe.",
            );
            let options: Vec<_> = Separator::ALL.into_iter().zip(["Commas", "Semicolons", "Tabs"]).collect();
            let mut separator = preferences.separator;
            if ui.horizontal(|ui| widgets::choice(ui, &mut separator, &options)).inner {
                scene.send(Preference::Separator(separator));
            }
        }
        Format::Workbook => {
            note(ui, "One sheet of operations and one of orders, with real dates.");
        }
    }
    if footer(ui, |ui| confirm(ui, "Save…", form.format != Format::Pdf || !form.sections(preferences).is_empty())) {
        scene.send(Message::Choose(form.purpose(preferences)));
    }
}

fn day_fields(ui: &mut Ui, form: &mut Export) {
    let is_dated = form.shown.outcome.problem.clock.is_dated();
    let title = |day: &Day| if is_dated { day.date.strftime("%a %-d %b %Y").to_string() } else { day.title.clone() };
    let titles: Vec<String> = form.days.iter().map(title).collect();
    let presets = [
        (DayRange { first: 0, last: titles.len() - 1 }, "All"),
        (DayRange { first: 0, last: 0 }, "First day"),
        (DayRange { first: 1, last: 1 }, "Second day"),
    ];
    let range = &mut form.range;
    field(ui, "Days", |ui| widgets::choice(ui, range, &presets));
    field(ui, "From", |ui| widgets::drop_down(ui, "First day to print", &mut range.first, &titles));
    range.last = range.last.max(range.first);
    field(ui, "To", |ui| widgets::drop_down(ui, "Last day to print", &mut range.last, &titles));
    range.first = range.first.min(range.last);
}

fn paper_fields(ui: &mut Ui, form: &mut Export, scene: &mut Scene) {
    let preferences = &scene.session.preferences;
    let mut paper = preferences.paper;
    if field(ui, "Paper", |ui| widgets::choice(ui, &mut paper, &Paper::ALL.map(|paper| (paper, paper.label())))) {
        scene.send(Preference::Paper(paper));
    }
    let has_tools = !form.shown.outcome.problem.tools.is_empty();
    for section in Section::ALL.into_iter().filter(|&section| section != Section::ToolChart || has_tools) {
        let label = if section == Section::ALL[0] { "Include" } else { "" };
        let mut is_wanted = form.sections(preferences).contains(&section);
        if field(ui, label, |ui| ui.checkbox(&mut is_wanted, section.label())).changed() {
            match &mut form.own_sections {
                Some(sections) if is_wanted => sections.push(section),
                Some(sections) => sections.retain(|&other| other != section),
                None => scene.send(Preference::Section { section, is_wanted }),
            }
        }
    }
}
