use serde_json::json;

use super::*;

const CELLS: [(u32, u32); 9] = [
    (2000, 108),
    (2000, 109),
    (2000, 110),
    (2001, 108),
    (2001, 109),
    (2001, 110),
    (2002, 108),
    (2002, 109),
    (2002, 110),
];

/// Deaths are 0 to 8 in that order, and exposures a hundred and a half more.
fn expected() -> Value {
    let row = |(&(year, age), deaths): (&(u32, u32), u32)| json!({ "year": year, "age": age, "deaths": deaths, "exposure": f64::from(deaths) + 100.5 });
    CELLS.iter().zip(0..).map(row).collect()
}

fn file(heading: &str, line: impl Fn(u32, u32, u32) -> String) -> String {
    CELLS
        .iter()
        .zip(0..)
        .fold(heading.to_owned(), |file, (&(year, age), deaths)| file + "\n" + &line(year, age, deaths))
}

/// The layout of the database's files, with invented numbers.
fn database_file(title: &str, male: impl Fn(u32) -> f64) -> String {
    let heading = format!(
        "Utopia, {title} (period 1x1), \tLast modified: 03 Mar 2024;  Methods Protocol: v6 (2017)\n\n  Year          Age             Female            Male           Total"
    );
    file(&heading, |year, age, deaths| {
        let age = if age == 110 { "110+".to_owned() } else { format!("{age} ") };
        format!(
            "  {year}         {age:>5}  {:>15.2} {:>15.2} {:>15.2}",
            7.0,
            male(deaths),
            7.0 + male(deaths)
        )
    })
}

#[test]
fn one_table_is_read_in_any_order_of_columns() {
    let clean = read(
        MORTALITY,
        file("year,age,deaths,exposure", |year, age, deaths| format!("{year},{age},{deaths},10{deaths}.5")),
    );
    assert_eq!((clean.rows(), clean.notes.as_str()), (&expected(), ""));
    let other =
        file("Exposure;AGE;Deaths;Year", |year, age, deaths| format!("10{deaths},5;{age};{deaths};{year}"));
    assert_eq!(read(MORTALITY, other).rows(), &expected());
}

#[test]
fn the_human_mortality_databases_two_files_are_joined() {
    let deaths = database_file("Deaths", f64::from);
    let exposures = database_file("Exposure to risk", |deaths| f64::from(deaths) + 100.5);
    let files = [("second.txt", exposures.as_bytes()), ("first.txt", deaths.as_bytes())];
    assert_eq!(read_files(MORTALITY, &files, &[]).questions, ["only.sex"]);
    assert_eq!(read_files(MORTALITY, &files, &[("only.sex", "male")]).notes("110+").rows(), &expected());
    assert!(read(MORTALITY, &deaths).fault().starts_with("The exposures are missing"));
    assert!(read(MORTALITY, database_file("Death rates", f64::from)).fault().contains("Deaths_1x1.txt"));
}

#[test]
fn a_cell_given_twice_or_below_zero_is_named() {
    let clean = file("year,age,deaths,exposure", |year, age, deaths| format!("{year},{age},{deaths},100"));
    assert!(
        read(MORTALITY, clean.clone() + "\n2000,108,1,100")
            .fault()
            .contains("age 108 in 2000 was given already, in row 2")
    );
    assert!(read(MORTALITY, clean + "\n2003,108,-1,100").fault().starts_with("Row 11, column C (deaths)"));
}
