//! rust-peg over bytes, which spares it decoding characters.

use common::Json;

fn text(token: &[u8]) -> &str {
    // SAFETY: the source is a `str`, and strings and numbers have ASCII at both ends.
    unsafe { common::text(token) }
}

peg::parser! {
    grammar json() for [u8] {
        pub rule document() -> Json<'input> = _ v:value() _ { v }

        rule value() -> Json<'input>
            = s:string() { Json::Str(s) }
            / n:number() { Json::Num(n) }
            / "{" _ members:(member() ** ("," _)) "}" { Json::Object(members) }
            / "[" _ items:((v:value() _ { v }) ** ("," _)) "]" { Json::Array(items) }
            / "null" { Json::Null }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }

        rule member() -> (&'input str, Json<'input>) = k:string() _ ":" _ v:value() _ { (k, v) }

        rule string() -> &'input str
            = quiet! { s:$([b'"'] plain() (escape() plain())* [b'"']) { text(s) } }
            / expected!("string")
        rule plain() = [^ b'"' | b'\\' | 0..=0x1F]*
        rule escape() = [b'\\'] (
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / [b'u'] [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>
        )

        rule number() -> &'input str
            = quiet! { n:$([b'-']? ([b'1'..=b'9'] [b'0'..=b'9']* / [b'0']) ([b'.'] [b'0'..=b'9']+)?
                ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?) { text(n) } }
            / expected!("number")

        rule _ = quiet! { [b' ' | b'\n' | b'\r' | b'\t']* }
    }
}

pub fn parse(src: &str) -> Option<Json<'_>> {
    json::document(src.as_bytes()).ok()
}
