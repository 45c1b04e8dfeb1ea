//! The firms' ratios, in the units that a kernel sees.

use super::inputs::{FirmsInput, Inputs, Kernel};
use crate::math::linear::{Matrix, Vector};
use crate::math::{dot, exp, powi};
use crate::risk::series::varies;
use crate::scenario::Error;
use crate::stats::columns::filled;
use crate::stats::sample::{deviation, mean, quantile, sorted};

const ROWS: &str = "firms.rows";
const LEAST_OF_A_KIND: usize = 5;

pub struct Firms {
    pub names: Vec<String>,
    pub failed: Vec<bool>,
    /// As they were given.
    pub ratios: Vec<Vec<f64>>,
    /// The places of the columns that are used, and their names.
    pub columns: Vec<usize>,
    pub labels: Vec<String>,
    /// Each column's limits, and its mean and standard deviation within them.
    pub limits: Vec<(f64, f64)>,
    pub scales: Vec<(f64, f64)>,
    /// For the kernel that allows for correlation.
    whitener: Option<Matrix>,
}

impl Firms {
    /// The name of a ratio that, once clipped, is above or below that of every past firm.
    pub fn first_outside(&self, ratios: &[f64]) -> Option<&str> {
        let is_outside = |place: &usize| {
            let own = ratios[*place].clamp(self.limits[*place].0, self.limits[*place].1);
            [f64::lt, f64::gt].iter().any(|beyond| self.ratios.iter().all(|past| beyond(&own, &past[*place])))
        };
        (0..ratios.len()).find(is_outside).map(|place| self.labels[place].as_str())
    }

    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let mut firms = Self::given(&inputs.firms)?;
        let failures = firms.failed.iter().filter(|failed| **failed).count();
        if failures.min(firms.count() - failures) < LEAST_OF_A_KIND {
            return Err(Error::input(
                ROWS,
                format!("At least {LEAST_OF_A_KIND} firms must have failed, and as many survived."),
            ));
        }
        for (place, label) in firms.labels.iter().enumerate() {
            let rising = sorted(firms.ratios.iter().map(|row| row[place]).collect());
            let (low, high) = (quantile(&rising, inputs.clipping), quantile(&rising, 1.0 - inputs.clipping));
            let clipped: Vec<f64> = rising.iter().map(|value| value.max(low).min(high)).collect();
            if !varies(&clipped) {
                return Err(Error::input(
                    ROWS,
                    format!("“{label}” is the same for every firm, once it is clipped."),
                ));
            }
            firms.limits.push(if inputs.clipping > 0.0 { (low, high) } else { (f64::MIN, f64::MAX) });
            firms.scales.push((mean(&clipped), deviation(&clipped)));
        }
        if inputs.kernel == Kernel::Mahalanobis {
            let singular = || {
                Error::input(
                    "kernel",
                    "One ratio follows exactly from the others. Leave it out, or choose another kernel.",
                )
            };
            firms.whitener = Some(firms.whitening().ok_or_else(singular)?);
        }
        Ok(firms)
    }

    fn given(input: &FirmsInput) -> Result<Self, Error> {
        let (names, failed, (columns, ratios)): (Vec<String>, _, (Vec<usize>, _)) = match input {
            FirmsInput::Sample { sample } => (
                sample.rows().map(|_| String::new()).collect(),
                sample.rows().map(|row| row[3] == 1.0).collect(),
                (vec![0, 1], sample.rows().map(|row| row[1..3].to_vec()).collect()),
            ),
            FirmsInput::Own { rows } => (
                rows.iter().map(|firm| firm.name.clone()).collect(),
                rows.iter().map(|firm| firm.failed == 1).collect(),
                filled(&rows.iter().map(|firm| firm.ratios.each()).collect::<Vec<_>>(), ROWS, "ratio")?,
            ),
        };
        let labels = match input {
            FirmsInput::Sample { .. } => {
                ["Net income over assets", "Liabilities over assets"].map(str::to_owned).to_vec()
            }
            FirmsInput::Own { .. } => columns.iter().map(|column| format!("Ratio {}", column + 1)).collect(),
        };
        Ok(Self {
            names,
            failed,
            ratios,
            columns,
            labels,
            limits: Vec::new(),
            scales: Vec::new(),
            whitener: None,
        })
    }

    fn whitening(&self) -> Option<Matrix> {
        let (size, points) = (self.columns.len(), self.standard_points());
        let entry = |row: usize, column: usize| {
            points.iter().map(|point| point[row] * point[column]).sum::<f64>() / (points.len() - 1) as f64
        };
        let lower = Matrix::from_fn(size, size, entry).cholesky()?.unpack();
        lower
            .solve_lower_triangular(&Matrix::identity(size, size))
            .filter(|_| lower.diagonal().iter().all(|pivot| *pivot > 1e-6))
    }

    pub fn count(&self) -> usize {
        self.failed.len()
    }

    fn standard(&self, ratios: &[f64]) -> Vec<f64> {
        let each = ratios.iter().zip(&self.limits).zip(&self.scales);
        each.map(|((ratio, (low, high)), (centre, spread))| (ratio.max(*low).min(*high) - centre) / spread)
            .collect()
    }

    pub fn standard_points(&self) -> Vec<Vec<f64>> {
        self.ratios.iter().map(|ratios| self.standard(ratios)).collect()
    }

    pub fn point(&self, ratios: &[f64]) -> Vec<f64> {
        let standard = self.standard(ratios);
        match &self.whitener {
            Some(whitener) => (whitener * Vector::from_vec(standard)).data.into(),
            None => standard,
        }
    }
}

impl Kernel {
    pub fn between(self, one: &[f64], other: &[f64], radius: f64) -> f64 {
        let product = || dot(one, other) / (radius * radius);
        match self {
            Self::Mahalanobis | Self::Gaussian => {
                exp(-one.iter().zip(other).map(|(one, other)| powi((one - other) / radius, 2)).sum::<f64>()
                    / 2.0)
            }
            Self::Linear => product(),
            Self::Quadratic => powi(1.0 + product(), 2),
            Self::Cubic => powi(1.0 + product(), 3),
            Self::Tanh => libm::tanh(product()),
        }
    }
}
