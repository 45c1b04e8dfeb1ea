//! The source prints no numbers. The values come from its curvatures (5.3) and (5.4), and from exact formulas.

use actuarium::report::Plot;
use serde_json::{Value, json};

use crate::support::{Reading, all_close, all_near, close, column, figures, near, refusal, run};

const MODEL: &str = "chain-ladder-bias";

fn given(dispersion: f64, ultimates: &[f64], pattern: &[f64]) -> Value {
    json!({ "kind": "given", "dispersion": dispersion, "ultimates": ultimates, "pattern": pattern })
}

#[test]
fn the_example_has_its_bias_by_origin_and_none_in_macks_world() {
    let report = run(MODEL, json!({}), &["by_origin"]);
    close(report.get("true_reserve"), 140.0, 1e-14);
    let expected = [0.0, 0.222222, 0.361111, 0.638889, 1.472222, 2.694444];
    all_near(&column(report.table("by_origin").unwrap(), 2), &expected, 6e-7);
    // NumPy's plain simulation of 600,000 triangles, give or take two standard errors.
    report.covers("bias", 2.77, 0.07);
    report.covers("mack_bias", 0.0, 0.0);
    let actuarium::report::Cell::Quantity(second) = report.cell("by_origin", "2", 4) else { panic!() };
    near(second.value.number().unwrap(), 10.0 / 44.0, 1.5 * second.accuracy.error());
    assert!(second.accuracy.error() < 0.01);
}

/// Taylor's Theorem 2, on a square of means.
fn papers_curvature(means: &[Vec<f64>], origin: usize, (row, lag): (usize, usize)) -> f64 {
    let last = means.len() - 1;
    let block =
        |rows: usize, lags: usize| means[..=rows].iter().flat_map(|cells| &cells[..=lags]).sum::<f64>();
    let product: f64 =
        (last - origin..last).map(|k| block(last - k - 1, k + 1) / block(last - k - 1, k)).product();
    let across = |k: usize| 1.0 / block(last - k - 1, k) - 1.0 / block(last - k - 1, k + 1);
    let down = |l: usize| 1.0 / block(last - l - 1, l) - 1.0 / block(last - l, l);
    let sum: f64 = if lag <= last - origin {
        let first = 1.0 / block(origin - 1, last - origin);
        (last - origin..last - row)
            .map(|k| across(k) * (first + (last - origin + 1..=k).map(down).sum::<f64>()))
            .sum()
    } else {
        (lag..last - row).map(|k| across(k) * (lag..=k).map(down).sum::<f64>()).sum()
    };
    2.0 * product * sum
}

#[test]
fn uneven_means_follow_the_papers_curvatures_cell_by_cell() {
    let (ultimates, pattern) =
        ([80.0, 130.0, 55.0, 210.0, 95.0, 160.0], [0.15, 0.35, 0.05, 0.25, 0.12, 0.08]);
    let means: Vec<Vec<f64>> =
        ultimates.iter().map(|total| pattern.iter().map(|share| total * share).collect()).collect();
    let inputs = json!({ "truth": given(0.3, &ultimates, &pattern), "power": 1.4, "paths": 100 });
    let report = run(MODEL, inputs, &["by_cell"]);
    let part = |row: usize, lag: usize| {
        let of_origin = |origin: usize| {
            means[origin][..6 - origin].iter().sum::<f64>() * papers_curvature(&means, origin, (row, lag))
        };
        0.15 * libm::pow(means[row][lag], 1.4) * (1..6).map(of_origin).sum::<f64>()
    };
    let Plot::HeatMap(heat) = &report.charts[0].plot else { panic!() };
    for (row, shares) in heat.values.iter().enumerate() {
        let found: Vec<f64> =
            shares.iter().flatten().map(|share| share * report.get("second_order_bias")).collect();
        all_close(&found, &(0..6 - row).map(|lag| part(row, lag)).collect::<Vec<_>>(), 1e-11);
    }
}

/// With two origins the bias is the newer one's paid amount, times the older one's later payment, times E[1/D] − 1/E[D].
#[test]
fn each_law_has_its_exact_bias_with_two_origins() {
    let bias = |law: &str| {
        figures(
            MODEL,
            json!({ "truth": given(20.0, &[200.0, 100.0], &[0.5, 0.5]), "law": law, "paths": 200_000 }),
        )
    };
    let with_inverse = |inverse: f64| 50.0 * 100.0 * (inverse - 0.01);
    bias("gamma").covers("bias", with_inverse(1.0 / 80.0), 0.0);
    bias("lognormal").covers("bias", with_inverse(1.2 / 100.0), 0.0);
    let chance =
        |count: i32| libm::exp(-5.0 + f64::from(count) * libm::log(5.0) - libm::lgamma(f64::from(count + 1)));
    let inverse =
        (1..60).map(|count| chance(count) / (20.0 * f64::from(count))).sum::<f64>() / (1.0 - chance(0));
    let poisson = bias("poisson");
    poisson.covers("bias", with_inverse(inverse), 0.0);
    poisson.covers("discarded", chance(0), 0.0);
    assert!(poisson.warnings().contains("denominator of zero"));
}

#[test]
fn a_bias_that_is_infinite_or_cannot_be_averaged_is_refused() {
    let with_dispersion = |dispersion| {
        figures(MODEL, json!({ "truth": { "kind": "given", "dispersion": dispersion }, "paths": 100 }))
    };
    assert!(with_dispersion(100).reason("bias").contains("infinite"));
    assert!(with_dispersion(100).summary.contains("infinite"));
    assert!(with_dispersion(50).reason("bias").contains("settle"));
    assert!(with_dispersion(20).warnings().contains("near zero"));
}

#[test]
fn a_fitted_triangle_has_its_published_reserve_and_dispersion() {
    let report = figures(MODEL, json!({ "truth": { "kind": "fitted" }, "paths": 100 }));
    near(report.get("true_reserve"), 18_680_856.0, 0.5);
    // England and Verrall (2002).
    near(report.get("dispersion"), 52_601.0, 1.0);
    assert_eq!(report.offers[0].kind, "triangle");
}

#[test]
fn what_the_theorem_does_not_cover_is_an_error() {
    let path = |truth: Value| refusal(MODEL, json!({ "truth": truth })).path.unwrap();
    assert_eq!(path(given(2.0, &[1.0, 1.0], &[0.5, 0.25, 0.25])), "truth.ultimates");
    assert_eq!(path(given(2.0, &[1.0, 1.0], &[0.0, 1.0])), "truth.pattern.0");
    let rows = json!([{ "origin": "a", "amounts": [5, 7, 6] }, { "origin": "b", "amounts": [4, 6] }, { "origin": "c", "amounts": [3] }]);
    assert_eq!(path(json!({ "kind": "fitted", "triangle": { "values": rows } })), "truth.triangle");
}
