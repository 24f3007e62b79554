//! What lies behind the bars of a chart: closed hours and the grid, as one mesh.

use egui::emath::GuiRounding;
use egui::layers::ShapeIdx;
use egui::{Color32, Mesh, Painter, Rangef, Rect, Shape};

use super::ruler::{GridLine, LineKind, Ruler};
use crate::app::widgets::theme::Palette;
use crate::chart::gantt::Row;

pub(super) struct Backdrop<'a> {
    painter: &'a Painter,
    colours: &'a Palette,
    /// Kept for it below whatever is painted meanwhile.
    place: ShapeIdx,
    mesh: Mesh,
}

impl<'a> Backdrop<'a> {
    pub fn new(painter: &'a Painter, colours: &'a Palette) -> Self {
        Self { painter, colours, place: painter.add(Shape::Noop), mesh: Mesh::default() }
    }

    pub fn fill(&mut self, rect: Rect, colour: Color32) {
        self.mesh.add_colored_rect(rect.round_to_pixels(self.painter.pixels_per_point()), colour);
    }

    pub fn add_closed_hours(&mut self, band: Rect, row: &Row, ruler: Ruler) {
        let (from, to) = (ruler.time(ruler.area.min), ruler.time(ruler.area.max));
        let first = row.closed.partition_point(|&(_, end)| end <= from);
        for &(start, end) in row.closed[first..].iter().take_while(|&&(start, _)| start < to) {
            self.fill(Rect::from_x_y_ranges(ruler.x(start)..=ruler.x(end), band.y_range()), self.colours.closed);
        }
    }

    /// With the `lines` reaching `down` the chart.
    pub fn finish(mut self, lines: &[GridLine], down: Rangef) {
        let colours = self.colours;
        for &GridLine { x, kind } in lines {
            let colour = match kind {
                LineKind::Hour => colours.line,
                LineKind::Day => colours.muted.gamma_multiply(0.6),
                LineKind::ClockChange { until } => {
                    self.fill(Rect::from_x_y_ranges(x..=until, down), colours.wash(colours.warning));
                    colours.warning
                }
            };
            self.fill(Rect::from_x_y_ranges(x - 0.5..=x + 0.5, down), colour);
        }
        self.painter.set(self.place, self.mesh);
    }
}
