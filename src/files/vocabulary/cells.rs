//! What the words in a cell mean: a status, yes or no, a total.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DATA, squeezed, words};
use crate::plant::history::Ending;
use crate::plant::jobs::Activity;

/// What a status makes of its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Planned,
    /// Held, unless the list says when the material comes.
    AwaitsMaterial,
    Held,
    Closed(Ending),
}

static LISTS: LazyLock<FxHashMap<&str, FxHashSet<String>>> = LazyLock::new(|| {
    DATA.words.iter().map(|(name, list)| (name.as_str(), list.split(',').map(squeezed).collect())).collect()
});

/// `word` is squeezed.
fn is_in(list: &str, word: &str) -> bool {
    LISTS[list].contains(word)
}

const STATUSES: [(&str, &str, Status); 5] = [
    // SAP also flags an order for deletion long after it was finished.
    ("finished", "finished_codes", Status::Closed(Ending::Finished)),
    ("cancelled", "cancelled_codes", Status::Closed(Ending::Cancelled)),
    ("not_firm", "not_firm", Status::Closed(Ending::Unlisted)),
    ("held", "held_codes", Status::Held),
    ("open", "open_codes", Status::Planned),
];

/// `None` unless the words leave no doubt.
pub(crate) fn status_of(text: &str) -> Option<Status> {
    // Some systems put a number first, as in "90 - Closed".
    let text = text.trim_start_matches(|c: char| !c.is_alphabetic());
    let whole = squeezed(text);
    let codes: Vec<String> =
        text.split_whitespace().filter(|_| !text.contains(char::is_lowercase)).map(squeezed).collect();
    for (list, code_list, status) in STATUSES {
        if is_in(list, &whole) || codes.iter().any(|code| is_in(code_list, code)) {
            return Some(status);
        }
    }
    let words = words(text);
    let (first, rest) = words.split_first()?;
    let has = |list| words.iter().any(|word| is_in(list, word));
    if is_in("partly", first) {
        is_in("finished", &rest.concat()).then_some(Status::Planned)
    } else if has("lacking") && has("material") {
        Some(Status::AwaitsMaterial)
    } else {
        (has("held") && !has("open")).then_some(Status::Held)
    }
}

/// What an open step is doing, by its own status.
pub(crate) fn activity_of(text: &str) -> Activity {
    match squeezed(text.trim_start_matches(|c: char| !c.is_alphabetic())) {
        word if is_in("running", &word) => Activity::Running,
        word if is_in("setting_up", &word) => Activity::SettingUp,
        _ => Activity::Idle,
    }
}

/// What to suggest for a status that is not known: that of its first word, which may be cut short.
pub(crate) fn likely_status(text: &str) -> Option<Status> {
    let first = words(text).into_iter().find(|word| word.contains(char::is_alphabetic))?;
    let begins_one_of = |list: &str| first.len() > 2 && LISTS[list].iter().any(|word| word.starts_with(&first));
    if first == "h" || is_in("lacking", &first) || words(text).iter().any(|word| is_in("perhaps_held", word)) {
        return Some(Status::Held);
    }
    STATUSES.into_iter().find(|(list, ..)| begins_one_of(list) && !is_in("partly", &first)).map(|(.., status)| status)
}

/// Whether a note does. "Hold the bore to H7" does not.
pub(crate) fn says_on_hold(note: &str) -> bool {
    let first_phrase = note.split([',', '.', ':', ';', '-', '–', '!', '(']).next().unwrap_or_default();
    is_in("held", &squeezed(first_phrase))
        || note.starts_with("HOLD ")
        || ["on hold", "cancelled", "canceled"].iter().any(|words| note.to_lowercase().contains(words))
        || (note.len() < 40 && status_of(note) == Some(Status::AwaitsMaterial))
}

/// Whether a note begins so. "Hot rolled" does not.
pub(crate) fn says_rush(note: &str) -> bool {
    let first = note.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default();
    first == "HOT" || ["rush", "urgent", "asap", "expedite", "eilt"].iter().any(|word| first.eq_ignore_ascii_case(word))
}

/// A cell that says yes or no.
pub(crate) fn flag(cell: &str) -> Option<bool> {
    let word = squeezed(cell);
    if is_in("yes", &word) || crate::plant::skill::is_tick(cell) {
        Some(true)
    } else {
        is_in("no", &word).then_some(false)
    }
}

/// Whether a cell says that its row's run time is for the whole step, or for each piece.
pub(crate) fn says_for_all(cell: &str) -> Option<bool> {
    let word = squeezed(cell);
    if is_in("for_all", &word) { Some(true) } else { is_in("for_each", &word).then_some(false) }
}

/// Whether few shops do such work themselves.
pub(crate) fn is_often_outside(process: &str) -> bool {
    words(process).iter().any(|word| is_in("often_outside", word))
}

/// Whether a heading names a kind of work, as "Saw" and "CNC milling 2" do.
pub(crate) fn is_a_trade(heading: &str) -> bool {
    let is_one = |word: &String| {
        ["", "ing", "e", "en", "er", "n"]
            .iter()
            .filter_map(|end| word.strip_suffix(end))
            .any(|stem| is_in("trades", stem))
    };
    words(heading).iter().any(is_one)
}

/// "Total", "Summe:" and the like.
pub(crate) fn is_total(cell: &str) -> bool {
    cell.len() < 40 && !cell.ends_with(|c: char| c.is_ascii_digit()) && is_in("totals", &squeezed(cell))
}

/// "J100 Total", "Total hours".
pub(crate) fn mentions_total(cell: &str) -> bool {
    is_total(cell) || cell.split_whitespace().any(is_total)
}
