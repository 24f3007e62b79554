//! The times table, with the skills that would pay coloured by how much.

use egui::{Align2, Rect, Sense, Stroke, Ui, vec2};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::app::state::sheet::Cell;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{note, strong, text_in};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::names::fold;
use crate::plant::schema::TableId;
use crate::whatif::advice::{Advice, Training};

/// With more processes than this, those with advice go on top.
const FEW_ROWS: usize = 20;

#[derive(Default)]
pub(super) struct HeatMap {
    /// The rows of the times table that are shown: each process's first.
    rows: Vec<usize>,
    /// For a cell of the times table, the index of its training.
    trainings: FxHashMap<Cell, usize>,
    /// By training, how dark its cell is, up to 1.
    shades: Vec<f32>,
}

impl HeatMap {
    pub fn new(advice: &Advice) -> Self {
        let plant = &advice.baseline.problem.plant;
        let mut map = Self::default();
        let mut seen = FxHashSet::default();
        for (index, row) in plant.table(TableId::Times).filled_rows() {
            if seen.insert(fold(&row[0])) {
                map.rows.push(index);
            }
        }
        for (index, training) in advice.training.iter().enumerate() {
            if let Some(row) = plant.find_row(TableId::Times, &[&training.lesson.process])
                && let Some(column) = plant.worker_column(&training.lesson.worker)
            {
                map.trainings.insert(Cell { row, column }, index);
            }
        }
        if map.rows.len() > FEW_ROWS {
            map.rows.sort_by_cached_key(|&row| map.trainings.keys().all(|cell| cell.row != row));
        }
        let by_lateness = advice.training.iter().any(|training| training.lateness_saved > 0);
        let saving = |training: &Training| {
            let saved = if by_lateness { training.lateness_saved } else { training.makespan_saved };
            saved.max(0) as f32
        };
        let most = advice.training.iter().map(saving).fold(1.0, f32::max);
        map.shades = advice.training.iter().map(|training| 0.2 + 0.8 * saving(training) / most).collect();
        map
    }

    /// Returns the training that was clicked.
    pub fn show(&self, ui: &mut Ui, advice: &Advice) -> Option<usize> {
        let times = advice.baseline.problem.plant.table(TableId::Times);
        let workers = times.workers();
        let colours = palette(ui);
        strong(ui, "Skills");
        note(ui, "Grey cells are today's skills. Green cells are skills worth teaching, darker the more they save.");
        let names_width = (ui.available_width() * 0.28).clamp(110.0, 220.0);
        let size = vec2(
            ((ui.available_width() - names_width - 2.0) / workers.len().max(1) as f32).clamp(46.0, 110.0),
            (ui.available_height() / (self.rows.len() + 2) as f32).clamp(theme::ROW, 40.0),
        );
        let line_size = vec2(names_width + size.x * workers.len() as f32, size.y);
        let place_in = |line: Rect, worker: usize| {
            Rect::from_min_size(line.min + vec2(names_width + size.x * worker as f32, 0.0), size).shrink(1.0)
        };
        let mut clicked = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            let (header, _) = ui.allocate_exact_size(line_size, Sense::hover());
            for (worker, name) in workers.iter().enumerate() {
                text_in(
                    ui.painter(),
                    place_in(header, worker),
                    Align2::CENTER_CENTER,
                    name,
                    theme::small(),
                    colours.text,
                );
            }
            egui::ScrollArea::vertical().auto_shrink(true).show_rows(ui, size.y, self.rows.len(), |ui, visible| {
                for &row in &self.rows[visible] {
                    let (line, _) = ui.allocate_exact_size(line_size, Sense::hover());
                    let name = Rect::from_min_size(line.min, vec2(names_width - 6.0, size.y));
                    text_in(ui.painter(), name, Align2::LEFT_CENTER, times.cell(row, 0), theme::body(), colours.text);
                    for worker in 0..workers.len() {
                        let column = FIRST_WORKER + worker;
                        let place = place_in(line, worker);
                        let Some(&training) = self.trainings.get(&Cell { row, column }) else {
                            paint_skill(ui, place, times.cell(row, column));
                            continue;
                        };
                        if self.show_training(ui, place, advice, training) {
                            clicked = Some(training);
                        }
                    }
                }
            });
        });
        clicked
    }

    /// Returns whether it was clicked.
    fn show_training(&self, ui: &Ui, place: Rect, advice: &Advice, index: usize) -> bool {
        let colours = palette(ui);
        let lesson = &advice.training[index].lesson;
        let label = format!("{} learns {}", lesson.worker, lesson.process);
        let response = ui.interact(place, ui.scope_id().with(index), Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
        let outline = Stroke::new(if response.hovered() || response.has_focus() { 2.0 } else { 0.0 }, colours.text);
        let shade = self.shades[index];
        ui.painter().rect(
            place,
            2,
            colours.surface.lerp_to_gamma(colours.good, shade),
            outline,
            egui::StrokeKind::Inside,
        );
        let ink = if shade > 0.65 { colours.on_accent } else { colours.text };
        text_in(ui.painter(), place, Align2::CENTER_CENTER, &format!("#{}", index + 1), theme::bold(12.0), ink);
        response.on_hover_text(format!("{label}. Click to open it as a scenario.")).clicked()
    }
}

/// A cell without advice: a skill of today's, or none.
fn paint_skill(ui: &Ui, place: Rect, minutes: &str) {
    let colours = palette(ui);
    ui.painter().rect_filled(place, 2, if minutes.is_empty() { colours.window } else { colours.control });
    text_in(ui.painter(), place, Align2::CENTER_CENTER, minutes, theme::small(), colours.muted);
}
