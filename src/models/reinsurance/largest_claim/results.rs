//! The figures and tables of the simulation.

use super::charts;
use super::effect::{Effect, WITH, WITHOUT};
use super::simulation::{CAPITALS, Outcomes, Paths};
use super::treaties::Cover;
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::format::{quantity, years};
use crate::report::{Cell, Estimate, Quantity, ReportBuilder, Table};
use crate::stats::check_cases;

/// The place of the first capital above the inputs' own that the tables show.
const FIRST_HIGHER: usize = 4;

pub fn add(paths: &Paths, outcomes: &Outcomes, report: &mut ReportBuilder) {
    let results = Results { paths, outcomes };
    results.add_figures(report);
    report.summary(results.summary());
    report.chart("by_horizon", || charts::by_horizon(paths, outcomes));
    report.chart("ruin_curve", || charts::ruin_curve(paths, outcomes));
    report.chart("dividend_share", || {
        charts::by_capital(
            paths,
            outcomes,
            "What the cover is worth",
            ("Share of the dividend", Fraction),
            Effect::dividend_share,
        )
    });
    report.chart("risk_ratio", || {
        charts::by_capital(
            paths,
            outcomes,
            "Risk of the dividends, with cover over without",
            ("Ratio", Number),
            Effect::risk_ratio,
        )
    });
    report.table("arrangements", || results.arrangements());
    for treaty in 1..3 {
        report.table(paths.cases[0].arrangements[treaty].cover.name(), || {
            results.by_capital_and_horizon(treaty)
        });
    }
}

struct Results<'a> {
    paths: &'a Paths,
    outcomes: &'a Outcomes,
}

