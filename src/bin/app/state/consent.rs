//! A link may ask for a very long run, which then waits until the user does something.

use js_sys::{Function, Promise};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

#[derive(Clone, Copy, Default)]
pub struct Consent {
    is_given: RwSignal<bool>,
    is_asked: RwSignal<bool>,
    waiting: StoredValue<Vec<Function>, LocalStorage>,
}

impl Consent {
    pub fn is_given(self) -> bool {
        self.is_given.try_get_untracked() == Some(true)
    }

    pub fn is_awaited(self) -> bool {
        self.is_asked.get() && !self.is_given.get()
    }

    pub fn give(self) {
        self.is_given.maybe_update(|is_given| !std::mem::replace(is_given, true));
        for resume in std::mem::take(&mut *self.waiting.write_value()) {
            resume.call0(&JsValue::NULL).ok();
        }
    }

    pub fn ask(self) {
        self.is_asked.try_set(true);
    }

    pub async fn wait(self) {
        if !self.is_given() {
            self.ask();
            let given =
                Promise::new(&mut |resume, _| _ = self.waiting.try_update_value(|all| all.push(resume)));
            crate::dom::outcome(given).await.ok();
        }
    }
}
