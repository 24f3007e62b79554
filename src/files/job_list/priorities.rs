//! Reads a job's priority as the weight of its lateness.

use std::collections::BTreeSet;

use rust_decimal::Decimal;

use super::answers::conventions_in;
use super::cells::{CellReader, Failed};
use super::columns::{Columns, is_blank};
use super::question::Topic;
use super::rows::Group;
use super::sample::rough_number;
use super::{JobList, titled};
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Role, flag, says_rush};
use crate::plant::Text;
use crate::plant::priority::{RUSH_WEIGHT, Urgent, weight_of_number, weight_of_word};
use crate::plant::values::{quoted, trimmed};

/// The numbers that a column has held are kept under this, so that a job's weight does not change with the others'.
const IN_USE: &str = "priorities";
/// With more, each job has a place of its own in a queue, which is drawn up anew each day.
const MOST_KEPT: usize = 20;

struct Scale {
    column: usize,
    /// The numbers, sorted.
    in_use: Vec<Decimal>,
    /// Some job has nothing there.
    is_sparse: bool,
}

/// One for each Priority column.
pub(super) struct Priorities(Vec<Scale>);

impl Priorities {
    pub fn of(groups: &[Group], columns: &Columns, list: &mut JobList) -> Self {
        let mut all = Vec::new();
        for column in columns.all(Role::Priority) {
            let key = &columns.list[column].key;
            let open = groups.iter().filter(|group| !group.open.is_empty()).flat_map(|group| &group.rows);
            let cells: BTreeSet<&str> = open.map(|row| row.cell(column)).collect();
            let kept = list.settled.kept_under(IN_USE, key).unwrap_or_default().split(' ');
            let in_use: BTreeSet<Decimal> = cells.into_iter().chain(kept).filter_map(rough_number).collect();
            if (1..=MOST_KEPT).contains(&in_use.len()) {
                list.settled.keep_under(
                    IN_USE,
                    key,
                    &in_use.iter().map(Decimal::to_string).collect::<Vec<_>>().join(" "),
                );
            }
            let is_sparse = groups.iter().any(|group| group.rows.iter().all(|row| is_blank(row.cell(column))));
            all.push(Scale { column, in_use: Vec::from_iter(in_use), is_sparse });
        }
        Self(all)
    }

    /// The most urgent that any of the job's rows gives; empty for the usual.
    pub fn weight(&self, cells: &mut CellReader, group: &Group) -> Result<Text, Failed> {
        let mut most = None;
        for scale @ Scale { column, .. } in &self.0 {
            let mut rows: Vec<&SheetRow> =
                group.rows.iter().copied().filter(|row| !is_blank(row.cell(*column))).collect();
            rows.dedup_by_key(|row| row.cell(*column));
            for row in if rows.is_empty() { vec![group.head] } else { rows } {
                most = most.max(weight_in(cells, row, scale)?);
            }
        }
        for column in cells.columns.all(Role::Note) {
            for &row in group.open.iter().filter(|row| says_rush(row.cell(column))) {
                let note = trimmed(row.cell(column));
                let put =
                    || (format!("{} has the note {}. How urgent is it?", titled(&group.name), quoted(&note)), "Rush");
                most = most.max(
                    weight_of_word(&cells.ask(Topic::PriorityWord, &note, row, put))
                        .and_then(|weight| weight.parse().ok()),
                );
            }
        }
        Ok(most.filter(|&weight| weight != Decimal::ONE).map_or_else(Text::default, |weight| weight.to_string().into()))
    }
}

fn weight_in(cells: &mut CellReader, row: &SheetRow, scale: &Scale) -> Result<Option<Decimal>, Failed> {
    let &Scale { column, ref in_use, is_sparse } = scale;
    let (text, heading) = (cells.text(row, column)?, &cells.columns.list[column]);
    let as_flag = flag(text).filter(|_| heading.meaning.has("rush") || rough_number(text).is_none());
    let weight = match (as_flag, weight_of_word(text), rough_number(text)) {
        _ if text.is_empty() => return Ok(None),
        (Some(false), ..) => return Ok(None),
        (Some(true), ..) => RUSH_WEIGHT,
        (_, Some(weight), _) => weight,
        // Beside blanks, a 1 is a tick. A number that all jobs share sets none apart.
        (.., Some(number)) if in_use.len() < 2 => {
            return Ok((number == Decimal::ONE && is_sparse).then_some(Decimal::TEN));
        }
        (.., Some(number)) => {
            let scale = format!("runs from {} to {}", in_use[0], in_use[in_use.len() - 1]);
            let answer = cells.ask(Topic::Urgent, "", row, || {
                (format!("{} {scale}. Which end is the most urgent?", quoted(&heading.key)), "lowest")
            });
            let urgent = conventions_in(|_| Some(&answer)).urgent.unwrap_or(Urgent::Lowest);
            return Ok(Some(weight_of_number(number, in_use, urgent)));
        }
        (None, None, None) => {
            let put = || (format!("How urgent is {} under {}?", quoted(text), quoted(&heading.key)), "Normal");
            weight_of_word(&cells.ask(Topic::PriorityWord, &trimmed(text), row, put)).unwrap_or("1")
        }
    };
    Ok(weight.parse().ok())
}
