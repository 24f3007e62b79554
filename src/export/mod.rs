//! Schedules as PDF, CSV, workbook and JSON.

pub(crate) mod json;
pub(crate) mod lists;
pub(crate) mod pdf;
pub(crate) mod table;

#[cfg(test)]
mod tests;
