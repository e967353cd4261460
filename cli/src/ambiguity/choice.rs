//! A choice as the author sees it: two pieces of the grammar's text.

use super::reading::Parting;
use super::rules::Rules;
use ll1_decider::conflict::Words;
use ll1_model::analysis::ProductionId;
use ll1_model::base::Place;
use serde_json::{Value, json};

/// The copies of a rule, and the instances of one with parameters, make the same choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    pub taken: Side,
    pub other: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Side {
    /// An alternative, an option or a loop. For the way out of one, what it leaves out.
    pub place: Place,
    pub stops: bool,
}

impl Choice {
    pub fn new(rules: &Rules, ids: [ProductionId; 2]) -> Self {
        let [taken, other] = ids.map(|id| &rules.lowered.productions[id]);
        let side = |place, stops| Side { place, stops };
        Self {
            taken: side(taken.place, taken.stops),
            other: side(if other.stops { taken.place } else { other.place }, other.stops),
        }
    }

    pub fn of(rules: &Rules, parting: &Parting) -> Self {
        Self::new(rules, [parting.taken, parting.other])
    }
}

impl Side {
    pub fn json(self, words: Words) -> Value {
        let sources = words.sources;
        let ((line, column), file) = (sources.line_column(self.place), &sources.files[self.place.file].name);
        json!({
            "rule": words.owner(self.place), "text": sources.text(self.place), "stops": self.stops,
            "file": file, "line": line, "column": column, "start": self.place.start, "end": self.place.end,
        })
    }
}
