//! The best value of each objective as the search goes on.

use egui::{Align2, Color32, Rect, Sense, Ui, UiBuilder, vec2};
use egui_plot::{AxisHints, HLine, HoverPosition, Line, LineStyle, PlotBounds};

use crate::app::state::job::{Trace, TracePoint};
use crate::app::widgets::scatter::plot::{PlotAxis, still_plot};
use crate::app::widgets::text_in;
use crate::app::widgets::theme::{self, palette};
use crate::chart::axis::Tick;
use crate::chart::scale::{Scale, in_words, title};
use crate::plant::clock::grouped;
use crate::problem::Objective;

/// The first share of a search, in which it gains so much that the rest would look flat beside it.
const FIRST_INSTANT: f64 = 0.04;
/// From this height on, a plot has large figures.
const ROOMY: f32 = 170.0;

/// Runs with their colours. The newest comes last, and is drawn on top.
pub(super) struct Runs<'a> {
    pub traces: Vec<(&'a Trace, Color32)>,
    /// Otherwise the search is plotted over its seconds.
    pub by_iteration: bool,
}

/// From the best value up to a little above what the first instant left. A run is its efforts, each with the best value by then.
fn progress_scale(objective: Objective, runs: &[Vec<(f64, i64)>]) -> Scale {
    let mut values = Vec::new();
    for points in runs {
        let (Some(&(_, first)), Some(&(effort, best))) = (points.first(), points.last()) else { continue };
        let soon = points.iter().rfind(|point| point.0 <= FIRST_INSTANT * effort).map_or(first, |point| point.1);
        // If all was gained at once, the last gain is what there is to see.
        let last_but_one = points.iter().rev().map(|point| point.1).find(|&value| value > best).unwrap_or(best);
        let top = soon.max(last_but_one);
        values.extend([best, (top + (top - best) / 4).min(first)]);
    }
    Scale::of_all(objective, &values)
}

