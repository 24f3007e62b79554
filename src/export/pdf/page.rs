//! What stands on a page, for the PDF and for its preview.

use crate::chart::Rgb;

pub(super) const INK: Rgb = [0x14, 0x18, 0x1f];
pub(super) const MUTED: Rgb = [0x55, 0x5c, 0x66];
pub(super) const RULE: Rgb = [0xb8, 0xbd, 0xc4];
pub(super) const SHADE: Rgb = [0xe6, 0xe8, 0xeb];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub size: f32,
    pub bold: bool,
    pub colour: Rgb,
}

impl Style {
    /// Nothing is printed smaller.
    pub(super) const SMALL: Self = Self { size: 7.0, bold: false, colour: INK };
    pub(super) const NOTE: Self = Self { size: 8.0, bold: false, colour: MUTED };
    pub(super) const BODY: Self = Self { size: 9.5, bold: false, colour: INK };
    pub(super) const HEADING: Self = Self { size: 12.0, bold: true, colour: INK };
    pub(super) const TITLE: Self = Self { size: 16.0, bold: true, colour: INK };

    pub(super) fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub(super) fn muted(self) -> Self {
        Self { colour: MUTED, ..self }
    }
}

/// In points from the page's top left corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Area {
    pub fn width(self) -> f32 {
        self.right - self.left
    }

    pub fn height(self) -> f32 {
        self.bottom - self.top
    }
}

#[derive(Debug)]
pub(crate) struct Page {
    pub width: f32,
    pub height: f32,
    pub marks: Vec<Mark>,
}

#[derive(Debug)]
pub(crate) enum Mark {
    /// From its baseline's beginning; `upwards` turns it a quarter.
    Text { at: (f32, f32), text: String, style: Style, upwards: bool },
    /// A line or a box. `stroke` has the colour and the width.
    Shape { corners: Vec<(f32, f32)>, fill: Option<Rgb>, stroke: Option<(Rgb, f32)> },
}

#[cfg(test)]
impl Page {
    pub fn texts(&self) -> Vec<&str> {
        let mut texts = Vec::new();
        for mark in &self.marks {
            if let Mark::Text { text, .. } = mark {
                texts.push(text.as_str());
            }
        }
        texts
    }
}
