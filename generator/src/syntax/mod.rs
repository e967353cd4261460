//! Text to syntax tree: the grammar language as the author wrote it.
