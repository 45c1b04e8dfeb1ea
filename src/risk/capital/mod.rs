//! Premiums that pay for capital: how much a year's claims need, what it costs, and how far
//! reinsurance can stand in for it.

mod allocation;
mod cumulants;
mod dividends;
mod expansion;
mod portfolio;
mod retention;
mod shareholders;

pub use allocation::{Allocation, added_deviation, shapley_deviations};
pub use cumulants::{FourCumulants, higher_cumulant, variance_input};
pub use dividends::{Design, Dividend, DividendPolicy, SafetyMethod, Year};
pub use expansion::{Expansion, QuantileMethod, exact_excess};
pub use portfolio::{Portfolio, PortfolioInput};
pub use retention::{Choice, Reinsurer, Retentions, Split};
pub use shareholders::{Shareholders, ShareholdersInput};
