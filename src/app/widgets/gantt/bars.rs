//! Paints one row of a Gantt chart.

use std::ops::Range;

use egui::emath::GuiRounding;
use egui::{Align2, Color32, Mesh, Painter, Rect, Stroke, StrokeKind, pos2, vec2};
use egui_material_icons::icons::ICON_PUSH_PIN;

use super::drawn::Drawn;
use super::look::Look;
use super::ruler::Ruler;
use crate::app::widgets::theme::{ON_BAR, Palette};
use crate::chart::gantt::{Bar, Phase, Row};
use crate::chart::names::{self, with_lot};
use crate::plant::clock::Seconds;
use crate::problem::OpId;
use crate::schedule::duties::{Filled, Part};

/// How strong the colour of work under way is.
pub(super) const UNDER_WAY: f32 = 0.55;

/// A bar that is no wider has no room for a label.
const SLIVER: f32 = 8.0;
/// The share of a load's height that shows its members.
const MEMBERS: f32 = 0.3;
const CHINK: f32 = 3.0;
const LATE_EDGE: f32 = 2.0;

/// What stands out this frame.
pub(super) struct Emphasis<'a> {
    pub look: &'a Look<'a>,
    /// The operations of the order under the pointer.
    pub hovered: Option<Range<usize>>,
    pub dragged: Option<OpId>,
    /// So few that they are outlined, to be found.
    pub are_few_lit: bool,
}

impl Emphasis<'_> {
    fn dims(&self, drawn: &Drawn, bar: &Bar) -> bool {
        drawn.members(bar).iter().all(|&op| self.dims_op(drawn, op))
    }

    fn dims_op(&self, drawn: &Drawn, op: OpId) -> bool {
        match &self.hovered {
            _ if self.dragged.is_some() => self.dragged == Some(op),
            Some(hovered) => !hovered.contains(&op.index()),
            None => self.look.lit.map_or_else(|| self.look.critical && !drawn.causes().critical[op], |lit| !lit[op]),
        }
    }
}

pub(super) fn paint_piece(painter: &Painter, phase: Phase, rect: Rect, colour: Color32, colours: &Palette) {
    match phase {
        Phase::Work => {
            painter.rect_filled(rect, if rect.width() > 6.0 { 2 } else { 0 }, colour);
        }
        Phase::Changeover => {
            painter.rect_filled(
                rect.shrink2(vec2(0.0, 0.15 * rect.height())),
                0,
                colours.muted.gamma_multiply(f32::from(colour.a()) / 255.0),
            );
        }
        Phase::Setup => {
            painter.rect_filled(rect.shrink2(vec2(0.0, 0.2 * rect.height())), 0, colour);
        }
        Phase::Unattended => {
            painter.rect(rect, 0, colour.gamma_multiply(0.2), Stroke::new(1.5, colour), StrokeKind::Inside);
        }
    }
}

/// Paler than the worker's own bar, and underlined, so that colour does not stand alone.
pub(super) fn paint_helping(painter: &Painter, rect: Rect, colour: Color32) {
    painter.rect_filled(rect, 0, colour.gamma_multiply(0.3));
    painter.rect_filled(rect.with_min_y(rect.bottom() - 3.0), 0, colour);
}

/// An edge along the top, so that colour does not stand alone.
fn late_edge(bar: Rect) -> Rect {
    bar.with_max_y(bar.top() + LATE_EDGE)
}

pub(super) fn paint_late(painter: &Painter, rect: Rect, colour: Color32) {
    painter.rect_filled(late_edge(rect), 0, colour);
}

/// Paints the bars of one chart.
pub(super) struct BarPainter<'a> {
    pub painter: &'a Painter,
    pub drawn: &'a Drawn,
    pub ruler: Ruler<'a>,
    pub emphasis: &'a Emphasis<'a>,
    pub colours: &'a Palette,
}

/// The piece of a bar that has most room in view, and so gets the label.
struct LabelRoom {
    rect: Rect,
    phase: Phase,
}

