//! Journeys through the window, by label, with real searches of a few iterations.

mod dates;
mod desktops;
mod dropping;
mod editing;
mod ending;
mod faults;
mod filing;
mod job_lists;
mod made_up_shop;
mod month;
mod picking;
mod planning;
mod printing;
mod scenarios;
mod sharing;
mod slow_files;
mod today;
mod window;
