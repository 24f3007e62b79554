//! Gantt charts on paper, split by rows so that their text never shrinks.

use super::booklet::{Area, Booklet, INK, MUTED, RULE, SHADE, Style};
use crate::chart::axis::Axis;
use crate::chart::gantt::{Bar, Gantt, Phase, Row};
use crate::chart::{Rgb, order_colour};
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Problem};
use crate::schedule::duties::Part;

const ROW_HEIGHTS: std::ops::RangeInclusive<f32> = 21.0..=44.0;
const AXIS: f32 = 24.0;
const LEGEND: f32 = 18.0;
const WHITE: Rgb = [0xff; 3];

pub(super) struct Chart<'a> {
    pub problem: &'a Problem,
    pub gantt: &'a Gantt,
    pub axis: &'a Axis,
    pub from: Seconds,
    pub to: Seconds,
}

/// A chart laid out on one page.
struct Frame<'a> {
    chart: &'a Chart<'a>,
    left: f32,
    right: f32,
}

/// What an entry of the legend shows beside its words.
enum Swatch {
    Piece(Phase),
    Helping,
    Pause,
    Closed,
}

/// "F-007", or "F-007/2" for its second lot.
fn short_name(problem: &Problem, op: OpId) -> String {
    let name = &problem.order_of(op).name;
    problem.labels[op].lot.map_or_else(|| name.clone(), |lot| format!("{name}/{lot}"))
}

/// White, with a stripe along its top.
fn draw_helping(booklet: &mut Booklet, area: Area, colour: Rgb) {
    booklet.rect(area, Some(WHITE), Some((INK, 0.5)));
    booklet.rect(Area { bottom: area.top + 3.0, ..area }, Some(colour), Some((INK, 0.5)));
}

/// On paper each lane is a row.
fn lanes_apart(row: &Row) -> impl Iterator<Item = Row> {
    (0..row.lanes)
        .map(|lane| Row { bars: row.bars.iter().filter(|bar| bar.lane == lane).copied().collect(), ..row.clone() })
}

impl Chart<'_> {
    /// Draws the rows that have work in the span, on as many pages as they need.
    pub fn draw(&self, booklet: &mut Booklet, rows: &[Row], title: &str, subtitle: &str) {
        let rows: Vec<Row> = rows.iter().flat_map(lanes_apart).collect();
        let rows: Vec<&Row> = rows.iter().filter(|row| row.bars.iter().any(|bar| self.shows(bar))).collect();
        let Area { top, bottom, .. } = booklet.room(true);
        let height = bottom - top - AXIS - LEGEND;
        // A row must be tall enough for an order's name to stand upright in a narrow bar.
        let names = rows.iter().flat_map(|row| &row.bars).filter(|bar| self.shows(bar));
        let longest =
            names.map(|bar| booklet.width(&short_name(self.problem, bar.op), Style::SMALL)).fold(0.0, f32::max);
        let pages =
            rows.len().div_ceil((height / (longest + 6.0).clamp(*ROW_HEIGHTS.start(), *ROW_HEIGHTS.end())) as usize);
        let per_page = rows.len().div_ceil(pages.max(1)).max(1);
        let pitch = (height / per_page as f32).min(*ROW_HEIGHTS.end());
        let gutter =
            rows.iter().map(|row| booklet.width(&row.title, Style::NOTE.bold())).fold(24.0, f32::max).min(130.0) + 8.0;
        for (index, rows) in rows.chunks(per_page).enumerate() {
            let part = if pages > 1 { format!(" ({} of {pages})", index + 1) } else { String::new() };
            let Area { left, top, right, .. } = booklet.page(true, &format!("{title}{part}"), subtitle);
            let frame = Frame { chart: self, left: left + gutter, right };
            let end = top + AXIS + pitch * rows.len() as f32;
            let bands = || rows.iter().enumerate().map(|(index, row)| (*row, top + AXIS + pitch * index as f32));
            for (row, y) in bands() {
                for &(from, to) in &row.closed {
                    let area = Area { left: frame.x(from), top: y, right: frame.x(to), bottom: y + pitch };
                    if area.right > area.left {
                        booklet.rect(area, Some(SHADE), None);
                    }
                }
                booklet.line((left, y + pitch), (right, y + pitch), RULE, 0.4);
                let name = booklet.shortened(&row.title, Style::NOTE.bold(), gutter - 6.0);
                booklet.text((left, y + pitch / 2.0 + 3.0), &name, Style { colour: INK, ..Style::NOTE.bold() });
            }
            frame.draw_axis(booklet, top, end);
            for (row, y) in bands() {
                for &bar in row.bars.iter().filter(|bar| self.shows(bar)) {
                    frame.draw_bar(booklet, bar, y + 2.0, y + pitch - 2.0);
                }
            }
            self.draw_legend(booklet, frame.left, end + 7.0);
        }
    }

    fn shows(&self, bar: &Bar) -> bool {
        bar.start <= self.to
            && bar.end >= self.from
            && self.gantt.pieces_of(*bar).any(|p| p.start.max(self.from) < p.end.min(self.to) || p.start == p.end)
    }

    fn draw_legend(&self, booklet: &mut Booklet, mut x: f32, y: f32) {
        let has = |phase| self.gantt.pieces.iter().flatten().any(|piece| piece.phase == phase);
        let closes = self.gantt.machines.iter().chain(&self.gantt.workers).any(|row| !row.closed.is_empty());
        let work = if self.problem.has_lots() { "Work: order/lot, then step" } else { "Work: order, then step" };
        let entries = [
            (work, Swatch::Piece(Phase::Work), true),
            ("Helps", Swatch::Helping, self.problem.ops.iter().any(|op| op.needs.helpers > 0)),
            ("Changeover", Swatch::Piece(Phase::Changeover), has(Phase::Changeover)),
            ("Runs unattended", Swatch::Piece(Phase::Unattended), has(Phase::Unattended)),
            ("Paused", Swatch::Pause, closes),
            ("Off shift or away", Swatch::Closed, closes),
        ];
        for (text, swatch, occurs) in entries {
            if !occurs {
                continue;
            }
            let area = Area { left: x, top: y, right: x + 16.0, bottom: y + 9.0 };
            match swatch {
                Swatch::Piece(phase) => draw_piece(booklet, phase, area, order_colour("")),
                Swatch::Helping => draw_helping(booklet, area, order_colour("")),
                Swatch::Pause => booklet.line((area.left, y + 4.5), (area.right, y + 4.5), INK, 0.8),
                Swatch::Closed => booklet.rect(area, Some(SHADE), None),
            }
            booklet.text((x + 20.0, y + 7.5), text, Style::NOTE);
            x += 36.0 + booklet.width(text, Style::NOTE);
        }
    }
}

