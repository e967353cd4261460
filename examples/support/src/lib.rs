//! What the examples' tests share. The examples themselves do not use it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub use fastrand::Rng;

/// The files of the corpus `name`, in `$LL1_CORPORA`, that have this prefix and extension. There must be some.
pub fn corpus(name: &str, prefix: &str, extension: &str) -> Vec<PathBuf> {
    let root = std::env::var_os("LL1_CORPORA").expect("LL1_CORPORA should name the folder of the corpora");
    let folder = Path::new(&root).join(name);
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file_name(file).starts_with(prefix) && file.extension().is_some_and(|it| it == extension));
    files.sort();
    assert!(!files.is_empty(), "{} has no {prefix}*.{extension}", folder.display());
    files
}

/// The last part of a path.
pub fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// The text of a file that must be UTF-8.
pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// Deletes up to three characters of `text`, puts in one of `pieces`, or does both. Also gives the place.
pub fn edit(text: &str, pieces: &[&str], rng: &mut Rng) -> (String, usize) {
    let start = (0..=rng.usize(..=text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
    let deleted = [0, 0, 1, 1, 2, 3][rng.usize(..6)];
    let end = start + text[start..].chars().take(deleted).map(char::len_utf8).sum::<usize>();
    let piece = if deleted == 0 || rng.bool() { pieces[rng.usize(..pieces.len())] } else { "" };
    ([&text[..start], piece, &text[end..]].concat(), start)
}

/// Runs a program on `input`.
pub fn run(command: &mut Command, input: &str) -> Output {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The program may stop reading at its first error.
        scope.spawn(move || stdin.write_all(input.as_bytes()).ok());
        child.wait_with_output().unwrap()
    })
}

/// What a program prints for its one argument. It must succeed, and must not panic if nobody reads its output.
pub fn printed(program: &str, argument: &str) -> String {
    assert_eq!([argument, "absent"].map(|argument| status_unread(program, argument)), [Some(0), Some(1)]);
    let output = run(Command::new(program).arg(argument), "");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A program's exit status when both its streams go to a pipe that is closed, as after `2>&1 | head`.
fn status_unread(program: &str, argument: &str) -> Option<i32> {
    let (_, pipe) = std::io::pipe().unwrap();
    Command::new(program).arg(argument).stdout(pipe.try_clone().unwrap()).stderr(pipe).status().unwrap().code()
}

/// Checks that `parse` accepts each of `valid` and refuses each of `invalid`.
pub fn assert_verdicts(parse: fn(&str) -> Result<(), ll1::Errors>, valid: &[&str], invalid: &[&str]) {
    let refused = valid.iter().filter_map(|text| Some(format!("refused {text:?}: {}", parse(text).err()?)));
    let accepted = invalid.iter().filter(|text| parse(text).is_ok()).map(|text| format!("accepted {text:?}"));
    assert_none(refused.chain(accepted));
}

/// Fails with all the `faults`, if there are any.
pub fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

/// Checks on a 2 MiB thread that `parse` takes 200 brackets, and gives a depth error for 100,000.
pub fn assert_depth_is_limited(parse: fn(&str) -> Result<(), ll1::Errors>, parts: [&'static str; 5]) {
    let [before, open, inside, close, after] = parts;
    let nested = move |depth| [before, &open.repeat(depth), inside, &close.repeat(depth), after].concat();
    let check = move || {
        assert_eq!(parse(&nested(200)), Ok(()), "{parts:?}");
        let errors = parse(&nested(100_000)).unwrap_err();
        assert_eq!(errors[0].kind(), ll1::ErrorKind::Limit, "{errors}");
        assert!(errors[0].message().contains("max_depth"), "{errors}");
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}
