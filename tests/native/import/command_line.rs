use std::fs;

use actuarium::Report;
use serde_json::json;
use tempfile::TempDir;

use super::*;
use crate::cli::{complaint, execute, printed};
use crate::support::*;

/// The argument of `--data` for a new file.
fn data(folder: &TempDir, input: &str, contents: &str) -> String {
    let file = folder.path().join(format!("{input}.csv"));
    fs::write(&file, contents).unwrap();
    format!("{input}={}", file.display())
}

fn inputs_of(link: &str) -> Value {
    Scenario::from_link(link).unwrap().inputs
}

#[test]
fn a_file_runs_and_its_remarks_go_to_standard_error() {
    let folder = TempDir::new().unwrap();
    let file = data(
        &folder,
        "triangle",
        "Motor\nAY;12;24;36;48\n2020;100;50;25;5\n2021;110;60;20\n2022;120;55\n2023;130\n",
    );
    let output =
        execute(&["run", "chain-ladder", "--data", &file, "--amounts", "incremental", "--format", "json"]);
    let report: Report = serde_json::from_slice(&output.stdout).unwrap();
    near(report.get("reserve"), 134.5179, 5e-5);
    assert!(String::from_utf8(output.stderr).unwrap().contains("triangle.csv: Row 1 was left out"));
}

#[test]
fn an_open_question_stops_the_run_and_names_its_flag() {
    let folder = TempDir::new().unwrap();
    let file = data(&folder, "severity", "Paid,Incurred\n10,15\n20,27\n");
    assert!(
        complaint(&["run", "ruin", "--data", &file])
            .contains("--column loss=…, one of: 1 (Paid), 2 (Incurred)")
    );
    let link = execute(&["link", "ruin", "--data", &file, "--column", "loss=Incurred"]).stdout;
    let severity = json!({ "family": "empirical", "losses": { "values": [15, 27] } });
    assert_eq!(inputs_of(&String::from_utf8(link).unwrap())["severity"], severity);
}

#[test]
fn a_correction_can_be_for_one_of_several_inputs() {
    let folder = TempDir::new().unwrap();
    let (table, curve) = (
        data(&folder, "life_table", "age,qx\n64,0.5\n65,0.5\n66,1\n"),
        data(&folder, "curve", "term;rate\n1;1,500%\n"),
    );
    let inputs = inputs_of(&printed(&[
        "link",
        "gao",
        "--data",
        &table,
        "--data",
        &curve,
        "--decimal",
        "curve:comma",
        "--set",
        "term=1",
    ]));
    assert_eq!(inputs["curve"]["points"][0]["rate"], json!(0.015));
    assert_eq!(inputs["life_table"]["custom"]["rows"][0]["qx"], json!(0.5));
}

#[test]
fn a_flag_that_does_nothing_and_an_input_that_is_no_table_are_errors() {
    let folder = TempDir::new().unwrap();
    let file = data(&folder, "severity", "loss\n1\n2\n");
    assert!(
        complaint(&["run", "ruin", "--data", &file, "--sheet", "Fire"])
            .contains("--sheet Fire applies to no file")
    );
    assert!(complaint(&["run", "ruin", "--data", "capital=none.csv"]).contains("not a table"));
    assert!(complaint(&["run", "ruin", "--data", "severty=none.csv"]).contains("severity"));
    assert!(complaint(&["run", "ruin", "--data", "severity=none.csv"]).contains("none.csv"));
}

#[test]
fn a_million_losses_import_and_fit() {
    let folder = TempDir::new().unwrap();
    // Half are 10 and half 1,000, so the logarithms have the mean ln 100 and the deviation ln 10.
    let file = data(&folder, "losses", &format!("loss\n{}", "10\n1000\n".repeat(500_000)));
    let report: Report = serde_json::from_str(&printed(&[
        "run",
        "loss-fit",
        "--data",
        &file,
        "--set",
        "estimator=maximum-likelihood",
        "--format",
        "json",
    ]))
    .unwrap();
    let lognormal = report.offers.iter().find(|offer| offer.value["family"] == "lognormal").unwrap();
    close(lognormal.value["mu"].as_f64().unwrap(), 2.0 * std::f64::consts::LN_10, 1e-6);
    close(lognormal.value["sigma"].as_f64().unwrap(), std::f64::consts::LN_10, 1e-6);
}
