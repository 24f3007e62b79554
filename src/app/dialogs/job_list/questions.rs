//! What a job list leaves open, each with its rows and a suggested answer.

use egui::{Align, Button, Frame, Layout, Margin, RichText, Ui, vec2};
use egui_material_icons::icons::{ICON_CHECK_CIRCLE, ICON_ERROR, ICON_HELP};
use rustc_hash::FxHashMap;

use crate::app::state::forms::job_list::ListImport;
use crate::app::widgets;
use crate::app::widgets::theme::{PADDING, RADIUS, palette};
use crate::files::job_list::answer_for;
use crate::files::job_list::question::{Question, Topic};
use crate::plant::Text;
use crate::plant::names::counted;
use crate::plant::values::{self, quoted};

/// The height of a question and its small print.
const TWO_LINES: f32 = 32.0;
/// The others come up as these are answered.
const MOST_OPEN: usize = 20;
const MOST_CORRECTIONS: usize = 2;
const MOST_EARLIER: usize = 100;
const MOST_STATUSES: usize = 24;

/// Returns whether an answer has changed.
pub(super) fn show(ui: &mut Ui, import: &mut ListImport) -> bool {
    let mut given = None;
    let (mut earlier, mut open) = (Vec::new(), 0);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        for question in import.list.questions() {
            if !import.asked.contains(&(question.topic, question.subject.clone())) {
                earlier.push(question);
            } else if open < MOST_OPEN {
                open += usize::from(question.is_open());
                given = ask(ui, question, &mut import.drafts).map(|value| (question, value)).or(given.take());
            }
        }
        if !earlier.is_empty() {
            ui.collapsing(format!("{} answered for an earlier list", counted(earlier.len(), "question")), |ui| {
                for question in earlier.into_iter().take(MOST_EARLIER) {
                    given = ask(ui, question, &mut import.drafts).map(|value| (question, value)).or(given.take());
                }
            });
        }
    });
    if let Some((question, value)) = &given {
        import.answers.answer(question, value);
    }
    given.is_some() | corrections(ui, import) | statuses(ui, import)
}

/// Returns the answer, if one is given just now.
fn ask(ui: &mut Ui, question: &Question, drafts: &mut FxHashMap<String, String>) -> Option<Text> {
    let (icon, colour) =
        if question.is_open() { (ICON_HELP, palette(ui).warning) } else { (ICON_CHECK_CIRCLE, palette(ui).good) };
    let mut given = None;
    let strip =
        Frame::new().fill(palette(ui).wash(colour)).corner_radius(RADIUS).inner_margin(Margin::symmetric(PADDING, 4));
    strip.show(ui, |ui| {
        ui.allocate_ui_with_layout(vec2(ui.available_width(), TWO_LINES), Layout::left_to_right(Align::Center), |ui| {
            ui.colored_label(colour, icon.codepoint);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                given = match question.topic.figure() {
                    Some(unit) => type_a_figure(ui, question, unit, drafts),
                    None => choose(ui, question),
                };
                ui.allocate_ui_with_layout(vec2(ui.available_width(), TWO_LINES), Layout::top_down(Align::Min), |ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    ui.add(egui::Label::new(&question.text).wrap());
                    ui.label(RichText::new(small_print(question)).small().weak());
                });
            });
        });
    });
    given
}

/// "Rows 3 and 4 · Suggested: Hold".
fn small_print(question: &Question) -> String {
    let suggested = question.choices.iter().find(|choice| choice.value == question.suggested);
    let parts =
        [question.rows_in_words(), suggested.map_or_else(String::new, |choice| format!("Suggested: {}", choice.label))];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

fn choose(ui: &mut Ui, question: &Question) -> Option<Text> {
    let mut given = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for choice in question.choices.iter().take(6).rev() {
            let button =
                ui.add(Button::new(choice.label.as_str()).selected(question.answer.as_ref() == Some(&choice.value)));
            // Several statuses may be asked about at once, each with the same buttons.
            let is_one_of_many = matches!(question.topic, Topic::Status | Topic::PriorityWord);
            let name = if is_one_of_many {
                format!("{}: {}", question.subject, choice.label)
            } else {
                choice.label.to_string()
            };
            if button.accessible_name(name).clicked() {
                given = Some(choice.value.clone());
            }
        }
    });
    given
}

fn type_a_figure(ui: &mut Ui, question: &Question, unit: &str, drafts: &mut FxHashMap<String, String>) -> Option<Text> {
    let name = format!("{} {unit}", question.subject).trim_start().to_owned();
    let draft = drafts.entry(name.clone()).or_insert_with(|| question.value().to_owned());
    let figure = |draft: &str| {
        values::number(draft.trim(), values::stored(draft)).ok().map(|figure| Text::from(figure.to_string()))
    };
    let is_new = figure(draft).is_some_and(|figure| question.answer != Some(figure));
    let is_taken =
        ui.add_enabled(is_new, Button::new("Use this")).accessible_name(format!("Use this for {name}")).clicked();
    ui.label(unit);
    let field = widgets::text_field(ui, &name, draft, "", 56.0);
    // A figure that has been typed over an answer counts without a further click.
    let is_entered = widgets::take_enter(ui, &field) || (field.changed() && !question.is_open());
    figure(draft).filter(|_| is_taken || is_entered)
}

/// A field for each text that cannot be read, such as ASAP for a date, in which to say what it stands for.
fn corrections(ui: &mut Ui, import: &mut ListImport) -> bool {
    let mut changed = false;
    for (role, text) in import.list.unreadable.iter().take(MOST_CORRECTIONS) {
        let draft = import.drafts.entry(format!("{} {text}", role.key())).or_default();
        let question = format!("{} cannot be read as {}. What does it stand for?", quoted(text), role.key());
        widgets::banner(ui, ICON_ERROR, palette(ui).error, &question, |ui| {
            let is_nothing = ui.button("Nothing").accessible_name(format!("{text} stands for nothing")).clicked();
            let is_taken = ui.button("Use this").accessible_name(format!("Use this for {text}")).clicked();
            let field = widgets::text_field(ui, &format!("In place of {text}"), draft, "", 130.0);
            let is_entered = widgets::take_enter(ui, &field);
            if is_nothing || ((is_taken || is_entered) && !draft.trim().is_empty()) {
                import.answers.correct(*role, text, if is_nothing { "" } else { draft.trim() });
                changed = true;
            }
        });
    }
    if !import.list.corrected.is_empty() {
        ui.horizontal_wrapped(|ui| {
            ui.label(import.list.corrections_in_words());
            if ui.button("Ask again").clicked() {
                import.answers.forget_corrections();
                changed = true;
            }
        });
    }
    changed
}

/// What each known word of a Status column is taken for, which the planner may change.
fn statuses(ui: &mut Ui, import: &mut ListImport) -> bool {
    let mut changed = false;
    if import.list.statuses.is_empty() {
        return false;
    }
    let choices = Topic::Status.choices();
    ui.horizontal_wrapped(|ui| {
        ui.label("Statuses");
        for (status, &meaning) in import.list.statuses.iter().take(MOST_STATUSES) {
            let own = choices.iter().find(|choice| choice.value == answer_for(meaning));
            let text = format!("{status} → {}", own.map_or("", |choice| &choice.label));
            let below = ui.layer_id();
            ui.menu_button(text, |ui| {
                widgets::keep_in_front(ui, below);
                for choice in &choices {
                    if ui.selectable_label(Some(choice) == own, choice.label.as_str()).clicked() {
                        import.answers.keep(Topic::Status, status, &choice.value);
                        changed = true;
                    }
                }
            });
        }
    });
    changed
}