impl BarPainter<'_> {
    /// `placed` hears where each bar went.
    pub fn paint_row(&self, band: Rect, row: &Row, mut placed: impl FnMut(Bar, Rect)) {
        let from = self.ruler.time(self.ruler.area.min - 2.0);
        let to = self.ruler.time(self.ruler.area.max);
        let height = band.height() / row.lanes as f32;
        let (mut slivers, under_the_rest) = (Mesh::default(), self.painter.add(egui::Shape::Noop));
        let margin = if height < 18.0 { 1.0 } else { 1.5 };
        for &bar in row.bars.iter().take_while(|bar| bar.start <= to).filter(|bar| bar.end >= from) {
            let top = band.top() + bar.lane as f32 * height;
            let whole = self.stretch(bar.start, bar.end, (top + margin..=top + height - margin).into());
            if whole.width() <= SLIVER && !self.is_marked(&bar) {
                self.add_sliver(&mut slivers, bar, whole);
                placed(bar, whole);
                continue;
            }
            self.paint_bar(bar, whole, row);
            placed(bar, whole);
            for (op, rect) in self.paint_members(&bar, whole, row) {
                placed(Bar { op, part: Part::Whole, ..bar }, rect);
            }
        }
        self.painter.set(under_the_rest, slivers);
        if let Some(due) = row.due.filter(|&due| due >= 0) {
            let colour = if row.is_late { self.colours.error } else { self.colours.text };
            paint_due(self.painter, self.ruler.x(due), band.y_range(), colour);
        }
    }

    /// At least a point wide, and with a hair's gap before whatever follows.
    fn stretch(&self, start: Seconds, end: Seconds, lane: egui::Rangef) -> Rect {
        let left = self.ruler.x(start);
        Rect::from_x_y_ranges(left..=(self.ruler.x(end) - 0.7).max(left + 1.0), lane)
    }

    /// Of its colour.
    fn strength(&self, bar: &Bar) -> f32 {
        let (problem, op) = (&self.drawn.problem, bar.op);
        if self.emphasis.dims(self.drawn, bar) {
            0.16
        } else if !problem.settled.is_empty() && !problem.ops[op].is_open() {
            UNDER_WAY
        } else {
            1.0
        }
    }

    fn is_marked(&self, bar: &Bar) -> bool {
        self.drawn.members(bar).iter().any(|&op| self.outline(op).is_some()) || self.is_pinned(bar)
    }

    fn is_pinned(&self, bar: &Bar) -> bool {
        self.drawn.members(bar).iter().any(|op| self.emphasis.look.pinned.contains(op))
    }

    fn is_late(&self, bar: &Bar) -> bool {
        self.drawn.members(bar).iter().any(|&op| self.drawn.is_late[op])
    }

    /// Along the foot of a load on its machine's row, each member has its share of the capacity. Returns where they are.
    fn paint_members(&self, bar: &Bar, whole: Rect, row: &Row) -> Vec<(OpId, Rect)> {
        let (drawn, mut places) = (self.drawn, Vec::new());
        let is_on_its_machine = bar.part == Part::Load && drawn.problem.resources[row.resource].is_machine();
        let Some(filled) = is_on_its_machine.then(|| Filled::of(&drawn.problem, &drawn.schedule, bar.op)).flatten()
        else {
            return places;
        };
        let mut rest = whole.with_min_y(whole.bottom() - MEMBERS * whole.height());
        self.painter.rect_filled(rest, 0, self.colours.window);
        self.painter.rect_stroke(rest, 0, Stroke::new(1.0, self.colours.line), StrokeKind::Inside);
        for &op in drawn.members(bar) {
            let own;
            (own, rest) = rest.split_left_right_at_x(
                rest.left() + whole.width() * (drawn.problem.labels[op].space / filled.room) as f32,
            );
            let strength = self.strength(&Bar { op, part: Part::Whole, ..*bar });
            let with_a_chink = own.with_max_x((own.right() - 0.7).max(own.left() + 0.5));
            self.painter.rect_filled(with_a_chink, 0, drawn.colour(op).gamma_multiply(strength));
            places.push((op, own));
        }
        places
    }

    /// A bar that is too narrow to show its parts is one plain block of whole pixels. A large plant has thousands.
    fn add_sliver(&self, slivers: &mut Mesh, bar: Bar, whole: Rect) {
        let (strength, pixel) = (self.strength(&bar), 1.0 / self.painter.pixels_per_point());
        let block = whole.round_to_pixels(self.painter.pixels_per_point());
        let block = block.with_max_x(block.right().max(block.left() + pixel));
        let paleness = if matches!(bar.part, Part::Helper(_)) { 0.5 } else { 1.0 };
        slivers.add_colored_rect(block, self.drawn.colour_of(&bar).gamma_multiply(paleness * strength));
        if self.is_late(&bar) {
            slivers.add_colored_rect(late_edge(block), self.colours.late_edge.gamma_multiply(strength));
        }
    }

    fn paint_bar(&self, bar: Bar, whole: Rect, row: &Row) {
        let problem = &self.drawn.problem;
        let is_dimmed = self.emphasis.dims(self.drawn, &bar);
        let is_under_way = !problem.ops[bar.op].is_open();
        let strength = self.strength(&bar);
        let mut room = self.paint_pieces(bar, whole, self.drawn.colour_of(&bar).gamma_multiply(strength));
        if bar.part == Part::Load && problem.resources[row.resource].is_machine() {
            room.rect.max.y -= MEMBERS * whole.height();
        }
        if self.is_late(&bar) {
            for piece in self.drawn.gantt.pieces_of(bar) {
                paint_late(
                    self.painter,
                    self.stretch(piece.start, piece.end, whole.y_range()),
                    self.colours.late_edge.gamma_multiply(strength),
                );
            }
        }
        if let Some(outline) = self.drawn.members(&bar).iter().find_map(|&op| self.outline(op)) {
            self.painter.rect_stroke(whole, 2, outline, StrokeKind::Middle);
        }
        if self.drawn.changed[bar.op] {
            let corner = vec![whole.min, whole.min + vec2(8.0, 0.0), whole.min + vec2(0.0, 8.0)];
            self.painter.add(egui::Shape::convex_polygon(corner, self.colours.accent, Stroke::NONE));
        }
        let ink = if is_dimmed {
            self.colours.text.gamma_multiply(0.35)
        } else if is_under_way || room.phase == Phase::Unattended || matches!(bar.part, Part::Helper(_)) {
            self.colours.text.gamma_multiply(0.9)
        } else {
            ON_BAR
        };
        if self.is_pinned(&bar) {
            let at = pos2(room.rect.left().max(whole.left()), whole.center().y);
            let font = egui::FontId::proportional(10.0);
            let pin = self.painter.text(at, Align2::LEFT_CENTER, ICON_PUSH_PIN.codepoint, font, ink);
            room.rect.min.x = pin.right();
        }
        // Beside an order that was asked for, the names of others would only distract.
        if room.rect.width() > SLIVER && !(is_dimmed && self.emphasis.look.lit.is_some()) {
            match self.drawn.members(&bar) {
                [_] => paint_label(self.painter, room.rect, labels(self.drawn, bar.op, row), ink),
                members => paint_label(self.painter, room.rect, labels_of_load(self.drawn, members), ink),
            }
        }
    }

    /// A line joins the pieces across each pause.
    fn paint_pieces(&self, bar: Bar, whole: Rect, colour: Color32) -> LabelRoom {
        let mut widest = LabelRoom { rect: Rect::ZERO, phase: Phase::Work };
        let (mut reached, mut run) = (whole.left(), None::<Rect>);
        for piece in self.drawn.gantt.pieces_of(bar) {
            let rect = self.stretch(piece.start, piece.end, whole.y_range());
            if rect.left() > reached + 1.5 {
                self.painter.hline(reached..=rect.left(), whole.center().y, Stroke::new(2.0, colour));
            }
            match bar.part {
                Part::Helper(_) => paint_helping(self.painter, rect, colour),
                _ => paint_piece(self.painter, piece.phase, rect, colour, self.colours),
            }
            reached = rect.right();
            // A name may run across a pause that is only a chink, but not on to a changeover.
            run = match run {
                _ if piece.phase == Phase::Changeover => None,
                Some(run) if rect.left() - run.right() <= CHINK => Some(run.union(rect)),
                _ => Some(rect),
            };
            let seen = run.map(|run| run.intersect(Rect::from_x_y_ranges(self.ruler.area, rect.y_range())));
            if let Some(seen) = seen.filter(|seen| seen.width() > widest.rect.width()) {
                let phase = if rect.width() > seen.width() / 2.0 { piece.phase } else { Phase::Work };
                widest = LabelRoom { rect: seen, phase };
            }
        }
        widest
    }

    fn outline(&self, op: OpId) -> Option<Stroke> {
        let look = self.emphasis.look;
        if look.selected == Some(op) {
            Some(Stroke::new(3.0, self.colours.text))
        } else if look.critical && self.drawn.causes().critical[op] {
            Some(Stroke::new(1.5, self.colours.text))
        } else if self.drawn.changed[op] {
            Some(Stroke::new(1.5, self.colours.accent))
        } else if look.lit.is_some_and(|lit| lit[op]) && self.emphasis.are_few_lit {
            Some(Stroke::new(1.0, self.colours.text))
        } else {
            None
        }
    }
}

