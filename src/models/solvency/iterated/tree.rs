//! Two strategies over two years, on which plain VaR can change its mind.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::report::Table;
use crate::report::Unit::Money;
use crate::scenario::attributes::{Attributes, fraction, input, number};

#[derive(Deserialize, JsonSchema)]
pub struct TreeInput {
    /// # Chance of a bad year
    #[schemars(transform = fraction(0.01).between(1e-4, 0.5).log_slider(0.001, 0.5))]
    bad_year: f64,
    /// # Level of VaR
    #[schemars(transform = fraction(0.99).between(0.5, 0.9999).slider(0.9, 0.999))]
    level: f64,
    /// # Profits after two years
    /// In the order bad then bad, bad then good, good then bad, and good then good.
    #[schemars(transform = input(json!([
        { "first": -250, "second": -500 }, { "first": -10, "second": -50 },
        { "first": -150, "second": 25 }, { "first": 5, "second": -5 }
    ])).rows(4, 4))]
    profits: Vec<Profits>,
}

#[derive(Deserialize, JsonSchema)]
struct Profits {
    /// # Strategy X
    #[schemars(transform = profit())]
    first: f64,
    /// # Strategy Y
    #[schemars(transform = profit())]
    second: f64,
}

fn profit() -> Attributes {
    number(0.0).between(-1e12, 1e12).required()
}

impl TreeInput {
    /// Minus the least profit whose chance, with all below it, is more than the tail. Rounding must not tip a tie.
    fn value_at_risk(&self, mut outcomes: Vec<(f64, f64)>) -> f64 {
        outcomes.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut below = 0.0;
        let passes = |(_, chance): &&(f64, f64)| {
            below += chance;
            below > 1.0 - self.level + 1e-12
        };
        -outcomes.iter().find(passes).map_or(0.0, |(profit, _)| *profit)
    }

    /// Today, after each first year, and today by iteration.
    fn measures(&self, profit: fn(&Profits) -> f64) -> [f64; 4] {
        let chances = [self.bad_year, 1.0 - self.bad_year];
        let over_a_year = |profits: [f64; 2]| self.value_at_risk(profits.into_iter().zip(chances).collect());
        let later =
            [0, 2].map(|first| over_a_year([first, first + 1].map(|place| profit(&self.profits[place]))));
        let all = (0..4).map(|place| (profit(&self.profits[place]), chances[place / 2] * chances[place % 2]));
        [self.value_at_risk(all.collect()), later[0], later[1], over_a_year(later.map(|capital| -capital))]
    }

    pub fn table(&self) -> Table {
        let mut table = Table::by("VaR of two strategies on a tree", "Strategy")
            .with_columns(Money, ["Today", "After a bad year", "After a good year", "Today, iterated"]);
        table.row_for("X", self.measures(|profits| profits.first));
        table.row_for("Y", self.measures(|profits| profits.second));
        table
    }
}
