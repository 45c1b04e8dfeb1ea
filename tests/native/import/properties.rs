//! Generated files: what is written is read back, and nothing panics or leaves an input's range.

use actuarium::internal::import::{read_number, write_number};
use actuarium::report::Unit;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::json;

use super::*;

const INPUTS: [Input; 8] = [
    LOSSES,
    FITTED,
    TRIANGLE,
    LIFE_TABLE,
    CURVE,
    MORTALITY,
    ("risk-process", "history.losses"),
    ("gao", "book"),
];
const TOKENS: [&str; 44] = [
    "",
    "0",
    "1",
    "2",
    "3",
    "12",
    "24",
    "100",
    "110+",
    "2020",
    "2021",
    "4294967295",
    "-1",
    "0.5",
    "1,5",
    "1.234",
    "(7)",
    "5%",
    "1e400",
    "-",
    "NA",
    "#N/A",
    "\"",
    "é",
    "Total",
    "age",
    "year",
    "qx",
    "lx",
    "loss",
    "deaths",
    "exposure",
    "origin",
    "lag",
    "Male",
    "Female",
    "Row\\Column",
    "2020-06-30",
    "31/12/2021",
    "Q4 2020",
    "10Y",
    "date",
    "rate",
    "sep=",
];

/// How a country's spreadsheet writes a table.
#[derive(Clone, Debug)]
struct Dialect {
    separator: char,
    marks: (&'static str, char),
    currency: &'static str,
    line_end: &'static str,
    title: &'static str,
    is_utf16: bool,
}

fn dialects() -> impl Strategy<Value = Dialect> {
    let marks = select(&[("", '.'), (",", '.'), ("'", '.'), ("", ','), (".", ','), ("\u{a0}", ',')][..]);
    let parts = (
        select(&[',', ';', '\t'][..]),
        marks,
        select(&["", "$", "€ "][..]),
        select(&["\n", "\r\n", "\r"][..]),
    );
    (parts, select(&["", "Claims report\n\n"][..]), any::<bool>()).prop_map(|(parts, title, is_utf16)| {
        let (separator, marks, currency, line_end) = parts;
        Dialect { separator, marks, currency, line_end, title, is_utf16 }
    })
}

impl Dialect {
    fn amount(&self, cents: u64) -> String {
        let (digits, (thousands, decimal)) = ((cents / 100).to_string(), self.marks);
        let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        format!("{}{}{decimal}{:02}", self.currency, groups.join(thousands), cents % 100)
    }

