//! Names: matching them whatever their case and spacing, and lists of them in one cell.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Text;

pub(crate) const NO_MACHINE: &str = "No machine";
pub(crate) const NO_WORKER: &str = "No worker";

/// The form in which two spellings of one name are equal.
pub(crate) fn fold(name: &str) -> Text {
    if name.is_ascii() {
        let mut folded: Text = name.split_whitespace().collect();
        folded.make_ascii_lowercase();
        return folded;
    }
    name.nfkc().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

pub(crate) fn same(a: &str, b: &str) -> bool {
    a == b || fold(a) == fold(b)
}

pub(crate) fn is_reserved(name: &str) -> bool {
    name.trim_start().starts_with(['N', 'n']) && (same(name, NO_MACHINE) || same(name, NO_WORKER))
}

/// The names in a comma-separated cell. A name containing a comma stands in double quotes.
pub(crate) fn split(cell: &str) -> Vec<Text> {
    let mut names = Vec::new();
    let mut name = Text::default();
    let mut quoted = false;
    let mut chars = cell.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' if quoted && chars.next_if_eq(&'"').is_some() => name.push('"'),
            '"' if quoted || name.trim().is_empty() => quoted = !quoted,
            ',' if !quoted => names.push(Text::from(std::mem::take(&mut name).trim())),
            _ => name.push(c),
        }
    }
    names.push(name.trim().into());
    names.retain(|name| !name.is_empty());
    names
}

pub(crate) fn join<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let quote = |name: &str| {
        if name.contains([',', ';']) || name.starts_with('"') {
            format!("\"{}\"", name.replace('"', "\"\""))
        } else {
            name.to_owned()
        }
    };
    names.into_iter().map(|name| quote(name.as_ref())).collect::<Vec<_>>().join(", ")
}

/// "A", "A and B", "A, B and C", or the first few and a count of the rest.
pub(crate) fn in_words<S: AsRef<str>>(names: &[S]) -> String {
    const SHOWN: usize = 5;
    let mut parts: Vec<String> = names.iter().take(SHOWN).map(|name| name.as_ref().to_owned()).collect();
    if names.len() > SHOWN {
        parts.push(format!("{} more", names.len() - SHOWN));
    }
    match parts.pop() {
        Some(last) if !parts.is_empty() => format!("{} and {last}", parts.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "1 order", "2 orders".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Orders "M2" before "M10".
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    let key = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (fold(stem), name[stem.len()..].parse::<u64>().ok())
    };
    key(a).cmp(&key(b))
}

/// Whether two names look like one name and its misspelling. Numbered or lettered siblings do not.
pub(crate) fn look_alike(a: &str, b: &str) -> bool {
    let part = |name: &str, keep: fn(&char) -> bool| fold(name).chars().filter(keep).collect::<Vec<_>>();
    if part(a, |c| c.is_numeric()) != part(b, |c| c.is_numeric()) {
        return false;
    }
    let a = part(a, |c| c.is_alphabetic());
    let b = part(b, |c| c.is_alphabetic());
    let siblings = a.len() == b.len() && a[..a.len().saturating_sub(1)] == b[..b.len().saturating_sub(1)];
    a == b || (!siblings && a.len().max(b.len()) >= 5 && strsim::generic_damerau_levenshtein(&a, &b) == 1)
}

/// The candidate that `name` is probably a misspelling of.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = fold(name);
    let length = name.chars().count();
    let allowed = match length {
        0..=2 | 80.. => return None,
        3..=6 => 1,
        _ => 2,
    };
    let scored = candidates.into_iter().map(|other| (strsim::damerau_levenshtein(&name, &fold(other)), other));
    scored.filter(|(distance, _)| *distance <= allowed).min_by_key(|(distance, _)| *distance).map(|(_, other)| other)
}

/// Distinct names in order, found by their exact spelling first and then by [`fold`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    list: Vec<Text>,
    exact: FxHashMap<Text, usize>,
    folded: FxHashMap<Text, usize>,
}

impl Names {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.list[index]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(Text::as_str)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).or_else(|| self.folded.get(&fold(name))).copied()
    }

    /// Adds a name unless exactly this spelling is there. A blank is no name.
    pub fn define(&mut self, name: &str) -> Option<usize> {
        if name.is_empty() {
            return None;
        }
        let next = self.list.len();
        let index = *self.exact.entry(name.into()).or_insert(next);
        if index == next {
            self.folded.entry(fold(name)).or_insert(next);
            self.list.push(name.into());
        }
        Some(index)
    }

    /// Adds a name unless any spelling of it is there.
    pub fn mention(&mut self, name: &str) -> Option<usize> {
        match self.find(name) {
            Some(index) => Some(index),
            None => self.define(name),
        }
    }

    pub fn sort_naturally(&mut self) {
        let mut list = std::mem::take(self).list;
        list.sort_by(|a, b| natural_order(a, b));
        for name in &list {
            self.define(name);
        }
    }

    /// The first of "stem 1", "stem 2", ... that is not taken.
    pub fn fresh(&self, stem: &str) -> String {
        let mut numbered = (1..=self.len() + 1).map(|number| format!("{stem} {number}"));
        numbered.find(|name| self.find(name).is_none()).unwrap_or_default()
    }
}
