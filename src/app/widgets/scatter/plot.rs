//! Dates and hours on the axes of a flat plot.

use std::ops::RangeInclusive;

use egui_plot::{GridInput, GridMark, Plot};

use crate::chart::axis::Tick;

/// A plot that shows a fixed range, and leaves the wheel and the pointer alone.
pub(crate) fn still_plot<'a>(id: impl egui::AsIdSalt) -> Plot<'a> {
    Plot::new(id)
        .min_size(egui::Vec2::splat(20.0))
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_background(false)
        .grid_spacing(4.0..=5.0)
}

/// An axis with these ticks and no others. `span` is its length.
pub(crate) struct PlotAxis {
    pub ticks: Vec<Tick>,
    pub span: f64,
}

impl PlotAxis {
    pub fn marks(&self) -> impl Fn(GridInput) -> Vec<GridMark> {
        |_| self.ticks.iter().map(|tick| GridMark { value: tick.position, step_size: self.span }).collect()
    }

    pub fn labels(&self) -> impl Fn(GridMark, &RangeInclusive<f64>) -> String {
        |mark, _| {
            self.ticks
                .iter()
                .find(|tick| tick.position == mark.value)
                .map(|tick| tick.label.clone())
                .unwrap_or_default()
        }
    }
}
