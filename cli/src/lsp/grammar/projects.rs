//! The grammars that the open documents are part of, each compiled.

use super::roots::{MAX_ENTRIES, Nearby};
use super::sets::RuleSets;
use ll1_generator::driver::Notation;
use ll1_lsp::unstable::Compiled;
use ll1_lsp::unstable::FilePath;
use ll1_lsp::unstable::{OpenDocument, Workspace};
use ll1_model::base::FileId;
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Default)]
pub struct Grammars {
    /// The last search of the disk, while it can be trusted.
    nearby: Option<Nearby>,
    /// Whether a request depends on the next search.
    must_find_all: bool,
    pub warning: Option<String>,
    /// Each grammar, by its root file.
    projects: BTreeMap<PathBuf, Project>,
}

pub struct Project {
    pub compiled: Compiled,
    /// From the last version whose names could all be resolved.
    pub sets: RuleSets,
    /// Whether its root is open under another name, through a symbolic link. The editor then shows that grammar.
    is_hidden: bool,
}

impl Grammars {
    pub fn forget_search(&mut self, must_find_all: bool) {
        self.nearby = None;
        self.must_find_all |= must_find_all;
    }

    /// Compiles again whatever has changed.
    pub fn reload(&mut self, workspace: &Workspace) {
        let nearby = self.nearby.get_or_insert_with(|| Nearby::search(workspace));
        if std::mem::take(&mut self.must_find_all) && nearby.is_partial {
            self.warning = Some(format!(
                "The search for grammars stopped after {MAX_ENTRIES} files. Open any other that includes this one."
            ));
        }
        let mut old = std::mem::take(&mut self.projects);
        for root in nearby.roots(workspace) {
            self.load(&root, old.remove(&root.path), workspace);
        }
        // A cycle of includes has no root.
        for document in workspace.documents() {
            if self.containing(document).next().is_none() {
                self.load(&document.location, old.remove(&document.location.path), workspace);
            }
        }
    }

    pub fn projects(&self) -> impl Iterator<Item = &Project> {
        self.projects.values()
    }

    pub fn shown(&self) -> impl Iterator<Item = &Project> {
        self.projects().filter(|project| !project.is_hidden)
    }

    fn load(&mut self, root: &FilePath, old: Option<Project>, workspace: &Workspace) {
        let is_hidden = workspace.document_at(root).is_some_and(|document| document.location != *root);
        let project = match old {
            Some(old) if old.compiled.is_current(workspace) => Project { is_hidden, ..old },
            _ => {
                let Ok(compiled) = Compiled::new(&root.path, Notation::Ll1, workspace) else { return };
                let sets = compiled
                    .compilation
                    .grammar
                    .as_ref()
                    .map(RuleSets::new)
                    .or(old.map(|old| old.sets))
                    .unwrap_or_default();
                Project { compiled, sets, is_hidden }
            }
        };
        self.projects.insert(root.path.clone(), project);
    }

    /// The grammars that a document is part of, and its id in each.
    pub fn containing<'a>(&'a self, document: &'a OpenDocument) -> impl Iterator<Item = (&'a Project, FileId)> {
        let found = self.shown().filter_map(|project| Some((project, project.compiled.file_at(&document.location)?)));
        found.filter(|(project, file)| project.compiled.files[*file].uri == document.uri)
    }
}
