//! Short names for orders, made by dropping what their names share.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::plant::names::fold;
use crate::problem::{OpId, OrderId, Problem};

/// A key has no more characters.
const LONGEST_KEY: usize = 5;
/// Digits that all the numbers share are dropped from a number that is longer, down to one digit fewer.
const LONGEST_NUMBER: usize = 4;

/// No two orders have the same `short` or the same `key`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ShortName {
    /// Without the words that every name begins or ends with.
    pub trimmed: String,
    /// "12" for one of thirty "MFG-WO-2027-000…", and "R1" for "Rush 1" among them.
    pub short: String,
    /// The same, or if that is long, letters that only a legend explains.
    pub key: String,
}

/// By order.
pub(crate) fn of_orders(problem: &Problem) -> Vec<ShortName> {
    short_names(&problem.orders.iter().map(|order| order.name.as_str()).collect::<Vec<_>>())
}

/// "07", or "07/2" for its second lot.
pub(crate) fn with_lot(problem: &Problem, op: OpId, name: &str) -> String {
    problem.labels[op].lot.map_or_else(|| name.to_owned(), |lot| format!("{name}/{lot}"))
}

/// "07 + 12/2 + 31", with each order as `name` has it.
pub(crate) fn of_load<'a>(problem: &Problem, members: &[OpId], name: impl Fn(OrderId) -> &'a str) -> String {
    members.iter().map(|&op| with_lot(problem, op, name(problem.ops[op].order))).collect::<Vec<_>>().join(" + ")
}

/// As much of a name as `fits`. A number at its end is what goes last: "MF…00012", but "Press b…e A".
pub(crate) fn cut_inside(name: &str, mut fits: impl FnMut(&str) -> bool) -> String {
    if fits(name) {
        return name.to_owned();
    }
    let letters: Vec<char> = name.chars().collect();
    let digits = letters.iter().rev().take_while(|&&c| is_digit(c)).count();
    let keeping = |count: usize| -> String {
        let head = if digits == 0 { count - count / 3 } else { (count / 3).min(count.saturating_sub(digits)) };
        letters[..head].iter().chain(&['…']).chain(&letters[letters.len() - (count - head)..]).collect()
    };
    let counts: Vec<usize> = (1..letters.len().min(200)).collect();
    keeping(counts.partition_point(|&count| fits(&keeping(count))))
}

pub(super) fn short_names(names: &[&str]) -> Vec<ShortName> {
    let trimmed = without_shared_words(names);
    let mut choices: Vec<Vec<String>> = trimmed.iter().map(|name| abbreviations(name)).collect();
    let mut series: IndexMap<String, Vec<usize>> = IndexMap::new();
    for (index, name) in names.iter().enumerate().filter(|(_, name)| name.contains(is_digit)) {
        let pattern = runs(name).iter().map(|run| if run.starts_with(is_digit) { "0" } else { run }).collect();
        series.entry(pattern).or_default().push(index);
    }
    for members in series.values().filter(|members| members.len() > 1) {
        // A bare number is only clear if it is what most orders go by.
        let is_the_usual = 3 * members.len() >= 2 * names.len();
        let numbers = telling_numbers(&members.iter().map(|&index| names[index]).collect::<Vec<_>>());
        for (&index, number) in members.iter().zip(numbers) {
            let letters: Vec<char> = names[index].chars().filter(|c| c.is_alphabetic()).collect();
            let lead = |count: usize| letters.iter().take(count).collect::<String>() + &number;
            choices[index] = (usize::from(!is_the_usual)..=2).map(lead).collect();
        }
    }
    for ((own, trimmed), name) in choices.iter_mut().zip(&trimmed).zip(names) {
        own.retain(|choice| !choice.is_empty());
        own.extend([trimmed.clone(), (*name).to_owned()]);
    }
    let shorts = first_that_differ(&choices);

    let taken: FxHashSet<_> = shorts.iter().map(|short| fold(short)).collect();
    let mut spare_keys = (0..).map(letters_for).filter(|key| !taken.contains(&fold(key)));
    let mut all = Vec::new();
    for (trimmed, short) in trimmed.into_iter().zip(shorts) {
        let key = if short.chars().count() <= LONGEST_KEY { Some(short.clone()) } else { spare_keys.next() };
        all.push(ShortName { trimmed, short, key: key.unwrap_or_default() });
    }
    all
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

/// "WO-", "2027", "-", "012".
fn runs(name: &str) -> Vec<&str> {
    let (mut runs, mut rest) = (Vec::new(), name);
    while !rest.is_empty() {
        let is_number = rest.starts_with(is_digit);
        let (run, after) = rest.split_at(rest.find(|c| is_digit(c) != is_number).unwrap_or(rest.len()));
        runs.push(run);
        rest = after;
    }
    runs
}

/// The parts of the names between what they all begin with and what they all end with. Each keeps at least one.
fn unshared<'a, 'b>(names: &'a [Vec<&'b str>]) -> Vec<&'a [&'b str]> {
    let Some(first) = names.first().filter(|_| names.len() > 1) else {
        return names.iter().map(Vec::as_slice).collect();
    };
    let spare = names.iter().map(Vec::len).min().unwrap_or(0).saturating_sub(1);
    let leading = (0..spare).take_while(|&at| names.iter().all(|name| name[at] == first[at])).count();
    let from_end = |name: &Vec<&'b str>, at: usize| name[name.len() - 1 - at];
    let is_shared = |&at: &usize| names.iter().all(|name| from_end(name, at) == from_end(first, at));
    let trailing = (0..spare - leading).take_while(is_shared).count();
    names.iter().map(|name| &name[leading..name.len() - trailing]).collect()
}

