//! Blocks of ages and years whose mortality moves together.

mod blocks;
mod charts;
mod inputs;
mod pattern;

pub use inputs::Inputs;
use serde_json::Value;

use self::blocks::{listed, odd_ones};
use self::inputs::Normalisation;
use self::pattern::Pattern;
use super::diagnostics::{check_cells, describe_data};
use crate::life::projection::Experience;
use crate::math::matrix::transposed;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::percent;
use crate::report::{Estimate, Refusal, ReportBuilder, borrowed};
use crate::scenario::Error;
use crate::stats::clusters::Grouping;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "mortality-biclustering",
        area: "mortality",
        title: "Blocks in a mortality table",
        question: "Which ages and periods behave alike, and are there breaks or odd years to know about before \
                   fitting a model?",
        keywords: "spectral biclustering clustering k-means hierarchical SVD heat map structural break cohort effect \
                   improvement exploratory Piscopo Resta",
        neighbours: &["lee-carter", "mortality-backtest"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let data = self.data()?;
        let pattern = Pattern::new(self, &data);
        let groupings = pattern.groupings(self.method);
        describe_data(report, &data);
        self.add_figures(report, &pattern, &data, &groupings);
        report.chart("interaction", || charts::interaction(&pattern, &data));
        if let Ok(groupings) = &groupings {
            report.chart("interaction_in_blocks", || {
                pattern.check().ok().map(|()| charts::regrouped(&pattern, groupings, true))
            });
            report.chart("year_vector", || charts::vector(&pattern, &data, &groupings[1], 1));
            report.chart("age_vector", || charts::vector(&pattern, &data, &groupings[0], 0));
            report.chart("profiles", || charts::profiles(&pattern, &data, &groupings[1]));
            report.chart("rates_in_blocks", || charts::regrouped(&pattern, groupings, false));
            report.table("blocks", || blocks::blocks(&pattern, &data, groupings));
        }
        report.chart("improvement", || charts::improvement(&pattern, &data));
        report.table("groups", || blocks::methods(&pattern, &data));
        report.table("singular_values", || blocks::singular_values(&pattern));
        Ok(())
    }
}

impl Inputs {
    fn data(&self) -> Result<Experience, Error> {
        let data = self.cells.window(3).select(&self.mortality.observations("mortality")?)?;
        check_cells(&data, self.normalisation == Normalisation::Log)?;
        for (at, groups, count) in [
            ("age_groups", self.age_groups, data.ages.len()),
            ("year_groups", self.year_groups, data.years.len()),
        ] {
            if groups as usize > count {
                return Err(Error::input(
                    at,
                    format!("Must be at most {count}, as there are no more to group."),
                ));
            }
        }
        Ok(data)
    }

    /// What Poisson deaths alone would add to the sum of squares.
    fn noise(&self, data: &Experience, pattern: &Pattern) -> f64 {
        let sums = |rows: &[Vec<f64>]| rows.iter().map(|row| row.iter().sum()).collect::<Vec<f64>>();
        let (by_age, by_year) = (sums(&pattern.rates), sums(&transposed(&pattern.rates)));
        let variance = |(age, year): (usize, usize)| match self.normalisation {
            Normalisation::Log => 1.0 / data.deaths[age][year],
            Normalisation::Scale => {
                pattern.rates[age][year] / data.exposures[age][year] / (by_age[age] * by_year[year])
            }
        };
        data.cells().map(variance).sum::<f64>()
            * (1.0 - 1.0 / by_age.len() as f64)
            * (1.0 - 1.0 / by_year.len() as f64)
    }

    fn add_figures(
        &self,
        report: &mut ReportBuilder,
        pattern: &Pattern,
        data: &Experience,
        groupings: &Result<[Grouping; 2], Refusal>,
    ) {
        let first = pattern.check().map(|()| pattern.pairs[0].value);
        let share = first.clone().map(|value| value * value / pattern.sum_of_squares());
        let noise = pattern.check().map(|()| {
            Estimate::approximation((self.noise(data, pattern) / pattern.sum_of_squares()).min(1.0))
        });
        let odd = borrowed(groupings).map(|[_, by_year]| odd_ones(by_year));
        report.headline("first_share", "Share of the interaction in the first pair", Fraction.of(&share));
        report.headline("noise_share", "Share that chance deaths would explain", Fraction.of(&noise));
        report.headline(
            "odd_years",
            "Years outside their neighbours' group",
            Number.of(borrowed(&odd).map(|odd| odd.len() as f64)),
        );
        report.figure("first_singular_value", "First singular value", Number.of(first));
        let ending = match odd.as_deref() {
            Ok([]) | Err(_) => "No year's pattern by age stands apart".to_owned(),
            Ok(odd) => {
                format!("In their pattern by age, these years stand apart: {}", listed(odd, &data.years))
            }
        };
        report.summary(match share {
            Ok(share) => format!(
                "One pattern holds {} of the way that ages differ over time. {ending}.",
                percent(share)
            ),
            Err(Refusal(reason)) => format!("There is no structure to find, because {reason}."),
        });
        if noise.is_ok_and(|noise| noise.value > 0.5) {
            report.warn("Chance in the deaths could explain over half of the interaction, so the groups may be noise. Try older ages.");
        }
        if !pattern.kept.is_empty() && pattern.kept.len() < self.pairs as usize {
            report.warn(format!(
                "The table has only {} of the singular pairs that were asked for.",
                pattern.kept.len()
            ));
        }
        if groupings.as_ref().is_ok_and(|[ages, years]| {
            ages.count() < self.age_groups as usize || years.count() < self.year_groups as usize
        }) {
            report.explain(
                "There are fewer groups than were asked for, as the rest would split what is alike.",
            );
        }
    }
}
