//! The words of a grammar's text: names, strings and signs.

/// A word, and the offset at which it starts.
pub(super) type Word<'t> = (usize, &'t str);

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// No string may hold a quote.
pub(super) fn split(text: &str) -> Vec<Word<'_>> {
    let (mut words, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let rest = &text[at..];
        let length = match ["\"", "r\""].into_iter().find(|opener| rest.starts_with(opener)) {
            Some(opener) => rest[opener.len()..].find('"').map_or(rest.len(), |inner| opener.len() + inner + 1),
            None if ["#[", "%%", "==", "!="].iter().any(|sign| rest.starts_with(sign)) => 2,
            None => 1.max(rest.bytes().take_while(|&byte| is_word_byte(byte)).count()),
        };
        words.extend(Some((at, &rest[..length])).filter(|(_, word)| !word.trim().is_empty()));
        at += length;
    }
    words
}

/// The text of a literal.
pub(super) fn unquote(word: &str) -> Option<&str> {
    word.strip_prefix('"')?.strip_suffix('"')
}

/// The words that are still to be read.
#[derive(Clone, Copy)]
pub(super) struct Words<'t>(pub &'t [Word<'t>]);

impl<'t> Words<'t> {
    /// The next word, which is empty at the end.
    pub fn peek(self) -> &'t str {
        self.0.first().map_or("", |word| word.1)
    }

    pub fn offset(self) -> Option<usize> {
        Some(self.0.first()?.0)
    }

    pub fn take(&mut self) -> Option<&'t str> {
        Some(self.0.split_off_first()?.1)
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.peek() == word && self.take().is_some()
    }

    pub fn expect(&mut self, words: &[&str]) -> Option<()> {
        words.iter().all(|word| self.eat(word)).then_some(())
    }

    /// The words up to and including the next `last`.
    pub fn through(&mut self, last: &str) -> Option<Self> {
        let at = self.0.iter().position(|word| word.1 == last)?;
        self.0.split_off(..=at).map(Self)
    }

    /// The attributes that come next, each without blanks, such as `push(Text)`.
    pub fn attributes(&mut self) -> Option<Vec<String>> {
        let mut all = Vec::new();
        while self.eat("#[") {
            let (_, inner) = self.through("]")?.0.split_last()?;
            all.push(inner.iter().map(|word| word.1).collect());
        }
        Some(all)
    }
}
