//! The front as a list that can be sorted.

use egui::{Align2, Rect, Sense, Ui, vec2};

use crate::app::widgets::scatter::{Fronts, Pointed};
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{Sorting, TIGHT_ROW, blank_row, text_in};
use crate::chart::scale::{in_words, title};
use crate::problem::Objective;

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
        let (header, _) = ui.allocate_exact_size(vec2(ui.available_width() - 6.0, TIGHT_ROW), Sense::hover());
        let pitch = header.width() / objectives.len() as f32;
        let cell = |column: usize, top: f32| {
            Rect::from_min_size(egui::pos2(header.left() + pitch * column as f32, top), vec2(pitch, TIGHT_ROW))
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
            area = area.vertical_scroll_offset((place as f32 * TIGHT_ROW - ui.available_height() / 2.0).max(0.0));
        }
        let mut pointed = None;
        area.show_rows(ui, TIGHT_ROW, order.len(), |ui, visible| {
            for &index in &order[visible] {
                let words = |&objective: &Objective| in_words(objective, fronts.clock, series.scores[index][objective]);
                let texts: Vec<String> = objectives.iter().map(words).collect();
                let is_picked = series.picked == Some(index);
                let (rect, response) = blank_row(ui, TIGHT_ROW, is_picked, Sense::click(), || texts.join(", "));
                for (column, text) in texts.iter().enumerate() {
                    let room = cell(column, rect.top()).shrink2(vec2(3.0, 0.0));
                    text_in(ui.painter(), room, Align2::RIGHT_CENTER, text, theme::compact(), palette(ui).text);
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
