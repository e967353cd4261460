fn main() {
    ll1_generator::build("src/sum.ll1");
}
