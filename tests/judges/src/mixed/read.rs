//! Reads the part of the grammar language that the judge knows. A rule that the entry point does not reach is not
//! even read, and so can change nothing.

use super::grammar::{Alternative, Grammar, Guard, Item, Layout, MAIN, Repeat, Rule, Spelling, Token};
use super::pattern::Pattern;
use super::words::{Words, split, unquote};
use crate::grammar::Count;
use crate::operators::Associativity;

impl Grammar {
    /// The first rule is the entry point. Gives `None` for a form that the judge does not know, such as left recursion
    /// through another rule.
    pub fn read(text: &str) -> Option<Self> {
        let (words, mut reader) = (split(text), Reader::default());
        reader.declarations(&mut Words(&words), MAIN)?;
        reader.reached.push(reader.drafts.first()?.name);
        let mut rules = Vec::new();
        while let Some(&name) = reader.reached.get(rules.len()) {
            rules.push(reader.rule(name)?);
        }
        let layout = match reader.layout {
            Some(words) => Some(reader.layout(words)?),
            None => None,
        };
        let has_unused_rules = rules.len() < reader.drafts.len();
        let mut spellings = reader.spellings;
        if has(&reader.header, "soft") {
            spellings.iter_mut().for_each(|spelling| spelling.is_soft = spelling.token.is_some());
        }
        let grammar = Self { text: text.to_owned(), spellings, layout, rules, has_unused_rules };
        let is_known = |rule| !grammar.hides_left_recursion(rule) && !grammar.guards_nothing(rule);
        (0..grammar.rules.len()).all(is_known).then_some(grammar)
    }

    /// The manual does not say on which tokens a guard decides for an alternative that can be empty.
    fn guards_nothing(&self, rule: usize) -> bool {
        let mut sequences = self.rules[rule].alternatives.iter().map(|alternative| &alternative.items);
        sequences.any(|items| matches!(items[0], Item::Guard(_)) && self.beginnings(items, &mut Vec::new()))
    }

    fn hides_left_recursion(&self, rule: usize) -> bool {
        let (call, mut found) = ([Item::Rule(rule)], Vec::new());
        self.beginnings(&call, &mut found);
        found[1..].contains(&&call[0])
    }
}

fn has(attributes: &[String], wanted: &str) -> bool {
    attributes.iter().any(|attribute| attribute == wanted)
}

/// A rule whose body has yet to be read.
#[derive(Clone)]
struct Draft<'t> {
    name: &'t str,
    attributes: Vec<String>,
    body: Words<'t>,
}

#[derive(Default)]
struct Reader<'t> {
    header: Vec<String>,
    spellings: Vec<Spelling>,
    layout: Option<Words<'t>>,
    drafts: Vec<Draft<'t>>,
    /// The names of the rules that have been called.
    reached: Vec<&'t str>,
}

impl<'t> Reader<'t> {
    fn declarations(&mut self, words: &mut Words<'t>, mode: &str) -> Option<()> {
        while !matches!(words.peek(), "" | "}") {
            let attributes = words.attributes()?;
            words.eat("pub");
            match words.take()? {
                "grammar" => self.header = words.through(";").and(Some(attributes))?,
                "layout" => self.layout = Some(words.through(";")?),
                "mode" => {
                    let name = words.take()?;
                    words.expect(&["{"])?;
                    self.declarations(words, name)?;
                    words.expect(&["}"])?;
                }
                "skip" => self.spelling(words, None, &attributes, mode)?,
                "token" => {
                    let name = words.take()?;
                    words.expect(&["="])?;
                    self.spelling(words, Some(name.to_owned()), &attributes, mode)?;
                }
                name => self.drafts.push(Draft { name, attributes, body: words.through(";")? }),
            }
        }
        Some(())
    }

    fn spelling(&mut self, words: &mut Words, token: Option<Token>, attributes: &[String], mode: &str) -> Option<()> {
        let word = words.take()?;
        let pattern = match word.strip_prefix('r') {
            Some(raw) => Pattern::read(unquote(raw)?)?,
            None => Pattern::Literal(unquote(word)?.to_owned()),
        };
        let pushes = attributes.iter().find_map(|it| Some(it.strip_prefix("push(")?.strip_suffix(')')?.to_owned()));
        let (is_soft, pops) = (has(attributes, "soft"), has(attributes, "pop"));
        self.spellings.push(Spelling { token, pattern, mode: mode.to_owned(), is_soft, pops, pushes });
        words.expect(&[";"])
    }

    fn layout(&mut self, mut words: Words) -> Option<Layout> {
        let mut layout = Layout { newline: words.take()?.to_owned(), blocks: None, after: None, outside: Vec::new() };
        if !matches!(words.peek(), "after" | "outside" | ";") {
            layout.blocks = Some([words.take()?.to_owned(), words.take()?.to_owned()]);
        }
        while words.eat(if layout.after.is_none() { "after" } else { "," }) {
            layout.after.get_or_insert_default().push(self.token(&mut words)?);
        }
        while words.eat(if layout.outside.is_empty() { "outside" } else { "," }) {
            layout.outside.push([self.token(&mut words)?, self.token(&mut words)?]);
        }
        words.expect(&[";"]).and(Some(layout))
    }

