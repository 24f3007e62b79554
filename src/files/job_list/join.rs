//! Which of a file's sheets hold the list, and how two or more become one: orders in one, and their routings, their
//! details or the machines' speeds in another.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::Answers;
use super::columns::{Columns, is_blank};
use super::question::{Choice, Question, Topic};
use super::sample::is_figure;
use crate::files::sheet::{Joined, Sheet, SheetRow};
use crate::files::vocabulary::Role;
use crate::plant::names::{counted, fold, in_words, same};
use crate::plant::values::quoted;
use crate::plant::{Text, limits};

/// A workbook may have a tab for every week, and the first few are enough to look for a second table in.
const MOST_JOINED: usize = 12;
/// The roles by which a row of one sheet finds its rows in another.
const KEYS: [Role; 5] = [Role::Order, Role::Product, Role::Machines, Role::Process, Role::Step];

pub(super) struct Source<'a> {
    pub sheet: Cow<'a, Sheet>,
    pub columns: Columns,
    /// The indices of the sheets that are read, the main one first.
    pub used: Vec<usize>,
    /// For each joined sheet, the main one's column by which rows are looked up.
    pub keys: Vec<usize>,
    pub notes: Vec<String>,
    pub errors: Vec<String>,
}

/// The sheet that was chosen before, or else the one that looks most like a job list, with those that add to it. If
/// several are lists by themselves, that is a question.
pub(super) fn choose<'a>(sheets: &'a [Sheet], answers: &Answers) -> (Source<'a>, Option<Question>) {
    let columns: Vec<Columns> = sheets.iter().map(|sheet| Columns::find(sheet, answers)).collect();
    let chosen = answers.get(Topic::Sheet, "").and_then(|name| sheets.iter().position(|sheet| same(&sheet.name, name)));
    let is_a_list = |&index: &usize| columns[index].missing().is_empty() && !sheets[index].is_hidden;
    let lists: Vec<usize> = (0..sheets.len()).filter(is_a_list).collect();
    let mains = match chosen {
        Some(index) => vec![index],
        None if lists.is_empty() => (0..sheets.len().min(MOST_JOINED)).collect(),
        None => lists.clone(),
    };
    let mut sources = Vec::new();
    for main in mains {
        let mut source = Source::of(&sheets[main], columns[main].clone(), main);
        // A second round finds the speeds of machines that only the routings name.
        for other in [0..sheets.len().min(MOST_JOINED), 0..sheets.len().min(MOST_JOINED)].into_iter().flatten() {
            if !source.used.contains(&other)
                && !lists.contains(&other)
                && source.join(&sheets[other], &columns[other], answers)
            {
                source.used.push(other);
            }
        }
        sources.push(source);
    }
    let merit = |source: &Source| {
        let read = source.columns.list.iter().filter(|column| !matches!(column.role, Role::Ignored | Role::CentreTime));
        (
            source.columns.missing().is_empty(),
            !source.sheet.is_hidden,
            columns[source.used[0]].has(Role::Order),
            read.count(),
        )
    };
    let best = (0..sources.len()).rev().max_by_key(|&index| merit(&sources[index])).unwrap_or_default();
    let source = sources.swap_remove(best);
    let question = (lists.len() > 1).then(|| {
        let names: Vec<&str> = lists.iter().map(|&index| sheets[index].name.as_str()).collect();
        let text = format!("{} could each be the list of open jobs. Which is it?", in_words(&names));
        Question {
            choices: names.iter().map(|name| Choice::new(name, name)).collect(),
            answer: chosen.map(|index| sheets[index].name.as_str().into()),
            ..Question::new(Topic::Sheet, "", text, &source.sheet.name)
        }
    });
    (source, question)
}

/// A column of the main sheet, and the one of the other that has the same things in it.
#[derive(Clone, Copy)]
struct Link {
    own: usize,
    other: usize,
}

fn distinct(sheet: &Sheet, columns: &Columns, column: usize) -> FxHashSet<Text> {
    let cells = sheet.rows[columns.data_from..].iter().map(|row| row.cell(column));
    cells.filter(|cell| !is_blank(cell)).map(key_of).collect()
}

/// One export pads its numbers with noughts, and another does not.
fn key_of(cell: &str) -> Text {
    match cell.parse::<u64>() {
        Ok(number) => number.to_string().into(),
        Err(_) => fold(cell),
    }
}

