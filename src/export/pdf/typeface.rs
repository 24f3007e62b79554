//! Chooses a font for each character, measures text, and shapes it in the order in which it is read.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::LazyLock;

use krilla::text::{Font, GlyphId, KrillaGlyph};
use rustc_hash::FxHashMap;
use rustybuzz::ttf_parser::Tag;
use rustybuzz::{Direction, Feature, Script, ShapePlan, UnicodeBuffer};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};
use unicode_bidi::ParagraphBidiInfo;

use crate::chart::fonts;

struct Face {
    data: Cow<'static, [u8]>,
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

/// A character, and the face that draws it.
#[derive(Clone, Copy)]
struct Glyph {
    character: char,
    face: usize,
    ems: f32,
}

const EMBEDDED: [&[u8]; 3] = [fonts::REGULAR, fonts::BOLD, fonts::CJK];

/// Reading a face's tables takes longer than shaping a line with them.
static SHAPERS: LazyLock<[Option<rustybuzz::Face>; 3]> =
    LazyLock::new(|| EMBEDDED.map(|data| rustybuzz::Face::from_slice(data, 0)));

/// A stretch of text in one font and one direction.
pub(super) struct Run {
    pub font: Font,
    pub text: String,
    /// From left to right.
    pub glyphs: Vec<KrillaGlyph>,
    pub ems: f32,
}

pub(super) struct Typeface {
    /// Regular, bold, Chinese and Japanese, then whatever the system has to add.
    faces: Vec<Face>,
    /// By character, and whether it is bold.
    known: FxHashMap<(char, bool), Option<Glyph>>,
    /// By face, direction and script.
    plans: FxHashMap<(usize, Direction, Script), ShapePlan>,
    system: Option<fontdb::Database>,
    missing: BTreeSet<char>,
}

impl Typeface {
    pub fn new() -> Self {
        let embedded = EMBEDDED.into_iter();
        let faces =
            embedded.filter_map(|data| Some(Face { data: data.into(), index: 0, font: Font::new(data.into(), 0)? }));
        Self {
            faces: faces.collect(),
            known: FxHashMap::default(),
            plans: FxHashMap::default(),
            system: None,
            missing: BTreeSet::new(),
        }
    }

    fn find(&mut self, c: char, bold: bool) -> Option<Glyph> {
        if let Some(&known) = self.known.get(&(c, bold)) {
            return known;
        }
        let first_face = if bold { 1 } else { 0 };
        let mut loaded = self.faces.iter().enumerate().skip(first_face);
        let mut found = loaded
            .find_map(|(at, face)| Some(Glyph { character: c, face: at, ems: advance(&face.data, face.index, c)? }));
        if found.is_none() {
            found = self.borrow_from_system(c);
        }
        self.known.insert((c, bold), found);
        found
    }

    fn borrow_from_system(&mut self, c: char) -> Option<Glyph> {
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
        Some(Glyph { character: c, face: self.faces.len() - 1, ems: width })
    }

    /// A character that no font has becomes a question mark, and is remembered for the warning.
    fn glyph(&mut self, c: char, bold: bool) -> Glyph {
        let c = if c.is_control() { ' ' } else { c };
        if let Some(glyph) = self.find(c, bold) {
            return glyph;
        }
        self.missing.insert(c);
        self.find('?', bold).unwrap_or(Glyph { character: '?', face: 0, ems: 0.0 })
    }

    pub fn ems(&mut self, text: &str, bold: bool) -> f32 {
        // From Hebrew to Burmese, letters join or stack, and their widths do not simply add up.
        if text.contains(|c| ('\u{590}'..'\u{10a0}').contains(&c)) {
            return self.runs(text, bold).iter().map(|run| run.ems).sum();
        }
        text.chars().map(|c| self.glyph(c, bold).ems).sum()
    }

    /// One line, from left to right.
    pub fn runs(&mut self, text: &str, bold: bool) -> Vec<Run> {
        if text.is_empty() {
            return Vec::new();
        }
        let (levels, stretches) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
        let mut runs = Vec::new();
        for stretch in stretches {
            let is_backwards = levels[stretch.start].is_rtl();
            let glyphs: Vec<_> = text[stretch].chars().map(|c| self.glyph(c, bold)).collect();
            let first = runs.len();
            for in_one_face in glyphs.chunk_by(|a, b| a.face == b.face) {
                let text = in_one_face.iter().map(|glyph| glyph.character).collect();
                if let Some(run) = self.shape(in_one_face[0].face, text, is_backwards) {
                    runs.push(run);
                }
            }
            if is_backwards {
                runs[first..].reverse();
            }
        }
        runs
    }

    fn shape(&mut self, face: usize, text: String, is_backwards: bool) -> Option<Run> {
        let Face { data, index, font } = self.faces.get(face)?;
        let of_the_system;
        let shaper = match SHAPERS.get(face) {
            Some(embedded) => embedded.as_ref()?,
            None => {
                of_the_system = rustybuzz::Face::from_slice(data, *index)?;
                &of_the_system
            }
        };
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&text);
        buffer.guess_segment_properties();
        buffer.set_direction(if is_backwards { Direction::RightToLeft } else { Direction::LeftToRight });
        // The interface font would turn the x of M8x20 into ×, and -> into an arrow. Other scripts need these features.
        let as_typed = [b"calt", b"liga"].map(|tag| Feature::new(Tag::from_bytes(tag), 0, ..));
        let features: &[Feature] = if face < EMBEDDED.len() { &as_typed } else { &[] };
        let (direction, script) = (buffer.direction(), buffer.script());
        let plan = self.plans.entry((face, direction, script));
        let plan = plan.or_insert_with(|| ShapePlan::new(shaper, direction, Some(script), None, features));
        let shaped = rustybuzz::shape_with_plan(shaper, plan, buffer);
        let mut starts: Vec<usize> = shaped.glyph_infos().iter().map(|info| info.cluster as usize).collect();
        starts.sort_unstable();
        let in_ems = |units: i32| units as f32 / shaper.units_per_em() as f32;
        let mut glyphs = Vec::new();
        for (info, at) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let start = info.cluster as usize;
            let end = starts.get(starts.partition_point(|&other| other <= start)).copied().unwrap_or(text.len());
            let [advance, across, up] = [at.x_advance, at.x_offset, at.y_offset].map(in_ems);
            glyphs.push(KrillaGlyph::new(GlyphId::new(info.glyph_id), advance, across, up, 0.0, start..end, None));
        }
        let ems = in_ems(shaped.glyph_positions().iter().map(|at| at.x_advance).sum());
        Some(Run { font: font.clone(), text, glyphs, ems })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_number_keeps_its_own_characters() {
        let glyphs = |text: &str| -> Vec<GlyphId> {
            Typeface::new().runs(text, false).iter().flat_map(|run| &run.glyphs).map(|glyph| glyph.glyph_id).collect()
        };
        let one_by_one: Vec<GlyphId> = "M8x20 -> 3x4".chars().flat_map(|c| glyphs(&c.to_string())).collect();
        assert_eq!(glyphs("M8x20 -> 3x4"), one_by_one);
    }

    #[test]
    fn the_first_word_of_a_hebrew_name_stands_on_the_right() {
        // Whether or not a font has the letters, the number marks the words' order.
        let mut typeface = Typeface::new();
        let runs = typeface.runs("דוד 12 כהן 34", false);
        let numbers: Vec<&str> =
            runs.iter().map(|run| run.text.as_str()).filter(|text| text.parse::<u8>().is_ok()).collect();
        assert_eq!(numbers, ["34", "12"]);
    }
}
