//! The columns and lines of a table.

use super::booklet::Booklet;
use super::page::{Area, INK, RULE, SHADE, Style};

/// The largest at which few cells wrap is taken.
const SIZES: [f32; 3] = [8.5, 8.0, 7.5];
const MOST_CELLS: f32 = 0.93;
const GAP: f32 = 6.0;
/// For the box to tick.
const BOX_COLUMN: f32 = 14.0;
/// A longer word may be broken.
const LONGEST_WORD: f32 = 130.0;
/// Of a cell or a note.
const MOST_LINES: usize = 20;
pub(super) const HEADINGS_HEIGHT: f32 = 11.0;

pub(super) enum Line {
    Entry(Entry),
    /// A band across the table, such as the day.
    Band(String),
    Sentence(String),
}

#[derive(Default)]
pub(super) struct Entry {
    pub cells: Vec<String>,
    /// A second text under each cell, or none at all.
    pub below: Vec<String>,
    /// These run along under the cells, and the note is the darker.
    pub remark: String,
    pub note: String,
    pub is_strong: bool,
}

impl Entry {
    /// Where there are two texts to a cell, the second column is what the eye looks for.
    fn style_of(&self, column: usize, plain: Style) -> Style {
        Style { bold: self.is_strong || (column == 1 && !self.below.is_empty()), ..plain }
    }
}

impl Line {
    pub fn plain(cells: Vec<String>) -> Self {
        Self::Entry(Entry { cells, ..Entry::default() })
    }
}

/// One line of type.
struct Type {
    text: String,
    style: Style,
}

/// A line with its text broken to fit.
pub(super) struct SetLine<'a> {
    pub line: &'a Line,
    cells: Vec<Vec<Type>>,
    across: Vec<Type>,
    pub height: f32,
}

pub(super) struct Columns<'a> {
    /// One that starts with `>` has its column aligned right.
    headings: &'a [&'a str],
    widths: Vec<f32>,
    style: Style,
    /// Each line starts with a box to tick, and its last column is for writing in.
    is_form: bool,
    /// Some words are too long for their columns.
    pub breaks_words: bool,
    left: f32,
    right: f32,
}

/// What a column needs, in multiples of the type size.
struct Need {
    /// For each of its cells.
    cells: Vec<f32>,
    /// For its heading, and for its longest word.
    word: f32,
}

fn needs<'a>(booklet: &mut Booklet, headings: &[&str], lines: impl Iterator<Item = &'a Line>) -> Vec<Need> {
    let unit = Style { size: 1.0, ..Style::BODY };
    let mut needs = Vec::new();
    for heading in headings {
        let width = booklet.width(heading.trim_start_matches('>'), unit.bold()) * Style::SMALL.size / SIZES[2];
        needs.push(Need { cells: vec![width], word: width });
    }
    for line in lines {
        let Line::Entry(entry) = line else { continue };
        for texts in [&entry.cells, &entry.below] {
            for (column, (need, text)) in needs.iter_mut().zip(texts).enumerate() {
                let style = entry.style_of(column, unit);
                need.cells.push(booklet.width(text, style));
                need.word = text.split(' ').map(|word| booklet.width(word, style)).fold(need.word, f32::max);
            }
        }
    }
    for need in &mut needs {
        need.cells.sort_by(f32::total_cmp);
    }
    needs
}

impl Need {
    /// For this share of its cells to stand on one line.
    fn width(&self, size: f32, share: f32) -> f32 {
        let cell = self.cells[((self.cells.len() - 1) as f32 * share).ceil() as usize];
        (cell * size).max((self.word * size).min(LONGEST_WORD)) + 0.1
    }
}

