// Only a call that is an alternative's last item is bound by its rank.
// accepts: "a like b & c" "a like b escape c & d" "a between b & c & d" "fn a & b" "a & do b & c" "a & all"
grammar Operands;

file : e EOF ;

e   : e '&' 'all'
    | e 'like' e ('escape' e)?
    | e 'between' e '&' e
    | lambda
    | ('do' e | 'try' e)
    | e '&' e
    | ID
    | 'all'
    ;

lambda : 'fn' e ;

ID : [a-z] ;
WS : ' ' -> skip ;
