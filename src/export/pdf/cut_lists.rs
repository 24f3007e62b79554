//! Work lists and change slips on paper: several to a page, with lines to cut along.

use super::booklet::Booklet;
use super::page::{Area, MUTED, Style};
use super::table::{Columns, HEADINGS_HEIGHT, Line, SetLine, in_parts};
use crate::export::lists::ListLine;
use crate::problem::Problem;

const NAME_HEIGHT: f32 = 13.0;
/// Between two lists, with the cut in the middle.
const CUT: f32 = 14.0;

pub(super) struct CutList {
    pub name: String,
    pub lines: Vec<Line>,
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

/// The columns that this plant has a use for, each with its heading.
fn columns<'a>(problem: &Problem, partner: &'static str, line: &'a ListLine) -> Vec<(&'static str, &'a str)> {
    let mut columns = vec![("Time", line.time.as_str()), (">Hours", &line.hours), ("Order", &line.job)];
    columns.extend(problem.has_customers().then_some(("Customer", line.customer.as_str())));
    columns.extend([
        ("Step", line.step.as_str()),
        (">Qty", &line.quantity),
        ("Product", &line.product),
        (partner, &line.partner),
    ]);
    columns.extend(problem.has_due_dates.then_some(("Due", line.due.as_str())));
    columns.extend([("From", line.comes_from.as_str()), ("Next", &line.goes_to), ("Pcs done", "")]);
    columns
}

impl Stationery<'_> {
    pub fn line(&self, line: &ListLine, is_strong: bool) -> Line {
        let cells = columns(self.problem, self.partner, line).into_iter().map(|(_, text)| text.to_owned());
        Line::Cells { cells: cells.collect(), note: line.notes.join(". "), is_strong }
    }

    pub fn print(&self, booklet: &mut Booklet, lists: &[CutList]) {
        let blank = ListLine::default();
        let headings: Vec<&str> =
            columns(self.problem, self.partner, &blank).iter().map(|&(heading, _)| heading).collect();
        let columns = Columns::fitted(booklet, &headings, lists.iter().flat_map(|list| &list.lines), true);
        let set: Vec<Vec<SetLine>> =
            lists.iter().map(|list| list.lines.iter().map(|line| columns.set(booklet, line)).collect()).collect();
        let room = booklet.whole_room(false);
        let for_lines = room.height() - NAME_HEIGHT - HEADINGS_HEIGHT;
        let mut pieces = Vec::new();
        for (list, lines) in lists.iter().zip(&set) {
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

/// In their own order, unless placing the longest first saves a page.
fn share_pages<'a>(pieces: &'a [Piece<'a>], room: f32) -> Vec<Vec<&'a Piece<'a>>> {
    let mut turns: Vec<&Piece> = pieces.iter().collect();
    let in_order = first_that_fits(&turns, room);
    let length = |piece: &Piece| if piece.starts_a_page { f32::MAX } else { piece.height };
    turns.sort_by(|a, b| length(b).total_cmp(&length(a)));
    let longest_first = first_that_fits(&turns, room);
    if longest_first.len() < in_order.len() { longest_first } else { in_order }
}

fn first_that_fits<'a>(pieces: &[&'a Piece<'a>], room: f32) -> Vec<Vec<&'a Piece<'a>>> {
    let mut pages: Vec<Vec<&Piece>> = Vec::new();
    for &piece in pieces {
        let has_room =
            |page: &&mut Vec<&Piece>| page.iter().map(|other| other.height).sum::<f32>() + piece.height <= room;
        match pages.iter_mut().find(has_room) {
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
