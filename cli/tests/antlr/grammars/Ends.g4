// accepts: "a\nb" "a\nb\n" ""
// refuses: "\n"
grammar Ends;

file : line* EOF ;
line : ID (NL | EOF) ;
name : ID EOF ;

ID : [a-z]+ ;
NL : '\r'? '\n' ;
