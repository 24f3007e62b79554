//! What surrounds every page: the menus, the tabs with Run, and the status bar.

use egui::{Button, Frame, Margin, Panel, ProgressBar, RichText, Stroke, ThemePreference, Ui};
use egui_material_icons::icons::*;

use crate::app::App;
use crate::app::state::command::{Command, Page};
use crate::app::state::message::{Leave, Message};
use crate::app::state::samples::SAMPLES;
use crate::app::widgets::theme::{self, PADDING, palette};
use crate::app::widgets::{self, with_icon};
use crate::app::work::searches::{Effort, Kind};
use crate::files::Hints;
use crate::plant::names::counted;
use crate::search::Algorithm;

impl App {
    pub(crate) fn show_shell(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        let bar =
            |vertical: i8| Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(PADDING, vertical));
        let (top, bottom) = (bar(4), bar(3));
        Panel::top("menus").frame(top).show_separator_line(false).show(ui, |ui| {
            egui::MenuBar::new().ui(ui, |ui| self.menus(ui, out));
            if self.is_open {
                ui.spacing_mut().interact_size.y = 30.0;
                ui.horizontal(|ui| {
                    self.tabs(ui, out);
                    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| self.run_controls(ui, out));
                });
            }
        });
        Panel::bottom("status")
            .frame(bottom)
            .show_separator_line(false)
            .show(ui, |ui| ui.horizontal(|ui| self.status(ui, out)));
    }

    fn items(&self, ui: &mut Ui, commands: &[Command], out: &mut Vec<Message>) {
        for &command in commands {
            let step = self
                .document
                .next_step(command == Command::Redo)
                .filter(|_| matches!(command, Command::Undo | Command::Redo));
            let label = step.map_or(command.label().to_owned(), |step| format!("{} {step}", command.label()));
            let button = Button::new(&label).shortcut_text(command.shortcut_text(ui.ctx()));
            out.extend(
                ui.add_enabled(self.can(command), button).accessible_name(label).clicked().then(|| command.into()),
            );
        }
    }

    fn menu(&self, ui: &mut Ui, groups: &[&[Command]], out: &mut Vec<Message>) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            self.items(ui, group, out);
        }
    }

    fn menus(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        use Command::*;
        ui.spacing_mut().button_padding.x = 6.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.menu_button("File", |ui| {
            self.items(ui, &[New, Open, OpenFolder], out);
            ui.add_enabled_ui(!self.preferences.recent.is_empty(), |ui| {
                ui.menu_button("Recent", |ui| {
                    let clicked =
                        self.preferences.recent.iter().filter(|path| ui.button(path.display().to_string()).clicked());
                    out.extend(clicked.map(|path| Message::Leave(Leave::Open(path.clone(), Hints::default()))));
                });
            });
            ui.menu_button("Samples", |ui| {
                let clicked = SAMPLES.iter().enumerate().filter(|(_, sample)| ui.button(sample.name).clicked());
                out.extend(clicked.map(|(index, _)| Message::Leave(Leave::Sample(index))));
            });
            self.menu(
                ui,
                &[&[], &[Save, SaveAs, SaveWorkbook, SaveTables], &[UpdateJobs, ImportTable, Export], &[Close, Quit]],
                out,
            );
        });
        ui.menu_button("Edit", |ui| {
            self.menu(ui, &[&[Undo, Redo], &[AddJob, AddMachines, AddWorkers, SetUp], &[Find]], out)
        });
        ui.menu_button("View", |ui| {
            self.menu(
                ui,
                &[&Page::ALL.map(Show), &[NextTable, PreviousTable], &[ZoomIn, ZoomOut, ZoomReset], &[]],
                out,
            );
            let mut theme = ui.options(|options| options.theme_preference);
            for (option, text) in [
                (ThemePreference::System, "Theme of the desktop"),
                (ThemePreference::Light, "Light"),
                (ThemePreference::Dark, "Dark"),
            ] {
                if ui.radio_value(&mut theme, option, text).clicked() {
                    ui.set_theme(theme);
                }
            }
            ui.separator();
            ui.checkbox(&mut self.preferences.own_file_dialog, "Use Tarpan's own file dialog");
        });
        ui.menu_button("Plan", |ui| self.menu(ui, &[&[Run, RunAroundPins, Stop], &[Publish], &[Advanced]], out));
        ui.menu_button("Help", |ui| self.items(ui, &[Help, About], out));
    }

    fn tabs(&self, ui: &mut Ui, out: &mut Vec<Message>) {
        let narrow = ui.available_width() < 1_060.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        for page in Page::ALL {
            let (command, current) = (Command::Show(page), page == self.page);
            let text = if narrow { command.label().to_owned() } else { with_icon(page.icon(), command.label()) };
            let text = RichText::new(text).font(theme::bold(13.5)).color(if current {
                palette(ui).accent
            } else {
                palette(ui).muted
            });
            let response = ui.add(Button::new(text).frame_when_inactive(false)).accessible_name(command.label());
            if current {
                ui.painter().hline(
                    response.rect.x_range().shrink(6.0),
                    response.rect.bottom() + 2.5,
                    Stroke::new(3.0, palette(ui).accent),
                );
            }
            out.extend(response.on_hover_text(command.shortcut_text(ui.ctx())).clicked().then(|| command.into()));
        }
        ui.spacing_mut().item_spacing.x = theme::GAP;
    }

    /// Laid out from the right.
    fn run_controls(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        ui.spacing_mut().interact_size.y = 26.0;
        let export =
            ui.add_enabled_ui(self.can(Command::Export), |ui| widgets::button(ui, ICON_PRINT, "Export…")).inner;
        out.extend(
            export.on_disabled_hover_text("Run first, to have a schedule").clicked().then(|| Command::Export.into()),
        );
        if let Some(job) = &self.job {
            out.extend(
                widgets::primary(ui, Some(ICON_STOP), "Stop")
                    .on_hover_text("Keeps the best found so far")
                    .clicked()
                    .then(|| Command::Stop.into()),
            );
            ui.add(ProgressBar::new(job.done as f32).desired_width(150.0).desired_height(8.0).fill(palette(ui).accent))
                .accessible_name("Progress");
            ui.label(match job.kind {
                _ if job.stop.is_requested() => "Stopping…",
                Kind::Plan => "Searching…",
                Kind::Replan => "Replanning…",
                Kind::Compare => "Comparing…",
                Kind::Advise => "Trying options…",
            });
            return;
        }
        out.extend(
            widgets::primary(ui, Some(ICON_PLAY_ARROW), "Run")
                .on_hover_text("Search for schedules (F5)")
                .clicked()
                .then(|| Command::Run.into()),
        );
        out.extend(widgets::icon_button(ui, ICON_TUNE, "Advanced…").clicked().then(|| Command::Advanced.into()));
        match self.settings().limits() {
            (_, Some(count)) => _ = ui.weak(format!("{}, {count} iterations", self.advanced.algorithm.label())),
            _ => {
                debug_assert_eq!(self.advanced.algorithm, Algorithm::IwhoPlus);
                let lengths =
                    Effort::ALL.map(|(effort, name)| format!("{name}: {} seconds", effort.seconds())).join("\n");
                ui.scope(|ui| widgets::choice(ui, &mut self.preferences.effort, &Effort::ALL))
                    .response
                    .on_hover_text(lengths);
            }
        }
    }

    fn status(&self, ui: &mut Ui, out: &mut Vec<Message>) {
        let (colours, findings) = (palette(ui), self.checks.findings());
        let mut clicked = None;
        let right = |ui: &mut Ui| match findings.errors().next().filter(|_| self.is_open) {
            Some(first) => {
                let text = counted(findings.errors().count(), "problem");
                let button = Button::new(RichText::new(with_icon(ICON_ERROR, &text)).color(colours.error))
                    .frame_when_inactive(false);
                clicked = ui.add(button).accessible_name(text).clicked().then_some(first.place);
            }
            None => {
                let problem = self.checks.problem(self.plant_in_editors());
                problem.into_iter().for_each(|problem| {
                    _ = ui.weak(format!(
                        "{}, {}",
                        counted(problem.orders.len(), "order"),
                        counted(problem.ops.len(), "operation")
                    ))
                });
            }
        };
        widgets::right_then_rest(ui, right, |ui| match (self.tasks.activity(), &self.notice) {
            (Some(activity), _) => _ = ui.weak(activity),
            (None, Some(notice)) => {
                let (icon, colour) =
                    if notice.is_refusal { (ICON_ERROR, colours.error) } else { (ICON_CHECK_CIRCLE, colours.good) };
                ui.colored_label(colour, icon.codepoint);
                if let Some(file) = notice.file.as_ref().filter(|_| ui.link("Open").clicked()) {
                    out.extend(
                        open::that_detached(file)
                            .err()
                            .map(|_| Message::refused(format!("No program here opens {}", file.display()))),
                    );
                }
                ui.add(
                    egui::Label::new(RichText::new(&notice.text).color(if notice.is_refusal {
                        colour
                    } else {
                        colours.text
                    }))
                    .truncate(),
                );
            }
            (None, None) => {}
        });
        out.extend(clicked.map(Message::GoTo));
    }
}
