//! Gantt charts stacked on one time axis: zooming, panning, hovering and dragging.

use std::sync::Arc;

use egui::{Key, Pos2, Rect, Response, Sense, Stroke, Ui, pos2, vec2};
use egui_material_icons::icons::{ICON_FIT_SCREEN, ICON_ZOOM_IN, ICON_ZOOM_OUT};

use super::backdrop::Backdrop;
use super::bars::{self, BarPainter, Emphasis};
use super::drawn::Drawn;
use super::gutter;
use super::look::{Chart, Look};
use super::ruler::{GridLine, Ruler, TITLE, show_axis};
use crate::app::state::command::with_local_keys;
use crate::app::widgets;
use crate::app::widgets::theme::{self, palette};
use crate::chart::axis::Axis;
use crate::plant::clock::MINUTE;
use crate::problem::{OpId, ResourceId};
use crate::schedule::Schedule;
use crate::schedule::duties::Part;
use crate::whatif::adjust::{Drop, is_eligible};

const ROW_HEIGHTS: egui::Rangef = egui::Rangef { min: 14.0, max: 40.0 };
/// The height of a row when they do not all fit anyway.
const SCROLLED_ROW: f32 = 18.0;
const FEW_LIT: usize = 60;

pub(crate) enum Action {
    Select(Option<OpId>),
    Drop(Drop),
}

#[derive(Clone, Copy)]
pub(crate) enum Sought {
    Op(OpId),
    Row(ResourceId),
}

struct Drag {
    /// A new result ends the drag, as its operation means nothing there.
    schedule: Arc<Schedule>,
    op: OpId,
    part: Part,
    /// From the operation's start to where it was grabbed.
    grip: f32,
    origin: Pos2,
    chart: usize,
}

/// Where a bar was drawn.
#[derive(Clone, Copy)]
pub(crate) struct BarPlace {
    pub chart: usize,
    pub op: OpId,
    pub part: Part,
    pub rect: Rect,
}

/// Where a row was drawn.
pub(crate) struct RowPlace {
    pub resource: ResourceId,
    pub rect: Rect,
}

/// A chart with the room that it has been given.
struct Slot<'a> {
    index: usize,
    chart: &'a Chart<'a>,
    /// Of one lane of a row.
    lane_height: f32,
    /// Rows that do not fit into this scroll.
    height: f32,
}

/// Shares the room, less the titles, among the charts.
fn share_height<'a>(charts: &[&'a Chart<'a>], available: f32) -> Vec<Slot<'a>> {
    let lanes = |chart: &Chart| chart.rows.iter().map(|row| row.lanes).sum::<usize>() as f32;
    let room = available - charts.len() as f32 * (TITLE + 2.0);
    let total: f32 = charts.iter().map(|chart| lanes(chart)).sum();
    let lane_height = if room / total >= ROW_HEIGHTS.min { (room / total).min(ROW_HEIGHTS.max) } else { SCROLLED_ROW };
    let mut slots = Vec::new();
    for (index, &chart) in charts.iter().enumerate() {
        slots.push(Slot { index, chart, lane_height, height: lanes(chart) * lane_height });
    }
    if total * lane_height > room + 1.0 {
        // A chart that needs less than an even share of the room leaves the rest to the others.
        let mut by_need: Vec<&mut Slot> = slots.iter_mut().collect();
        by_need.sort_by(|a, b| a.height.total_cmp(&b.height));
        let mut left = room;
        for (done, slot) in by_need.into_iter().enumerate() {
            slot.height = slot.height.min(left / (charts.len() - done) as f32);
            left -= slot.height;
        }
    }
    slots
}

#[derive(Default)]
pub(crate) struct Board {
    /// The moments at the two edges; `None` shows everything.
    window: Option<(f64, f64)>,
    was_folded: bool,
    hovered_order: Option<String>,
    drag: Option<Drag>,
    zoom: Option<f64>,
    reveal: Option<Sought>,
    pub bars: Vec<BarPlace>,
    pub rows: Vec<RowPlace>,
}

impl Board {
    fn fit(&mut self) {
        self.window = None;
    }

    /// Above 1 shows more time.
    fn zoom(&mut self, factor: f64) {
        self.zoom = Some(factor);
    }

    /// Brings something of the first chart's schedule into view.
    pub fn reveal(&mut self, sought: Sought) {
        self.reveal = Some(sought);
    }

