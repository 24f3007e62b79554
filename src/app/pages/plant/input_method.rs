//! Lets an input method, as for Chinese or Japanese, start the typing in a cell.

use egui::output::IMEOutput;
use egui::{Context, Event, FullOutput, ImeEvent, Rect, Ui, vec2};

/// The desktop turns its input method on only for a text field, so the cell at the cursor stands in for one.
pub(super) fn invite(ui: &Ui, cell: Rect) {
    let cursor_rect = Rect::from_min_size(cell.min + vec2(7.0, 0.0), vec2(1.0, cell.height()));
    let field =
        IMEOutput { purpose: egui::IMEPurpose::Normal, rect: cell, cursor_rect, should_interrupt_composition: false };
    ui.output_mut(|output| output.ime = Some(field));
}

/// Whether the event brings text that is still being composed. An empty one only says that none is.
pub(super) fn is_draft(event: &Event) -> bool {
    matches!(event, Event::Ime(ImeEvent::Preedit { text, .. }) if !text.is_empty())
}

/// Whether the event brings text for good, from the keyboard or from an input method.
pub(super) fn is_text(event: &Event) -> bool {
    matches!(event, Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) if !text.is_empty())
}

/// egui cancels a composition whenever the focus moves, which would lose the keys that have just opened the cell's
/// field. Call this in the frame in which the focus goes there.
pub(super) fn keep_composing(ctx: &Context) {
    ctx.plugin_or_default::<Handover>().lock().is_under_way = true;
}

#[derive(Default)]
struct Handover {
    is_under_way: bool,
}

impl egui::Plugin for Handover {
    fn debug_name(&self) -> &'static str {
        "handover to a cell's field"
    }

    fn output_hook(&mut self, _ctx: &Context, output: &mut FullOutput) {
        if std::mem::take(&mut self.is_under_way)
            && let Some(field) = &mut output.platform_output.ime
        {
            field.should_interrupt_composition = false;
        }
    }
}
