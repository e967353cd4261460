//! The lints of clippy that the machinery cannot follow. No group is allowed, so that a new fault is still seen.

use proc_macro2::TokenStream;
use quote::quote;

/// The attribute for the module `__parser`.
pub fn allowed_in_machinery() -> TokenStream {
    quote! {
        #[allow(
            // Sizes and names follow the grammar's.
            clippy::cognitive_complexity,
            clippy::enum_variant_names,
            clippy::option_option,
            clippy::similar_names,
            clippy::too_many_arguments,
            clippy::too_many_lines,
            clippy::type_complexity,
            clippy::unreadable_literal,
            // One signature serves every grammar, and some need only a part of it.
            clippy::elidable_lifetime_names,
            clippy::extra_unused_lifetimes,
            clippy::missing_const_for_fn,
            clippy::needless_lifetimes,
            clippy::needless_pass_by_ref_mut,
            clippy::trivially_copy_pass_by_ref,
            clippy::unnecessary_wraps,
            clippy::unused_self,
            clippy::used_underscore_binding,
            // Every choice is written in one form, however few its arms and whatever they do.
            clippy::branches_sharing_code,
            clippy::collapsible_if,
            clippy::collapsible_match,
            clippy::if_not_else,
            clippy::if_same_then_else,
            clippy::ifs_same_cond,
            clippy::if_then_some_else_none,
            clippy::manual_map,
            clippy::match_same_arms,
            clippy::match_single_binding,
            clippy::never_loop,
            clippy::nonminimal_bool,
            clippy::option_if_let_else,
            clippy::redundant_else,
            clippy::single_match,
            clippy::single_match_else,
            // Every value gets a variable, and only rustc knows which are `()`.
            clippy::ignored_unit_patterns,
            clippy::let_and_return,
            clippy::let_unit_value,
            clippy::unit_arg,
            clippy::unused_unit,
            // The enum of a loop stands after the first lines of a scanner.
            clippy::items_after_statements,
            // Speed depends on it.
            clippy::inline_always,
        )]
    }
}
