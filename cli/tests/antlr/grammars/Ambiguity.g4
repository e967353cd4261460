// accepts: "if a if b c; else d;" "a * b;" "a * b * c;"
grammar Ambiguity;

file : stmt+ EOF ;
stmt : 'if' ID stmt ('else' stmt)? | declaration | product ';' ;
declaration : ID '*' ID ';' ;
product : ID ('*' ID)* ;

ID : [a-z] ;
WS : ' ' -> skip ;
