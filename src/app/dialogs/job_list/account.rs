//! What becomes of a job list's rows, in all and by work centre.

use egui::{Sense, Ui};

use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note, strong};
use crate::files::job_list::account::Account;

const MOST_CENTRES: usize = 100;

/// `table` is the account's own.
pub(super) fn show(ui: &mut Ui, account: &Account, table: &[Vec<String>]) {
    let Some((headings, centres)) = table.split_first() else { return };
    strong(ui, account.in_words());
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        // A step's time has its job's name beside it.
        let shares: Vec<f32> =
            (0..headings.len()).map(|column| if column + 2 < headings.len() { 1.0 } else { 1.25 }).collect();
        widgets::list_header(ui, &headings.iter().map(String::as_str).collect::<Vec<_>>(), &shares, 1);
        for row in centres.iter().take(MOST_CENTRES) {
            let cells: Vec<_> = row.iter().map(|cell| (cell.as_str(), palette(ui).text)).collect();
            widgets::list_row(ui, &cells, &shares, 1, false, Sense::hover());
        }
    });
    if centres.len() > MOST_CENTRES {
        note(ui, format!("And {} more with less work.", centres.len() - MOST_CENTRES));
    }
}
