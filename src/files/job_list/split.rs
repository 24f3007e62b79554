//! An order may be several jobs: one for each sub-assembly, each part, or each line or delivery.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::answers::Answers;
use super::columns::{Columns, is_blank};
use super::question::Topic;
use super::repeats::Repeats;
use super::rows::Group;
use super::sample::rough_number;
use super::{JobList, titled};
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::Role;
use crate::plant::Text;
use crate::plant::names::{fold, in_words, look_alike, same};
use crate::plant::values::{quoted, trimmed};

/// The rows of an order that have one value in a column.
struct Share<'a> {
    value: &'a str,
    rows: Vec<&'a SheetRow>,
}

/// A blank cell is like the one above it.
fn shares<'a>(rows: &[&'a SheetRow], column: usize) -> Vec<Share<'a>> {
    let mut shares = IndexMap::<Text, Share>::new();
    let mut value = rows.iter().map(|row| row.cell(column)).find(|cell| !is_blank(cell)).unwrap_or_default();
    for &row in rows {
        if !is_blank(row.cell(column)) {
            value = row.cell(column);
        }
        shares.entry(fold(value)).or_insert(Share { value, rows: Vec::new() }).rows.push(row);
    }
    shares.into_values().collect()
}

fn varies(rows: &[&SheetRow], column: usize) -> bool {
    rows.iter().any(|row| row.cell(column) != rows[0].cell(column))
}

pub(super) fn into_jobs<'a>(
    mut group: Group<'a>,
    columns: &Columns,
    repeats: &Repeats,
    list: &mut JobList,
) -> Vec<Group<'a>> {
    if let Some(column) = columns.position(Role::Assembly) {
        if varies(&group.rows, column) {
            return by_assembly(&group, columns, column, list);
        }
    } else if let Some((row, column)) = group.first_filled(columns, Role::Parent) {
        group.parent = Some(trimmed(row.cell(column))).filter(|parent| !same(parent, &group.name));
    }
    let mut jobs = Vec::new();
    for part in by_product(group, columns, repeats, list) {
        jobs.extend(by_line(part, columns, repeats, &list.settled));
    }
    jobs
}

fn by_product<'a>(group: Group<'a>, columns: &Columns, repeats: &Repeats, list: &mut JobList) -> Vec<Group<'a>> {
    let Some((first, column)) = group.first_filled(columns, Role::Product) else { return vec![group] };
    if !varies(&group.rows, column) {
        let name = trimmed(&format!("{} {}", group.name, first.cell(column)));
        return vec![alone(group, [name], &list.settled)];
    }
    let parts = shares(&group.rows, column);
    if parts.len() > 1
        && parts[1..].iter().all(|part| repeats.is_for_a_material(parts[0].rows[0], part.rows[0], &group.name, list))
    {
        return vec![group];
    }
    if parts.len() > 1 && parts[1..].iter().all(|part| is_misspelt(&parts[0], part, columns, list)) {
        return vec![group];
    }
    if parts.len() > 1 {
        list.note("An order for several different parts is planned as a job for each.");
    }
    let mut jobs = divide(&group, parts, " ", |share, part| same(share.value, part), &list.settled);
    let levels: Vec<_> = jobs.iter().map(|job| rough_number(columns.cell(job.rows[0], Role::Level))).collect();
    for index in (0..jobs.len()).filter(|&index| levels[index].is_some()) {
        let is_nearer_the_top = |&other: &usize| levels[other].is_some() && levels[other] < levels[index];
        // A list in the order of the work has the whole after its parts.
        if let Some(parent) = (0..index).rev().chain(index..jobs.len()).find(is_nearer_the_top) {
            (jobs[index].parent, jobs[index].is_a_part) = (Some(jobs[parent].name.clone()), true);
        }
    }
    jobs
}

/// A part that begins as the first does is another one, however alike they are called.
fn is_misspelt(first: &Share, other: &Share, columns: &Columns, list: &mut JobList) -> bool {
    let role = [Role::Step, Role::Process, Role::Machines].into_iter().find(|&role| columns.has(role));
    let goes_on = role.is_some_and(|role| columns.cell(first.rows[0], role) != columns.cell(other.rows[0], role));
    let put = || (format!("Are {} and {} the same part?", quoted(first.value), quoted(other.value)), "same");
    goes_on
        && look_alike(first.value, other.value)
        && list.ask(Topic::LookAlike, &format!("{} / {}", first.value, other.value), other.rows[0], put).is_first()
}

