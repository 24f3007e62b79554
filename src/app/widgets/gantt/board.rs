//! Gantt charts stacked on one time axis: zooming, panning, hovering and dragging.

use std::sync::Arc;

use egui::{Align2, Key, Pos2, Rect, Response, Sense, Stroke, Ui, pos2, vec2};

use super::bars::{self, Emphasis};
use super::drawn::Drawn;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, text_in};
use crate::chart::axis::Axis;
use crate::chart::gantt::Row;
use crate::plant::clock::{MINUTE, Seconds};
use crate::problem::{OpId, ResourceId};
use crate::schedule::Schedule;
use crate::whatif::adjust::{Drop, is_eligible};

const GUTTER: f32 = 164.0;
const TITLE: f32 = 22.0;
const ROW_HEIGHTS: egui::Rangef = egui::Rangef { min: 16.0, max: 40.0 };
/// The height of a row when they do not all fit anyway.
const SCROLLED_ROW: f32 = 20.0;

pub(crate) struct Chart<'a> {
    pub title: &'a str,
    pub drawn: &'a Drawn,
    pub rows: &'a [Row],
}

/// How to show the charts this frame.
#[derive(Default)]
pub(crate) struct Look<'a> {
    pub folded: bool,
    pub critical: bool,
    pub can_drag: bool,
    pub selected: Option<OpId>,
    /// Orders whose names contain this are lit.
    pub sought: &'a str,
    pub pinned: &'a [OpId],
}

pub(crate) enum Action {
    Select(Option<OpId>),
    Drop(Drop),
}

/// Maps time to the screen.
#[derive(Clone, Copy)]
pub(crate) struct Ruler<'a> {
    pub axis: &'a Axis,
    from: f64,
    per_point: f64,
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

struct Drag {
    /// A new result ends the drag, as its operation means nothing there.
    schedule: Arc<Schedule>,
    op: OpId,
    /// From the bar's left edge to where it was grabbed.
    grip: f32,
    origin: Pos2,
    chart: usize,
}

#[derive(Default)]
pub(crate) struct Board {
    /// The moments at the two edges; `None` shows everything.
    window: Option<(f64, f64)>,
    was_folded: bool,
    hovered_order: Option<String>,
    drag: Option<Drag>,
    zoom: Option<f64>,
    reveal: Option<OpId>,
    /// As last drawn: the chart, the operation and its place.
    pub bars: Vec<(usize, OpId, Rect)>,
    /// As last drawn: each row's resource and place.
    pub rows: Vec<(ResourceId, Rect)>,
}

impl Board {
    pub fn fit(&mut self) {
        self.window = None;
    }

    /// Above 1 shows more time.
    pub fn zoom(&mut self, factor: f64) {
        self.zoom = Some(factor);
    }

    /// Brings an operation of the first chart's schedule into view.
    pub fn reveal(&mut self, op: OpId) {
        self.reveal = Some(op);
    }

