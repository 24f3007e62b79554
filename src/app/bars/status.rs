//! The status bar: what is going on or has just been done, and how the plant stands.

use egui::{Button, RichText, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::message::{Message, Notice, Offer};
use crate::app::state::page::Page;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, with_icon};
use crate::plant::finding::{Findings, Place};
use crate::plant::names::counted;
use crate::problem::Problem;

/// What background work has to say.
pub(crate) struct Status<'a> {
    /// About the plant in the editors.
    pub findings: &'a Findings,
    pub problem: Option<&'a Problem>,
    pub activity: Option<&'static str>,
}

pub(super) fn show(ui: &mut Ui, status: &Status, scene: &mut Scene) {
    let session = scene.session;
    let mut clicked = None;
    let right = |ui: &mut Ui| {
        // Until the checklist is recorded, work that is done still counts as open, and a pin may seem out of reach.
        let checklist = session.today.standing().and_then(|standing| standing.checklist.as_ref().ok());
        let is_mid_checklist = session.page == Page::Today && checklist.is_some_and(|list| list.unrecorded() > 0);
        if session.is_open && !is_mid_checklist {
            clicked = standing(ui, status);
        }
    };
    widgets::right_then_rest(ui, right, |ui| {
        if let Some(activity) = status.activity {
            ui.weak(activity);
        } else if let Some(notice) = &session.notice {
            show_notice(ui, notice, scene);
        }
    });
    if let Some(place) = clicked {
        scene.send(Message::GoTo(place));
    }
}

/// The number of problems, or else the plant's size. Returns the first problem's place if that was clicked.
fn standing(ui: &mut Ui, status: &Status) -> Option<Place> {
    if let Some(first) = status.findings.errors().next() {
        let text = counted(status.findings.errors().count(), "problem");
        let label = RichText::new(with_icon(ICON_ERROR, &text)).color(palette(ui).error);
        let button = ui.add(Button::new(label).frame_when_inactive(false)).accessible_name(text);
        return button.clicked().then_some(first.place);
    }
    if let Some(problem) = status.problem {
        ui.weak(format!("{}, {}", counted(problem.orders.len(), "order"), counted(problem.ops.len(), "operation")));
    }
    None
}

fn show_notice(ui: &mut Ui, notice: &Notice, scene: &mut Scene) {
    let colours = palette(ui);
    if notice.is_refusal {
        ui.colored_label(colours.error, ICON_ERROR.codepoint);
    } else {
        ui.colored_label(colours.good, ICON_CHECK_CIRCLE.codepoint);
    }
    match &notice.offer {
        Some(Offer::Open(file)) => scene.send_if(&ui.link("Open"), Message::Launch(file.clone())),
        Some(Offer::GoOn { seconds }) if scene.job.is_none() => {
            let length =
                if *seconds < 120 { format!("{seconds} seconds") } else { format!("{} minutes", seconds / 60) };
            let link = ui
                .link(format!("Go on for {length}"))
                .on_hover_text("Builds on these schedules, so the result cannot get worse");
            scene.send_if(&link, Command::GoOn);
        }
        _ => {}
    }
    let ink = if notice.is_refusal { colours.error } else { colours.text };
    let text = widgets::truncated(ui, RichText::new(&notice.text).color(ink));
    if let Some(hint) = notice.hint {
        text.on_hover_text(hint);
    }
}
