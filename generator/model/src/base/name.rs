//! The characters of names.

/// Whether a Rust identifier may begin with `c`.
pub fn is_name_start(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

/// Whether a Rust identifier may go on with `c`.
pub fn is_name_continue(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}
