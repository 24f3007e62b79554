//! Tries out the import of one table, and then makes it.

use super::edited::Edited;
use crate::app::state::forms::import::{Import, Remark, Trial};
use crate::app::state::tables::title;
use crate::files::import::merge::merged;
use crate::files::{Note, Refusal, delimited, import};
use crate::plant::finding::{Findings, Place, Severity};
use crate::plant::names::{in_words, same};
use crate::plant::schema::{Entity, TableId};
use crate::plant::shop::Shop;
use crate::plant::{Plant, Text};

const MOST_FINDINGS: usize = 50;
const MOST_MISSING_NAMES: usize = 6;

/// Whether a pasted block brings a header of its own, so that its columns have to be matched.
pub(crate) fn has_header(id: TableId, texts: &[Vec<String>]) -> bool {
    let [first, _, ..] = texts else { return false };
    let is_heading =
        |text: &String| id.columns().iter().any(|column| same(column.name, text) || same(column.key, text));
    id != TableId::Resources && first.len() > 1 && first.iter().any(is_heading)
}

pub(crate) fn from_clipboard(id: TableId, text: &str) -> Result<Import, Refusal> {
    let sheet = delimited::parse("The pasted block", id.name(), &text.replace("\r\n", "\n"))?;
    let form = Import::new(vec![sheet], Vec::new(), Some(id))?;
    Ok(Import { header: form.header.with_shown_headings(id), ..form })
}

/// Brings the trial up to date with the choices.
pub(crate) fn refresh(form: &mut Import, plant: &Plant) {
    form.trial = try_out(form, plant);
}

/// `None` while something stands in the way.
pub(crate) fn finish(form: &Import) -> Option<Edited> {
    let edited = Edited::new(format!("importing {}", form.table.name()), form.trial.plant.clone()?);
    Some(Edited { go_to: Some(Place::table(form.table)), ..edited })
}

fn error(text: String) -> Remark {
    Remark { severity: Severity::Error, text }
}

fn remark_on(note: &Note) -> Remark {
    Remark { severity: note.severity, text: note.text.clone() }
}

fn try_out(form: &mut Import, plant: &Plant) -> Trial {
    let unmatched = form.header.missing(form.table);
    if !unmatched.is_empty() {
        let text = format!("Choose {} in the list under the column that holds it.", in_words(&unmatched));
        return Trial { remarks: vec![error(text)], ..Trial::default() };
    }
    let mut reading = match import::table(&form.sheets[form.sheet], form.table, &form.header, form.hints.conventions) {
        Ok(reading) => reading,
        Err(refusal) => return Trial { remarks: refusal.into_iter().map(error).collect(), ..Trial::default() },
    };
    let mut remarks: Vec<Remark> = form.notes.iter().chain(&reading.notes).map(remark_on).collect();
    for (doubt, example) in &reading.doubts {
        if !form.doubts.contains(doubt) {
            form.doubts.push(*doubt);
        }
        remarks.push(error(example.clone()));
    }
    let rows = reading.plant().table(form.table).len();
    if !reading.doubts.is_empty() {
        return Trial { rows, remarks, ..Trial::default() };
    }

    let mut result = merged(plant, reading.plant(), form.table, form.how);
    let first_new_row = result.table(form.table).len() - rows;
    for (entity, name) in &form.added {
        // Adding fails only for a name that is there by now.
        _ = result.add_missing(*entity, name);
    }
    reading.saved.plant = result.clone();
    let (_, known) = Shop::read(plant);
    let (_, mut found) = Shop::read(&result);
    found.sort();
    let missing = missing_names(&found, &known);
    let relevant =
        found.0.into_iter().filter(|finding| finding.place.table == form.table || !known.0.contains(finding));
    for mut finding in relevant.take(MOST_FINDINGS) {
        let row_in_file = finding.place.row.and_then(|row| row.checked_sub(first_new_row));
        if finding.place.table == form.table && row_in_file.is_some() {
            finding.place.row = row_in_file;
            remarks.push(Remark { severity: finding.severity, text: reading.describe(&finding) });
        } else if !known.0.contains(&finding) {
            let text = format!("{}: {}", title(finding.place.table), finding.sentence());
            remarks.push(Remark { severity: finding.severity, text });
        }
    }
    Trial { plant: Some(result), rows, remarks, missing }
}

/// The first few names that only the new findings miss.
fn missing_names(found: &Findings, known: &Findings) -> Vec<(Entity, Text)> {
    let mut names = Vec::new();
    for finding in &found.0 {
        if let Some(name) = &finding.missing
            && names.len() < MOST_MISSING_NAMES
            && !names.contains(name)
            && !known.0.contains(finding)
        {
            names.push(name.clone());
        }
    }
    names
}
