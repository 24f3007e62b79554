//! The updated plan: what it means for the orders and the people, and handing it out.

use std::sync::Arc;

use egui::{Button, Margin, Panel, RichText, Sense, Ui};
use egui_material_icons::icons::*;

use super::handed_out::ChartView;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::Shown;
use crate::app::state::forms::export::Export;
use crate::app::state::job::Kind;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::state::today::{Paperwork, TodayEvent};
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, strong};
use crate::files::saved::Published;

use crate::plant::names::counted;
use crate::problem::Problem;
use crate::schedule::summary::delivery;
use crate::today::choices::{Choices, is_much_worse, leaves_idle};
use crate::today::consequences::{Consequences, Fate, changes_on, gist};

#[derive(Default)]
pub(super) struct NewPlanView {
    weighed: Option<Weighed>,
    chart: ChartView,
}

/// All that is said of one schedule, worked out once.
struct Weighed {
    shown: Shown,
    /// What the shop works to, which may be this very schedule.
    published: Arc<Published>,
    is_published: bool,
    consequences: Consequences,
    /// The repairs to choose from: a name, an index into the front, and what it comes to.
    options: Vec<(&'static str, usize, String)>,
    warning: Option<String>,
}

impl Weighed {
    fn new(shown: &Shown, published: &Arc<Published>) -> Self {
        let (outcome, problem) = (&shown.outcome, &shown.outcome.problem);
        let (mut options, mut warning) = (Vec::new(), None);
        if let Some(promise) = &problem.published {
            let Choices { recommended, calmest, best } = Choices::of(outcome);
            for (name, index) in [("Recommended", recommended), ("Disturb least", calmest), ("Best result", best)] {
                if options.iter().all(|&(_, other, _)| other != index) {
                    let difference = outcome.front[index].difference(problem, promise);
                    let steps = format!(
                        "{} change machine, worker or turn, {} only their time",
                        difference.changed.len(),
                        difference.moved.len()
                    );
                    let idling = if index != recommended && leaves_idle(problem, &outcome.front[index]) {
                        "; work waits though it could start"
                    } else {
                        ""
                    };
                    options.push((
                        name,
                        index,
                        format!("{steps}; {}{idling}", delivery(problem, &outcome.front[index])),
                    ));
                }
            }
            if is_much_worse(outcome, shown.schedule(), &outcome.front[best]) {
                warning =
                    Some(format!("Changing more would do much better: {}.", delivery(problem, &outcome.front[best])));
            }
        }
        Self {
            shown: shown.clone(),
            published: published.clone(),
            is_published: shown.is(published),
            consequences: Consequences::of(problem, shown.schedule(), shown.promise(published)),
            options,
            warning,
        }
    }
}

impl NewPlanView {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let is_updating = scene.job.is_some_and(|job| job.kind == Kind::Repair);
        let shown = scene.content.result.as_ref().filter(|_| !scene.content.has_been_overtaken());
        let shown = shown.filter(|_| !(is_updating && scene.content.is_out_of_date()));
        let Some((shown, published)) = shown.zip(scene.content.published.as_ref()) else {
            return nothing_yet(ui, is_updating, scene);
        };
        self.weighed.take_if(|old| old.shown != *shown || !Arc::ptr_eq(&old.published, published));
        let weighed = self.weighed.get_or_insert_with(|| Weighed::new(shown, published));
        if weighed.is_published && shown.outcome.repairs.is_none() {
            return nothing_yet(ui, is_updating, scene);
        }
        if scene.content.is_out_of_date() {
            widgets::banner(
                ui,
                ICON_WARNING,
                palette(ui).warning,
                "More has changed since this plan was made.",
                |ui| {
                    scene.send_if(&ui.button("Update the plan"), TodayEvent::UpdatePlan);
                },
            );
        }
        if shown.outcome.repairs.is_none() && !scene.content.is_out_of_date() {
            let text = "This plan was made afresh, without trying to keep the lists as they are.";
            widgets::banner(ui, ICON_INFO, palette(ui).accent, text, |ui| {
                scene.send_if(&ui.button("Update the plan instead"), TodayEvent::UpdatePlan);
            });
        }
        widgets::card(ui).show(ui, |ui| {
            ui.take_available_width();
            headline(ui, weighed, is_updating, scene);
        });
        let width = (0.5 * ui.available_width()).min(860.0);
        widgets::side(Panel::left("consequences"), width, Margin { right: 8, ..Margin::ZERO }).show(ui, |ui| {
            widgets::full_card(ui, |ui| details(ui, shown, &weighed.consequences, scene));
        });
        widgets::full_card(ui, |ui| self.chart.show(ui, shown, None, scene));
    }
}

fn nothing_yet(ui: &mut Ui, is_updating: bool, scene: &mut Scene) {
    widgets::full_card(ui, |ui| {
        if is_updating {
            return widgets::empty_state(ui, ICON_UPDATE, "Updating the plan…", "", |_| {});
        }
        let text = "Go through what happened, and update the plan. You then see here what that means, before you hand anything out.";
        widgets::empty_state(ui, ICON_UPDATE, "No new plan yet", text, |ui| {
            let button = widgets::primary(ui, None, "Say what happened");
            scene.send_if(&button, TodayEvent::Show(crate::app::state::today::View::Checklist));
        });
    });
}

