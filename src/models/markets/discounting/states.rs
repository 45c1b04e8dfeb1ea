//! State prices in a market of one period.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::math::dot;
use crate::math::matrix::transposed;
use crate::math::singular::singular_pairs;
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::{Refusal, ReportBuilder, Table, borrowed};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, number};

/// Relative to the largest of its kind, a smaller value is rounding.
const NEGLIGIBLE: f64 = 1e-10;

#[derive(Deserialize, JsonSchema)]
pub struct MarketInput {
    /// # States
    /// With what the claim that is to be priced pays in each.
    #[schemars(transform = input(json!([{ "probability": 0.5, "payoff": 2 }, { "probability": 0.5, "payoff": 1 }])).rows(2, 10))]
    states: Vec<State>,
    /// # Assets
    #[schemars(transform = input(json!([{ "price": 1.65, "payoffs": [3, 1] }, { "price": 1, "payoffs": [2, 0.5] }])).rows(1, 10))]
    assets: Vec<Asset>,
}

#[derive(Deserialize, JsonSchema)]
struct State {
    /// # Probability
    #[schemars(transform = fraction(0.1).between(1e-9, 1.0).required())]
    probability: f64,
    /// # Payoff
    #[schemars(transform = amount())]
    payoff: f64,
}

#[derive(Deserialize, JsonSchema)]
struct Asset {
    /// # Price
    #[schemars(transform = amount())]
    price: f64,
    /// # What it pays, by state
    #[schemars(transform = input(json!([1, 1])).rows(2, 10))]
    payoffs: Vec<Payoff>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Payoff", transform = amount())]
struct Payoff(f64);

fn amount() -> Attributes {
    number(1.0).between(-1e9, 1e9).required()
}

impl MarketInput {
    fn check(&self) -> Result<(), Error> {
        if let Some(place) = self.assets.iter().position(|asset| asset.payoffs.len() != self.states.len()) {
            let message = format!("Must have a row for each of the {} states.", self.states.len());
            return Err(Error::input(&format!("market.assets.{place}.payoffs"), message));
        }
        if (self.states.iter().map(|state| state.probability).sum::<f64>() - 1.0).abs() > 1e-6 {
            return Err(Error::input("market.states", "The probabilities must add to 100%."));
        }
        Ok(())
    }

    /// Each asset's payoffs and then its price, scaled alike, so that no asset counts for more by its unit.
    fn equations(&self) -> (Vec<Vec<f64>>, Vec<f64>) {
        let scaled = |asset: &Asset| {
            let size = asset.payoffs.iter().map(|payoff| payoff.0.abs()).fold(1e-12, f64::max);
            (asset.payoffs.iter().map(|payoff| payoff.0 / size).collect::<Vec<f64>>(), asset.price / size)
        };
        self.assets.iter().map(scaled).unzip()
    }

    fn state_prices(&self) -> Result<Vec<f64>, Refusal> {
        let (payoffs, prices) = self.equations();
        let mut pairs = singular_pairs(transposed(&payoffs));
        pairs.retain(|pair| pair.value > NEGLIGIBLE);
        let of_state = |state: usize| {
            pairs.iter().map(|pair| dot(&pair.left, &prices) / pair.value * pair.right[state]).sum()
        };
        let found: Vec<f64> = (0..self.states.len()).map(of_state).collect();
        let tolerance = NEGLIGIBLE * dot(&found, &found).sqrt();
        if payoffs.iter().zip(&prices).any(|(row, price)| (dot(row, &found) - price).abs() > 10.0 * tolerance)
        {
            return Err(Refusal::because(
                "there is an arbitrage: two portfolios pay the same, at different prices",
            ));
        }
        if pairs.len() < self.states.len() {
            return Err(Refusal::because(
                "the market is incomplete: the assets cannot tell all the states apart, and may allow an arbitrage too",
            ));
        }
        match found.iter().position(|price| *price <= tolerance) {
            Some(state) => Err(Refusal(format!(
                "there is an arbitrage: a payment in state {} costs nothing or less",
                state + 1
            ))),
            None => Ok(found),
        }
    }

    pub fn add_to(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        self.check()?;
        let prices = self.state_prices();
        let payoffs: Vec<f64> = self.states.iter().map(|state| state.payoff).collect();
        let bond = borrowed(&prices).map(|prices| prices.iter().sum::<f64>());
        report.figure(
            "claim_price",
            "One period: price of the claim",
            Money.of(borrowed(&prices).map(|prices| dot(prices, &payoffs))),
        );
        report.figure("one_period_bond", "One period: price of a certain 1", Number.of(&bond));
        report.figure(
            "one_period_rate",
            "One period: risk-free rate",
            Fraction.of(bond.clone().map(|bond| 1.0 / bond - 1.0)),
        );
        if let Err(Refusal(reason)) = &prices {
            report.warn(format!("The market of one period has no state prices, because {reason}."));
        }
        report.table("states", || {
            let mut table = Table::by("The market of one period", "State")
                .with_columns(Number, ["State price", "Deflator"])
                .with_columns(Probability, ["Real-world probability", "Risk-neutral probability"]);
            for (place, (state, price)) in self.states.iter().zip(prices.iter().flatten()).enumerate() {
                table.row_for(
                    place as f64 + 1.0,
                    [
                        *price,
                        price / state.probability,
                        state.probability,
                        price / bond.clone().unwrap_or(1.0),
                    ],
                );
            }
            table
        });
        Ok(())
    }
}
