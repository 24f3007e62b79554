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

/// The embedded fonts: the interface's, its bold, and one for Chinese and Japanese.
pub(crate) mod fonts {
    pub static REGULAR: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
    pub static BOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
    pub static CJK: &[u8] = include_bytes!("../../assets/fonts/DroidSansFallbackFull.ttf");
}
