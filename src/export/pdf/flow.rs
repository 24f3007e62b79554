//! Paragraphs and tables that run down upright pages, and on to the next.

use super::booklet::{Area, Booklet, INK, RULE, SHADE, Style};

const GAP: f32 = 12.0;
const BOX: f32 = 10.0;

pub(super) struct Flow<'a> {
    pub booklet: &'a mut Booklet,
    title: String,
    subtitle: String,
    pub room: Area,
    pub y: f32,
}

pub(super) enum Line {
    Cells(Vec<String>),
    Strong(Vec<String>),
    /// A band across the table, such as the day.
    Band(String),
}

pub(super) struct Table<'a> {
    /// A heading that starts with `>` has its column aligned right.
    pub headings: &'a [&'a str],
    /// Whether each line starts with a box to tick.
    pub boxes: bool,
    pub lines: Vec<Line>,
}

impl<'a> Flow<'a> {
    pub fn new(booklet: &'a mut Booklet, title: &str, subtitle: &str) -> Self {
        let room = booklet.page(false, title, subtitle);
        Self { booklet, title: title.to_owned(), subtitle: subtitle.to_owned(), room, y: room.top }
    }

    /// Turns the page unless `height` still fits, and says whether it did.
    pub fn need(&mut self, height: f32) -> bool {
        let turn = self.y + height > self.room.bottom && self.y > self.room.top;
        if turn {
            self.y = self.booklet.page(false, &self.title, &self.subtitle).top;
        }
        turn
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

    /// Each column gets what its longest cell needs. If that is too much, the widest wrap.
    fn column_widths(&mut self, table: &Table, room: f32) -> Vec<f32> {
        let mut widths: Vec<f32> =
            table.headings.iter().map(|text| self.booklet.width(text, Style::NOTE.bold()) + GAP).collect();
        for line in &table.lines {
            let (Line::Cells(cells) | Line::Strong(cells)) = line else { continue };
            let style = Style { bold: matches!(line, Line::Strong(_)), ..Style::BODY };
            for (width, cell) in widths.iter_mut().zip(cells) {
                *width = width.max(self.booklet.width(cell, style) + GAP + 0.5);
            }
        }
        let mut cap = room;
        while widths.iter().map(|width| width.min(cap)).sum::<f32>() > room {
            cap -= 1.0;
        }
        let spare = (room - widths.iter().map(|width| width.min(cap)).sum::<f32>()) / widths.len() as f32;
        widths.iter().map(|width| width.min(cap) + spare).collect()
    }

    fn cells(&mut self, table: &Table, widths: &[f32], cells: &[Vec<String>], style: Style) {
        let mut x = self.room.right - widths.iter().sum::<f32>();
        for ((lines, width), heading) in cells.iter().zip(widths).zip(table.headings) {
            let anchor = if heading.starts_with('>') { 1.0 } else { 0.0 };
            for (index, line) in lines.iter().enumerate() {
                self.booklet.text_anchored(
                    (x + anchor * (width - GAP), self.y + 12.5 + 12.0 * index as f32),
                    anchor,
                    line,
                    style,
                );
            }
            x += width;
        }
    }

    pub fn table(&mut self, table: &Table) {
        let Area { left, right, .. } = self.room;
        let widths = self.column_widths(table, right - left - if table.boxes { BOX + GAP } else { 0.0 });
        let headings: Vec<Vec<String>> =
            table.headings.iter().map(|text| vec![text.trim_start_matches('>').to_owned()]).collect();
        let mut band: Option<&String> = None;
        for (index, line) in table.lines.iter().enumerate() {
            let style = Style { bold: matches!(line, Line::Strong(_)), ..Style::BODY };
            let cells: Vec<Vec<String>> = match line {
                Line::Cells(cells) | Line::Strong(cells) => {
                    let wrap = |(cell, width): (&String, &f32)| {
                        self.booklet.wrapped(cell, style, width - GAP).into_iter().take(20).collect()
                    };
                    cells.iter().zip(&widths).map(wrap).collect()
                }
                Line::Band(text) => {
                    band = Some(text);
                    Vec::new()
                }
            };
            let height = 6.0 + 12.0 * cells.iter().map(Vec::len).max().unwrap_or(1).max(1) as f32;
            let fresh = self.need(if cells.is_empty() || index == 0 { height + 40.0 } else { height });
            if fresh || index == 0 {
                self.cells(table, &widths, &headings, Style::NOTE.bold());
                self.y += 17.0;
                self.booklet.line((left, self.y), (right, self.y), INK, 0.8);
            }
            if let Some(text) = band.filter(|_| fresh || cells.is_empty()) {
                self.booklet.rect(Area { left, top: self.y + 0.5, right, bottom: self.y + 18.0 }, Some(SHADE), None);
                self.booklet.text((left + 4.0, self.y + 12.5), text, Style::BODY.bold());
                self.y += 18.0;
            }
            if !cells.is_empty() {
                if table.boxes {
                    let top = self.y + 4.0;
                    let tick_box = Area { left: left + 1.0, top, right: left + 1.0 + BOX, bottom: top + BOX };
                    self.booklet.rect(tick_box, None, Some((INK, 0.8)));
                }
                self.cells(table, &widths, &cells, style);
                self.y += height;
                self.booklet.line((left, self.y), (right, self.y), RULE, 0.4);
            }
        }
    }
}
