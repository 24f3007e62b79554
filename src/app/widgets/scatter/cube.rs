//! The box that a 3D scatter stands in: the floor and the two far walls with grids, and scales on the near edges.

use egui::{Color32, FontId, Painter, Pos2, Rect, Stroke, Vec2, vec2};

use super::camera::Camera;
use crate::app::widgets::theme::{self, Palette};
use crate::chart::scale::{Scale, title};
use crate::plant::clock::Clock;

// The axes, as indices into a point.
const ACROSS: usize = 0;
const BACK: usize = 1;
const UP: usize = 2;

pub(super) struct Cube<'a> {
    pub painter: &'a Painter,
    pub colours: &'a Palette,
    pub camera: Camera,
    pub rect: Rect,
    pub scales: [Scale; 3],
    pub clock: &'a Clock,
}

impl Cube<'_> {
    pub fn paint(&self) {
        self.paint_face(ACROSS, self.far_side(ACROSS), self.colours.window);
        self.paint_face(BACK, self.far_side(BACK), self.colours.window);
        self.paint_face(UP, 0.0, self.colours.panel);
        let mut labels = Vec::new();
        for axis in [UP, BACK, ACROSS] {
            self.paint_scale(axis, &mut labels);
        }
    }

    /// How far along an axis each is, and its label.
    fn ticks(&self, axis: usize) -> Vec<(f32, String)> {
        let scale = self.scales[axis];
        let ticks = scale.ticks(self.clock, (f64::from(self.rect.height()) / 60.0).clamp(4.0, 7.0));
        ticks.into_iter().map(|tick| (scale.share(tick.position), tick.label)).collect()
    }

    fn spot(&self, point: [f32; 3]) -> Pos2 {
        self.camera.project(point, self.rect).spot
    }

    /// The end of an axis, 0 or 1, that lies further from the eye.
    fn far_side(&self, axis: usize) -> f32 {
        let depth = |end: f32| {
            let mut point = [0.5; 3];
            point[axis] = end;
            self.camera.project(point, self.rect).depth
        };
        if depth(1.0) > depth(0.0) { 1.0 } else { 0.0 }
    }

    /// The face on which `axis` has the value `level`.
    fn paint_face(&self, axis: usize, level: f32, fill: Color32) {
        let first = (axis + 1) % 3;
        let second = (axis + 2) % 3;
        let on_face = |along_first: f32, along_second: f32| {
            let mut point = [level; 3];
            point[first] = along_first;
            point[second] = along_second;
            self.spot(point)
        };
        let corners = vec![on_face(0.0, 0.0), on_face(1.0, 0.0), on_face(1.0, 1.0), on_face(0.0, 1.0)];
        self.painter.add(egui::Shape::convex_polygon(corners, fill, Stroke::NONE));
        let line = Stroke::new(1.0, self.colours.hover.gamma_multiply(0.8));
        for (share, _) in self.ticks(first) {
            self.painter.line_segment([on_face(share, 0.0), on_face(share, 1.0)], line);
        }
        for (share, _) in self.ticks(second) {
            self.painter.line_segment([on_face(0.0, share), on_face(1.0, share)], line);
        }
    }

    /// The middle of the edge that carries an axis's scale: a near edge of the floor, or the walls' left end.
    fn edge(&self, axis: usize) -> [f32; 3] {
        let far_across = self.far_side(ACROSS);
        let far_back = self.far_side(BACK);
        match axis {
            ACROSS => [0.5, 1.0 - far_back, 0.0],
            BACK => [1.0 - far_across, 0.5, 0.0],
            _ => {
                let one = [far_across, 1.0 - far_back, 0.5];
                let other = [1.0 - far_across, far_back, 0.5];
                if self.spot(other).x < self.spot(one).x { other } else { one }
            }
        }
    }

    /// `labels` are the places of those written so far.
    fn paint_scale(&self, axis: usize, labels: &mut Vec<Rect>) {
        let middle = self.edge(axis);
        let on_edge = |share: f32| {
            let mut point = middle;
            point[axis] = share;
            self.spot(point)
        };
        let scale = self.scales[axis];
        let line = Stroke::new(1.2, self.colours.muted);
        let outward =
            if axis == UP { vec2(-1.0, 0.0) } else { (on_edge(0.5) - self.spot([0.5, 0.5, 0.25])).normalized() };
        self.painter.line_segment([on_edge(0.0), on_edge(1.0)], line);
        let (anchor, direction) = if axis == UP {
            (on_edge(1.0) - vec2(0.0, 9.0), vec2(-0.2, -1.0))
        } else {
            (on_edge(0.5) + outward * vec2(46.0, 32.0), outward)
        };
        self.write(
            anchor,
            direction,
            title(scale.objective, self.clock).to_owned(),
            theme::bold(11.5),
            self.colours.text,
            labels,
        );
        for (share, label) in self.ticks(axis) {
            let tick = on_edge(share);
            self.painter.line_segment([tick, tick + 4.0 * outward], line);
            self.write(tick + 7.0 * outward, outward, label, theme::small(), self.colours.muted, labels);
        }
    }

    /// Writes a label beside a point, unless it would touch another.
    fn write(&self, anchor: Pos2, direction: Vec2, text: String, font: FontId, ink: Color32, labels: &mut Vec<Rect>) {
        let galley = self.painter.layout_no_wrap(text, font, ink);
        let place = Rect::from_center_size(anchor + direction * galley.size() / 2.0, galley.size());
        let into_view = (self.rect.left() - place.left()).max(0.0) + (self.rect.right() - place.right()).min(0.0);
        let down = (self.rect.top() - place.top()).max(0.0) + (self.rect.bottom() - place.bottom()).min(0.0);
        let place = place.translate(vec2(into_view, down));
        if labels.iter().all(|other| !other.expand2(vec2(2.0, 0.0)).intersects(place)) {
            labels.push(place);
            self.painter.galley(place.min, galley, ink);
        }
    }
}
