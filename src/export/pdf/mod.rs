//! Vector PDF reports with embedded fonts, legible in black and white.

mod booklet;
mod chart;
pub(crate) mod comparison;
mod flow;
pub(crate) mod pack;
pub(crate) mod slips;
mod typeface;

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
        ["A4", "A3", "Letter"][self as usize]
    }

    /// Width and height in points, upright.
    fn size(self) -> (f32, f32) {
        [(595.28, 841.89), (841.89, 1190.55), (612.0, 792.0)][self as usize]
    }
}

#[derive(Debug)]
pub(crate) struct Printed {
    pub bytes: Vec<u8>,
    pub pages: usize,
    /// Names the characters that no font could print.
    pub warning: Option<String>,
    /// Each page's texts with their sizes.
    #[cfg(test)]
    pub texts: Vec<Vec<(String, f32)>>,
}
