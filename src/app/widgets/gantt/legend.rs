//! The key to what a schedule's bars show.

use egui::{Margin, Panel, Rect, RichText, Sense, Stroke, StrokeKind, Ui, vec2};

use super::bars::{UNDER_WAY, paint_due, paint_helping, paint_late, paint_piece};
use super::drawn::Drawn;
use crate::app::widgets;
use crate::app::widgets::theme::{self, palette};
use crate::chart::Rgb;
use crate::chart::colours::{ColourBy, PLAIN};
use crate::chart::gantt::Phase;
use crate::chart::orders::Punctuality;

const LINE: f32 = 18.0;

/// Along the bottom of `ui`. Only what occurs in this schedule is explained.
pub(crate) fn legend(ui: &mut Ui, drawn: &Drawn, with_due: bool) {
    let by = drawn.colouring.by;
    let needs_a_line = matches!(by, ColourBy::Family | ColourBy::Customer);
    let lines = if needs_a_line { 2.0 } else { 1.0 };
    widgets::side(Panel::bottom("legend"), 4.0 + LINE * lines, Margin { top: 4, ..Margin::ZERO }).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = LINE;
        ui.spacing_mut().item_spacing.y = 0.0;
        if needs_a_line {
            ui.horizontal(|ui| colours(ui, drawn));
        }
        ui.horizontal(|ui| {
            if by == ColourBy::Lateness && drawn.problem.has_due_dates {
                colours(ui, drawn);
            }
            kinds(ui, drawn, with_due);
        });
    });
}

/// As many as there is room for. The rest are in a tooltip.
fn colours(ui: &mut Ui, drawn: &Drawn) {
    let legend = &drawn.colouring.legend;
    let show = |ui: &mut Ui, (name, &colour): (&String, &Rgb)| {
        let swatch = entry(ui, name);
        ui.painter().rect_filled(swatch, 2, theme::colour(colour));
        if drawn.colouring.by == ColourBy::Lateness && name == Punctuality::Late.label() {
            paint_late(ui.painter(), swatch, palette(ui).late_edge);
        }
    };
    let mut entries = legend.iter().peekable();
    while let Some(next) = entries.next_if(|(name, _)| 7.0 * name.chars().count() as f32 + 100.0 < ui.available_width())
    {
        show(ui, next);
    }
    if entries.len() > 0 {
        ui.label(RichText::new(format!("{} more", entries.len())).small().underline()).on_hover_ui(|ui| {
            for next in entries.take(20) {
                ui.horizontal(|ui| show(ui, next));
            }
        });
    }
}

fn kinds(ui: &mut Ui, drawn: &Drawn, with_due: bool) {
    let problem = &drawn.problem;
    let colours = palette(ui);
    let colour = theme::colour(PLAIN);
    let painter = ui.painter().clone();
    let closes = drawn.gantt.workers.iter().chain(&drawn.gantt.machines).any(|row| !row.closed.is_empty());
    if drawn.colouring.by != ColourBy::Lateness && drawn.is_late.contains(&true) {
        let swatch = entry(ui, "Late");
        painter.rect_filled(swatch, 2, colour);
        paint_late(&painter, swatch, colours.late_edge);
    }
    if !problem.changeovers.is_empty() {
        paint_piece(&painter, Phase::Changeover, entry(ui, "Changeover"), colour, colours);
    }
    if problem.ops.iter().any(|op| op.longest_setup() > 0) {
        paint_piece(&painter, Phase::Setup, entry(ui, "Setup"), colour, colours);
    }
    if problem.ops.iter().any(|op| op.unattended > 0 && op.needs.trip.is_none()) {
        paint_piece(&painter, Phase::Unattended, entry(ui, "Runs alone"), colour, colours);
    }
    if !with_due && problem.ops.iter().any(|op| op.needs.helpers > 0) {
        paint_helping(&painter, entry(ui, "Helps"), colour);
    }
    if closes {
        let swatch = entry(ui, "Paused");
        painter.hline(swatch.x_range(), swatch.center().y, Stroke::new(2.0, colour));
    }
    if closes && !with_due {
        let swatch = entry(ui, "Nobody in");
        painter.rect(swatch, 0, colours.closed, Stroke::new(1.0, colours.line), StrokeKind::Inside);
    }
    if with_due && problem.has_due_dates {
        let swatch = entry(ui, "Due");
        paint_due(&painter, swatch.center().x, swatch.y_range(), colours.text);
    }
    if problem.published.is_some() {
        painter.rect(entry(ui, "Changed"), 2, colour, Stroke::new(1.5, colours.accent), StrokeKind::Inside);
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
