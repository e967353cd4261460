//! Views, and moving about in a tree.

on_both_back_ends! {
    {
        #[views]
        grammar g;
        skip r"\s+";
        skip Comment = r"#[^\n]*";
        token Name = r"[a-z]+";
        pub file = items:item*;
        #[hidden]
        item = define | block;
        define = "let" name:Name r#type:(":" Name)? "=" value:e cast:("as" (Name | block))? ";";
        block = "{" items:item* "}";
        e = Name | f:e "(" arguments:e* % "," ")" as Call > #[left] a:e op:("+" | "-") b:e as Binary;
    }

    use g::view::{Define, E, File, Item};

    fn first<'t>(tree: &'t ll1::Tree<'_, g::Syntax>) -> Define<'t> {
        tree.root().descendants().find_map(Define::cast).unwrap()
    }

    #[test]
    fn each_label_has_its_narrowest_type() {
        let tree = g::tree_file("let a: t = f(b, c) + d as {}; { }");
        assert!(matches!(Vec::from_iter(File::cast(tree.root()).unwrap().items())[..], [Item::Define(_), Item::Block(_)]));
        let define = first(&tree);
        assert_eq!((define.name().unwrap().text(), define.r#type().unwrap().text()), ("a", "t"));
        assert_eq!(define.field_cast().unwrap().name(), "block");
        let Some(E::Binary(sum)) = define.value() else { panic!("{tree}") };
        let Some(E::Call(call)) = sum.a() else { panic!("{tree}") };
        assert_eq!((sum.op().unwrap().text(), call.arguments().count()), ("+", 2));
        assert!(matches!(sum.b(), Some(E::E(name)) if name.syntax().text() == "d"));
        assert_eq!(ll1::Span::from(call).range(), 11..18);
    }

    #[test]
    fn what_the_input_lacks_is_none() {
        let tree = g::tree_file("let = a;");
        assert!(first(&tree).name().is_none() && first(&tree).value().is_some());
    }

    #[test]
    fn the_text_of_an_owned_tree_leaks_nothing() {
        let memory = allocation_counter::measure(|| {
            let tree = g::tree_file(&String::from("let a = b;")).into_owned();
            assert_eq!([tree.text(), tree.clone().text()], ["let a = b;"; 2]);
        });
        assert!(memory.count_total > 0 && memory.bytes_current == 0, "{memory:?}");
    }

    #[test]
    fn an_owned_tree_has_siblings_and_comments() {
        let text = String::from("# one\n# two\nlet a = b; # three\n\n# four\n{ }\n# five\n");
        let tree = g::tree_file(&text).into_owned();
        drop(text);
        let define = first(&tree).syntax();
        let block = define.next_sibling().unwrap();
        assert_eq!((block.previous_sibling(), block.next_sibling(), define.previous_sibling()), (Some(define), None, None));
        assert_eq!((tree.node_at(16..21), tree.node_at(20..21).unwrap().text()), (Some(define), "b"));
        let texts = |comments: &mut dyn Iterator<Item = ll1::TokenRef<'_, _>>| Vec::from_iter(comments.map(|it| it.text().to_owned()));
        assert_eq!(texts(&mut define.comments_before()), ["# one", "# two"]);
        assert_eq!(texts(&mut define.comments_after()), ["# three"]);
        assert_eq!(texts(&mut block.comments_before().chain(block.comments_after())), ["# four"]);
        assert_eq!(texts(&mut tree.comments_at_end()), ["# five"]);
    }
}
