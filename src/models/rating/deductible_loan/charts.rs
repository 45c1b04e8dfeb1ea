use super::design::Design;
use super::loans::{Loans, Split};
use crate::math::exp;
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::{money, percent};
use crate::report::{Axis, Chart, Series, Style};
use crate::risk::bonus_malus::Scale;

const LOANS: &str = "Deductible and loans";
const SCALE: &str = "Bonus-malus";

fn year_axis() -> Axis {
    Axis::new("Policy year", Number).whole()
}

fn variation_axis() -> Axis {
    Axis::new("Coefficient of variation of the payment", Number)
}

fn frequency_axis() -> Axis {
    Axis::new("The driver's claims a year", Number)
}

fn frequencies(given: f64) -> Vec<f64> {
    including(linear((given / 10.0).min(0.01), (1.5 * given).max(1.0), 100), [given])
}

pub fn variation_by_year(loans: &Loans, scale: &Scale) -> Chart {
    let (frequency, years) = (loans.inputs.frequency, 1..=(loans.inputs.term + 5).max(10));
    let own =
        years.clone().map(|year| (f64::from(year), loans.payment(frequency, year as usize - 1).variation()));
    let rival = years
        .zip(scale.years(frequency))
        .map(|(year, shares)| (f64::from(year), scale.level(&shares).variation()));
    Chart::of_series(
        "How uneven the payments are",
        year_axis(),
        variation_axis(),
        [Series::new(LOANS, own), Series::new(SCALE, rival)],
    )
}

pub fn variation_by_frequency(loans: &Loans, scale: &Scale) -> Chart {
    let (given, own) = (loans.inputs.frequency, |frequency: f64| loans.long_run(frequency).variation());
    let rival = Series::graph(SCALE, &frequencies(given), |frequency| {
        Some(scale.long_run(frequency).ok()?.variation())
    });
    let series = [Series::graph(LOANS, &frequencies(given), own), rival];
    Chart::of_series("How uneven they are in the long run", frequency_axis(), variation_axis(), series).mark(
        "As priced",
        given,
        own(given),
    )
}

pub fn efficiency(loans: &Loans, scale: &Scale) -> Chart {
    let (given, frequencies) = (loans.inputs.frequency, frequencies(loans.inputs.frequency));
    let with_deductible = |multiple: f64| {
        let other = Loans::new(loans.inputs, &loans.claims, multiple * loans.deductible);
        Series::graph(format!("Deductible of {}", money(other.deductible)), &frequencies, |frequency| {
            other.efficiency(frequency)
        })
    };
    let others = [
        Series::graph(SCALE, &frequencies, |frequency| Some(scale.efficiency(frequency).ok()?.value)),
        with_deductible(0.5),
        with_deductible(2.0),
        Series::graph("As published", &frequencies, |frequency| loans.published_efficiency(frequency))
            .styled(Style::Dashed),
    ];
    let series = [with_deductible(1.0)].into_iter().chain(others);
    let chart = Chart::of_series(
        "How well the payments track the risk",
        frequency_axis(),
        Axis::new("Efficiency", Number),
        series,
    );
    chart.mark("As priced", given, loans.efficiency(given))
}

pub fn story(loans: &Loans) -> Option<Chart> {
    let last = loans.inputs.story.iter().map(|claim| claim.year).max()? + loans.inputs.term + 1;
    let paid = Series::new("Paid", (1..=last).map(|year| (f64::from(year), loans.story_payment(year))));
    Some(Chart::of_series(
        "One driver's story",
        year_axis(),
        Axis::new("Premium and repayments", Money),
        [paid.styled(Style::Columns)],
    ))
}

pub fn streams(design: &Design) -> Chart {
    let (input, times) = (design.input, linear(0.0, 15.0, 90));
    let stream = |force: f64| {
        Series::graph(format!("ρ = {}", percent(force)), &times, |time| {
            (input.interest + force) * exp(-force * time)
        })
    };
    let forces = if input.amortisation > 0.0 {
        [1.0, 0.0, 2.0].map(|multiple| multiple * input.amortisation)
    } else {
        [0.0, 0.1, 0.3]
    };
    let (x, y) = (
        Axis::new("Time since the claim", Years),
        Axis::new("Repaid a year, as a share of the loan", Fraction),
    );
    Chart::of_series("Holtan's repayments", x, y, forces.map(stream))
}

pub fn least_loss(loans: &Loans, design: &Design, best: Option<f64>) -> Chart {
    let reach = 3.0 * best.unwrap_or(0.0).max(loans.deductible);
    let least =
        |deductible: f64| Design { split: Split::new(&loans.claims, deductible), ..*design }.least_loss();
    let series =
        Series::graph("With the best interest", &including(linear(reach / 60.0, reach, 59), best), least);
    let (x, y) =
        (Axis::new("Deductible", Money), Axis::new("Expected squared error, with no horizon", Number));
    Chart::of_series("Holtan's error against the deductible", x, y, [series]).mark(
        "Best",
        best.unwrap_or(f64::NAN),
        best.map(least),
    )
}