/// An order whose route comes again for another line, date or lot.
fn by_line<'a>(group: Group<'a>, columns: &Columns, repeats: &Repeats, answers: &Answers) -> Vec<Group<'a>> {
    let step_of = |row: &'a SheetRow| [Role::Step, Role::Process, Role::Machines].map(|role| columns.cell(row, role));
    let mut seen = FxHashSet::default();
    let number_or_step = |row: &'a SheetRow| match step_of(row) {
        [number, ..] if !number.is_empty() => [number, "", ""],
        step => step,
    };
    let has_a_step_twice = group.rows.len() > 1 && !group.rows.iter().all(|&row| seen.insert(number_or_step(row)));
    for column in repeats.lines() {
        let is_stated = columns.list[column].role == Role::Line;
        if !(has_a_step_twice || is_stated) || !varies(&group.rows, column) {
            continue;
        }
        let lines = shares(&group.rows, column);
        let step = |row: &'a SheetRow| {
            if columns.list[column].meaning.has("line") { number_or_step(row) } else { step_of(row) }
        };
        let ends = |line: &Share<'a>| [line.rows[0], line.rows[line.rows.len() - 1]];
        let is_route_again = |end: usize| {
            lines[1..].iter().all(|line| {
                let [own, other] = [line, &lines[0]].map(|line| ends(line)[end]);
                step(own) == step(other) && !repeats.differ_in_material(own, other)
            })
        };
        if lines.len() > 1 && (is_stated || is_route_again(0) || is_route_again(1)) {
            return divide(&group, lines, "/", |_, _| true, answers);
        }
    }
    let candidates = repeats.lines().chain(columns.all(Role::Assembly)).filter(|_| !answers.known_jobs.is_empty());
    let names: Vec<Text> =
        candidates.map(|column| trimmed(&format!("{}/{}", group.name, group.rows[0].cell(column)))).collect();
    vec![alone(group, names, answers)]
}

/// The last job that is left of an order keeps the name that it had beside the others.
fn alone<'a>(mut group: Group<'a>, names: impl IntoIterator<Item = Text>, answers: &Answers) -> Group<'a> {
    if let Some(name) = names.into_iter().find(|name| answers.known_jobs.contains_key(&fold(name))) {
        group.name = name;
    }
    group
}

/// A job that has been alone in its order keeps its name too. `is_it` tells it by its part.
fn divide<'a>(
    order: &Group<'a>,
    shares: Vec<Share<'a>>,
    between: &str,
    is_it: impl Fn(&Share, &str) -> bool,
    answers: &Answers,
) -> Vec<Group<'a>> {
    let mut plain = answers.known_jobs.get(&fold(&order.name));
    let is_alone = shares.len() == 1;
    let mut jobs = Vec::new();
    for share in shares {
        let mut name = trimmed(&format!("{}{between}{}", order.name, share.value));
        if !answers.known_jobs.contains_key(&fold(&name))
            && (is_alone || plain.take_if(|part| is_it(&share, part)).is_some())
        {
            name = order.name.clone();
        }
        jobs.push(Group { rows: share.rows, parent: order.parent.clone(), ..Group::new(name, order.head) });
    }
    jobs
}

/// The main assembly keeps the order's name. Each of the others goes into its Parent, or else into the main one.
fn by_assembly<'a>(order: &Group<'a>, columns: &Columns, column: usize, list: &mut JobList) -> Vec<Group<'a>> {
    let mut parts = IndexMap::<Text, Share>::new();
    // Where the main assembly has no name, a blank is not like the cell above.
    if is_blank(order.rows[0].cell(column)) || order.rows.iter().all(|row| columns.is_filled(row, &[Role::Order])) {
        for &row in &order.rows {
            let value = columns.cell(row, Role::Assembly);
            parts.entry(fold(value)).or_insert(Share { value, rows: Vec::new() }).rows.push(row);
        }
    } else {
        parts.extend(shares(&order.rows, column).into_iter().map(|share| (fold(share.value), share)));
    }
    let parent_of = |part: &Share| parts.get_index_of(&fold(columns.cell(part.rows[0], Role::Parent)));
    let is_main = |part: &Share| {
        let names = [&*order.name, columns.cell(order.head, Role::Product), "main", "top"];
        part.value.bytes().all(|byte| matches!(byte, b'0' | b'.' | b','))
            || names.iter().any(|name| same(name, part.value))
    };
    let has_no_parent = |part: &Share| columns.has(Role::Parent) && !columns.is_filled(part.rows[0], &[Role::Parent]);
    let main = parts.values().position(is_main).or_else(|| parts.values().position(has_no_parent)).or_else(|| {
        let names: Vec<&str> = parts.values().map(|part| part.value).collect();
        let text = || {
            format!(
                "{} has the assemblies {}. Which of a job's assemblies waits for the others?",
                titled(&order.name),
                in_words(&names)
            )
        };
        match list.ask(Topic::MainAssembly, "", order.rows[0], || (text(), "last")).value() {
            "first" => Some(0),
            "last" => Some(parts.len() - 1),
            _ => None,
        }
    });
    let name = |index: usize| match Some(index) == main {
        true => order.name.clone(),
        false => trimmed(&format!("{}/{}", order.name, parts[index].value)),
    };
    let mut jobs = Vec::new();
    for (index, part) in parts.values().enumerate() {
        let parent = parent_of(part).filter(|&parent| parent != index).or(main).filter(|_| Some(index) != main);
        let job = Group::new(name(index), order.head);
        jobs.push(Group { rows: part.rows.clone(), parent: parent.map(name), is_a_part: parent.is_some(), ..job });
    }
    list.note("Each sub-assembly is a job of its own, which the assembly that it goes into waits for.");
    jobs
}
