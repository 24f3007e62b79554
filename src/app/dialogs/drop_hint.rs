//! Says what a drop will do, while files hover over the window.

use egui::{Align2, Color32, Context, Order, RichText};

use crate::app::widgets;

pub(crate) fn show(ctx: &Context, hint: &str) {
    let area =
        egui::Area::new(egui::Id::unique("drop hint")).order(Order::Tooltip).anchor(Align2::CENTER_CENTER, [0.0, 0.0]);
    let veil = ctx.layer_painter(area.layer());
    veil.rect_filled(ctx.content_rect(), 0.0, Color32::from_black_alpha(110));
    area.interactable(false).show(ctx, |ui| {
        widgets::card(ui)
            .inner_margin(24)
            .show(ui, |ui| ui.add(egui::Label::new(RichText::new(hint).heading()).extend()));
    });
}
