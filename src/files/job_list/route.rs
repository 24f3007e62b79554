//! Puts a job's steps in order: by their numbers, side by side where they share one, and as one step where rows only
//! offer a choice of machines.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::cells::{CellReader, Failed};
use super::columns::Columns;
use super::question::Topic;
use super::sample::step_number;
use super::steps::Draft;
use super::times::RunTime;
use super::titled;
use crate::files::vocabulary::Role;
use crate::plant::jobs::{Numbering, Site};
use crate::plant::names::same;
use crate::plant::values::quoted;
use crate::plant::{Text, limits};

pub(super) const CHOICES: &str = "as another machine for a step";

/// `left_out` gets the lines of the rows that become part of another step.
pub(super) fn arrange(
    cells: &mut CellReader,
    job: &str,
    drafts: &mut Vec<Draft>,
    left_out: &mut Vec<usize>,
) -> Result<Numbering, Failed> {
    let columns = cells.columns;
    let label = |draft: &Draft| step_number(columns.cell(draft.row, Role::Step));
    let is_numbered =
        !columns.has(Role::CentreTime) && drafts.iter().any(|draft| columns.is_filled(draft.row, &[Role::Step]));
    if is_numbered && let Some(odd) = drafts.iter().find(|draft| label(draft).is_none()) {
        // Where the numbers rise with the rows, the rows show where a step without one belongs.
        if !drafts.iter().filter_map(label).is_sorted_by(|a, b| a < b) {
            let cell = quoted(columns.cell(odd.row, Role::Step));
            let cause =
                format!("{cell} does not say where the step comes among the job's others. Write a number such as 10.");
            return Err(cells.fail(odd.row, columns.position(Role::Step).unwrap_or_default(), &cause));
        }
    } else if is_numbered {
        drafts.sort_by_cached_key(label);
    }
    let mut merged: Vec<Vec<Draft>> = Vec::new();
    for draft in drafts.drain(..) {
        match merged.last_mut() {
            Some(choices) if draft.row.is_a_choice || (is_numbered && is_a_choice(cells, job, choices, &draft)) => {
                left_out.extend((!draft.row.is_a_choice).then_some(draft.row.line));
                choices.push(draft);
            }
            _ => merged.push(vec![draft]),
        }
    }
    drafts.extend(merged.into_iter().map(|choices| as_one_step(choices, columns.has(Role::Process))));
    let labels: Option<Vec<Decimal>> = drafts.iter().map(label).collect();
    let Some(labels) = labels.filter(|_| is_numbered) else { return Ok(Numbering::None) };
    let numbers = whole_numbers(&labels);
    let are_its_own = numbers.iter().zip(&labels).all(|(&number, &label)| Decimal::from(number) == label);
    for (index, draft) in drafts.iter_mut().enumerate() {
        draft.step.number = numbers[index];
        draft.step.is_beside_previous = index > 0 && labels[index] == labels[index - 1];
        if !labels[index].is_integer() {
            draft.step.add_note(&format!("Step {}", columns.cell(draft.row, Role::Step)));
        }
    }
    if drafts.iter().any(|draft| draft.step.is_beside_previous) {
        cells.list.note("Steps of a job that have the same number run side by side.");
    }
    Ok(if are_its_own { Numbering::OfTheList } else { Numbering::Derived })
}

