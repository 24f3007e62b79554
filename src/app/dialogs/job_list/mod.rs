//! Opening a job list: what its columns are, then the shop's set-up, or for an open plant a preview of the changes.

mod changes;
mod columns;

use std::path::PathBuf;

use egui::{Color32, Ui};
use jiff::civil::Date;

use super::set_up::SetUp;
use super::{cancel, footer};
use crate::app::state::command::{Command, Page};
use crate::app::state::document::Content;
use crate::app::state::message::{Leave, Message};
use crate::app::widgets;
use crate::app::widgets::theme::palette;
use crate::app::work::files::Opened;
use crate::files::job_list::answers::Answers;
use crate::files::job_list::{JobList, best_sheet};
use crate::files::sheet::Sheet;
use crate::files::vocabulary::Role;
use crate::files::{self, Hints, ListFile};
use crate::plant::names::counted;
use crate::plant::schema::Setting;
use crate::plant::{Plant, Text};
use changes::Preview;
use rustc_hash::FxHashMap;

pub(crate) struct ListImport {
    file: ListFile,
    /// `None` for the sample.
    source: Option<PathBuf>,
    /// The plant that the jobs go into: an empty one, but for an update.
    base: Plant,
    is_update: bool,
    today: Date,
    sheet: usize,
    answers: Answers,
    list: JobList,
    summary: String,
    omissions: Vec<String>,
    /// The columns in the order shown: those that were understood at first, then the others.
    shown_columns: Vec<usize>,
    /// The screen has not been shown yet, and so starts at its first column.
    is_new: bool,
    /// What is being typed in place of an unreadable cell, by the cell's role and text.
    drafts: FxHashMap<(Text, Text), String>,
    stage: Stage,
}

enum Stage {
    Columns,
    SetUp(Box<SetUp>),
    Changes(Box<Preview>),
}

impl ListImport {
    /// For a new plant, which may be given its start in `base`.
    pub fn opening(file: ListFile, source: Option<PathBuf>, base: Plant) -> Self {
        let answers = Answers::of(&base);
        let mut import = Self {
            sheet: best_sheet(&file.sheets, &answers),
            today: base.today(),
            file,
            source,
            base,
            is_update: false,
            answers,
            list: JobList::default(),
            summary: String::new(),
            omissions: Vec::new(),
            shown_columns: Vec::new(),
            is_new: true,
            drafts: FxHashMap::default(),
            stage: Stage::Columns,
        };
        import.read();
        import
    }

    /// A list that reads like the last one goes straight to the preview.
    pub fn updating(file: ListFile, source: PathBuf, plant: Plant) -> Self {
        let mut import = Self { is_update: true, ..Self::opening(file, Some(source), plant) };
        let is_familiar = import.list.settled.roles == import.answers.roles;
        if is_familiar && import.list.is_ready() && import.list.errors.is_empty() {
            import.go_on();
        }
        import
    }

    fn sheet(&self) -> &Sheet {
        &self.file.sheets[self.sheet]
    }

    fn read(&mut self) {
        self.list = JobList::read(self.sheet(), &self.answers, self.today);
        self.summary = self.list.summary();
        self.omissions = self.list.omissions();
        let columns = &self.list.columns.list;
        if self.shown_columns.is_empty() {
            self.shown_columns = (0..columns.len())
                .filter(|&index| columns[index].is_filled || !columns[index].heading.is_empty())
                .collect();
            self.shown_columns.sort_by_key(|&index| columns[index].role == Role::Ignored);
        }
        self.shown_columns.retain(|&index| index < columns.len());
    }

    fn go_on(&mut self) {
        self.stage = match self.is_update {
            true => Stage::Changes(Box::new(Preview::new(&self.list, &self.base))),
            false => Stage::SetUp(Box::new(SetUp::first(self.list.bring_into(&self.base, |_| false).plant))),
        };
    }

    fn file_name(&self) -> String {
        let name = self.source.as_ref().and_then(|path| path.file_name());
        name.map_or(self.file.label.clone(), |name| name.to_string_lossy().into_owned())
    }