impl<'a> Source<'a> {
    pub fn of(sheet: &'a Sheet, columns: Columns, index: usize) -> Self {
        Self {
            sheet: Cow::Borrowed(sheet),
            columns,
            used: vec![index],
            keys: Vec::new(),
            notes: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// The keys that a cell stands for: one, or each machine of a choice.
    fn keys_in(&self, row: &SheetRow, column: usize) -> Vec<Text> {
        match self.columns.list[column].role {
            Role::Machines => super::cells::names_in(row.cell(column)),
            _ => vec![row.cell(column).into()],
        }
    }

    /// The columns that the two have in common, by role or heading and by their cells.
    fn links(&self, sheet: &Sheet, columns: &Columns) -> Vec<Link> {
        let data = &self.sheet.rows[self.columns.data_from..];
        let mut links: Vec<Link> = Vec::new();
        let unread = self
            .columns
            .all(Role::Ignored)
            .filter(|&own| self.columns.list[own].meaning.has_any(&["number", "component"]));
        for own in KEYS.into_iter().filter_map(|role| self.columns.position(role)).chain(unread) {
            let column = &self.columns.list[own];
            let is_a_key = KEYS.contains(&column.role);
            if !is_a_key && !links.is_empty() {
                break;
            }
            let mut wanted: FxHashSet<Text> =
                data.iter().flat_map(|row| self.keys_in(row, own)).map(|key| key_of(&key)).collect();
            wanted.remove("");
            // Small numbers are found in any column.
            let are_names = wanted.iter().any(|key| !is_figure(key) || key.len() > 3);
            let mut best = None;
            for (other, theirs) in
                columns.list.iter().enumerate().filter(|(other, _)| links.iter().all(|link| link.other != *other))
            {
                let is_alike = (is_a_key && theirs.role == column.role) || same(&theirs.key, &column.key);
                if is_alike || (are_names && matches!(theirs.role, Role::Ignored | Role::Order | Role::Product)) {
                    let has = distinct(sheet, columns, other);
                    let shared = wanted.intersection(&has).count();
                    if shared > 0 && (is_alike || 2 * shared >= wanted.len()) {
                        best = best.max(Some((is_alike, shared, std::cmp::Reverse(other))));
                    }
                }
            }
            links.extend(best.map(|(.., other)| Link { own, other: other.0 }));
        }
        // A step's number means nothing without its job or part.
        if links.first().is_some_and(|link| self.columns.list[link.own].role == Role::Step) {
            links.clear();
        }
        links
    }

    /// Puts another sheet's columns beside these, if it belongs to them and has something that they lack.
    fn join(&mut self, sheet: &Sheet, columns: &Columns, answers: &Answers) -> bool {
        let lacks = |role: Role| !self.columns.has(role);
        let is_of_use =
            |role: Role| !matches!(role, Role::Ignored | Role::Note | Role::Order | Role::Customer | Role::Worker);
        let needs_more = !self.columns.missing().is_empty();
        let adds = |role: Role| is_of_use(role) && (lacks(role) || role == Role::Status);
        if !self.columns.has_headings()
            || !columns.has_headings()
            || !(needs_more || columns.list.iter().any(|column| adds(column.role)))
        {
            return false;
        }
        let links = self.links(sheet, columns);
        let Some(&first) = links.first() else { return false };
        let key_role = self.columns.list[first.own].role;
        let mut rows_by_key = FxHashMap::<Vec<Text>, Vec<&SheetRow>>::default();
        for row in sheet.rows[columns.data_from..].iter().filter(|row| !is_blank(row.cell(first.other))) {
            rows_by_key.entry(links.iter().map(|link| key_of(row.cell(link.other))).collect()).or_default().push(row);
        }
        // A list that is whole takes only a job's own details from elsewhere, and is never multiplied.
        let is_a_lookup = rows_by_key.values().all(|rows| rows.len() == 1);
        if !(needs_more || (is_a_lookup && key_role == Role::Order)) {
            return false;
        }
        // Several rows for one of these are the steps of a routing, or else the machines to choose from.
        let is_by_step = links
            .iter()
            .any(|link| matches!(self.columns.list[link.own].role, Role::Step | Role::Process | Role::Machines));

        let added: Vec<usize> =
            (0..columns.list.len()).filter(|&other| links.iter().all(|link| link.other != other)).collect();
        let width = self.columns.list.len();
        let mut joined = Sheet::clone(&self.sheet);
        let mut header = SheetRow::default();
        header.line = joined.rows[self.columns.header].line;
        header.cells = self
            .columns
            .list
            .iter()
            .chain(added.iter().map(|&other| &columns.list[other]))
            .map(|column| column.heading.clone())
            .collect();
        joined.joined.push(Joined { label: sheet.label.clone(), first_column: width });
        joined.rows = vec![header];
        let mut found = FxHashSet::default();
        for row in &self.sheet.rows[self.columns.data_from..] {
            let mut copies = 0;
            for key in self.keys_in(row, first.own) {
                let rest = links[1..].iter().map(|link| key_of(row.cell(link.own)));
                let whole_key: Vec<Text> = [key_of(&key)].into_iter().chain(rest).collect();
                let matches =
                    rows_by_key.get(&whole_key).map_or(vec![None], |rows| rows.iter().copied().map(Some).collect());
                for other in matches {
                    let mut copy = row.clone();
                    if !key.is_empty() {
                        copy.replace(first.own, &key);
                    }
                    copy.is_a_choice |= is_by_step && copies > 0;
                    copy.joined_lines.push(other.map(|other| other.line));
                    for (column, &from) in (width..).zip(&added) {
                        copy.append(column, other.unwrap_or(&SheetRow::default()), from);
                    }
                    copy.is_hidden |= other.is_some_and(|other| other.is_hidden);
                    joined.rows.push(copy);
                    copies += 1;
                }
                found.insert(whole_key);
            }
            if copies == 0 {
                let mut copy = row.clone();
                copy.joined_lines.push(None);
                joined.rows.push(copy);
            }
            if joined.rows.len() * (width + added.len()) > limits::CELLS {
                self.errors.push(format!(
                    "{}: Together with {}, it has more than {} cells.",
                    joined.label,
                    sheet.label,
                    limits::CELLS
                ));
                return false;
            }
        }
        let joined_columns = Columns::find(&joined, answers);
        if needs_more && joined_columns.missing().len() > self.columns.missing().len() {
            return false;
        }
        let by: Vec<String> = links.iter().map(|link| quoted(&self.columns.list[link.own].key)).collect();
        let unused: usize =
            rows_by_key.iter().filter(|(key, _)| !found.contains(*key)).map(|(_, rows)| rows.len()).sum();
        let rest = if unused > 0 { format!(" No job needs {} of it.", counted(unused, "row")) } else { String::new() };
        self.notes.push(format!(
            "{} is joined to {} by {}.{rest}",
            quoted(&sheet.name),
            quoted(&joined.name),
            in_words(&by)
        ));
        self.keys.push(first.own);
        (self.sheet, self.columns) = (Cow::Owned(joined), joined_columns);
        true
    }
}
