//! Table 10.2 of Härdle, Moro and Schäfer (2005). On the synthetic firms, values are libsvm's and statsmodels'.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "default-scoring-svm";

fn new_firm(inputs: Value, place: usize) -> f64 {
    run(MODEL, inputs, &["applicants"]).cell("applicants", "A new firm", place).number().unwrap()
}

#[test]
fn the_machine_agrees_with_libsvm() {
    for (radius, capacity, objective, score, area) in [
        (2.0, 1, 44.62535, -0.6807, 0.84637),
        (0.5, 1, 37.61731, -0.91035, 0.84921),
        (2.0, 300, 9689.74, -1.03786, 0.84977),
    ] {
        let inputs = json!({ "radius": radius, "capacity": capacity });
        let report = figures(MODEL, inputs.clone());
        all_near(
            &all(&report, &["objective", "training_auc", "accuracy"]),
            &[objective, area, 67.0 / 84.0],
            1e-3,
        );
        assert!(report.figures["objective"].quantity.accuracy.error() < 1e-6 * objective);
        near(new_firm(inputs, 1), score, 1e-3);
    }
    for (kernel, score) in
        [("linear", -0.461886), ("gaussian", -0.677116), ("quadratic", -0.717532), ("cubic", -0.837485)]
    {
        near(new_firm(json!({ "kernel": kernel }), 1), score, 1e-4);
    }
}

#[test]
fn the_rivals_and_the_chance_of_default_have_their_values() {
    let report = run(MODEL, json!({}), &["rivals", "grades"]);
    let table = report.table("rivals").unwrap();
    all_near(&column(table, 1), &[67.0, 67.0, 64.0, 64.0].map(|right| right / 84.0), 1e-12);
    all_near(&[0, 2, 3].map(|row| column(table, 2)[row]), &[0.828798186, 0.817460317, 0.820294785], 1e-8);
    close(new_firm(json!({}), 3), 0.01078138, 1e-4);
    assert_eq!(column(report.table("grades").unwrap(), 1).iter().sum::<f64>(), 84.0);
}

/// The adopted rule is checked against the risk weights in Annex 5 of Basel II.
#[test]
fn capital_is_that_of_table_10_2() {
    let report = run(MODEL, json!({}), &["capital"]);
    let capital = |grade: &str, place: usize| 100.0 * report.cell("capital", grade, place).number().unwrap();
    all_near(&["AAA", "A−", "BB", "B−"].map(|grade| capital(grade, 3)), &[0.63, 2.55, 9.97, 22.89], 0.005);
    all_near(&["AAA", "A+", "BBB"].map(|grade| 12.5 * capital(grade, 4)), &[14.44, 19.65, 62.72], 0.005);
}

#[test]
fn a_small_firm_gets_the_relief_that_the_tables_caption_claims() {
    let capitals = |sales: f64| {
        let report = run(MODEL, json!({ "small_firm_sales": sales }), &["capital"]);
        ["AAA", "A−", "BB", "B−"].map(|grade| 100.0 * report.cell("capital", grade, 3).number().unwrap())
    };
    for sales in [1.0, 5.0] {
        all_near(&capitals(sales), &[0.49, 2.02, 7.93, 19.05], 0.005);
    }
    all_near(&capitals(50.0), &[0.63, 2.55, 9.97, 22.89], 0.005);
}

#[test]
fn a_linear_change_of_the_ratios_changes_no_score() {
    let own = actuarium::complete(
        &actuarium::Scenario::new(MODEL).with_inputs(json!({ "firms": { "kind": "own" } })),
    )
    .unwrap()
    .inputs;
    let mixed = |row: &Value| {
        let [first, second] = ["ratio_1", "ratio_2"].map(|name| row[name].as_f64().unwrap());
        with(row.clone(), json!({ "ratio_1": 100.0 * first + 7.0 * second, "ratio_2": 3.0 - second }))
    };
    let rows: Vec<Value> = own["firms"]["rows"].as_array().unwrap().iter().map(mixed).collect();
    let changed =
        json!({ "firms": { "kind": "own", "rows": rows }, "applicants": [mixed(&own["applicants"][0])] });
    near(new_firm(changed, 1), new_firm(own, 1), 1e-5);
}

#[test]
fn a_kernel_that_is_nearly_constant_is_warned_of() {
    let report = run(MODEL, json!({ "radius": 1000, "capacity": 0.001 }), &["applicants"]);
    assert!(
        report.warnings().contains("worse than chance")
            && report.cell("applicants", "A new firm", 3).reason().is_some()
    );
}

#[test]
fn a_firm_beyond_the_past_ones_has_no_curved_score() {
    let applicants = json!([{ "name": "Far", "ratio_1": -1, "ratio_2": 2 }]);
    let score = |kernel: &str| {
        let report = run(MODEL, json!({ "applicants": applicants, "kernel": kernel }), &["applicants"]);
        report.cell("applicants", "Far", 1).number()
    };
    assert!(score("mahalanobis").is_none() && score("linear").unwrap() > 1.0);
}

/// The values are scikit-learn's, with the best of 200 starts for the clusters.
#[test]
fn the_tanh_kernel_clipping_and_the_clusters_have_their_values() {
    near(new_firm(json!({ "kernel": "tanh", "radius": 10 }), 1), -0.539092, 1e-4);
    near(new_firm(json!({ "kernel": "gaussian", "clipping": 0.1 }), 1), -0.65431, 1e-4);
    let report = run(MODEL, json!({}), &["clusters"]);
    let [sound, weak] = [1.0, 2.0].map(|cluster| report.row("clusters", cluster));
    all_near(&[sound[1], sound[3], sound[4]], &[62.0, 0.02014516, 0.64112903], 1e-8);
    all_near(&[weak[1], weak[3], weak[4]], &[22.0, -0.16386364, 0.74545455], 1e-8);
}
