use serde_json::json;

use super::*;

const WIDE: &str = "origin,0,1,2,3\n2020,100,150,175,180\n2021,110,170,190,\n2022,120,175,,\n2023,130,,,\n";
const AMOUNTS: [&[u32]; 4] = [&[100, 150, 175, 180], &[110, 170, 190], &[120, 175], &[130]];

fn amounts(read: &Read) -> Value {
    read.rows().as_array().unwrap().iter().map(|row| row["amounts"].clone()).collect()
}

/// A row for each amount, latest first.
fn long(heading: &str, line: impl Fn(usize, usize, u32) -> String) -> String {
    let cells = AMOUNTS
        .iter()
        .zip(2020..)
        .flat_map(|(row, year)| row.iter().enumerate().map(move |cell| (year, cell)));
    let lines: Vec<String> = cells.map(|(year, (lag, amount))| line(year, lag, *amount)).collect();
    lines.iter().rfold(heading.to_owned(), |file, line| format!("{file}\n{line}"))
}

#[test]
fn a_clean_triangle_is_read_without_a_remark() {
    let read = read(TRIANGLE, WIDE);
    assert_eq!(read.rows()[1], json!({ "origin": "2021", "amounts": [110, 170, 190] }));
    assert_eq!((amounts(&read), read.notes.as_str()), (json!(AMOUNTS), ""));
}

#[test]
fn every_layout_gives_the_same_triangle() {
    let files = [
        WIDE.replace("origin,0,1,2,3", "AY,12,24,36,48"),
        WIDE.replace("origin,0,1,2,3", ",Dev 1,Dev 2,Dev 3,Dev 4").replace(',', ";"),
        WIDE.replace("origin,0,1,2,3\n", ""),
        WIDE.replace(",\n", ",NA\n"),
        format!("Paid claims, motor\n\n{WIDE}Total,460,495,365,180\n"),
        "AY\t12m\t24m\t36m\t48m\n2023\t130\n2021\t110\t170\t190\n2022\t120\t175\n2020\t100\t150\t175\t180"
            .to_owned(),
        "AY,2020,2021,2022,2023\n2020,100,150,175,180\n2021,,110,170,190\n2022,,,120,175\n2023,,,,130"
            .to_owned(),
        "AY,1,2,3,4\n2020,100,150,175,180\n2021,110,170,190,0\n2022,120,175,0,0\n2023,130,-,-,-".to_owned(),
        "Incremental\nAY,1,2,3,4\n2020,100,50,25,5\n2021,110,60,20\n2022,120,55\n2023,130".to_owned(),
        long("origin,development,values", |year, lag, amount| format!("{year},{},{amount}", year + lag)),
        long("Paid;Months;Accident Year", |year, lag, amount| format!("{amount};{};{year}", 12 * lag + 12)),
        long("AY,Valuation date,Paid", |year, lag, amount| format!("{year},12/31/{},{amount}", year + lag)),
        long("", |year, lag, amount| format!("{year}\t{lag}\t{amount}")),
    ];
    for file in files {
        assert_eq!(read(TRIANGLE, &file).rows(), read(TRIANGLE, WIDE).rows(), "{file}");
    }
}

#[test]
fn a_range_without_origins_is_numbered() {
    let read = read(TRIANGLE, "100\t150\t175\t180\n110\t170\t190\n120\t175\n130\n");
    assert_eq!(amounts(read.notes("numbered from 1")), json!(AMOUNTS));
}

#[test]
fn cells_are_read_as_a_spreadsheet_shows_them() {
    let file = "AY\t1\t2\t3\t4\t5\t6\n2020\t1,234.50\t(2,500)\t$ 300\t-\t\t7\n2021\t1\t2\n";
    let read = corrected(TRIANGLE, file, &[("amounts", "cumulative")]);
    assert_eq!(amounts(read.notes("the dash was read as zero"))[0], json!([1234.5, -2500, 300, 0, null, 7]));
    let failed = corrected(TRIANGLE, file.replace("$ 300", "#N/A"), &[("amounts", "cumulative")]);
    assert!(failed.fault().starts_with("Row 2, column D (3): “#N/A” must be a number"), "{failed:?}");
    let continental = super::read(TRIANGLE, "AY\t1\t2\n2020\t1.234,50\t12\u{a0}000\n2021\t5\n");
    assert_eq!(amounts(&continental)[0], json!([1234.5, 12000]));
}

