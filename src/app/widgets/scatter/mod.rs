//! The front as a projected 3D scatter that can be turned, or as a flat one.

mod camera;
mod cube;
mod key;
mod series;

use egui::{Key, Pos2, Response, Sense, Stroke, Ui, vec2};
use egui_material_icons::icons::ICON_EXPAND_MORE;
use egui_plot::{MarkerShape, Plot, Points};

use crate::app::widgets;
use crate::app::widgets::theme::{self, palette};
use crate::plant::clock::grouped;
use crate::problem::{Objective, Score};
use camera::Camera;
use cube::Cube;
use key::{paint_key, paint_square};
pub(crate) use series::Series;
use series::{Scale, axis_title, shading};

const REACH: f32 = 12.0;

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

/// One schedule of one of the fronts.
#[derive(Clone, Copy, PartialEq, Eq)]
struct PointId {
    series: usize,
    index: usize,
}

/// A point as it appears in the cube.
struct Dot {
    id: PointId,
    spot: Pos2,
    /// On the floor below it.
    shadow: Pos2,
    depth: f32,
}

/// The point nearest the pointer, if any is within reach. Shows its values.
fn hovered(response: &Response, spots: &[Vec<Pos2>], series: &[Series], objectives: &[Objective]) -> Option<PointId> {
    if response.dragged() {
        return None;
    }
    let pointer = response.hover_pos().or(response.interact_pointer_pos())?;
    let mut nearest = None;
    let mut least = REACH;
    for (which, spots) in spots.iter().enumerate() {
        for (index, spot) in spots.iter().enumerate() {
            if spot.distance(pointer) < least {
                least = spot.distance(pointer);
                nearest = Some(PointId { series: which, index });
            }
        }
    }
    let id = nearest?;
    let one = &series[id.series];
    response.ctx.set_cursor_icon(egui::CursorIcon::PointingHand);
    egui::Tooltip::always_open(response.ctx.clone(), response.layer_id, response.id, egui::PopupAnchor::Pointer)
        .gap(14.0)
        .show(|ui| {
            widgets::strong(
                ui,
                if series.len() > 1 { one.name.to_owned() } else { format!("Schedule {}", id.index + 1) },
            );
            for &objective in objectives {
                ui.label(format!("{}: {}", objective.label(), objective.show(one.scores[id.index][objective])));
            }
        });
    Some(id)
}

impl Scatter {
    /// Returns the point of the first front that was clicked.
    pub fn show_3d(&mut self, ui: &mut Ui, series: &[Series], objectives: &[Objective]) -> Option<usize> {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Scatter of the schedules found. Arrow keys turn it.")
        });
        self.move_camera(ui, &response);
        let painter = ui.painter_at(rect);
        let colours = palette(ui);
        let scales = self.axes.map(|objective| Scale::new(objective, series));
        Cube { painter: &painter, colours, camera: self.camera, rect, scales }.paint();

        let mut dots = Vec::new();
        let mut spots: Vec<Vec<Pos2>> = vec![Vec::new(); series.len()];
        for (which, one) in series.iter().enumerate() {
            for (index, score) in one.scores.iter().enumerate() {
                let [x, y, z] = scales.map(|scale| scale.share(score));
                let point = self.camera.project([x, y, z], rect);
                let shadow = self.camera.project([x, y, 0.0], rect).spot;
                dots.push(Dot { id: PointId { series: which, index }, spot: point.spot, shadow, depth: point.depth });
                spots[which].push(point.spot);
            }
        }
        let near = hovered(&response, &spots, series, objectives);
        let is_picked = |dot: &Dot| series[dot.id.series].picked == Some(dot.id.index);
        let is_marked = |dot: &Dot| is_picked(dot) || near == Some(dot.id);
        dots.sort_by(|a, b| is_marked(a).cmp(&is_marked(b)).then(b.depth.total_cmp(&a.depth)));

        // Shadows on the floor, size and haze tell near from far.
        for dot in &dots {
            painter.circle_filled(dot.shadow, 2.0, colours.muted.gamma_multiply(0.22));
        }
        let shading = shading(series);
        for dot in &dots {
            let one = &series[dot.id.series];
            let colour = shading.map_or(one.colour, |scale| colours.ramp_at(scale.share(&one.scores[dot.id.index])));
            let hazy = colour.lerp_to_gamma(colours.surface, (0.2 + 0.35 * dot.depth).clamp(0.0, 0.55));
            let radius = 4.8 - 1.8 * dot.depth;
            if is_marked(dot) {
                painter.extend(egui::Shape::dashed_line(
                    &[dot.spot, dot.shadow],
                    Stroke::new(1.0, colours.text),
                    3.0,
                    3.0,
                ));
                let ring = Stroke::new(if is_picked(dot) { 2.5 } else { 1.0 }, colours.text);
                painter.circle(dot.spot, radius + 4.0, colours.surface, ring);
            }
            if dot.id.series == 0 {
                let fill = if is_marked(dot) { colour } else { hazy };
                painter.circle(dot.spot, radius, fill, Stroke::new(0.8, colours.surface));
            } else {
                paint_square(&painter, dot.spot, 1.6 * radius, hazy);
            }
        }
        paint_key(ui, rect, series, shading);
        self.spots = spots.into_iter().next().unwrap_or_default();
        near.filter(|near| near.series == 0 && response.clicked()).map(|near| near.index)
    }

    fn move_camera(&mut self, ui: &Ui, response: &Response) {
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

    /// The first two axes only.
    pub fn show_flat(
        &mut self,
        ui: &mut Ui,
        series: &[Series],
        objectives: &[Objective],
        reset: bool,
    ) -> Option<usize> {
        let [across, up, _] = self.axes;
        let colours = palette(ui);
        let shading = shading(series);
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
        near.filter(|near| near.series == 0 && shown.response.clicked()).map(|near| near.index)
    }
}

/// Choosing an objective that another axis has swaps the two.
pub(crate) fn axis_menu(ui: &mut Ui, axes: &mut [Objective], objectives: &[Objective]) {
    let names: &[&str] = if axes.len() == 2 { &["Across", "Up"] } else { &["Across", "Back", "Up"] };
    let menu = ui.menu_button(format!("Axes {}", ICON_EXPAND_MORE.codepoint), |ui| {
        for (axis, name) in names.iter().enumerate() {
            ui.weak(*name);
            for &objective in objectives {
                if ui
                    .radio(axes[axis] == objective, objective.label())
                    .accessible_name(format!("{name}: {}", objective.label()))
                    .clicked()
                {
                    if let Some(other) = axes.iter().position(|&other| other == objective) {
                        axes.swap(axis, other);
                    }
                    axes[axis] = objective;
                }
            }
        }
    });
    menu.response.accessible_name("Axes");
}
