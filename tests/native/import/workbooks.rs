use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};
use serde_json::json;
use zip::write::SimpleFileOptions;

use super::*;

fn workbook(fill: impl FnOnce(&mut Workbook)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(&mut workbook);
    workbook.save_to_buffer().unwrap()
}

fn losses<'a>(workbook: &'a mut Workbook, name: &str, amounts: [f64; 3]) -> &'a mut Worksheet {
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    sheet.write(2, 1, "Loss").unwrap().write_column(3, 1, amounts).unwrap()
}

#[test]
fn a_cover_sheet_is_passed_over_and_numbers_keep_every_digit() {
    let file = workbook(|workbook| {
        workbook.add_worksheet().write(0, 0, "Fire claims").unwrap().write(1, 0, 2024).unwrap();
        let sheet = losses(workbook, "Data", [1.234, 0.1 + 0.2, 0.0]);
        sheet.write(6, 1, Formula::new("=2*4").set_result("8")).unwrap().write(7, 1, "9").unwrap();
    });
    assert_eq!(read(LOSSES, file).notes("“Data”").rows(), &json!([1.234, 0.1 + 0.2, 0, 8, 9]));
}

#[test]
fn several_sheets_of_numbers_are_asked_about() {
    let file = workbook(|workbook| {
        losses(workbook, "Fire", [1.0, 2.0, 4.0]);
        losses(workbook, "Motor", [5.0, 6.0, 7.0]);
    });
    assert_eq!(read(LOSSES, &file).questions, ["sheet"]);
    assert_eq!(corrected(LOSSES, &file, &[("sheet", "motor")]).rows(), &json!([5, 6, 7]));
}

#[test]
fn a_failed_formula_is_named() {
    let file = workbook(|workbook| {
        losses(workbook, "Data", [1.0, 2.0, 4.0])
            .write(4, 1, Formula::new("=NA()").set_result("#N/A"))
            .unwrap();
    });
    assert!(read(LOSSES, file).fault().starts_with("Row 5, column B (Loss): “#N/A”"));
}

#[test]
fn dates_and_per_cent_are_read_by_their_values() {
    let dated = workbook(|workbook| {
        let (day, format) =
            (ExcelDateTime::from_ymd(1999, 2, 1).unwrap(), Format::new().set_num_format("m/d/yy"));
        let sheet = workbook.add_worksheet().write_row(0, 0, ["Date", "Loss"]).unwrap();
        sheet.write_with_format(1, 0, day, &format).unwrap().write(1, 1, 5).unwrap();
    });
    assert_eq!(
        read(("risk-process", "history.losses"), dated).rows(),
        &json!([{ "date": "1999-02-01", "loss": 5 }])
    );
    let curve = workbook(|workbook| {
        let sheet = workbook.add_worksheet().write_row(0, 0, ["Term", "Rate"]).unwrap();
        sheet
            .write(1, 0, 10)
            .unwrap()
            .write_with_format(1, 1, 0.035, &Format::new().set_num_format("0.0%"))
            .unwrap();
    });
    assert_eq!(read(CURVE, curve).rows(), &json!([{ "maturity": 10, "rate": 0.035 }]));
}

#[test]
fn a_damaged_or_old_workbook_is_refused() {
    let file = workbook(|workbook| _ = losses(workbook, "Data", [1.0, 2.0, 4.0]));
    assert!(read(LOSSES, &file[..file.len() / 2]).fault().contains("damaged"));
    assert!(read(LOSSES, b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1").fault().contains("Save it as XLSX"));
}

#[test]
fn a_stray_cell_in_the_far_corner_is_refused_without_filling_the_sheet() {
    let file = workbook(|workbook| {
        _ = losses(workbook, "Data", [1.0, 2.0, 4.0]).write(1_048_575, 16_383, 1).unwrap()
    });
    assert!(read(LOSSES, file).fault().contains("1,000 columns"));
}

#[test]
fn a_workbook_that_unpacks_too_large_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file("xl/worksheets/sheet1.xml", SimpleFileOptions::default().compression_level(Some(1)))
        .unwrap();
    let spaces = vec![b' '; 1_000_000];
    (0..251).for_each(|_| archive.write_all(&spaces).unwrap());
    assert!(read(LOSSES, archive.finish().unwrap().into_inner()).fault().contains("250 MB"));
}
