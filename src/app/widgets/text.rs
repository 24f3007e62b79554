//! Labels, and text that is painted to fit.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Galley, Painter, Rect, Response, RichText, Ui};
use egui_material_icons::MaterialIcon;

use super::theme::{self, palette};
use crate::chart::names::cut_inside;

pub(crate) fn with_icon(icon: MaterialIcon, text: &str) -> String {
    format!("{}  {text}", icon.codepoint)
}

pub(crate) fn strong(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).font(theme::bold(13.5)))
}

pub(crate) fn note(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).color(palette(ui).muted)).wrap())
}

/// One line, cut short with an ellipsis.
fn fitted(painter: &Painter, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text.chars().take(200).collect(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(width.max(1.0).floor());
    painter.layout_job(job)
}

/// Paints one line inside `rect`, and says whether it had to be cut.
pub(crate) fn text_in(painter: &Painter, rect: Rect, align: Align2, text: &str, font: FontId, colour: Color32) -> bool {
    let galley = fitted(painter, text, font, colour, rect.width());
    let cut = galley.elided;
    painter.galley(align.align_size_within_rect(galley.size(), rect).min, galley, colour);
    cut
}

/// The same for a name, from the left. Its end is kept, as that may be all that tells it from others.
pub(crate) fn name_in(painter: &Painter, rect: Rect, name: &str, font: FontId, colour: Color32) -> bool {
    let fits =
        |text: &str| painter.layout_no_wrap(text.to_owned(), font.clone(), colour).size().x <= rect.width().floor();
    let shown = cut_inside(name, fits);
    text_in(painter, rect, Align2::LEFT_CENTER, &shown, font, colour) || shown != name
}

/// One line that takes no more room than there is.
pub(crate) fn truncated(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> Response {
    ui.add(egui::Label::new(text).truncate())
}

/// What is wrong with a form, if anything.
pub(crate) fn fault(ui: &mut Ui, fault: Option<&str>) {
    if let Some(fault) = fault {
        ui.colored_label(palette(ui).error, fault);
    }
}