fn headline(ui: &mut Ui, weighed: &Weighed, is_updating: bool, scene: &mut Scene) {
    let (shown, consequences) = (&weighed.shown, &weighed.consequences);
    let problem = &shown.outcome.problem;
    ui.horizontal(|ui| {
        widgets::right_then_rest(
            ui,
            |ui| hand_out(ui, weighed, scene),
            |ui| {
                let colour = if consequences.makes_any_late() { palette(ui).error } else { palette(ui).text };
                widgets::truncated(
                    ui,
                    RichText::new(consequences.about_orders(problem)).font(theme::bold(17.0)).color(colour),
                );
            },
        );
    });
    let finish = problem.clock.show(shown.schedule().makespan());
    let still = if is_updating { " Still looking for a better plan…" } else { "" };
    ui.label(format!("{} All done by {finish}.{still}", consequences.about_steps()));
    if !consequences.tools_given_up.is_empty() {
        let warning = palette(ui).warning;
        widgets::truncated(ui, RichText::new(consequences.tools_given_up.join(" ")).color(warning));
    }
    if weighed.options.len() > 1 && !weighed.is_published {
        egui::Grid::new("repairs").spacing([8.0, 3.0]).show(ui, |ui| {
            for (name, index, figures) in &weighed.options {
                let is_picked = *index == shown.pick && shown.adjusted.is_none();
                let button = Button::new(*name).selected(is_picked).min_size(egui::vec2(120.0, 0.0));
                scene.send_if(&ui.add(button), Message::Pick(*index));
                ui.label(if is_picked { RichText::new(figures) } else { RichText::new(figures).weak() });
                ui.end_row();
            }
        });
    }
    if let Some(warning) = weighed.warning.as_ref().filter(|_| !weighed.is_published) {
        widgets::banner(ui, ICON_WARNING, palette(ui).warning, warning, |_| {});
    }
}

/// Laid out from the right.
fn hand_out(ui: &mut Ui, weighed: &Weighed, scene: &mut Scene) {
    let has_slips = !weighed.consequences.slips.is_empty();
    if weighed.is_published {
        if has_slips
            && widgets::button(ui, ICON_PRINT, "Change slips…").clicked()
            && let Some(slips) = Export::of_change_slips(scene.session)
        {
            scene.send(Dialog::Export(Box::new(slips)));
        }
        ui.colored_label(palette(ui).good, widgets::with_icon(ICON_CHECK_CIRCLE, "Handed out"));
        return;
    }
    let lists = widgets::primary(ui, Some(ICON_PRINT), "Hand out new lists…");
    scene.send_if(&lists, TodayEvent::HandOut(Paperwork::Lists));
    if has_slips {
        let slips = ui.button("Hand out change slips…").on_hover_text("Prints a slip for each list that changes");
        scene.send_if(&slips, TodayEvent::HandOut(Paperwork::Slips));
    }
    scene.send_if(
        &ui.button("Without paper").on_hover_text("Hands out the plan, and prints nothing"),
        TodayEvent::HandOut(Paperwork::None),
    );
}

fn details(ui: &mut Ui, shown: &Shown, consequences: &Consequences, scene: &mut Scene) {
    let (problem, colours) = (&shown.outcome.problem, palette(ui));
    let half = (ui.available_height() / 2.0 - 40.0).max(60.0);
    let count = consequences.orders.len() + consequences.departed.len();
    let has_customers = problem.has_customers();
    if count > 0 {
        strong(ui, "Orders");
        ui.allocate_ui(egui::vec2(ui.available_width(), half), |ui| {
            widgets::list(ui, "orders", count, |ui, index| {
                let row = order_row(ui, problem, consequences, index);
                let mut cells = vec![(row.name, colours.text), (&row.news, row.colour), (&row.ready, colours.muted)];
                let mut shares = vec![1.2, 1.85, 1.35];
                if has_customers {
                    cells.insert(1, (row.customer, colours.muted));
                    shares.insert(1, 1.25);
                }
                widgets::named_row(ui, &cells, &shares, cells.len() - 1);
            });
        });
        ui.add_space(4.0);
    }
    if consequences.slips.is_empty() {
        note(ui, "Nobody's list changes.");
        return;
    }
    let verb = if consequences.slips.len() == 1 { "changes" } else { "change" };
    strong(ui, format!("{} {verb}", counted(consequences.slips.len(), "list")));
    widgets::list(ui, "lists", consequences.slips.len(), |ui, index| {
        let slip = &consequences.slips[index];
        let cells = [(slip.name.as_str(), colours.text), (&gist(slip), colours.muted)];
        if widgets::list_row(ui, &cells, &[1.6, 3.35], 2, false, Sense::click()).clicked() {
            let lines = changes_on(problem, slip);
            scene.send(Dialog::report(&format!("What changes for {}", slip.name), lines));
        }
    });
}

struct OrderRow<'a> {
    name: &'a str,
    customer: &'a str,
    news: String,
    colour: egui::Color32,
    ready: String,
}

/// The orders that there is news of, then those that have left.
fn order_row<'a>(ui: &Ui, problem: &'a Problem, consequences: &'a Consequences, index: usize) -> OrderRow<'a> {
    let colours = palette(ui);
    let Some(news) = consequences.orders.get(index) else {
        let (name, text) = &consequences.departed[index - consequences.orders.len()];
        return OrderRow { name, customer: "", news: text.clone(), colour: colours.muted, ready: String::new() };
    };
    let colour = match news.fate {
        Fate::BecameLate | Fate::NewAndLate => colours.error,
        Fate::StillLate => colours.warning,
        Fate::Saved | Fate::New => colours.good,
        Fate::Later => colours.muted,
    };
    let ready = format!("ready {}", problem.clock.show_briefly(news.ready));
    let order = &problem.orders[news.order];
    OrderRow { name: &order.name, customer: problem.customer(order), news: news.in_words(problem), colour, ready }
}
