//! A grammar as the text of a `.ll1` file.

use crate::bnf::Bnf;
use crate::grammar::{Alternative, Count, Grammar, Item, Kind, Token};

/// What to print besides the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Nothing.
    Plain,
    /// `#[greedy]`, on every option and loop.
    Greedy,
    /// Types, and actions that write to a [`Log`](crate::Log) in a parameter `log`.
    Actions,
    /// `#[left]`, at the start of every rule, which makes it a rule with one level.
    Leveled,
    /// `#[ordered]`, on some rules.
    Ordered {
        /// Bit N stands for rule N, and the bits repeat.
        rules: u8,
        /// Whether to print types and actions too.
        actions: bool,
    },
}

impl Style {
    fn has_actions(self) -> bool {
        matches!(self, Self::Actions | Self::Ordered { actions: true, .. })
    }

    fn orders(self, rule: usize) -> bool {
        matches!(self, Self::Ordered { rules, .. } if (rules >> (rule % 8)) & 1 == 1)
    }
}

impl Grammar {
    /// The declarations, without a header.
    pub fn print(&self, style: Style) -> String {
        let mut text = "skip r\" +\";\n".to_owned();
        for token in Bnf::new(self).tokens().intersection(&Token::NAMED.into()) {
            text += &format!("token {} = r\"{}[0-9]*\";\n", token.name(), token.letter());
        }
        for (index, rule) in self.rules.iter().enumerate() {
            text += if style.orders(index) { "#[ordered] " } else { "" };
            text += if rule.hidden { "#[hidden] " } else { "" };
            text += &format!("r{index}{}", if rule.typed && style.has_actions() { " -> Value" } else { "" });
            for (at, alternative) in rule.alternatives.iter().enumerate() {
                let level =
                    self.levels.iter().find(|level| level.first == at && at > 0 && index + 1 == self.rules.len());
                text += &level.map_or_else(|| if at == 0 { " = " } else { " | " }.to_owned(), |level| level.opener());
                text += if at == 0 && style == Style::Leveled { "#[left] " } else { "" };
                text += &sequence(&alternative.items, style);
                text.extend(alternative.name.map(|name| format!(" as {name}")));
                if alternative.acts && style.has_actions() {
                    text += &action(&format!("r{index}.{at}"), alternative, rule.typed);
                }
            }
            text += ";\n";
        }
        text
    }
}

fn action(name: &str, alternative: &Alternative, typed: bool) -> String {
    let labels = || alternative.items.iter().filter_map(|item| item.label);
    let values = String::from_iter(labels().map(|label| format!("&{label}, ")));
    let spans = String::from_iter(alternative.spanned().map(|(_, label)| format!("span!({label}), ")));
    let whole = if alternative.asks_for_span() { "span!()" } else { "" };
    format!(" {{ log.run({name:?}, &[{values}], &[{spans}{whole}]){} }}", if typed { "" } else { ";" })
}

fn sequence(items: &[Item], style: Style) -> String {
    let labelled = |item: &Item| {
        let greedy = if style == Style::Greedy && matches!(item.kind, Kind::Repeat(_)) { "#[greedy] " } else { "" };
        format!("{greedy}{}{}", item.label.map_or(String::new(), |label| format!("{label}:")), bare(item, style))
    };
    if items.is_empty() { "()".to_owned() } else { Vec::from_iter(items.iter().map(labelled)).join(" ") }
}

fn bare(item: &Item, style: Style) -> String {
    match &item.kind {
        Kind::Token(token) => token.name(),
        Kind::Rule(rule) => format!("r{rule}"),
        Kind::Group(alternatives) => {
            format!("({})", Vec::from_iter(alternatives.iter().map(|items| sequence(items, style))).join(" | "))
        }
        Kind::Repeat(repeat) => {
            let count = match repeat.count {
                Count::AtMostOne => '?',
                Count::Any => '*',
                Count::AtLeastOne => '+',
            };
            let sign = if repeat.trailing { "%%" } else { "%" };
            let separator = repeat.separator.as_ref().map(|separator| format!(" {sign} {}", bare(separator, style)));
            format!("{}{count}{}", bare(&repeat.item, style), separator.unwrap_or_default())
        }
    }
}
