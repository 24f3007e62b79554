//! What to export, and how.

use egui::{Align, Button, Layout, Ui, vec2};

use super::parts::{confirm_or, footer};
use super::preview;
use crate::app::state::forms::export::{Export, Format};
use crate::app::state::message::Message;
use crate::app::state::preferences::Preference;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, field, note};
use crate::chart::days::{Day, Period};
use crate::export::pdf::Paper;
use crate::export::pdf::pack::Section;
use crate::files::delimited::Separator;

const CHOICES_WIDTH: f32 = 370.0;

const PERIODS: [(Period, &str); 4] =
    [(Period::Today, "Today"), (Period::Tomorrow, "Tomorrow"), (Period::ThisWeek, "This week"), (Period::All, "All")];

pub(super) fn show(ui: &mut Ui, form: &mut Export, scene: &mut Scene) {
    let preferences = &scene.session.preferences;
    let height = (ui.content_rect().height() - 140.0).clamp(200.0, 860.0);
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(vec2(CHOICES_WIDTH, height), Layout::top_down(Align::Min), |ui| {
            ui.set_min_size(vec2(CHOICES_WIDTH, height));
            egui::ScrollArea::vertical().id_salt("choices").max_height(height).show(ui, |ui| choices(ui, form, scene));
        });
        if form.format == Format::Pdf {
            let size = vec2(ui.available_width(), height);
            ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| preview::show(ui, form));
        }
    });
    let has_no_pages = form.preview.as_ref().is_some_and(|preview| preview.pages.is_err()) && !form.is_laying_out;
    let way_out = if form.is_handed_out { "No paper" } else { "Cancel" };
    if footer(ui, |ui| confirm_or(ui, "Save…", form.format != Format::Pdf || !has_no_pages, way_out)) {
        scene.send(Message::Choose(form.purpose(preferences)));
    }
}

fn choices(ui: &mut Ui, form: &mut Export, scene: &mut Scene) {
    let preferences = &scene.session.preferences;
    if form.subject.slips_against.is_some() {
        ui.heading("Change slips");
        note(ui, "One for everybody whose list changes on these days. Choose the days that they have paper for.");
        return widgets::form(ui, "slips", |ui| {
            day_fields(ui, form);
            paper_fields(ui, scene);
        });
    }
    ui.heading(if form.is_handed_out { "Paper for the shop" } else { "Export the schedule" });
    if form.is_out_of_date {
        ui.colored_label(palette(ui).warning, "The plant has changed since this schedule was made.");
    }
    let formats = [(Format::Pdf, "PDF to print"), (Format::Csv, "CSV"), (Format::Workbook, "Excel workbook")];
    ui.horizontal(|ui| widgets::choice(ui, &mut form.format, &formats));
    match form.format {
        Format::Pdf => widgets::form(ui, "pdf", |ui| {
            day_fields(ui, form);
            paper_fields(ui, scene);
            section_fields(ui, form, scene);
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
}

fn day_fields(ui: &mut Ui, form: &mut Export) {
    let is_dated = form.is_dated();
    let title = |day: &Day| if is_dated { day.date.strftime("%a %-d %b %Y").to_string() } else { day.title.clone() };
    if is_dated {
        field(ui, "Days", |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (period, name) in PERIODS {
                let button =
                    ui.add_enabled(!form.days_of(period).is_empty(), Button::new(name).selected(form.period == period));
                if button.on_disabled_hover_text("No work is planned for then").clicked() {
                    (form.period, form.page) = (period, 0);
                }
            }
        });
    }
    let chosen = form.days_of(form.period);
    let Some(first_day) = chosen.first().filter(|_| is_dated || form.days.len() > 1) else { return };
    let mut first = form.days.partition_point(|day| day.date < first_day.date);
    let mut last = first + chosen.len() - 1;
    let titles: Vec<String> = form.days.iter().map(title).collect();
    let is_first_changed = field(ui, "From", |ui| widgets::drop_down(ui, "First day to print", &mut first, &titles));
    last = last.max(first);
    let is_last_changed = field(ui, "To", |ui| widgets::drop_down(ui, "Last day to print", &mut last, &titles));
    if is_first_changed || is_last_changed {
        form.period = Period::Between(form.days[first.min(last)].date, form.days[last].date);
    }
}

fn paper_fields(ui: &mut Ui, scene: &mut Scene) {
    let preferences = &scene.session.preferences;
    let mut paper = preferences.paper;
    if field(ui, "Paper", |ui| widgets::choice(ui, &mut paper, &Paper::ALL.map(|paper| (paper, paper.label())))) {
        scene.send(Preference::Paper(paper));
    }
    let mut is_page_each = preferences.contents().is_page_each;
    if field(ui, "Lists", |ui| {
        widgets::choice(ui, &mut is_page_each, &[(false, "Share pages, to cut"), (true, "A page each")])
    }) {
        scene.send(Preference::PageEach(is_page_each));
    }
}

fn section_fields(ui: &mut Ui, form: &mut Export, scene: &mut Scene) {
    let preferences = &scene.session.preferences;
    let problem = form.subject.shown.outcome.problem.clone();
    let applies = |&section: &Section| match section {
        Section::ToolChart => !problem.tools.is_empty(),
        Section::WorkerChart => problem.workers().next().is_some(),
        _ => true,
    };
    for section in Section::ALL.into_iter().filter(applies) {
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
