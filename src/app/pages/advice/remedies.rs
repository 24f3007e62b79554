//! The remedies for late orders, and the dates that can be met where there is none.

use egui::{Margin, Panel, RichText, Sense, Ui};

use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, strong};
use crate::plant::clock::duration;
use crate::schedule::summary::delivery;
use crate::whatif::advice::Advice;
use crate::whatif::remedies::{BETWEEN_SPELLS, Remedy, whose_lateness_changes};

pub(super) fn show(ui: &mut Ui, advice: &Advice, is_running: bool, scene: &mut Scene) {
    if !advice.still_late.is_empty() && !is_running {
        let height = (94.0 + theme::ROW * advice.still_late.len() as f32).min(ui.available_height() * 0.36);
        widgets::side(Panel::bottom("still late"), height, Margin { top: 8, ..Margin::ZERO })
            .show(ui, |ui| widgets::full_card(ui, |ui| still_late(ui, advice)));
    }
    widgets::full_card(ui, |ui| {
        starting_point(ui, advice, scene);
        remedies(ui, advice, is_running, scene);
    });
}

fn starting_point(ui: &mut Ui, advice: &Advice, scene: &mut Scene) {
    let (problem, content) = (&advice.baseline.problem, scene.content);
    let stands = delivery(problem, &advice.baseline.schedule);
    let is_current = content.plant == problem.plant;
    if advice.is_own || !is_current {
        strong(ui, format!("As it is: {stands}."));
    } else {
        if let Some(own) = content.result.as_ref().filter(|_| !content.is_out_of_date()) {
            let text = format!(
                "A fresh plan alone does better than yours. {} The remedies start from it.",
                whose_lateness_changes(&own.case(), &advice.baseline)
            );
            ui.colored_label(palette(ui).warning, text);
        }
        ui.horizontal_wrapped(|ui| {
            strong(ui, format!("Planned afresh, with nothing changed: {stands}."));
            scene.send_if(&ui.link("Take this schedule"), Message::TakeAdvisedSchedule);
        });
    }
    ui.label(&advice.bottleneck);
}

fn remedies(ui: &mut Ui, advice: &Advice, is_running: bool, scene: &mut Scene) {
    if advice.remedies.is_empty() {
        let text = match advice.still_late.is_empty() {
            true => "That needs no remedy.",
            false if is_running => "Nothing so far.",
            false => {
                "Neither overtime, a skill, another machine, smaller lots nor letting an order slip was found to help."
            }
        };
        note(ui, text);
        return;
    }
    let hint =
        "Best for its cost first. Each stands alone, so savings do not add up. Click one to open it as a scenario.";
    let has_spread = advice.baseline.problem.has_spread();
    let means =
        if has_spread { " Savings are means, so they count the risk to orders that are on time too." } else { "" };
    ui.label(RichText::new(format!("{hint}{means}")).small().weak());
    let (colours, shares) = (palette(ui), [5.2, 1.5, 2.4, 1.2]);
    let saving = if has_spread { "Mean saving" } else { "Less lateness" };
    widgets::list_header(ui, &["Remedy", "Costs", "Orders", saving], &shares, 3);
    let mut lines = Vec::new();
    for (index, remedy) in advice.remedies.iter().enumerate() {
        lines.extend(lines_of(index + 1, remedy).into_iter().map(|texts| (index, texts)));
    }
    widgets::list(ui, "remedies", lines.len(), |ui, line| {
        let (index, texts) = &lines[line];
        let of_orders = if advice.remedies[*index].orders_lost.is_empty() { colours.good } else { colours.warning };
        let cells: Vec<_> =
            texts.iter().map(String::as_str).zip([colours.text, colours.muted, of_orders, colours.good]).collect();
        scene.send_if(&widgets::list_row(ui, &cells, &shares, 3, false, Sense::click()), Message::TryRemedy(*index));
    });
}

/// Each further spell of overtime has a line of its own, and so have the orders that it makes late.
fn lines_of(number: usize, remedy: &Remedy) -> Vec<[String; 4]> {
    let spells: Vec<&str> = remedy.attempt.action.split(BETWEEN_SPELLS).collect();
    let orders = remedy.orders_in_words();
    let mut lines = vec![[
        format!("{number}. {}", spells[0]),
        remedy.attempt.cost_in_words(),
        orders.first().cloned().unwrap_or_default(),
        duration(remedy.lateness_saved),
    ]];
    for line in 1..spells.len().max(orders.len()) {
        let spell = spells.get(line).map(|spell| format!("     and {spell}"));
        let lost = orders.get(line).map(|lost| format!("but {lost}"));
        lines.push([spell.unwrap_or_default(), String::new(), lost.unwrap_or_default(), String::new()]);
    }
    lines
}

fn still_late(ui: &mut Ui, advice: &Advice) {
    let (problem, ink, shares) = (&advice.baseline.problem, palette(ui).text, [1.5, 1.5, 1.5, 3.0]);
    strong(ui, "Nothing that was tried puts these on time");
    let can_be_met = if problem.has_spread() { "Safe to promise" } else { "Can be met" };
    widgets::list_header(ui, &["Order", "Due", can_be_met, "Or sooner"], &shares, 4);
    widgets::list(ui, "still late", advice.still_late.len(), |ui, index| {
        let late = &advice.still_late[index];
        let due = problem
            .find_order(&late.order)
            .and_then(|id| problem.orders[id].due)
            .map(|due| problem.clock.show_due(due));
        let texts = [
            late.order.clone(),
            due.unwrap_or_default(),
            problem.clock.show(late.ready),
            late.sooner(problem).unwrap_or_default(),
        ];
        widgets::list_row(ui, &texts.each_ref().map(|text| (text.as_str(), ink)), &shares, 4, false, Sense::hover());
    });
}
