//! The Gantt charts or the load, under their toolbar.

use egui::Ui;
use egui_material_icons::icons::*;

use super::light::Light;
use super::load;
use crate::app::state::preferences::Preference;
use crate::app::state::scene::Scene;
use crate::app::widgets;
use crate::app::widgets::gantt::{Action, Board, Chart, Drawn, Look, Sought, legend, zoom_buttons};
use crate::chart::colours::ColourBy;
use crate::problem::OpId;
use crate::whatif::shortcuts::pinned_ops;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum View {
    #[default]
    Resources,
    Orders,
    Load,
}

#[derive(Default)]
pub(crate) struct ChartsView {
    pub board: Board,
    /// The scatter and the orders are put away.
    pub(super) is_alone: bool,
    view: View,
    unfolded: bool,
    critical: bool,
    shows_tools: bool,
}

impl ChartsView {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        drawn: &Drawn,
        light: &mut Light,
        selected: Option<OpId>,
        scene: &mut Scene,
    ) -> Option<Action> {
        let found = ui.horizontal(|ui| self.toolbar(ui, drawn, light, scene)).inner;
        let (reveal, lit_rows) = (light.reveal.take(), light.rows(drawn));
        if self.view == View::Load {
            load::show(ui, drawn, &lit_rows, matches!(reveal, Some(Sought::Row(_))));
            return found;
        }
        if let Some(sought) = reveal {
            self.board.reveal(sought);
        }
        legend(ui, drawn, self.view == View::Orders);
        let lit = light.ops(drawn);
        let look = Look {
            folded: !self.unfolded,
            critical: self.critical,
            now: None,
            can_drag: true,
            selected,
            lit: lit.as_deref(),
            lit_rows: &lit_rows,
            due: light
                .order(drawn)
                .and_then(|id| drawn.problem.orders[id].due)
                .filter(|_| self.view == View::Resources),
            pinned: &pinned_ops(&scene.content.plant, &drawn.problem),
        };
        let gantt = &drawn.gantt;
        let chart = |title, rows| Chart { title, drawn, rows };
        let mut charts = vec![chart("Machines", &gantt.machines), chart("Workers", &gantt.workers)];
        charts.extend(self.shows_tools.then(|| chart("Tools", &gantt.tools)));
        if self.view == View::Orders {
            charts = vec![chart("Orders", drawn.order_rows())];
        }
        found.or(self.board.show(ui, &charts, &look))
    }

    fn toolbar(&mut self, ui: &mut Ui, drawn: &Drawn, light: &mut Light, scene: &mut Scene) -> Option<Action> {
        let width = ui.available_width();
        ui.spacing_mut().button_padding.x = 7.0;
        ui.spacing_mut().item_spacing.x = 6.0;
        let shop = if width < 900.0 { "Shop" } else { "Machines and workers" };
        widgets::choice(ui, &mut self.view, &[(View::Resources, shop), (View::Orders, "Orders"), (View::Load, "Load")]);
        if self.view != View::Load {
            colour_menu(ui, drawn, width > 700.0, scene);
            self.options_menu(ui, drawn);
        }
        let mut found = None;
        let controls = |ui: &mut Ui| {
            let (icon, name) = match self.is_alone {
                true => (ICON_CLOSE_FULLSCREEN, "Show the schedules and the orders"),
                false => (ICON_OPEN_IN_FULL, "Give the charts the whole page"),
            };
            ui.spacing_mut().item_spacing.x = 0.0;
            self.is_alone ^= widgets::icon_button(ui, icon, name).clicked();
            if self.view != View::Load {
                zoom_buttons(ui, &mut self.board);
            }
            found = light.field(ui, drawn, scene);
        };
        widgets::right_then_rest(ui, controls, |_| {});
        found
    }

    fn options_menu(&mut self, ui: &mut Ui, drawn: &Drawn) {
        let menu = ui.menu_button(format!("Show {}", ICON_EXPAND_MORE.codepoint), |ui| {
            ui.checkbox(&mut self.critical, "Critical path")
                .on_hover_text("The chain of operations that sets the finish");
            if !drawn.gantt.folded.folds.is_empty() {
                ui.checkbox(&mut self.unfolded, "Closed hours")
                    .on_hover_text("Nights and weekends in which nobody is in");
            }
            if !drawn.gantt.tools.is_empty() {
                ui.checkbox(&mut self.shows_tools, "Tools").on_hover_text("A row for each tool");
            }
        });
        menu.response.accessible_name("Show more");
    }
}

fn colour_menu(ui: &mut Ui, drawn: &Drawn, has_room: bool, scene: &mut Scene) {
    let current = drawn.colouring.by;
    let text = if has_room { format!("Colour: {}", current.label().to_lowercase()) } else { "Colour".to_owned() };
    let menu = ui.menu_button(format!("{text} {}", ICON_EXPAND_MORE.codepoint), |ui| {
        for by in ColourBy::in_use(&drawn.problem) {
            let radio = ui.radio(by == current, format!("By {}", by.label().to_lowercase()));
            scene.send_if(&radio, Preference::ColourBy(by));
        }
    });
    menu.response.accessible_name("Colour");
}
