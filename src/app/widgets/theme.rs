//! Colours by role, spacing and type. Nothing else in the app names a colour.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Stroke, TextStyle, Theme,
    Ui, vec2,
};

use crate::chart::{Rgb, fonts};

pub(crate) const GAP: f32 = 8.0;
pub(crate) const PADDING: i8 = 12;
pub(crate) const ROW: f32 = 24.0;
pub(crate) const RADIUS: u8 = 4;

pub(crate) struct Palette {
    /// Behind everything, then panels, then what lies on them.
    pub window: Color32,
    pub panel: Color32,
    pub surface: Color32,
    pub control: Color32,
    pub hover: Color32,
    pub line: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub accent_wash: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub error: Color32,
    /// Hours in which nobody is in.
    pub closed: Color32,
    /// Along the bars of a late order.
    pub late_edge: Color32,
    /// Other runs and scenarios, in plots.
    pub series: [Color32; 4],
    /// From little lateness to much.
    pub ramp: [Color32; 3],
}

/// Text and marks on an order's colour, in either theme.
pub(crate) const ON_BAR: Color32 = rgb(0x14181f);

/// A page in a preview, in either theme.
pub(crate) const PAPER: Color32 = rgb(0xffffff);

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

static LIGHT: Palette = Palette {
    window: rgb(0xf3f4f6),
    panel: rgb(0xe9ebef),
    surface: rgb(0xffffff),
    control: rgb(0xdde1e7),
    hover: rgb(0xcfd5de),
    line: rgb(0xdcdfe5),
    text: rgb(0x1a1f28),
    muted: rgb(0x5b6472),
    accent: rgb(0x1f5fc8),
    on_accent: rgb(0xffffff),
    accent_wash: rgb(0xd6e4fb),
    good: rgb(0x15733f),
    warning: rgb(0x9a5b00),
    error: rgb(0xbf2a2a),
    closed: rgb(0xe6e8ec),
    late_edge: rgb(0x8c1d18),
    series: [rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0x7a6a00)],
    ramp: [rgb(0x1f5fc8), rgb(0xa560b4), rgb(0xe8890c)],
};

static DARK: Palette = Palette {
    window: rgb(0x16191e),
    panel: rgb(0x101216),
    surface: rgb(0x20242b),
    control: rgb(0x30363f),
    hover: rgb(0x3e4551),
    line: rgb(0x323842),
    text: rgb(0xe6e9ee),
    muted: rgb(0x9ba4b2),
    accent: rgb(0x6aa5ff),
    on_accent: rgb(0x0c1420),
    accent_wash: rgb(0x233a5e),
    good: rgb(0x5ccf8e),
    warning: rgb(0xf0b34e),
    error: rgb(0xff8078),
    closed: rgb(0x0f1115),
    late_edge: rgb(0xffe3db),
    series: [rgb(0xff9a4d), rgb(0x3fd0a6), rgb(0xe69ac6), rgb(0xe3d55a)],
    ramp: [rgb(0x6aa5ff), rgb(0xc58ad2), rgb(0xffab3d)],
};

pub(crate) fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

impl Palette {
    /// `share` runs from 0 to 1.
    pub fn ramp_at(&self, share: f32) -> Color32 {
        let [low, middle, high] = self.ramp;
        if share > 0.5 {
            middle.lerp_to_gamma(high, (2.0 * share - 1.0).min(1.0))
        } else {
            low.lerp_to_gamma(middle, (2.0 * share).max(0.0))
        }
    }

    /// A colour thinned until text can stand on it.
    pub fn wash(&self, colour: Color32) -> Color32 {
        self.surface.lerp_to_gamma(colour, 0.18)
    }
}