    /// Errors, warnings and what is left out, each with its colour and without the file's name.
    fn remarks(&self, ui: &Ui) -> Vec<(Color32, String)> {
        let (colours, list) = (palette(ui), &self.list);
        let short = |text: &String| {
            let rest = text.strip_prefix(&self.sheet().label).or(text.strip_prefix(&self.file.label)).unwrap_or(text);
            let rest = rest.trim_start_matches([',', ':', ' ']);
            rest.strip_prefix("row ").map_or(rest.to_owned(), |rest| format!("Row {rest}"))
        };
        let mut lines: Vec<_> = list.errors.iter().take(50).map(|text| (colours.error, short(text))).collect();
        lines
            .extend((list.errors.len() > 50).then(|| (colours.error, format!("And {} more.", list.errors.len() - 50))));
        lines.extend(
            self.file.remarks(self.sheet()).iter().chain(&list.warnings).map(|text| (colours.warning, short(text))),
        );
        lines.extend(self.omissions.iter().map(|text| (colours.muted, text.clone())));
        lines
    }

    pub(super) fn show(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        let (name, remarks) = (self.file_name(), self.remarks(ui));
        let mut goes_back = false;
        match &mut self.stage {
            Stage::Columns => self.show_columns(ui, &remarks, out),
            Stage::SetUp(set_up) => {
                set_up.show(ui);
                footer(ui, |ui| {
                    if widgets::primary(ui, None, "Plan the jobs").clicked() {
                        let content = Content { plant: set_up.finish(), ..Content::default() };
                        let title = self.source.as_deref().map_or(name, files::stem);
                        let opened =
                            Opened { source: self.source.clone(), is_unsaved: true, ..Opened::plain(content, &title) };
                        out.extend([Message::Opened(Box::new(opened)), Command::Run.into()]);
                    }
                    cancel(ui, "Cancel");
                    goes_back = ui.button("Back").clicked();
                });
            }
            Stage::Changes(preview) => {
                ui.heading(format!("Update the jobs from {name}"));
                preview.show(ui, &remarks);
                footer(ui, |ui| {
                    // New work centres are asked about before anything is planned on them.
                    let (text, next) = match preview.needs_set_up() {
                        true => ("Update and set up…", Command::SetUp),
                        false => ("Update and plan", Command::Run),
                    };
                    let goes_on = widgets::primary(ui, None, text).clicked();
                    if ui.button("Update only").clicked() || goes_on {
                        let (plant, summary) = preview.finish(&self.list, &self.base);
                        out.push(Message::EditPlant(None, "updating the jobs".to_owned(), Box::new(plant)));
                        if goes_on {
                            out.extend([Message::EditScenario(None), Command::Show(Page::Plant).into(), next.into()]);
                        }
                        out.push(Message::done(format!("Updated: {summary}.")));
                    }
                    cancel(ui, "Cancel");
                    goes_back = ui.button("Check the columns").clicked();
                    out.extend(self.source.clone().and_then(|path| open_instead(ui, path)));
                });
            }
        }
        if goes_back {
            self.stage = Stage::Columns;
        }
    }

    fn show_columns(&mut self, ui: &mut Ui, remarks: &[(Color32, String)], out: &mut Vec<Message>) {
        if columns::show(ui, self, remarks) {
            self.read();
            ui.request_repaint();
        }
        let faulty = self.list.faulty_jobs.len();
        let text = match (self.list.errors.is_empty(), faulty) {
            (true, _) => "Next".to_owned(),
            (false, 0) => "Go on without those rows".to_owned(),
            (false, _) => format!("Go on without {}", counted(faulty, "job")),
        };
        footer(ui, |ui| {
            if super::confirm(ui, &text, self.list.is_ready()) {
                self.go_on();
            }
            out.extend(self.source.clone().filter(|_| self.is_update).and_then(|path| open_instead(ui, path)));
            if self.list.questions.iter().any(|question| question.is_open) {
                ui.weak("Answer above to go on.");
            }
        });
    }
}

fn open_instead(ui: &mut Ui, path: PathBuf) -> Option<Message> {
    ui.button("Open as a new plant").clicked().then(|| Message::Leave(Leave::Open(path, Hints::default())))
}

fn show_remarks(ui: &mut Ui, remarks: &[(Color32, String)], height: f32) {
    egui::ScrollArea::vertical().id_salt("remarks").max_height(height).auto_shrink([false, true]).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for (colour, text) in remarks {
            ui.colored_label(*colour, text);
        }
    });
}

/// The sample list keeps to its own week, so that it is never overdue.
pub(crate) fn sample(name: &str, text: &str, start: &str) -> Result<ListImport, files::Refusal> {
    let mut base = Plant::default();
    base.set_setting(Setting::Start, start);
    Ok(ListImport::opening(ListFile::from_text(name, text)?, None, base))
}
