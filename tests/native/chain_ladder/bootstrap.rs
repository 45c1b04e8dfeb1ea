//! The over-dispersed Poisson bootstrap.

use actuarium::report::Cell;

use super::*;

/// Within four standard errors of a reference that has a tenth of this run's sampling variance or less.
#[track_caller]
fn simulates(quantity: &actuarium::report::Quantity, reference: f64) {
    near(quantity.value.number().unwrap(), reference, 2.0 * quantity.accuracy.error());
    assert!(quantity.accuracy.error() < 0.02 * reference);
}

/// The references are a million paths in NumPy, with the full hat matrix and a gamma draw for every cell.
#[test]
fn the_distribution_matches_a_plain_implementation() {
    let names = ["bootstrap_mean", "bootstrap_error", "bootstrap_quantile", "bootstrap_tail_mean"];
    for (name, scale, totals, (newest, moments)) in [
        ("genins", 52601.3615115, [18846583., 2966164., 27758847., 29150543.], ("10", [4709707., 2008770.])),
        ("raa", 983.635027031, [53714.3, 18664.6, 113715.5, 124730.8], ("1990", [17220.5, 13553.5])),
    ] {
        let report = run(MODEL, with(sample(name), json!({ "paths": 100_000 })), &["bootstrap_by_origin"]);
        close(report.get("bootstrap_scale"), scale, 1e-10);
        names.iter().zip(totals).for_each(|(name, total)| simulates(&report.figures[*name].quantity, total));
        for (column, moment) in (1..).zip(moments) {
            let Cell::Quantity(found) = report.cell("bootstrap_by_origin", newest, column) else { panic!() };
            simulates(found, moment);
        }
        assert!(!report.warnings().contains("unstable"));
    }
}

#[test]
fn a_wild_bootstrap_says_so_and_withholds_its_moments() {
    let wild = own(json!([[5, 400, 420, 425], [300, 350, 380], [2, 500], [10]]));
    let report = whole_report(with(wild, json!({ "paths": 10_000 })));
    near(report.get("reserve"), 78.15, 0.005);
    assert!(report.warnings().contains("The bootstrap is unstable"));
    assert!(report.reason("bootstrap_mean").contains("unstable"));
    assert!(report.reason("bootstrap_error").contains("unstable"));
}

#[test]
fn an_excluded_ratio_leaves_no_trace_in_the_residuals() {
    let rows = own(json!([[10, 20, 30, 33], [7, 50, 75], [30, 60], [40]]));
    let inputs = with(rows, json!({ "paths": 1000 }));
    assert!(figures(MODEL, inputs.clone()).get("bootstrap_scale") > 1.0);
    let report = figures(MODEL, excluding(inputs, &[("2", 0)]));
    assert_eq!(report.get("bootstrap_scale"), 0.0);
    close(report.get("bootstrap_mean"), 7.5 + 39.0 + 92.0, 1e-12);
}

#[test]
fn the_paths_take_the_selected_factors_and_the_tail() {
    let choices = json!({
        "selected_factors": [{ "lag": 0, "factor": 3 }], "paths": 20_000,
        "tail": { "kind": "given", "factor": 1.1 }, "tail_uncertainty": { "standard_error": 0.02 },
    });
    // With proportional rows, only the tail is uncertain. It multiplies 30 + 60 + 135.
    let report = figures(MODEL, with(own(json!([[10, 20, 30], [20, 40], [30]])), choices));
    simulates(&report.figures["bootstrap_mean"].quantity, 1.1 * 225.0 - 100.0);
    simulates(&report.figures["bootstrap_error"].quantity, 0.02 * 225.0);
}

#[test]
fn a_triangle_that_is_fitted_exactly_has_no_bootstrap() {
    let report = whole_report(with(own(json!([[100, 150], [110]])), json!({ "paths": 1000 })));
    assert!(report.reason("bootstrap_quantile").contains("parameters"));
    close(report.get("reserve"), 55.0, 1e-14);
}
