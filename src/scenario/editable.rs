//! What a shared input type tells its editor. The page knows no mathematics, so it asks.

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Error, unknown_name};
use crate::report::{Chart, Unit};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub chart: Chart,
    /// A line under the chart: key figures, another parameterisation, or a credit.
    pub caption: String,
    pub handles: Vec<Handle>,
}

/// A property that can be set in place of the parameters, such as the mean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handle {
    pub name: String,
    pub title: String,
    pub unit: Unit,
    /// `None` if it is infinite.
    pub value: Option<f64>,
}

pub trait Editable: Serialize + DeserializeOwned + JsonSchema {
    fn preview(&self) -> Result<Preview, Error>;

    /// This newly chosen variant, made as like the `earlier` value as it can be.
    fn resembling(self, _earlier: &Self) -> Self {
        self
    }

    fn with_handle(self, name: &str, _value: f64) -> Result<Self, Error> {
        Err(Error::input("", unknown_name("property", name, &[])))
    }
}
