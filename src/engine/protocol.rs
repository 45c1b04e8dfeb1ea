//! The messages between the page and a worker: a request in JSON, answered by `{"ok": …}` or
//! `{"error": …}`.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{ModelInfo, Options, Preset, about, editors, find, info_of};
use crate::models::{CATALOGUE, Entry};
use crate::scenario::field::Editor;
use crate::scenario::{Error, ErrorKind, Scenario};

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Request {
    /// Answered with a list of [`Listing`].
    Catalogue {},
    /// Answered with a [`Description`].
    Describe {
        model: String,
    },
    /// The scenario is JSON text, so that it meets the same limits as a file.
    Run {
        scenario: String,
        options: Options,
    },
    Edit {
        editor: Editor,
        value: Value,
        edit: Edit,
    },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    /// Answered with a preview. The others are answered with the new value.
    Preview,
    Resemble {
        earlier: Value,
    },
    SetHandle {
        name: String,
        to: f64,
    },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Reply<T> {
    Ok(T),
    Error(Error),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub info: ModelInfo,
    pub keywords: String,
    pub tile: Option<Tile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tile {
    pub input: String,
    pub figure: String,
    pub chart: String,
}

/// All that the page needs to show a model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub info: ModelInfo,
    pub schema: Value,
    pub presets: Vec<Preset>,
    pub about_html: String,
}

pub fn respond(request: &str) -> String {
    let unreadable = |error| Error::new(ErrorKind::Malformed, format!("The request is not valid: {error}."));
    let answer = serde_json::from_str(request).map_err(unreadable).and_then(answer);
    answer.unwrap_or_else(|error| json!(Reply::<()>::Error(error)).to_string())
}

pub fn read_reply<T: DeserializeOwned>(reply: &str) -> Result<T, Error> {
    match serde_json::from_str(reply) {
        Ok(Reply::Ok(value)) => Ok(value),
        Ok(Reply::Error(error)) => Err(error),
        Err(_) => {
            Err(Error::new(ErrorKind::Internal, "The page and its engine do not match. Reload the page."))
        }
    }
}

fn reply(value: impl Serialize) -> String {
    serde_json::to_string(&Reply::Ok(value)).expect("replies are plain data")
}

fn answer(request: Request) -> Result<String, Error> {
    Ok(match request {
        Request::Catalogue {} => reply(CATALOGUE.iter().map(listing).collect::<Vec<_>>()),
        Request::Describe { model } => reply(describe(&model)?),
        Request::Run { scenario, options } => reply(super::run(&Scenario::from_json(&scenario)?, &options)?),
        Request::Edit { editor, value, edit } => reply(editors::answer(editor, &value, &edit)?),
    })
}

fn listing(entry: &Entry) -> Listing {
    let tile = entry.info.tile.as_ref().map(|tile| Tile {
        input: tile.input.to_owned(),
        figure: tile.figure.to_owned(),
        chart: tile.chart.to_owned(),
    });
    Listing { info: info_of(entry), keywords: entry.info.keywords.to_owned(), tile }
}

pub fn describe(model: &str) -> Result<Description, Error> {
    let (entry, _) = find(model)?;
    Ok(Description {
        info: info_of(entry),
        schema: (entry.schema)(),
        presets: super::presets(model)?,
        about_html: about::to_html(entry.info.about),
    })
}
