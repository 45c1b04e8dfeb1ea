//! Extreme values, against SciPy and statsmodels, and the robust Pareto fit, against Brazauskas and Serfling (2003).

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::{Reading, all, all_close, all_near, close, column, figures, near, refusal, run};

const EXTREMES: &str = "extreme-value-tails";
const PARETO: &str = "pareto-robust-fit";

#[test]
fn the_dax_has_scipys_two_fits() {
    let report = figures(EXTREMES, json!({}));
    let of_blocks = all(
        &report,
        &["blocks", "block_shape", "block_location", "block_scale", "block_log_likelihood", "return_level"],
    );
    all_near(&of_blocks, &[92.0, 0.22638, 1.3188, 0.60708, -111.0248, 6.2347], 1e-3);
    let of_peaks = all(
        &report,
        &["exceedances", "mean_excess", "shape", "scale", "log_likelihood", "value_at_risk", "shortfall"],
    );
    all_near(&of_peaks, &[102.0, 0.794965, 0.12496, 0.69105, -77.0528, 2.8109, 3.7878], 1e-3);
    all_close(
        &all(&report, &["block_shape_error", "return_level_error", "shape_error", "value_at_risk_error"]),
        &[0.086186, 1.2058, 0.088648, 0.1665],
        1e-3,
    );
    all_close(
        &all(&report, &["unit_root_statistic", "unit_root_critical"]),
        &[-10.9569458, -2.86310696],
        1e-7,
    );
    assert_eq!(report.warnings(), "");
}

/// McNeil (1997) has a shape of 0.497, with a standard error of 0.14, and a scale of 6.98.
#[test]
fn the_danish_fires_have_their_published_tail() {
    let report = figures(
        EXTREMES,
        json!({ "source": { "kind": "claims" }, "threshold": { "kind": "amount", "amount": 10 } }),
    );
    all_near(
        &all(&report, &["exceedances", "shape", "shape_error", "scale"]),
        &[109.0, 0.497, 0.14, 6.98],
        0.005,
    );
    close(report.offers[0].value["shape"].as_f64().unwrap(), 1.0 / report.get("shape"), 1e-7);
}

#[test]
fn given_laws_have_their_quantiles() {
    let level = |shape: f64, location: f64, scale: f64| {
        let source = json!({ "kind": "given", "shape": shape, "location": location, "scale": scale });
        figures(EXTREMES, json!({ "source": source, "return_period": 20 }))
    };
    near(level(0.374, 0.04, 0.012).get("return_level"), 0.105357, 5e-7);
    near(level(-0.084, 0.041, 0.011).get("return_level"), 0.069915, 5e-7);
    close(level(0.0, 0.0, 1.0).get("return_level"), -libm::log(-libm::log(0.95)), 1e-14);
    assert_eq!(level(1.0, 0.0, 1.0).get("shortfall"), f64::INFINITY);
    // A tail that ends is offered as a table with the right mean.
    let points = level(-0.25, 3.0, 1.0).offers[0].value["points"].as_array().unwrap().clone();
    close(
        points
            .iter()
            .map(|point| point["amount"].as_f64().unwrap() * point["probability"].as_f64().unwrap())
            .sum(),
        0.8,
        1e-7,
    );
}

#[test]
fn prices_taken_for_losses_and_sorted_losses_earn_a_warning() {
    let own = |values: Vec<f64>| {
        let values: Value = values.iter().map(|value| json!({ "value": value })).collect();
        figures(
            EXTREMES,
            json!({ "source": { "kind": "own", "values": values }, "threshold": { "kind": "quantile" } }),
        )
    };
    let steps = (1..600).map(|day| (f64::from(day * day) * 0.618_033_989).fract() - 0.45);
    let prices: Vec<f64> =
        steps.scan(100.0, |price, step| Some(std::mem::replace(price, *price + step))).collect();
    assert!(own(prices).warnings().contains("random walk"));
    assert!(own((1..600).map(|rank| 600.0 / f64::from(rank)).collect()).warnings().contains("order of size"));
}

