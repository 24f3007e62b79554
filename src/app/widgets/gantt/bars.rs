//! Paints one row of a Gantt chart.

use egui::{Align2, Color32, Painter, Rect, Stroke, StrokeKind, Ui, pos2, vec2};
use egui_material_icons::icons::ICON_PUSH_PIN;

use super::board::{Look, Ruler};
use super::drawn::Drawn;
use crate::app::widgets::theme::{self, ON_BAR, Palette, palette};
use crate::chart::gantt::{Phase, Row};
use crate::plant::names::fold;
use crate::problem::OpId;

/// What stands out this frame.
pub(crate) struct Emphasis<'a> {
    pub look: &'a Look<'a>,
    pub hovered: Option<&'a str>,
    pub sought: &'a str,
    pub dragged: Option<OpId>,
}

impl Emphasis<'_> {
    fn dims(&self, drawn: &Drawn, op: OpId) -> bool {
        let name = &drawn.problem.order_of(op).name;
        match self.hovered {
            _ if self.dragged.is_some() => self.dragged == Some(op),
            Some(hovered) => hovered != name,
            None if !self.sought.is_empty() => !fold(name).contains(self.sought),
            None => self.look.critical && !drawn.critical[op],
        }
    }
}

pub(crate) fn paint_background(
    painter: &Painter,
    band: Rect,
    row: &Row,
    ruler: Ruler,
    lines: &[(f32, bool)],
    colours: &Palette,
) {
    let (from, to) = (ruler.time(ruler.area.min), ruler.time(ruler.area.max));
    let closed = row.closed[row.closed.partition_point(|span| span.1 <= from)..].iter().take_while(|span| span.0 < to);
    for (left, right) in
        closed.map(|span| (ruler.x(span.0), ruler.x(span.1))).filter(|(left, right)| right - left > 0.4)
    {
        painter.rect_filled(Rect::from_x_y_ranges(left..=right, band.y_range()), 0, colours.closed);
    }
    for &(x, is_day) in lines {
        painter.vline(
            x,
            band.y_range(),
            Stroke::new(1.0, if is_day { colours.muted.gamma_multiply(0.6) } else { colours.line }),
        );
    }
}

fn paint_piece(painter: &Painter, phase: Phase, rect: Rect, colour: Color32, colours: &Palette) {
    match phase {
        Phase::Work => _ = painter.rect_filled(rect, if rect.width() > 6.0 { 2 } else { 0 }, colour),
        Phase::Changeover => {
            _ = painter.rect_filled(
                rect.shrink2(vec2(0.0, 0.15 * rect.height())),
                0,
                colours.muted.gamma_multiply(f32::from(colour.a()) / 255.0),
            )
        }
        Phase::Unattended => {
            _ = painter.rect(rect, 0, colour.gamma_multiply(0.2), Stroke::new(1.5, colour), StrokeKind::Inside)
        }
    }
}

/// `placed` hears where each bar went.
#[expect(clippy::too_many_arguments, reason = "each is a separate thing that a bar's look depends on")]
pub(crate) fn paint_row(
    painter: &Painter,
    band: Rect,
    row: &Row,
    drawn: &Drawn,
    ruler: Ruler,
    emphasis: &Emphasis,
    colours: &Palette,
    mut placed: impl FnMut(OpId, Rect),
) {
    let (from, to, height) =
        (ruler.time(ruler.area.min - 2.0), ruler.time(ruler.area.max), band.height() / row.lanes as f32);
    for &bar in row.bars.iter().take_while(|bar| bar.start <= to).filter(|bar| bar.end >= from) {
        let (top, name, dimmed) =
            (band.top() + bar.lane as f32 * height, &drawn.problem.order_of(bar.op).name, emphasis.dims(drawn, bar.op));
        let across = |start, end| {
            Rect::from_x_y_ranges(
                ruler.x(start)..=(ruler.x(end) - 0.7).max(ruler.x(start) + 1.0),
                top + 1.5..=top + height - 1.5,
            )
        };
        let is_history = drawn.problem.ops[bar.op].modes.is_empty();
        let (whole, colour) = (
            across(bar.start, bar.end),
            theme::colour_of(name).gamma_multiply(if dimmed {
                0.22
            } else if is_history {
                0.55
            } else {
                1.0
            }),
        );
        let (mut widest, mut reached) = ((Rect::ZERO, Phase::Work), whole.left());
        for piece in drawn.gantt.pieces_of(bar) {
            let rect = across(piece.start, piece.end);
            if rect.left() > reached + 1.5 {
                painter.hline(reached..=rect.left(), whole.center().y, Stroke::new(2.0, colour));
            }
            paint_piece(painter, piece.phase, rect, colour, colours);
            let seen = rect.intersect(Rect::from_x_y_ranges(ruler.area, rect.y_range()));
            (reached, widest) = (
                rect.right(),
                if piece.phase != Phase::Changeover && seen.width() > widest.0.width() {
                    (seen, piece.phase)
                } else {
                    widest
                },
            );
        }
        placed(bar.op, whole);
        let outline = match () {
            () if emphasis.look.selected == Some(bar.op) => Some(Stroke::new(2.5, colours.accent)),
            () if emphasis.look.critical && drawn.critical[bar.op] => Some(Stroke::new(1.5, colours.text)),
            () if drawn.changed[bar.op] => Some(Stroke::new(2.0, colours.error)),
            () => None,
        };
        outline.into_iter().for_each(|stroke| _ = painter.rect_stroke(whole, 2, stroke, StrokeKind::Middle));
        if drawn.changed[bar.op] {
            painter.add(egui::Shape::convex_polygon(
                vec![whole.min, whole.min + vec2(8.0, 0.0), whole.min + vec2(0.0, 8.0)],
                colours.error,
                Stroke::NONE,
            ));
        }
        let ink = if dimmed || is_history || widest.1 == Phase::Unattended {
            colours.text.gamma_multiply(if dimmed { 0.35 } else { 0.9 })
        } else {
            ON_BAR
        };
        let mut room = widest.0;
        if emphasis.look.pinned.contains(&bar.op) {
            room.min.x = painter
                .text(
                    pos2(room.left().max(whole.left()), whole.center().y),
                    Align2::LEFT_CENTER,
                    ICON_PUSH_PIN.codepoint,
                    egui::FontId::proportional(10.0),
                    ink,
                )
                .right();
        }
        if room.width() > 13.0 {
            paint_label(painter, room, name, &drawn.problem.labels[bar.op], row.resource.is_some(), ink);
        }
    }
    if let Some(x) = row.due.filter(|&due| due >= 0).map(|due| ruler.x(due)) {
        let colour = if row.is_late { colours.error } else { colours.text };
        paint_due(painter, x, band.y_range(), colour);
    }
}

