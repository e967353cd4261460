fn main() {
    ll1_generator::build("json.ll1");
}
