//! The figures and tables of the simulation.

use super::charts;
use super::effect::{Effect, WITH, WITHOUT};
use super::simulation::{CAPITALS, Outcomes, Paths};
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::format::{estimate, years};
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
        for (place, arrangement) in self.paths.cases[0].arrangements.iter().enumerate() {
            let (name, (_, title)) = (arrangement.cover.name(), arrangement.cover.titles());
            report.headline(
                &format!("{name}_ruin_probability"),
                format!("Ruin, {title}"),
                Probability.of(self.ruin_probability(place)),
            );
        }
        for (place, arrangement) in self.paths.cases[0].arrangements.iter().enumerate() {
            let (name, (_, title)) = (arrangement.cover.name(), arrangement.cover.titles());
            let mut add = |is_large: bool, figure: &str, label: &str, quantity: Quantity| {
                report.headline_if(
                    is_large,
                    &format!("{name}_{figure}"),
                    format!("{label}, {title}"),
                    quantity,
                );
            };
            let [value, closing] = self.values(place);
            add(false, "value", "Value of the dividends", value);
            add(false, "closing_surplus", "Value of the closing surplus", closing);
            if place > 0 {
                let (effect, _) = self.side_of(place);
                add(place == 1, "dividend_share", "Worth in dividends", Fraction.of(effect.dividend_share()));
                add(
                    false,
                    "risk_ratio",
                    "Risk of the dividends against none",
                    Number.of(effect.risk_ratio()),
                );
                add(
                    false,
                    "time_without",
                    "Mean time of ruin without it",
                    Years.of(effect.mean_time(WITHOUT)),
                );
                add(false, "time_with", "Mean time of ruin with it", Years.of(effect.mean_time(WITH)));
                add(
                    false,
                    "no_effect",
                    "Ruined at the same moment",
                    Probability.of(effect.unchanged.estimate()),
                );
            }
        }
    }

    fn summary(&self) -> String {
        let case = &self.paths.cases[0];
        let [gross, largest, excess] =
            [0, 1, 2].map(|place| estimate(self.ruin_probability(place), Probability));
        let worth = match [1, 2].map(|treaty| self.side_of(treaty).0.dividend_share()) {
            [Ok(first), Ok(second)] => {
                format!(
                    "; the two are worth {} and {} of the dividend",
                    estimate(first, Fraction),
                    estimate(second, Fraction)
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
            .with_columns(Probability, ["Ruin without", "Ruin with", "No effect"])
            .with_columns(Years, ["Time without", "Time with"]);
        for capital in [*chosen].into_iter().chain(FIRST_HIGHER..CAPITALS) {
            for (number, case) in
                cases.iter().enumerate().rev().filter(|(_, case)| case.loading == cases[0].loading)
            {
                let effect = self.outcomes.effect(number, treaty, capital);
                let chances = [
                    effect.ruin_probability(WITHOUT),
                    effect.ruin_probability(WITH),
                    effect.unchanged.estimate(),
                ];
                let times = [WITHOUT, WITH].map(|side| Years.of(effect.mean_time(side)));
                let found =
                    chances.map(|chance| Probability.of(chance)).into_iter().chain(times).map(Cell::from);
                table.row([capitals[capital].into(), case.horizon.into()].into_iter().chain(found));
            }
        }
        table
    }
}
