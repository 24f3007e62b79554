//! Beside the charts: the selected operation, and why it is where it is.

use egui::{RichText, Sense, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Action, Drawn};
use crate::app::widgets::theme;
use crate::app::widgets::{self, strong};
use crate::plant::clock::Seconds;
use crate::problem::{OpId, ResourceId};
use crate::schedule::duties::{Filled, Part};
use crate::whatif::adjust::{Drop, is_eligible};
use crate::whatif::shortcuts::pin_row;

/// Of an operation's helpers or successors.
const MOST_LISTED: usize = 6;

/// `start` is the time typed into the form for moving it.
pub(super) fn operation(
    ui: &mut Ui,
    drawn: &Drawn,
    op: OpId,
    start: &mut Seconds,
    scene: &mut Scene,
) -> Option<Action> {
    let problem = &drawn.problem;
    let placed = &drawn.schedule.placements[op];
    let mut action = None;
    ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(12.0), Sense::hover());
        ui.painter().rect_filled(rect, 2, drawn.colour(op));
        let close = |ui: &mut Ui| {
            if widgets::icon_button(ui, ICON_CLOSE, "Deselect").clicked() {
                action = Some(Action::Select(None));
            }
        };
        widgets::right_then_rest(ui, close, |ui| {
            widgets::truncated(ui, RichText::new(problem.title(op)).font(theme::bold(14.5)));
        });
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for line in drawn.describe(op) {
            ui.label(line);
        }
    });
    ui.add_space(4.0);
    strong(ui, "Why here?");
    ui.label(drawn.causes().reasons[op].sentence(problem, &drawn.schedule, op));
    if let Some(cause) = drawn.causes().reasons[op].blocker()
        && widgets::button(ui, ICON_ARROW_BACK, &format!("Go to {}", problem.title(cause))).clicked()
    {
        action = Some(Action::Select(Some(cause)));
    }
    action = load(ui, drawn, op).or(action);
    if !problem.ops[op].is_open() {
        return action;
    }
    ui.add_space(4.0);
    strong(ui, "Change it");
    let mut choices = vec![
        ("Machine".to_owned(), Part::Whole, placed.pair.machine),
        ("Worker".to_owned(), Part::Whole, placed.pair.worker),
    ];
    choices.extend(placed.crew.setup.map(|setup| ("Setter".to_owned(), Part::Setter, setup.setter)));
    for (index, other) in placed.crew.others().enumerate().take(MOST_LISTED) {
        choices.push(match placed.crew.stints.get(index + 1) {
            Some(stint) => (format!("Takes over {}", problem.clock.show(stint.start)), Part::Successor(index), other),
            None => (format!("Helper {}", index + 1), Part::Helper(index), other),
        });
    }
    if placed.crew.stints.is_empty()
        && problem.ops[op].needs.may_hand_over()
        && drawn.schedule.team(problem, op).is_closed
    {
        choices.push(("Takes over".to_owned(), Part::Successor(0), ResourceId::NONE));
    }
    for (name, part, own) in choices {
        action = reassign(ui, drawn, op, &name, part, own).or(action);
    }

    widgets::moment_field(ui, "Start", &problem.clock, start);
    if *start != placed.times.start && ui.button("Move to this time").clicked() {
        action = Some(Action::Drop(Drop { op, part: Part::Whole, row: ResourceId::NONE, time: *start }));
    }
    let is_pinned = pin_row(&scene.content.plant, problem, op).is_some();
    ui.horizontal_wrapped(|ui| {
        let button = widgets::button(ui, ICON_PUSH_PIN, if is_pinned { "Unpin" } else { "Pin" });
        let hint = "A pinned operation keeps its machine, worker and start in later runs.";
        scene.send_if(&button.on_hover_text(hint), Message::TogglePin(op));
        if is_pinned && scene.job.is_none() && !scene.content.is_out_of_date() {
            scene.send_if(&ui.button("Optimise the rest"), Command::RunAroundPins);
        }
    });
    action
}

/// What else is in an operation's load.
fn load(ui: &mut Ui, drawn: &Drawn, op: OpId) -> Option<Action> {
    let (problem, members) = (&drawn.problem, drawn.schedule.load_of(&op));
    let filled = Filled::of(problem, &drawn.schedule, op)?;
    let mut action = None;
    ui.add_space(4.0);
    strong(ui, "Its load");
    ui.label(format!("{}: {}", problem.family(op), filled.in_words()));
    ui.horizontal_wrapped(|ui| {
        for &other in members.iter().filter(|&&other| other != op) {
            if ui.button(problem.job_title(other)).on_hover_text("Is in the same load").clicked() {
                action = Some(Action::Select(Some(other)));
            }
        }
    });
    if members.len() > 1 && problem.ops[op].is_open() && ui.button("Take it out, and run it next").clicked() {
        let time = drawn.schedule.placements[op].times.end;
        action = Some(Action::Drop(Drop { op, part: Part::Whole, row: ResourceId::NONE, time }));
    }
    action
}

/// A list of those who could take the place of `own`, if there is a choice.
fn reassign(ui: &mut Ui, drawn: &Drawn, op: OpId, name: &str, part: Part, own: ResourceId) -> Option<Action> {
    let (problem, placed) = (&drawn.problem, &drawn.schedule.placements[op]);
    let is_peer = |id: &ResourceId| match part {
        Part::Whole | Part::Load | Part::Setter => {
            own.is_some() && problem.resources[*id].kind == problem.resources[own].kind
        }
        Part::Helper(_) => problem.resources[*id].is_worker() && (*id == own || !placed.holds(*id)),
        Part::Successor(index) => {
            let hands_over = placed.crew.stints.get(index).map_or(placed.pair.worker, |stint| stint.worker);
            problem.resources[*id].is_worker() && *id != hands_over
        }
    };
    let mut eligible: Vec<ResourceId> =
        problem.resource_ids().filter(is_peer).filter(|&id| is_eligible(problem, op, part, id)).collect();
    if matches!(part, Part::Successor(_)) {
        eligible.push(ResourceId::NONE);
    }
    let names: Vec<&str> = eligible.iter().map(|&id| problem.name_of(id).unwrap_or("Nobody: it waits")).collect();
    let mut index = eligible.iter().position(|&id| id == own).unwrap_or(0);
    if names.len() < 2 {
        return None;
    }
    let is_chosen = ui.horizontal(|ui| {
        let is_chosen = widgets::drop_down(ui, name, &mut index, &names);
        if part != Part::Whole {
            let role = match part {
                Part::Helper(_) => "Helps",
                Part::Setter => "Sets up",
                _ => "Takes over",
            };
            widgets::truncated(ui, RichText::new(role).weak());
        }
        is_chosen
    });
    is_chosen.inner.then(|| Action::Drop(Drop { op, part, row: eligible[index], time: placed.times.start }))
}
