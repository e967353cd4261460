//! Putting a server together.

use crate::document::Document;
use crate::hooks::{Completion, Hooks, Hover, Location, Symbol};
use crate::parsers::{Generated, Loaded, Parse, Watched};
use crate::protocol;
use crate::requests::Requests;
use ll1_generator::Parser;
use ll1_runtime::{Error, Kinds, Numbered, Tree};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{fmt, thread};

/// Hooks may recurse over deep trees. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;

/// A language server. It tells the editor of just those features that it has hooks for.
///
/// A hook that panics fails one request, and the server goes on. Hooks must not print to standard output, which carries
/// the protocol; editors keep standard error as a log.
#[must_use]
pub struct Server<K: Kinds = Numbered> {
    parser: Box<dyn Parse<K>>,
    hooks: Hooks<K>,
}

impl Server {
    /// A server for a grammar that has been loaded. Documents must match the entry point `rule`, or else the first.
    ///
    /// # Errors
    ///
    /// If there is no such entry point.
    pub fn from_parser(parser: Parser, rule: Option<&str>) -> io::Result<Self> {
        Ok(Self { parser: Box::new(Loaded::new(parser, rule).map_err(io::Error::other)?), hooks: Hooks::NONE })
    }

    /// The same for a grammar file, which is loaded again whenever it changes. While it has errors, the server shows
    /// the first and keeps the last good version.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn from_file(grammar: impl AsRef<Path>, rule: Option<&str>) -> io::Result<Self> {
        Ok(Self { parser: Box::new(Watched::new(grammar.as_ref(), rule)?), hooks: Hooks::NONE })
    }
}

impl<K: Kinds> Server<K> {
    /// A server for a generated parser, from the functions `tree_r` and `complete_r` of one entry point. If those take
    /// the grammar's parameters, wrap them in closures.
    pub fn new(
        tree: impl Fn(&str) -> Tree<'_, K> + Send + 'static,
        complete: impl Fn(&str, usize) -> Vec<K::Token> + Send + 'static,
    ) -> Self {
        Self { parser: Box::new(Generated(tree, complete)), hooks: Hooks::NONE }
    }

    /// Adds your own errors and warnings to the syntax errors, with their labels and help.
    pub fn diagnostics(mut self, hook: impl Fn(&Document<'_, K>) -> Vec<Error> + Send + 'static) -> Self {
        self.hooks.diagnostics = Some(Box::new(hook));
        self
    }

    /// Finds where the name at an offset is defined.
    pub fn definition(mut self, hook: impl Fn(&Document<'_, K>, usize) -> Option<Location> + Send + 'static) -> Self {
        self.hooks.definition = Some(Box::new(hook));
        self
    }

    /// Finds every mention of the name at an offset, its definition included. Editors also light these up.
    pub fn references(mut self, hook: impl Fn(&Document<'_, K>, usize) -> Vec<Location> + Send + 'static) -> Self {
        self.hooks.references = Some(Box::new(hook));
        self
    }

    /// Finds all the text to replace by a new name, or says why the name at an offset cannot have that.
    ///
    /// The server itself refuses a name that would not be the same kind of token, such as a keyword.
    pub fn rename(
        mut self,
        hook: impl Fn(&Document<'_, K>, usize, &str) -> Result<Vec<Location>, String> + Send + 'static,
    ) -> Self {
        self.hooks.rename = Some(Box::new(hook));
        self
    }

    /// Describes what stands at an offset.
    pub fn hover(mut self, hook: impl Fn(&Document<'_, K>, usize) -> Option<Hover> + Send + 'static) -> Self {
        self.hooks.hover = Some(Box::new(hook));
        self
    }

    /// Lists the names in sight at an offset. It is asked only where a token with no fixed text may stand, and never in
    /// a comment or a string. The editor picks those that match what has been typed.
    pub fn completions(mut self, hook: impl Fn(&Document<'_, K>, usize) -> Vec<Completion> + Send + 'static) -> Self {
        self.hooks.completions = Some(Box::new(hook));
        self
    }

    /// Lists the definitions of a document, in any order.
    pub fn outline(mut self, hook: impl Fn(&Document<'_, K>) -> Vec<Symbol> + Send + 'static) -> Self {
        self.hooks.outline = Some(Box::new(hook));
        self
    }

    /// Gives the whole text, laid out. It is not asked about a document with syntax errors. The document keeps its line
    /// ends and its byte-order mark.
    pub fn format(mut self, hook: impl Fn(&Document<'_, K>) -> Option<String> + Send + 'static) -> Self {
        self.hooks.format = Some(Box::new(hook));
        self
    }

    /// Serves on standard input and output until the editor is done, on a thread with a large stack. Return the result
    /// from `main`.
    #[must_use]
    pub fn run(self) -> ExitCode {
        let work = || self.serve(BufReader::new(io::stdin()), BufWriter::new(io::stdout()));
        let served = thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work)?;
            thread.join().unwrap_or(Ok(false))
        });
        let was_shut_down = served.inspect_err(|error| _ = writeln!(io::stderr(), "error: {error}"));
        if was_shut_down.unwrap_or(false) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    /// Serves on any streams, on this thread. Says whether the client sent `shutdown` before it left.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn serve(self, input: impl BufRead + Send + 'static, mut output: impl Write) -> io::Result<bool> {
        protocol::serve(Requests::new(self.parser, self.hooks), input, &mut output)
    }
}

impl<K: Kinds> fmt::Debug for Server<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").finish_non_exhaustive()
    }
}
