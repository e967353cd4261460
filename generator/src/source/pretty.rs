//! The layout of prettyplease, checked, since it can print `0. ..=1.` as `0...=1.`.

use super::authors::{is_authors_module, items};
use super::{compare, layout, numbers};
use ll1_model::base::{CollectVec, sort_by_key};
use proc_macro2::{TokenStream, TokenTree};

const EMPTY_MACHINERY: &str = "\n    mod __parser {}\n";

/// Each of the author's items that prettyplease changes gets the plain layout. Gives nothing for the rare syntax that
/// prettyplease does not know, on which it panics.
pub fn pretty(module: &TokenStream) -> Option<String> {
    let mut file = syn::parse2::<syn::File>(module.clone()).ok()?;
    let machinery = syn::File { items: take_machinery(&mut file)?, ..syn::parse_str("").ok()? };
    let unparse = |file| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| prettyplease::unparse(file))).ok();
    let mut text = unparse(&file)?;
    let at = text.find(EMPTY_MACHINERY)? + EMPTY_MACHINERY.len() - "}\n".len();
    text.insert_str(at, &format!("\n{}    ", unparse(&machinery)?));
    let (read, mut edits) = (text.parse::<TokenStream>().ok()?, Vec::new());
    let (given, printed) = (authors_code(module.clone()), authors_code(read.clone()));
    let (given, printed) = (items(&given), items(&printed));
    if given.len() != printed.len() {
        return None;
    }
    for (given, printed) in given.into_iter().zip(printed) {
        if !compare::same(given, printed) {
            let range = printed.first()?.span().byte_range().start..printed.last()?.span().byte_range().end;
            edits.push((range, layout::authors_item(given)));
        }
    }
    numbers::packed_arrays(read, &mut edits);
    sort_by_key(&mut edits, |(range, _)| range.start);
    for (range, new) in edits.into_iter().rev() {
        text.replace_range(range, &new);
    }
    Some(text)
}

/// Takes the items out of the module `__parser`. They are most of the file, and read better from the margin than eight columns in.
fn take_machinery(file: &mut syn::File) -> Option<Vec<syn::Item>> {
    let syn::Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) = file.items.last_mut()? else { return None };
    items.iter_mut().find_map(|item| match item {
        syn::Item::Mod(inner) if inner.ident == "__parser" => Some(std::mem::take(&mut inner.content.as_mut()?.1)),
        _ => None,
    })
}

fn authors_code(module: TokenStream) -> Vec<TokenTree> {
    let contents = |tree: Option<&TokenTree>| match tree {
        Some(TokenTree::Group(body)) => body.stream().collect_vec(),
        _ => Vec::new(),
    };
    let trees = contents(module.into_iter().last().as_ref());
    contents((0..trees.len()).find(|&at| is_authors_module(&trees, at)).map(|at| &trees[at]))
}
