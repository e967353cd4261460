//! What `ll1_grammar!` expands to.

mod report;

use crate::check;
use crate::driver::{self, Compilation, Notation, Options};
use ll1_model::base::{CollectVec, Severity, Sources};
use ll1_model::grammar::Visibility;
use ll1_reader::files::Files;
use ll1_reader::syntax::{self, TokenKind};
use ll1_rust::{Original, Text};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use report::Report;
use std::path::{Path, PathBuf};

/// Expands a grammar, or the path of one. Paths start from `folder`; `line` tells which line a token is on, or gives 0.
pub fn expand(input: TokenStream, folder: PathBuf, line: impl Fn(Span) -> usize) -> TokenStream {
    let (text, original) = Original::print(input, line);
    let (mut sources, mut files) = (Sources::default(), Files::under(folder));
    let mut options = Options { trust_rust: true, ..Options::default() };
    // Where to report on text that is not the macro's own.
    let (anchor, _) = original.spans(0..text.len());

    let expansion = if let Some(path) = lone_string(&text) {
        options.notation = Notation::of(Path::new(&path));
        match files.open(&mut sources, Path::new(&path)) {
            Ok(root) => module(driver::compile(sources, root, &mut files, &options), None, anchor),
            Err(cause) => {
                let message =
                    format!("cannot read `{path}`: {cause}\nnote: the path starts at the folder of Cargo.toml");
                Report::at(anchor, message).error()
            }
        }
    } else {
        let root = sources.add("grammar", text);
        module(driver::compile(sources, root, &mut files, &options), Some(&original), anchor)
    };
    // This is how cargo learns that the crate depends on the files.
    let paths = files.read().iter().filter_map(|path| path.to_str());
    quote! {
        #expansion
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*
    }
}

/// The value of the string that is all of `text`, but perhaps for a comma.
fn lone_string(text: &str) -> Option<String> {
    let text = text.trim().trim_end_matches(',').trim_end();
    let [token] = syntax::tokenize(text)[..] else { return None };
    matches!(token.kind, TokenKind::String | TokenKind::RawString).then(|| syntax::string_value(text).ok())?
}

fn module(mut compilation: Compilation, original: Option<&Original>, anchor: Span) -> TokenStream {
    // Only syntax is left to rustc.
    if let Some(grammar) = &compilation.grammar {
        compilation.diagnostics.append(&mut check::misleading(grammar, &compilation.sources));
    }
    let (text, header) = (Text { sources: &compilation.sources, original }, compilation.outline.header.as_ref());
    let reports = |severity| {
        let diagnostics = compilation.diagnostics.iter().filter(move |diagnostic| diagnostic.severity() == severity);
        diagnostics.map(move |diagnostic| Report::new(text, diagnostic, anchor))
    };
    let is_nameless = original.is_some() && header.is_some_and(|header| header.visibility == Visibility::Public);
    if is_nameless && !compilation.has_errors() {
        let message = "this grammar has no name\nhelp: begin it with `grammar name;`, which makes `mod name`";
        return Report::at(anchor, message.into()).error();
    }
    if let Some(module) = compilation.module(original) {
        let warnings = reports(Severity::Warning).map(Report::warning);
        return quote!(#module #(#warnings)*);
    }

    // rustc says nothing of names that are missing from a module in which a macro has failed. So this module stands in
    // for all that the grammar would have defined.
    let errors = reports(Severity::Error).map(Report::error).collect_vec();
    let Some(header) = header else { return quote!(#(#errors)*) };
    let (visibility, name) = (text.visibility(header.visibility), text.name(&header.name));
    // Derived types tend to be imported with `*`, and then are missing from the enclosing module too. An error there
    // silences that, and cargo shows equal errors once.
    let derives = compilation.sources.files.first().is_some_and(|root| root.text.contains("#[ast]"));
    let outside = errors.first().filter(|_| derives);
    quote!(#outside #visibility mod #name { #(#errors)* })
}
