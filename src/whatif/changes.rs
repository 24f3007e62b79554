//! How a scenario differs from the plant that it branched from: cell by cell, in words, and as edits to replay.

use rustc_hash::FxHashMap;

use crate::plant::edit::FIRST_WORKER;
use crate::plant::names::{Names, fold, in_words, is_reserved, join, same, split};
use crate::plant::schema::{Entity, Kind, Setting, TableId, col};
use crate::plant::skill::Skill;
use crate::plant::{Plant, Text, values};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    pub table: TableId,
    /// `None` for a row that was added.
    pub old_row: Option<usize>,
    /// `None` for a row that was removed.
    pub new_row: Option<usize>,
    pub cells: Vec<CellChange>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CellChange {
    pub heading: Text,
    pub was: Text,
    pub is: Text,
}

impl Change {
    /// The row as it is now, or as it was if it is gone.
    fn row<'a>(&self, old: &'a Plant, new: &'a Plant) -> &'a [Text] {
        match self.new_row {
            Some(row) => new.table(self.table).row(row),
            None => old.table(self.table).row(self.old_row.unwrap_or(0)),
        }
    }
}

/// A row's key, numbered in case it repeats.
fn keys(plant: &Plant, id: TableId) -> FxHashMap<(Vec<Text>, usize), usize> {
    let (mut counts, mut keys) = (FxHashMap::<Vec<Text>, usize>::default(), FxHashMap::default());
    for (index, row) in plant.table(id).filled_rows() {
        let key: Vec<Text> = id.key_columns().iter().map(|&column| fold(&row[column])).collect();
        let count = counts.entry(key.clone()).or_default();
        *count += 1;
        keys.insert((key, *count), index);
    }
    keys
}

pub(crate) fn between(old: &Plant, new: &Plant) -> Vec<Change> {
    let mut changes = Vec::new();
    for table in TableId::ALL.into_iter().filter(|&id| !id.is_history() && old.table(id) != new.table(id)) {
        let (before, after) = (keys(old, table), keys(new, table));
        let mut pairs: Vec<_> = after.iter().map(|(key, &row)| (before.get(key).copied(), Some(row))).collect();
        pairs.extend(before.iter().filter(|(key, _)| !after.contains_key(key)).map(|(_, &row)| (Some(row), None)));
        pairs.sort_by_key(|&(old, new)| (new.is_none(), new, old));
        let old_headers = old.headers(table);
        let columns: Vec<_> = new
            .headers(table)
            .into_iter()
            .map(|heading| (old_headers.iter().position(|other| *other == heading), heading))
            .collect();
        for (old_row, new_row) in pairs {
            let mut cells = Vec::new();
            for (column, (old_column, heading)) in columns.iter().enumerate() {
                let was = old_row.zip(*old_column).map_or("", |(row, column)| old.table(table).cell(row, column));
                let is = new_row.map_or("", |row| new.table(table).cell(row, column));
                if was != is {
                    cells.push(CellChange { heading: heading.clone(), was: was.into(), is: is.into() });
                }
            }
            if !cells.is_empty() {
                changes.push(Change { table, old_row, new_row, cells });
            }
        }
    }
    changes
}

fn missing_from(names: &Names, other: &Names) -> Vec<String> {
    other.iter().filter(|name| names.find(name).is_none()).map(str::to_owned).collect()
}

fn only_in(list: &str, other: &str) -> Vec<Text> {
    let other = split(other);
    split(list).into_iter().filter(|name| !other.contains(name)).collect()
}

/// Replays the changes from `base` to `scenario` on `plant`, which is what `base` has become since.
pub(crate) fn replay(base: &Plant, scenario: &Plant, plant: &Plant) -> Plant {
    if base == plant {
        return scenario.clone();
    }
    let mut result = plant.clone();
    for name in scenario.table(TableId::Times).workers() {
        if base.worker_column(name).is_none() {
            result.ensure_worker_column(name);
        }
    }
    for change in between(base, scenario) {
        if change.table != TableId::Resources {
            replay_row(&mut result, base, change.row(base, scenario), change);
        }
    }
    for entity in [Entity::Machine, Entity::Worker] {
        let (before, after) = (base.names(entity), scenario.names(entity));
        for name in missing_from(&after, &before) {
            result.remove(entity, &name);
        }
        for name in missing_from(&before, &after) {
            // Adding fails only for a name that the tables have brought in already.
            _ = result.add(entity, &name);
        }
    }
    result
}

