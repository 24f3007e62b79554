//! The advice as two lists.

use egui::{RichText, Sense, Ui};

use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, strong};
use crate::plant::clock::{Seconds, duration};
use crate::plant::skill::Skill;
use crate::whatif::advice::Advice;

fn amount(time: Seconds) -> String {
    if time == 0 { "–".to_owned() } else { duration(time) }
}

/// Returns the training that was clicked.
pub(super) fn trainings(ui: &mut Ui, advice: &Advice) -> Option<usize> {
    let colours = palette(ui);
    let dated = advice.baseline.problem.has_due_dates;
    let mut clicked = None;
    strong(ui, "Training that pays");
    ui.label(&advice.bottleneck);
    ui.label(
        RichText::new(format!(
            "{}{}",
            advice.training_summary(),
            if advice.training.is_empty() { "" } else { " Click one to open it as a scenario." }
        ))
        .small()
        .weak(),
    );
    let shares = [2.6, 0.9, 1.1, 1.1];
    // Without due dates, the last column is left out.
    let count = if dated { 4 } else { 3 };
    if !advice.training.is_empty() {
        widgets::list_header(ui, &["", "A piece", "Done sooner", "Less lateness"][..count], &shares, 1);
    }
    widgets::list(ui, "training", advice.training.len(), |ui, index| {
        let option = &advice.training[index];
        let lesson = &advice.training[index].lesson;
        let texts = [
            format!("{}. {}", index + 1, lesson.title()),
            if let Skill::Minutes(_) = lesson.skill { lesson.skill.in_words() } else { lesson.skill.to_string() },
            amount(option.makespan_saved),
            amount(option.lateness_saved),
        ];
        let ink = |saved: Seconds| if saved > 0 { colours.good } else { colours.muted };
        let cells: Vec<_> = texts
            .iter()
            .map(String::as_str)
            .zip([colours.text, colours.muted, ink(option.makespan_saved), ink(option.lateness_saved)])
            .collect();
        if widgets::list_row(ui, &cells[..count], &shares, 1, false, Sense::click()).clicked() {
            clicked = Some(index);
        }
    });
    clicked
}

pub(super) fn absences(ui: &mut Ui, advice: &Advice) {
    let colours = palette(ui);
    let shares = [3.5, 1.1, 1.1];
    let count = if advice.baseline.problem.has_due_dates { 3 } else { 2 };
    strong(ui, "If someone is away for the whole plan");
    widgets::list_header(ui, &["", "Done later", "More lateness"][..count], &shares, 1);
    widgets::list(ui, "absence", advice.absence.len(), |ui, index| {
        let risk = &advice.absence[index];
        match risk.cost {
            Some(cost) => widgets::list_row(
                ui,
                &[
                    (risk.worker.as_str(), colours.text),
                    (&amount(cost.makespan), colours.text),
                    (&amount(cost.lateness), colours.text),
                ][..count],
                &shares,
                1,
                false,
                Sense::hover(),
            ),
            None => widgets::list_row(
                ui,
                &[(&risk.worker, colours.text), (&risk.remark(), colours.error)],
                &[1.0, 3.0],
                1,
                false,
                Sense::hover(),
            ),
        };
    });
}
