//! The types that `#[ast]` derives, compiled and run on both back ends.

macro_rules! suite {
    ($backend:ident) => {
        mod $backend {
            ll1::ll1_grammar! {
                #[ast]
                #[backend($backend)]
                grammar lang;

                skip " ";
                token Name = r"[a-z]+";
                token Digits = r"[0-9]+";

                pub program = stmt*;
                stmt = "let" name:Name ("=" value:expr)? ";" as Let | block | "break" | expr ";";
                block = "{" last:(Name ":" stmt)? "}";
                pub expr
                    = number
                    | string
                    | "(" e:expr ")" { e }
                    | "[" expr "," expr "]" as Pair
                    > #[left] lhs:expr op:"*" rhs:expr as Binary
                    > #[left] lhs:expr op:("+" | "-") rhs:expr as Binary;
                number -> u8 = digits:Digits try { digits.parse()? };
                // Derives `ast::String`, and holds the standard one.
                string = "'" type:owned "'";
                owned -> String = name:Name { name.to_owned() };
            }

            use lang::ast::{Block, Expr, Stmt};

            fn show(expr: &Expr) -> String {
                match expr {
                    Expr::Number(value, _) => value.to_string(),
                    Expr::String(string) => string.r#type.clone(),
                    Expr::Pair(first, second, _) => format!("[{} {}]", show(first), show(second)),
                    Expr::Binary { lhs, op, rhs, span } => format!("({} {op} {})@{:?}", show(lhs), show(rhs), span.range()),
                }
            }

            #[test]
            fn operators_share_a_variant_and_have_spans() {
                let expr = lang::parse_expr(" 1 - (2 + 3) * ['a', 4] ").unwrap();
                assert_eq!(show(&expr), "(1 - ((2 + 3)@6..11 * [a 4])@5..23)@1..23");
                assert_eq!(expr.clone(), expr);
            }

            #[test]
            fn every_shape_of_variant_is_built() {
                let input = "let a; let b = 1; { c: break } 2;";
                let program = lang::parse_program(input).unwrap();
                let texts = Vec::from_iter(program.value.iter().map(|stmt| &input[stmt.span().range()]));
                assert_eq!(texts, ["let a;", "let b = 1;", "{ c: break }", "2;"]);
                let [
                    Stmt::Let { name: "a", value: None, .. },
                    Stmt::Let { name: "b", value: Some(Expr::Number(1, _)), .. },
                    Stmt::Block(Block { last: Some(("c", last)), .. }),
                    Stmt::Expr(Expr::Number(2, _), _),
                ] = &program.value[..]
                else {
                    panic!("{program:?}");
                };
                assert!(matches!(**last, Stmt::Break { span } if span.range() == (23..28)));
            }
        }
    };
}

suite!(descent);
suite!(table);

mod copies_that_differ_in_guards {
    on_both_back_ends! {
        {
            #[ast(spans = none, visit)]
            #[views]
            grammar g;
            skip r"\s+";
            token Name = r"[a-z]+";
            token Number = r"[0-9]+";

            pub file = lines:expr<(@same_line)>*;
            #[fallback]
            expr<L>
                = Name
                | "(" e:expr<()> ")" as Paren
                | "[" list<expr<L>> "]" as List
                | "+" Number
                > #[left] l:expr<L> L "+" r:expr<L> as Add;
            list<T> = items:T* % ",";

            pub pair = a:either<word> b:either<(@touching word)> c:either<Number> d:either<(@same_line Number)>;
            either<T> = T | "-";
            word = "." Name;
        }

        use g::ast::{EitherNumber, EitherWord, Expr, ListExpr, Word};

        #[test]
        fn share_a_type_and_keep_their_guards() {
            let sum = Expr::Add { l: Box::new(Expr::Name("a")), r: Box::new(Expr::Name("b")) };
            let list = Expr::List(ListExpr { items: vec![sum.clone()] });
            let lines = g::parse_file("a + b (a\n+ b) [a + b] ([a\n+ b]) a\n+ 1").unwrap().lines;
            let paren = |e: &Expr<'static>| Expr::Paren { e: Box::new(e.clone()) };
            assert_eq!(lines, [sum.clone(), paren(&sum), list.clone(), paren(&list), Expr::Name("a"), Expr::Number("1")]);

            let pair = g::parse_pair(".a.a 1 1").unwrap();
            assert_eq!([pair.a, pair.b], [(); 2].map(|()| EitherWord::Word(Word { value: "a" })));
            assert_eq!([pair.c, pair.d], [EitherNumber::Number("1"), EitherNumber::Number("1")]);
        }

        #[test]
        fn share_a_view() {
            use g::view::{Expr, File};
            let tree = g::tree_file("(a + b)");
            let Some(Expr::Paren(paren)) = File::cast(tree.root()).unwrap().lines().next() else { panic!("{tree}") };
            assert!(matches!(paren.e(), Some(Expr::Add(_))));
        }
    }
}
