//! What derived types need because they hold one another: boxes, lifetimes, and a limit on their height.

use super::code;
use ll1_model::base::{CollectVec, Id, IdSet, Map, Sources, graph, id};
use ll1_model::grammar::{Grammar, Shape, Type, TypeId};

id! {
    /// `'src`, or one of the header's generic parameters.
    GenericId
}

/// The types whose arguments lie behind a pointer.
const INDIRECT: [&str; 11] =
    ["Vec", "Box", "Rc", "Arc", "VecDeque", "LinkedList", "BinaryHeap", "HashMap", "HashSet", "BTreeMap", "BTreeSet"];

/// A graph whose nodes are the grammar's types, for each way in which one can hold another.
struct Containment {
    mentions: Vec<Vec<usize>>,
    /// Held in place, so that a cycle would be of infinite size.
    inline: Vec<Vec<usize>>,
    /// As `inline`, but from a derived type only through [`Shape::Wrapper`].
    wraps: Vec<Vec<usize>>,
}

pub(super) fn settle(grammar: &mut Grammar, sources: &Sources) {
    if grammar.derived.is_empty() {
        return;
    }
    let containment = Containment::new(grammar, sources);
    let generics = generics(grammar, sources, &containment.mentions);
    let (cycles, wrapper_cycles) = (component_of(&containment.inline), component_of(&containment.wraps));
    mark_nesting(grammar, &containment.mentions);
    for (owner, ty) in grammar.types.iter().enumerate() {
        let Type::Derived(derived) = *ty else { continue };
        grammar.derived[derived].generics.clone_from(&generics[owner]);
        for variant in &mut grammar.derived[derived].variants {
            // `Expr::Call(Call)` needs no box if `Call` boxes its `Expr`.
            let cycles = if variant.shape == Shape::Wrapper { &wrapper_cycles } else { &cycles };
            for member in &mut variant.members {
                let mut work = vec![member.ty];
                while let Some(ty) = work.pop() {
                    match &grammar.types[ty] {
                        _ if cycles[ty.index()] != cycles[owner] => {}
                        Type::Option(inner) => work.push(*inner),
                        Type::Tuple(parts) => work.extend(parts),
                        _ => member.boxed.push(ty),
                    }
                }
            }
        }
    }
}

/// Finds the actions that put one value of a recursive derived type inside another.
fn mark_nesting(grammar: &mut Grammar, mentions: &[Vec<usize>]) {
    let is_recursive: IdSet<TypeId> = graph::cycles(mentions).into_iter().flatten().map(TypeId::new).collect();
    let recursive = |ty: TypeId| {
        let mut work = vec![ty];
        while let Some(ty) = work.pop() {
            match grammar.types[ty] {
                Type::Derived(id) if is_recursive.contains(ty) => return Some(id),
                Type::Derived(_) => {}
                _ => work.extend(mentions[ty.index()].iter().map(|&it| TypeId::new(it))),
            }
        }
        None
    };
    for action in grammar.actions.iter_mut() {
        if action.bindings.iter().any(|binding| recursive(binding.ty).is_some()) {
            action.nests = recursive(grammar.rules[action.rule].ty);
            action.uses_span |= action.nests.is_some();
        }
    }
}

impl Containment {
    fn new(grammar: &Grammar, sources: &Sources) -> Self {
        let by_name = Map::<&str, TypeId>::from_iter(
            grammar.derived.iter().map(|each| (each.name.as_str(), grammar.rules[each.rule].ty)),
        );
        let mut containment = Self { mentions: Vec::new(), inline: Vec::new(), wraps: Vec::new() };
        for ty in grammar.types.iter() {
            // Each type that it holds, whether in place, and whether as a wrapper would.
            let held: Vec<(TypeId, bool, bool)> = match ty {
                Type::Unit | Type::Text => Vec::new(),
                Type::Option(inner) => vec![(*inner, true, true)],
                Type::Vec(inner) => vec![(*inner, false, false)],
                Type::Tuple(parts) => parts.iter().map(|&part| (part, true, true)).collect_vec(),
                Type::Written { code, arguments } => {
                    let held = written(sources.text(*code), arguments, &by_name);
                    held.into_iter().map(|(ty, inline)| (ty, inline, inline)).collect_vec()
                }
                Type::Derived(derived) => grammar.derived[*derived]
                    .variants
                    .iter()
                    .flat_map(|variant| {
                        variant.members.iter().map(|member| (member.ty, true, variant.shape == Shape::Wrapper))
                    })
                    .collect_vec(),
            };
            containment.mentions.push(held.iter().map(|held| held.0.index()).collect_vec());
            containment.inline.push(held.iter().filter(|held| held.1).map(|held| held.0.index()).collect_vec());
            containment.wraps.push(held.iter().filter(|held| held.2).map(|held| held.0.index()).collect_vec());
        }
        containment
    }
}

