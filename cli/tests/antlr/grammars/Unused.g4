// A literal is a token even if its rule is never called.
// accepts: "a b"
// refuses: "a end"
grammar Unused;

names : ID+ EOF ;
spare : 'end' ;

ID : [a-z]+ ;
WS : ' ' -> skip ;
