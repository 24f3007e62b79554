//! Advanced: the algorithm and its parameters.

use egui::{DragValue, Ui};

use super::parts::{close, footer};
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, field, note};
use crate::search::{Algorithm, POPULATIONS, Settings};

pub(super) fn show(ui: &mut Ui, scene: &mut Scene) {
    let mut settings = scene.session.advanced.clone();
    edit(ui, &mut settings);
    if settings != scene.session.advanced {
        scene.send(Message::SetAdvanced(settings));
    }
}

fn edit(ui: &mut Ui, settings: &mut Settings) {
    ui.heading("Advanced");
    let is_plus = settings.algorithm == Algorithm::IwhoPlus;
    widgets::form(ui, "advanced", |ui| {
        if field(ui, "Algorithm", |ui| {
            widgets::choice(
                ui,
                &mut settings.algorithm,
                &Algorithm::ALL.map(|algorithm| (algorithm, algorithm.label())),
            )
        }) {
            settings.population = None;
            settings.iterations = None;
        }
        let mut population = settings.population.unwrap_or(settings.algorithm.default_population());
        if field(ui, "Population", |ui| {
            ui.add(DragValue::new(&mut population).range(POPULATIONS)).accessible_name("Population").changed()
        }) {
            settings.population = Some(population);
        }
        field(ui, "Iterations", |ui| {
            let mut counted = settings.iterations.is_some() || !is_plus;
            let mut count = settings.iterations.unwrap_or(200);
            let mut changed = is_plus && ui.checkbox(&mut counted, "Count them, so that runs repeat").changed();
            changed |= counted
                && ui.add(DragValue::new(&mut count).range(1..=1_000_000)).accessible_name("Iterations").changed();
            if changed {
                settings.iterations = counted.then_some(count);
            }
        });
        field(ui, "Seed", |ui| ui.add(DragValue::new(&mut settings.seed).range(0..=u32::MAX)).accessible_name("Seed"));
        let rates = &mut settings.rates;
        let mut shares = Vec::new();
        if settings.algorithm == Algorithm::Iwho {
            shares.push(("Share of stallions", &mut rates.stallions));
        }
        if !is_plus {
            shares.push(("Crossover rate", &mut rates.crossover));
            shares.push(("Mutation rate", &mut rates.mutation));
        }
        for (name, share) in shares {
            field(ui, name, |ui| ui.add(DragValue::new(share).range(0.0..=1.0).speed(0.005)).accessible_name(name));
        }
    });
    note(
        ui,
        match settings.algorithm {
            Algorithm::IwhoPlus => "The wild horse herd, with annealing on soft paths. It finds the best schedules.",
            Algorithm::Iwho => "The improved wild horse optimiser as Peng and Zheng published it.",
            Algorithm::Nsga2 => {
                "The paper's baseline. To compare runs, use Search → Earlier runs on the Schedule page."
            }
        },
    );
    if is_plus && settings.iterations.is_some() {
        note(
            ui,
            "A counted run gives the same schedules as any other with this count and seed. It does not repeat a run by \
             the clock, and its iterations take longer. It begins afresh, so it may do worse than the last result.",
        );
    }
    footer(ui, |ui| {
        close(ui);
        if ui.button("Back to defaults").clicked() {
            *settings = Settings::default();
        }
    });
}
