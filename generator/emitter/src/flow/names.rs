//! The labels of a function, and the enums of its loops that have several ways in.

use super::graph::{Graph, variant};
use super::shape::Shape;
use ll1_model::base::CollectVec;
use ll1_model::naming::camel_case;
use ll1_rust::names::distinct;
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

pub struct Names {
    labels: Vec<String>,
    /// For each way into such a loop, the enum and its variant.
    ways: Vec<Option<[Ident; 2]>>,
    pub enums: TokenStream,
}

impl Names {
    pub fn new(graph: &impl Graph, shape: &Shape) -> Self {
        let named = shape.nodes.iter().enumerate().filter(|(_, node)| node.follows || node.heads_loop);
        let titles = named.clone().map(|(id, node)| graph.title(node.ways.first().copied().unwrap_or(id)));
        let mut labels = vec![String::new(); shape.nodes.len()];
        for ((id, _), title) in named.zip(distinct(titles)) {
            labels[id] = title;
        }

        let (mut ways, mut enums) = (vec![None; shape.nodes.len()], TokenStream::new());
        for (count, node) in shape.nodes.iter().filter(|node| !node.ways.is_empty()).enumerate() {
            let name = if count == 0 { format_ident!("Next") } else { format_ident!("Next{}", count + 1) };
            let variants = distinct(node.ways.iter().map(|&way| camel_case(&graph.title(way))));
            let mut generics = Vec::new();
            let variants = node.ways.iter().zip(variants).map(|(&way, word)| {
                let (own, field) = (format_ident!("{word}"), format_ident!("T{}", generics.len()));
                let field = (!graph.parameters(way).is_empty()).then_some(field);
                ways[way] = Some([name.clone(), own.clone()]);
                generics.extend(field.clone());
                variant(quote!(#own), quote!(#field))
            });
            let variants = variants.collect_vec();
            let generics = (!generics.is_empty()).then(|| quote!(<#(#generics),*>));
            enums.extend(quote!(enum #name #generics { #(#variants),* }));
        }
        Self { labels, ways, enums }
    }

    pub fn label(&self, stem: &str, node: usize) -> TokenStream {
        let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{stem}_{}", self.labels[node]));
        quote!(#tick #name)
    }

    /// The variant for a way into a loop.
    pub fn way(&self, way: usize) -> TokenStream {
        let path = self.ways[way].iter().flatten();
        quote!(#(#path)::*)
    }
}
