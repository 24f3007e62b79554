//! One folder for each page.

pub(crate) mod advice;
pub(crate) mod plant;
pub(crate) mod replan;
pub(crate) mod results;
pub(crate) mod schedule;
pub(crate) mod welcome;
pub(crate) mod what_if;
