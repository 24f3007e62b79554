//! The Plant page: the list of tables, the table in hand, and the problems.

mod absences;
mod cursor;
mod grid;
mod handover;
mod input_method;
mod layout;
mod menus;
mod paint;
mod settings;
mod week;

use std::sync::Arc;

use egui::{Button, Margin, Panel, RichText, Ui, vec2};
use egui_material_icons::icons::*;

use crate::app::state::command::{Command, with_local_keys};
use crate::app::state::edit::PlantEdit;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::state::sheet::{Cell, Sheet, Source};
use crate::app::state::tables::{self, PAGES, title};
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, problems, with_icon};
use crate::plant::Plant;
use crate::plant::finding::{Findings, Place};
use crate::plant::names::counted;
use crate::plant::schema::{Entity, TableId};
pub(crate) use grid::hold_focus;

pub(crate) struct PlantPage {
    table: TableId,
    filter: String,
    all_tables: bool,
    all_columns: bool,
    sheet: Option<Sheet>,
    grid: grid::Grid,
    week: week::WeekEditor,
    settings: settings::SettingsForm,
    /// Where to put the cursor once the sheet is built.
    destination: Option<Place>,
    pub wants_search: bool,
    /// A command is about to run, so whatever is being typed has to be entered now.
    pub must_commit: bool,
}

impl Default for PlantPage {
    fn default() -> Self {
        let mut grid = grid::Grid::default();
        grid.wants_focus = true;
        Self {
            table: PAGES[0],
            filter: String::new(),
            all_tables: false,
            all_columns: false,
            sheet: None,
            grid,
            week: week::WeekEditor::default(),
            settings: settings::SettingsForm::default(),
            destination: None,
            wants_search: false,
            must_commit: false,
        }
    }
}

impl PlantPage {
    pub fn go_to(&mut self, place: Place) {
        self.table = place.table;
        self.destination = Some(place);
        self.grid = grid::Grid::default();
        self.all_columns |= place.column.is_some_and(|column| {
            column < place.table.columns().len() && !tables::basic_columns(place.table).contains(&column)
        });
        self.filter.clear();
        self.take_focus();
    }

    /// The table as it was last shown, which is what a `TableEdit` refers to.
    pub fn sheet(&self) -> Option<&Sheet> {
        self.sheet.as_ref()
    }

    pub fn take_focus(&mut self) {
        self.grid.wants_focus = true;
    }

    fn is_listed(&self, id: TableId, plant: &Plant) -> bool {
        self.all_tables || id == self.table || tables::is_in_use(id, plant)
    }

    pub fn turn(&mut self, forward: bool, plant: &Plant) {
        let listed: Vec<TableId> = PAGES.into_iter().filter(|&id| self.is_listed(id, plant)).collect();
        let at = listed.iter().position(|&id| id == self.table).unwrap_or(0);
        self.go_to(Place::table(listed[(at + if forward { 1 } else { listed.len() - 1 }) % listed.len()]));
    }

    #[cfg(test)]
    pub fn cell_on_screen(&self, row: usize, column: usize) -> egui::Pos2 {
        self.grid.layout.cell(Cell { row, column }).center()
    }

    #[cfg(test)]
    pub fn cursor(&self) -> (TableId, Cell) {
        (self.table, self.grid.cursor.at)
    }

