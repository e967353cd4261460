//! The options of `#[ast(…)]`.

mod kept {
    on_both_back_ends! {
        {
            #[ast(derive(Eq, Hash, Clone, Serialize, serde::Deserialize), owned, spans = all, visit)]
            grammar g;
            use serde::Serialize;
            skip " ";
            token Name = r"[a-z]+";
            pub file = pairs:pair* % ",";
            pair = keys:Name+ % "." note:("!" Name Name?)? "=" value:value;
            #[ast(attr(serde(rename_all = "lowercase")))]
            value = Name | "[" value* "]" as List | "-" value as Not | "{" file "}" | "?" as Unknown;
        }

        use g::ast::{File, Value, Visit, VisitMut, visit, visit_mut};

        fn parse(text: &str) -> File {
            g::parse_file(&String::from(text)).unwrap()
        }

        #[test]
        fn values_outlive_their_input_and_know_their_places() {
            let file = parse("a.bc ! d e = [f]");
            let (keys, (first, second)) = (&file.pairs[0].keys, file.pairs[0].note.as_ref().unwrap());
            assert_eq!((keys[1].as_str(), keys[1].span.range()), ("bc", 2..4));
            assert_eq!((first.span.range(), second.as_ref().unwrap().span.range()), (7..8, 9..10));
            assert!(std::collections::HashSet::from([file.clone()]).contains(&file));
            let json = serde_json::to_string(&file).unwrap();
            assert!(json.contains(r#"{"list":[[{"name":[{"value":"f","span":{"start":14,"end":15}}"#), "{json}");
            assert_eq!(serde_json::from_str::<File>(&json).unwrap(), file);
        }

        #[test]
        fn visitors_reach_every_value_in_order() {
            struct Names<'a>(Vec<&'a str>);
            impl<'a> Visit<'a> for Names<'a> {
                fn visit_value(&mut self, node: &'a Value) {
                    if let Value::Name(name, _) = node {
                        self.0.push(name);
                    }
                    visit::visit_value(self, node);
                }
            }
            struct Shout;
            impl VisitMut for Shout {
                fn visit_value_mut(&mut self, node: &mut Value) {
                    if let Value::Name(name, _) = node {
                        name.make_ascii_uppercase();
                    }
                    visit_mut::visit_value_mut(self, node);
                }
            }
            let (mut file, mut names) = (parse("x = [a -b {y = c, z = ?}], w = d"), Names(Vec::new()));
            Shout.visit_file_mut(&mut file);
            names.visit_file(&file);
            assert_eq!(names.0, ["A", "B", "C", "D"]);
        }
    }
}

mod bare {
    on_both_back_ends! {
        {
            #[ast(spans = none, derive(Eq, Hash), visit)]
            grammar g;
            skip " ";
            token Name = r"[a-z]+";
            pub e = Name | "nil" | "(" inner:e ")" as Group | "<" span:pairs ">" as Pairs | mark > #[left] a:e "+" b:e as Add;
            pairs -> Vec<(ast::E<'src>, Option<Box<ast::E<'src>>>)> = a:e b:("," e)? { vec![(a, b.map(Box::new))] };
            mark = "#";
        }

        use g::ast::{E, Mark, Visit, VisitMut, visit};

        struct Count(usize);

        impl<'ast, 'src> Visit<'ast, 'src> for Count {
            fn visit_e(&mut self, node: &'ast E<'src>) {
                self.0 += 1;
                visit::visit_e(self, node);
            }
        }

        impl VisitMut<'_> for Count {}

        #[test]
        fn equality_ignores_layout() {
            assert_eq!(g::parse_e("(a+nil)"), g::parse_e(" ( a + nil ) "));
            assert_eq!(g::parse_e("nil+#"), Ok(E::Add { a: Box::new(E::Nil), b: Box::new(E::Mark(Mark)) }));
        }

        #[test]
        fn a_visitor_sees_into_written_types() {
            let mut count = Count(0);
            count.visit_e(&g::parse_e("<a, (b)>").unwrap());
            assert_eq!(count.0, 4);
        }
    }
}

mod bounded {
    pub trait Interner {
        type Symbol: std::fmt::Debug + Clone + PartialEq;
        fn intern(&self, text: &str) -> Self::Symbol;
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Lengths;

    impl Interner for Lengths {
        type Symbol = usize;
        fn intern(&self, text: &str) -> usize {
            text.len()
        }
    }

    ll1::ll1_grammar! {
        #[ast]
        pub grammar plain<I: Interner>(interner: &I);
        token Name = r"[a-z]+";
        pub list = names:name* % ",";
        name -> <I as Interner>::Symbol = text:Name { interner.intern(text) };
    }

    ll1::ll1_grammar! {
        #[ast(visit)]
        pub grammar visited<I: Interner, N: Default + From<&'src str>>(interner: &I);
        token Name = r"[a-z]+";
        pub list = names:name* % "," ";" rest:rest;
        name -> <I as Interner>::Symbol = text:Name { interner.intern(text) };
        rest = value:own;
        own -> N = text:Name { N::from(text) };
    }

    #[test]
    fn types_keep_the_bounds_of_their_parameters() {
        assert_eq!(plain::parse_list("a,bc", &Lengths).unwrap().names, [1, 2]);
        assert_eq!(visited::parse_list::<_, String>("a;bc", &Lengths).unwrap().rest.value, "bc");
    }
}
