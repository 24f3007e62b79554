//! Turns pages into the bytes of a PDF.

use krilla::color::rgb;
use krilla::geom::{PathBuilder, Point, Transform};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::{Fill, Stroke};
use krilla::surface::Surface;
use rustc_hash::FxHashMap;

use super::page::{Mark, Page};
use super::typeface::{Run, Typeface};
use crate::chart::Rgb;

/// By text, and whether it is bold. Most texts of a pack come again and again, and shaping takes longer than all else.
type Shaped<'a> = FxHashMap<(&'a str, bool), Vec<Run>>;

pub(super) fn render(pages: &[Page], title: String, typeface: &mut Typeface) -> Result<Vec<u8>, String> {
    let mut document = krilla::Document::new();
    document.set_metadata(Metadata::new().title(title).creator("Tarpan".to_owned()));
    let mut shaped = Shaped::default();
    for Page { width, height, marks } in pages {
        let mut page =
            document.start_page_with(PageSettings::from_wh(*width, *height).ok_or("The paper has no size.")?);
        let mut surface = page.surface();
        for mark in marks {
            draw(typeface, &mut shaped, &mut surface, mark);
        }
    }
    document.finish().map_err(|error| format!("The PDF cannot be made: {error}."))
}

fn draw<'a>(typeface: &mut Typeface, shaped: &mut Shaped<'a>, surface: &mut Surface, mark: &'a Mark) {
    let paint = |[r, g, b]: Rgb| rgb::Color::new(r, g, b).into();
    let fill_with = |colour: Rgb| Fill { paint: paint(colour), ..Fill::default() };
    match mark {
        Mark::Text { at: (x, y), text, style, upwards } => {
            surface.set_stroke(None);
            surface.set_fill(Some(fill_with(style.colour)));
            surface.push_transform(&Transform::from_rotate_at(if *upwards { -90.0 } else { 0.0 }, *x, *y));
            let mut x = *x;
            for run in shaped.entry((text, style.bold)).or_insert_with(|| typeface.runs(text, style.bold)) {
                surface.draw_glyphs(Point::from_xy(x, *y), &run.glyphs, run.font.clone(), &run.text, style.size, false);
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
