//! Buttons.

use egui::{Button, Response, RichText, Stroke, Ui, vec2};
use egui_material_icons::MaterialIcon;

use super::text::with_icon;
use super::theme::{self, RADIUS, palette};

pub(crate) fn button(ui: &mut Ui, icon: MaterialIcon, text: &str) -> Response {
    ui.button(with_icon(icon, text)).accessible_name(text)
}

pub(crate) fn icon_button(ui: &mut Ui, icon: MaterialIcon, name: &str) -> Response {
    ui.add(Button::new(icon.codepoint).frame_when_inactive(false)).accessible_name(name).on_hover_text(name)
}

/// The one thing to do next.
pub(crate) fn primary(ui: &mut Ui, icon: Option<MaterialIcon>, text: &str) -> Response {
    let label = RichText::new(icon.map_or(text.to_owned(), |icon| with_icon(icon, text)))
        .font(theme::bold(13.5))
        .color(palette(ui).on_accent);
    let response = ui.add(Button::new(label).fill(palette(ui).accent).min_size(vec2(76.0, 0.0))).accessible_name(text);
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(2.0),
            RADIUS,
            Stroke::new(1.5, palette(ui).accent),
            egui::StrokeKind::Outside,
        );
    }
    response
}

/// Buttons side by side, of which one is chosen. Returns whether that changed.
pub(crate) fn choice<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> bool {
    let before = *value;
    let backwards = ui.layout().prefer_right_to_left();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for index in 0..options.len() {
            let (option, text) = options[if backwards { options.len() - 1 - index } else { index }];
            if ui.add(Button::new(text).selected(*value == option)).clicked() {
                *value = option;
            }
        }
    });
    before != *value
}
