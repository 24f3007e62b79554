//! The front as a projected 3D scatter that can be turned, or as a flat one.

mod camera;

use egui::{Align2, Color32, Key, Pos2, Rect, Response, Sense, Stroke, Ui, vec2};
use egui_plot::{MarkerShape, Plot, Points};

use super::scatter::camera::Camera;
use super::theme::{self, palette};
use crate::chart::axis::round_step;
use crate::plant::clock::grouped;
use crate::problem::{Objective, Score};

const REACH: f32 = 12.0;

/// One front. The first is the one that can be picked from.
pub(crate) struct Series<'a> {
    pub name: &'a str,
    pub scores: &'a [Score],
    pub colour: Color32,
    pub picked: Option<usize>,
}

pub(crate) struct Scatter {
    pub camera: Camera,
    pub axes: [Objective; 3],
    /// Where the first front's points were last drawn.
    pub spots: Vec<Pos2>,
}

impl Default for Scatter {
    fn default() -> Self {
        Self {
            camera: Camera::default(),
            axes: [Objective::Makespan, Objective::MaxWorkload, Objective::TotalWorkload],
            spots: Vec::new(),
        }
    }
}

/// An axis in minutes or counts, between round values.
#[derive(Clone, Copy)]
struct Scale {
    objective: Objective,
    from: f64,
    to: f64,
    step: f64,
}

impl Scale {
    fn new(objective: Objective, series: &[Series]) -> Self {
        let values = series.iter().flat_map(|series| series.scores).map(|score| objective.in_units(score[objective]));
        let (least, most) =
            values.fold((f64::MAX, 0.0_f64), |(least, most), value| (least.min(value), most.max(value)));
        let step = round_step(((most - least) / 5.0).max(1.0));
        let from = (least.min(most) / step).floor() * step;
        Self { objective, from, to: ((most / step).ceil() * step).max(from + step), step }
    }

    fn share(self, score: &Score) -> f32 {
        ((self.objective.in_units(score[self.objective]) - self.from) / (self.to - self.from)) as f32
    }

    fn ticks(self) -> impl Iterator<Item = (f32, f64)> {
        let count = ((self.to - self.from) / self.step).round();
        (0..=count as u32)
            .map(move |index| ((f64::from(index) / count) as f32, self.from + self.step * f64::from(index)))
    }
}

pub(crate) fn axis_title(objective: Objective) -> String {
    if objective == Objective::Changed { objective.label().to_owned() } else { format!("{} (min)", objective.label()) }
}

/// A lone front is coloured by its lateness, if that varies.
fn shading(series: &[Series]) -> Option<Scale> {
    let [only] = series else { return None };
    only.scores
        .iter()
        .any(|score| score[Objective::Lateness] != only.scores[0][Objective::Lateness])
        .then(|| Scale::new(Objective::Lateness, series))
}

/// The point nearest the pointer: its series and index. Shows its values.
fn hovered(
    response: &Response,
    spots: &[Vec<Pos2>],
    series: &[Series],
    objectives: &[Objective],
) -> Option<(usize, usize)> {
    let pointer = response.hover_pos().or(response.interact_pointer_pos()).filter(|_| !response.dragged())?;
    let all = spots.iter().enumerate().flat_map(|(which, spots)| {
        spots.iter().enumerate().map(move |(index, spot)| (spot.distance(pointer), which, index))
    });
    let (_, which, index) = all.filter(|near| near.0 < REACH).min_by(|a, b| a.0.total_cmp(&b.0))?;
    response.ctx.set_cursor_icon(egui::CursorIcon::PointingHand);
    egui::Tooltip::always_open(response.ctx.clone(), response.layer_id, response.id, egui::PopupAnchor::Pointer)
        .gap(14.0)
        .show(|ui| {
            super::strong(
                ui,
                if series.len() > 1 { series[which].name.to_owned() } else { format!("Schedule {}", index + 1) },
            );
            objectives.iter().for_each(|&objective| {
                _ = ui.label(format!(
                    "{}: {}",
                    objective.label(),
                    objective.show(series[which].scores[index][objective])
                ))
            });
        });
    Some((which, index))
}

