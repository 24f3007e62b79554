//! Draws charts whose rows and labels have been placed.

use super::labels::{Label, Lane, PADDING, Place, STRIP};
use super::{AXIS, Block, Frame};
use crate::chart::Rgb;
use crate::chart::colours::PLAIN;
use crate::chart::gantt::Phase;
use crate::export::pdf::booklet::Booklet;
use crate::export::pdf::page::{Area, INK, MUTED, RULE, SHADE, Style};
use crate::schedule::duties::Part;

const WHITE: Rgb = [0xff; 3];
const OUTLINE: Option<(Rgb, f32)> = Some((INK, 0.4));

/// White, with a stripe along its top.
pub(super) fn draw_helping(booklet: &mut Booklet, area: Area, colour: Rgb) {
    booklet.rect(area, Some(WHITE), OUTLINE);
    booklet.rect(Area { bottom: area.top + 2.0, ..area }, Some(colour), OUTLINE);
}

pub(super) fn draw_piece(booklet: &mut Booklet, phase: Phase, area: Area, colour: Rgb) {
    let fill = match phase {
        Phase::Changeover => MUTED,
        Phase::Setup | Phase::Work => colour,
        Phase::Unattended => WHITE,
    };
    let narrower = if phase == Phase::Setup { 0.2 * area.height() } else { 0.0 };
    let area = Area { top: area.top + narrower, bottom: area.bottom - narrower, ..area };
    booklet.rect(area, Some(fill), OUTLINE);
    if phase == Phase::Unattended {
        booklet.rect(Area { top: area.bottom - 2.0, ..area }, Some(colour), OUTLINE);
    }
}

impl Frame<'_> {
    pub(super) fn draw_page(&self, booklet: &mut Booklet, blocks: &[Block], title: &str, remark: &str) {
        let mut top = booklet.page(self.sideways, title, remark).top;
        for (index, block) in blocks.iter().enumerate() {
            booklet.text((self.room.left, top + AXIS - 5.0), block.title, Style::BODY.bold());
            let mut bottom = top + AXIS;
            for lane in &block.lanes {
                self.draw_background(booklet, lane, bottom);
                bottom += lane.height;
            }
            self.draw_axis(booklet, top, bottom, index == 0);
            top += AXIS;
            for lane in &block.lanes {
                top += lane.height;
                for label in &lane.labels {
                    self.draw_bar(booklet, label, top - PADDING);
                }
                for label in &lane.labels {
                    self.draw_label(booklet, label, top - PADDING);
                }
            }
        }
        let legend = self.legend(booklet, blocks.iter().flat_map(|block| &block.lanes));
        self.draw_legend(booklet, &legend, top);
    }

    fn draw_background(&self, booklet: &mut Booklet, lane: &Lane, top: f32) {
        let bottom = top + lane.height;
        let first = lane.row.closed.partition_point(|&(_, to)| to <= self.charts.from);
        for &(from, to) in lane.row.closed[first..].iter().take_while(|&&(from, _)| from < self.charts.to) {
            let area = Area { left: self.x(from), top, right: self.x(to), bottom };
            if area.right > area.left {
                booklet.rect(area, Some(SHADE), None);
            }
        }
        booklet.line((self.room.left, bottom), (self.room.right, bottom), RULE, 0.4);
        let style = Style { colour: INK, ..Style::NOTE.bold() };
        let name = booklet.shortened_inside(&lane.row.title, style, self.left - self.room.left - 5.0);
        booklet.text((self.room.left, bottom - PADDING - self.bar_height / 2.0 + 3.0), &name, style);
    }

    /// Only the first chart of a page has room above it to name a change of the clocks.
    fn draw_axis(&self, booklet: &mut Booklet, top: f32, bottom: f32, is_first: bool) {
        let (from, to) = self.range();
        let (axis, clock) = (self.charts.axis, &self.charts.problem.clock);
        let per_point = (to - from) / f64::from(self.room.right - self.left);
        let changes = axis.clock_changes(clock, from, to);
        let spacing = if changes.is_empty() { 28.0 } else { 46.0 };
        for tick in axis.ticks(clock, from, to, spacing * per_point) {
            let x = self.at(tick.position);
            booklet.line((x, top + AXIS - 2.5), (x, bottom), RULE, 0.3);
            booklet.text_anchored((x.max(self.left + 8.0), top + AXIS - 4.5), 0.5, &tick.label, Style::SMALL.muted());
        }
        for day in axis.days(clock, from, to, 4.4 * per_point) {
            let x = self.at(day.position);
            booklet.line((x, top + AXIS - 2.5), (x, bottom), MUTED, 0.6);
            booklet.text((x, top + 11.0), &day.label, Style::SMALL.bold());
        }
        for change in changes {
            let area = Area { left: self.at(change.from), top: top + AXIS, right: self.at(change.to), bottom };
            booklet.rect(area, None, Some((INK, 0.9)));
            if is_first {
                let anchor = (area.left - self.left) / (self.room.right - self.left);
                booklet.text_anchored((area.left, top + 3.5), anchor, change.label, Style::SMALL);
            }
        }
        booklet.line((self.left, top + AXIS), (self.room.right, top + AXIS), INK, 0.6);
    }

    fn draw_bar(&self, booklet: &mut Booklet, &Label { bar, .. }: &Label, bottom: f32) {
        let (top, colour) = (
            bottom - self.bar_height,
            if bar.part == Part::Load { PLAIN } else { self.charts.colouring.of_op[bar.op] },
        );
        let middle = (top + bottom) / 2.0;
        booklet.line((self.x(bar.start), middle), (self.x(bar.end), middle), INK, 0.8);
        for piece in self.charts.pieces_of(bar) {
            let left = self.x(piece.start);
            let area = Area { left, top, right: self.x(piece.end).max(left + 0.5), bottom };
            match bar.part {
                Part::Helper(_) => draw_helping(booklet, area, colour),
                _ => draw_piece(booklet, piece.phase, area, colour),
            }
        }
    }

    fn draw_label(&self, booklet: &mut Booklet, Label { text, centre, place, repeats, .. }: &Label, bottom: f32) {
        let (top, middle) = (bottom - self.bar_height, bottom - self.bar_height / 2.0);
        for &x in repeats {
            booklet.text_anchored((x, middle + 2.5), 0.5, text, Style::SMALL.bold());
        }
        match place {
            Place::Inside { step: None } => {
                booklet.text_anchored((*centre, middle + 2.5), 0.5, text, Style::SMALL.bold())
            }
            Place::Inside { step: Some(step) } => {
                booklet.text_anchored((*centre, middle - 1.2), 0.5, text, Style::SMALL.bold());
                booklet.text_anchored((*centre, middle + 6.0), 0.5, step, Style::SMALL);
            }
            Place::Upright => {
                let length = booklet.width(text, Style::SMALL);
                booklet.text_upwards((centre + 2.5, middle + length / 2.0), text, Style::SMALL);
            }
            &Place::Above { strip, x } => {
                let baseline = top - 3.6 - STRIP * strip as f32;
                booklet.line((x, baseline + 0.8), (*centre, top), INK, 0.35);
                booklet.text_anchored((x, baseline), 0.5, text, Style::SMALL);
            }
        }
    }
}
