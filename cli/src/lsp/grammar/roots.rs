//! Finds the grammars that the open documents are part of, since an included file makes no sense alone.

use ll1_lsp::unstable::FilePath;
use ll1_lsp::unstable::Workspace;
use ll1_model::base::{Diagnostics, FileId};
use ll1_reader::syntax::{self, DeclarationKind};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::PathBuf;

/// How many folder entries a search looks at, nearest first.
pub const MAX_ENTRIES: usize = 20_000;

/// The `.ll1` files that a search of the disk found.
pub struct Nearby {
    paths: BTreeSet<PathBuf>,
    /// Whether it gave up at [`MAX_ENTRIES`].
    pub is_partial: bool,
}

impl Nearby {
    /// Looks beside each open document, and throughout the workspace's folders but for hidden and built ones.
    pub fn search(workspace: &Workspace) -> Self {
        let open = workspace.documents().flat_map(|document| [&document.location.path, &document.location.identity]);
        let beside: BTreeSet<_> = open.filter(|path| path.is_absolute()).filter_map(|path| path.parent()).collect();
        beside.iter().for_each(|folder| workspace.watch(folder));
        let mut folders: VecDeque<_> = beside.into_iter().map(|folder| (folder.to_owned(), false)).collect();
        folders.extend(workspace.folders.iter().map(|folder| (folder.clone(), true)));
        let (mut paths, mut budget) = (BTreeSet::new(), MAX_ENTRIES);
        while let Some((folder, descend)) = folders.pop_front().filter(|_| budget > 0) {
            for entry in folder.read_dir().into_iter().flatten().flatten().take(budget) {
                budget -= 1;
                let (name, path) = (entry.file_name(), entry.path());
                let skipped = name.as_encoded_bytes().starts_with(b".") || name == "target" || name == "node_modules";
                if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ll1")) && path.is_file() {
                    paths.insert(path);
                } else if descend && !skipped && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.push_back((path, true));
                }
            }
        }
        Self { paths, is_partial: budget == 0 }
    }

    /// The files that nothing includes, among those that a chain of includes joins to an open document.
    pub fn roots(&self, workspace: &Workspace) -> BTreeSet<FilePath> {
        let open = || workspace.documents().map(|document| document.location.clone());
        let mut files: BTreeSet<_> = self.paths.iter().map(|path| FilePath::of(path)).chain(open()).collect();
        let (mut unread, mut included) = (Vec::from_iter(files.clone()), BTreeSet::new());
        let mut neighbours: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        while let Some(file) = unread.pop() {
            for target in includes(&file, &workspace.read(&file).unwrap_or_default()) {
                neighbours.entry(file.identity.clone()).or_default().push(target.identity.clone());
                neighbours.entry(target.identity.clone()).or_default().push(file.identity.clone());
                included.insert(target.identity.clone());
                unread.extend(files.insert(target.clone()).then_some(target));
            }
        }
        let mut joined: BTreeSet<_> = open().map(|file| file.identity).collect();
        let mut pending = Vec::from_iter(joined.clone());
        while let Some(path) = pending.pop() {
            let next = neighbours.remove(&path).into_iter().flatten();
            pending.extend(next.filter(|next| joined.insert(next.clone())));
        }
        files.retain(|file| joined.contains(&file.identity) && !included.contains(&file.identity));
        files
    }
}

fn includes(file: &FilePath, text: &str) -> Vec<FilePath> {
    if !text.contains("include") {
        return Vec::new();
    }
    let declarations = syntax::parse(FileId(0), text, &mut Diagnostics::default()).declarations;
    let target = |kind| if let DeclarationKind::Include(name) = kind { Some(file.included(&name.value)) } else { None };
    declarations.into_iter().filter_map(|declaration| target(declaration.kind)).collect()
}
