//! The key to what a schedule's bars show.

use egui::{Rect, RichText, Sense, Stroke, StrokeKind, Ui, vec2};

use super::bars::{UNDER_WAY, paint_due, paint_helping, paint_piece};
use super::drawn::Drawn;
use crate::app::widgets::theme::{self, palette};
use crate::chart::gantt::Phase;

/// Only what occurs in this schedule is explained.
pub(crate) fn legend(ui: &mut Ui, drawn: &Drawn, with_due: bool) {
    let problem = &drawn.problem;
    let colours = palette(ui);
    let colour = theme::colour_of("");
    let painter = ui.painter().clone();
    let closes = drawn.gantt.workers.iter().chain(&drawn.gantt.machines).any(|row| !row.closed.is_empty());
    if !problem.changeovers.is_empty() {
        paint_piece(&painter, Phase::Changeover, entry(ui, "Changeover"), colour, colours);
    }
    if problem.ops.iter().any(|op| op.unattended > 0) {
        paint_piece(&painter, Phase::Unattended, entry(ui, "Unattended"), colour, colours);
    }
    if !with_due && problem.ops.iter().any(|op| op.needs.helpers > 0) {
        paint_helping(&painter, entry(ui, "Helps"), colour);
    }
    if closes {
        let swatch = entry(ui, "Paused");
        painter.hline(swatch.x_range(), swatch.center().y, Stroke::new(2.0, colour));
    }
    if closes && !with_due {
        let swatch = entry(ui, "Off shift or away");
        painter.rect(swatch, 0, colours.closed, Stroke::new(1.0, colours.line), StrokeKind::Inside);
    }
    if with_due && problem.has_due_dates {
        let swatch = entry(ui, "Due");
        paint_due(&painter, swatch.center().x, swatch.y_range(), colours.text);
    }
    if problem.published.is_some() {
        painter.rect(entry(ui, "Changed"), 2, colour, Stroke::new(2.0, colours.error), StrokeKind::Inside);
    }
    if !problem.settled.is_empty() {
        painter.rect_filled(entry(ui, "Under way"), 2, colour.gamma_multiply(UNDER_WAY));
    }
}

/// Adds a text with room for a swatch before it, and returns that room.
fn entry(ui: &mut Ui, text: &str) -> Rect {
    let (swatch, _) = ui.allocate_exact_size(vec2(16.0, 11.0), Sense::hover());
    ui.add_space(-4.0);
    ui.label(RichText::new(text).small().weak());
    swatch
}
