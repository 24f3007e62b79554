//! The front as a projected 3D scatter that can be turned, or as a flat one.

mod camera;
mod cube;
mod flat;
mod key;
pub(crate) mod plot;
mod series;

use egui::{Key, Pos2, Response, Sense, Stroke, Ui, vec2};
use egui_material_icons::icons::ICON_EXPAND_MORE;

use crate::app::widgets;
use crate::app::widgets::theme::{self, palette};
use crate::chart::scale::{Scale, in_words, title};
use crate::plant::clock::Clock;
use crate::problem::Objective;
use camera::Camera;
use cube::Cube;
use key::{paint_key, paint_square};
pub(crate) use series::{Fronts, Series};
use series::{is_further_out, share};

const REACH: f32 = 12.0;

pub(crate) struct Scatter {
    pub camera: Camera,
    /// Across, back and up. The flat scatter has the first and the last.
    pub axes: [Objective; 3],
    /// Otherwise they follow the front.
    are_axes_chosen: bool,
    /// Otherwise the scales leave out the schedules that are far worse than the rest.
    shows_all: bool,
    /// Where the first front's points were last drawn.
    pub spots: Vec<Pos2>,
    /// Its id, while it has the keyboard's focus.
    pub focus: Option<egui::Id>,
}

impl Default for Scatter {
    fn default() -> Self {
        Self {
            camera: Camera::default(),
            axes: [Objective::Makespan, Objective::MaxWorkload, Objective::TotalWorkload],
            are_axes_chosen: false,
            shows_all: false,
            spots: Vec::new(),
            focus: None,
        }
    }
}

/// The schedule of the first front that the pointer is at.
#[derive(Clone, Copy)]
pub(crate) struct Pointed {
    pub index: usize,
    pub is_clicked: bool,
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
fn hovered(response: &Response, spots: &[Vec<Pos2>], fronts: &Fronts) -> Option<PointId> {
    let Fronts { series, objectives, clock } = *fronts;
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
            ui.spacing_mut().item_spacing.y = 1.0;
            widgets::strong(
                ui,
                if series.len() > 1 { one.name.to_owned() } else { format!("Schedule {}", id.index + 1) },
            );
            for &objective in objectives {
                ui.label(format!(
                    "{}: {}",
                    title(objective, clock),
                    in_words(objective, clock, one.scores[id.index][objective])
                ));
            }
        });
    Some(id)
}

impl Scatter {
    fn scales(&mut self, fronts: &Fronts) -> [Scale; 3] {
        self.are_axes_chosen &= self.axes.iter().all(|axis| fronts.objectives.contains(axis));
        if !self.are_axes_chosen {
            self.axes = fronts.usual_axes();
        }
        self.axes.map(|objective| fronts.scale(objective, self.shows_all))
    }

    /// Paints the key, and the outline that shows the focus. `near` is the one under the pointer.
    fn finish(
        &mut self,
        ui: &Ui,
        response: &Response,
        fronts: &Fronts,
        scales: &[Scale],
        near: Option<PointId>,
    ) -> Option<Pointed> {
        let scores = fronts.series.iter().flat_map(|series| series.scores);
        let further_out = scores.filter(|score| is_further_out(scales, score)).count();
        paint_key(ui, response.rect, fronts.series, fronts.shading(self.shows_all).is_some(), further_out);
        self.focus = response.has_focus().then_some(response.id);
        if response.has_focus() {
            let arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            let outline = Stroke::new(1.0, palette(ui).accent);
            ui.painter().rect_stroke(response.rect, theme::RADIUS, outline, egui::StrokeKind::Inside);
        }
        near.filter(|near| near.series == 0).map(|near| Pointed { index: near.index, is_clicked: response.clicked() })
    }

