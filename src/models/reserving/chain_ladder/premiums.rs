//! Bornhuetter-Ferguson and Cape Cod, beside the chain ladder.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::selection::find_origin;
use super::study::Study;
use super::tables::cell;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::{Axis, Chart, Refusal, Series, Table, borrowed};
use crate::risk::reserving::origin_axis;
use crate::risk::reserving::{MOST_ORIGINS, Pattern, Triangle};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, money};

const METHODS: [&str; 3] = ["Chain ladder", "Bornhuetter-Ferguson", "Cape Cod"];

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Premiums {
    /// # None
    None,
    /// # The same for every origin
    Level {
        /// # Expected loss ratio
        #[schemars(transform = loss_ratio())]
        loss_ratio: f64,
        /// # Premium
        #[schemars(transform = money(7.5e6))]
        premium: f64,
    },
    /// # One for each origin
    /// It starts from synthetic ones.
    ByOrigin {
        /// # Expected loss ratio
        #[schemars(transform = loss_ratio())]
        loss_ratio: f64,
        /// # Earned premiums
        #[schemars(transform = input(synthetic_premiums()).rows(1, MOST_ORIGINS))]
        origins: Vec<OriginPremium>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct OriginPremium {
    /// # Origin
    #[schemars(transform = input(json!("1")).required().known_as(&["year", "accident year"]))]
    origin: String,
    /// # Premium
    #[schemars(transform = money(1e6).required().continuing(0.0).known_as(&["earned premium", "exposure"]))]
    premium: f64,
}

fn loss_ratio() -> Attributes {
    fraction(0.7).between(0.0, 100.0).slider(0.3, 1.2)
}

fn synthetic_premiums() -> Value {
    let row = |origin: u32| json!({ "origin": origin.to_string(), "premium": 6_400_000 + 200_000 * origin });
    (1..=10).map(row).collect()
}

pub struct Comparison {
    premiums: Vec<f64>,
    /// The reserve of each origin.
    pub bornhuetter_ferguson: Result<Vec<f64>, Refusal>,
    pub cape_cod: Result<Vec<f64>, Refusal>,
    pub cape_cod_loss_ratio: Result<f64, Refusal>,
}

impl Premiums {
    pub fn compare(&self, study: &Study) -> Result<Option<Comparison>, Error> {
        let triangle = &study.triangle;
        let (premiums, loss_ratio) = match self {
            Self::None => return Ok(None),
            Self::Level { loss_ratio, premium } => (vec![*premium; triangle.origins().len()], *loss_ratio),
            Self::ByOrigin { loss_ratio, origins } => {
                (in_order(origins, triangle).map_err(|error| error.inside("premiums.origins"))?, *loss_ratio)
            }
        };
        let pattern = Pattern::new(triangle, &study.factors);
        let pattern = || borrowed(&pattern);
        let reserves_at = |ratio: f64| {
            Ok(pattern()?.reserves(&premiums.iter().map(|premium| ratio * premium).collect::<Vec<_>>()))
        };
        let cape_cod_loss_ratio = pattern().and_then(|pattern| pattern.loss_ratio(&premiums));
        Ok(Some(Comparison {
            bornhuetter_ferguson: reserves_at(loss_ratio),
            cape_cod: cape_cod_loss_ratio.clone().and_then(reserves_at),
            cape_cod_loss_ratio,
            premiums,
        }))
    }
}

fn in_order(rows: &[OriginPremium], triangle: &Triangle) -> Result<Vec<f64>, Error> {
    let mut premiums = vec![None; triangle.origins().len()];
    for (index, row) in rows.iter().enumerate() {
        let origin =
            find_origin(triangle, row.origin.trim()).map_err(|error| error.inside(&index.to_string()))?;
        if premiums[origin].replace(row.premium).is_some() {
            return Err(Error::input(&format!("{index}.origin"), "An earlier row has this origin already."));
        }
    }
    let missing = |origin| Error::input("", format!("Origin {} has no premium.", triangle.name(origin)));
    triangle.origins().map(|origin| premiums[origin].ok_or_else(|| missing(origin))).collect()
}

impl Comparison {
    /// By each of the [`METHODS`].
    fn reserves(&self, study: &Study) -> [Result<Vec<f64>, Refusal>; 3] {
        let chain_ladder = study.triangle.origins().map(|origin| study.reserve(origin..origin + 1)).collect();
        [chain_ladder, self.bornhuetter_ferguson.clone(), self.cape_cod.clone()]
    }

    pub fn chart(&self, study: &Study) -> Chart {
        let (x, places) = origin_axis(&study.triangle);
        let ratios = |(label, reserves): (&str, Result<Vec<f64>, Refusal>)| {
            let ratio = |(origin, reserve): (usize, f64)| {
                (places[origin], (study.triangle.latest(origin) + reserve) / self.premiums[origin])
            };
            Series::new(label, reserves.unwrap_or_default().into_iter().enumerate().map(ratio))
        };
        let series = METHODS.into_iter().zip(self.reserves(study)).map(ratios);
        Chart::of_series(
            "Loss ratios by three methods",
            x,
            Axis::new("Ultimate over premium", Fraction),
            series,
        )
    }

    pub fn table(&self, study: &Study) -> Table {
        let columns =
            [("Origin", Number), ("Premium", Money)].into_iter().chain(METHODS.map(|name| (name, Money)));
        let mut table =
            Table::new("Reserves by three methods", columns).with_decimals(Money, study.decimals());
        let reserves = self.reserves(study);
        for (name, origins) in study.rows() {
            let total = |values: &[f64]| values[origins.clone()].iter().sum::<f64>();
            let totals =
                reserves.iter().map(|method| cell(method.as_deref().map(total).map_err(Refusal::clone)));
            table.row([name.into(), total(&self.premiums).into()].into_iter().chain(totals));
        }
        table
    }
}
