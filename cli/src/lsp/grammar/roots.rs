//! Finds the grammars that the open documents are part of, since an included file makes no sense alone.

use crate::lsp::compiled;
use crate::lsp::workspace::{Workspace, identity};
use ll1_model::base::{Diagnostics, FileId};
use ll1_reader::syntax::{self, DeclarationKind};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

/// How many folder entries a search looks at, nearest first.
const MAX_ENTRIES: usize = 20_000;

#[derive(Default)]
pub struct Roots {
    /// The documents that were open at the last search.
    open: BTreeSet<PathBuf>,
    /// The `.ll1` files that it found.
    nearby: BTreeSet<PathBuf>,
}

impl Roots {
    /// The files that nothing includes, among those that a chain of includes joins to an open document.
    pub fn find(&mut self, workspace: &Workspace) -> Vec<PathBuf> {
        let open: BTreeSet<_> = workspace.documents().map(|document| document.path.clone()).collect();
        if open != self.open {
            (self.nearby, self.open) = (search(workspace, &open), open);
        }
        let mut included = BTreeSet::new();
        let mut neighbours: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        for path in self.nearby.union(&self.open) {
            for target in includes(path, &workspace.read(path).unwrap_or_default()) {
                neighbours.entry(path.clone()).or_default().push(target.clone());
                neighbours.entry(target.clone()).or_default().push(path.clone());
                included.insert(target);
            }
        }
        let (mut joined, mut pending) = (self.open.clone(), Vec::from_iter(&self.open));
        while let Some(path) = pending.pop() {
            pending.extend(neighbours.get(path).into_iter().flatten().filter(|&next| joined.insert(next.clone())));
        }
        joined.difference(&included).cloned().collect()
    }
}

fn includes(path: &Path, text: &str) -> Vec<PathBuf> {
    if !text.contains("include") {
        return Vec::new();
    }
    let declarations = syntax::parse(FileId(0), text, &mut Diagnostics::default()).declarations;
    let target = |kind| {
        if let DeclarationKind::Include(name) = kind { Some(compiled::included(path, &name.value)) } else { None }
    };
    declarations.into_iter().filter_map(|declaration| target(declaration.kind)).collect()
}

/// Looks beside each open document, and throughout the workspace's folders but for hidden and built ones.
fn search(workspace: &Workspace, open: &BTreeSet<PathBuf>) -> BTreeSet<PathBuf> {
    let beside: BTreeSet<_> = open.iter().filter(|path| path.is_absolute()).filter_map(|path| path.parent()).collect();
    let mut folders: VecDeque<_> = beside.into_iter().map(|folder| (folder.to_owned(), false)).collect();
    folders.extend(workspace.folders.iter().map(|folder| (folder.clone(), true)));
    let (mut found, mut budget) = (BTreeSet::new(), MAX_ENTRIES);
    while let Some((folder, descend)) = folders.pop_front().filter(|_| budget > 0) {
        for entry in folder.read_dir().into_iter().flatten().flatten().take(budget) {
            budget -= 1;
            let (name, path) = (entry.file_name(), entry.path());
            let skipped = name.as_encoded_bytes().starts_with(b".") || name == "target" || name == "node_modules";
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ll1")) && path.is_file() {
                found.insert(identity(&path));
            } else if descend && !skipped && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push_back((path, true));
            }
        }
    }
    found
}
