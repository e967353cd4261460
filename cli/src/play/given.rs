//! The grammar named on the command line. All its files are read at the start, and none later.

use super::starters::starter;
use crate::load;
use crate::outcome::Failure;
use ll1_generator::driver::{self, Notation, Options};
use ll1_model::base::{FileId, Sources};
use ll1_reader::files::Files;
use ll1_reader::read::Includes;
use serde_json::Value;
use std::path::Path;

pub struct Given {
    pub starter: Value,
    pub includes: Vec<Include>,
}

/// The name of the file that includes, the path that it gives, and the name and the text of the file found there.
pub type Include = [String; 4];

impl Given {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (mut sources, mut recorder) = (Sources::default(), Recorder::default());
        let root = load::open(path, &mut sources, &mut recorder.files)?;
        let file = &sources.files[root];
        let starter = starter(&file.short_name(), &file.name, &file.text, "");
        let options =
            Options { notation: Notation::of(path), as_written: true, trust_rust: true, ..Options::default() };
        driver::compile(sources, root, &mut recorder, &options);
        Ok(Self { starter, includes: recorder.includes })
    }
}

#[derive(Default)]
struct Recorder {
    files: Files,
    includes: Vec<Include>,
}

impl Includes for Recorder {
    fn load(&mut self, sources: &mut Sources, from: FileId, path: &str) -> Result<FileId, String> {
        let id = self.files.load(sources, from, path)?;
        let (from, file) = (&sources.files[from], &sources.files[id]);
        self.includes.push([from.name.clone(), path.into(), file.name.clone(), file.text.clone()]);
        Ok(id)
    }
}

/// Gives what was recorded, and never looks at the disk.
pub struct Recorded<'a>(pub &'a [Include]);

impl Includes for Recorded<'_> {
    fn load(&mut self, sources: &mut Sources, from: FileId, path: &str) -> Result<FileId, String> {
        let found = self.0.iter().find(|[includer, asked, ..]| *includer == sources.files[from].name && asked == path);
        let [.., name, text] = found.ok_or("the playground has only the files that were included when it started")?;
        let known = sources.files.ids().find(|&id| sources.files[id].name == *name);
        Ok(known.unwrap_or_else(|| sources.add(name, text)))
    }
}
