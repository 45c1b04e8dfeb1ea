//! The source prints no numbers. These come from closed forms and from SciPy.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "probability-distortion";

fn of(severity: Value) -> Value {
    json!({ "liability": { "severity": severity } })
}

fn three_outcomes(chances: [f64; 3]) -> Value {
    let rows = [0, 1, 2].map(|row| json!({ "amount": ([100, 200, 1000][row]), "probability": chances[row] }));
    json!({ "family": "discrete", "points": rows })
}

#[test]
fn the_gamma_liability_has_its_reference_values() {
    let report = figures(MODEL, json!({ "margin": 100 }));
    for (name, expected) in [
        ("best_estimate", 1000.0),
        ("esscher_value", 1041.6667),
        ("var", 1523.0778),
        ("tvar", 1615.6013),
        ("capital_at_risk", 615.6013),
        ("cost_of_capital_value", 1036.9361),
        ("cost_of_capital_margin", 36.9361),
        ("wang_value", 1050.612464),
        ("proportional_hazard_value", 1044.165738),
    ] {
        near(report.get(name), expected, 5e-5);
    }
    close(report.get("equivalent_risk_aversion"), 0.025 - 25.0 / 1036.9361, 2e-6);
    close(report.get("cost_of_capital_confidence"), 0.5983127, 1e-6);
    close(report.get("margin_confidence"), 0.70898969934, 1e-9);
    close(figures(MODEL, json!({ "unit_price": 0.9 })).get("esscher_value"), 937.5, 1e-12);
}

#[test]
fn a_normal_liability_has_its_closed_forms() {
    let report = figures(MODEL, json!({ "liability": { "kind": "normal" } }));
    close(report.get("esscher_value"), 1040.0, 1e-14);
    close(report.get("wang_value"), 1050.0, 1e-14);
    close(report.get("tvar"), 1000.0 + 200.0 * 2.665214220346, 1e-11);
    close(report.get("proportional_hazard_margin"), 200.0 * 0.209003316338, 1e-9);
}

#[test]
fn the_margins_run_from_nothing_to_the_shortfall() {
    let none = figures(
        MODEL,
        json!({ "risk_aversion": 0, "cost_of_capital": 0, "wang_shift": 0, "hazard_index": 1 }),
    );
    let certain = json!({ "family": "discrete", "points": [{ "amount": 1000, "probability": 1 }] });
    for report in [none, figures(MODEL, of(certain))] {
        for name in ["esscher", "cost_of_capital", "wang", "proportional_hazard"] {
            close(report.get(&format!("{name}_value")), 1000.0, 1e-10);
            report.covers(&format!("{name}_margin"), 0.0, 0.0);
        }
    }
    near(figures(MODEL, json!({ "cost_of_capital": 1 })).get("cost_of_capital_value"), 1615.6013, 5e-5);
    let report = run(MODEL, json!({}), &["by_risk_aversion"]);
    assert!(report.charts[0].series()[0].points.is_sorted_by(|left, right| left.1 < right.1));
}

#[test]
fn the_esscher_value_says_where_it_ends() {
    for family in ["lognormal", "pareto"] {
        assert!(
            figures(MODEL, of(json!({ "family": family }))).reason("esscher_value").contains("heavy tail")
        );
    }
    let between = figures(MODEL, json!({ "risk_aversion": 0.02 }));
    close(between.get("esscher_value"), 5000.0, 1e-12);
    assert!(between.warnings().contains("infinite variance"));
    assert!(figures(MODEL, json!({})).warnings().is_empty());
    assert!(
        figures(MODEL, json!({ "risk_aversion": 0.025 })).reason("esscher_value").contains("below 0.025")
    );
    let steep = with(of(three_outcomes([0.9, 0.08, 0.02])), json!({ "risk_aversion": 50 }));
    assert_eq!(figures(MODEL, steep).get("esscher_value"), 1000.0);
    let no_mean = refusal(MODEL, of(json!({ "family": "pareto", "shape": 1 })));
    assert_eq!(no_mean.path.as_deref(), Some("liability"));
}

