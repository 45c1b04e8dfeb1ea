//! Writes `docs/models.md` from the catalogue.

use super::{CATALOGUE, Entry};
use crate::report::format::name_in_words;

const OPENING: &str = "# Models

Each opens at `#/NAME`, and runs with `actuarium run NAME`. Its page ends with \"How it is computed\", which cites its source in full.

\"Reproduces\" lists the source's printed results that the tests check. Many sources print none, or not their data, and the tests
then rest on a peer or an independent method. \"Corrects\" lists misprints and other faults of the source, which the page explains.

This index is written from the catalogue, by `ACTUARIUM_STORE=1 cargo test the_index`.
";

/// The authors and the year of the first work under "Source".
fn source(about: &str) -> Option<String> {
    let text = about.split_once("### Source")?.1.replace('\n', " ");
    let (authors, rest) = text.split_at([", “", ", *"].iter().filter_map(|title| text.find(title)).min()?);
    let is_year = |digits: &&str| digits.len() == 4 && (digits.starts_with("19") || digits.starts_with("20"));
    let year = rest.split(|character: char| !character.is_ascii_digit()).find(is_year)?;
    // The authors start at the first initial, and the initials are then left out.
    let words = authors.split_whitespace().skip_while(|word| !word.ends_with('.'));
    Some(format!("{} ({year})", words.filter(|word| !word.ends_with('.')).collect::<Vec<_>>().join(" ")))
}

fn section(entries: &[Entry]) -> String {
    let row = |Entry { info, code, record: [reproduces, corrects], .. }: &Entry| {
        let source = code.and_then(|code| source(code.about)).expect(info.id);
        format!("| `{}` | {} | {source} | {reproduces} | {corrects} |\n", info.id, info.question)
    };
    let heading = "| Model | Answers | Source | Reproduces | Corrects |\n| --- | --- | --- | --- | --- |";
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
