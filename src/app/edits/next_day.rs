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
    let problem = problem_of(content, published).ok_or("The published schedule no longer fits its plant.")?;
    if !problem.clock.is_dated() {
        return Err("The published schedule has no dates. Run, and publish again.".to_owned());
    }
    let schedule = Schedule::from_records(&problem, &published.records)?;
    let start = next_start(&problem, now);
    let day = advance(&content.plant, &problem, &schedule, start);
    let lines = vec![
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
    let go_on = Some(GoOn::StartNextDay(Box::new(day.plant)));
    Ok(Dialog::Report { title: "Start the next day?".to_owned(), lines, go_on })
}

fn problem_of(content: &Content, published: &Published) -> Option<Arc<Problem>> {
    if let Some(shown) = &content.result
        && shown.outcome.problem.plant == published.plant
        && shown.outcome.problem.ops.len() == published.records.len()
    {
        return Some(shown.outcome.problem.clone());
    }
    // As history, the published operations need nothing of the tables, which may have changed under them.
    compile_after(&published.plant, &Past { settled: published.records.clone(), ..Past::default() }).problem
}
