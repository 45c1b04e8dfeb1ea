use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::series::{Meaning, observation, optional_date, synthetic};
use crate::risk::severity::LOSS_HEADINGS;
use crate::samples::LossSample;
use crate::samples::markets::{Index, MarketSample};
use crate::scenario::attributes::{LARGEST_AMOUNT, SMALLEST_AMOUNT, fraction, input, number, whole};
use crate::scenario::field::Slider;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Losses
    #[schemars(transform = input(json!({ "kind": "index" })))]
    pub source: Source,
    /// # Threshold u
    #[schemars(transform = input(json!({ "kind": "amount" })))]
    pub threshold: Threshold,
    /// # Level of VaR
    #[schemars(transform = fraction(0.99).between(0.5, 0.999_999_9).slider(0.95, 0.9999))]
    pub level: f64,
    /// # Losses in a block
    /// The blocks follow each other from the start. An incomplete last one is dropped.
    #[schemars(transform = whole(20).between(1.0, 10_000.0).slider(5.0, 120.0))]
    pub block_length: u32,
    /// # Return period, in blocks
    #[schemars(transform = number(100.0).between(1.1, 1e7).log_slider(2.0, 1e4))]
    pub return_period: f64,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Source {
    /// # A stock index
    /// Its daily losses, in per cent.
    Index {
        /// # Sample
        #[schemars(transform = input(json!("eu-stock-markets")))]
        sample: MarketSample,
        /// # Index
        #[schemars(transform = input(json!("dax")))]
        index: Index,
    },
    /// # A bundled sample of claims
    Claims {
        /// # Sample
        #[schemars(transform = input(json!("danish-fire")))]
        sample: LossSample,
    },
    /// # My own values
    Own {
        /// # They are
        #[schemars(transform = input(json!("losses")))]
        meaning: Meaning,
        /// # Values
        /// Oldest first, or with their dates. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_losses()).rows(15, 100_000))]
        values: Vec<Observation>,
    },
    /// # A given law of the block maximum
    /// It needs no threshold.
    Given {
        /// # Shape ξ
        #[schemars(transform = number(0.374).between(-1.0, 3.0).slider(-0.5, 1.0))]
        shape: f64,
        /// # Location μ
        #[schemars(transform = number(0.04).between(-LARGEST_AMOUNT, LARGEST_AMOUNT))]
        location: f64,
        /// # Scale σ
        #[schemars(transform = number(0.012).between(SMALLEST_AMOUNT, LARGEST_AMOUNT))]
        scale: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Observation {
    /// # Date
    #[schemars(transform = optional_date())]
    pub date: Option<String>,
    /// # Value
    #[schemars(transform = observation().known_as(&[LOSS_HEADINGS, &["loss", "return", "price", "close"]].concat()))]
    pub value: f64,
}

fn synthetic_losses() -> Value {
    (0..400)
        .map(|place| json!({ "value": (100.0 * synthetic(place * place, 0.618_033_989)).round() / 100.0 }))
        .collect()
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Threshold {
    /// # An amount
    Amount {
        /// # Amount
        #[schemars(transform = number(1.5).between(-LARGEST_AMOUNT, LARGEST_AMOUNT).sliding(Slider::Adaptive))]
        amount: f64,
    },
    /// # A quantile of the losses
    Quantile {
        /// # Share of the losses below it
        #[schemars(transform = fraction(0.95).between(0.0, 0.9999).slider(0.7, 0.99))]
        level: f64,
    },
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Daily losses of the DAX", json!({})),
        (
            "Danish fires above 10",
            json!({ "source": { "kind": "claims" }, "threshold": { "kind": "amount", "amount": 10 }, "block_length": 50 }),
        ),
        (
            "The Warsaw index, from its parameters",
            json!({ "source": { "kind": "given" }, "return_period": 20 }),
        ),
    ]
}
