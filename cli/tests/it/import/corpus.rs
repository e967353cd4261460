//! ANTLR as the judge of tokens and trees.

use super::{cases, files, random, trees};
use crate::support::{Scratch, ll1, root, run};
use fastrand::Rng;
use serde_json::Value;
use std::process::Command;

const JAR: &str = "cli/tests/antlr/node_modules/antlr4ng-cli/antlr4-4.13.2-SNAPSHOT-complete.jar";

/// Inputs, and what the imported grammars made of them.
#[derive(Default)]
struct Trial {
    questions: String,
    answers: Vec<(String, Option<Value>)>,
}

impl Trial {
    /// With `samples`, it also tries so many of those, and each with a character left out.
    fn add(&mut self, scratch: &Scratch, antlr: &str, mut inputs: Vec<String>, samples: usize) {
        let name = self.answers.len().to_string();
        let (ours, source) = (scratch.path(&format!("{name}.ll1")), std::fs::read_to_string(antlr).unwrap());
        let import = ll1(&["import", antlr, "-o", &ours]);
        assert_eq!(import.status, 0, "{source}\n{}", import.stderr);
        if samples > 0 {
            let lines =
                ll1(&["sample", &ours, "--format", "json", "--size", "14", "-n", &samples.to_string()]).exits(0).stdout;
            for (index, sample) in lines.lines().map(|line| serde_json::from_str::<String>(line).unwrap()).enumerate() {
                let left_out = index % sample.len().max(1);
                inputs.push(sample.chars().enumerate().filter(|it| it.0 != left_out).map(|it| it.1).collect());
                inputs.push(sample);
            }
        }
        let text = std::fs::read_to_string(&ours).unwrap();
        let rule = text.lines().filter_map(|line| line.strip_prefix("pub ")?.split(' ').next()).nth(1).unwrap();
        let paths = files(scratch, &name, &inputs);
        self.questions.extend(paths.iter().map(|path| format!("{antlr}\t{rule}\t{path}\n")));
        self.answers.extend(inputs.iter().map(|input| format!("{source}\n{input:?}")).zip(trees(&ours, &paths)));
    }

    fn judge(self) {
        let mut java = Command::new("java");
        let judged =
            run(java.args(["-cp", JAR, "cli/tests/antlr/Judge.java"]).current_dir(root()), self.questions.as_bytes())
                .exits(0);
        let verdicts: Vec<Value> = judged.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_eq!(verdicts.len(), self.answers.len());
        assert!(verdicts.iter().filter(|verdict| !verdict.is_null()).count() * 3 > verdicts.len());
        let differs = |((_, ours), theirs): &(&(_, Option<Value>), &Value)| {
            !ours.as_ref().map_or(theirs.is_null(), |ours| agrees(ours, theirs))
        };
        let faults = self.answers.iter().zip(&verdicts).filter(differs);
        let faults: Vec<_> = faults
            .map(|((case, ours), theirs)| format!("{case}: accepted: {}; ANTLR: {theirs}", ours.is_some()))
            .collect();
        assert!(
            faults.is_empty(),
            "{} of {} differ:\n{}",
            faults.len(),
            verdicts.len(),
            faults[..faults.len().min(5)].join("\n\n")
        );
    }
}

fn agrees(ours: &Value, theirs: &Value) -> bool {
    if let Some((name, text)) = theirs.as_str().and_then(|token| token.split_once(' ')) {
        return ours["text"] == text && (name.is_empty() || ours["kind"] == name);
    }
    let (Some(children), Some([Value::Array(names), others @ ..])) =
        (ours["children"].as_array(), theirs.as_array().map(Vec::as_slice))
    else {
        return false;
    };
    let children: Vec<_> = children.iter().filter(|child| child["trivia"].is_null()).collect();
    names.contains(&ours["kind"])
        && children.len() == others.len()
        && children.iter().zip(others).all(|(a, b)| agrees(a, b))
}

#[test]
#[ignore = "needs Java, and `npm ci` in tests/antlr"]
fn antlr_agrees_on_each_construct() {
    let (scratch, mut trial) = (Scratch::new(), Trial::default());
    for case in cases() {
        trial.add(&scratch, case.path.to_str().unwrap(), [case.accepted, case.refused].concat(), 60);
    }
    trial.judge();
}

#[test]
#[ignore = "needs Java, and `npm ci` in tests/antlr"]
fn antlr_agrees_on_random_lexers() {
    let (scratch, mut trial) = (Scratch::new(), Trial::default());
    for seed in 0..120 {
        let (rules, inputs) = random::lexer(&mut Rng::with_seed(seed));
        trial.add(&scratch, &scratch.file(&format!("G{seed}.g4"), format!("grammar G{seed};\n{rules}")), inputs, 0);
    }
    trial.judge();
}

#[test]
#[ignore = "needs Java, and `npm ci` in tests/antlr"]
fn antlr_agrees_on_random_operators() {
    let (scratch, mut trial) = (Scratch::new(), Trial::default());
    for seed in 0..80 {
        let rules = random::operators(&mut Rng::with_seed(seed));
        trial.add(
            &scratch,
            &scratch.file(&format!("G{seed}.g4"), format!("grammar G{seed};\n{rules}")),
            Vec::new(),
            40,
        );
    }
    trial.judge();
}
