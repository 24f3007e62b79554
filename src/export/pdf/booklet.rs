//! Pages of text, boxes and lines, kept until the last is known so that each can say "Page 2 of 9".

use super::page::{Area, Mark, Page, Style};
use super::render::render;
use super::typeface::Typeface;
use super::{Paper, Printed};
use crate::chart::Rgb;
use crate::chart::names::cut_inside;

const MARGIN: f32 = 30.0;
const FOOTER: f32 = 6.0;

pub(crate) struct Booklet {
    paper: Paper,
    /// What it is, and of which plant.
    title: &'static str,
    plant: String,
    typeface: Typeface,
    pages: Vec<Page>,
}

impl Booklet {
    pub(super) fn new(paper: Paper, title: &'static str, plant: &str) -> Self {
        Self { paper, title, plant: plant.to_owned(), typeface: Typeface::new(), pages: Vec::new() }
    }

    /// The room within the margins, on an upright page or on one lying on its side.
    pub(super) fn whole_room(&self, sideways: bool) -> Area {
        let (short, long) = self.paper.size();
        let (width, height) = if sideways { (long, short) } else { (short, long) };
        Area { left: MARGIN, top: MARGIN, right: width - MARGIN, bottom: height - MARGIN - FOOTER }
    }

    /// The same below a heading.
    pub(super) fn room(&self, sideways: bool) -> Area {
        Area { top: MARGIN + 24.0, ..self.whole_room(sideways) }
    }

    /// Starts a page, and returns its [`Self::whole_room`].
    pub(super) fn blank_page(&mut self, sideways: bool) -> Area {
        let room = self.whole_room(sideways);
        self.pages.push(Page { width: room.right + MARGIN, height: room.bottom + MARGIN + FOOTER, marks: Vec::new() });
        room
    }

    /// Starts a page with its heading, and returns its [`Self::room`].
    pub(super) fn page(&mut self, sideways: bool, title: &str, subtitle: &str) -> Area {
        let room = self.blank_page(sideways);
        self.heading(room, title, Style::TITLE, subtitle);
        self.room(sideways)
    }

    /// One line along the top of `room`, with `remark` at its right end.
    pub(super) fn heading(&mut self, room: Area, title: &str, style: Style, remark: &str) {
        let (baseline, remark_style) = (room.top + 0.8 * style.size, Style { size: 8.5, ..Style::NOTE });
        let remark = self.shortened(remark, remark_style, 0.65 * room.width());
        let left_over = room.width() - self.width(&remark, remark_style) - 12.0;
        let title = self.shortened(title, style, left_over);
        self.text((room.left, baseline), &title, style);
        self.text_anchored((room.right, baseline), 1.0, &remark, remark_style);
    }

    fn mark(&mut self, mark: Mark) {
        if let Some(page) = self.pages.last_mut() {
            page.marks.push(mark);
        }
    }

    pub(super) fn text(&mut self, at: (f32, f32), text: &str, style: Style) {
        self.mark(Mark::Text { at, text: text.to_owned(), style, upwards: false });
    }

    pub(super) fn text_upwards(&mut self, at: (f32, f32), text: &str, style: Style) {
        self.mark(Mark::Text { at, text: text.to_owned(), style, upwards: true });
    }

    /// `anchor` is the share of the text that lies left of `x`.
    pub(super) fn text_anchored(&mut self, (x, y): (f32, f32), anchor: f32, text: &str, style: Style) {
        let width = self.width(text, style);
        self.text((x - anchor * width, y), text, style);
    }

    pub(super) fn line(&mut self, from: (f32, f32), to: (f32, f32), colour: Rgb, width: f32) {
        self.mark(Mark::Shape { corners: vec![from, to], fill: None, stroke: Some((colour, width)) });
    }

    pub(super) fn rect(&mut self, area: Area, fill: Option<Rgb>, stroke: Option<(Rgb, f32)>) {
        let Area { left, top, right, bottom } = area;
        self.mark(Mark::Shape {
            corners: vec![(left, top), (right, top), (right, bottom), (left, bottom)],
            fill,
            stroke,
        });
    }

    pub(super) fn width(&mut self, text: &str, style: Style) -> f32 {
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

    pub(super) fn shortened(&mut self, text: &str, style: Style, room: f32) -> String {
        if self.width(text, style) <= room {
            text.to_owned()
        } else {
            format!("{}…", &text[..self.fitting(text, style, room - style.size)])
        }
    }

    /// For a name, whose end may be all that tells it from others.
    pub(super) fn shortened_inside(&mut self, text: &str, style: Style, room: f32) -> String {
        cut_inside(text, |shorter| self.width(shorter, style) <= room)
    }

    /// Breaks at spaces where it can.
    pub(super) fn wrapped(&mut self, mut text: &str, style: Style, room: f32) -> Vec<String> {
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

    pub(super) fn is_empty(&self) -> bool {
        self.pages.is_empty()
    }

    /// Takes the pages out, each with its footer.
    pub fn pages(&mut self) -> Vec<Page> {
        let mut pages = std::mem::take(&mut self.pages);
        let count = pages.len();
        for (index, page) in pages.iter_mut().enumerate() {
            let number = format!("Page {} of {count}", index + 1);
            let name = self.shortened(&self.plant.clone(), Style::NOTE, page.width - 2.0 * MARGIN - 90.0);
            for (x, text) in [(MARGIN, name), (page.width - MARGIN - self.width(&number, Style::NOTE), number)] {
                let at = (x, page.height - MARGIN + 8.0);
                page.marks.push(Mark::Text { at, text, style: Style::NOTE, upwards: false });
            }
        }
        pages
    }

    pub fn finish(mut self) -> Result<Printed, String> {
        let pages = self.pages();
        let bytes = render(&pages, format!("{}: {}", self.title, self.plant), &mut self.typeface)?;
        Ok(Printed { bytes, warning: self.typeface.warning() })
    }
}
