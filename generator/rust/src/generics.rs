//! The generic parameters of a grammar.

use super::tokens;
use crate::names::{distinct, free};
use ll1_model::base::CollectVec;
use ll1_model::naming::{camel_case, function_name};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// `'src`, then the header's own, lifetimes first.
pub(super) struct Generics {
    list: Vec<Generic>,
}

struct Generic {
    kind: Kind,
    /// Without the quote of a lifetime.
    name: Ident,
    /// What follows the colon, as `__actions` spells it: the bounds, or the type of a constant.
    bounds: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Lifetime,
    Type,
    Constant,
}

impl Generic {
    fn argument(&self) -> TokenStream {
        let name = &self.name;
        if self.kind == Kind::Lifetime {
            tokens::lifetime(&name.to_string(), name.span()).into_iter().collect()
        } else {
            quote!(#name)
        }
    }

    fn declaration(&self, bounds: &TokenStream) -> TokenStream {
        let (keyword, argument) = ((self.kind == Kind::Constant).then(|| quote!(const)), self.argument());
        if bounds.is_empty() { argument } else { quote!(#keyword #argument: #bounds) }
    }

    /// Whether `code` names it where `test` holds of the tokens that follow.
    fn is_in(&self, code: &TokenStream, test: impl Fn(&[TokenTree]) -> bool) -> bool {
        tokens::any(code, &mut |trees, at| {
            let fits = match self.kind {
                Kind::Lifetime => at > 0 && tokens::is_punct(trees.get(at - 1), '\''),
                Kind::Type | Kind::Constant => tokens::path_head(trees, at).is_some(),
            };
            fits && matches!(&trees[at], TokenTree::Ident(ident) if *ident == self.name) && test(&trees[at + 1..])
        })
    }
}

fn angled(items: impl Iterator<Item = TokenStream>) -> TokenStream {
    let items = items.collect_vec();
    if items.is_empty() { TokenStream::new() } else { quote!(<#(#items),*>) }
}

impl Generics {
    /// Reads what stands between `<` and `>`.
    pub fn read(code: TokenStream) -> Self {
        let (trees, mut generics) = (tokens::flattened(code), Self { list: Vec::new() });
        generics.add(Kind::Lifetime, Ident::new("src", Span::call_site()), TokenStream::new());
        let mut rest = &trees[..];
        while !rest.is_empty() {
            let (one, after) = rest.split_at(tokens::type_length(rest));
            let (kind, one) = match one.first() {
                first if tokens::is_punct(first, '\'') => (Kind::Lifetime, &one[1..]),
                first if tokens::is_word(first, "const") => (Kind::Constant, &one[1..]),
                _ => (Kind::Type, one),
            };
            if let [TokenTree::Ident(name), bounds @ ..] = one {
                generics.add(kind, name.clone(), bounds.iter().skip(1).cloned().collect());
            }
            rest = after.get(1..).unwrap_or_default();
        }
        generics
    }

    fn add(&mut self, kind: Kind, name: Ident, bounds: TokenStream) {
        match (kind, self.list.first_mut()) {
            (Kind::Lifetime, Some(source)) if name == "src" => source.bounds = bounds,
            (Kind::Lifetime, _) => {
                let at = self.list.partition_point(|generic| generic.kind == Kind::Lifetime);
                self.list.insert(at, Generic { kind, name, bounds });
            }
            _ => self.list.push(Generic { kind, name, bounds }),
        }
    }

    /// Makes a generic parameter of each elided lifetime and each `impl Trait` in the type of a parameter. The type
    /// that is left can stand anywhere: in an alias, or in a field.
    pub fn name_hidden(&mut self, parameter: &str, ty: TokenStream) -> TokenStream {
        let ty = tokens::name_lifetimes(ty, &mut || {
            let name = self.free(&format!("of_{}", function_name(parameter)));
            self.add(Kind::Lifetime, Ident::new(&name, Span::call_site()), TokenStream::new());
            name
        });
        tokens::edited(ty, &mut |trees, at| {
            let count = tokens::is_word(trees.get(at), "impl").then(|| tokens::type_length(&trees[at..]))?;
            let name = format_ident!("{}", self.free(&format!("__{}Impl", camel_case(parameter))));
            self.add(Kind::Type, name.clone(), trees[at + 1..at + count].iter().cloned().collect());
            Some((count, quote!(#name)))
        })
    }

    pub fn free(&self, wish: &str) -> String {
        free(wish, |name| self.list.iter().any(|generic| generic.name == name))
    }

    /// For a function of `__actions` whose signature and body are `code`: all types and constants, so that one
    /// turbofish fits every function, and the lifetimes in use.
    pub fn of_function(&self, code: &TokenStream) -> TokenStream {
        let in_bounds = |generic: &Generic| self.list.iter().any(|other| generic.is_in(&other.bounds, |_| true));
        let needed =
            |generic: &&Generic| generic.kind != Kind::Lifetime || generic.is_in(code, |_| true) || in_bounds(generic);
        angled(self.list.iter().filter(needed).map(|generic| generic.declaration(&generic.bounds)))
    }

    /// The parameters of an alias for `ty`. Rust warns of bounds there, so they stay only where `T::Item` needs them.
    pub fn of_alias(&self, ty: &TokenStream) -> TokenStream {
        angled(self.used_by(ty).map(|generic| {
            let bounded = generic.kind == Kind::Constant || generic.is_in(ty, tokens::starts_with_colons);
            generic.declaration(&if bounded { generic.bounds.clone() } else { TokenStream::new() })
        }))
    }

    /// The arguments of an alias for `ty`.
    pub fn arguments_of_alias(&self, ty: &TokenStream) -> TokenStream {
        angled(self.used_by(ty).map(Generic::argument))
    }

    fn is_named(generic: &Generic, names: &[String]) -> bool {
        let quote = if generic.kind == Kind::Lifetime { "'" } else { "" };
        names.contains(&format!("{quote}{}", tokens::plain(&generic.name)))
    }

    /// The parameters with these names, as arguments.
    pub fn arguments_named(&self, names: &[String]) -> TokenStream {
        angled(self.list.iter().filter(|generic| Self::is_named(generic, names)).map(Generic::argument))
    }

    /// The same as declarations, with the bounds that name no other parameter. If there is code that `needs` them, they
    /// keep only those without which that is no type.
    pub fn declared_named(&self, names: &[String], needs: Option<&TokenStream>) -> TokenStream {
        let is_absent = |bound: &TokenStream| {
            self.list.iter().any(|other| !Self::is_named(other, names) && other.is_in(bound, |_| true))
        };
        let projects = |rest: &[TokenTree]| tokens::starts_with_colons(rest) || tokens::is_word(rest.first(), "as");
        let named = self.list.iter().zip(self.exported_bounds().0).filter(|(it, _)| Self::is_named(it, names));
        angled(named.map(|(generic, bounds)| {
            if generic.kind == Kind::Constant {
                return generic.declaration(&generic.bounds);
            }
            let is_needed = needs.is_none_or(|code| generic.is_in(code, projects));
            let (trees, mut depth) = (tokens::flattened(bounds), 0);
            let mut parts = vec![TokenStream::new()];
            for (at, tree) in trees.iter().enumerate() {
                depth += tokens::angle_step(&trees, at);
                match parts.last_mut() {
                    Some(part) if depth > 0 || !tokens::is_punct(Some(tree), '+') => part.extend([tree.clone()]),
                    _ => parts.push(TokenStream::new()),
                }
            }
            let relaxes = |part: &TokenStream| part.to_string().starts_with('?');
            parts.retain(|part| !part.is_empty() && !is_absent(part) && (is_needed || relaxes(part)));
            generic.declaration(&quote!(#(#parts)+*))
        }))
    }

    fn used_by(&self, ty: &TokenStream) -> impl Iterator<Item = &Generic> {
        self.list.iter().filter(move |generic| generic.is_in(ty, |_| true))
    }

    /// The declarations, as the grammar's module must spell them.
    pub fn exported(&self) -> TokenStream {
        angled(self.list.iter().zip(self.exported_bounds().0).map(|(generic, bounds)| generic.declaration(&bounds)))
    }

    pub fn has(&self, name: &str) -> bool {
        self.list.iter().any(|generic| generic.kind != Kind::Lifetime && generic.name == name)
    }

    /// The bounds of each parameter, spelled so, and the names that `__actions` must export for that.
    ///
    /// Rust has no alias for a bound. So the first name of each path in one is exported under a name of ours.
    fn exported_bounds(&self) -> (Vec<TokenStream>, Vec<(Ident, Ident)>) {
        let mut names = Vec::<(Ident, Ident)>::new();
        let mut export = |trees: &[TokenTree], at: usize| {
            let head = tokens::path_head(trees, at)?;
            let rest = &trees[at + 1..];
            let is_label = ['=', ':', '!'].iter().any(|&c| tokens::is_punct(rest.first(), c));
            if head == "super" && tokens::starts_with_colons(rest) {
                return Some((3, TokenStream::new()));
            }
            if tokens::is_keyword(&head.to_string())
                || is_label && !tokens::starts_with_colons(rest)
                || self.list.iter().any(|generic| generic.kind != Kind::Lifetime && generic.name == *head)
                || head == "Sized"
            {
                return None;
            }
            let wish = format!("__{}Bound", camel_case(&tokens::plain(head)));
            let export = format_ident!("{}", free(&wish, |name| names.iter().any(|(_, export)| export == name)));
            names.push((head.clone(), export.clone()));
            Some((1, quote!(__actions::#export)))
        };
        (self.list.iter().map(|generic| tokens::edited(generic.bounds.clone(), &mut export)).collect_vec(), names)
    }

    /// What `__actions` exports for the bounds and the constants.
    pub fn exports(&self) -> TokenStream {
        let exports =
            self.exported_bounds().1.into_iter().map(|(name, export)| quote!(pub(super) use #name as #export;));
        let carriers = self.list.iter().zip(self.carriers()).filter(|(generic, _)| generic.kind == Kind::Constant);
        let carriers = carriers.map(|(generic, carrier)| {
            let declaration = generic.declaration(&generic.bounds);
            quote!(pub(super) struct #carrier<#declaration>;)
        });
        exports.chain(carriers).collect()
    }

    /// For each parameter, the name of a type that takes it, in case it is a constant.
    fn carriers(&self) -> impl Iterator<Item = Ident> {
        let names = distinct(self.list.iter().map(|generic| camel_case(&tokens::plain(&generic.name))));
        names.into_iter().map(|name| format_ident!("__{name}Constant"))
    }

    /// `<'src, 'a, T>`, or only `<T>`.
    pub fn arguments(&self, with_lifetimes: bool) -> TokenStream {
        angled(self.list.iter().filter(|it| with_lifetimes || it.kind != Kind::Lifetime).map(Generic::argument))
    }

    pub fn phantom(&self) -> TokenStream {
        let uses = self.list.iter().zip(self.carriers()).map(|(generic, carrier)| {
            let argument = generic.argument();
            match generic.kind {
                Kind::Lifetime => quote!(&#argument ()),
                Kind::Type => quote!(*const #argument),
                Kind::Constant => quote!(__actions::#carrier<#argument>),
            }
        });
        quote!(::core::marker::PhantomData::<(#(#uses,)*)>)
    }
}
