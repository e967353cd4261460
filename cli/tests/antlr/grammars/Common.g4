lexer grammar Common;

ID : LETTER+ ;
INT : [0-9]+ ;
WS : ' ' -> skip ;
fragment LETTER : [a-zA-Z] ;