fn without_shared_words(names: &[&str]) -> Vec<String> {
    let words: Vec<Vec<&str>> = names.iter().map(|name| name.split_whitespace().collect()).collect();
    unshared(&words).into_iter().map(|own| own.join(" ")).collect()
}

/// What differs among names that are alike but for their numbers.
fn telling_numbers(names: &[&str]) -> Vec<String> {
    let all_runs: Vec<Vec<&str>> = names.iter().map(|name| runs(name)).collect();
    let cores = unshared(&all_runs);
    let first = cores[0][0].as_bytes();
    let is_even = cores.iter().all(|core| core[0].len() == first.len() && core[0].starts_with(is_digit));
    let is_shared = |&at: &usize| is_even && cores.iter().all(|core| core[0].as_bytes()[at] == first[at]);
    let shared = (0..first.len() - 1).take_while(is_shared).count();
    let zeros = first[..shared].iter().take_while(|&&digit| digit == b'0').count();
    let is_long = first.len() - zeros > LONGEST_NUMBER;
    let dropped = if is_long { shared.min(first.len() + 1 - LONGEST_NUMBER) } else { zeros };
    cores.into_iter().map(|core| core.concat()[dropped..].to_owned()).collect()
}

/// For a name that is one of a kind, shortest first: "R1" for "Rush 1", "SK" for "Smith kitchen".
fn abbreviations(name: &str) -> Vec<String> {
    let letters = |count: usize| name.chars().filter(|c| c.is_alphabetic()).take(count).collect::<String>();
    let parts = runs(name);
    let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match parts.iter().rfind(|run| run.starts_with(is_digit)) {
        Some(_) if name.starts_with(is_digit) => vec![parts[0].to_owned()],
        Some(number) => vec![letters(1) + number, letters(2) + number],
        None if words.len() > 1 => {
            let initials = words.iter().take(3).filter_map(|word| word.chars().next()).flat_map(char::to_uppercase);
            vec![initials.collect()]
        }
        None => vec![letters(3), letters(LONGEST_KEY)],
    }
}

/// Those that have the same as another go on to their next choice.
fn first_that_differ(choices: &[Vec<String>]) -> Vec<String> {
    let mut chosen = vec![0; choices.len()];
    loop {
        let mut users: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (index, own) in choices.iter().enumerate() {
            users.entry(fold(&own[chosen[index]])).or_default().push(index);
        }
        let mut has_changed = false;
        for index in users.into_values().filter(|users| users.len() > 1).flatten() {
            if chosen[index] + 1 < choices[index].len() {
                chosen[index] += 1;
                has_changed = true;
            }
        }
        if !has_changed {
            return choices.iter().zip(chosen).map(|(own, at)| own[at].clone()).collect();
        }
    }
}

/// A to Z, then AA.
fn letters_for(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.to_string() } else { format!("{}{last}", letters_for(index / 26 - 1)) }
}
