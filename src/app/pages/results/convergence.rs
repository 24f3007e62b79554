//! The best value of each objective as the search goes on, above its lower bound.

use egui::{Color32, RichText, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, HLine, HoverPosition, Line, LineStyle, Plot};

use crate::app::state::job::{Trace, TracePoint};
use crate::app::widgets;
use crate::app::widgets::theme::{self, palette};
use crate::chart::axis::round_step;
use crate::plant::clock::grouped;
use crate::problem::Objective;

/// At most about `count` marks, at round values.
fn marks(count: f64) -> impl Fn(GridInput) -> Vec<GridMark> {
    move |GridInput { bounds: (from, to), .. }| {
        let step_size = round_step(((to - from) / count).max(0.1));
        ((from / step_size).ceil() as i64..=(to / step_size).floor() as i64)
            .map(|index| GridMark { value: index as f64 * step_size, step_size })
            .collect()
    }
}

/// The newest run comes last, and is drawn on top.
pub(super) fn show(ui: &mut Ui, traces: &[(&Trace, Color32)], by_iteration: bool) {
    let Some((newest, _)) = traces.last() else { return };
    let mut objectives = newest.problem.objectives();
    objectives.retain(|&objective| objective != Objective::Changed);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 18.0;
    let height = ((ui.available_height() - 18.0) / objectives.len() as f32 - 22.0).max(24.0);
    for (index, &objective) in objectives.iter().enumerate() {
        let bound = objective.in_units(newest.problem.bounds().score[objective]);
        let is_last = index + 1 == objectives.len();
        let best = newest.history.last().map_or(bound, |last| objective.in_units(last.best[objective]));
        ui.horizontal(|ui| {
            ui.label(RichText::new(objective.label()).font(theme::bold(12.0)));
            let text = format!("{}  ·  bound {} min", grouped(best), grouped(bound));
            let figures = |ui: &mut Ui| {
                ui.label(RichText::new(text).small().weak()).on_hover_text(
                    "The dashed line is a lower bound: no schedule can get below it, and none may reach it.",
                );
            };
            widgets::right_then_rest(ui, figures, |_| {});
        });
        let unit = if by_iteration { "" } else { " s" };
        let plot = Plot::new(("convergence", objective))
            .height(height + if is_last { 18.0 } else { 0.0 })
            .min_size(egui::Vec2::splat(20.0));
        let plot = plot
            .allow_drag(false)
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false)
            .sense(egui::Sense::hover());
        let plot = plot
            .show_background(false)
            .show_axes([is_last, true])
            .custom_x_axes(vec![AxisHints::new_x().label_spacing(20.0..=21.0)])
            .custom_y_axes(vec![AxisHints::new_y().label_spacing(10.0..=11.0).min_thickness(58.0)])
            .set_margin_fraction(egui::vec2(0.02, 0.16));
        let plot =
            plot.include_x(0.0).include_y(bound).include_y(best + 1.0).y_axis_formatter(|mark, _| grouped(mark.value));
        let plot = plot.x_axis_formatter(|mark, _| format!("{}{unit}", grouped(mark.value))).label_formatter(|hover| {
            match hover {
                HoverPosition::NearDataPoint { plot_name, position, .. } => {
                    Some(format!("{plot_name}\n{} min", grouped(position.y)))
                }
                HoverPosition::Elsewhere { .. } => None,
            }
        });
        let plot = plot
            .x_grid_spacer(marks(6.0))
            .y_grid_spacer(marks(f64::from(height / 26.0).max(2.5)))
            .grid_spacing(4.0..=5.0)
            .show_grid(false);
        let muted = palette(ui).muted;
        let shown = ui.scope(|ui| {
            ui.style_mut().text_styles.insert(egui::TextStyle::Body, theme::small());
            plot.show(ui, |plot| {
                plot.hline(
                    HLine::new("Lower bound", bound).color(muted).style(LineStyle::dashed_dense()).allow_hover(false),
                );
                for (trace, colour) in traces {
                    let point = |&TracePoint { iteration, seconds, best }: &TracePoint| {
                        [if by_iteration { iteration as f64 } else { seconds }, objective.in_units(best[objective])]
                    };
                    plot.line(
                        Line::new(trace.name.as_str(), trace.history.iter().map(point).collect::<Vec<_>>())
                            .color(*colour)
                            .width(1.8),
                    );
                }
            })
        });
        shown.inner.response.accessible_name(format!("Convergence of {}", objective.label()));
    }
}