#[test]
fn dated_prices_are_put_in_order_and_must_be_positive() {
    let inputs = |oldest: f64| {
        let row = |day: u32| json!({ "date": format!("2024-01-{day:02}"), "value": if day == 1 { oldest } else { 100.0 } });
        let source = json!({ "kind": "own", "meaning": "prices", "values": (1..=20).rev().map(row).collect::<Value>() });
        json!({ "source": source, "threshold": { "kind": "amount", "amount": 0 } })
    };
    close(figures(EXTREMES, inputs(200.0)).get("mean_excess"), 100.0 * libm::log(2.0), 1e-14);
    assert_eq!(refusal(EXTREMES, inputs(0.0)).path.unwrap(), "source.values.19.value");
}

fn published(sample: &str, other_index: f64) -> Report {
    run(
        PARETO,
        json!({ "losses": { "kind": "published", "sample": sample }, "other_index": other_index, "paths": 100 }),
        &["estimators"],
    )
}

/// The medians that the paper found by sampling are corrected.
#[test]
fn every_estimator_has_its_printed_index_and_the_unbiased_one_its_statistics() {
    let printed = [
        (
            "wind-catastrophes",
            [
                0.764, 0.745, 0.605, 0.731, 0.791, 0.707, 0.677, 0.664, 0.667, 0.673, 0.653, 0.692, 0.714,
                0.723, 0.7415,
            ],
            [0.098, 0.0911, 0.6484],
        ),
        (
            "liability-claims",
            [
                1.153, 1.14, 1.172, 1.111, 1.161, 1.098, 1.093, 1.11, 1.125, 1.127, 1.133, 1.082, 1.094,
                1.109, 1.129,
            ],
            [0.0735, 0.0794, 0.6795],
        ),
        (
            "norwegian-fire",
            [
                1.218, 1.209, 1.234, 1.232, 1.203, 1.221, 1.229, 1.234, 1.235, 1.226, 1.242, 1.22, 1.214,
                1.212, 1.211,
            ],
            [0.0517, 0.0353, 0.3693],
        ),
    ];
    for (sample, indices, statistics) in printed {
        let report = published(sample, indices[1]);
        all_near(&column(&report.tables[0], 1)[..15], &indices, 1e-3);
        all_near(
            &[2, 4, 6].map(|place| report.cell("estimators", "The other index", place).number().unwrap()),
            &statistics,
            1e-4,
        );
    }
}

#[test]
fn the_variances_are_those_of_table_4_4() {
    // The best quantiles depend a little on the number of losses, and the table is for many.
    let report = run(PARETO, json!({ "losses": { "kind": "single" }, "paths": 100 }), &["estimators"]);
    let variances: Vec<f64> = report.tables[0].rows.iter().filter_map(|row| row[9].number()).collect();
    // The paper rounds efficiencies to three digits before it inverts them.
    all_close(&variances[2..5], &[1.541, 1.383, 1.079], 3e-3);
    all_close(&variances[5..], &[1.089, 1.18, 1.277, 1.383, 1.501, 1.28, 1.141, 1.088, 1.061, 1.019], 2e-3);
}

#[test]
fn outliers_move_the_likelihood_and_not_a_mean_that_trims_them() {
    let with = |factor: f64, upper: f64| {
        figures(
            PARETO,
            json!({ "estimator": { "kind": "trimmed", "upper": upper }, "outlier_factor": factor, "paths": 100 }),
        )
    };
    let (clean, dirty) = (with(1.0, 0.05), with(1000.0, 0.05));
    assert_eq!(clean.get("robust_index"), dirty.get("robust_index"));
    close(
        1.0 / dirty.get("likelihood_index"),
        1.0 / clean.get("likelihood_index") + libm::log(1000.0) / 20.0,
        1e-13,
    );
    close(with(1.0, 0.0).get("robust_index"), clean.get("likelihood_index"), 1e-13);
}