    pub fn show(&mut self, ui: &mut Ui, charts: &[Chart], look: &Look) -> Option<Action> {
        let charts: Vec<&Chart> = charts.iter().filter(|chart| !chart.rows.is_empty()).collect();
        let (first, whole) = (charts.first()?.drawn, Axis::whole());
        self.drag.take_if(|drag| !Arc::ptr_eq(&drag.schedule, &first.schedule));
        let axis = if look.folded { &first.gantt.folded } else { &whole };
        let rect = ui.available_rect_before_wrap();
        let area = egui::Rangef::new(rect.left() + GUTTER, (rect.right() - 8.0).max(rect.left() + GUTTER + 40.0));
        let end = charts.iter().map(|chart| axis.position(chart.drawn.gantt.end)).fold(60.0, f64::max) * 1.01;
        let ruler = self.steer(ui, rect, Ruler { axis, from: 0.0, per_point: 1.0, area }, end, first, look);
        ui.spacing_mut().item_spacing.y = 0.0;
        let lines = show_axis(ui, ruler, first);

        let units = |chart: &&Chart| chart.rows.iter().map(|row| row.lanes).sum::<usize>() as f32;
        let (room, total) =
            (ui.available_height() - charts.len() as f32 * (TITLE + 2.0), charts.iter().map(units).sum::<f32>());
        let height = if room / total >= ROW_HEIGHTS.min { (room / total).min(ROW_HEIGHTS.max) } else { SCROLLED_ROW };
        let (mut left, mut action, mut hovered) = (room, None, None);
        // A chart that needs less than an even share of the room leaves the rest to the others.
        let mut by_need: Vec<usize> = (0..charts.len()).collect();
        by_need.sort_by(|&a, &b| units(&charts[a]).total_cmp(&units(&charts[b])));
        let mut shares = vec![0.0; charts.len()];
        for (done, &index) in by_need.iter().enumerate() {
            let even = if total * height <= room + 1.0 { f32::MAX } else { left / (charts.len() - done) as f32 };
            shares[index] = (units(&charts[index]) * height).min(even);
            left -= shares[index];
        }
        (self.bars, self.rows) = (Vec::new(), Vec::new());
        let mut responses = Vec::new();
        for (index, chart) in charts.iter().enumerate() {
            let (title, _) = ui.allocate_exact_size(vec2(ui.available_width(), TITLE + 2.0), Sense::hover());
            ui.painter().text(
                title.left_bottom() - vec2(0.0, 3.0),
                Align2::LEFT_BOTTOM,
                chart.title,
                theme::bold(12.5),
                palette(ui).text,
            );
            if chart.rows[0].utilisation.is_some() && chart.title.len() < 16 {
                ui.painter().text(
                    pos2(area.min - 8.0, title.bottom() - 3.0),
                    Align2::RIGHT_BOTTOM,
                    "busy",
                    theme::small(),
                    palette(ui).muted,
                );
            }
            responses.push(self.show_rows(ui, (index, chart), (height, shares[index]), ruler, &lines, look));
        }
        for (index, response) in responses.iter().enumerate() {
            let under = |point: Pos2| {
                self.bars
                    .iter()
                    .rev()
                    .find(|bar| {
                        bar.0 == index && bar.2.expand2(vec2(1.0, 0.0)).contains(point) && area.contains(point.x)
                    })
                    .copied()
            };
            let (at_pointer, at_press) = (
                response.hover_pos().and_then(under),
                ui.input(|input| input.pointer.press_origin()).and_then(|at| Some((at, under(at)?))),
            );
            if let Some((_, op, _)) = at_pointer.filter(|_| self.drag.is_none() && !response.dragged()) {
                hovered = Some(charts[index].drawn.problem.order_of(op).name.clone());
                show_tip(response, &charts[index].drawn.problem.title(op), &charts[index].drawn.describe(op));
            }
            if response.clicked() {
                action = Some(Action::Select(at_pointer.map(|bar| bar.1)));
            }
            if let Some((origin, (_, op, place))) =
                at_press.filter(|_| look.can_drag && response.drag_started_by(egui::PointerButton::Primary))
            {
                (self.drag, action) = (
                    Some(Drag {
                        schedule: charts[index].drawn.schedule.clone(),
                        op,
                        grip: origin.x - place.left(),
                        origin,
                        chart: index,
                    }),
                    Some(Action::Select(Some(op))),
                );
            } else if response.dragged() && self.drag.is_none() {
                let shift = f64::from(response.drag_delta().x) * ruler.per_point;
                self.window = self.window.map(|(from, to)| (from - shift, to - shift));
            }
            action = self.follow_drag(ui, response, index, charts[index].drawn, ruler).or(action);
        }
        if self.hovered_order != hovered {
            self.hovered_order = hovered;
            ui.request_repaint();
        }
        self.reveal = None;
        action
    }

