//! The pages of an export, one at a time, as they will be printed.

use egui::epaint::TextShape;
use egui::{Color32, FontId, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, vec2};
use egui_material_icons::icons::*;

use crate::app::state::forms::export::Export;
use crate::app::widgets::theme::{self, PAPER, RADIUS, colour, palette};
use crate::app::widgets::{self, note, strong};
use crate::export::pdf::page::{Mark, Page};
use crate::plant::names::counted;

/// Round the page.
const BORDER: f32 = 10.0;

pub(super) fn show(ui: &mut Ui, form: &mut Export) {
    let pages = match form.preview.as_ref().map(|preview| &preview.pages) {
        Some(Ok(pages)) => pages,
        Some(Err(fault)) => return widgets::empty_state(ui, ICON_PRINT, "Nothing to print", fault, |_| {}),
        None => return widgets::empty_state(ui, ICON_PRINT, "Laying out the pages…", "", |_| {}),
    };
    form.page = form.page.min(pages.len() - 1);
    ui.horizontal(|ui| {
        strong(ui, if form.is_laying_out { "Counting the pages…".to_owned() } else { counted(pages.len(), "page") });
        let controls = |ui: &mut Ui| {
            let (icon, name) =
                if form.is_enlarged { (ICON_ZOOM_OUT, "Whole page") } else { (ICON_ZOOM_IN, "Read the page") };
            form.is_enlarged ^= widgets::icon_button(ui, icon, name).clicked();
            if widgets::icon_button(ui, ICON_CHEVRON_RIGHT, "Next page").clicked() {
                form.page = (form.page + 1) % pages.len();
            }
            note(ui, format!("Page {}", form.page + 1));
            if widgets::icon_button(ui, ICON_CHEVRON_LEFT, "Previous page").clicked() {
                form.page = (form.page + pages.len() - 1) % pages.len();
            }
        };
        widgets::right_then_rest(ui, controls, |_| {});
    });
    let (page, room) = (&pages[form.page], ui.available_rect_before_wrap());
    ui.painter().rect_filled(room, RADIUS, palette(ui).panel);
    let whole = ((room.size() - Vec2::splat(2.0 * BORDER)) / vec2(page.width, page.height)).min_elem().max(0.1);
    let scale = if form.is_enlarged { (1.3 * whole).max(1.3) } else { whole };
    egui::ScrollArea::both().id_salt(("preview", form.page)).auto_shrink(false).show(ui, |ui| {
        let size = scale * vec2(page.width, page.height);
        let (rect, response) = ui.allocate_exact_size(
            (size + Vec2::splat(2.0 * BORDER - 1.0)).max(room.size() - Vec2::splat(1.0)),
            Sense::CLICK,
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview of the page"));
        form.is_enlarged ^= response.clicked();
        let sheet = Rect::from_center_size(rect.center(), size);
        ui.painter().rect_filled(sheet, 0, PAPER);
        paint(ui.painter(), page, sheet.min, scale);
    });
}

fn paint(painter: &Painter, page: &Page, corner: Pos2, scale: f32) {
    let spot = |&(x, y): &(f32, f32)| corner + scale * vec2(x, y);
    for mark in &page.marks {
        match mark {
            Mark::Text { at, text, style, upwards } => {
                let size = scale * style.size;
                let font = if style.bold { theme::bold(size) } else { FontId::proportional(size) };
                let galley = painter.layout_no_wrap(text.clone(), font, colour(style.colour));
                let ascent = galley.rows.first().and_then(|row| row.glyphs.first()).map_or(size, |glyph| glyph.pos.y);
                let (angle, to_corner) =
                    if *upwards { (-std::f32::consts::FRAC_PI_2, vec2(ascent, 0.0)) } else { (0.0, vec2(0.0, ascent)) };
                painter.add(TextShape::new(spot(at) - to_corner, galley, colour(style.colour)).with_angle(angle));
            }
            Mark::Shape { corners, fill, stroke } => {
                let stroke = stroke.map_or(Stroke::NONE, |(ink, width)| Stroke::new(scale * width, colour(ink)));
                painter.add(match &corners[..] {
                    [from, to] => Shape::line_segment([spot(from), spot(to)], stroke),
                    _ => Shape::convex_polygon(
                        corners.iter().map(spot).collect(),
                        fill.map_or(Color32::TRANSPARENT, colour),
                        stroke,
                    ),
                });
            }
        }
    }
}
