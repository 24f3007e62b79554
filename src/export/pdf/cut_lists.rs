//! Work lists and change slips on paper: several to a page, with lines to cut along.

use super::booklet::Booklet;
use super::page::{Area, MUTED, Style};
use super::table::{Columns, Entry, HEADINGS_HEIGHT, Line, SetLine, in_parts};
use crate::export::lists::{ListLine, or_dash};
use crate::problem::Problem;

const NAME_HEIGHT: f32 = 13.0;
/// Between two lists, with the cut in the middle.
const CUT: f32 = 14.0;
/// Lines that wrap are hard to read, so the flat arrangement must take no more than this share of the other's height.
const FLAT_PAYS: f32 = 0.85;

pub(super) struct CutList {
    pub name: String,
    pub items: Vec<Item>,
}

pub(super) enum Item {
    Work { line: Box<ListLine>, is_strong: bool },
    Band(String),
    Sentence(String),
}

/// Short names fit side by side on one line. Long ones stand two to a column.
#[derive(Clone, Copy)]
enum Arrangement {
    Flat { has_customers: bool },
    Stacked,
}

/// What one column says of a line.
struct Cell {
    heading: &'static str,
    text: String,
    below: Option<String>,
}

/// What all the lists of one kind have in common.
pub(super) struct Stationery<'a> {
    pub problem: &'a Problem,
    /// Beside each name.
    pub remark: String,
    /// The heading of the column that has the machine on a worker's list, and the worker on a machine's.
    pub partner: &'static str,
    pub is_page_each: bool,
}

/// A list, or as much of it as a page takes.
struct Piece<'a> {
    title: String,
    lines: Vec<&'a SetLine<'a>>,
    /// With its cut.
    height: f32,
    /// It fills a page, or goes on from one that it has filled.
    starts_a_page: bool,
}

