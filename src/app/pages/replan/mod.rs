//! The Replan page: say what happened, and get the published schedule repaired.

use std::sync::Arc;

use egui::{Margin, Panel, Ui};
use egui_material_icons::icons::*;

use super::schedule::{legend, zoom_buttons};
use crate::app::Scene;
use crate::app::dialogs::Dialog;
use crate::app::dialogs::events::{Destination, Event, EventForm};
use crate::app::state::command::Command;
use crate::app::state::document::Shown;
use crate::app::state::message::Message;
use crate::app::widgets::gantt::board::{Board, Chart, Look};
use crate::app::widgets::gantt::drawn::Drawn;
use crate::app::widgets::headline;
use crate::app::widgets::{self, note, strong};
use crate::app::work::files::Purpose;
use crate::app::work::searches::Kind;
use crate::export::pdf;
use crate::files::saved::Published;
use crate::plant::Plant;
use crate::plant::clock::{Clock, Seconds};
use crate::plant::names::{counted, in_words};
use crate::problem::{Objective, Past};
use crate::schedule::pick::Pick;
use crate::schedule::slips::slips;
use crate::schedule::summary::figures;
use crate::whatif::changes::describe;
use crate::whatif::history::{Ended, Interrupted, Report};
use crate::whatif::next_day::{advance, next_start};

#[derive(Default)]
pub(crate) struct Replanner {
    /// `None` until the page has been shown.
    report: Option<Report>,
    /// The operation being reported early or late, and its end.
    ending: Option<(usize, Seconds)>,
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

impl Replanner {
    /// A published replan holds what was reported.
    pub fn forget_reports(&mut self) {
        self.report.iter_mut().for_each(|report| report.ended.clear());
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
                ui.horizontal(|ui| self.show_buttons(ui, &published, scene));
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
        let (plant, clock) = (&scene.content.plant, scene.content.plant.clock());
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
            for event in [Event::Absence, Event::Breakdown, Event::RushOrder, Event::CancelOrder]
                .into_iter()
                .filter(|event| ui.button(event.label()).clicked())
            {
                let problem = scene.content.result.as_ref().map(|shown| shown.outcome.problem.clone());
                scene.send(Dialog::Event(Box::new(EventForm::new(
                    event,
                    Destination::Plant,
                    plant,
                    problem,
                    report.now,
                ))));
            }
            if ui.add(egui::Button::new("Ran early or late…").selected(self.ending.is_some())).clicked() {
                self.ending = if self.ending.is_some() { None } else { Some((0, -1)) };
            }
        });
        if let Some(ending) = &mut self.ending
            && let Some(ended) = report_end(ui, published, &clock, report.now, ending)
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
        changes.iter().take(50).for_each(|line| _ = ui.label(line));
        (changes.is_empty() && report.ended.is_empty()).then(|| note(ui, "Nothing. Edits in the tables count too."));
        report.ended.retain(|ended| {
            let text = format!("{} step {} ends at {}", ended.order, ended.step, clock.show(ended.at));
            ui.horizontal_wrapped(|ui| (ui.label(text), !ui.link("Remove").clicked()).1).inner
        });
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

    fn show_buttons(&self, ui: &mut Ui, published: &Published, scene: &mut Scene) {
        let report = self.report.clone().unwrap_or_default();
        let now = report.now;
        scene.send_if(
            &ui.add_enabled_ui(scene.job.is_none(), |ui| widgets::primary(ui, Some(ICON_UPDATE), "Repair")).inner,
            Message::Replan(report),
        );
        let is_published = |shown: &&Shown| {
            shown.outcome.problem.plant == published.plant && shown.outcome.problem.ops.len() == published.records.len()
        };
        let button = ui.add_enabled(scene.content.plant.clock().is_dated(), egui::Button::new("Start the next day…"));
        if !button.on_disabled_hover_text("The plan needs a start date for that").clicked() {
            return;
        }
        let known = scene.content.result.as_ref().filter(is_published).map(|shown| shown.outcome.problem.clone());
        scene.send(
            next_day(&scene.content.plant, published, known, now)
                .unwrap_or_else(|fault| Message::failed("The next day cannot be started", vec![fault])),
        );
    }

