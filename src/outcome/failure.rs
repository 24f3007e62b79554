//! Says why a search has found no schedule.

use crate::plant::finding::{Findings, Place};
use crate::plant::names::in_words;
use crate::plant::schema::{TableId, col};
use crate::problem::{Op, OpId, Problem};
use crate::search::timer::Failure;

pub(crate) fn explain(problem: &Problem, failure: &Failure) -> Findings {
    match failure {
        Failure::NoRoom(broken) => explain_clashes(problem, broken),
        Failure::Rejected(rule) => {
            let mut findings = Findings::default();
            findings.error(
                Place::table(TableId::Orders),
                format!("The result was withheld, because it failed Tarpan's own check: {rule}"),
                "This is a fault in Tarpan, not in the plant. Run again with another seed, and report it",
            );
            findings
        }
    }
}

/// For clashes that no single rule shows, such as three pins at once on two machines.
fn explain_clashes(problem: &Problem, broken: &[OpId]) -> Findings {
    let mut findings = Findings::default();
    for &op in broken {
        let (title, label) = (problem.title(op), &problem.labels[op]);
        let Some(start) = problem.ops[op].pinned_start else {
            let message = format!(
                "No schedule was found in which {title} fits, with its changeover, into the hours that are left"
            );
            findings.error(
                Place::cell(TableId::Routes, label.route_row, col::routes::PROCESS),
                message,
                "Add shifts or overtime, or let it pause",
            );
            continue;
        };
        let competes = |other: &&OpId| {
            let (own, rival) = (&problem.ops[op], &problem.ops[**other]);
            // Roughly, as this only chooses whom the message names.
            let near = rival
                .pinned_start
                .is_some_and(|at| at <= start + own.modes[0].work && start <= at + rival.least_length());
            let share_a_pair = || own.modes.iter().any(|a| rival.modes.iter().any(|b| a.pair.meets(b.pair)));
            let may_take = |taker: &Op, held| {
                taker.needs.may_hold().any(|own| own == held) || taker.modes.iter().any(|mode| mode.pair.worker == held)
            };
            let take_from = |a: &Op, b: &Op| a.needs.may_hold().any(|held| may_take(b, held));
            **other != op && near && (share_a_pair() || take_from(own, rival) || take_from(rival, own))
        };
        let rivals: Vec<String> = problem.open.iter().filter(competes).map(|&other| problem.title(other)).collect();
        let cause = if rivals.is_empty() {
            "the work before it, or its changeover, does not leave room".to_owned()
        } else if !problem.ops[op].needs.tools.is_empty() {
            format!("it competes for machines, workers or tools with the pinned {}", in_words(&rivals))
        } else {
            format!("it competes for machines or workers with the pinned {}", in_words(&rivals))
        };
        let message = format!(
            "No schedule was found that starts {title} at its pinned time, {}: {cause}",
            problem.clock.show(start)
        );
        findings.error(
            Place { table: TableId::Pins, row: label.pin_row, column: Some(col::pins::START) },
            message,
            "Move or remove a pin",
        );
    }
    findings
}
