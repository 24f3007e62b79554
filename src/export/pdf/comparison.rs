//! A scenario beside the plant that it branched from.

use super::booklet::{Area, Booklet, INK, MUTED, RULE, Style};
use super::chart::Chart;
use super::flow::{Flow, Line, Table};
use super::{Paper, Printed};
use crate::chart::axis::round_step;
use crate::chart::gantt::Gantt;
use crate::plant::clock::grouped;
use crate::problem::Objective;
use crate::whatif::compare::Comparison;

pub(crate) fn print(
    comparison: &Comparison,
    scenario: &str,
    changes: &[String],
    name: &str,
    paper: Paper,
) -> Result<Printed, String> {
    let mut booklet = Booklet::new(paper, name);
    let mut flow = Flow::new(&mut booklet, &format!("What if: {scenario}"), &comparison.verdict());
    flow.heading("What is changed");
    for change in changes {
        flow.paragraph(&format!("• {change}"), Style::BODY);
    }
    if changes.is_empty() {
        flow.paragraph("Nothing.", Style::BODY);
    }
    for (heading, first, rows) in [("Result", "", comparison.rows()), ("Late orders", "Order", comparison.late_rows())]
    {
        if !rows.is_empty() {
            flow.heading(heading);
            let lines = rows.into_iter().map(|row| Line::Cells(row.cells.to_vec())).collect();
            let base = format!(">{}", comparison.base_name);
            flow.table(&Table { headings: &[first, &base, ">Scenario", ">Difference"], boxes: false, lines });
        }
    }
    if !comparison.is_from_advice {
        flow.need(300.0);
        flow.heading("All schedules found");
        scatter(&mut flow, comparison);
    }

    let end = comparison.picked(0).makespan().max(comparison.picked(1).makespan());
    let charts = [0, 1].map(|side| Gantt::new(&comparison.sides[side].problem, comparison.picked(side)));
    for (title, on_machines) in [("Machines", true), ("Workers", false)] {
        for (side, subtitle) in [comparison.base_name, scenario].into_iter().enumerate() {
            let gantt = &charts[side];
            let rows = if on_machines { &gantt.machines } else { &gantt.workers };
            let chart =
                Chart { problem: &comparison.sides[side].problem, gantt, axis: &gantt.folded, from: 0, to: end };
            chart.draw(&mut booklet, rows, title, subtitle);
        }
    }
    booklet.finish("What if")
}

/// One axis of the scatter, between round values.
struct Scale {
    from: f64,
    to: f64,
    step: f64,
}

impl Scale {
    /// Wide enough for both fronts.
    fn of(comparison: &Comparison, objective: Objective) -> Self {
        let mut least = f64::MAX;
        let mut most = 0.0_f64;
        for schedule in comparison.sides.iter().flat_map(|side| &side.front) {
            let value = objective.in_units(schedule.score[objective]);
            least = least.min(value);
            most = most.max(value);
        }
        let step = round_step(((most - least) / 6.0).max(1.0));
        Self { from: (least / step).floor() * step, to: (most / step).floor() * step + step, step }
    }

    /// How far along a value lies, from 0 to 1.
    fn share(&self, value: f64) -> f32 {
        ((value - self.from) / (self.to - self.from)) as f32
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (0..).map(|count| self.from + self.step * f64::from(count)).take_while(|&value| value <= self.to)
    }
}

/// Both fronts: hollow squares as it is, filled ones for the scenario.
fn scatter(flow: &mut Flow, comparison: &Comparison) {
    let across = Objective::Makespan;
    let up = if comparison.objectives().contains(&Objective::Lateness) {
        Objective::Lateness
    } else {
        Objective::TotalWorkload
    };
    let left = flow.room.left + 52.0;
    let top = flow.y + 18.0;
    let right = flow.room.right - 10.0;
    let bottom = flow.y + 228.0;
    let x_scale = Scale::of(comparison, across);
    let y_scale = Scale::of(comparison, up);
    let x = |value: f64| left + x_scale.share(value) * (right - left);
    let y = |value: f64| bottom - y_scale.share(value) * (bottom - top);
    let booklet = &mut *flow.booklet;
    for value in x_scale.ticks() {
        booklet.line((x(value), top), (x(value), bottom), RULE, 0.4);
        booklet.text_anchored((x(value), bottom + 11.0), 0.5, &grouped(value), Style::NOTE);
    }
    for value in y_scale.ticks() {
        booklet.line((left, y(value)), (right, y(value)), RULE, 0.4);
        booklet.text_anchored((left - 5.0, y(value) + 3.0), 1.0, &grouped(value), Style::NOTE);
    }
    booklet.text((flow.room.left, top - 8.0), &format!("{} (min)", up.label()), Style::NOTE);
    booklet.text_anchored((right, bottom + 24.0), 1.0, &format!("{} (min)", across.label()), Style::NOTE);
    for (side, (name, fill, size)) in [("As it is", None, 3.0), ("Scenario", Some(MUTED), 1.8)].into_iter().enumerate()
    {
        let mut square = |x: f32, y: f32| {
            let area = Area { left: x - size, top: y - size, right: x + size, bottom: y + size };
            booklet.rect(area, fill, Some((INK, 0.5)));
        };
        for schedule in &comparison.sides[side].front {
            square(x(across.in_units(schedule.score[across])), y(up.in_units(schedule.score[up])));
        }
        let legend_x = left + 80.0 * side as f32;
        let legend_y = bottom + 21.0;
        square(legend_x, legend_y);
        booklet.text((legend_x + 8.0, legend_y + 3.0), name, Style::NOTE);
    }
    flow.y = bottom + 30.0;
}
