// accepts: "skip a 1 ( ;" "(a 1) (;)" "from a to b to" "may a" "may a a"
// refuses: "(a" "skip a"
grammar Wildcards;

file : stmt* EOF ;

stmt
    : 'skip' ~';'* ';'
    | '(' ~('(' | ')')+ ')'
    | 'from' .*? 'to'
    | 'may' first=ID?? second=ID+?
    ;

ID : [a-z] ;
INT : [0-9] ;
WS : ' ' -> skip ;
