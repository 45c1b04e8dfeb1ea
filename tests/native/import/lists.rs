use serde_json::json;

use super::*;

const DATED: Input = ("risk-process", "history.losses");

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn a_clean_file_is_read_without_a_remark() {
    let read = read(LOSSES, "loss\n1200.5\n0\n56000\n");
    assert_eq!((read.rows(), read.notes.as_str()), (&json!([1200.5, 0, 56000]), ""));
}

#[test]
fn every_spelling_of_a_list_gives_the_same_losses() {
    let files: Vec<Vec<u8>> = vec![
        "1200.5\n340\n56000".into(),
        "1200.5, 340, 56000".into(),
        "\u{feff}Loss\r\n1200.5\r\n340\r\n56000\r\n".into(),
        "loss\r1200.5\r340\r56000\r".into(),
        utf16("\u{feff}ID\tLOSS\r\na\t1200.5\r\nb\t340\r\nc\t56000\r\n", u16::to_le_bytes),
        utf16("\u{feff}loss\n1200.5\n340\n56000\n", u16::to_be_bytes),
        utf16("loss\n1200.5\n340\n56000\n", u16::to_le_bytes),
        b"Sch\xe4den;Loss\na;1.200,50 \x80\nb;340,00 \x80\nc;56.000,00 \x80\n".to_vec(),
        "sep=;\nid;loss\n7;1200,5\n8;340\n9;56000\n".into(),
        "Loss\n1200,5\n340\n56000\n".into(),
        "Loss\n1,200.50\n340.00\n56,000.00\n".into(),
        "Claim no,Claim Amount (USD)\n1,\"$1,200.50\"\n2,$340\n3,\"$56,000\"\n".into(),
        "loss\n1\u{202f}200,5\n340\n56\u{a0}000\n".into(),
        "loss\nCHF 1'200.50\nCHF 340\nCHF 56'000\n".into(),
        "Fire losses 2024\n\n id , loss \n\n1, 1200.5\n,\n2, 340\n3, 5.6E+04\nTotal,57540.5\n\nSource: claims\n".into(),
        "\"\",\"x\"\n\"1\",1200.5\n\"2\",340\n\"3\",56000\n".into(),
        "date        loss\n2024-01-03  1200.5\n2024-02-01   340\n2024-03-09 56000\n".into(),
    ];
    for file in files {
        assert_eq!(
            read(LOSSES, &file).rows(),
            &json!([1200.5, 340, 56000]),
            "{}",
            String::from_utf8_lossy(&file)
        );
    }
}

#[test]
fn every_row_that_is_left_out_is_named() {
    read(LOSSES, "Fires\nname,loss\na,5\nb,7\nname,loss\nc,9\nTotal,21\nChecked by the auditor\n")
        .notes("Row 1 was left out: above the heading.")
        .notes("Row 5 was left out: the heading again.")
        .notes("Row 7 was left out: a total.")
        .notes("Row 8 was left out: a note below the table.");
}

#[test]
fn a_last_row_that_happens_to_be_the_sum_is_asked_about() {
    let file = "loss\n1\n2\n3\n6\n";
    assert_eq!(read(LOSSES, file).questions, ["totals"]);
    assert_eq!(corrected(LOSSES, file, &[("totals", "keep")]).rows(), &json!([1, 2, 3, 6]));
    assert_eq!(corrected(LOSSES, file, &[("totals", "skip")]).rows(), &json!([1, 2, 3]));
}

#[test]
fn a_wrong_cell_is_named_by_row_and_column() {
    for cell in ["#N/A", "12O", "seven", "-5", "(2,500)", "1e999", "1e16"] {
        let read = read(LOSSES, format!("id\tPaid\n\na\t10.5\nb\t{cell}\nc\t30\n"));
        assert!(
            read.fault().starts_with(&format!("Row 4, column B (Paid): “{cell}” must be a number")),
            "{read:?}"
        );
    }
    assert!(read(LOSSES, "10\n20\nseven\n").fault().starts_with("Row 3, column A"));
    assert!(read(LOSSES, "id,loss\na,5\nb,1,234\n").fault().starts_with("Row 3 has 3 cells"));
    assert!(read(LOSSES, "id,loss\n\"a,5\nb,6\nc,7\n").fault().contains("never closed"));
    assert!(read(LOSSES, "id\tloss\na\t1.5\nb\t2,5\nc\t3.25\n").fault().contains("decimal point"));
}

#[test]
fn a_blank_is_not_zero_and_is_not_dropped_unasked() {
    let file = "id,loss\na,5\nb,\nc,0\nd,NA\n";
    assert_eq!(read(LOSSES, file).questions, ["blanks"]);
    let skipped = corrected(LOSSES, file, &[("blanks", "skip")]);
    assert_eq!(skipped.notes("Rows 3, 5 were left out").rows(), &json!([5, 0]));
}

#[test]
fn an_ambiguous_mark_shows_its_reading_or_asks() {
    assert_eq!(read(LOSSES, "1,234").notes("read as 1234, but could mean 1.234").rows(), &json!([1234]));
    read(LOSSES, "100,25\n300,45\n").notes("commas were read as part of the numbers");
    assert_eq!(corrected(LOSSES, "1,234", &[("decimal", "comma")]).rows(), &json!([1.234]));
    assert_eq!(read(LOSSES, "loss\n1.234\n560\n12.500\n").questions, ["decimal"]);
    assert_eq!(read(LOSSES, "id;loss\na;1.234\nb;2.500\n").questions, ["decimal"]);
}

