//! Keeps a committed parser in step with its grammar.

use ll1_generator::driver::{self, MARKER, Notation, Options};
use ll1_model::base::Sources;
use ll1_model::base::render::{self, Style};
use ll1_reader::files::{Files, decode, with_line_ends_of, write};
use std::path::Path;
use std::{fs, io};

/// Fails with a message unless `file` holds the parser of `grammar`. With `update`, it sees to it that it does.
pub fn check(grammar: &Path, file: &Path, update: bool) -> Result<(), String> {
    let (source, name) = (generate(grammar)?, file.display());
    let unreadable = |cause| format!("cannot read {name}: {cause}");
    let (old, problem) = match fs::read(file) {
        Ok(bytes) => (decode(bytes).map_err(unreadable)?, "is out of date"),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => (String::new(), "does not exist"),
        Err(cause) => return Err(unreadable(cause.to_string())),
    };
    // Git may have changed the line ends.
    if old.lines().eq(source.lines()) {
        Ok(())
    } else if !old.is_empty() && !old.contains(MARKER) {
        Err(format!("ll1 did not write {name}: give the grammar first, and then its generated file"))
    } else if update {
        write::write_files(&[(file, with_line_ends_of(&old, &source))])
    } else {
        let command = format!("ll1 generate {} -o {name}", grammar.display());
        Err(format!("{name} {problem}.\nTo write it, run this test again with LL1_UPDATE=1, or run `{command}`."))
    }
}

fn generate(grammar: &Path) -> Result<String, String> {
    let (mut sources, mut files) = (Sources::default(), Files::default());
    let root =
        files.open(&mut sources, grammar).map_err(|cause| format!("cannot read {}: {cause}", grammar.display()))?;
    let options = Options { notation: Notation::of(grammar), ..Options::default() };
    let compilation = driver::compile(sources, root, &mut files, &options);
    compilation.source().ok_or_else(|| render::all(&compilation.sources, &compilation.diagnostics, Style::Plain))
}

#[cfg(test)]
mod tests {
    use super::check;
    use std::fs;

    #[test]
    fn an_update_keeps_line_ends_and_spares_other_files() {
        let folder = tempfile::tempdir().unwrap();
        let (grammar, file) = (folder.path().join("g.ll1"), folder.path().join("g.rs"));
        fs::write(&grammar, r#"pub s = "a";"#).unwrap();
        check(&grammar, &file, true).unwrap();
        fs::write(&file, fs::read_to_string(&file).unwrap().replace('\n', "\r\n")).unwrap();

        fs::write(&grammar, r#"pub s = "b";"#).unwrap();
        check(&grammar, &file, false).unwrap_err();
        check(&grammar, &file, true).unwrap();
        check(&grammar, &file, false).unwrap();
        assert!(fs::read_to_string(&file).unwrap().split_inclusive('\n').all(|line| line.ends_with("\r\n")));

        check(&grammar, &grammar, true).unwrap_err();
        assert_eq!(fs::read_to_string(&grammar).unwrap(), r#"pub s = "b";"#);
    }
}