impl Runs<'_> {
    /// Two by two.
    pub fn show(&self, ui: &mut Ui) {
        let Some((newest, _)) = self.traces.last() else { return };
        let mut objectives = newest.problem.objectives();
        objectives.retain(|&objective| objective != Objective::Changed);
        let (all, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        for (index, &objective) in objectives.iter().enumerate() {
            let size = all.size() / 2.0;
            let cell = Rect::from_min_size(all.min + size * vec2((index % 2) as f32, (index / 2) as f32), size);
            self.show_one(
                &mut ui.new_child(UiBuilder::new().id_salt(objective).max_rect(cell.shrink2(0.025 * size))),
                newest,
                objective,
            );
        }
    }

    /// The axis of seconds or iterations. The square root gives the early ones more room.
    fn efforts(&self, most: f64, width: f32) -> PlotAxis {
        let round = (-1..12).flat_map(|power| [1.0, 2.0, 5.0].map(|factor| factor * 10_f64.powi(power)));
        let mut ticks: Vec<Tick> = Vec::new();
        for effort in round.filter(|&effort| effort <= most && (effort >= 1.0 || !self.by_iteration)) {
            let gap = effort.sqrt() - ticks.last().map_or(0.0, |last| last.position);
            if gap / most.sqrt() * f64::from(width) >= 44.0 {
                ticks.push(Tick {
                    position: effort.sqrt(),
                    label: format!("{}{}", grouped(effort), if self.by_iteration { "" } else { " s" }),
                });
            }
        }
        PlotAxis { ticks, span: most.sqrt() }
    }

    fn show_one(&self, ui: &mut Ui, newest: &Trace, objective: Objective) {
        let (clock, colours) = (&newest.problem.clock, palette(ui));
        let floor =
            newest.history.last().and_then(|last| newest.problem.bounds().telling(objective, last.best[objective]));
        let is_roomy = ui.available_height() >= ROOMY;
        ui.spacing_mut().item_spacing.y = 0.0;
        let (heading, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), if is_roomy { 48.0 } else { 16.0 }), Sense::hover());
        let best =
            newest.history.last().map_or("…".to_owned(), |last| in_words(objective, clock, last.best[objective]));
        let limit = floor.map(|floor| format!("Limit: {}", in_words(objective, clock, floor)));
        if is_roomy {
            let heading = heading.with_max_y(heading.bottom() - 10.0);
            text_in(ui.painter(), heading, Align2::LEFT_TOP, title(objective, clock), theme::compact(), colours.muted);
            text_in(ui.painter(), heading, Align2::LEFT_BOTTOM, &best, theme::bold(17.0), colours.text);
            text_in(
                ui.painter(),
                heading.with_min_x(heading.left() + 112.0),
                Align2::RIGHT_TOP,
                limit.as_deref().unwrap_or_default(),
                theme::small(),
                colours.muted,
            );
        } else {
            text_in(ui.painter(), heading, Align2::LEFT_TOP, title(objective, clock), theme::bold(11.5), colours.text);
        }
        let caveat = limit.map(|limit| format!("\n{limit}. No schedule can beat that, and it may be out of reach."));
        response.on_hover_text(format!("Best so far: {best}.{}", caveat.unwrap_or_default()));

        let point = |point: &TracePoint| {
            (if self.by_iteration { point.iteration as f64 } else { point.seconds }, point.best[objective])
        };
        let runs: Vec<Vec<(f64, i64)>> =
            self.traces.iter().map(|(trace, _)| trace.history.iter().map(point).collect()).collect();
        let most = runs.iter().flatten().map(|point| point.0).fold(0.1, f64::max) * 1.03;
        let scale = progress_scale(objective, &runs);
        let x_axis = self.efforts(most, ui.available_width() - 60.0);
        let count = f64::from(ui.available_height() / 36.0).max(3.0);
        let y_axis = PlotAxis { ticks: scale.ticks(clock, count), span: scale.to - scale.from };
        let plot = still_plot(("convergence", objective))
            .sense(Sense::hover())
            .custom_x_axes(vec![AxisHints::new_x().label_spacing(10.0..=11.0).formatter(x_axis.labels())])
            .custom_y_axes(vec![
                AxisHints::new_y().label_spacing(10.0..=11.0).min_thickness(66.0).formatter(y_axis.labels()),
            ])
            .x_grid_spacer(x_axis.marks())
            .y_grid_spacer(y_axis.marks())
            .grid_color(colours.line)
            .label_formatter(|hover| match hover {
                HoverPosition::NearDataPoint { plot_name, position, .. } => {
                    Some(format!("{plot_name}\n{}", in_words(objective, clock, position.y as i64)))
                }
                HoverPosition::Elsewhere { .. } => None,
            });
        ui.style_mut().text_styles.insert(egui::TextStyle::Body, theme::small());
        let shown = plot.show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([0.0, scale.from], [most.sqrt(), scale.to]));
            if let Some(floor) = floor {
                let line = HLine::new("", floor as f64).color(colours.muted).style(LineStyle::dashed_dense());
                plot.hline(line.allow_hover(false));
            }
            for ((trace, colour), points) in self.traces.iter().zip(&runs) {
                // Far above the plot, a line would only cost precision.
                let highest = 3.0 * scale.to - 2.0 * scale.from;
                let points: Vec<[f64; 2]> =
                    points.iter().map(|&(effort, value)| [effort.sqrt(), (value as f64).min(highest)]).collect();
                plot.line(Line::new(trace.name.as_str(), points).color(*colour).width(1.8));
            }
        });
        shown.response.accessible_name(format!("Convergence of {}", objective.label()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_instant_does_not_flatten_later_progress() {
        let run = vec![(0.05, 900_000), (0.3, 10_400), (4.0, 10_200), (10.0, 10_000)];
        let scale = progress_scale(Objective::Lateness, &[run]);
        assert!(scale.share(10_400.0) - scale.share(10_000.0) > 0.7);
        let all_at_once =
            progress_scale(Objective::Lateness, &[vec![(0.05, 900_000), (0.1, 10_060), (0.2, 10_000), (10.0, 10_000)]]);
        assert!(all_at_once.share(10_060.0) - all_at_once.share(10_000.0) > 0.7);
    }
}
