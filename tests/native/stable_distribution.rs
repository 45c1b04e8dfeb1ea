//! The source's series are not printed. Values are from inverting the characteristic function, and from SciPy.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "stable-distribution";

fn standard(index: f64, skewness: f64, changes: Value) -> Report {
    let law = json!({ "kind": "given", "index": index, "skewness": skewness, "scale": 1, "location": 0 });
    run(MODEL, with(json!({ "law": law }), changes), &["at_values"])
}

#[test]
fn the_density_and_the_distribution_have_their_values() {
    let rows = [
        (1.0, 1.5, 0.5, [0.1415135707, 0.7967806891]),
        (-2.0, 1.2, 0.8, [0.2361033275, 0.5305713338]),
        (2.0, 1.0, 0.5, [0.0812238989, 0.7789359871]),
        (2.0, 1.0, -0.5, [0.0408866662, 0.9249887963]),
        (3.0, 0.75, 0.5, [0.0784696019, 0.7165232503]),
        (1.0, 1.0, 0.0, [0.5 / std::f64::consts::PI, 0.75]),
        (1.0, 0.5, 1.0, [libm::exp(-0.5) / std::f64::consts::TAU.sqrt(), libm::erfc(0.5_f64.sqrt())]),
        (0.0, 0.5, 0.0, [2.0 / std::f64::consts::PI, 0.5]),
    ];
    for (value, index, skewness, expected) in rows {
        all_near(
            &standard(index, skewness, json!({ "values": [value] })).row("at_values", value)[1..3],
            &expected,
            1e-10,
        );
    }
}

#[test]
fn the_published_law_has_its_quantiles_and_shortfall() {
    let report = run(MODEL, json!({}), &["quantiles", "at_values"]);
    all_near(&column(report.table("quantiles").unwrap(), 1)[..3], &[-0.10852, -0.028602, -0.013203], 1e-6);
    near(report.row("at_values", -0.1)[2], 0.0011455, 1e-8);
    // From E|X − q|, which is an integral of the characteristic function.
    close(report.get("shortfall"), 0.069295, 1e-5);
    assert_eq!(standard(1.0, 0.5, json!({})).get("shortfall"), INFINITE);
    close(standard(2.0, 0.0, json!({})).get("shortfall"), 2.665214220 * 2_f64.sqrt(), 1e-9);
}

#[test]
fn the_form_s0_has_no_jump_and_s1_shifts_with_the_scale_at_an_index_of_one() {
    let loss = |index: f64| standard(index, 0.5, json!({ "form": "s0" })).get("value_at_risk");
    all_close(&[loss(1.0 - 1e-9), loss(1.0 + 1e-9)], &[loss(1.0); 2], 1e-7);
    let scaled = figures(
        MODEL,
        json!({ "law": { "kind": "given", "index": 1, "skewness": 0.5, "scale": 3, "location": 0 } }),
    );
    close(scaled.get("value_at_risk"), 3.0 * (loss(1.0) - libm::log(3.0) / std::f64::consts::PI), 1e-9);
}

#[test]
fn the_dax_has_its_fits() {
    let report = run(MODEL, json!({ "law": { "kind": "index" } }), &["estimates", "tail_indices"]);
    all_near(&all(&report, &["index", "skewness"]), &[1.741, -0.117], 1.5e-3);
    all_near(&all(&report, &["scale", "location"]), &[0.006036, 0.00064], 5e-6);
    all_near(&all(&report, &["log_likelihood", "normal_log_likelihood"]), &[5970.7, 5868.6], 0.06);
    let by_fft = [1, 2, 3, 4]
        .map(|place| report.cell("estimates", "Maximum likelihood, by FFT", place).number().unwrap());
    all_near(&by_fft[..2], &[1.741, -0.117], 1.5e-3);
    all_near(&by_fft[2..], &[0.006036, 0.00064], 5e-6);
    let tails = report.table("tail_indices").unwrap();
    all_near(
        &[column(tails, 1), column(tails, 2)].concat(),
        &[2.91551678, 3.59679549, 3.12580753, 3.50245217],
        1e-8,
    );
    // McCulloch's tables are coarse, and are interpolated by straight lines.
    all_close(
        &[1, 3].map(|place| report.cell("estimates", "McCulloch", place).number().unwrap()),
        &[1.595, 0.00571],
        0.006,
    );
}

