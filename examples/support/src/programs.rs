//! Running other programs.

use std::io::Write;
use std::process::{Command, Output, Stdio};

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

/// What a program prints for `input`. It must succeed.
pub fn output(command: &mut Command, input: &str) -> String {
    let output = run(command, input);
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What a program prints for its one argument. It must succeed, and must not panic if nobody reads its output.
pub fn printed(program: &str, argument: &str) -> String {
    assert_eq!([argument, "absent"].map(|argument| status_unread(program, argument)), [Some(0), Some(1)]);
    output(Command::new(program).arg(argument), "")
}

/// A program's exit status when both its streams go to a pipe that is closed, as after `2>&1 | head`.
fn status_unread(program: &str, argument: &str) -> Option<i32> {
    let (_, pipe) = std::io::pipe().unwrap();
    Command::new(program).arg(argument).stdout(pipe.try_clone().unwrap()).stderr(pipe).status().unwrap().code()
}
