//! Left of the bars: the names of the charts and of their rows.

use egui::{Align2, Painter, Rect, Sense, Ui, pos2, vec2};

use super::look::Chart;
use super::ruler::{Ruler, TITLE};
use crate::app::widgets::theme::{self, Palette, palette};
use crate::app::widgets::{name_in, text_in};
use crate::chart::gantt::Row;

/// Beside a name, for how busy it is or that it is late.
const REMARK: f32 = 42.0;

/// Enough for the longest name, within reason.
pub(super) fn width(ui: &Ui, charts: &[&Chart]) -> f32 {
    let names = charts.iter().flat_map(|chart| chart.rows.iter().map(|row| row.title.as_str()).chain([chart.title]));
    let longest = names.max_by_key(|name| name.chars().count()).unwrap_or_default();
    let needed = ui.painter().layout_no_wrap(longest.to_owned(), theme::bold(12.5), palette(ui).text).size().x;
    needed.min(0.2 * ui.available_width()).max(60.0) + REMARK + 2.0
}

pub(super) fn show_title(ui: &mut Ui, chart: &Chart, ruler: Ruler) {
    let (line, _) = ui.allocate_exact_size(vec2(ui.available_width(), TITLE + 2.0), Sense::hover());
    let (line, colours) = (line.with_max_y(line.bottom() - 3.0), palette(ui));
    let room = line.with_max_x(ruler.area.min - REMARK + 4.0);
    text_in(ui.painter(), room, Align2::LEFT_BOTTOM, chart.title, theme::bold(12.5), colours.text);
    if chart.rows[0].utilisation.is_some() {
        let at = pos2(ruler.area.min - 8.0, line.bottom());
        let word = ui.painter().text(at, Align2::RIGHT_BOTTOM, "busy", theme::small(), colours.muted);
        ui.interact(word, ui.scope_id().with(("busy", chart.title)), Sense::hover()).on_hover_text(
            "Of the hours in which it could be worked, until all is done. A machine needs somebody who can run it.",
        );
    }
}

/// `gutter` is the row's part of it.
pub(super) fn paint_name(painter: &Painter, gutter: Rect, row: &Row, stands_out: bool, colours: &Palette) {
    let font = if stands_out { theme::bold(12.0) } else { theme::compact() };
    name_in(painter, gutter.with_max_x(gutter.right() - REMARK + 4.0), &row.title, font, colours.text);
    let (remark, colour) = match row.utilisation {
        Some(share) => (format!("{:.0}%", 100.0 * share), colours.muted),
        None if row.is_late => ("late".to_owned(), colours.error),
        None => return,
    };
    painter.text(gutter.right_center() - vec2(8.0, 0.0), Align2::RIGHT_CENTER, remark, theme::small(), colour);
}
