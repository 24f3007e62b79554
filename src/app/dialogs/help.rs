//! The quick guide, and About.

use egui::{RichText, Ui};

use super::parts::{close, footer};
use crate::app::state::command::{Command, with_local_keys};
use crate::app::state::session::Session;
use crate::app::widgets::{note, strong};

const BY_DROPPING: &str =
    "Drop your list of open jobs on the window. Each morning, drop the new one to update the jobs.";
const BY_MENU: &str =
    "Choose File, Open for your list of open jobs. Each morning, choose File, Update jobs for the new one.";

const STEPS: [(&str, &str); 6] = [
    ("Plant", "The tables behind the plan. Add a job by hand, or fill in equipment, times, routes, orders and shifts."),
    (
        "Shop rules",
        "All columns shows lot sizes on Orders, and transfer batches, helpers and tools on Routes. Handover is on Shifts.",
    ),
    (
        "Schedule",
        "Press Run, then point at the dots to see each schedule and click to pick one. Balanced suits most days. Click an order to light it, or a bar to see why it is there. Drag a bar to move it.",
    ),
    ("What if", "Try a change on a copy of the plant, and compare it fairly before you adopt it."),
    ("Advice", "Remedies for late orders, which training would pay, and whose absence would hurt."),
    ("Today", "Hand out a schedule. Then each morning: correct the checklist, update the plan, and hand that out."),
];

const TABLE_KEYS: [(&str, &str); 8] = [
    ("Move, or enter and move", "Arrows, Tab, Enter"),
    ("Change a cell's text", "F2"),
    ("Tick", "Space"),
    ("Insert, duplicate a row", "Ctrl+Enter, Ctrl+D"),
    ("Delete rows", "Ctrl+Delete"),
    ("Leave the table", "Esc"),
    ("Pick the next schedule", "Arrows"),
    ("Step through a schedule", "Alt+Left, Alt+Right"),
];

pub(super) fn guide(ui: &mut Ui, session: &Session) {
    use Command::*;
    let first = ("Job list", if session.lacks_dropping { BY_MENU } else { BY_DROPPING });
    ui.heading("Quick guide");
    egui::ScrollArea::vertical().max_height(ui.content_rect().height() - 190.0).show(ui, |ui| {
        ui.columns(2, |columns| {
            for (page, text) in [first].into_iter().chain(STEPS) {
                strong(&mut columns[0], page);
                columns[0].add_space(-6.0);
                columns[0].with_layout(egui::Layout::top_down(egui::Align::Min), |ui| ui.label(text));
            }
            let commands = [
                Run,
                Export,
                UpdateJobs,
                AddJob,
                Promise,
                Undo,
                Redo,
                Find,
                NextTable,
                AddMachines,
                AddWorkers,
                ZoomIn,
            ];
            let commands = commands
                .map(|command| (command.label().trim_end_matches('…'), command.shortcut_text(columns[1].ctx())));
            columns[1].indent("keys", |ui| {
                egui::Grid::new("keys").spacing([24.0, 0.0]).show(ui, |ui| {
                    for (what, keys) in commands
                        .into_iter()
                        .chain(TABLE_KEYS.map(|(what, keys)| (what, with_local_keys(ui.ctx(), keys))))
                    {
                        ui.label(what);
                        ui.label(RichText::new(keys).weak());
                        ui.end_row();
                    }
                });
            });
        });
    });
    footer(ui, close);
}

pub(super) fn about(ui: &mut Ui) {
    ui.heading(concat!("Tarpan ", env!("CARGO_PKG_VERSION")));
    ui.label("Plans a workshop where every operation needs a machine and a skilled worker. Free software under the MIT licence.");
    note(
        ui,
        "The search builds on F. Peng and L. Zheng, Advances in Production Engineering & Management 18(3), 2023, 271–287.",
    );
    note(
        ui,
        "Fonts: Inter (SIL Open Font License 1.1), Droid Sans Fallback and Material Symbols (Apache License 2.0), and the fallback fonts of egui.",
    );
    footer(ui, close);
}
