//! Gantt charts on paper. They share a page where they can, and are split by rows so that their text never shrinks.

mod draw;
mod labels;
mod legend;

use std::slice;

use super::booklet::Booklet;
use super::page::{Area, Style};
use crate::chart::axis::Axis;
use crate::chart::colours::Colouring;
use crate::chart::gantt::{Bar, Gantt, Piece, Row};
use crate::chart::names::ShortName;
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Placement, Problem};
use crate::schedule::Schedule;
use labels::Lane;

/// The highest with which the rows fit on a page is taken.
const BAR_HEIGHTS: [f32; 7] = [32.0, 28.0, 24.0, 20.0, 17.0, 14.0, 12.0];
/// For a chart that takes several pages anyway.
const USUAL_BAR: f32 = 17.0;
/// The dates and times, beside a chart's title.
const AXIS: f32 = 24.0;

pub(super) struct Chart<'a> {
    pub title: &'a str,
    pub rows: &'a [Row],
}

/// What a chart has within a stretch.
struct Excerpt<'a> {
    title: &'a str,
    /// Only rows that have work in it, with that work.
    rows: Vec<(&'a Row, Vec<Bar>)>,
}

/// A stretch of one schedule.
pub(super) struct Charts<'a> {
    pub problem: &'a Problem,
    pub schedule: &'a Schedule,
    pub gantt: &'a Gantt,
    pub colouring: &'a Colouring,
    /// By order.
    pub names: &'a [ShortName],
    pub axis: &'a Axis,
    pub from: Seconds,
    pub to: Seconds,
}

/// Where that stretch lies across a page.
struct Frame<'a> {
    charts: &'a Charts<'a>,
    room: Area,
    sideways: bool,
    /// Right of the rows' names.
    left: f32,
    bar_height: f32,
}

/// The lanes of one chart on a page.
struct Block<'a> {
    title: &'a str,
    lanes: Vec<Lane<'a>>,
}

impl<'a> Charts<'a> {
    pub fn print(&'a self, booklet: &mut Booklet, charts: &'a [Chart<'a>], title: &str, remark: &str) {
        let mut charts: Vec<Excerpt> = charts.iter().map(|chart| self.excerpt(chart)).collect();
        charts.retain(|chart| !chart.rows.is_empty());
        if charts.is_empty() {
            return;
        }
        // Time has more room on a page that lies on its side, so an upright one is only taken to save a page.
        let ways: &[bool] = if charts.len() > 1 { &[true, false] } else { &[true] };
        for &sideways in ways {
            if let Some((frame, blocks)) = self.on_one_page(booklet, &charts, sideways) {
                return frame.draw_page(booklet, &blocks, title, remark);
            }
        }
        for chart in &charts {
            match self.on_one_page(booklet, slice::from_ref(chart), true) {
                Some((frame, blocks)) => frame.draw_page(booklet, &blocks, title, remark),
                None => self.print_in_parts(booklet, chart, title, remark),
            }
        }
    }

    fn on_one_page(
        &'a self,
        booklet: &mut Booklet,
        charts: &[Excerpt<'a>],
        sideways: bool,
    ) -> Option<(Frame<'a>, Vec<Block<'a>>)> {
        let rows = charts.iter().flat_map(|chart| &chart.rows).count() as f32;
        let room = booklet.room(sideways).height();
        for bar_height in BAR_HEIGHTS.into_iter().filter(|height| rows * height < room) {
            let frame = self.frame(booklet, charts, sideways, bar_height);
            let blocks: Vec<Block> = charts.iter().map(|chart| frame.block(booklet, chart)).collect();
            let lanes = || blocks.iter().flat_map(|block| &block.lanes);
            let height = AXIS * blocks.len() as f32 + lanes().map(|lane| lane.height).sum::<f32>();
            if height + frame.legend(booklet, lanes()).height() <= room {
                return Some((frame, blocks));
            }
        }
        None
    }

    fn print_in_parts(&'a self, booklet: &mut Booklet, chart: &Excerpt<'a>, title: &str, remark: &str) {
        let frame = self.frame(booklet, slice::from_ref(chart), true, USUAL_BAR);
        let mut parts: Vec<Vec<Lane>> = Vec::new();
        for lane in frame.block(booklet, chart).lanes {
            let has_room = parts.last().is_some_and(|part| {
                let lanes = || part.iter().chain([&lane]);
                let height = AXIS + lanes().map(|lane| lane.height).sum::<f32>();
                height + frame.legend(booklet, lanes()).height() <= frame.room.height()
            });
            match parts.last_mut() {
                Some(part) if has_room => part.push(lane),
                _ => parts.push(vec![lane]),
            }
        }
        let count = parts.len();
        for (index, lanes) in parts.into_iter().enumerate() {
            let title = format!("{title} ({} of {count})", index + 1);
            frame.draw_page(booklet, &[Block { title: chart.title, lanes }], &title, remark);
        }
    }

    fn frame(&'a self, booklet: &mut Booklet, charts: &[Excerpt], sideways: bool, bar_height: f32) -> Frame<'a> {
        let rows = charts.iter().flat_map(|chart| &chart.rows);
        let gutter = rows.map(|(row, _)| booklet.width(&row.title, Style::NOTE.bold())).fold(48.0, f32::max).min(110.0);
        let room = booklet.room(sideways);
        Frame { charts: self, room, sideways, left: room.left + gutter + 6.0, bar_height }
    }

    fn excerpt(&self, chart: &Chart<'a>) -> Excerpt<'a> {
        let mut rows = Vec::new();
        for row in chart.rows {
            let bars: Vec<Bar> = row.bars.iter().copied().filter(|&bar| self.shows(bar)).collect();
            if !bars.is_empty() {
                rows.push((row, bars));
            }
        }
        Excerpt { title: chart.title, rows }
    }

    /// The operations that a bar stands for.
    fn members<'b>(&'b self, bar: &'b Bar) -> &'b [OpId] {
        bar.members(self.schedule)
    }

    fn placed(&self, op: OpId) -> &Placement {
        &self.schedule.placements[op]
    }

    fn shows(&self, bar: Bar) -> bool {
        bar.start <= self.to && bar.end >= self.from && self.pieces_of(bar).next().is_some()
    }

    /// Those within the stretch.
    fn pieces_of(&self, bar: Bar) -> impl Iterator<Item = &Piece> {
        self.gantt.pieces_of(bar).filter(|piece| match piece.start == piece.end {
            true => (self.from..=self.to).contains(&piece.start),
            false => piece.start < self.to && piece.end > self.from,
        })
    }
}

impl<'a> Frame<'a> {
    /// On paper each lane of a row is a row of its own.
    fn block(&self, booklet: &mut Booklet, chart: &Excerpt<'a>) -> Block<'a> {
        let mut lanes = Vec::new();
        for (row, shown) in &chart.rows {
            for lane in 0..row.lanes {
                let bars: Vec<Bar> = shown.iter().copied().filter(|&bar| bar.lane == lane).collect();
                if !bars.is_empty() {
                    lanes.push(self.lane(booklet, row, &bars));
                }
            }
        }
        Block { title: chart.title, lanes }
    }

    fn range(&self) -> (f64, f64) {
        let from = self.charts.axis.position(self.charts.from);
        (from, self.charts.axis.position(self.charts.to).max(from + 60.0))
    }

    fn at(&self, position: f64) -> f32 {
        let (from, to) = self.range();
        self.left + ((position - from) / (to - from)).clamp(0.0, 1.0) as f32 * (self.room.right - self.left)
    }

    fn x(&self, time: Seconds) -> f32 {
        self.at(self.charts.axis.position(time))
    }
}
