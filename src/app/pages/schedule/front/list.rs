//! The front as a list that can be sorted.

use egui::{Align2, Rect, Sense, Ui, vec2};

use crate::app::widgets::scatter::{Fronts, Pointed};
use crate::app::widgets::theme::{self, RADIUS, palette};
use crate::app::widgets::{Sorting, text_in};
use crate::chart::scale::{in_words, title};
use crate::problem::Objective;

const ROW: f32 = 21.0;

pub(super) struct FrontList {
    pub sorting: Sorting<Objective>,
    /// The pick that the list last scrolled to.
    revealed: Option<usize>,
}

impl Default for FrontList {
    fn default() -> Self {
        Self { sorting: Sorting { by: Objective::Makespan, is_reversed: false }, revealed: None }
    }
}

impl FrontList {
    pub fn show(&mut self, ui: &mut Ui, fronts: &Fronts) -> Option<Pointed> {
        let (series, objectives) = (&fronts.series[0], fronts.objectives);
        ui.spacing_mut().item_spacing.y = 0.0;
        let (header, _) = ui.allocate_exact_size(vec2(ui.available_width() - 6.0, ROW), Sense::hover());
        let pitch = header.width() / objectives.len() as f32;
        let cell = |column: usize, top: f32| {
            Rect::from_min_size(egui::pos2(header.left() + pitch * column as f32, top), vec2(pitch, ROW))
        };
        for (column, &objective) in objectives.iter().enumerate() {
            self.sorting.heading(
                ui,
                cell(column, header.top()),
                Align2::RIGHT_CENTER,
                objective,
                title(objective, fronts.clock),
            );
        }
        let order = super::in_order(series.scores, self.sorting);
        let mut area = egui::ScrollArea::vertical().id_salt("front").min_scrolled_height(0.0).auto_shrink(false);
        if self.revealed != series.picked {
            self.revealed = series.picked;
            let place = order.iter().position(|&index| Some(index) == series.picked).unwrap_or(0);
            area = area.vertical_scroll_offset((place as f32 * ROW - ui.available_height() / 2.0).max(0.0));
        }
        let mut pointed = None;
        area.show_rows(ui, ROW, order.len(), |ui, visible| {
            for &index in &order[visible] {
                let words = |&objective: &Objective| in_words(objective, fronts.clock, series.scores[index][objective]);
                let texts: Vec<String> = objectives.iter().map(words).collect();
                let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
                response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, texts.join(", ")));
                let (colours, is_picked) = (palette(ui), series.picked == Some(index));
                if is_picked || response.hovered() || response.has_focus() {
                    ui.painter().rect_filled(
                        rect,
                        RADIUS,
                        if is_picked { colours.accent_wash } else { colours.control },
                    );
                }
                for (column, text) in texts.iter().enumerate() {
                    let room = cell(column, rect.top()).shrink2(vec2(3.0, 0.0));
                    text_in(ui.painter(), room, Align2::RIGHT_CENTER, text, theme::compact(), colours.text);
                }
                if response.clicked() {
                    self.revealed = Some(index);
                }
                if response.clicked() || response.hovered() {
                    pointed = Some(Pointed { index, is_clicked: response.clicked() });
                }
            }
        });
        pointed
    }
}
