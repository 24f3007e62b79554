//! The scatter with two axes.

use egui::{Pos2, Stroke, Ui};
use egui_plot::{AxisHints, MarkerShape, PlotBounds, Points};

use super::plot::{PlotAxis, still_plot};
use super::series::{is_further_out, share};
use super::{Fronts, Pointed, Scatter, hovered};
use crate::app::widgets::theme::{self, palette};
use crate::chart::scale::title;
use crate::problem::Score;

/// Room above the plot.
const KEY: f32 = 14.0;

impl Scatter {
    pub fn show_flat(&mut self, ui: &mut Ui, fronts: &Fronts) -> Option<Pointed> {
        let [across, _, up] = self.scales(fronts);
        let whole = ui.available_rect_before_wrap();
        ui.add_space(KEY);
        let (colours, shading, size) = (palette(ui), fronts.shading(self.shows_all), ui.available_size());
        // Those that are further out stand just inside the edge.
        let at = |score: &Score| {
            [across, up].map(|scale| (score[scale.objective] as f64).min(scale.to - 0.02 * (scale.to - scale.from)))
        };
        let [x_axis, y_axis] = [(across, size.x / 100.0), (up, size.y / 45.0)].map(|(scale, count)| PlotAxis {
            ticks: scale.ticks(fronts.clock, count.max(3.0).into()),
            span: scale.to - scale.from,
        });
        let plot = still_plot("flat")
            .custom_x_axes(vec![
                AxisHints::new_x().label(title(across.objective, fronts.clock)).formatter(x_axis.labels()),
            ])
            .custom_y_axes(vec![
                AxisHints::new_y()
                    .label(title(up.objective, fronts.clock))
                    .formatter(y_axis.labels())
                    .min_thickness(50.0),
            ])
            .x_grid_spacer(x_axis.marks())
            .y_grid_spacer(y_axis.marks())
            .show_x(false)
            .show_y(false)
            .grid_color(colours.line);
        ui.style_mut().text_styles.insert(egui::TextStyle::Body, theme::small());
        let shown = plot.show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([across.from, up.from], [across.to, up.to]));
            for (which, one) in fronts.series.iter().enumerate().rev() {
                for (index, score) in one.scores.iter().enumerate() {
                    let point = Points::new("", at(score))
                        .id(egui::Id::unique((which, index)))
                        .color(shading.map_or(one.colour, |scale| colours.ramp_at(share(scale, score))))
                        .shape(if which == 0 { MarkerShape::Circle } else { MarkerShape::Square })
                        .filled(which == 0 && !is_further_out(&[across, up], score))
                        .radius(4.0)
                        .allow_hover(false);
                    plot.points(point);
                }
            }
        });
        let on_screen = |score: &Score| shown.transform.position_from_point(&at(score).into());
        let spots: Vec<Vec<Pos2>> =
            fronts.series.iter().map(|one| one.scores.iter().map(on_screen).collect()).collect();
        for spot in fronts.series.iter().zip(&spots).filter_map(|(one, spots)| spots.get(one.picked?)) {
            ui.painter().circle_stroke(*spot, 8.0, Stroke::new(2.5, colours.text));
        }
        let near = hovered(&shown.response, &spots, fronts);
        self.spots = spots.into_iter().next().unwrap_or_default();
        let response = shown.response.accessible_name("Flat scatter of the schedules found").with_new_rect(whole);
        self.finish(ui, &response, fronts, &[across, up], near)
    }
}
