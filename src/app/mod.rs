//! The window: a thin front over the same functions as the command line.
//!
//! Views read a [`Scene`](state::scene::Scene) and leave [`Message`](state::message::Message)s in it;
//! `shell::update` applies them, one named undo step per edit. A view keeps only what is passing, such as its
//! scrolling, its focus, or the answers in a form that has not been confirmed.
//!
//! | Part      | Its job                                              | Imports            |
//! | --------- | ---------------------------------------------------- | ------------------ |
//! | `state`   | The document, the forms and the messages             |                    |
//! | `edits`   | What an edit or a form makes of a plant              | `state`            |
//! | `work`    | Checks, searches and files, on other threads         | `state`, `edits`   |
//! | `widgets` | The theme, and what more than one view is built from | `state`            |
//! | `pages`   | A folder for each page; they do not know each other  | `state`, `widgets` |
//! | `dialogs` | A file or folder for each dialog                     | `state`, `widgets` |
//! | `bars`    | The menus, the tabs with Run, and the status bar     | `state`, `widgets` |
//! | `shell`   | The window, each frame, and applying the messages    | all of them        |
//!
//! `tests/layers.rs` holds the sources to this table.

mod bars;
mod dialogs;
mod edits;
mod pages;
mod shell;
mod state;
mod widgets;
mod work;

#[cfg(test)]
mod tests;

#[cfg(feature = "frame-bench")]
pub use shell::bench;
pub(crate) use shell::window::run;
