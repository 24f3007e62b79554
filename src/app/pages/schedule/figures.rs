//! Above the charts: the figures of the schedule in view.

use egui::{Align2, Sense, Ui, vec2};
use egui_material_icons::icons::ICON_CHECK_CIRCLE;

use crate::app::state::command::Command;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, text_in};
use crate::problem::Objective;
use crate::schedule::summary::Figure;

pub(super) const HEIGHT: f32 = 52.0;
const TEXT_HEIGHT: f32 = 34.0;
/// From this width of a figure on, its remark stands beside it.
const ROOMY: f32 = 240.0;
/// With less for each, the workloads are left out. The scatter's list has them.
const NARROW: f32 = 104.0;

/// The paper's term for an objective, and its meaning.
fn explanation(objective: Objective) -> &'static str {
    match objective {
        Objective::Makespan => "Makespan: from the plan's start to the last end.",
        Objective::MaxWorkload => "Maximum machine workload: the running time of the machine that runs longest.",
        Objective::TotalWorkload => "Total machine workload: the running time of all machines, without pauses.",
        Objective::Lateness => {
            "Each order's time past its due date, times its priority, added up. The paper's weighted tardiness."
        }
        Objective::Changed => {
            "Operations with another machine or worker, or that overtake one. A mere delay is no change."
        }
    }
}

/// What the schedule in view is to the planner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    PointedAt,
    Picked,
    HandedOut,
}

pub(super) fn show(ui: &mut Ui, figures: &[Figure], standing: Standing, scene: &mut Scene) {
    let is_adjusted = scene.content.result.as_ref().is_some_and(|shown| shown.adjusted.is_some());
    let actions = |ui: &mut Ui| {
        let room = vec2(if is_adjusted { 232.0 } else { 108.0 }, TEXT_HEIGHT);
        ui.allocate_ui(room, |ui| {
            ui.set_min_size(room);
            if standing == Standing::PointedAt {
                note(ui, "Click to pick it");
                return;
            }
            if standing == Standing::HandedOut {
                let done =
                    egui::RichText::new(widgets::with_icon(ICON_CHECK_CIRCLE, "Handed out")).color(palette(ui).good);
                ui.label(done).on_hover_text("The shop works to this schedule. Export prints it again.");
                return;
            }
            let hint = "Make this the schedule that the shop works to, and print its lists";
            scene.send_if(&widgets::primary(ui, None, Command::Publish.label()).on_hover_text(hint), Command::Publish);
            if is_adjusted {
                let link = ui.link("Undo your moves").on_hover_text("Back to the schedule as the search found it");
                scene.send_if(&link, Message::TakeBackMoves);
            }
        });
    };
    widgets::snug_card(ui, |ui| widgets::right_then_rest(ui, actions, |ui| in_a_row(ui, figures)));
}

fn in_a_row(ui: &mut Ui, figures: &[Figure]) {
    ui.spacing_mut().item_spacing.x = 0.0;
    let colours = palette(ui);
    // A date needs more room than the others.
    let share = |figure: &Figure| if figure.objective == Objective::Makespan { 1.3 } else { 1.0 };
    let unit = |figures: &[&Figure]| ui.available_width() / figures.iter().copied().map(share).sum::<f32>();
    let mut figures: Vec<&Figure> = figures.iter().collect();
    for spare in [Objective::TotalWorkload, Objective::MaxWorkload] {
        if unit(&figures) < NARROW {
            figures.retain(|figure| figure.objective != spare);
        }
    }
    let unit = unit(&figures);
    for figure in figures {
        let (rect, response) = ui.allocate_exact_size(vec2(unit * share(figure), TEXT_HEIGHT), Sense::hover());
        let label = || format!("{} {}, {}", figure.title, figure.value, figure.remark);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, label()));
        let room = rect.shrink2(vec2(4.0, 0.0));
        let title = match figure.objective {
            _ if rect.width() >= ROOMY => format!("{} · {}", figure.title, figure.remark),
            Objective::MaxWorkload => format!("Busiest: {}", figure.remark),
            _ => figure.title.to_owned(),
        };
        text_in(ui.painter(), room, Align2::LEFT_TOP, &title, theme::small(), colours.muted);
        let size = if unit < 115.0 { 14.0 } else { 16.0 };
        text_in(ui.painter(), room, Align2::LEFT_BOTTOM, &figure.value, theme::bold(size), colours.text);
        response.on_hover_text(format!("{}\n{}", label(), explanation(figure.objective)));
    }
}
