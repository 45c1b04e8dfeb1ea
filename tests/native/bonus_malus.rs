//! The three models that share a scale. Values are from their papers, by hand, or from SciPy.

use serde_json::{Value, json};

use crate::support::{Reading, all, all_close, all_near, close, column, figures, near, refusal, run};

const CHAIN: &str = "bonus-malus";
const RELATIVITIES: &str = "bonus-malus-relativities";
const LOAN: &str = "deductible-loan";

fn rule(classes: u32, up: u32) -> Value {
    let rows: Value = (0..classes).map(|class| json!({ "class": class, "level": 50 + 10 * class })).collect();
    json!({ "kind": "rule", "up": up, "entry": classes - 1, "classes": rows })
}

fn table(moves: &[[u32; 2]]) -> Value {
    let row = |(class, moves): (usize, &[u32; 2])| json!({ "class": class, "level": 1 + class, "after_0": moves[0], "after_1": moves[1] });
    json!({ "kind": "table", "entry": 0, "moves": moves.iter().enumerate().map(row).collect::<Value>() })
}

#[test]
fn taiwans_scale_has_its_exact_long_run_after_three_years() {
    let report = run(CHAIN, json!({}), &["by_year"]);
    let names = ["mean_level", "level_deviation", "variation", "efficiency", "years_to_settle"];
    all_close(&all(&report, &names), &[59.51001702, 18.80139215, 0.315936595, 0.1445059074, 3.0], 1e-9);
    all_close(&column(&report.tables[0], 1)[..4], &[100.0, 82.90325163, 70.62229033, 59.51001702], 1e-9);
    assert_eq!(report.cell("by_year", "Long run", 6).number(), Some(0.0));
    close(report.get("portfolio_efficiency"), 0.1246130457, 1e-8);
    all_close(
        &all(&figures(CHAIN, json!({ "frequency": 0.5 })), &["mean_level", "efficiency"]),
        &[84.00409045, 0.257166837],
        1e-9,
    );
}

#[test]
fn a_scale_with_no_single_long_run_says_so() {
    let split = run(CHAIN, json!({ "scale": table(&[[1, 2], [1, 1], [2, 2]]) }), &["by_year"]);
    assert!(split.reason("mean_level").contains("never left"));
    close(split.get("final_level"), 3.0 - libm::exp(-0.1), 1e-14);
    let swinging = figures(CHAIN, json!({ "scale": table(&[[1, 1], [0, 0]]) }));
    close(swinging.get("mean_level"), 1.5, 1e-14);
    assert!(swinging.reason("years_to_settle").contains("not settled"));
    assert_eq!(
        refusal(CHAIN, json!({ "scale": table(&[[0, 7], [0, 1]]) })).path.unwrap(),
        "scale.moves.0.after_1"
    );
}

/// One class down or up: the shares are in constant ratio.
#[test]
fn a_long_scale_keeps_the_digits_of_its_rarest_class() {
    let moves: Vec<[u32; 2]> =
        (0..50_u32).map(|class| [class.saturating_sub(1), 49.min(class + 1)]).collect();
    for frequency in [0.001, 8.0] {
        let report = run(CHAIN, json!({ "scale": table(&moves), "frequency": frequency }), &["by_year"]);
        let [first, last] = [3, 52].map(|place| report.cell("by_year", "Long run", place).number().unwrap());
        close(last / first, libm::pow(libm::expm1(frequency), 49.0), 1e-11);
    }
}

#[test]
fn the_three_belgian_scales_have_their_printed_relativities() {
    let printed: [(Value, &[f64], &[f64]); 3] = [
        (rule(6, 5), &[62.4, 5.3, 6.2, 7.2, 8.6, 10.2], &[70.8, 126.5, 134.6, 143.8, 154.4, 166.6]),
        (
            rule(9, 2),
            &[74.7, 6.8, 7.9, 2.9, 2.6, 1.6, 1.4, 1.1, 1.1],
            &[75.6, 127.2, 133.9, 179.2, 194.5, 234.0, 258.0, 294.0, 325.3],
        ),
        (
            rule(9, 4),
            &[60.3, 4.7, 5.3, 6.1, 7.0, 3.8, 4.0, 4.3, 4.6],
            &[64.9, 111.1, 116.7, 123.0, 130.0, 171.7, 185.7, 203.0, 225.1],
        ),
    ];
    for (scale, shares, relativities) in printed {
        let report = run(RELATIVITIES, json!({ "scale": scale, "tariff": null }), &["by_class"]);
        let per_cent =
            |place| column(&report.tables[0], place).iter().map(|value| 100.0 * value).collect::<Vec<_>>();
        all_near(&per_cent(1), shares, 0.15);
        all_near(&per_cent(2), relativities, 0.15);
        close(
            per_cent(1).iter().zip(per_cent(2)).map(|(share, relativity)| share * relativity).sum(),
            1e4,
            1e-11,
        );
    }
}

#[test]
fn a_tariff_softens_the_scale() {
    let report = run(RELATIVITIES, json!({}), &["by_class"]);
    all_near(&column(&report.tables[0], 2), &[0.8061, 1.1809, 1.231, 1.2875, 1.3522, 1.4275], 5e-5);
    all_close(
        &[report.get("squared_error_with_tariff"), column(&report.tables[0], 5)[5]],
        &[0.4039788436, 0.1273798332],
        1e-8,
    );
    assert_eq!((report.get("years_to_settle"), report.warnings().as_str()), (5.0, ""));
}

