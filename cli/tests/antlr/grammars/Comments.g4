/* A licence,
   on two lines. */

// accepts: "as try" "if"
/** The grammar's own text. */
grammar Comments;

/**
 * A whole file.
 *
 *     Indented text would be a test to rustdoc.
 */
file : if+ EOF ; // after a rule

/// Not a doc comment to ANTLR.
if
    // before the first
    : as='as' /* between items */ try # mut
    /** not documentation */
    | 'if'                            # pub // behind the last
    ;

/* an opener, /* that does not nest */
try : 'try' | endless ;
endless : '(' endless ')' ;

WS
    : ( ' '  // a space
      | '\t' // or a tab
      ) -> skip
    ;