    fn show_repair(&mut self, ui: &mut Ui, shown: &Shown, past: &Arc<Past>, scene: &mut Scene) {
        let (problem, schedule) = (&shown.outcome.problem, shown.schedule());
        let mut figures = figures(problem, schedule);
        figures.retain(|figure| !matches!(figure.objective, Objective::MaxWorkload | Objective::TotalWorkload));
        if scene.content.is_out_of_date() {
            widgets::banner(
                ui,
                ICON_WARNING,
                crate::app::widgets::theme::palette(ui).warning,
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
                    let (problem, schedule, past, name, paper) =
                        (problem.clone(), schedule.clone(), past.clone(), scene.name.to_owned(), scene.paper);
                    let make = move || {
                        pdf::slips::print(
                            &problem,
                            &schedule,
                            &slips(&problem, &schedule, &past.published),
                            &name,
                            paper,
                        )
                        .map(|printed| (printed.bytes, printed.warning))
                    };
                    scene.send(Message::Choose(Purpose::Export("change slips", "pdf", Arc::new(make))));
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

/// The little form for an operation that ran early or late. `ending` is the choice, and the end or -1.
fn report_end(
    ui: &mut Ui,
    published: &Published,
    clock: &Clock,
    now: Seconds,
    ending: &mut (usize, Seconds),
) -> Option<Ended> {
    let shift = clock.shift_from(&published.plant.clock());
    let mut begun: Vec<_> = published.records.iter().filter(|record| record.times.start + shift < now).collect();
    begun.sort_by_key(|record| -record.times.end);
    if begun.is_empty() {
        return (note(ui, "Nothing has started by now."), None).1;
    }
    let names: Vec<String> = begun.iter().map(|record| format!("{} step {}", record.order, record.step)).collect();
    if widgets::drop_down(ui, "Operation", &mut ending.0, &names) || ending.1 < 0 {
        ending.1 = begun[ending.0].times.end + shift;
    }
    let record = begun[ending.0];
    note(ui, format!("Planned to end {}. It ended, or will end:", clock.show(record.times.end + shift)));
    widgets::moment_field(ui, "End", clock, &mut ending.1);
    ui.button("Add to the report").clicked().then(|| Ended {
        order: record.order.to_string(),
        step: record.step,
        at: ending.1,
    })
}

/// The question that says what starting the next day would do.
fn next_day(
    plant: &Plant,
    published: &Published,
    known: Option<Arc<crate::problem::Problem>>,
    now: Seconds,
) -> Result<Message, String> {
    // As history, the published operations need nothing of the tables, which may have changed under them.
    let as_history = || {
        crate::problem::compile_after(&published.plant, &Past { settled: published.records.clone(), ..Past::default() })
            .problem
    };
    let problem = known.or_else(as_history).ok_or("The published schedule no longer fits its plant.")?;
    if !problem.clock.is_dated() {
        return Err("The published schedule has no dates. Run, and publish again.".to_owned());
    }
    let (schedule, start) =
        (crate::schedule::Schedule::from_records(&problem, &published.records)?, next_start(&problem, now));
    let day = advance(plant, &problem, &schedule, start);
    let lines = [
        format!(
            "The plan will start at {}, as if the published schedule had been worked until then.",
            problem.clock.show(start)
        ),
        if day.finished_orders.is_empty() {
            "No order is finished by then.".to_owned()
        } else {
            format!("Finished, and dropped: {}.", in_words(&day.finished_orders))
        },
        format!(
            "Under way, and carried forward on the same machine: {}. You can correct all of it in the progress table.",
            counted(day.carried, "operation")
        ),
    ];
    let go_on = Some(("Start the next day", Box::new(Message::StartNextDay(Box::new(day.plant)))));
    Ok(Dialog::Report { title: "Start the next day?".to_owned(), lines: lines.to_vec(), go_on }.into())
}
