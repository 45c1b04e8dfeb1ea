//! Says how an action went.

use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;

/// Good news goes by itself after this long. Bad news stays until it is dismissed.
const LINGER: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Default)]
pub struct Feedback(RwSignal<Option<Result<String, String>>>);

impl Feedback {
    /// The one at the foot of the window. A dialog would cover it, and so has its own.
    pub fn of_page() -> Self {
        expect_context()
    }

    pub fn say(self, news: Result<String, String>) {
        self.0.try_set(Some(news));
    }

    pub fn clear(self) {
        self.0.try_set(None);
    }

    pub fn follow(self, action: impl Future<Output = Result<String, String>> + 'static) {
        self.clear();
        spawn_local(async move { self.say(action.await) });
    }

    pub fn view(self) -> AnyView {
        let line = move || {
            Some(match self.0.get()? {
                Ok(text) => view! { <p class="done" role="status">{text}</p> },
                Err(text) => view! { <p class="fault" role="alert">{text}</p> },
            })
        };
        view! { <div class="feedback" aria-live="polite">{line}</div> }.into_any()
    }

    pub fn toast(self) -> impl IntoView {
        Effect::new(move || {
            if matches!(*self.0.read(), Some(Ok(_))) {
                crate::dom::after(LINGER, move || self.clear());
            }
        });
        view! {
            <div class="toast" class:shown=move || self.0.read().is_some()>
                {self.view()}
                <button class="remove" aria-label="Dismiss" hidden=move || self.0.read().is_none() on:click=move |_| self.clear()>
                    "×"
                </button>
            </div>
        }
    }
}
