//! A report as files and as plain text.

mod csv;
mod inputs;
mod tables;
mod text;
mod workbook;

pub use self::csv::{table_csv, table_tsv};
pub use inputs::{data_tables, inputs_table, pins_table};
pub use tables::{chart_table, figures_table};
pub use text::report_text;
pub use workbook::{Dossier, workbook};
