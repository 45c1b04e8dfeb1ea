//! What people type, paste and save, read into values.

mod date;
mod number;
mod rows;
mod text;

pub(crate) use date::Date;
pub use date::calendar_year;
pub use number::{Reading, read_number, write_number};
pub use rows::{Pasted, read_rows, write_rows};
pub use text::decode_text;
