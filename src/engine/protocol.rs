//! The messages between the page and a worker: a request in JSON, answered by `{"ok": …}` or
//! `{"error": …}`.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub use super::about::typeset;
pub use super::tours::{Tour, TourStep};
use super::{ModelInfo, Options, Preset, catalogue, editors, info_of, tours, uses};
use crate::models::{Engine, Entry, TILES};
use crate::report::{Offer, Report};
use crate::scenario::field::Editor;
use crate::scenario::{Error, ErrorKind, MISMATCH, Scenario};
pub use crate::simulation::Progress;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Request {
    /// Answered with a list of [`Listing`].
    Catalogue {},
    /// Answered with a [`Description`].
    Describe {
        model: String,
    },
    /// Answered with an [`Outcome`]. The scenario is JSON text, so that it meets the same limits as a file.
    Run {
        scenario: String,
        options: Options,
        /// Whether to run the first chunk of a simulation, so that there is something to show at once.
        #[serde(default)]
        foretaste: bool,
    },
    Edit {
        editor: Editor,
        value: Value,
        edit: Edit,
    },
    /// Answered with a list of [`Use`], whose scenarios have this note.
    Uses {
        offer: Offer,
        note: String,
    },
    /// Answered with a list of [`ShelfListing`].
    Library {},
    /// Answered with a list of [`Tour`].
    Tours {},
    /// Answered with the [`Tour`], with the answer to this step worked out.
    Tour {
        id: String,
        step: usize,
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

#[derive(Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub report: Report,
    /// For a report that has a simulation or a search.
    pub progress: Option<Progress>,
    /// The report before the foretaste was added, if it has every part.
    pub computed: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub info: ModelInfo,
    pub keywords: String,
    pub neighbours: Vec<String>,
    pub tile: Option<Tile>,
    pub engine: Engine,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tile {
    pub input: String,
    pub figure: String,
    pub chart: String,
}

/// A model that takes a result or a sample, and the link that opens it so.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Use {
    pub title: String,
    pub link: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShelfListing {
    pub title: String,
    pub terms: String,
    pub samples: Vec<SampleListing>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SampleListing {
    pub name: String,
    pub title: String,
    pub about: String,
    pub credit: String,
    pub uses: Vec<Use>,
}

/// All that the page needs to show a model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub info: ModelInfo,
    pub schema: Value,
    pub presets: Vec<Preset>,
    /// An engine gives Markdown, and the site's build records it as HTML.
    pub about: String,
}

pub fn respond(request: &str) -> String {
    read(request).and_then(answer).unwrap_or_else(failure)
}

pub(super) fn read<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    let unreadable = |error| Error::new(ErrorKind::Malformed, format!("The request is not valid: {error}."));
    serde_json::from_str(text).map_err(unreadable)
}

pub(super) fn failure(error: Error) -> String {
    json!(Reply::<()>::Error(error)).to_string()
}

pub fn read_reply<T: DeserializeOwned>(reply: &str) -> Result<T, Error> {
    match serde_json::from_str(reply) {
        Ok(Reply::Ok(value)) => Ok(value),
        Ok(Reply::Error(error)) => Err(error),
        Err(_) => Err(Error::new(ErrorKind::Internal, MISMATCH)),
    }
}

pub(super) fn reply(value: impl Serialize) -> String {
    serde_json::to_string(&Reply::Ok(value)).expect("replies are plain data")
}

fn answer(request: Request) -> Result<String, Error> {
    Ok(match request {
        Request::Catalogue {} => reply(catalogue::entries().iter().map(listing).collect::<Vec<_>>()),
        Request::Describe { model } => reply(describe(&model)?),
        Request::Run { scenario, options, foretaste } => reply(run(&scenario, &options, foretaste)?),
        Request::Edit { editor, value, edit } => reply(editors::answer(editor, &value, &edit)?),
        Request::Uses { offer, note } => reply(uses::of_offer(&offer, &note)),
        Request::Library {} => reply(uses::library()),
        Request::Tours {} => reply(tours::all()),
        Request::Tour { id, step } => reply(tours::at_step(&id, step)?),
    })
}

fn run(scenario: &str, options: &Options, foretaste: bool) -> Result<Outcome, Error> {
    let (report, job) = super::start(&Scenario::from_json(scenario)?, options)?;
    let progress = |done| job.as_ref().map(|job| job.progress(done));
    let Some(job) = job.as_ref().filter(|_| foretaste) else {
        return Ok(Outcome { report, progress: progress(0), computed: None });
    };
    let computed = options.parts.is_none().then(|| json!(report).to_string());
    let (report, done) = job.report(&job.foretaste(), report, options.parts.as_deref());
    Ok(Outcome { report, progress: progress(done), computed })
}

fn listing(entry: &Entry) -> Listing {
    let tile = TILES.iter().find(|[model, ..]| *model == entry.info.id).map(|names| {
        let [_, input, figure, chart] = names.map(str::to_owned);
        Tile { input, figure, chart }
    });
    let neighbours = entry.info.neighbours.iter().map(|id| (*id).to_owned()).collect();
    Listing {
        info: info_of(entry),
        keywords: entry.info.keywords.to_owned(),
        neighbours,
        tile,
        engine: entry.engine,
    }
}

pub fn describe(model: &str) -> Result<Description, Error> {
    Ok(Description {
        info: info_of(catalogue::entry(model)?),
        schema: super::schema(model)?,
        presets: super::presets(model)?,
        about: catalogue::code(model)?.about.to_owned(),
    })
}