    pub fn show(&mut self, ui: &mut Ui, charts: &[Chart], look: &Look) -> Option<Action> {
        let charts: Vec<&Chart> = charts.iter().filter(|chart| !chart.rows.is_empty()).collect();
        let first = charts.first()?.drawn;
        let whole = Axis::whole();
        self.drag.take_if(|drag| !Arc::ptr_eq(&drag.schedule, &first.schedule));
        let other = charts.iter().find(|chart| !Arc::ptr_eq(&chart.drawn.schedule, &first.schedule));
        let shared = other.map(|other| first.gantt.axis_beside(&other.drawn.gantt));
        let axis = if look.folded { shared.as_ref().unwrap_or(&first.gantt.folded) } else { &whole };
        let rect = ui.available_rect_before_wrap();
        let left = rect.left() + gutter::width(ui, &charts);
        let area = egui::Rangef::new(left, (rect.right() - 8.0).max(left + 40.0));
        let end = charts.iter().map(|chart| axis.position(chart.drawn.gantt.end)).fold(60.0, f64::max) * 1.01;
        let ruler = self.zoom_and_scroll(ui, rect, Ruler { axis, from: 0.0, per_point: 1.0, area }, end, first, look);
        ui.spacing_mut().item_spacing.y = 0.0;
        let lines = show_axis(ui, ruler, first);

        self.bars.clear();
        self.rows.clear();
        let mut responses = Vec::new();
        for slot in share_height(&charts, ui.available_height()) {
            gutter::show_title(ui, slot.chart, ruler);
            responses.push(self.show_rows(ui, &slot, ruler, &lines, look));
        }
        let mut action = None;
        let mut hovered = None;
        for (index, response) in responses.iter().enumerate() {
            let drawn = charts[index].drawn;
            let at_pointer = response.hover_pos().and_then(|point| self.bar_at(index, point, ruler));
            if let Some(bar) = at_pointer
                && self.drag.is_none()
                && !response.dragged()
            {
                hovered = Some(drawn.problem.order_of(bar.op).name.clone());
                let hint = look.can_drag.then_some("Click to see why it is here. Drag to move it.");
                if bar.part == Part::Load {
                    let hint = look
                        .can_drag
                        .then_some("Drag to move the load. Drag a colour at its foot to take that job out.");
                    show_tip(response, "One load", &drawn.describe_load(bar.op), hint);
                } else {
                    show_tip(response, &drawn.problem.title(bar.op), &drawn.describe(bar.op), hint);
                }
            }
            if response.clicked() {
                action = Some(Action::Select(at_pointer.map(|bar| bar.op)));
            }
            if look.can_drag
                && response.drag_started_by(egui::PointerButton::Primary)
                && let Some(origin) = ui.input(|input| input.pointer.press_origin())
                && let Some(bar) = self.bar_at(index, origin, ruler)
            {
                let grip = origin.x - ruler.x(drawn.schedule.placements[bar.op].times.start);
                self.drag = Some(Drag {
                    schedule: drawn.schedule.clone(),
                    op: bar.op,
                    part: bar.part,
                    grip,
                    origin,
                    chart: index,
                });
                action = Some(Action::Select(Some(bar.op)));
            } else if response.dragged() && self.drag.is_none() {
                let shift = f64::from(response.drag_delta().x) * ruler.per_point;
                self.window = self.window.map(|(from, to)| (from - shift, to - shift));
            }
            action = self.follow_drag(ui, response, index, drawn, ruler).or(action);
        }
        if self.hovered_order != hovered {
            self.hovered_order = hovered;
            ui.request_repaint();
        }
        self.reveal = None;
        action
    }

    /// The topmost bar of a chart at a point.
    fn bar_at(&self, chart: usize, point: Pos2, ruler: Ruler) -> Option<BarPlace> {
        if !ruler.area.contains(point.x) {
            return None;
        }
        self.bars.iter().rfind(|bar| bar.chart == chart && bar.rect.expand2(vec2(1.0, 0.0)).contains(point)).copied()
    }

