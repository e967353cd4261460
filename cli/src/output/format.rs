//! The values of `--format`.

use super::page::Markup;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

/// `--format`, where the answer is made of tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Dot,
}

impl Format {
    /// The values of `--format` where there is nothing to draw.
    pub fn without_dot() -> impl TypedValueParser<Value = Self> {
        let values = Self::value_variants().iter().filter(|&&format| format != Self::Dot);
        PossibleValuesParser::new(values.filter_map(Self::to_possible_value))
            .try_map(|name| Self::from_str(&name, false))
    }

    /// How a [`Page`] is written in this format, if it can be.
    pub fn markup(self) -> Option<Markup> {
        match self {
            Self::Text => Some(Markup::Text),
            Self::Markdown => Some(Markup::Markdown),
            Self::Latex => Some(Markup::Latex),
            Self::Json | Self::Dot => None,
        }
    }
}

/// `--format`, where the answer has no tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum PlainFormat {
    #[default]
    Text,
    Json,
}