#[test]
fn zero_is_not_missing_and_a_triangle_need_not_be_square() {
    let read_back = |file: &str| amounts(&read(TRIANGLE, file));
    assert_eq!(read_back("ay,0,1,2\n1,100,150,165\n2,0,50\n3,80"), json!([[100, 150, 165], [0, 50], [80]]));
    assert_eq!(read_back(&WIDE.replace("170", ""))[1], json!([110, null, 190]));
    assert_eq!(
        read_back("ay,0,1\n2020,1,2\n2021,3,4\n2022,5,6\n2023,7"),
        json!([[1, 2], [3, 4], [5, 6], [7]])
    );
    assert_eq!(read_back("ay,0,1,2,3\n2020,1,2,3,4\n2021,5,6,7"), json!([[1, 2, 3, 4], [5, 6, 7]]));
}

#[test]
fn increments_are_recognised_and_can_be_corrected() {
    let file = "AY,1,2,3\n2020,100,50,(5)\n2021,110,60\n2022,120";
    assert_eq!(
        amounts(read(TRIANGLE, file).notes("read as incremental")),
        json!([[100, 150, 145], [110, 170], [120]])
    );
    assert_eq!(amounts(&corrected(TRIANGLE, file, &[("amounts", "cumulative")]))[0], json!([100, 50, -5]));
    assert_eq!(amounts(&corrected(TRIANGLE, WIDE, &[("amounts", "incremental")]))[2], json!([120, 295]));
    assert_eq!(
        corrected(TRIANGLE, WIDE.replace("170", ""), &[("amounts", "incremental")]).questions,
        ["blanks"]
    );
}

#[test]
fn two_lines_of_business_in_one_file_are_asked_about() {
    let lines = |year, lag, amount| format!("motor,{year},{lag},{amount}\nfire,{year},{lag},{}", 2 * amount);
    let file = long("line,origin,lag,paid", lines);
    assert_eq!(read(TRIANGLE, &file).questions, ["only.line"]);
    assert_eq!(amounts(&corrected(TRIANGLE, &file, &[("only.line", "motor")])), json!(AMOUNTS));
}

#[test]
fn a_spoiled_heading_is_a_fault_and_a_premium_is_only_unused() {
    for (heading, column) in [("origin,#N/A,1,2,3", "B"), ("origin,,1,2,3", "B"), ("origin,0,1,2,3x", "E")] {
        let read = read(TRIANGLE, WIDE.replace("origin,0,1,2,3", heading));
        assert!(read.fault().starts_with(&format!("Row 1, column {column}")), "{read:?}");
    }
    let read = read(TRIANGLE, "AY,Premium,1,2\n2021,500,10,20\n2022,640,30,\n2023,700,,");
    assert_eq!(amounts(read.notes("Column B (Premium) is not used")), json!([[10, 20], [30]]));
}

#[test]
fn an_amount_given_twice_names_both_rows() {
    let file = long("origin,lag,paid", |year, lag, amount| format!("{year},{lag},{amount}")) + "\n2023,0,131";
    assert!(
        read(TRIANGLE, file)
            .fault()
            .starts_with("Row 12, column C (paid): origin 2023 has an amount for this lag already, in row 2")
    );
}

#[test]
fn origins_are_put_in_order_across_a_century_and_by_quarter() {
    let origins = |file: &str| -> Value {
        read(TRIANGLE, file).rows().as_array().unwrap().iter().map(|row| row["origin"].clone()).collect()
    };
    assert_eq!(origins("AY,0,1,2\n00,5\n98,1,2,3\n99,4,5"), json!(["98", "99", "00"]));
    assert_eq!(
        origins("AQ,3,6,9\nQ1 2021,5\nQ3 2020,1,2,3\nQ4 2020,4,5"),
        json!(["Q3 2020", "Q4 2020", "Q1 2021"])
    );
}
