//! Questions about a plant and changes to a schedule: scenarios, advice, and adjusting by hand.

pub(crate) mod absence;
pub(crate) mod adjust;
pub(crate) mod advice;
pub(crate) mod adviser;
mod bottleneck;
pub(crate) mod changes;
pub(crate) mod compare;
mod delivery;
pub(crate) mod events;
pub(crate) mod remedies;
pub(crate) mod shortcuts;
pub(crate) mod training;

#[cfg(test)]
mod tests;
