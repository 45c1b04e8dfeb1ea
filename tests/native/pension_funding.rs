//! Owadally (2003).

use serde_json::json;

use crate::support::*;

const MODEL: &str = "pension-funding";
const METHODS: [&str; 3] = ["amortisation", "spreading", "modified"];

/// Its Tables 1 and 2: the year, three funds and three contributions, in per cent.
const OPTIMISTIC: [[f64; 7]; 17] = [
    [0.0, 100.0, 100.0, 100.0, 11.8, 11.8, 11.8],
    [2.0, 97.4, 97.4, 97.6, 42.5, 39.7, 55.6],
    [4.0, 96.0, 95.8, 96.7, 72.5, 58.1, 78.2],
    [6.0, 95.7, 94.6, 96.6, 87.0, 70.1, 88.8],
    [8.0, 95.7, 93.9, 96.8, 86.6, 78.1, 92.9],
    [10.0, 95.7, 93.4, 97.2, 86.6, 83.3, 93.4],
    [12.0, 95.7, 93.1, 97.7, 86.6, 86.7, 92.3],
    [14.0, 95.7, 92.9, 98.1, 86.6, 89.0, 90.5],
    [16.0, 95.7, 92.8, 98.4, 86.6, 90.5, 88.4],
    [18.0, 95.7, 92.7, 98.8, 86.6, 91.4, 86.5],
    [20.0, 95.7, 92.6, 99.0, 86.6, 92.1, 84.8],
    [25.0, 95.7, 92.6, 99.5, 86.6, 92.9, 81.7],
    [30.0, 95.7, 92.5, 99.7, 86.6, 93.2, 79.8],
    [35.0, 95.7, 92.5, 99.8, 86.6, 93.3, 78.8],
    [40.0, 95.7, 92.5, 99.9, 86.6, 93.3, 78.3],
    [45.0, 95.7, 92.5, 100.0, 86.6, 93.3, 78.0],
    [50.0, 95.7, 92.5, 100.0, 86.6, 93.3, 77.8],
];
const CAUTIOUS: [[f64; 7]; 17] = [
    [0.0, 100.0, 100.0, 100.0, 238.8, 238.8, 238.8],
    [2.0, 106.3, 106.3, 105.7, 169.1, 175.9, 124.1],
    [4.0, 110.2, 110.7, 107.5, 96.5, 132.3, 66.3],
    [6.0, 111.2, 113.8, 107.3, 57.1, 102.2, 41.7],
    [8.0, 111.2, 115.9, 106.3, 54.6, 81.3, 35.2],
    [10.0, 111.3, 117.3, 105.1, 54.1, 66.9, 37.7],
    [12.0, 111.3, 118.3, 103.8, 54.1, 56.9, 44.0],
    [14.0, 111.3, 119.0, 102.8, 54.1, 50.0, 51.2],
    [16.0, 111.3, 119.5, 102.0, 54.1, 45.3, 57.8],
    [18.0, 111.3, 119.9, 101.3, 54.1, 42.0, 63.4],
    [20.0, 111.3, 120.1, 100.9, 54.1, 39.7, 67.7],
    [25.0, 111.3, 120.4, 100.3, 54.1, 36.6, 74.2],
    [30.0, 111.3, 120.5, 100.1, 54.1, 35.3, 76.7],
    [35.0, 111.3, 120.6, 100.0, 54.1, 34.9, 77.5],
    [40.0, 111.3, 120.6, 100.0, 54.1, 34.7, 77.7],
    [45.0, 111.3, 120.6, 100.0, 54.1, 34.6, 77.7],
    [50.0, 111.3, 120.6, 100.0, 54.1, 34.5, 77.7],
];

fn limits(report: &actuarium::Report) -> Vec<f64> {
    ["funding", "contribution"]
        .iter()
        .flat_map(|side| METHODS.map(|method| 100.0 * report.get(&format!("{method}_{side}"))))
        .collect()
}

#[test]
fn the_printed_tables_and_their_limits() {
    for (assumed, printed, expected) in [
        (0.06, OPTIMISTIC, [95.7183, 92.5142, 100.0, 86.5979, 93.3054, 77.6345]),
        (0.01, CAUTIOUS, [111.2526, 120.605, 100.0, 54.0781, 34.4997, 77.6345]),
    ] {
        let report = run(MODEL, json!({ "assumed_return": assumed }), &["by_year"]);
        for row in printed {
            all_near(
                &report.row("by_year", row[0])[1..].iter().map(|share| 100.0 * share).collect::<Vec<_>>(),
                &row[1..],
                0.08,
            );
        }
        all_near(&limits(&report), &expected, 5e-5);
    }
    all_near(
        &all(&figures(MODEL, json!({})), &["normal_cost", "spreading_factor"]),
        &[0.348462, 0.776041],
        5e-7,
    );
}

