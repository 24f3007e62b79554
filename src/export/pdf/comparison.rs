//! A scenario beside the plant that it branched from.

use super::booklet::Booklet;
use super::chart::{Chart, Charts};
use super::flow::Flow;
use super::page::{Area, INK, MUTED, RULE, Style};
use super::table::Line;
use super::{Paper, Printed};
use crate::chart::colours::{ColourBy, Colouring};
use crate::chart::gantt::Gantt;
use crate::chart::names;
use crate::chart::scale::{Scale, title};
use crate::problem::Objective;
use crate::whatif::compare::Comparison;

pub(crate) fn print(
    comparison: &Comparison,
    scenario: &str,
    changes: &[String],
    name: &str,
    paper: Paper,
) -> Result<Printed, String> {
    let mut booklet = Booklet::new(paper, "What if", name);
    let mut flow = Flow::new(&mut booklet, &format!("What if: {scenario}"), "");
    flow.paragraph(&comparison.verdict(), Style::BODY);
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
            let lines: Vec<Line> = rows.into_iter().map(|row| Line::plain(row.cells.to_vec())).collect();
            let base = format!(">{}", comparison.base_name);
            flow.table(&[first, &base, ">Scenario", ">Difference"], &lines);
        }
    }
    if !comparison.is_from_advice {
        flow.need(300.0);
        flow.heading("All schedules found");
        scatter(&mut flow, comparison);
    }

    let end = comparison.picked(0).makespan().max(comparison.picked(1).makespan());
    let mut earlier = None;
    for (side, title) in [comparison.base_name, scenario].into_iter().enumerate() {
        let problem = &comparison.sides[side].problem;
        let gantt = &Gantt::new(problem, comparison.picked(side));
        let colouring = Colouring::new(ColourBy::Order, problem, gantt, &[], earlier.as_ref());
        let names = &names::of_orders(problem);
        let charts =
            [Chart { title: "Machines", rows: &gantt.machines }, Chart { title: "Workers", rows: &gantt.workers }];
        Charts {
            problem,
            schedule: comparison.picked(side),
            gantt,
            colouring: &colouring,
            names,
            axis: &gantt.folded,
            from: 0,
            to: end,
        }
        .print(&mut booklet, &charts, title, "");
        earlier = Some(colouring);
    }
    booklet.finish()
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
    let clock = &comparison.sides[0].problem.clock;
    let [x_scale, y_scale] = [across, up].map(|objective| {
        let schedules = comparison.sides.iter().flat_map(|side| &side.front);
        Scale::of_all(objective, &schedules.map(|schedule| schedule.score[objective]).collect::<Vec<_>>())
    });
    let x = |value: f64| left + x_scale.share(value) * (right - left);
    let y = |value: f64| bottom - y_scale.share(value) * (bottom - top);
    let booklet = &mut *flow.booklet;
    for tick in x_scale.ticks(clock, 7.0) {
        booklet.line((x(tick.position), top), (x(tick.position), bottom), RULE, 0.4);
        booklet.text_anchored((x(tick.position), bottom + 11.0), 0.5, &tick.label, Style::NOTE);
    }
    for tick in y_scale.ticks(clock, 7.0) {
        booklet.line((left, y(tick.position)), (right, y(tick.position)), RULE, 0.4);
        booklet.text_anchored((left - 5.0, y(tick.position) + 3.0), 1.0, &tick.label, Style::NOTE);
    }
    booklet.text((flow.room.left, top - 8.0), title(up, clock), Style::NOTE);
    booklet.text_anchored((right, bottom + 24.0), 1.0, title(across, clock), Style::NOTE);
    for (side, (name, fill, size)) in [("As it is", None, 3.0), ("Scenario", Some(MUTED), 1.8)].into_iter().enumerate()
    {
        let mut square = |x: f32, y: f32| {
            let area = Area { left: x - size, top: y - size, right: x + size, bottom: y + size };
            booklet.rect(area, fill, Some((INK, 0.5)));
        };
        for schedule in &comparison.sides[side].front {
            square(x(schedule.score[across] as f64), y(schedule.score[up] as f64));
        }
        let legend_x = left + 80.0 * side as f32;
        let legend_y = bottom + 21.0;
        square(legend_x, legend_y);
        booklet.text((legend_x + 8.0, legend_y + 3.0), name, Style::NOTE);
    }
    flow.y = bottom + 30.0;
}