#[test]
fn rival_columns_are_asked_about_and_can_be_named_three_ways() {
    let file = "Paid,Incurred\n10,15\n20,27\n";
    assert_eq!(read(LOSSES, file).questions, ["column.loss"]);
    for column in ["incurred", "B", "2"] {
        assert_eq!(corrected(LOSSES, file, &[("column.loss", column)]).rows(), &json!([15, 27]));
    }
    assert!(corrected(LOSSES, file, &[("column.loss", "net")]).fault().contains("1 (Paid), 2 (Incurred)"));
}

#[test]
fn rows_can_be_picked_by_a_column() {
    let picked = corrected(LOSSES, "Line,Loss\nFire,1\nMotor,2\nFire,4\n", &[("only.line", "fire")]);
    assert_eq!(picked.notes("2 of 3 rows").rows(), &json!([1, 4]));
}

#[test]
fn a_heading_with_deductibles_fills_the_table_of_claims() {
    let claims = read(FITTED, "Deductible,Loss\n100,250\n50,900\n0,10\n0,20\n0,30\n");
    assert_eq!((&claims.rows()[1]["loss"], &claims.rows()[1]["deductible"]), (&json!(900), &json!(50)));
}

#[test]
fn dates_are_read_in_any_spelling_and_their_order_is_never_guessed() {
    let spellings = [
        ["1998-06-30", "1999-02-01"],
        ["30/06/1998", "01/02/1999"],
        ["6/30/98", "2/1/99"],
        ["30.6.1998", "1.2.1999"],
        ["30-Jun-98", "1-FEB-99"],
        ["June 30th, 1998", "Feb 1, 1999"],
        ["19980630", "19990201"],
        ["1998-06-30T10:00:00Z", "1999/02/01 00:00"],
    ];
    let expected = json!([{ "date": "1998-06-30", "loss": 5 }, { "date": "1999-02-01", "loss": 7 }]);
    for [first, second] in spellings {
        assert_eq!(
            read(DATED, format!("Amount\tDate\n5\t{first}\n7\t{second}\n")).rows(),
            &expected,
            "{first}"
        );
    }
    let file = "date,loss\n01/02/1999,5\n03/04/1999,7\n";
    assert_eq!(read(DATED, file).questions, ["dates"]);
    assert_eq!(corrected(DATED, file, &[("dates", "month-first")]).rows()[0]["date"], "1999-01-02");
    assert!(read(DATED, "date,loss\n1999-02-30,5\n1999-03-01,6\n").fault().starts_with("Row 2, column A"));
}

#[test]
fn a_curve_may_have_tenors_and_per_cent_in_any_order() {
    let expected = json!([{ "maturity": 0.5, "rate": -0.001 }, { "maturity": 10, "rate": 0.035 }]);
    let files = [
        "maturity,rate\n0.5,-0.001\n10,0.035\n",
        "Tenor;Yield\n10Y;3,5%\n6M;(0,1%)\n",
        "Rate (%)\tTerm\n−0.1\t0.5\n3.5\t10\n",
        "Term,Rate\n-,-\n0.5,-0.1%\n10,3.5%\n",
        "Term,Rate\nyears,(p.a.)\n0.5,-0.1%\n10,3.5%\n",
        "Months,Spot\n6,-0.1\n120,3.5\n",
    ];
    for file in files {
        assert_eq!(read(CURVE, file).rows(), &expected, "{file}");
    }
    assert_eq!(read(CURVE, "term,rate\n1,0.15\n2,0.2\n").questions, ["rates"]);
}

#[test]
fn a_book_keeps_blanks_and_takes_a_guaranteed_rate_in_any_form() {
    let book =
        read(("gao", "book"), "Policy No;Fund value;GAR;Age\nA;1000;11,1%;\nB;2000;0,111;50\nC;0;111;55\n");
    let rows = book.rows().as_array().unwrap();
    assert!(rows.iter().all(|row| row["pension_per_thousand"] == 111), "{rows:?}");
    assert_eq!([&rows[0]["age"], &rows[1]["age"], &rows[2]["fund"]], [&Value::Null, &json!(50), &json!(0)]);
}

#[test]
fn what_is_no_table_is_refused() {
    for file in [&b""[..], b" \n\n", b"loss\n", b"%PDF-1.7\n1 0 obj", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"] {
        assert!(read(LOSSES, file).outcome.is_err(), "{file:?}");
    }
}

#[test]
fn each_limit_is_stated_when_it_is_passed() {
    assert!(read(LOSSES, vec![b'1'; 50_000_001]).fault().contains("50 MB"));
    assert!(read(LOSSES, "1;".repeat(1001)).fault().contains("1,000 columns"));
    assert!(read(LOSSES, (";".repeat(999) + "1\n").repeat(5001)).fault().contains("5,000,000 cells"));
    assert!(read(FITTED, "7\n".repeat(1_000_001)).fault().contains("1,000,000 rows"));
}

#[test]
fn a_failed_formula_is_no_name() {
    let file = "risk,period,ratio\n#1,1,5\n#1,2,6\n#REF!,1,7\n";
    let fault = read(("credibility", "approach.experience"), file).fault().to_owned();
    assert!(fault.contains("Row 4") && fault.contains("failed formula"), "{fault}");
}

#[test]
fn a_blank_that_takes_its_default_is_remarked_on() {
    let read = read(("growth-optimal-portfolio", "market"), "weight,return_1\n2,10%\n,-5%\n");
    read.notes("Row 3, column A (weight): there is no value. Blanks there were read as 1.");
    assert_eq!(read.rows()[1]["weight"], 1.0);
}
