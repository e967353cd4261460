// accepts: "if" "while" "do" "x1" "0" "DO" "Do"
grammar Ties;

file : (keyword | word | number | 'do')* EOF ;
keyword : IF | WHILE | DO | X ;
word : ID ;
number : ZERO | INT ;

IF : 'if' ;
ID : [a-z]+ ;
WHILE : 'while' ; // ID is earlier
DO : D O ;        // and here, it wins only in capitals
X : 'x1' ;
INT : [0-9]+ ;
ZERO : '0' ;
WS : ' ' -> skip ;

fragment D : [dD] ;
fragment O : 'o' | 'O' ;
