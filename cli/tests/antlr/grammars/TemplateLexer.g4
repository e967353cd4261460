lexer grammar TemplateLexer;

channels { NOTES }
tokens { UNUSED }

OPEN : '{{' -> pushMode(Code) ;
TEXT : ~'{'+ ;

mode Code;

CLOSE : '}}' -> popMode ;
BANG : '!' -> mode(Rest) ;
LEFT : '(' -> pushMode(Inner) ;
ID : [a-z]+ ;
NUMBER : [0-9]+ ;
HEX : '0x' [0-9a-f]+ -> type(NUMBER) ;
QUOTE : '"' -> more, pushMode(Quoted) ;
NOTE : '--' ~'\n'* -> channel(NOTES) ;
WS : [ \n]+ -> skip ;

// Between quotes
mode Quoted;

STRING : '"' -> popMode ;
CHARACTER : . -> more ;

mode Inner;

RIGHT : ')' -> popMode ;
INNER_ID : [a-z]+ -> type(ID) ;
INNER_CLOSE : '}}' -> type(CLOSE), popMode, popMode ;
INNER_WS : ' ' -> skip ;

mode Rest;

REST : .+ -> type(TEXT) ;
