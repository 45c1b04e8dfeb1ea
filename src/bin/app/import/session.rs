//! What an open dialog holds, and how `www/import.js` has read it.

use actuarium::internal::form::Field;
use actuarium::internal::import::protocol::{Found, Reply, Request};
use actuarium::internal::import::{Choice, Corrections, MOST_FILE_BYTES, Target, file_too_large, targets};
use actuarium::internal::path;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use super::grid::Grid;
use crate::state::{Draft, held};

/// After one of these choices changes, the later answers may be about other cells.
const STRUCTURAL: [&str; 6] = ["sheet", "encoding", "separator", "table", "layout", "heading"];

#[wasm_bindgen(raw_module = "./import.js")]
extern "C" {
    fn read(request: &str, files: Vec<File>) -> js_sys::Promise;
    fn release();
}

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    File,
    Paste,
    Grid,
}

#[derive(Clone, Copy)]
pub struct Session {
    draft: Draft,
    field: StoredValue<Field>,
    at: StoredValue<String>,
    pub way: RwSignal<Way>,
    pub files: RwSignal<Vec<File>, LocalStorage>,
    pub pasted: RwSignal<String>,
    pub grid: Grid,
    pub corrections: RwSignal<Corrections>,
    pub reply: RwSignal<Option<Reply>>,
    pub is_reading: RwSignal<bool>,
    /// The reply's rows, as JSON.
    rows: StoredValue<String>,
}

impl Session {
    pub fn open(draft: Draft, field: &Field, at: &str, files: Vec<File>) -> Self {
        let current = draft.value(at);
        let session = Self {
            draft,
            field: StoredValue::new(field.clone()),
            at: StoredValue::new(at.to_owned()),
            way: RwSignal::new(Way::File),
            files: RwSignal::new_local(files),
            pasted: RwSignal::default(),
            grid: Grid::of(&targets(field, &current), &current),
            corrections: RwSignal::default(),
            reply: RwSignal::default(),
            is_reading: RwSignal::default(),
            rows: StoredValue::default(),
        };
        Effect::new(move || session.read());
        on_cleanup(release);
        session
    }

    pub fn title(self) -> String {
        format!("Import: {}", self.field.read_value().title)
    }

    /// Something about each table that the input can take.
    pub fn tables<T>(self, describe: impl Fn(&Target) -> T) -> Vec<T> {
        targets(&self.field.read_value(), &self.draft.value(&self.at.read_value()))
            .iter()
            .map(describe)
            .collect()
    }

    /// Answers about one source say nothing about the next.
    pub fn turn_to(self, way: Way) {
        self.way.set(way);
        self.corrections.set(Corrections::new());
        self.reply.set(None);
    }

    /// Adds the files to one that holds only a part of the table, or else starts again with them.
    pub fn take(self, files: Vec<File>) {
        let wants_more = self.reply.read_untracked().as_ref().is_some_and(|reply| reply.wants_more);
        if wants_more && files.len() == 1 && self.way.get_untracked() == Way::File {
            self.files.write().extend(files);
        } else if !files.is_empty() {
            self.turn_to(Way::File);
            self.files.set(files);
        }
    }

    pub fn choices(self) -> Vec<Choice> {
        self.reply.read().as_ref().map(|reply| reply.choices.clone()).unwrap_or_default()
    }

    pub fn correct(self, name: &str, value: String) {
        let mut corrections = self.corrections.write();
        if STRUCTURAL.contains(&name) {
            let earlier: Vec<Choice> =
                self.choices().into_iter().take_while(|choice| choice.name != name).collect();
            corrections.retain(|kept, _| earlier.iter().any(|choice| choice.name == *kept));
        }
        corrections.insert(name.to_owned(), value);
    }

    pub fn found(self) -> Option<Found> {
        self.reply.read().as_ref()?.outcome.clone().ok()
    }

    pub fn is_ready(self) -> bool {
        !self.is_reading.get() && self.found().is_some() && !self.choices().iter().any(Choice::needs_answer)
    }

    pub fn apply(self) {
        let Some(Found { count, at, mut shell, .. }) = self.found() else { return };
        if let Some(list) = path::get_mut(&mut shell, &at) {
            *list = held::admit(self.rows.get_value(), count);
        }
        self.draft.set(&self.at.read_value(), shell);
        self.draft.replaced.notify();
    }

    fn sources(self) -> Vec<File> {
        let text = match self.way.get() {
            Way::File => return self.files.get(),
            Way::Paste => self.pasted.get(),
            Way::Grid => self.grid.text(),
        };
        text_file(&text).into_iter().collect()
    }

    fn read(self) {
        let files = self.sources();
        let is_too_large = files.iter().map(|file| file.size()).sum::<f64>() > MOST_FILE_BYTES as f64;
        self.is_reading.set(!files.is_empty() && !is_too_large);
        if files.is_empty() || is_too_large {
            release();
            return self.reply.set(is_too_large.then(|| Reply::failed(file_too_large())));
        }
        let mut corrections =
            if self.way.get() == Way::Grid { self.grid.conventions() } else { Corrections::new() };
        corrections.extend(self.corrections.get());
        let request = Request {
            input: self.field.get_value(),
            current: self.draft.value(&self.at.read_value()),
            files: files.iter().map(|file| (file.name(), file.size() as usize)).collect(),
            corrections,
        };
        let reply = JsFuture::from(read(&json!(request).to_string(), files));
        spawn_local(async move {
            match reply.await.map(|reply| reply.as_string()) {
                Ok(Some(reply)) => self.receive(Reply::read(&reply)),
                Ok(None) => {}
                Err(message) => self.receive((Reply::failed(message.as_string().unwrap_or_default()), "")),
            }
        });
    }

    fn receive(self, (reply, rows): (Reply, &str)) {
        // The dialog may have closed meanwhile.
        self.rows.try_set_value(rows.to_owned());
        self.reply.try_set(Some(reply));
        self.is_reading.try_set(false);
    }
}

/// Nothing, for a text that is blank.
pub fn text_file(text: &str) -> Option<File> {
    let parts = js_sys::Array::of1(&text.into());
    File::new_with_str_sequence(&parts, "Pasted text").ok().filter(|_| !text.trim().is_empty())
}
