use crate::contest::{Contest, runner};
use toml::de::DeTable;

pub fn all() -> Vec<Contest> {
    let (ours, theirs) = (runner!("TOML values", example_toml::parse), runner!("toml's `DeTable`", DeTable::parse));
    vec![Contest::new(ours, theirs, &["manifests"], |text| {
        let (ours, theirs) = (example_toml::parse(text), DeTable::parse(text));
        ours.is_ok_and(|ours| theirs.is_ok_and(|theirs| ours.into_iter().count() == theirs.get_ref().len()))
    })]
}
