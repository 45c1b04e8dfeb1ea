//! A model's JSON schema, read into the few shapes that inputs take. Defaults, validation and the
//! page's forms all work from this tree.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use super::attributes::{LARGEST_AMOUNT, SMALLEST_AMOUNT};
use crate::report::Unit;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    pub title: String,
    pub help: String,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "present")]
    pub default: Option<Value>,
    /// What the form starts from where there is no default to use.
    pub example: Option<Value>,
    /// Whether null is allowed.
    pub optional: bool,
    /// The heading that the field is folded under.
    pub group: Option<String>,
    pub editor: Option<Editor>,
    pub content: Option<Content>,
    /// Other headings that this column has in people's files.
    pub aliases: Vec<String>,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Number(Number),
    Text,
    /// True or false.
    Flag,
    /// One of several names.
    Choice(Vec<Variant>),
    Record(Vec<Field>),
    /// One of several records, told apart by the member `tag` or, without one, by their only key.
    Variants {
        tag: Option<String>,
        variants: Vec<Variant>,
    },
    List {
        item: Box<Field>,
        least: usize,
        most: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variant {
    pub name: String,
    pub title: String,
    pub help: String,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Number {
    pub unit: Unit,
    pub whole: bool,
    pub minimum: f64,
    pub maximum: f64,
    pub slider: Option<Slider>,
    pub reciprocal: Option<Reciprocal>,
    /// What a new row adds to the last row's value.
    pub row_step: Option<f64>,
    /// Whether it says how to simulate or search, and not what.
    pub is_technical: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "scale", rename_all = "kebab-case")]
pub enum Slider {
    Linear {
        from: f64,
        to: f64,
    },
    Log {
        from: f64,
        to: f64,
    },
    /// From zero to a few times the value, for amounts in any currency.
    Adaptive,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reciprocal {
    pub title: String,
    pub numerator: f64,
}

/// The shared input types that the engine can preview.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Editor {
    Severity,
    Count,
    LifeTable,
    Curve,
    Triangle,
    Scale,
}

impl Editor {
    pub fn name(self) -> &'static str {
        match self {
            Self::Severity => "severity",
            Self::Count => "count",
            Self::LifeTable => "life-table",
            Self::Curve => "curve",
            Self::Triangle => "triangle",
            Self::Scale => "scale",
        }
    }
}

/// What a table or one of its columns holds, where files give that in more than one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Content {
    /// Rows of an `origin` and its cumulative `amounts`.
    Triangle,
    /// Rows of `age`, `qx` and `improvement`.
    LifeTable,
    /// Rows of `year`, `age`, `deaths` and `exposure`.
    Mortality,
    /// Text with the year first.
    Date,
    /// A number of years, which a file may write as `6M` or `10Y`. Rows are put in its order.
    Term,
    /// So many in 1,000, which a file may write as `11.1%` or `0.111`. Its range must tell the two apart.
    PerThousand,
}

/// The JSON schema of an input type, with nothing left to references.
pub fn schema_of<T: JsonSchema>() -> Value {
    let settings = SchemaSettings::draft2020_12().with(|settings| settings.inline_subschemas = true);
    settings.into_generator().into_root_schema_for::<T>().to_value()
}

/// A default of null is still a default, which plain JSON would read back as none.
fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

fn keyword<T: DeserializeOwned>(schema: &Value, name: &str) -> Option<T> {
    T::deserialize(schema.get(name)?).ok()
}

/// Doc comments wrap at the source's margin, which means nothing to a reader.
fn prose(schema: &Value, name: &str) -> Option<String> {
    Some(schema.get(name)?.as_str()?.replace('\n', " "))
}

fn has_type(schema: &Value, name: &str) -> bool {
    match &schema["type"] {
        Value::Array(names) => names.iter().any(|listed| listed == name),
        single => single == name,
    }
}

impl Field {
    pub fn from_schema(schema: &Value) -> Self {
        Self::named("", schema)
    }

    /// The columns of a table with this field for its rows.
    pub fn columns(&self) -> &[Self] {
        match &self.shape {
            Shape::Record(fields) => fields,
            _ => std::slice::from_ref(self),
        }
    }

    /// Whether it is a list of rows of plain cells.
    pub fn is_table(&self) -> bool {
        let Shape::List { item, .. } = &self.shape else { return false };
        let is_plain =
            |column: &Self| matches!(column.shape, Shape::Number(_) | Shape::Text | Shape::Choice(_));
        self.content == Some(Content::Triangle) || item.columns().iter().all(is_plain)
    }

