//! Above the plots: the figures of the picked schedule, or the best so far during a search.

use egui::Ui;
use egui_material_icons::icons::ICON_VIEW_TIMELINE;

use crate::app::state::command::Command;
use crate::app::state::document::Shown;
use crate::app::state::page::Page;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, headline};
use crate::problem::{Objective, Score};
use crate::schedule::pick::{Pick, ideal, trade_off};
use crate::schedule::summary::{Figure, distance_to_best, figures, gain_over_hand, outlook};

const BY_HAND: &str =
    "\"By hand\" takes the orders by due date, and gives each step the machine and worker that finish it soonest.";

pub(super) fn picked(ui: &mut Ui, shown: &Shown, scene: &mut Scene) {
    let outcome = &shown.outcome;
    let schedule = shown.schedule();
    headline::out_of_date(ui, scene);
    headline::cards(ui, &figures(&outcome.problem, schedule));
    ui.horizontal(|ui| {
        let picks: Vec<Pick> =
            [Pick::Balanced].into_iter().chain(outcome.problem.objectives().into_iter().map(Pick::Least)).collect();
        headline::quick_picks(ui, shown, &picks, scene);
        let show = |ui: &mut Ui| {
            scene.send_if(&widgets::button(ui, ICON_VIEW_TIMELINE, "Show the schedule"), Command::Show(Page::Schedule))
        };
        widgets::right_then_rest(ui, show, |_| {});
    });
    let soonest = &outcome.front[outcome.choose(Pick::Least(Objective::Makespan))];
    let by_hand = outcome
        .by_hand
        .map(|by_hand| gain_over_hand(&outcome.problem, &schedule.score, &by_hand) + " ")
        .unwrap_or_default();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let adjusted = if shown.adjusted.is_some() { "Adjusted by hand. " } else { "" };
        let (own, other) = (schedule.expected(&outcome.problem), soonest.expected(&outcome.problem));
        let basis = if outcome.problem.has_spread() && own != other { " That is on average." } else { "" };
        ui.label(format!("{adjusted}{}{basis}", trade_off(&own, &other)));
        if let Some(outlook) = outlook(&outcome.problem, schedule) {
            widgets::note(ui, outlook)
                .on_hover_text("The figures above are as planned. Schedule shows each order's chance.");
            return;
        }
        let distance = distance_to_best(&outcome.problem, &schedule.score);
        widgets::note(ui, format!("{by_hand}{distance}")).on_hover_text(BY_HAND);
    });
}

/// The best of each objective so far, in the room that the summary will take.
pub(super) fn live(ui: &mut Ui, objectives: &[Objective], front: &[Score]) {
    let best = ideal(front);
    let value =
        |objective: Objective| if front.is_empty() { "…".to_owned() } else { objective.show(best[objective]) };
    let figure = |&objective: &Objective| Figure {
        objective,
        title: objective.label(),
        value: value(objective),
        remark: "best so far".to_owned(),
    };
    headline::cards(ui, &objectives.iter().map(figure).collect::<Vec<_>>());
    ui.allocate_ui(egui::vec2(ui.available_width(), 64.0), |ui| {
        ui.set_min_height(64.0);
        ui.add_space(22.0);
        widgets::note(
            ui,
            "Each point is a schedule that no other beats in everything. Stop keeps the best found so far.",
        );
    });
}
