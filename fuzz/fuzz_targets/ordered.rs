//! Both back ends, on a highly ambiguous grammar with soft tokens.
#![no_main]

macro_rules! on_back_end {
    ($backend:ident) => {
        ll1::ll1_grammar! {
            #[ordered]
            #[max_lookahead(50)]
            #[backend($backend)]
            grammar $backend;

            skip " ";
            token Name = r"[a-k]";
            #[soft] token Key = "k";
            #[soft] token Shift = ">>";

            pub all -> Vec<String> = stmt*;
            stmt -> String
                = "k" ty body:stmt other:(":" stmt)? { format!("if({body} {})", other.unwrap_or_default()) }
                | ty+ Name ";" { "declare".to_owned() }
                | value:expr ","? ";"? { value };
            ty = Name ("<" ty* %% "," ">")? | "(" ty* ")";
            expr -> String
                = name:(Name | "k") { name.to_owned() }
                | "(" ty ")" value:expr { format!("cast({value})") }
                | "(" items:expr* ")" { format!("[{}]", items.join(" ")) }
                > #[left] a:expr ">>" b:expr { format!("({a} >> {b})") }
                > #[right] a:expr sign:("<" | ">" | ",") b:expr { format!("({a} {sign} {b})") };
        }
    };
}

on_back_end!(descent);
on_back_end!(table);

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (value, tree) = (descent::parse_all(text), descent::tree_all(text));
    // The descent back end may stop sooner for its stack.
    if !value.as_ref().is_err_and(|errors| errors[0].message().contains("max_depth")) {
        assert_eq!(value, table::parse_all(text));
    }
    assert_eq!(format!("{tree:#}"), format!("{:#}", table::tree_all(text)));
    ll1_fuzz::check_parse(text, value, &tree);
    std::hint::black_box(descent::complete_all(text, text.len() / 2));
});