    /// Applies zooming, sideways scrolling and revealing to the window, and returns the ruler for it.
    fn steer<'a>(&mut self, ui: &Ui, rect: Rect, ruler: Ruler<'a>, end: f64, drawn: &Drawn, look: &Look) -> Ruler<'a> {
        if std::mem::replace(&mut self.was_folded, look.folded) != look.folded {
            self.window = None;
        }
        let (mut from, mut to) = self.window.unwrap_or((0.0, end));
        let pointer = ui.input(|input| input.pointer.hover_pos()).filter(|_| ui.rect_contains_pointer(rect));
        let (mut factor, mut centre) = (self.zoom.take().unwrap_or(1.0), 0.5);
        if let Some(pointer) = pointer {
            let (zoom, sideways) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta().x));
            let shift = f64::from(sideways / ruler.area.span()) * (to - from);
            (from, to, factor) = (from - shift, to - shift, factor / f64::from(zoom));
            centre = if zoom == 1.0 {
                centre
            } else {
                f64::from((pointer.x - ruler.area.min) / ruler.area.span()).clamp(0.0, 1.0)
            };
        }
        let span = ((to - from) * factor).clamp((5.0 * MINUTE as f64).min(end), end);
        from += (to - from - span) * centre;
        if let Some(start) = self
            .reveal
            .map(|op| ruler.axis.position(drawn.schedule.placements[op].times.start))
            .filter(|start| !(from..from + 0.9 * span).contains(start))
        {
            from = start - span / 2.0;
        }
        from = from.clamp(0.0, end - span);
        self.window = (span < end).then_some((from, from + span));
        Ruler { from, per_point: span / f64::from(ruler.area.span()), ..ruler }
    }

    fn show_rows(
        &mut self,
        ui: &mut Ui,
        (index, chart): (usize, &Chart),
        (height, share): (f32, f32),
        ruler: Ruler,
        lines: &[(f32, bool)],
        look: &Look,
    ) -> Response {
        let (drawn, colours) = (chart.drawn, palette(ui));
        let total = chart.rows.iter().map(|row| row.lanes as f32 * height).sum::<f32>();
        let source = egui::scroll_area::ScrollSource::SCROLL_BAR | egui::scroll_area::ScrollSource::MOUSE_WHEEL;
        let area = egui::ScrollArea::vertical()
            .id_salt(chart.title)
            .max_height(share + 0.5)
            .min_scrolled_height(0.0)
            .auto_shrink([false, true])
            .scroll_source(source);
        let shown = area.show(ui, |ui| {
            let (all, response) = ui.allocate_exact_size(vec2(ui.available_width(), total), Sense::click_and_drag());
            response
                .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, format!("{} chart", chart.title)));
            let (names, plot) = (ui.painter().clone(), ui.painter_at(Rect::from_x_y_ranges(ruler.area, all.y_range())));
            let sought = crate::plant::names::fold(look.sought);
            let emphasis = Emphasis {
                look,
                hovered: self.hovered_order.as_deref(),
                sought: &sought,
                dragged: self.drag.as_ref().map(|drag| drag.op),
            };
            let mut top = all.top();
            for row in chart.rows {
                let band = Rect::from_min_size(pos2(all.left(), top), vec2(all.width(), row.lanes as f32 * height));
                top = band.bottom();
                if self.reveal.is_some_and(|op| row.bars.iter().any(|bar| bar.op == op))
                    && !ui.clip_rect().y_range().contains(band.center().y)
                {
                    ui.scroll_to_rect(band, Some(egui::Align::Center));
                }
                if !ui.is_rect_visible(band) {
                    continue;
                }
                let is_target = self.drag.as_ref().is_some_and(|drag| {
                    drag.chart == index && row.resource.is_some() && is_eligible(&drawn.problem, drag.op, row.resource)
                });
                if is_target {
                    names.rect_filled(band, 0, colours.wash(colours.good));
                }
                bars::paint_background(&plot, band, row, ruler, lines, colours);
                names.hline(band.x_range(), band.bottom(), Stroke::new(1.0, colours.line.gamma_multiply(0.6)));
                let name = Rect::from_x_y_ranges(band.left()..=ruler.area.min - 44.0, band.y_range());
                text_in(
                    &names,
                    name,
                    Align2::LEFT_CENTER,
                    &row.title,
                    if is_target { theme::bold(12.0) } else { egui::FontId::proportional(12.5) },
                    colours.text,
                );

                let (remark, colour) = row
                    .utilisation
                    .map_or((if row.is_late { "late" } else { "" }.to_owned(), colours.error), |share| {
                        (format!("{:.0}%", 100.0 * share), colours.muted)
                    });
                names.text(
                    pos2(ruler.area.min - 8.0, band.center().y),
                    Align2::RIGHT_CENTER,
                    remark,
                    theme::small(),
                    colour,
                );
                let visible = band.intersect(ui.clip_rect());
                bars::paint_row(&plot, band, row, drawn, ruler, &emphasis, colours, |op, place| {
                    self.bars.push((index, op, place.intersect(visible)))
                });
                self.rows.push((row.resource, visible));
            }
            if drawn.problem.now > 0 {
                plot.vline(ruler.x(drawn.problem.now), all.y_range(), Stroke::new(2.0, colours.accent));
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
        let (drag, pointer) =
            (self.drag.as_ref().filter(|drag| drag.chart == index)?, ui.input(|input| input.pointer.latest_pos()));
        let (op, times) = (drag.op, drawn.schedule.placements[drag.op].times);
        let target = pointer.filter(|_| !ui.input(|input| input.key_pressed(Key::Escape))).and_then(|pointer| {
            let &(row, band) = self.rows.iter().find(|row| row.1.contains(pointer))?;
            // Straight up or down keeps the time; otherwise it snaps to the minute, or to five when zoomed out.
            let grid = if ruler.per_point > 100.0 { 5 * MINUTE } else { MINUTE };
            let time = if (pointer.x - drag.origin.x).abs() < 5.0 {
                times.start
            } else {
                (ruler.time(pointer.x - drag.grip) + grid / 2).div_euclid(grid) * grid
            };
            Some((Drop { op, row, time }, band))
        });
        if !response.dragged() || ui.input(|input| input.key_pressed(Key::Escape)) {
            self.drag = None;
            return target.filter(|_| response.drag_stopped()).map(|(drop, _)| Action::Drop(drop));
        }
        let (drop, band) = target?;
        let (left, problem) = (ruler.x(drop.time), &drawn.problem);
        let ghost = Rect::from_x_y_ranges(
            left..=left + (times.load as f64 / ruler.per_point).max(4.0) as f32,
            band.y_range().shrink(1.0),
        );
        let outline = if is_eligible(problem, op, drop.row) { palette(ui).text } else { palette(ui).error };
        ui.painter().rect(
            ghost,
            2,
            theme::colour_of(&problem.order_of(op).name),
            Stroke::new(2.0, outline),
            egui::StrokeKind::Middle,
        );
        ui.set_cursor_icon(egui::CursorIcon::Grabbing);
        let place = problem.name_of(drop.row).map_or(String::new(), |name| format!("{name}, "));
        show_tip(response, &problem.title(op), &[format!("{place}{}", problem.clock.show(drop.time))]);
        None
    }
}

