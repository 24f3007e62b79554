//! Load against capacity: a row for each machine and worker, and a column for each day.

use egui::{Align2, Rect, Sense, Stroke, Ui, pos2, vec2};

use crate::app::widgets::gantt::Drawn;
use crate::app::widgets::theme::{self, Palette, palette};
use crate::app::widgets::{self, name_in, text_in};
use crate::chart::gantt::Row;
use crate::chart::load::{Load, LoadDay, load_days};
use crate::plant::clock::{HOUR, duration, grouped};
use crate::problem::ResourceId;

const NAMES: f32 = 120.0;
const HEADER: f32 = 22.0;
/// From this share of its hours on, a day has no room left.
const FULL: f64 = 0.9;

/// One machine or worker, or all of one kind.
struct Line<'a> {
    name: &'a str,
    rows: &'a [Row],
    is_sum: bool,
}

fn hours(time: i64) -> String {
    let hours = time as f64 / HOUR as f64;
    grouped(if hours >= 100.0 { hours.round() } else { hours })
}

fn in_words(day: &LoadDay, load: Load) -> String {
    let (work, capacity) = (duration(load.work), duration(load.capacity));
    if load.capacity == 0 { format!("{}: closed", day.title) } else { format!("{}: {work} of {capacity}", day.title) }
}

/// With `must_reveal`, it scrolls to the first of the rows that are `lit`.
pub(super) fn show(ui: &mut Ui, drawn: &Drawn, lit: &[ResourceId], must_reveal: bool) {
    let days = load_days(&drawn.problem.clock, &drawn.gantt);
    let mut lines = Vec::new();
    for (name, rows) in [("All machines", &drawn.gantt.machines), ("All workers", &drawn.gantt.workers)] {
        lines.extend((!rows.is_empty()).then_some(Line { name, rows, is_sum: true }));
        lines.extend(rows.chunks(1).map(|row| Line { name: &row[0].title, rows: row, is_sum: false }));
    }
    widgets::side(egui::Panel::bottom("load key"), 20.0, egui::Margin { top: 4, ..egui::Margin::ZERO }).show(
        ui,
        |ui| {
            let key = "Hours of work / hours in which it could be worked. Bold and orange from 90%.";
            widgets::truncated(ui, egui::RichText::new(key).small().weak());
        },
    );
    let room = ui.available_size() - vec2(NAMES + 8.0, HEADER);
    let cell = vec2((room.x / days.len() as f32).clamp(76.0, 180.0), (room.y / lines.len() as f32).clamp(15.0, 30.0));
    let is_lit = |line: &Line| !line.is_sum && lit.contains(&line.rows[0].resource);
    let mut area = egui::ScrollArea::both().id_salt("load").auto_shrink(false);
    if let Some(index) = lines.iter().position(is_lit).filter(|_| must_reveal) {
        area = area.vertical_scroll_offset((index as f32 * cell.y - room.y / 2.0).max(0.0));
    }
    area.show_viewport(ui, |ui, viewport| {
        let size = vec2(NAMES, HEADER) + cell * vec2(days.len() as f32, lines.len() as f32) - vec2(0.5, 0.5);
        let (all, _) = ui.allocate_exact_size(size, Sense::hover());
        // The names and the days stay where they are as the cells scroll.
        let view = viewport.translate(all.min.to_vec2());
        let corner = view.min + vec2(NAMES, HEADER);
        let in_view = |offset: f32, length: f32, pitch: f32, count: usize| {
            (offset / pitch) as usize..(((offset + length) / pitch) as usize + 1).min(count)
        };
        let columns = in_view(viewport.left(), viewport.width(), cell.x, days.len());
        let place = |column: usize, row: usize| {
            Rect::from_min_size(all.min + vec2(NAMES, HEADER) + cell * vec2(column as f32, row as f32), cell)
        };
        let (colours, cells) = (palette(ui), ui.painter_at(Rect::from_min_max(corner, view.max)));
        for column in columns.clone() {
            let heading = Rect::from_x_y_ranges(place(column, 0).x_range(), view.top()..=corner.y);
            let painter = ui.painter_at(view.with_min_x(corner.x));
            text_in(&painter, heading, Align2::CENTER_CENTER, &days[column].title, theme::bold(11.5), colours.text);
        }
        for row in in_view(viewport.top(), viewport.height(), cell.y, lines.len()) {
            let (line, band) = (&lines[row], Rect::from_x_y_ranges(view.x_range(), place(0, row).y_range()));
            let painter = ui.painter_at(view.with_min_y(corner.y));
            if line.is_sum || is_lit(line) {
                painter.rect_filled(band, 2, if line.is_sum { colours.panel } else { colours.accent_wash });
            }
            let font = if line.is_sum { theme::bold(12.0) } else { theme::compact() };
            name_in(&painter, band.with_max_x(corner.x).shrink2(vec2(3.0, 0.0)), line.name, font, colours.text);
            for column in columns.clone() {
                paint_cell(&cells, place(column, row), days[column].load(line.rows), colours);
            }
            let words = |column: usize| in_words(&days[column], days[column].load(line.rows));
            let response =
                ui.interact(band.intersect(view.with_min_y(corner.y)), ui.scope_id().with(row), Sense::hover());
            let label = || format!("{}, {}", line.name, columns.clone().map(words).collect::<Vec<_>>().join(", "));
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Row, true, label()));
            let pointer = response.hover_pos().unwrap_or(pos2(0.0, 0.0));
            if let Some(column) =
                columns.clone().find(|&column| pointer.x > corner.x && place(column, row).contains(pointer))
            {
                response.on_hover_text_at_pointer(format!("{}, {}", line.name, words(column)));
            }
        }
    });
}

fn paint_cell(painter: &egui::Painter, cell: Rect, load: Load, colours: &Palette) {
    if load.capacity == 0 {
        text_in(painter, cell, Align2::CENTER_CENTER, "–", theme::small(), colours.muted);
        return;
    }
    let (gauge, is_full) = (cell.shrink2(vec2(2.0, 1.0)), load.share() >= FULL);
    let colour = if is_full { colours.series[0] } else { colours.accent };
    let filled = gauge.with_max_x(gauge.left() + gauge.width() * load.share() as f32);
    painter.rect_filled(filled, 2, colours.surface.lerp_to_gamma(colour, if is_full { 0.42 } else { 0.28 }));
    painter.rect_stroke(gauge, 2, Stroke::new(1.0, colours.line), egui::StrokeKind::Inside);
    let font = if is_full { theme::bold(11.0) } else { egui::FontId::proportional(11.0) };
    let ink = if load.work == 0 { colours.muted } else { colours.text };
    text_in(
        painter,
        gauge,
        Align2::CENTER_CENTER,
        &format!("{} / {}", hours(load.work), hours(load.capacity)),
        font,
        ink,
    );
}
