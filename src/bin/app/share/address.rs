//! Where a shared link points: to an address that the user gave, that of the build, or this page's own.

use leptos::prelude::*;

use crate::dom;

const STORAGE_KEY: &str = "actuarium.address";
/// A link that starts so opens from the folder that holds the single file, and tells nothing of this computer.
const SINGLE_FILE: &str = "actuarium.html";

#[derive(Clone, Copy)]
pub struct PublicAddress {
    given: RwSignal<String>,
}

fn is_web_address(text: &str) -> bool {
    let rest = text.strip_prefix("https://").or_else(|| text.strip_prefix("http://"));
    rest.is_some_and(|rest| {
        !rest.is_empty() && !rest.contains(|sign: char| sign.is_whitespace() || "#\"<>".contains(sign))
    })
}

fn usual() -> String {
    let here = window().location().href().unwrap_or_default();
    let candidates =
        [dom::meta("public-address"), here.split(['#', '?']).next().unwrap_or_default().to_owned()];
    candidates.into_iter().find(|address| is_web_address(address)).unwrap_or_else(|| SINGLE_FILE.to_owned())
}

impl PublicAddress {
    pub fn load() -> Self {
        let stored = dom::storage().and_then(|storage| storage.get_item(STORAGE_KEY).ok()?);
        Self { given: RwSignal::new(stored.unwrap_or_default()) }
    }

    /// What comes before the `#`.
    pub fn base(self) -> String {
        Some(self.given.get()).filter(|given| is_web_address(given)).unwrap_or_else(usual)
    }

    fn caveat(self) -> Option<&'static str> {
        let base = self.base();
        let is_local = matches!(base.split(['/', ':']).nth(3), Some("localhost" | "127.0.0.1"));
        (is_local || base == SINGLE_FILE).then_some(
            "This link has no public address. The other person can paste it under Open, in any copy of Actuarium.",
        )
    }

    pub fn view(self) -> impl IntoView {
        let is_wrong = move || !self.given.read().is_empty() && !is_web_address(&self.given.read());
        let change = move |event| {
            self.given.set(event_target_value(&event).trim().to_owned());
            if !is_wrong() {
                dom::storage().map(|storage| storage.set_item(STORAGE_KEY, &self.given.read()));
            }
        };
        view! {
            <details class="aside">
                <summary>"Public address"</summary>
                <label class="control">
                    "The copy of Actuarium that links open in"
                    <input type="text" placeholder=usual() prop:value=self.given.get() aria-invalid=move || is_wrong().to_string() on:input=change />
                </label>
                <p class="fault" hidden=move || !is_wrong()>"Must start with https:// or http://, and have no # or space. It is not used until then."</p>
            </details>
            {move || self.caveat().map(|text| view! { <p class="help">{text}</p> })}
        }
    }
}
