//! Gathers the declarations of a file and of all that it includes.

use super::codes;
use crate::syntax::{self, Declaration, DeclarationKind, Text};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, FileId, IdSet, Set, Sources};

const MAX_DEPTH: usize = 64;

/// Finds the files that a grammar includes.
pub trait Includes {
    /// Adds to `sources` the file that `from` calls `path`, or says why it cannot. One file always gets the same id.
    fn load(&mut self, sources: &mut Sources, from: FileId, path: &str) -> Result<FileId, String>;
}

#[derive(Default)]
pub(super) struct Gathered {
    /// The `//!` comments of the first file.
    pub docs: Vec<String>,
    /// An included file's declarations follow the first `include` of it.
    pub declarations: Vec<Declaration>,
    /// Names that may have been declared in text with syntax errors.
    pub lost_names: Set<String>,
    pub lost_a_file: bool,
    pub not_rust: Vec<Diagnostic>,
}

pub(super) fn load(
    sources: &mut Sources,
    root: FileId,
    includes: &mut dyn Includes,
    diagnostics: &mut Diagnostics,
) -> Gathered {
    let mut loader =
        Loader { sources, includes, diagnostics, open: Vec::new(), seen: IdSet::new(), files: Gathered::default() };
    loader.files.docs = loader.read(root);
    loader.files
}

struct Loader<'a> {
    sources: &'a mut Sources,
    includes: &'a mut dyn Includes,
    diagnostics: &'a mut Diagnostics,
    open: Vec<FileId>,
    seen: IdSet<FileId>,
    files: Gathered,
}

impl Loader<'_> {
    /// Returns the file's `//!` comments.
    fn read(&mut self, id: FileId) -> Vec<String> {
        let file = syntax::parse(id, &self.sources.files[id].text, self.diagnostics);
        self.files.lost_names.extend(file.lost_names);
        self.files.not_rust.extend(file.not_rust);
        self.seen.insert(id);
        self.open.push(id);
        for declaration in file.declarations {
            if let DeclarationKind::Include(path) = &declaration.kind {
                self.include(id, path);
            }
            self.files.declarations.push(declaration);
        }
        self.open.pop();
        file.docs
    }

    fn include(&mut self, from: FileId, path: &Text) {
        let error = |message: String| Diagnostic::new(codes::BAD_INCLUDE, path.place, message);
        let problem = match self.includes.load(self.sources, from, &path.value) {
            Err(why) => error(why),
            Ok(id) if self.open.contains(&id) => {
                let cycle = self.open.iter().skip_while(|&&open| open != id).chain([&id]);
                let names = cycle.map(|&file| self.sources.files[file].name.as_str()).collect_vec();
                let error = error(format!("`{}` includes itself", names[0])).note(names.join(" → "));
                return self
                    .diagnostics
                    .push(error.help("remove this line: all the files of a grammar see one another's names"));
            }
            Ok(id) if self.seen.contains(id) => return,
            Ok(_) if self.open.len() > MAX_DEPTH => error(format!("includes nest more than {MAX_DEPTH} deep")),
            Ok(id) => return drop(self.read(id)),
        };
        self.files.lost_a_file = true;
        self.diagnostics.push(problem);
    }
}
