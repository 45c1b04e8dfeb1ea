use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::support::*;

pub fn execute(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_actuarium")).args(arguments).output().unwrap()
}

#[track_caller]
pub fn printed(arguments: &[&str]) -> String {
    let output = execute(arguments);
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn complaint(arguments: &[&str]) -> String {
    let output = execute(arguments);
    assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

fn ruin_probability(scenario: &str) -> f64 {
    let report: Value = serde_json::from_str(&printed(&["run", scenario, "--format", "json"])).unwrap();
    report["figures"]["ruin_probability"]["value"].as_f64().unwrap()
}

#[test]
fn list_and_schema() {
    let models: Vec<Value> = serde_json::from_str(&printed(&["list", "--format", "json"])).unwrap();
    let ruin = models.iter().find(|model| model["id"] == "ruin").unwrap();
    assert_eq!(ruin.as_object().unwrap().keys().collect::<Vec<_>>(), ["id", "area", "title", "question"]);
    assert_eq!(printed(&["list"]).lines().count(), models.len());
    let schema: Value = serde_json::from_str(&printed(&["schema", "ruin"])).unwrap();
    assert_eq!(schema["properties"]["loading"]["default"], json!(0.3));
}

#[test]
fn a_link_with_a_change_runs_to_the_changed_figure() {
    let link = printed(&["link", "ruin", "--set", "capital=20", "--base", "https://example.org/tools/"]);
    assert!(link.starts_with("https://example.org/tools/#/ruin/v1."));
    near(ruin_probability(link.trim()), 0.057197, 5e-7);
    assert!(printed(&["run", "deductibles", "--set", "deductible.kind=franchise"]).contains("721,069"));
}

#[test]
fn workers_change_nothing_and_a_pipe_gets_no_progress_bar() {
    let on = |workers: &str| printed(&["run", "ruin", "--set", "paths=3000000", "--workers", workers]);
    assert_eq!(on("1"), on("3"));
    assert!(complaint(&["run", "ruin", "--workers", "0"]).contains("from 1 to 64"));
}

#[test]
fn a_file_is_read_in_the_encodings_that_editors_save() {
    let text = "{\r\n \"model\": \"ruin\", \"title\": \"Cramér\", \"inputs\": { \"capital\": 5 } }\r\n";
    let marked = format!("\u{feff}{text}");
    let encodings: [Vec<u8>; 5] = [
        text.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("book #1.json");
    for bytes in encodings {
        fs::write(&file, bytes).unwrap();
        let report = printed(&["run", file.to_str().unwrap()]);
        assert!(report.starts_with("Cramér\n") && report.contains("35.9660%"));
    }
    fs::write(&file, b"{ \"title\": \"Cram\xe9r\" }").unwrap();
    assert!(complaint(&["run", file.to_str().unwrap()]).contains("Save it as UTF-8"));
}

#[test]
fn out_writes_tables_and_charts() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new");
    printed(&["run", "deductibles", "--out", out.to_str().unwrap()]);
    let kinds = fs::read_to_string(out.join("kinds.csv")).unwrap();
    assert!(kinds.contains("Fixed amount,\"500,000\",535244.34642"), "{kinds}");
    assert!(fs::read_to_string(out.join("figures.csv")).unwrap().contains("premium_per_loss"));
    let chart = fs::read_to_string(out.join("premium_by_level.svg")).unwrap();
    assert!(roxmltree::Document::parse(&chart).is_ok() && chart.contains("Franchise"));
}

#[test]
fn errors_go_to_standard_error() {
    assert!(complaint(&["run", "riun"]).contains("Did you mean \"ruin\"?"));
    assert!(complaint(&["schema", "nothing"]).contains("not a known model"));
    assert!(complaint(&["run", "missing.json"]).contains("no such file"));
    assert!(complaint(&["run", "ruin", "--set", "capital=-1"]).contains("capital: Must be a number from 0"));
    assert!(complaint(&["run", "ruin", "--set", "capital"]).contains("PATH=VALUE"));
    assert!(complaint(&["link", "http://localhost/#/ruin/v1.eJ"]).contains("damaged"));
}
