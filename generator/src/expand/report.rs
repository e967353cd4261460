//! Diagnostics, in the only forms that a macro has on stable Rust.

use ll1_model::base::render::{self, Style};
use ll1_model::base::{CollectVec, Diagnostic, Place, visible};
use ll1_rust::Text;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::fmt::Write;

/// How many characters of the grammar a message quotes at one place.
const QUOTED: usize = 60;

/// A message, and the first and the last token to underline.
pub struct Report {
    spans: (Span, Span),
    message: String,
}

impl Report {
    pub fn at(span: Span, message: String) -> Self {
        Self { spans: (span, span), message: visible(&message) }
    }

    /// rustc cannot point into a grammar file, so a diagnostic there is drawn in full, and shown at `anchor`.
    pub fn new(text: Text<'_>, diagnostic: &Diagnostic, anchor: Span) -> Self {
        let Some(original) = text.original_of(diagnostic.place) else {
            let drawn = render::one(text.sources, diagnostic, Style::Plain);
            let drawing = drawn.find("┌─").and_then(|at| drawn[..at].rfind('\n')).map_or("", |at| &drawn[at..]);
            return Self::at(anchor, format!("{} [{}]{}", diagnostic.message, diagnostic.code.0, drawing.trim_end()));
        };
        let mut message = format!("{} [{}]", diagnostic.message, diagnostic.code.0);
        let has_carets = diagnostic.notes.iter().any(|note| note.contains('\n') && note.trim_end().ends_with('^'));
        if let Some(token) = original.token_around(diagnostic.place.range()).filter(|_| !has_carets) {
            message += &underlined(text, Place::new(diagnostic.place.file, token), diagnostic);
        } else if !diagnostic.label.is_empty() {
            let _ = write!(message, "\n{}: {}", quoted(text, diagnostic.place), diagnostic.label);
        }
        for (place, label) in &diagnostic.related {
            let _ = write!(message, "\n{}{}", quoted(text, *place), whereabouts(text, *place));
            let _ = write!(message, "{}{label}", if label.is_empty() { "" } else { ": " });
        }
        for note in render::notes(diagnostic) {
            let _ = write!(message, "\n{note}");
        }
        Self { spans: original.spans(diagnostic.place.range()), message: visible(&message) }
    }

    /// rustc underlines from the first token of `compile_error!` to its last.
    pub fn error(self) -> TokenStream {
        let Self { spans: (first, last), message } = self;
        let (name, arguments) = (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #message }));
        quote!(#name #arguments)
    }

    /// The use of something deprecated is the only warning that a macro can cause.
    pub fn warning(self) -> TokenStream {
        let Self { spans: (first, _), message } = self;
        let (name, usage) = (Ident::new("GRAMMAR_WARNING", Span::call_site()), Ident::new("GRAMMAR_WARNING", first));
        quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const #name: () = ();
                #usage
            };
        }
    }
}

/// A token, and under it carets at the part that the diagnostic is about.
fn underlined(text: Text<'_>, token: Place, diagnostic: &Diagnostic) -> String {
    let place = diagnostic.place;
    let line_of = |place| visible(text.sources.text(place)).replace('\t', " ");
    let [before, part, after] =
        [Place { end: place.start, ..token }, place, Place { start: place.end, ..token }].map(line_of);
    let before = before.rsplit('\n').next().unwrap_or_default().chars().collect_vec();
    let before = String::from_iter(&before[before.len().saturating_sub(QUOTED)..]);
    let head = |text: &str| String::from_iter(text.chars().take_while(|&c| c != '\n').take(QUOTED));
    let (shown, rest) = (head(&part), head(&format!("{part}{after}")));
    let (blanks, carets) = (" ".repeat(before.chars().count()), "^".repeat(shown.chars().count().max(1)));
    format!("\n  {before}{rest}\n  {blanks}{carets} {}", diagnostic.label).trim_end().into()
}

fn quoted(text: Text<'_>, place: Place) -> String {
    let words = text.sources.text(place).lines().collect_vec().join(" ");
    match words.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("`{}…`", &words[..end]),
        None if words.is_empty() => "here".into(),
        None => format!("`{words}`"),
    }
}

fn whereabouts(text: Text<'_>, place: Place) -> String {
    match (text.original_of(place), text.sources.line_column(place).0) {
        (None, _) => format!(" at {}", render::location(text.sources, place)),
        // An editor may tell a macro nothing of lines.
        (Some(_), 1) => String::new(),
        (Some(_), line) => format!(" at line {line}"),
    }
}
