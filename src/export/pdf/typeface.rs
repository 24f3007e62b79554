//! Chooses a font for each character, and measures text.

use std::collections::BTreeSet;

use krilla::text::Font;
use rustc_hash::FxHashMap;
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};

use crate::chart::fonts;

struct Face {
    data: std::borrow::Cow<'static, [u8]>,
    index: u32,
    font: Font,
}

/// The advance of a character in ems, if the font can draw it.
fn advance(data: &[u8], index: u32, c: char) -> Option<f32> {
    let font = skrifa::FontRef::from_index(data, index).ok()?;
    let glyph = font.charmap().map(c).filter(|glyph| glyph.to_u32() != 0)?;
    font.outline_glyphs().get(glyph)?;
    font.glyph_metrics(Size::new(1_000.0), LocationRef::default()).advance_width(glyph).map(|width| width / 1_000.0)
}

/// A stretch of text in one font.
pub(super) struct Run {
    pub font: Font,
    pub text: String,
    pub ems: f32,
}

pub(super) struct Typeface {
    /// Regular, bold, Chinese and Japanese, then whatever the system has to add.
    faces: Vec<Face>,
    known: FxHashMap<(char, bool), Option<(usize, f32)>>,
    system: Option<fontdb::Database>,
    missing: BTreeSet<char>,
}

impl Typeface {
    pub fn new() -> Self {
        let embedded = [fonts::REGULAR, fonts::BOLD, fonts::CJK].into_iter();
        let faces =
            embedded.filter_map(|data| Some(Face { data: data.into(), index: 0, font: Font::new(data.into(), 0)? }));
        Self { faces: faces.collect(), known: FxHashMap::default(), system: None, missing: BTreeSet::new() }
    }

    fn find(&mut self, c: char, bold: bool) -> Option<(usize, f32)> {
        if let Some(&known) = self.known.get(&(c, bold)) {
            return known;
        }
        let mut loaded = self.faces.iter().enumerate().skip(usize::from(bold));
        let found = loaded
            .find_map(|(at, face)| Some((at, advance(&face.data, face.index, c)?)))
            .or_else(|| self.borrow_from_system(c));
        *self.known.entry((c, bold)).or_insert(found)
    }

    fn borrow_from_system(&mut self, c: char) -> Option<(usize, f32)> {
        let system = self.system.get_or_insert_with(|| {
            let mut database = fontdb::Database::new();
            database.load_system_fonts();
            database
        });
        let mut candidates: Vec<_> = system.faces().collect();
        candidates.sort_by_key(|face| {
            (face.style != fontdb::Style::Normal, face.weight.0.abs_diff(400), face.post_script_name.clone())
        });
        let (face, width) = candidates.into_iter().find_map(|face| {
            system.with_face_data(face.id, |data, index| {
                let width = advance(data, index, c)?;
                Some((Face { data: data.to_vec().into(), index, font: Font::new(data.to_vec().into(), index)? }, width))
            })?
        })?;
        self.faces.push(face);
        Some((self.faces.len() - 1, width))
    }

    /// A character that no font has becomes a question mark, and is remembered for the warning.
    fn glyph(&mut self, c: char, bold: bool) -> (char, usize, f32) {
        let c = if c.is_control() { ' ' } else { c };
        let (c, found) = match self.find(c, bold) {
            None => {
                self.missing.insert(c);
                ('?', self.find('?', bold))
            }
            found => (c, found),
        };
        found.map_or((c, 0, 0.0), |(face, width)| (c, face, width))
    }

    pub fn ems(&mut self, text: &str, bold: bool) -> f32 {
        text.chars().map(|c| self.glyph(c, bold).2).sum()
    }

    pub fn runs(&mut self, text: &str, bold: bool) -> Vec<Run> {
        let glyphs: Vec<_> = text.chars().map(|c| self.glyph(c, bold)).collect();
        let run = |glyphs: &[(char, usize, f32)]| {
            let font = self.faces.get(glyphs[0].1)?.font.clone();
            Some(Run {
                font,
                text: glyphs.iter().map(|glyph| glyph.0).collect(),
                ems: glyphs.iter().map(|glyph| glyph.2).sum(),
            })
        };
        glyphs.chunk_by(|a, b| a.1 == b.1).filter_map(run).collect()
    }

    pub fn warning(&self) -> Option<String> {
        let list: Vec<String> = self.missing.iter().take(8).map(|&c| format!("{c} (U+{:04X})", u32::from(c))).collect();
        (!list.is_empty()).then(|| {
            format!(
                "No installed font has {}, printed as ?. Install a font that has, and export again.",
                list.join(", ")
            )
        })
    }
}
