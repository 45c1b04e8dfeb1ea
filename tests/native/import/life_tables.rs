use serde_json::json;

use super::*;

fn rates(read: &Read) -> Vec<(u64, f64)> {
    let rate = |row: &Value| (row["age"].as_u64().unwrap(), row["qx"].as_f64().unwrap());
    read.rows().as_array().unwrap().iter().map(rate).collect()
}

#[test]
fn rates_and_survivors_give_the_same_table() {
    let files = [
        "age,qx\n100,0.25\n101,0.5\n102,1\n",
        "Age;q(x)\n102;1\n101;0,5\n100;0,25\n",
        "x\tqx\n100\t25%\n101\t50%\n",
        "Age,1000 qx\n100,250\n101,500\n102+,1000\n",
        "Age,qx (%)\n100,25\n101,50\n102,100\n",
        "age,px\n100,0.75\n101,0.5\n102,0\n",
        "Age,lx\n100,\"8,000\"\n101,\"6,000\"\n102,\"3,000\"\n103,0\n104,0\n",
        "100 800\n101 600\n102 300\n",
        "Age,mx,qx,lx,ex\n100,0.29,0.25,800,1.6\n101,0.67,0.5,600,1\n102,2,1,300,0.5\n",
    ];
    for file in files {
        assert_eq!(rates(&read(LIFE_TABLE, file)), [(100, 0.25), (101, 0.5), (102, 1.0)], "{file}");
    }
}

#[test]
fn a_table_is_closed_openly_and_a_short_one_only_on_request() {
    read(LIFE_TABLE, "age,qx\n109,0.5\n110,0.6\n").notes("closed with a rate of 1 at age 111");
    assert_eq!(read(LIFE_TABLE, "age,qx\n60,0.01\n61,0.02\n").questions, ["close"]);
}

#[test]
fn small_rates_under_a_per_cent_heading_are_not_taken_for_fractions() {
    assert_eq!(
        rates(&corrected(LIFE_TABLE, "age,qx %\n60,0.5\n61,0.6\n", &[("close", "yes")]))[0],
        (60, 0.005)
    );
}

#[test]
fn a_table_with_both_sexes_is_asked_about() {
    let wide = "Age,Male,Female\n100,0.4,0.3\n101,1,1\n";
    assert_eq!(read(LIFE_TABLE, wide).questions, ["column.qx"]);
    assert_eq!(rates(&corrected(LIFE_TABLE, wide, &[("column.qx", "female")]))[0], (100, 0.3));
    let long = "Sex,Age,qx\nM,100,0.4\nM,101,1\nF,100,0.3\nF,101,1\n";
    assert_eq!(read(LIFE_TABLE, long).questions, ["only.sex"]);
    assert_eq!(rates(&corrected(LIFE_TABLE, long, &[("only.sex", "F")]))[0], (100, 0.3));
}

#[test]
fn a_gap_a_repeat_and_rising_survivors_are_named() {
    let fault = |file: &str| read(LIFE_TABLE, file).fault().to_owned();
    assert!(fault("age,qx\n100,0.2\n102,1\n").starts_with("Row 3, column A (age): age 102 follows 100"));
    assert!(fault("age,qx\n100,0.2\n101,0.3\n101,0.3\n102,0.4\n103,1\n").contains("in row 3 too"));
    assert!(fault("age,lx\n100,50\n101,60\n102,0\n").starts_with("Row 3, column B (lx)"));
    assert!(fault("age,qx\n100,0.2\n101,1.2\n102,1\n").starts_with("Row 3, column B (qx)"));
}

#[test]
fn the_society_of_actuaries_export_gives_its_ultimate_table() {
    // The layout of the export, with invented rates.
    let export = b"Table Name:,\"Synthetic \x96 Male, ANB\",,\r\nTable Identity:,1,,\r\nContent Type:,Annuitant,,\r\n\r\n\
        Table # ,1,,\r\nScaling Factor:,0,,\r\n\"Row, Column (if applicable)->id:\",Age,Duration,\r\n\r\n\
        Row\\Column,1,2,3\r\n97,0.1,0.15,0.2\r\n98,0.12,0.2,0.4\r\n\r\n\
        Table # ,2,,\r\nScaling Factor:,0,,\r\n\"Row, Column (if applicable)->MinScaleValue:\",100,,\r\n\r\n\
        Row\\Column,1,,\r\n100,0.25,,\r\n101,0.5,,\r\n102,1,,\r\n";
    assert_eq!(
        rates(read(LIFE_TABLE, export).notes("not its select rates")),
        [(100, 0.25), (101, 0.5), (102, 1.0)]
    );
}

#[test]
fn improvements_are_kept() {
    assert_eq!(
        read(LIFE_TABLE, "age,qx,improvement\n100,0.3,1.5%\n101,1,0\n").rows()[0]["improvement"],
        json!(0.015)
    );
}