    /// A literal is the token declared with that text, or else a new one of `main`.
    fn token(&mut self, words: &mut Words) -> Option<Token> {
        let word = words.take()?;
        let Some(text) = unquote(word) else { return word.starts_with(char::is_uppercase).then(|| word.to_owned()) };
        if let Some(declared) = self.spellings.iter().find(|spelling| spelling.pattern.literal() == Some(text)) {
            return declared.token.clone();
        }
        let (token, pattern) = (Some(word.to_owned()), Pattern::Literal(text.to_owned()));
        self.spellings.push(Spelling { token, pattern, mode: MAIN.into(), is_soft: false, pops: false, pushes: None });
        Some(word.to_owned())
    }

    fn rule(&mut self, name: &str) -> Option<Rule> {
        let Draft { attributes, body: mut words, .. } = self.drafts.iter().find(|draft| draft.name == name)?.clone();
        let (type_offset, mut alternatives, mut levels) = (words.offset()?, Vec::new(), Vec::new());
        while !words.eat(";") {
            match (words.take()?, alternatives.is_empty()) {
                ("=", true) | (">", false) => levels.push(associativity(&words.attributes()?)),
                ("|", false) => {}
                _ => return None,
            }
            let mut items = self.sequence(&mut words)?;
            // On a left-recursive alternative, guards are tested after the left operand.
            let guards = items.iter().take_while(|(_, item)| matches!(item, Item::Guard(_))).count();
            if matches!(items.get(guards), Some(&(_, Item::Rule(first))) if self.reached[first] == name) {
                items[..=guards].rotate_right(1);
            }
            let (label_offsets, items) = items.into_iter().unzip();
            let name = if words.eat("as") { Some(words.take()?.to_owned()) } else { None };
            let (level, action_offset) = (levels.len() - 1, words.offset()?);
            alternatives.push(Alternative { items, level, name, label_offsets, action_offset });
        }
        let is_ordered = has(&attributes, "ordered") || has(&self.header, "ordered");
        let is_hidden = has(&attributes, "hidden");
        Some(Rule { name: name.to_owned(), is_ordered, is_hidden, alternatives, levels, type_offset })
    }

    /// Each item, with its offset.
    fn sequence(&mut self, words: &mut Words<'t>) -> Option<Vec<(usize, Item)>> {
        let mut items = Vec::new();
        while !matches!(words.peek(), "|" | ">" | ")" | ";" | "as") {
            items.push((words.offset()?, self.item(words)?));
        }
        Some(items).filter(|items| !items.is_empty())
    }

    fn item(&mut self, words: &mut Words<'t>) -> Option<Item> {
        if matches!(words.peek(), "@" | "&" | "!" | "if") {
            return self.guard(words).map(Item::Guard);
        }
        let item = self.primary(words)?;
        let Some(count) = words.peek().chars().next().and_then(Count::of) else { return Some(item) };
        words.take();
        let trailing = words.eat("%%");
        let separator = if trailing || words.eat("%") { Some(self.primary(words)?) } else { None };
        Some(Item::Repeat(Box::new(Repeat { item, count, separator, trailing })))
    }

    fn primary(&mut self, words: &mut Words<'t>) -> Option<Item> {
        if words.eat("(") {
            if words.eat(")") {
                return Some(Item::Group(vec![Vec::new()]));
            }
            let mut sequences = Vec::new();
            while sequences.is_empty() || words.eat("|") {
                sequences.push(self.sequence(words)?.into_iter().map(|(_, item)| item).collect());
            }
            return words.expect(&[")"]).and(Some(Item::Group(sequences)));
        }
        if !words.peek().starts_with(char::is_lowercase) {
            return self.token(words).map(Item::Token);
        }
        let name = words.take()?;
        if !self.reached.contains(&name) {
            self.reached.push(name);
        }
        self.reached.iter().position(|&it| it == name).map(Item::Rule)
    }

    fn guard(&mut self, words: &mut Words<'t>) -> Option<Guard> {
        match (words.take()?, words.take()?) {
            ("@", "touching") => Some(Guard::Touching),
            ("@", "same_line") => Some(Guard::SameLine),
            ("@", "new_line") => Some(Guard::NewLine),
            ("@", "end") => Some(Guard::End),
            ("if", "{") => {
                words.expect(&["peek", "!", "(", ")"])?;
                let guard = Guard::Peek { wanted: words.take()? == "==", text: unquote(words.take()?)?.to_owned() };
                words.expect(&["}"]).and(Some(guard))
            }
            (sign @ ("&" | "!"), "(") => {
                let mut places = Vec::new();
                while !words.eat(")") {
                    let (is_choice, mut tokens) = (words.eat("("), vec![self.token(words)?]);
                    while is_choice && !words.eat(")") {
                        words.expect(&["|"])?;
                        tokens.push(self.token(words)?);
                    }
                    places.push(tokens);
                }
                Some(Guard::Ahead { wanted: sign == "&", places })
            }
            _ => None,
        }
    }
}

fn associativity(attributes: &[String]) -> Option<Associativity> {
    let all = [("left", Associativity::Left), ("right", Associativity::Right), ("nonassoc", Associativity::Neither)];
    all.into_iter().find(|(name, _)| has(attributes, name)).map(|(_, associativity)| associativity)
}
