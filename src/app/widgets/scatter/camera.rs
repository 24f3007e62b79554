//! Projects the unit cube onto the screen.

use egui::{Pos2, Rect, Vec2, vec2};

/// The eye's distance from the centre, in edges of the cube.
const DISTANCE: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    yaw: f32,
    pitch: f32,
    zoom: f32,
}

/// Where a point appears.
pub(crate) struct Projected {
    pub spot: Pos2,
    /// From about -1 for near to 1 for far.
    pub depth: f32,
}

impl Default for Camera {
    fn default() -> Self {
        Self { yaw: -0.55, pitch: 0.34, zoom: 1.0 }
    }
}

impl Camera {
    /// By a drag of so many points.
    pub fn turn(&mut self, drag: Vec2) {
        self.yaw += drag.x * 0.01;
        self.pitch = (self.pitch + drag.y * 0.01).clamp(0.0, 1.4);
    }

    pub fn zoom_by(&mut self, factor: f32) {
        self.zoom = (self.zoom * factor).clamp(0.5, 6.0);
    }

    /// The coordinates run from 0 to 1, and the third is up.
    pub fn project(&self, [x, y, z]: [f32; 3], rect: Rect) -> Projected {
        let (sin_yaw, cos_yaw) = self.yaw.sin_cos();
        let (sin_pitch, cos_pitch) = self.pitch.sin_cos();
        let x = x - 0.5;
        let y = y - 0.5;
        let z = z - 0.5;
        let right = x * cos_yaw - y * sin_yaw;
        let away = x * sin_yaw + y * cos_yaw;
        let up = z * cos_pitch + away * sin_pitch;
        let depth = away * cos_pitch - z * sin_pitch;
        // A wide view stretches the cube sideways, to give the labels room.
        let height = ((rect.height() - 46.0) / 1.5).min((rect.width() - 130.0) / 1.45).max(20.0);
        let width = ((rect.width() - 130.0) / 1.45).clamp(height, 2.0 * height);
        let scale = vec2(width, height) * self.zoom * DISTANCE / (DISTANCE + depth);
        Projected { spot: rect.center() + vec2(right, -up) * scale - vec2(0.0, 0.06 * height + 6.0), depth }
    }
}
