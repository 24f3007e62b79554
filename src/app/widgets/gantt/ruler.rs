//! The time axis on the screen.

use egui::{Align2, Rect, Sense, Stroke, Ui, pos2, vec2};

use super::drawn::Drawn;
use crate::app::widgets::text_in;
use crate::app::widgets::theme::{self, palette};
use crate::chart::axis::Axis;
use crate::plant::clock::Seconds;

/// The height of a chart's title line.
pub(super) const TITLE: f32 = 22.0;

/// A line down through the charts.
pub(super) struct GridLine {
    pub x: f32,
    pub begins_day: bool,
}

/// Maps time to the screen.
#[derive(Clone, Copy)]
pub(super) struct Ruler<'a> {
    pub axis: &'a Axis,
    pub from: f64,
    pub per_point: f64,
    pub area: egui::Rangef,
}

impl Ruler<'_> {
    fn at(&self, position: f64) -> f32 {
        (f64::from(self.area.min) + (position - self.from) / self.per_point).clamp(-1e5, 1e5) as f32
    }

    pub fn x(&self, time: Seconds) -> f32 {
        self.at(self.axis.position(time))
    }

    fn position(&self, x: f32) -> f64 {
        self.from + f64::from(x - self.area.min) * self.per_point
    }

    pub fn time(&self, x: f32) -> Seconds {
        self.axis.time(self.position(x))
    }
}

/// Paints the dates and times, and returns the grid lines.
pub(super) fn show_axis(ui: &mut Ui, ruler: Ruler, drawn: &Drawn) -> Vec<GridLine> {
    let clock = &drawn.problem.clock;
    let colours = palette(ui);
    let from = ruler.position(ruler.area.min);
    let to = ruler.position(ruler.area.max);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 12.0), Sense::hover());
    // The axis reaches down into the first chart's title line, beside the title.
    let painter = ui.painter();
    let baseline = rect.bottom() + TITLE;
    ui.painter().hline(ruler.area, baseline + 1.5, Stroke::new(1.0, colours.hover));
    let mut lines = Vec::new();
    for tick in ruler.axis.ticks(clock, from, to, 56.0 * ruler.per_point) {
        let x = ruler.at(tick.position);
        painter.text(
            pos2(x.clamp(ruler.area.min + 12.0, ruler.area.max - 10.0), baseline - 1.0),
            Align2::CENTER_BOTTOM,
            tick.label,
            theme::small(),
            colours.muted,
        );
        lines.push(GridLine { x, begins_day: false });
    }
    for day in ruler.axis.days(clock, from, to, 80.0 * ruler.per_point) {
        let x = ruler.at(day.position);
        text_in(
            painter,
            Rect::from_x_y_ranges(x + 4.0..=ruler.area.max + 8.0, baseline - 33.0..=baseline - 17.0),
            Align2::LEFT_CENTER,
            &day.label,
            theme::bold(12.0),
            colours.text,
        );
        painter.vline(x, baseline - 33.0..=baseline - 17.0, Stroke::new(1.0, colours.muted));
        lines.push(GridLine { x, begins_day: true });
    }
    if !clock.is_dated() {
        painter.text(
            pos2(ruler.area.max, baseline - 16.0),
            Align2::RIGHT_BOTTOM,
            "minutes from the start",
            theme::small(),
            colours.muted,
        );
    }
    lines
}
