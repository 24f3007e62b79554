//! The theme, and the pieces that more than one page or dialog is built from.

mod buttons;
mod fields;
pub(crate) mod gantt;
pub(crate) mod headline;
mod layout;
mod lists;
pub(crate) mod problems;
pub(crate) mod scatter;
mod text;
pub(crate) mod theme;

pub(crate) use buttons::{button, choice, icon_button, primary};
pub(crate) use fields::{date_picker, focus_and_select, moment_field, take_enter, text_field, time_of_day_field};
pub(crate) use layout::{banner, card, empty_state, field, form, full_card, right_then_rest, side, snug_card};
pub(crate) use lists::{
    Sorting, TIGHT_ROW, blank_row, drop_down, drop_down_of_width, keep_in_front, list, list_header, list_row,
    long_list, named_row,
};
pub(crate) use text::{fault, name_in, note, strong, text_in, truncated, with_icon};