    fn named(name: &str, schema: &Value) -> Self {
        // An optional enum is "any of" the enum and null.
        let inner = schema["anyOf"].get(0).unwrap_or(schema);
        Self {
            name: name.to_owned(),
            title: prose(schema, "title").unwrap_or_else(|| name.to_owned()),
            help: prose(schema, "description").unwrap_or_default(),
            default: schema.get("default").cloned(),
            example: schema["examples"].get(0).cloned(),
            optional: schema.get("anyOf").is_some() || has_type(schema, "null"),
            group: keyword(schema, "x-group"),
            editor: keyword(inner, "x-editor"),
            content: keyword(schema, "x-content"),
            aliases: keyword(schema, "x-aliases").unwrap_or_default(),
            shape: Shape::from_schema(inner),
        }
    }
}

fn fields_of(schema: &Value) -> Vec<Field> {
    let properties = schema["properties"].as_object().into_iter().flatten();
    let inputs = properties.filter(|(_, property)| property.get("const").is_none());
    inputs.map(|(name, property)| Field::named(name, property)).collect()
}

/// The name and value of the constant member that tells a variant from the others.
fn tag_of(variant: &Value) -> Option<(String, String)> {
    let mut properties = variant["properties"].as_object()?.iter();
    properties.find_map(|(name, property)| Some((name.clone(), keyword(property, "const")?)))
}

impl Shape {
    fn from_schema(schema: &Value) -> Self {
        if let Some(options) = schema["oneOf"].as_array() {
            let variants = options.iter().map(|option| Variant::new(option, schema)).collect();
            return match options[0].get("const") {
                Some(_) => Self::Choice(variants),
                None => Self::Variants { tag: tag_of(&options[0]).map(|tag| tag.0), variants },
            };
        }
        if has_type(schema, "array") {
            let item = Box::new(Field::from_schema(&schema["items"]));
            let least = keyword(schema, "minItems").unwrap_or(0);
            Self::List { item, least, most: keyword(schema, "maxItems").unwrap_or(usize::MAX) }
        } else if has_type(schema, "object") {
            Self::Record(fields_of(schema))
        } else if has_type(schema, "string") {
            Self::Text
        } else if has_type(schema, "boolean") {
            Self::Flag
        } else {
            Self::Number(Number::from_schema(schema))
        }
    }
}

impl Variant {
    /// Fields that stand beside the enum in `parent` belong to every variant.
    fn new(schema: &Value, parent: &Value) -> Self {
        let mut fields = fields_of(schema);
        let name = keyword(schema, "const")
            .or_else(|| tag_of(schema).map(|tag| tag.1))
            .or_else(|| fields.first().map(|field| field.name.clone()))
            .unwrap_or_default();
        fields.extend(fields_of(parent));
        let title = prose(schema, "title").unwrap_or_else(|| name.clone());
        Self { name, title, help: prose(schema, "description").unwrap_or_default(), fields }
    }

    /// The name of the variant that `value` says it is.
    pub fn name_in<'a>(value: &'a Value, tag: Option<&str>) -> Option<&'a str> {
        match tag {
            Some(tag) => value.get(tag)?.as_str(),
            None => value.as_object()?.keys().next().map(String::as_str),
        }
    }

    pub fn find<'a>(variants: &'a [Self], name: Option<&str>) -> Option<&'a Self> {
        variants.iter().find(|variant| Some(variant.name.as_str()) == name)
    }
}

impl Number {
    /// Anything from the smallest amount to the largest.
    pub fn positive(unit: Unit) -> Self {
        let (minimum, maximum) = (SMALLEST_AMOUNT, LARGEST_AMOUNT);
        Self {
            unit,
            whole: false,
            minimum,
            maximum,
            slider: None,
            reciprocal: None,
            row_step: None,
            is_technical: false,
        }
    }

    fn from_schema(schema: &Value) -> Self {
        Self {
            unit: keyword(schema, "x-unit").unwrap_or_default(),
            whole: has_type(schema, "integer"),
            minimum: keyword(schema, "minimum").unwrap_or(f64::MIN),
            maximum: keyword(schema, "maximum").unwrap_or(f64::MAX),
            slider: keyword(schema, "x-slider"),
            reciprocal: keyword(schema, "x-reciprocal"),
            row_step: keyword(schema, "x-row-step"),
            is_technical: keyword(schema, "x-technical").unwrap_or_default(),
        }
    }
}
