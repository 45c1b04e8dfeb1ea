//! A claim count as a scenario gives it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Count, Law};
use crate::math::grid::significant;
use crate::report::{Axis, Chart, Series, Style, Unit, format};
use crate::risk::severity::check_total;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, editor, fraction, input, number, whole};
use crate::scenario::editable::{Editable, Preview};
use crate::scenario::field::Editor;

/// Past this, the grid of the total's distribution is too coarse to see a single claim.
pub const MAX_EXPECTED_CLAIMS: f64 = 1e6;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = editor(Editor::Count))]
pub struct CountInput {
    #[serde(flatten)]
    family: CountFamily,
    /// # Set the probability of no claim
    /// A zero-modified law. At 0% it is zero-truncated.
    #[schemars(transform = fraction(0.4).between(0.0, 0.9999).slider(0.0, 0.99).off())]
    zero_probability: Option<f64>,
}

fn beta_parameter(default: f64) -> Attributes {
    number(default).between(0.05, 1000.0).log_slider(0.5, 100.0)
}

fn items(default: u32) -> Attributes {
    whole(default).between(1.0, 100_000.0).log_slider(1.0, 1000.0)
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "family", rename_all = "kebab-case")]
enum CountFamily {
    /// # Poisson
    Poisson {
        /// # Expected claims λ
        #[schemars(transform = number(10.0).between(1e-6, 1e6).log_slider(0.1, 1000.0))]
        mean: f64,
    },
    /// # Negative binomial
    /// More variable than the Poisson. The mean is r(1 − p)/p.
    NegativeBinomial {
        /// # Size r
        #[schemars(transform = number(5.0).between(0.001, 1e6).log_slider(0.1, 1000.0))]
        size: f64,
        /// # Probability p
        #[schemars(transform = fraction(0.25).between(1e-6, 0.999999).slider(0.01, 0.99))]
        probability: f64,
    },
    /// # Binomial
    Binomial {
        /// # Trials n
        #[schemars(transform = whole(100).between(1.0, 1e9).log_slider(1.0, 10_000.0))]
        trials: u32,
        /// # Probability q
        #[schemars(transform = fraction(0.1).slider(0.0, 1.0))]
        probability: f64,
    },
    /// # Hypergeometric
    /// The number of marked items in a sample drawn without replacement.
    Hypergeometric {
        /// # Draws s
        #[schemars(transform = items(10))]
        draws: u32,
        /// # Marked items D
        #[schemars(transform = items(10))]
        marked: u32,
        /// # Population S
        #[schemars(transform = items(40))]
        population: u32,
    },
    /// # Pólya-Eggenberger (beta-binomial)
    /// A binomial whose probability is itself Beta(α, β).
    BetaBinomial {
        /// # Trials M
        #[schemars(transform = items(10))]
        trials: u32,
        /// # α
        #[schemars(transform = beta_parameter(2.0))]
        alpha: f64,
        /// # β
        #[schemars(transform = beta_parameter(3.5))]
        beta: f64,
    },
    /// # Waring (beta-geometric)
    /// Heavy-tailed: only moments of order below β exist.
    Waring {
        /// # α
        #[schemars(transform = beta_parameter(6.0))]
        alpha: f64,
        /// # β
        #[schemars(transform = beta_parameter(4.0))]
        beta: f64,
    },
    /// # Generalised Waring
    /// A beta mixture of negative binomials. Only moments of order below β exist.
    GeneralisedWaring {
        /// # α
        #[schemars(transform = beta_parameter(3.0))]
        alpha: f64,
        /// # β
        #[schemars(transform = beta_parameter(5.0))]
        beta: f64,
        /// # Size c
        #[schemars(transform = beta_parameter(4.0))]
        size: f64,
    },
    /// # Table of counts
    Table {
        /// # Counts
        /// The probabilities must add to 100%.
        #[schemars(transform = input(json!([
            { "claims": 0, "probability": 0.4 },
            { "claims": 1, "probability": 0.3 },
            { "claims": 2, "probability": 0.2 },
            { "claims": 3, "probability": 0.1 }
        ])).rows(1, 10_000))]
        counts: Vec<CountRow>,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
struct CountRow {
    /// # Claims
    #[schemars(transform = whole(0).between(0.0, 1e4).required().continuing(1.0).known_as(&["count", "n"]))]
    claims: u32,
    /// # Probability
    #[schemars(transform = fraction(0.0).required().known_as(&["chance", "prob", "p"]))]
    probability: f64,
}