    pub fn show(&mut self, ui: &mut Ui, findings: &Arc<Findings>, scene: &mut Scene) {
        let plant = &scene.session.plant_in_editors();
        let scenario = scene.session.scenario_in_editors();
        // What leaves this table must wait for the cell in hand to be entered into it.
        let mut afterwards = Vec::new();
        if let Some(index) = scenario {
            let text = format!(
                "You are editing the scenario \"{}\". The plant itself stays as it is; changed cells are green.",
                scene.content.scenarios[index].name
            );
            widgets::banner(ui, ICON_ALT_ROUTE, palette(ui).good, &text, |ui| {
                if ui.button("Done").clicked() {
                    afterwards.push(Message::EditScenario(None));
                }
                if ui.button("Compare").clicked() {
                    afterwards.push(Message::Compare(index));
                }
            });
        }
        let base = scenario.map(|_| scene.content.plant.clone());
        let source = Source {
            plant: plant.clone(),
            id: self.table,
            filter: self.filter.clone(),
            all_columns: self.all_columns,
            findings: findings.clone(),
            base,
        };
        let sheet = match self.sheet.take() {
            Some(sheet) if sheet.source == source => sheet,
            earlier => Sheet::new(source, earlier.as_ref()),
        };
        if let Some(cell) = self.destination.take().and_then(|place| sheet.locate(place)) {
            self.grid.cursor.go(cell);
        }
        widgets::side(Panel::left("tables"), 200.0, Margin { right: 12, ..Margin::ZERO })
            .show(ui, |ui| afterwards.extend(self.list_tables(ui, plant, findings).map(Message::GoTo)));
        if !findings.0.is_empty() && plant.cell_count() > 0 {
            let height = 58.0 + theme::ROW * findings.0.len().min(4) as f32;
            let panel = widgets::side(Panel::bottom("problems"), height + 4.0, Margin { top: 8, ..Margin::ZERO });
            panel.show(ui, |ui| {
                widgets::full_card(ui, |ui| {
                    problems::heading(ui, findings);
                    afterwards.extend(problems::list(ui, findings));
                })
            });
        }
        self.must_commit |= !afterwards.is_empty();
        widgets::full_card(ui, |ui| self.show_table(ui, &sheet, scene));
        self.sheet = Some(sheet);
        scene.out.append(&mut afterwards);
    }

