//! The one way from a problem to a finished result, for the library, the commands and the window.

use std::sync::Arc;

use super::{Outcome, Tidying, solve};
use crate::files::saved::Published;
use crate::plant::finding::Findings;
use crate::problem::Problem;
use crate::search::plan::Plan;
use crate::search::{Progress, Settings, Stop};

/// What is asked of a search.
pub(crate) struct Request<'a> {
    /// Their time is for the tidying too.
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    /// The last result. If it is for the same plant, it is kept as far as it is not beaten.
    pub last: Option<&'a Outcome>,
    /// The schedule that is wanted of a front, and so is tidied. Without one, every quick pick is.
    pub choose: Option<&'a Chooser<'a>>,
    pub report: &'a mut (dyn FnMut(Progress) + Send),
}

/// Gives an index into the front.
pub(crate) type Chooser<'a> = dyn Fn(&Outcome) -> usize + 'a;

/// A front, and the index of the schedule that was wanted of it.
pub(crate) struct Picked {
    pub outcome: Outcome,
    pub pick: usize,
}

impl Request<'_> {
    /// The part of the last result that a search of `problem` builds on.
    pub fn basis(&self, problem: &Arc<Problem>, repairs: Option<&Published>) -> Option<Outcome> {
        self.last?.basis_for(problem, repairs, self.settings)
    }
}

/// Plans afresh, or improves the plan `from`.
pub(crate) fn plan(problem: &Arc<Problem>, from: Option<Plan>, request: Request) -> Result<Picked, Findings> {
    let (basis, tidying) = (request.basis(problem, None), Tidying::new(problem, request.settings));
    let settings = Settings { starts_anew: from.is_none(), ..tidying.leaving_time(request.settings) };
    let warm: Vec<Plan> = from.into_iter().chain(basis.iter().flat_map(Outcome::plans)).collect();
    let outcome = solve(problem, &settings, &warm, request.stop, request.report)?;
    Ok(outcome.conclude(basis.as_ref(), &tidying, request.choose))
}
