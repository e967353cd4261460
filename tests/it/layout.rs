//! No files of a published crate import each other in a circle.
//!
//! A file depends on the file that defines what it names, however many re-exports lie between. A re-export alone is no
//! dependency, and tests do not count.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use syn::visit::{self, Visit};

/// The segments of a path. Those of a module start at the root of its crate.
type Names = Vec<String>;

#[derive(Default)]
struct Module {
    file: PathBuf,
    defines: BTreeSet<String>,
    imports: BTreeMap<String, Names>,
    globs: Vec<Names>,
    mentions: BTreeSet<Names>,
    /// The modules that it declares, with their items if those are inline.
    children: Vec<(String, Option<Vec<syn::Item>>)>,
}

impl Module {
    fn import(&mut self, mut path: Names, tree: &syn::UseTree, is_private: bool) {
        let (last, name) = match tree {
            syn::UseTree::Path(tree) => {
                path.push(tree.ident.to_string());
                return self.import(path, &tree.tree, is_private);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(path.clone(), tree, is_private));
            }
            syn::UseTree::Glob(_) => return self.globs.push(path),
            syn::UseTree::Name(tree) => (&tree.ident, None),
            syn::UseTree::Rename(tree) => (&tree.ident, Some(tree.rename.to_string())),
        };
        path.extend((last != "self").then(|| last.to_string()));
        self.mentions.extend(is_private.then(|| path.clone()));
        self.imports.insert(name.unwrap_or_else(|| path[path.len() - 1].clone()), path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &syn::Item) {
        use syn::*;
        match item {
            Item::Const(ItemConst { ident, .. })
            | Item::Enum(ItemEnum { ident, .. })
            | Item::Fn(ItemFn { sig: Signature { ident, .. }, .. })
            | Item::Static(ItemStatic { ident, .. })
            | Item::Struct(ItemStruct { ident, .. })
            | Item::Trait(ItemTrait { ident, .. })
            | Item::Type(ItemType { ident, .. }) => self.defines.extend([ident.to_string()]),
            // A macro such as `id!` defines the names that it is given.
            Item::Macro(ItemMacro { mac, .. }) => {
                self.defines.extend(mac.tokens.clone().into_iter().map(|it| it.to_string()))
            }
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        let is_test = |attribute: &syn::Attribute| attribute.parse_args::<syn::Ident>().is_ok_and(|it| it == "test");
        if !item.attrs.iter().any(is_test) {
            self.children.push((item.ident.to_string(), item.content.clone().map(|(_, items)| items)));
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(Names::new(), &item.tree, matches!(item.vis, syn::Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

enum Meaning {
    Module(Names),
    /// An item of this module.
    Item(Names),
}

struct Crate(BTreeMap<Names, Module>);

impl Crate {
    fn load(root: &Path, read: impl Fn(&Path) -> Option<String>) -> Self {
        let parse = |file: &Path| Some(syn::parse_file(&read(file)?).unwrap().items);
        let (mut modules, mut work) = (BTreeMap::new(), vec![(Names::new(), root.to_owned(), parse(root).unwrap())]);
        while let Some((path, file, items)) = work.pop() {
            let mut module = Module { file, ..Module::default() };
            items.iter().for_each(|item| module.visit_item(item));
            for (name, inline) in module.children.drain(..) {
                let path = [&path[..], &[name]].concat();
                let stem = root.with_file_name(path.join("/"));
                let mut files = [stem.with_extension("rs"), stem.join("mod.rs")].into_iter();
                let inline = inline.map(|items| (module.file.clone(), items));
                let found = inline.or_else(|| files.find_map(|file| parse(&file).map(|items| (file, items))));
                let (file, items) = found.unwrap_or_else(|| panic!("there is no file for {}", stem.display()));
                work.push((path, file, items));
            }
            modules.insert(path, module);
        }
        Self(modules)
    }

    /// What a path means in a module, unless it leads out of the crate. `open` holds the look-ups that are under way.
    fn resolve(&self, from: &[String], path: &[String], open: &[(&[String], &str)]) -> Option<Meaning> {
        let mut at = from.to_vec();
        for (place, name) in path.iter().enumerate() {
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ => match self.look_up(&at, name, place + 1 == path.len(), open)? {
                    Meaning::Module(module) => at = module,
                    item => return Some(item),
                },
            }
        }
        Some(Meaning::Module(at))
    }

    /// A module and a function may share a name. The last segment of a path then means the function.
    fn look_up(&self, at: &[String], name: &str, is_last: bool, open: &[(&[String], &str)]) -> Option<Meaning> {
        let (module, child) = (&self.0[at], [at, &[name.to_owned()]].concat());
        let child = self.0.contains_key(&child).then_some(Meaning::Module(child));
        if child.is_some() && !is_last || open.contains(&(at, name)) {
            return child;
        }
        let open = [open, &[(at, name)]].concat();
        if let Some(path) = module.imports.get(name) {
            return self.resolve(at, path, &open);
        }
        let by_glob = |glob: &Names| self.resolve(at, &[&glob[..], &[name.to_owned()]].concat(), &open);
        let defined = module.defines.contains(name).then(|| Meaning::Item(at.to_vec()));
        defined.or(child).or_else(|| module.globs.iter().find_map(by_glob))
    }

    /// Each largest set of files that all depend on one another.
    fn circles(&self) -> BTreeSet<Vec<&Path>> {
        let mut needs = BTreeMap::<&Path, BTreeSet<&Path>>::new();
        for (at, module) in &self.0 {
            let files = module.mentions.iter().filter_map(|path| match self.resolve(at, path, &[])? {
                Meaning::Item(owner) => Some(self.0[&owner].file.as_path()),
                Meaning::Module(_) => None,
            });
            needs.entry(&module.file).or_default().extend(files);
        }
        for through in needs.clone().into_keys() {
            let onward = needs[through].clone();
            needs.values_mut().filter(|files| files.contains(through)).for_each(|files| files.extend(&onward));
        }
        let circle = |file| Vec::from_iter(needs[file].iter().copied().filter(|other| needs[other].contains(file)));
        needs.keys().map(circle).filter(|circle| circle.len() > 1).collect()
    }
}

/// The root file of each library and program that is published.
fn published_roots() -> Vec<PathBuf> {
    let output = Command::new(env!("CARGO")).args(["metadata", "--no-deps", "--format-version=1"]).output().unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap().iter().filter(|package| package["publish"].is_null());
    let targets = packages.flat_map(|package| package["targets"].as_array().unwrap());
    let shipped = targets.filter(|target| matches!(target["kind"][0].as_str(), Some("lib" | "proc-macro" | "bin")));
    shipped.map(|target| target["src_path"].as_str().unwrap().into()).collect()
}

#[test]
fn no_published_crate_has_an_import_circle() {
    let roots = published_roots();
    assert!(roots.iter().any(|root| root.ends_with("runtime/src/lib.rs")), "{roots:?}");
    let crates = Vec::from_iter(roots.iter().map(|root| Crate::load(root, |file| std::fs::read_to_string(file).ok())));
    let circles = Vec::from_iter(crates.iter().flat_map(Crate::circles));
    assert!(circles.is_empty(), "these files import each other: {circles:#?}");
}

#[test]
fn circles_are_found_through_every_kind_of_import() {
    let cases = [
        ("", "use crate::b::B; pub struct A;", "use super::a::{self as first}; pub struct B(first::A);", "a.rs b.rs"),
        ("pub use a::*; pub use b::B as C;", "pub struct A(crate::C);", "use super::*; pub struct B(A);", "a.rs b.rs"),
        ("pub use a::A; struct Top(A);", "pub struct A(super::Top);", "", "a.rs lib.rs"),
        (
            "pub use a::a; fn top() { a() }",
            "pub fn a() { crate::b::b() }",
            "pub fn b() { super::top() }",
            "a.rs b.rs lib.rs",
        ),
        ("pub use a::A; struct Top;", "pub struct A(super::Top);", "", ""),
        ("", "pub struct A(crate::b::B);", "pub struct B; #[cfg(test)] mod tests { use crate::a::A; }", ""),
    ];
    for (lib, a, b, expected) in cases {
        let lib = format!("mod a; mod b; {lib}");
        let files = BTreeMap::from([("lib.rs", lib.as_str()), ("a.rs", a), ("b.rs", b)]);
        let loaded = Crate::load(Path::new("lib.rs"), |file| Some((*files.get(file.to_str()?)?).to_owned()));
        let found = Vec::from_iter(loaded.circles().into_iter().flatten().filter_map(Path::to_str));
        assert_eq!(found.join(" "), expected, "{files:?}");
    }
}
