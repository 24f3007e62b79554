//! A slip in a name would give the shop a machine or a tool that it does not have.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::JobList;
use super::cells::names_in;
use super::columns::Columns;
use super::question::Topic;
use crate::files::sheet::Sheet;
use crate::files::vocabulary::Role;
use crate::plant::Text;
use crate::plant::names::{join, look_alike, same};
use crate::plant::values::quoted;

const MOST_COMPARED: usize = 300;

/// Asks about each name that looks like a commoner one, and respells those that the planner says are the same.
pub(super) fn settle(sheet: &mut Cow<Sheet>, columns: &Columns, list: &mut JobList) {
    let centres = columns.position(Role::Machines).or(columns.position(Role::Process));
    for (column, kind) in [(centres, "work centre"), (columns.position(Role::Tools), "tool")] {
        let Some(column) = column else { continue };
        let mut rows_of = IndexMap::<Text, Vec<usize>, FxBuildHasher>::default();
        for index in columns.data_from..sheet.rows.len() {
            for name in names_in(sheet.rows[index].cell(column)) {
                rows_of.entry(name).or_default().push(index);
            }
        }
        rows_of.truncate(MOST_COMPARED);
        rows_of.sort_by_key(|_, rows| std::cmp::Reverse(rows.len()));
        for (place, (name, rows)) in rows_of.iter().enumerate() {
            let Some(usual) = rows_of.keys().take(place).find(|other| look_alike(name, other) && !same(name, other))
            else {
                continue;
            };
            // Which of the two is the commoner may change from list to list, but the answer is for the pair.
            let subject = format!("{} / {}", name.min(usual), name.max(usual));
            // Codes often differ in one letter, and a slip is seldom made twice.
            let suggested = if rows.len() == 1 && name.contains(char::is_lowercase) { "same" } else { "another" };
            for &index in rows {
                let put = || (format!("Are {} and {} the same {kind}?", quoted(usual), quoted(name)), suggested);
                if list.ask(Topic::LookAlike, &subject, &sheet.rows[index], put).is_first() {
                    let names = names_in(sheet.rows[index].cell(column));
                    let respelt = join(names.iter().map(|other| if other == name { usual } else { other }));
                    sheet.to_mut().rows[index].replace(column, &respelt);
                }
            }
        }
    }
}
