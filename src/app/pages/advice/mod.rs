//! The Advice page: which training pays, and whose absence would hurt.

use egui::{Align2, DragValue, Margin, Panel, Rect, RichText, Sense, Stroke, Ui, vec2};
use egui_material_icons::icons::*;
use rustc_hash::FxHashMap;

use crate::app::Scene;
use crate::app::state::message::Message;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, strong, text_in};
use crate::app::work::searches::Kind;
use crate::plant::clock::{Seconds, duration};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::names::{fold, in_words};
use crate::plant::schema::TableId;
use crate::plant::skill::Skill;
use crate::whatif::advice::Advice;
use crate::whatif::training::{DEFAULT_MARGIN, Lesson};

pub(crate) struct AdvicePage {
    margin: u32,
    advice: Option<Advice>,
    /// The rows of the times table that the heat map shows: each process's first, those with advice on top.
    rows: Vec<usize>,
    /// For a row and a column of the times table, the index of its advice.
    cells: FxHashMap<(usize, usize), usize>,
}

impl Default for AdvicePage {
    fn default() -> Self {
        Self { margin: DEFAULT_MARGIN, advice: None, rows: Vec::new(), cells: FxHashMap::default() }
    }
}

fn amount(time: Seconds) -> String {
    if time == 0 { "–".to_owned() } else { duration(time) }
}

impl AdvicePage {
    pub fn show_advice(&mut self, advice: Advice) {
        let (plant, mut seen) = (&advice.baseline.problem.plant, rustc_hash::FxHashSet::default());
        self.rows = plant
            .table(TableId::Times)
            .filled_rows()
            .filter(|(_, row)| seen.insert(fold(&row[0])))
            .map(|(index, _)| index)
            .collect();
        let cell = |lesson: &Lesson| {
            plant.find_row(TableId::Times, &[&lesson.process]).zip(plant.worker_column(&lesson.worker))
        };
        self.cells = advice
            .training
            .iter()
            .enumerate()
            .filter_map(|(index, option)| Some((cell(&option.lesson)?, index)))
            .collect();
        if self.rows.len() > 20 {
            self.rows.sort_by_cached_key(|&row| self.cells.keys().all(|cell| cell.0 != row));
        }
        self.advice = Some(advice);
    }

    fn controls(&mut self, ui: &mut Ui, scene: &mut Scene) {
        ui.label("A trainee is");
        ui.add(DragValue::new(&mut self.margin).range(0..=1_000).suffix("%")).accessible_name("Trainee margin");
        ui.label("slower than the slowest colleague");
        let button = if self.advice.is_some() {
            ui.button("Ask again")
        } else {
            widgets::primary(ui, Some(ICON_PLAY_ARROW), "Get advice")
        };
        scene.send_if(&button, Message::Advise(self.margin));
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let is_running = scene.job.is_some_and(|job| job.kind == Kind::Advise);
        if is_running || self.advice.is_none() {
            let text = "Tarpan tries teaching each worker each missing skill, and doing without each worker. Every figure comes from a real schedule.";
            return widgets::full_card(ui, |ui| {
                widgets::empty_state(
                    ui,
                    ICON_SCHOOL,
                    if is_running { "Trying the options…" } else { "Whom to train?" },
                    text,
                    |ui| {
                        let layout = egui::Layout::left_to_right(egui::Align::Center);
                        (!is_running).then(|| {
                            ui.allocate_ui_with_layout(vec2(500.0, theme::ROW), layout, |ui| self.controls(ui, scene))
                        });
                    },
                );
            });
        }
        ui.horizontal(|ui| self.controls(ui, scene));
        let Some(advice) = &self.advice else { return };
        if advice.baseline.problem.plant != scene.content.plant {
            widgets::banner(
                ui,
                ICON_WARNING,
                palette(ui).warning,
                "Out of date: the plant has changed since this advice.",
                |_| {},
            );
        }
        let mut opened = None;
        widgets::side(
            Panel::left("lists"),
            (ui.available_width() / 2.0).min(760.0),
            Margin { right: 8, ..Margin::ZERO },
        )
        .show(ui, |ui| {
            let height = (86.0 + theme::ROW * advice.absence.len() as f32).min(ui.available_height() * 0.45);
            widgets::side(Panel::bottom("absence"), height + 8.0, Margin { top: 8, ..Margin::ZERO })
                .show(ui, |ui| widgets::full_card(ui, |ui| absences(ui, advice)));
            widgets::full_card(ui, |ui| opened = trainings(ui, advice));
        });
        widgets::full_card(ui, |ui| opened = self.heat_map(ui, advice).or(opened));
        if let Some(option) = opened.map(|index| &advice.training[index]) {
            let plant = crate::whatif::changes::replay(
                &advice.baseline.problem.plant,
                &option.lesson.plant,
                &scene.content.plant,
            );
            let name = format!("{} learns {}", option.lesson.worker, option.lesson.process);
            scene.send(Message::NewScenario(
                name,
                Box::new(plant),
                vec![advice.baseline.clone(), option.outcome.clone()],
            ));
        }
    }

