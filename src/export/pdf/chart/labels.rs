//! Gives every bar a label: its name where that fits, and else its key, in the bar or above it.

use super::Frame;
use crate::chart::gantt::{Bar, Phase, Row};
use crate::chart::names::of_load;
use crate::export::pdf::booklet::Booklet;
use crate::export::pdf::page::Style;

/// The height of a line of keys above the bars.
pub(super) const STRIP: f32 = 9.0;
/// Above and below the bars.
pub(super) const PADDING: f32 = 1.5;
const BETWEEN_KEYS: f32 = 2.5;

/// A row, or one lane of it, with its labels placed.
pub(super) struct Lane<'a> {
    pub row: &'a Row,
    pub labels: Vec<Label>,
    pub height: f32,
}

pub(super) struct Label {
    pub bar: Bar,
    pub text: String,
    /// It needs the legend.
    pub is_key: bool,
    /// The middle of the bar's widest piece.
    pub centre: f32,
    pub place: Place,
    /// The middles of the pieces beyond a pause that have room for it too.
    pub repeats: Vec<f32>,
}

pub(super) enum Place {
    /// Perhaps with the step below it.
    Inside {
        step: Option<String>,
    },
    Upright,
    /// In a strip that is counted from the bars, with its middle at `x`.
    Above {
        strip: usize,
        x: f32,
    },
}

impl Frame<'_> {
    pub(super) fn lane<'a>(&self, booklet: &mut Booklet, row: &'a Row, bars: &[Bar]) -> Lane<'a> {
        let mut labels: Vec<Label> = bars.iter().map(|&bar| self.label(booklet, row, bar)).collect();
        let mut above: Vec<&mut Label> =
            labels.iter_mut().filter(|label| matches!(label.place, Place::Above { .. })).collect();
        above.sort_by(|a, b| a.centre.total_cmp(&b.centre));
        let widths: Vec<f32> =
            above.iter().map(|label| booklet.width(&label.text, Style::SMALL) + BETWEEN_KEYS).collect();
        let strips = (widths.iter().sum::<f32>() / (0.8 * (self.room.right - self.left))).ceil() as usize;
        for strip in 0..strips {
            let own = || (strip..widths.len()).step_by(strips);
            let wishes: Vec<Wish> =
                own().map(|index| Wish { centre: above[index].centre, width: widths[index] }).collect();
            for (index, x) in own().zip(spread(&wishes, self.left, self.room.right)) {
                above[index].place = Place::Above { strip, x };
            }
        }
        Lane { row, labels, height: self.bar_height + 2.0 * PADDING + STRIP * strips as f32 }
    }

    fn label(&self, booklet: &mut Booklet, row: &Row, bar: Bar) -> Label {
        let problem = self.charts.problem;
        // The widest piece between each pause and the next, as its room and its middle.
        let mut stretches: Vec<(f32, f32)> = Vec::new();
        let mut reached = None;
        for piece in self.charts.pieces_of(bar) {
            let (left, right) = (self.x(piece.start), self.x(piece.end));
            // A changeover is too dark to write on.
            let own = (if piece.phase == Phase::Changeover { 0.0 } else { right - left }, (left + right) / 2.0);
            match stretches.last_mut().filter(|_| reached == Some(piece.start)) {
                Some(widest) if own.0 > widest.0 => *widest = own,
                Some(_) => {}
                None => stretches.push(own),
            }
            reached = Some(piece.end);
        }
        stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (room, centre) = stretches.pop().unwrap_or((0.0, self.x(bar.start)));
        let members = self.charts.members(&bar);
        let name = of_load(problem, members, |order| &problem.orders[order].name);
        let key = of_load(problem, members, |order| &self.charts.names[order].key).replace(' ', "");
        let is_minded = problem.has_minding && row.resource.is_some() && problem.resources[row.resource].is_worker();
        let machine = problem.name_of(self.charts.placed(bar.op).pair.machine).filter(|_| is_minded);
        let mut fits = |text: &str, style, room: f32| booklet.width(text, style) + 1.5 <= room;
        let (text, place) =
            if let Some(text) = [&name, &key].into_iter().find(|text| fits(text, Style::SMALL.bold(), room)) {
                let step = Some(machine.unwrap_or(&problem.labels[bar.op].process).to_owned())
                    .filter(|text| self.bar_height >= 17.0 && fits(text, Style::SMALL, room));
                (text, Place::Inside { step })
            } else if room >= 6.5 && fits(&key, Style::SMALL, self.bar_height) {
                (&key, Place::Upright)
            } else {
                (&key, Place::Above { strip: 0, x: centre })
            };
        let roomy = stretches.into_iter().filter(|&(room, _)| fits(text, Style::SMALL.bold(), room));
        Label {
            bar,
            is_key: *text != name,
            text: text.clone(),
            centre,
            place,
            repeats: roomy.map(|(_, x)| x).collect(),
        }
    }
}

/// Where a key would stand if it were alone.
struct Wish {
    centre: f32,
    width: f32,
}

/// Keys that stand shoulder to shoulder.
struct Huddle {
    count: usize,
    width: f32,
    /// The sum of where each of its keys would have it begin.
    wished: f32,
}

/// The middles of keys that come from left to right, so that none overlaps and each is close to its wish.
fn spread(wishes: &[Wish], left: f32, right: f32) -> Vec<f32> {
    let start = |huddle: &Huddle| (huddle.wished / huddle.count as f32).min(right - huddle.width).max(left);
    let mut huddles: Vec<Huddle> = Vec::new();
    for wish in wishes {
        let mut own = Huddle { count: 1, width: wish.width, wished: wish.centre - wish.width / 2.0 };
        while let Some(before) = huddles.pop_if(|before| start(before) + before.width > start(&own)) {
            let wished = before.wished + own.wished - before.width * own.count as f32;
            own = Huddle { count: before.count + own.count, width: before.width + own.width, wished };
        }
        huddles.push(own);
    }
    let (mut middles, mut rest) = (Vec::new(), wishes.iter());
    for huddle in &huddles {
        let mut x = start(huddle);
        for wish in rest.by_ref().take(huddle.count) {
            middles.push(x + wish.width / 2.0);
            x += wish.width;
        }
    }
    middles
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_would_overlap_move_apart_evenly_and_stay_on_the_page() {
        let wishes = [1.0, 49.0, 50.0, 51.0, 80.0, 99.0].map(|centre| Wish { centre, width: 10.0 });
        assert_eq!(spread(&wishes, 0.0, 100.0), [5.0, 40.0, 50.0, 60.0, 80.0, 95.0]);
    }
}
