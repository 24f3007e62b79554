//! A tab for each page.

use egui::{Button, RichText, Stroke, Ui};

use crate::app::state::command::Command;
use crate::app::state::page::Page;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::with_icon;

pub(super) fn show(ui: &mut Ui, scene: &mut Scene) {
    let is_narrow = ui.available_width() < 1_060.0;
    let colours = palette(ui);
    ui.spacing_mut().item_spacing.x = 2.0;
    for page in Page::ALL {
        let is_current = page == scene.session.page;
        let text = if is_narrow { page.label().to_owned() } else { with_icon(page.icon(), page.label()) };
        let colour = if is_current { colours.accent } else { colours.muted };
        let text = RichText::new(text).font(theme::bold(13.5)).color(colour);
        let tab = ui.add(Button::new(text).frame_when_inactive(false)).accessible_name(page.label());
        if is_current {
            ui.painter().hline(tab.rect.x_range().shrink(6.0), tab.rect.bottom() + 2.5, Stroke::new(3.0, colour));
        }
        let command = Command::Show(page);
        scene.send_if(&tab.on_hover_text(command.shortcut_text(ui.ctx())), command);
    }
    ui.spacing_mut().item_spacing.x = theme::GAP;
}
