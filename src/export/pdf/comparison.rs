//! A scenario beside the plant that it branched from.

use super::booklet::{Booklet, INK, MUTED, RULE, Style};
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
    changes.iter().for_each(|change| flow.paragraph(&format!("• {change}"), Style::BODY));
    if changes.is_empty() {
        flow.paragraph("Nothing.", Style::BODY);
    }
    for (heading, first, rows) in [("Result", "", comparison.rows()), ("Late orders", "Order", comparison.late_rows())]
    {
        if !rows.is_empty() {
            flow.heading(heading);
            let lines = rows.into_iter().map(|row| Line::Cells(row.cells.to_vec())).collect();
            flow.table(&Table { headings: &[first, ">As it is", ">Scenario", ">Difference"], boxes: false, lines });
        }
    }
    flow.need(300.0);
    flow.heading("All schedules found");
    scatter(&mut flow, comparison);

    let sides = [0, 1].map(|side| (&comparison.sides[side].problem, comparison.picked(side)));
    let end = sides[0].1.makespan().max(sides[1].1.makespan());
    let charts = sides.map(|(problem, schedule)| Gantt::new(problem, schedule));
    for (title, on_machines) in [("Machines", true), ("Workers", false)] {
        for (((problem, _), gantt), side) in sides.iter().zip(&charts).zip(["As it is", scenario]) {
            let rows = if on_machines { &gantt.machines } else { &gantt.workers };
            Chart { problem, gantt, axis: &gantt.folded, from: 0, to: end }.draw(&mut booklet, rows, title, side);
        }
    }
    booklet.finish("What if")
}

/// Both fronts: hollow squares as it is, filled ones for the scenario.
fn scatter(flow: &mut Flow, comparison: &Comparison) {
    let across = Objective::Makespan;
    let up = if comparison.objectives().contains(&Objective::Lateness) {
        Objective::Lateness
    } else {
        Objective::TotalWorkload
    };
    let [left, top, right, bottom] = [flow.room[0] + 52.0, flow.y + 18.0, flow.room[2] - 10.0, flow.y + 228.0];
    let scale = |objective: Objective| {
        let values = comparison
            .sides
            .iter()
            .flat_map(|side| &side.front)
            .map(|schedule| objective.in_units(schedule.score[objective]));
        let (least, most) =
            values.fold((f64::MAX, 0.0_f64), |(least, most), value| (least.min(value), most.max(value)));
        let step = round_step(((most - least) / 6.0).max(1.0));
        ((least / step).floor() * step, (most / step).floor() * step + step, step)
    };
    let ((x0, x1, dx), (y0, y1, dy)) = (scale(across), scale(up));
    let x = |value: f64| left + ((value - x0) / (x1 - x0)) as f32 * (right - left);
    let y = |value: f64| bottom - ((value - y0) / (y1 - y0)) as f32 * (bottom - top);
    let booklet = &mut *flow.booklet;
    for value in (0..).map(|count| x0 + dx * f64::from(count)).take_while(|&value| value <= x1) {
        booklet.line((x(value), top), (x(value), bottom), RULE, 0.4);
        booklet.text_anchored((x(value), bottom + 11.0), 0.5, &grouped(value), Style::NOTE);
    }
    for value in (0..).map(|count| y0 + dy * f64::from(count)).take_while(|&value| value <= y1) {
        booklet.line((left, y(value)), (right, y(value)), RULE, 0.4);
        booklet.text_anchored((left - 5.0, y(value) + 3.0), 1.0, &grouped(value), Style::NOTE);
    }
    booklet.text((flow.room[0], top - 8.0), &format!("{} (min)", up.label()), Style::NOTE);
    booklet.text_anchored((right, bottom + 24.0), 1.0, &format!("{} (min)", across.label()), Style::NOTE);
    for (side, (name, fill, size)) in [("As it is", None, 3.0), ("Scenario", Some(MUTED), 1.8)].into_iter().enumerate()
    {
        let key = (left + 80.0 * side as f32, bottom + 21.0);
        let points = comparison.sides[side]
            .front
            .iter()
            .map(|s| (x(across.in_units(s.score[across])), y(up.in_units(s.score[up]))));
        points
            .chain([key])
            .for_each(|(x, y)| booklet.rect([x - size, y - size, x + size, y + size], fill, Some((INK, 0.5))));
        booklet.text((key.0 + 8.0, key.1 + 3.0), name, Style::NOTE);
    }
    flow.y = bottom + 30.0;
}