/// `source` is the row that the change is about.
fn replay_row(result: &mut Plant, base: &Plant, source: &[Text], change: Change) {
    let Change { table, old_row, new_row, mut cells } = change;
    let mut key = vec![""; table.columns().len()];
    for &column in table.key_columns() {
        key[column] = &source[column];
    }
    let find = |is_equal: fn(&str, &str) -> bool| {
        let has_key = |row: &[Text]| table.key_columns().iter().all(|&column| is_equal(&row[column], key[column]));
        result.table(table).rows().position(has_key)
    };
    let found = find(|a, b| a == b).or_else(|| find(same));
    if new_row.is_none() {
        result.table_mut(table).retain(|index, _| Some(index) != found);
        return;
    }
    let row = match found {
        Some(row) => row,
        // The plant has since lost the row that the scenario changed.
        None if old_row.is_some() => return,
        None if table == TableId::Operators => {
            result.push_row(table, &[key[0], &join(result.names(Entity::Worker).iter())])
        }
        None => result.push_row(table, &key),
    };
    // A machine without a row was open to everyone.
    if table == TableId::Operators && old_row.is_none() {
        cells = vec![CellChange {
            heading: table.columns()[col::operators::WORKERS].name.into(),
            was: join(base.names(Entity::Worker).iter()).into(),
            is: source[col::operators::WORKERS].clone(),
        }];
    }
    for CellChange { heading, was, is } in cells {
        let Some(column) = result.headers(table).iter().position(|other| *other == heading) else { continue };
        let mut list = split(result.table(table).cell(row, column));
        list.retain(|name| !only_in(&was, &is).contains(name));
        list.extend(only_in(&is, &was).into_iter().filter(|name| !list.contains(name)).collect::<Vec<_>>());
        let text = if matches!(table.kind(column), Kind::Names(_)) { join(list) } else { is.into() };
        result.table_mut(table).set(row, column, &text);
    }
}

/// One line for each change, such as "Worker 2 learns Process 5, 50 min".
pub(crate) fn describe(old: &Plant, new: &Plant) -> Vec<String> {
    let (mut lines, mut turnover) = (Vec::new(), Vec::new());
    for entity in [Entity::Machine, Entity::Worker] {
        let (before, after) = (old.names(entity), new.names(entity));
        let (added, removed) = (missing_from(&before, &after), missing_from(&after, &before));
        lines.extend(added.iter().map(|name| format!("New {}: {name}", entity.word())));
        lines.extend(removed.iter().map(|name| format!("Without the {} {name}", entity.word())));
        turnover.extend(added.into_iter().chain(removed));
    }
    for change in between(old, new) {
        lines.extend(in_plain_words(old, new, &change, &turnover));
    }
    lines.dedup();
    lines
}

