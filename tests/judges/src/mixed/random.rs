//! Random grammars that mix features. Each is written as text, which the judge and the generator both read.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::grammar::Grammar;
use super::vocabulary::{Lines, Vocabulary};

const NAMES: [&str; 3] = ["a", "b", "c"];

impl Grammar {
    /// A grammar that the interpreter can run, unless it has a conflict. Its entry point is `s`.
    pub fn random(seed: u64) -> Self {
        Writer::grammar(seed, false)
    }

    /// The same, with `if` conditions among its guards.
    pub fn random_with_conditions(seed: u64) -> Self {
        Writer::grammar(seed, true)
    }
}

#[derive(Clone, Copy)]
enum GuardSort {
    Trivia,
    Lookahead,
    Condition,
}

struct Writer {
    rng: Rng,
    vocabulary: Vocabulary,
    guards: Vec<GuardSort>,
    /// How many of `NAMES` are rules.
    rules: usize,
    /// Whether to shun conflicts, as nothing will settle them.
    is_careful: bool,
    /// Tokens and phrases that have not been dealt since the last shuffle.
    deck: Vec<&'static str>,
}

impl Writer {
    fn grammar(seed: u64, has_conditions: bool) -> Grammar {
        let mut rng = Rng::with_seed(seed);
        let is_narrow = rng.u8(..4) == 0;
        let vocabulary = Vocabulary::random(&mut rng, is_narrow);
        let mut guards = Vec::from_iter([GuardSort::Trivia, GuardSort::Lookahead].into_iter().filter(|_| rng.bool()));
        guards.extend(has_conditions.then_some(GuardSort::Condition));
        let (rules, is_careful) = (rng.usize(1..=3), !is_narrow && rng.u8(..5) < 3);
        let mut writer = Self { rng, vocabulary, guards, rules, is_careful, deck: Vec::new() };
        loop {
            if let Some(grammar) = Grammar::read(&writer.text()).filter(|grammar| grammar.rules.len() > rules) {
                return grammar;
            }
        }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn text(&mut self) -> String {
        let is_all_ordered = !self.is_careful && !self.one_in(3);
        let mut text = if is_all_ordered { "#[ordered] " } else { "" }.to_owned();
        text += if self.one_in(10) { "#[soft] " } else { "" };
        text += &format!("pub grammar g;\n{}", self.vocabulary.declarations);
        let mut rules = vec![format!("pub s = {}", self.entry())];
        for (rule, name) in NAMES.iter().enumerate().take(self.rules) {
            let has_levels = rule + 1 == self.rules && !self.one_in(3);
            let hidden = if !has_levels && self.one_in(6) { "#[hidden] " } else { "" };
            let body = if has_levels { self.levels(rule) } else { self.alternatives(rule) };
            rules.push(format!("{hidden}{name} = {body}"));
        }
        if self.one_in(3) {
            let unused = ["Id @touching Id", "Id @new_line | Num", "&(Id Id) Id+ | Id", r#"Num "xa""#, "a Num"];
            rules.push(format!("u = {}", self.pick(&unused)));
        }
        for rule in rules {
            let is_ordered = if self.is_careful { rule.starts_with('u') && self.one_in(4) } else { !self.one_in(4) };
            text += &format!("{}{rule};\n", if is_ordered && !is_all_ordered { "#[ordered] " } else { "" });
        }
        text
    }

    fn entry(&mut self) -> &'static str {
        let has_trivia_guards = matches!(self.guards.first(), Some(GuardSort::Trivia));
        match self.vocabulary.lines {
            Lines::Indented => self.pick(&["(a Nl (In s De)?)+", r#"(a Nl | "@" a Nl In s De)+"#]),
            Lines::Ended => self.pick(&["(a Nl)*", "a* %% Nl", r#"(a (Nl | ";"))+"#, "(a Nl?)+"]),
            Lines::Free if has_trivia_guards && self.rng.bool() => {
                self.pick(&[r#"(a (";" | @new_line))*"#, r#"(a (";" | @end))+"#, "a (@same_line a)*"])
            }
            Lines::Free if self.is_careful => self.pick(&["a", r#"a+ % ";""#, r#"(a ";")*"#]),
            Lines::Free => self.pick(&["a", "a+", "a+ a", r#"a* %% ";""#]),
        }
    }

    /// The first alternative has no recursion, so that the rule can end.
    fn alternatives(&mut self, rule: usize) -> String {
        let mut all = vec![self.token().to_owned()];
        if rule + 1 < self.rules && self.rng.bool() {
            all[0] = NAMES[rule + 1].to_owned();
        }
        for _ in 0..self.rng.usize(1..=3) {
            let start = match self.rng.u8(..12) {
                0 => self.operator(&["_ o"], NAMES[rule]),
                1 if !self.is_careful => {
                    all.push("()".to_owned());
                    continue;
                }
                2 => format!("{}{} {}", self.guard(2), all[0], self.token()),
                3 if !self.is_careful => self.item(),
                _ => self.guarded_start(),
            };
            let rest =
                String::from_iter((0..self.rng.usize(..=2)).map(|_| format!(" {}{}", self.inner_guard(), self.item())));
            all.push(format!("{start}{rest}{}", if self.one_in(8) { " as Named" } else { "" }));
        }
        self.rng.shuffle(&mut all);
        all.join(" | ")
    }

    fn levels(&mut self, rule: usize) -> String {
        let mut text = self.pick(&["Id", "Id", "Id | Num"]).to_owned();
        for _ in 0..self.rng.usize(..=2) {
            let phrase = self.rng.choice(&self.vocabulary.phrases).copied().unwrap_or_default();
            text += &format!(" | {}", self.fill(phrase));
        }
        // `_` is the rule, and `o` a token.
        let binary: &[_] = &["_ o _", "_ o _", "_ o _", "_ o _", "_ o _ o _", "_ o o _"];
        let postfix: &[_] = &["_ o", "_ o", r#"_ "(" _* % "," ")""#, "_ o Id"];
        let sorts =
            [("#[left] ", binary), ("#[left] ", binary), ("#[right] ", binary), ("#[nonassoc] ", &["_ o _"][..])];
        for _ in 0..self.rng.usize(1..=4) {
            let unary = [("", &["o _"][..]), ("", postfix)];
            let (attribute, forms) = if self.rng.bool() { self.pick(&sorts) } else { self.pick(&unary) };
            let count = if self.one_in(4) { 2 } else { 1 };
            let operators = Vec::from_iter((0..count).map(|_| self.operator(forms, NAMES[rule])));
            text += &format!("\n  > {attribute}{}", operators.join(" | "));
        }
        text
    }

    fn operator(&mut self, forms: &[&str], name: &str) -> String {
        let form = self.pick(forms);
        let mut words = Vec::from_iter(form.split(' ').map(|word| if word == "o" { self.sign() } else { word }));
        // A guard on trivia stands after the left operand, and any other before it.
        let guard = self.guard(4);
        let place = usize::from(guard.starts_with('@') && form.starts_with('_'));
        words.splice(place..place, Some(guard.trim()).filter(|guard| !guard.is_empty()));
        let named =
            words.into_iter().map(|word| if word.starts_with('_') { word.replace('_', name) } else { word.into() });
        Vec::from_iter(named).join(" ")
    }

    /// A token or a phrase. All are dealt before any comes again, which makes conflicts rarer.
    fn deal(&mut self) -> &'static str {
        if self.deck.is_empty() || (!self.is_careful && self.one_in(4)) {
            self.deck = [&self.vocabulary.tokens[..], &self.vocabulary.phrases].concat();
            self.rng.shuffle(&mut self.deck);
        }
        self.deck.pop().unwrap_or("Id")
    }

    fn token(&mut self) -> &'static str {
        std::iter::repeat_with(|| self.deal()).find(|dealt| !dealt.contains(' ')).unwrap_or("Id")
    }

    fn sign(&mut self) -> &'static str {
        std::iter::repeat_with(|| self.token()).find(|token| token.starts_with('"')).unwrap_or("Id")
    }

    fn call(&mut self) -> &'static str {
        NAMES[self.rng.usize(..self.rules)]
    }

    fn fill(&mut self, phrase: &str) -> String {
        phrase.replace('_', self.call())
    }

    fn guarded_start(&mut self) -> String {
        let (guard, dealt) = (self.guard(4), self.deal());
        guard + &self.fill(dealt)
    }

    fn item(&mut self) -> String {
        let count = self.pick(&["?", "?", "*", "+", r#"+ % ",""#, r#"* %% ",""#]);
        match self.rng.u8(..if self.is_careful { 14 } else { 10 }) {
            0 => format!("{}{count}", self.token()),
            1 => format!("({} {}){count}", self.guarded_start(), self.call()),
            2 => format!("({} | {})", self.guarded_start(), self.guarded_start()),
            3 if !self.is_careful => format!("{}{count}", self.call()),
            3..6 => self.call().to_owned(),
            _ => {
                let dealt = self.deal();
                self.fill(dealt)
            }
        }
    }

    /// Perhaps a guard that may stand between items.
    fn inner_guard(&mut self) -> &'static str {
        let is_wanted = matches!(self.guards.first(), Some(GuardSort::Trivia)) && self.one_in(5);
        if is_wanted { self.pick(&["@touching ", "@same_line ", "@new_line "]) } else { "" }
    }

    /// A guard for the start of an alternative, one time in `rarity`.
    fn guard(&mut self, rarity: u8) -> String {
        let Some(&sort) = self.rng.choice(&self.guards) else { return String::new() };
        if self.rng.usize(..usize::from(rarity)) >= self.guards.len() {
            return String::new();
        }
        let [one, two, three] = [(); 3].map(|()| self.rng.choice(&self.vocabulary.tokens).copied().unwrap_or("Id"));
        match (sort, self.rng.u8(..6)) {
            (GuardSort::Trivia, _) => self.pick(&["@touching ", "@same_line ", "@same_line ", "@new_line "]).to_owned(),
            (GuardSort::Lookahead, 0) => format!("&({}) ", choice([one, two, three])),
            (GuardSort::Lookahead, 1) => format!("&({} {}) ", choice([one, two]), choice(["Id", three])),
            (GuardSort::Lookahead, 2 | 3) => format!("!({one}) "),
            (GuardSort::Lookahead, _) => format!("!({one} {two}) "),
            (GuardSort::Condition, _) => {
                let text = if one.starts_with('"') { one } else { self.pick(&[r#""a""#, r#""1""#]) };
                format!("if {{ peek!() {} {text} }} ", self.pick(&["==", "!=", "!="]))
            }
        }
    }
}

fn choice<const N: usize>(tokens: [&str; N]) -> String {
    format!("({})", Vec::from_iter(BTreeSet::from(tokens)).join(" | "))
}
