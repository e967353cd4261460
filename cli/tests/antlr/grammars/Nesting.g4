// accepts: "/* a /* b */ c */ 12" "{a{b}{}}" "[==[ ]] ]==]" "1_2_3"
// refuses: "{{}"
grammar Nesting;

file : (BLOCK | LONG | DIGITS)* EOF ;

COMMENT : '/*' (COMMENT | .)*? '*/' -> skip ;
BLOCK : '{' (~[{}] | BLOCK)* '}' ;
LONG : '[' LEVEL ']' ;
DIGITS : [0-9] ('_'? DIGITS)? ;
WS : ' ' -> skip ;

fragment LEVEL : '=' LEVEL '=' | '[' .*? ']' ;
