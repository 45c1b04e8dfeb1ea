//! Simulated losses, and which of their measures can be trusted.

use crate::models::life::policy::check_paying_paths;
use crate::report::Refusal;
use crate::stats::{Amounts, Measures, Share, summary};

/// A standard deviation with a larger relative error comes from about six paths or fewer.
const MOST_RELATIVE_ERROR: f64 = 0.5;

summary! {
    pub struct Losses {
        pub amounts: Amounts,
        paying: Share,
    }
}

impl Losses {
    pub fn of(values: &[f64], paying: Share) -> Self {
        Self { amounts: Amounts::of(values), paying }
    }

    /// `is_settled` says that it is known beforehand whether the guarantee pays.
    pub fn measures(&self, level: f64, is_settled: bool) -> Measures {
        self.amounts.measures(level, self.check_averages(is_settled))
    }

    fn check_averages(&self, is_settled: bool) -> Result<(), Refusal> {
        if !is_settled {
            check_paying_paths(self.paying)?;
        }
        let deviation = self.amounts.moments.deviation()?;
        if deviation.error() > MOST_RELATIVE_ERROR * deviation.value {
            return Err(Refusal::because("a few extreme paths outweigh all the others"));
        }
        Ok(())
    }
}
