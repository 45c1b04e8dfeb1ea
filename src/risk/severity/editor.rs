//! Previewing a severity, and setting it by its mean and coefficient of variation.

use std::sync::LazyLock;

use serde_json::json;

use super::input::{Losses, SHAPE_RATIOS};
use super::{Form, Severity, SeverityInput};
use crate::math::grid::{linear, significant};
use crate::math::{exp, ln, ln1p, pow, roots};
use crate::report::{Axis, Chart, Series, Style, Unit, format};
use crate::scenario::Error;
use crate::scenario::editable::{Editable, Handle, Preview};
use crate::scenario::field::{Field, schema_of};

impl SeverityInput {
    /// Whether every parameter is within the range that a scenario may give.
    pub fn is_allowed(&self) -> bool {
        static FORM: LazyLock<Field> = LazyLock::new(|| Field::from_schema(&schema_of::<SeverityInput>()));
        FORM.check(&json!(self), "").is_ok()
    }

    /// The mean and the coefficient of variation, either of which may be infinite.
    pub fn mean_and_variation(&self) -> Option<(f64, f64)> {
        let law = self.law("").ok()?;
        let mean = law.mean();
        Some((mean, if mean.is_finite() { law.variance().sqrt() / mean } else { mean }))
    }

    /// The same shape of law with this mean, unless its mean is infinite or it is data.
    pub fn with_mean(mut self, mean: f64) -> Option<Self> {
        let factor = mean / self.mean_and_variation()?.0;
        if !factor.is_normal() {
            return None;
        }
        match &mut self {
            Self::Lognormal { mu, .. } => *mu += ln(factor),
            Self::Exponential { mean: scale }
            | Self::Gamma { scale, .. }
            | Self::Weibull { scale, .. }
            | Self::Pareto { scale, .. }
            | Self::SinglePareto { minimum: scale, .. }
            | Self::Burr { scale, .. } => *scale *= factor,
            Self::InverseGaussian { mean, shape } => (*mean, *shape) = (*mean * factor, *shape * factor),
            Self::ExponentialMixture { components } => {
                components.iter_mut().for_each(|component| component.mean *= factor);
            }
            Self::Discrete { .. } | Self::Empirical { .. } => return None,
        }
        Some(self)
    }

    /// The same family with this coefficient of variation, if it can have it. The mean moves.
    pub fn with_variation(self, variation: f64) -> Option<Self> {
        let square = variation * variation;
        let by_search = |family: &dyn Fn(f64) -> Self, least: f64, most: f64| {
            let gap = |ln_shape| match family(exp(ln_shape)).mean_and_variation() {
                Some((_, found)) => 1.0 / found - 1.0 / variation,
                None => f64::NAN,
            };
            roots::solve_within(gap, ln(least), ln(most), 1e-14).map(|found| family(exp(found)))
        };
        match self {
            _ if !square.is_normal() => None,
            Self::Lognormal { mu, .. } => Some(Self::Lognormal { mu, sigma: ln1p(square).sqrt() }),
            Self::Gamma { scale, .. } => Some(Self::Gamma { shape: 1.0 / square, scale }),
            Self::Pareto { scale, .. } if square > 1.0 => {
                Some(Self::Pareto { shape: 2.0 * square / (square - 1.0), scale })
            }
            Self::SinglePareto { minimum, .. } => {
                Some(Self::SinglePareto { shape: 1.0 + (1.0 + 1.0 / square).sqrt(), minimum })
            }
            Self::InverseGaussian { mean, .. } if SHAPE_RATIOS.contains(&(1.0 / square)) => {
                Some(Self::InverseGaussian { mean, shape: mean / square })
            }
            Self::Weibull { scale, .. } => by_search(&|shape| Self::Weibull { shape, scale }, 0.1, 50.0),
            Self::Burr { power, scale, .. } => {
                by_search(&|shape| Self::Burr { shape, power, scale }, 2.0 / power, 1000.0)
            }
            _ => None,
        }
    }

    pub fn rounded(mut self, digits: usize) -> Self {
        let parameters = match &mut self {
            Self::Lognormal { mu, sigma } => {
                // μ is a logarithm, so its precision lies in its decimals.
                *mu = significant(*mu + 100.0, digits + 2) - 100.0;
                *mu = significant(*mu, digits + 1);
                vec![sigma]
            }
            Self::Exponential { mean } => vec![mean],
            Self::Gamma { shape, scale }
            | Self::Weibull { shape, scale }
            | Self::Pareto { shape, scale }
            | Self::SinglePareto { shape, minimum: scale }
            | Self::InverseGaussian { shape, mean: scale }
            | Self::Burr { shape, scale, .. } => vec![shape, scale],
            Self::ExponentialMixture { components } => {
                components.iter_mut().map(|component| &mut component.mean).collect()
            }
            Self::Discrete { .. } | Self::Empirical { .. } => Vec::new(),
        };
        parameters.into_iter().for_each(|value| *value = significant(*value, digits));
        self
    }