    fn list_tables(&mut self, ui: &mut Ui, plant: &Plant, findings: &Findings) -> Option<Place> {
        let mut wanted = None;
        egui::ScrollArea::vertical().show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for id in PAGES.into_iter().filter(|&id| self.is_listed(id, plant)) {
                let rows = plant.table(id).len();
                let remark = if findings.errors().any(|finding| finding.place.table == id) && plant.cell_count() > 0 {
                    RichText::new(ICON_ERROR.codepoint).color(palette(ui).error)
                } else if rows == 0 || id == TableId::Plan {
                    RichText::new("")
                } else {
                    RichText::new(rows.to_string()).weak()
                };
                let button = Button::selectable(id == self.table, title(id))
                    .right_text(remark)
                    .min_size(vec2(ui.available_width(), 28.0));
                if ui.add(button).accessible_name(title(id)).clicked() {
                    wanted = Some(Place::table(id));
                }
                if id == TableId::Orders {
                    ui.add_space(theme::GAP);
                }
            }
            let text = if self.all_tables { "Fewer tables" } else { "More tables" };
            let button = Button::new(RichText::new(text).color(palette(ui).accent)).frame_when_inactive(false);
            if ui
                .add(button)
                .on_hover_text("Absences, overtime, changeovers, tools and more. All are optional.")
                .clicked()
            {
                self.all_tables = !self.all_tables;
            }
        });
        wanted
    }

    fn show_table(&mut self, ui: &mut Ui, sheet: &Sheet, scene: &mut Scene) {
        let id = self.table;
        let plant = &sheet.source.plant;
        // A plan table that the form cannot show, as with a misspelt setting, is mended in the grid.
        let is_form = id == TableId::Plan
            && !sheet.source.findings.errors().any(|f| f.place.table == id && f.place.row.is_some());
        ui.horizontal(|ui| {
            ui.heading(title(id));
            let next = tables::next_page(id, plant);
            let link = |ui: &mut Ui| {
                let Some(next) = next else { return };
                let name = if next == TableId::Shifts { "Working hours" } else { title(next) };
                let button = ui.button(format!("Next: {name}  {}", ICON_ARROW_FORWARD.codepoint));
                scene.send_if(&button.on_hover_text(Command::NextTable.shortcut_text(ui.ctx())), Command::NextTable);
            };
            widgets::right_then_rest(ui, link, |ui| {
                widgets::truncated(ui, RichText::new(tables::purpose(id)).weak());
            });
        });
        if is_form {
            return self.settings.show(ui, plant, self.must_commit, scene);
        }
        match id {
            TableId::Shifts => {
                self.week.show(ui, plant, sheet.names(Entity::Worker), sheet.names(Entity::Machine), scene);
                handover::show(ui, sheet, scene);
            }
            TableId::Absences => absences::show(ui, sheet, scene),
            _ => {}
        }
        if id == TableId::Resources && !plant.table(id).has_content() && sheet.names(Entity::Resource).len() > 0 {
            let text =
                "For now they come from the equipment and times tables. A list of their own lets you order them.";
            return widgets::empty_state(ui, ICON_TABLE, "Not listed", text, |ui| {
                scene.send_if(&widgets::primary(ui, None, "List them"), PlantEdit::ListResources);
            });
        }
        let mut from_toolbar = Vec::new();
        ui.horizontal(|ui| self.toolbar(ui, sheet, &mut from_toolbar));
        let named = sheet.columns.iter().filter(|column| column.entity.is_some()).count();
        if let Some(text) = tables::first_step(id, named, sheet.rows.len()).filter(|_| self.filter.is_empty()) {
            widgets::banner(ui, ICON_INFO, palette(ui).accent, &with_local_keys(ui.ctx(), text), |_| {});
        }
        let must_commit = self.must_commit || !from_toolbar.is_empty();
        ui.push_id("grid", |ui| self.grid.show(ui, sheet, must_commit, scene.out));
        self.grid.wants_focus |= must_commit && !self.wants_search;
        scene.out.append(&mut from_toolbar);
    }

    fn toolbar(&mut self, ui: &mut Ui, sheet: &Sheet, out: &mut Vec<Message>) {
        let adds: &[Command] = match self.table {
            TableId::Equipment if sheet.source.plant.cell_count() == 0 => &[Command::AddMachines, Command::AddJob],
            TableId::Orders | TableId::Routes => &[Command::AddJob],
            TableId::Equipment => &[Command::AddMachines],
            TableId::Times | TableId::Operators => &[Command::AddWorkers],
            TableId::Resources => &[Command::AddMachines, Command::AddWorkers],
            _ => &[],
        };
        for &command in adds {
            if widgets::button(ui, ICON_ADD, command.label()).on_hover_text(command.shortcut_text(ui.ctx())).clicked() {
                out.push(command.into());
            }
        }
        let of_list = match self.table {
            TableId::Orders => Some((ICON_SYNC, Command::UpdateJobs)),
            TableId::Equipment | TableId::Times | TableId::Shifts => Some((ICON_FACTORY, Command::SetUp)),
            _ => None,
        };
        if let Some((icon, command)) = of_list
            && sheet.source.plant.has_job_list()
            && sheet.source.base.is_none()
            && widgets::button(ui, icon, command.label()).clicked()
        {
            out.push(command.into());
        }
        let menu = |text: &str| format!("{text} {}", ICON_EXPAND_MORE.codepoint);
        ui.menu_button(menu("Row"), |ui| menus::row(ui, sheet, &mut self.grid.cursor, out))
            .response
            .accessible_name("Row");
        if sheet.columns.iter().any(|column| column.entity.is_some()) {
            ui.menu_button(menu("Column"), |ui| menus::column(ui, sheet, &mut self.grid.cursor, out))
                .response
                .accessible_name("Column");
        }
        if matches!(self.table, TableId::Equipment | TableId::Routes | TableId::Orders | TableId::Times) {
            let more = match self.table {
                TableId::Equipment => "Who sets up, how many machines one person minds, and who is preferred",
                TableId::Routes => "Setup, waits, transfer batches, helpers, tools and more",
                TableId::Orders => "Lot size, release, customer and more",
                _ => "Times for one machine",
            };
            ui.checkbox(&mut self.all_columns, "All columns").on_hover_text(more);
        }
        let column = sheet.columns.get(self.grid.cursor.at.column).filter(|column| column.entity.is_none());
        let search = |ui: &mut Ui| {
            let field =
                widgets::text_field(ui, "Find in this table", &mut self.filter, &with_icon(ICON_SEARCH, "Find"), 160.0);
            if std::mem::take(&mut self.wants_search) {
                field.request_focus();
                self.grid.wants_focus = false;
            }
            self.grid.wants_focus |= field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            if field.changed() {
                self.grid.cursor.go(Cell::default());
                ui.request_repaint();
            }
            if !self.filter.is_empty() {
                ui.weak(counted(sheet.rows.len(), "row"));
            }
        };
        let help = column.map(|column| format!("{}: {}", column.heading, column.help)).unwrap_or_default();
        widgets::right_then_rest(ui, search, |ui| {
            widgets::truncated(ui, RichText::new(help).small().weak());
        });
    }
}