pub(super) fn paint_due(painter: &Painter, x: f32, span: egui::Rangef, colour: Color32) {
    painter.vline(x, span, Stroke::new(1.5, colour));
    painter.add(egui::Shape::convex_polygon(
        vec![pos2(x - 5.0, span.min), pos2(x + 5.0, span.min), pos2(x, span.min + 7.0)],
        colour,
        Stroke::NONE,
    ));
}

/// From the longest to the shortest. On an order's own row, a bar is named by its step.
fn labels(drawn: &Drawn, op: OpId, row: &Row) -> impl Iterator<Item = String> {
    let (problem, names_order) = (&drawn.problem, row.resource.is_some());
    // Someone who minds machines has to see which.
    let is_minded = problem.has_minding && names_order && problem.resources[row.resource].is_worker();
    let machine = problem.name_of(drawn.schedule.placements[op].pair.machine).filter(|_| is_minded);
    let (name, label) = (&problem.order_of(op).name, &problem.labels[op]);
    let shorter = &drawn.names[problem.ops[op].order];
    (0..).map_while(move |choice| match (names_order, choice) {
        (true, 0) => Some(format!("{} · {}", with_lot(problem, op, name), machine.unwrap_or(&label.process))),
        (true, 1) if let Some(machine) = machine => {
            Some(format!("{} · {machine}", with_lot(problem, op, &shorter.short)))
        }
        (true, 1) => Some(with_lot(problem, op, name)),
        (true, 2) => Some(with_lot(problem, op, &shorter.trimmed)),
        (true, 3) => Some(with_lot(problem, op, &shorter.short)),
        (true, 4) => Some(shorter.short.clone()),
        (false, 0) => Some(format!("{} {}", label.step, label.process)),
        (false, 1) => Some(label.process.clone()),
        (false, 2) => Some(label.step.to_string()),
        _ => None,
    })
}

