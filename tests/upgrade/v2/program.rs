//! A user's program for `ll1` 0.1, whose committed source named `support::v2`.

include!("pursuing.rs");
include!("pursuing_table.rs");
include!("glancing.rs");
include!("glancing_table.rs");
include!("spaced.rs");
include!("spaced_table.rs");
include!("surrounded.rs");
include!("surrounded_table.rs");
include!("product.rs");
include!("product_table.rs");
include!("small.rs");
include!("small_table.rs");

macro_rules! tests {
    ($name:ident, $pursuing:ident, $glancing:ident, $spaced:ident, $surrounded:ident, $product:ident, $small:ident) => {
        mod $name {
            use super::{$glancing as glancing, $pursuing as pursuing, $spaced as spaced, $surrounded as surrounded};
            use super::{$product as product, $small as small};

            const TYPES: &[&str] = &["t"];

            #[test]
            fn values() {
                let input = "record a {} t<t<t>> b; (t) record; (a) >> b not in c not like d; t < t;";
                let wanted = ["record a", "declare b", "cast record", "(((a >> b) in c) like d)", "(t in t)"];
                assert_eq!(pursuing::parse_all(input, TYPES).unwrap(), wanted);
                assert_eq!(glancing::parse_element("<a><b></b><c></c></a>"), Ok(3));
            }

            #[test]
            fn gaps() {
                assert_eq!(spaced::parse_count("f(x) / b / c\n(x); a\n/b/"), Ok(4));
                assert_eq!(spaced::parse_count("f (x)").unwrap_err()[0].span().range(), 2..3);
            }

            #[test]
            fn surroundings() {
                let input = "* note\nlet a a * b 1..\n2.\n<<E\nEE\nE\n'c(d' k49 e";
                let wanted = [&["a", "a * b", "1", "..", "2."][..], &["<<E\nEE\nE"], &["'c(d'", "k49 e"]];
                assert_eq!(surrounded::parse_lines(input, &mut Vec::new()).unwrap(), wanted);
                let errors = surrounded::parse_lines("let a a * b\nk7 1\n", &mut Vec::new()).unwrap_err();
                assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span().range())), [15..16]);
            }

            #[test]
            fn products() {
                use product::ast::Item;
                let (list, errors) = product::recover_list("[a = 300, [b = 1], c = 2");
                let items = list.unwrap().items;
                assert!(matches!(&items[..], [Item::Error { .. }, Item::List(_), Item::Pair { name, .. }] if **name == "c"));
                assert_eq!(errors.len(), 2);
                assert_eq!(product::prefix_list("$[a = 1] $", 1).unwrap().1, 8);
                let tree = product::tree_list("[a = 1, b = 2]");
                assert_eq!(product::view::List::cast(tree.root()).unwrap().items().count(), 2);
                assert_eq!(small::prefix_list("$[a [nil nils]] $", 1), Ok((2, 15)));
                assert_eq!(small::parse_list("[a]] ]").unwrap_err()[0].span().range(), 3..4);
            }

            #[test]
            fn errors_and_the_limit() {
                let errors = pursuing::parse_all("t<t<t>> ; record a {;", TYPES).unwrap_err();
                assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span().range())), [8..9, 20..21]);
                assert_eq!(glancing::parse_element("<a><>").unwrap_err()[0].span().range(), 4..5);
                assert_eq!(pursuing::parse_mirror("+--+", TYPES), Ok(()));
                let errors = pursuing::parse_mirror(&"+".repeat(2_000), TYPES).unwrap_err();
                assert_eq!(errors[0].kind(), ll1::ErrorKind::Limit);
            }

            #[test]
            fn trees_and_completion() {
                use pursuing::{Node, Token};
                for input in ["t<t<t>> b;", "t<t<t>> b"] {
                    let tree = pursuing::tree_all(input, TYPES);
                    assert_eq!(tree.root().descendants().filter(|node| node.kind() == Node::Ty).count(), 3);
                }
                let tokens = pursuing::complete_all("record ", 7, TYPES);
                assert!(tokens.contains(&Token::Name) && tokens.contains(&Token::Shift));
            }
        }
    };
}

tests!(descent, pursuing, glancing, spaced, surrounded, product, small);
tests!(table, pursuing_table, glancing_table, spaced_table, surrounded_table, product_table, small_table);
