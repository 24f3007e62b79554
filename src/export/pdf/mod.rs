//! Vector PDF reports with embedded fonts, legible in black and white.

mod booklet;
mod chart;
pub(crate) mod comparison;
mod cut_lists;
mod flow;
pub(crate) mod pack;
pub(crate) mod page;
mod render;
pub(crate) mod slips;
mod summary;
mod table;
mod typeface;
mod wall;

pub(crate) use booklet::Booklet;

/// A paper size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Paper {
    /// 210 × 297 mm.
    #[default]
    A4,
    /// 297 × 420 mm.
    A3,
    /// 8.5 × 11 inches.
    Letter,
}

impl Paper {
    pub(crate) const ALL: [Self; 3] = [Self::A4, Self::A3, Self::Letter];

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::A4 => "A4",
            Self::A3 => "A3",
            Self::Letter => "Letter",
        }
    }

    /// Width and height in points, upright.
    fn size(self) -> (f32, f32) {
        match self {
            Self::A4 => (595.28, 841.89),
            Self::A3 => (841.89, 1190.55),
            Self::Letter => (612.0, 792.0),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Printed {
    pub bytes: Vec<u8>,
    /// Names the characters that no font could print.
    pub warning: Option<String>,
}