impl Scatter {
    /// Returns the point of the first front that was clicked.
    pub fn show_3d(&mut self, ui: &mut Ui, series: &[Series], objectives: &[Objective]) -> Option<usize> {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Scatter of the schedules found. Arrow keys turn it.")
        });
        self.steer(ui, &response);
        let (painter, colours) = (ui.painter_at(rect), palette(ui));
        let scales = self.axes.map(|objective| Scale::new(objective, series));
        self.paint_box(ui, rect, scales);

        let shading = shading(series);
        let mut points = Vec::new();
        for (which, one) in series.iter().enumerate() {
            points.extend(
                one.scores
                    .iter()
                    .enumerate()
                    .map(|(index, score)| (which, index, scales.map(|scale| scale.share(score)))),
            );
        }
        let mut spots: Vec<Vec<Pos2>> = vec![Vec::new(); series.len()];
        points.iter().for_each(|&(which, _, at)| spots[which].push(self.camera.project(at, rect).0));
        let near = hovered(&response, &spots, series, objectives);
        let is_marked =
            |which: usize, index: usize| series[which].picked == Some(index) || near == Some((which, index));
        points.sort_by(|a, b| {
            is_marked(a.0, a.1)
                .cmp(&is_marked(b.0, b.1))
                .then(self.camera.project(b.2, rect).1.total_cmp(&self.camera.project(a.2, rect).1))
        });
        // Shadows on the floor, size and haze tell near from far.
        for &(_, _, [x, y, _]) in &points {
            painter.circle_filled(self.camera.project([x, y, 0.0], rect).0, 2.0, colours.muted.gamma_multiply(0.22));
        }
        for &(which, index, at @ [x, y, _]) in &points {
            let ((spot, depth), one) = (self.camera.project(at, rect), &series[which]);
            let colour = shading.map_or(one.colour, |scale| colours.ramp_at(scale.share(&one.scores[index])));
            let (fill, radius) =
                (colour.lerp_to_gamma(colours.surface, (0.2 + 0.35 * depth).clamp(0.0, 0.55)), 4.8 - 1.8 * depth);
            if is_marked(which, index) {
                painter.extend(egui::Shape::dashed_line(
                    &[spot, self.camera.project([x, y, 0.0], rect).0],
                    Stroke::new(1.0, colours.text),
                    3.0,
                    3.0,
                ));
                painter.circle(
                    spot,
                    radius + 4.0,
                    colours.surface,
                    Stroke::new(if one.picked == Some(index) { 2.5 } else { 1.0 }, colours.text),
                );
            }
            match which {
                0 => {
                    _ = painter.circle(
                        spot,
                        radius,
                        if is_marked(which, index) { colour } else { fill },
                        Stroke::new(0.8, colours.surface),
                    )
                }
                _ => {
                    _ = painter.rect_stroke(
                        Rect::from_center_size(spot, egui::Vec2::splat(1.6 * radius)),
                        0,
                        Stroke::new(1.8, fill),
                        egui::StrokeKind::Middle,
                    )
                }
            }
        }
        paint_key(ui, rect, series, shading);
        self.spots = spots.into_iter().next().unwrap_or_default();
        near.filter(|near| near.0 == 0 && response.clicked()).map(|near| near.1)
    }

    fn steer(&mut self, ui: &Ui, response: &Response) {
        self.camera.turn(response.drag_delta());
        if response.hovered() {
            self.camera.zoom_by(ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 400.0).exp()));
        }
        if response.has_focus() {
            let arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            let pressed = |key| ui.input(|input| input.num_presses(key)) as f32;
            self.camera.turn(
                12.0 * vec2(
                    pressed(Key::ArrowRight) - pressed(Key::ArrowLeft),
                    pressed(Key::ArrowDown) - pressed(Key::ArrowUp),
                ),
            );
            ui.painter().rect_stroke(
                response.rect,
                theme::RADIUS,
                Stroke::new(1.0, palette(ui).accent),
                egui::StrokeKind::Inside,
            );
        }
    }

    /// The floor and the two far walls with their grids, and the scales on the near edges.
    fn paint_box(&self, ui: &Ui, rect: Rect, scales: [Scale; 3]) {
        let (painter, colours) = (ui.painter_at(rect), palette(ui));
        let point = |parts: [(usize, f32); 3]| {
            let mut at = [0.0; 3];
            parts.into_iter().for_each(|(axis, value)| at[axis] = value);
            self.camera.project(at, rect)
        };
        let far = [0, 1].map(|axis| {
            f32::from(
                point([(axis, 1.0), (1 - axis, 0.5), (2, 0.5)]).1 > point([(axis, 0.0), (1 - axis, 0.5), (2, 0.5)]).1,
            )
        });
        for (fixed, level) in [(0, far[0]), (1, far[1]), (2, 0.0)] {
            let (a, b) = ((fixed + 1) % 3, (fixed + 2) % 3);
            let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
                .map(|(u, v)| point([(fixed, level), (a, u), (b, v)]).0);
            painter.add(egui::Shape::convex_polygon(
                corners.to_vec(),
                if fixed == 2 { colours.panel } else { colours.window },
                Stroke::NONE,
            ));
            for (along, across) in [(a, b), (b, a)] {
                let lines = scales[along]
                    .ticks()
                    .map(|(share, _)| [0.0, 1.0].map(|end| point([(fixed, level), (along, share), (across, end)]).0));
                lines.for_each(|ends| {
                    _ = painter.line_segment(ends, Stroke::new(1.0, colours.hover.gamma_multiply(0.8)))
                });
            }
        }
        let uprights = [[far[0], 1.0 - far[1]], [1.0 - far[0], far[1]]];
        let left = uprights[usize::from(
            point([(0, uprights[1][0]), (1, uprights[1][1]), (2, 0.5)]).0.x
                < point([(0, uprights[0][0]), (1, uprights[0][1]), (2, 0.5)]).0.x,
        )];
        let mut taken: Vec<Rect> = Vec::new();
        for (axis, scale) in scales.into_iter().enumerate().rev() {
            let on_edge = |share: f32| {
                if axis == 2 {
                    point([(0, left[0]), (1, left[1]), (2, share)]).0
                } else {
                    point([(axis, share), (1 - axis, 1.0 - far[1 - axis]), (2, 0.0)]).0
                }
            };
            let outward = if axis == 2 {
                vec2(-1.0, 0.0)
            } else {
                (on_edge(0.5) - point([(0, 0.5), (1, 0.5), (2, 0.25)]).0).normalized()
            };
            let mut write = |anchor: Pos2, direction: egui::Vec2, text: String, font, colour| {
                let galley = painter.layout_no_wrap(text, font, colour);
                let place = Rect::from_center_size(anchor + direction * galley.size() / 2.0, galley.size());
                let place = place.translate(vec2(
                    (rect.left() - place.left()).max(0.0) + (rect.right() - place.right()).min(0.0),
                    0.0,
                ));
                if taken.iter().all(|other| !other.expand2(vec2(2.0, 0.0)).intersects(place)) {
                    taken.push(place);
                    painter.galley(place.min, galley, colour);
                }
            };
            painter.line_segment([on_edge(0.0), on_edge(1.0)], Stroke::new(1.2, colours.muted));
            let (anchor, direction) = if axis == 2 {
                (on_edge(1.0) - vec2(0.0, 14.0), vec2(-0.4, -1.0))
            } else {
                (on_edge(0.5) + outward * vec2(50.0, 34.0), outward)
            };
            write(anchor, direction, axis_title(scale.objective), theme::bold(12.0), colours.text);
            for (share, value) in scale.ticks() {
                painter.line_segment([on_edge(share), on_edge(share) + 4.0 * outward], Stroke::new(1.2, colours.muted));
                write(on_edge(share) + 7.0 * outward, outward, grouped(value), theme::small(), colours.muted);
            }
        }
    }

    /// The first two axes only.
    pub fn show_flat(
        &mut self,
        ui: &mut Ui,
        series: &[Series],
        objectives: &[Objective],
        reset: bool,
    ) -> Option<usize> {
        let ([across, up, _], colours, shading) = (self.axes, palette(ui), shading(series));
        let at = |score: &Score| [across, up].map(|objective| objective.in_units(score[objective]));
        let mut plot = Plot::new(("flat", across, up))
            .x_axis_label(axis_title(across))
            .y_axis_label(axis_title(up))
            .show_x(false)
            .show_y(false)
            .show_background(false);
        plot = plot
            .x_axis_formatter(|mark, _| grouped(mark.value))
            .y_axis_formatter(|mark, _| grouped(mark.value))
            .grid_color(colours.line)
            .y_axis_min_width(56.0);
        let shown = (if reset { plot.reset() } else { plot }).show(ui, |plot| {
            for (which, one) in series.iter().enumerate().rev() {
                for (index, score) in one.scores.iter().enumerate() {
                    let colour = shading.map_or(one.colour, |scale| colours.ramp_at(scale.share(score)));
                    let shape = if which == 0 { MarkerShape::Circle } else { MarkerShape::Square };
                    plot.points(
                        Points::new("", at(score))
                            .id(egui::Id::unique((which, index)))
                            .color(colour)
                            .shape(shape)
                            .filled(which == 0)
                            .radius(4.5)
                            .allow_hover(false),
                    );
                }
            }
        });
        let spots: Vec<Vec<Pos2>> = series
            .iter()
            .map(|one| one.scores.iter().map(|score| shown.transform.position_from_point(&at(score).into())).collect())
            .collect();
        for spot in series.iter().zip(&spots).filter_map(|(one, spots)| spots.get(one.picked?)) {
            ui.painter_at(*shown.transform.frame()).circle_stroke(*spot, 8.5, Stroke::new(2.5, colours.text));
        }
        paint_key(ui, *shown.transform.frame(), series, shading);
        let near = hovered(&shown.response, &spots, series, objectives);
        self.spots = spots.into_iter().next().unwrap_or_default();
        near.filter(|near| near.0 == 0 && shown.response.clicked()).map(|near| near.1)
    }
}

