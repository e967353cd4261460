// accepts: "1 - 2 - 3" "2 ^ 3 ^ -4!" "-1 * 2 + 3" "1 ? 2 : 3 ? 4 : 5" "-f(1)(2)!"
// refuses: "1 +" "1 ? 2"
grammar Operators;

file : expr EOF ;

expr
    : expr '(' expr ')'                             # Call
    | expr '!'                                      # Factorial
    | <assoc=right> left=expr '^' right=expr        # Power
    | '-' expr                                      # Negate
    | expr op=('*' | '/') expr                      # Binary
    | expr op=('+' | '-') expr                      # Binary
    | <assoc=right> expr '?' expr ':' expr          # If
    | ATOM                                          # Atom
    ;

ATOM : [0-9a-z] ;
WS : ' ' -> skip ;
