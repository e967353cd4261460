//! Tries the fixes of conflicts before they are offered: all at once, on a copy of the text.

use ll1_decider::conflict::codes;
use ll1_model::base::{Code, CollectVec, Diagnostic, FileId, Place, Severity, Sources};
use ll1_reader::read::Includes;

const CONFLICTS: [Code; 5] =
    [codes::GO_ON_OR_STOP, codes::ALTERNATIVES, codes::DUPLICATE, codes::ACTION_ORDER, codes::TOO_LARGE];

/// Takes away each fix that leaves its conflict, and all if they bring an error of another kind.
///
/// `check` gives the errors of a grammar that has been edited.
pub fn confirm(diagnostics: &mut [Diagnostic], sources: &Sources, check: &dyn Fn(Sources) -> Vec<Diagnostic>) {
    let conflicts = diagnostics.iter_mut().filter(|it| CONFLICTS.contains(&it.code)).collect_vec();
    let edits = conflicts.iter().flat_map(|it| &it.fix).flat_map(|fix| fix.edits.clone()).collect_sorted();
    if edits.is_empty() {
        return;
    }
    let found = check(edited(sources, &edits));

    // These edits only insert, and never at the end of what a conflict names.
    let moved_end = |place: Place| {
        let before = edits.iter().filter(|(at, _)| at.file == place.file && at.start < place.end);
        (place.file, place.end + before.map(|(_, new)| new.len() as u32).sum::<u32>())
    };
    let errors = found.into_iter().filter(|it| it.severity() == Severity::Error).collect_vec();
    for conflict in conflicts {
        // Another rule of a left-recursive cycle may meet a conflict at the same place, which is then its own.
        let stays = |it: &Diagnostic| {
            it.message == conflict.message && (it.place.file, it.place.end) == moved_end(conflict.place)
        };
        if errors.iter().any(|error| !CONFLICTS.contains(&error.code) || stays(error)) {
            conflict.fix = None;
        }
    }
}

/// A copy of the sources with some edits made, which are in order. One that overlaps a later one is left out.
pub fn edited(sources: &Sources, edits: &[(Place, String)]) -> Sources {
    let mut edited = Sources::default();
    for (id, file) in sources.files.entries() {
        let (mut text, mut untouched) = (file.text.clone(), u32::MAX);
        for (place, new) in edits.iter().rev().filter(|(place, _)| place.file == id) {
            if place.end <= untouched {
                text.replace_range(place.range(), new);
                untouched = place.start;
            }
        }
        edited.add(&file.name, text);
    }
    edited
}

/// Notes which file each `include` led to, so that a copy of the sources can be read without loading any.
pub struct Recorder<'a> {
    includes: &'a mut dyn Includes,
    loaded: Vec<(FileId, String, FileId)>,
}

pub struct Replay<'a>(&'a [(FileId, String, FileId)]);

impl<'a> Recorder<'a> {
    pub fn new(includes: &'a mut dyn Includes) -> Self {
        Self { includes, loaded: Vec::new() }
    }

    pub fn replay(&self) -> Replay<'_> {
        Replay(&self.loaded)
    }
}

impl Includes for Recorder<'_> {
    fn load(&mut self, sources: &mut Sources, from: FileId, name: &str) -> Result<FileId, String> {
        self.includes.load(sources, from, name).inspect(|&file| self.loaded.push((from, name.to_owned(), file)))
    }
}

impl Includes for Replay<'_> {
    fn load(&mut self, _: &mut Sources, from: FileId, name: &str) -> Result<FileId, String> {
        let found = self.0.iter().find(|it| it.0 == from && it.1 == name);
        found.map(|it| it.2).ok_or_else(|| "it was not read the first time".to_owned())
    }
}
