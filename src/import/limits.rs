//! How large a file may be. `docs/limits.md` lists these for users.

use super::Fault;
use crate::report::format;

pub const MOST_FILE_BYTES: usize = 50_000_000;
pub const MOST_UNPACKED_BYTES: u64 = 250_000_000;
/// Empty cells before the last of a row count too.
pub const MOST_CELLS: usize = 5_000_000;
pub const MOST_COLUMNS: usize = 1000;
pub const MOST_ROWS: usize = 1_100_000;

pub fn file_too_large() -> Fault {
    format!("The file is over the limit of {} MB.", MOST_FILE_BYTES / 1_000_000)
}

pub fn unpacks_too_large() -> Fault {
    format!("Unpacked, the workbook is over the limit of {} MB.", MOST_UNPACKED_BYTES / 1_000_000)
}

pub fn too_many(limit: usize, things: &str) -> Fault {
    format!("The table is over the limit of {} {things}.", format::count(limit as u32))
}
