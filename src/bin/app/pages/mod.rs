//! The routes, and the page at each.

mod address;
mod client;
mod home;
mod library;
mod model;
mod problem;
mod saved;
mod toolbar;
mod tour;

use actuarium::Scenario;
use actuarium::internal::form::model_of;
use leptos::prelude::*;

use self::home::Home;
use self::library::Library;
use self::model::ModelPage;
use self::problem::Problem;
use self::tour::TourPage;
use crate::state::stash;

pub fn at(fragment: &str) -> AnyView {
    match model_of(fragment) {
        "" => view! { <Home /> }.into_any(),
        "library" => view! { <Library /> }.into_any(),
        "tours" => view! { <TourPage fragment=fragment.to_owned() /> }.into_any(),
        stash::ROUTE => match stash::get(fragment) {
            Ok(scenario) => {
                view! { <ModelPage model=scenario.model.clone() scenario=Ok(scenario) /> }.into_any()
            }
            Err(error) => view! { <Problem error /> }.into_any(),
        },
        model => {
            view! { <ModelPage model=model.to_owned() scenario=Scenario::from_link(fragment) /> }.into_any()
        }
    }
}