pub(crate) fn colour([r, g, b]: Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

pub(crate) fn body() -> FontId {
    FontId::proportional(13.5)
}

/// For tables in which much has to be seen at once.
pub(crate) fn compact() -> FontId {
    FontId::proportional(12.0)
}

pub(crate) fn small() -> FontId {
    FontId::proportional(11.5)
}

pub(crate) fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// The font without its contextual alternates, which would show M8x20 as M8×20. egui has no switch for a font's
/// features, so this one is given a name that nothing asks for, and that keeps its place in the sorted list.
fn as_typed(font: &[u8]) -> FontData {
    let mut bytes = font.to_vec();
    let directory = skrifa::FontRef::new(font).map(|font| font.table_directory().table_records()).unwrap_or_default();
    for table in directory.iter().filter(|table| table.tag() == skrifa::Tag::new(b"GSUB")) {
        let start = table.offset() as usize;
        for at in (start..start + table.length() as usize).filter(|&at| font[at..].starts_with(b"calt")) {
            bytes[at + 3] = b'u';
        }
    }
    FontData::from_owned(bytes)
}

pub(crate) fn install(ctx: &Context) {
    let mut definitions = FontDefinitions::default();
    let mut icons = egui_material_icons::font_insert().data;
    icons.tweak.scale = 1.15;
    icons.tweak.y_offset_factor = 0.04;
    let data = [
        ("regular", as_typed(fonts::REGULAR)),
        ("bold", as_typed(fonts::BOLD)),
        ("cjk", FontData::from_static(fonts::CJK)),
    ];
    definitions
        .font_data
        .extend(data.into_iter().chain([("icons", icons)]).map(|(name, data)| (name.to_owned(), Arc::new(data))));
    let fallbacks = definitions.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    let stack =
        |first: [&str; 2]| first.into_iter().chain(["cjk"]).map(str::to_owned).chain(fallbacks.clone()).collect();
    definitions.families.insert(FontFamily::Proportional, stack(["regular", "icons"]));
    definitions.families.insert(bold(0.0).family, stack(["bold", "icons"]));
    ctx.set_fonts(definitions);
    ctx.options_mut(|options| options.fallback_theme = Theme::Light);
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        ctx.style_mut_of(theme, |style| apply(style, palette));
    }
}

fn apply(style: &mut egui::Style, palette: &Palette) {
    style.text_styles.extend([
        (TextStyle::Body, body()),
        (TextStyle::Button, body()),
        (TextStyle::Small, small()),
        (TextStyle::Heading, bold(17.0)),
    ]);
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, 6.0);
    spacing.button_padding = vec2(10.0, 4.0);
    spacing.interact_size = vec2(40.0, ROW);
    spacing.window_margin = Margin::same(PADDING);
    spacing.menu_margin = Margin::same(6);
    spacing.combo_height = 320.0;
    spacing.icon_width = 16.0;
    spacing.icon_spacing = 6.0;
    spacing.tooltip_width = 380.0;
    spacing.scroll = egui::style::ScrollStyle {
        dormant_handle_opacity: 0.5,
        floating_width: 4.0,
        ..egui::style::ScrollStyle::floating()
    };

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.window;
    visuals.window_fill = palette.surface;
    visuals.extreme_bg_color = palette.surface;
    visuals.faint_bg_color = palette.window;
    visuals.weak_text_color = Some(palette.muted);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;
    visuals.text_edit_bg_color = Some(palette.surface);
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.window_corner_radius = CornerRadius::same(2 * RADIUS);
    visuals.selection.bg_fill = palette.accent_wash;
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    // A blinking cursor would keep an idle window repainting.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, palette.window, Stroke::new(1.0, palette.line)),
        (&mut widgets.inactive, palette.control, Stroke::NONE),
        (&mut widgets.hovered, palette.hover, Stroke::NONE),
        (&mut widgets.open, palette.hover, Stroke::NONE),
        (&mut widgets.active, palette.hover, Stroke::new(1.0, palette.accent)),
    ];
    for (state, fill, outline) in states {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = outline;
        state.fg_stroke = Stroke::new(1.5, palette.text);
        state.corner_radius = CornerRadius::same(RADIUS);
        state.expansion = 0.0;
    }
}
