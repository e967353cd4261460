ll1::ll1_grammar! {
    grammar g;
    skip r"\s+";
    token Id = r"[a-z]+";
    pub s = "when" Id s ("other" s)? | "skip";
    pub t = "go" Id
        | "stop"
        | "go" Id;
}

fn main() {
    let _ = g::parse_s("skip");
}
