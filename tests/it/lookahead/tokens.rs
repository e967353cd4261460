//! Soft tokens, guards, modes and layout, in what lookahead reads.

subject!(keyword {
    grammar g;
    skip " ";
    #[soft] token Record = "record";
    #[soft] token Kind = r"record|class";
    token Name = r"[a-z]+";
    s = item*;
    item = "record" Name "{" "}" | Kind Name "(" ")" | Name "=" Name | Name Name Name "!" | "?" ("record" | Name);
});

subject!(ordered_keyword {
    #[ordered] grammar g;
    skip " ";
    #[soft] token Record = "record";
    #[soft] token Kind = r"record|class";
    token Name = r"[a-z]+";
    s = item*;
    item = "record" Name "{" "}" | Kind Name "(" ")" | Name "=" Name | Name Name Name "!" | "?" (Name | "record");
});

#[test]
fn a_keyword_wins_unless_only_another_token_lets_the_input_parse() {
    for it in [keyword::subject(), ordered_keyword::subject()] {
        it.parses("record x { }", "s(item(Record Name '{' '}'))");
        it.parses("record record ( )", "s(item(Kind Name '(' ')'))");
        it.parses("record = record class = x", "s(item(Name '=' Name) item(Name '=' Name))");
        it.parses("record class record !", "s(item(Name Name Name '!'))");
        it.parses("? record ? class", "s(item('?' Record) item('?' Name))");
        it.fails("record •! x", "'=' Name");
        it.fails("record x •}", "'(' '{' Name");
        it.fails("class x •{ )", "'(' Name");
    }
}

subject!(angles {
    #[ordered] grammar g;
    skip " ";
    token Name = r"[a-z]+";
    #[soft] token Shift = ">>";
    s = ty Name ";" | e ";";
    ty = Name ("<" ty+ % "," ">")?;
    e = Name > #[left] e ">>" e > #[left] e "<" e | e ">" e;
});

#[test]
fn a_shift_is_two_brackets_if_only_that_parses() {
    let it = angles::subject();
    it.parses("a<b<c>> d;", "s(ty(Name '<' ty(Name '<' ty(Name) '>') '>') Name ';')");
    it.parses("a<b>> c;", "s(e(e(Name) '<' e(e(Name) Shift e(Name))) ';')");
    it.parses("a<b<c<d>>> e;", "s(ty(Name '<' ty(Name '<' ty(Name '<' ty(Name) '>') '>') '>') Name ';')");
    it.parses(
        "a<b<c<d>>, e> f;",
        "s(ty(Name '<' ty(Name '<' ty(Name '<' ty(Name) '>') '>') ',' ty(Name) '>') Name ';')",
    );
    it.parses("a<b<c>> d < e;", "s(e(e(e(e(Name) '<' e(Name)) '<' e(e(Name) Shift e(Name))) '<' e(Name)) ';')");
    it.fails("a<b<c>> d < e •f;", "';' '<' '>' Shift");
    it.fails("a<b<c, d>> •;", "Name");
}

subject!(guarded {
    #[ordered] grammar g;
    skip " ";
    token Name = r"[a-z]+";
    s = first* "." | second* "!" | second* ".";
    first = &(Name "=") Name "=" Name | !("end") word;
    second = "if" second #[greedy] ("else" second)? | word | "=" | "?" #[greedy] Name* Name? ";";
    word = Name | "end";
});

#[test]
fn guards_and_greedy_marks_hold_in_what_lies_ahead() {
    let it = guarded::subject();
    it.parses("a = b c .", "s(first(Name '=' Name) first(word(Name)) '.')");
    it.parses("a end .", "s(second(word(Name)) second(word('end')) '.')");
    it.parses("a = b !", "s(second(word(Name)) second('=') second(word(Name)) '!')");
    it.parses("if if a else b .", "s(second('if' second('if' second(word(Name)) 'else' second(word(Name)))) '.')");
    it.parses("? a b ; !", "s(second('?' Name Name ';') '!')");
    it.fails("a = b •else !", "'!' '.' '=' '?' 'end' 'if' Name");
}

subject!(stateful {
    #[ordered] grammar g;
    skip " ";
    token Name = r"[a-z]+";
    #[push(Text)] token Quote = "'";
    #[pop] token Close = "}";
    mode Text {
        token Chars = r"[^'{]+";
        #[push(main)] token Open = "{";
        #[pop] token Quote = "'";
    }
    layout Newline Indent Dedent outside "(" ")";
    s = (a* "yes" | b* "no") Newline;
    a = Name | Quote (Chars | "{" a "}")* Quote | "(" a* ")" | ":" Newline Indent (a Newline)+ Dedent;
    b = Name | Quote (Chars | "{" b? "}")* Quote | "(" b* ")" | ":" Newline Indent (b+ Newline)+ Dedent;
});

#[test]
fn looking_ahead_leaves_modes_and_indentation_as_they_were() {
    let it = stateful::subject();
    it.parses("'no {'x'}' yes", "s(a(Quote Chars Open a(Quote Chars Quote) Close Quote) 'yes' Newline)");
    it.parses("'yes {x}' (\n  y\n) no", "s(b(Quote Chars Open b(Name) Close Quote) b('(' b(Name) ')') 'no' Newline)");
    it.parses(":\n  x\n  y\nyes", "s(a(':' Newline Indent a(Name) Newline a(Name) Newline Dedent) 'yes' Newline)");
    it.parses(":\n  x\nno", "s(b(':' Newline Indent b(Name) Newline Dedent) 'no' Newline)");
    it.fails("'{}' •yes", "'(' ':' 'no' Name Quote");
    assert_eq!(
        it.read(":\n  x y\nyes\n").outline,
        "s(a(':' Newline Indent a(Name) <Newline> a(Name) Newline Dedent) 'yes' Newline)"
    );
}
