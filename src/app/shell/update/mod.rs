//! The one place where messages change the app. Each file takes one kind of them.

mod browsing;
pub(super) mod checklists;
mod commands;
mod company;
mod editing;
mod filing;
mod forms;
mod jobs;
pub(super) mod opening;
mod planning;
mod printing;
mod promising;
mod scenarios;
mod search_end;
mod today;

use super::app::App;
use crate::app::state::message::{Message, Notice};
use crate::app::state::preferences::Preference;
use crate::app::work::writing::Target;

impl App {
    pub fn apply(&mut self, message: Message) {
        match message {
            Message::Command(command) => self.obey(command),
            Message::Notice(notice) => self.notify(notice),
            Message::Dialog(dialog) => self.queue_dialog(*dialog),
            Message::Form(event) => self.on_form(event),
            Message::Prefer(preference) => self.prefer(preference),
            Message::SetAdvanced(settings) => self.session.advanced = settings,

            Message::EditTable(edit) => self.edit_table(edit),
            Message::EditPlant(edit) => self.edit_plant(edit),
            Message::Paste { block, text } => self.paste(block, &text),
            Message::GoTo(place) => self.go_to(place),
            Message::Checked { plant, compiled } => self.checks.store(*plant, compiled),

            Message::Pick(pick) => self.pick(pick),
            Message::Tidied { picked, tidied } => self.on_tidied(&picked, tidied),
            Message::Overlay { trace, is_shown } => self.overlay(trace, is_shown),
            Message::Move(drop) => self.move_operation(drop),
            Message::TakeBackMoves => self.adjust("taking back the adjustments", None),
            Message::TogglePin(op) => self.toggle_pin(op),
            Message::Job { id, event } => self.on_job(id, event),

            Message::NewScenario => self.new_scenario(),
            Message::EditScenario(index) => self.edit_scenario(index),
            Message::Compare(index) if !self.is_up_to_date(Message::Compare(index)) => {}
            Message::Compare(index) => self.show_comparison(index),
            Message::Adopt(index) => self.adopt(index),
            Message::Discard(index) => self.discard_scenario(index),
            Message::Advise(margin) if !self.is_up_to_date(Message::Advise(margin)) => {}
            Message::Advise(margin) => self.advise(margin),
            Message::TryTraining(index) => self.try_training(index),
            Message::TryRemedy(index) => self.try_remedy(index),
            Message::TakeAdvisedSchedule => self.take_advised_schedule(),

            Message::Today(event) => self.on_today(event),

            Message::Leave(leave) => self.ask_to_leave(leave),
            Message::LeaveNow(leave) => self.leave(leave),
            Message::SaveThen(then) => self.save(then),
            Message::Choose(purpose) => self.choose(purpose),
            Message::ChooseHere(purpose) => self.choose_here(purpose),
            Message::Chosen(purpose, path) => self.on_chosen(purpose, path),
            Message::Reopen(path, hints) => self.open(path, hints),
            Message::Read { turn, answer } => self.on_read(turn, *answer),
            Message::Opened(opened) => self.on_opened(*opened),
            Message::Saved { opening, content, file, kept, then } => self.on_saved(opening, *content, file, kept, then),
            Message::SaveOver(path, then) => self.save_to(Target::Changed(path), then),
            Message::Company { watch, company } => self.on_company(watch, company),
            Message::Restore(copy) => self.restore(copy),
            Message::DiscardOrphan(copy) => self.discard_orphan(copy),
            Message::ShutDown => self.is_quitting = true,
            Message::Launch(path) => self.launch(path),
        }
    }

    fn prefer(&mut self, preference: Preference) {
        let preferences = &mut self.session.preferences;
        match preference {
            Preference::Effort(effort) => preferences.effort = effort,
            Preference::Goal(goal) => {
                preferences.goal = goal;
                if self.session.document.content.result.as_ref().is_some_and(|shown| shown.outcome.goal != goal) {
                    self.notify(Notice::done(
                        "Press Run to plan for this aim. The schedule that is shown has not changed.",
                    ));
                }
            }
            Preference::Paper(paper) => preferences.paper = paper,
            Preference::Section { section, is_wanted } => {
                preferences.sections.retain(|&other| other != section);
                if is_wanted {
                    preferences.sections.push(section);
                }
            }
            Preference::PageEach(is_page_each) => preferences.is_page_each = Some(is_page_each),
            Preference::Separator(separator) => preferences.separator = separator,
            Preference::OwnFileDialog(is_own) => preferences.own_file_dialog = is_own,
            Preference::ColourBy(by) => preferences.colour_by = Some(by),
            Preference::Theme(theme) => self.ctx.set_theme(theme),
        }
    }
}
