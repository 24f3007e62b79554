//! The time axis on the screen.

use egui::{Align2, Rect, Sense, Stroke, Ui, pos2, vec2};

use super::drawn::Drawn;
use crate::app::widgets::text_in;
use crate::app::widgets::theme::{self, palette};
use crate::chart::axis::Axis;
use crate::plant::clock::Seconds;

/// The height of a chart's title line.
pub(super) const TITLE: f32 = 20.0;

/// A line down through the charts.
pub(super) struct GridLine {
    pub x: f32,
    pub kind: LineKind,
}

#[derive(Clone, Copy)]
pub(super) enum LineKind {
    Hour,
    Day,
    /// The clocks change. If they go back, the hour that is repeated reaches to here.
    ClockChange {
        until: f32,
    },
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
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 14.0), Sense::hover());
    // The axis reaches down into the first chart's title line, beside the title.
    let painter = ui.painter();
    let baseline = rect.bottom() + TITLE;
    ui.painter().hline(ruler.area, baseline + 1.5, Stroke::new(1.0, colours.hover));
    let mut lines = Vec::new();
    let changes = ruler.axis.clock_changes(clock, from, to);
    let mut labels: Vec<Rect> = Vec::new();
    let mut write = |x: f32, text: String, colour| {
        let galley = painter.layout_no_wrap(text, theme::small(), colour);
        let half = galley.size() / 2.0;
        let centre =
            pos2(x.max(ruler.area.min + half.x - 4.0).min(ruler.area.max - half.x + 4.0), baseline - 1.0 - half.y);
        let place = Rect::from_center_size(centre, galley.size());
        if labels.iter().all(|other| !other.expand(2.0).intersects(place)) {
            painter.galley(place.min, galley, colour);
            labels.push(place);
        }
    };
    for change in changes {
        let (x, until) = (ruler.at(change.from), ruler.at(change.to));
        write((x + until) / 2.0, change.label.to_owned(), colours.warning);
        lines.push(GridLine { x, kind: LineKind::ClockChange { until } });
    }
    for tick in ruler.axis.ticks(clock, from, to, 56.0 * ruler.per_point) {
        let x = ruler.at(tick.position);
        write(x, tick.label, colours.muted);
        lines.push(GridLine { x, kind: LineKind::Hour });
    }
    for day in ruler.axis.days(clock, from, to, 7.0 * ruler.per_point) {
        let x = ruler.at(day.position);
        text_in(
            painter,
            Rect::from_x_y_ranges(x + 3.0..=ruler.area.max + 8.0, baseline - 33.0..=baseline - 17.0),
            Align2::LEFT_CENTER,
            &day.label,
            theme::bold(11.5),
            colours.text,
        );
        painter.vline(x, baseline - 33.0..=baseline - 17.0, Stroke::new(1.0, colours.muted));
        lines.push(GridLine { x, kind: LineKind::Day });
    }
    if clock.is_dated() {
        let month = clock.show_as(ruler.time(ruler.area.min), "%b %Y");
        painter.text(pos2(rect.left(), baseline - 25.0), Align2::LEFT_CENTER, month, theme::small(), colours.muted);
    } else {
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