    fn file(&self, rows: impl IntoIterator<Item = Vec<String>>) -> Vec<u8> {
        let quoted = |cell: String| if cell.contains(self.separator) { format!("\"{cell}\"") } else { cell };
        let line = |row: Vec<String>| {
            row.into_iter().map(quoted).collect::<Vec<_>>().join(&self.separator.to_string()) + "\n"
        };
        let text = format!("\u{feff}{}{}", self.title, rows.into_iter().map(line).collect::<String>());
        let text = text.replace('\n', self.line_end);
        if self.is_utf16 { text.encode_utf16().flat_map(u16::to_le_bytes).collect() } else { text.into() }
    }
}

fn in_cents(amounts: &Value) -> Vec<u64> {
    amounts
        .as_array()
        .unwrap()
        .iter()
        .map(|amount| (100.0 * amount.as_f64().unwrap()).round() as u64)
        .collect()
}

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives another.
fn config() -> ProptestConfig {
    let usual = ProptestConfig::default();
    let rng_seed = if usual.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { usual.rng_seed };
    ProptestConfig { rng_seed, failure_persistence: None, ..usual }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_number_reads_back_to_the_last_bit(value in proptest::num::f64::NORMAL, unit in select(&[Unit::Money, Unit::Fraction][..])) {
        prop_assert_eq!(read_number(&write_number(value, unit), unit).map(|reading| reading.value), Some(value));
    }

    #[test]
    fn losses_read_back_in_any_dialect(cents in vec(0..10_000_000_000_u64, 1..30), dialect in dialects()) {
        let rows = cents.iter().enumerate().map(|(index, cents)| vec![format!("C-{index}"), dialect.amount(*cents)]);
        let read = read(LOSSES, dialect.file([vec!["Reference".to_owned(), "Loss".to_owned()]].into_iter().chain(rows)));
        prop_assert_eq!(in_cents(read.rows()), cents);
    }

    #[test]
    fn a_triangle_reads_back_in_any_layout_and_order(
        (origins, lags) in (3..9_usize, 3..9_usize),
        steps in vec(1..100_000_000_u64, 81),
        ranks in vec(any::<u32>(), 81),
        (first, step) in select(&[(0, 1), (1, 1), (12, 12), (3, 3)][..]),
        is_long: bool,
        dialect in dialects(),
    ) {
        let length = |origin: usize| lags.min(origins.max(lags) - origin);
        let amount = |origin: usize, lag: usize| steps[9 * origin..=9 * origin + lag].iter().sum::<u64>();
        let (label, age) = (|origin: usize| (2001 + origin).to_string(), |lag: usize| (first + step * lag).to_string());
        let (mut heading, mut rows) = (vec!["Accident year".to_owned()], Vec::new());
        if is_long { heading.extend(["Lag", "Paid"].map(str::to_owned)) } else { heading.extend((0..lags).map(age)) }
        for origin in 0..origins {
            let cells = (0..length(origin)).map(|lag| dialect.amount(amount(origin, lag)));
            match is_long {
                true => rows.extend(cells.enumerate().map(|(lag, cell)| vec![label(origin), age(lag), cell])),
                false => rows.push([label(origin)].into_iter().chain(cells).collect()),
            }
        }
        let mut shuffled: Vec<_> = ranks.iter().zip(rows).collect();
        shuffled.sort();
        let read = read(TRIANGLE, dialect.file([heading].into_iter().chain(shuffled.into_iter().map(|(_, row)| row))));
        prop_assert_eq!(read.rows().as_array().unwrap().len(), origins);
        for origin in 0..origins {
            prop_assert_eq!(&read.rows()[origin]["origin"], &json!(label(origin)));
            let expected: Vec<u64> = (0..length(origin)).map(|lag| amount(origin, lag)).collect();
            prop_assert_eq!(in_cents(&read.rows()[origin]["amounts"]), expected);
        }
    }

    #[test]
    fn no_loss_is_dropped_in_silence(cells in vec(select(&TOKENS[1..]), 1..8)) {
        let read = read(LOSSES, format!("id\tloss\n{}", cells.iter().map(|cell| format!("c\t{cell}\n")).collect::<String>()));
        if let Ok(rows) = &read.outcome {
            let is_told = read.notes.contains("left out") || read.notes.contains("several lines");
            prop_assert!(rows.as_array().unwrap().len() == cells.len() || is_told, "{read:?}");
        }
    }

    #[test]
    fn any_cells_give_rows_or_a_sentence(
        input in select(&INPUTS[..]),
        rows in vec(vec(select(&TOKENS[..]), 0..6), 0..8),
        separator in select(&[",", ";", "\t", " "][..]),
    ) {
        let read = read(input, rows.iter().map(|row| row.join(separator) + "\n").collect::<String>());
        prop_assert!(read.outcome.as_ref().err().is_none_or(|fault| fault.ends_with('.')), "{read:?}");
    }

    #[test]
    fn a_workbook_with_a_damaged_byte_is_refused_or_read_as_it_was(place: Index, byte: u8) {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        workbook.add_worksheet().write_column(0, 0, [1.5, 20.0, 300.0]).unwrap();
        let mut file = workbook.save_to_buffer().unwrap();
        *place.get_mut(&mut file[4..]) = byte;
        if let Ok(rows) = read(LOSSES, file).outcome {
            prop_assert_eq!(rows, json!([1.5, 20, 300]));
        }
    }
}
