use crate::contest::{Contest, by_tree_sitter, runner};
use crate::slips::{Language, language};

ll1::include_grammar!("java");

by_tree_sitter!(tree_sitter_java::LANGUAGE);

pub const SLIPS: Language = language!("Java", "java", java::tree_compilation_unit, |text| {
    let tree = java::tree_compilation_unit(text);
    let is_head = |name: &str| name.contains("Import") || matches!(name, "PackageDeclaration" | "ModuleDeclaration");
    let heads = tree.root().descendants().filter(|node| is_head(node.name()));
    format!("{}\n", &text[heads.map(|node| node.span().range().end).max().unwrap_or(0)..])
});

pub fn all() -> Vec<Contest> {
    let (ours, theirs) =
        (runner!("Java tree", java::tree_compilation_unit), runner!("tree-sitter-java", by_tree_sitter));
    vec![Contest::new(ours, theirs, &["java"], |text| {
        (SLIPS.is_valid)(text) && by_tree_sitter(text).is_some_and(|tree| !tree.root_node().has_error())
    })]
}
