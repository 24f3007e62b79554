//! The share of a person that a step takes.

use std::fmt;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::values::{self, Conventions, Fault, stored};

/// In hundredths of a percent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Attention(u16);

impl Default for Attention {
    fn default() -> Self {
        Self::FULL
    }
}

impl Attention {
    pub const FULL: Self = Self(10_000);

    /// From `50`, `50%` or `1/2`. What is finer than it can hold is rounded down, so that three thirds make one.
    pub fn read(text: &str, conventions: Conventions) -> Result<Self, Fault> {
        const REMEDY: &str = "Write 100%, or 50% if one person minds two machines, or 33% for three";
        let number = |text: &str| values::number(text.trim(), conventions);
        let percent = match (text.split_once('/'), text.strip_suffix('%')) {
            (Some((above, below)), _) => (Decimal::ONE_HUNDRED * number(above)?).checked_div(number(below)?),
            (None, Some(percent)) => Some(number(percent)?),
            (None, None) => match number(text) {
                Ok(bare) if bare > Decimal::ZERO && bare < Decimal::from(5) => {
                    return Err(Fault::new(text, "could be a percentage, a share or a number of machines", REMEDY));
                }
                Err(fault) if fault.doubt.is_none() => return Err(Fault { remedy: REMEDY, ..fault }),
                bare => Some(bare?),
            },
        };
        Self::of_share(percent.unwrap_or_default() / Decimal::ONE_HUNDRED, text)
    }

    /// From a share of 1, for which a fault would blame `text`.
    pub fn of_share(share: Decimal, text: &str) -> Result<Self, Fault> {
        match share.saturating_mul(Decimal::ONE_HUNDRED) {
            percent if percent > Decimal::ONE_HUNDRED => {
                Err(Fault::new(text, "is more than one person", "Write at most 100%, and give the step Helpers"))
            }
            percent if percent < Decimal::ONE => {
                Err(Fault::new(text, "is less than 1% of a person", "Enter time that needs nobody as Unattended"))
            }
            percent => Ok(Self((percent * Decimal::ONE_HUNDRED).floor().to_u16().unwrap_or(Self::FULL.0))),
        }
    }

    /// A cell of the plant's own table; `None` if it is blank or wrong.
    pub fn in_cell(text: &str) -> Option<Self> {
        Self::read(text, stored(text)).ok()
    }

    /// If one person minds so many machines.
    pub fn for_machines(count: u16) -> Self {
        Self(100 / count.clamp(1, 100) * 100)
    }

    /// How many such machines one person can mind.
    pub fn machines(self) -> u16 {
        Self::FULL.0 / self.0
    }

    pub fn is_full(self) -> bool {
        self == Self::FULL
    }

    /// For adding up. One person has as many as [`Self::FULL`].
    pub const fn parts(self) -> i32 {
        self.0 as i32
    }

    /// From 0 to 1.
    pub fn share(self) -> f64 {
        f64::from(self.0) / f64::from(Self::FULL.0)
    }
}

/// As a cell spells it.
impl fmt::Display for Attention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%", Decimal::new(self.0.into(), 2).normalize())
    }
}
