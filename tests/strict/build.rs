use ll1_generator::{Backend, Builder};

fn main() {
    for (backend, suffix) in [(Backend::Descent, "descent"), (Backend::Table, "table")] {
        let mut builder = Builder::new().backend(backend).runtime("parsing");
        for name in
            ["calc", "external", "lexing", "ordered", "peeking", "plain", "product", "shapes", "small", "typedefs"]
        {
            builder = builder.file_as(format!("../grammars/{name}.ll1"), format!("{name}_{suffix}"));
        }
        builder.build();
    }
}
