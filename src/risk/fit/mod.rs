//! Fitting a law of claim size to observed losses, and testing the fit.

mod condense;
mod data;
mod describe;
mod empirical;
mod fitted;
mod form;
mod law;
mod moments;
mod null;
mod objective;
mod resample;
mod search;
mod statistics;
mod tail;

pub use data::{Claim, Observations};
pub use describe::Parameter;
pub use empirical::Empirical;
pub use fitted::{Fit, Limit, Measure};
pub use law::Law;
pub use resample::{HalfSample, Resampler, refit};
pub use search::Fitter;
pub use statistics::Statistic;
pub use tail::{Hill, Tail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Lognormal,
    Pareto,
    Burr,
    Weibull,
    Gamma,
    Exponential,
    /// Of two exponentials.
    ExponentialMixture,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Estimator {
    Likelihood,
    /// The law that makes this statistic least.
    Distance(Statistic),
    /// For losses with no deductible or limit.
    Moments,
}

impl Family {
    /// Its name in a figure's name, at the start of a label, and inside a sentence.
    fn names(self) -> [&'static str; 3] {
        match self {
            Self::Lognormal => ["lognormal", "Lognormal", "lognormal"],
            Self::Pareto => ["pareto", "Pareto", "Pareto"],
            Self::Burr => ["burr", "Burr", "Burr"],
            Self::Weibull => ["weibull", "Weibull", "Weibull"],
            Self::Gamma => ["gamma", "Gamma", "gamma"],
            Self::Exponential => ["exponential", "Exponential", "exponential"],
            Self::ExponentialMixture => ["exponential_mixture", "Two exponentials", "exponential mixture"],
        }
    }

    pub fn key(self) -> &'static str {
        self.names()[0]
    }

    pub fn title(self) -> &'static str {
        self.names()[1]
    }

    pub fn noun(self) -> &'static str {
        self.names()[2]
    }

    pub fn parameter_count(self) -> usize {
        match self {
            Self::Exponential => 1,
            Self::Lognormal | Self::Pareto | Self::Weibull | Self::Gamma => 2,
            Self::Burr | Self::ExponentialMixture => 3,
        }
    }

    /// Any one of its laws, for the names of its parameters.
    pub fn example(self, data: &Observations) -> Law {
        form::Form::Of(self).law(data, [0.0; 3])
    }
}