    /// Applies zooming, sideways scrolling and revealing to the window, and returns the ruler for it.
    fn zoom_and_scroll<'a>(
        &mut self,
        ui: &Ui,
        rect: Rect,
        ruler: Ruler<'a>,
        end: f64,
        drawn: &Drawn,
        look: &Look,
    ) -> Ruler<'a> {
        if self.was_folded != look.folded {
            self.was_folded = look.folded;
            self.window = None;
        }
        let (mut from, mut to) = self.window.unwrap_or((0.0, end));

        let mut factor = self.zoom.take().unwrap_or(1.0);
        let mut centre = 0.5;
        if let Some(pointer) = ui.input(|input| input.pointer.hover_pos())
            && ui.rect_contains_pointer(rect)
        {
            let (zoom, sideways) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta().x));
            let shift = f64::from(sideways / ruler.area.span()) * (to - from);
            from -= shift;
            to -= shift;
            if zoom != 1.0 {
                factor /= f64::from(zoom);
                centre = f64::from((pointer.x - ruler.area.min) / ruler.area.span()).clamp(0.0, 1.0);
            }
        }
        let span = ((to - from) * factor).clamp((5.0 * MINUTE as f64).min(end), end);
        from += (to - from - span) * centre;
        if let Some(Sought::Op(op)) = self.reveal {
            let start = ruler.axis.position(drawn.schedule.placements[op].times.start);
            if !(from..from + 0.9 * span).contains(&start) {
                from = start - span / 2.0;
            }
        }
        from = from.clamp(0.0, end - span);
        self.window = (span < end).then_some((from, from + span));
        Ruler { from, per_point: span / f64::from(ruler.area.span()), ..ruler }
    }

    fn show_rows(&mut self, ui: &mut Ui, slot: &Slot, ruler: Ruler, lines: &[GridLine], look: &Look) -> Response {
        let Slot { index, chart, lane_height, height } = *slot;
        let drawn = chart.drawn;
        let colours = palette(ui);
        let total = chart.rows.iter().map(|row| row.lanes as f32 * lane_height).sum::<f32>();
        let source = egui::scroll_area::ScrollSource::SCROLL_BAR | egui::scroll_area::ScrollSource::MOUSE_WHEEL;
        let area = egui::ScrollArea::vertical()
            .id_salt(chart.title)
            .max_height(height + 0.5)
            .min_scrolled_height(0.0)
            .auto_shrink([false, true])
            .scroll_source(source);
        let shown = area.show(ui, |ui| {
            let (all, response) = ui.allocate_exact_size(vec2(ui.available_width(), total), Sense::click_and_drag());
            response
                .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, format!("{} chart", chart.title)));
            let names = ui.painter().clone();
            let plot = ui.painter_at(Rect::from_x_y_ranges(ruler.area, all.y_range()));
            let emphasis = Emphasis {
                look,
                hovered: self
                    .hovered_order
                    .as_ref()
                    .map(|name| drawn.problem.find_order(name).map_or(0..0, |id| drawn.problem.orders[id].ops.clone())),
                are_few_lit: look.lit.is_some_and(|lit| lit.iter().filter(|&&is_lit| is_lit).count() <= FEW_LIT),
                dragged: self.drag.as_ref().map(|drag| drag.op),
            };
            let bar_painter = BarPainter { painter: &plot, drawn, ruler, emphasis: &emphasis, colours };
            let mut backdrop = Backdrop::new(&plot, colours);
            let mut top = all.top();
            for row in chart.rows {
                let band =
                    Rect::from_min_size(pos2(all.left(), top), vec2(all.width(), row.lanes as f32 * lane_height));
                top = band.bottom();
                let is_sought = match self.reveal {
                    Some(Sought::Op(op)) => row.bars.iter().any(|bar| drawn.members(bar).contains(&op)),
                    Some(Sought::Row(resource)) => row.resource == resource,
                    None => false,
                };
                if is_sought && !ui.clip_rect().y_range().contains(band.center().y) {
                    ui.scroll_to_rect(band, Some(egui::Align::Center));
                }
                if !ui.is_rect_visible(band) {
                    continue;
                }
                let is_target = self.drag.as_ref().is_some_and(|drag| {
                    drag.chart == index
                        && row.resource.is_some()
                        && is_eligible(&drawn.problem, drag.op, drag.part, row.resource)
                });
                if is_target {
                    names.rect_filled(band.with_max_x(ruler.area.min), 0, colours.wash(colours.good));
                    backdrop.fill(band, colours.wash(colours.good));
                }
                backdrop.add_closed_hours(band, row, ruler);
                names.hline(band.x_range(), band.bottom(), Stroke::new(1.0, colours.line.gamma_multiply(0.6)));
                let is_lit = row.resource.is_some() && look.lit_rows.contains(&row.resource);
                let gutter = band.with_max_x(ruler.area.min);
                if is_lit {
                    names.rect_filled(gutter, theme::RADIUS, colours.accent_wash);
                }
                gutter::paint_name(&names, gutter, row, is_target || is_lit, colours);
                let visible = band.intersect(ui.clip_rect());
                bar_painter.paint_row(band, row, |bar, place| {
                    self.bars.push(BarPlace {
                        chart: index,
                        op: bar.op,
                        part: bar.part,
                        rect: place.intersect(visible),
                    });
                });
                self.rows.push(RowPlace { resource: row.resource, rect: visible });
            }
            backdrop.finish(lines, all.y_range());
            if let Some(due) = look.due.filter(|&due| due >= 0) {
                bars::paint_due(&plot, ruler.x(due), all.intersect(ui.clip_rect()).y_range(), colours.text);
            }
            if let Some(now) = look.now.filter(|&now| now > 0) {
                plot.vline(ruler.x(now), all.y_range(), Stroke::new(2.0, colours.accent));
            }
            response
        });
        shown.inner
    }

    fn follow_drag(
        &mut self,
        ui: &Ui,
        response: &Response,
        index: usize,
        drawn: &Drawn,
        ruler: Ruler,
    ) -> Option<Action> {
        let drag = self.drag.as_ref().filter(|drag| drag.chart == index)?;
        let op = drag.op;
        let times = drawn.schedule.placements[op].times;
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.drag = None;
            return None;
        }
        let target = ui.input(|input| input.pointer.latest_pos()).and_then(|pointer| {
            let row = self.rows.iter().find(|row| row.rect.contains(pointer))?;
            // Straight up or down keeps the time; otherwise it snaps to the minute, or to five when zoomed out.
            let grid = if ruler.per_point > 100.0 { 5 * MINUTE } else { MINUTE };
            let time = if (pointer.x - drag.origin.x).abs() < 5.0 {
                times.start
            } else {
                (ruler.time(pointer.x - drag.grip) + grid / 2).div_euclid(grid) * grid
            };
            // On a row that is no person's, the whole operation moves.
            let is_person = row.resource.is_some() && drawn.problem.resources[row.resource].is_worker();
            let part = if is_person || drag.part == Part::Load { drag.part } else { Part::Whole };
            Some((Drop { op, part, row: row.resource, time }, row.rect))
        });
        if !response.dragged() {
            self.drag = None;
            let (drop, _) = target?;
            return response.drag_stopped().then_some(Action::Drop(drop));
        }
        let (drop, band) = target?;
        let left = ruler.x(drop.time);
        let problem = &drawn.problem;
        let ghost = Rect::from_x_y_ranges(
            left..=left + (times.load as f64 / ruler.per_point).max(4.0) as f32,
            band.y_range().shrink(1.0),
        );
        let outline = if is_eligible(problem, op, drop.part, drop.row) { palette(ui).text } else { palette(ui).error };
        ui.painter().rect(ghost, 2, drawn.colour(op), Stroke::new(2.0, outline), egui::StrokeKind::Middle);
        ui.set_cursor_icon(egui::CursorIcon::Grabbing);
        let place = problem.name_of(drop.row).map_or(String::new(), |name| format!("{name}, "));
        show_tip(response, &problem.title(op), &[format!("{place}{}", problem.clock.show(drop.time))], None);
        None
    }
}

fn show_tip(response: &Response, title: &str, lines: &[String], hint: Option<&str>) {
    egui::Tooltip::always_open(response.ctx.clone(), response.layer_id, response.id, egui::PopupAnchor::Pointer)
        .gap(18.0)
        .show(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            widgets::strong(ui, title);
            for line in lines {
                ui.label(line);
            }
            if let Some(hint) = hint {
                ui.weak(hint);
            }
        });
}

/// Zoom buttons for a board, laid out from the right.
pub(crate) fn zoom_buttons(ui: &mut Ui, board: &mut Board) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = 6.0;
        if widgets::icon_button(ui, ICON_FIT_SCREEN, "Show everything").clicked() {
            board.fit();
        }
        for (icon, name, factor) in [(ICON_ZOOM_IN, "Zoom in", 0.5), (ICON_ZOOM_OUT, "Zoom out", 2.0)] {
            if widgets::icon_button(ui, icon, name)
                .on_hover_text(with_local_keys(ui.ctx(), "Or Ctrl+scroll. Drag the background to pan."))
                .clicked()
            {
                board.zoom(factor);
            }
        }
    });
}
