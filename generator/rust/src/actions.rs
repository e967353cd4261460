//! The module `__actions`: a function for each action and each condition.

use super::author::Rust;
use super::destination::Destination;
use super::tokens;
use crate::names::distinct;
use ll1_model::base::{CollectVec, Place};
use ll1_model::grammar::{Action, ActionId, Body, Extent, GuardId, GuardKind, LexemeId, Name, TypeId};
use ll1_model::naming::function_name;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

impl Rust<'_> {
    /// Names an action's function in `__actions`. It takes the header's parameters, the bindings, an `Excerpt` of the
    /// whole alternative if the action `uses_span`, and one of each spanned item.
    pub fn action_name(&self, id: ActionId) -> Ident {
        format_ident!("__{}", self.names.actions[id])
    }

    /// Names `fn(the header's parameters, peek: &'src str) -> bool` in `__actions`.
    pub fn condition_name(&self, id: GuardId) -> Ident {
        format_ident!("__{}_condition", self.names.guards[id])
    }

    /// Names a constant of the type `Scanner` in `__actions`.
    pub fn scanner_name(&self, id: LexemeId) -> Ident {
        format_ident!("__{}_SCANNER", self.names.constants[id])
    }

    /// The parameter of an action's function that describes the whole alternative.
    pub(super) fn whole(&self) -> Ident {
        format_ident!("__whole")
    }

    /// A binding's parameter in a function that builds a derived type. The author may have a constant of its name.
    pub(super) fn part(&self, binding: &Name) -> Ident {
        format_ident!("__{}0", binding.text)
    }

    /// `mod __actions { … }`, or nothing if the grammar has no Rust.
    pub(super) fn actions_module(&self) -> TokenStream {
        let exports = TokenStream::from_iter([self.generics.exports(), self.derive_exports()]);
        let mut items = TokenStream::from_iter([self.parameter_aliases(), self.type_aliases(), self.external_items()]);
        items.extend(self.scanners());
        items.extend(self.grammar.guards.entries().filter_map(|(id, guard)| match guard.kind {
            GuardKind::Condition(block) => Some(self.condition(id, block)),
            GuardKind::Lookahead { .. } | GuardKind::Gap(_) => None,
        }));
        items.extend(self.grammar.actions.entries().map(|(id, action)| self.action(id, action)));
        if items.is_empty() && exports.is_empty() {
            return items;
        }
        let imports = self.imports(&exports, &items);
        quote! {
            #[allow(
                clippy::elidable_lifetime_names,
                clippy::extra_unused_type_parameters,
                clippy::many_single_char_names,
                clippy::missing_const_for_fn,
                clippy::needless_lifetimes,
                clippy::needless_pass_by_ref_mut,
                clippy::needless_pass_by_value,
                clippy::option_option,
                clippy::ptr_arg,
                clippy::similar_names,
                clippy::too_many_arguments,
                clippy::trivially_copy_pass_by_ref,
                clippy::type_complexity,
                clippy::unnecessary_wraps,
                clippy::wildcard_imports,
            )]
            mod __actions {
                #imports
                #exports
                #items
            }
        }
    }

    fn imports(&self, exports: &TokenStream, items: &TokenStream) -> TokenStream {
        let header = &self.grammar.header;
        let visibility = (!exports.is_empty()).then(|| quote!(pub(super)));
        let uses = TokenStream::from_iter(header.uses.iter().map(|&place| {
            let code = self.text.inner_code(place);
            let is_bare = tokens::is_word(tokens::flattened(code.clone()).first(), "use");
            if is_bare { quote!(#visibility #code) } else { code }
        }));
        let imports = |name: &str| {
            tokens::any(&uses, &mut |trees, at| {
                let rest = &trees[at + 1..];
                let goes_on = tokens::starts_with_colons(rest) && !rest.get(2).is_some_and(holds_self);
                tokens::is_word(trees.get(at), name) && !goes_on
            })
        };
        let names_ast = |code: &TokenStream| {
            tokens::any(code, &mut |trees, at| {
                tokens::path_head(trees, at).is_some_and(|head| head == "ast")
                    && tokens::starts_with_colons(&trees[at + 1..])
            })
        };
        let wants_ast = !self.grammar.derived.is_empty() && !imports("ast") && (names_ast(items) || names_ast(&uses));
        let ast = wants_ast.then(|| quote!(#visibility use super::ast;));
        // A file may not need the enclosing module at all. Reaching our own module through it keeps the import from
        // being called unused. A macro needs no such help, and inside a function could not have it.
        let name = self.name(&header.name);
        let anchor =
            (self.destination == Destination::File && !imports(&header.name.text) && !(wants_ast && name == "ast"))
                .then(|| quote!(type __Token = #name::Token;));
        quote!(#visibility use super::super::*; #ast #uses #anchor)
    }

    fn scanners(&self) -> impl Iterator<Item = TokenStream> {
        self.grammar.lexemes.entries().filter_map(|(id, lexeme)| {
            let Extent::Scan { path } = lexeme.extent else { return None };
            let (name, support, path) = (self.scanner_name(id), self.support(), self.text.inner_code(path));
            Some(quote!(pub(super) const #name: #support::ScanFunction = #path;))
        })
    }

    fn condition(&self, id: GuardId, place: Place) -> TokenStream {
        let peek = format_ident!("__peek");
        let (code, span) = self.block(place, |name, label| (name == "peek" && label.is_none()).then(|| quote!(#peek)));
        let (parameters, uses) = self.header_parameters(&code);
        let (attributes, code) = tokens::split_inner_attributes(code);
        let (text, body) =
            (self.action_type(TypeId::TEXT), tokens::group(Delimiter::Brace, quote!(#attributes #uses #code), span));
        let rest = quote!((#parameters #peek: #text) -> ::core::primitive::bool #body);
        self.function(&self.condition_name(id), Some(place), &rest)
    }

    fn action(&self, id: ActionId, action: &Action) -> TokenStream {
        let (support, ty) = (self.support(), self.grammar.rules[action.rule].ty);
        let whole = action.uses_span.then(|| self.whole());
        let labels = distinct(action.spanned.iter().map(|label| function_name(label)));
        let items = labels.iter().map(|label| format_ident!("__{label}_excerpt")).collect_vec();
        let excerpt = |name: &str, label: Option<&str>| {
            let method = ["span", "text"].contains(&name).then(|| format_ident!("{name}"))?;
            let excerpt = match label {
                None => whole.as_ref()?,
                Some(label) => &items[action.spanned.iter().position(|spanned| spanned == label)?],
            };
            Some(quote!(#excerpt.#method()))
        };
        let (place, fallible, (code, span)) = match action.body {
            Body::Code { block, fallible } => (Some(block), fallible, self.block(block, excerpt)),
            Body::Construct { .. } => (None, false, (self.construct(id), Span::call_site())),
        };
        let (parameters, mut uses) = self.header_parameters(&code);
        let (attributes, code) = tokens::split_inner_attributes(code);
        // In `m! { a: span!(a) }`, only the macro knows whether the first `a` is the value.
        for binding in action.bindings.iter().filter(|binding| action.spanned.contains(&binding.name.text)) {
            let name = self.name(&binding.name);
            uses.extend(place.map(|_| quote!(let _ = (&#name,);)));
        }
        let bindings = action.bindings.iter().map(|binding| {
            let name = if place.is_some() { self.name(&binding.name) } else { self.part(&binding.name) };
            let ty = self.action_type(binding.ty);
            let mutable = binding.mutable.then(|| quote_spanned!(name.span()=> mut));
            quote!(#mutable #name: #ty)
        });
        let excerpts = whole.iter().chain(&items);
        let parameters = quote!((#parameters #(#bindings,)* #(#excerpts: #support::Excerpt<'src>,)*));

        let (value, result) = (self.action_type(ty), quote!(::core::result::Result));
        let rest = if fallible {
            let block = tokens::group(Delimiter::Brace, code, span);
            let body =
                if ty == TypeId::UNIT { quote!(let () = #block;) } else { quote!(let __value: #value = #block;) };
            let done = if ty == TypeId::UNIT { quote!(()) } else { quote!(__value) };
            quote!(#parameters -> #result<#value, #support::Failure> { #attributes #uses #body #result::Ok(#done) })
        } else {
            let body = tokens::group(Delimiter::Brace, quote!(#attributes #uses #code), span);
            if ty == TypeId::UNIT { quote!(#parameters #body) } else { quote!(#parameters -> #value #body) }
        };
        self.function(&self.action_name(id), place, &rest)
    }

    /// A function of `__actions`. `rest` is what follows its generics, and `place` where its code comes from.
    pub(super) fn function(&self, name: &Ident, place: Option<Place>, rest: &TokenStream) -> TokenStream {
        let generics = self.generics.of_function(rest);
        let function = quote!(#[inline] pub(super) fn #name #generics #rest);
        let Some(place) = place.filter(|&place| self.text.original_of(place).is_none()) else { return function };
        let (file, line) = (self.text.sources.files[place.file].short_name(), self.text.sources.line_column(place).0);
        // rustc cannot point into the file, but it names the macro that an error comes from. Another runtime than
        // `::ll1` may lack the helper, and a `$` cannot pass through it.
        if self.destination == Destination::Macro
            && self.grammar.header.runtime.is_none()
            && !tokens::any(rest, &mut |trees, at| tokens::is_punct(trees.get(at), '$'))
        {
            let origin = format_ident!("{name}_at_line_{line}_of_{}", function_name(&file));
            return quote!(::ll1::__from_file! { #origin #function });
        }
        let doc = format!(" From `{file}:{line}`.");
        quote!(#[doc = #doc] #function)
    }

    /// The header's parameters for a function whose body is `code`, and statements that keep them from being unused.
    fn header_parameters(&self, code: &TokenStream) -> (TokenStream, TokenStream) {
        let (mut parameters, mut uses) = (TokenStream::new(), TokenStream::new());
        for (parameter, ty) in self.grammar.header.parameters.iter().zip(&self.parameter_types) {
            let text = &parameter.name.text;
            let mut mentions = |trees: &[TokenTree], at: usize| match &trees[at] {
                TokenTree::Ident(ident) => tokens::plain(ident) == *text,
                TokenTree::Literal(format) => format.to_string().contains(text),
                _ => false,
            };
            if tokens::any(code, &mut mentions) {
                let name = self.name(&parameter.name);
                parameters.extend(quote!(#name: #ty,));
                uses.extend(quote!(let _ = &#name;));
            } else {
                parameters.extend(quote!(_: #ty,));
            }
        }
        (parameters, uses)
    }

    /// What stands inside the block at `place`, and the span of its braces. `expand` gives the meaning of `name!()`
    /// or `name!(label)`, if that is one of ours.
    fn block(&self, place: Place, expand: impl Fn(&str, Option<&str>) -> Option<TokenStream>) -> (TokenStream, Span) {
        let code = self.text.inner_code(place);
        let (code, span) = match &tokens::flattened(code.clone())[..] {
            [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => (block.stream(), block.span()),
            _ => (code, Span::call_site()),
        };
        let code = tokens::edited(code, &mut |trees, at| {
            let [_, bang, TokenTree::Group(arguments), ..] = &trees[at..] else { return None };
            let name = tokens::path_head(trees, at).filter(|_| tokens::is_punct(Some(bang), '!'))?;
            let expansion = match &tokens::flattened(arguments.stream())[..] {
                [] => expand(&name.to_string(), None),
                [TokenTree::Ident(label)] => expand(&name.to_string(), Some(&tokens::plain(label))),
                _ => None,
            };
            let relocate = |mut tree: TokenTree| {
                let is_last = matches!(tree, TokenTree::Group(_));
                tree.set_span(tree.span().located_at(if is_last { arguments.span() } else { name.span() }));
                tree
            };
            Some((3, expansion?.into_iter().map(relocate).collect()))
        });
        (code, span)
    }
}

/// Whether this is the `{self, …}` of a `use` declaration.
fn holds_self(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.stream().into_iter().any(|tree| tokens::is_word(Some(&tree), "self")))
}
