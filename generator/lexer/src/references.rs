//! Finds the `{Name}` references in a pattern, which are not part of the `regex` crate's syntax.

use std::ops::Range;

/// The places of a pattern's `{Name}`s, braces included, in rising order.
#[derive(Default)]
pub struct References {
    pub fragments: Vec<Range<usize>>,
    /// Those inside a character class, which refer to nothing.
    pub in_classes: Vec<Range<usize>>,
}

impl References {
    pub fn find(pattern: &str) -> Self {
        let bytes = pattern.as_bytes();
        let mut found = Self::default();
        // Under `(?x)`, `#` starts a comment. The flag holds to the end of its group.
        let (mut verbose, mut outer_verbose) = (false, Vec::new());
        let (mut at, mut open_classes) = (0, 0);
        while let Some(&byte) = bytes.get(at) {
            let rest = &bytes[at + 1..];
            let until = |end| rest.iter().position(|&byte| byte == end).map_or(rest.len(), |index| index + 1);
            let mut skip = 0;
            match (byte, rest) {
                (b'\\', [b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..]) => skip = until(b'}'),
                (b'\\', _) => skip = 1,
                (b'#', _) if verbose => skip = until(b'\n'),
                (b'[', _) => {
                    open_classes += 1;
                    skip = usize::from(rest.starts_with(b"^"));
                    skip += usize::from(rest.get(skip) == Some(&b']'));
                }
                (b']', _) if open_classes > 0 => open_classes -= 1,
                (b'(', _) if open_classes == 0 => {
                    outer_verbose.push(verbose);
                    if let [b'?', flags @ ..] = rest {
                        let count = flags.iter().take_while(|flag| b"imsUuRx-".contains(flag)).count();
                        if let Some(x) = flags[..count].iter().position(|&flag| flag == b'x') {
                            verbose = !flags[..x].contains(&b'-');
                        }
                        if flags.get(count) == Some(&b')') {
                            outer_verbose.pop();
                            skip = count + 2;
                        }
                    }
                }
                (b')', _) if open_classes == 0 => verbose = outer_verbose.pop().unwrap_or(verbose),
                (b'{', _) => {
                    if let Some(length) = name_length(&pattern[at + 1..]) {
                        let list = if open_classes == 0 { &mut found.fragments } else { &mut found.in_classes };
                        list.push(at..at + length + 2);
                    }
                }
                _ => {}
            }
            at += 1 + skip;
        }
        found
    }

    /// The pattern with each reference turned into a group, `(Name)`, so that every offset stays as it was.
    pub fn as_groups(&self, pattern: &str) -> String {
        let mut text = String::with_capacity(pattern.len());
        for reference in &self.fragments {
            text.push_str(&pattern[text.len()..reference.start]);
            text.extend(["(", name(pattern, reference), ")"]);
        }
        text.push_str(&pattern[text.len()..]);
        text
    }
}

/// What stands between the braces.
pub fn name<'a>(pattern: &'a str, reference: &Range<usize>) -> &'a str {
    &pattern[reference.start + 1..reference.end - 1]
}

/// The length of the name that starts `text`, if a `}` follows it.
fn name_length(text: &str) -> Option<usize> {
    let length = text.find(|c: char| !c.is_alphanumeric() && c != '_')?;
    (text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text[length..].starts_with('}')).then_some(length)
}
