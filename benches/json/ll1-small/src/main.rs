fn main() {
    common::size_probe(json_ll1_small::parse)
}
