//! The models that this program holds: all of them, unless it is one of a browser's engines.

use std::sync::{LazyLock, OnceLock};

use serde_json::Value;

use crate::models::{CATALOGUE, Code, Entry};
use crate::scenario::field::Field;
use crate::scenario::{Error, ErrorKind, MISMATCH, unknown_name};

/// An engine must not so much as mention the whole catalogue, or all of it would be linked in.
const UNLESS_INSTALLED: &[Entry] =
    if cfg!(all(feature = "worker", target_arch = "wasm32")) { &[] } else { CATALOGUE };

static INSTALLED: OnceLock<&[Entry]> = OnceLock::new();

/// An engine calls this first.
pub fn install(entries: &'static [Entry]) {
    INSTALLED.get_or_init(|| entries);
}

pub fn entries() -> &'static [Entry] {
    INSTALLED.get_or_init(|| UNLESS_INSTALLED)
}

fn place_of(model: &str) -> Result<usize, Error> {
    let ids: Vec<&str> = entries().iter().map(|entry| entry.info.id).collect();
    let unknown = || Error::new(ErrorKind::UnknownModel, unknown_name("model", model, &ids));
    ids.iter().position(|id| *id == model).ok_or_else(unknown)
}

fn in_another_engine() -> Error {
    Error::new(ErrorKind::Internal, MISMATCH)
}

pub fn entry(model: &str) -> Result<&'static Entry, Error> {
    Ok(&entries()[place_of(model)?])
}

pub fn code(model: &str) -> Result<Code, Error> {
    entry(model)?.code.ok_or_else(in_another_engine)
}

/// The JSON schema of a model's inputs.
pub fn schema(model: &str) -> Result<Value, Error> {
    Ok(entry(model)?.schema.ok_or_else(in_another_engine)?())
}

/// It is read from the schema on first use.
pub fn form(model: &str) -> Result<&'static Field, Error> {
    static FORMS: LazyLock<Vec<OnceLock<Option<Field>>>> =
        LazyLock::new(|| vec![OnceLock::new(); entries().len()]);
    let read = || Some(Field::from_schema(&schema(model).ok()?));
    FORMS[place_of(model)?].get_or_init(read).as_ref().ok_or_else(in_another_engine)
}
