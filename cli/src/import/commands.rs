//! What the commands after a lexer rule's `->` come to.

use super::codes;
use super::syntax::{Command, DEFAULT_MODE, Rule, is_token_name};
use ll1_model::base::{Diagnostic, Diagnostics};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Token,
    Skip,
    More,
}

#[derive(Clone, Default)]
pub struct Effect {
    pub role: Role,
    /// The token that `type(…)` names.
    pub token: Option<String>,
    pub pops: usize,
    pub push: Option<String>,
}

impl Effect {
    pub fn of(rule: &Rule, modes: &[&str], diagnostics: &mut Diagnostics) -> Self {
        let (mut effect, mut is_hidden) = (Self::default(), false);
        for Command { name, value } in &rule.commands {
            let place = value.as_ref().map_or(name.place, |value| name.place.to(value.place));
            let mut refuse = |code, message: String| diagnostics.push(Diagnostic::new(code, place, message));
            // ANTLR takes a capital at the start too.
            let command: String =
                name.text.char_indices().map(|(at, c)| if at == 0 { c.to_ascii_lowercase() } else { c }).collect();
            match (command.as_str(), value.as_ref().map(|value| value.text.as_str())) {
                ("skip", None) => effect.role = Role::Skip,
                ("more", None) => effect.role = Role::More,
                // To ANTLR, `skip` and `more` are types too, and the last counts.
                ("type", Some(token)) if is_token_name(token) => {
                    (effect.role, effect.token) = (Role::Token, Some(token.into()))
                }
                ("channel", Some(channel)) => is_hidden = !matches!(channel, "DEFAULT_TOKEN_CHANNEL" | "0"),
                ("popMode", None) => effect.pop(),
                (command @ ("mode" | "pushMode"), Some(mode)) => {
                    let mode = if mode == "0" { DEFAULT_MODE } else { mode };
                    if command == "mode" {
                        effect.pop();
                    }
                    if mode != DEFAULT_MODE && !modes.contains(&mode) {
                        refuse(codes::INVALID, format!("there is no mode named `{mode}`"));
                    } else if effect.push.replace(mode.into()).is_some() {
                        refuse(codes::UNSUPPORTED, "a token can enter only one mode".into());
                    }
                }
                ("type", _) => refuse(codes::INVALID, "`type` takes the name of a token".into()),
                (command @ ("skip" | "more" | "popMode"), _) => {
                    refuse(codes::INVALID, format!("`{command}` takes no argument"))
                }
                (command @ ("channel" | "mode" | "pushMode"), _) => {
                    refuse(codes::INVALID, format!("`{command}` needs an argument"))
                }
                (command, _) => refuse(codes::INVALID, format!("there is no command named `{command}`")),
            }
        }
        if is_hidden && effect.role == Role::Token {
            effect.role = Role::Skip;
        }
        effect
    }

    fn pop(&mut self) {
        self.pops += usize::from(self.push.take().is_none());
    }
}
