//! The source prints no data. Values are from NumPy's dense linear algebra, and from quadrature on a map of two areas.

use actuarium::Report;
use actuarium::report::Cell;
use serde_json::{Value, json};

use crate::support::{Reading, all, all_near, close, column, near, refusal, run, whole_report, with};

const MODEL: &str = "spatial-rating";

fn brief(changes: Value) -> Report {
    run(MODEL, with(json!({ "burn_in": 0, "steps": 20, "thinning": 1 }), changes), &["by_area"])
}

fn of_areas(report: &Report, place: usize) -> [f64; 3] {
    ["1", "45", "100"].map(|area| report.cell("by_area", area, place).number().unwrap())
}

fn area(name: &str, x: u32, exposure: f64, observed: f64, neighbours: &str) -> Value {
    json!({ "area": name, "x": x, "y": 0, "exposure": exposure, "observed": observed, "neighbours": neighbours })
}

fn fixed(spatial: f64, local: f64) -> Value {
    json!({ "kind": "fixed", "spatial": spatial, "local": local })
}

#[test]
fn fixed_variances_give_the_normal_posterior_and_keep_the_mean() {
    let report = brief(json!({ "variances": fixed(0.03, 0.005), "noise": { "kind": "ratios-by-claims" } }));
    all_near(&of_areas(&report, 4), &[0.89964, 1.13629, 0.65473], 5e-6);
    all_near(&of_areas(&report, 5), &[0.13623, 0.12116, 0.15994], 5e-6);
    let (exposures, ratios) = (column(&report.tables[0], 1), column(&report.tables[0], 4));
    close(
        exposures.iter().zip(ratios).map(|(exposure, ratio)| exposure * ratio).sum::<f64>()
            / exposures.iter().sum::<f64>(),
        report.get("mean"),
        1e-12,
    );
}

#[test]
fn estimated_variances_agree_with_a_dense_grid_and_the_sampler_with_both() {
    let report = whole_report(&actuarium::Scenario::new(MODEL));
    all_near(&of_areas(&report, 4), &[0.875406, 1.20819, 0.578615], 2e-5);
    report.covers("spatial_variance", 0.08325103, 0.0);
    report.covers("local_variance", 0.01760235, 0.0);
    all_near(&all(&report, &["raw_error", "smoothed_error"]), &[0.43, 0.109], 1e-3);
    let is_covered = |row: &&Vec<Cell>| {
        let Cell::Quantity(sampled) = &row[9] else { panic!() };
        (sampled.value.number().unwrap() - row[4].number().unwrap()).abs() <= sampled.accuracy.error()
    };
    assert!(report.table("by_area").unwrap().rows.iter().filter(is_covered).count() >= 86);
    for name in ["spatial_variance", "local_variance"] {
        let sampled = format!("sampled_{name}");
        report.covers(&sampled, report.get(name), report.figures[&sampled].quantity.accuracy.error() / 2.0);
    }
    assert!(report.get("scale_reduction") < 1.1 && report.warnings().is_empty());
}

#[test]
fn the_limits_are_the_raw_data_and_the_mean_and_short_chains_are_caught() {
    all_near(
        &of_areas(&brief(json!({ "noise": { "kind": "ratios", "constant": 1e-6 } })), 4),
        &[0.839, 1.199, 0.315],
        1e-6,
    );
    let flat = brief(json!({ "variances": fixed(1e-8, 1e-8) }));
    all_near(&of_areas(&flat, 4), &[flat.get("mean"); 3], 1e-5);
    assert!(flat.warnings().contains("R̂ above") && brief(json!({})).warnings().contains("drift"));
}

#[test]
fn counts_and_sharp_edges_agree_with_quadrature() {
    let areas = json!({ "values": [area("a", 0, 4.0, 1.0, ""), area("b", 1, 6.0, 12.0, "")] });
    for (noise, penalty, expected) in [
        (json!({ "kind": "counts" }), "square", [0.610738, 0.325933]),
        (json!({ "kind": "counts" }), "absolute", [0.5991, 0.348958]),
        (json!({ "kind": "ratios", "constant": 40 }), "absolute", [7.23525, 2.09765]),
    ] {
        let inputs = json!({ "areas": areas, "noise": noise, "penalty": penalty, "variances": fixed(0.6, 0.1), "steps": 4000, "thinning": 2 });
        let report = run(MODEL, inputs, &["by_area"]);
        for (place, expected) in [4, 5].into_iter().zip(expected) {
            let Cell::Quantity(found) = report.cell("by_area", "a", place) else { panic!() };
            near(found.value.number().unwrap(), expected, 1.5 * found.accuracy.error());
            assert!(found.accuracy.error() < 0.02 * expected);
        }
    }
}

/// An island is pulled towards the overall mean as by one neighbour, and an area with no exposure takes its neighbours' value.
#[test]
fn islands_gaps_and_weights_follow_their_rules() {
    let rows = [
        area("West End", 0, 100.0, 1.0, "Gap"),
        area("Gap", 1, 0.0, 0.0, "West End; East"),
        area("East", 2, 100.0, 1.0, ""),
        area("Isle", 9, 100.0, 4.0, ""),
    ];
    let inputs = json!({ "areas": { "values": rows }, "variances": fixed(0.75, 0.25), "borders": [{ "area": "Gap", "neighbour": "East", "weight": 3 }] });
    let report = brief(inputs.clone());
    all_near(&column(&report.tables[0], 4), &[1.0, 1.0, 1.0, 3.0], 1e-12);
    // Two routes in parallel, with the variances 1.25 + 0.75 and 1.25 + 0.25, and then the area's own 0.25.
    near(column(&report.tables[0], 5)[1], (6.0_f64 / 7.0 + 0.25).sqrt(), 1e-12);
    assert_eq!(
        refusal(MODEL, with(inputs, json!({ "variances": { "kind": "estimated" } }))).path.unwrap(),
        "variances"
    );
    let lost = json!({ "values": [area("a", 0, 1.0, 1.0, "c"), area("b", 1, 1.0, 1.0, "")] });
    assert_eq!(refusal(MODEL, json!({ "areas": lost })).path.unwrap(), "areas.values.0.neighbours");
}

#[test]
fn a_small_piece_is_tied_evenly_to_the_mean() {
    let rows = [
        area("a", 0, 100.0, 2.0, "b"),
        area("b", 1, 100.0, 2.0, "c"),
        area("c", 2, 100.0, 2.0, ""),
        area("d", 8, 100.0, 0.0, "e"),
        area("e", 9, 100.0, 0.0, ""),
    ];
    let report = brief(json!({ "areas": { "values": rows }, "variances": fixed(0.5, 1e-8), "paths": null }));
    // The pair's data have the precision 2, and so has its tie to the mean of 1.2.
    all_near(&column(&report.tables[0], 4), &[2.0, 2.0, 2.0, 0.6, 0.6], 1e-7);
}

/// Its risk is its neighbour's spatial part with noise, whose logarithm has a known mean and variance.
#[test]
fn an_area_with_no_expected_claims_is_summarised_in_logarithms() {
    let areas = json!({ "values": [area("a", 0, 1e6, 2e6, ""), area("b", 1, 0.0, 0.0, "")] });
    let report = run(
        MODEL,
        json!({ "areas": areas, "noise": { "kind": "counts" }, "variances": fixed(8.0, 0.5) }),
        &["by_area"],
    );
    let cell = |place| report.cell("by_area", "b", place).number().unwrap();
    close(cell(4), 2.0, 0.1);
    close(libm::log(cell(7) / cell(6)), 2.0 * 1.96 * 3.0, 0.03);
}
