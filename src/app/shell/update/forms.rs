//! What happens in the open form.

use crate::app::edits::edited::Edited;
use crate::app::edits::{add_job, event, import, job_list, names, set_up};
use crate::app::shell::app::App;
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::files::Purpose;
use crate::app::state::forms::event::Destination;
use crate::app::state::forms::job_list::{Freshness, ListStep, Stage};
use crate::app::state::forms::naming::Target;
use crate::app::state::forms::set_up::SetUpChange;
use crate::app::state::message::FormEvent;
use crate::app::state::page::Page;
use crate::app::state::today::View;
use crate::plant::Plant;

impl App {
    pub(super) fn on_form(&mut self, event: FormEvent) {
        match event {
            FormEvent::Changed => self.refresh_form(),
            FormEvent::Confirmed => self.confirm_form(),
            FormEvent::Accept(priority) => self.accept_offer(priority),
            FormEvent::SetUp(change) => self.change_set_up(change),
            FormEvent::List(step) => self.step_through_list(step),
            FormEvent::Browse(folder) => self.browse(folder),
            FormEvent::LaidOut(preview) => self.on_laid_out(*preview),
            FormEvent::LookedUp(lookup) => {
                if let Some(choice) = self.on_lookup(lookup) {
                    self.on_chosen(choice.purpose, choice.path);
                }
            }
        }
    }

    fn confirm_form(&mut self) {
        let edited = match &self.dialog {
            Some(Dialog::AddJob(form)) if form.is_enquiry => return self.ask_for_date(),
            Some(Dialog::AddJob(form)) => add_job::finish(form).ok(),
            Some(Dialog::Import(form)) => import::finish(form),
            Some(Dialog::SetUp(form)) if form.obstacle().is_none() => Some(set_up::finish(form)),
            Some(Dialog::Naming(_)) => return self.confirm_name(),
            Some(Dialog::Event(_)) => return self.confirm_event(),
            Some(Dialog::Browser(_)) => return self.check_choice(),
            _ => None,
        };
        // A form that cannot be applied is showing why already.
        if let Some(edited) = edited {
            self.close_dialog();
            self.commit(self.session.scenario_in_editors(), edited);
        }
    }

    fn confirm_name(&mut self) {
        let Some(Dialog::Naming(form)) = &mut self.dialog else { return };
        let plant = self.session.plant_in_editors();
        let result = match &form.target {
            Target::Add(entity) => names::add(plant, *entity, &form.text),
            Target::Rename(entity, old) => names::rename(plant, *entity, old, &form.text),
            Target::Duplicate(entity, like) => names::duplicate(plant, *entity, like, &form.text),
            &Target::Scenario(index) => {
                let name = form.text.trim().to_owned();
                self.close_dialog();
                return self.rename_scenario(index, name);
            }
        };
        match result {
            Ok(edited) => {
                self.close_dialog();
                self.commit(self.session.scenario_in_editors(), edited);
            }
            Err(fault) => {
                form.fault = Some(fault);
                form.is_new = true;
            }
        }
    }

    fn confirm_event(&mut self) {
        let Some(Dialog::Event(form)) = &self.dialog else { return };
        let Ok(applied) = event::apply(form) else { return };
        let destination = form.destination;
        let step = format!("\"{}\"", applied.title);
        self.close_dialog();
        match destination {
            Destination::Plant => self.commit(None, Edited::new(step, applied.plant)),
            Destination::Scenario(index) => self.commit(Some(index), Edited::new(step, applied.plant)),
            Destination::NewScenario => {
                self.add_scenario(applied.title, applied.plant);
            }
        }
    }

    /// The set-up is a dialog of its own, and also a stage of a first job list.
    fn change_set_up(&mut self, change: SetUpChange) {
        match &mut self.dialog {
            Some(Dialog::SetUp(form)) => set_up::change(form, change),
            Some(Dialog::JobList(import)) => {
                if let Stage::SetUp(form) = &mut import.stage {
                    set_up::change(form, change);
                }
            }
            _ => {}
        }
    }

    fn step_through_list(&mut self, step: ListStep) {
        // It waits behind the file browser while a second file is chosen.
        let mut dialogs = self.dialog.iter_mut().chain(&mut self.waiting_dialogs);
        let Some(Dialog::JobList(import)) = dialogs.find(|dialog| matches!(dialog, Dialog::JobList(_))) else { return };
        match (step, &mut import.stage) {
            (ListStep::Reread, _) => job_list::read(import),
            (ListStep::Next, Stage::Columns) if import.list.is_ready() => job_list::go_on(import),
            (ListStep::Choose, Stage::Changes(preview)) => preview.freshness = Freshness::Stale,
            (ListStep::WorkedOut(number, update), Stage::Changes(preview))
                if preview.freshness == Freshness::BeingWorkedOut(number) =>
            {
                job_list::show(preview, *update);
                if let Some(goes_on) = preview.is_confirmed.take().filter(|_| !preview.awaits_an_answer(&import.list)) {
                    self.step_through_list(ListStep::Update { goes_on });
                }
            }
            (ListStep::Update { goes_on }, Stage::Changes(preview)) if preview.freshness != Freshness::Fresh => {
                preview.is_confirmed = Some(goes_on);
            }
            (ListStep::Back, _) => job_list::go_back(import),
            (ListStep::TakeSuggestions, _) => job_list::take_suggestions(import),
            (ListStep::ChooseSecondFile, _) => self.choose(Purpose::SecondFile),
            (ListStep::AddFile(file), _) => job_list::add_file(import, *file),
            (ListStep::OpenAsNew, _) => {
                **import = job_list::opening(import.file.clone(), import.source.clone(), Plant::default())
            }
            (ListStep::Plan, Stage::SetUp(form)) if form.obstacle().is_none() => {
                let opened = job_list::new_plant(import.source.clone(), &import.file.label, form);
                self.close_dialog();
                self.on_opened(opened);
            }
            (ListStep::Update { goes_on }, Stage::Changes(preview)) => {
                let Some(update) = preview.update.take() else { return };
                // New work centres are asked about before anything is planned on them.
                let next = if update.needs_set_up { Command::SetUp } else { Command::Run };
                let is_under_way = import.under_way.is_some();
                self.close_dialog();
                self.commit(None, job_list::update(update));
                if goes_on && is_under_way {
                    // The list may lag behind the shop, so the checklist comes before any new plan.
                    self.show_today(View::Checklist);
                    if next == Command::SetUp {
                        self.obey(next);
                    }
                } else if goes_on {
                    self.session.editing = None;
                    self.session.page = Page::Plant;
                    self.obey(next);
                }
            }
            _ => {}
        }
        self.work_out_preview();
    }

    /// In the background, as that takes the checklist.
    pub(in crate::app::shell) fn work_out_preview(&mut self) {
        let Some(Dialog::JobList(import)) = &mut self.dialog else { return };
        let work = match &import.stage {
            Stage::Changes(preview) if preview.freshness == Freshness::Stale => job_list::bringing_in(import, preview),
            _ => return,
        };
        self.jobs_started += 1;
        let number = self.jobs_started;
        if let Stage::Changes(preview) = &mut import.stage {
            preview.freshness = Freshness::BeingWorkedOut(number);
        }
        self.tasks.spawn(None, move || Some(FormEvent::List(ListStep::WorkedOut(number, Box::new(work()))).into()));
    }
}
