// accepts: "Éa Ωβ" "]-^\\" "\"a\\\"b\"" "😀" "%{" "\t" "€"
// refuses: "éa" "\"a"
grammar Sets;

file : (NAME | SIGNS | STRING | FACE | ANY | TAB | MONEY)* EOF ;

NAME : [\p{Lu}] [\p{Ll}]* ;
SIGNS : [\]\-^\\&~]+ ;
STRING : '"' ('\\' . | ~["\\])* '"' ;
FACE : '\u{1F600}' .. '\u{1F64F}' | [\uD800-\uDBFF] [\uDC00-\uDFFF] ;
ANY : '%' ~('a' .. 'z' | [0-9] | ' ') ;
TAB : '\u0009' ;
MONEY : [\p{General_Category=Currency_Symbol}] ;
WS : ' ' -> skip ;
