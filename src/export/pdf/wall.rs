//! One page for the wall: who is on which machine on a day, in type as large as the page allows.

use super::booklet::Booklet;
use super::page::{Area, RULE, SHADE, Style};
use crate::chart::days::Day;
use crate::export::lists::{Lister, Whose};
use crate::plant::names::in_words;
use crate::problem::ResourceId;

/// A person and their machines in turn, or in a plant without people, a machine and its jobs.
struct Roster {
    name: String,
    hours: String,
    posts: Vec<Post>,
}

#[derive(Clone)]
struct Post {
    since: String,
    place: String,
}

#[derive(Clone, Copy)]
struct Layout {
    columns: usize,
    size: f32,
    /// Otherwise each place is named once.
    has_times: bool,
    /// What does not fit on a line is cut off.
    is_one_line: bool,
}

/// A roster broken into lines.
struct Entry<'a> {
    roster: &'a Roster,
    /// Each post with its distance from the start of the line.
    lines: Vec<Vec<(f32, Post)>>,
}

impl Layout {
    /// From the most legible to the tightest.
    fn all() -> impl Iterator<Item = Self> {
        let kinds = [(1, true, 9), (1, false, 9), (2, false, 8), (3, false, 7)];
        kinds.into_iter().flat_map(|(columns, has_times, smallest)| {
            (smallest..=20_u8).rev().map(move |size| Self { columns, size: size.into(), has_times, is_one_line: false })
        })
    }

    fn style(self) -> Style {
        Style { size: self.size, ..Style::BODY }
    }

    fn time_style(self) -> Style {
        Style { size: (0.75 * self.size).max(Style::SMALL.size), ..Style::NOTE }
    }

    fn height_of(self, entry: &Entry) -> f32 {
        self.size * (0.55 + 1.3 * entry.lines.len() as f32)
    }
}

const TIGHTEST: Layout = Layout { columns: 3, size: 7.0, has_times: false, is_one_line: true };

pub(super) fn print(booklet: &mut Booklet, lister: &Lister, day: &Day, remark: &str) {
    let problem = lister.problem;
    let lists = lister.lists(Whose::Workers, std::slice::from_ref(day));
    let has_people = lists.iter().any(|list| problem.workers().any(|worker| worker == list.resource));
    let mut rosters = Vec::new();
    for list in lists
        .iter()
        .filter(|list| list.resource.is_some() && problem.resources[list.resource].is_worker() == has_people)
    {
        let lines: Vec<_> = list.days[0].lines.iter().filter(|line| line.from <= line.until).collect();
        let mut posts: Vec<Post> = Vec::new();
        for line in &lines {
            let machine = problem.name_of(lister.schedule.placements[line.op].pair.machine);
            let place = if has_people { machine.unwrap_or(&problem.labels[line.op].process) } else { &line.job };
            if posts.last().is_none_or(|last| last.place != place) {
                posts.push(Post { since: problem.clock.show_time(line.from), place: place.to_owned() });
            }
        }
        if let Some((first, last)) = lines.first().zip(lines.iter().max_by_key(|line| line.until)) {
            let hours = format!("{}–{}", problem.clock.show_time(first.from), problem.clock.show_time(last.until));
            rosters.push(Roster { name: list.name.clone(), hours, posts });
        }
    }
    let is_free = |name: &&str| rosters.iter().all(|roster| roster.name != *name);
    let are_in = problem.workers().filter(|&worker| problem.calendar_of(worker).open_between(day.from, day.to) > 0);
    let free: Vec<&str> = are_in.filter_map(|worker| problem.name_of(worker)).filter(is_free).collect();
    let is_away =
        |&worker: &ResourceId| problem.resources[worker].away.iter().any(|&(from, to)| from < day.to && day.from < to);
    let away: Vec<&str> =
        problem.workers().filter(is_away).filter_map(|worker| problem.name_of(worker)).filter(is_free).collect();
    let held: Vec<&str> = problem.held.iter().map(|order| order.name.as_str()).collect();
    let mut foot = String::new();
    for (words, names) in
        [("On hold, not to be worked on:", &held), ("Away:", &away), ("Nothing is planned for", &free)]
    {
        if !names.is_empty() {
            foot += &format!("{words} {}.   ", in_words(names));
        }
    }
    if !rosters.is_empty() {
        let title = format!("{}: {}", if has_people { "Who is where" } else { "What runs where" }, day.title);
        draw(booklet, &rosters, &title, remark, &foot);
    }
}

