//! The manual's examples are doctests only if `src/manual.rs` names their page.

#[test]
fn every_page_is_a_doctest() {
    let listed = include_str!("../../src/manual.rs");
    let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let names = pages.map(|page| page.unwrap().file_name().into_string().unwrap()).filter(|name| name.ends_with(".md"));
    let missing = Vec::from_iter(names.filter(|name| !listed.contains(&format!("\"../docs/{name}\""))));
    assert!(missing.is_empty(), "add {missing:?} to src/manual.rs");
}
