//! What a move in interest rates does to the value of a non-life insurer as a going concern.

mod inputs;
mod insurer;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::Cause;
use self::insurer::Insurer;
use crate::math::grid::{including, linear};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number, Years};
use crate::report::format::{brief, percent};
use crate::report::{Axis, Bar, Chart, HeatMap, Refusal, ReportBuilder, Series, Table};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "insurer-value-interest-rates",
        area: "markets",
        title: "Insurer's value and interest rates",
        question: "Does a rise in interest rates raise or lower a non-life insurer's value, and which bond term \
                   would offset it?",
        keywords: "appraisal franchise value discounted cash flow DCF price to book duration ALM combined ratio \
                   inflation going concern Albrecht",
        neighbours: &["savings-account-value", "margrabe-solvency", "mortgage-backed-security"],
    };
    const REPRODUCES: &str = "Tables 1 to 3";
    const CORRECTS: &str = "Five cells of Table 1, and a figure in section 4";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (insurer, change) = (Insurer::new(self), self.rate_move);
        let message = || format!("Must be below the discount rate, {}.", percent(insurer.discount_rate()));
        let value = insurer.value().map_err(|_| Error::input("growth", message()))?;
        add_move(report, insurer, value, change);
        add_background(report, insurer, self);
        report.chart("value_by_rate", || by_rate(insurer, value, change));
        report.chart("steps", || steps(insurer, value, change));
        report.chart("change_map", || change_map(insurer, change));
        report.table("by_bond_term", || by_bond_term(insurer, change));
        Ok(())
    }
}

fn add_move(report: &mut ReportBuilder, insurer: Insurer, value: f64, change: f64) {
    let effect = insurer.whole_effect(change);
    let share = if value > 1e-9 {
        effect.clone().map(|effect| effect / value)
    } else {
        Err(Refusal::because("the value is not positive"))
    };
    report.headline("value", "Value, in multiples of equity", Number.of(value));
    report.headline("value_after", "After the move", Number.of(effect.clone().map(|effect| value + effect)));
    report.headline("change", "Change", Fraction.of(share));
    report.headline(
        "break_even_ratio",
        "Break-even combined ratio, floating and real",
        Fraction.of(insurer.break_even()),
    );
    report.headline(
        "offsetting_term",
        "Bond term that cancels the move",
        Years.of(insurer.offsetting_term(change)),
    );
    report.figure(
        "floating_value_after",
        "After the move, with floating investments",
        Number.of(insurer.moved(change).value()),
    );
    report.figure(
        "bond_effect",
        "Effect of the bonds, as a share of equity",
        Fraction.of(insurer.bond_effect(change, insurer.bond_term)),
    );
    let (before, rate) = (brief(value, Number), percent(insurer.rate + change));
    report.summary(match effect {
        Ok(effect) => format!("The insurer is worth {before} times its equity, and {} times if the rate moves to {rate}.", brief(value + effect, Number)),
        Err(Refusal(reason)) => format!("The insurer is worth {before} times its equity. At a rate of {rate} the formula gives no finite value, because {reason}."),
    });
    if value <= 0.0 || insurer.whole_effect(change).is_ok_and(|effect| value + effect <= 0.0) {
        report.warn("A value below zero means paying in for ever, and the owners would do better to stop. Changes to or from it mean little.");
    }
}

fn add_background(report: &mut ReportBuilder, insurer: Insurer, inputs: &Inputs) {
    report.figure("slope", "Change in value for each unit of the rate, floating", Number.of(insurer.slope()));
    if inputs.cause == Cause::Inflation {
        report.figure(
            "naive_slope",
            "The same, if claims did not inflate",
            Number.of(insurer.naive_inflation_slope()),
        );
    }
    report.figure("return_on_equity", "Return on equity, after tax", Fraction.of(insurer.return_on_equity()));
    report.figure("reserves", "Reserves, in multiples of equity", Number.of(insurer.reserves));
    report.figure("bond_term", "Term of the bonds", Years.of(insurer.bond_term));
    let (earned, needed) = (percent(insurer.return_on_equity()), percent(insurer.discount_rate()));
    report.explain(match insurer.return_on_equity() > insurer.discount_rate() + 1e-12 {
        true => format!("Growth adds value, as the return on equity of {earned} is above the discount rate of {needed}."),
        false => format!("Growth adds no value, as the return on equity of {earned} is not above the discount rate of {needed}."),
    });
    if inputs.extra_return > inputs.risk_premium {
        report.warn("The equity earns a larger risk premium than its owners ask for, which no fair market would allow.");
    }
}

fn by_rate(insurer: Insurer, value: f64, change: f64) -> Chart {
    // Near the rate at which growth meets the discount rate, the value has no bound.
    let room = (insurer.discount_rate() - insurer.growth) / 2.0;
    let rates =
        including(linear(insurer.rate - room.min(0.03), insurer.rate + change.max(0.05), 50), [insurer.rate]);
    let line = |gap: f64| {
        let other = insurer.with(insurer.rate, insurer.growth, insurer.combined_ratio + gap);
        Series::graph(format!("{} combined", percent(other.combined_ratio)), &rates, |rate| {
            other.moved(rate - insurer.rate).value().ok()
        })
    };
    let (x, y) = (Axis::new("Risk-free rate", Fraction), Axis::new("Value, in multiples of equity", Number));
    Chart::of_series(
        "The value against the rate, with floating investments",
        x,
        y,
        [0.0, -0.05, 0.05, 0.1].map(line),
    )
    .mark("Today", insurer.rate, value)
}

fn steps(insurer: Insurer, value: f64, change: f64) -> Option<Chart> {
    let (floating, after) =
        (value + insurer.floating_effect(change).ok()?, value + insurer.whole_effect(change).ok()?);
    let bars = [
        Bar::new("Before", 0.0, value).emphasised(true),
        Bar::new("Future business", value, floating),
        Bar::new("Fixed-rate bonds", floating, after),
        Bar::new("After", 0.0, after).emphasised(true),
    ];
    Some(Chart::of_bars("From the old value to the new", Axis::new("Multiples of equity", Number), bars))
}

/// The colours part where the move changes nothing.
fn change_map(insurer: Insurer, change: f64) -> Chart {
    let fastest = insurer.growth.max(insurer.discount_rate() + change.min(0.0) - 0.03);
    let ratios = linear(insurer.combined_ratio.min(0.97) - 0.05, insurer.combined_ratio.max(1.03) + 0.05, 40);
    let effect =
        |ratio: f64, growth: f64| insurer.with(insurer.rate, growth, ratio).whole_effect(change).ok();
    let heat = HeatMap::graph(
        "Change, in multiples of equity",
        Number,
        (ratios, linear(insurer.growth.min(fastest - 0.06), fastest, 30)),
        effect,
    );
    let (x, y) = (Axis::new("Combined ratio", Fraction), Axis::new("Growth", Fraction));
    Chart::of_heat("Who gains from the move, and who loses", x, y, heat.diverging()).mark(
        "This one",
        insurer.combined_ratio,
        insurer.growth,
    )
}

fn by_bond_term(insurer: Insurer, change: f64) -> Table {
    let mut table = Table::new(
        "The move with other bonds",
        [("Term", Years), ("Their effect, as a share of equity", Fraction), ("Value after", Number)],
    );
    for term in including(vec![0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0], [insurer.bond_term]) {
        let effect = insurer.bond_effect(change, term);
        table.row_for(
            term,
            [Fraction.of(effect), Number.of(insurer.moved(change).value().map(|value| value + effect))],
        );
    }
    table
}