fn show_tip(response: &Response, title: &str, lines: &[String]) {
    egui::Tooltip::always_open(response.ctx.clone(), response.layer_id, response.id, egui::PopupAnchor::Pointer)
        .gap(18.0)
        .show(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            widgets::strong(ui, title);
            lines.iter().for_each(|line| _ = ui.label(line));
        });
}

/// Paints the dates and times, and returns the grid lines, with whether each begins a day.
fn show_axis(ui: &mut Ui, ruler: Ruler, drawn: &Drawn) -> Vec<(f32, bool)> {
    let (clock, colours) = (&drawn.problem.clock, palette(ui));
    let (from, to) = (ruler.position(ruler.area.min), ruler.position(ruler.area.max));
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 12.0), Sense::hover());
    // The axis reaches down into the first chart's title line, beside the title.
    let (painter, baseline) = (ui.painter(), rect.bottom() + TITLE);
    ui.painter().hline(ruler.area, baseline + 1.5, Stroke::new(1.0, colours.hover));
    let mut lines = Vec::new();
    for tick in ruler.axis.ticks(clock, from, to, 56.0 * ruler.per_point) {
        let x = ruler.at(tick.position);
        painter.text(
            pos2(x.clamp(ruler.area.min + 12.0, ruler.area.max - 10.0), baseline - 1.0),
            Align2::CENTER_BOTTOM,
            tick.label,
            theme::small(),
            colours.muted,
        );
        lines.push((x, false));
    }
    for day in ruler.axis.days(clock, from, to, 80.0 * ruler.per_point) {
        let x = ruler.at(day.position);
        text_in(
            painter,
            Rect::from_x_y_ranges(x + 4.0..=ruler.area.max + 8.0, baseline - 33.0..=baseline - 17.0),
            Align2::LEFT_CENTER,
            &day.label,
            theme::bold(12.0),
            colours.text,
        );
        painter.vline(x, baseline - 33.0..=baseline - 17.0, Stroke::new(1.0, colours.muted));
        lines.push((x, true));
    }
    if !clock.is_dated() {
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
