//! A report as files and as plain text.

mod csv;
mod tables;
mod text;

pub use self::csv::table_csv;
pub use tables::{chart_table, figures_table};
pub use text::report_text;
