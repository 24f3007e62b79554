//! Rows that show the same step of a job. Those for another material are one step, and those with another identifier,
//! line or date are separate work. Anything else is a question.

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::Columns;
use super::question::Topic;
use super::rows::Group;
use super::sample::{Sample, is_date};
use super::{JobList, titled};
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::Role;
use crate::plant::values::quoted;

/// What it shows when two rows of one step differ in a column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Material,
    /// Work that has been booked on the step.
    Booking,
    /// A line, a date, or an identifier that several rows share. It may part an order into jobs.
    Line,
    /// An identifier of one row, or a figure of one piece of work.
    OwnWork,
    Nothing,
}

const OF_THE_STEP: [Role; 7] =
    [Role::Step, Role::Process, Role::Machines, Role::Setup, Role::RunTime, Role::LeadDays, Role::CentreTime];

fn is_code(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains([' ', '.', ','])
}

pub(super) struct Repeats<'a> {
    columns: &'a Columns,
    /// By column.
    signs: Vec<Sign>,
}

impl<'a> Repeats<'a> {
    pub fn new(columns: &'a Columns, sample: &Sample) -> Self {
        let mut signs = Vec::new();
        for (index, column) in columns.list.iter().enumerate() {
            let (meaning, cells) = (&column.meaning, &sample.cells[index]);
            let is_unique = cells.iter().collect::<FxHashSet<_>>().len() == cells.len();
            let is_a_name = meaning.has_any(&["number", "reference", "card", "other_order"])
                || (meaning.has("total") && meaning.has_only(&["total"]));
            signs.push(match column.role {
                Role::Line | Role::Due => Sign::Line,
                Role::Ignored | Role::Product | Role::Note | Role::Release | Role::Family
                    if meaning.has_any(&["material", "component"]) =>
                {
                    Sign::Material
                }
                Role::Release => Sign::Line,
                Role::Quantity | Role::StepQuantity | Role::PiecesDone => Sign::OwnWork,
                Role::Ignored if !column.is_filled => Sign::Nothing,
                Role::Worked => Sign::Booking,
                Role::Ignored if meaning.has_any(&["actual", "labour"]) => Sign::Booking,
                Role::Ignored if meaning.has_any(&["product", "part", "customer", "worker"]) => Sign::Nothing,
                Role::Ignored if meaning.has("line") || meaning.has("date") || sample.mostly(index, is_date) => {
                    Sign::Line
                }
                Role::Ignored if is_a_name && sample.mostly(index, is_code) => {
                    if is_unique {
                        Sign::OwnWork
                    } else {
                        Sign::Line
                    }
                }
                Role::Ignored
                    if is_unique
                        && cells.len() > 2
                        && meaning.has_only(&["job"])
                        && sample.mostly(index, |cell| is_code(cell) && cell.len() > 4) =>
                {
                    Sign::OwnWork
                }
                _ => Sign::Nothing,
            });
        }
        Self { columns, signs }
    }

    /// The columns that may part an order into jobs, the likeliest first.
    pub fn lines(&self) -> impl Iterator<Item = usize> {
        let is_named_so =
            |index: usize| self.columns.list[index].role == Role::Line || self.columns.list[index].meaning.has("line");
        let all = || (0..self.signs.len()).filter(|&index| self.signs[index] == Sign::Line);
        all().filter(move |&index| is_named_so(index)).chain(all().filter(move |&index| !is_named_so(index)))
    }

    /// The job's own cells may stand on its first row only.
    fn differences(&self, first: &SheetRow, second: &SheetRow) -> Vec<usize> {
        let is_ditto = |index: usize| second.cell(index).is_empty() && self.columns.list[index].role != Role::Ignored;
        (0..self.signs.len()).filter(|&index| first.cell(index) != second.cell(index) && !is_ditto(index)).collect()
    }

    pub fn differ_in_material(&self, first: &SheetRow, second: &SheetRow) -> bool {
        self.differences(first, second).iter().any(|&index| self.signs[index] == Sign::Material)
    }

