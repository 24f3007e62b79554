//! For each work centre: whether several jobs go in at once, how many pieces fit, and which jobs are alike.

use egui::{Align2, Ui};

use super::label_of_width;
use crate::app::state::forms::set_up::{Loading, SetUp, SetUpChange};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, note};
use crate::plant::Text;
use crate::plant::jobs::loads::{ANY_JOBS, SAME_PART};
use crate::plant::names::same;
use crate::plant::schema::LoadKind;

const KINDS: [(Option<LoadKind>, &str); 3] = [
    (None, "One job at a time"),
    (Some(LoadKind::Together), "Together, as in an oven"),
    (Some(LoadKind::InTurn), "Nested, as on a laser"),
];

pub(super) fn show(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    note(ui, "Do several jobs go in at once? An oven takes as long for one as for all. A nest shares only its setup.");
    let SetUp { centres, loading, family_headings, .. } = form;
    widgets::list(ui, "loads", centres.len(), |ui, centre| {
        let (name, said) = (&centres[centre].name, &mut loading[centre]);
        let before = said.clone();
        ui.horizontal(|ui| show_centre(ui, name, said, family_headings));
        if *said != before {
            scene.send(FormEvent::SetUp(SetUpChange::Loading(centre)));
        }
    });
}

fn show_centre(ui: &mut Ui, name: &str, said: &mut Loading, headings: &[Text]) {
    label_of_width(ui, name, 110.0, Align2::LEFT_CENTER);
    let mut kind = KINDS.iter().position(|(kind, _)| *kind == said.kind).unwrap_or(0);
    widgets::drop_down_of_width(ui, &format!("Loads at {name}"), &mut kind, &KINDS.map(|(_, words)| words), 190.0);
    said.kind = KINDS[kind].0;
    if said.kind.is_some() {
        widgets::text_field(ui, &format!("Pieces that fit into {name}"), &mut said.pieces, "", 56.0);
        ui.label("pieces of");
    } else if headings.is_empty() {
        return;
    } else {
        ui.label("with no changeover for").on_hover_text("The Changeovers table has the times between the others");
    }
    let mut choices = vec![(SAME_PART, "the same part".to_owned()), (ANY_JOBS, "any jobs".to_owned())];
    choices.extend(headings.iter().map(|heading| (heading.as_str(), format!("the same {heading}"))));
    let mut alike = choices.iter().position(|(value, _)| same(value, &said.alike)).unwrap_or(0);
    let labels: Vec<&str> = choices.iter().map(|(_, label)| label.as_str()).collect();
    if widgets::drop_down_of_width(ui, &format!("Alike at {name}"), &mut alike, &labels, 150.0) {
        said.alike = choices[alike].0.into();
    }
    ui.weak(&said.example);
}
