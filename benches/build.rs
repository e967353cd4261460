use ll1_generator::{Backend, Builder};

fn main() {
    Builder::new().file("../examples/lua/lua.ll1").file("../examples/graphql/graphql.ll1").build();
    Builder::new().file("../examples/java/java.ll1").build();
    Builder::new().file("../examples/json/json.ll1").backend(Backend::Table).build();
}
