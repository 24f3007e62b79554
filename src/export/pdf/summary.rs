//! The first page of the pack: the schedule's figures, and its orders.

use super::booklet::Booklet;
use super::flow::Flow;
use super::page::{Area, RULE, Style};
use super::table::Line;
use crate::chart::orders::{OrderColumn, OrderLine, Punctuality, how_many_are_late, order_lines};
use crate::plant::clock::{Seconds, grouped};
use crate::plant::names::counted;
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::schedule::summary::figures;

/// With `until`, orders are left out that are on time and not ready by then.
pub(super) fn print(booklet: &mut Booklet, problem: &Problem, schedule: &Schedule, name: &str, until: Option<Seconds>) {
    let clock = &problem.clock;
    let sizes = format!("{}, {}", counted(problem.orders.len(), "order"), counted(problem.ops.len(), "operation"));
    let start = if clock.is_dated() { clock.show_as(0, "Plan from %a %-d %b %Y, %H:%M") } else { "Plan".to_owned() };
    let mut flow = Flow::new(booklet, name, &format!("{start}: {sizes}"));
    draw_figures(&mut flow, problem, schedule);

    let all = order_lines(problem, schedule);
    let matters = |line: &&OrderLine| {
        matches!(line.punctuality(), Punctuality::Late | Punctuality::AtRisk)
            || until.is_none_or(|until| line.ready <= until)
    };
    let columns = OrderColumn::in_use(problem);
    let mut lines = Vec::new();
    for line in all.iter().filter(matters) {
        let mut cells: Vec<String> = columns.iter().map(|column| column.text(problem, line, false)).collect();
        cells.insert(1, grouped(problem.orders[line.id].quantity));
        lines.push(Line::plain(cells));
    }
    let mut headings: Vec<&str> = columns.iter().map(|column| column.heading()).collect();
    headings.insert(1, ">Qty");
    flow.heading(&how_many_are_late(&all));
    if !lines.is_empty() {
        flow.table(&headings, &lines);
    }
    if lines.len() < all.len() {
        flow.y += 4.0;
        let others = counted(all.len() - lines.len(), "order");
        flow.paragraph(&format!("Not listed: {others} that will be ready on a later day, and not late."), Style::NOTE);
    }
    if !problem.short.is_empty() {
        let each: Vec<String> =
            problem.short.iter().map(|short| format!("{} is {}", short.order, short.in_words())).collect();
        flow.heading(&format!("{} short after scrap, with no remake", counted(each.len(), "order")));
        flow.paragraph(&format!("{}.", each.join("; ")), Style::NOTE);
    }
    list_held(&mut flow, problem);
}

fn list_held(flow: &mut Flow, problem: &Problem) {
    if problem.held.is_empty() {
        return;
    }
    let mut lines = Vec::new();
    for order in &problem.held {
        let due = order.due.map_or_else(String::new, |due| problem.clock.show_due_briefly(due));
        let cells = [order.name.clone(), grouped(order.quantity), order.product.clone(), due, order.reason.clone()];
        lines.push(Line::plain(cells.to_vec()));
    }
    flow.heading(&format!("{} on hold, and not planned", counted(lines.len(), "order")));
    flow.table(&["Order", ">Qty", "Product", "Due", "Reason"], &lines);
}

fn draw_figures(flow: &mut Flow, problem: &Problem, schedule: &Schedule) {
    let figures: Vec<_> = figures(problem, schedule).into_iter().take(4).collect();
    let pitch = (flow.room.width() + 6.0) / figures.len() as f32;
    for (index, figure) in figures.iter().enumerate() {
        let (left, top) = (flow.room.left + pitch * index as f32, flow.y + 4.0);
        flow.booklet.rect(Area { left, top, right: left + pitch - 6.0, bottom: top + 52.0 }, None, Some((RULE, 0.8)));
        let lines = [
            (figure.title, Style::NOTE, 14.0),
            (&figure.value, Style::HEADING, 30.0),
            (&figure.remark, Style::NOTE, 44.0),
        ];
        for (text, style, baseline) in lines {
            let text = flow.booklet.shortened(text, style, pitch - 14.0);
            flow.booklet.text((left + 6.0, top + baseline), &text, style);
        }
    }
    flow.y += 54.0;
}
