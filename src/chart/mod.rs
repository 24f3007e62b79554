//! Gantt rows, axes, colours, names, loads and the table of orders, computed once for screen and paper.

pub(crate) mod axis;
pub(crate) mod colours;
pub(crate) mod days;
pub(crate) mod find;
pub(crate) mod gantt;
pub(crate) mod load;
pub(crate) mod names;
pub(crate) mod orders;
pub(crate) mod scale;

#[cfg(test)]
mod tests;

pub(crate) type Rgb = [u8; 3];

/// Paul Tol's "light" scheme: distinct under colour blindness, and pale enough for black text and for print.
const PALETTE: [Rgb; 8] = [
    [0x77, 0xaa, 0xdd],
    [0xee, 0x88, 0x66],
    [0xee, 0xdd, 0x88],
    [0xff, 0xaa, 0xbb],
    [0x99, 0xdd, 0xff],
    [0x44, 0xbb, 0x99],
    [0xbb, 0xcc, 0x33],
    [0xaa, 0xaa, 0x00],
];

/// From the name alone, so an order keeps its colour when others come and go. Names that count up differ.
pub(crate) fn order_colour(name: &str) -> Rgb {
    let mut index = 0_u32;
    for c in name.chars() {
        let base = if c.is_ascii_digit() { 10 } else { 31 };
        index = index.wrapping_mul(base).wrapping_add(c.into());
    }
    PALETTE[index as usize % PALETTE.len()]
}

/// The embedded fonts: the interface's, its bold, and one for Chinese and Japanese.
pub(crate) mod fonts {
    pub static REGULAR: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
    pub static BOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
    pub static CJK: &[u8] = include_bytes!("../../assets/fonts/DroidSansFallbackFull.ttf");
}
