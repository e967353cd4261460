//! The tokens, modes and layout of a random grammar. They are few, and overlap on purpose.

use fastrand::Rng;

/// What the rules of a grammar are made of.
#[derive(Default)]
pub(super) struct Vocabulary {
    pub declarations: String,
    /// Tokens of `main` that may stand anywhere.
    pub tokens: Vec<&'static str>,
    /// Items that belong together, in which `_` stands for a call.
    pub phrases: Vec<&'static str>,
    pub lines: Lines,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Lines {
    /// There is no `layout`.
    #[default]
    Free,
    Ended,
    Indented,
}

/// Declarations, and the tokens and phrases that use them. `SOFT` stands for `#[soft]` or nothing.
type Kit = (&'static str, &'static [&'static str], &'static [&'static str]);

const OVERLAPS: [Kit; 8] = [
    (r#"SOFT token Kw = "kw";"#, &[r#""kw""#], &[]),
    (r#"SOFT token Not = "not"; SOFT token By = "by";"#, &[r#""not""#, r#""by""#], &[]),
    (r#"SOFT token Shr = ">>";"#, &[r#"">>""#, r#"">""#], &[r#""<" _ ">""#]),
    (r#"SOFT token Re = r"/[^/\n]+/";"#, &["Re", r#""/""#], &[]),
    (r#"SOFT token Dec = "--"; SOFT token Arrow = "->";"#, &[r#""--""#, r#""->""#, r#""-""#, r#"">""#], &[]),
    (r#"#[soft] token Rest = r"[a-z][a-z0-9 ]*";"#, &[r#""to""#], &[r#"":" Rest"#]),
    (r#"SOFT token Ab = "ab"; #[soft] token Letter = r"[a-z]";"#, &[r#""ab""#, "Letter"], &[]),
    (r#"SOFT token NotIs = "!is";"#, &[r#""!is""#, r#""!""#], &[]),
];

const MODES: [Kit; 5] = [
    (
        r#"#[push(Text)] token Quote = "'"; #[pop] token Close = "}";
mode Text { token Chars = r"[^'{]+"; #[push(main)] token Open = "{"; #[pop] token Quote = "'"; }"#,
        &[],
        &[r#"Quote (Chars | "{" _ "}")* Quote"#],
    ),
    (r#"SOFT #[push(main)] token For = "for"; SOFT #[pop] token End = "end";"#, &[], &[r#""for" _ "end""#]),
    (
        r#"SOFT #[push(Raw)] token Begin = "raw";
mode Raw { skip r"[ \n]+"; token Word = r"[a-z0-9]+"; SOFT #[pop] token Stop = "stop"; }"#,
        &[],
        &[r#""raw" Word+ "stop""#, r#""raw" Word? "stop""#],
    ),
    (
        r#"#[soft] #[push(Tag)] token Lt = "<<";
mode Tag { skip r"[ \n]+"; token Key = r"[a-z<]+"; #[pop] token Gt = "%"; }"#,
        &[r#""<""#],
        &[r#""<<" Key* "%""#],
    ),
    (r#"#[push(main)] token Enter = "[["; SOFT #[pop] token Leave = "]]";"#, &[], &[r#""[[" _ "]]""#, r#""[" _ "]""#]),
];

const LAYOUTS: [(Lines, &str); 7] = [
    (Lines::Ended, "layout Nl;"),
    (Lines::Ended, r#"layout Nl outside "(" ")";"#),
    (Lines::Ended, r#"layout Nl after Id, Num, ")";"#),
    (Lines::Ended, r#"layout Nl after Id, ")" outside "(" ")";"#),
    (Lines::Indented, "layout Nl In De;"),
    (Lines::Indented, r#"layout Nl In De outside "(" ")";"#),
    (Lines::Indented, r#"layout Nl In De outside "(" ")";"#),
];

impl Vocabulary {
    /// A narrow one has little but one kit of overlaps, so that its tokens meet at every turn.
    pub fn random(rng: &mut Rng, is_narrow: bool) -> Self {
        let mut this = Self { tokens: vec!["Id", "Id", "Num"], phrases: vec![r#""(" _ ")""#], ..Self::default() };
        let layout = rng.choice(LAYOUTS).filter(|_| rng.u8(..5) < 2);
        let blanks = if layout.is_some() && rng.bool() { "[ ]+" } else { r"[ \n]+" };
        this.declarations = format!("skip r\"{blanks}\";\n");
        if rng.bool() {
            this.declarations += "skip r\"#[^\\n]*\"; skip r\"~[^~]*~\";\n";
        }
        let (mut overlaps, mut modes) = (OVERLAPS, MODES);
        rng.shuffle(&mut overlaps);
        rng.shuffle(&mut modes);
        let (overlap_count, mode_count, sign_count) = if is_narrow {
            this.tokens.truncate(1);
            (1, usize::from(rng.u8(..4) == 0), 0)
        } else {
            (rng.usize(1..=3), [0, 0, 1, 1, 1, 2][rng.usize(..6)], rng.usize(..=4))
        };
        for kit in overlaps[..overlap_count].iter().chain(&modes[..mode_count]) {
            this.add(kit, rng);
        }
        this.declarations += "token Id = r\"[a-z]+\"; token Num = r\"[0-9]+\";\n";
        if let Some((lines, declaration)) = layout {
            this.lines = lines;
            this.declarations += &format!("{declaration}\n");
        }
        this.tokens.extend([r#""-""#, r#""+""#, r#""=""#, r#"".""#].into_iter().take(sign_count));
        this
    }

    fn add(&mut self, (declarations, tokens, phrases): &Kit, rng: &mut Rng) {
        for (at, part) in declarations.split("SOFT ").enumerate() {
            self.declarations += if at > 0 && rng.u8(..6) > 0 { "#[soft] " } else { "" };
            self.declarations += part;
        }
        self.declarations.push('\n');
        self.tokens.extend(*tokens);
        self.phrases.extend(*phrases);
    }
}
