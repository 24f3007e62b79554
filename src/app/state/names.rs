//! The names and numbers to suggest for new things.

use crate::plant::names::same;
use crate::plant::schema::col;
use crate::plant::table::Table;

/// "C-11" after "C-10", and "Saw 2" after "Saw".
pub(crate) fn next_name(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = name[stem.len()..].parse::<u32>().unwrap_or(1);
    let width = name.len() - stem.len();
    let candidates = (u64::from(number) + 1..)
        .map(|number| if width == 0 { format!("{stem} {number}") } else { format!("{stem}{number:0width$}") });
    candidates.into_iter().find(|candidate| !taken(candidate)).unwrap_or_default()
}

/// The number for one more step of a product.
pub(crate) fn next_step(routes: &Table, product: &str) -> u32 {
    let rows = routes.rows().filter(|cells| same(&cells[col::routes::PRODUCT], product));
    let last = rows.filter_map(|cells| cells[col::routes::STEP].parse::<u32>().ok()).max().unwrap_or(0);
    last.saturating_add(if last % 10 == 0 { 10 } else { 1 })
}
