// accepts: "<a> <b>" "'a\\'b' 'c'" "(a)) (b))" "# a" "# a\n<b>"
// refuses: "<a" "(a)"
grammar LazyTokens;

file : (TAG | STRING | ODD | NOTE)* EOF ;

TAG : '<' .*? '>' ;
STRING : '\'' ('\\\'' | .)*? '\'' ;
ODD : '(' .+? '))' '!'?? ;
NOTE : '#' .*? ('\n' | EOF) ;
WS : ' '* -> skip ;
OTHER : . ;
