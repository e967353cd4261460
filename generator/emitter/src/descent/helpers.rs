//! The small methods that make each step of a rule one line. A parser gets only those that it uses.

use crate::emitter::{Emitter, always_inline, index};
use crate::used::Helper;
use ll1_model::base::CollectVec;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// In a larger parser, inlining them gains a few percent of the instructions and adds half to the time of a release build.
const MAX_INLINING_OPS: usize = 4_000;

impl Helper {
    fn name(self) -> Ident {
        format_ident!("{}", ll1_model::naming::snake_case(&format!("{self:?}")))
    }
}

impl Emitter<'_> {
    /// `self.name`, to which the arguments are still to be added.
    pub(crate) fn helper(&self, helper: Helper) -> TokenStream {
        self.used.borrow_mut().helpers.insert(helper, ());
        let name = helper.name();
        quote!(self.#name)
    }

    /// Those that have been asked for.
    pub(crate) fn helpers(&self) -> TokenStream {
        let used = self.used.borrow().helpers.clone();
        used.into_sorted().into_iter().map(|(helper, ())| self.definition(helper)).collect()
    }

    fn is_large(&self) -> bool {
        let program = &self.plan.tree;
        program.functions.iter().flat_map(|function| program.ops(function)).count() > MAX_INLINING_OPS
    }

    fn definition(&self, helper: Helper) -> TokenStream {
        let (name, always) = (helper.name(), always_inline());
        let inline = if self.is_large() { quote!(#[inline(never)]) } else { always_inline() };
        let in_tree = |parameters: TokenStream, arguments: TokenStream| {
            quote! {
                #inline
                fn #name(&mut self, #parameters) {
                    if let Some(tree) = self.cursor.sink.tree() { tree.#name(#arguments); }
                }
            }
        };
        let (node, field, marker) = (quote!(node: super::Node), quote!(field: super::Field), quote!(rt::Marker));
        match helper {
            Helper::At => {
                let words = index(self.words_of_set());
                quote! {
                    /// Whether the next token is in a set.
                    #always
                    fn at(&self, set: &[u64; #words]) -> bool {
                        (set[self.look as usize / 64] >> (self.look as usize % 64)) & 1 == 1
                    }
                }
            }
            Helper::LooksLike => {
                let is_unscanned = self.is_unscanned(&quote!(self.look));
                quote! {
                    /// Whether the next tokens are one from each of some lists of the tables, in turn.
                    fn looks_like(&mut self, lists: u32) -> bool {
                        self.cursor.looks_like(self.look as u16, #is_unscanned, lists)
                    }
                }
            }
            Helper::Call => {
                let (ty, follow) = (self.soft_type().collect_vec(), self.has_soft().then(|| quote!(, follow)));
                quote! {
                    /// Calls a rule in which lookahead may have to know what comes after it. That is the list `rest` of the tables.
                    #always
                    fn call<T>(&mut self, rule: fn(&mut Self #(, #ty)*) -> rt::Stoppable<T>, rest: u32 #(, follow: #ty)*) -> rt::Stoppable<T> {
                        self.enter(rest);
                        let value = rule(self #follow)?;
                        self.exit();
                        Ok(value)
                    }

                    #inline
                    fn enter(&mut self, rest: u32) { self.lookahead.enter(rest); }

                    #inline
                    fn exit(&mut self) { self.lookahead.exit(); }
                }
            }
            Helper::Checkpoint => quote! {
                /// Now and then, notes how far a loop has come. After an error, recovery starts from there.
                #always
                fn checkpoint<const N: usize>(&mut self, progress: &mut rt::CallProgress, address: u32, needs_opener: bool, markers: [#marker; N]) {
                    if self.cursor.is_due(progress) {
                        // With a copy to lend, the markers themselves can stay in registers.
                        let markers: [#marker; N] = ::core::array::from_fn(|at| markers[at]);
                        rt::Descent::checkpoint(self, progress, address, needs_opener, &markers);
                    }
                }
            },
            Helper::Mark => quote! {
                /// The present place in the tree, at which a node or a label may start.
                #always
                fn mark(&self) -> #marker {
                    self.cursor.sink.mark()
                }
            },
            Helper::Reserve => quote! {
                /// The same, with room for nodes that may turn out to end here.
                #[inline]
                fn reserve(&mut self, nodes: u32) -> #marker {
                    self.cursor.sink.tree().map_or_else(#marker::default, |tree| tree.here(nodes))
                }
            },
            Helper::Close => in_tree(quote!(#node, from: #marker), quote!(node as u16, from)),
            Helper::CloseAt => in_tree(quote!(#node, from: #marker, to: #marker), quote!(node as u16, from, to)),
            Helper::LabelToken | Helper::LabelNode => in_tree(quote!(#field, to: #marker), quote!(field as u16, to)),
            Helper::LabelNodes => in_tree(quote!(#field, from: #marker, to: #marker), quote!(field as u16, from, to)),
            Helper::Label => in_tree(
                quote!(#field, from: #marker, to: #marker, except: &[u32]),
                quote!(field as u16, from, to, except),
            ),
        }
    }
}
