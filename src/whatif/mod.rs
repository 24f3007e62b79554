//! Questions about a plant and changes to a schedule: scenarios, advice, replanning and adjusting by hand.

pub(crate) mod adjust;
pub(crate) mod advice;
mod bottleneck;
pub(crate) mod changes;
pub(crate) mod compare;
pub(crate) mod history;
pub(crate) mod next_day;
pub(crate) mod replan;
pub(crate) mod shortcuts;
pub(crate) mod training;

#[cfg(test)]
mod tests;