impl Results<'_> {
    /// An arrangement at the inputs' own terms, as one side of a treaty's effect.
    fn side_of(&self, arrangement: usize) -> (&Effect, usize) {
        (
            self.outcomes.effect(0, arrangement.max(1), self.paths.chosen),
            if arrangement == 0 { WITHOUT } else { WITH },
        )
    }

    /// Whether it pays only part of a claim, and so can fail to put off a ruin.
    fn is_partial(&self, arrangement: usize) -> bool {
        match self.paths.cases[0].arrangements[arrangement].cover {
            Cover::None => false,
            Cover::Largest(cover) => cover.is_ecomor,
            Cover::ExcessOfLoss { .. } => true,
        }
    }

    fn ruin_probability(&self, arrangement: usize) -> Estimate {
        let (effect, side) = self.side_of(arrangement);
        effect.ruin_probability(side)
    }

    /// The value of the dividends, and of the closing surplus.
    fn values(&self, arrangement: usize) -> [Quantity; 2] {
        let (effect, side) = self.side_of(arrangement);
        let promised = self.paths.dividend * self.paths.annuity(self.paths.cases[0].horizon);
        let survivors = self.outcomes.closing_surplus[arrangement].count()
            * (1.0 - self.ruin_probability(arrangement).value);
        let closing = check_cases(survivors, "too few paths survive");
        [
            Money.of(effect.dividends_paid(side).map(|share| share * promised)),
            Money.of(closing.and_then(|()| self.outcomes.closing_surplus[arrangement].mean())),
        ]
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let covers = self.paths.cases[0].arrangements.map(|arrangement| arrangement.cover);
        for (place, cover) in covers.into_iter().enumerate() {
            let (name, label) =
                (format!("{}_ruin_probability", cover.name()), format!("Ruin, {}", cover.titles().1));
            report.headline(&name, label, Probability.of(self.ruin_probability(place)));
        }
        for (place, cover) in covers.into_iter().enumerate() {
            for (figure, label, quantity) in self.further_figures(place) {
                let name = format!("{}_{figure}", cover.name());
                let label = format!("{label}, {}", cover.titles().1);
                report.headline_if(name == "largest_claim_dividend_share", &name, label, quantity);
            }
        }
    }

    /// Each with the end of its name and the start of its label.
    fn further_figures(&self, arrangement: usize) -> Vec<(&str, &str, Quantity)> {
        let ([value, closing], (effect, side)) = (self.values(arrangement), self.side_of(arrangement));
        let mut figures = vec![
            ("value", "Value of the dividends", value),
            ("closing_surplus", "Value of the closing surplus", closing),
        ];
        if side == WITH {
            figures.extend([
                ("dividend_share", "Worth in dividends", Fraction.of(effect.dividend_share())),
                ("risk_ratio", "Risk ratio of the dividends", Number.of(effect.risk_ratio())),
                ("time_without", "Mean time of ruin without it", Years.of(effect.mean_time(WITHOUT))),
                ("time_with", "Mean time of ruin with it", Years.of(effect.mean_time(WITH))),
            ]);
        }
        if self.is_partial(arrangement) {
            figures.push((
                "no_effect",
                "Ruined at the same moment",
                Probability.of(effect.unchanged.estimate()),
            ));
        }
        figures
    }

    fn summary(&self) -> String {
        let case = &self.paths.cases[0];
        let [gross, largest, excess] =
            [0, 1, 2].map(|place| quantity(&Probability.of(self.ruin_probability(place))));
        let worth = match [1, 2].map(|treaty| self.side_of(treaty).0.dividend_share()) {
            [Ok(first), Ok(second)] => {
                format!(
                    "; the two are worth {} and {} of the dividend",
                    quantity(&Fraction.of(first)),
                    quantity(&Fraction.of(second))
                )
            }
            _ => String::new(),
        };
        format!(
            "The chance of ruin within {} is {gross} with no cover, {largest} with {} and {excess} with excess of loss{worth}.",
            years(case.horizon),
            case.arrangements[1].cover.titles().1,
        )
    }

    fn arrangements(&self) -> Table {
        let mut table = Table::by("The three arrangements", "Cover")
            .with_columns(Probability, ["Ruin"])
            .with_columns(Money, ["Value of dividends", "Of closing surplus"])
            .with_columns(Number, ["Worth in dividends", "Risk ratio"]);
        for (place, arrangement) in self.paths.cases[0].arrangements.iter().enumerate() {
            let ([value, closing], effect) = (self.values(place), (place > 0).then(|| self.side_of(place).0));
            let cells: [Cell; 5] = [
                Probability.of(self.ruin_probability(place)).into(),
                value.into(),
                closing.into(),
                effect.map(|effect| Fraction.of(effect.dividend_share())).into(),
                effect.map(|effect| Number.of(effect.risk_ratio())).into(),
            ];
            table.row_for(arrangement.cover.titles().0, cells);
        }
        table
    }

    fn by_capital_and_horizon(&self, treaty: usize) -> Table {
        let Paths { cases, capitals, chosen, .. } = self.paths;
        let title = format!("{}, by capital and horizon", cases[0].arrangements[treaty].cover.titles().0);
        let mut table = Table::new(title, [("Capital", Money), ("Horizon", Years)])
            .with_columns(Probability, ["Ruin without", "Ruin with"])
            .with_columns(Probability, self.is_partial(treaty).then_some("No effect"))
            .with_columns(Years, ["Time without", "Time with"]);
        for capital in [*chosen].into_iter().chain(FIRST_HIGHER..CAPITALS) {
            for (number, case) in
                cases.iter().enumerate().rev().filter(|(_, case)| case.loading == cases[0].loading)
            {
                let effect = self.outcomes.effect(number, treaty, capital);
                let unchanged = self.is_partial(treaty).then(|| effect.unchanged.estimate());
                let chances =
                    [WITHOUT, WITH].map(|side| effect.ruin_probability(side)).into_iter().chain(unchanged);
                let times = [WITHOUT, WITH].map(|side| Years.of(effect.mean_time(side)));
                let found = chances.map(|chance| Probability.of(chance)).chain(times).map(Cell::from);
                table.row([capitals[capital].into(), case.horizon.into()].into_iter().chain(found));
            }
        }
        table
    }
}
