//! Generating parsers from a build script.

mod outputs;
mod record;

use crate::driver::{self, Compilation, Notation, Options};
use crate::errors::GrammarErrors;
use ll1_model::base::render::{self, Style};
use ll1_model::base::{CollectVec, Sources, sort};
use ll1_model::grammar;
use ll1_reader::files::Files;
use outputs::Outputs;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Generates the parser for a grammar file, or for each grammar in a folder. Call it from `build.rs`.
///
/// The crate then takes the parser in with `ll1::include_grammar!("calc");`. If a grammar has errors, this shows them
/// and ends the build script. [`Builder`] has the options.
///
/// ```no_run
/// ll1_generator::build("src/calc.ll1");
/// ```
pub fn build(path: impl AsRef<Path>) {
    let path = path.as_ref();
    if path.is_dir() { Builder::new().folder(path) } else { Builder::new().file(path) }.build();
}

/// The shape of the generated parser. Both give the same values and errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A function for each rule, with the lexer fused in.
    #[default]
    Descent,
    /// A compact table, run on an explicit stack.
    Table,
}

/// Generates parsers from a build script, with options. They hold for every grammar, whatever its header says.
///
/// ```no_run
/// use ll1_generator::{Backend, Builder};
///
/// Builder::new().file("src/calc.ll1").folder("grammars").backend(Backend::Table).build();
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct Builder {
    /// Each with the name that it is to take.
    files: Vec<(PathBuf, Option<String>)>,
    folders: Vec<PathBuf>,
    options: Options,
    out_dir: Option<PathBuf>,
}

