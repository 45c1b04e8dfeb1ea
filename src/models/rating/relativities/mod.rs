//! The premium that each class of a bonus-malus scale should pay, with and without a tariff.

mod design;
mod inputs;
mod portfolio;

pub use inputs::Inputs;
use serde_json::{Value, json};

use self::design::Design;
use self::portfolio::Portfolio;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number, Probability, Years};
use crate::report::format::sketched;
use crate::report::{Axis, Cell, Chart, Refusal, ReportBuilder, Series, Style, Table};
use crate::risk::bonus_malus::{Scale, class_axis, shares_chart, years_to_settle};
use crate::scenario::Error;
use crate::scenario::field::Editor;

/// The two descriptions of the drivers may differ by this share before they earn a warning.
const NOTABLE_GAP: f64 = 0.1;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "bonus-malus-relativities",
        area: "rating",
        title: "Bonus-malus relativities",
        question: "What should each class of a no-claims scale pay, when the tariff already rates by age and region?",
        keywords: "no-claims discount NCD BMS motor optimal premium levels Norberg a priori a posteriori rating factors \
                   negative binomial Poisson gamma Pitrebois Denuit Walhin",
        neighbours: &["bonus-malus", "credibility", "deductible-loan"],
    };
    const REPRODUCES: &str = "The relativities without a tariff";
    const CORRECTS: &str = "The mean of its claim counts";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        study.add_figures(report);
        study.warn(report);
        report.summary(
            study
                .summary()
                .unwrap_or_else(|Refusal(reason)| format!("There are no relativities, because {reason}.")),
        );
        let scale = &study.scale;
        report.chart("relativities", || study.relativities());
        report.chart("long_run_shares", || study.long_run_shares());
        report.chart("shares", || {
            shares_chart(
                scale,
                &study.main().years(scale).take(self.horizon as usize + 1).collect::<Vec<_>>(),
            )
        });
        report.table("by_class", || study.by_class());
        report.table("bayes", || study.bayes());
        if let Ok(levels) = (0..scale.classes())
            .map(|place| Ok(100.0 * study.main().relativity(place)?))
            .collect::<Result<Vec<_>, Refusal>>()
        {
            report.offer(
                "scale",
                "The scale with these relativities",
                Editor::Scale,
                json!(self.scale.with_levels(&levels)?),
            );
        }
        Ok(())
    }
}

struct Study {
    scale: Scale,
    plain: Design,
    tariffed: Option<Design>,
    groups: Vec<(String, Design)>,
}

