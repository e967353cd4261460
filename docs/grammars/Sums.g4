grammar Sums;

file : expr (',' expr)* EOF ;

expr
    : <assoc=right> expr '^' expr    # Power
    | left=expr '+' right=expr       # Sum
    | INT                            # Number
    ;

INT : [0-9]+ ; // no sign
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
