//! Makes the ordinary model of a classroom grammar.

use super::pieces;
use super::symbols::{NamedProduction, NamedSymbol};
use ll1_model::base::{CollectVec, Id, IdVec, Map, Place, TokenId};
use ll1_model::grammar::*;
use ll1_model::naming;

/// `productions` must not be empty.
pub(super) fn grammar(file_name: &str, productions: &[NamedProduction]) -> Grammar {
    let place = productions[0].left_place;
    let mut translator = Translator::new(file_name, place);
    for production in productions {
        translator.declare_rule(production);
    }
    for production in productions {
        let items = production.right.iter().map(|(symbol, place)| translator.item(symbol, *place)).collect_vec();
        let rule = translator.rules[production.left.as_str()];
        // Node 0 is `ERROR`, and the others are in the order of the rules.
        let node = Some(NodeId::new(rule.index() + 1));
        let alternative = Alternative {
            place: production.place,
            level: 0,
            is_last: false,
            greedy: None,
            guards: Vec::new(),
            items,
            node,
            action: None,
        };
        translator.grammar.rules[rule].alternatives.push(alternative);
    }
    let blanks = translator.token("skip".into(), Spelling::Pattern(r"\s+".into()), place);
    translator.grammar.tokens[blanks].trivia = true;
    give_rust_names(&mut translator.grammar);
    translator.grammar
}

/// Where two things wish for one name, the earlier keeps it.
fn give_rust_names(grammar: &mut Grammar) {
    let unique = |wishes: Vec<String>| naming::unique(wishes.into_iter().map(|wish| (0, wish)).collect_vec());
    let words = |name: &str| naming::shortened(name).replace('\'', "_prime");
    let functions = unique(grammar.rules.iter().map(|rule| naming::function_name(&words(&rule.name))).collect_vec());
    for (rule, function) in grammar.rules.iter_mut().zip(functions) {
        rule.function = function;
    }
    let variants = unique(grammar.nodes.iter().map(|node| naming::camel_case(&words(&node.name))).collect_vec());
    for (node, variant) in grammar.nodes.iter_mut().zip(variants) {
        node.variant = variant;
    }
    let wishes = grammar.tokens.iter().map(|token| match &token.literal {
        Some(text) => naming::literal_name(text),
        None => if token.trivia { "Skip" } else { "EndOfInput" }.into(),
    });
    let variants = unique(wishes.collect_vec());
    for (token, variant) in grammar.tokens.iter_mut().zip(variants) {
        token.variant = variant;
    }
}

struct Translator<'a> {
    grammar: Grammar,
    rules: Map<&'a str, RuleId>,
    terminals: Map<&'a str, TokenId>,
}

impl<'a> Translator<'a> {
    fn new(file_name: &str, place: Place) -> Self {
        let header = Header {
            name: Name { text: naming::module_name(file_name), place },
            visibility: Visibility::Public,
            docs: Vec::new(),
            generics: None,
            parameters: Vec::new(),
            uses: Vec::new(),
            runtime: None,
            backend: Backend::default(),
            strict: true,
            max_depth: None,
            max_chain: None,
            max_lookahead: None,
            outputs: Default::default(),
            ast: Default::default(),
            is_classroom: true,
        };
        let grammar = Grammar {
            header,
            tokens: vec![token("$".into(), None, place)].into(),
            lexemes: IdVec::new(),
            modes: vec!["main".into()].into(),
            fragments: Vec::new(),
            layout: None,
            external: None,
            rules: IdVec::new(),
            nodes: vec![Kind { name: "ERROR".into(), variant: "Error".into() }].into(),
            fields: IdVec::new(),
            types: vec![Type::Unit, Type::Text].into(),
            actions: IdVec::new(),
            guards: IdVec::new(),
            changing: Vec::new(),
            not_rust: Vec::new(),
            derived: IdVec::new(),
            unreached: Unreached::default(),
        };
        Self { grammar, rules: Map::new(), terminals: Map::new() }
    }

    fn declare_rule(&mut self, NamedProduction { left, left_place, .. }: &'a NamedProduction) {
        if self.rules.contains_key(left.as_str()) {
            return;
        }
        self.grammar.nodes.push(Kind { name: left.clone(), variant: String::new() });
        let rule = self.grammar.rules.push(Rule {
            ordered: false,
            hidden: false,
            recovers: false,
            prefix: false,
            fallback: None,
            name: left.clone(),
            shared_name: left.clone(),
            function: String::new(),
            place: *left_place,
            docs: Vec::new(),
            label: None,
            entry: self.rules.is_empty(),
            ty: TypeId::UNIT,
            levels: Vec::new(),
            alternatives: Vec::new(),
        });
        self.rules.insert(left, rule);
    }

    fn item(&mut self, symbol: &'a NamedSymbol, place: Place) -> Item {
        let kind = match symbol {
            NamedSymbol::Nonterminal(name) => ItemKind::Rule(self.rules[name.as_str()]),
            NamedSymbol::Terminal(text) => ItemKind::Token(self.terminal(text, place)),
            NamedSymbol::End => ItemKind::Token(TokenId::END),
        };
        Item { place, kind, field: None, kept: None, spanned: false }
    }

    fn terminal(&mut self, text: &'a str, place: Place) -> TokenId {
        if let Some(&token) = self.terminals.get(text) {
            return token;
        }
        // Tools spell a terminal bare, unless that would be the name of something else.
        let is_taken = text == "$" || pieces::is_epsilon(text) || self.rules.contains_key(text);
        let name = if is_taken { pieces::spell_terminal(text, true) } else { text.into() };
        let token = self.token(name, Spelling::Literal(text.into()), place);
        self.terminals.insert(text, token);
        token
    }

    fn token(&mut self, name: String, spelling: Spelling, place: Place) -> TokenId {
        let literal = if let Spelling::Literal(text) = &spelling { Some(text.clone()) } else { None };
        let token = self.grammar.tokens.push(self::token(name, literal, place));
        let (mode, extent, switch) = (ModeId::MAIN, Extent::Spelling, Switch::STAY);
        self.grammar.lexemes.push(Lexeme {
            token,
            mode,
            spelling,
            ignore_case: false,
            whole_word: WholeWord::Never,
            extent,
            switch,
            place,
        });
        token
    }
}

fn token(name: String, literal: Option<String>, place: Place) -> Token {
    Token { literal, ..Token::new(&name, place) }
}