fn draw_piece(booklet: &mut Booklet, phase: Phase, area: Area, colour: Rgb) {
    let fill = match phase {
        Phase::Changeover => MUTED,
        Phase::Work => colour,
        Phase::Unattended => WHITE,
    };
    booklet.rect(area, Some(fill), Some((INK, 0.5)));
    if phase == Phase::Unattended {
        booklet.rect(Area { top: area.bottom - 3.0, ..area }, Some(colour), Some((INK, 0.5)));
    }
}

impl Frame<'_> {
    fn range(&self) -> (f64, f64) {
        let from = self.chart.axis.position(self.chart.from);
        (from, self.chart.axis.position(self.chart.to).max(from + 60.0))
    }

    fn at(&self, position: f64) -> f32 {
        let (from, to) = self.range();
        self.left + ((position - from) / (to - from)).clamp(0.0, 1.0) as f32 * (self.right - self.left)
    }

    fn x(&self, time: Seconds) -> f32 {
        self.at(self.chart.axis.position(time))
    }

    fn draw_axis(&self, booklet: &mut Booklet, top: f32, bottom: f32) {
        let (from, to) = self.range();
        let Chart { axis, problem, .. } = self.chart;
        let per_point = (to - from) / f64::from(self.right - self.left);
        for tick in axis.ticks(&problem.clock, from, to, 32.0 * per_point) {
            let x = self.at(tick.position);
            booklet.line((x, top + AXIS - 3.0), (x, bottom), RULE, 0.4);
            booklet.text_anchored((x, top + AXIS - 6.0), 0.5, &tick.label, Style::NOTE);
        }
        for day in axis.days(&problem.clock, from, to, 5.0 * per_point) {
            booklet.line((self.at(day.position), top + AXIS - 3.0), (self.at(day.position), bottom), MUTED, 0.6);
            booklet.text((self.at(day.position), top + 7.0), &day.label, Style::NOTE.bold());
        }
        booklet.line((self.left, top + AXIS), (self.right, top + AXIS), INK, 0.6);
    }

    fn draw_bar(&self, booklet: &mut Booklet, bar: Bar, top: f32, bottom: f32) {
        let problem = self.chart.problem;
        let middle = (top + bottom) / 2.0;
        let (name, colour) = (&short_name(problem, bar.op), order_colour(&problem.order_of(bar.op).name));
        booklet.line((self.x(bar.start), middle), (self.x(bar.end), middle), INK, 0.8);
        // The names go into the widest piece that is no changeover.
        let mut room = 0.0;
        let mut centre = 0.0;
        for piece in
            self.chart.gantt.pieces_of(bar).filter(|piece| piece.end >= self.chart.from && piece.start <= self.chart.to)
        {
            let left = self.x(piece.start);
            let right = self.x(piece.end);
            let area = Area { left, top, right: right.max(left + 0.5), bottom };
            match bar.part {
                Part::Helper(_) => draw_helping(booklet, area, colour),
                Part::Whole | Part::Successor(_) => draw_piece(booklet, piece.phase, area, colour),
            }
            if piece.phase != Phase::Changeover && right - left > room {
                room = right - left;
                centre = (left + right) / 2.0;
            }
        }
        let step = problem.labels[bar.op].step;
        let width = booklet.width(name, Style::SMALL.bold());
        let process = format!("{step} {}", problem.labels[bar.op].process);
        if width + 2.0 <= room {
            let second =
                [process, step.to_string()].into_iter().find(|text| booklet.width(text, Style::SMALL) + 2.0 <= room);
            booklet.text_anchored(
                (centre, middle + if second.is_some() { -1.2 } else { 2.5 }),
                0.5,
                name,
                Style::SMALL.bold(),
            );
            if let Some(text) = second {
                booklet.text_anchored((centre, middle + 6.3), 0.5, &text, Style::SMALL);
            }
        } else if room >= 6.5 {
            let name = booklet.shortened(name, Style::SMALL, bottom - top - 1.0);
            let length = booklet.width(&name, Style::SMALL);
            booklet.text_upwards((centre + 2.5, middle + length / 2.0), &name, Style::SMALL);
        }
    }
}
