//! Reading a scenario and its data, and writing a report's files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use actuarium::Scenario;
use actuarium::internal::chart::{self, View};
use actuarium::internal::form::MAX_BYTES;
use actuarium::internal::{export, import};

use crate::Outcome;

/// A model's id wins over a file of the same name, which `./NAME` still reaches.
pub fn read_scenario(argument: &str) -> Outcome<Scenario> {
    let is_model = actuarium::models().iter().any(|model| model.id == argument);
    let path = Path::new(argument);
    if is_model {
        Ok(Scenario::new(argument))
    } else if path.exists() {
        read_file(path).map_err(|error| format!("{argument}: {error}").into())
    } else if argument.contains('#') || argument.contains("://") {
        Ok(Scenario::from_link(argument)?)
    } else if argument.contains(['.', '/', '\\']) {
        Err(format!("{argument}: There is no such file.").into())
    } else {
        // The engine knows which id is nearest.
        Ok(Scenario::new(argument))
    }
}

fn read_file(path: &Path) -> Outcome<Scenario> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES {
        return Err(actuarium::internal::form::too_large().into());
    }
    Ok(Scenario::from_json(&import::decode_text(&bytes)?)?)
}

/// One byte past the limit is enough for the import to refuse it.
pub fn read_data(name: &str) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read =
        |source: &mut dyn Read| source.take(import::MOST_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let outcome = if name == "-" {
        read(&mut io::stdin())
    } else {
        File::open(name).and_then(|mut file| read(&mut file))
    };
    outcome.map_err(|error| format!("{name}: {error}"))?;
    Ok(bytes)
}

pub fn write_report(folder: &Path, dossier: &export::Dossier) -> Outcome<()> {
    let report = &dossier.report;
    let failed = |path: &Path, error| format!("{}: {error}", path.display());
    fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
    let write = |name: String, contents: &dyn AsRef<[u8]>| {
        let path = folder.join(name);
        fs::write(&path, contents).map_err(|error| failed(&path, error))
    };
    write("report.xlsx".to_owned(), &export::workbook(dossier)?)?;
    write("figures.csv".to_owned(), &export::table_csv(&export::figures_table(report)))?;
    for table in &report.tables {
        write(format!("{}.csv", table.name), &export::table_csv(table))?;
    }
    let view = View::standalone();
    for chart in &report.charts {
        write(format!("{}.svg", chart.name), &chart::draw(chart, &view).svg)?;
    }
    Ok(())
}