/// The arguments and derived types that the author's type mentions, and whether it may hold each in place.
fn written(text: &str, arguments: &[(String, TypeId)], derived: &Map<&str, TypeId>) -> Vec<(TypeId, bool)> {
    let words = code::words(text);
    // For each open `<`, whether what follows lies behind a pointer.
    let (mut held, mut open) = (Vec::new(), Vec::new());
    for (at, &word) in words.iter().enumerate() {
        let indirect = open.last().copied().unwrap_or(words[0] == "&");
        let ty = match (&words[..at], word) {
            ([.., before], "<") => {
                open.push(indirect || INDIRECT.contains(before));
                None
            }
            ([.., before], ">") if *before != "-" => open.pop().and(None),
            ([.., "ast", ":", ":"], _) => derived.get(word).copied(),
            ([.., ":", ":"], _) => None,
            _ => arguments.iter().find(|(name, _)| name == word).map(|(_, ty)| *ty),
        };
        held.extend(ty.map(|ty| (ty, !indirect)));
    }
    held
}

/// For each type, the generic parameters that it needs.
fn generics(grammar: &Grammar, sources: &Sources, mentions: &[Vec<usize>]) -> Vec<Vec<String>> {
    let mut names = vec!["'src"];
    names.extend(grammar.header.generics.iter().flat_map(|&place| code::generics(sources.text(place))));
    let mut edges = mentions.to_vec();
    let mut sets = grammar
        .types
        .iter()
        .zip(&mut edges)
        .map(|(ty, edges)| match ty {
            Type::Text if !grammar.header.ast.owned => IdSet::from_iter([GenericId(0)]),
            Type::Written { code, arguments } => {
                // The author has written out the parameters of any derived type in here.
                *edges = arguments.iter().map(|(_, ty)| ty.index()).collect_vec();
                let mut written = code::leading_names(sources, *code);
                written.retain(|name| arguments.iter().all(|(parameter, _)| *parameter != name.text));
                let named = written.iter().filter_map(|name| names.iter().position(|&each| each == name.text));
                let borrows =
                    code::elides_lifetime(sources.text(*code)) || arguments.iter().any(|it| has_text(grammar, it.1));
                named.chain(borrows.then_some(0)).map(GenericId::new).collect()
            }
            _ => IdSet::new(),
        })
        .collect_vec();
    graph::solve_inclusions(&mut sets, &edges);
    sets.iter().map(|set| set.iter().map(|generic| names[generic.index()].to_owned()).collect_vec()).collect_vec()
}

/// Whether a type holds a token's text other than in a derived type, so that `owned` leaves it borrowed.
fn has_text(grammar: &Grammar, ty: TypeId) -> bool {
    match &grammar.types[ty] {
        Type::Text => true,
        Type::Option(inner) | Type::Vec(inner) => has_text(grammar, *inner),
        Type::Tuple(parts) => parts.iter().any(|&part| has_text(grammar, part)),
        Type::Unit | Type::Written { .. } | Type::Derived(_) => false,
    }
}

/// For each node, the number of its strongly connected component.
fn component_of(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut numbers = vec![0; successors.len()];
    for (number, component) in graph::components(successors).into_iter().enumerate() {
        for node in component {
            numbers[node] = number;
        }
    }
    numbers
}
