//! Keeps a copy of a file beside it before it is written over, if it holds anything that would be lost.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::headings::{Header, Role, table_named};
use super::saved::Saved;
use super::sheet::Sheet;
use super::{Format, Hints, atomic, delimited, extension, stem, text, workbook};
use crate::plant::Plant;
use crate::plant::names::{fold, same};
use crate::plant::progress::{key_of, share_left};
use crate::plant::schema::{Entity, TableId};

/// In an exported workbook, if any order is held.
pub(crate) const HELD_SHEET: &str = "On hold";

/// The copy of what was there before a file was written, if one had to be kept.
pub(crate) type Kept = Option<PathBuf>;

pub(crate) fn in_words(kept: &Kept) -> Option<String> {
    kept.as_ref().map(|copy| format!("What was there held something else, and is kept as {}.", copy.display()))
}

fn name_prefix(file: &Path) -> String {
    format!("{} replaced ", stem(file))
}

/// A name beside `file` that nothing has, with the time in it. `ending` follows that.
fn free_name(file: &Path, ending: &str) -> PathBuf {
    let name = format!("{}{}", name_prefix(file), jiff::Zoned::now().strftime("%Y-%m-%d %H%M%S"));
    let mut copy = file.with_file_name(format!("{name}{ending}"));
    let mut number = 1;
    while copy.exists() {
        number += 1;
        copy = file.with_file_name(format!("{name}-{number}{ending}"));
    }
    copy
}

/// Copies the file, and returns the copy's path.
pub(crate) fn keep(file: &Path) -> Result<PathBuf, String> {
    let ending = file.extension().map(|ending| format!(".{}", ending.to_string_lossy()));
    let name = free_name(file, &ending.unwrap_or_default());
    atomic::copy(file, &name)?;
    Ok(name)
}

/// The copy of a plant file that was kept last.
pub(crate) fn latest(file: &Path) -> Option<PathBuf> {
    let prefix = name_prefix(file);
    let beside = std::fs::read_dir(super::folder_of(file)).ok()?.flatten().map(|entry| entry.path());
    let copies = beside.filter(|path| stem(path).starts_with(&prefix) && extension(path) == "ron");
    copies.max_by_key(|path| path.metadata().and_then(|copy| copy.modified()).ok())
}

fn has_content(file: &Path) -> bool {
    file.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
}

/// For a plant file or a workbook that `new` is about to be written over. `is_its_source` if `new` was made from it.
pub(super) fn keep_unless_earlier(file: &Path, new: &Saved, is_its_source: bool) -> Result<Kept, String> {
    let is_superseded = || is_all_read(file) && (is_its_source || is_earlier(file, new));
    (has_content(file) && !is_superseded()).then(|| keep(file)).transpose()
}

/// The same for the `files` of a folder. They are kept in a folder inside it.
pub(super) fn keep_tables_unless_earlier(folder: &Path, files: &[&Path], new: &Plant) -> Result<Kept, String> {
    let files: Vec<&Path> = files.iter().copied().filter(|file| has_content(file)).collect();
    let new = Saved { plant: new.clone(), ..Saved::default() };
    if files.is_empty() || (files.iter().all(|file| is_all_read(file)) && is_earlier(folder, &new)) {
        return Ok(None);
    }
    let kept = free_name(&folder.join("tables"), "");
    super::write::create_folder(&kept)?;
    for file in files {
        atomic::copy(file, &kept.join(super::name(file)))?;
    }
    Ok(Some(kept))
}

/// Whether it holds nothing but a plant's tables and their columns.
fn is_all_read(file: &Path) -> bool {
    let is_a_table = |sheet: &Sheet| {
        let header = table_named(&sheet.name).and_then(|id| Header::find(sheet, id));
        header.is_some_and(|header| header.headings.iter().all(|heading| heading.role != Role::Ignored))
    };
    Format::of(file) == Format::Saved
        || super::read_sheets(file, Hints::default())
            .is_ok_and(|(sheets, _)| sheets.iter().all(|sheet| sheet.rows.is_empty() || is_a_table(sheet)))
}

