//! One change slip for each list that a new plan changes.

use super::booklet::{Booklet, Style};
use super::flow::{Flow, Line, Table};
use super::pack::{continued, task, time_on};
use super::{Paper, Printed};
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::schedule::duties::{tools_and_batches, with_whom};
use crate::schedule::slips::{News, Slip, Task};

pub(crate) fn print(
    problem: &Problem,
    schedule: &Schedule,
    slips: &[Slip],
    name: &str,
    paper: Paper,
) -> Result<Printed, String> {
    if slips.is_empty() {
        return Err("Nothing changes on any list, so there are no slips to print.".to_owned());
    }
    let mut booklet = Booklet::new(paper, name);
    let clock = &problem.clock;
    for slip in slips {
        let mut flow = Flow::new(
            &mut booklet,
            &slip.name,
            &format!("Change slip of {} · replaces your earlier list", clock.show(0)),
        );
        if !slip.dropped.is_empty() {
            flow.heading("No longer yours");
            let lines =
                slip.dropped.iter().map(|work| Line::Cells(vec![work.title.clone(), work.fate.clone()])).collect();
            flow.table(&Table { headings: &["Operation", "What happens to it"], boxes: false, lines });
        }
        flow.heading("Your work from now on");
        let mut lines = Vec::new();
        let mut last_date = None;
        for Task { op, booking, news } in &slip.work {
            let placed = &schedule.placements[*op];
            let [order, step, product, quantity] = task(problem, *op);
            let date = clock.local(booking.from.max(0)).date();
            if clock.is_dated() && last_date != Some(date) {
                last_date = Some(date);
                lines.push(Line::Band(date.strftime("%A %-d %B %Y").to_string()));
            }
            let time = |time| time_on(problem, date, time);
            let [start, end] = [booking.from, booking.until].map(time);
            let mut remarks = vec![news.in_words()];
            if problem.labels[*op].is_begun && booking.from == placed.times.start {
                remarks.push(continued(problem, *op));
            }
            remarks.extend(with_whom(problem, *op, placed, *booking, time));
            remarks.extend(tools_and_batches(problem, *op));
            let cells = vec![
                start,
                end,
                order,
                step,
                product,
                quantity,
                problem.name_of(placed.pair.machine).unwrap_or("–").to_owned(),
                remarks.into_iter().filter(|remark| !remark.is_empty()).collect::<Vec<_>>().join(". "),
            ];
            lines.push(if matches!(news, News::Changed(_)) { Line::Strong(cells) } else { Line::Cells(cells) });
        }
        if lines.is_empty() {
            flow.paragraph("Nothing is planned for you.", Style::BODY);
        }
        flow.table(&Table {
            headings: &[">Start", ">End", "Order", "Step", "Product", ">Qty", "Machine", "Change"],
            boxes: true,
            lines,
        });
    }
    booklet.finish("Change slips")
}
