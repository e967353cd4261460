// A literal may end in the middle of a word.
// accepts: "a !is b" "a !isb" "a ! b"
// refuses: "a !is"
grammar Words;

test : ID ('!is' | '!') ID EOF ;

ID : [a-z]+ ;
WS : ' ' -> skip ;
