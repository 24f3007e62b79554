//! One change slip for each list that a new plan changes.

use super::Printed;
use super::booklet::Booklet;
use super::cut_lists::{CutList, Stationery};
use super::pack::Contents;
use super::table::Line;
use crate::chart::gantt::Gantt;
use crate::export::lists::Lister;
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::schedule::slips::{News, Slip, Task};

/// Of `contents`, only the paper and whether slips share pages count.
pub(crate) fn print(
    problem: &Problem,
    schedule: &Schedule,
    slips: &[Slip],
    name: &str,
    contents: &Contents,
) -> Result<Printed, String> {
    lay_out(problem, schedule, slips, name, contents)?.finish()
}

pub(crate) fn lay_out(
    problem: &Problem,
    schedule: &Schedule,
    slips: &[Slip],
    name: &str,
    contents: &Contents,
) -> Result<Booklet, String> {
    if slips.is_empty() {
        return Err("Nothing changes on any list, so there are no slips to print.".to_owned());
    }
    let (clock, gantt) = (&problem.clock, Gantt::new(problem, schedule));
    let lister = Lister::new(problem, schedule, &gantt);
    let remark = format!("Change slip of {} · replaces your earlier list", clock.show(0));
    let stationery = Stationery { problem, remark, partner: "Machine", is_page_each: contents.is_page_each };
    let mut lists = Vec::new();
    for slip in slips {
        let mut lines = Vec::new();
        if !slip.dropped.is_empty() {
            lines.push(Line::Band("No longer yours".to_owned()));
            lines.extend(slip.dropped.iter().map(|work| Line::Sentence(work.in_words())));
        }
        let mut last_band = String::new();
        for Task { op, booking, news } in &slip.work {
            let band = if clock.is_dated() {
                clock.show_as(booking.from.max(0), "%A %-d %B %Y")
            } else {
                "From now on".to_owned()
            };
            if band != last_band {
                lines.push(Line::Band(band.clone()));
                last_band = band;
            }
            let mut line = lister.line(*op, *booking, clock.local(booking.from.max(0)).date(), None);
            if *news != News::None {
                line.notes.insert(0, news.in_words());
            }
            lines.push(stationery.line(&line, matches!(news, News::Changed(_))));
        }
        if slip.work.is_empty() {
            lines.push(Line::Sentence("Nothing else is planned for you.".to_owned()));
        }
        lists.push(CutList { name: slip.name.clone(), lines });
    }
    let mut booklet = Booklet::new(contents.paper, "Change slips", name);
    stationery.print(&mut booklet, &lists);
    Ok(booklet)
}
