//! A triangle as a scenario gives it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Triangle;
use crate::report::format::{counted, money};
use crate::report::{Axis, Chart, ReportBuilder, Unit};
use crate::samples::TriangleSample;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, LARGEST_AMOUNT, SMALLEST_AMOUNT, editor, input, number};
use crate::scenario::editable::{Editable, Preview};
use crate::scenario::field::{Content, Editor};

pub const MOST_ORIGINS: usize = 120;
pub const MOST_LAGS: usize = 120;

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(transform = editor(Editor::Triangle))]
pub enum TriangleInput {
    /// # A published triangle
    Sample(#[schemars(title = "Sample", transform = input(json!("genins")))] TriangleSample),
    /// # My own triangle
    /// Cumulative amounts from lag 0, oldest origin first. It starts from synthetic ones.
    Values(#[schemars(title = "Cumulative amounts", transform = own_rows())] Vec<Row>),
}

/// # Origin
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Row {
    /// # Origin
    #[schemars(transform = input(json!("2025")).required())]
    origin: String,
    /// # Amounts
    /// They end at the latest. Null stands for one that is not known.
    #[schemars(transform = input(json!([100])).required().rows(1, MOST_LAGS))]
    amounts: Vec<Amount>,
}

/// # Amount
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = number(100.0).unit(Unit::Money).between(-LARGEST_AMOUNT, LARGEST_AMOUNT).required())]
struct Amount(Option<f64>);

fn own_rows() -> Attributes {
    let synthetic = json!([
        { "origin": "2021", "amounts": [100, 150, 175, 180] },
        { "origin": "2022", "amounts": [110, 170, 190] },
        { "origin": "2023", "amounts": [120, 175] },
        { "origin": "2024", "amounts": [130] },
    ]);
    input(synthetic).rows(1, MOST_ORIGINS).holding(Content::Triangle)
}

impl TriangleInput {
    /// The triangle, for the input at the path `at`.
    pub fn triangle(&self, at: &str) -> Result<Triangle, Error> {
        let rows = match self {
            Self::Sample(sample) => return Ok(Triangle::new(sample.rows())),
            Self::Values(rows) => rows,
        };
        for (index, row) in rows.iter().enumerate() {
            row.check(&rows[..index]).map_err(|error| error.inside(&format!("{at}.values.{index}")))?;
        }
        if rows.iter().all(|row| row.amounts().skip(1).all(|amount| amount.is_none())) {
            let message = "No origin has an amount after lag 0, so there is no development to learn from.";
            return Err(Error::input("values", message).inside(at));
        }
        let named = |row: &Row| (row.origin.trim().to_owned(), row.amounts().collect());
        Ok(Triangle::new(rows.iter().map(named).collect()))
    }
}

impl Editable for TriangleInput {
    fn preview(&self) -> Result<Preview, Error> {
        let triangle = self.triangle("")?;
        let latest: f64 = triangle.origins().map(|origin| triangle.latest(origin)).sum();
        let caption = format!(
            "{} and {}, with {} so far.",
            counted(triangle.origins().len() as u32, "origin", "origins"),
            counted(triangle.last_lag() as u32 + 1, "lag", "lags"),
            money(latest),
        );
        let chart = Chart::of_series("The triangle", Axis::default(), Axis::default(), []);
        Ok(Preview { chart, caption, handles: Vec::new() })
    }
}

impl Triangle {
    /// Offers it to every model that takes one.
    pub fn offer(&self, report: &mut ReportBuilder) {
        let row = |origin: usize| Row {
            origin: self.name(origin).to_owned(),
            amounts: (0..=self.latest_lag(origin)).map(|lag| Amount(self.amount(origin, lag))).collect(),
        };
        let rows = TriangleInput::Values(self.origins().map(row).collect());
        report.offer("triangle", "The claims triangle", Editor::Triangle, json!(rows));
    }
}

impl Row {
    fn amounts(&self) -> impl Iterator<Item = Option<f64>> {
        self.amounts.iter().map(|amount| amount.0)
    }

    fn check(&self, earlier: &[Self]) -> Result<(), Error> {
        let origin = self.origin.trim();
        if origin.is_empty() {
            return Err(Error::input("origin", "Every origin needs a name."));
        }
        if earlier.iter().any(|row| row.origin.trim() == origin) {
            return Err(Error::input("origin", format!("An earlier row is named {origin:?} already.")));
        }
        if self.amounts().all(|amount| amount.is_none()) {
            return Err(Error::input("amounts", format!("Origin {origin} has no amount.")));
        }
        let is_tiny = |amount: f64| amount != 0.0 && amount.abs() < SMALLEST_AMOUNT;
        match self.amounts().position(|amount| amount.is_some_and(is_tiny)) {
            Some(lag) => {
                Err(Error::input(&format!("amounts.{lag}"), "Must be 0, or at least 1e-12 in size."))
            }
            None => Ok(()),
        }
    }
}
