//! A grammar's diagnostics, and their fixes.

use super::projects::Grammars;
use ll1_lsp::unstable::Compiled;
use ll1_lsp::unstable::{Answer, Findings, Query, quick_fix};
use ll1_model::base::{Diagnostic, Fix, Severity, render};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashSet};

pub(super) fn all(grammars: &Grammars) -> Findings {
    let (mut findings, mut seen) = (Findings::new(), HashSet::new());
    for compiled in grammars.shown().map(|project| &project.compiled) {
        for diagnostic in &compiled.compilation.diagnostics {
            let (uri, finding) = (&compiled.files[diagnostic.place.file].uri, finding(compiled, diagnostic));
            if seen.insert((uri, finding.to_string())) {
                findings.entry(uri.clone()).or_default().push(finding);
            }
        }
    }
    findings
}

/// The fixes of the diagnostics on the lines of the request's range.
pub(super) fn quick_fixes(grammars: &Grammars, query: &Query) -> Answer {
    let (is_wanted, mut actions) = (query.wants_quick_fix()?, Vec::new());
    for (project, file) in grammars.containing(query.document) {
        let compiled = &project.compiled;
        for diagnostic in &compiled.compilation.diagnostics {
            let is_here = diagnostic.place.file == file && is_wanted(diagnostic.place.range());
            let Some(fix) = diagnostic.fix.as_ref().filter(|_| is_here) else { continue };
            query.require_all_in_step()?;
            let action = quick_fix(&fix.title, finding(compiled, diagnostic), changes(compiled, fix));
            if !actions.contains(&action) {
                actions.push(action);
            }
        }
    }
    Ok(actions.into())
}

fn changes(compiled: &Compiled, fix: &Fix) -> Value {
    let mut changes = BTreeMap::<_, Vec<_>>::new();
    for (place, new) in &fix.edits {
        let file = &compiled.files[place.file];
        let edit = file.text.edit(place.range(), &ll1_reader::files::with_line_ends_of(file.text.as_str(), new));
        changes.entry(&file.uri).or_default().push(edit);
    }
    json!(changes)
}

fn finding(compiled: &Compiled, diagnostic: &Diagnostic) -> Value {
    let (mut lines, mut related) = (vec![diagnostic.message.clone()], diagnostic.related.clone());
    // Labels that answer one another, such as "this fits" and "so does this", stay together.
    match diagnostic.label.clone() {
        label if label.is_empty() => {}
        label if related.is_empty() => lines.push(label),
        label => related.insert(0, (diagnostic.place, label)),
    }
    lines.extend(render::notes(diagnostic));
    let related =
        related.iter().map(|(place, label)| json!({ "location": compiled.location(*place), "message": label }));
    json!({
        "range": compiled.range(diagnostic.place),
        "severity": match diagnostic.severity() {
            Severity::Error => 1,
            Severity::Warning => 2,
            Severity::Note => 3,
        },
        "code": diagnostic.code.0,
        "source": "ll1",
        "message": lines.join("\n"),
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}
