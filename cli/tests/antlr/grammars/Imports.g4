// accepts: "a, 1, _b" "let"
// refuses: "A"
grammar Imports;

import Values, Words = Common;

file : list EOF ;
value : ID | INT | LET ; // in place of the imported one

LET : 'let' ;
fragment LETTER : [a-z_] ;
