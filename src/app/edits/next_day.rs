//! Moves the plan on to the next day, as if the published schedule had been worked.

use std::sync::Arc;

use crate::app::state::dialog::{Dialog, GoOn};
use crate::app::state::document::Content;
use crate::files::saved::Published;
use crate::plant::clock::Seconds;
use crate::plant::names::{counted, in_words};
use crate::problem::{Past, Problem, compile_after};
use crate::schedule::Schedule;
use crate::whatif::next_day::{advance, next_start};

/// The question that says what starting the next day would do.
pub(crate) fn offer(content: &Content, published: &Published, now: Seconds) -> Result<Dialog, String> {
    let (problem, schedule) = published_schedule(content, published)?;
    if !problem.clock.is_dated() {
        return Err("The published schedule has no dates. Run, and publish again.".to_owned());
    }
    let start = next_start(&problem, now);
    let day = advance(&content.plant, &problem, &schedule, start);
    let mut lines = vec![
        format!(
            "The plan will start at {}, as if the published schedule had been worked until then.",
            problem.clock.show(start)
        ),
        if day.finished_orders.is_empty() {
            "No order is finished by then.".to_owned()
        } else {
            format!("Finished, and dropped: {}.", in_words(&day.finished_orders))
        },
        format!(
            "Under way, and carried forward on the same machine: {}. You can correct all of it in the progress table.",
            counted(day.carried, "operation")
        ),
    ];
    lines.extend(day.freed_pins);
    let go_on = Some(GoOn::StartNextDay(Box::new(day.plant)));
    Ok(Dialog::Report { title: "Start the next day?".to_owned(), lines, go_on })
}

fn published_schedule(content: &Content, published: &Published) -> Result<(Arc<Problem>, Schedule), String> {
    // A result for the same plant may still be a later replan, whose past the published schedule does not keep.
    if let Some(shown) = &content.result
        && shown.outcome.problem.plant == published.plant
        && let Ok(schedule) = Schedule::from_records(&shown.outcome.problem, &published.records)
    {
        return Ok((shown.outcome.problem.clone(), schedule));
    }
    // As history, the published operations need nothing of the tables, which may have changed under them.
    let compiled = compile_after(&published.plant, &Past { settled: published.records.clone(), ..Past::default() });
    let problem = compiled.problem.ok_or("The published schedule no longer fits its plant.")?;
    let schedule = Schedule::from_records(&problem, &published.records)?;
    Ok((problem, schedule))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::state::document::Shown;
    use crate::fixtures::{quick, solve, worked_example};
    use crate::search::{Algorithm, Stop};
    use crate::whatif::history::{Ended, Report};
    use crate::whatif::replan::{prepare, repair};

    #[test]
    fn the_published_schedule_is_found_while_a_repair_with_another_past_is_shown() {
        let plant = worked_example();
        let first = solve(&plant);
        let published = first.publish(&first.front[0]);
        let begun = &published.records[0];
        let overrun = Ended { order: begun.order.to_string(), step: begun.step, at: begun.times.end + 600 };
        let report = Report { now: 600, ended: vec![overrun], ..Report::default() };
        let situation = prepare(&published, &plant, &report).unwrap();
        let repaired = repair(&situation, &quick(Algorithm::IwhoPlus), &Stop::new(), &mut |_| {}).unwrap();

        let content = Content { plant, result: Some(Shown::new(repaired)), ..Content::default() };
        let (problem, schedule) = published_schedule(&content, &published).unwrap();
        assert_eq!(schedule.records(&problem), published.records);
    }
}
