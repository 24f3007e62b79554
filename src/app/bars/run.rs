//! Beside the tabs: Run with its effort, or Stop with the progress, and Export.

use egui::{ProgressBar, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::job::{Job, Kind};
use crate::app::state::preferences::{Effort, Preference};
use crate::app::state::scene::Scene;
use crate::app::widgets;
use crate::app::widgets::theme::palette;
use crate::search::{Algorithm, Goal};

const GOALS: [(Goal, &str); 4] = [
    (Goal::Front, "A balance"),
    (Goal::LateOrders, "Fewest late orders"),
    (Goal::Lateness, "Least lateness"),
    (Goal::Makespan, "Soonest finish"),
];

/// Laid out from the right.
pub(super) fn show(ui: &mut Ui, scene: &mut Scene) {
    ui.spacing_mut().interact_size.y = 26.0;
    let export = ui.add_enabled_ui(scene.session.can(Command::Export), |ui| widgets::button(ui, ICON_PRINT, "Export…"));
    scene.send_if(&export.inner.on_disabled_hover_text("Run first, to have a schedule"), Command::Export);
    match scene.job {
        Some(job) => running(ui, job, scene),
        None => {
            idle(ui, scene);
            what_matters(ui, scene);
        }
    }
    if scene.job.is_none() && ui.available_width() > 170.0 {
        ui.add_space(8.0);
        let promise = widgets::button(ui, ICON_EVENT_AVAILABLE, Command::Promise.label());
        scene.send_if(&promise.on_hover_text("When could a new job be ready?"), Command::Promise);
    }
}

fn running(ui: &mut Ui, job: &Job, scene: &mut Scene) {
    let stop = widgets::primary(ui, Some(ICON_STOP), "Stop").on_hover_text("Keeps the best found so far");
    scene.send_if(&stop, Command::Stop);
    ui.add(ProgressBar::new(job.done as f32).desired_width(150.0).desired_height(8.0).fill(palette(ui).accent))
        .accessible_name("Progress");
    ui.label(match job.kind {
        _ if job.stop.is_requested() => "Stopping…",
        Kind::Plan => "Searching…",
        Kind::Repair => "Updating…",
        Kind::Compare => "Comparing…",
        Kind::Advise => "Trying options…",
        Kind::Promise => "Finding a date…",
    });
}

fn idle(ui: &mut Ui, scene: &mut Scene) {
    let run = widgets::primary(ui, Some(ICON_PLAY_ARROW), "Run").on_hover_text("Search for schedules (F5)");
    scene.send_if(&run, Command::Run);
    scene.send_if(&widgets::icon_button(ui, ICON_TUNE, "Advanced…"), Command::Advanced);
    let settings = scene.session.search_settings();
    if let Some(count) = settings.limits().iterations {
        ui.weak(format!("{}, {count} iterations", settings.algorithm.label()));
        return;
    }
    debug_assert_eq!(settings.algorithm, Algorithm::IwhoPlus);
    let lengths = Effort::ALL.map(|(effort, name)| format!("{name}: {} seconds", effort.seconds())).join("\n");
    let mut effort = scene.session.preferences.effort;
    let choice = ui.scope(|ui| widgets::choice(ui, &mut effort, &Effort::ALL));
    choice.response.on_hover_text(lengths);
    if choice.inner {
        scene.send(Preference::Effort(effort));
    }
}

fn what_matters(ui: &mut Ui, scene: &mut Scene) {
    let own = scene.session.preferences.goal;
    let name = GOALS.iter().find(|(goal, _)| *goal == own).map_or("", |(_, name)| name);
    let menu = ui.menu_button(format!("Aim: {}", name.to_lowercase()), |ui| {
        ui.weak("What matters most?");
        for (goal, name) in GOALS {
            if ui.radio(goal == own, name).clicked() {
                scene.send(Preference::Goal(goal));
            }
        }
    });
    menu.response
        .on_hover_text("What new plans, updates, scenarios and advice seek. A balance offers all the trade-offs.");
}
