//! Copulas: how two risks move together, once their own laws are set aside.

mod density;
mod distribution;
mod draw;
mod fit;
mod measures;
mod shared;

use schemars::JsonSchema;
use serde::Deserialize;

pub use self::density::Rank;
pub use self::fit::{CopulaFit, Family, Ranks};
pub use self::shared::Shared;
use crate::scenario::attributes::number;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(tag = "family", rename_all = "kebab-case")]
pub enum Copula {
    /// # Gaussian
    Gaussian {
        /// # Correlation ρ
        #[schemars(transform = number(0.7).between(-0.999, 0.999).slider(-0.95, 0.95))]
        correlation: f64,
    },
    /// # Student's t
    Student {
        /// # Correlation ρ
        #[schemars(transform = number(0.0).between(-0.999, 0.999).slider(-0.95, 0.95))]
        correlation: f64,
        /// # Degrees of freedom
        #[schemars(transform = number(2.0).between(0.5, 200.0).slider(1.0, 20.0))]
        freedom: f64,
    },
    /// # Clayton
    /// It ties the low values together.
    Clayton {
        /// # θ
        #[schemars(transform = number(2.0).between(-1.0, 50.0).slider(-0.9, 10.0))]
        theta: f64,
    },
    /// # Frank
    Frank {
        /// # θ
        #[schemars(transform = number(11.462).between(-200.0, 200.0).slider(-20.0, 20.0))]
        theta: f64,
    },
    /// # Gumbel
    /// It ties the high values together.
    Gumbel {
        /// # θ
        #[schemars(transform = number(2.0).between(1.0, 50.0).slider(1.0, 8.0))]
        theta: f64,
    },
    /// # Galambos
    Galambos {
        /// # θ
        #[schemars(transform = number(1.3).between(0.02, 50.0).slider(0.1, 8.0))]
        theta: f64,
    },
    /// # Gumbel II
    #[serde(rename = "gumbel-ii")]
    GumbelSecond {
        /// # θ
        #[schemars(transform = number(0.8).between(0.0, 1.0).slider(0.0, 1.0))]
        theta: f64,
    },
    /// # Ali-Mikhail-Haq
    AliMikhailHaq {
        /// # θ
        #[schemars(transform = number(0.8).between(-1.0, 1.0).slider(-1.0, 1.0))]
        theta: f64,
    },
    /// # Farlie-Gumbel-Morgenstern
    Fgm {
        /// # θ
        #[schemars(transform = number(0.8).between(-1.0, 1.0).slider(-1.0, 1.0))]
        theta: f64,
    },
    /// # Nelsen's number 2
    #[serde(rename = "nelsen-2")]
    Nelsen2 {
        /// # θ
        #[schemars(transform = number(3.0).between(1.0, 50.0).slider(1.0, 8.0))]
        theta: f64,
    },
    /// # Nelsen's number 12
    #[serde(rename = "nelsen-12")]
    Nelsen12 {
        /// # θ
        #[schemars(transform = number(2.0).between(1.0, 50.0).slider(1.0, 8.0))]
        theta: f64,
    },
    /// # Nelsen's number 14
    #[serde(rename = "nelsen-14")]
    Nelsen14 {
        /// # θ
        #[schemars(transform = number(2.0).between(1.0, 50.0).slider(1.0, 8.0))]
        theta: f64,
    },
    /// # Nelsen's number 19
    #[serde(rename = "nelsen-19")]
    Nelsen19 {
        /// # θ
        #[schemars(transform = number(0.5).between(0.01, 20.0).slider(0.05, 5.0))]
        theta: f64,
    },
    /// # Raftery
    Raftery {
        /// # θ
        #[schemars(transform = number(0.5).between(0.0, 0.99).slider(0.0, 0.95))]
        theta: f64,
    },
    /// # Joe's BB1
    Bb1 {
        /// # θ
        #[schemars(transform = number(2.0).between(0.01, 20.0).slider(0.1, 5.0))]
        theta: f64,
        /// # δ
        #[schemars(transform = number(1.5).between(1.0, 20.0).slider(1.0, 5.0))]
        delta: f64,
    },
    /// # Joe's BB4
    Bb4 {
        /// # θ
        #[schemars(transform = number(2.0).between(0.01, 20.0).slider(0.1, 5.0))]
        theta: f64,
        /// # δ
        #[schemars(transform = number(1.5).between(0.02, 20.0).slider(0.1, 5.0))]
        delta: f64,
    },
    /// # Joe's BB7
    Bb7 {
        /// # θ
        #[schemars(transform = number(2.0).between(1.0, 20.0).slider(1.0, 5.0))]
        theta: f64,
        /// # δ
        #[schemars(transform = number(1.5).between(0.01, 20.0).slider(0.1, 5.0))]
        delta: f64,
    },
    /// # Joe's BB8
    Bb8 {
        /// # θ
        #[schemars(transform = number(2.0).between(1.0, 20.0).slider(1.0, 10.0))]
        theta: f64,
        /// # δ
        #[schemars(transform = number(0.7).between(0.01, 1.0).slider(0.1, 1.0))]
        delta: f64,
    },
    /// # Joe's BB11
    /// The risks are equal with the chance θ, and otherwise independent.
    Bb11 {
        /// # θ
        #[schemars(transform = number(0.5).between(0.0, 1.0).slider(0.0, 1.0))]
        theta: f64,
    },
    /// # Junker-May
    /// A mixture of a power of Frank's copula, and another that is turned round.
    JunkerMay {
        /// # θ
        #[schemars(transform = number(2.0).between(-30.0, 30.0).slider(-10.0, 10.0))]
        theta: f64,
        /// # δ
        #[schemars(transform = number(1.5).between(1.0, 20.0).slider(1.0, 5.0))]
        delta: f64,
        /// # Share of the turned one β
        #[schemars(transform = number(0.3).between(0.0, 1.0).slider(0.0, 1.0))]
        turned_share: f64,
        /// # Its θ
        #[schemars(transform = number(2.0).between(-30.0, 30.0).slider(-10.0, 10.0))]
        turned_theta: f64,
        /// # Its δ
        #[schemars(transform = number(2.0).between(1.0, 20.0).slider(1.0, 5.0))]
        turned_delta: f64,
    },
}

/// A parameter this near to zero gives independence, where a formula would divide by it.
const NEXT_TO_ZERO: f64 = 1e-9;
