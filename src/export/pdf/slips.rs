//! One change slip for each list that a new plan changes.

use super::Printed;
use super::booklet::Booklet;
use super::cut_lists::{CutList, Item, Stationery};
use super::pack::Contents;
use crate::chart::days::days;
use crate::chart::gantt::Gantt;
use crate::export::lists::{DayOfWork, Lister, Whose};
use crate::plant::clock::Seconds;
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::schedule::slips::{News, Slip, Task};

/// The sections of `contents` do not count.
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
    let (clock, gantt) = (&problem.clock, Gantt::new(problem, schedule));
    let all_days = days(problem, schedule, &gantt);
    let days = contents.period.of(&all_days, clock.local(0).date());
    // Work that is taken off a list may have stood before the schedule's first day, or after its last.
    let from =
        days.first().filter(|&day| all_days.first() != Some(day)).map_or(Seconds::MIN, |day| clock.midnight(day.date));
    let next = days.last().and_then(|last| all_days.iter().find(|day| day.date > last.date));
    let until = next.map_or(Seconds::MAX, |day| clock.midnight(day.date));

    let mut lists = Lister::new(problem, schedule, &gantt).lists(Whose::Workers, days);
    let mut cut_lists = Vec::new();
    for slip in slips {
        let dropped: Vec<_> = slip.dropped.iter().filter(|work| work.from < until && work.until >= from).collect();
        let mut items = Vec::new();
        items.extend((!dropped.is_empty()).then(|| Item::Band("No longer yours".to_owned())));
        items.extend(dropped.iter().map(|work| Item::Sentence(work.in_words())));
        let is_put_off = |task: &&Task| task.booking.from >= until && task.was.is_some_and(|was| was < until);
        let put_off: Vec<&Task> = slip.work.iter().filter(is_put_off).collect();
        items.extend((!put_off.is_empty()).then(|| Item::Band("Moved to a later day".to_owned())));
        for task in put_off {
            items.push(Item::Sentence(format!("{}: now {}", problem.title(task.op), clock.show(task.booking.from))));
        }
        let own = lists.iter_mut().find(|list| list.name == slip.name).map(|list| std::mem::take(&mut list.days));
        let (work, has_news) = work_with_news(slip, own.unwrap_or_default(), clock.is_dated());
        if work.is_empty() {
            items.push(Item::Sentence("Nothing else is planned for you on these days.".to_owned()));
        }
        items.extend(work);
        if has_news || !dropped.is_empty() || work_has_left(slip, from, until) {
            cut_lists.push(CutList { name: slip.name.clone(), items });
        }
    }
    if cut_lists.is_empty() {
        return Err("Nothing changes on any list for these days, so there are no slips to print.".to_owned());
    }
    let remark = format!("Change slip of {} · replaces your earlier list", clock.show(0));
    let mut booklet = Booklet::new(contents.paper, "Change slips", name);
    Stationery { problem, remark, partner: "Machine", is_page_each: contents.is_page_each }
        .print(&mut booklet, &cut_lists);
    Ok(booklet)
}

/// Whether anything that was to begin between the two moments has moved, perhaps to another day.
fn work_has_left(slip: &Slip, from: Seconds, until: Seconds) -> bool {
    slip.work.iter().any(|task| task.news != News::None && task.was.is_some_and(|was| (from..until).contains(&was)))
}

/// The lines of somebody's list, each with what is new about it, and whether anything is.
fn work_with_news(slip: &Slip, days: Vec<DayOfWork>, is_dated: bool) -> (Vec<Item>, bool) {
    let (mut items, mut has_news) = (Vec::new(), false);
    for day in days {
        let mut band =
            (is_dated || items.is_empty()).then(|| if is_dated { day.title } else { "From now on".to_owned() });
        for mut line in day.lines {
            let Some(task) = slip.work.iter().find(|task| (task.op, task.booking) == (line.op, line.booking)) else {
                continue;
            };
            if task.news != News::None {
                has_news = true;
                line.remarks.insert(0, task.news.in_words());
            }
            items.extend(band.take().map(Item::Band));
            items.push(Item::Work { line: Box::new(line), is_strong: matches!(task.news, News::Changed(_)) });
        }
    }
    (items, has_news)
}
