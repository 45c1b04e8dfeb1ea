//! Where a no-claims scale takes one driver, and how well it tracks their risk.

mod charts;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number, Probability, Years};
use crate::report::format::{brief, percent, sketched};
use crate::report::{Cell, Refusal, ReportBuilder, Table, borrowed};
use crate::risk::bonus_malus::{
    Drivers, LARGEST_SHAPE, LEAST_SHAPE, Level, Scale, ScaleInput, shares_chart, years_to_settle,
};
use crate::scenario::Error;
use crate::scenario::attributes::{input, number, whole};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Claims a year λ
    /// The driver's true frequency.
    #[schemars(transform = number(0.1).between(1e-4, 20.0).log_slider(0.01, 2.0))]
    frequency: f64,
    /// # Scale
    #[schemars(transform = input(json!({ "kind": "published" })))]
    scale: ScaleInput,
    /// # Years shown
    #[schemars(transform = whole(30).unit(Years).between(1.0, 100.0).slider(1.0, 60.0))]
    horizon: u32,
    /// # Gamma shape of the portfolio a
    /// For the average efficiency of drivers whose frequencies vary about this one. The lower, the more they vary.
    #[schemars(transform = number(1.5).between(LEAST_SHAPE, LARGEST_SHAPE).log_slider(0.2, 20.0))]
    shape: f64,
}

impl Model for Inputs {
    const INFO: Info = Info {
        id: "bonus-malus",
        area: "rating",
        title: "Bonus-malus scale",
        question: "Under a no-claims scale, what will a driver pay over time, and how well does it track their risk?",
        keywords: "no-claims discount NCD NCB BMS motor experience rating Markov chain stationary Loimaranta efficiency Taiwan Lemaire",
        neighbours: &["bonus-malus-relativities", "deductible-loan", "credibility"],
    };
    const CORRECTS: &str = "Its simulated results, which do not follow from its scale";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        let classes: Value = (0..20)
            .map(|class| json!({ "class": class, "level": 50 + 5 * class + class * class / 4 }))
            .collect();
        vec![
            ("Taiwan", json!({})),
            ("A driver with a claim every other year", json!({ "frequency": 0.5 })),
            (
                "A long synthetic scale",
                json!({ "scale": { "kind": "rule", "up": 4, "entry": 8, "classes": classes }, "horizon": 60 }),
            ),
        ]
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let scale = self.scale.scale("scale")?;
        let stationary = scale.stationary(self.frequency);
        let years: Vec<Vec<f64>> = scale.years(self.frequency).take(self.horizon as usize + 1).collect();
        self.add_figures(&scale, &stationary, report);
        report.figure(
            "final_level",
            "Mean level in the last year shown",
            Number.of(scale.level(&years[years.len() - 1]).mean),
        );
        report.summary(self.summary(&scale).unwrap_or_else(|Refusal(reason)| {
            format!("Only the yearly results are given, because {reason}.")
        }));
        report.chart("level_by_year", || charts::level_by_year(&scale, &years));
        report.chart("shares", || shares_chart(&scale, &years));
        report.chart("efficiency", || charts::efficiency(&scale, self.frequency));
        report.chart("variation_by_year", || charts::variation_by_year(&scale, &years));
        report.chart("variation_by_frequency", || charts::variation_by_frequency(&scale, self.frequency));
        report.table("by_year", || by_year(&scale, &years, stationary.ok()));
        self.scale.offer(report);
        Ok(())
    }
}

impl Inputs {
    fn add_figures(&self, scale: &Scale, stationary: &Result<Vec<f64>, Refusal>, report: &mut ReportBuilder) {
        let level = |part: fn(Level) -> f64| borrowed(stationary).map(|shares| part(scale.level(shares)));
        let settled =
            borrowed(stationary).and_then(|shares| years_to_settle(scale.years(self.frequency), shares));
        report.headline("mean_level", "Mean level in the long run", Number.of(level(|level| level.mean)));
        report.headline("variation", "Its coefficient of variation", Number.of(level(Level::variation)));
        report.headline("efficiency", "Efficiency", Number.of(scale.efficiency(self.frequency)));
        report.headline("years_to_settle", "Years to settle", Years.of(settled));
        report.figure(
            "level_deviation",
            "Standard deviation of the level",
            Number.of(level(|level| level.deviation)),
        );
        let (low, high) =
            scale.levels.iter().fold((f64::MAX, 0.0), |(low, high), level| (level.min(low), level.max(high)));
        let place = level(|level| level.mean).and_then(|mean| {
            (high > low)
                .then(|| (mean - low) / (high - low))
                .ok_or_else(|| Refusal::because("every class has the same level"))
        });
        report.figure(
            "relative_level",
            "Mean level, from the lowest at 0 to the highest at 100%",
            Fraction.of(place),
        );
        let average = Drivers::efficiency(self.frequency, self.shape, scale);
        report.figure("portfolio_efficiency", "Average efficiency of the portfolio", Number.of(average));
    }

    fn summary(&self, scale: &Scale) -> Result<String, Refusal> {
        let efficiency = scale.efficiency(self.frequency)?.value;
        Ok(format!(
            "This driver enters at {} and pays {} on average in the long run. With 1% more claims, they would pay {} {}.",
            brief(scale.levels[scale.entry], Number),
            sketched(scale.long_run(self.frequency)?.mean, Number),
            percent((efficiency.abs() * 100.0).round() / 1e4),
            if efficiency < -1e-9 { "less" } else { "more" },
        ))
    }
}

fn by_year(scale: &Scale, years: &[Vec<f64>], stationary: Option<Vec<f64>>) -> Table {
    let table = Table::by("Year by year", "Years since entry")
        .with_columns(Number, ["Mean level", "Standard deviation"]);
    let mut table =
        table.with_columns(Probability, scale.numbers.iter().map(|class| format!("Class {class}")));
    let rows = years.iter().enumerate().map(|(year, shares)| (year.to_string(), shares));
    for (name, shares) in rows.chain(stationary.iter().map(|shares| ("Long run".to_owned(), shares))) {
        let level = scale.level(shares);
        table.row_for(
            name,
            [level.mean, level.deviation].iter().chain(shares).map(|value| Cell::from(*value)),
        );
    }
    table
}
