//! What `www/offline.js` says of the copy that works without a network.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use crate::dom;

#[wasm_bindgen(raw_module = "./offline.js")]
extern "C" {
    #[wasm_bindgen(js_name = keepOffline)]
    fn keep_offline(build: &str, listen: JsValue);
    fn update();
}

#[derive(Clone, Copy, PartialEq)]
pub enum Offline {
    Unknown,
    Ready,
    HasUpdate,
    Failed,
}

impl Offline {
    pub fn remark(self) -> &'static str {
        match self {
            Self::Unknown => "",
            Self::Ready | Self::HasUpdate => "Ready to work offline.",
            Self::Failed => "This browser could not keep a copy for use offline.",
        }
    }
}

pub fn keep() -> ReadSignal<Offline> {
    let (state, set_state) = signal(Offline::Unknown);
    let listen = Closure::<dyn Fn(String)>::new(move |news: String| {
        set_state.set(match news.as_str() {
            "ready" => Offline::Ready,
            "update" => Offline::HasUpdate,
            _ => Offline::Failed,
        });
    });
    keep_offline(&dom::meta("build"), listen.into_js_value());
    state
}

pub fn update_banner(state: ReadSignal<Offline>) -> impl IntoView {
    let banner = move || {
        (state.get() == Offline::HasUpdate).then(|| {
            view! { <p>"A new version is ready. " <button on:click=|_| update()>"Reload with it"</button></p> }
        })
    };
    view! { <div class="update" role="status">{banner}</div> }
}
