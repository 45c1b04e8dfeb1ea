//! The plain method against the book, the peer and its own identities.

use actuarium::report::{Cell, NoteKind};

use super::*;

const PAYMENTS: [f64; 9] =
    [5226536., 4179394., 3131668., 2127272., 1561879., 1177744., 744287., 445521., 86555.];
const YEARLY_ERRORS: [f64; 9] =
    [1778968., 1177727., 885178., 607736., 428681., 267503., 128557., 96764., 49055.];

#[test]
fn taylor_and_ashe_by_origin_match_tables_5_4_and_5_5() {
    let report = run(MODEL, json!({}), &["by_origin", "factors"]);
    let factors = [3.4906, 1.7473, 1.4574, 1.1739, 1.1038, 1.0863, 1.0539, 1.0766, 1.0177];
    all_near(&column(report.table("factors").unwrap(), 2), &factors, 5e-5);
    let printed = [
        [0, 94634, 469511, 709638, 984889, 1419459, 2177641, 3920301, 4278972, 4625811, 18680856],
        [0, 75535, 121699, 133549, 261406, 411010, 558317, 875328, 971258, 1363155, 2447095],
        [0, 75539, 121710, 133562, 261482, 411216, 558696, 876326, 972733, 1367285, 2450978],
        [0, 75535, 105309, 79846, 235115, 318427, 361089, 629681, 588662, 1029925, 1778968],
    ];
    let figures = ["reserve", "mack_error", "bayesian_error", "one_year_error"];
    for (place, (figure, printed)) in (4..).zip(figures.into_iter().zip(printed)) {
        all_near(&column(report.table("by_origin").unwrap(), place), &printed.map(f64::from), 0.5);
        near(report.get(figure), printed[10].into(), 0.5);
    }
    // From the peer.
    close(report.get("process_error"), 1878291.7979, 1e-9);
    close(report.get("estimation_error"), 1568532.1737, 1e-9);
}

#[test]
fn the_run_off_matches_table_5_6() {
    let report = run(MODEL, json!({}), &["run_off"]);
    let table = report.table("run_off").unwrap();
    let reserves = [18680856, 13454320, 9274925, 6143258, 4015986, 2454107, 1276363, 532076, 86555];
    let remaining = [2447095, 1680341, 1198543, 808063, 532562, 315998, 168216, 108489, 49055];
    all_near(&column(table, 1), &reserves.map(f64::from), 0.5);
    all_near(&column(table, 2), &PAYMENTS, 0.5);
    all_near(&column(table, 4), &YEARLY_ERRORS, 0.5);
    all_near(&column(table, 5), &remaining.map(f64::from), 0.5);
    near(report.get("risk_margin"), 650420.0, 0.5);
}

/// At 1.5% compounded continuously, for amounts that are `step` years apart.
fn present_value(amounts: &[f64], first: f64, step: f64) -> f64 {
    (0..)
        .zip(amounts)
        .map(|(rank, amount)| amount * libm::exp(-0.015 * (first + step * f64::from(rank))))
        .sum()
}

#[test]
fn discounting_follows_its_conventions() {
    let discounted = |inputs| figures(MODEL, inputs).get("discounted_reserve");
    near(discounted(json!({})), 17868119.0, 0.5);
    near(discounted(json!({ "compounding": "annual" })), 17873967.0, 0.5);
    near(discounted(json!({ "discounting": { "kind": "none" } })), 18680856.0, 0.5);
    near(discounted(json!({ "payment_timing": "middle" })), present_value(&PAYMENTS, 0.5, 1.0), 4.5);
    // The book prints 17,840,966, from yields with more digits than it lists.
    near(discounted(actuarium::presets(MODEL).unwrap()[1].scenario.inputs.clone()), 17840871.0, 0.5);
    let margin = figures(MODEL, json!({ "cost_of_capital": 0.1, "capital_multiple": 3 }));
    near(margin.get("discounted_risk_margin"), 0.3 * present_value(&YEARLY_ERRORS, 1.0, 1.0), 1.5);
}

#[test]
fn four_quarters_make_the_one_year_view() {
    let report = figures(MODEL, json!({ "development_period": "quarter" }));
    let yearly: Vec<f64> = YEARLY_ERRORS
        .chunks(4)
        .map(|year| year.iter().map(|error| error * error).sum::<f64>().sqrt())
        .collect();
    near(report.get("one_year_error"), yearly[0], 1.0);
    near(report.get("risk_margin"), 0.12 * yearly.iter().sum::<f64>(), 0.5);
    near(report.get("discounted_reserve"), present_value(&PAYMENTS, 0.25, 0.25), 4.5);
    near(report.get("mack_error"), 2447095.0, 0.5);
    assert!(report.reason("bayesian_one_year_error").contains("a year apart"));
}