#[test]
fn the_best_class_has_its_closed_form_for_any_shape() {
    for (frequency, shape) in [(0.1125, 0.01), (0.0001, 0.4), (3.0, 1.0), (0.2, 1e4)] {
        let report = figures(
            RELATIVITIES,
            json!({ "drivers": { "kind": "given", "frequency": frequency, "shape": shape }, "tariff": null }),
        );
        let relativity = shape / (shape + 5.0 * frequency);
        all_close(
            &all(&report, &["lowest_relativity", "best_class_share"]),
            &[relativity, libm::pow(relativity, shape)],
            1e-9,
        );
    }
}

#[test]
fn a_steep_scale_agrees_with_adaptive_quadrature() {
    let inputs = json!({ "scale": rule(30, 1), "drivers": { "kind": "given", "frequency": 0.4, "shape": 0.7 }, "tariff": null });
    let relativities = column(&run(RELATIVITIES, inputs, &["by_class"]).tables[0], 2);
    all_close(
        &[relativities[0], relativities[15], relativities[29]],
        &[0.331595245, 1.430710783, 3.312343096],
        1e-8,
    );
}

#[test]
fn claim_counts_give_their_negative_binomial_law() {
    let fitted =
        |method: &str| figures(RELATIVITIES, json!({ "drivers": { "kind": "fitted", "method": method } }));
    near(fitted("likelihood").get("frequency"), 0.124534, 5e-7);
    all_near(&["likelihood", "moments"].map(|method| fitted(method).get("shape")), &[1.397, 1.3689], 5e-5);
    let even = json!({ "values": [{ "claims": 0, "policies": 90 }, { "claims": 1, "policies": 10 }] });
    assert!(
        refusal(RELATIVITIES, json!({ "drivers": { "kind": "fitted", "counts": even } }))
            .message
            .contains("no more than Poisson")
    );
}

#[test]
fn coefficients_make_the_classes_that_a_list_would_and_a_group_has_its_own_scale() {
    let level = |factor, level, ratio: f64, weight| json!({ "factor": factor, "level": level, "coefficient": libm::log(ratio), "weight": weight });
    let coefficients = [
        level("Age", "Old", 1.0, 3),
        level("Age", "Young", 2.0, 1),
        level("Place", "Town", 1.5, 1),
        level("Place", "Country", 1.0, 1),
    ];
    let classes = json!({ "kind": "coefficients", "intercept": libm::log(0.08), "coefficients": coefficients, "group_by": "Place" });
    let grouped = run(RELATIVITIES, json!({ "tariff": { "classes": classes } }), &["by_class"]);
    let town = json!({ "kind": "listed", "rows": [{ "frequency": 0.12, "weight": 75 }, { "frequency": 0.24, "weight": 25 }] });
    let listed = run(RELATIVITIES, json!({ "tariff": { "classes": town } }), &["by_class"]);
    all_close(&column(&grouped.tables[0], 6), &column(&listed.tables[0], 2), 1e-10);
    close(grouped.get("frequency_with_tariff"), 0.08 * 1.25 * 1.25, 1e-14);
}

#[test]
fn the_loans_have_lemaire_and_zis_payments() {
    let report = run(LOAN, json!({}), &["by_year", "repayments"]);
    all_near(&column(&report.tables[1], 1), &[0.3483, 0.2867, 0.212, 0.1393, 0.0687], 1e-4);
    all_near(&column(&report.tables[0], 1), &[0.1104, 0.1764, 0.2308, 0.271, 0.2974, 0.3104], 1e-4);
    all_near(&column(&report.tables[0], 2), &[0.0, 0.0577, 0.0968, 0.1182, 0.1274, 0.1296], 1e-4);
    all_near(&all(&report, &["variation", "published_efficiency"]), &[1.1599, 0.3751], 1e-4);
    near(report.get("published_best_deductible"), 2.941, 5e-4);
    all_close(&all(&report, &["efficiency", "scale_efficiency"]), &[0.6444807648, 0.1445059074], 1e-9);
    near(figures(LOAN, json!({ "schedule": "level" })).get("variation"), 1.055471, 1e-6);
    // The paper prints 0.3331 and 0.7564.
    all_near(
        &all(&figures(LOAN, json!({ "schedule": "level", "term": 10 })), &["mean_payment", "variation"]),
        &[0.329438, 0.764773],
        1e-6,
    );
}

#[test]
fn a_story_repays_each_loan_with_interest() {
    let inputs = json!({ "schedule": "equal-principal", "term": 2, "interest": 0.1, "deductible": 2, "story": [{ "year": 1, "amount": 5 }, { "year": 2, "amount": 1 }] });
    let report = run(LOAN, inputs, &["story"]);
    let repaid: Vec<f64> = report.charts[0].series()[0]
        .points
        .iter()
        .map(|(_, paid)| paid.unwrap() - report.get("basic_premium"))
        .collect();
    all_near(&repaid, &[0.0, 1.1, 1.1 + 0.55, 0.55, 0.0], 1e-14);
}

#[test]
fn holtans_error_and_best_design_agree_with_scipy() {
    let report = figures(LOAN, json!({}));
    all_close(
        &all(&report, &["loss", "endless_loss", "least_loss"]),
        &[4.934296716, 7.997161366, 7.948371137],
        1e-9,
    );
    all_close(&all(&report, &["best_deductible", "best_worth"]), &[2.720982, 1.064232], 1e-6);
    assert!(
        figures(LOAN, json!({ "design": { "amortisation": 0, "inflation": 0 } }))
            .reason("loss")
            .contains("endless")
    );
}
