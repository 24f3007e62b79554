//! Paragraphs and tables that run down upright pages, and on to the next.

use super::booklet::Booklet;
use super::page::{Area, Style};
use super::table::{Columns, HEADINGS_HEIGHT, Line, in_parts};

pub(super) struct Flow<'a> {
    pub booklet: &'a mut Booklet,
    title: String,
    subtitle: String,
    pub room: Area,
    pub y: f32,
}

impl<'a> Flow<'a> {
    pub fn new(booklet: &'a mut Booklet, title: &str, subtitle: &str) -> Self {
        let room = booklet.page(false, title, subtitle);
        Self { booklet, title: title.to_owned(), subtitle: subtitle.to_owned(), room, y: room.top }
    }

    /// Turns the page unless `height` still fits.
    pub fn need(&mut self, height: f32) {
        if self.y + height > self.room.bottom && self.y > self.room.top {
            self.turn();
        }
    }

    fn turn(&mut self) {
        self.y = self.booklet.page(false, &self.title, &self.subtitle).top;
    }

    pub fn paragraph(&mut self, text: &str, style: Style) {
        for line in self.booklet.wrapped(text, style, self.room.width()) {
            self.need(1.5 * style.size);
            self.y += 1.5 * style.size;
            self.booklet.text((self.room.left, self.y - 0.4 * style.size), &line, style);
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.y += 14.0;
        self.need(70.0);
        self.paragraph(text, Style::HEADING);
        self.y += 3.0;
    }

    /// A heading that starts with `>` has its column aligned right.
    pub fn table(&mut self, headings: &[&str], lines: &[Line]) {
        let columns = Columns::fitted(self.booklet, headings, lines.iter(), false);
        let lines: Vec<_> = lines.iter().map(|line| columns.set(self.booklet, line)).collect();
        let [first, later] = [self.y, self.room.top].map(|top| self.room.bottom - top - HEADINGS_HEIGHT);
        for (index, part) in in_parts(&lines, first, later).into_iter().enumerate() {
            if index > 0 {
                self.turn();
            }
            columns.draw_headings(self.booklet, self.y);
            self.y += HEADINGS_HEIGHT;
            for line in part {
                columns.draw(self.booklet, line, self.y);
                self.y += line.height;
            }
        }
    }
}
