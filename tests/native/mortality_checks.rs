//! The backtest and the blocks. The Danish values are a separate program's.

use actuarium::report::{Cell, Table};
use libm::{exp, log1p};
use serde_json::{Value, json};

use crate::support::*;

const BACKTEST: &str = "mortality-backtest";
const BLOCKS: &str = "mortality-biclustering";

/// Ages 60 to 71 in 2000 to 2011, from a central rate at each age and year since the first.
fn population(rate: impl Fn(f64, f64) -> f64) -> Value {
    let cells = (0..12).flat_map(|age| (0..12).map(move |year| (age, year)));
    let row = |(age, year): (u32, u32)| json!({ "age": 60 + age, "year": 2000 + year, "exposure": 1e6, "deaths": 1e6 * rate(f64::from(age), f64::from(year)) });
    json!({ "mortality": { "values": cells.map(row).collect::<Value>() }, "first_age": 60, "last_age": 71 })
}

fn texts(table: &Table, row: usize) -> Vec<&str> {
    table.rows[row]
        .iter()
        .filter_map(|cell| if let Cell::Text(text) = cell { Some(text.as_str()) } else { None })
        .collect()
}

#[test]
fn the_danish_backtests() {
    let fixed = run(BACKTEST, json!({}), &["explained"]);
    all_near(&all(&fixed, &["lee_carter_rmse", "cbd_rmse"]), &[0.0111324, 0.0138531], 5e-8);
    all_near(&all(&fixed, &["lee_carter_coverage", "cbd_coverage"]), &[310.0 / 646.0, 402.0 / 646.0], 1e-12);
    all_near(&all(&fixed, &["lee_carter_ratio", "cbd_ratio"]), &[1.2332, 1.2115], 5e-5);
    let lowest = |line: usize| {
        fixed.charts[0].series()[line].points.iter().map(|point| point.1.unwrap()).fold(1.0, f64::min)
    };
    all_near(&[0, 1].map(lowest), &[0.02727, -0.16899], 5e-6);

    let jumping = run(BACKTEST, json!({ "design": { "kind": "jumping" } }), &["scores"]);
    let of = |model: usize, place: usize| {
        column(&jumping.tables[0], place).into_iter().skip(model).step_by(3).collect::<Vec<_>>()
    };
    all_near(&of(0, 3), &[0.0045741, 0.0048571, 0.0059291, 0.0040601], 5e-8);
    all_near(&of(1, 3), &[0.005622, 0.0035922, 0.0052675, 0.0037051], 5e-8);
    assert_eq!(
        [of(0, 6), of(1, 6), of(0, 7)],
        [[120.0, 106.0, 86.0, 91.0], [158.0, 146.0, 106.0, 90.0], [170.0, 170.0, 170.0, 136.0]]
    );
    assert_eq!(texts(&jumping.tables[0], 9), ["1989 to 2008", "2009 to 2012", "Lee-Carter"]);
    let rolling = run(BACKTEST, json!({ "design": { "kind": "rolling" } }), &["scores"]);
    assert_eq!(
        (rolling.tables[0].rows.len(), texts(&rolling.tables[0], 55)),
        (57, vec!["1992 to 2011", "2012", "CBD"])
    );
}

#[test]
fn a_model_forecasts_its_own_data_without_error() {
    let test = |rate: &dyn Fn(f64, f64) -> f64| {
        figures(BACKTEST, with(population(rate), json!({ "window": 6, "chart_ages": [65] })))
    };
    let bilinear = test(&|age, year| exp(-4.0 + 0.1 * age - (0.03 - 0.002 * age) * year));
    assert!(
        bilinear.get("lee_carter_rmse").max(bilinear.get("own_trend_rmse")) < 1e-12
            && bilinear.get("cbd_rmse") > 1e-6
    );
    // The root of m + 0.008m² = −ln(1 − q).
    let logistic = test(&|age, year| {
        ((1.0 + 0.032 * log1p(exp(-4.0 - 0.03 * year + (0.1 + 0.003 * year) * age))).sqrt() - 1.0) / 0.016
    });
    assert!(logistic.get("cbd_rmse") < 1e-12 && logistic.get("lee_carter_rmse") > 1e-6);
}

