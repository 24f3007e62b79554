//! Below the charts: what the kinds of bar mean, and which order each key stands for.

use std::collections::BTreeSet;

use super::Frame;
use super::draw::{draw_helping, draw_piece};
use super::labels::Lane;
use crate::chart::colours::PLAIN;
use crate::chart::gantt::Phase;
use crate::export::pdf::booklet::Booklet;
use crate::export::pdf::page::{Area, INK, SHADE, Style};
use crate::plant::names::natural_order;
use crate::problem::OrderId;
use crate::schedule::duties::Part;

const LINE: f32 = 10.5;
const ABOVE: f32 = 6.0;

/// What an entry shows before its words.
enum Swatch {
    Piece(Phase),
    Helping,
    Pause,
    Closed,
    Key(OrderId),
}

struct Entry {
    swatch: Swatch,
    text: String,
    /// Where the swatch begins and ends.
    left: f32,
    right: f32,
}

pub(super) struct Legend {
    lines: Vec<Vec<Entry>>,
}

impl Legend {
    pub fn height(&self) -> f32 {
        ABOVE + LINE * self.lines.len() as f32
    }
}

impl Frame<'_> {
    /// Of what occurs in these lanes.
    pub(super) fn legend<'a>(
        &self,
        booklet: &mut Booklet,
        lanes: impl Iterator<Item = &'a Lane<'a>> + Clone,
    ) -> Legend {
        let (problem, names) = (self.charts.problem, self.charts.names);
        let labels = || lanes.clone().flat_map(|lane| &lane.labels);
        let has = |phase| labels().flat_map(|label| self.charts.pieces_of(label.bar)).any(|piece| piece.phase == phase);
        let has_lots = labels().any(|label| problem.order_of(label.bar.op).lots.is_split());
        let closes = lanes.clone().any(|lane| !lane.row.closed.is_empty());
        let kinds = [
            (Swatch::Piece(Phase::Work), if has_lots { "Work: order/lot" } else { "Work" }, true),
            (Swatch::Helping, "Helps", labels().any(|label| matches!(label.bar.part, Part::Helper(_)))),
            (Swatch::Piece(Phase::Changeover), "Changeover", has(Phase::Changeover)),
            (Swatch::Piece(Phase::Setup), "Setup", has(Phase::Setup)),
            (Swatch::Piece(Phase::Unattended), "Runs alone", has(Phase::Unattended)),
            (Swatch::Pause, "Paused", closes),
            (Swatch::Closed, "Off shift or away", closes),
        ];
        let kinds = kinds.into_iter().filter(|&(.., occurs)| occurs).map(|(swatch, text, _)| (swatch, text));
        let keyed: BTreeSet<OrderId> = labels()
            .filter(|label| label.is_key)
            .flat_map(|label| self.charts.members(&label.bar))
            .map(|&op| problem.ops[op].order)
            .collect();
        let mut keyed: Vec<OrderId> = keyed.into_iter().collect();
        keyed.sort_by(|&a, &b| natural_order(&names[a].key, &names[b].key));
        let keys = keyed.into_iter().map(|order| (Swatch::Key(order), problem.orders[order].name.as_str()));

        let mut lines = self.in_lines(booklet, kinds);
        lines.extend(self.in_lines(booklet, keys));
        Legend { lines }
    }

    fn in_lines<'a>(&self, booklet: &mut Booklet, entries: impl Iterator<Item = (Swatch, &'a str)>) -> Vec<Vec<Entry>> {
        let (mut lines, mut line, mut x) = (Vec::new(), Vec::new(), self.room.left);
        for (swatch, text) in entries {
            let width = match swatch {
                Swatch::Key(order) => booklet.width(&self.charts.names[order].key, Style::SMALL.bold()) + 4.0,
                _ => 14.0,
            };
            let text = booklet.shortened(text, Style::SMALL, self.room.width() - 60.0);
            let whole = width + 3.0 + booklet.width(&text, Style::SMALL);
            if x + whole > self.room.right {
                lines.push(std::mem::take(&mut line));
                x = self.room.left;
            }
            line.push(Entry { swatch, text, left: x, right: x + width });
            x += whole + 8.0;
        }
        lines.extend((!line.is_empty()).then_some(line));
        lines
    }

    /// One that is too long for the page goes on to another.
    pub(super) fn draw_legend(&self, booklet: &mut Booklet, legend: &Legend, mut top: f32) {
        top += ABOVE;
        for line in &legend.lines {
            if top + LINE > self.room.bottom + 1.0 {
                top = booklet.page(self.sideways, "Keys, continued", "").top;
            }
            for Entry { swatch, text, left, right } in line {
                let area = Area { left: *left, top, right: *right, bottom: top + 8.5 };
                match *swatch {
                    Swatch::Piece(phase) => draw_piece(booklet, phase, area, PLAIN),
                    Swatch::Helping => draw_helping(booklet, area, PLAIN),
                    Swatch::Pause => booklet.line((area.left, top + 4.2), (area.right, top + 4.2), INK, 0.8),
                    Swatch::Closed => booklet.rect(area, Some(SHADE), None),
                    Swatch::Key(order) => {
                        booklet.rect(
                            area,
                            Some(self.charts.colouring.of_op[self.charts.problem.orders[order].ops.start]),
                            None,
                        );
                        booklet.text((left + 2.0, top + 6.8), &self.charts.names[order].key, Style::SMALL.bold());
                    }
                }
                booklet.text((right + 3.0, top + 6.8), text, Style::SMALL);
            }
            top += LINE;
        }
    }
}