/// Whether it is the same shop, with no record that `new` lacks.
fn is_earlier(path: &Path, new: &Saved) -> bool {
    let Ok(super::Input::Plant(old)) = super::open(path, Hints::default()) else { return false };
    let has_scenario = |name: &str| new.scenarios.iter().any(|scenario| scenario.name == name);
    is_the_same_shop(old.plant(), &new.plant)
        && is_recorded_in(old.plant(), &new.plant)
        && old.saved.scenarios.iter().all(|scenario| has_scenario(&scenario.name))
}

fn is_the_same_shop(old: &Plant, new: &Plant) -> bool {
    let mostly_stay = |entity| {
        let (had, has) = (old.names(entity), new.names(entity));
        2 * had.iter().filter(|name| has.find(name).is_some()).count() >= had.len()
    };
    let (had, has) = (old.names(Entity::Order), new.names(Entity::Order));
    let past = new.table(TableId::OrderHistory).rows().map(|row| row[0].as_str());
    let shares_an_order = had.len() == 0 || has.iter().chain(past).any(|order| had.find(order).is_some());
    let is_named_alike = old.name().is_empty() || same(old.name(), new.name());
    is_named_alike && mostly_stay(Entity::Resource) && mostly_stay(Entity::Process) && shares_an_order
}

/// Whether `new` has all of the old plant's history, and each of its steps at least as far.
fn is_recorded_in(old: &Plant, new: &Plant) -> bool {
    let least_left = |plant: &Plant| {
        let mut steps = FxHashMap::default();
        for row in plant.table(TableId::Progress).rows().chain(plant.table(TableId::StepHistory).rows()) {
            if let Some((step, left)) = key_of(row).zip(share_left(row)) {
                let least = steps.entry(step).or_insert(left);
                *least = left.min(*least);
            }
        }
        steps
    };
    let has = least_left(new);
    let past = |plant: &Plant| plant.table(TableId::OrderHistory).rows().map(|row| fold(&row[0])).collect::<Vec<_>>();
    past(new).starts_with(&past(old))
        && least_left(old).iter().all(|(step, left)| has.get(step).is_some_and(|now| now <= left))
}

/// Writes a schedule as CSV, a workbook or a PDF. Only an earlier one of those is replaced without a copy.
pub(crate) fn export(file: &Path, bytes: &[u8]) -> Result<Kept, String> {
    let is_an_export = || text::read_bytes(file).is_ok_and(|old| is_alike(&old, bytes));
    let staged = atomic::stage(file, bytes)?;
    let kept = (has_content(file) && !is_an_export()).then(|| keep(file)).transpose()?;
    staged.commit()?;
    Ok(kept)
}

fn is_alike(old: &[u8], new: &[u8]) -> bool {
    if new.starts_with(b"%PDF") {
        return old.windows(b"(Tarpan)".len()).any(|word| word == b"(Tarpan)");
    }
    // The columns after these come and go with the plant's rules.
    const ALWAYS_THERE: usize = 6;
    let outline = |bytes: &[u8]| {
        let sheets = if workbook::is_one(bytes) {
            workbook::read("", bytes).ok()?
        } else {
            vec![delimited::parse("", "", text::decode("", bytes, None).ok()?.0.lines().next()?).ok()?]
        };
        let mut outline = Vec::new();
        for sheet in sheets.into_iter().filter(|sheet| sheet.name != HELD_SHEET) {
            let headings = sheet.rows.first()?.cells.iter().take(ALWAYS_THERE).cloned();
            outline.push((headings.collect::<Vec<_>>(), sheet.name));
        }
        Some(outline)
    };
    outline(old).is_some_and(|old| Some(old) == outline(new))
}
