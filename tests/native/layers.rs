//! Imports point down the layers, never up.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&[&str]; 7] = [
    &["engine"],
    &["study"],
    &["models"],
    &["risk", "life", "finance", "simulation", "stats"],
    &["chart", "export", "import", "samples"],
    &["scenario", "report"],
    &["math"],
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}

fn depth(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// The word after each `prefix`, outside comments and a file's closing tests.
fn named_after(file: &Path, prefix: &str) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let word = |rest: &str| rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    lines.flat_map(|line| line.split(prefix).skip(1)).map(word).collect()
}

#[test]
fn no_module_imports_from_above() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for folder in fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        if !folder.is_dir() || name == "bin" {
            continue;
        }
        let own = depth(name).unwrap_or_else(|| panic!("{name} is in no layer"));
        for file in sources(&folder) {
            for used in named_after(&file, "crate::") {
                assert!(
                    depth(&used).is_some_and(|depth| depth >= own),
                    "{} uses crate::{used}",
                    file.display()
                );
            }
        }
    }
}

/// Calling the engine directly would link every model into the page, and run it on the page's thread.
#[test]
fn the_page_calls_no_model() {
    for file in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/bin/app")) {
        for used in named_after(&file, "actuarium::") {
            let is_engine =
                ["run", "complete", "models", "presets", "schema", "set"].contains(&used.as_str());
            assert!(!is_engine, "{} calls {used}", file.display());
        }
    }
}
