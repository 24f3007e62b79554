//! The plan's settings for how exact its times are, and for what a tidier schedule may cost.

use rust_decimal::prelude::ToPrimitive;

use super::reader::Reader;
use crate::plant::schema::{Setting, TableId, col};
use crate::plant::values::{self, stored};

/// The setting Tidying, where it is blank.
pub(crate) const USUAL_TIDYING: f64 = 0.5;

/// Both are shares of 1.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leeway {
    /// How much attended times vary. With 0 they are exact.
    pub spread: f64,
    /// How much worse each objective may get when a schedule is tidied.
    pub tidying: f64,
}

pub(super) fn read(reader: &mut Reader) -> Leeway {
    let mut leeway = Leeway { spread: 0.0, tidying: USUAL_TIDYING / 100.0 };
    for row in reader.rows(TableId::Plan) {
        let setting = Setting::named(reader.text(row, col::plan::SETTING));
        let share = match setting {
            _ if reader.text(row, col::plan::VALUE).is_empty() => continue,
            Some(Setting::Spread) => &mut leeway.spread,
            Some(Setting::Tidying) => &mut leeway.tidying,
            _ => continue,
        };
        let Some(percent) = reader.parse(row, col::plan::VALUE, |text| values::percent(text, stored(text))) else {
            continue;
        };
        *share = percent.to_f64().unwrap_or(0.0) / 100.0;
        if setting == Some(Setting::Spread) && *share > 0.0 && *share < 0.01 {
            let message = format!("A spread of {percent}% is next to none");
            reader.findings.warn(row.at(col::plan::VALUE), message, "It is in percent: write 20 for a fifth");
        }
    }
    leeway
}