impl Stationery<'_> {
    /// Only what this plant has a use for.
    fn cells(&self, line: &ListLine, arrangement: Arrangement) -> Vec<Cell> {
        let one = |heading, text: &str| Cell { heading, text: text.to_owned(), below: None };
        let two = |heading, text: &str, below: String| Cell { below: Some(below), ..one(heading, text) };
        let after = |word: &str, text: &str| if text.is_empty() { String::new() } else { format!("{word} {text}") };
        let Arrangement::Flat { has_customers } = arrangement else {
            return vec![
                two(
                    "Time",
                    &line.time,
                    if line.hours.is_empty() { String::new() } else { format!("{} h", line.hours) },
                ),
                two("Order", &line.job, line.customer.clone()),
                two("Work", &line.step, format!("{} × {}", line.quantity, line.product)),
                two(self.partner, &line.partner, after("due", &line.due)),
                two("From and next", &or_dash(after("from", &line.comes_from)), after("next", &line.goes_to)),
                one("Pcs done", ""),
            ];
        };
        let mut cells = vec![one("Time", &line.time), one(">Hours", &line.hours), one("Order", &line.job)];
        cells.extend(has_customers.then(|| one("Customer", &line.customer)));
        cells.extend([one("Step", &line.step), one(">Qty", &line.quantity), one("Product", &line.product)]);
        cells.push(one(self.partner, &line.partner));
        cells.extend(self.problem.has_due_dates.then(|| one("Due", &line.due)));
        cells.extend([one("From", &or_dash(&line.comes_from)), one("Next", &line.goes_to), one("Pcs done", "")]);
        cells
    }

    fn line(&self, item: &Item, arrangement: Arrangement) -> Line {
        match item {
            Item::Band(text) => Line::Band(text.clone()),
            Item::Sentence(text) => Line::Sentence(text.clone()),
            Item::Work { line, is_strong } => {
                let mut entry = Entry {
                    remark: line.remarks.join(". "),
                    note: line.note.clone(),
                    is_strong: *is_strong,
                    ..Entry::default()
                };
                for cell in self.cells(line, arrangement) {
                    entry.cells.push(cell.text);
                    entry.below.extend(cell.below);
                }
                Line::Entry(entry)
            }
        }
    }

    /// In the arrangement that takes less paper, unless that breaks words.
    pub fn print(&self, booklet: &mut Booklet, lists: &[CutList]) {
        let flat = Arrangement::Flat { has_customers: self.problem.has_customers() };
        let tables = [flat, Arrangement::Stacked].map(|arrangement| {
            let headings: Vec<&str> =
                self.cells(&ListLine::default(), arrangement).iter().map(|cell| cell.heading).collect();
            let lines_of = |list: &CutList| list.items.iter().map(|item| self.line(item, arrangement)).collect();
            (headings, lists.iter().map(lines_of).collect::<Vec<Vec<Line>>>())
        });
        let [flat, stacked] = tables.each_ref().map(|(headings, lines)| {
            let columns = Columns::fitted(booklet, headings, lines.iter().flatten(), true);
            let set: Vec<Vec<SetLine>> =
                lines.iter().map(|own| own.iter().map(|line| columns.set(booklet, line)).collect()).collect();
            (columns, set)
        });
        let height = |set: &[Vec<SetLine>]| set.iter().flatten().map(|line| line.height).sum::<f32>();
        let (columns, set) =
            if flat.0.breaks_words || height(&flat.1) > FLAT_PAYS * height(&stacked.1) { stacked } else { flat };
        self.draw(booklet, lists, &columns, &set);
    }

    /// `set` has the lines of each list.
    fn draw(&self, booklet: &mut Booklet, lists: &[CutList], columns: &Columns, set: &[Vec<SetLine>]) {
        let room = booklet.whole_room(false);
        let for_lines = room.height() - NAME_HEIGHT - HEADINGS_HEIGHT;
        let mut pieces = Vec::new();
        for (list, lines) in lists.iter().zip(set) {
            let parts = in_parts(lines, for_lines, for_lines);
            let count = parts.len();
            for (index, lines) in parts.into_iter().enumerate() {
                let title =
                    if count > 1 { format!("{} ({} of {count})", list.name, index + 1) } else { list.name.clone() };
                let height = NAME_HEIGHT + HEADINGS_HEIGHT + lines.iter().map(|line| line.height).sum::<f32>() + CUT;
                pieces.push(Piece { title, lines, height, starts_a_page: count > 1 || self.is_page_each });
            }
        }
        for page in share_pages(&pieces, room.height() + CUT) {
            let mut top = booklet.blank_page(false).top;
            for (index, piece) in page.into_iter().enumerate() {
                if index > 0 {
                    draw_cut(booklet, room, top - CUT / 2.0);
                }
                booklet.heading(Area { top, ..room }, &piece.title, Style::HEADING, &self.remark);
                columns.draw_headings(booklet, top + NAME_HEIGHT);
                top += NAME_HEIGHT + HEADINGS_HEIGHT;
                for line in &piece.lines {
                    columns.draw(booklet, line, top);
                    top += line.height;
                }
                top += CUT;
            }
        }
    }
}

/// In their own order, unless placing the longest first, each on the first page with room, saves a page.
fn share_pages<'a>(pieces: &'a [Piece<'a>], room: f32) -> Vec<Vec<&'a Piece<'a>>> {
    let mut turns: Vec<&Piece> = pieces.iter().collect();
    let in_order = place(&turns, room, 1);
    let length = |piece: &Piece| if piece.starts_a_page { f32::MAX } else { piece.height };
    turns.sort_by(|a, b| length(b).total_cmp(&length(a)));
    let longest_first = place(&turns, room, usize::MAX);
    if longest_first.len() < in_order.len() { longest_first } else { in_order }
}

/// Only the last `open` pages still take a piece.
fn place<'a>(pieces: &[&'a Piece<'a>], room: f32, open: usize) -> Vec<Vec<&'a Piece<'a>>> {
    let mut pages: Vec<Vec<&Piece>> = Vec::new();
    for &piece in pieces {
        let has_room =
            |page: &&mut Vec<&Piece>| page.iter().map(|other| other.height).sum::<f32>() + piece.height <= room;
        let closed = pages.len().saturating_sub(open);
        match pages[closed..].iter_mut().find(has_room) {
            Some(page) if !piece.starts_a_page => page.push(piece),
            _ => pages.push(vec![piece]),
        }
    }
    pages
}

fn draw_cut(booklet: &mut Booklet, room: Area, y: f32) {
    let mut x = room.left - 14.0;
    while x < room.right + 10.0 {
        booklet.line((x, y), (x + 5.0, y), MUTED, 0.5);
        x += 9.0;
    }
}
