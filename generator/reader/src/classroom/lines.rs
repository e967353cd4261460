//! Finds the rules among the lines of a file.

use super::codes;
use super::passage::{ARROWS, Passage, is_blank};
use super::pieces::{self, Piece, PieceKind};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Set};

/// A left side and one line of its alternatives.
pub(super) struct RuleLine<'a> {
    pub left: Piece<'a>,
    pub right: Passage<'a>,
}

pub(super) fn rules<'a>(file: Passage<'a>, diagnostics: &mut Diagnostics) -> Vec<RuleLine<'a>> {
    let mut rules: Vec<RuleLine<'a>> = Vec::new();
    let (mut above_rules, mut refused) = (Vec::new(), false);
    for line in file.text.split(['\n', '\r']).map(|line| file.part(line).trim()).filter(|line| !line.text.is_empty()) {
        let is_comment = line.text.starts_with("//") || line.text.starts_with('#');
        let unnumbered = without_number(line);
        let opener = ["|"].iter().chain(&ARROWS).find(|&opener| unnumbered.text.starts_with(opener));
        let arrow = find_arrow(line).filter(|_| !is_comment);
        let rule = match (opener, arrow) {
            (Some(opener), _) => match rules.last() {
                Some(above) => Ok(RuleLine { left: above.left.clone(), right: unnumbered.slice(opener.len()..) }),
                None if refused => continue,
                None => Err(Diagnostic::new(codes::NOTHING_TO_CONTINUE, line.place(), "this line continues no rule")
                    .help("begin it with a left side and an arrow, such as `S ->`")),
            },
            (None, Some(arrow)) => left_side(line.slice(..arrow.start).trim())
                .map(|left| RuleLine { left, right: line.slice(arrow.end..) })
                .map_err(|refusal| *refusal),
            (None, None) if rules.is_empty() => {
                above_rules.push(line);
                continue;
            }
            (None, None) => Err(passed_over(line)),
        };
        match rule {
            Ok(rule) => split_at_commas(rule, &mut rules),
            Err(diagnostic) => {
                refused = true;
                diagnostics.push(diagnostic);
            }
        }
    }
    let used: Set<_> = rules.iter().flat_map(|rule| rule.right.text.split(is_blank)).collect();
    // In a file with no rules at all, one such note says as much as a thousand.
    let shown = if rules.is_empty() { 1 } else { usize::MAX };
    let unread = above_rules.into_iter().filter(|line| !is_title_or_count(line.text, &used));
    for line in unread.take(shown) {
        diagnostics.push(passed_over(line));
    }
    rules
}

fn passed_over(line: Passage<'_>) -> Diagnostic {
    Diagnostic::new(codes::PASSED_OVER, line.place(), "this line is not a rule, and was passed over")
        .help("a rule has `->`, `→` or `::=` after its left side, and goes on in lines that begin with `|`")
}

/// A first rule with a mistyped arrow must not pass for a title, since the start symbol would change with it.
fn is_title_or_count(line: &str, used: &Set<&str>) -> bool {
    let words = line.split(is_blank).collect_vec();
    let is_rule_like = line.contains(['|', '=', '>', 'ε'])
        || words.len() > 1 && (words[0].ends_with(':') || words[1].starts_with(':') || used.contains(words[0]));
    let letters = line.chars().skip_while(|c| !c.is_alphabetic()).take_while(|c| c.is_alphabetic()).count();
    !is_rule_like && letters != 1
}

/// Drops `1.`, `(2)`, `c)`, `G1:`, a bullet, or a number that a blank follows.
fn without_number(text: Passage<'_>) -> Passage<'_> {
    let opened = text.text.strip_prefix(['(', '[']).unwrap_or(text.text);
    let after = opened.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let number = &opened[..opened.len() - after.len()];
    let is_digits = number.bytes().all(|byte| byte.is_ascii_digit());
    let rest = if number.is_empty() {
        text.text.strip_prefix(['-', '*', '•']).filter(|rest| rest.starts_with(is_blank))
    } else if is_digits {
        after.strip_prefix(|c| matches!(c, '.' | ')' | ']' | ':') || is_blank(c))
    } else {
        after.strip_prefix(['.', ')', ':']).filter(|rest| rest.starts_with(is_blank))
    };
    rest.map_or(text, |rest| text.part(rest).trim())
}

fn find_arrow(line: Passage<'_>) -> Option<std::ops::Range<usize>> {
    line.text.char_indices().find_map(|(at, _)| {
        ARROWS.iter().find(|&arrow| line.text[at..].starts_with(arrow)).map(|arrow| at..at + arrow.len())
    })
}

fn left_side(text: Passage<'_>) -> Result<Piece<'_>, Box<Diagnostic>> {
    let refuse = |message: &str| Diagnostic::new(codes::BAD_LEFT_SIDE, text.place(), message);
    match &pieces::cut(without_number(text), false)[..] {
        [name] if name.kind == PieceKind::Bare && (name.name == "$" || pieces::is_epsilon(&name.name)) => {
            Err(refuse("the end of input and the empty string cannot have rules").into())
        }
        [name] if name.name.chars().count() >= pieces::LONGEST_NAME => {
            Err(refuse(&format!("a name must be shorter than {} characters", pieces::LONGEST_NAME)).into())
        }
        [name] if matches!(name.kind, PieceKind::Bare | PieceKind::Bracketed) => Ok(name.clone()),
        _ => Err(refuse("the left side of a rule must be one name")
            .help("write a name with blanks as `<like this>`")
            .into()),
    }
}

/// A comma ends a rule if a name and an arrow follow it.
fn split_at_commas<'a>(mut rule: RuleLine<'a>, rules: &mut Vec<RuleLine<'a>>) {
    let line = rule.right;
    let bare = pieces::cut(line, false).into_iter().filter(|piece| piece.kind == PieceKind::Bare);
    let commas = bare
        .flat_map(|piece| piece.text.text.match_indices(',').map(move |(at, _)| piece.text.start - line.start + at))
        .chain([line.text.len()])
        .collect_vec();
    for pair in commas.windows(2) {
        let between = line.slice(pair[0] + 1..pair[1]);
        let Some(arrow) = find_arrow(between) else { continue };
        let name = between.slice(..arrow.start).trim();
        let Some(left) = left_side(name).ok().filter(|left| left.name.starts_with(char::is_alphabetic)) else {
            continue;
        };
        let right = line.slice(rule.right.start - line.start..pair[0]);
        rules.push(RuleLine { left: rule.left, right });
        rule = RuleLine { left, right: line.slice(pair[0] + 1 + arrow.end..) };
    }
    rules.push(rule);
}
