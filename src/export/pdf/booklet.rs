//! Pages of text, boxes and lines, kept until the last is known so that each can say "Page 2 of 9".

use krilla::color::rgb;
use krilla::geom::{PathBuilder, Point, Transform};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::{Fill, Stroke};
use krilla::surface::Surface;

use super::typeface::Typeface;
use super::{Paper, Printed};
use crate::chart::Rgb;

pub(super) const MARGIN: f32 = 36.0;
pub(super) const INK: Rgb = [0x14, 0x18, 0x1f];
pub(super) const MUTED: Rgb = [0x55, 0x5c, 0x66];
pub(super) const RULE: Rgb = [0xb8, 0xbd, 0xc4];
pub(super) const SHADE: Rgb = [0xe6, 0xe8, 0xeb];

#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub size: f32,
    pub bold: bool,
    pub colour: Rgb,
}

impl Style {
    /// Nothing is printed smaller.
    pub const SMALL: Self = Self { size: 7.0, bold: false, colour: INK };
    pub const NOTE: Self = Self { size: 8.0, bold: false, colour: MUTED };
    pub const BODY: Self = Self { size: 9.5, bold: false, colour: INK };
    pub const HEADING: Self = Self { size: 12.0, bold: true, colour: INK };
    pub const TITLE: Self = Self { size: 18.0, bold: true, colour: INK };

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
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
}

struct Page {
    width: f32,
    height: f32,
    marks: Vec<Mark>,
}

enum Mark {
    /// From its baseline's beginning; `upwards` turns it a quarter.
    Text {
        at: (f32, f32),
        text: String,
        style: Style,
        upwards: bool,
    },
    Shape {
        corners: Vec<(f32, f32)>,
        fill: Option<Rgb>,
        stroke: Option<(Rgb, f32)>,
    },
}

pub(super) struct Booklet {
    paper: Paper,
    plant: String,
    typeface: Typeface,
    pages: Vec<Page>,
}

impl Booklet {
    pub fn new(paper: Paper, plant: &str) -> Self {
        Self { paper, plant: plant.to_owned(), typeface: Typeface::new(), pages: Vec::new() }
    }

    /// The room below the heading, on an upright page or on one lying on its side.
    pub fn room(&self, sideways: bool) -> Area {
        let (short, long) = self.paper.size();
        let (width, height) = if sideways { (long, short) } else { (short, long) };
        Area { left: MARGIN, top: MARGIN + 42.0, right: width - MARGIN, bottom: height - MARGIN - 10.0 }
    }

    /// Starts a page with its heading, and returns its [`Self::room`].
    pub fn page(&mut self, sideways: bool, title: &str, subtitle: &str) -> Area {
        let room = self.room(sideways);
        self.pages.push(Page { width: room.right + MARGIN, height: room.bottom + MARGIN + 10.0, marks: Vec::new() });
        for (text, style, baseline) in
            [(title, Style::TITLE, 14.0), (subtitle, Style { colour: MUTED, ..Style::BODY }, 30.0)]
        {
            let text = self.shortened(text, style, room.width());
            self.text((room.left, MARGIN + baseline), &text, style);
        }
        room
    }

    fn mark(&mut self, mark: Mark) {
        if let Some(page) = self.pages.last_mut() {
            page.marks.push(mark);
        }
    }

    pub fn text(&mut self, at: (f32, f32), text: &str, style: Style) {
        self.mark(Mark::Text { at, text: text.to_owned(), style, upwards: false });
    }

    pub fn text_upwards(&mut self, at: (f32, f32), text: &str, style: Style) {
        self.mark(Mark::Text { at, text: text.to_owned(), style, upwards: true });
    }

    /// `anchor` is the share of the text that lies left of `x`.
    pub fn text_anchored(&mut self, (x, y): (f32, f32), anchor: f32, text: &str, style: Style) {
        let width = self.width(text, style);
        self.text((x - anchor * width, y), text, style);
    }

    pub fn line(&mut self, from: (f32, f32), to: (f32, f32), colour: Rgb, width: f32) {
        self.mark(Mark::Shape { corners: vec![from, to], fill: None, stroke: Some((colour, width)) });
    }

    pub fn rect(&mut self, area: Area, fill: Option<Rgb>, stroke: Option<(Rgb, f32)>) {
        let Area { left, top, right, bottom } = area;
        self.mark(Mark::Shape {
            corners: vec![(left, top), (right, top), (right, bottom), (left, bottom)],
            fill,
            stroke,
        });
    }

