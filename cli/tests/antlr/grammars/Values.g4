parser grammar Values;

list : value (',' value)* ;
value : INT {ignored();} ;