/// What follows from a machine or worker in `turnover` coming or going is not listed again.
fn in_plain_words(old: &Plant, new: &Plant, change: &Change, turnover: &[String]) -> Vec<String> {
    let Change { table, old_row, new_row, cells } = change;
    let row = change.row(old, new);
    let settled = |name: &Text| !turnover.iter().any(|other| other == name);
    let list_change = |was: &str, is: &str, gains: &dyn Fn(String) -> String, loses: &dyn Fn(String) -> String| {
        let [gained, lost] =
            [only_in(is, was), only_in(was, is)].map(|names| names.into_iter().filter(settled).collect::<Vec<_>>());
        let mut lines = Vec::new();
        if !gained.is_empty() {
            lines.push(gains(in_words(&gained)));
        }
        if !lost.is_empty() {
            lines.push(loses(in_words(&lost)));
        }
        lines
    };
    let list = |plant: &Plant, row: Option<usize>| match (row, table) {
        (None, TableId::Operators) => join(plant.names(Entity::Worker).iter()),
        _ => row.map_or("", |row| plant.table(*table).cell(row, 1)).to_owned(),
    };
    let (subject, who) = (&row[0], if row[0].is_empty() { "The whole shop" } else { &row[0] });
    let is_machine = *table == TableId::Absences && new.names(Entity::Machine).find(subject).is_some();
    let away = if is_machine { "down" } else { "away" };
    let is_same_shift =
        |other: &[Text]| other[1..] == row[1..] && split(&other[0]).into_iter().filter(settled).eq(split(subject));
    match (table, (old_row, new_row)) {
        (TableId::Resources | TableId::ImportMemory, _) => Vec::new(),
        (TableId::Times, _) if !settled(&row[col::times::MACHINE]) => Vec::new(),
        (TableId::Operators | TableId::Changeovers, _) if !settled(subject) => Vec::new(),
        (TableId::Times, (_, Some(_))) => {
            let machine = &row[col::times::MACHINE];
            let task = if machine.is_empty() { subject.to_string() } else { format!("{subject} on {machine}") };
            let workers = &new.headers(*table)[FIRST_WORKER..];
            let skills = cells.iter().filter(|cell| workers.contains(&cell.heading) && settled(&cell.heading));
            let time = |cell: &Text| Skill::in_cell(cell).map_or(cell.to_string(), Skill::in_words);
            let line = |CellChange { heading: worker, was, is }: &CellChange| match (was.is_empty(), is.is_empty()) {
                (true, _) if is_reserved(worker) => format!("{task} runs without a worker, {}", time(is)),
                (true, _) => format!("{worker} learns {task}, {}", time(is)),
                (_, true) => format!("{worker} no longer does {task}"),
                _ => format!("{worker} does {task} in {}, not {}", time(is), time(was).trim_end_matches(" min")),
            };
            skills.map(line).collect()
        }
        (TableId::Equipment, _) => {
            let (was, is) = (list(old, *old_row), list(new, *new_row));
            list_change(&was, &is, &|names| format!("{subject} can run on {names}"), &|names| {
                format!("{subject} no longer runs on {names}")
            })
        }
        (TableId::Operators, _) => {
            let (was, is) = (list(old, *old_row), list(new, *new_row));
            list_change(&was, &is, &|names| format!("{names} may run {subject}"), &|names| {
                format!("{names} may no longer run {subject}")
            })
        }
        (TableId::Routes, (Some(_), Some(_)))
            if cells.iter().all(|CellChange { heading, was, is }| {
                heading == table.columns()[col::routes::MACHINES].name
                    && !only_in(was, is).iter().chain(&only_in(is, was)).any(settled)
            }) =>
        {
            Vec::new()
        }
        (TableId::Plan, _) if same(subject, Setting::Handover.key()) => {
            let is_allowed = values::yes_or_no(new.setting(Setting::Handover)).unwrap_or(false);
            vec![format!("The next shift {} carry on with a job", if is_allowed { "may" } else { "may no longer" })]
        }
        (TableId::Plan, _) if same(subject, Setting::Spread.key()) => match new.setting(Setting::Spread) {
            "" | "0" => vec!["Times are taken as exact".to_owned()],
            percent => vec![format!("Times are taken to vary by {}%", percent.trim_end_matches('%'))],
        },
        (TableId::Absences, (None, _)) if row[1] == row[2] => vec![format!("{who} is {away} on {}", row[1])],
        (TableId::Absences, (None, _)) => vec![format!("{who} is {away} from {} to {}", row[1], row[2])],
        (TableId::Overtime, (None, _)) => vec![format!("Overtime for {who} from {} to {}", row[1], row[2])],
        (TableId::Shifts, _) if !split(subject).iter().all(settled) => Vec::new(),
        (TableId::Shifts, (None, _)) if old.table(*table).rows().any(is_same_shift) => Vec::new(),
        (TableId::Shifts, (_, None)) if new.table(*table).rows().any(is_same_shift) => Vec::new(),
        (_, (Some(_), Some(_))) => {
            let name = join(table.key_columns().iter().map(|&column| &row[column]).filter(|cell| !cell.is_empty()));
            let shown = |text: &Text| if text.is_empty() { "blank".to_owned() } else { text.to_string() };
            cells
                .iter()
                .map(|CellChange { heading, was, is }| match *heading == "Hold" {
                    true if is.is_empty() => format!("{name} is off hold"),
                    true => format!("{name} is on hold ({is})"),
                    false => format!("{name}: {heading} is {}, not {}", shown(is), shown(was)),
                })
                .collect()
        }
        (_, (was, _)) => {
            let filled = row
                .iter()
                .take(table.columns().len())
                .filter(|cell| !cell.is_empty())
                .map(Text::as_str)
                .collect::<Vec<_>>();
            vec![format!(
                "{} {}: {}",
                if was.is_some() { "Removed from" } else { "Added to" },
                table.name(),
                filled.join(", ")
            )]
        }
    }
}
