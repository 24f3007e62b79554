//! The front as a list that can be sorted.

use egui::{RichText, Sense, Ui};

use crate::app::widgets;
use crate::app::widgets::scatter::Series;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::problem::Objective;

/// The schedule's number, then each objective.
const SHARES: [f32; 6] = [0.4, 1.0, 1.0, 1.0, 1.0, 1.0];

#[derive(Default)]
pub(super) struct FrontList {
    /// An index into the objectives.
    sorted_by: usize,
    is_descending: bool,
    /// The pick that the list last scrolled to.
    revealed: Option<usize>,
}

impl FrontList {
    /// Returns the schedule that was clicked.
    pub fn show(&mut self, ui: &mut Ui, series: &Series, objectives: &[Objective]) -> Option<usize> {
        let sorted_by = self.sorted_by.min(objectives.len() - 1);
        let sign = if self.is_descending { -1 } else { 1 };
        let mut order: Vec<usize> = (0..series.scores.len()).collect();
        order.sort_by_key(|&index| sign * series.scores[index][objectives[sorted_by]]);
        if let Some(column) = ui.horizontal(|ui| self.show_headings(ui, objectives, sorted_by)).inner {
            self.is_descending = column == sorted_by && !self.is_descending;
            self.sorted_by = column;
            self.revealed = series.picked;
        }

        let mut area = egui::ScrollArea::vertical().id_salt("front").auto_shrink(false);
        if self.revealed != series.picked {
            self.revealed = series.picked;
            let place = order.iter().position(|&index| Some(index) == series.picked).unwrap_or(0);
            area = area.vertical_scroll_offset((place as f32 * ROW - ui.available_height() / 2.0).max(0.0));
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut clicked = None;
        area.show_rows(ui, ROW, order.len(), |ui, visible| {
            for &index in &order[visible] {
                let mut texts = vec![(index + 1).to_string()];
                texts.extend(objectives.iter().map(|&objective| objective.show(series.scores[index][objective])));
                let cells: Vec<_> = texts.iter().map(|text| (text.as_str(), palette(ui).text)).collect();
                if widgets::list_row(ui, &cells, &SHARES, 1, series.picked == Some(index), Sense::click()).clicked() {
                    clicked = Some(index);
                    self.revealed = clicked;
                }
            }
        });
        clicked
    }

    /// Returns the column that was clicked.
    fn show_headings(&self, ui: &mut Ui, objectives: &[Objective], sorted_by: usize) -> Option<usize> {
        let unit = ui.available_width() / (SHARES[0] + objectives.len() as f32);
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = 6.0;
        ui.add_space(SHARES[0] * unit);
        let arrow = if self.is_descending { "↓ " } else { "↑ " };
        let mut clicked = None;
        for (column, objective) in objectives.iter().enumerate() {
            let mark = if column == sorted_by { arrow } else { "" };
            let text = RichText::new(format!("{mark}{}", objective.label())).font(theme::bold(12.0));
            let button = egui::Button::new((egui::Atom::grow(), text)).frame_when_inactive(false).truncate().gap(0.0);
            if ui.add_sized([unit, ROW], button).accessible_name(format!("Sort by {}", objective.label())).clicked() {
                clicked = Some(column);
            }
        }
        clicked
    }
}
