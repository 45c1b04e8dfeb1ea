//! Asks the workers of `www/engine.js`.

use actuarium::Error;
use actuarium::internal::protocol::{Request, read_reply};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::state::held;

#[wasm_bindgen(raw_module = "./engine.js")]
extern "C" {
    fn send(lane: &str, request: &str, model: Option<String>, topic: Option<String>) -> js_sys::Promise;
    fn describe(model: &str) -> js_sys::Promise;
    fn cancel(lane: &str, topic: &str);
}

#[derive(Clone, Copy)]
pub enum Lane {
    /// For what the user is waiting to see.
    Live,
    Background,
    /// For questions about the inputs of every model.
    Directory,
}

impl Lane {
    fn name(self) -> &'static str {
        match self {
            Self::Live => "live",
            Self::Background => "background",
            Self::Directory => "directory",
        }
    }
}

/// A line of requests in which a newer one outdates those before it. It ends with its view.
#[derive(Clone, Copy)]
pub struct Channel {
    lane: Lane,
    /// It picks the engine. Without it, any will do.
    model: StoredValue<Option<String>>,
    topic: StoredValue<String>,
}

impl Channel {
    pub fn new(lane: Lane) -> Self {
        let topic = crate::dom::unique_id();
        let ended = topic.clone();
        on_cleanup(move || cancel(lane.name(), &ended));
        Self { lane, model: StoredValue::default(), topic: StoredValue::new(topic) }
    }

    pub fn about(self, model: &str) -> Self {
        self.model.set_value(Some(model.to_owned()));
        self
    }

    /// `receive` is not called if the request is dropped for a newer one, or the view has gone.
    pub fn ask<T: DeserializeOwned>(
        self,
        request: &Request,
        receive: impl FnOnce(Result<T, Error>) + 'static,
    ) {
        let reply = JsFuture::from(match request {
            Request::Describe { model } => describe(model),
            _ => self.send(request),
        });
        spawn_local(async move {
            let reply = reply.await.ok().and_then(|reply| reply.as_string());
            if let Some(reply) = reply.filter(|_| !self.topic.is_disposed()) {
                receive(read_reply(&reply));
            }
        });
    }

    fn send(self, request: &Request) -> js_sys::Promise {
        let request = held::redeem(&serde_json::to_string(request).expect("requests are plain data"));
        send(self.lane.name(), &request, self.model.try_get_value().flatten(), self.topic.try_get_value())
    }

    pub fn cancel(self) {
        self.topic.with_value(|topic| cancel(self.lane.name(), topic));
    }
}

/// The answer to one request, once it comes.
pub fn fetch<T: DeserializeOwned + Send + Sync + 'static>(
    request: &Request,
) -> ReadSignal<Option<Result<T, Error>>> {
    let (answer, set_answer) = signal(None);
    let channel = match request {
        Request::Tour { id: model, .. } => Channel::new(Lane::Live).about(model),
        Request::Library {} => Channel::new(Lane::Directory),
        _ => Channel::new(Lane::Live),
    };
    channel.ask(request, move |reply| set_answer.set(Some(reply)));
    answer
}
