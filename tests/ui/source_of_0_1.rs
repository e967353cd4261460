mod parser {
    use ::ll1::support::v2 as rt;

    pub static TABLES: rt::Tables<'static> = rt::Tables::new();
}

fn main() {}