/// What the colours and shapes mean, in the top right corner.
fn paint_key(ui: &Ui, rect: Rect, series: &[Series], shading: Option<Scale>) {
    let (painter, colours, corner) = (ui.painter_at(rect), palette(ui), rect.right_top() + vec2(-4.0, 10.0));
    if let Some(scale) = shading {
        painter.text(corner, Align2::RIGHT_CENTER, axis_title(scale.objective), theme::small(), colours.text);
        for step in 0..32_u8 {
            painter.rect_filled(
                Rect::from_min_size(corner + vec2(-10.0, 14.0 + 2.5 * f32::from(step)), vec2(10.0, 3.0)),
                0,
                colours.ramp_at(1.0 - f32::from(step) / 31.0),
            );
        }
        [(scale.to, 19.0), (scale.from, 89.0)].into_iter().for_each(|(value, y)| {
            _ = painter.text(
                corner + vec2(-15.0, y),
                Align2::RIGHT_CENTER,
                grouped(value),
                theme::small(),
                colours.muted,
            )
        });
    }
    for (which, one) in series.iter().enumerate().filter(|_| series.len() > 1) {
        let spot = corner + vec2(-5.0, 18.0 * which as f32);
        painter.text(spot - vec2(10.0, 0.0), Align2::RIGHT_CENTER, one.name, theme::small(), colours.text);
        match which {
            0 => _ = painter.circle_filled(spot, 4.5, one.colour),
            _ => {
                _ = painter.rect_stroke(
                    Rect::from_center_size(spot, egui::Vec2::splat(8.0)),
                    0,
                    Stroke::new(1.8, one.colour),
                    egui::StrokeKind::Middle,
                )
            }
        }
    }
}
