//! Writes `docs/models.md` from the catalogue.

use super::{CATALOGUE, Entry};
use crate::report::format::name_in_words;

const OPENING: &str = "# Models

Each opens at `#/NAME`, and runs with `actuarium run NAME`. Its page ends with \"How it is computed\", which names its source.

\"Reproduces\" lists the source's printed results that the tests check. Many sources print none, or not their data, and the tests
then rest on a peer or an independent method. \"Corrects\" lists misprints and other faults of the source, which the page explains.

This index is written from the catalogue, by `ACTUARIUM_STORE=1 cargo test the_index`.
";

fn section(entries: &[Entry]) -> String {
    let row = |Entry { info, record: [reproduces, corrects], .. }: &Entry| {
        format!("| `{}` | {} | {reproduces} | {corrects} |\n", info.id, info.question)
    };
    let heading = "| Model | Answers | Reproduces | Corrects |\n| --- | --- | --- | --- |";
    let rows: String = entries.iter().map(row).collect();
    format!("\n## {}\n\n{heading}\n{rows}", name_in_words(entries[0].info.area))
}

#[test]
fn the_index_is_that_of_the_catalogue() {
    let sections: String =
        CATALOGUE.chunk_by(|one, other| one.info.area == other.info.area).map(section).collect();
    let (path, index) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/models.md"), OPENING.to_owned() + &sections);
    if std::env::var_os("ACTUARIUM_STORE").is_some() {
        std::fs::write(path, &index).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == index, "Run: ACTUARIUM_STORE=1 cargo test the_index");
}

#[test]
fn every_model_has_neighbours_and_is_one() {
    for Entry { info, .. } in CATALOGUE {
        let is_another = |id: &&str| *id != info.id && CATALOGUE.iter().any(|entry| entry.info.id == *id);
        assert!(
            (2..=4).contains(&info.neighbours.len()) && info.neighbours.iter().all(is_another),
            "{}",
            info.id
        );
        assert!(
            CATALOGUE.iter().any(|other| other.info.neighbours.contains(&info.id)),
            "nothing leads to {}",
            info.id
        );
    }
}