/// Rows with the same number of claims are added together.
fn tabulated(rows: &[CountRow]) -> Result<Law, Error> {
    check_total("counts", "probabilities", rows.iter().map(|row| row.probability))?;
    let possible = || rows.iter().filter(|row| row.probability > 0.0);
    let total: f64 = possible().map(|row| row.probability).sum();
    let mut probabilities = vec![0.0; possible().map(|row| row.claims as usize).max().unwrap_or(0) + 1];
    possible().for_each(|row| probabilities[row.claims as usize] += row.probability / total);
    Ok(Law::Finite { probabilities, recurrence: None })
}

impl CountFamily {
    fn law(&self) -> Result<Law, Error> {
        Ok(match *self {
            Self::Poisson { mean } => Law::Poisson { mean },
            Self::NegativeBinomial { size, probability } => {
                Law::NegativeBinomial { size, odds: (1.0 - probability) / probability }
            }
            Self::Binomial { trials, probability } => Law::Binomial { trials, probability },
            Self::Hypergeometric { draws, marked, population } => {
                if draws.max(marked) > population {
                    let message = "Must be at least the draws and at least the marked items.";
                    return Err(Error::input("population", message));
                }
                Law::hypergeometric(draws, marked, population)
            }
            Self::BetaBinomial { trials, alpha, beta } => Law::beta_binomial(trials, alpha, beta),
            Self::Waring { alpha, beta } => Law::Waring { alpha, beta, size: 1.0 },
            Self::GeneralisedWaring { alpha, beta, size } => Law::Waring { alpha, beta, size },
            Self::Table { ref counts } => tabulated(counts)?,
        })
    }
}

/// Refuses a finite expected number of claims that is past the limit.
pub fn check_expected_claims(mean: f64, at: &str) -> Result<(), Error> {
    if mean <= MAX_EXPECTED_CLAIMS || mean.is_infinite() {
        return Ok(());
    }
    let [mean, limit] = [mean, MAX_EXPECTED_CLAIMS].map(|count| format::brief(count, Unit::Number));
    Err(Error::input(at, format!("This makes {mean} expected claims, and the limit is {limit}.")))
}

impl CountInput {
    /// The count, for the input at the path `at`.
    pub fn law(&self, at: &str) -> Result<Count, Error> {
        let law = self.family.law().map_err(|error| error.inside(at))?;
        check_expected_claims(law.cumulants().mean, at)?;
        let Some(zero_probability) = self.zero_probability else { return Ok(law.into()) };
        Count::zero_modified(law, zero_probability).ok_or_else(|| {
            let message = "The unmodified law must give a claim at least once in 10,000 years.";
            Error::input("zero_probability", message).inside(at)
        })
    }
}

impl Editable for CountInput {
    fn preview(&self) -> Result<Preview, Error> {
        let count = self.law("")?;
        let cumulants = count.cumulants();
        let deviation = cumulants.variance.sqrt();
        let reach = cumulants.mean + 4.0 * deviation + 3.0;
        let length = if reach.is_finite() { reach.min(2e6) as usize } else { 60 };
        let mut probabilities = count.law.probabilities(length);
        count.modify(&mut probabilities);

        let first = probabilities.iter().position(|p| *p > 1e-9).unwrap_or(0);
        let step = (probabilities.len() - first).div_ceil(60);
        let bars = probabilities.iter().enumerate().skip(first).step_by(step);
        let series = Series::new("Probability", bars.map(|(n, p)| (n as f64, *p)));
        let x = Axis::new("Claims", Unit::Number);
        let series = [series.styled(Style::Columns)];
        let [mean, deviation] = [cumulants.mean, deviation].map(|v| format::brief(v, Unit::Number));
        Ok(Preview {
            chart: Chart::of_series("Shape of the claim count", x, Axis::default(), series),
            caption: format!("Mean {mean}, standard deviation {deviation}."),
            handles: Vec::new(),
        })
    }

    /// Keeps the mean, for the families that have a simple way to.
    fn resembling(self, earlier: &Self) -> Self {
        let mean = earlier.family.law().map(|law| law.cumulants().mean).unwrap_or_default();
        let family = match self.family {
            _ if !mean.is_normal() => self.family,
            CountFamily::Poisson { .. } => CountFamily::Poisson { mean: significant(mean, 6) },
            CountFamily::NegativeBinomial { .. } => {
                CountFamily::NegativeBinomial { size: significant(mean, 6), probability: 0.5 }
            }
            CountFamily::Binomial { .. } => {
                let trials = (10.0 * mean).ceil();
                let probability = significant(mean / trials, 6);
                CountFamily::Binomial { trials: trials as u32, probability }
            }
            other => other,
        };
        Self { family, zero_probability: earlier.zero_probability }
    }
}