impl<'a> Columns<'a> {
    /// Each column gets what its longest cell needs. If that is too much, the widest wrap.
    pub fn fitted<'b>(
        booklet: &mut Booklet,
        headings: &'a [&'a str],
        lines: impl Iterator<Item = &'b Line>,
        is_form: bool,
    ) -> Self {
        let Area { left, right, .. } = booklet.room(false);
        let needs = needs(booklet, headings, lines);
        let room = right - left - if is_form { BOX_COLUMN } else { 0.0 } - GAP * needs.len() as f32;
        let fits_mostly = |&size: &f32| needs.iter().map(|need| need.width(size, MOST_CELLS)).sum::<f32>() <= room;
        let size = SIZES.into_iter().find(fits_mostly).unwrap_or(SIZES[2]);
        let least_share = if fits_mostly(&size) { MOST_CELLS } else { 0.0 };
        let widths_at = |cap: u16| -> Vec<f32> {
            needs.iter().map(|need| need.width(size, 1.0).min(cap.into()).max(need.width(size, least_share))).collect()
        };
        let widest = |widths_at: &dyn Fn(u16) -> Vec<f32>| {
            (0..=room as u16).rev().map(widths_at).find(|widths| widths.iter().sum::<f32>() <= room)
        };
        let whole_words = widest(&widths_at);
        let breaks_words = whole_words.is_none();
        let squeezed = |cap: u16| widths_at(0).into_iter().map(|width| width.min(cap.into())).collect();
        let widths = whole_words.or_else(|| widest(&squeezed)).unwrap_or_default();
        let spare = (room - widths.iter().sum::<f32>()) / widths.len() as f32;
        let widths = widths.iter().map(|width| width + spare).collect();
        Self { headings, widths, style: Style { size, ..Style::BODY }, is_form, breaks_words, left, right }
    }

    fn pitch(&self) -> f32 {
        1.15 * self.style.size
    }

    fn first_column(&self) -> f32 {
        self.left + if self.is_form { BOX_COLUMN } else { 0.0 }
    }

    /// A note starts under the second column.
    fn note_start(&self) -> f32 {
        self.first_column() + self.widths[0] + GAP
    }

    fn last_column(&self) -> f32 {
        self.right - self.widths[self.widths.len() - 1] - GAP
    }

    pub fn set<'b>(&self, booklet: &mut Booklet, line: &'b Line) -> SetLine<'b> {
        let mut wrap = |text: &str, style, width| -> Vec<Type> {
            let mut lines = booklet.wrapped(text, style, width);
            if lines.len() > MOST_LINES {
                lines.truncate(MOST_LINES);
                lines[MOST_LINES - 1] = "…".to_owned();
            }
            lines.into_iter().map(|text| Type { text, style }).collect()
        };
        let (mut cells, mut across) = (Vec::new(), Vec::new());
        match line {
            Line::Entry(entry) => {
                for (column, (text, &width)) in entry.cells.iter().zip(&self.widths).enumerate() {
                    let mut cell = wrap(text, entry.style_of(column, self.style), width);
                    cell.extend(wrap(entry.below.get(column).map_or("", String::as_str), self.style, width));
                    cells.push(cell);
                }
                let width = self.last_column() - GAP - self.note_start();
                across =
                    wrap(&entry.remark, if entry.is_strong { self.style.bold() } else { self.style.muted() }, width);
                across.extend(wrap(&entry.note, self.style.bold(), width));
            }
            Line::Sentence(text) => across = wrap(text, self.style, self.right - self.first_column()),
            Line::Band(_) => {}
        }
        let count = (cells.iter().map(Vec::len).max().unwrap_or(0) + across.len()).max(1);
        SetLine { line, cells, across, height: 4.4 + self.pitch() * count as f32 }
    }

    fn write_cells(&self, booklet: &mut Booklet, cells: &[Vec<Type>], baseline: f32) {
        let mut x = self.first_column();
        for ((lines, width), heading) in cells.iter().zip(&self.widths).zip(self.headings) {
            let anchor = if heading.starts_with('>') { 1.0 } else { 0.0 };
            for (index, Type { text, style }) in lines.iter().enumerate() {
                booklet.text_anchored(
                    (x + anchor * width, baseline + self.pitch() * index as f32),
                    anchor,
                    text,
                    *style,
                );
            }
            x += width + GAP;
        }
    }

    pub fn draw_headings(&self, booklet: &mut Booklet, top: f32) {
        let heading = |text: &&str| {
            vec![Type { text: text.trim_start_matches('>').to_owned(), style: Style::SMALL.bold().muted() }]
        };
        self.write_cells(booklet, &self.headings.iter().map(heading).collect::<Vec<_>>(), top + 7.5);
        booklet.line((self.left, top + HEADINGS_HEIGHT), (self.right, top + HEADINGS_HEIGHT), INK, 0.8);
    }

    pub fn draw(&self, booklet: &mut Booklet, set: &SetLine, top: f32) {
        let (bottom, baseline) = (top + set.height, top + 2.2 + 0.93 * self.style.size);
        match set.line {
            Line::Band(text) => {
                booklet.rect(Area { left: self.left, top: top + 0.5, right: self.right, bottom }, Some(SHADE), None);
                booklet.text((self.left + 3.0, baseline), text, self.style.bold());
            }
            Line::Entry(_) if self.is_form => {
                let tick_box =
                    Area { left: self.left + 0.5, top: top + 2.5, right: self.left + 8.5, bottom: top + 10.5 };
                booklet.rect(tick_box, None, Some((INK, 0.7)));
                booklet.line((self.last_column() - 2.0, top), (self.last_column() - 2.0, bottom), RULE, 0.4);
            }
            Line::Entry(_) | Line::Sentence(_) => {}
        }
        self.write_cells(booklet, &set.cells, baseline);
        let x = if set.cells.is_empty() { self.first_column() } else { self.note_start() };
        let above = set.cells.iter().map(Vec::len).max().unwrap_or(0);
        for (index, Type { text, style }) in set.across.iter().enumerate() {
            booklet.text((x, baseline + self.pitch() * (above + index) as f32), text, *style);
        }
        booklet.line((self.left, bottom), (self.right, bottom), RULE, 0.4);
    }
}

/// Cuts a table into parts of which the first is no higher than `first` and the others no higher than `later`. A part
/// that begins under a band repeats it, and none ends with one.
pub(super) fn in_parts<'a, 'b>(lines: &'a [SetLine<'b>], first: f32, later: f32) -> Vec<Vec<&'a SetLine<'b>>> {
    let is_band = |set: &SetLine| matches!(set.line, Line::Band(_));
    let (mut parts, mut part): (Vec<_>, Vec<&SetLine>) = (Vec::new(), Vec::new());
    let (mut left, mut band) = (first, None);
    for (index, set) in lines.iter().enumerate() {
        let next = lines.get(index + 1).filter(|_| is_band(set)).map_or(0.0, |next| next.height);
        if set.height + next > left && part.iter().any(|set| !is_band(set)) {
            parts.push(std::mem::take(&mut part));
            part.extend(band.filter(|_| !is_band(set)));
            left = later - part.iter().map(|band| band.height).sum::<f32>();
        }
        if is_band(set) {
            band = Some(set);
        }
        left -= set.height;
        part.push(set);
    }
    parts.push(part);
    parts
}
