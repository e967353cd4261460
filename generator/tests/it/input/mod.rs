//! What the lexer and the machine make of an input: tokens, errors, recovery and completion.

mod callbacks;
mod cases;
mod properties;
mod scale;
mod slips;

use ll1_generator::driver::{Options, compile_text};
use ll1_planner::Plan;
use ll1_runtime::internals::completions;
use ll1_runtime::support::{Input, Parsed, Tables, parse};
use ll1_runtime::{Error, Tree};
use std::collections::BTreeMap;
use std::sync::Mutex;

/// A grammar's first entry point. Every condition is false.
struct Language {
    plan: Plan,
}

impl Language {
    fn new(grammar: &str) -> Self {
        let compiled = compile_text("test.ll1", grammar, &Options::default());
        let (Some(grammar), Some(lexicon), Some(factored)) = (&compiled.grammar, &compiled.lexicon, &compiled.factored)
        else {
            panic!("{grammar}\n{:#?}", compiled.diagnostics)
        };
        Self { plan: Plan::new(grammar, lexicon, factored) }
    }

    /// An example's grammar, compiled once for all tests.
    fn example(name: &str) -> &'static Self {
        static COMPILED: Mutex<BTreeMap<String, &Language>> = Mutex::new(BTreeMap::new());
        let path = format!("{}/../examples/{name}/{name}.ll1", env!("CARGO_MANIFEST_DIR"));
        let compile = || &*Box::leak(Box::new(Self::new(&std::fs::read_to_string(path).unwrap())));
        COMPILED.lock().unwrap().entry(name.to_owned()).or_insert_with(compile)
    }

    fn tables(&self) -> Tables<'_> {
        self.plan.tables.borrow(&[])
    }

    fn parse(&self, input: Input) -> Parsed {
        parse(&self.tables(), input, 0, &mut |_, _, _| false)
    }

    fn is_valid(&self, text: &str) -> bool {
        self.parse(Input::new(text, None)).errors.is_empty()
    }

    fn errors(&self, text: &str) -> Vec<Error> {
        self.checked(text).errors().to_vec()
    }

    /// The tree, once it has been found lossless.
    fn checked<'a>(&'a self, text: &'a str) -> Tree<'a> {
        let tree: Tree = self.parse(Input::new(text, None)).into_tree(&self.tables(), text, self.plan.entries[0].root);
        ll1_judges::check_lossless(&tree).unwrap();
        tree
    }

    fn complete(&self, text: &str, offset: usize) -> Vec<String> {
        let tables = self.tables();
        let kinds = completions(&tables, Input::new(text, None), offset, &mut |part| self.parse(part));
        kinds.into_iter().map(|kind| tables.string(tables.token(kind).name).to_owned()).collect()
    }
}

/// A text with the repair of one of its errors applied.
fn repaired(text: &str, error: &Error) -> String {
    let mut text = text.to_owned();
    for edit in error.repair().unwrap().edits().iter().rev() {
        text.replace_range(edit.span().range(), edit.text());
    }
    text
}
