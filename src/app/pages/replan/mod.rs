//! The Replan page: say what happened, and get the published schedule repaired.

mod ending;

use std::sync::Arc;

use egui::{Margin, Panel, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::Shown;
use crate::app::state::files::{Made, Purpose};
use crate::app::state::forms::event::{Destination, Event, EventForm};
use crate::app::state::job::Kind;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Board, Chart, Drawn, Look, legend, zoom_buttons};
use crate::app::widgets::theme;
use crate::app::widgets::{self, headline, note, strong};
use crate::export::pdf;
use crate::files::saved::Published;
use crate::plant::Plant;
use crate::plant::clock::{Clock, Seconds};
use crate::problem::{Objective, Past};
use crate::schedule::pick::Pick;
use crate::schedule::slips::slips;
use crate::schedule::summary::figures;
use crate::whatif::changes::describe;
use crate::whatif::history::{Interrupted, Report};
use ending::EndingForm;

#[derive(Default)]
pub(crate) struct ReplanPage {
    /// `None` until the page has been shown.
    report: Option<Report>,
    /// While an operation is being reported early or late.
    ending: Option<EndingForm>,
    /// The two plants whose differences are listed, and the list.
    changes: Option<([Plant; 2], Vec<String>)>,
    on_machines: bool,
    board: Board,
    drawn: Option<Drawn>,
}

/// The real time if the published schedule is running, or else its start.
fn present(published: &Published, clock: &Clock) -> Seconds {
    let real = clock.at(jiff::Zoned::now().datetime()) / 60 * 60;
    let end = published.records.iter().map(|record| record.times.end).max().unwrap_or(0);
    if clock.is_dated() && (0..end).contains(&real) { real } else { 0 }
}