/// Untrimmed, the robust estimate is maximum likelihood, whose interval is exact.
#[test]
fn the_bootstrap_gives_the_exact_interval_and_numpys_p_values() {
    let report =
        run(PARETO, json!({ "estimator": { "kind": "trimmed", "upper": 0 }, "paths": 10_000 }), &["tests"]);
    all_close(&all(&report, &["likelihood_lower", "likelihood_upper"]), &[0.54588467, 1.0184369], 1e-6);
    report.covers("robust_lower", report.get("likelihood_lower"), 0.0);
    report.covers("robust_upper", report.get("likelihood_upper"), 0.0);
    all_near(
        &[1, 2, 3].map(|place| report.cell("tests", "Maximum likelihood", place).number().unwrap()),
        &[0.507, 0.273, 0.248],
        0.015,
    );
}

#[test]
fn single_losses_are_spread_over_their_rounding() {
    let losses = |rounding: f64| -> Value {
        let amounts = json!({ "values": [2, 2, 2, 3, 3, 4, 5, 7, 11, 30] });
        json!({ "losses": { "kind": "single", "amounts": amounts, "threshold": 2, "rounding": rounding }, "paths": 100 })
    };
    let spread = [2.125, 2.25, 2.375, 2.5 + 1.0 / 3.0, 2.5 + 2.0 / 3.0, 4.0, 5.0, 7.0, 11.0, 30.0];
    close(
        figures(PARETO, losses(1.0)).get("likelihood_index"),
        10.0 / spread.iter().map(|loss| libm::log(loss / 2.0)).sum::<f64>(),
        1e-13,
    );
    assert!(figures(PARETO, losses(0.0)).warnings().contains("equal the threshold"));
}

#[test]
fn rounded_or_capped_losses_earn_a_warning_and_short_steady_ones_none() {
    let warnings = |count: u32, change: &dyn Fn(f64) -> f64, threshold: f64| {
        let values: Value = (1..=count).map(|day| json!({ "value": change(-2.0 * libm::log((f64::from(day * day) * 0.618_034).fract())) })).collect();
        let threshold = json!({ "kind": "amount", "amount": threshold });
        figures(EXTREMES, json!({ "source": { "kind": "own", "values": values }, "threshold": threshold }))
            .warnings()
    };
    assert!(warnings(900, &f64::round, 4.0).contains("rounded"));
    assert!(warnings(900, &|loss| loss.min(8.0), 4.0).contains("policy limit"));
    assert!(!warnings(30, &|loss| loss, 4.0).contains("random walk"));
}

/// The counts are those that an index of 1.5 expects.
#[test]
fn coarse_groups_and_a_threshold_inside_a_unit_still_give_the_index() {
    let count = |from: f64, to: f64| (15_000.0 * (libm::pow(from, -1.5) - libm::pow(to, -1.5))).round();
    let groups: Value = [0.5, 1.0, 2.5, 5.0, 10.0, 1000.0_f64]
        .windows(2)
        .map(|ends| json!({ "from": ends[0], "to": ends[1], "count": count(ends[0].max(1.0), ends[1]) }))
        .collect();
    let report = figures(PARETO, json!({ "losses": { "kind": "grouped", "groups": groups } }));
    near(report.get("grouped_index"), 1.5, 1e-3);
    assert!(report.warnings().contains("too wide") && report.number("least_p_value").is_none());
    let rounded: Vec<f64> =
        (1..4000).map(|rank| libm::pow(4000.0 / f64::from(rank), 1.0 / 1.5).round()).collect();
    let losses = json!({ "kind": "single", "amounts": { "values": rounded }, "threshold": 3, "rounding": 1 });
    near(figures(PARETO, json!({ "losses": losses, "paths": 100 })).get("likelihood_index"), 1.5, 0.03);
}
