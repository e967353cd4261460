//! Text for LaTeX with no packages: how each character is written, and how wide it is.

use super::escape::visible;
use super::ruler::Ruler;

/// In eighteenths of an em of `\small` type. The page is that of the `article` class at its narrowest.
pub const RULER: Ruler = Ruler { page: 612, gap: 16, narrowest: 180, width, bold_percent: 122, cuts_words: true };
/// What the ruler assumes of a table.
pub const TABLE_STYLE: &str = r"\small\setlength{\tabcolsep}{0.4em}";
/// How many lines of a table fit on a page under a heading.
pub const PAGE_LINES: usize = 36;

/// `\UnicodeOr{ж}{0436}` is the character if the document is set up for it, and otherwise `U+0436`.
pub const FALLBACK: &str = r"\UnicodeOr";
pub const FALLBACK_DEFINITION: &str = r"\providecommand{\UnicodeOr}[2]{\ifnum0\ifdefined\Umathchar1\else
  \ifcsname u8:\detokenize{#1}\endcsname\ifnum\pdfstrcmp{\encodingdefault}{OT1}=0 \else1\fi\fi\fi>0
  #1\else{\normalfont\scriptsize U+#2}\fi}";

/// Characters, and the names of their commands in math mode.
const MATH: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
    ΥUpsilon ΦPhi ΨPsi ΩOmega →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ⇐Leftarrow \
    ⇔Leftrightarrow ↦mapsto ∈in ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∪cup ∩cap ∨vee ∧wedge ¬neg ∅emptyset ∀forall \
    ∃exists ⊢vdash ⊣dashv ⊥bot ⊤top ≤leq ≥geq ≠neq ≡equiv ≈approx ×times ÷div ±pm ·cdot ∘circ ∗ast ⊕oplus ⊗otimes \
    ∞infty •bullet ‹langle ›rangle ⟨langle ⟩rangle";

enum Spelling {
    Itself,
    AfterBackslash,
    InBraces,
    Command(&'static str),
    Math(&'static str),
    Fallback,
}

fn spelling(c: char) -> Spelling {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => Spelling::AfterBackslash,
        // These would make a ligature, or be taken for an argument of the `\\` before them.
        '-' | '[' | ']' | '*' | '`' => Spelling::InBraces,
        '\\' => Spelling::Command(r"\textbackslash{}"),
        '<' => Spelling::Command(r"\textless{}"),
        '>' => Spelling::Command(r"\textgreater{}"),
        '|' => Spelling::Command(r"\textbar{}"),
        '~' => Spelling::Command(r"\textasciitilde{}"),
        '^' => Spelling::Command(r"\textasciicircum{}"),
        '"' => Spelling::Command(r"\texttt{\char34}"),
        '\'' | '′' => Spelling::Command(r"\ensuremath{'}"),
        '…' => Spelling::Command(r"\ldots{}"),
        // The Latin letters that LaTeX's own font encoding lacks.
        _ if "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(c) => Spelling::Fallback,
        ' '..='~' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ž' => Spelling::Itself,
        _ => MATH.split_once(c).and_then(|(_, rest)| rest.split(' ').next()).map_or(Spelling::Fallback, Spelling::Math),
    }
}

/// For text mode, in any font encoding.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in visible(text).chars() {
        match spelling(c) {
            Spelling::Itself => escaped.push(c),
            Spelling::AfterBackslash => escaped.extend(['\\', c]),
            Spelling::InBraces => escaped.extend(['{', c, '}']),
            Spelling::Command(command) => escaped += command,
            Spelling::Math(name) => escaped += &format!(r"\ensuremath{{\{name}}}"),
            Spelling::Fallback => escaped += &format!("{FALLBACK}{{{c}}}{{{:04X}}}", u32::from(c)),
        }
    }
    escaped
}

/// The same, for a paragraph or a heading. A long word may be broken, since it would run off the page.
pub fn running(text: &str) -> String {
    let word = |word| {
        let pieces = RULER.wrap(word, RULER.page * 2 / 3);
        Vec::from_iter(pieces.iter().map(|piece| escape(piece))).join("\\allowbreak\n")
    };
    // TeX limits the length of a line of its input.
    let lines = Ruler::terminal(100).wrap(&visible(text), 100);
    Vec::from_iter(lines.iter().map(|line| Vec::from_iter(line.split(' ').map(word)).join(" "))).join("\n")
}

/// No less than the width in Computer Modern, which is wider than most fonts.
fn width(text: &str) -> usize {
    let of = |c| match (c, spelling(c)) {
        (_, Spelling::Fallback) if c > '\u{ffff}' => 98,
        (_, Spelling::Fallback) => 74,
        ('i' | 'l' | '.' | ',' | ':' | ';' | '!' | '[' | ']' | '|' | '`', _) => 5,
        (' ' | 'f' | 'j' | '-' | '\'', _) => 6,
        ('r' | 's' | 't' | 'c' | 'e' | 'z' | 'I' | '(' | ')' | '‹' | '›', _) => 8,
        ('a' | 'g' | 'o' | '0'..='9' | '{' | '}' | '\\' | '/' | '*' | '$' | '?' | 'ε', _) => 9,
        ('m' | 'w' | '#' | '%' | 'G', _) => 15,
        ('a'..='z' | '_' | '"' | 'S' | 'J', _) => 10,
        ('B' | 'C' | 'E' | 'F' | 'L' | 'P' | 'T' | 'Z', _) => 13,
        ('…', _) => 24,
        ('M' | 'W' | '\u{80}'.., _) => 19,
        _ => 14,
    };
    text.chars().map(of).sum()
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn symbols_stay_text() {
        assert_eq!(escape(r#"" \ < { | --"#), r"\texttt{\char34} \textbackslash{} \textless{} \{ \textbar{} {-}{-}");
        assert_eq!(escape("α é ж"), r"\ensuremath{\alpha} é \UnicodeOr{ж}{0436}");
    }
}
