//! Upgrades each program as its author would: it generates the source that the program includes, beside a copy of it.

use ll1_generator::{Backend, Builder};
use std::path::PathBuf;
use std::{env, fs};

/// The module, the folder of its program, and the back end. `v2` has a grammar for each back end.
const PROGRAMS: [(&str, &str, Option<Backend>); 3] =
    [("v1_descent", "v1", Some(Backend::Descent)), ("v1_table", "v1", Some(Backend::Table)), ("v2", "v2", None)];

fn main() {
    let (out, mut modules) = (PathBuf::from(env::var_os("OUT_DIR").unwrap()), String::new());
    for (module, folder, backend) in PROGRAMS {
        let builder = Builder::new().folder(folder).out_dir(out.join(module));
        backend.into_iter().fold(builder, Builder::backend).build();
        let program = out.join(module).join("program.rs");
        fs::copy(format!("{folder}/program.rs"), &program).unwrap();
        modules += &format!("#[path = {program:?}]\nmod {module};\n");
    }
    fs::write(out.join("programs.rs"), modules).unwrap();
}
