//! What the colours and shapes in a scatter mean.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Ui, Vec2, vec2};

use super::series::{Scale, Series, axis_title};
use crate::app::widgets::theme::{self, palette};
use crate::plant::clock::grouped;

/// In the top right corner.
pub(super) fn paint_key(ui: &Ui, rect: Rect, series: &[Series], shading: Option<Scale>) {
    let painter = ui.painter_at(rect);
    let colours = palette(ui);
    let corner = rect.right_top() + vec2(-4.0, 10.0);
    if let Some(scale) = shading {
        painter.text(corner, Align2::RIGHT_CENTER, axis_title(scale.objective), theme::small(), colours.text);
        for step in 0..32_u8 {
            painter.rect_filled(
                Rect::from_min_size(corner + vec2(-10.0, 14.0 + 2.5 * f32::from(step)), vec2(10.0, 3.0)),
                0,
                colours.ramp_at(1.0 - f32::from(step) / 31.0),
            );
        }
        for (value, y) in [(scale.to, 19.0), (scale.from, 89.0)] {
            painter.text(corner + vec2(-15.0, y), Align2::RIGHT_CENTER, grouped(value), theme::small(), colours.muted);
        }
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
