// accepts: "BEGIN abc End" "begin N'x' #Ab end"
// refuses: "begin n'x' end" "begin #AB end"
grammar AnyCase;

options { caseInsensitive = true; }

block : 'begin' (ID | NATIONAL | TAG)* END EOF ;

END : 'end' ;
NATIONAL options { caseInsensitive = false; } : 'N\'' ~'\''* '\'' ;
TAG : '#a' SMALL ;
ID : [a-z]+ ;
WS : ' ' -> skip ;

fragment SMALL options { caseInsensitive = false; } : [a-z] ;
