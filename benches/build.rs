use ll1_generator::{Backend, Builder};

fn main() {
    for name in ["graphql", "java", "javascript", "lua", "python"] {
        Builder::new().file(format!("../examples/{name}/{name}.ll1")).build();
    }
    Builder::new().file("python_ast.ll1").build();
    Builder::new().file("../examples/json/json.ll1").backend(Backend::Table).build();
}