/// A law's own quantiles stand in for a sample with no noise.
fn ideal_sample(index: f64, skewness: f64) -> Vec<Value> {
    let law = json!({ "kind": "given", "index": index, "skewness": skewness, "scale": 2, "location": 5 });
    let part = |first: u32| {
        let levels: Vec<f64> = (0..50).map(|place| (f64::from(first + 8 * place) + 0.5) / 400.0).collect();
        column(
            run(MODEL, json!({ "law": law, "form": "s0", "probabilities": levels }), &["quantiles"])
                .table("quantiles")
                .unwrap(),
            1,
        )
    };
    (0..8).flat_map(part).map(|value| json!({ "value": value })).collect()
}

#[test]
fn every_estimator_recovers_a_law() {
    for (index, skewness) in [(1.5, 0.5), (1.0, -0.4)] {
        let report = run(
            MODEL,
            json!({ "law": { "kind": "own", "rows": ideal_sample(index, skewness) }, "form": "s0" }),
            &["estimates"],
        );
        for method in ["Maximum likelihood", "Kogon-Williams", "Koutrouvelis", "McCulloch", "Press"] {
            let found = [1, 2, 3, 4].map(|place| report.cell("estimates", method, place).number().unwrap());
            all_near(&found, &[index, skewness, 2.0, 5.0], if method == "Press" { 0.15 } else { 0.07 });
        }
        let by_fft = report.cell("estimates", "Maximum likelihood, by FFT", 1);
        match by_fft.number() {
            Some(found) => near(found, 1.5, 0.07),
            None => assert!(index < 1.1 && by_fft.reason().unwrap().contains("above 1.1")),
        }
    }
}

#[test]
fn the_test_accepts_a_stable_sample_and_rejects_a_uniform_one() {
    let tested = |rows: Vec<Value>| {
        figures(
            MODEL,
            json!({ "law": { "kind": "own", "estimator": "quantiles", "rows": rows }, "paths": 100 }),
        )
        .get("anderson_darling_p")
    };
    assert!(tested(ideal_sample(1.5, 0.0)) > 0.9);
    assert!(tested((0..400).map(|place| json!({ "value": place * 37 % 400 })).collect()) < 0.05);
}

/// By Kanter's integral.
#[test]
fn a_law_that_ends_just_below_its_quantile_has_its_shortfall() {
    let law = json!({ "kind": "given", "index": 0.3, "skewness": 1, "scale": 1, "location": 0 });
    let report = figures(MODEL, json!({ "law": law, "form": "s1", "level": 0.9999 }));
    near(report.get("shortfall"), -0.001_260_7, 1e-7);
}

#[test]
fn the_opposite_skewness_mirrors_the_law_and_each_tail_tends_to_its_power() {
    let row = standard(1.5, -0.5, json!({ "values": [-1] })).row("at_values", -1.0);
    all_near(&[row[1], row[3]], &[0.1415135707, 0.7967806891], 1e-10);
    let law = json!({ "kind": "given", "index": 1.5, "skewness": 0.5, "scale": 2, "location": 0 });
    let report = run(MODEL, json!({ "law": law }), &["lower_tail", "upper_tail"]);
    for (chart, weight) in report.charts.iter().zip([0.5, 1.5]) {
        let [own, _, power] = chart.series() else { panic!() };
        let [own, power] = [own, power].map(|series| series.points.last().unwrap().1.unwrap());
        close(power, weight / (8.0 * std::f64::consts::PI).sqrt() * libm::pow(50.0, -1.5), 1e-12);
        close(own, power, 0.03);
    }
}

/// The mean of n copies has the scale n^(1/α − 1)·σ. At an index of 1 it is shifted instead.
#[test]
fn random_values_follow_the_law_and_so_do_their_means() {
    for (index, copies, scale) in [(1.0, 1, 3.0), (1.5, 1, 3.0), (1.5, 4, 3.0 * libm::pow(4.0, -1.0 / 3.0))] {
        let law = |scale: f64| json!({ "kind": "given", "index": index, "skewness": 0.8, "scale": scale, "location": 1 });
        let draws = |seed: u32| {
            column(
                run(MODEL, json!({ "law": law(3.0), "seed": seed }), &["draws"]).table("draws").unwrap(),
                1,
            )
        };
        let values: Vec<f64> = (0..40).flat_map(draws).collect();
        let means: Vec<f64> =
            values.chunks(copies).map(|part| part.iter().sum::<f64>() / copies as f64).collect();
        let report =
            run(MODEL, json!({ "law": law(scale), "probabilities": [0.1, 0.5, 0.9] }), &["quantiles"]);
        for level in [0.1, 0.5, 0.9] {
            let (edge, count) = (report.row("quantiles", level)[1], means.len() as f64);
            let share = means.iter().filter(|mean| **mean < edge).count() as f64 / count;
            near(share, level, 3.5 * (level * (1.0 - level) / count).sqrt());
        }
    }
}