impl ReplanPage {
    /// A published replan holds what was reported.
    pub fn forget_reports(&mut self) {
        if let Some(report) = &mut self.report {
            report.ended.clear();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let Some(published) = scene.content.published.clone() else {
            if scene.content.result.is_none() {
                return headline::no_result(ui, scene);
            }
            let text = "Publishing marks the picked schedule as the one that the shop works to. If the day goes differently, come back here to repair it.";
            return widgets::full_card(ui, |ui| {
                widgets::empty_state(ui, ICON_CAMPAIGN, "Nothing is published yet", text, |ui| {
                    scene.send_if(&widgets::primary(ui, None, "Publish the picked schedule"), Command::Publish)
                });
            });
        };
        widgets::side(Panel::left("events"), 340.0, Margin { right: 8, ..Margin::ZERO }).show(ui, |ui| {
            widgets::full_card(ui, |ui| {
                // The form comes first, so that a time still being typed is entered before a button reads it.
                let form = egui::ScrollArea::vertical().max_height(ui.available_height() - 32.0).auto_shrink(false);
                form.show(ui, |ui| self.show_form(ui, &published, scene));
                ui.horizontal(|ui| self.show_buttons(ui, scene));
            });
        });
        match scene.content.result.as_ref().and_then(|shown| Some((shown, shown.outcome.past.as_ref()?))) {
            Some((shown, past)) => self.show_repair(ui, shown, past, scene),
            None if scene.job.is_some_and(|job| job.kind == Kind::Replan) => {
                widgets::full_card(ui, |ui| widgets::empty_state(ui, ICON_UPDATE, "Replanning…", "", |_| {}))
            }
            None => widgets::full_card(ui, |ui| {
                let text = "Set the time, say what happened, and press Repair. Finished work stays as it was, and you choose how much else may change.";
                widgets::empty_state(ui, ICON_UPDATE, "The schedule is published", text, |_| {});
            }),
        }
    }

    fn show_form(&mut self, ui: &mut Ui, published: &Published, scene: &mut Scene) {
        let plant = &scene.content.plant;
        let clock = scene.content.plant.clock();
        let report = self.report.get_or_insert_with(|| {
            let replanned = scene.content.result.as_ref().map_or(0, |shown| shown.outcome.problem.now);
            Report { now: present(published, &clock).max(replanned), ..Report::default() }
        });
        strong(ui, "It is now");
        widgets::moment_field(ui, "Now", &clock, &mut report.now);
        report.now = report.now.clamp(0, crate::problem::calendar::HORIZON);
        ui.add_space(4.0);
        strong(ui, "What happened?");
        ui.horizontal_wrapped(|ui| {
            for event in [Event::Absence, Event::Breakdown, Event::RushOrder, Event::CancelOrder] {
                if ui.button(event.label()).clicked() {
                    let problem = scene.content.result.as_ref().map(|shown| shown.outcome.problem.clone());
                    let form = EventForm::new(event, Destination::Plant, plant, problem, report.now);
                    scene.send(Dialog::Event(Box::new(form)));
                }
            }
            if ui.add(egui::Button::new("Ran early or late…").selected(self.ending.is_some())).clicked() {
                self.ending = if self.ending.is_some() { None } else { Some(EndingForm::default()) };
            }
        });
        if let Some(ending) = &mut self.ending
            && let Some(ended) = ending.show(ui, published, &clock, report.now)
        {
            report.ended.retain(|other| (&other.order, other.step) != (&ended.order, ended.step));
            report.ended.push(ended);
            self.ending = None;
        }

        ui.add_space(4.0);
        strong(ui, "Since it was published");
        let plants = [published.plant.clone(), plant.clone()];
        self.changes.take_if(|(listed, _)| *listed != plants);
        let (_, changes) = self.changes.get_or_insert_with(|| (plants, describe(&published.plant, plant)));
        for line in changes.iter().take(50) {
            ui.label(line);
        }
        if changes.is_empty() && report.ended.is_empty() {
            note(ui, "Nothing. Edits in the tables count too.");
        }
        let mut removed = None;
        for (index, ended) in report.ended.iter().enumerate() {
            ui.horizontal_wrapped(|ui| {
                ui.label(format!("{} step {} ends at {}", ended.order, ended.step, clock.show(ended.at)));
                if ui.link("Remove").clicked() {
                    removed = Some(index);
                }
            });
        }
        if let Some(index) = removed {
            report.ended.remove(index);
        }
        ui.add_space(4.0);
        strong(ui, "Work whose machine or worker drops out");
        ui.horizontal(|ui| {
            widgets::choice(
                ui,
                &mut report.interrupted,
                &[(Interrupted::StartsAgain, "Starts again"), (Interrupted::Waits, "Waits for them")],
            )
        });
    }

    fn show_buttons(&self, ui: &mut Ui, scene: &mut Scene) {
        let report = self.report.clone().unwrap_or_default();
        let now = report.now;
        scene.send_if(
            &ui.add_enabled_ui(scene.job.is_none(), |ui| widgets::primary(ui, Some(ICON_UPDATE), "Repair")).inner,
            Message::Replan(report),
        );
        let button = ui.add_enabled(scene.content.plant.clock().is_dated(), egui::Button::new("Start the next day…"));
        scene.send_if(
            &button.on_disabled_hover_text("The plan needs a start date for that"),
            Message::OfferNextDay(now),
        );
    }

    fn show_repair(&mut self, ui: &mut Ui, shown: &Shown, past: &Arc<Past>, scene: &mut Scene) {
        let problem = &shown.outcome.problem;
        let schedule = shown.schedule();
        let mut figures = figures(problem, schedule);
        figures.retain(|figure| !matches!(figure.objective, Objective::MaxWorkload | Objective::TotalWorkload));
        if scene.content.is_out_of_date() {
            widgets::banner(
                ui,
                ICON_WARNING,
                theme::palette(ui).warning,
                "More has changed since this repair. Press Repair again.",
                |_| {},
            );
        }
        headline::cards(ui, &figures);
        ui.horizontal(|ui| {
            let best = if problem.has_due_dates { Objective::Lateness } else { Objective::Makespan };
            headline::quick_picks(
                ui,
                shown,
                &[Pick::Least(Objective::Changed), Pick::Balanced, Pick::Least(best)],
                scene,
            );
            let is_idle = scene.job.is_none();
            let actions = |ui: &mut Ui| {
                scene.send_if(&ui.button("Publish the repair"), Command::Publish);
                if widgets::button(ui, ICON_PRINT, "Change slips…").clicked() {
                    scene.send(Message::Choose(change_slips(shown.clone(), past.clone(), scene)));
                }
            };
            ui.add_enabled_ui(is_idle, |ui| widgets::right_then_rest(ui, actions, |_| {}));
        });
        let drawn = Drawn::cached(&mut self.drawn, problem, schedule);
        widgets::full_card(ui, |ui| {
            ui.horizontal(|ui| {
                widgets::choice(ui, &mut self.on_machines, &[(false, "Workers"), (true, "Machines")]);
                widgets::right_then_rest(ui, |ui| zoom_buttons(ui, &mut self.board), |ui| legend(ui, drawn, false));
            });
            let (title, rows) = if self.on_machines || drawn.gantt.workers.is_empty() {
                ("Machines", &drawn.gantt.machines)
            } else {
                ("Workers", &drawn.gantt.workers)
            };
            self.board.show(ui, &[Chart { title, drawn, rows }], &Look { folded: true, ..Look::default() });
        });
    }
}

fn change_slips(shown: Shown, past: Arc<Past>, scene: &Scene) -> Purpose {
    let name = scene.session.document.name();
    let paper = scene.session.preferences.paper;
    let make = move || {
        let problem = &shown.outcome.problem;
        let slips = slips(problem, shown.schedule(), &past.published);
        pdf::slips::print(problem, shown.schedule(), &slips, &name, paper).map(Made::from)
    };
    Purpose::Export { what: "change slips", extension: "pdf", make: Arc::new(make) }
}
