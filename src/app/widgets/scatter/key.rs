//! What the colours and shapes in a scatter mean.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Ui, Vec2, vec2};

use super::series::Series;
use crate::app::widgets::theme::{self, palette};

/// In the top right corner. With `is_shaded`, the colours show lateness. `further_out` schedules stand at the edge.
pub(super) fn paint_key(ui: &Ui, rect: Rect, series: &[Series], is_shaded: bool, further_out: usize) {
    let painter = ui.painter_at(rect);
    let colours = palette(ui);
    let mut corner = rect.right_top() + vec2(-2.0, 7.0);
    if is_shaded {
        let word = painter.text(corner, Align2::RIGHT_CENTER, "more late", theme::small(), colours.muted);
        let left = word.left_center() - vec2(36.0, 4.0);
        for step in 0..16_u8 {
            let part = Rect::from_min_size(left + vec2(2.0 * f32::from(step), 0.0), vec2(2.5, 8.0));
            painter.rect_filled(part, 0, colours.ramp_at(f32::from(step) / 15.0));
        }
        let word = painter.text(left + vec2(-4.0, 4.0), Align2::RIGHT_CENTER, "less", theme::small(), colours.muted);
        corner.x = word.left() - 14.0;
    }
    if further_out > 0 {
        let words = painter.text(
            corner,
            Align2::RIGHT_CENTER,
            format!("{further_out} off the scale"),
            theme::small(),
            colours.muted,
        );
        painter.circle_stroke(words.left_center() - vec2(7.0, 0.0), 3.0, Stroke::new(1.0, colours.muted));
        corner.y += 15.0;
    }
    if series.len() < 2 {
        return;
    }
    for (which, one) in series.iter().enumerate() {
        let spot = corner + vec2(-5.0, 18.0 * which as f32);
        painter.text(spot - vec2(10.0, 0.0), Align2::RIGHT_CENTER, one.name, theme::small(), colours.text);
        if which == 0 {
            painter.circle_filled(spot, 4.5, one.colour);
        } else {
            paint_square(&painter, spot, 8.0, one.colour);
        }
    }
}

/// The mark of every front but the first, which has circles.
pub(super) fn paint_square(painter: &Painter, centre: Pos2, size: f32, colour: Color32) {
    let square = Rect::from_center_size(centre, Vec2::splat(size));
    painter.rect_stroke(square, 0, Stroke::new(1.8, colour), egui::StrokeKind::Middle);
}
