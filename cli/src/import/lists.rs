//! Spells `x (',' x)*` as `x+ % ","`, with its variants.

use super::syntax::{Alternative, EOF, Item, ItemKind, Repeat};
use ll1_model::grammar::Count;

pub fn fold(alternatives: &mut [Alternative]) {
    for Alternative { items, .. } in alternatives {
        items.iter_mut().for_each(fold_within);
        items.retain(|item| !optional(item).is_some_and(|it| it.is_name(EOF)));
        let mut at = 0;
        while at < items.len() {
            if let Some((start, mut list)) = list_ending(&items[..=at]) {
                let is_trailed = list.separator.as_ref().map(|it| &it.0) == items.get(at + 1).and_then(optional);
                list.separator.iter_mut().for_each(|separator| separator.1 = is_trailed);
                let (place, label) = (items[start].at, list.item.label.take());
                items.splice(
                    start..=at + usize::from(is_trailed),
                    [Item { at: place, label, kind: ItemKind::Repeat(list.into()) }],
                );
                at = start;
            }
            at += 1;
        }
    }
}

fn fold_within(item: &mut Item) {
    match &mut item.kind {
        ItemKind::Group(alternatives) => fold(alternatives),
        ItemKind::Repeat(repeat) => fold_within(&mut repeat.item),
        _ => {}
    }
    // `(x+ % ",")?` is `x* % ","`.
    if let Some([only]) = optional(item).and_then(sequence).filter(|_| item.label.is_none())
        && let ItemKind::Repeat(list) = &only.kind
        && list.count == Count::AtLeastOne
        && list.separator.is_some()
    {
        let kind = ItemKind::Repeat(Box::new(Repeat { count: Count::Any, ..(**list).clone() }));
        *item = Item { at: item.at, label: only.label.clone(), kind };
    }
}

/// The list that these items end with, and where it starts.
fn list_ending(items: &[Item]) -> Option<(usize, Repeat)> {
    let (last, before) = items.split_last().filter(|(last, _)| last.label.is_none())?;
    let (separator, again) = sequence(repeated(last, Count::Any)?)?.split_first()?;
    let is_plain = |item: &Item| !matches!(item.kind, ItemKind::Repeat(_)) && !item.is_name(EOF);
    let start = before.len().checked_sub(again.len())?;
    if !again.iter().any(is_plain) || before[start..] != *again || !is_plain(separator) {
        return None;
    }
    let item = match &before[start..] {
        [only] if is_plain(only) => only.clone(),
        all => {
            Item { at: all[0].at, label: None, kind: ItemKind::Group(vec![Alternative::new(all[0].at, all.into())]) }
        }
    };
    // A label on a list would pass over a labelled separator, and over literals beside anything else.
    let is_simple = separator.label.is_none() && (item.label.is_none() || !matches!(item.kind, ItemKind::Group(_)));
    let separator = Some((separator.clone(), false));
    is_simple.then_some((start, Repeat { item, count: Count::AtLeastOne, is_lazy: false, separator }))
}

fn repeated(item: &Item, count: Count) -> Option<&Item> {
    let ItemKind::Repeat(repeat) = &item.kind else { return None };
    (repeat.count == count && !repeat.is_lazy && repeat.separator.is_none()).then_some(&repeat.item)
}

fn optional(item: &Item) -> Option<&Item> {
    repeated(item, Count::AtMostOne).filter(|_| item.label.is_none())
}

/// The items of a group that has one alternative.
fn sequence(item: &Item) -> Option<&[Item]> {
    let ItemKind::Group(alternatives) = &item.kind else { return None };
    if let [only] = &alternatives[..] { Some(&only.items) } else { None }
}
