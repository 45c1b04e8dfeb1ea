//! The exported workbook, read back with another library than wrote it.

use std::fs;

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::json;

use crate::cli::printed;
use crate::support::*;

#[test]
fn it_holds_inputs_figures_and_tables_in_full_and_no_formula() {
    let folder = tempfile::tempdir().unwrap();
    let (file, formula) = (folder.path().join("scenario.json"), "=HYPERLINK(\"x\",\"<b>\")");
    let inputs = json!({ "book": [{ "policy": "=1+1", "fund": 100 }] });
    fs::write(
        &file,
        json!({ "model": "gao", "title": formula, "note": "@SUM(1)", "inputs": inputs }).to_string(),
    )
    .unwrap();
    printed(&["run", file.to_str().unwrap(), "--out", folder.path().to_str().unwrap()]);

    let mut book: Xlsx<_> = open_workbook(folder.path().join("report.xlsx")).unwrap();
    let report =
        actuarium::run(&actuarium::Scenario::new("gao").with_inputs(inputs), &Default::default()).unwrap();
    let names = book.sheet_names();
    assert_eq!(names[..3], ["About", "Inputs", "Figures"]);
    assert!(names.len() > 3 + report.tables.len());
    let mut cells = Vec::new();
    for name in names {
        assert!(book.worksheet_formula(&name).unwrap().is_empty(), "{name}");
        cells.extend(book.worksheet_range(&name).unwrap().used_cells().map(|(_, _, cell)| cell.clone()));
    }
    for text in [formula, "@SUM(1)", "=1+1", "guaranteed_price"] {
        assert!(cells.contains(&Data::String(text.to_owned())), "{text}");
    }
    let in_tables =
        report.tables.iter().flat_map(|table| &table.rows).flatten().filter_map(|cell| cell.number());
    for number in in_tables.chain([report.get("value")]).filter(|number| number.is_finite()) {
        assert!(cells.contains(&Data::Float(number)), "{number}");
    }
}
