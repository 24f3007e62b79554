//! Questions and forms that need an answer before work goes on. What each holds is in `state::dialog`.

mod add_job;
mod advanced;
mod browser;
pub(crate) mod drop_hint;
mod event;
mod export;
mod help;
mod hours;
mod import;
mod job_list;
mod naming;
mod parts;
mod preview;
mod questions;
mod quote;
mod reports;
mod set_up;
mod work;

use egui::{Context, Id, Key, Modal, Modifiers, Ui};

use crate::app::state::dialog::Dialog;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme;

/// Shows whichever dialog is open.
#[derive(Default)]
pub(crate) struct Host {
    /// A text field had the focus in the last frame.
    was_typing: bool,
}

impl Host {
    /// Returns whether the dialog is over: it has been dismissed, or has sent a message that is no aside.
    pub fn show(&mut self, ctx: &Context, dialog: &mut Dialog, scene: &mut Scene) -> bool {
        let sent_before = scene.out.len();
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(20).corner_radius(2 * theme::RADIUS);
        let modal = Modal::new(Id::unique(std::mem::discriminant(&*dialog))).frame(frame).show(ctx, |ui| {
            ui.set_width(width(dialog).min(ctx.content_rect().width() - 80.0));
            ui.spacing_mut().item_spacing.y = theme::GAP;
            contents(ui, dialog, scene);
        });
        // A click beside a dialog does not close it: that would throw away what has been filled in.
        // Escape that has just left a field or closed a calendar is not meant for the whole form.
        let is_other =
            |layer: &egui::LayerId| layer.order == egui::Order::Foreground && *layer != modal.response.layer_id;
        let has_calendar = ctx.memory(|memory| memory.areas().visible_layer_ids().iter().any(is_other));
        let is_long_form = matches!(dialog, Dialog::JobList(_) | Dialog::SetUp(_) | Dialog::AddJob(_));
        let escaped = !(modal.any_popup_open || has_calendar || is_long_form && self.was_typing)
            && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        self.was_typing = ctx.text_edit_focused();
        let is_answered = !scene.out[sent_before..].iter().all(Message::is_aside);
        is_answered || escaped || modal.response.should_close()
    }
}

fn width(dialog: &Dialog) -> f32 {
    match dialog {
        Dialog::JobList(_) | Dialog::SetUp(_) => 1_160.0,
        Dialog::Export(_) => 1_000.0,
        Dialog::AddJob(_) | Dialog::Import(_) | Dialog::Blocked { .. } | Dialog::Help => 860.0,
        Dialog::Report { .. }
        | Dialog::Browser(_)
        | Dialog::WhereTo(_)
        | Dialog::Unrecorded { .. }
        | Dialog::AlsoOpen => 640.0,
        _ => 460.0,
    }
}

fn contents(ui: &mut Ui, dialog: &mut Dialog, scene: &mut Scene) {
    match dialog {
        Dialog::Report { title, lines, go_on } => reports::report(ui, title, lines, go_on, scene),
        Dialog::Blocked { findings, scenario } => reports::blocked(ui, findings, *scenario, scene),
        Dialog::Unsaved(leave) => questions::unsaved(ui, leave, scene),
        Dialog::ChangedOnDisk { path, then } => questions::changed_on_disk(ui, path, then.as_ref(), scene),
        Dialog::AlsoOpen => questions::also_open(ui, scene),
        Dialog::Replace { purpose, path } => questions::replace(ui, purpose, path, scene),
        Dialog::Restore(orphan) => questions::restore(ui, orphan, scene),
        Dialog::Doubt { path, hints, doubt, example } => questions::doubt(ui, path, *hints, *doubt, example, scene),
        Dialog::WhereTo(path) => questions::where_to(ui, path, scene),
        Dialog::JobList(import) => job_list::show(ui, import, scene),
        Dialog::SetUp(form) => set_up::show_alone(ui, form, scene),
        Dialog::AddJob(form) => add_job::show(ui, form, scene),
        Dialog::Browser(form) => browser::show(ui, form, scene),
        Dialog::Naming(form) => naming::show(ui, form, scene),
        Dialog::Import(form) => import::show(ui, form, scene),
        Dialog::Export(form) => export::show(ui, form, scene),
        Dialog::Event(form) => event::show(ui, form, scene),
        Dialog::Work(form) => work::show(ui, form, scene),
        Dialog::Unrecorded { text, then } => work::ask_first(ui, text, then, scene),
        Dialog::Advanced => advanced::show(ui, scene),
        Dialog::Help => help::guide(ui, scene.session),
        Dialog::About => help::about(ui),
    }
}
