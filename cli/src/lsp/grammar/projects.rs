//! The grammars that the open documents are part of, each compiled.

use super::roots::Roots;
use super::sets::RuleSets;
use crate::lsp::compiled::Compiled;
use crate::lsp::workspace::{Document, Workspace};
use ll1_generator::driver::Notation;
use ll1_model::base::FileId;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Grammars {
    roots: Roots,
    /// Each grammar, by its root file.
    projects: BTreeMap<PathBuf, Project>,
}

pub struct Project {
    pub compiled: Compiled,
    /// From the last version whose names could all be resolved.
    pub sets: RuleSets,
}

impl Grammars {
    /// Compiles again whatever has changed.
    pub fn reload(&mut self, workspace: &Workspace) {
        let mut old = std::mem::take(&mut self.projects);
        for root in self.roots.find(workspace) {
            self.load(&root, old.remove(&root), workspace);
        }
        // A cycle of includes has no root.
        for document in workspace.documents() {
            if self.containing(document).next().is_none() {
                self.load(&document.path, old.remove(&document.path), workspace);
            }
        }
    }

    pub fn projects(&self) -> impl Iterator<Item = &Project> {
        self.projects.values()
    }

    fn load(&mut self, root: &Path, old: Option<Project>, workspace: &Workspace) {
        let project = match old {
            Some(old) if old.compiled.is_current(workspace) => old,
            _ => {
                let Ok(compiled) = Compiled::new(root, Notation::Ll1, workspace) else { return };
                let sets = compiled
                    .compilation
                    .grammar
                    .as_ref()
                    .map(RuleSets::new)
                    .or(old.map(|old| old.sets))
                    .unwrap_or_default();
                Project { compiled, sets }
            }
        };
        self.projects.insert(root.into(), project);
    }

    /// The grammars that a document is part of, and its id in each.
    pub fn containing<'a>(&'a self, document: &'a Document) -> impl Iterator<Item = (&'a Project, FileId)> {
        self.projects.values().filter_map(|project| Some((project, project.compiled.file_at(&document.path)?)))
    }
}
