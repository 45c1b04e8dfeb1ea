//! The source prints too few of its units. Values are from SciPy's linear programmes.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "efficiency-dea-fdh";

fn scores(inputs: Value) -> Vec<f64> {
    column(run(MODEL, inputs, &["scores"]).table("scores").unwrap(), 1)
}

#[test]
fn the_branches_and_the_agencies_have_their_scores() {
    all_near(
        &scores(json!({ "units": { "kind": "own" }, "technology": "constant" })),
        &[1.0, 0.95679, 1.0],
        1e-6,
    );
    assert_eq!(scores(json!({ "units": { "kind": "own" } })), [1.0; 3]);
    let constant = [0.165075, 0.36397, 1.0, 0.573556, 1.0];
    for (technology, orientation, expected) in [
        ("variable", "input", [0.601449, 0.772246, 1.0, 1.0, 1.0]),
        ("non-decreasing", "input", [0.601449, 0.772246, 1.0, 1.0, 1.0]),
        ("variable", "output", [6.056978, 2.742052, 1.0, 1.0, 1.0]),
        ("constant", "input", constant),
        ("non-increasing", "input", constant),
        ("free-disposal", "input", [0.601449, 0.892194, 1.0, 1.0, 1.0]),
        ("free-disposal", "output", [1.571429, 1.375, 1.0, 1.0, 1.0]),
    ] {
        let units = json!({ "kind": "sample", "sample": "insurance-agencies" });
        all_near(
            &scores(json!({ "units": units, "technology": technology, "orientation": orientation })),
            &expected,
            1e-6,
        );
    }
}

#[test]
fn the_synthetic_units_have_their_means_and_identities() {
    for (technology, input, efficient, output) in
        [("variable", 0.4719, 4.0, 1.34169), ("free-disposal", 0.591869, 11.0, 1.265054)]
    {
        all_near(
            &all(&figures(MODEL, json!({ "technology": technology })), &["mean_score", "efficient"]),
            &[input, efficient],
            1e-6,
        );
        near(
            figures(MODEL, json!({ "technology": technology, "orientation": "output" })).get("mean_score"),
            output,
            1e-6,
        );
    }
    let [input, output] = ["input", "output"]
        .map(|orientation| scores(json!({ "technology": "constant", "orientation": orientation })));
    input.iter().zip(output).for_each(|(input, output)| near(input * output, 1.0, 1e-7));
}

/// The third unit can halve its inputs, and then still has 1 too much of the second.
#[test]
fn slack_and_the_score_against_the_others_are_found_in_any_unit() {
    for scale in [1.0, 1e12] {
        let rows = [(1.0, 2.0), (2.0, 1.0), (2.0, 6.0)]
            .map(|(first, second)| json!({ "input_1": first * scale, "input_2": second, "output_1": 1 }));
        let report = run(MODEL, json!({ "units": { "kind": "own", "rows": rows } }), &["scores", "targets"]);
        all_close(
            &[1, 2, 3, 4, 5].map(|place| column(report.table("targets").unwrap(), place)[2]),
            &[scale, 3.0, scale, 2.0, 1.0],
            1e-7,
        );
        near(report.cell("scores", "Unit 1", 3).number().unwrap(), 2.0, 1e-7);
    }
    let rows = json!([{ "input_1": 1, "input_2": 1, "output_1": 1 }, { "input_1": 1, "output_1": 1 }]);
    assert_eq!(
        refusal(MODEL, json!({ "units": { "kind": "own", "rows": rows } })).path.unwrap(),
        "units.rows.1.input_2"
    );
}

#[test]
fn the_bootstrap_moves_the_mean_score_towards_the_truth() {
    let (mut plain, mut corrected) = (0.0, 0.0);
    for seed in 1..=4 {
        let inputs = json!({ "units": { "kind": "simulated", "count": 25 }, "orientation": "output", "paths": 100, "seed": seed });
        let report = run(MODEL, inputs, &["frontier"]);
        let units = report.charts[0].series()[..2].iter().flat_map(|series| &series.points);
        let truth = units.map(|(input, output)| (1.0 + input.sqrt()) / output.unwrap()).sum::<f64>() / 25.0;
        plain += truth - report.get("mean_score");
        corrected += truth - report.get("corrected_mean_score");
    }
    assert!(corrected.abs() < plain / 2.0, "{plain}, {corrected}");
}

/// The other 58 agencies are not printed, so one peer stands in for them, with the levels of Table 12.4.
#[test]
fn the_levels_of_table_12_4_are_the_scores_of_table_12_3_times_the_inputs() {
    let agencies = [
        ([138.0, 242.0, 10.0, 283_816.7], 0.38392, [52.981, 92.909, 3.8392, 108_960.0]),
        ([166.0, 124.0, 5.0, 156_727.5], 0.49063, [81.444, 60.838, 2.4531, 76_895.0]),
        ([152.0, 84.0, 3.0, 111_128.9], 0.86449, [131.4, 72.617, 2.5935, 96_070.0]),
        ([83.0, 109.0, 2.0, 139_831.4], 0.79892, [66.311, 87.083, 1.5978, 111_710.0]),
        ([108.0, 257.0, 0.0, 299_905.3], 1.0, [108.0, 257.0, 0.0, 299_910.0]),
    ];
    let unit = |[a, b, c, premium]: [f64; 4]| json!({ "input_1": a, "input_2": b, "input_3": c, "input_4": premium, "output_1": 1 });
    for (inputs, score, levels) in agencies {
        let units = json!({ "kind": "own", "rows": [unit(inputs), unit(levels)] });
        let report = run(MODEL, json!({ "units": units }), &["scores", "targets"]);
        close(report.cell("scores", "Unit 1", 1).number().unwrap(), score, 5e-5);
        all_close(
            &[1, 2, 3, 4].map(|place| report.cell("targets", "Unit 1", place).number().unwrap()),
            &levels,
            5e-5,
        );
    }
}