#[test]
fn the_weights_average_one_and_split_the_mass_at_the_var() {
    let steps = with(of(three_outcomes([0.9, 0.08, 0.02])), json!({ "tail_probability": 0.05 }));
    let weibull = of(json!({ "family": "weibull", "shape": 3, "scale": 1000 }));
    for inputs in [json!({}), json!({ "liability": { "kind": "normal" } }), weibull, steps.clone()] {
        let report = run(MODEL, inputs, &["bands"]);
        let table = report.table("bands").unwrap();
        for weights in 2..6 {
            let terms = column(table, 1).into_iter().zip(column(table, weights));
            close(terms.map(|(chance, weight)| chance * weight).sum(), 1.0, 1e-10);
        }
        assert!(column(table, 3).is_sorted());
    }
    let report = run(MODEL, steps, &["bands"]);
    close(report.get("tvar"), (0.03 * 200.0 + 0.02 * 1000.0) / 0.05, 1e-12);
    for (found, expected) in column(report.table("bands").unwrap(), 2).into_iter().zip([0.94, 1.39, 2.14]) {
        close(found, expected, 1e-12);
    }
}

#[test]
fn news_moves_weight_to_the_tail() {
    let report = figures(MODEL, json!({ "liability": { "kind": "normal" }, "later": {} }));
    close(report.get("later_tail_probability"), 0.0756249570335, 1e-10);
    close(report.get("later_weight_on_mean"), 0.674439586633, 1e-10);
    close(report.get("later_cost_of_capital_value"), 1341.98805068, 1e-9);
    close(report.get("later_esscher_value"), 1272.5, 1e-14);
}

/// Today's law is an even mixture of the two later ones.
#[test]
fn the_weighted_later_values_average_to_todays() {
    let today = with(of(three_outcomes([0.9, 0.08, 0.02])), json!({ "tail_probability": 0.05 }));
    let weighted = |chances: [f64; 3]| {
        let report = figures(
            MODEL,
            with(
                today.clone(),
                json!({ "later": {
            "liability": { "kind": "any", "severity": three_outcomes(chances) },
        } }),
            ),
        );
        (0.94 + 1.2 * report.get("later_tail_probability")) * report.get("later_cost_of_capital_value")
    };
    let average = (weighted([0.98, 0.02, 0.0]) + weighted([0.82, 0.14, 0.04])) / 2.0;
    close(average, 0.94 * 126.0 + 0.06 * 520.0, 1e-12);
}

#[test]
fn esscher_weights_on_many_lives_are_a_prudent_table() {
    let lives = actuarium::presets(MODEL).unwrap().pop().unwrap().scenario.inputs;
    close(figures(MODEL, lives).get("esscher_value"), 200.0 * 0.012 * 500.0, 1e-4);
}

#[test]
fn life_table_weights_average_one_and_return_the_prudent_rate() {
    let report = figures(MODEL, json!({ "mortality": { "best_estimate": 0.2, "prudent": 0.3 } }));
    close(0.2 * report.get("death_weight"), 0.3, 1e-14);
    close(0.2 * report.get("death_weight") + 0.8 * report.get("survival_weight"), 1.0, 1e-14);
}

/// Among 200 lives with a chance of 1% each, at most two die with probability 0.67668.
#[test]
fn a_mean_on_a_point_mass_has_the_confidence_of_that_mass() {
    let lives = actuarium::presets(MODEL).unwrap().pop().unwrap().scenario.inputs;
    let report = run(MODEL, lives, &["values"]);
    let values = report.table("values").unwrap();
    let confidence = values.columns.iter().position(|column| column.label.contains("onfidence")).unwrap();
    near(values.rows[0][confidence].number().unwrap(), 0.67668, 1e-5);
}
