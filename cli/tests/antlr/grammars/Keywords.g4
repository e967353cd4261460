// accepts: "SELECT a From b" "select selected from B"
grammar Keywords;

query : SELECT ID FROM ID EOF ;

SELECT : S E L E C T ;
FROM : [fF] [rR] [oO] [mM] ;
ID : LETTER+ ;
WS : ' ' -> channel(HIDDEN) ;

fragment LETTER : 'a' .. 'z' | 'A' .. 'Z' ;
fragment C : [cC] ;
fragment E : [eE] ;
fragment L : [lL] ;
fragment S : [sS] ;
fragment T : [tT] ;
