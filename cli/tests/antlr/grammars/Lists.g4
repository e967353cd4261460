// accepts: "[]" "[a, b,]" "(a = b; c = d)" "<a b, a b>"
// refuses: "[,]" "()" "<a b,>"
grammar Lists;

file : (array | record | pairs) EOF ;
array : '[' (items+=ID (',' items+=ID)* ','?)? ']' ;
record : '(' field (';' field)* ')' ;
pairs : '<' ID ID (',' ID ID)* '>' ;
field : key=ID '=' value=ID ;

ID : [a-z]+ ;
WS : [ \t\r\n]+ -> skip ;
