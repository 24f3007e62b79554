//! Hundreds of like messages, as a few lines.

use rustc_hash::FxHashMap;

/// Up to this many of a kind are all given. Of more, only the first few are.
const MOST_OF_A_KIND: usize = 10;
const SHOWN: usize = 3;

/// Two messages are alike if they have the same place and the same last sentence, but for figures and quoted words.
fn kind_of(message: &str) -> String {
    let unquoted: String = message.split('"').step_by(2).collect();
    let (place, text) = unquoted.split_once(": ").unwrap_or(("", &unquoted));
    let text = text.strip_suffix(')').and_then(|text| text.rsplit_once(". (")).map_or(text, |(before, _)| before);
    let last = text.trim_end_matches('.').rsplit(". ").next().unwrap_or_default();
    place.chars().chain(last.chars()).filter(|c| !c.is_ascii_digit()).collect()
}

pub(crate) fn summed_up(messages: &[String]) -> Vec<String> {
    let kinds: Vec<String> = messages.iter().map(|message| kind_of(message)).collect();
    let mut counts = FxHashMap::<&str, usize>::default();
    for kind in &kinds {
        *counts.entry(kind).or_default() += 1;
    }
    let mut given = FxHashMap::<&str, usize>::default();
    let mut lines = Vec::new();
    for (message, kind) in messages.iter().zip(&kinds) {
        let (count, place) = (counts[kind.as_str()], given.entry(kind).or_default());
        *place += 1;
        if count <= MOST_OF_A_KIND || *place < SHOWN {
            lines.push(message.clone());
        } else if *place == SHOWN {
            lines.push(format!("{message} There are {} more like this.", count - SHOWN));
        }
    }
    lines
}

#[cfg(test)]
#[test]
fn hundreds_of_one_kind_take_three_lines_and_hide_no_other() {
    let mut messages: Vec<String> = (2..302)
        .map(|row| format!("a.csv, row {row}, column Due: \"wk {row}\" is not a date. Write one. (Job X{row}y)"))
        .collect();
    messages.push("a.csv, row 9, column Qty: \"-1\" is negative. Write zero or more.".to_owned());
    let lines = summed_up(&messages);
    assert!(lines.len() == 4 && lines[2].ends_with("There are 297 more like this.") && lines[3].contains("Qty"));
}