    pub fn width(&mut self, text: &str, style: Style) -> f32 {
        self.typeface.ems(text, style.bold) * style.size
    }

    /// How many bytes of `text` fit; at least one character.
    fn fitting(&mut self, text: &str, style: Style, room: f32) -> usize {
        let mut used = 0.0;
        for (at, c) in text.char_indices() {
            used += self.width(c.encode_utf8(&mut [0; 4]), style);
            if used > room && at > 0 {
                return at;
            }
        }
        text.len()
    }

    pub fn shortened(&mut self, text: &str, style: Style, room: f32) -> String {
        if self.width(text, style) <= room {
            text.to_owned()
        } else {
            format!("{}…", &text[..self.fitting(text, style, room - style.size)])
        }
    }

    /// Breaks at spaces where it can.
    pub fn wrapped(&mut self, mut text: &str, style: Style, room: f32) -> Vec<String> {
        let mut lines = Vec::new();
        while !text.is_empty() {
            let fits = self.fitting(text, style, room);
            let end = text[..fits]
                .rfind(' ')
                .filter(|&space| fits < text.len() && space > 0 && !text[fits..].starts_with(' '))
                .unwrap_or(fits);
            lines.push(text[..end].to_owned());
            text = text[end..].trim_start();
        }
        lines
    }

    pub fn finish(mut self, title: &str) -> Result<Printed, String> {
        let mut document = krilla::Document::new();
        document.set_metadata(Metadata::new().title(format!("{title}: {}", self.plant)).creator("Tarpan".to_owned()));
        let pages = std::mem::take(&mut self.pages);
        for (number, Page { width, height, marks }) in (1..).zip(&pages) {
            let count = format!("Page {number} of {}", pages.len());
            let name = self.shortened(&self.plant.clone(), Style::NOTE, width - 2.0 * MARGIN - 90.0);
            let footer = [(MARGIN, name), (width - MARGIN - self.width(&count, Style::NOTE), count)];
            let footer = footer.map(|(x, text)| Mark::Text {
                at: (x, height - MARGIN + 8.0),
                text,
                style: Style::NOTE,
                upwards: false,
            });
            let mut page =
                document.start_page_with(PageSettings::from_wh(*width, *height).ok_or("The paper has no size.")?);
            let mut surface = page.surface();
            for mark in marks.iter().chain(&footer) {
                self.draw(&mut surface, mark);
            }
        }
        Ok(Printed {
            bytes: document.finish().map_err(|error| format!("The PDF cannot be made: {error}."))?,
            pages: pages.len(),
            warning: self.typeface.warning(),
            #[cfg(test)]
            texts: pages.iter().map(|page| page.marks.iter().filter_map(Mark::as_text).collect()).collect(),
        })
    }

    fn draw(&mut self, surface: &mut Surface, mark: &Mark) {
        let paint = |[r, g, b]: Rgb| rgb::Color::new(r, g, b).into();
        let fill_with = |colour: Rgb| Fill { paint: paint(colour), ..Fill::default() };
        match mark {
            Mark::Text { at: (x, y), text, style, upwards } => {
                surface.set_stroke(None);
                surface.set_fill(Some(fill_with(style.colour)));
                surface.push_transform(&Transform::from_rotate_at(if *upwards { -90.0 } else { 0.0 }, *x, *y));
                let mut x = *x;
                for run in self.typeface.runs(text, style.bold) {
                    surface.draw_glyphs(Point::from_xy(x, *y), &run.glyphs, run.font, &run.text, style.size, false);
                    x += run.ems * style.size;
                }
                surface.pop();
            }
            Mark::Shape { corners, fill, stroke } => {
                let mut path = PathBuilder::new();
                let (x, y) = corners[0];
                path.move_to(x, y);
                for &(x, y) in &corners[1..] {
                    path.line_to(x, y);
                }
                if corners.len() > 2 {
                    path.close();
                }
                surface.set_fill(fill.map(fill_with));
                surface.set_stroke(stroke.map(|(colour, width)| Stroke {
                    paint: paint(colour),
                    width,
                    ..Stroke::default()
                }));
                if let Some(path) = path.finish() {
                    surface.draw_path(&path);
                }
            }
        }
    }
}

#[cfg(test)]
impl Mark {
    fn as_text(&self) -> Option<super::PrintedText> {
        match self {
            Self::Text { text, style, .. } => Some(super::PrintedText { text: text.clone(), size: style.size }),
            Self::Shape { .. } => None,
        }
    }
}