#[test]
fn the_other_samples_match_recomputed_values() {
    let names = ["reserve", "mack_error", "bayesian_error", "one_year_error", "risk_margin"];
    let raa = figures(MODEL, sample("raa"));
    all_near(&names.map(|name| raa.get(name)), &[52135.23, 26909.01, 28756.24, 25181.95, 5288.21], 0.005);
    assert!(raa.warnings().contains("lag 0 has a standard error of 38%"), "{}", raa.warnings());
    let settled = figures(MODEL, sample("mw2008"));
    near(settled.get("reserve"), 2237826.1, 0.05);
    all_near(&names.map(|name| settled.get(name))[1..], &[108401.39, 108402.52, 81080.55, 25990.80], 0.005);
    assert_eq!(settled.warnings(), "");
    assert!(settled.notes.iter().any(|note| note.kind == NoteKind::Credit && note.text.contains("Merz")));
}

#[test]
fn the_rule_for_the_last_variance_is_named_and_matches_the_peer() {
    for (name, expected) in [("genins", 2441364.13), ("raa", 26880.74), ("mw2008", 108732.16)] {
        let report = figures(MODEL, with(sample(name), json!({ "last_variance": "log-linear" })));
        near(report.get("mack_error"), expected, 0.005);
        assert!(report.summary.contains("log-linear"));
        assert!(figures(MODEL, sample(name)).summary.contains("Mack's rule"));
    }
}

/// The expected values are the book's (5.16), (5.46) and (5.63), summed over pairs of origins in NumPy.
#[test]
fn the_bayesian_figures_match_the_formulas_as_printed() {
    let priors =
        json!([{ "lag": 0, "factor": 3, "strength": 200 }, { "lag": 8, "factor": 1.05, "strength": 5000 }]);
    for (inputs, expected) in [
        (json!({}), [18680855.612, 2450978.476, 1781028.226]),
        (sample("raa"), [52135.228, 28756.243, 26977.714]),
        (json!({ "priors": priors }), [18930631.446, 2402795.996, 1723135.813]),
    ] {
        let report = figures(MODEL, inputs);
        let names = ["bayesian_reserve", "bayesian_error", "bayesian_one_year_error"];
        all_near(&names.map(|name| report.get(name)), &expected, 5e-4);
    }
}

#[test]
fn residuals_match_the_peer_and_lie_on_their_diagonals() {
    let report = run(MODEL, json!({}), &["residuals_by_lag", "residuals_by_origin", "residuals_by_calendar"]);
    let at = |chart: &str, x: f64| -> Vec<f64> {
        let points = report.chart(chart).unwrap().series()[0].points.iter();
        points.filter(|point| point.0 == x).map(|point| point.1.unwrap()).collect()
    };
    all_near(&at("residuals_by_lag", 0.0)[..3], &[-0.5190947, 0.0296069, 1.2895344], 1e-7);
    all_near(&at("residuals_by_origin", 2.0)[..3], &[0.0296069, 0.0467030, 0.6318960], 1e-7);
    all_near(&at("residuals_by_calendar", -7.0), &[0.0296069, -1.1166106], 1e-7);
}

#[test]
fn the_completed_triangle_marks_what_is_projected() {
    let report = run(MODEL, base(), &["completed"]);
    assert_eq!(report.cell("completed", "3", 2), &Cell::Number(175.0));
    close(report.cell("completed", "3", 3).number().unwrap(), 175.0 * 365.0 / 320.0, 1e-14);
    let marked = &report.table("completed").unwrap().marks.as_ref().unwrap().cells;
    assert_eq!(marked, &[(1, 4), (2, 3), (2, 4), (3, 2), (3, 3), (3, 4)]);
}

#[test]
fn every_amount_scales_with_the_triangle() {
    let plain = figures(MODEL, json!({}));
    for scale in [1e-15, 1e8] {
        let rows: Vec<Vec<f64>> =
            taylor_ashe().iter().map(|row| row.iter().map(|amount| amount * scale).collect()).collect();
        let scaled = figures(MODEL, own(json!(rows)));
        plain.figures.keys().for_each(|name| close(scaled.get(name), scale * plain.get(name), 1e-11));
    }
}

#[test]
fn proportional_rows_have_no_error() {
    let rows = own(json!([[10, 17, 19, 20], [3, 5.1, 5.7], [70, 119], [1]]));
    for rule in ["mack", "log-linear", "previous"] {
        let report = whole_report(with(rows.clone(), json!({ "last_variance": rule, "paths": 1000 })));
        for name in ["mack_error", "bayesian_error", "one_year_error", "risk_margin", "bootstrap_scale"] {
            assert_eq!(report.get(name), 0.0, "{name}");
        }
        close(report.get("bootstrap_mean"), 0.3 + 21.0 + 1.0, 1e-12);
    }
}
