//! Adds a job that was typed into its form.

use super::edited::Edited;
use crate::app::state::forms::add_job::AddJob;
use crate::plant::finding::Place;
use crate::plant::schema::{TableId, col};
use crate::whatif::shortcuts::ensure_start;

pub(crate) fn finish(form: &AddJob) -> Result<Edited, String> {
    let job = form.cleaned()?;
    let name = &job.order[col::orders::ORDER];
    let mut plant = job.add_to(&form.plant);
    if job.has_due_date() {
        ensure_start(&mut plant);
    }
    let go_to = Some(Place::cell(TableId::Orders, plant.table(TableId::Orders).len() - 1, col::orders::ORDER));
    let notice = Some(format!("Added {name}. Press Run to plan it."));
    Ok(Edited { notice, go_to, ..Edited::new(format!("adding {name}"), plant) })
}
