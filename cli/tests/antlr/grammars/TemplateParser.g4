// accepts: "a{{ b \"c d\" 0x1 }}e" "{{ ( b }}f" "{{ b -- c\n ! d" "{{ ( b ) b }}"
// refuses: "{{ \"c" "{{ b"
parser grammar TemplateParser;

options { tokenVocab = TemplateLexer; }

file : (TEXT | OPEN value* (CLOSE | '!'))* EOF ;
value : ID | STRING | NUMBER | '(' | ')' | UNUSED ;