/// From the longest to the shortest.
fn labels_of_load(drawn: &Drawn, members: &[OpId]) -> impl Iterator<Item = String> {
    let problem = &drawn.problem;
    let full = Filled::of(problem, &drawn.schedule, members[0]).map_or_else(String::new, Filled::percent);
    let whole_names = names::of_load(problem, members, |order| &problem.orders[order].name);
    let short_names = names::of_load(problem, members, |order| &drawn.names[order].short);
    let count = members.len();
    [
        format!("{whole_names} · {full}"),
        format!("{short_names} · {full}"),
        short_names,
        format!("{count} jobs · {full}"),
        format!("×{count}"),
    ]
    .into_iter()
}

/// The first of the `texts` that fits, or the last in smaller type.
fn paint_label(painter: &Painter, room: Rect, texts: impl Iterator<Item = String>, ink: Color32) {
    let paint = |text: &String, size: f32| {
        if text.is_empty() || 0.42 * size * text.chars().count() as f32 > room.width() {
            return false;
        }
        let galley = painter.layout_no_wrap(text.clone(), egui::FontId::proportional(size), ink);
        let fits = galley.size().x <= room.width();
        if fits {
            painter.galley(room.center() - galley.size() / 2.0, galley, ink);
        }
        fits
    };
    let mut shortest = String::new();
    for text in texts {
        if paint(&text, if room.height() < 14.0 { 10.0 } else { 11.0 }) {
            return;
        }
        shortest = text;
    }
    paint(&shortest, 8.5);
}