    pub fn step_of<'r>(&self, row: &'r SheetRow) -> Vec<&'r str> {
        OF_THE_STEP.into_iter().flat_map(|role| self.columns.all(role)).map(|column| row.cell(column)).collect()
    }

    /// For two rows that name different parts: whether those are only what one step uses.
    pub fn is_for_a_material(&self, first: &SheetRow, second: &SheetRow, job: &str, list: &mut JobList) -> bool {
        self.step_of(first) == self.step_of(second) && self.is_repeat(first, second, job, list)
    }

    /// For two rows of the same step.
    fn is_repeat(&self, first: &SheetRow, second: &SheetRow, job: &str, list: &mut JobList) -> bool {
        let differences = self.differences(first, second);
        let with = |signs: &[Sign]| differences.iter().copied().find(|&index| signs.contains(&self.signs[index]));
        let is_by_its_note = !self.columns.is_filled(second, &[Role::Step])
            && differences.iter().any(|&index| self.columns.list[index].role == Role::Note);
        let (material, booking) = (with(&[Sign::Material]), with(&[Sign::Booking]));
        let own_work = with(&[Sign::Line, Sign::OwnWork]);
        match own_work {
            None if material.is_some() => return true,
            None if is_by_its_note => return false,
            Some(_) if material.or(booking).is_none() => return false,
            _ => {}
        }
        let telling = own_work.or(booking).or(differences.first().copied());
        let subject = telling.map_or("", |index| self.columns.list[index].key.as_str());
        let question = list.ask(Topic::Repeats, subject, second, || {
            let step = [Role::Process, Role::Machines].map(|role| self.columns.cell(first, role));
            let step = step.into_iter().find(|name| !name.is_empty()).unwrap_or("its work");
            let how = match telling {
                Some(index) => format!(
                    "with {} and {} under {}",
                    quoted(first.cell(index)),
                    quoted(second.cell(index)),
                    quoted(subject)
                ),
                None => "alike in every column".to_owned(),
            };
            let is_another_part = telling.is_some() && telling == self.columns.position(Role::Product);
            let text = format!(
                "{} has {step} in rows {} and {}, {how}. Is that one step, or work to do twice?",
                titled(job),
                first.line,
                second.line
            );
            let is_a_code = |index: usize| is_code(first.cell(index)) && self.columns.list[index].meaning.has_only(&[]);
            (text, if is_another_part || telling.is_some_and(is_a_code) { "separate" } else { "one step" })
        });
        question.is_first()
    }

    /// Takes the rows that only repeat a step out of a job.
    pub fn take_out(&self, group: &mut Group, list: &mut JobList) {
        let closed = group.closed.iter().map(|&(row, _)| row).collect::<Vec<_>>();
        let mut seen = FxHashSet::default();
        for (index, row) in closed.iter().enumerate().rev() {
            // What is closed is only counted, so it raises no question.
            if !seen.insert(self.step_of(row))
                && closed[index + 1..].iter().any(|other| self.differ_in_material(row, other))
            {
                group.closed.remove(index);
                list.account.leave_out(REPEATS, row.line);
            }
        }
        if group.open.len() < 2 {
            return;
        }
        let mut kept = Vec::<&SheetRow>::new();
        let mut last_of = FxHashMap::default();
        for &row in &group.open {
            let step = self.step_of(row);
            // Without numbers, a step that comes again later is a second visit.
            let is_in_question = |earlier: &&SheetRow| {
                self.columns.is_filled(row, &[Role::Step])
                    || kept.last().is_some_and(|last| std::ptr::eq(*last, *earlier))
            };
            let earlier = last_of.get(&step).copied().filter(is_in_question);
            if !row.is_a_choice && earlier.is_some_and(|earlier| self.is_repeat(earlier, row, &group.name, list)) {
                list.account.leave_out(REPEATS, row.line);
            } else {
                kept.push(row);
                last_of.insert(step, row);
            }
        }
        if let Some(length) =
            (2..=kept.len() / 2).find(|&length| last_of.len() <= length && self.comes_in_rounds(&kept, length))
            && self.is_repeat(kept[0], kept[length], &group.name, list)
        {
            for row in kept.split_off(length) {
                list.account.leave_out(REPEATS, row.line);
            }
        }
        group.open = kept;
    }

    /// The whole route again and again, with a column that is not read changing exactly from one round to the next.
    fn comes_in_rounds(&self, rows: &[&SheetRow], length: usize) -> bool {
        let marks_rounds = |column: usize| {
            (1..rows.len()).all(|at| (rows[at].cell(column) == rows[at - 1].cell(column)) != at.is_multiple_of(length))
        };
        rows.len().is_multiple_of(length)
            && (length..rows.len()).all(|at| self.step_of(rows[at]) == self.step_of(rows[at - length]))
            && self.columns.all(Role::Ignored).chain(self.columns.all(Role::Product)).any(marks_rounds)
    }
}

const REPEATS: &str = "as repeats of a step";
