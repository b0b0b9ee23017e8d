//! Well-typed programs and edits.