#[test]
fn the_life_table_gives_the_papers_plan() {
    let report = figures(MODEL, json!({ "plan": { "kind": "table" } }));
    all_close(&all(&report, &["liability", "normal_cost"]), &[16.943, 0.34835], 3e-5);
}

/// In the last case the paper's sufficient condition fails, and amortisation still settles.
#[test]
fn a_long_run_reaches_its_limit_and_balances() {
    for (actual, assumed, period) in [(0.045, 0.06, 5), (0.03, 0.0, 10), (0.0, 0.15, 20)] {
        let inputs = json!({ "actual_return": actual, "assumed_return": assumed, "amortisation_period": period, "horizon": 200, "second_factor": 0.5, "first_factor": 0.5 });
        let report = run(MODEL, with(inputs, json!({ "initial_deficit": 0.3 })), &["by_year"]);
        let last = report.row("by_year", 200.0);
        all_near(&last[1..].iter().map(|share| 100.0 * share).collect::<Vec<_>>(), &limits(&report), 1e-4);
        for method in 1..4 {
            near(
                last[method + 3] * report.get("normal_cost") + last[method] * 16.94 * actual / (1.0 + actual),
                1.0,
                1e-6,
            );
        }
    }
}

#[test]
fn every_path_follows_the_funds_own_recursion() {
    let report = run(MODEL, json!({ "initial_deficit": 0.2, "first_returns": [-0.25, 0.3] }), &["by_year"]);
    for (year, earned) in [-0.25, 0.3].into_iter().chain([0.045; 20]).enumerate() {
        let [now, next] = [year, year + 1].map(|year| report.row("by_year", year as f64));
        for method in 1..4 {
            near(
                16.94 * next[method],
                (1.0 + earned) * (16.94 * now[method] + now[method + 3] * report.get("normal_cost") - 1.0),
                1e-12,
            );
        }
    }
}

#[test]
fn identities() {
    let right =
        run(MODEL, json!({ "actual_return": 0, "assumed_return": 0, "initial_deficit": 0.2 }), &["by_year"]);
    all_near(&right.row("by_year", 4.0)[1..4], &[0.88; 3], 1e-14);
    let prompt =
        run(MODEL, json!({ "amortisation_period": 1, "spread_period": 1 }), &["by_year", "payments"]);
    all_close(&column(&prompt.tables[0], 4), &column(&prompt.tables[0], 5), 1e-12);
    // Equation (36).
    let (first, second) = (0.776041, 0.8);
    let [one, other] =
        [first, second].map(|factor| (1.0 - 1.06 * factor) * (1.0 - factor) / 1.06 / (second - first));
    let expected = (one * libm::pow(first, 3.0) - other * libm::pow(second, 3.0)) * libm::pow(1.06, 3.0);
    close(run(MODEL, json!({}), &["payments"]).charts[0].series()[2].points[3].1.unwrap(), expected, 1e-5);
}

#[test]
fn an_unstable_method_has_a_path_and_no_limit() {
    let report = run(
        MODEL,
        json!({ "actual_return": 0.2, "assumed_return": 0.01, "amortisation_period": 30, "spread_period": 30, "second_factor": 0.995 }),
        &["by_year"],
    );
    assert!(
        report.reason("amortisation_funding").contains("never")
            && report.reason("spreading_funding").contains("never")
    );
    assert!(report.reason("modified_funding").contains("K₂") && report.row("by_year", 50.0)[2] > 100.0);
    assert_eq!(refusal(MODEL, json!({ "plan": { "liability": 30 } })).path.unwrap(), "plan.liability");
}

/// With little volatility the fund is close to normal, and 5% to 95% is 3.29 standard deviations.
#[test]
fn random_returns_have_dufresnes_spread() {
    let report = run(MODEL, json!({ "return_deviation": 0.01 }), &["at_horizon"]);
    let cell = |place| report.cell("at_horizon", "Spreading", place).number().unwrap();
    all_close(
        &[cell(3) - cell(1), cell(6) - cell(4)].map(|width| width / 3.2897),
        &all(&report, &["funding_deviation", "contribution_deviation"]),
        0.03,
    );
    near(cell(2), 0.925142, 1e-3);
}
