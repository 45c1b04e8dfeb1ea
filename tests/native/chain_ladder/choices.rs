//! Exclusions, selected factors, tails and premiums.

use super::*;

#[track_caller]
fn agrees(inputs: Value, reserve: f64, error: f64) -> Report {
    let report = figures(MODEL, inputs);
    close(report.get("reserve"), reserve, 1e-9);
    close(report.get("mack_error"), error, 1e-9);
    report
}

#[test]
fn exclusions_match_the_peer() {
    agrees(excluding(sample("raa"), &[("1982", 0)]), 51014.766832, 19333.756123);
    let two = agrees(excluding(sample("raa"), &[("1982", 0), ("1985", 0)]), 49084.964905, 16338.534402);
    assert!(two.summary.contains("2 link ratios excluded"));
    agrees(json!({ "latest_ratios": 5 }), 18518168.469, 2531576.828);
}

#[test]
fn each_switch_holds_the_entry_that_excludes_its_ratio() {
    let table = |inputs| run(MODEL, inputs, &["link_ratios"]).tables.remove(0);
    let switches = table(base()).switches.unwrap();
    assert_eq!((switches.cells.len(), switches.input.as_str()), (6, "excluded"));
    let switch = switches.cells.iter().find(|switch| (switch.row, switch.column) == (1, 1)).unwrap();
    let after = table(with(base(), json!({ "excluded": [switch.entry] })));
    close(after.rows[1][1].number().unwrap(), 170.0 / 110.0, 1e-15);
    close(after.rows[3][1].number().unwrap(), 325.0 / 220.0, 1e-15);
    let on: Vec<_> = after.switches.unwrap().cells.into_iter().filter(|switch| switch.on).collect();
    assert_eq!((on.len(), &on[0].entry), (1, &switch.entry));
}

#[test]
fn a_lag_with_no_ratio_left_needs_a_selected_factor() {
    let bare = excluding(base(), &[("1", 2)]);
    let report = whole_report(bare.clone());
    assert!(report.reason("reserve").contains("no link ratio at lag 2"));
    assert!(report.table("link_ratios").is_some());

    let selected = figures(MODEL, with(bare, json!({ "selected_factors": [{ "lag": 2, "factor": 1.1 }] })));
    let (first, second) = (495.0 / 330.0, 365.0 / 320.0);
    close(selected.get("ultimate"), 180.0 + 1.1 * (190.0 + second * (175.0 + first * 130.0)), 1e-14);
    assert!(selected.warnings().contains("taken as certain"));
}

#[test]
fn tails_and_their_errors_match_the_peer() {
    let (given, fitted) = (json!({ "tail": { "kind": "given" } }), json!({ "tail": { "kind": "fitted" } }));
    agrees(given.clone(), 21332802.893, 2663547.521);
    agrees(with(sample("raa"), given), 62791.339674, 28669.914033);
    close(agrees(fitted.clone(), 20245460.541, 2566247.626).get("tail_factor"), 1.0294991711, 1e-10);
    agrees(with(sample("raa"), fitted), 54146.196664, 27188.112813);
}

#[test]
fn a_tail_below_one_needs_its_uncertainty_given() {
    let tail = json!({ "tail": { "kind": "given", "factor": 0.98 } });
    assert!(figures(MODEL, tail.clone()).reason("mack_error").contains("must be given"));
    let report =
        figures(MODEL, with(tail, json!({ "tail_uncertainty": { "standard_error": 0.02, "sigma": 70 } })));
    // One more step of Mack's recursion, from the book's ultimate and error.
    let (ultimate, error) = (53038946.0, 2447095.0);
    let square = |value: f64| value * value;
    let expected = square(0.98 * error) + square(70.0) * ultimate + square(0.02 * ultimate);
    close(report.get("mack_error"), expected.sqrt(), 1e-6);
}

#[test]
fn rising_factors_have_no_fitted_tail() {
    let rising = own(json!([[10, 11, 13, 17], [10, 11, 13], [10, 11], [10]]));
    let report = whole_report(with(rising, json!({ "tail": { "kind": "fitted" } })));
    assert!(report.reason("reserve").contains("fit a tail"));
}

#[test]
fn bornhuetter_ferguson_and_cape_cod_match_the_peer() {
    let report = run(MODEL, json!({ "premiums": { "kind": "by-origin" } }), &["methods"]);
    close(report.get("bornhuetter_ferguson_reserve"), 18875485.785, 1e-10);
    close(report.get("cape_cod_reserve"), 19287286.508, 1e-10);
    close(report.get("cape_cod_loss_ratio"), 0.7152716868, 1e-10);
    close(report.cell("methods", "Total", 4).number().unwrap(), 19287286.508, 1e-10);
}

#[test]
fn bornhuetter_ferguson_reserves_for_an_origin_with_no_claims_yet() {
    let premiums = json!({ "premiums": { "kind": "level", "premium": 200, "loss_ratio": 0.8 } });
    let report = whole_report(with(own(json!([[100, 160], [0]])), premiums));
    assert_eq!(report.get("reserve"), 0.0);
    close(report.get("bornhuetter_ferguson_reserve"), 60.0, 1e-14);
    assert!(report.warnings().contains("latest amount is zero: origin 2"));
}

#[test]
fn a_choice_that_does_not_fit_the_triangle_names_its_cell() {
    let factor = |lag: u32| json!({ "lag": lag, "factor": 1.2 });
    let premiums = |origins: &[&str]| {
        let rows: Value = origins.iter().map(|origin| json!({ "origin": origin, "premium": 1 })).collect();
        json!({ "premiums": { "kind": "by-origin", "origins": rows } })
    };
    for (changes, path, words) in [
        (excluding(json!({}), &[("1", 0), ("1999", 0)]), "excluded.1.origin", "from 1 to 4"),
        (excluding(json!({}), &[("3", 1)]), "excluded.0.lag", "no link ratio"),
        (json!({ "selected_factors": [factor(3)] }), "selected_factors.0.lag", "use the tail"),
        (json!({ "selected_factors": [factor(1), factor(1)] }), "selected_factors.1.lag", "already"),
        (premiums(&["1", "2", "4"]), "premiums.origins", "Origin 3 has no premium"),
        (premiums(&["1", "1"]), "premiums.origins.1.origin", "already"),
        (own(json!([[1, 2], [null]])), "triangle.values.1.amounts", "no amount"),
        (own(json!([[1, "2"]])), "triangle.values.0.amounts.1", "a number"),
        (own(json!([[1], [2]])), "triangle.values", "no development"),
    ] {
        let error = refusal(MODEL, with(base(), changes));
        assert_eq!(error.path.as_deref(), Some(path));
        assert!(error.message.contains(words), "{error}");
    }
}