fn paint_due(painter: &Painter, x: f32, span: egui::Rangef, colour: Color32) {
    painter.vline(x, span, Stroke::new(1.5, colour));
    painter.add(egui::Shape::convex_polygon(
        vec![pos2(x - 5.0, span.min), pos2(x + 5.0, span.min), pos2(x, span.min + 7.0)],
        colour,
        Stroke::NONE,
    ));
}

/// The longest label that fits. The end of a name tells orders apart best, so that is what stays.
fn paint_label(
    painter: &Painter,
    room: Rect,
    order: &str,
    label: &crate::problem::Label,
    names_order: bool,
    ink: Color32,
) {
    let number = order.trim_start_matches(|c: char| !c.is_ascii_digit());
    let texts = match names_order {
        true => [format!("{order} · {}", label.process), order.to_owned(), number.to_owned()],
        false => [format!("{} {}", label.step, label.process), label.process.clone(), label.step.to_string()],
    };
    let likely = texts.into_iter().filter(|text| !text.is_empty() && 4.5 * text.chars().count() as f32 <= room.width());
    let mut galleys = likely.map(|text| painter.layout_no_wrap(text, egui::FontId::proportional(11.0), ink));
    if let Some(galley) = galleys.find(|galley| galley.size().x + 2.0 <= room.width()) {
        painter.galley(room.center() - galley.size() / 2.0, galley, ink);
    }
}

/// The key to what this schedule's bars show.
pub(crate) fn legend(ui: &mut Ui, drawn: &Drawn, with_due: bool) {
    let (colours, gantt) = (palette(ui), &drawn.gantt);
    let closes = gantt.workers.iter().chain(&gantt.machines).any(|row| !row.closed.is_empty());
    let colour = theme::colour_of("");
    let mut entry = |text: &str, shown: bool, paint: &dyn Fn(&Painter, Rect)| {
        if shown {
            let (rect, _) = ui.allocate_exact_size(vec2(16.0, 11.0), egui::Sense::hover());
            paint(ui.painter(), rect);
            ui.add_space(-4.0);
            ui.label(egui::RichText::new(text).small().weak());
        }
    };
    entry("Changeover", !drawn.problem.changeovers.is_empty(), &|painter, rect| {
        paint_piece(painter, Phase::Changeover, rect, colour, colours)
    });
    entry("Unattended", drawn.problem.ops.iter().any(|op| op.unattended > 0), &|painter, rect| {
        paint_piece(painter, Phase::Unattended, rect, colour, colours)
    });
    entry("Paused", closes, &|painter, rect| {
        _ = painter.hline(rect.x_range(), rect.center().y, Stroke::new(2.0, colour))
    });
    entry("Off shift or away", closes && !with_due, &|painter, rect| {
        _ = painter.rect(rect, 0, colours.closed, Stroke::new(1.0, colours.line), StrokeKind::Inside)
    });
    entry("Due", with_due && drawn.problem.has_due_dates, &|painter, rect| {
        paint_due(painter, rect.center().x, rect.y_range(), colours.text)
    });
    entry("Changed", drawn.problem.published.is_some(), &|painter, rect| {
        _ = painter.rect(rect, 2, colour, Stroke::new(2.0, colours.error), StrokeKind::Inside)
    });
    entry("Now", drawn.problem.now > 0, &|painter, rect| {
        _ = painter.vline(rect.center().x, rect.y_range(), Stroke::new(2.0, colours.accent))
    });
}