/// Whether a row gives the same operation as those before it, on another machine.
fn is_a_choice(cells: &mut CellReader, job: &str, choices: &[Draft], draft: &Draft) -> bool {
    let (first, columns) = (&choices[0], cells.columns);
    let agrees = |role| same(columns.cell(first.row, role), columns.cell(draft.row, role));
    let is_elsewhere = |other: &Draft| {
        !other.step.centres().is_empty()
            && other.step.centres().iter().all(|centre| !draft.step.centres().contains(centre))
    };
    // A list that names several machines in one cell has no need of a row for each.
    let lists_its_choices =
        choices.iter().chain([draft]).any(|other| other.row.is_a_choice || other.step.centres().len() > 1);
    if lists_its_choices
        || first.pieces != draft.pieces
        || !agrees(Role::Step)
        || !agrees(Role::Process)
        || draft.step.centres().is_empty()
        || !choices.iter().all(is_elsewhere)
    {
        return false;
    }
    // Without a name for the operation, two work centres are two kinds of work, unless they are called alike.
    let kind = |draft: &Draft| Text::from(draft.step.centres()[0].trim_end_matches(|c: char| !c.is_alphabetic()));
    if !columns.is_filled(draft.row, &[Role::Process]) && kind(first) != kind(draft) {
        return false;
    }
    let put = || {
        let [one, other] = [first, draft].map(|draft| draft.step.centres().join(" / "));
        let step = columns.cell(draft.row, Role::Step);
        (format!("{} has step {step} on {one} and on {other}. Where is it done?", titled(job)), "choice")
    };
    cells.ask(Topic::OneNumber, "", draft.row, put) == "choice"
}

/// The step has the times of its quickest machine, and each of the others a pace that gives its own.
fn as_one_step(mut choices: Vec<Draft>, has_a_name: bool) -> Draft {
    if choices.len() == 1 {
        return choices.swap_remove(0);
    }
    let quickest = (0..choices.len()).min_by_key(|&index| choices[index].minutes()).unwrap_or_default();
    let mut step = choices[quickest].clone();
    if step.run_minutes().is_zero() {
        step.run = RunTime::Whole(step.setup.take().unwrap_or_default());
    }
    let mut centres = Vec::new();
    for choice in &choices {
        let pace = (choice.minutes() - step.setup.unwrap_or_default()).checked_div(step.run_minutes());
        for centre in
            choice.step.centres().iter().filter(|&centre| !centres.contains(centre)).cloned().collect::<Vec<_>>()
        {
            centres.push(centre);
            step.step.paces.push(pace.unwrap_or(Decimal::ONE).round_dp(8).normalize());
        }
    }
    if step.step.paces.iter().all(|&pace| pace == Decimal::ONE) {
        step.step.paces.clear();
    }
    if !centres.is_empty() {
        if !has_a_name {
            step.step.process = centres.join(" / ").into();
        }
        step.step.site = Site::Centres(centres);
    }
    step
}

/// Rising whole numbers for rising `labels`, as near to them as there is room for.
fn whole_numbers(labels: &[Decimal]) -> Vec<u32> {
    let near = |scale: u32| {
        let mut numbers = Vec::<u32>::new();
        for (index, &label) in labels.iter().enumerate() {
            let own = (label * Decimal::from(scale)).floor().to_u32()?;
            let number = numbers.last().map_or(own, |&last| own.max(last + 1));
            let keeps_its_own = number == own || !label.is_integer() || labels[index - 1] == label;
            numbers.push(Some(number).filter(|&number| keeps_its_own && i64::from(number) <= limits::NUMBER)?);
        }
        Some(numbers)
    };
    near(1).or_else(|| near(10)).unwrap_or_else(|| (1..=labels.len() as u32).map(|place| 10 * place).collect())
}

/// Puts a job's `finished` steps among its open ones, so that the plant has its whole route. One whose place is in doubt
/// is left out.
pub(super) fn add_finished<'r>(
    columns: &Columns,
    numbering: Numbering,
    open: &mut Vec<Draft<'r>>,
    finished: Vec<Draft<'r>>,
) {
    if open.is_empty() || numbering == Numbering::Derived || columns.has(Role::CentreTime) {
        return;
    }
    for mut draft in finished {
        let label = step_number(columns.cell(draft.row, Role::Step));
        let place = if numbering == Numbering::None {
            open.iter().position(|other| other.row.line > draft.row.line).unwrap_or(open.len())
        } else {
            let Some(number) = label.filter(Decimal::is_integer).and_then(|label| u32::try_from(label).ok()) else {
                continue;
            };
            draft.step.number = number;
            let Err(place) = open.binary_search_by_key(&number, |other| other.step.number) else { continue };
            place
        };
        // Whoever did it is no longer needed for it.
        draft.step.workers.clear();
        open.insert(place, draft);
    }
}