impl Study {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let scale = inputs.scale.scale("scale")?;
        let plain = Design::new(Portfolio::untariffed(&inputs.drivers)?, &scale);
        let (whole, groups) = inputs.tariff.as_ref().map(Portfolio::tariffed).transpose()?.unzip();
        let groups = groups
            .into_iter()
            .flatten()
            .map(|(name, group)| (format!("Group {name}"), Design::new(group, &scale)))
            .collect();
        Ok(Self { tariffed: whole.map(|whole| Design::new(whole, &scale)), scale, plain, groups })
    }

    fn main(&self) -> &Design {
        self.tariffed.as_ref().unwrap_or(&self.plain)
    }

    fn both(&self) -> impl Iterator<Item = (&str, &Design)> {
        self.tariffed
            .iter()
            .map(|design| ("With the tariff", design))
            .chain([("Without a tariff", &self.plain)])
    }

    fn all(&self) -> impl Iterator<Item = (&str, &Design)> {
        self.both().chain(self.groups.iter().map(|(name, design)| (name.as_str(), design)))
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (scale, main) = (&self.scale, self.main());
        let designs = self.tariffed.iter().map(|design| ("_with_tariff", ", with the tariff", design));
        for (suffix, words, design) in designs.chain([("", ", without a tariff", &self.plain)]) {
            let (name, label) =
                (|name: &str| format!("{name}{suffix}"), |label: &str| format!("{label}{words}"));
            report.headline(
                &name("lowest_relativity"),
                label("Lowest"),
                Fraction.of(design.range().map(|range| range.0)),
            );
            report.headline(
                &name("highest_relativity"),
                label("Highest"),
                Fraction.of(design.range().map(|range| range.1)),
            );
            report.figure(
                &name("squared_error"),
                label("Mean squared error"),
                Number.of(design.least_squared_error()),
            );
            report.figure(
                &name("frequency"),
                label("Mean claims a year"),
                Number.of(design.portfolio.frequency()),
            );
        }
        let best = format!("Drivers in class {}", scale.numbers[scale.best_class()]);
        report.headline(
            "best_class_share",
            best,
            Probability.of(main.shares().map(|shares| shares[scale.best_class()])),
        );
        let settled = main.shares().and_then(|shares| years_to_settle(main.years(scale), &shares));
        report.headline_if(self.tariffed.is_none(), "years_to_settle", "Years to settle", Years.of(settled));
        report.figure(
            "own_squared_error",
            "Mean squared error of the scale's own levels",
            Number.of(main.own_squared_error(scale)),
        );
        report.figure("shape", "Gamma shape, without a tariff", Number.of(self.plain.portfolio.shape));
    }

    fn warn(&self, report: &mut ReportBuilder) {
        let (Some(tariffed), plain) =
            (self.tariffed.as_ref().map(|design| &design.portfolio), &self.plain.portfolio)
        else {
            return;
        };
        let differs = |one: f64, other: f64| (one / other - 1.0).abs() > NOTABLE_GAP;
        if differs(tariffed.frequency(), plain.frequency())
            || differs(tariffed.relative_variance().sqrt(), plain.relative_variance().sqrt())
        {
            report.warn(format!(
                "The two cases are not the same drivers. Without its classes, the tariff's would have {} claims a year and a shape of {}.",
                sketched(tariffed.frequency(), Number),
                sketched(1.0 / tariffed.relative_variance(), Number),
            ));
        }
    }

    fn summary(&self) -> Result<String, Refusal> {
        let span = |design: &Design| {
            design
                .range()
                .map(|(low, high)| format!("{} to {}", sketched(low, Fraction), sketched(high, Fraction)))
        };
        let plain = span(&self.plain)?;
        Ok(match &self.tariffed {
            Some(design) => format!(
                "On top of the tariff, the scale should run from {} of the premium. Alone, it should run from {plain}.",
                span(design)?
            ),
            None => format!("The scale should run from {plain} of the average premium."),
        })
    }

    fn by_number(&self, label: &str, value: &dyn Fn(usize) -> Option<f64>) -> Series {
        Series::new(
            label,
            self.scale.numbers.iter().enumerate().map(|(place, class)| (f64::from(*class), value(place))),
        )
    }

    fn relativities(&self) -> Chart {
        let best =
            self.all().map(|(label, design)| self.by_number(label, &|place| design.relativity(place).ok()));
        let own = self.main().own_relativities(&self.scale).ok();
        let own = self
            .by_number("The scale's own levels", &|place| Some(own.as_ref()?[place]))
            .styled(Style::Dashed);
        Chart::of_series(
            "What each class should pay",
            class_axis(),
            Axis::new("Relativity", Fraction),
            best.chain([own]),
        )
    }

    fn long_run_shares(&self) -> Option<Chart> {
        let shares = self.main().shares().ok()?;
        let series = self.by_number("Drivers", &|place| Some(shares[place])).styled(Style::Columns);
        Some(Chart::of_series(
            "Where drivers end up",
            class_axis(),
            Axis::new("Share of the drivers", Probability),
            [series],
        ))
    }

    fn by_class(&self) -> Table {
        let mut table = Table::by("By class", "Class");
        for (label, _) in self.all() {
            table = table
                .with_columns(Probability, [format!("{label}: share")])
                .with_columns(Fraction, [format!("{label}: relativity")]);
        }
        table = table.with_columns(Number, self.tariffed.iter().map(|_| "Mean tariff frequency"));
        for (place, class) in self.scale.numbers.iter().enumerate() {
            let cells = |(_, design): (&str, &Design)| {
                [
                    Probability.of(design.shares().map(|shares| shares[place])),
                    Fraction.of(design.relativity(place)),
                ]
            };
            let frequency = self.tariffed.iter().map(|design| Number.of(design.tariff_frequency(place)));
            table.row_for(class.to_string(), self.all().flat_map(cells).chain(frequency));
        }
        table
    }

    /// What the whole record would say of a driver with the mean frequency, where a class remembers only part of it.
    fn bayes(&self) -> Table {
        let table = Table::by("The Bayesian factor, for comparison", "Record");
        let mut table = table.with_columns(Fraction, ["No claim", "1 claim", "2 claims", "3 claims"]);
        for (label, Design { portfolio, .. }) in self.both() {
            for years in [1, 2, 5, 10, 20] {
                let factor = |claims: u32| {
                    (portfolio.shape + f64::from(claims))
                        / (portfolio.shape + f64::from(years) * portfolio.frequency())
                };
                table.row_for(
                    format!("{label}, {}", crate::report::format::years(f64::from(years))),
                    (0..4).map(factor).map(Cell::from),
                );
            }
        }
        table
    }
}
