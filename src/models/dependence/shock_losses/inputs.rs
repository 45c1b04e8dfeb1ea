use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit::Years;
use crate::risk::copula::Shared;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{Attributes, fraction, input, number, whole};
use crate::simulation::{paths, seed};

pub const MOST_LINES: usize = 12;
const MOST_EVENTS: usize = 200;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Kinds of event
    #[schemars(transform = input(storms()).rows(1, MOST_EVENTS))]
    pub events: Vec<EventInput>,
    /// # What they hit
    /// The chance that one event brings a claim in a line. A fraction such as 1/6 will do.
    #[schemars(transform = input(storm_hits()).rows(1, MOST_EVENTS * MOST_LINES))]
    pub hits: Vec<Hit>,
    /// # The hits of one event
    #[schemars(transform = input(json!("independent")))]
    pub linkage: Linkage,
    /// # Horizon
    #[schemars(transform = years(5.0).slider(0.5, 10.0))]
    pub horizon: f64,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "pareto", "shape": 4, "scale": 3 })))]
    pub severity: SeverityInput,
    /// # Copula of one event's claims
    #[schemars(transform = input(json!("independent")))]
    pub copula: CopulaInput,
    /// # Its Kendall's τ
    #[schemars(transform = number(0.5).between(0.0, 0.99).slider(0.0, 0.9))]
    pub kendall_tau: f64,
    /// # Count threshold k
    #[schemars(transform = whole(70).between(0.0, 1e6).slider(0.0, 120.0))]
    pub count_threshold: u32,
    /// # Level of VaR
    #[schemars(transform = fraction(0.995).between(0.5, 0.9999).slider(0.9, 0.999))]
    pub level: f64,
    /// # Simulated totals
    #[schemars(transform = paths(50_000))]
    pub paths: Option<u32>,
    /// # Lines
    #[schemars(transform = input(json!([])).rows(0, MOST_LINES).folded("Lines with their own claim size"))]
    pub own_severities: Vec<OwnSeverity>,
    /// # Quiet spells
    /// For the chance that each of these lines has no claim for so long.
    #[schemars(transform = input(json!([])).rows(0, MOST_LINES).folded("Times to the first claim"))]
    pub quiet_spells: Vec<QuietSpell>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

fn years(default: f64) -> Attributes {
    number(default).unit(Years).between(1e-3, 1000.0)
}

fn event() -> Attributes {
    input(json!("West")).required().known_as(&["peril", "shock", "name"])
}

fn line() -> Attributes {
    input(json!("France")).required().known_as(&["country", "line of business", "lob"])
}

#[derive(Deserialize, JsonSchema)]
pub struct EventInput {
    /// # Event
    #[schemars(transform = event())]
    pub event: String,
    /// # A year
    #[schemars(transform = number(1.0).between(0.0, 1e4).required().known_as(&["frequency", "intensity"]))]
    pub rate: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct Hit {
    /// # Event
    #[schemars(transform = event())]
    pub event: String,
    /// # Line
    #[schemars(transform = line())]
    pub line: String,
    /// # Chance
    #[schemars(transform = fraction(0.5).required().known_as(&["probability", "p"]))]
    pub chance: f64,
}

/// # Line
#[derive(Deserialize, JsonSchema)]
pub struct OwnSeverity {
    /// # Line
    #[schemars(transform = line())]
    pub line: String,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "lognormal" })))]
    pub severity: SeverityInput,
}

#[derive(Deserialize, JsonSchema)]
pub struct QuietSpell {
    /// # Line
    #[schemars(transform = line())]
    pub line: String,
    /// # Years
    #[schemars(transform = years(0.25).required())]
    pub years: f64,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Linkage {
    /// # Are independent
    Independent,
    /// # Come together
    /// An event that hits one line hits every line that it is more likely to hit.
    Comonotonic,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CopulaInput {
    /// # Independent
    Independent,
    /// # Gaussian
    Gaussian,
    /// # Gumbel
    Gumbel,
}

impl CopulaInput {
    pub const ALL: [Self; 3] = [Self::Independent, Self::Gaussian, Self::Gumbel];

    pub fn name(self) -> &'static str {
        ["independent claims", "Gaussian copula", "Gumbel copula"][self as usize]
    }

    pub fn with(self, kendall_tau: f64) -> Shared {
        match self {
            Self::Gaussian if kendall_tau > 0.0 => Shared::gaussian_with(kendall_tau),
            Self::Gumbel if kendall_tau > 0.0 => Shared::gumbel_with(kendall_tau),
            _ => Shared::Independent,
        }
    }
}

fn storms() -> Value {
    json!([{ "event": "West", "rate": 4 }, { "event": "Central", "rate": 3 }, { "event": "Both", "rate": 3 }])
}

fn hits(lines: &[&str], chances: [&[f64]; 3]) -> Value {
    let of_event = |(event, chances): (&'static str, &[f64])| {
        lines
            .iter()
            .zip(chances)
            .map(|(line, chance)| json!({ "event": event, "line": line, "chance": chance }))
            .collect::<Vec<_>>()
    };
    ["West", "Central", "Both"].into_iter().zip(chances).flat_map(of_event).collect()
}

fn storm_hits() -> Value {
    hits(&["France", "Germany"], [&[0.5, 0.25], &[1.0 / 6.0, 5.0 / 6.0], &[5.0 / 6.0, 5.0 / 6.0]])
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let three =
        hits(&["France", "Germany", "Benelux"], [&[0.5, 0.25, 0.4], &[0.2, 0.8, 0.3], &[0.8, 0.8, 0.9]]);
    vec![
        ("Synthetic storms in two countries", json!({})),
        ("Hits that come together", json!({ "linkage": "comonotonic" })),
        ("And large claims too", json!({ "linkage": "comonotonic", "copula": "gumbel", "paths": 20_000 })),
        ("Three countries", json!({ "hits": three, "count_threshold": 100 })),
    ]
}