/// Only a shop of more than a hundred people needs a second page.
fn draw(booklet: &mut Booklet, rosters: &[Roster], title: &str, remark: &str, foot: &str) {
    let room = booklet.room(true);
    let room =
        Area { top: room.top + HEADINGS, bottom: room.bottom - if foot.is_empty() { 0.0 } else { 16.0 }, ..room };
    let layout =
        Layout::all().find(|&layout| Sheet::new(booklet, rosters, layout, room).columns.len() <= layout.columns);
    let sheet = Sheet::new(booklet, rosters, layout.unwrap_or(TIGHTEST), room);
    for columns in sheet.columns.chunks(sheet.layout.columns) {
        booklet.page(true, title, remark);
        for (index, entries) in columns.iter().enumerate() {
            let left = room.left + index as f32 * (sheet.width + BETWEEN_COLUMNS);
            sheet.draw_column(booklet, entries, left, room.top);
        }
        let foot = booklet.shortened(foot, Style::BODY, room.width());
        booklet.text((room.left, room.bottom + 13.0), &foot, Style::BODY);
    }
}

const HEADINGS: f32 = 11.0;
const BETWEEN_COLUMNS: f32 = 12.0;

/// The rosters in one layout.
struct Sheet<'a> {
    layout: Layout,
    /// Of a column, and of the names and the hours in it.
    width: f32,
    for_names: f32,
    for_hours: f32,
    columns: Vec<Vec<Entry<'a>>>,
}

impl<'a> Sheet<'a> {
    fn new(booklet: &mut Booklet, rosters: &'a [Roster], layout: Layout, room: Area) -> Self {
        let width = (room.width() + BETWEEN_COLUMNS) / layout.columns as f32 - BETWEEN_COLUMNS;
        let (mut for_names, mut for_hours) = (0.0_f32, 0.0_f32);
        for roster in rosters {
            for_names = for_names.max(booklet.width(&roster.name, layout.style().bold()) + layout.size);
            for_hours = for_hours.max(booklet.width(&roster.hours, layout.time_style()) + layout.size);
        }
        let mut sheet = Self { layout, width, for_names: for_names.min(0.3 * width), for_hours, columns: Vec::new() };
        let mut left = 0.0;
        for roster in rosters {
            let entry = sheet.entry(booklet, roster);
            let height = layout.height_of(&entry);
            if height > left {
                sheet.columns.push(Vec::new());
                left = room.height();
            }
            // One that is higher than the page does not fit, however few there are.
            if height > left {
                sheet.columns.extend((0..layout.columns).map(|_| Vec::new()));
            }
            left -= height;
            if let Some(column) = sheet.columns.last_mut() {
                column.push(entry);
            }
        }
        sheet
    }

    fn entry(&self, booklet: &mut Booklet, roster: &'a Roster) -> Entry<'a> {
        let (layout, room) = (self.layout, self.width - self.for_names - self.for_hours);
        let mut posts: Vec<Post> = Vec::new();
        for post in &roster.posts {
            if layout.has_times {
                posts.push(Post { since: format!("{} ", post.since), ..post.clone() });
            } else if posts.iter().all(|other| other.place != post.place) {
                posts.push(Post { since: String::new(), ..post.clone() });
            }
        }
        if layout.is_one_line {
            let places: Vec<String> = posts.into_iter().map(|post| post.place).collect();
            posts = vec![Post { since: String::new(), place: places.join(", ") }];
        }
        let (mut lines, mut line, mut x) = (Vec::new(), Vec::new(), 0.0);
        for mut post in posts {
            let for_time = booklet.width(&post.since, layout.time_style());
            post.place = booklet.shortened(&post.place, layout.style().bold(), room - for_time);
            let width = for_time + booklet.width(&post.place, layout.style().bold());
            if x + width > room && !line.is_empty() {
                lines.push(std::mem::take(&mut line));
                x = 0.0;
            }
            line.push((x, post));
            x += width + layout.size;
        }
        lines.push(line);
        Entry { roster, lines }
    }

    fn draw_column(&self, booklet: &mut Booklet, entries: &[Entry], left: f32, mut top: f32) {
        let (layout, right) = (self.layout, left + self.width);
        booklet.text((left + self.for_names, top - 3.0), "First to last job", Style::SMALL.muted());
        for entry in entries {
            let (bottom, baseline) = (top + layout.height_of(entry), top + 1.3 * layout.size);
            booklet.rect(
                Area { left, top, right: left + self.for_names - 0.4 * layout.size, bottom },
                Some(SHADE),
                None,
            );
            let name = booklet.shortened(&entry.roster.name, layout.style().bold(), self.for_names - 0.8 * layout.size);
            booklet.text((left + 0.3 * layout.size, baseline), &name, layout.style().bold());
            booklet.text((left + self.for_names, baseline), &entry.roster.hours, layout.time_style());
            for (index, line) in entry.lines.iter().enumerate() {
                let y = baseline + 1.3 * layout.size * index as f32;
                for (x, post) in line {
                    let x = left + self.for_names + self.for_hours + x;
                    booklet.text((x, y), &post.since, layout.time_style());
                    let after_time = x + booklet.width(&post.since, layout.time_style());
                    booklet.text((after_time, y), &post.place, layout.style().bold());
                }
            }
            booklet.line((left, bottom), (right, bottom), RULE, 0.8);
            top = bottom;
        }
    }
}
