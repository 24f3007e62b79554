//! The sizes past which input is refused. All lie well above real use; `docs/tables.md` lists them.

pub(crate) const FILE_BYTES: u64 = 256 << 20;
pub(crate) const UNPACKED_BYTES: u64 = 512 << 20;
pub(crate) const CELLS: usize = 20_000_000;
pub(crate) const CELL_CHARACTERS: usize = 32_000;
pub(crate) const RESOURCES: usize = 4_000;
pub(crate) const TOOLS: usize = 10_000;
pub(crate) const HELPERS: usize = 14;
pub(crate) const MACHINES_PER_CENTRE: usize = 99;
pub(crate) const OPERATIONS: usize = 100_000;
pub(crate) const PAIRS: usize = 20_000_000;
pub(crate) const LINKS: usize = 2_000_000;
pub(crate) const CHANGEOVER_CELLS: usize = 20_000_000;
pub(crate) const NUMBER: i64 = 10_000_000;
pub(crate) const HORIZON_DAYS: i64 = 3_660;
pub(crate) const NESTING: usize = 32;