    /// The parameters as books that use rates write them.
    pub fn textbook_form(&self) -> Option<String> {
        let written = |value| format::brief(value, Unit::Number);
        Some(match *self {
            Self::Exponential { mean: scale } | Self::Gamma { scale, .. } => {
                format!("As a rate, β = {}.", written(1.0 / scale))
            }
            Self::Weibull { shape, scale } => {
                format!("As S = exp(−βx^τ), β = {}.", written(pow(scale, -shape)))
            }
            Self::Burr { power, scale, .. } => {
                format!("As S = (λ/(λ + x^τ))^α, λ = {}.", written(pow(scale, power)))
            }
            Self::Empirical { losses: Losses::Values(ref losses) } => {
                format!("{} losses.", written(losses.len() as f64))
            }
            _ => return None,
        })
    }

    fn handles(&self, mean: f64, variation: f64) -> Vec<Handle> {
        let handle = |name: &str, title: &str, unit, value: f64| Handle {
            name: name.to_owned(),
            title: title.to_owned(),
            unit,
            value: value.is_finite().then_some(value),
        };
        let mean = handle("mean", "Mean", Unit::Money, mean);
        let variation = handle("variation", "Coefficient of variation", Unit::Number, variation);
        match self {
            Self::Exponential { .. } | Self::Discrete { .. } | Self::Empirical { .. } => Vec::new(),
            Self::ExponentialMixture { .. } => vec![mean],
            Self::InverseGaussian { .. } => vec![variation],
            _ => vec![mean, variation],
        }
    }
}

fn density_chart(law: &dyn Severity) -> Chart {
    let series = match law.form() {
        Form::Points(points) if points.len() <= 200 => {
            let masses = points.iter().map(|point| (point.amount, point.probability));
            Series::new("Probability", masses).styled(Style::Columns)
        }
        _ => {
            let end = (1.2 * law.upper_quantile(0.05)).min(20.0 * law.typical());
            let step = end / 80.0;
            let density = |x: f64| (law.survival(x) - law.survival(x + step)) / step;
            Series::graph("Density", &linear(0.0, end, 80), density).styled(Style::Area)
        }
    };
    let x = Axis::new("Claim size", Unit::Money);
    Chart::of_series("Shape of the claim sizes", x, Axis::default(), [series])
}

impl Editable for SeverityInput {
    fn preview(&self) -> Result<Preview, Error> {
        let law = self.law("")?;
        let (mean, variation) = self.mean_and_variation().unwrap_or_default();
        let moments = format!(
            "Mean {}, coefficient of variation {}.",
            format::money(mean),
            format::brief(variation, Unit::Number)
        );
        let sentences = [Some(moments), self.textbook_form(), self.credit().map(str::to_owned)];
        Ok(Preview {
            chart: density_chart(&*law),
            caption: sentences.into_iter().flatten().collect::<Vec<_>>().join(" "),
            handles: self.handles(mean, variation),
        })
    }

    fn resembling(self, earlier: &Self) -> Self {
        let Ok(law) = earlier.law("") else { return self };
        let (mean, variation) = earlier.mean_and_variation().unwrap_or_default();
        let size = if mean.is_finite() { mean } else { law.typical() };
        if let Self::Discrete { mut points } = self {
            let unit = significant(size / 2.0, 1);
            points.iter_mut().for_each(|point| point.amount = significant(point.amount * unit, 6));
            return Self::Discrete { points };
        }
        let shaped = self.clone().with_variation(variation).filter(Self::is_allowed).unwrap_or(self);
        shaped.clone().with_mean(size).unwrap_or(shaped).rounded(5)
    }

    fn with_handle(self, name: &str, value: f64) -> Result<Self, Error> {
        let refused = |message: &str| Error::input("", message);
        let changed = if name == "mean" {
            let message = "The mean must be above zero, and this shape must have a finite mean.";
            self.with_mean(value).filter(|_| value > 0.0).ok_or_else(|| refused(message))?
        } else {
            let mean = self.law("")?.mean();
            let shaped = self.with_variation(value).filter(|_| value > 0.0);
            let shaped = shaped.ok_or_else(|| {
                refused("This family cannot have that variation. A Pareto's is always above 1.")
            })?;
            shaped.clone().with_mean(mean).unwrap_or(shaped)
        };
        Ok(changed.rounded(10))
    }
}
