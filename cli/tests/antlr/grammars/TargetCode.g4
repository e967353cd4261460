// accepts: "a = 1" "a"
grammar TargetCode;

options { superClass = Base; }

@members {
    int depth; /* a } in a comment */
    String brace = "}";
}

file : entry[0] EOF ;

entry[int level] returns [int[] values] locals [int count]
@init { depth++; }
    : {depth < 9}? ID '=' INT { print('}'); }
    | ID
    ;
    catch [RecognitionException error] { throw error; }

ID : [a-z]+ { setText("*/"); } ;
INT : [0-9]+ ;
WS : ' ' -> skip ;