impl Builder {
    /// A builder with no grammars.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar. A file whose name does not end in `.ll1` is read in classroom notation.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push((path.into(), None));
        self
    }

    /// Adds a grammar under another name, both for its module and for `include_grammar!`.
    pub fn file_as(mut self, path: impl Into<PathBuf>, name: impl Into<String>) -> Self {
        self.files.push((path.into(), Some(name.into())));
        self
    }

    /// Adds each `.ll1` file in a folder and its subfolders, but for those that another one includes.
    pub fn folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.folders.push(path.into());
        self
    }

    /// Chooses the back end, like `#[backend(…)]`.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.options.backend = Some(match backend {
            Backend::Descent => grammar::Backend::Descent,
            Backend::Table => grammar::Backend::Table,
        });
        self
    }

    /// Turns rewriting off, like `#[strict]`.
    pub fn strict(mut self) -> Self {
        self.options.strict = true;
        self
    }

    /// Limits nesting, like `#[max_depth(…)]`.
    pub fn max_depth(mut self, depth: u32) -> Self {
        self.options.max_depth = Some(depth);
        self
    }

    /// Limits left-recursive chains, like `#[max_chain(…)]`.
    pub fn max_chain(mut self, links: u32) -> Self {
        self.options.max_chain = Some(links);
        self
    }

    /// Says where the `ll1` crate is, like `#[runtime(…)]`.
    pub fn runtime(mut self, path: impl Into<String>) -> Self {
        self.options.runtime = Some(path.into());
        self
    }

    /// Writes to this folder, and not to `OUT_DIR`, where `include_grammar!` looks. Your own files there are safe.
    pub fn out_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(path.into());
        self
    }

    /// Generates the parsers. If any fails, this shows why and ends the process.
    pub fn build(self) {
        if let Err(errors) = self.try_build() {
            eprintln!("{errors}");
            std::process::exit(1);
        }
    }

    /// Generates the parsers, and tells cargo of their warnings and of the files that they depend on.
    ///
    /// # Errors
    ///
    /// The errors of every grammar, and each file that cannot be read or written.
    pub fn try_build(self) -> Result<(), GrammarErrors> {
        let Some(out_dir) = self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from)) else {
            return Err(GrammarErrors::plain("OUT_DIR is not set: call this from a build script, or use `out_dir`"));
        };
        let mut watched = self.folders.clone();
        let mut jobs = self.files.iter().map(|(path, name)| self.compile(path, name.clone())).collect_vec();
        jobs.extend(self.folders.iter().flat_map(|folder| self.compile_folder(folder)));
        watched.extend(self.files.iter().map(|(path, _)| path.clone()));
        watched.extend(jobs.iter().flatten().flat_map(|job| job.read.iter().cloned()));
        for path in watched.collect_sorted() {
            println!("cargo:rerun-if-changed={}", path.display().to_string().replace('\n', "\\n"));
        }
        if jobs.is_empty() {
            jobs.push(Err(GrammarErrors::plain("there is no grammar to build: call `file` or `folder`")));
        }
        let mut failures = Outputs::lock().release_orphans().err().collect_vec();
        failures.extend(jobs.into_iter().filter_map(|job| job.and_then(|job| job.finish(&out_dir)).err()));
        failures.extend(record::path(self.out_dir.is_some()).and_then(|path| Outputs::lock().sweep(&path).err()));
        failures.into_iter().reduce(GrammarErrors::and).map_or(Ok(()), Err)
    }

    fn compile(&self, path: &Path, name: Option<String>) -> Result<Job, GrammarErrors> {
        let (mut sources, mut files) = (Sources::default(), Files::default());
        let root = files.open(&mut sources, path).map_err(|cause| GrammarErrors::unreadable(path, cause))?;
        if let Some(name) = name.as_ref().filter(|name| !ll1_rust::is_identifier(name)) {
            return Err(GrammarErrors::plain(format!("`{name}` cannot be the name of a module")));
        }
        let stem = name.clone().unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        let options = Options { notation: Notation::of(path), name, ..self.options.clone() };
        let compilation = driver::compile(sources, root, &mut files, &options);
        Ok(Job { stem, compilation, read: files.read().to_vec() })
    }

    fn compile_folder(&self, folder: &Path) -> Vec<Result<Job, GrammarErrors>> {
        let paths = match grammars_in(folder) {
            Ok(paths) if !paths.is_empty() => paths,
            Ok(_) => return vec![Err(GrammarErrors::plain(format!("{} holds no `.ll1` file", folder.display())))],
            Err(cause) => return vec![Err(GrammarErrors::unreadable(folder, cause))],
        };
        let mut jobs = paths.iter().map(|path| self.compile(path, None)).collect_vec();
        let identities = |job: &Job| job.read.iter().filter_map(|path| path.canonicalize().ok()).collect_vec();
        let reads = jobs.iter().flatten().map(identities).collect_vec();
        // Files that include each other are no mere parts: dropping them all would hide their errors.
        let is_part_of = |part: &[PathBuf], whole: &[PathBuf]| {
            part.first().is_some_and(|root| whole.contains(root))
                && whole.first().is_some_and(|root| !part.contains(root))
        };
        jobs.retain(|job| job.as_ref().map(identities).map_or(true, |own| !reads.iter().any(|r| is_part_of(&own, r))));
        jobs
    }
}

/// One grammar, compiled.
struct Job {
    /// What its output is named after.
    stem: String,
    compilation: Compilation,
    /// Its own file, and then those that it includes.
    read: Vec<PathBuf>,
}

impl Job {
    fn finish(self, out_dir: &Path) -> Result<(), GrammarErrors> {
        let compilation = &self.compilation;
        let (Some(source), Some(grammar)) = (compilation.source(), &compilation.grammar) else {
            return Err(GrammarErrors::of(&compilation.sources, &compilation.diagnostics));
        };
        for line in render::all(&compilation.sources, &compilation.diagnostics, Style::Plain).trim_end().lines() {
            println!(
                "cargo:warning={}",
                line.strip_prefix("warning").filter(|rest| rest.starts_with('[')).unwrap_or(line)
            );
        }
        Outputs::lock().write(out_dir, &self.read[0], [&self.stem, &grammar.header.name.text], &source)
    }
}

/// In order of name. Hidden files, which editors leave about, are passed over, and so are links to folders.
fn grammars_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut folders, mut found) = (vec![folder.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type()?.is_dir() {
                folders.push(entry.path());
            } else if Notation::of(&entry.path()) == Notation::Ll1 {
                found.push(entry.path());
            }
        }
    }
    sort(&mut found);
    Ok(found)
}