    pub fn show_3d(&mut self, ui: &mut Ui, fronts: &Fronts) -> Option<Pointed> {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        let name = "Scatter of the schedules found. Shift and the arrow keys turn it.";
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, name));
        self.move_camera(ui, &response);
        let painter = ui.painter_at(rect);
        let (colours, series, scales) = (palette(ui), fronts.series, self.scales(fronts));
        Cube { painter: &painter, colours, camera: self.camera, rect, scales, clock: fronts.clock }.paint();

        let mut dots = Vec::new();
        let mut spots: Vec<Vec<Pos2>> = vec![Vec::new(); series.len()];
        for (which, one) in series.iter().enumerate() {
            for (index, score) in one.scores.iter().enumerate() {
                let [x, y, z] = scales.map(|scale| share(scale, score));
                let point = self.camera.project([x, y, z], rect);
                let shadow = self.camera.project([x, y, 0.0], rect).spot;
                dots.push(Dot { id: PointId { series: which, index }, spot: point.spot, shadow, depth: point.depth });
                spots[which].push(point.spot);
            }
        }
        let near = hovered(&response, &spots, fronts);
        let is_picked = |dot: &Dot| series[dot.id.series].picked == Some(dot.id.index);
        let is_marked = |dot: &Dot| is_picked(dot) || near == Some(dot.id);
        dots.sort_by(|a, b| is_marked(a).cmp(&is_marked(b)).then(b.depth.total_cmp(&a.depth)));

        // Shadows on the floor, size and haze tell near from far.
        for dot in &dots {
            painter.circle_filled(dot.shadow, 2.0, colours.muted.gamma_multiply(0.22));
        }
        let shading = fronts.shading(self.shows_all);
        for dot in &dots {
            let one = &series[dot.id.series];
            let colour = shading.map_or(one.colour, |scale| colours.ramp_at(share(scale, &one.scores[dot.id.index])));
            let hazy = colour.lerp_to_gamma(colours.surface, (0.2 + 0.35 * dot.depth).clamp(0.0, 0.55));
            let radius = (rect.height() / 70.0).clamp(3.6, 5.0) * (1.0 - 0.35 * dot.depth);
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
            if is_further_out(&scales, &one.scores[dot.id.index]) {
                painter.circle_stroke(dot.spot, 0.75 * radius, Stroke::new(1.2, hazy));
            } else if dot.id.series == 0 {
                let fill = if is_marked(dot) { colour } else { hazy };
                painter.circle(dot.spot, radius, fill, Stroke::new(0.8, colours.surface));
            } else {
                paint_square(&painter, dot.spot, 1.6 * radius, hazy);
            }
        }
        self.spots = spots.into_iter().next().unwrap_or_default();
        self.finish(ui, &response, fronts, &scales, near)
    }

    fn move_camera(&mut self, ui: &Ui, response: &Response) {
        self.camera.turn(response.drag_delta());
        if response.hovered() {
            self.camera.zoom_by(ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 400.0).exp()));
        }
        if (response.has_focus() || response.hovered()) && ui.input(|input| input.modifiers.shift) {
            let pressed = |key| ui.input(|input| input.num_presses(key)) as f32;
            let (right, down) =
                (pressed(Key::ArrowRight) - pressed(Key::ArrowLeft), pressed(Key::ArrowDown) - pressed(Key::ArrowUp));
            self.camera.turn(12.0 * vec2(right, down));
        }
    }

    /// For a scatter with `count` axes. Choosing an objective that another axis has swaps the two.
    pub fn menu(&mut self, ui: &mut Ui, count: usize, objectives: &[Objective], clock: &Clock) {
        let axes: &[(usize, &str)] =
            if count == 2 { &[(0, "Across"), (2, "Up")] } else { &[(0, "Across"), (1, "Back"), (2, "Up")] };
        let menu = ui.menu_button(format!("Axes {}", ICON_EXPAND_MORE.codepoint), |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.checkbox(&mut self.shows_all, "Make room for the far-out schedules");
            if ui.button("Reset the view").clicked() {
                *self = Self::default();
            }
            for &(axis, name) in axes {
                ui.weak(name);
                for &objective in objectives {
                    let radio = ui.radio(self.axes[axis] == objective, title(objective, clock));
                    if radio.accessible_name(format!("{name}: {}", title(objective, clock))).clicked() {
                        if let Some(other) = self.axes.iter().position(|&other| other == objective) {
                            self.axes.swap(axis, other);
                        }
                        self.axes[axis] = objective;
                        self.are_axes_chosen = true;
                    }
                }
            }
        });
        menu.response.accessible_name("Axes");
    }
}
