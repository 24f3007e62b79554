//! Moving and pinning an operation of the schedule in view.

use super::edited::Edited;
use crate::app::state::document::Shown;
use crate::plant::Plant;
use crate::problem::OpId;
use crate::schedule::Schedule;
use crate::schedule::explain::reasons;
use crate::whatif::adjust::{Drop, drop_at};
use crate::whatif::shortcuts::{pin, pin_row, unpin};

/// The adjusted schedule, or why the operation does not move.
pub(crate) fn move_operation(shown: &Shown, drop: Drop) -> Result<Schedule, String> {
    let problem = &shown.outcome.problem;
    let before = shown.schedule();
    let after = drop_at(problem, before, drop)?;
    if after.placements == before.placements {
        let reason = reasons(problem, before)[drop.op].sentence(problem, before, drop.op);
        return Err(format!("{} stays where it is. {reason}", problem.title(drop.op)));
    }
    Ok(after)
}

pub(crate) fn toggle_pin(mut plant: Plant, shown: &Shown, op: OpId) -> Edited {
    let problem = &shown.outcome.problem;
    if pin_row(&plant, problem, op).is_some() {
        unpin(&mut plant, problem, op);
        Edited::new(format!("unpinning {}", problem.title(op)), plant)
    } else {
        pin(&mut plant, problem, shown.schedule(), op);
        Edited::new(format!("pinning {}", problem.title(op)), plant)
    }
}
