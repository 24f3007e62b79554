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
const LONGEST_WORD: f32 = 95.0;
/// Of a cell or a note.
const MOST_LINES: usize = 20;
pub(super) const HEADINGS_HEIGHT: f32 = 11.0;

pub(super) enum Line {
    /// The `note` runs along under the cells.
    Cells {
        cells: Vec<String>,
        note: String,
        is_strong: bool,
    },
    /// A band across the table, such as the day.
    Band(String),
    Sentence(String),
}

impl Line {
    pub fn plain(cells: Vec<String>) -> Self {
        Self::Cells { cells, note: String::new(), is_strong: false }
    }
}

/// A line with its text broken to fit.
pub(super) struct SetLine<'a> {
    pub line: &'a Line,
    cells: Vec<Vec<String>>,
    /// The note or the sentence.
    across: Vec<String>,
    pub height: f32,
}

pub(super) struct Columns<'a> {
    /// One that starts with `>` has its column aligned right.
    headings: &'a [&'a str],
    widths: Vec<f32>,
    style: Style,
    /// Each line starts with a box to tick, and its last column is for writing in.
    is_form: bool,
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
        let Line::Cells { cells, is_strong, .. } = line else { continue };
        let style = Style { bold: *is_strong, ..unit };
        for (need, cell) in needs.iter_mut().zip(cells) {
            need.cells.push(booklet.width(cell, style));
            need.word = cell.split(' ').map(|word| booklet.width(word, style)).fold(need.word, f32::max);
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
        let cap = (0..=room as u16).rfind(|&cap| widths_at(cap).iter().sum::<f32>() <= room);
        let widths = widths_at(cap.unwrap_or(0));
        let total: f32 = widths.iter().sum();
        let spare = (room - total).max(0.0) / widths.len() as f32;
        let widths = widths.iter().map(|width| width * (room / total).min(1.0) + spare).collect();
        Self { headings, widths, style: Style { size, ..Style::BODY }, is_form, left, right }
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
        let mut wrap = |text: &str, bold, width| -> Vec<String> {
            let mut lines = booklet.wrapped(text, Style { bold, ..self.style }, width);
            if lines.len() > MOST_LINES {
                lines.truncate(MOST_LINES);
                lines[MOST_LINES - 1] = "…".to_owned();
            }
            lines
        };
        let (mut cells, mut across) = (Vec::new(), Vec::new());
        match line {
            Line::Cells { cells: texts, note, is_strong } => {
                cells = texts.iter().zip(&self.widths).map(|(text, &width)| wrap(text, *is_strong, width)).collect();
                across = wrap(note, *is_strong, self.last_column() - GAP - self.note_start());
            }
            Line::Sentence(text) => across = wrap(text, false, self.right - self.first_column()),
            Line::Band(_) => {}
        }
        let count = (cells.iter().map(Vec::len).max().unwrap_or(0) + across.len()).max(1);
        SetLine { line, cells, across, height: 4.4 + self.pitch() * count as f32 }
    }

    fn write_cells(&self, booklet: &mut Booklet, cells: &[Vec<String>], baseline: f32, style: Style) {
        let mut x = self.first_column();
        for ((lines, width), heading) in cells.iter().zip(&self.widths).zip(self.headings) {
            let anchor = if heading.starts_with('>') { 1.0 } else { 0.0 };
            for (index, line) in lines.iter().enumerate() {
                booklet.text_anchored(
                    (x + anchor * width, baseline + self.pitch() * index as f32),
                    anchor,
                    line,
                    style,
                );
            }
            x += width + GAP;
        }
    }

    pub fn draw_headings(&self, booklet: &mut Booklet, top: f32) {
        let headings: Vec<_> = self.headings.iter().map(|text| vec![text.trim_start_matches('>').to_owned()]).collect();
        self.write_cells(booklet, &headings, top + 7.5, Style::SMALL.bold().muted());
        booklet.line((self.left, top + HEADINGS_HEIGHT), (self.right, top + HEADINGS_HEIGHT), INK, 0.8);
    }

    pub fn draw(&self, booklet: &mut Booklet, set: &SetLine, top: f32) {
        let (bottom, baseline) = (top + set.height, top + 2.2 + 0.93 * self.style.size);
        let mut across = (self.first_column(), self.style);
        match set.line {
            Line::Band(text) => {
                booklet.rect(Area { left: self.left, top: top + 0.5, right: self.right, bottom }, Some(SHADE), None);
                booklet.text((self.left + 3.0, baseline), text, self.style.bold());
            }
            Line::Cells { is_strong, .. } => {
                let style = Style { bold: *is_strong, ..self.style };
                self.write_cells(booklet, &set.cells, baseline, style);
                across = (self.note_start(), if *is_strong { style } else { style.muted() });
                if self.is_form {
                    let tick_box =
                        Area { left: self.left + 0.5, top: top + 2.5, right: self.left + 8.5, bottom: top + 10.5 };
                    booklet.rect(tick_box, None, Some((INK, 0.7)));
                    booklet.line((self.last_column() - 2.0, top), (self.last_column() - 2.0, bottom), RULE, 0.4);
                }
            }
            Line::Sentence(_) => {}
        }
        let (x, style) = across;
        let above = set.cells.iter().map(Vec::len).max().unwrap_or(0);
        for (index, text) in set.across.iter().enumerate() {
            booklet.text((x, baseline + self.pitch() * (above + index) as f32), text, style);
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
