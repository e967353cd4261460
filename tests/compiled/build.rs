//! Picks random grammars that the generator accepts, and generates each for both back ends.
//!
//! `LL1_SEEDS=1000..2000` picks from other seeds.

#[path = "build/mixed.rs"]
mod mixed;

use std::path::{Path, PathBuf};
use std::{env, fs};

use ll1_generator::{Backend, Builder, Parser};
use ll1_judges::patterns::Surrounded;
use ll1_judges::{Bnf, Grammar, Recursion, Style, patterns, seeds};

/// How many to pick, the function that makes them from seeds, its name, and what they need.
type Sort = (usize, fn(u64) -> Grammar, &'static str, Need);

#[derive(Clone, Copy, PartialEq)]
enum Need {
    /// They are LL(1) as written.
    Nothing,
    /// They are not, but are accepted with no mark.
    Rewriting,
    /// They are refused without `#[ordered]`.
    Order,
}

const LEXERS: usize = 24;
const HEADER: &str = "pub grammar g(log: &mut Log);\n";

const SORTS: [Sort; 8] = [
    (27, Grammar::random, "random", Need::Rewriting),
    (5, Grammar::random, "random", Need::Nothing),
    (4, Grammar::random_operators, "random_operators", Need::Rewriting),
    (4, Grammar::random_statements, "random_statements", Need::Rewriting),
    (4, Grammar::random_shapes, "random_shapes", Need::Rewriting),
    (2, Grammar::random_alike, "random_alike", Need::Rewriting),
    (4, Grammar::random, "random", Need::Order),
    (8, Grammar::random_ambiguous, "random_ambiguous", Need::Order),
];

/// Whether a grammar has this need, and is large enough to be worth compiling.
fn is_fit(grammar: &Grammar, need: Need) -> bool {
    let bnf = Bnf::new(grammar);
    bnf.is_ll1() == (need == Need::Nothing)
        && bnf.productions().count() >= 7
        && (need != Need::Order || bnf.recursion() <= Recursion::Left)
        && Parser::new(&grammar.print(Style::Actions)).is_err() == (need == Need::Order)
}

/// Any sequence of a few random tokens, of which one may be trivia and some soft.
fn random_lexer(seed: u64) -> String {
    let random = &mut fastrand::Rng::with_seed(seed);
    let (mut text, mut names) = (String::from("pub grammar g;\n"), Vec::new());
    for index in 0..random.usize(2..6) {
        let spelling = match random.usize(..7) {
            0 | 1 => format!("{:?}", patterns::text(random, 1..4)),
            2 => format!("r\"{}\"", random.choice(["[a-c]+", "[a-cA-C1]+", "1[^1]*1", "[ \\n]+", "[ \\né]+"]).unwrap()),
            _ => format!("r\"{}\"", patterns::expression(random, 3)),
        };
        if index == 1 && random.bool() {
            text += &format!("skip {spelling};\n");
            continue;
        }
        let attribute = random.choice(["#[soft]", "#[ignore_case]", "", "", "", "", "", ""]).unwrap();
        text += &format!("{attribute} token T{index} = {spelling};\n");
        names.push(format!("T{index}"));
    }
    text + &format!("pub all -> Vec<&'src str> = ({})*;\n", names.join(" | "))
}

/// The same for enough keywords to be hashed, and a sign that is a keyword of any other character.
fn random_keywords(seed: u64) -> String {
    let random = &mut fastrand::Rng::with_seed(seed);
    let mut text = String::from("pub grammar g;\nskip \" \";\n");
    for index in 0..9 {
        let word = String::from_iter(
            (0..[1, 2, 2, 2, 3, 18][index % 6]).map(|_| random.choice(['a', 'b', 'c', 'A']).unwrap()),
        );
        let attribute = random.choice(["#[soft]", "#[ignore_case]", "#[whole_word]", "", ""]).unwrap();
        text += &format!("{attribute} token T{index} = {word:?};\n");
    }
    let words = String::from_iter((0..9).map(|index| format!("T{index} | ")));
    text += "token One = \"1\";\ntoken Name = r\"[a-cA-C]+\";\ntoken Other = r\"(?s).\";\n";
    text + &format!("pub all -> Vec<&'src str> = ({words}One | Name | Other)*;\n")
}

/// The same for a scanner of many functions: loops that are entered in several ways or are too large for code, more long or
/// guarded keywords than one `match` takes, and a host that cannot stand everywhere.
fn random_large_lexer(seed: u64) -> String {
    let random = &mut fastrand::Rng::with_seed(seed);
    let mut words = Vec::from_iter(
        (0..64).map(|n| String::from_iter([n / 16, n / 4 % 4, n % 4].map(|at| ['a', 'b', 'c', 'A'][at]))),
    );
    random.shuffle(&mut words);
    let long = words.iter().map(|word| format!("{:?}", word.repeat(9)));
    let guarded =
        words[..20].iter().map(|word| format!("r\"{word}(?!{})\"", random.choice(["é", " ", "\\n"]).unwrap()));
    let mut spellings = Vec::from_iter(long.chain(guarded).chain(words[20..].iter().map(|word| format!("{word:?}"))));
    let tangled = format!("r\"é[ab]*a[ab]{{{}}}\"", random.choice([2, 6]).unwrap());
    let host = format!("r\"([a-cA-C]|1+a){{1,2}}([a-cA-C]|1+b)*{}\"", random.choice(["", "(?!é)"]).unwrap());
    spellings.extend([tangled, host, "r\"(?s).\"".to_owned()]);
    let token = |(at, spelling): (usize, &String)| {
        let attribute = if at % 2 == 1 && spelling.starts_with('"') { "#[whole_word]" } else { "" };
        format!("{attribute} token T{at} = {spelling};\n")
    };
    let tokens = String::from_iter(spellings.iter().enumerate().map(token));
    let names = Vec::from_iter((0..spellings.len()).map(|at| format!("T{at}")));
    format!("pub grammar g;\n{tokens}pub all -> Vec<&'src str> = ({})*;\n", names.join(" | "))
}

/// The same for tokens that see their surroundings.
fn random_context(seed: u64) -> String {
    Surrounded::grammar(&Surrounded::random(&mut fastrand::Rng::with_seed(seed)))
}

/// The grammar with views, recovery and prefixes, and with a fallback for every other rule that has a value.
fn with_extras(text: &str) -> String {
    let line = |line: &str| {
        let number = line.split(' ').find_map(|word| word.strip_prefix('r')?.parse::<u32>().ok());
        match number.filter(|_| !line.starts_with(' ')) {
            Some(0) => format!("#[recover] #[prefix] {}\n", line.replacen("r0", "pub r0", 1)),
            Some(number) if number % 2 == 1 && line.contains(" -> Value") => {
                format!("#[fallback(log.run(\"fallback {number}\", &[], &[span!()]))] {line}\n")
            }
            _ => format!("{line}\n"),
        }
    };
    format!("#[views] {}", String::from_iter(text.lines().map(line)))
}

/// A function that calls every method of a node's view, as the generated source has them, and counts what they give.
fn view_counter(name: &str, source: &str) -> String {
    let source = String::from_iter(source.split_whitespace());
    let views = source.split("impl<'t>").skip(1).map(|block| {
        let (view, rest) = block.split_once('<').expect("a view has a lifetime");
        let methods = rest.split("pubfn").filter_map(|rest| rest.split_once("(self)->")).map(|(method, _)| method);
        let calls = methods.filter(|&method| method != "syntax" && method.chars().all(char::is_alphanumeric));
        let calls = String::from_iter(calls.map(|method| format!("count += view.{method}().into_iter().count(); ")));
        format!("if let Some(view) = {name}_descent::view::{view}::cast(node) {{ assert_eq!(view.syntax(), node); {calls}}}\n")
    });
    let views = String::from_iter(views);
    format!(
        "#[allow(unused_mut, clippy::all)] fn views_of_{name}(node: ll1::NodeRef<'_, {name}_descent::Syntax>) -> usize {{\nlet mut count = 0;\n{views}count }}\n"
    )
}

/// Cargo watches a grammar's file, so writing it anew each time would rerun this script for ever.
fn write_if_changed(path: &Path, text: &str) -> std::io::Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) { Ok(()) } else { fs::write(path, text) }
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-env-changed=LL1_SEEDS");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let picked = SORTS.into_iter().flat_map(|(count, make, maker, need)| {
        let grammars = seeds(10_000).map(move |seed| (maker, seed, need == Need::Order, make(seed)));
        grammars.filter(move |(.., grammar)| is_fit(grammar, need)).take(count)
    });

    let (mut descent, mut table, mut tests) = (Builder::new(), Builder::new(), String::new());
    let mut with_views = Vec::new();
    let parsers = picked.enumerate().flat_map(|(at, (maker, seed, is_ordered, grammar))| {
        let style = Style::Ordered { rules: if is_ordered { u8::MAX } else { 0 }, actions: true };
        let (name, mut text) = (format!("{maker}_{seed}"), format!("{HEADER}{}", grammar.print(style)));
        let small = format!("#[first_error] {text}");
        let small = (at % 6 == 0).then(|| {
            ("compare_first_errors", format!("small_{name}"), format!("{maker}({seed}), {is_ordered}"), small)
        });
        if at % 2 == 1 {
            text = with_extras(&text);
            with_views.push(name.clone());
        }
        let extras = if at % 2 == 1 { format!(", views_of_{name}") } else { String::new() };
        [("compare", name, format!("{maker}({seed}), {is_ordered}, {text:?}{extras}"), text)].into_iter().chain(small)
    });
    let lexers = [
        (LEXERS, "lexer", random_lexer as fn(u64) -> String),
        (LEXERS, "context", random_context),
        (6, "keywords", random_keywords),
        (4, "large", random_large_lexer),
    ];
    let lexers = lexers.into_iter().flat_map(|(count, name, make)| {
        let texts = seeds(10_000).map(move |seed| (seed, make(seed))).filter(|(_, text)| Parser::new(text).is_ok());
        texts
            .take(count)
            .map(move |(seed, text)| ("compare_lexers", format!("{name}_{seed}"), format!("{text:?}"), text))
    });
    for (test, name, argument, text) in parsers.chain(lexers) {
        // Random grammars have marks that lose inputs, and tokens that run together.
        let text = format!("#[allow(W0202, W0508)]\n{text}");
        let path = folder.join(format!("{name}.ll1"));
        write_if_changed(&path, &text)?;
        descent = descent.file_as(&path, format!("{name}_descent"));
        table = table.file_as(&path, format!("{name}_table"));
        tests += &format!("{test}!({name}, {argument}, {name}_descent, {name}_table);\n");
    }
    descent.backend(Backend::Descent).build();
    table.backend(Backend::Table).build();
    for name in with_views {
        tests += &view_counter(&name, &fs::read_to_string(folder.join(format!("{name}_descent.rs")))?);
    }
    mixed::generate(&folder)?;
    fs::write(folder.join("tests.rs"), tests)
}
