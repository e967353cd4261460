fn main() {
    ll1_generator::build("../../../examples/json/json.ll1");
}