#[test]
fn no_tested_year_enters_a_fit() {
    let forecasts = |shock: f64| {
        let rate = |age: f64, year: f64| {
            exp(-4.0 + 0.1 * age - 0.02 * year + 0.02 * libm::sin(age * year))
                * if year > 5.0 { shock } else { 1.0 }
        };
        run(BACKTEST, with(population(rate), json!({ "window": 6, "chart_ages": [65] })), &["forecasts_1"])
            .charts[0]
            .series()[..2]
            .to_vec()
    };
    assert_eq!(forecasts(1.0), forecasts(1.5));
    assert!(figures(BACKTEST, json!({ "window": 39 })).warnings().contains("cut to 38 years"));
}

/// With no shocks to the trend, 10,000 expected deaths leave an interval of ±1.96%.
#[test]
fn chance_in_the_deaths_has_its_poisson_width() {
    let rate = |age: f64, year: f64| 0.01 * exp(0.1 * (age - 5.0) - 0.02 * (year - 11.0));
    let report = run(
        BACKTEST,
        with(population(rate), json!({ "window": 6, "chart_ages": [65], "poisson_error": true })),
        &["forecasts_1"],
    );
    let (_, low, high) = *report.charts[0].series()[0].band.last().unwrap();
    close(libm::log(log1p(-high) / log1p(-low)), 2.0 * 0.0196, 1e-3);
}

#[test]
fn the_danish_blocks() {
    let report = run(BLOCKS, json!({}), &["groups", "singular_values"]);
    all_near(&column(&report.tables[1], 1)[..3], &[1.85825, 0.55679, 0.420026], 5e-6);
    near(report.get("first_share"), 0.6544, 5e-5);
    near(report.get("noise_share"), 0.31, 5e-3);
    let years = "1974-1975, 1977-1978, 1980-1989 | 1976, 1979, 1990-1998 | 1999-2000 | 2001-2004, 2006, 2008 | 2005, 2007, 2009-2012";
    assert_eq!(texts(&report.tables[0], 0)[1..], ["60-72 | 73-77 | 78-82 | 83-89", years]);
    let scaled = run(BLOCKS, json!({ "normalisation": "scale" }), &["singular_values"]);
    all_near(&column(&scaled.tables[0], 1)[..2], &[0.049663, 0.0170403], 5e-8);
    let young = figures(BLOCKS, json!({ "first_age": 40, "last_age": 60 }));
    near(young.get("first_share"), 0.2804, 5e-5);
    near(young.get("noise_share"), 0.72, 5e-3);
    assert!(young.warnings().contains("noise"));
}

#[test]
fn a_planted_checkerboard_is_found_whatever_scales_its_rows() {
    let planted =
        |age: f64, year: f64| [[1.0, 1.3, 0.8], [1.2, 0.9, 1.0]][age as usize % 2][year as usize / 4];
    let rate = |age: f64, year: f64| 0.001 * (1.0 + age * age) * exp(-0.03 * year) * planted(age, year);
    for normalisation in ["log", "scale"] {
        let inputs = json!({ "age_groups": 2, "year_groups": 3, "normalisation": normalisation });
        let report = run(BLOCKS, with(population(rate), inputs), &["groups"]);
        assert_eq!(
            texts(&report.tables[0], 0)[1..],
            ["60, 62, 64, 66, 68, 70 | 61, 63, 65, 67, 69, 71", "2000-2003 | 2004-2007 | 2008-2011"]
        );
        near(report.get("first_share"), 1.0, 1e-12);
    }
    let plain = figures(BLOCKS, population(|age, year| 0.001 * (1.0 + age) * exp(-0.03 * year)));
    assert!(plain.summary.contains("no structure") && plain.reason("first_share").contains("same path"));
    let empty = refusal(BLOCKS, population(|age, year| if (age, year) == (3.0, 4.0) { 0.0 } else { 0.01 }));
    assert!(empty.message.contains("63") && empty.message.contains("2004"));
}

#[test]
fn a_pandemic_stands_apart_wherever_it_falls() {
    for (years, named) in [(&[11.0][..], "2011."), (&[5.0, 6.0], "2005-2006.")] {
        let rate = |age: f64, year: f64| {
            0.01 * exp(0.1 * age) * if age > 5.0 && years.contains(&year) { 2.0 } else { 1.0 }
        };
        assert!(
            figures(BLOCKS, with(population(rate), json!({ "year_groups": 2 }))).summary.ends_with(named)
        );
    }
}
