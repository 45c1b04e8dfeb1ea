//! The exact law beside its two usual approximations.

use super::law::Law;
use super::{Claims, Inputs, cells, methods};
use crate::math::special::{normal_cdf, normal_density, normal_upper_quantile};
use crate::report::Unit::{Money, Probability};
use crate::report::format::{money, percent};
use crate::report::{Axis, Cell, Chart, Estimate, Refusal, Series, Style, Table, borrowed};

/// The units from one total to another, in at most so many runs of equal length.
fn runs(from: usize, to: usize, most: usize) -> (impl Iterator<Item = usize> + Clone, usize) {
    let stride = (to.max(from) - from + 1).div_ceil(most);
    ((from..=to.max(from)).step_by(stride), stride)
}

fn mass_of_run(law: &Law, first: usize, stride: usize) -> f64 {
    law.masses.iter().skip(first).take(stride).sum::<f64>().clamp(0.0, 1.0)
}

fn poisson(claims: &Claims) -> Law {
    Law::new(claims.grid.unit, methods::compound_poisson(&claims.grid))
}

/// With the usual half unit of correction.
fn normal_exceedance(claims: &Claims) -> impl Fn(f64) -> f64 {
    let (mean, deviation) = (cells::mean(&claims.grid.cells), cells::deviation(&claims.grid.cells));
    move |units| normal_cdf((mean - units - 0.5) / deviation)
}

fn claims_axis() -> Axis {
    Axis::new("The year's claims", Money)
}

pub fn probabilities(claims: &Claims, level: f64) -> Chart {
    let (law, poisson, normal) = (claims.law(), poisson(claims), normal_exceedance(claims));
    let (firsts, stride) = runs(law.cutoff(1.0 - 1e-4), law.cutoff((0.2 * (1.0 - level)).min(1e-3)), 120);
    let line = |label, mass: &dyn Fn(usize) -> f64| {
        Series::new(
            label,
            firsts.clone().map(|first| ((first as f64 + (stride - 1) as f64 / 2.0) * law.unit, mass(first))),
        )
    };
    let series = [
        line("Exact", &|first| mass_of_run(law, first, stride)).styled(Style::Columns),
        line("Compound Poisson", &|first| mass_of_run(&poisson, first, stride)),
        line("Normal", &|first| normal(first as f64 - 1.0) - normal((first + stride - 1) as f64))
            .styled(Style::Dashed),
    ];
    let label = if stride == 1 {
        "Chance".to_owned()
    } else {
        format!("Chance of each band of {}", money(stride as f64 * law.unit))
    };
    Chart::of_series("The law of the claims", claims_axis(), Axis::new(label, Probability), series)
        .rule("VaR", law.risk_measures(level)[0])
}

pub fn exceedance(claims: &Claims, level: f64) -> Chart {
    const LEAST: f64 = 1e-7;
    let (law, poisson, normal) = (claims.law(), poisson(claims), normal_exceedance(claims));
    let (firsts, stride) = runs(law.cutoff(0.99), law.cutoff(LEAST), 300);
    let line = |label, tail: &dyn Fn(usize) -> f64| {
        Series::new(
            label,
            firsts.clone().map(|units| {
                (units as f64 * law.unit, Some(tail(units)).filter(|tail| *tail > LEAST / 10.0))
            }),
        )
    };
    let series = [
        line("Exact", &|units| law.exceedance(units)).styled(if stride == 1 {
            Style::Steps
        } else {
            Style::Line
        }),
        line("Compound Poisson", &|units| poisson.exceedance(units)),
        line("Normal", &|units| normal(units as f64)).styled(Style::Dashed),
    ];
    let y = Axis::new("Chance of more", Probability).log();
    Chart::of_series("The tail", claims_axis(), y, series).rule("VaR", law.risk_measures(level)[0])
}

pub fn methods(claims: &Claims, inputs: &Inputs) -> Table {
    let (level, retention, [_, noise]) = (inputs.level, inputs.stop_loss_retention, claims.noise());
    let at_level = ["VaR", "TVaR"].map(|measure| format!("{measure} at {}", percent(level)));
    let mut table = Table::by(
        if claims.grid.is_rounded { "Each method, on the rounded amounts" } else { "Each method" },
        "Method",
    )
    .with_columns(Money, ["Mean", "Standard deviation"])
    .with_columns(Money, at_level)
    .with_columns(Money, ["Stop-loss premium"]);
    let mut add = |label: &str, found: Result<[f64; 5], Refusal>, accuracy: &dyn Fn(f64) -> Estimate| {
        table.row_for(
            label,
            (0..5).map(|place| Money.of(borrowed(&found).map(|found| accuracy(found[place])))),
        );
    };
    let measures = |law: &Law| {
        let ([mean, deviation], [quantile, tail_mean]) = (law.moments(), law.risk_measures(level));
        [mean, deviation, quantile, tail_mean, law.stop_loss(retention)]
    };
    let on_grid = |value: f64| Estimate::numerical(value, noise / (1.0 - level) + 1e-7 * value);
    let de_pril = methods::de_pril(&claims.grid).map(|masses| Law::new(claims.grid.unit, masses));
    let sound = |law: Law| {
        (law.gaps(claims.law())[0] < super::AGREEMENT)
            .then(|| measures(&law))
            .ok_or_else(|| Refusal::because("its rounding errors grow too large"))
    };
    add("Waldmann's recursion", borrowed(&claims.recursion).map(measures), &on_grid);
    add("De Pril's recursion", de_pril.and_then(sound), &on_grid);
    add("Fourier transform", borrowed(&claims.transform).map(measures), &on_grid);
    add("Compound Poisson", Ok(measures(&poisson(claims))), &|value| {
        Estimate::approximation(if value > 100.0 * noise { value } else { 0.0 })
    });
    add("Normal", normal_measures(claims, level, retention), &Estimate::approximation);
    table
}

fn normal_measures(claims: &Claims, level: f64, retention: f64) -> Result<[f64; 5], Refusal> {
    let [mean, deviation] = [cells::mean(&claims.grid.cells), cells::deviation(&claims.grid.cells)]
        .map(|moment| moment * claims.grid.unit);
    if deviation == 0.0 {
        return Err(Refusal::because("the total is certain"));
    }
    let (score, kept) = (normal_upper_quantile(1.0 - level), (retention - mean) / deviation);
    let stop_loss = deviation * (normal_density(kept) - kept * normal_cdf(-kept)).max(0.0);
    Ok([
        mean,
        deviation,
        mean + deviation * score,
        mean + deviation * normal_density(score) / (1.0 - level),
        stop_loss,
    ])
}

pub fn distribution(claims: &Claims, tolerance: f64) -> Table {
    let (law, [noise, _]) = (claims.law(), claims.noise());
    let (totals, stride) = runs(law.cutoff(1.0 - 2.0 * tolerance), law.cutoff(tolerance), 500);
    let title = if stride == 1 {
        "The distribution".to_owned()
    } else {
        format!("The distribution, at steps of {}", money(stride as f64 * law.unit))
    };
    let mut table = Table::new(title, [("Claims", Money)])
        .with_columns(Probability, ["Chance of just this", "Of no more", "Of more"]);
    for units in totals {
        let chances = [mass_of_run(law, units, 1), 1.0 - law.exceedance(units), law.exceedance(units)];
        table.row_for(
            units as f64 * law.unit,
            chances.map(|chance| Cell::from(Probability.of(Estimate::numerical(chance, noise)))),
        );
    }
    table
}