    /// The times table, with the skills that would pay coloured by their rank.
    fn heat_map(&self, ui: &mut Ui, advice: &Advice) -> Option<usize> {
        let (times, colours, mut clicked) = (advice.baseline.problem.plant.table(TableId::Times), palette(ui), None);
        strong(ui, "Skills");
        note(ui, "Grey cells are today's skills. Green cells are skills worth teaching, darker the more they save.");
        let by_lateness = advice.training.iter().any(|option| option.lateness_saved > 0);
        let saving = |index: usize| {
            if by_lateness { advice.training[index].lateness_saved } else { advice.training[index].makespan_saved }
                .max(0) as f32
        };
        let most = (0..advice.training.len()).map(saving).fold(1.0, f32::max);
        let names = (ui.available_width() * 0.28).clamp(110.0, 220.0);
        let size = vec2(
            ((ui.available_width() - names - 2.0) / times.workers().len().max(1) as f32).clamp(46.0, 110.0),
            (ui.available_height() / (self.rows.len() + 2) as f32).clamp(theme::ROW, 40.0),
        );
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            let line = |ui: &mut Ui| {
                ui.allocate_exact_size(vec2(names + size.x * times.workers().len() as f32, size.y), Sense::hover()).0
            };
            let cell = |line: Rect, index: usize| {
                Rect::from_min_size(line.min + vec2(names + size.x * index as f32, 0.0), size).shrink(1.0)
            };
            let header = line(ui);
            times.workers().iter().enumerate().for_each(|(index, name)| {
                _ = text_in(
                    ui.painter(),
                    cell(header, index),
                    Align2::CENTER_CENTER,
                    name,
                    theme::small(),
                    colours.text,
                )
            });
            egui::ScrollArea::vertical().auto_shrink(true).show_rows(ui, size.y, self.rows.len(), |ui, visible| {
                for &row in &self.rows[visible] {
                    let line = line(ui);
                    text_in(
                        ui.painter(),
                        Rect::from_min_size(line.min, vec2(names - 6.0, size.y)),
                        Align2::LEFT_CENTER,
                        times.cell(row, 0),
                        theme::body(),
                        colours.text,
                    );
                    for index in 0..times.workers().len() {
                        let (rect, minutes) = (cell(line, index), times.cell(row, FIRST_WORKER + index));
                        let Some(&option) = self.cells.get(&(row, FIRST_WORKER + index)) else {
                            ui.painter().rect_filled(
                                rect,
                                2,
                                if minutes.is_empty() { colours.window } else { colours.control },
                            );
                            text_in(ui.painter(), rect, Align2::CENTER_CENTER, minutes, theme::small(), colours.muted);
                            continue;
                        };
                        let (share, lesson) = (0.2 + 0.8 * saving(option) / most, &advice.training[option].lesson);
                        let response = ui.interact(rect, ui.scope_id().with((row, index)), Sense::click());
                        let label = format!("{} learns {}", lesson.worker, lesson.process);
                        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
                        let outline = Stroke::new(
                            if response.hovered() || response.has_focus() { 2.0 } else { 0.0 },
                            colours.text,
                        );
                        ui.painter().rect(
                            rect,
                            2,
                            colours.surface.lerp_to_gamma(colours.good, share),
                            outline,
                            egui::StrokeKind::Inside,
                        );
                        text_in(
                            ui.painter(),
                            rect,
                            Align2::CENTER_CENTER,
                            &format!("#{}", option + 1),
                            theme::bold(12.0),
                            if share > 0.65 { colours.on_accent } else { colours.text },
                        );
                        clicked = response
                            .on_hover_text(format!("{label}. Click to open it as a scenario."))
                            .clicked()
                            .then_some(option)
                            .or(clicked);
                    }
                }
            });
        });
        clicked
    }
}

fn trainings(ui: &mut Ui, advice: &Advice) -> Option<usize> {
    let (colours, dated, mut clicked) = (palette(ui), advice.baseline.problem.has_due_dates, None);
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
    let (shares, count) = ([2.6, 0.9, 1.1, 1.1], 3 + usize::from(dated));
    (!advice.training.is_empty())
        .then(|| widgets::list_header(ui, &["", "A piece", "Done sooner", "Less lateness"][..count], &shares, 1));
    widgets::list(ui, "training", advice.training.len(), |ui, index| {
        let (option, lesson) = (&advice.training[index], &advice.training[index].lesson);
        let machines = if lesson.permissions.is_empty() {
            String::new()
        } else {
            format!(" and {}", in_words(&lesson.permissions))
        };
        let texts = [
            format!("{}. {} learns {}{machines}", index + 1, lesson.worker, lesson.process),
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
        clicked = widgets::list_row(ui, &cells[..count], &shares, 1, false, Sense::click())
            .clicked()
            .then_some(index)
            .or(clicked);
    });
    clicked
}

fn absences(ui: &mut Ui, advice: &Advice) {
    let (colours, shares, count) =
        (palette(ui), [3.5, 1.1, 1.1], 2 + usize::from(advice.baseline.problem.has_due_dates));
    strong(ui, "If someone is away for the whole plan");
    widgets::list_header(ui, &["", "Done later", "More lateness"][..count], &shares, 1);
    widgets::list(ui, "absence", advice.absence.len(), |ui, index| {
        let risk = &advice.absence[index];
        match risk.cost {
            Some((finish, late)) => widgets::list_row(
                ui,
                &[(risk.worker.as_str(), colours.text), (&amount(finish), colours.text), (&amount(late), colours.text)]
                    [..count],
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
